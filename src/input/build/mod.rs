//! Describing a frame in Rust rather than in a file.
//!
//! Every method is named after the key of the problem file that it sets, and
//! [`FrameBuilder::build`] makes the same checks as reading a file does.
//!
//! ```
//! use rotula::Frame;
//! use rotula::build::{Load, Member, Section, Support};
//!
//! let frame = Frame::builder()
//!     .node("A", 0, 0)
//!     .node("B", 6, 0)
//!     .support("A", Support::fixed())
//!     .support("B", Support::roller())
//!     .section("beam", Section::new().mp(100).e("210 GPa"))
//!     .member("AB", Member::new("A", "B", "beam"))
//!     .load(Load::member("AB").wy(-10))
//!     .build()?;
//! assert!(frame.warnings().is_empty());
//! # Ok::<(), rotula::Error>(())
//! ```

/// Methods that each set the key of their own name to a quantity.
macro_rules! quantities {
    ($($(#[$doc:meta])+ $key:ident,)+) => {$(
        $(#[$doc])+
        pub fn $key(self, value: impl Into<Quantity>) -> Self {
            Self(self.0.with(stringify!($key), value.into().0))
        }
    )+};
}

mod cases;
mod loads;
mod members;
mod restraints;
mod sections;
mod structure;
mod value;

pub use crate::model::CaseKind;
pub use cases::{Case, Project};
pub use loads::{Axes, Axle, Combination, Limit, Load};
pub use members::{Face, Haunch, Joint};
pub use restraints::Restraint;
pub use sections::{Axis, Interaction, Masonry, Section, Shape};
pub use structure::{Acts, Member, Movement, Release, Sense, Support};
pub use value::Value;

use indexmap::IndexMap;

use super::text::value::{self as tree, Data, Entry};
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::units::Units;

/// A number in the problem's units, or text with a unit of its own such as `"210 GPa"`.
#[derive(Clone, Debug)]
pub struct Quantity(Data);

impl From<f64> for Quantity {
    fn from(number: f64) -> Self {
        Self(Data::Number(number))
    }
}

impl From<i32> for Quantity {
    fn from(number: i32) -> Self {
        Self(Data::Number(number.into()))
    }
}

impl From<&str> for Quantity {
    fn from(with_unit: &str) -> Self {
        Self(text(with_unit))
    }
}

impl From<String> for Quantity {
    fn from(with_unit: String) -> Self {
        Self(text(with_unit))
    }
}

/// Collects the parts of a frame, in any order. [`Frame::builder`] starts one.
#[derive(Clone, Debug, Default)]
pub struct FrameBuilder {
    settings: Fields,
    tables: IndexMap<&'static str, Vec<Entry>>,
    lists: IndexMap<&'static str, Vec<tree::Value>>,
}

impl Frame {
    /// Starts a frame that is described in code. See [`build`](crate::build) for an example.
    pub fn builder() -> FrameBuilder {
        FrameBuilder::default()
    }
}

impl FrameBuilder {
    /// Sets the heading of reports.
    pub fn title(&mut self, title: impl Into<String>) -> &mut Self {
        self.settings.0.insert("title", text(title));
        self
    }

    /// Makes it a grillage: the nodes are in plan, and z is up.
    pub fn grillage(&mut self) -> &mut Self {
        self.settings.0.insert("kind", text("grillage"));
        self
    }

    /// Sets the units of bare numbers and of results. The default is kN and m.
    pub fn units(&mut self, units: Units) -> &mut Self {
        if units.is_symbolic() {
            self.settings.0.insert("units", text("symbolic"));
            return self;
        }
        let force = Fields::of("force", text(units.force.symbol()));
        self.settings.0.insert("units", force.with("length", text(units.length.symbol())).data());
        self
    }

    /// Tilts the frame in second order by an angle, such as `"1/200"`, towards +x if positive. It
    /// also takes `"EN 1993"` and `"none"`.
    pub fn imperfection(&mut self, sway: impl Into<Quantity>) -> &mut Self {
        self.settings.0.insert("imperfection", Fields::of("sway", sway.into().0).data());
        self
    }

    /// Adds the profiles of a CSV file to those that sections may name.
    pub fn catalogue(&mut self, path: impl Into<String>) -> &mut Self {
        self.push("catalogues", text(path))
    }

    /// Adds a node, with x to the right and y up.
    pub fn node(
        &mut self,
        name: impl Into<String>,
        x: impl Into<Quantity>,
        y: impl Into<Quantity>,
    ) -> &mut Self {
        self.insert("nodes", name, pair(x, y))
    }

    /// Supports a node.
    pub fn support(&mut self, node: impl Into<String>, support: Support) -> &mut Self {
        self.insert("supports", node, support.data())
    }

    /// Adds a section.
    pub fn section(&mut self, name: impl Into<String>, section: Section) -> &mut Self {
        self.insert("sections", name, section.0.data())
    }

    /// Adds a member.
    pub fn member(&mut self, name: impl Into<String>, member: Member) -> &mut Self {
        self.insert("members", name, member.0.data())
    }

    /// Adds a load.
    pub fn load(&mut self, load: Load) -> &mut Self {
        self.push("loads", load.0.data())
    }

    /// Adds a combination. With none, every case acts once, in a combination named `default`.
    pub fn combination(&mut self, name: impl Into<String>, combination: Combination) -> &mut Self {
        self.insert("combinations", name, combination.data())
    }

    /// Makes the combinations from the kinds of the cases, by EN 1990.
    pub fn combinations_en_1990(&mut self) -> &mut Self {
        self.settings.0.insert("combinations", text("EN 1990"));
        self
    }

    /// Says what a load case is.
    pub fn case(&mut self, name: impl Into<String>, case: Case) -> &mut Self {
        self.insert("cases", name, case.0.data())
    }

    /// Sets the distance between frames, so that a line load may be a pressure.
    pub fn spacing(&mut self, spacing: impl Into<Quantity>) -> &mut Self {
        self.settings.0.insert("spacing", spacing.into().0);
        self
    }

    /// Sets the title block of the calculation for a checker.
    pub fn project(&mut self, project: Project) -> &mut Self {
        self.settings.0.insert("project", project.0.data());
        self
    }

    /// Adds a limit on movement in service.
    pub fn limit(&mut self, limit: Limit) -> &mut Self {
        self.push("limits", limit.0.data())
    }

    /// Has a member checked out of its plane, or adds to what holds it there.
    pub fn restraint(&mut self, restraint: Restraint) -> &mut Self {
        self.push("restraints", restraint.0.data())
    }

    /// Sets the most that a hinge may turn under the factored loads. The default is 0.1 radians.
    pub fn rotation_limit(&mut self, radians: impl Into<Quantity>) -> &mut Self {
        self.settings.0.insert("rotation_limit", radians.into().0);
        self
    }

    /// Checks the description and returns its frame, or every fault found.
    pub fn build(&self) -> Result<Frame> {
        if self.settings.0.contains_key("combinations") && self.tables.contains_key("combinations")
        {
            return Err(Error::input(
                "the combinations are either those of EN 1990 or your own, not both",
            ));
        }
        let mut problem = self.settings.clone();
        problem
            .0
            .extend(self.tables.iter().map(|(&key, entries)| (key, Data::Table(entries.clone()))));
        problem.0.extend(self.lists.iter().map(|(&key, items)| (key, Data::List(items.clone()))));
        Value(problem.data()).frame()
    }

    fn insert(&mut self, table: &'static str, name: impl Into<String>, data: Data) -> &mut Self {
        self.tables.entry(table).or_default().push(entry(name, data));
        self
    }

    fn push(&mut self, list: &'static str, data: Data) -> &mut Self {
        self.lists.entry(list).or_default().push(value(data));
        self
    }
}

/// A table with fixed keys, in which setting a key again replaces its value.
#[derive(Clone, Debug, Default)]
struct Fields(IndexMap<&'static str, Data>);

impl Fields {
    fn of(key: &'static str, data: Data) -> Self {
        Self::default().with(key, data)
    }

    fn with(mut self, key: &'static str, data: Data) -> Self {
        self.0.insert(key, data);
        self
    }

    /// Sets one key of the table that is under `key`.
    fn with_inner(mut self, key: &'static str, inner: &'static str, data: Data) -> Self {
        if let Data::Table(entries) = self.0.entry(key).or_insert(Data::Table(Vec::new())) {
            entries.retain(|entry| entry.key != inner);
            entries.push(entry(inner, data));
        }
        self
    }

    fn data(self) -> Data {
        Data::Table(self.0.into_iter().map(|(key, data)| entry(key, data)).collect())
    }
}

fn value(data: Data) -> tree::Value {
    tree::Value { at: None, data }
}

fn entry(key: impl Into<String>, data: Data) -> Entry {
    Entry { key: key.into(), at: None, value: value(data) }
}

fn text(text: impl Into<String>) -> Data {
    Data::Text(text.into())
}

fn list(items: impl IntoIterator<Item = Data>) -> Data {
    Data::List(items.into_iter().map(value).collect())
}

fn names(names: impl IntoIterator<Item = impl Into<String>>) -> Data {
    list(names.into_iter().map(text))
}

fn pair(first: impl Into<Quantity>, second: impl Into<Quantity>) -> Data {
    list([first.into().0, second.into().0])
}

fn by_sign(
    signs: [&'static str; 2],
    positive: impl Into<Quantity>,
    negative: impl Into<Quantity>,
) -> Data {
    Fields::of(signs[0], positive.into().0).with(signs[1], negative.into().0).data()
}
