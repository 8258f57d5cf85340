//! Sections and their shapes.

use super::{Data, Fields, Quantity, by_sign, list, names, pair, text};

/// A section, given by numbers or by geometry. One with no strength is left for design to size.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Section(pub(super) Fields);

/// How axial force lowers the plastic moment, with m = M/Mp and n = N/Np.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interaction {
    /// |m| ≤ 1 and |n| ≤ 1, separately. The default for a section given by numbers.
    None,
    /// |m| + |n| ≤ 1.
    Linear,
    /// |m| + n² ≤ 1.
    Rectangle,
    /// The shape's own plastic curve. The default for a section given by geometry.
    Exact,
}

/// The axis about which the frame bends a section given by geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axis {
    /// The section stands as it is described. The default.
    Major,
    /// The section is turned a quarter turn anticlockwise.
    Minor,
}

/// Rigid blocks, with no tension in their joints.
#[derive(Clone, Debug)]
#[must_use]
pub struct Masonry(Fields);

impl Masonry {
    /// Masonry whose joints are this long, in the frame's plane.
    pub fn new(depth: impl Into<Quantity>) -> Self {
        Self(Fields::of("depth", depth.into().0))
    }

    quantities! {
        /// The width across the frame's plane; 1 m by default.
        width,
        /// The weight per volume, for self-weight.
        unit_weight,
        /// The coefficient of friction; without it nothing slides.
        friction,
        /// The compressive strength; without it nothing crushes.
        strength,
    }
}

impl Section {
    /// A section of masonry.
    pub fn masonry(masonry: Masonry) -> Self {
        Self(Fields::of("masonry", masonry.0.data()))
    }

    /// A section of which nothing is said yet.
    pub fn new() -> Self {
        Self::default()
    }

    quantities! {
        /// The plastic moment; infinity never yields.
        mp,
        /// The axial capacity, which is otherwise unlimited.
        np,
        /// In a grillage, the plastic torque.
        tp,
        /// In a grillage, the torsional rigidity.
        gj,
        /// Young's modulus.
        e,
        /// The area.
        a,
        /// The second moment of area for bending in the frame's plane.
        i,
        /// The axial rigidity, in place of `e` times `a`.
        ea,
        /// The flexural rigidity, in place of `e` times `i`.
        ei,
        /// The plastic modulus, which gives the plastic moment with `fy` or `steel`.
        wpl,
        /// The coefficient of thermal expansion.
        alpha,
        /// The distance between the faces, for temperature gradients.
        depth,
        /// Kilograms per unit of length.
        mass,
        /// The yield strength of a section given by geometry or by `wpl`.
        fy,
        /// The partial factor that divides the yield strength.
        gamma_m,
        /// The partial factor that divides resistances to buckling; by default `gamma_m`.
        gamma_m1,
        /// Multiplies the section's length in a design's weight.
        cost,
        /// The least plastic moment that design may choose.
        mp_min,
        /// The greatest plastic moment that design may choose.
        mp_max,
        /// The greatest depth of a profile that design may choose.
        max_depth,
        /// The narrowest flange of a profile that design may choose.
        min_width,
    }

    /// A plastic moment that differs by sign.
    pub fn mp_by_sign(self, sagging: impl Into<Quantity>, hogging: impl Into<Quantity>) -> Self {
        Self(self.0.with("mp", by_sign(["sagging", "hogging"], sagging, hogging)))
    }

    /// A second moment of area that differs by sign.
    pub fn i_by_sign(self, sagging: impl Into<Quantity>, hogging: impl Into<Quantity>) -> Self {
        Self(self.0.with("i", by_sign(["sagging", "hogging"], sagging, hogging)))
    }

    /// A flexural rigidity that differs by sign.
    pub fn ei_by_sign(self, sagging: impl Into<Quantity>, hogging: impl Into<Quantity>) -> Self {
        Self(self.0.with("ei", by_sign(["sagging", "hogging"], sagging, hogging)))
    }

    /// An axial capacity that differs by sign.
    pub fn np_by_sign(
        self,
        tension: impl Into<Quantity>,
        compression: impl Into<Quantity>,
    ) -> Self {
        Self(self.0.with("np", by_sign(["tension", "compression"], tension, compression)))
    }

    /// Chooses how axial force lowers the plastic moment.
    pub fn interaction(self, interaction: Interaction) -> Self {
        let word = match interaction {
            Interaction::None => "none",
            Interaction::Linear => "linear",
            Interaction::Rectangle => "rectangle",
            Interaction::Exact => "exact",
        };
        Self(self.0.with("interaction", text(word)))
    }

    /// Takes the geometry of a catalogue profile, such as `IPE 300`.
    pub fn profile(self, name: impl Into<String>) -> Self {
        Self(self.0.with("profile", text(name)))
    }

    /// Takes the geometry of a shape.
    pub fn shape(self, shape: Shape) -> Self {
        Self(self.0.with("shape", shape.0.data()))
    }

    /// Chooses the axis about which the profile, the shape or the family is bent.
    pub fn axis(self, axis: Axis) -> Self {
        let word = match axis {
            Axis::Major => "major",
            Axis::Minor => "minor",
        };
        Self(self.0.with("axis", text(word)))
    }

    /// Takes the properties of a grade of steel, such as `S275`.
    pub fn steel(self, grade: impl Into<String>) -> Self {
        Self(self.0.with("steel", text(grade)))
    }

    /// Has design choose a profile from these families, such as `["IPE"]`.
    pub fn family(self, families: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(self.0.with("family", names(families)))
    }

    /// Has design keep the plastic moment at `ratio` times that of another section.
    pub fn tie(self, section: impl Into<String>, ratio: f64) -> Self {
        let tie = Fields::of("section", text(section)).with("ratio", Data::Number(ratio));
        Self(self.0.with("tie", tie.data()))
    }
}

/// A cross-section's geometry: choose its type, then give its dimensions, as in
/// `Shape::tube().d("168.3 mm").t("5 mm")`. Points are `[y, z]`, with z up in the frame's plane.
#[derive(Clone, Debug)]
#[must_use]
pub struct Shape(Fields);

impl Shape {
    /// A solid rectangle, with `b` and `h`.
    pub fn rectangle() -> Self {
        Self::of_type("rectangle")
    }

    /// A solid circle, with `d`.
    pub fn circle() -> Self {
        Self::of_type("circle")
    }

    /// A round tube, with `d` and `t`.
    pub fn tube() -> Self {
        Self::of_type("tube")
    }

    /// A rectangular tube, with `b`, `h` and `t`.
    pub fn hollow_box() -> Self {
        Self::of_type("box")
    }

    /// An I, with `b`, `h`, `tf`, `tw` and optionally `r`.
    pub fn i() -> Self {
        Self::of_type("i")
    }

    /// A tee, with `b`, `h`, `tf`, `tw` and optionally `r`.
    pub fn tee() -> Self {
        Self::of_type("tee")
    }

    /// A channel, with `b`, `h`, `tf`, `tw` and optionally `r`.
    pub fn channel() -> Self {
        Self::of_type("channel")
    }

    /// An angle, with `b`, `h` and `t`.
    pub fn angle() -> Self {
        Self::of_type("angle")
    }

    /// A polygon through `points`, less any `holes`.
    pub fn polygon(points: &[[f64; 2]], holes: &[&[[f64; 2]]]) -> Self {
        let outline = |points: &[[f64; 2]]| list(points.iter().map(|&[y, z]| pair(y, z)));
        let holes = list(holes.iter().map(|hole| outline(hole)));
        Self(Self::of_type("polygon").0.with("points", outline(points)).with("holes", holes))
    }

    /// Thin walls, each as the two ends of its centre line and its thickness.
    pub fn thin_walled(walls: &[([f64; 2], [f64; 2], f64)]) -> Self {
        let wall = |&(from, to, t): &([f64; 2], [f64; 2], f64)| {
            let ends = Fields::of("from", pair(from[0], from[1])).with("to", pair(to[0], to[1]));
            ends.with("t", Data::Number(t)).data()
        };
        Self(Self::of_type("thin-walled").0.with("walls", list(walls.iter().map(wall))))
    }

    quantities! {
        /// The overall width.
        b,
        /// The overall height, in the frame's plane.
        h,
        /// The outer diameter.
        d,
        /// The thickness of the walls or legs.
        t,
        /// The thickness of the flanges.
        tf,
        /// The thickness of the web.
        tw,
        /// The radius of the fillets between web and flanges.
        r,
    }

    fn of_type(name: &str) -> Self {
        Self(Fields::of("type", text(name)))
    }
}
