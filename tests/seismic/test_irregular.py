"""Frames that are not drawn as in a textbook."""

from math import hypot

import numpy as np
import pytest
from pytest import approx

from solvers.model.errors import InputError
from tests.frames import PIN, Model, check
from tests.seismic.braced import BEAM, BRACE, COLUMN, MATERIAL, Braced, H, L, T, axial, buckling, design
from tests.seismic.test_eccentric import centre

PULL = (T - 0.3 * buckling(5000)) * 0.8


class Portal(Braced):
    """One bay from its four corners."""

    def __init__(self, feet=((0, 0), (L, 0)), tops=((0, H), (L, H))):
        Model.__init__(self)
        for side, ((x0, z0), (x1, z1)) in enumerate(zip(feet, tops)):
            self.bar(f"C{side}", (x0, 0, z0), (x1, 0, z1), COLUMN, MATERIAL)
            self.support((x0, 0, z0), PIN)
            self.force((x1, 0, z1), (50e3,), "E", "seismic")
        self.bar("B", *((x, 0, z) for x, z in tops), BEAM, MATERIAL, pins=(0, 1), lb=1000, ly=1000)


@pytest.mark.parametrize(
    ("feet", "tops"),
    [
        (((0, 0), (L, 0)), ((0, H - 60), (L, H + 60))),
        (((0, 0), (L, 600)), ((0, H), (L, H))),
        (((0, 0), (L, 0)), ((350, H), (L - 350, H))),
    ],
    ids=["roof falls", "stepped footings", "battered columns"],
)
def test_a_chevron_in_a_bay_that_is_no_rectangle(feet, tops):
    members = design(Portal(feet, tops).brace(feet[0], (L / 2, H), feet[1]))
    assert members["R1"].labels["layout"] == "inverted V" and members["C0"].capacity_design
    assert members["B"].capacity_design["moment"] == approx(PULL * (tops[1][0] - tops[0][0]) / 4e3, rel=0.05)


@pytest.mark.parametrize("rise", [120, 600, 1500])
def test_an_x_under_a_sloping_roof_still_squeezes_its_beam(rise):
    members = design(Portal(tops=((0, H), (L, H + rise))).brace((0, 0), (L, H + rise)).brace((L, 0), (0, H)))
    level = (T - 0.3 * buckling(hypot(L, H))) * L / hypot(L, H) / 2
    assert members["R1"].labels["layout"] == "X" and axial(members["B"])[1] == approx(level, rel=0.12)


def test_a_wind_post_or_a_tie_does_not_hide_a_chevron():
    posted, tied = Braced().chevron(), Braced().chevron()
    posted.bar("Post", (L / 2, 0, 0), (L / 2, 0, H), "IPE200", MATERIAL, pins=(0, 1))
    posted.support((L / 2, 0, 0), PIN)
    tied.bar("Tie", (1500, 0, 2000), (4500, 0, 2000), "SHS60x4", MATERIAL, pins=(0, 1))
    for model in (posted, tied):
        assert design(model)["R1"].labels["layout"] == "inverted V"


def test_two_chevrons_in_one_bay():
    model = Braced().brace((0, 0), (1500, H), (3000, 0), (4500, H), (L, 0))
    model.support((3000, 0, 0), PIN)
    assert design(model)["B1.0"].capacity_design["moment"] > 1000


def test_plan_bracing_does_not_take_the_beams_axial_force():
    model = Braced().brace((0, 0), (L, H)).brace((L, 0), (0, H))
    for x in (0, L):
        model.bar(f"Back{x}", (x, L, 0), (x, L, H), COLUMN, MATERIAL)
        model.support((x, L, 0))
        model.bar(f"Side{x}", (x, 0, H), (x, L, H), BEAM, MATERIAL)
        model.bar(f"Plan{x}", (x, 0, H), (L - x, L, H), "BOX600x60", MATERIAL, pins=(0, 1))
    model.bar("Rear", (0, L, H), (L, L, H), BEAM, MATERIAL, pins=(0, 1))
    assert axial(design(model)["B1.0"])[1] == approx((T - 0.3 * buckling(hypot(L, H))) * L / hypot(L, H) / 2, rel=0.01)


def test_a_brace_through_two_storeys_keeps_its_worst_checks():
    def through(**options):
        model = Braced(2, quake=500e3).brace((0, 0), (L, 2 * H), **options).brace((L, 0), (0, 2 * H), **options)
        model.force((L / 2, 0, H), (0,), "D")
        return model

    core = check(design(through(core_area=500), "BRBF", brb_omega=1.4, brb_beta=1.1)["R1"], "brace.core")
    assert core.demand == approx(1000 / 0.6, rel=0.05) and core.status == "fail"
    assert design(through(), None)["R1"].labels["system"] == "SCBF"


def test_a_frame_on_a_girder_and_its_neighbours_are_incomplete_until_named():
    model = Braced(1, quake=0, pins=())
    for x in (1000, 5000):
        model.bar(f"Post{x}", (x, 0, H), (x, 0, 2 * H), COLUMN, MATERIAL)
    model.bar("Top", (1000, 0, 2 * H), (5000, 0, 2 * H), BEAM, MATERIAL, pins=(0, 1))
    model.brace((1000, H), (3000, 2 * H), (5000, H)).force((1000, 0, 2 * H), (5e4,), "E", "seismic")
    members = design(model, None)
    assert {members[name].status for name in ("R1", "Top", "B1.0")} == {"incomplete"}


def test_a_girt_is_no_floor():
    k = Braced(bays=2).brace((0, 0), (L, H / 2), (0, H))
    k.bar("Girt", (L, 0, H / 2), (2 * L, 0, H / 2), "IPE200", MATERIAL, pins=(0, 1))
    assert design(k, "OCBF")["R1"].labels["layout"] == "K"
    tiers = Braced().brace((0, 0), (L, H / 2), (0, H)).brace((L, 0), (0, H / 2), (L, H))
    tiers.bar("Strut", (0, 0, H / 2), (L, 0, H / 2), BRACE, MATERIAL, pins=(0, 1))
    assert "multi-tier" in check(design(tiers)["R1"], "seismic.configuration").note


def test_steep_braces_do_not_hold_the_beam_sideways():
    model = Portal(((0, 0), (2600, 0)), ((0, H), (2600, H))).brace((0, 0), (1300, H), (2600, 0))
    model.structure.pieces[2].options = type(model.structure.pieces[2].options)()
    assert design(model)["B"].values["lb"] == 2600


def test_a_frame_across_the_earthquake_is_not_designed_for_it():
    model = centre(quake=0)
    for x in (0, L):
        model.support((x, 0, 0))
        model.force((x, 0, H), (0, 1e3, 0), "EY", "seismic")
    assert check(design(model, "EBF")["B1.0 link"], "link.rotation").status == "not_checked"


def test_brace_length_is_that_of_the_whole_diagonal():
    def crossing(length):
        ends = [((0, 0), (L, H)), ((L, 0), (0, H))]
        model = Braced()
        for a, b in ends:
            model.brace(a, tuple(np.mean([a, b], axis=0)), b, brace_length=length)
        return next(m for m in design(model).values() if m.expected)

    assert crossing(6000).expected["compression"] == approx(buckling(3000, ratio=1))
    with pytest.raises(InputError, match="work points"):
        crossing(44000)


def test_a_stated_layout_overrules_a_link():
    model = Braced().brace((0, 0), (2500, H), layout="inverted V").brace((L, 0), (3500, H))
    assert check(design(model)["R1"], "seismic.configuration").status == "pass"
