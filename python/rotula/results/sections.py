"""The results of `section`. A point is `[y, z]`, with z up."""

from __future__ import annotations

from ..records import Named, Record, Table
from .base import Drawn


class Slenderness(Record):
    """A section's class, and the part that decides it."""

    class_: int
    part: str
    ratio: float
    limit: float


class SectionForces(Record):
    """The forces on a section."""

    n: float
    v: float
    m: float
    m_minor: float
    t: float


class PointStress(Record):
    """The normal stress at a point."""

    at: list[float]
    sigma: float


class NeutralAxis(Record):
    """The line of no normal stress."""

    through: list[float]
    angle: float
    cuts_section: bool


class DepthStress(Record):
    """The stresses at one level."""

    z: float
    width: float
    sigma: float
    tau: float


class WallFlow(Record):
    """The shear flow along a thin wall."""

    from_: list[float]
    to: list[float]
    t: float
    q: list[float]
    q_max: float


class StressState(Record):
    """The stresses at a point, with their Mohr's circle."""

    at: list[float]
    sigma: float
    tau: float
    principal: list[float]
    principal_angle: float
    centre: float
    radius: float
    von_mises: float


class SectionProperties(Record):
    """One section. Keys from `profile` on need a shape, and those from `forces` on need forces."""

    a: float | None
    i: float | None
    mp: float | None
    np: float | None
    e: float | None
    mass: float | None
    mp_by_sign: list[float | None] | None
    np_by_sign: list[float | None] | None
    i_by_sign: list[float | None] | None
    ea: float | None
    ei: float | None
    profile: str | None
    shape: str | None
    dimensions: Named[float]
    axis: str | None
    fabrication: str | None
    steel: str | None
    thickness: float | None
    fy: float | None
    gamma_m: float | None
    centroid: list[float] | None
    extent: list[list[float]] | None
    symmetric: bool | None
    i_minor: float | None
    i_product: float | None
    i_principal: list[float] | None
    principal_angle: float | None
    radius_of_gyration: float | None
    radius_of_gyration_minor: float | None
    radius_of_gyration_least: float | None
    wel: float | None
    wel_minor: float | None
    wpl: float | None
    wpl_minor: float | None
    equal_area_axis: float | None
    shape_factor: float | None
    my: float | None
    shear_area: float | None
    vpl: float | None
    shear_buckling: bool | None
    class_in_bending: Slenderness | None
    class_in_compression: Slenderness | None
    shear_centre: list[float] | None
    torsion_constant: float | None
    torsion_formula: str | None
    warping_constant: float | None
    kern: list[list[float]]
    outline: list[list[list[float]]]
    holes: list[list[list[float]]]
    moment_curvature: list[list[float]]
    interaction_curve: list[list[float]]
    forces: SectionForces | None
    sigma_max: float | None
    sigma_least: PointStress | None
    sigma_greatest: PointStress | None
    neutral_axis: NeutralAxis | None
    tau_max: float | None
    tau_shear: float | None
    tau_torsion: float | None
    shear_formula: str | None
    over_depth: Table[DepthStress]
    shear_flow: Table[WallFlow]
    worst: StressState | None
    class_: Slenderness | None
    elastic_core: float | None
    plastic_stress: list[list[float]] | None
    residual_stress: list[list[float]] | None


class Sections(Drawn):
    """The properties of each section."""

    sections: Named[SectionProperties]
