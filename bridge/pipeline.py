"""read -> Structure -> analysis -> checks -> Results."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from bridge.apply_settings import apply_settings, design_options
from bridge.results import FilePath, Results
from bridge.settings import Seismic, Settings
from bridge.settings_file import default_settings_file, validated
from mappers.ifc.reader import read_ifc
from solvers.design.structure_design import design_structure
from solvers.model.origin import IfcOrigin
from solvers.model.structure import Structure

SettingsSource = Settings | dict[str, Any] | FilePath | None


@dataclass(frozen=True)
class Loaded:
    structure: Structure
    origin: IfcOrigin
    settings: Settings
    inputs: list[Path]


def load(path: Path, source: SettingsSource, system: str | None = None) -> Loaded:
    source = default_settings_file(path) if source is None else source
    settings = Settings.load({} if source is None else source)
    if system:
        chosen = validated(Seismic, {"system": system}, "--system").system
        settings = settings.model_copy(update={"seismic": settings.seismic.model_copy(update={"system": chosen})})
    given = settings.model
    structure, origin = read_ifc(path, given.analysis_model, given.force_unit, given.length_unit)
    apply_settings(structure, settings)
    files = [] if source is None or isinstance(source, Settings | dict) else [Path(source)]
    for file in files:
        structure.notices.add("settings-file", f"Settings were read from {file.name}.")
    return Loaded(structure, origin, settings, [path.absolute(), *(file.absolute() for file in files)])


def design(
    path: FilePath,
    settings: SettingsSource = None,
    *,
    system: str | None = None,
    progress: Callable[[str, float], None] | None = None,
) -> Results:
    """Reads, analyses and checks a model. Nothing is written until a writer of `Results` is called.

    `settings` is a `Settings`, a dict or a TOML file; by default, the `.toml` file beside the model.
    `system` replaces the `system` under [seismic].
    `progress` is called with the name of each stage and the share of it that is done.
    """
    progress = progress or (lambda *_: None)
    progress("Reading the model", 0.0)
    loaded = load(Path(path), settings, system)
    tree = design_structure(loaded.structure, design_options(loaded.settings), progress)
    return Results(**vars(tree), _inputs=loaded.inputs, _origin=loaded.origin)
