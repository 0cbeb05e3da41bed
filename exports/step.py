"""Adds entities to a STEP file and removes others, leaving every other byte as it is."""

import re
from collections.abc import Set
from functools import lru_cache

# A statement, after the space and comments before it. `\S\'` is one character inside a string.
_STATEMENT = re.compile(
    rb"(?:\s++|/\*.*?\*/)*+(?P<all>(?:#(?P<id>\d+))?(?:[^;'/]++|'(?:[^'\\]++|\\\\|\\S\\'(?![,)])|\\)*+'|/\*.*?\*/|/)*+;)",
    re.DOTALL,
)
_ENDING = re.compile(rb"ENDSEC;\s*END-ISO-10303-21;\s*\Z")
_LINE_END = re.compile(rb"[ \t]*(\r\n|\n|\r)")
_BLOCK = 10_000  # lines encoded at a time, so that the new part is never held three times


@lru_cache(maxsize=4096)
def text(value: str) -> str:
    """A STEP string (ISO 10303-21 6.4.3)."""
    escaped = value.replace("\\", "\\\\").replace("'", "''")
    escaped = re.sub(r"[^ -~\U00010000-\U0010ffff]+", lambda run: _encoded(run[0], 2), escaped)
    return "'" + re.sub(r"[\U00010000-\U0010ffff]+", lambda run: _encoded(run[0], 4), escaped) + "'"


def _encoded(run: str, width: int) -> str:
    return f"\\X{width}\\{''.join(f'{ord(c):0{2 * width}X}' for c in run)}\\X0\\"


def real(value: float, digits: int = 9) -> str:
    mantissa, _, exponent = f"{value:.{digits}G}".partition("E")
    return mantissa + ("" if "." in mantissa else ".") + (f"E{exponent}" if exponent else "")


def patched(content: bytes, remove: Set[int], add: list[str]) -> bytes:
    """New entities go on lines of their own, at the end of the data section."""
    kept, position, end = [], 0, len(content)
    if not remove and (last := _ENDING.search(content, max(end - 200, 0))):  # no need to read it all
        end = last.start()
    for statement in _STATEMENT.finditer(content) if end == len(content) else ():
        start = statement.start("all")
        if statement["id"] is None:
            if statement["all"].upper().startswith(b"ENDSEC"):
                end = start
        elif int(statement["id"]) in remove:
            kept.append(content[position:start])
            own_line = _LINE_END.match(content, statement.end()) if content[start - 1] in b"\r\n" else None
            position = own_line.end() if own_line else statement.end()
    while end > position and content[end - 1] in b" \t":
        end -= 1
    line_end = _LINE_END.search(content)
    newline = line_end[1] if line_end else b"\n"
    kept.append(content[position:end])
    if not next((part for part in reversed(kept) if part), b"").endswith((b"\n", b"\r")):
        kept.append(newline)
    blocks = (newline.decode().join([*add[i : i + _BLOCK], ""]).encode("ascii") for i in range(0, len(add), _BLOCK))
    return b"".join([*kept, *blocks, content[end:]])
