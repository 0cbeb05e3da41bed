"""The settings. Quantities are given as text with a unit, and held in N and mm."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    field_validator,
    model_validator,
)

from mappers.bars import bar_diameter, parse_bar_zones, parse_bars, parse_stirrup_zones
from mappers.quantities import quantity, unit_scale
from solvers.design.codes import CONCRETE_CODES, STEEL_CODES
from solvers.model.errors import suggestion
from solvers.model.loads import LoadKind
from solvers.model.material import MaterialKind
from solvers.model.options import (
    COVERS,
    AngleConnection,
    Bars,
    BayLayout,
    Exposure,
    Method,
    Role,
    Solver,
    SpanLoad,
    Stirrups,
    System,
)
from solvers.seismic.factors import PROFILES


def _measured(kind: str) -> BeforeValidator:
    return BeforeValidator(lambda given: quantity(given, kind))


def _folded(text: object) -> str:
    return "".join(c for c in str(text).lower() if c.isalnum())


def _one_of(choices: Any) -> BeforeValidator:
    """Letter case, spaces and hyphens do not matter."""
    names = list(getattr(choices, "__args__", choices))

    def chosen(given: object) -> object:
        found = next((name for name in names if _folded(name) == _folded(given)), None)
        if found is None:
            raise ValueError(f'"{given}" is not one of {", ".join(names)}.{suggestion(str(given), names)}')
        return found

    return BeforeValidator(chosen)


def _plausible_cover(cover: float) -> float:
    if not COVERS[0] <= cover <= COVERS[1]:
        raise ValueError(f"{cover:g} mm is not a plausible cover ({COVERS[0]:g} to {COVERS[1]:g}). Check the unit.")
    return cover


def _bar_yield(stress: float) -> float:
    if not 200 <= stress <= 700:
        raise ValueError(f"{stress:g} MPa is not plausible for bars (200 to 700). Check the unit.")
    return stress


Length = Annotated[float, _measured("length"), Field(ge=0)]
Size = Annotated[float, _measured("length"), Field(gt=0)]
Stress = Annotated[float, _measured("stress"), Field(gt=0)]
Cover = Annotated[float, _measured("length"), AfterValidator(_plausible_cover)]
BarYield = Annotated[Stress, AfterValidator(_bar_yield)]
BarSizes = Annotated[list[Annotated[float, BeforeValidator(bar_diameter)]], Field(min_length=1)]
Share = Annotated[float, Field(gt=0, le=1)]
SystemName = Annotated[System, _one_of(System)]
Adjustment = Annotated[float, Field(ge=1, le=2.5)]
SpanOver = Annotated[float, Field(ge=0), AfterValidator(lambda n: n if n == 0 or n >= 20 else _span_over(n))]


def _span_over(given: float) -> float:
    raise ValueError(f"{given:g} is too small. Give n of span/n, such as 360, or 0 for no limit.")


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        fields, found = {_folded(name): name for name in cls.model_fields}, {}
        for key, value in given.items():
            name = fields.get(_folded(key))
            if name is None:
                raise ValueError(f'"{key}" is not a setting here.{suggestion(str(key), cls.model_fields)}')
            if name in found:
                raise ValueError(f'"{name}" is given twice.')
            found[name] = value
        return found

    def given(self) -> dict[str, Any]:
        return {name: value for name in self.model_fields_set if (value := getattr(self, name)) is not None}


class Codes(_Table):
    steel: Annotated[str, _one_of(STEEL_CODES)] = "AISC 360-22"
    concrete: Annotated[str, _one_of(CONCRETE_CODES)] = "ACI 318-19"
    seismic: Annotated[str, _one_of(PROFILES)] = "AISC 341-22"
    method: Annotated[Method, _one_of(Method)] = "LRFD"


class ModelSettings(_Table):
    analysis_model: str | None = None
    force_unit: Annotated[float, BeforeValidator(lambda unit: unit_scale(str(unit), "force"))] | None = None
    length_unit: Annotated[float, BeforeValidator(lambda unit: unit_scale(str(unit), "length"))] | None = None


class OpenSees(_Table):
    units: str | None = None
    forces: Path | None = None
    elements: list[int] | Path | None = None
    force_axes: Annotated[str, _one_of(("local", "global"))] | None = None
    up: Annotated[str, _one_of(("x", "y", "z"))] | None = None
    gravity_step: int | str | None = None
    earthquake_step: int | str | None = None
    time_limit: Annotated[float, Field(gt=0)] | None = None


class Analysis(_Table):
    solver: Annotated[Solver, _one_of(Solver)] = "builtin"
    second_order: bool = True
    shear_deformation: bool = False
    reanalyse: bool = False
    generate_combinations: bool = False


class Deflection(_Table):
    live: SpanOver = 360
    total: SpanOver = 240


class Seismic(_Table):
    system: SystemName | None = None
    system_x: SystemName | None = None
    system_y: SystemName | None = None
    frames: dict[Annotated[str, AfterValidator(str.upper)], SystemName] | None = None
    brace_length_ratio: Share | None = None
    live_factor: Annotated[float, Field(ge=0, le=1.6)] | None = None
    importance: Annotated[float, Field(ge=0.8, le=1.5)] | None = None
    omega0: Annotated[float, Field(ge=1, le=4)] | None = None
    cd: Annotated[float, Field(ge=1, le=8)] | None = None
    height_limit: Size | None = None
    brb_omega: Adjustment | None = None
    brb_beta: Adjustment | None = None
    reduce_column_forces: bool | None = None
    overstrength_exception: bool | None = None
    sds: Annotated[float, Field(ge=0, le=3)] = 0.0
    redundancy: Annotated[float, Field(ge=1, le=1.5)] = 1.0


class Concrete(_Table):
    fy: BarYield | None = None
    fyt: BarYield | None = None
    cover: Cover | None = None
    aggregate: Size | None = None
    bar_diameters: BarSizes | None = None
    stirrup_diameters: BarSizes | None = None
    inch_pound: bool | None = None
    detailed_shear: bool | None = None
    slab_thickness: Length | None = None
    sustained_share: Annotated[float, Field(ge=0, le=1)] | None = None
    exposure: Annotated[Exposure, _one_of(Exposure)] | None = None
    phi_c: Annotated[float, Field(ge=0.5, le=0.75)] | None = None
    phi_s: Annotated[float, Field(ge=0.75, le=0.95)] | None = None
    beta1: Annotated[float, Field(ge=0.6, le=0.97)] | None = None
    shallow_beam_rule: Annotated[str, _one_of(("greater", "lesser"))] | None = None


class MaterialSettings(_Table):
    kind: Annotated[MaterialKind, _one_of(MaterialKind)] | None = None
    grade: str | None = None
    e: Stress | None = None
    g: Stress | None = None
    fy: Stress | None = None
    fu: Stress | None = None
    fc: Stress | None = None
    density: Annotated[float, _measured("density"), Field(gt=0)] | None = None
    expansion: Annotated[float, _measured("expansion"), Field(gt=0)] | None = None
    ry: Annotated[float, Field(ge=1, le=2)] | None = None
    rt: Annotated[float, Field(ge=1, le=2)] | None = None


class LoadCaseSettings(_Table):
    kind: Annotated[LoadKind, _one_of(LoadKind)] | None = None
    self_weight: Annotated[float, Field(ge=0, le=3)] | None = None
    waive: bool = False


class CombinationSettings(_Table):
    name: str
    factors: Annotated[dict[str, float], Field(min_length=1)]


class MemberInput(_Table):
    """What `Bridge_Input` and `[[members]]` can say of a member."""

    section: str | None = None
    material: str | None = None
    role: Annotated[Role, _one_of(("beam", "column", "brace", "link", "other"))] | None = None
    skip: bool | None = None
    unbraced_length: Length | None = None
    lx: Length | None = None
    ly: Length | None = None
    lz: Length | None = None
    lb: Length | None = None
    cb: Annotated[float, Field(ge=1, le=5)] | None = None
    net_area_ratio: Share | None = None
    shear_lag: Share | None = None
    stitch_spacing: Size | None = None
    snug_tight_stitches: bool | None = None
    stiffener_spacing: Size | None = None
    angle_connection: Annotated[AngleConnection, _one_of(AngleConnection)] | None = None
    live_deflection_limit: SpanOver | None = None
    total_deflection_limit: SpanOver | None = None
    seismic: bool | None = None
    system: SystemName | None = None
    layout: Annotated[BayLayout, _one_of(BayLayout)] | None = None
    brace_length: Size | None = None
    link_length: Size | None = None
    link_ends_braced: bool | None = None
    core_area: Annotated[float, _measured("area"), Field(gt=0)] | None = None
    brb_omega: Adjustment | None = None
    brb_beta: Adjustment | None = None
    cover: Cover | None = None
    top_bars: Annotated[tuple[Bars, ...], PlainValidator(parse_bar_zones)] | None = None
    bottom_bars: Annotated[tuple[Bars, ...], PlainValidator(parse_bar_zones)] | None = None
    stirrups: Annotated[tuple[Stirrups, ...], PlainValidator(parse_stirrup_zones)] | None = None
    stirrup_angle: Annotated[float, Field(ge=45, le=90)] | None = None
    side_bars: Annotated[Bars, PlainValidator(parse_bars)] | None = None
    hangers: Annotated[int, Field(ge=0)] | None = None
    slab_thickness: Length | None = None
    flange_width: Size | None = None
    support_width: Size | None = None
    compatibility_torsion: bool | None = None
    bars: Annotated[Bars, PlainValidator(parse_bars)] | None = None
    bars_across: Annotated[int, Field(ge=2)] | None = None
    spiral: bool | None = None
    bar_fy: BarYield | None = None
    span_load: Annotated[SpanLoad, _one_of(SpanLoad)] | None = None


class MemberSettings(MemberInput):
    match: Annotated[list[str], Field(min_length=1)]

    @field_validator("match", mode="before")
    @classmethod
    def _listed(cls, given: object) -> object:
        return given if isinstance(given, list | tuple) else [given]


class Settings(_Table):
    """The tables of a settings file. `Settings.load` reads a file or a dict, with errors in plain words."""

    format: Literal[1] = 1
    codes: Codes = Codes()
    model: ModelSettings = ModelSettings()
    opensees: OpenSees = OpenSees()
    analysis: Analysis = Analysis()
    deflection: Deflection = Deflection()
    seismic: Seismic = Seismic()
    concrete: Concrete = Concrete()
    materials: dict[str, MaterialSettings] = {}
    load_cases: dict[str, LoadCaseSettings] = {}
    combinations: list[CombinationSettings] = []
    members: list[MemberSettings] = []

    @classmethod
    def load(cls, source: Any) -> Self:
        from bridge.settings_file import read_toml, validated

        if isinstance(source, cls):
            return source
        if isinstance(source, dict):
            return validated(cls, source, "Settings")
        return validated(cls, read_toml(source), str(source))
