"""The ring model, against the frame solver, the paper's joints and its own differential equation."""

import csv
from math import pi

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import linprog

import bridge
from solvers.analysis.forces import AXIAL, MOMENT, SHEAR
from solvers.joints.ring.mechanics import RingForces, plastic_factor, ring_forces, ring_section
from solvers.joints.ring.rotation import bounding_line_curve, fitted_forms, restraint_class
from solvers.sections.shapes import unknown
from tests.frames import FIXED, Model, check, codes
from tests.joints.paper import JOINTS, paper_table

NS1 = {"dc": 1100, "tc": 65, "hb": 1000, "bf": 300, "tf": 35, "tw": 20, "td": 50, "bp": 250, "fy": 355, "moment": 3000}
_UNITS = {"fy": "MPa", "moment": "kN*m", "axial": "kN", "temperature": "°C"}


@pytest.fixture
def checked(tmp_path):
    def run(settings=None, **changes):
        row = NS1 | changes
        header = [key if key == "flange_force" else f"{key} [{_UNITS.get(key, 'mm')}]" for key in row]
        with (tmp_path / "r.csv").open("w", newline="", encoding="utf-8") as table:
            csv.writer(table).writerows([["name", *header], ["J", *row.values()]])
        return bridge.check("ring-joint", tmp_path / "r.csv", settings)

    return run


@pytest.mark.parametrize(("sizes", "bf"), [((1100, 65, 250, 50), 300), ((400, 12, 100, 20), 260)])
def test_the_rings_forces_agree_with_a_ring_of_beam_elements(sizes, bf):
    """A curved bar bends about an axis I/(AR) inside its centroid, which is what Roark's k2 stands for.

    So the straight elements lie on that axis, with the loads on the centroid.
    """
    ring, count, model = ring_section(*sizes), 360, Model()
    r, section = ring.radius, unknown("ring", ring.area, ring.inertia, ring.inertia, ring.inertia)
    x, inset = np.linspace(0, 2 * pi, count + 1), ring.inertia / (ring.area * r)
    outward = np.stack([np.cos(x), np.sin(x), 0 * x], axis=1)  # the flange is at -X
    points = (r - inset) * outward
    for i in range(count):
        model.bar(str(i), points[i], points[i + 1], section, z=tuple(-outward[i] - outward[i + 1]))
        covered = np.ptp(np.clip(r * np.sin(x[i] + np.array([-1, 1]) * pi / count), -bf / 2, bf / 2))
        force = bf / pi * np.sin(x[i]) * 2 * pi / count * np.cross([0, 0, 1], outward[i])  # the wall's shear
        force[0] += covered * (np.cos(x[i]) < 0)
        model.force(points[i], [*force, *np.cross(inset * outward[i], force)])
    model.support(points[0], FIXED)
    solved = model.solve()
    assert np.abs(solved.reactions).max() < 1e-3 * bf
    half = np.arange(count // 2)
    found = solved.forces.values[np.isclose(solved.forces.stations.xi, 0.5), 0][half]
    ours = ring_forces(ring, bf, 1.0, (x[half] + x[half + 1]) / 2)
    # Local z points inwards, so a positive moment there compresses the inner face.
    about_centroid = inset * found[:, AXIAL] - found[:, MOMENT]
    for own, other in ((ours.moment, about_centroid), (ours.axial, found[:, AXIAL]), (ours.shear, -found[:, SHEAR])):
        assert np.abs(own - other).max() < 0.003 * np.abs(other).max()
    assert np.abs(ours.moment).argmax() == len(half) - 1


def test_the_papers_eight_joints(tmp_path):
    for member, row in zip(bridge.check("ring-joint", paper_table(tmp_path)).members, JOINTS.values(), strict=True):
        *_, paper_yield, _, paper_plastic, _, corrected = row
        assert member.values["yield_moment"] == pytest.approx(corrected, rel=0.01)
        assert 0.825 < member.values["yield_moment"] / paper_yield < 0.945
        # The middle of the flange has no shear. Its edge has, and hinges first.
        middle = RingForces(*(force[:1] for force in member.details[0].alone(0)))
        assert 1.035 < plastic_factor(member.details[0].ring, middle, 355) / 1e6 / paper_plastic < 1.185
        assert 0.95 < member.values["plastic_moment"] / paper_plastic < 1.02


@pytest.mark.parametrize("forces", [(1e3, 0.0, 0.0), (1e3, -6.0, 2.0), (-1e3, -6.0, 0.0), (-1e3, 9.0, 1.0)])
def test_the_plastic_section_agrees_with_a_linear_programme_on_fibres(forces):
    ring = ring_section(1100, 65, 250, 50)
    factor = plastic_factor(ring, RingForces(*(np.array([f]) for f in forces)), 355)
    y = np.arange(315) + 0.5
    plate = np.sqrt(355**2 - 3 * (factor * forces[2] / ring.shear_area) ** 2) * 50
    strength = np.where(y < 250, plate, 355 * ring.strip)
    balance = [[*(y - ring.y1), -forces[0]], [*np.ones(315), -forces[1]]]
    best = linprog([*np.zeros(315), -1], A_eq=balance, b_eq=[0, 0], bounds=[*zip(-strength, strength), (0, None)])
    assert factor == pytest.approx(best.x[-1], rel=1e-3)


def test_the_curve_integrates_its_tangent():
    curve = bounding_line_curve(5136e6, 7029e6, 1 / 222)
    assert (curve.ko / 1e9, curve.kp / 1e9) == pytest.approx((1060, 4.8), rel=0.01)  # the paper's NS1

    def tangent(phi, m):
        return [np.interp(m[0], (5136e6 + curve.kp * phi, curve.bound + curve.kp * phi), (curve.ko, curve.kp))]

    at = np.linspace(0, 0.05, 101)
    integrated = solve_ivp(tangent, (0, 0.05), [0.0], t_eval=at, rtol=1e-8, max_step=2e-4).y[0]
    assert curve.moment(at) == pytest.approx(integrated, rel=1e-4)
    assert curve.stiffness(at) == pytest.approx(
        [tangent(*point)[0] for point in zip(at, integrated[:, None])], rel=0.01
    )
    assert curve.moment(0.035) == pytest.approx(7029e6, rel=1e-3)


def test_each_form_recovers_a_curve_of_its_own_kind():
    moment = np.linspace(0, 400, 21)
    power = fitted_forms(2e-9 * moment**2.5, moment)["power"]
    assert (power["a"], power["b"]) == pytest.approx((2e-9, 2.5))
    rotation = 1e-5 * moment + 2e-11 * moment**3 + 1e-15 * moment**5
    forms = fitted_forms(rotation, moment)
    k, c1, c2, c3 = forms["frye_morris"].values()
    assert (c1 * k, c2 * k**3, c3 * k**5) == pytest.approx((1e-5, 2e-11, 1e-15), rel=1e-6, abs=0)
    assert forms["linear"]["stiffness"] == pytest.approx(1e5, rel=0.01)
    assert forms["multilinear"]["moment"][-1] == 400
    assert [restraint_class(k, 1e3, 1.0) for k in (2e3, 2.1e3, 2e4)] == ["pinned", "semi-rigid", "rigid"]


def test_the_check_rests_on_first_yield(checked):
    results = checked(span=14000)
    (joint,) = results.members
    assert joint.utilisation == pytest.approx(3000 / (0.9 * 4489), rel=0.01)
    assert joint.labels["restraint"] == "semi-rigid"
    assert "ring-outside-range" not in codes(results)
    assert max(joint.joint["ring"]["von_mises"]) == pytest.approx(355 * 3000 / 4489, rel=0.01)
    assert checked(moment=-4100).status == "fail"
    assert checked(moment=None).status == "incomplete"
    assert checked(moment=3900, axial=2000).status == "fail"
    assert checked({"codes": {"method": "ASD"}}).members[0].utilisation == pytest.approx(3000 * 1.67 / 4489, rel=0.01)
    assert "ring-outside-range" in codes(checked(tc=25))


def test_a_thin_diaphragm_yields_where_the_flange_meets_it(checked):
    sizes = {"dc": 600, "tc": 60, "hb": 600, "bf": 150, "tw": 12, "td": 20, "moment": 1000, "flange_force": "couple"}
    assert check(checked(**sizes).members[0], "ring.flange").ratio == pytest.approx(1e9 / 565 / (0.9 * 355 * 150 * 20))


def test_the_couple_gives_the_flanges_the_webs_share(checked):
    elastic, couple = (checked(flange_force=how).members[0].values["yield_moment"] for how in ("elastic", "couple"))
    modulus = (300 * 1000**3 - 280 * 930**3) / 12 / 500
    assert couple / elastic == pytest.approx(300 * 35 * 965 / modulus)


def test_heat_scales_strength_and_stiffness_by_en_1993_1_2(checked):
    cold, hot = checked().members[0], checked(temperature=600).members[0]
    assert hot.values["yield_moment"] == pytest.approx(0.47 * cold.values["yield_moment"])
    assert hot.values["initial_stiffness"] == pytest.approx(0.31 * cold.values["initial_stiffness"])
    assert hot.status == "fail"
    assert [curve["temperature"] for curve in cold.joint["curves"]] == [20, 400, 600]


@pytest.mark.parametrize("moment", [500, 2500, 5000])
def test_a_proposed_diaphragm_passes_and_a_narrower_one_does_not(checked, moment):
    (joint,) = checked(td=None, bp=None, moment=moment).members
    td, bp = joint.values["td"], joint.values["bp"]
    assert (joint.status, joint.joint["proposed"]) == ("pass", ["td", "bp"])
    assert bp == 50 or checked(td=td, bp=bp - 10, moment=moment).status == "fail"


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"bf": 1400}, "flange .* is 1400 mm wide"),
        ({"tc": 600}, "wall tc"),
        ({"tf": 500}, "I shape"),
        ({"td": 500}, "do not fit"),
    ],
)
def test_what_cannot_be_built_is_refused_by_name(checked, change, words):
    with pytest.raises(bridge.InputError, match=rf"\(J\).*{words}"):
        checked(**change)
