"""An IFC analysis model becomes a `Structure`."""

from pathlib import Path

from mappers.ifc.file import Entity, IfcFile, open_ifc, related
from mappers.ifc.load_groups import LoadReader
from mappers.ifc.members import MemberReader
from mappers.ifc.stored_results import read_stored_forces, take_record
from mappers.ifc.units import Units
from solvers.model.connect import join_at_nodes_on_spans
from solvers.model.errors import InputError, listing, suggestion
from solvers.model.loads import NodeLoad
from solvers.model.origin import RECORDED, RESULT_SETS, IfcOrigin
from solvers.model.structure import Structure

_FRAMING = ("IfcBeam", "IfcColumn")


def read_ifc(
    path: Path, analysis_model: str | None = None, force_unit: float | None = None, length_unit: float | None = None
) -> tuple[Structure, IfcOrigin]:
    structure = Structure()
    model, content = open_ifc(path, structure.notices)
    try:
        units = Units(model, force_unit, length_unit)
        _read(model, units, analysis_model, structure)
        return structure, _origin(model, content, units)
    except InputError:
        raise
    except (AttributeError, TypeError, IndexError, ValueError, RecursionError, RuntimeError) as error:
        # The parser does not enforce the schema, so a wrong or missing attribute only shows when it is used.
        raise InputError(
            f"{path.name} breaks the IFC schema in its analysis model ({error}). Export it again."
        ) from error


def _read(model: IfcFile, units: Units, wanted: str | None, structure: Structure) -> None:
    every = sorted(model.by_type("IfcStructuralItem"), key=lambda item: item.id())
    if not any(item.is_a("IfcStructuralMember") for item in every):
        count = sum(len(model.by_type(kind)) for kind in (*_FRAMING, "IfcMember"))
        raise InputError(
            f"The file has no structural analysis members{f', only {count} physical ones' if count else ''}. "
            "Export it with the structural analysis view."
        )
    foreign = _other_models_items(model, wanted)
    members = MemberReader(model, units, structure)
    members.read([item for item in every if item.id() not in foreign])
    loaded = (r.RelatingElement for r in model.by_type("IfcRelConnectsStructuralActivity"))
    if not any(item.ObjectType == RECORDED for item in every):  # OpenSees joins only what the model joins
        join_at_nodes_on_spans(structure, [members.nodes[e.id()] for e in loaded if e and e.id() in members.nodes])
    loads = LoadReader(model, members, foreign)
    loads.read()
    structure.stored = read_stored_forces(model, members, loads)
    take_record(model, members, loads)
    structure.self_weight_lost = model.schema == "IFC2X3" and not structure.stored.end_forces
    structure.has_drawn_bars = bool(model.by_type("IfcReinforcingBar"))
    structure.material_names = {material.Name for material in model.by_type("IfcMaterial") if material.Name}
    _note_gaps(model, units, structure)


def _other_models_items(model: IfcFile, wanted: str | None) -> set[int]:
    """Alternative analysis models of one building overlap, so only one is read."""

    def items(group: Entity) -> set[int]:
        return {item.id() for r in related(group, "IsGroupedBy", "IfcRelAssignsToGroup") for item in r.RelatedObjects}

    found = {group: items(group) for group in model.by_type("IfcStructuralAnalysisModel")}
    names = {group.Name or f"#{group.id()}": group for group in found if found[group]}
    if wanted is not None and wanted not in names:
        raise InputError(f'The file has no analysis model "{wanted}".{suggestion(wanted, names)}')
    everything = set().union(*found.values())
    if wanted is None and found and everything not in found.values():
        raise InputError(
            f"The file holds several analysis models: {listing(names)}. Set `analysis_model` under [model]."
        )
    return everything - found[names[wanted]] if wanted else set()


def _note_gaps(model: IfcFile, units: Units, structure: Structure) -> None:
    notices = structure.notices
    for kind in sorted(units.assumed):
        notices.block(
            "unit-assumed",
            f"The file declares no unit of {kind}, so {'newtons' if kind == 'force' else 'metres'} were assumed. "
            f"Confirm it with `{kind}_unit` under [model].",
        )
    joined = {node for piece in structure.pieces for _, node in piece.joints}
    for case in structure.cases:
        for load in case.loads:
            if isinstance(load, NodeLoad) and load.node not in joined and load.force.any():
                message = f'Load case "{case.name}" loads nodes that are on no member; those loads were not applied.'
                notices.block("load-not-applied", message, structure.nodes[load.node].name)
    linked = {element.source for piece in structure.pieces for element in piece.physical}
    linked |= {element.source for item in structure.unanalysed for element in item.physical}
    if alone := [e for kind in _FRAMING for e in model.by_type(kind) if e.id() not in linked]:
        message = "Beams and columns that are linked to no analysis member get no results."
        notices.add("unlinked-elements", message, *(e.Name or f"#{e.id()}" for e in alone))


def _origin(model: IfcFile, content: bytes, units: Units) -> IfcOrigin:
    earlier = set()
    for found in model.by_type("IfcPropertySet"):
        users = model.get_inverse(found) if found.Name in RESULT_SETS else None
        if users is not None and all(u.is_a("IfcRelDefinesByProperties") and u[5] == found for u in users):
            earlier |= {found.id(), *(user.id() for user in users)}
    # Properties and their units go too, unless another program has since shared them with something else.
    owned = ("IfcProperty", "IfcDerivedUnit", "IfcDerivedUnitElement", "IfcNamedUnit")
    pending = [model.by_id(id) for id in earlier]
    while pending:
        for part in model.traverse(pending.pop(), max_levels=1)[1:]:
            fresh = part.id() and part.id() not in earlier and any(map(part.is_a, owned))
            if fresh and all(user.id() in earlier for user in model.get_inverse(part)):
                earlier.add(part.id())
                pending.append(part)
    histories = model.by_type("IfcOwnerHistory")
    last = max(set(model.entity_names()) - earlier)
    owner = histories[0].id() if histories else None
    return IfcOrigin(content, model.schema, units.for_writing(), owner, last, frozenset(earlier))
