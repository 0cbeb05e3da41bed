"""Bars as engineers write them: 3Ø20, 3D20, 4#8; stirrups D10@150 mm, 4#4@6 in."""

import re

from mappers.quantities import quantity
from mappers.text import plain_digits
from solvers.model.errors import InputError
from solvers.model.options import Bars, Stirrups

# ASTM A615 nominal diameters; to #8 they are eighths of an inch.
_US_BARS = {n: n * 25.4 / 8 for n in range(3, 9)} | {9: 28.65, 10: 32.26, 11: 35.81, 14: 43.0, 18: 57.33}
_BARS = r"(\d{0,2})\s*[-xX]?\s*([DTØΦФ∅#])\s*(\d{1,2}(?:\.\d+)?)"


def bar_diameter(given: object) -> float:
    """From "#8", "D20" or "20 mm"."""
    found = re.fullmatch(_BARS, plain_digits(str(given)).upper())
    if found and found[2] == "#":
        size = _US_BARS.get(int(float(found[3])), 0.0)
    else:
        size = float(found[3]) if found else quantity(given, "length")
    if not 4 <= size <= 60:
        raise InputError(f'"{given}" is no bar size. Write one such as D20 (mm) or #8.')
    return size


def parse_bars(given: object) -> Bars:
    found = re.fullmatch(_BARS, plain_digits(str(given)).upper())
    if not found or not int(found[1] or 0):
        raise InputError(f'"{given}" is not a set of bars. Write the count and size, such as 3D20 or 4#8.')
    return Bars(int(found[1]), bar_diameter(found[0]))


def parse_stirrups(given: object) -> Stirrups:
    found = re.fullmatch(rf"({_BARS})\s*@\s*(.+)", plain_digits(str(given)).upper())
    if not found:
        raise InputError(f'"{given}" is not a stirrup. Write legs, size and spacing, such as 2D10@150 mm.')
    bare = re.fullmatch(r"\d+", found[5]) and found[3] != "#"
    spacing = quantity(f"{found[5]} mm" if bare else found[5], "length")
    if spacing < 40:
        raise InputError(f'"{given}" has a spacing of {spacing:g} mm. Give its unit, as in 2D10@15 cm.')
    return Stirrups(bar_diameter(found[1]), spacing, int(found[2] or 2) or 2)
