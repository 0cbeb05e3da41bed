"""The worked examples for beams."""

import numpy as np

from solvers.concrete.aci318.clauses import Aci
from solvers.concrete.strain import Outline, bending_strength
from tests.published import examples


@examples("concrete", "flexure")
def test_flexure(example):
    e, code = example, Aci(example["fc"], example["fy"], example["fy"], True)
    if "eps_tension_controlled" in e:  # the limit of ACI 318-14
        code = type("Aci14", (Aci,), {"tension_controlled_strain": e["eps_tension_controlled"]})(**vars(code))
    if "bar_depths" in e:
        outline = Outline(e["h"], e["b"], e.get("bf", 0), e.get("hf", 0))
        mn, c = bending_strength(outline, code.block, np.array(e["bar_depths"]), np.array(e["bar_areas"]))
        strain = 0.003 * (e.get("dt", max(e["bar_depths"])) - c) / c
        found = {"Mn": mn, "c": c, "a": code.block.beta1 * c, "eps_t": strain, "phi": code.flexure_phi(strain)}
        found["As_min"] = code.minimum_steel(e["b"], max(e["bar_depths"]))
    else:
        outline = Outline(2 * e["d"], e.get("bf", e["b"]))
        tension, compression = code.required_steel(outline, e["d"], e.get("d_comp", 50), e["Mu"])
        found = {"As_req": tension, "As_comp": compression, "As_min": code.minimum_steel(e["b"], e["d"])}
    e.expected = {k: v for k, v in e.expected.items() if k in found}
    e.agrees(found)
