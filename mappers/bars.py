"""Bars as engineers write them: 3Ø20, 3D20, 4#8; stirrups D10@150 mm, 4#4@6 in."""

import re

from mappers.quantities import quantity
from mappers.text import plain_digits
from solvers.model.errors import InputError
from solvers.model.options import US_BARS, Bars, Stirrups

_BARS = r"(\d{0,2})\s*[-xX]?\s*([DTØΦФ∅#])\s*(\d{1,2}(?:\.\d+)?)"


def bar_diameter(given: object) -> float:
    """From "#8", "D20" or "20 mm"."""
    found = re.fullmatch(_BARS, plain_digits(str(given)).upper())
    if found and found[2] == "#":
        size = US_BARS.get(int(float(found[3])), 0.0)
    else:
        size = float(found[3]) if found else quantity(given, "length")
    if not 4 <= size <= 60:
        raise InputError(f'"{given}" is no bar size. Write one such as D20 (mm) or #8.')
    return size


def parse_bars(given: object) -> Bars:
    text, _, bundle = plain_digits(str(given)).upper().partition(" IN ")
    found = [re.fullmatch(_BARS, part.strip()) for part in text.split("+")]
    parts = tuple(Bars(int(one[1]), bar_diameter(one[0])) for one in found if one and int(one[1] or 0))
    if len(parts) < len(found) or bundle not in ("", "2S", "3S", "4S") or (bundle and len(parts) > 1):
        raise InputError(f'"{given}" is not a set of bars. Write 3D20, 4#8, 2D20+2D16 or, for bundles, 8D25 in 2s.')
    count, largest = sum(part.count for part in parts), max(part.diameter for part in parts)
    return Bars(count, largest, int(bundle[:1] or 1), parts if len(parts) > 1 else ())


def parse_stirrups(given: object) -> Stirrups:
    text = plain_digits(str(given)).upper()
    if text == "NONE":
        return Stirrups(0.0, 1.0)
    found = re.fullmatch(rf"({_BARS})\s*@\s*(.+?)(?: OVER (.+))?", text)
    if not found:
        raise InputError(f'"{given}" is not a stirrup. Write legs, size and spacing, such as 2D10@150 mm.')
    bare = re.fullmatch(r"\d+", found[5]) and found[3] != "#"
    spacing = quantity(f"{found[5]} mm" if bare else found[5], "length")
    if spacing < 30:
        raise InputError(f'"{given}" has a spacing of {spacing:g} mm. Give its unit, as in 2D10@15 cm.')
    length = quantity(found[6], "length") if found[6] else None
    return Stirrups(bar_diameter(found[1]), spacing, int(found[2] or 2) or 2, length)


def _zones(given: object) -> list[object]:
    parts = list(given) if isinstance(given, list | tuple) else list[object](str(given).split(";"))
    if len(parts) not in (1, 3):
        raise InputError(f'"{given}" needs one entry, or three with ; between them: start, middle and end of the span.')
    return parts


def parse_bar_zones(given: object) -> tuple[Bars, ...]:
    return tuple(map(parse_bars, _zones(given)))


def parse_stirrup_zones(given: object) -> tuple[Stirrups, ...]:
    zones = tuple(map(parse_stirrups, _zones(given)))
    if [zone.length is not None for zone in zones] not in ([False], [True, False, True]):
        raise InputError(
            f'In "{given}" the two end zones need a length, as in D10@100 over 1.2 m, and the middle none.'
        )
    return zones
