"""The beam-column element, in its natural deformations.

Rows 0 and 1 are stretch and twist. Rows 2 to 5 are the end rotations from the chord (start, end; by plane),
positive with a sagging moment. Rows 6 and 7 are the chord's rotations, and 8 to 11 those of the rigid arms;
these last six carry the P-Δ effect. P-δ is a sine series in the element's bow.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from solvers.analysis.frame import ROTATION, SLOPE_SIGN, TRANSVERSE, Frame
from solvers.analysis.spans import MODES, SimpleSpans
from solvers.arrays import Array
from solvers.model.errors import UnstableStructureError

ROWS = 12
# A member past its Euler load fails by its own checks; bounding its bow keeps the others' forces meaningful.
EULER_LIMIT = 0.99
_N = np.arange(1, MODES + 1)
END_WAVES = np.array([1 / (_N * np.pi), -((-1.0) ** _N) / (_N * np.pi)])  # half the series of a unit end moment


def compatibility(frame: Frame) -> sparse.csr_array:
    """From the nodes' displacements to the deformations, ordered row by row."""
    count = len(frame)
    moves = np.zeros((2, 6, count, 12))  # end × local freedom × element × global freedom
    axes = frame.axes.transpose(1, 0, 2)
    for end in range(2):
        moves[end, :3, :, 6 * end : 6 * end + 3] = axes
        moves[end, :3, :, 6 * end + 3 : 6 * end + 6] = np.cross(frame.arms[:, end], axes)
        moves[end, 3:, :, 6 * end + 3 : 6 * end + 6] = axes
    rows = np.zeros((ROWS, count, 12))
    rows[:2] = moves[1, (0, 3)] - moves[0, (0, 3)]
    for plane in range(2):
        chord = (moves[1, TRANSVERSE[plane]] - moves[0, TRANSVERSE[plane]]) / frame.length[:, None]
        slopes = SLOPE_SIGN[plane] * moves[:, ROTATION[plane]]
        rows[2 + 2 * plane], rows[3 + 2 * plane] = chord - slopes[0], slopes[1] - chord
        rows[6 + plane] = chord
        rows[8 + 2 * plane : 10 + 2 * plane] = slopes * (_arm_lengths(frame) != 0)[:, :, None]
    freedoms = np.tile((6 * frame.nodes[:, :, None] + np.arange(6)).ravel(), ROWS)
    starts = np.arange(0, rows.size + 1, 12)
    matrix = sparse.csr_array((rows.ravel(), freedoms, starts), shape=(ROWS * count, 6 * len(frame.xyz)))
    matrix.eliminate_zeros()
    return matrix


def _arm_lengths(frame: Frame) -> Array:
    """End × element, along the element's axis."""
    return np.asarray(np.einsum("eni,ei->ne", frame.arms, frame.axes[:, 0]).round(6) * [[1.0], [-1.0]])


@dataclass(frozen=True)
class Rigidity:
    """Factors on the sections' stiffness."""

    axial: Array  # element
    bending: Array  # element; torsion and shear take it too
    yield_load: Array  # Pns of steel elements, for τb; inf for the others
    bow: Array  # plane × element: (braced length / element length)², at most 1
    floors: float = 1.0  # on slabs, in their plane

    def flexural(self, frame: Frame, axial_force: Array) -> Array:
        """EI with τb of AISC 360-22 C2.3(b). Past 0.9 Pns the member has failed, and τb falls no further."""
        ratio = np.clip(-axial_force / self.yield_load[:, None], 0.5, 0.9)
        return np.asarray((frame.ei * self.bending)[:, :, None] * 4 * ratio * (1 - ratio))


@dataclass(frozen=True)
class ElementLaw:
    """force = stiffness · deformation + fixed. The last axis is the combination, or 1 for all alike."""

    diagonal: Array  # row × element
    coupling: Array  # plane × element, between the two end moments
    fixed: Array  # the first six rows
    ei: Array
    ga: Array
    euler_ratio: Array  # plane × element: compression over the Euler load, before it is bounded
    gain: Array | None  # plane × mode × element: each wave's second-order share
    waves: Array | None  # the first-order moment waves from span loads and temperature
    wall_pull: Array | None = None  # by wall triangle, for its P-Δ

    def resist(self, deformation: Array) -> Array:
        force: Array = self.diagonal * deformation
        force[2:6:2] += self.coupling * deformation[3:6:2]
        force[3:6:2] += self.coupling * deformation[2:6:2]
        return force

    def forces(self, deformation: Array) -> Array:
        force = self.resist(deformation)
        force[:6] += self.fixed
        return force

    def matrix(self) -> sparse.csr_array:
        """Of the first combination."""
        count = self.diagonal.shape[1]
        beside = np.zeros((ROWS - 1, count))
        beside[2:6:2] = self.coupling[:, :, 0]
        bands = [self.diagonal[:, :, 0].ravel(), beside.ravel(), beside.ravel()]
        return sparse.diags_array(bands, offsets=[0, count, -count], format="csr")


def element_law(frame: Frame, spans: SimpleSpans, rigidity: Rigidity, axial_force: Array | None = None) -> ElementLaw:
    """First-order without `axial_force` (element × combination, tension positive)."""
    n = np.zeros((len(frame), 1)) if axial_force is None else axial_force
    length = frame.length[:, None]
    ei, ga = rigidity.flexural(frame, n), (frame.ga * rigidity.bending)[:, :, None]
    soft, sliding = length / ei, 1 / (ga * length)
    direct, carried = soft / 3 + sliding, soft / 6 - sliding
    initial = spans.end_slope / ei[:, None] + (spans.thermal[1:] * length / 2)[:, None]
    initial += np.stack([-spans.couples * sliding, spans.couples * sliding], axis=1)
    euler_ratio, gain, waves = np.zeros_like(ei), None, None
    if axial_force is not None:
        euler_ratio, gain, waves = _bow(frame, spans, rigidity, n, ei, ga)
        direct = direct + 2 * soft * np.einsum("m,pmec->pec", END_WAVES[0] ** 2, gain)
        carried = carried + 2 * soft * np.einsum("m,pmec->pec", END_WAVES.prod(axis=0), gain)
        initial += soft[:, None] * np.einsum("nm,pmec->pnec", END_WAVES, gain * waves)

    determinant = direct**2 - carried**2
    k = np.stack([direct, direct, -carried], axis=1) / determinant[:, None]  # start, end, coupling
    moments = -(k[:, :2] * initial + k[:, 2:] * initial[:, ::-1])
    _release_bending(frame, spans, rigidity, k, moments)
    bars = np.stack([frame.ea * rigidity.axial, frame.gj * rigidity.bending])[:, :, None] / length
    pulls = np.stack([-bars[0] * spans.thermal[0] * length, np.zeros_like(spans.thermal[0])])
    _release_bars(frame, spans, bars, pulls)

    diagonal = np.empty((ROWS, *n.shape))
    diagonal[:2], diagonal[2:6], diagonal[6:8] = bars, k[:, :2].reshape(4, *n.shape), n * length
    diagonal[8:] = n * np.tile(_arm_lengths(frame), (2, 1))[:, :, None]
    fixed = np.concatenate([pulls, moments.reshape(4, len(frame), -1)])
    return ElementLaw(diagonal, k[:, 2], fixed, ei, ga, euler_ratio, gain, waves)


def _bow(
    frame: Frame, spans: SimpleSpans, rigidity: Rigidity, axial_force: Array, ei: Array, ga: Array
) -> tuple[Array, Array, Array]:
    """Wave n of the moment grows by 1/(1 − P/Pn), with Pn the buckling load of that wave."""
    mode = _N[:, None, None]
    euler = ei * (np.pi / frame.length[:, None]) ** 2
    shearing = euler / ga
    ratio = -axial_force * rigidity.bow[:, :, None] * (1 + shearing) / euler
    gain = (np.minimum(ratio, EULER_LIMIT) / (1 + shearing))[:, None] / mode**2
    waves = spans.waves
    if np.isfinite(ga).any():
        with_shear = 1 + shearing[:, None] * mode**2
        gain /= 1 - gain * with_shear
        waves = waves * with_shear
    else:
        gain /= 1 - gain
    if spans.thermal[1:].any():
        waves = waves + 2 * END_WAVES.sum(axis=0)[:, None, None] * (spans.thermal[1:] * ei)[:, None]
    return ratio, gain, waves


def _release_bending(frame: Frame, spans: SimpleSpans, rigidity: Rigidity, k: Array, moments: Array) -> None:
    """Puts each end spring in series with the element; a release is a spring of no stiffness."""
    for plane in range(2):
        scale = k[plane, 0].copy()
        for freedom in (ROTATION[plane], TRANSVERSE[plane]):
            for end in range(2):
                e = np.flatnonzero(np.isfinite(frame.fixity[:, end, freedom]))
                if freedom in ROTATION:  # the spring's force is g · moments + rest
                    g, rest = np.eye(2)[end][:, None, None], np.zeros((1, 1))
                else:
                    g, rest = (np.outer([-1, 1], 1 / frame.length[e])[:, :, None], spans.end_shear[plane, end, e])
                own = k[plane][:, e]
                kg = own[:2] * g + own[2] * g[::-1]
                series = (frame.fixity[e, end, freedom] * rigidity.bending[e])[:, None] + (g * kg).sum(axis=0)
                _refuse_loose(frame, e[(series < 1e-9 * scale[e] * (g**2).sum(axis=0)).any(axis=1)], "sideways")
                k[plane][:, e] -= np.stack([kg[0] ** 2, kg[1] ** 2, kg[0] * kg[1]]) / series
                moments[plane][:, e] -= kg * ((g * moments[plane][:, e]).sum(axis=0) + rest) / series
        k[plane] *= np.abs(k[plane]) > 1e-12 * scale


def _release_bars(frame: Frame, spans: SimpleSpans, bars: Array, pulls: Array) -> None:
    for row, freedom in enumerate((0, 3)):
        for end in range(2):
            e = np.flatnonzero(np.isfinite(frame.fixity[:, end, freedom]))
            spring = frame.fixity[e, end, freedom][:, None]
            force = pulls[row, e] + spans.end_axial[row, end, e]
            loose = (spring + bars[row, e] == 0)[:, 0]
            # Twist released at both ends is harmless unless a torque acts on the span.
            harmful = loose & (np.abs(force).max(axis=1, initial=0) > 1.0) if row else loose
            _refuse_loose(frame, e[harmful], "about its axis" if row else "along its axis")
            share = bars[row, e] / np.where(loose[:, None], 1.0, spring + bars[row, e])
            pulls[row, e] -= share * force
            bars[row, e] = share * spring


def _refuse_loose(frame: Frame, elements: Array, how: str) -> None:
    if len(elements):
        raise UnstableStructureError(
            f"The structure is a mechanism: the releases of member {frame.piece_of(elements[0]).name} let it "
            f"move {how} at {frame.node(frame.nodes[elements[0], 0])}. Remove one of them."
        )
