"""Strength against concreteproperties, and speed against mento. Needs Python 3.12 and `pip install .[peers]`."""

import warnings
from importlib.metadata import version
from math import hypot, pi
from time import perf_counter

import mento
import numpy as np
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import circular_section_by_area, rectangular_section

from solvers.analysis.forces import MOMENT, SHEAR
from solvers.calculation.term import plain
from solvers.concrete.aci318.clauses import Aci
from solvers.concrete.bars import lay_bars
from solvers.concrete.beam_rating import Rating
from solvers.concrete.beam_shape import BeamShape
from solvers.concrete.column_section import ColumnSection
from solvers.concrete.cuts import Cut, Cuts
from solvers.concrete.strain import Outline, bending_strength
from solvers.concrete.surroundings import Segment, Surroundings
from solvers.design.codes import check_members
from solvers.design.demands import Demands, ratio_of
from solvers.model.material import Material
from solvers.model.options import Bars, ConcreteOptions, DesignOptions, MemberOptions, Stirrups, bar_area
from solvers.sections.shapes import rectangle

SECTIONS, BEAMS, COMBINATIONS, TIMED_IN_MENTO = 200, 10_000, 20, 200
RANDOM = np.random.default_rng(318)


def peer_materials(code):
    block = profiles.RectangularStressBlock(code.fc, 0.85, code.block.beta1, 0.003)
    concrete = Concrete("concrete", 2.4e-6, profiles.ConcreteLinear(code.elastic_modulus), "grey", block, 3.0)
    return concrete, SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(code.fy, 200e3, 1.0), "black")


def beam_difference(code, flanged):
    concrete, steel = peer_materials(code)
    b, h, hf = RANDOM.uniform(250, 500), RANDOM.uniform(450, 1000), RANDOM.uniform(80, 160) * flanged
    bf = b * RANDOM.uniform(1.5, 4) * flanged
    shape = rectangular_section(h - hf, b, concrete).shift_section(-b / 2, 0)
    if flanged:
        shape += rectangular_section(hf, bf, concrete).shift_section(-bf / 2, h - hf)
    depths = np.array([h - 60, h - 125, 55])
    areas = 3 * bar_area(RANDOM.uniform((16, 10, 10), (45, 40, 25)))
    for depth, area in zip(depths, areas):
        for x in (-b / 3.5, 0, b / 3.5):
            shape = add_bar(shape, area / 3, steel, x, h - depth, n=8)
    ours = bending_strength(Outline(h, b, bf, hf), code.block, depths, areas)[0]
    return ours / ConcreteSection(shape).ultimate_bending_capacity().m_x - 1


def column_difference(code, round):
    """The peer's point on the P-M-M surface, times φ, should have a utilisation of 1."""
    concrete, steel = peer_materials(code)
    b, h = RANDOM.uniform(400, 800, 2)
    bars = Bars(2 * int(RANDOM.integers(4, 9)), RANDOM.uniform(18, 32))
    section = ColumnSection(code, h if round else b, h, round, bars, 65.0)
    shape = circular_section_by_area(section.area, 48, concrete) if round else rectangular_section(h, b, concrete)
    shape = shape if round else shape.shift_section(-b / 2, -h / 2)
    for x, y in section.places:
        shape = add_bar(shape, bars.area / bars.count, steel, x, y, n=8)
    angle, p = RANDOM.uniform(0, pi / 2), RANDOM.uniform(0, 0.6) * code.fc * section.area
    peer = ConcreteSection(shape, moment_centroid=(0, 0)).ultimate_bending_capacity(-angle, p)
    if round:  # the surface takes the bars' weakest turn, so compare this turn directly
        trial = section.strength_at(angle, np.linspace(1, 2 * h, 4000))
        at = np.abs(trial[0] - p).argmin()
        return hypot(trial[1][at], trial[2][at]) / peer.m_xy - 1
    phi = section.strength_at(angle, peer.d_n)[3]
    return 1 / section.utilisation(phi * p, phi * peer.m_x, phi * peer.m_y) - 1


def agreement():
    kinds = {
        "rectangular beams": (beam_difference, False),
        "T beams": (beam_difference, True),
        "rectangular columns": (column_difference, False),
        "round columns": (column_difference, True),
    }
    for name, (difference, variant) in kinds.items():
        codes = [Aci(fc, ConcreteOptions(fy=fy)) for fc, fy in RANDOM.uniform((20, 300), (55, 550), (SECTIONS // 4, 2))]
        worst = max(abs(difference(code, variant)) for code in codes)
        print(f"{len(codes)} {name}: within {worst:.2%} of concreteproperties {version('concreteproperties')}")


def our_results(beams, forces):
    """The whole engine, as `bridge design` calls it: like beams in batches, and a list of checks for each."""
    ratios, material = np.zeros((len(beams), 2)), Material("C30", "concrete", fc=30)
    for kind in set(map(tuple, beams)):
        (b, h, bottom, top, spacing), rows = kind, [i for i, beam in enumerate(beams) if tuple(beam) == kind]
        own = MemberOptions(
            bottom_bars=(Bars(bottom, 20),), top_bars=(Bars(top, 20),), stirrups=(Stirrups(10, spacing),)
        )
        span, around = np.full((len(rows), 1), 6000.0), Surroundings([Segment(range(1))], analysed=False)
        lengths = dict.fromkeys(("lx", "ly", "lz", "lb", "span"), span)
        demands = Demands(
            rectangle("", h, b),
            material,
            own,
            "beam",
            [str(i) for i in range(COMBINATIONS)],
            forces[rows],
            np.arange(len(rows) + 1),
            np.zeros(len(rows)),
            cb=np.ones_like(span),
            cantilever=span < 0,
            surroundings=[around] * len(rows),
            **lengths,
        )
        ratios[rows] = [[c.ratio for c in design.checks[:2]] for design in check_members(demands, DesignOptions())]
    return ratios


def our_numbers(beams, forces):
    """The rating alone, from sizes and bar counts to ratios; NaN where a detailing limit is broken."""
    code, cuts = Aci(30, ConcreteOptions()), []
    for b, h, bottom, top, spacing in beams:
        faces = tuple(lay_bars(code, Bars(count, 20), b, h / 2, 50) for count in (bottom, top))
        cuts.append(Cut(BeamShape(h, b, ((0, 0), (0, 0)), b * h, h / 2), 40, faces, Stirrups(10, spacing)))
    rating = Rating(code, Cuts(cuts), forces)
    ratios = [
        plain(ratio_of(demand, strength.value)).max(axis=1) for demand, strength, _ in rating.strengths().values()
    ]
    broken = np.any([(plain(value) > plain(most)).any(axis=1) for _, (value, most, _) in rating.limits()], axis=0)
    return np.where(broken, np.nan, ratios).T


def peer_beam(b, h, bottom, top, spacing):
    mm, concrete = mento.mm, mento.Concrete_ACI_318_19(name="C", f_c=30 * mento.MPa)
    steel = mento.SteelBar(name="S", f_y=400 * mento.MPa)
    beam = mento.RectangularBeam(
        label="B", concrete=concrete, steel_bar=steel, width=b * mm, height=h * mm, c_c=40 * mm
    )
    beam.set_transverse_rebar(n_stirrups=1, d_b=10 * mm, s_l=spacing * mm)
    beam.set_longitudinal_rebar_bot(n1=bottom, d_b1=20 * mm)
    beam.set_longitudinal_rebar_top(n1=top, d_b1=20 * mm)
    return beam


def peer_results(beam, loads):
    node = mento.Node(section=beam, forces=loads)
    return [table["DCR"].iloc[1:].max() for table in (node.check_flexure(), node.check_shear())]


def peer_numbers(beam, loads):
    flexure = max(max(one.top.DCR, one.bottom.DCR) for one in beam.flexure_check_results(loads))
    return flexure, max(one.DCR for one in beam.shear_check_results(loads))


def speed():
    kinds = RANDOM.integers((300, 500, 3, 3, 100), (450, 800, 5, 5, 200), (100, 5))
    beams, forces = RANDOM.choice(kinds, BEAMS).tolist(), np.zeros((BEAMS, COMBINATIONS, 6))
    forces[..., [MOMENT, SHEAR]] = RANDOM.uniform((-150e6, 20e3), (150e6, 200e3), (BEAMS, COMBINATIONS, 2))
    loads = [
        [mento.Forces(V_z=f[SHEAR] / 1e3 * mento.kN, M_y=f[MOMENT] / 1e6 * mento.kNm) for f in own]
        for own in forces[:TIMED_IN_MENTO]
    ]
    for name, our, peer in (("full results", our_results, peer_results), ("numbers only", our_numbers, peer_numbers)):
        sections, start = [peer_beam(*beam) for beam in beams[:TIMED_IN_MENTO]], perf_counter()
        ratios = our(beams, forces)[:TIMED_IN_MENTO]
        ours, start = (perf_counter() - start) / BEAMS, perf_counter()
        found = np.array(list(map(peer, sections, loads)), dtype=float)
        theirs = (perf_counter() - start) / TIMED_IN_MENTO
        print(
            f"{name}: {ours * 1e3:.3f} ms a beam; mento {version('mento')} {theirs * 1e3:.0f} ms, "
            f"{theirs / ours:.0f} times as long; ratios within {np.nanmax(np.abs(ratios / found - 1)):.1%}"
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    agreement()
    speed()
