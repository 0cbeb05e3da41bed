"""Settings: their units, their errors and their effect."""

import pytest
from pytest import approx

import bridge
from mappers.quantities import quantity
from tests.frames import check
from tests.ifc.models import simple_beam


@pytest.fixture
def model(tmp_path):
    return simple_beam(storey="Level 1")[0].write(tmp_path / "model.ifc")


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("2400 kgf/cm2", "stress", 235.36),
        ("۲۴۰۰ kg/cm²", "stress", 235.36),
        ("50ksi", "stress", 344.74),
        ("25 N/mm^2", "stress", 25),
        ("7 tonf", "force", 68646.55),
        ("1,5 m", "length", 1500),
        ("12 FT", "length", 3657.6),
        ("2 kip-ft", "moment", 2711636),
        ("3 kN·m", "moment", 3e6),
        ("3 tonf.m", "moment", 29.42e6),
        ("150 pcf", "density", 2402.8),
        ("6.5e-6 1/degF", "expansion", 1.17e-5),
    ],
)
def test_quantities(text, kind, value):
    assert quantity(text, kind) == approx(value, rel=1e-4)


@pytest.mark.parametrize(
    "text", ["1.5", "1,500 mm", "3 kN", "nan m", "1e999 m", "2 ton", "m", "1 m**99**99", "1 parsec"]
)
def test_doubtful_quantities_are_refused(text):
    with pytest.raises(bridge.InputError):
        quantity(text, "length")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"analysis": {"second_ordr": False}}, 'Did you mean "second_order"'),
        ({"code": {}}, 'Did you mean "codes"'),
        ({"codes": {"steel": "AISC 360-05"}}, "AISC 360-22"),
        ({"members": [{"match": "B2"}]}, 'finds no member. Did you mean "B1"'),
        ({"members": [{"match": "B1", "lb": 1.5}]}, 'members.1.lb.*"1.5 m"'),
        ({"members": [{"match": "B1", "lb": "-1 m"}]}, "greater than or equal to 0"),
        ({"members": [{"match": "B1", "material": "X99"}]}, "not known"),
        ({"materials": {"S 356": {}}}, 'Did you mean "S355"'),
        ({"materials": {"S355": {"fy": "2400 MPa"}}}, "not plausible"),
        ({"load_cases": {"Ded": {}}}, 'Did you mean "Dead"'),
        ({"deflection": {"live": 0.003}}, "span/n"),
    ],
)
def test_faults_name_their_cause(model, settings, words):
    with pytest.raises(bridge.InputError, match=words):
        bridge.design(model, settings)


@pytest.mark.parametrize("match", ["b*", "IPE300", "level 1", ["B?"]])
def test_ways_to_match(model, match):
    assert (
        bridge.design(model, {"members": [{"match": match, "unbraced_length": "1 m"}]}).members[0].values["lb"] == 1000
    )


def test_a_global_id_matches_only_in_full(tmp_path):
    model, member, _ = simple_beam()
    path = model.write(tmp_path / "model.ifc")
    assert bridge.design(path, {"members": [{"match": member.GlobalId, "skip": True}]}).members[0].status == "skipped"
    with pytest.raises(bridge.InputError):
        bridge.design(path, {"members": [{"match": member.GlobalId[:9] + "*"}]})


def test_materials_loads_and_combinations(model):
    settings = {
        "materials": {"s355": {"fy": "2400 kgf/cm2"}},
        "load_cases": {"Dead": {"self_weight": 1}},
        "combinations": [{"name": "Mine", "factors": {"dead": 2}}],
        "members": [{"match": "*", "unbraced_length": "0 m"}],
    }
    flexure = check(bridge.design(model, bridge.Settings(**settings)).members[0], "steel.flexure")
    assert (flexure.demand, flexure.capacity) == approx((2 * 10.414 * 4.5, 0.9 * 0.23536 * 628.4), rel=1e-3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1256"])
def test_the_file_beside_the_model_as_notepad_saves_it(model, encoding):
    model.with_suffix(".toml").write_bytes(
        '# طول مهار\r\n[[members]]\r\nmatch = "B1"\r\nlb = "2 m"\r\n'.encode(encoding)
    )
    results = bridge.design(model)
    results.write_ifc(model.with_suffix(".designed.ifc"))
    assert results.members[0].values["lb"] == 2000
    assert bridge.design(model.with_suffix(".designed.ifc")).members[0].values["lb"] == 2000


def test_thick_plates_are_weaker_unless_the_user_says_otherwise(model):
    thick = {"members": [{"match": "B1", "section": "I400x300x20x50", "unbraced_length": "0 m"}]}
    usual, typed = (bridge.design(model, thick | more) for more in ({}, {"materials": {"S355": {"fy": "355 MPa"}}}))
    assert check(usual.members[0], "steel.flexure").capacity == approx(0.9 * 335 * 5.7)
    assert check(typed.members[0], "steel.flexure").capacity == approx(0.9 * 355 * 5.7)
