"""Writes the example models: python -m examples.make"""

from itertools import pairwise, product
from pathlib import Path

from examples.ifc_model import FIXED, IfcModel


def moment_frame(bays=(3, 2), storeys=3, column="W14X90", beam="W18X50", bodies=True):
    """A regular steel frame under gravity and wind. Returns the model and its load cases."""
    model = IfcModel("Moment frame", units="kN,m")
    cases = [model.case("Dead", "dead", self_weight=True), model.case("Live", "live")]
    cases += [model.case(f"Wind {axis}", "wind") for axis in "XY"]
    dead, live, *winds = cases
    grid = list(product(*(range(n + 1) for n in bays)))

    def at(i, j, level):
        return 6000 * i, 6000 * j, 3600 * level

    for below, level in pairwise(range(storeys + 1)):
        storey = f"Level {level}"
        for i, j in grid:
            model.node(at(i, j, 0), FIXED)
            body = "IfcColumn" if bodies else None
            model.member(f"C{level}-{i}.{j}", at(i, j, below), at(i, j, level), column, storey=storey, body=body)
            model.force(winds[0], at(i, j, level), (25e3 / (bays[0] + 1), 0, 0))
            model.force(winds[1], at(i, j, level), (0, 25e3 / (bays[1] + 1), 0))
            for axis, far in (("X", (i + 1, j)), ("Y", (i, j + 1))):
                if far in grid:
                    name, body = f"B{axis}{level}-{i}.{j}", "IfcBeam" if bodies else None
                    member = model.member(name, at(i, j, level), at(*far, level), beam, storey=storey, body=body)
                    model.uniform(dead, member, (0, 0, -24))
                    model.uniform(live, member, (0, 0, -14))
    return model, cases


def main():
    here = Path(__file__).parent
    moment_frame()[0].write(here / "moment_frame.ifc")


if __name__ == "__main__":
    main()
