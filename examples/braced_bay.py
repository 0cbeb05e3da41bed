"""An ordinary OpenSeesPy script, in kip and inch: a two-storey X with cambered fibre braces."""

from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops

BAY, STOREY, COLUMN, BEAM, BRACE = 300.0, 150.0, 1, 2, 3
tags = count(100)
ops.model("basic", "-ndm", 2, "-ndf", 3)
ops.uniaxialMaterial("Steel02", 1, 50.0, 29000.0, 0.003, 20.0, 0.925, 0.15)
ops.uniaxialMaterial("Steel02", 2, 50.0, 29000.0, 0.003, 20.0, 0.925, 0.15)
for tag, (d, bf, tf, tw) in {COLUMN: (12.7, 12.2, 0.9, 0.55), BEAM: (18.6, 11.1, 0.87, 0.535)}.items():
    ops.section("Fiber", tag)
    ops.patch("rect", 1, 4, 1, d / 2 - tf, -bf / 2, d / 2, bf / 2)
    ops.patch("rect", 1, 12, 1, tf - d / 2, -tw / 2, d / 2 - tf, tw / 2)
    ops.patch("rect", 1, 4, 1, -d / 2, -bf / 2, tf - d / 2, bf / 2)
ops.section("Fiber", BRACE)
ops.patch("circ", 2, 24, 2, 0.0, 0.0, 2.625, 3.0, 0.0, 360.0)
for tag, transformation in ((COLUMN, "PDelta"), (BEAM, "PDelta"), (BRACE, "Corotational")):
    ops.geomTransf(transformation, tag)
    ops.beamIntegration("Lobatto", tag, tag, 4)

for level in range(3):
    for line in range(3):
        if line != 1 or level == 1:
            ops.node(10 * level + line + 1, line * BAY / 2, level * STOREY)
ops.fix(1, 1, 1, 1)
ops.fix(3, 1, 1, 1)


def node(point, pinned_to=None):
    ops.node(tag := next(tags), *map(float, point))
    if pinned_to:
        ops.equalDOF(pinned_to, tag, 1, 2)
    return tag


def pin(at):
    return node(ops.nodeCoord(at), at)


for tag, ends in enumerate(((1, 11), (11, 21), (3, 13), (13, 23)), start=1):
    ops.element("forceBeamColumn", tag, *ends, COLUMN, COLUMN)
for tag, ends in enumerate(((pin(11), 12), (12, pin(13)), (pin(21), pin(23))), start=11):
    ops.element("forceBeamColumn", tag, *ends, BEAM, BEAM)
for number, corner in enumerate((1, 3, 21, 23), start=2):
    start, end = np.array(ops.nodeCoord(corner)), np.array(ops.nodeCoord(12))
    camber = np.array([[0, -1], [1, 0]]) @ (end - start) / 1000
    inner = [node(start + s * (end - start) + np.sin(np.pi * s) * camber) for s in (0.25, 0.5, 0.75)]
    for piece, ends in enumerate(pairwise([pin(corner), *inner, pin(12)])):
        ops.element("forceBeamColumn", 10 * number + piece, *ends, BRACE, BRACE)

ops.constraints("Transformation")
ops.numberer("RCM")
ops.system("BandGeneral")
ops.test("NormDispIncr", 1e-9, 30)
ops.algorithm("Newton")
ops.integrator("LoadControl", 0.2)
ops.analysis("Static")
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
ops.eleLoad("-ele", 11, 12, 13, "-type", "-beamUniform", -0.12)
ops.analyze(5)
ops.loadConst("-time", 0.0)
ops.pattern("Plain", 2, 1)
for at, force in ((11, 15.0), (13, 15.0), (21, 30.0), (23, 30.0)):
    ops.load(at, force, 0.0, 0.0)
ops.analyze(5)
print("Roof drift:", ops.nodeDisp(21, 1) / (2 * STOREY))
ops.wipe()
