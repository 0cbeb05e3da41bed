"""What a write-back needs to know of the IFC file that a structure came from."""

from dataclasses import dataclass

RESULT_SETS = ("Bridge_Design", "Bridge_Checks", "Bridge_Forces", "Bridge_CapacityDesign", "Bridge_Reinforcement")


@dataclass(frozen=True)
class FileUnit:
    scale: float  # N and mm in one unit of the file
    declared: bool
    entity: int | None = None


@dataclass(frozen=True)
class IfcOrigin:
    content: bytes
    schema: str
    units: dict[str, FileUnit]  # force, moment, length, area
    owner_history: int | None
    last_id: int  # the highest of the user's own entities
    earlier_results: frozenset[int]
