"""Run a command of the project in its own virtual environment, made on first use.

python .ci/with_env.py bridge design model.ifc
python .ci/with_env.py pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        sys.exit("bridge needs Python 3.11 or later.")
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    home = Path(os.environ.get("BRIDGE_VENV", ROOT / ".venv"))
    python = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = home / "installed-from"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if not stamp.exists() or stamp.read_text() != wanted:
        print(f"Installing bridge into {home} (first run only)", flush=True)
        venv.create(home, with_pip=True)
        install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", ".[test]"]
        if subprocess.call([str(python), *install], cwd=ROOT):
            sys.exit("The installation failed; pip's message is above.")
        stamp.write_text(wanted)
    return subprocess.call([str(python), "-m", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
