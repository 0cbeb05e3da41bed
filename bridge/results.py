"""The results of a run, with a writer for each output."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bridge.collector import collector_paused
from bridge.matching import spelling
from bridge.settings import Report, Settings
from bridge.settings_file import validated
from exports.display import DISPLAYS, Display
from exports.files import digest, refuse_overwrite, write_files, zipped
from exports.ifc import designed_ifc, global_ids
from exports.property_sets import results_by_entity
from exports.result_json import result_data, result_json
from exports.tables import bars_sheet, checks_sheet, forces_sheet, member_rows, member_table, table_bytes
from solvers.model.errors import InputError, suggestion
from solvers.model.origin import IfcOrigin
from solvers.model.results import About, MemberResult, ResultTree
from solvers.model.structure import Structure
from solvers.seismic.factors import CLAUSES

if TYPE_CHECKING:
    import pandas

FilePath = str | os.PathLike[str]


def _packed(content: bytes, path: Path) -> bytes:
    return zipped({f"{path.stem}.ifc": content}) if path.suffix.lower() == ".ifczip" else content


@dataclass(repr=False)
class Results(ResultTree):
    """`members`, `load_cases`, `combinations` and `notices` mirror the result JSON, in kN, kN·m and mm."""

    _inputs: list[Path] = field(default_factory=list)
    _origin: IfcOrigin | None = None
    _structure: Structure | None = None
    _settings: Settings = field(default_factory=Settings)
    _digests: list[tuple[str, str]] = field(init=False)

    def __post_init__(self) -> None:
        self._digests = [(path.name, digest(path)) for path in self._inputs]

    def __repr__(self) -> str:
        return f"<Results: {self.status}, {len(self.members)} members>"

    @property
    def exit_code(self) -> int:
        return {"pass": 0, "fail": 1}.get(self.status, 3)

    def member(self, name: str, role: str | None = None) -> MemberResult:
        """A link that is a stretch of a beam has that beam's name; `role` tells them apart."""
        for member in self.members:
            if member.name == name and role in (None, member.role):
                return member
        raise KeyError(f'No member is named "{name}".{suggestion(name, (m.name for m in self.members))}')

    def to_dict(self) -> dict[str, Any]:
        return result_data(self)

    def to_frame(self) -> "pandas.DataFrame":
        """One row a member."""
        import pandas

        return pandas.DataFrame(member_rows(self))

    def display(self, name: str | None = None) -> Display:
        """`SI`, `US` or `kgf-cm`; by default, that of the settings."""
        return DISPLAYS[(validated(Report, {"units": name}, "--display") if name else self._settings.report).units]

    @property
    def _about(self) -> About:
        from importlib.metadata import version

        chosen, codes = self._settings.codes, [member.code for member in self.members]
        if any(m.labels.get("frame") or any(CLAUSES in c.clause for c in m.checks) for m in self.members):
            codes += [chosen.seismic, CLAUSES]
        codes += [own.code for own in self.earthquakes] + [chosen.method] * (chosen.steel in codes)
        return About(version("ifc-design-bridge"), [*filter(None, dict.fromkeys(codes))], self._digests)

    def explain(self, name: str, display: str | None = None) -> str:
        """A member's calculation, as text. `name` may also be its GlobalId, or `#` and its STEP id."""
        from exports.explanation import explanation

        found = [member for member in self.members if member.name == name]
        found = found or [member for member in self.members if spelling(member.name) == spelling(name)]
        if not found:
            ids = {id for id, guid in (global_ids(self._origin) if self._origin else {}).items() if guid == name}
            found = [m for m in self.members if any(id in ids or f"#{id}" == name for id in (*m.sources, *m.physical))]
            found = found or [member for member in self.members if name in member.name.split("+")]
        if not found:
            raise InputError(f'No member is named "{name}".{suggestion(name, (m.name for m in self.members))}')
        return explanation(self, found, self._about, self.display(display))

    @collector_paused()
    def write(
        self,
        *,
        ifc: FilePath | None = None,
        json: FilePath | None = None,
        html: FilePath | None = None,
        table: FilePath | None = None,
        checks: FilePath | None = None,
        member_forces: FilePath | None = None,
        schedule: FilePath | None = None,
        bcf: FilePath | None = None,
        joints: FilePath | None = None,
        analysis_model: bool = False,
        colours: bool = False,
        display: str | None = None,
    ) -> None:
        """Writes all of these outputs, or none.

        `joints` is a folder. `analysis_model` adds a frame derived from bodies to the IFC file, and `colours` colours
        its members. `display` is the units of all but the JSON and the IFC file.
        """
        shown, in_ifc = self.display(display), cache(self._in_ifc)
        writers: list[tuple[FilePath | None, Callable[[Path], bytes]]] = [
            (ifc, lambda path: _packed(self._ifc(*in_ifc(), analysis_model, colours), path)),
            (json, lambda _: result_json(self)),
            (html, lambda _: self._html(shown)),
            (table, lambda path: member_table(self, path, shown)),
            (checks, lambda path: table_bytes(checks_sheet(self, shown), path, "Checks")),
            (member_forces, lambda path: table_bytes(forces_sheet(self, shown), path, "Forces")),
            (schedule, lambda path: table_bytes(bars_sheet(self, shown), path, "Bars")),
            (bcf, lambda _: self._bcf(*in_ifc(), shown)),
        ]
        refuse_overwrite([Path(path) for path, _ in writers if path], self._inputs)
        contents = {Path(path): writer(Path(path)) for path, writer in writers if path}
        if joints:
            from exports.joint_files import joint_files

            drawn = joint_files(self, Path(joints), shown)
            refuse_overwrite([*contents, *drawn], self._inputs)
            contents |= drawn
        write_files(contents)

    def _in_ifc(self) -> tuple[ResultTree, IfcOrigin]:
        """The results under the STEP ids of the file that they go into, which for OpenSees is a new one."""
        if self._structure is None:
            raise InputError("These results came from no model, so no IFC or BCF file can be written.")
        if self._origin:
            return self, self._origin
        from exports.new_ifc import new_ifc  # `bridge check` need not load ifcopenshell

        return new_ifc(self, self._structure)

    def _ifc(self, results: ResultTree, origin: IfcOrigin, analysis_model: bool, colours: bool) -> bytes:
        assert self._structure
        derived = self._structure.bodies is not None and (analysis_model or origin.had_derived_model)
        looks = None
        if colours:
            from mappers.ifc.appearance import appearances

            looks = appearances(origin.content, results_by_entity(results))
        return designed_ifc(results, origin, self._structure if derived else None, looks)

    def _html(self, display: Display) -> bytes:
        from exports.report.page import report_html

        return report_html(self, self._about, self._structure.surfaces if self._structure else [], display)

    def _bcf(self, results: ResultTree, origin: IfcOrigin, display: Display) -> bytes:
        from exports.bcf import bcf_bytes

        return bcf_bytes(results, global_ids(origin), self._about, display)

    def write_ifc(self, path: FilePath, analysis_model: bool = False, colours: bool = False) -> None:
        self.write(ifc=path, analysis_model=analysis_model, colours=colours)

    def write_json(self, path: FilePath) -> None:
        self.write(json=path)

    def write_html(self, path: FilePath, display: str | None = None) -> None:
        self.write(html=path, display=display)

    def write_table(self, path: FilePath) -> None:
        """CSV or xlsx, by the name's ending."""
        self.write(table=path)

    def write_schedule(self, path: FilePath) -> None:
        """The bars of the concrete members, as CSV or xlsx."""
        self.write(schedule=path)

    def write_bcf(self, path: FilePath) -> None:
        self.write(bcf=path)

    def write_joints(self, folder: FilePath) -> None:
        """A drawing of each joint; for a ring joint also its forces, its curves and its OpenSees material."""
        self.write(joints=folder)
