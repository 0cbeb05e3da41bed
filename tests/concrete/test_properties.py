"""What must hold for any beam or column."""

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import bridge
from mappers.bars import parse_bar_zones, parse_bars, parse_stirrup_zones
from solvers.sections.shapes import rectangle
from tests.frames import CONCRETE, FIXED, ROLLER, beam, check, designed

CODES = st.sampled_from(["ACI 318-19", "ABA"])


def share(low=0):
    return st.integers(low, 100).map(lambda percent: percent / 100)


def ratios(member):
    return {c.id: c.ratio for c in member.checks}


def assert_fits(bars, stirrup, width, cover):
    """Three layers at the least clear spacing of ACI 25.2.1 must hold them."""
    per_layer = (width - 2 * (cover + stirrup) + 25) // (bars.diameter * min(bars.bundle, 2) + 25)
    assert per_layer >= 2 and bars.count <= 3 * per_layer * bars.bundle


@settings(max_examples=80)
@given(CODES, st.integers(25, 60), st.integers(35, 110), st.integers(20, 50), share(-100), share(), share(), share())
def test_a_proposed_beam_passes_its_own_check_and_fits(beam_row, code, b, h, fc, moment, shear, torsion, axial):
    b, h = 10 * b, 10 * h
    row = {"code": code, "b": b, "h": h, "fc": fc, "moment": moment * 4e-6 * b * h**2, "shear": shear * 1e-3 * b * h}
    row |= {"torsion": torsion * 1e-7 * min(b, h) * b * h, "axial": axial * 2e-4 * b * h}
    proposed = beam_row(**row)
    steel = proposed.reinforcement
    assert proposed.status == "pass" and steel["proposed"]
    tension, compression = (steel["bottom"], steel["top"])[:: 1 if moment >= 0 else -1]
    own = {"bars": tension, "compression_bars": compression, "side_bars": steel.get("side_bars")}
    checked = beam_row(**row, **own, stirrups=steel["stirrups"])
    assert not checked.reinforcement["proposed"] and ratios(checked) == approx(ratios(proposed))
    for bars in (tension, compression):
        assert_fits(parse_bars(bars), parse_stirrup_zones(steel["stirrups"])[0].diameter, b, 40)


@settings(max_examples=25)
@given(CODES, st.integers(45, 80), st.integers(40, 70), share(10), share(), st.sampled_from([FIXED, ROLLER]))
def test_a_proposed_span_passes_with_its_zones_given_back(code, h, span, load, point, right):
    def made(**own):
        model = beam(100 * span, FIXED, right, section=rectangle("", 10 * h, 350), material=CONCRETE, **own)
        model.uniform(0, (0, 0, -load * 25 * (h / span) ** 2))
        model.point(0, 45 * span, (0, 0, -point * 1e3 * h))
        return designed(model, concrete_code=code)["B"]

    proposed = made()
    steel = proposed.reinforcement
    zones = {f"{face}_bars": parse_bar_zones(steel[face]) for face in ("top", "bottom")}
    checked = made(**zones, stirrups=parse_stirrup_zones(steel["stirrups"]))
    assert proposed.status == checked.status == "pass" and ratios(checked) == approx(ratios(proposed))


@given(CODES, st.integers(35, 80), st.integers(35, 80), st.booleans(), share(-15), share(), share(), share())
def test_a_proposed_column_passes_its_own_check(column_row, code, b, h, round, axial, mx, my, shear):
    b, h = 10 * (h if round else b), 10 * h
    row = {"b": None, "h": None, "diameter": h} if round else {"b": b, "h": h}
    row |= {"code": code, "length": 2500, "axial": -axial * 0.009 * b * h, "shear": shear * 1e-3 * b * h}
    row |= {"moment": mx * 1.2e-6 * b * h**2, "moment_minor": my * 1.2e-6 * h * b**2}
    proposed = column_row(**row)
    checked = column_row(**row, **{key: proposed.reinforcement[key] for key in ("bars", "stirrups")})
    assert proposed.status == checked.status == "pass"
    assert checked.utilisation == approx(proposed.utilisation)


@settings(max_examples=15)
@given(CODES, share(-100), share(1), share(1))
def test_units_do_not_change_a_result(tmp_path_factory, code, moment, shear, torsion):
    found = []
    for length, force, mm, newtons in (
        ("mm", "N", 1, 1),
        ("cm", "kgf", 10, 9.80665),
        ("in", "kip", 25.4, 4448.2216153),
    ):
        row = {f"{key} [{length}]": value / mm for key, value in (("b", 350), ("h", 600))}
        row |= {f"{key} [{force}/{length}2]": value * mm**2 / newtons for key, value in (("fc", 30), ("fy", 400))}
        row |= {f"moment [{force}*{length}]": moment * 4e8 / mm / newtons, f"shear [{force}]": shear * 3e5 / newtons}
        row |= {f"torsion [{force}*{length}]": torsion * 2e7 / mm / newtons, "name": "B", "code": code}
        path = tmp_path_factory.mktemp("units") / "beam.csv"
        path.write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}\n")
        found.append(bridge.check("concrete-beam", path).members[0])
    for other in found[1:]:
        assert ratios(other) == approx(ratios(found[0])) and other.reinforcement == approx(found[0].reinforcement)


@given(CODES, st.integers(500, 2000), st.integers(1, 500))
def test_more_steel_is_stronger(beam_row, code, steel, more):
    less, most = (beam_row(code=code, moment=100, d=500, as_=area) for area in (steel, steel + more))
    assert check(most, "concrete.flexure").capacity > check(less, "concrete.flexure").capacity


@settings(max_examples=10)
@given(st.sampled_from([(0, 0, -1), (0, 1, 0), (0, -1, 0)]), share(30))
def test_local_axes_do_not_change_the_bars(z, load):
    found = []
    for axis in ((0, 0, 1), z):
        section = rectangle("", 300, 600) if axis[1] else rectangle("", 600, 300)
        model = beam(6000, FIXED, ROLLER, section=section, material=CONCRETE, z=axis)
        model.uniform(0, (0, 0, -60 * load))
        found.append(designed(model)["B"])
    assert found[1].reinforcement == found[0].reinforcement and ratios(found[1]) == approx(ratios(found[0]))
