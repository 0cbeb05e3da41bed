"""How each stage grows from 3,012 to 30,305 members: python -m benchmarks.growth [FOLDER]

The targets are 12 times for all but the factorisation, and 4 GB. FOLDER keeps the models for the next run.
"""

import json
import subprocess
import sys
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest.mock import patch

from benchmarks.regular_frame import regular_frame
from benchmarks.timing import peak_megabytes

STAGES = {
    "bridge.pipeline.load": "reading",
    "solvers.design.structure_design.analyse": "analysis",
    "solvers.analysis.cholesky.Cholesky.__init__": "factorisation",
    "solvers.analysis.cholesky.Cholesky.solve": "substitution",
    "solvers.design.structure_design.member_results": "member checks",
    "bridge.results.Results._ifc": "IFC file",
    "bridge.results.Results._html": "report",
}


def stages(path: Path, second_order: bool) -> dict[str, float]:
    """Seconds, each without the stages inside it."""
    import bridge

    spent, running = Counter(), ["the rest"]

    def timed(function, stage):
        def call(*arguments, **options):
            start = perf_counter()
            running.append(stage)
            found = function(*arguments, **options)
            spent[running.pop()] += (seconds := perf_counter() - start)
            spent[running[-1]] -= seconds
            return found

        return call

    with ExitStack() as patches:
        for name, stage in STAGES.items():
            patches.enter_context(patch(name, timed(resolve_name(name), stage)))
        start, results = perf_counter(), bridge.design(path, {"analysis": {"second_order": second_order}})
        results.write(ifc=path.with_suffix(".designed.ifc"), html=path.with_suffix(".html"))
        spent["the rest"] += perf_counter() - start
    return {stage: spent[stage] for stage in (*STAGES.values(), "the rest")} | {"MB": peak_megabytes()}


def least_times(paths: list[Path], second_order: bool) -> list[dict[str, float]]:
    """The models take turns, so that a busy spell of the machine slows them alike."""
    command = [sys.executable, "-m", "benchmarks.growth", "--once"]
    rounds = [
        [json.loads(subprocess.check_output([*command, path, str(int(second_order))])) for path in paths]
        for _ in range(5)
    ]
    return [{key: min(run[key] for run in runs) for key in runs[0]} for runs in zip(*rounds)]


def main(folder: Path) -> int:
    missed = False
    for second_order in (False, True):
        small, large = least_times([regular_frame(size, folder) for size in (3_012, 30_305)], second_order)
        print(f"{'Second' if second_order else 'First'} order")
        for stage in small:
            print(f"  {stage:14} {small[stage]:8.3f} {large[stage]:8.3f} {large[stage] / small[stage]:5.1f} times")
            missed |= large[stage] > 12 * small[stage] and stage != "factorisation"
        missed |= large["MB"] > 4000
    return int(missed)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--once"]:
        print(json.dumps(stages(Path(sys.argv[2]), sys.argv[3] == "1")))
    else:
        with TemporaryDirectory() as scratch:
            sys.exit(main(Path(sys.argv[1] if sys.argv[1:] else scratch)))
