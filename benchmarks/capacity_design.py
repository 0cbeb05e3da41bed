"""What capacity design adds to `bridge design`: python -m benchmarks.capacity_design

The building has 20 storeys and four chevron frames. The target is at most half as long again,
before any gusset is designed.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import timed_command
from examples.make import braced_building


def main() -> int:
    missed = False
    for system, beam, link in (("SCBF", "W27X161", 0), ("EBF", "W18X106", 800)):
        sizes = {"column": "W14X730", "gravity_column": "W14X257"}
        model = braced_building("Tower", ["HSS10X10X5/8"] * 20, beam, link=link, bodies=False, **sizes)
        with TemporaryDirectory() as folder:
            path = model.write(Path(folder, "tower.ifc"))
            (members_only := Path(folder, "members.toml")).write_text("[joints]\ngussets = false\n")
            runs = (["none", "--config", members_only], [system, "--config", members_only], [system])
            without, with_it, whole = (timed_command("design", path, "--system", *run, repeats=5)[0] for run in runs)
        print(f"{system}: {without:.2f} s without capacity design")
        for what, seconds in (("it", with_it), ("its gussets too", whole)):
            print(f"  {seconds:.2f} s with {what} ({seconds / without - 1:+.0%})")
        missed |= with_it > 1.5 * without
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
