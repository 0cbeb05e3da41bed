"""The load cases behind a record: for its diagrams, and for the gravity and earthquake of capacity design."""

from collections import Counter

import numpy as np

from mappers.opensees.frame import FrameReader
from mappers.opensees.model import Pattern, in_six
from solvers.arrays import Array
from solvers.model.errors import InputError
from solvers.model.loads import LineLoad, Load, LoadCase, LoadKind, NodeLoad, PointLoad, scaled

_SLIGHT = 0.02
_UNNAMED = "It is not plain which step holds gravity alone. Set `gravity_step` under [opensees]."


def _span_load(kind: int, data: tuple[float, ...]) -> tuple[float, float, Array, Array]:
    """From and to, as shares of the length, and the local load at each; a point load has no length."""
    start, end, first, last = {
        3: lambda wy, wx: (0, 1, (wx, wy, 0), (wx, wy, 0)),
        4: lambda py, px, at: (at, at, (px, py, 0), (px, py, 0)),
        12: lambda wya, wyb, wxa, wxb, a, b: (a, b, (wxa, wya, 0), (wxb, wyb, 0)),
        5: lambda wy, wz, wx: (0, 1, (wx, wy, wz), (wx, wy, wz)),
        6: lambda py, pz, px, at: (at, at, (px, py, pz), (px, py, pz)),
        121: lambda wya, wza, wxa, a, b, wyb, wzb, wxb: (a, b, (wxa, wya, wza), (wxb, wyb, wzb)),
    }[kind](*data)  # type: ignore[operator]
    return start, end, np.array(first), np.array(last)


def _resultant(load: Load) -> Array:
    if isinstance(load, LineLoad):
        return np.asarray((load.start_force + load.end_force)[:3] * (load.end - load.start) / 2)
    return load.force[:3] if isinstance(load, NodeLoad | PointLoad) else np.zeros(3)


class LoadReader:
    def __init__(self, frame: FrameReader) -> None:
        self.frame, self.structure, self.steps = frame, frame.structure, frame.steps
        self._index = {bar.tag: index for index, bar in enumerate(frame.bars)}
        self.patterns = [(p, self._loads(p), f) for p, f in (self.steps.patterns or {}).items() if f.any()]
        self.factors: dict[str, Array] = {}
        self._compare_with_the_shears()

    def _gap(self, why: str) -> None:
        """The load cases fall short of the record, so nothing may be analysed with them."""
        self.structure.analysis_gap = self.structure.analysis_gap or why

    def _loads(self, pattern: Pattern) -> list[Load]:
        frame, units, loads = self.frame, self.frame.units, list[Load]()

        def on_node(tag: int, force: Array, moment: Array) -> None:
            if (node := frame.node_near(tag)) is not None:
                lever = frame.rotation @ frame.joints.xyz[tag] - self.structure.nodes[node].xyz
                lever *= np.linalg.norm(lever) > 50  # a camber's offset goes with the camber
                loads.append(NodeLoad(node, np.concatenate([force, moment + np.cross(lever, force)])))
            elif force.any() or moment.any():
                self._gap(f"The load at node {tag} is on no member. Apply it at a member's node.")

        for tag, values in pattern.on_nodes:
            force, moment = in_six(np.array(values)).reshape(2, 3) @ frame.rotation.T * units.force
            on_node(tag, force, moment * units.length)
        for tag, kind, data in (load for load in pattern.on_elements if load[0] in frame.steps.forces):
            start, end, *local = _span_load(kind, data)
            scale = units.force / (1.0 if start == end else units.length)
            first, last = (
                np.append(own @ frame.model.axes(tag) @ frame.rotation.T * scale, [0, 0, 0]) for own in local
            )
            if (index := self._index.get(tag)) is None:  # on a stiff part of a joint
                length = np.linalg.norm(np.diff(frame.model.ends(tag), axis=0)) * units.length * (end - start) or 1.0
                on_node(frame.model.elements[tag]["nodes"][0], (first + last)[:3] * length / 2, np.zeros(3))
                continue
            a, b = (share * self.structure.pieces[index].length for share in (start, end))
            loads.append(PointLoad(index, a, first) if a == b else LineLoad(index, a, b, first, last))
        return loads

    def _compare_with_the_shears(self) -> None:
        """OpenSees lists loads that it drops or misreads; and a recorder shows span loads only by their shears."""
        listed: dict[int, Array] = {}
        for _, loads, factors in self.patterns:
            for load in (load for load in loads if isinstance(load, LineLoad | PointLoad)):
                local = self.structure.pieces[load.piece].axes @ _resultant(load)
                listed[load.piece] = listed.get(load.piece, 0.0) + np.outer(factors, local)
        notices = self.structure.notices
        for index, (piece, f) in enumerate(zip(self.structure.pieces, self.frame.end_forces)):
            acting, noise = -(f[:, 0, :3] + f[:, 1, :3]), 1.0 + 1e-4 * np.abs(f[..., :3]).max()
            if index in listed:
                if np.abs(acting - listed[index]).max() > _SLIGHT * np.abs(listed[index]).max() + noise:
                    message = (
                        "OpenSees did not apply these elements' loads as they are given. It drops loads on trusses, "
                        "and takes a 3D trapezoid as uniform. Apply them at nodes, or as uniform loads."
                    )
                    notices.block("load-not-applied", message, piece.name)
            elif (total := np.abs(acting[:, 1:])).max() > noise:
                step, axis = np.unravel_index(total.argmax(), total.shape)
                slope = f[step, :, 5 - axis].sum() * (1 - 2 * axis) / piece.length
                off_centre = abs(slope - (f[step, 0, 1 + axis] - f[step, 1, 1 + axis]) / 2)
                uniform = self.steps.envelope or off_centre < 0.03 * total.max() + 0.005 * abs(f[step, 0, 0])
                piece.inputs["span_load"] = "unknown" if uniform else "point"
                form = "uniform" if uniform else "point loads at the worst place"
                message = f"Span loads are found from the end shears, and taken as {form}. `span_load` overrules that."
                notices.add("span-loads-inferred", message, piece.name)
                if self.steps.patterns is not None:
                    self._gap(f"Element {piece.name} carries a load that could not be read from its pattern.")

    def as_named_cases(self, kinds: list[LoadKind]) -> None:
        """Each step is a load case."""
        for step, (name, kind) in enumerate(zip(self.steps.names, kinds)):
            loads = [scaled(load, f[step]) for _, own, f in self.patterns if f[step] for load in own]
            self.structure.cases.append(LoadCase(name, kind, loads, waived=kind == "factored" and "dead" in kinds))
            self.factors[name] = np.eye(len(kinds))[step]

    def as_steps(self, gravity_step: int | str | None, earthquake_step: int | str | None) -> None:
        gravity, earthquake = self._step("gravity_step", gravity_step), self._step("earthquake_step", earthquake_step)
        if self.steps.envelope or any(bar.tag not in self.steps.forces for bar in self.frame.bars if not bar.rigid):
            self._gap("It needs every member's forces, at a step that holds gravity alone.")
        else:
            gravity = self._from_patterns(gravity, earthquake) if self.steps.patterns is not None else gravity
            self._by_statics(gravity, earthquake)
        self.structure.cases = self.structure.cases or [LoadCase("No load", "dead")]

    def _step(self, key: str, given: int | str | None) -> int | None:
        names = self.steps.names
        if given is None or given in names:
            return None if given is None else names.index(str(given))
        if not (str(given).isdigit() and 1 <= int(given) <= len(names)):
            raise InputError(f"`{key}` is {given}, but the record has steps 1 to {len(names)}. Give one of those.")
        return int(given) - 1

    def _from_patterns(self, named: int | None, earthquake: int | None) -> int | None:
        """Returns the gravity step. Upright patterns are dead load, and level ones the earthquake."""
        sizes = [
            np.abs([_resultant(load) for load in loads] or [np.zeros(3)]).sum(axis=0) for _, loads, _ in self.patterns
        ]
        upright = [np.hypot(x, y) <= _SLIGHT * z for x, y, z in sizes]
        weight = sum(
            (np.abs(f) * z for (_, _, f), (_, _, z), own in zip(self.patterns, sizes, upright) if own),
            np.zeros(len(self.steps.names)),
        )
        gravity = int((weight >= weight.max() * (1 - 1e-9)).argmax()) if named is None else named
        repeats, seen = Counter(pattern.tag for pattern, _, _ in self.patterns), Counter[int]()
        for (pattern, loads, factors), (x, y, z), down in zip(self.patterns, sizes, upright):
            seen[pattern.tag] += 1
            name = f"Pattern {pattern.tag}" + f".{seen[pattern.tag]}" * (repeats[pattern.tag] > 1)
            step = earthquake if earthquake is not None and factors[earthquake] else int(np.abs(factors).argmax())
            kind: LoadKind = "factored"
            if factors[gravity] and (down or named is not None):
                kind, step = "dead", gravity
            elif z <= _SLIGHT * np.hypot(x, y):
                kind = "seismic"
            own = [scaled(load, factors[step]) for load in loads]
            self._add(LoadCase(name, kind, own, waived=kind == "factored" and bool(down or named is not None)), step)
            self.factors[name] = factors / factors[step]
        return gravity

    def _by_statics(self, gravity: int | None, earthquake: int | None) -> None:
        """What the patterns do not give: the loads that balance the members' forces."""
        structure, known = self.structure, self.steps.patterns is not None
        if any(case.kind == "seismic" or (case.kind == "factored" and not case.waived) for case in structure.cases):
            return
        supported = np.array([any(node.support[:3]) and node.support[2] > 0 for node in structure.nodes])
        total = np.zeros((len(self.steps.names), 3))  # all the load, from the reactions
        for piece, forces in zip(structure.pieces, self.frame.end_forces):
            for end in (end for end in (0, 1) if supported[piece.joints[end][1]]):
                total -= forces[:, end, :3] @ piece.axes
        if gravity is None:
            upright = np.hypot(*total.T[:2]) <= _SLIGHT * np.abs(total[:, 2])
            held = self.steps.held
            gravity = held if held is not None and upright[held] else int(np.argmax(upright * np.abs(total[:, 2])))
            if not upright[gravity]:
                self._gap(_UNNAMED)
                return
        sway = np.hypot(*(total - total[gravity]).T[:2])
        earthquake = int(sway.argmax()) if earthquake is None else earthquake
        weights, pushed = self.frame.node_loads([gravity, earthquake]).transpose(1, 0, 2) * ~supported[:, None]
        if not known:
            loads: list[Load] = [
                NodeLoad(node, own * (1, 1, 1, 0, 0, 0))
                for node, own in enumerate(weights)
                if np.abs(own[:3]).max() > 1
            ]
            for index, (piece, forces) in enumerate(zip(structure.pieces, self.frame.end_forces[:, gravity])):
                if np.abs(forces[:, :3].sum(axis=0)).max() > 1 + 1e-4 * np.abs(forces[:, :3]).max():
                    load = np.append(-forces[:, :3].sum(axis=0) @ piece.axes / piece.length, [0, 0, 0])
                    loads.append(LineLoad(index, 0.0, piece.length, load, load))
            self._add(LoadCase("Gravity", "dead", loads), gravity)
        if sway[earthquake] > _SLIGHT * abs(total[gravity, 2]) + 1:
            level = (pushed - weights) * (1, 1, 0, 0, 0, 0)
            felt = np.flatnonzero(np.abs(level).max(axis=1) > 0.002 * sway[earthquake]).tolist()
            self._add(LoadCase("Earthquake", "seismic", [NodeLoad(node, level[node]) for node in felt]), earthquake)

    def _add(self, case: LoadCase, step: int) -> None:
        self.structure.cases.append(case)
        role = {"dead": "dead load; `gravity_step`", "seismic": "the design earthquake; `earthquake_step`"}
        if case.kind in role:
            message = (
                f'"{case.name}", as at {self.steps.names[step]}, is taken as {role[case.kind]} names another step.'
            )
            self.structure.notices.add("load-kind-assumed", message)
