"""What the user has decided, in N and mm. `None` leaves a value to the model or the code."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["beam", "column", "brace", "link", "joint", "other"]
Method = Literal["LRFD", "ASD"]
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
