//! Every key of the problem file. The check for unknown keys and the schema both read these tables.

use super::quantity::{
    ANGLE, AREA, Dimension, EXPANSION, FORCE, INERTIA, LENGTH, MASS, MOMENT, PER_LENGTH,
    PER_ROTATION, RATIO, RIGIDITY, ROTATION, SECTION_MODULUS, STRESS, TEMPERATURE, UNIT_WEIGHT,
};
use crate::model::FrameKind;
use Kind::{Either, Flag, List, Name, Named, Pair, Quantity, Table, Text, Word};

pub(crate) struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub required: bool,
    pub description: &'static str,
    /// The one kind of structure that has it, and what to write in the other.
    pub only: Option<(FrameKind, &'static str)>,
}

impl Key {
    const fn in_frames(self, otherwise: &'static str) -> Self {
        Self { only: Some((FrameKind::Plane, otherwise)), ..self }
    }

    const fn in_grillages(self, otherwise: &'static str) -> Self {
        Self { only: Some((FrameKind::Grillage, otherwise)), ..self }
    }

    pub fn suits(&self, kind: FrameKind) -> bool {
        self.only.is_none_or(|(own, _)| own == kind)
    }
}

const GRILLAGE_LOADS: &str = "a grillage is loaded across its plane, by `fz`, `wz`, `mx` and `my`";
const FRAME_LOADS: &str = "a frame is loaded in its plane, by `fx`, `fy`, `wx`, `wy` and `mz`";
const GRILLAGE_MOVEMENTS: &str = "a grillage's nodes move by `uz`, `rx` and `ry`";
const FRAME_MOVEMENTS: &str = "a frame's nodes move by `ux`, `uy` and `rz`";
const GRILLAGE_SUPPORTS: &str = "a grillage's supports act in `z`, `rx` and `ry`";
const FRAME_SUPPORTS: &str = "a frame's supports act in `x`, `y` and `rz`";
const NO_AXIAL: &str = "a grillage's beams carry no axial force; torsion is given by `tp` and `gj`";
const NO_TORSION: &str = "a frame's members do not twist";
const NO_PROFILES: &str = "`design` gives a grillage plastic moments, so leave the section empty";
const NO_CHECK: &str = "it is for second order and `check`, which a grillage does not have";
const NO_HEAT: &str = "a grillage takes no changes of temperature";
const NO_ARCHES: &str =
    "arcs and masonry stand in a frame's plane; a grillage's beams are straight";
const FROM_CHORD: &str = "a grillage's limits are `deflection` and `uz`";

/// The form of a value, as the schema states it.
pub(crate) enum Kind {
    Text,
    /// Text or a whole number.
    Name,
    Flag,
    Quantity(Dimension),
    Word(&'static [&'static str]),
    Pair(&'static Kind),
    List(&'static Kind),
    Table(&'static [Key]),
    /// A table whose keys the user chooses.
    Named(&'static Kind),
    Either(&'static [Kind]),
}

pub(crate) const fn key(name: &'static str, kind: Kind, description: &'static str) -> Key {
    Key { name, kind, required: false, description, only: None }
}

pub(crate) const fn required(name: &'static str, kind: Kind, description: &'static str) -> Key {
    Key { name, kind, required: true, description, only: None }
}

pub(crate) const NAMES: Kind = Either(&[Name, List(&Name)]);
pub(crate) const POINT: Kind = Pair(&Quantity(LENGTH));
const FREEDOM: Kind =
    Word(&["x", "y", "rz", "+x", "-x", "+y", "-y", "+rz", "-rz", "z", "rx", "ry", "+z", "-z"]);
const HOLD: Kind =
    Either(&[Word(&["fixed", "pinned", "nominally pinned", "roller"]), FREEDOM, List(&FREEDOM)]);
const FACE: Kind = Word(&["top", "bottom"]);
const MOMENT_BY_SIGN: Kind = Either(&[Quantity(MOMENT), Table(MOMENTS)]);
const REACTION: Kind = Either(&[Quantity(FORCE), Table(REACTIONS)]);
const COUPLE: Kind = Either(&[Quantity(MOMENT), Table(COUPLES)]);
const INTERACTION: Kind = Word(&["none", "linear", "rectangle", "exact"]);
const STATE: Kind = Word(&["ultimate", "service"]);
const INTENSITY: Kind = Either(&[Quantity(PER_LENGTH), Pair(&Quantity(PER_LENGTH))]);

pub(crate) const PROBLEM: &[Key] = &[
    key("$schema", Text, "Where an editor finds this schema. Rotula ignores it."),
    key("title", Text, "A heading for reports."),
    key("kind", Word(&["frame", "grillage"]), "A grillage lies in plan, and is loaded along z."),
    key("project", Table(PROJECT), "The title block of a calculation."),
    key(
        "units",
        Either(&[Table(UNITS), Word(&["symbolic"])]),
        "The units of bare numbers and of results.",
    ),
    key(
        "catalogues",
        Either(&[Text, List(&Text)]),
        "CSV files of profiles, relative to this file.",
    ),
    key("nodes", Named(&POINT), "Each node's position [x, y], with x to the right and y up."),
    key("supports", Named(&Either(&[HOLD, Table(SUPPORT)])), "The support at each named node."),
    key("sections", Named(&Table(SECTION)), "Strength and stiffness, shared between members."),
    key("members", Named(&Table(MEMBER)), "Members between nodes: straight, or arcs."),
    key("loads", List(&Table(LOAD)), "Loads on nodes and members."),
    key("spacing", Quantity(LENGTH), "The distance between frames, over which pressures act."),
    key("cases", Named(&Table(CASE)), "What each load case is."),
    key(
        "combinations",
        Either(&[Word(&["EN 1990"]), Named(&Table(COMBINATION))]),
        "Factored sums of load cases, or the code that makes them.",
    ),
    key("only_combination", Name, "Sets every other combination aside, as --combination does."),
    key("limits", List(&Table(LIMIT)), "Limits on movement in service."),
    key("restraints", List(&Table(RESTRAINT)), "What holds members out of the frame's plane.")
        .in_frames(NO_CHECK),
    key(
        "rotation_limit",
        Quantity(ROTATION),
        "The most that a hinge may turn under the factored loads; 0.1 radians by default.",
    )
    .in_frames(NO_CHECK),
    key(
        "imperfection",
        Either(&[Word(&["EN 1993", "none"]), Table(IMPERFECTION)]),
        "The tilt of the frame in second order.",
    )
    .in_frames(NO_CHECK),
];

pub(crate) const PROJECT: &[Key] = &[
    key("job", Name, "The job's name or number."),
    key("author", Name, "Who made the calculation."),
    key("checker", Name, "Who checks it."),
    key("date", Name, "Its date."),
    key("revision", Name, "Its revision."),
];

pub(crate) const CASE: &[Key] = &[
    key(
        "kind",
        Word(&["permanent", "imposed", "roof", "snow", "wind"]),
        "The kind of action, for EN 1990.",
    ),
    key(
        "psi",
        Either(&[Quantity(RATIO), List(&Quantity(RATIO))]),
        "ψ0, or [ψ0, ψ1, ψ2], in place of the recommended values.",
    ),
    key("group", Name, "Cases of one group never act together."),
    key("pattern", Flag, "Each member's share of the case may be on or off."),
];

pub(crate) const IMPERFECTION: &[Key] = &[required(
    "sway",
    Quantity(ROTATION),
    "The angle towards +x, in radians or such as \"1/200\".",
)];

pub(crate) const UNITS: &[Key] = &[
    key("force", Word(&["N", "kN", "MN", "lbf", "kip", "kgf", "tf"]), "kN by default."),
    key("length", Word(&["mm", "cm", "m", "in", "ft"]), "m by default."),
];

pub(crate) const SUPPORT: &[Key] = &[
    key("hold", HOLD, "The movements prevented, in the support's axes; \"+y\" only pushes."),
    key("angle", Quantity(ANGLE), "Turns the support's axes anticlockwise, in degrees."),
    key("spring", Table(SPRING), "Elastic restraints, which count as held at collapse."),
    key("capacity", Table(CAPACITY), "The most that each held or sprung movement resists."),
];

pub(crate) const SPRING: &[Key] = &[
    key("x", Quantity(PER_LENGTH), "Stiffness along the support's x.").in_frames(GRILLAGE_SUPPORTS),
    key("y", Quantity(PER_LENGTH), "Stiffness along the support's y.").in_frames(GRILLAGE_SUPPORTS),
    key("rz", Quantity(PER_ROTATION), "Stiffness in rotation.").in_frames(GRILLAGE_SUPPORTS),
    key("z", Quantity(PER_LENGTH), "Stiffness along z.").in_grillages(FRAME_SUPPORTS),
    key("rx", Quantity(PER_ROTATION), "Stiffness about the support's x.")
        .in_grillages(FRAME_SUPPORTS),
    key("ry", Quantity(PER_ROTATION), "Stiffness about its y.").in_grillages(FRAME_SUPPORTS),
];

pub(crate) const CAPACITY: &[Key] = &[
    key("x", REACTION, "The greatest reaction along the support's x.").in_frames(GRILLAGE_SUPPORTS),
    key("y", REACTION, "The greatest reaction along the support's y.").in_frames(GRILLAGE_SUPPORTS),
    key("rz", COUPLE, "The greatest moment.").in_frames(GRILLAGE_SUPPORTS),
    key("z", REACTION, "The greatest reaction along z.").in_grillages(FRAME_SUPPORTS),
    key("rx", COUPLE, "The greatest moment about the support's x.").in_grillages(FRAME_SUPPORTS),
    key("ry", COUPLE, "The greatest moment about its y.").in_grillages(FRAME_SUPPORTS),
];

pub(crate) const REACTIONS: &[Key] = &[
    required("positive", Quantity(FORCE), "A reaction along the support's axis."),
    required("negative", Quantity(FORCE), "A reaction against it."),
];

pub(crate) const COUPLES: &[Key] = &[
    required("positive", Quantity(MOMENT), "An anticlockwise reaction."),
    required("negative", Quantity(MOMENT), "A clockwise reaction."),
];

pub(crate) const MOMENTS: &[Key] = &[
    required(
        "sagging",
        Quantity(MOMENT),
        "Under a positive moment, which stretches the local −y face.",
    ),
    required("hogging", Quantity(MOMENT), "Under a negative moment."),
];

pub(crate) const INERTIAS: &[Key] = &[
    required(
        "sagging",
        Quantity(INERTIA),
        "Under a positive moment, which stretches the local −y face.",
    ),
    required("hogging", Quantity(INERTIA), "Under a negative moment."),
];

pub(crate) const RIGIDITIES: &[Key] = &[
    required(
        "sagging",
        Quantity(RIGIDITY),
        "Under a positive moment, which stretches the local −y face.",
    ),
    required("hogging", Quantity(RIGIDITY), "Under a negative moment."),
];

pub(crate) const AXIAL_FORCES: &[Key] = &[
    required("tension", Quantity(FORCE), "The capacity in tension."),
    required("compression", Quantity(FORCE), "The capacity in compression."),
];

pub(crate) const SECTION: &[Key] = &[
    key("mp", MOMENT_BY_SIGN, "The plastic moment; inf never yields."),
    key(
        "np",
        Either(&[Quantity(FORCE), Table(AXIAL_FORCES)]),
        "The axial capacity; unlimited if absent.",
    )
    .in_frames(NO_AXIAL),
    key("tp", Quantity(MOMENT), "The plastic torque; without it none is carried at collapse.")
        .in_grillages(NO_TORSION),
    key(
        "gj",
        Quantity(RIGIDITY),
        "The torsional rigidity; without it none is carried elastically.",
    )
    .in_grillages(NO_TORSION),
    key("profile", Text, "A catalogue profile, such as \"IPE 300\"."),
    key("shape", Table(SHAPE), "A cross-section given by its dimensions."),
    key("masonry", Table(MASONRY), "Rigid blocks, with no tension in their joints.")
        .in_frames(NO_ARCHES),
    key("axis", Word(&["major", "minor"]), "\"minor\" turns the geometry a quarter turn."),
    key("wpl", Quantity(SECTION_MODULUS), "The plastic modulus, which gives mp with fy or steel."),
    key("steel", Text, "A grade of steel, such as \"S275\"."),
    key("fy", Quantity(STRESS), "The yield strength of a profile, a shape or wpl."),
    key("gamma_m", Quantity(RATIO), "The partial factor that divides fy; 1 by default."),
    key("gamma_m1", Quantity(RATIO), "The partial factor on buckling; gamma_m by default.")
        .in_frames(NO_CHECK),
    key("interaction", INTERACTION, "How axial force lowers mp.").in_frames(NO_AXIAL),
    key("e", Quantity(STRESS), "Young's modulus."),
    key("a", Quantity(AREA), "The area."),
    key(
        "i",
        Either(&[Quantity(INERTIA), Table(INERTIAS)]),
        "The second moment of area for bending in the frame's plane.",
    ),
    key("ea", Quantity(FORCE), "The axial rigidity, in place of e times a.").in_frames(NO_AXIAL),
    key(
        "ei",
        Either(&[Quantity(RIGIDITY), Table(RIGIDITIES)]),
        "The flexural rigidity, in place of e times i.",
    ),
    key("alpha", Quantity(EXPANSION), "The coefficient of thermal expansion.").in_frames(NO_HEAT),
    key("depth", Quantity(LENGTH), "The distance between the faces, for temperature gradients."),
    key("mass", Quantity(MASS), "Kilograms per unit of length, for self-weight."),
    key("cost", Quantity(RATIO), "Multiplies the section's length in a design's weight."),
    key("mp_min", Quantity(MOMENT), "The least plastic moment that design may choose."),
    key("mp_max", Quantity(MOMENT), "The greatest plastic moment that design may choose."),
    key("tie", Table(TIE), "Keeps the plastic moment in proportion to another section's."),
    key("family", Either(&[Text, List(&Text)]), "The families from which design picks a profile.")
        .in_frames(NO_PROFILES),
    key("min_width", Quantity(LENGTH), "The narrowest flange of a profile that design may pick.")
        .in_frames(NO_PROFILES),
    key("max_depth", Quantity(LENGTH), "The greatest depth of a profile that design may pick.")
        .in_frames(NO_PROFILES),
];

#[rustfmt::skip]
const SHAPE_TYPE: Kind = Word(&[
    "rectangle", "circle", "tube", "box", "i", "tee", "channel", "angle", "polygon", "thin-walled",
]);

pub(crate) const SHAPE: &[Key] = &[
    required("type", SHAPE_TYPE, "The kind of shape, which decides the dimensions needed."),
    key("b", Quantity(LENGTH), "The overall width."),
    key("h", Quantity(LENGTH), "The overall height, in the frame's plane."),
    key("d", Quantity(LENGTH), "The outer diameter."),
    key("t", Quantity(LENGTH), "The thickness of the walls or legs."),
    key("tf", Quantity(LENGTH), "The thickness of the flanges."),
    key("tw", Quantity(LENGTH), "The thickness of the web."),
    key("r", Quantity(LENGTH), "The radius of the fillets, or of a box's outer corners."),
    key("points", List(&POINT), "A polygon's corners [y, z], with z up in the frame's plane."),
    key("holes", List(&List(&POINT)), "The corners of each hole in a polygon."),
    key("walls", List(&Table(WALL)), "The centre lines of a thin-walled shape."),
];

pub(crate) const WALL: &[Key] = &[
    required("from", POINT, "One end [y, z] of the wall's centre line."),
    required("to", POINT, "Its other end."),
    required("t", Quantity(LENGTH), "The wall's thickness."),
];

pub(crate) const MASONRY: &[Key] = &[
    required("depth", Quantity(LENGTH), "The length of a joint, in the frame's plane."),
    key("width", Quantity(LENGTH), "The width across that plane; 1 m by default."),
    key("unit_weight", Quantity(UNIT_WEIGHT), "The weight per volume, for self-weight."),
    key("friction", Quantity(RATIO), "The coefficient of friction; without it nothing slides."),
    key("strength", Quantity(STRESS), "The compressive strength; without it nothing crushes."),
];

pub(crate) const FILL: &[Key] = &[
    required("level", Quantity(LENGTH), "The y of the fill's surface."),
    required("unit_weight", Quantity(UNIT_WEIGHT), "Its weight per volume."),
];

pub(crate) const TIE: &[Key] = &[
    required("section", Name, "The section to follow."),
    key("ratio", Quantity(RATIO), "This plastic moment over the other's; 1 by default."),
];

pub(crate) const MEMBER: &[Key] = &[
    required("from", Name, "The node where the member starts."),
    required("to", Name, "The node where it ends."),
    required("section", Either(&[Name, Pair(&Name)]), "Its section, or the two ends of a taper."),
    key(
        "rise",
        Quantity(LENGTH),
        "Makes it a circular arc, this far towards local +y at its middle.",
    )
    .in_frames(NO_ARCHES),
    key("blocks", Quantity(RATIO), "The number of equal parts of an arc, or of blocks of masonry.")
        .in_frames(NO_ARCHES),
    key("release", Word(&["start", "end", "both", "none"]), "Which ends are real pins."),
    key("haunch", Table(HAUNCHES), "Tees of its own plates, welded under its ends.")
        .in_frames("a grillage's beam can taper, with `section = [\"deep\", \"shallow\"]`"),
    key("joints", Table(JOINTS), "Its connections, and the zones beside them that cannot yield."),
    key(
        "acts",
        Word(&["tension", "compression", "both"]),
        "Makes it a bar that goes slack the other way.",
    )
    .in_frames(NO_AXIAL),
];

pub(crate) const HAUNCHES: &[Key] = &[
    key("start", Table(HAUNCH), "The haunch at the member's start."),
    key("end", Table(HAUNCH), "The haunch at its end."),
    key("face", FACE, "The face of both, local +y or −y; the underside by default."),
];

pub(crate) const HAUNCH: &[Key] = &[
    required(
        "length",
        Either(&[Quantity(LENGTH), List(&Quantity(LENGTH))]),
        "The distance along the member from the node to the tip, or a list for design to choose from.",
    ),
    key(
        "depth",
        Quantity(LENGTH),
        "The overall depth at the node; by default that of a full cutting.",
    ),
    key("face", FACE, "The face, local +y or −y; the underside by default."),
];

pub(crate) const JOINTS: &[Key] = &[
    key("start", Table(JOINT), "The joint at the member's start."),
    key("end", Table(JOINT), "The joint at its end."),
];

pub(crate) const JOINT: &[Key] = &[
    key("mp", MOMENT_BY_SIGN, "The connection's own plastic moment."),
    key("stiffness", Quantity(PER_ROTATION), "Its moment per radian; 0 is a pin."),
    key("zone", Quantity(LENGTH), "The length from the node that cannot yield, or \"haunch\"."),
];

pub(crate) const LOAD: &[Key] = &[
    key("case", Name, "The load case; \"default\" if absent."),
    key("node", NAMES, "The node or nodes loaded."),
    key("member", NAMES, "The member or members loaded."),
    key("at", Quantity(LENGTH), "A point load's distance from the member's start."),
    key("fx", Quantity(FORCE), "A force along x.").in_frames(GRILLAGE_LOADS),
    key("fy", Quantity(FORCE), "A force along y; downwards is negative.").in_frames(GRILLAGE_LOADS),
    key("mz", Quantity(MOMENT), "A couple, anticlockwise positive.").in_frames(GRILLAGE_LOADS),
    key("wx", INTENSITY, "A line load along x: uniform, or [start, end].")
        .in_frames(GRILLAGE_LOADS),
    key("wy", INTENSITY, "A line load along y: uniform, or [start, end].")
        .in_frames(GRILLAGE_LOADS),
    key("fz", Quantity(FORCE), "A force along z; downwards is negative.").in_grillages(FRAME_LOADS),
    key("mx", Quantity(MOMENT), "A couple about x, by the right hand.").in_grillages(FRAME_LOADS),
    key("my", Quantity(MOMENT), "A couple about y, by the right hand.").in_grillages(FRAME_LOADS),
    key("wz", INTENSITY, "A line load along z: uniform, or [start, end].")
        .in_grillages(FRAME_LOADS),
    key("over", Pair(&Quantity(LENGTH)), "The part of the member under a line load."),
    key("axes", Word(&["global", "local", "projected"]), "The axes of a load on a member."),
    key("ux", Quantity(LENGTH), "A support's movement along global x.")
        .in_frames(GRILLAGE_MOVEMENTS),
    key("uy", Quantity(LENGTH), "A support's movement along global y.")
        .in_frames(GRILLAGE_MOVEMENTS),
    key("rz", Quantity(ROTATION), "A support's rotation in radians, anticlockwise positive.")
        .in_frames(GRILLAGE_MOVEMENTS),
    key("uz", Quantity(LENGTH), "A support's movement along z.").in_grillages(FRAME_MOVEMENTS),
    key("rx", Quantity(ROTATION), "A support's rotation about x.").in_grillages(FRAME_MOVEMENTS),
    key("ry", Quantity(ROTATION), "A support's rotation about y.").in_grillages(FRAME_MOVEMENTS),
    key(
        "temperature",
        Either(&[Quantity(TEMPERATURE), Pair(&Quantity(TEMPERATURE))]),
        "A change of temperature: uniform, or [top, bottom].",
    )
    .in_frames(NO_HEAT),
    key("self_weight", Flag, "Loads every member that has a mass with its weight."),
    key("fill", Table(FILL), "The weight of fill over members of masonry.").in_frames(NO_ARCHES),
    key("path", NAMES, "The run of members that a moving load crosses, in either direction."),
    key("axles", List(&Table(AXLE)), "The forces of a moving load, which keep their spacing."),
];

pub(crate) const AXLE: &[Key] = &[
    required("at", Quantity(LENGTH), "The axle's place in its group, such as 0 for the first."),
    key("fx", Quantity(FORCE), "A force along global x.").in_frames(GRILLAGE_LOADS),
    key("fy", Quantity(FORCE), "A force along global y; downwards is negative.")
        .in_frames(GRILLAGE_LOADS),
    key("fz", Quantity(FORCE), "A force along z; downwards is negative.").in_grillages(FRAME_LOADS),
];

pub(crate) const COMBINATION: &[Key] = &[
    required("factors", Named(&Quantity(RATIO)), "The factor on each load case."),
    key("limit", Either(&[STATE, List(&STATE)]), "The limit state; ultimate by default."),
    key("constant", NAMES, "Cases that the load factor does not multiply."),
];

pub(crate) const LIMIT: &[Key] = &[
    key("member", NAMES, "The member or members limited, each on its own."),
    key("span", NAMES, "A run of members measured from one chord."),
    key("node", NAMES, "The node or nodes limited."),
    key("between", Pair(&Name), "Two nodes, whose movement apart or together is limited."),
    key("deflection", Quantity(LENGTH), "The most from the chord or the root, such as \"L/360\"."),
    key("drift", Quantity(LENGTH), "The largest sway between a member's ends, such as \"H/300\".")
        .in_frames(FROM_CHORD),
    key("ux", Quantity(LENGTH), "The largest movement along x.").in_frames(FROM_CHORD),
    key("uy", Quantity(LENGTH), "The largest movement along y.").in_frames(FROM_CHORD),
    key("uz", Quantity(LENGTH), "The largest movement along z.").in_grillages(FRAME_MOVEMENTS),
    key("combinations", NAMES, "Where it holds; every service combination by default."),
    key("cases", NAMES, "Makes it hold under each of these cases alone, in place of combinations."),
];

pub(crate) const RESTRAINT: &[Key] = &[
    required("member", NAMES, "The member or members to check out of their plane."),
    key("face", Word(&["top", "bottom", "both"]), "The face that is held, local +y or −y."),
    key("every", Quantity(LENGTH), "The spacing of the restraints, from the member's start."),
    key("at", Either(&[Quantity(LENGTH), List(&Quantity(LENGTH))]), "Their distances from it."),
    key("continuous", Flag, "Holds the face all along the member."),
    key("load", Word(&["top", "bottom", "centroid"]), "Where the loads across the member act."),
];

/// Words that other programs and textbooks use, with the key that means the same here.
#[rustfmt::skip]
pub(crate) const USUAL_SLIPS: &[(&str, &str)] = &[
    ("haunches", "haunch"), ("joint", "joints"), ("connections", "joints"), ("k", "stiffness"),
    ("tension_only", "acts"), ("side", "face"), ("strength", "capacity"), ("name", "title"), ("joints", "nodes"), ("points", "nodes"), ("elements", "members"),
    ("beams", "members"), ("bars", "members"), ("spacing", "every"), ("flange", "face"), ("combos", "combinations"),
    ("start", "from"), ("end", "to"), ("i", "from"), ("j", "to"), ("hinge", "release"),
    ("hinges", "release"), ("pin", "release"), ("pinned", "release"), ("type", "hold"),
    ("area", "a"), ("inertia", "i"), ("modulus", "e"), ("mpl", "mp"), ("npl", "np"), ("h", "depth"),
    ("zx", "wpl"), ("zp", "wpl"), ("wply", "wpl"),
    ("weight", "mass"), ("w", "wy"), ("q", "wy"), ("udl", "wy"), ("qy", "wy"), ("qx", "wx"),
    ("p", "fy"), ("py", "fy"), ("px", "fx"), ("m", "mz"), ("moment", "mz"), ("x", "at"),
    ("position", "at"), ("distance", "at"), ("dx", "ux"), ("dy", "uy"), ("settlement", "uy"),
    ("load_case", "case"), ("type", "limit"), ("cases", "factors"), ("type", "kind"), ("psi0", "psi"), ("nodes", "between"), ("case", "cases"),
    ("thickness", "depth"), ("t", "depth"), ("b", "width"), ("density", "unit_weight"), ("gamma", "unit_weight"), ("mu", "friction"), ("fc", "strength"),
    ("voussoirs", "blocks"), ("parts", "blocks"), ("segments", "blocks"), ("height", "level"),
    ("w", "wz"), ("q", "wz"), ("udl", "wz"), ("p", "fz"), ("dz", "uz"), ("settlement", "uz"), ("j", "gj"), ("mt", "tp"),
    ("engineer", "author"), ("rev", "revision"), ("bay_width", "spacing"), ("sway", "drift"),
];
