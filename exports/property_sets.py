"""The contents of the result property sets."""

from collections import defaultdict

from solvers.model.results import MemberResult, ResultTree, worst_of

Property = tuple[str, object]  # a kind of value, and the value in the result tree's units
_SEVERITY = ("skipped", "pass", "incomplete", "fail")


def results_by_entity(results: ResultTree) -> dict[int, list[MemberResult]]:
    found = defaultdict(list)
    for member in results.members:
        for entity in (*member.sources, *member.physical):
            found[entity].append(member)
    return found


def _title(key: str) -> str:
    return key.title().replace("_", "")


def property_sets(members: list[MemberResult]) -> dict[str, dict[str, Property]]:
    """For an entity that these members make up; the worst governs."""
    worst = max(members, key=lambda member: (member.status == "fail", member.utilisation or 0.0))
    checks = [check for member in members for check in member.checks]
    governing = worst_of(checks)
    utilisations = [member.utilisation for member in members if member.utilisation is not None]
    design: dict[str, Property] = {
        "Utilisation": ("ratio", max(utilisations, default=None)),
        "Status": ("label", max((member.status for member in members), key=_SEVERITY.index)),
        "GoverningCheck": ("label", governing.id if governing else None),
        "GoverningCombination": ("label", governing.combination if governing else None),
        "Clause": ("label", governing.clause if governing else None),
        "DesignCode": ("label", worst.code),
    }
    if missed := dict.fromkeys(f"{c.id}: {c.note}" for c in checks if c.status == "not_checked"):
        design["NotChecked"] = ("text", " ".join(missed))
    rated = sorted((c for c in checks if c.ratio is not None), key=lambda check: (check.id, check.ratio))
    forces: dict[str, Property] = {
        _title(key): (
            "moment" if key.startswith(("moment", "torsion")) else "force",
            max(member.forces.get(key, 0.0) for member in members),
        )
        for key in worst.forces
    }
    bars: dict[str, Property] = {
        _title(key): (
            "flag" if isinstance(value, bool) else "text" if isinstance(value, str) else "area",
            value,
        )
        for key, value in worst.reinforcement.items()
    }
    found: dict[str, dict[str, Property]] = {
        "Bridge_Design": design,
        "Bridge_Checks": {check.id: ("ratio", check.ratio) for check in rated},
        "Bridge_Forces": forces,
        "Bridge_Reinforcement": bars,
    }
    return {name: properties for name, properties in found.items() if properties}
