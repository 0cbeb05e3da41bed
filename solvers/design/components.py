"""A member checked on its own, for forces that the user gives."""

from dataclasses import replace

import numpy as np

from solvers.design.codes import check_members, code_for
from solvers.design.demands import Demands
from solvers.design.member_checks import force_envelopes
from solvers.model.notices import Notices
from solvers.model.options import DesignOptions
from solvers.model.results import MemberResult, not_checked


def component_result(name: str, demands: Demands, options: DesignOptions, notices: Notices) -> MemberResult:
    design = check_members(demands, options)[0]
    for code, message in design.notices:
        notices.add(code, message, name)
    lacking = [key for key in ("lx", "ly", "lb") if np.isnan(getattr(demands, key)).any()]
    checks = [
        replace(check, note=f"A length is missing. Give {', '.join(lacking)}; 0 means braced all along.")
        if check.status == "not_checked" and lacking and check.note.endswith("could not be computed.")
        else check
        for check in design.checks
    ]
    found = code_for(demands.material.kind, options)
    return MemberResult(
        name,
        role=demands.role,
        length=float(demands.span.max()) if np.isfinite(demands.span).all() else None,
        section=demands.section.name,
        material=demands.material.name,
        code=found[0] if found else "",
        forces=force_envelopes(demands.forces, demands.first)[0],
        values=design.values,
        reinforcement=design.reinforcement,
        checks=checks or [not_checked("demand", "", "The row gives no force or moment.")],
    )
