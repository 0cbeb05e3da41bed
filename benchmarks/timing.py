"""Runs the command in a new process, as a user would."""

import subprocess
import sys
from statistics import median
from time import perf_counter

# The child reports its own peak memory. Windows keeps that figure elsewhere, and shows nan here.
_CHILD = """
import atexit, sys
def peak():
    if sys.platform != "win32":
        import resource
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
    else:
        print("nan")
atexit.register(peak)
from bridge.cli import app
app()
"""


def timed_command(*arguments, repeats=3):
    """The median seconds and the peak megabytes."""
    times = []
    for _ in range(repeats):
        start = perf_counter()
        run = subprocess.run([sys.executable, "-c", _CHILD, *map(str, arguments)], capture_output=True, text=True)
        times.append(perf_counter() - start)
        if run.returncode == 2:
            raise SystemExit(run.stderr)
    return median(times), float(run.stdout.split()[-1])
