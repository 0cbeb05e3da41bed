"""Errors that a user can mend. Each message names the cause and the way out."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The model, settings or table cannot be used."""


class UnstableStructureError(InputError):
    """The structure is a mechanism."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """` Did you mean "…"?` for the nearest known name, or nothing."""
    by_lower = {name.lower(): name for name in known if name}
    nearest = get_close_matches(word.lower(), by_lower, n=1, cutoff=0.4)
    return f' Did you mean "{by_lower[nearest[0]]}"?' if nearest else ""


def listing(names: Iterable[str], most: int = 5) -> str:
    distinct = list(dict.fromkeys(names))
    more = f" and {len(distinct) - most} more" if len(distinct) > most else ""
    return ", ".join(distinct[:most]) + more
