"""Reads the user's files, and decodes text as Notepad and Excel save it."""

import codecs
import itertools
import unicodedata
from pathlib import Path

from solvers.model.errors import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SIGNS = {"−": "-", "–": "-", "٫": ".", "٬": ",", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"}


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the path.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror}. Close it in other programs and check the path."
        ) from None


def decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether its code page had to be guessed."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace"), False
    if content[:200].count(0) > len(content[:200]) / 4:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", errors="replace"), False
    try:
        return content.decode("utf-8"), False
    except UnicodeDecodeError:
        # Persian words are runs of high bytes; Western text has them singly.
        high = [byte > 127 for byte in content[:1_000_000]]
        runs = sum(a and b for a, b in itertools.pairwise(high))
        return content.decode("cp1256" if runs > 0.4 * sum(high) else "cp1252", errors="replace"), True


def plain_digits(text: str) -> str:
    """Persian and other digits, minus signs and spaces, as ASCII; direction marks dropped."""
    kept = (c for c in unicodedata.normalize("NFKC", text) if unicodedata.category(c) != "Cf")
    return "".join(_SIGNS.get(c) or str(unicodedata.decimal(c, c)) for c in kept).strip()
