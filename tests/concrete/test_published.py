"""The worked examples of ACI 318, and ABA's reference values."""

from math import pi, radians, sqrt

import numpy as np
import pytest

from solvers.concrete.aba import Aba
from solvers.concrete.aci318.clauses import Aci
from solvers.concrete.code import Tube, Web
from solvers.concrete.column import least_moment, magnifier
from solvers.concrete.column_section import ColumnSection
from solvers.concrete.strain import Outline, bending_strength
from solvers.model.options import Bars, ConcreteOptions
from tests.frames import INCH, KSI
from tests.published import examples


def aci(e, rules=Aci):
    fy = e.get("fy", 60 * KSI)
    return rules(e.get("fc", 30), ConcreteOptions(fy=fy, fyt=e.get("fyt"), inch_pound=e.get("fy") != 420))


@examples("concrete", "flexure")
def test_flexure(example):
    e, code = example, aci(example)
    if "eps_tension_controlled" in e:  # the limit of ACI 318-14
        code = aci(e, type("Aci14", (Aci,), {"least_strain": e["eps_tension_controlled"]}))
    if "bar_depths" in e:
        d, outline = max(e["bar_depths"]), Outline(e["h"], e["b"], e.get("bf", 0), e.get("hf", 0))
        mn, c = bending_strength(outline, code.block, np.array(e["bar_depths"]), np.array(e["bar_areas"]))
        found = {"Mn": mn}
    else:
        d, outline = e["d"], Outline(2 * e["d"], e.get("bf", e["b"]))
        tension, compression = code.required_steel(outline, d, e.get("d_comp", 50), e["Mu"])
        most = code.maximum_steel(outline, d)
        c = bending_strength(outline, code.block, np.array([d]), np.array([tension]))[1]
        found = {"As_req": tension, "As_comp": compression, "As_max": most, "a_max": code.greatest_block(d)}
        found["Mn_singly_max"] = bending_strength(outline, code.block, np.array([d]), np.array([most]))[0]
    strain = 0.003 * (e.get("dt", d) - c) / c
    found |= {"c": c, "a": code.block.beta1 * c, "eps_t": strain, "phi": code.flexure_phi(strain)}
    e.agrees(found | {"As_min": code.minimum_steel(e["b"], d)})


@examples("concrete", "shear")
def test_shear(example):
    e, code = example, aci(example)
    b, d, av = e.get("b", 1), e["d"], e.get("Av", 0)
    web = Web(b, d, e.get("h", d), b * e.get("h", d), e.get("As", 0))
    vu = e.get("Vu", 0.75 * e.get("Vu_over_phi", 1))
    vc = code.concrete_shear(web, e.get("Nu", 0), vu, 0, e.get("has_min_stirrups", True))
    needed, most = (vu - vc) / (code.stirrup_stress * d), code.greatest_steel_shear(web)
    vs, (along, across) = av / e.get("s", 1) * code.stirrup_stress * d, code.stirrup_spacings(web, vu - vc)
    found = {"Vc": vc, "Vs": vs, "Vn": vc + vs, "Vs_req": vu - vc, "Vs_max": most, "Vn_max": vc + most}
    found["Vn_needing_Av_min"] = code.shear_needing_stirrups(web, vc)
    found = {f"phi{key}": v for key, v in found.items()} | {key: v / 0.75 for key, v in found.items()}
    found |= {"Av_s_min": code.minimum_stirrups(b), "Av_s_req": needed, "lambda_s": code.size_effect(d)}
    found |= {"s_for_Av_min": av / found["Av_s_min"], "s_for_strength": av / needed}
    e.agrees(found | {"s_max_along": along, "s_max_across": across})


@examples("concrete", "torsion")
def test_torsion(example):
    e, code = example, aci(example)
    b, h, d, vu = e["b"], e["h"], e.get("d", e["h"]), e.get("Vu", 0)
    x, y = (side - 2 * e["edge_to_stirrup_centre"] for side in (b, h))
    tube, web = Tube(b * h, 2 * (b + h), x * y, 2 * (x + y)), Web(b, d, h, b * h)
    at, vc = code.torsion_stirrups(tube, e["Tu"]), code.concrete_shear(web, 0, vu, 0, True)
    av = (vu - vc) / (code.stirrup_stress * d)
    found = dict(zip(("stress", "stress_limit"), code.web_stress(web, tube, vu, e["Tu"], vc)))
    found |= {"Aoh": tube.aoh, "ph": tube.ph, "phiTth": code.threshold_torque(tube), "s_max": code.hoop_spacing(tube)}
    found |= {"At_s": at, "Av_s": av, "Av_2At_s": av + 2 * at, "Av_2At_s_min": code.minimum_stirrups(b)}
    found |= {"Al": code.torsion_bars(tube, b, at), "Al_min": code.least_torsion_bars(tube, b, at)}
    e.agrees(found | {"phiTcr": code.cracking_torque(tube)})


def bars(count, each):
    return Bars(count, sqrt(4 * each / pi))


@examples("concrete", "column/P-M")
def test_column_strength(example):
    e, code = example, aci(example)
    if "bar_xy" in e:
        section = ColumnSection(code, e["b"], e["h"], False, bars(10, e["bar_area"]), 2.5 * INCH, across=3)
        assert section.places[np.lexsort(section.places.T.round())] == pytest.approx(np.array(e["bar_xy"]))
        p, mx, my, phi = section.strength_at(radians(e["neutral_axis_angle_from_x"]), e["c"])
        assert section.utilisation(phi * p, phi * mx, phi * my) == pytest.approx(1, abs=0.005)
        return e.agrees({"phiPn": phi * p, "phiMnx": phi * mx, "phiMny": phi * my})
    spiral, side, steel = "D" in e, e.get("D", e.get("h")), sum(e["bar_areas"])
    section = ColumnSection(code, side, side, spiral, bars(8, steel / 8), e["bar_depths"][0], spiral, 4)
    d, yielding = e["bar_depths"][-1], code.fy / code.block.es
    cap = code.greatest_compression(section.area, steel, spiral)
    squash, _, _, phi = section.strength_at(0.0, 1e7)
    found = {"P0": squash, "phiP0": phi * squash, "phiPn_max": cap, "phiPnt": -code.greatest_tension(steel)}
    strains = {"fs0": 0, "half_fy": yielding / 2, "balanced": yielding, "tension_controlled": code.least_strain}
    depths = {point: d * 0.003 / (0.003 + strain) for point, strain in strains.items()}
    trial = np.linspace(1, d, 5000)
    depths["pure_bending"] = trial[np.abs(section.strength_at(0.0, trial)[0]).argmin()]
    for point, c in depths.items():
        p, m, _, phi = section.strength_at(0.0, c)
        found |= {f"{point}.{k}": v for k, v in {"c": c, "Pn": p, "Mn": m, "phiPn": phi * p, "phiMn": phi * m}.items()}
        assert 0.995 < section.utilisation(phi * p, phi * m, 0.0) < (1.06 if spiral else 1.005), point
    return e.agrees(found)


@examples("concrete", "column/slenderness")
def test_slender_column(example):
    e, code, inset = example, aci(example), 2.5 * INCH
    each = e["Ise"] / 4 / (e["h"] / 2 - inset) ** 2  # any bars that have the example's Ise
    section, length = ColumnSection(code, e["b"], e["h"], False, bars(4, each), inset), e["k"] * e["lu"]
    stiffness = section.stiffness(True, e["beta_dns"])
    critical = pi**2 * stiffness / length**2
    found = {"EI_eff": stiffness, "Pc": critical, "M2_min": least_moment(e["Pu"], e["h"])}
    found["delta_unclamped"] = magnifier(e["Pu"], critical, 0.6, code.STIFFNESS_FACTOR)
    e.agrees(found | {"klu_r": length / section.radius(True)})


ABA = Aba(25, ConcreteOptions(fy=400))


@pytest.mark.parametrize(
    ("flange", "steel", "a", "mr"),
    [((0, 0), 1473, 130.9, 217.6), ((0, 0), 4000, 279.0, 384.7), ((800, 100), 3500, 144.4, 523.2)],
)
def test_aba_flexure(flange, steel, a, mr):
    moment, c = bending_strength(Outline(560, 300, *flange), ABA.block, np.array([500.0]), np.array([steel]))
    assert (ABA.block.beta1 * c, moment / 1e6) == pytest.approx((a, mr), abs=0.06)


def test_aba_shear_and_torsion():
    assert ABA.concrete_shear(Web(300, 500, 560, 168e3), 0, 0, 0, True) == pytest.approx(90.0e3, abs=50)
    assert ABA.stirrup_stress * 157 * 500 / 150 == pytest.approx(177.9e3, abs=50)
    assert ABA.cracking_torque(Tube(168e3, 1720, 1, 1)) == pytest.approx(19.7e6, abs=5e4)
