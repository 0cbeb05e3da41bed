"""Small IFC models."""

from examples.ifc_model import PIN, ROLLER, IfcModel

START, END = (0, 0, 0), (6000, 0, 0)


def simple_beam(load=10, name="B1", section="IPE300", material="S355", supports=(PIN, ROLLER), end=END, **how):
    """Returns the model, its member, and its case, which one combination takes unfactored."""
    model = IfcModel(**{key: how.pop(key) for key in ("schema", "units") if key in how})
    member = model.member(name, START, end, section(model) if callable(section) else section, material, **how)
    for point, support in zip((START, end), supports):
        model.node(point, support)
    case = model.case("Dead", "dead")
    if load:
        model.uniform(case, member, (0, 0, -load))
    model.combination("ULS", {case: 1.0})
    return model, member, case
