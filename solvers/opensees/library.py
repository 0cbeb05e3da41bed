"""Loads OpenSeesPy, or says why it cannot be."""

import ctypes
import platform
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from solvers.model.errors import InputError


def load_opensees() -> Any:
    # Before 3.8, the bundled LAPACK cannot find the bundled BLAS unless that is loaded first.
    found = find_spec("openseespylinux") if sys.platform == "linux" else None
    for folder in (found and found.submodule_search_locations) or ():
        with suppress(OSError):
            ctypes.CDLL(str(Path(folder, "lib", "libblas.so.3")))
    try:
        return import_module("openseespy.opensees")
    except (ImportError, RuntimeError) as error:
        cause: BaseException = error
        while cause.__context__:
            cause = cause.__context__
        raise InputError(
            f"OpenSeesPy cannot load on {platform.system()} {platform.machine()} with Python "
            f"{platform.python_version()} ({cause}). On Linux and Windows it needs x86-64, and a Python that "
            "it was built for. IFC models, the built-in solver, and printModel JSON with --forces work without it."
        ) from None
