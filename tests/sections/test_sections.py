"""Section properties against the mills' tables, and names as people write them."""

from math import pi

import pytest
import shapely
from pytest import approx
from shapely import affinity

from solvers.model.errors import InputError
from solvers.model.grades import grade_in_name
from solvers.model.notices import Notices
from solvers.sections import shapes
from solvers.sections.catalogue import catalogue_section, rows
from solvers.sections.geometry import area_properties
from solvers.sections.matching import reconcile, with_design_wall
from solvers.sections.names import find_section, named_section
from solvers.sections.outline import section_from_outline
from tests.frames import INCH


@pytest.mark.parametrize(
    ("name", "area", "ix", "iy", "zx", "j", "cw"),
    [  # ArcelorMittal's sales programme, in cm
        ("IPE300", 53.8, 8356, 603.8, 628.4, 20.12, 125900),
        ("HEA140", 31.4, 1033, 389.3, 173.5, 8.13, 15060),
        ("HEB300", 149.1, 25170, 8563, 1869, 185.0, 1688000),
        ("UPN200", 32.2, 1910, 148, 228, 11.9, 9070),
        ("IPN200", 33.4, 2140, 117, 250, 13.5, 10500),
    ],
)
def test_european_sections(name, area, ix, iy, zx, j, cw):
    s = named_section(name)
    assert (s.area / 1e2, s.ix / 1e4, s.iy / 1e4, s.zx / 1e3) == approx((area, ix, iy, zx), rel=0.01)
    assert 0.8 * j < s.j / 1e4 < 1.03 * j  # tapered flanges are taken as parallel, which errs low
    assert s.cw / 1e6 == approx(cw, rel=0.04)


@pytest.mark.parametrize(
    ("name", "built"),
    [
        ("W10X30", shapes.i_section("", *(x * INCH for x in (10.5, 5.81, 0.3, 0.51, 0.3)))),
        ("WT7X15", shapes.tee("", *(x * INCH for x in (6.92, 6.73, 0.27, 0.385, 0.4)))),
        ("L5X3X1/2", shapes.angle("", 5 * INCH, 3 * INCH, 0.5 * INCH)),
        ("HSS12X10X3/8", shapes.tube("", 12 * INCH, 10 * INCH, 0.349 * INCH)),
        ("HSS6.000X0.500", shapes.pipe("", 6 * INCH, 0.465 * INCH)),
    ],
)
def test_dimensions_give_the_aisc_table(name, built):
    listed = named_section(name)
    for key in ("area", "ix", "iy", "ixy", "sx", "sy", "zx", "zy", "x0", "y0"):
        assert getattr(built, key) == approx(getattr(listed, key), rel=0.015), key


def test_double_angle_gives_the_aisc_table():
    for name, rx, ry in (("2L4X3-1/2X3/8X3/4LLBB", 1.25, 1.69), ("2L5X3X1/4X3/8SLBB", 0.853, 2.44)):
        assert (named_section(name).rx / INCH, named_section(name).ry / INCH) == approx((rx, ry), rel=0.005)


def test_iranian_pairs_by_the_parallel_axis_theorem():
    """UPN140: A = 20.4 cm², Iy = 62.7 cm⁴, e = 1.75 cm. IPE180: A = 23.9, Iy = 101."""
    assert named_section("2UNP14").iy / 1e4 == approx(2 * (62.7 + 20.4 * (6 - 1.75) ** 2), rel=0.01)
    assert named_section("2UNP140BB+10").iy / 1e4 == approx(2 * (62.7 + 20.4 * 2.25**2), rel=0.01)
    assert named_section("2IPE180@250").iy / 1e4 == approx(2 * (101 + 23.9 * 12.5**2), rel=0.01)
    assert named_section("BOX 300x300x20").ix == approx((300**4 - 260**4) / 12)


def test_every_catalogue_name_finds_its_own_section():
    for name in rows():
        assert find_section(name) is catalogue_section(name), name


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("HE  140 A", "HEA140"),
        ("HE220B", "HEB220"),
        ("IPB 20", "HEB200"),
        ("ipe-18", "IPE180"),
        ("IPE۱۸۰", "IPE180"),
        ("L  75X 75X 6", "L75x75x6"),
        ("L80*8", "L80x80x8"),
        ("W16x36", "W16X36"),
        ("W150X22.50", "W6X15"),
        ("W310×38.7", "W12X26"),
        ("W Shapes:W12X26", "W12X26"),
        ("UB406*140*46", "UB406x140x46"),
        ("406x178x60 UKB", "UB406x178x60"),
        ("L3 1/2 x 3 x 3/8", "L3-1/2X3X3/8"),
        ("HSS6x6x.375", "HSS6X6X3/8"),
        ("HSS6x0.5", "HSS6.000X0.500"),
    ],
)
def test_spellings(written, meant):
    assert named_section(written).name == meant


@pytest.mark.parametrize(
    ("name", "shape", "depth", "wall"),
    [("100x6.0SHS", "tube", 100, 6), ("K80/4", "tube", 80, 4), ("B193.7/8", "pipe", 193.7, 8)],
)
def test_sizes_in_names(name, shape, depth, wall):
    assert (named_section(name).shape, named_section(name).depth, named_section(name).tw) == (shape, depth, wall)


@pytest.mark.parametrize(
    "name",
    [
        "ISLB600",
        "W16X37",
        "Tube 139.7x8",
        "2IPE180+2PL200x10",
        "L4X4X1/0",
        "C800X300",
        "L100X75",
        "RHS200X50",
        "PIPE150X40",
        "U40",
        "",
    ],
)
def test_a_doubtful_name_matches_nothing(name):
    assert find_section(name) is None


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(InputError, match='Did you mean "IPE300"'):
        named_section("IPEE300")


FIGURES = {
    "I": shapes.i_figure(300, 150, 7.1, 10.7, 15, 150, 10.7),
    "channel": shapes.channel_figure(200, 75, 8.5, 11.5, 11),
    "tee": shapes.tee_figure(150, 200, 9, 15, 10),
    "angle": shapes.angle_figure(150, 100, 10, 12, 6),
    "box": shapes.hollow_figure(300, 200, 10, 16),
    "tube": shapes.hollow_figure(200, 100, 8, 8, 16),
    "pipe": shapely.Point(0, 0).buffer(100).difference(shapely.Point(0, 0).buffer(94)),
    "rectangle": shapely.box(0, 0, 300, 500),
    "outline": shapely.Polygon([(0, 0), (200, 0), (50, 150)]),
}
for shape, half in (("double channel", FIGURES["channel"]), ("double angle", affinity.scale(FIGURES["angle"], 1, -1))):
    FIGURES[shape] = affinity.translate(half, 5).union(
        affinity.scale(affinity.translate(half, 5), -1, 1, origin=(0, 0))
    )


@pytest.mark.parametrize("degrees", [0, 90, 180, 25])
@pytest.mark.parametrize("shape", FIGURES)
def test_an_outline_is_recognised_however_it_lies(shape, degrees):
    figure = affinity.rotate(FIGURES[shape], degrees)
    section, turn = section_from_outline("S", figure)
    upright = area_properties(affinity.rotate(figure, -turn * 180 / pi))
    assert section.shape == shape
    assert (section.area, section.ix, section.iy, section.sx_top) == approx(
        [upright[key] for key in ("area", "ix", "iy", "sx_top")], rel=1e-3
    )


def test_geometry_wins_over_a_name_that_contradicts_it():
    notices, drawn = Notices(), shapes.i_section("W10X30", 200, 100, 6, 8)
    assert reconcile("W10X30", drawn, notices) is drawn
    assert [notice.code for notice in notices.collected()] == ["section-name-conflict"]


def test_design_wall_follows_the_steel():
    assert with_design_wall(named_section("HSS6X6X3/8"), "A1085", Notices()).area / INCH**2 == approx(8.08, rel=0.005)
    nominal = shapes.tube("tube", 6 * INCH, 6 * INCH, 0.375 * INCH)
    assert with_design_wall(nominal, "A500 C", Notices()).area / INCH**2 == approx(7.58, rel=0.005)


@pytest.mark.parametrize(
    ("name", "kind", "strength"),
    [
        ("STEEL/S275J0", "steel", 275),
        ("S 235", "steel", 235),
        ("Metal - Steel - 345 MPa", "steel", 345),
        ("ASTM A36", "steel", 248),
        ("A992Fy50", "steel", 345),
        ("A500 Gr. B", "steel", 290),
        ("A36/A992", "steel", 248),
        ("Steel Fu=510MPa Fy=355MPa", "steel", 355),
        ("St-37", "steel", 235),
        ("CONCRETE/C45/55", "concrete", 45),
        ("C30", "concrete", 30),
        ("4000Psi", "concrete", 27.6),
        ("C24", "timber", None),
        ("Stainless steel", "other", None),
        ("Glass 235", "other", None),
        ("Default", None, None),
    ],
)
def test_grades(name, kind, strength):
    found = grade_in_name(name)
    assert (found.kind, found.fy or found.fc) == (kind, approx(strength, abs=0.5))
