"""read -> Structure -> analysis -> checks -> Results."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bridge.apply_settings import apply_settings, design_options
from bridge.collector import collector_paused
from bridge.matching import Matcher
from bridge.results import FilePath, Results
from bridge.settings import Settings, SettingsSource, files_of
from bridge.settings_file import default_settings_file, validated
from mappers.ifc.reader import IfcReading, read_ifc
from mappers.opensees.reader import SUFFIXES, Reading, read_opensees
from solvers.design.structure_design import design_structure
from solvers.model.element import Element
from solvers.model.errors import InputError
from solvers.model.origin import IfcOrigin
from solvers.model.structure import Structure

_HOMES = {
    "system": "seismic",
    "solver": "analysis",
    "units": "opensees",
    "forces": "opensees",
    "time_limit": "opensees",
}


@dataclass(frozen=True)
class Loaded:
    structure: Structure
    origin: IfcOrigin | None
    settings: Settings
    inputs: list[Path]


def overruled(settings: Settings, **flags: Any) -> Settings:
    for key, value in flags.items():
        if value is not None:
            table = getattr(settings, _HOMES[key])
            chosen = getattr(validated(type(table), {key: value}, f"--{key.replace('_', '-')}"), key)
            settings = settings.model_copy(update={_HOMES[key]: table.model_copy(update={key: chosen})})
    return settings


def reading_of(settings: Settings, folder: Path = Path()) -> Reading:
    """Files that the settings name lie in their folder."""
    given: dict[str, Any] = {k: folder / v if isinstance(v, Path) else v for k, v in settings.opensees.given().items()}
    return Reading(**given)


def _ifc_reading(settings: Settings) -> IfcReading:
    def choose(elements: list[Element]) -> tuple[list[int], list[int]]:
        find = Matcher(elements, "[physical]", "building element")
        return find(settings.physical.include or []), find(settings.physical.ignore or [])

    return IfcReading(**settings.model.given(), use_bodies=settings.physical.use, choose=choose)


def load(path: Path, source: SettingsSource, forces: FilePath | None = None, **flags: Any) -> Loaded:
    source = default_settings_file(path) if source is None else source
    settings = Settings.load({} if source is None else source)
    settings = overruled(settings, forces=forces and Path(forces).absolute(), **flags)
    files = files_of(source)
    inputs, origin = [path, *files], None
    if path.suffix.lower() in SUFFIXES:
        reading = reading_of(settings, files[0].parent if files else Path())
        structure = read_opensees(path, reading)
        inputs += [file for file in (reading.forces, reading.elements) if isinstance(file, Path)]
    elif forces or flags.get("units"):
        raise InputError("--units and --forces are for OpenSees models. For an IFC file, see [model] in the settings.")
    else:
        structure, origin = read_ifc(path, _ifc_reading(settings))
    apply_settings(structure, settings)
    for file in files:
        structure.notices.add("settings-file", f"Settings were read from {file.name}.")
    return Loaded(structure, origin, settings, [file.absolute() for file in inputs])


def designed(loaded: Loaded, progress: Callable[[str, float], None] | None) -> Results:
    tree = design_structure(loaded.structure, design_options(loaded.settings), progress or (lambda *_: None))
    return Results(
        **vars(tree),
        _inputs=loaded.inputs,
        _origin=loaded.origin,
        _structure=loaded.structure,
        _settings=loaded.settings,
    )


@collector_paused()
def design(
    path: FilePath,
    settings: SettingsSource = None,
    *,
    system: str | None = None,
    solver: str | None = None,
    units: str | None = None,
    forces: FilePath | None = None,
    time_limit: float | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Results:
    """Reads, analyses and checks a model. Nothing is written until a writer of `Results` is called.

    `path` is an IFC file, an OpenSees script, which is run, or printModel JSON.
    `settings` is a `Settings`, a dict or a TOML file; by default, the `.toml` file beside the model.
    `system`, `solver`, `units`, `forces` and `time_limit` replace the settings of those names.
    `progress` is called with the name of each stage and the share of it that is done.
    """
    if progress:
        progress("Reading the model", 0.0)
    flags = {"system": system, "solver": solver, "units": units, "time_limit": time_limit}
    return designed(load(Path(path), settings, forces, **flags), progress)
