"""What the span loads do to each element if it is simply supported. The last axis is the load case."""

from dataclasses import dataclass, fields, replace

import numpy as np

from solvers.analysis.frame import ROTATION, SLOPE_SIGN, TRANSVERSE, Frame
from solvers.analysis.load_terms import LoadTerms
from solvers.analysis.stations import Stations
from solvers.arrays import Array

_ACROSS = slice(2, 0, -1)  # `TRANSVERSE`, without a copy
MODES = 8  # sine waves for the bow of an element; the error in its flexibility is under 0.04 %


@dataclass(frozen=True)
class SimpleSpans:
    # These two stay by load case, since they are large. `forces_at` combines what is asked for.
    case_forces: Array  # component × station; the axial force and the torque are zero on average
    case_sags: Array  # (EI × the deflection by bending, GA × that by shear) × plane × station
    factors: Array  # load case × column
    end_axial: Array  # (force, torque) × end × element
    end_shear: Array  # plane × end × element
    end_slope: Array  # EI × the rotation that goes with each end's sagging moment
    couples: Array  # plane × element: the sum of applied moments
    waves: Array  # plane × mode × element: the sine series of `moment`
    thermal: Array
    on_nodes: Array  # 6 × node, flattened: all the loads as the nodes receive them

    def combined(self, factors: Array) -> "SimpleSpans":
        """`factors` is case × combination."""
        names = (field.name for field in fields(self) if not field.name.startswith("case_"))
        return replace(self, **{name: _times(getattr(self, name), factors) for name in names})

    def forces_at(self, rows: slice) -> Array:
        """Component × station × column."""
        return np.asarray(self.case_forces[:, rows] @ self.factors)


def _times(values: Array, factors: Array) -> Array:
    return np.asarray(values.reshape(-1, len(factors)) @ factors).reshape(*values.shape[:-1], -1)


def simple_spans(frame: Frame, terms: LoadTerms, stations: Stations) -> SimpleSpans:
    length = frame.length[:, None]
    whole = terms.integrals(np.arange(len(frame) + 1), frame.length, np.ones(len(frame), dtype=bool))
    sign = np.array(SLOPE_SIGN)[:, None, None]
    q_end, m_end = whole[:, TRANSVERSE], sign * whole[:, ROTATION]

    start_axial = whole[1, (0, 3)] / length
    end_axial = np.stack([start_axial, start_axial - whole[0, (0, 3)]], axis=1)
    start_shear = -(q_end[1] - m_end[0]) / length
    end_shear = np.stack([start_shear, start_shear + q_end[0]], axis=1)
    start_slope = -(q_end[3] - m_end[2] + start_shear * length**3 / 6) / length
    far_slope = start_slope + q_end[2] - m_end[1] + start_shear * length**2 / 2

    has_couples = terms.value[:, ROTATION].any()
    along = np.empty((10, len(stations.x), whole.shape[3]))
    axial, shear, moment, bending_sag, shear_sag = np.split(along, 5)
    for rows in stations.blocks():
        owner, x, xi = stations.element[rows], stations.x[rows, None], stations.xi[rows, None]
        first = np.clip(stations.first, rows.start, rows.stop) - rows.start
        here = terms.integrals(first, stations.x[rows], stations.after[rows])
        q, reaction = here[:, _ACROSS], start_shear[:, owner]
        m = sign * here[:, ROTATION] if has_couples else np.zeros(4)
        axial[:, rows] = start_axial[:, owner] - here[0, (0, 3)]
        shear[:, rows] = reaction + q[0]
        moment[:, rows] = reaction * x + q[1] - m[0]
        bending_sag[:, rows] = start_slope[:, owner] * x + reaction * (x**3 / 6) + q[3] - m[2]
        shear_sag[:, rows] = xi * q_end[1][:, owner] - q[1]
    return SimpleSpans(
        case_forces=along[:6],
        case_sags=along[6:].reshape(2, 2, *along.shape[1:]),
        factors=np.eye(along.shape[2]),
        end_axial=end_axial,
        end_shear=end_shear,
        end_slope=np.stack([-start_slope, far_slope], axis=1),
        couples=m_end[0],
        waves=_moment_waves(frame, terms),
        thermal=terms.thermal,
        on_nodes=_on_nodes(frame, terms, end_axial, end_shear),
    )


def _moment_waves(frame: Frame, terms: LoadTerms) -> Array:
    sines, cosines = terms.waves(frame.length, MODES)
    length = frame.length[terms.element]
    k = np.arange(1, MODES + 1)[:, None] * np.pi / length
    waves = np.zeros((2, len(frame), terms.on_nodes.shape[2], MODES))
    for plane in range(2):
        force, couple = terms.value[:, TRANSVERSE[plane]], SLOPE_SIGN[plane] * terms.value[:, ROTATION[plane]]
        each = -2 / (length * k**2) * (force * sines + k * couple * cosines)
        np.add.at(waves[plane], (terms.element, terms.case), each.T)
    return np.ascontiguousarray(waves.transpose(0, 3, 1, 2))


def _on_nodes(frame: Frame, terms: LoadTerms, end_axial: Array, end_shear: Array) -> Array:
    loads = terms.on_nodes.copy()
    for end, sign in enumerate((1.0, -1.0)):
        local = sign * np.stack([end_axial[0, end], -end_shear[1, end], -end_shear[0, end]], axis=1)
        force = np.einsum("eji,ejc->eic", frame.axes, local)
        moment = sign * frame.axes[:, 0, :, None] * end_axial[1, end][:, None]
        moment += np.cross(frame.arms[:, end, :, None], force, axis=1)
        np.add.at(loads, frame.nodes[:, end], np.concatenate([force, moment], axis=1))
    return loads.reshape(-1, loads.shape[2])
