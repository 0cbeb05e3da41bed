"""Wraps OpenSeesPy's commands, so that an unchanged script reports each of its steps."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from mappers.opensees.live import Watcher

_CHANGES_MODEL = ("node", "element", "fix", "fixX", "fixY", "fixZ", "equalDOF", "rigidLink", "rigidDiaphragm", "remove")
_CHANGES_LOADS = ("pattern", "load", "eleLoad", "remove")
_STOPPED = "An analysis did not converge and was not continued, so its full load was not reached."


def wrap(ops: Any, name: str, wrapper: Callable[..., Any]) -> None:
    """`wrapper` takes the command first."""
    command = getattr(ops, name)
    setattr(ops, name, wraps(command)(lambda *arguments: wrapper(command, *arguments)))


def _watch_drawings(watcher: Watcher) -> None:
    """The domain keeps a section's fibres, but not the patches that they came from."""
    current: list[tuple[Any, ...]] = []

    def section(command: Any, *arguments: Any) -> Any:
        nonlocal current
        current = watcher.drawings[str(arguments[1]) if len(arguments) > 1 else ""] = [arguments]
        return command(*arguments)

    def drawn(name: str, command: Any, *arguments: Any) -> Any:
        current.append((name, *arguments))
        return command(*arguments)

    wrap(watcher.ops, "section", section)
    for name in ("patch", "layer", "fiber"):
        wrap(watcher.ops, name, partial(drawn, name))


class StepHooks:
    def __init__(self, watcher: Watcher, every_step: bool = True) -> None:
        """Without `every_step`, analyses run as they are called, and only their outcome is noted."""
        self._watcher, self._every_step, self.stopped, self._linear = watcher, every_step, False, False
        ops = watcher.ops
        _watch_drawings(watcher)
        for name in {*_CHANGES_MODEL, *_CHANGES_LOADS}:
            wrap(ops, name, partial(self._changed, name))
        for name in ("analyze", "algorithm", "wipe", "responseSpectrumAnalysis"):
            wrap(ops, name, getattr(self, f"_{name.lower()}"))
        for name in ("loadConst", "pattern", "reset"):
            wrap(ops, name, self._next_stage)

    def finish(self) -> None:
        """Of a stage of the analysis. A step that fails is no fault if the script then retries it."""
        if self.stopped and self._every_step:
            self._watcher.capture.faults.block("analysis-unsound", _STOPPED)
        self.stopped = False

    def _changed(self, name: str, command: Any, *arguments: Any) -> Any:
        if name in _CHANGES_MODEL:
            self._watcher.model = None
        if name in _CHANGES_LOADS:
            self._watcher.patterns = None
        if name == "remove" and "pattern" in str(arguments[:1]).lower():
            self.finish()
        return command(*arguments)

    def _algorithm(self, command: Any, *arguments: Any) -> Any:
        self._linear = arguments[:1] == ("Linear",)
        return command(*arguments)

    def _analyze(self, command: Any, count: int = 1, *rest: Any) -> Any:
        capture, status = self._watcher.capture, 0
        capture.static &= not rest
        # One linear pass leaves P-Δ out, whatever the transformation.
        capture.iterated &= bool(rest) or not self._linear
        for steps in [1] * count if self._every_step else [count]:
            status = command(steps, *rest)
            self.stopped = status < 0
            if self.stopped:
                break
            if self._every_step:
                self._watcher.take()
        return status

    def _wipe(self, command: Any) -> Any:
        self.finish()
        if self._every_step:
            self._watcher.look_for_a_mechanism()
        self._watcher.model = self._watcher.patterns = None
        self._watcher.drawings, self._linear = {}, False
        return command()

    def _next_stage(self, command: Any, *arguments: Any) -> Any:
        if self._every_step:
            self.finish()
        return command(*arguments)

    def _responsespectrumanalysis(self, command: Any, *arguments: Any) -> Any:
        message = "The forces of a response spectrum analysis are not captured. Apply them as static loads."
        self._watcher.capture.faults.block("analysis-unsound", message)
        return command(*arguments)
