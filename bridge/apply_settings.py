"""Lays the settings over a structure: settings win over the model, and the model over defaults."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from bridge.settings import MemberInput, Settings
from bridge.settings_file import validated
from solvers.model.errors import InputError, suggestion
from solvers.model.grades import grade_in_name, thick_plate_yield
from solvers.model.loads import Combination, SelfWeight
from solvers.model.material import Material
from solvers.model.material_defaults import complete_material
from solvers.model.options import ConcreteOptions, DesignOptions, MemberOptions, SeismicOptions, in_inch_pound
from solvers.model.structure import Piece, Structure
from solvers.sections.matching import with_design_wall
from solvers.sections.names import named_section


def design_options(settings: Settings) -> DesignOptions:
    concrete: dict[str, Any] = {
        k: tuple(sorted(v)) if isinstance(v, list) else v for k, v in settings.concrete.given().items()
    }
    supply = in_inch_pound(ConcreteOptions()) if concrete.get("inch_pound") else ConcreteOptions()
    seismic = {key: value for key, value in settings.seismic.given().items() if key not in ("sds", "redundancy")}
    return DesignOptions(
        steel_code=settings.codes.steel,
        concrete_code=settings.codes.concrete,
        method=settings.codes.method,
        live_deflection_limit=settings.deflection.live,
        total_deflection_limit=settings.deflection.total,
        sds=settings.seismic.sds,
        redundancy=settings.seismic.redundancy,
        concrete=replace(supply, **concrete),
        seismic=SeismicOptions(settings.codes.seismic, **seismic),
        **settings.analysis.given(),
    )


def apply_settings(structure: Structure, settings: Settings) -> None:
    _apply_to_members(structure, settings)
    _apply_to_materials(structure, settings)
    _apply_to_loads(structure, settings)


def _spelling(label: str) -> str:
    """Letter case, repeated spaces and the Arabic forms of Persian letters do not matter."""
    return " ".join(label.casefold().replace("ي", "ی").replace("ك", "ک").split())


def _matching(pattern: str, labelled: dict[str, set[int]], guids: dict[str, set[int]]) -> set[int]:
    """Only * and ? are wildcards. A GlobalId must be exact, or "B*" would match some by chance."""
    wild = re.compile(re.escape(_spelling(pattern)).replace(r"\*", ".*").replace(r"\?", "."), re.DOTALL)
    return guids.get(pattern) or {
        i for label, found in labelled.items() if wild.fullmatch(_spelling(label)) for i in found
    }


def _apply_to_members(structure: Structure, settings: Settings) -> None:
    pieces = structure.pieces
    chosen = [
        _expanded(validated(MemberInput, piece.inputs, f"Bridge_Input of {piece.name}").given()) if piece.inputs else {}
        for piece in pieces
    ]
    for given in chosen:
        given["model_system"] = given.pop("system", None)
        if settings.concrete.fy:
            given.pop("bar_fy", None)
    labelled: dict[str, set[int]] = {}
    guids: dict[str, set[int]] = {}
    for index, piece in enumerate(pieces if settings.members else []):
        for label in piece.labels:
            labelled.setdefault(label, set()).add(index)
        for guid in piece.guids:
            guids.setdefault(guid, set()).add(index)
    for entry in settings.members:
        given = _expanded({key: value for key, value in entry.given().items() if key != "match"})
        for pattern in entry.match:
            found = _matching(pattern, labelled, guids)
            if not found and all(part in labelled for part in pattern.split("+")):  # a joined member's name
                found = {index for part in pattern.split("+") for index in labelled[part]}
            if not found:
                raise InputError(f'[[members]] match = "{pattern}" finds no member.{suggestion(pattern, labelled)}')
            for index in found:
                chosen[index] |= given
    known = {piece.material.name: piece.material for piece in pieces if piece.material}
    for piece, given in zip(pieces, chosen):
        if "section" in given:
            piece.section = named_section(given.pop("section"))
        if "material" in given:
            piece.material = _named_material(given.pop("material"), known, settings, piece)
        if angle := given.pop("stirrup_angle", None):
            if "stirrups" not in given:
                raise InputError(f"`stirrup_angle` of {piece.name} needs `stirrups`; proposed ones are upright.")
            given["stirrups"] = tuple(replace(zone, angle=angle) for zone in given["stirrups"])
        piece.options = MemberOptions(**given)


def _expanded(given: dict[str, Any]) -> dict[str, Any]:
    length = given.pop("unbraced_length", None)
    return given if length is None else dict.fromkeys(("ly", "lz", "lb"), length) | given


def _named_material(name: str, known: dict[str, Material], settings: Settings, piece: Piece) -> Material:
    if name not in known and name not in settings.materials and not grade_in_name(name).kind:
        raise InputError(
            f'The material "{name}" of {piece.name} is not known.{suggestion(name, [*known, *settings.materials])} '
            f'Name a grade, or describe it under [materials."{name}"].'
        )
    return known.get(name, Material(name))


def _by_name(table: str, given: dict[str, Any], names: list[str]) -> dict[str, Any]:
    """Keyed as the model spells them."""
    spelt = {_spelling(name): name for name in names}
    for name in given:
        if _spelling(name) not in spelt:
            raise InputError(f'{table} names "{name}", which the model does not have.{suggestion(name, names)}')
    return {name if name in names else spelt[_spelling(name)]: value for name, value in given.items()}


def _apply_to_materials(structure: Structure, settings: Settings) -> None:
    names = list({piece.material.name for piece in structure.pieces if piece.material} | structure.material_names)
    given = _by_name("[materials]", settings.materials, names)
    completed = cache(
        lambda read: complete_material(read, given[read.name].given() if read.name in given else {}, structure.notices)
    )
    walled = cache(lambda section, grade: with_design_wall(section, grade, structure.notices))
    for piece in structure.pieces:
        if piece.material:
            piece.material = completed(piece.material)
            if piece.section:
                piece.section = walled(piece.section, piece.material.grade)
                typed = piece.material.name in given and given[piece.material.name].fy
                if not typed and (fy := thick_plate_yield(piece.material, max(piece.section.tf, piece.section.tw))):
                    message = f'Plates over 40 mm of "{piece.material.name}" have fy = {fy:g} MPa.'
                    structure.notices.add("thick-plate", message, piece.name)
                    piece.material = replace(piece.material, fy=fy)


def _apply_to_loads(structure: Structure, settings: Settings) -> None:
    names = [case.name for case in structure.cases]
    given = _by_name("[load_cases]", settings.load_cases, names)
    for index, case in enumerate(structure.cases):
        if own := given.get(case.name):
            loads = case.loads
            if own.self_weight is not None:
                structure.self_weight_lost = False
                loads = [load for load in loads if not isinstance(load, SelfWeight)]
                loads += [SelfWeight(np.array([0, 0, -own.self_weight]))] if own.self_weight else []
            structure.cases[index] = replace(
                case, kind=own.kind or case.kind, loads=loads, waived=own.waive or (case.waived and not own.kind)
            )
    record = structure.record
    if settings.combinations and record and not (record.load_cases or settings.analysis.reanalyse):
        if not {c.name for c in settings.combinations} <= set(record.names):
            raise InputError("Recorded steps cannot be combined. Remove [[combinations]], or set `reanalyse = true`.")
    elif settings.combinations:
        own = [
            Combination(c.name, _by_name(f'Combination "{c.name}"', c.factors, names)) for c in settings.combinations
        ]
        if len({c.name for c in own}) < len(own):
            raise InputError("Two [[combinations]] have the same name. Give each its own.")
        structure.combinations, structure.empty_combinations = own, []
