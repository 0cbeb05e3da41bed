"""Times `bridge design` from start to finish: python -m benchmarks.design_frame

The frame has 1,040 members and 20 combinations. The targets are 5 s and 500 MB.
"""

import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import timed_command
from examples.make import moment_frame


def main() -> int:
    missed = False
    # Gravity alone is the slow case: each combination is analysed for four directions of notional load.
    for label, winds in (("4 gravity and 16 wind", (0, 1, -1, 2, -2)), ("20 gravity", (0,) * 5)):
        model, (dead, live, *wind) = moment_frame((4, 4), 16, "W14X342", "W24X76", bodies=False)
        for number, (which, share) in enumerate(product(winds, (0.25, 0.5, 1.0, 1.6))):
            lateral = {wind[abs(which) - 1]: which / abs(which)} if which else {}
            model.combination(f"C{number}", {dead: 1.2 + number / 100, live: share} | lateral)
        with TemporaryDirectory() as folder:
            path = model.write(Path(folder, "frame.ifc"))
            seconds, megabytes = timed_command("design", path, "--json", path.with_suffix(".json"))
        print(f"1,040 members, {label} combinations: {seconds:.1f} s, {megabytes:.0f} MB")
        missed |= seconds > 5 or megabytes > 500
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
