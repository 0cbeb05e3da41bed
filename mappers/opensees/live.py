"""Reads the model, loads and forces from a live OpenSees domain."""

from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from mappers.opensees.materials import strengths
from mappers.opensees.model import PLANE_FREEDOMS, Model, Pattern, Steps, in_space, step_name
from mappers.opensees.model_json import read_model
from solvers.arrays import Array
from solvers.model.errors import InputError
from solvers.model.notices import Notices

LOAD_SIZES = {3: 2, 4: 3, 12: 6, 5: 3, 6: 4, 121: 8}  # by class tag


@dataclass
class State:
    model: Model
    name: str | None
    time: float
    forces: Array  # bar × its localForce
    factors: dict[Pattern, float]


@dataclass
class Capture:
    states: list[State] = field(default_factory=list)
    faults: Notices = field(default_factory=Notices)
    static: bool = True
    iterated: bool = True

    def joined(self, notices: Notices) -> tuple[Model, Steps]:
        """The largest model, last built, with the steps of every model that is a part of it."""
        models = list({id(state.model): state.model for state in self.states}.values())
        main = max(reversed(models), key=lambda model: len(model.bars))
        parts = {id(model) for model in models if _is_part(model, main)}
        if len(parts) < len(models):
            notices.add("other-models", f"{len(models) - len(parts)} other analysed models are not checked.")
        for fault in self.faults.collected():
            notices.block(fault.code, fault.message)
        states, rows = [s for s in self.states if id(s.model) in parts], {tag: i for i, tag in enumerate(main.bars)}
        places = {id(model): [rows[tag] for tag in model.bars] for model in models if id(model) in parts}
        table = np.zeros((len(states), len(rows), 6 * (main.ndm - 1)), dtype=np.float32 if len(states) > 500 else float)
        for own, state in zip(table, states):
            own[places[id(state.model)]] = state.forces
        if not np.isfinite(table).all():
            raise InputError("The analysis gave forces that are not finite. The model is unstable, or it diverged.")
        patterns = {
            pattern: np.array([state.factors.get(pattern, 0.0) for state in states])
            for pattern in dict.fromkeys(pattern for state in states for pattern in state.factors)
        }
        names = [state.name or step_name(i, state.time) for i, state in enumerate(states)]
        return main, Steps(
            names, {tag: table[:, i] for tag, i in rows.items()}, patterns, static=self.static, iterated=self.iterated
        )


def _is_part(model: Model, whole: Model) -> bool:
    def section(of: Model, tag: str) -> object:
        drawn = of.drawings.get(tag, [("",)])
        return drawn if drawn[0][0] == "WFSection2d" else of.sections.get(tag)  # its printed fibres are garbage

    same_bars = all(
        model.elements[tag] == whole.elements.get(tag) and np.array_equal(model.ends(tag), whole.ends(tag))
        for tag in model.bars
    )
    same_sections = all(section(model, tag) == section(whole, tag) for tag in model.sections)
    same_materials = all(
        strengths(entry) == strengths(whole.materials.get(t, {})) for t, entry in model.materials.items()
    )
    return model is whole or (same_bars and same_sections and same_materials)


class Watcher:
    """Set `model` or `patterns` to `None` whenever they may have changed."""

    def __init__(self, ops: Any) -> None:
        self.ops, self.capture = ops, Capture()
        self.model: Model | None = None
        self.patterns: list[Pattern] | None = None
        self.drawings: dict[str, list[tuple[Any, ...]]] = {}
        self._queries: list[tuple[int, bool, bool]] = []

    def take(self, name: str | None = None) -> None:
        ops = self.ops
        if self.model is None:
            if not ops.getEleTags():
                return
            self.model = self._model()
            kinds = [(tag, self.model.elements[tag]["type"].lower()) for tag in self.model.bars]
            self._queries = [(tag, "truss" in kind, "disp" in kind or "link" in kind) for tag, kind in kinds]
        if self.patterns is None:
            self.patterns = [found for tag in ops.getPatterns() if (found := self._pattern(tag, self.model))]
        forces = np.zeros((len(self._queries), 6 * (self.model.ndm - 1)))
        for own, (tag, truss, stale) in zip(forces, self._queries):
            if truss:  # a corotTruss has no localForce
                own[len(own) // 2] = ops.eleResponse(tag, "axialForce")[0]
                own[0] = -own[len(own) // 2]
                continue
            if stale:  # after `algorithm Linear`, until this query
                ops.eleForce(tag)
            found = ops.eleResponse(tag, "localForce")
            if len(found) != len(own):
                raise InputError(f"Element {tag} ({ops.eleType(tag)}) gives no localForce, so it cannot be checked.")
            own[:] = found
        factors = {pattern: ops.getLoadFactor(pattern.tag) for pattern in self.patterns}
        self.capture.states.append(State(self.model, name, ops.getTime(), forces, factors))

    def look_for_a_mechanism(self) -> None:
        """Some of OpenSees's solvers return success for one."""
        if self.model and self.capture.states:
            moves = [max(map(abs, self.ops.nodeDisp(node)[: self.model.ndm])) for node in self.model.nodes]
            if not max(moves) < self.model.size:
                message = "Nodes moved farther than the model is large. It is a mechanism, or it collapsed."
                self.capture.faults.block("analysis-unsound", message)

    def _model(self) -> Model:
        ops = self.ops
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            ops.printModel("-JSON", "-file", str(path := Path(folder, "model.json")))
            model = read_model(path.read_text(encoding="utf-8", errors="replace"), "The live model")
        model.nodes = {tag: in_space(ops.nodeCoord(tag)) for tag in model.nodes}  # the file keeps six digits
        for tag in sorted(set(ops.getEleTags()) - model.elements.keys()):  # some print nothing that can be read
            model.elements[tag] = {"type": f"{tag} (unread)", "nodes": ops.eleNodes(tag)}

        def freedoms(given: list[int]) -> tuple[int, ...]:
            return tuple(PLANE_FREEDOMS[f - 1] if model.ndm == 2 else f - 1 for f in given)

        model.fixed = {node: freedoms(ops.getFixedDOFs(node)) for node in ops.getFixedNodes()}
        model.ties = [
            (retained, node, freedoms(ops.getConstrainedDOFs(node, retained)))
            for node in ops.getConstrainedNodes()
            for retained in ops.getRetainedNodes(node)
        ]
        model.drawings = {tag: list(commands) for tag, commands in self.drawings.items()}
        return model

    def _pattern(self, tag: int, model: Model) -> Pattern | None:
        ops, on_nodes, on_elements = self.ops, [], []
        data = iter(ops.getNodeLoadData(tag))
        for node in ops.getNodeLoadTags(tag):
            own = [next(data) for _ in range(ops.getNDF(node)[0])]
            on_nodes.append((node, tuple(own + [0.0] * 3 if model.ndm == 3 and len(own) == 3 else own)))
        kinds = ops.getEleLoadClassTags(tag)
        if set(kinds) <= LOAD_SIZES.keys():  # otherwise the flat data cannot be split, and the shears show the loads
            data = iter(ops.getEleLoadData(tag))
            for element, kind in zip(ops.getEleLoadTags(tag), kinds):
                on_elements.append((element, kind, tuple(next(data) for _ in range(LOAD_SIZES[kind]))))
        return Pattern(tag, tuple(on_nodes), tuple(on_elements)) if on_nodes or on_elements else None
