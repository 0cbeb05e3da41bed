"""The members as a table, for pandas, CSV and xlsx."""

import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from solvers.model.errors import InputError
from solvers.model.results import ResultTree

_FORCES = {"tension": "kN", "compression": "kN", "shear": "kN", "moment": "kN·m"}
UNITS = {"length": "mm", **_FORCES}


def member_rows(results: ResultTree) -> list[dict[str, Any]]:
    rows = []
    for member in results.members:
        governing = member.governing
        rows.append(
            {
                **{key: getattr(member, key) for key in ("name", "role", "section", "material", "storey", "length")},
                "status": member.status,
                "utilisation": member.utilisation,
                "check": governing.id if governing else "",
                "clause": governing.clause if governing else "",
                "combination": governing.combination if governing else "",
                **{key: member.forces.get(key) for key in _FORCES},
                "not_checked": " ".join(f"{c.id}: {c.note}" for c in member.checks if c.status == "not_checked"),
            }
        )
    return rows


def member_table(results: ResultTree, path: Path) -> bytes:
    rows = member_rows(results)
    header = [f"{key} [{UNITS[key]}]" if key in UNITS else key for key in rows[0]]
    return table_bytes([header, *(list(row.values()) for row in rows)], path)


def schedule_table(results: ResultTree, path: Path) -> bytes:
    rows: list[list[Any]] = [
        [
            member.name,
            line.mark,
            line.count,
            line.diameter,
            line.length,
            round(line.weight, 2),
            "proposed" if member.reinforcement["proposed"] else "given",
        ]
        for member in results.members
        for line in member.schedule
    ]
    header = ["member", "bars", "count", "diameter [mm]", "length [mm]", "weight [kg]", "standing"]
    return table_bytes(
        [header, *rows, ["Total", None, None, None, None, round(sum(row[5] for row in rows), 2), None]], path, "Bars"
    )


def require_table_name(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path.name} is no table name. End it in .csv or .xlsx.")


def table_bytes(rows: Sequence[Sequence[Any]], path: Path, title: str = "Members") -> bytes:
    """Text stays text: a name such as =A1 never becomes a formula."""
    require_table_name(path)
    if path.suffix.lower() == ".xlsx":
        return _workbook(rows, title)
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")  # the mark tells Excel that it is UTF-8


def _workbook(rows: Sequence[Sequence[Any]], title: str) -> bytes:
    import openpyxl
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = title, "B2"
    for line, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str):
                sheet.cell(line, column, re.sub(r"[\x00-\x08\x0b-\x1f]", " ", value)).data_type = "s"
            else:
                sheet.cell(line, column, value).number_format = "0.00" if isinstance(value, float) else "General"
    for column, cells in enumerate(zip(*rows), 1):
        widest = max(len(cell) if isinstance(cell, str) else 8 for cell in cells)
        sheet.column_dimensions[get_column_letter(column)].width = min(widest + 2, 50)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
