//! Loads, combinations and limits.

use super::{Data, Entry, Fields, Quantity, entry, list, names, pair, text};

/// One load: say what it acts on, then give its components.
#[derive(Clone, Debug)]
#[must_use]
pub struct Load(pub(super) Fields);

/// The axes in which a load on a member is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// Global x and y, per true length. The default.
    Global,
    /// Along the member and across it.
    Local,
    /// Global, with `wy` per horizontal length and `wx` per vertical length.
    Projected,
}

impl Load {
    /// A force on a node, or a movement of its support.
    pub fn node(name: impl Into<String>) -> Self {
        Self(Fields::of("node", text(name)))
    }

    /// A point load, a line load or a change of temperature on a member.
    pub fn member(name: impl Into<String>) -> Self {
        Self(Fields::of("member", text(name)))
    }

    /// A group of axles that crosses a run of members, in either direction.
    pub fn moving(
        path: impl IntoIterator<Item = impl Into<String>>,
        axles: impl IntoIterator<Item = Axle>,
    ) -> Self {
        Self(
            Fields::of("path", names(path))
                .with("axles", list(axles.into_iter().map(|axle| axle.0.data()))),
        )
    }

    /// The weight of every member whose section has a mass.
    pub fn self_weight() -> Self {
        Self(Fields::of("self_weight", Data::Flag(true)))
    }

    /// The weight of fill over an arch of masonry, up to the y of its `level`.
    pub fn fill(self, level: impl Into<Quantity>, unit_weight: impl Into<Quantity>) -> Self {
        let fill = Fields::of("level", level.into().0).with("unit_weight", unit_weight.into().0);
        Self(self.0.with("fill", fill.data()))
    }

    /// Puts the load in a case other than `default`.
    pub fn case(self, name: impl Into<String>) -> Self {
        Self(self.0.with("case", text(name)))
    }

    quantities! {
        /// A point load's distance from the member's start.
        at,
        /// A force along x.
        fx,
        /// A force along y; downwards is negative.
        fy,
        /// A couple, anticlockwise positive.
        mz,
        /// A uniform line load along x.
        wx,
        /// A uniform line load along y; downwards is negative.
        wy,
        /// A support's movement along global x.
        ux,
        /// A support's movement along global y.
        uy,
        /// A support's rotation in radians, anticlockwise positive.
        rz,
        /// A uniform change of temperature.
        temperature,
        /// In a grillage, a force along z; downwards is negative.
        fz,
        /// In a grillage, a couple about x.
        mx,
        /// In a grillage, a couple about y.
        my,
        /// In a grillage, a uniform line load along z.
        wz,
        /// In a grillage, a support's movement along z.
        uz,
        /// In a grillage, a support's rotation about x.
        rx,
        /// In a grillage, a support's rotation about y.
        ry,
    }

    /// In a grillage, a line load along z that varies linearly.
    pub fn wz_varying(self, start: impl Into<Quantity>, end: impl Into<Quantity>) -> Self {
        Self(self.0.with("wz", pair(start, end)))
    }

    /// A line load along x that varies linearly.
    pub fn wx_varying(self, start: impl Into<Quantity>, end: impl Into<Quantity>) -> Self {
        Self(self.0.with("wx", pair(start, end)))
    }

    /// A line load along y that varies linearly.
    pub fn wy_varying(self, start: impl Into<Quantity>, end: impl Into<Quantity>) -> Self {
        Self(self.0.with("wy", pair(start, end)))
    }

    /// Changes of temperature on the member's local +y and −y faces.
    pub fn temperature_varying(
        self,
        top: impl Into<Quantity>,
        bottom: impl Into<Quantity>,
    ) -> Self {
        Self(self.0.with("temperature", pair(top, bottom)))
    }

    /// Confines a line load between two distances from the member's start.
    pub fn over(self, start: impl Into<Quantity>, end: impl Into<Quantity>) -> Self {
        Self(self.0.with("over", pair(start, end)))
    }

    /// Chooses the axes of a load on a member.
    pub fn axes(self, axes: Axes) -> Self {
        let word = match axes {
            Axes::Global => "global",
            Axes::Local => "local",
            Axes::Projected => "projected",
        };
        Self(self.0.with("axes", text(word)))
    }
}

/// One axle of a [moving](Load::moving) load.
#[derive(Clone, Debug)]
#[must_use]
pub struct Axle(Fields);

impl Axle {
    /// An axle at this place in its group, such as 0 for the first.
    pub fn at(place: impl Into<Quantity>) -> Self {
        Self(Fields::of("at", place.into().0))
    }

    quantities! {
        /// A force along global x.
        fx,
        /// A force along global y; downwards is negative.
        fy,
        /// In a grillage, a force along z.
        fz,
    }
}

/// A factored sum of load cases.
#[derive(Clone, Debug)]
#[must_use]
pub struct Combination {
    states: &'static [&'static str],
    factors: Vec<Entry>,
    constant: Vec<String>,
}

impl Combination {
    /// A combination for strength.
    pub fn ultimate() -> Self {
        Self { states: &["ultimate"], factors: Vec::new(), constant: Vec::new() }
    }

    /// A combination in which the limits hold.
    pub fn service() -> Self {
        Self { states: &["service"], ..Self::ultimate() }
    }

    /// A combination for both purposes.
    pub fn ultimate_and_service() -> Self {
        Self { states: &["ultimate", "service"], ..Self::ultimate() }
    }

    /// Adds a case that grows with the load factor.
    pub fn factor(mut self, case: impl Into<String>, factor: f64) -> Self {
        self.factors.push(entry(case, Data::Number(factor)));
        self
    }

    /// Adds a case that stays at its factored value while the others grow.
    pub fn constant(mut self, case: impl Into<String>, factor: f64) -> Self {
        let case = case.into();
        self.constant.push(case.clone());
        self.factor(case, factor)
    }

    pub(super) fn data(self) -> Data {
        let factors = Fields::of("factors", Data::Table(self.factors));
        factors
            .with("limit", names(self.states.iter().copied()))
            .with("constant", names(self.constant))
            .data()
    }
}

/// A limit on movement: say what it applies to, then give the largest movement allowed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Limit(pub(super) Fields);

impl Limit {
    /// A limit on a member's `deflection` or `drift`.
    pub fn member(name: impl Into<String>) -> Self {
        Self(Fields::of("member", text(name)))
    }

    /// A limit on the `deflection` of a run of members from one chord.
    pub fn span(members: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Fields::of("span", names(members)))
    }

    /// A limit on the `ux` or `uy` of one node relative to another, as for the spread of crane rails.
    pub fn between(first: impl Into<String>, second: impl Into<String>) -> Self {
        Self(Fields::of("between", names([first.into(), second.into()])))
    }

    /// A limit on a node's `ux` or `uy`.
    pub fn node(name: impl Into<String>) -> Self {
        Self(Fields::of("node", text(name)))
    }

    quantities! {
        /// The largest distance from the chord: a length, or a fraction such as `"L/360"`.
        deflection,
        /// The largest sway between the member's ends: a length, or a fraction such as `"H/300"`.
        drift,
        /// The largest movement along x.
        ux,
        /// The largest movement along y.
        uy,
        /// In a grillage, the largest movement along z.
        uz,
    }

    /// Makes the limit hold under each of these cases alone, in place of the service combinations.
    pub fn cases(self, chosen: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(self.0.with("cases", names(chosen)))
    }

    /// Confines the limit to some of the service combinations.
    pub fn combinations(self, chosen: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(self.0.with("combinations", names(chosen)))
    }
}
