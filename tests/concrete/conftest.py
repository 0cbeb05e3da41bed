import csv
import re

import pytest

import bridge

_UNITS = {
    "b|h|d|d_comp|bf|hf|s|span|cover|diameter|length.*": "mm",
    "fc|fy|fyt": "MPa",
    "as|as_comp|av": "mm2",
    "axial|shear|shear_minor": "kN",
    "moment.*|torsion": "kN*m",
}


def _header(key):
    key = key.rstrip("_")
    return next((f"{key} [{unit}]" for names, unit in _UNITS.items() if re.fullmatch(names, key)), key)


def _checker(kind, folder, **usual):
    def checked(settings=None, **given):
        row = {_header(key): value for key, value in (usual | given).items() if value is not None}
        with (folder / "table.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([row, row.values()])
        return bridge.check(kind, folder / "table.csv", settings and {"concrete": settings}).members[0]

    return checked


@pytest.fixture(scope="module")
def beam_row(tmp_path_factory):
    """Checks one row of a table, in kN and mm. Write `as_` for `as`."""
    return _checker("concrete-beam", tmp_path_factory.mktemp("beam"), name="B", b=300, h=560, fc=25, fy=400)


@pytest.fixture(scope="module")
def column_row(tmp_path_factory):
    return _checker("concrete-column", tmp_path_factory.mktemp("column"), name="C", b=400, h=400, fc=30, fy=400)
