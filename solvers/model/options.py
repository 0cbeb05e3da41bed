"""What the user has decided, in N and mm. `None` leaves a value to the model or the code."""

from dataclasses import dataclass, field
from typing import Literal

Role = Literal["beam", "column", "brace", "link", "joint", "other"]
Method = Literal["LRFD", "ASD"]
System = Literal["SCBF", "OCBF", "EBF", "BRBF", "none"]
BayLayout = Literal["X", "V", "inverted V", "two-storey X", "X over two bays", "zipper", "single diagonal", "K", "knee"]
AngleConnection = Literal["long leg", "short leg", "concentric"]


@dataclass(frozen=True)
class Bars:
    count: int
    diameter: float


@dataclass(frozen=True)
class Stirrups:
    diameter: float
    spacing: float
    legs: int = 2


@dataclass(frozen=True)
class MemberOptions:
    role: Role | None = None
    skip: bool = False
    lx: float | None = None
    ly: float | None = None
    lz: float | None = None
    lb: float | None = None
    cb: float | None = None
    net_area_ratio: float | None = None
    shear_lag: float | None = None
    stitch_spacing: float | None = None
    snug_tight_stitches: bool = False
    stiffener_spacing: float | None = None
    angle_connection: AngleConnection | None = None
    live_deflection_limit: float | None = None
    total_deflection_limit: float | None = None
    seismic: bool | None = None  # whether a diagonal is a brace of a seismic frame
    system: System | None = None
    model_system: System | None = None  # from the model, so every setting outranks it
    layout: BayLayout | None = None
    brace_length: float | None = None
    link_length: float | None = None
    link_ends_braced: bool = False
    core_area: float | None = None
    brb_omega: float | None = None
    brb_beta: float | None = None
    cover: float | None = None
    top_bars: Bars | None = None
    bottom_bars: Bars | None = None
    stirrups: Stirrups | None = None


@dataclass(frozen=True)
class ConcreteOptions:
    fy: float = 400.0
    fyt: float = 400.0
    cover: float = 40.0
    aggregate: float = 20.0
    bar_diameters: tuple[float, ...] = (12, 14, 16, 18, 20, 22, 25, 28, 32)
    stirrup_diameters: tuple[float, ...] = (10, 12, 14)
    inch_pound: bool = False  # which of the code's two sets of constants


@dataclass(frozen=True)
class SeismicOptions:
    code: str = "AISC 341-22"
    system: System | None = None
    system_x: System | None = None
    system_y: System | None = None
    frames: dict[str, System] = field(default_factory=dict)
    brace_length_ratio: float | None = None
    live_factor: float = 0.5
    importance: float = 1.0
    omega0: float | None = None
    cd: float | None = None
    height_limit: float | None = None
    brb_omega: float | None = None
    brb_beta: float | None = None
    reduce_column_forces: bool = False
    overstrength_exception: bool = False


@dataclass(frozen=True)
class DesignOptions:
    steel_code: str = "AISC 360-22"
    concrete_code: str = "ACI 318-19"
    method: Method = "LRFD"
    second_order: bool = True
    shear_deformation: bool = False
    reanalyse: bool = False
    generate_combinations: bool = False
    live_deflection_limit: float = 360.0
    total_deflection_limit: float = 240.0
    sds: float = 0.0
    redundancy: float = 1.0
    concrete: ConcreteOptions = ConcreteOptions()
    seismic: SeismicOptions = field(default_factory=SeismicOptions)
