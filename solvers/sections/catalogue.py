"""The AISC and European section tables."""

import csv
from dataclasses import replace
from functools import cache
from importlib.resources import files
from math import sqrt

from solvers.sections import shapes
from solvers.sections.section import Section, Shape

INCH = 25.4
_INCH_POWERS = {"area": 2, "sx": 3, "sy": 3, "zx": 3, "zy": 3, "ix": 4, "iy": 4, "iz": 4, "j": 4, "cw": 6}


@cache
def rows() -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for table in ("european", "aisc"):
        text = files("solvers.sections.data").joinpath(f"{table}.csv").read_text(encoding="utf-8")
        found |= {row["name"]: row | {"table": table} for row in csv.DictReader(text.splitlines())}
    return found


@cache
def catalogue_section(name: str) -> Section:
    row = rows()[name]
    size = {key: float(text) for key, text in row.items() if text and key not in ("name", "shape", "table")}
    if row["table"] == "european":
        return _european(name, Shape(row["shape"]), size)
    return _aisc(name, Shape(row["shape"]), {k: v * INCH ** _INCH_POWERS.get(k, 1) for k, v in size.items()})


def _european(name: str, shape: Shape, size: dict[str, float]) -> Section:
    d, b, tw, tf, r = (size[key] for key in ("d", "b", "tw", "tf", "r"))
    if shape is Shape.ANGLE:
        return shapes.angle(name, d, b, tw, r, size["toe"])
    section = (shapes.i_section if shape is Shape.I else shapes.channel)(name, d, b, tw, tf, r)
    if "area" not in size:
        return section
    sx = 2 * size["ix"] / d
    return replace(
        section,
        area=size["area"],
        ix=size["ix"],
        iy=size["iy"],
        sx_top=sx,
        sx_bottom=sx,
        sy=size["sy"],
        zx=size["zx"],
        zy=size["zy"],
        cw=section.cw * size["iy"] / section.iy,  # the taper moves material towards the web
    )


def _aisc(name: str, shape: Shape, size: dict[str, float]) -> Section:
    d, b, tw, tf = size["d"], size["b"], size["tw"], size["tf"]
    listed = {key: size[key] for key in ("area", "ix", "iy", "sy", "zx", "zy", "j")}
    section = Section(
        name,
        shape,
        d,
        b,
        area=listed["area"],
        ix=listed["ix"],
        iy=listed["iy"],
        sx_top=size["sx"],
        sx_bottom=size["sx"],
        sy=listed["sy"],
        zx=listed["zx"],
        zy=listed["zy"],
        j=listed["j"],
        cw=size.get("cw", 0.0),
        tw=tw,
        tf=tf,
        web_height=d - 2 * size.get("k", 1.5 * tw),
        rolled=True,
        nominal_wall=size.get("tnom", 0.0),
    )
    match shape:
        case Shape.I:
            return replace(section, top_width=b, bottom_width=b, bottom_tf=tf)
        case Shape.CHANNEL:
            return replace(section, x0=-size["x"] - size["eo"])
        case Shape.TEE:
            return replace(section, sx_top=section.ix / size["y"], y0=size["y"] - tf / 2, web_height=d)
        case Shape.ANGLE:
            return replace(
                section,
                sx_bottom=section.ix / size["y"],
                ixy=-sqrt((section.ix - size["iz"]) * (section.iy - size["iz"])),
                x0=tw / 2 - size["x"],
                y0=tw / 2 - size["y"],
                web_height=d,
            )
        case Shape.TUBE:
            return replace(section, flat_width=b - 3 * tw)
    return section
