//! Plastic analysis and minimum-weight design of plane frames, grillages and arches.
//!
//! Read a [`Frame`] from a problem file, parse it from text or [`build`] it, and hand it to an
//! analysis. Every result serialises to the JSON of the command line, writes itself out as a
//! [`Report`] and, mostly, draws itself as a [`Picture`]. An answer that cannot be proved is an
//! [`Error`].
//!
//! ```
//! let beam: rotula::Frame = r#"
//!     nodes = { A = [0, 0], B = [10, 0] }
//!     supports = { A = "fixed", B = "roller" }
//!     sections.beam = { mp = 100 }
//!     members.AB = { from = "A", to = "B", section = "beam" }
//!     loads = [{ member = "AB", wy = -1 }]
//! "#
//! .parse()?;
//! let collapse = rotula::collapse(&beam, &rotula::Options::default())?;
//! assert!((collapse.load_factor - (6.0 + 32_f64.sqrt())).abs() < 1e-6);
//! # Ok::<(), rotula::Error>(())
//! ```
//!
//! | To find | Call |
//! |---|---|
//! | The collapse load | [`collapse()`] |
//! | The load that can come and go for ever | [`shakedown()`], [`cycles()`] |
//! | The lightest frame | [`design()`] |
//! | Whether a frame is adequate | [`check()`] |
//! | How much more of one load it takes | [`reserve()`] |
//! | The mechanisms and their virtual work | [`mechanisms()`] |
//! | The bounds that a guess gives | [`trial_mechanism`], [`trial_moments`] |
//! | Deflections | [`elastic()`] |
//! | The order in which hinges form | [`history()`] |
//! | Either of those in second order | [`Options::second_order`] |
//! | How safely masonry stands | [`thrust()`] |
//! | A section's properties and stresses | [`SectionReport`] |
//! | All of it, for a calculation report | [`study()`] |
//!
//! A frame can be read through its [`view`]s and [written](Frame::write) back, and
//! [`MemberForces::at`] gives the forces at any point. [`Options::cancel_when`] ends a long run.
//!
//! With `default-features = false` the crate builds without the command line's dependencies.

#![warn(missing_docs)]

// The command line calls the library by its name, as any other program does.
#[cfg(feature = "cli")]
extern crate self as rotula;

mod bounds;
mod check;
// Public only so that the binary and the Python package can both be the command.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod collapse;
mod design;
mod displaced;
mod elastic;
mod envelope;
mod error;
mod history;
mod input;
mod line_of_thrust;
mod mechanisms;
mod model;
mod moving;
mod named;
mod options;
mod order;
mod parallel;
mod path;
mod readable;
mod report;
mod reserve;
mod response;
mod results;
mod save;
mod schedule;
mod section;
mod shakedown;
mod solver;
mod statics;
mod study;
mod symbols;
mod thrust;
mod units;
pub mod view;
mod words;

pub use bounds::{Bound, Bounds, Breach, FixedMoment, Misplaced, Move, Position, Trial};
pub use check::{Check, CheckKind, Concurrent, Finding, LoadFactors, check};
pub use collapse::{Collapse, CollapseKind, CollapseState, collapse};
pub use design::{ChosenHaunch, Constraint, ConstraintHinge, Design, SizedSection, design};
pub use design::{mechanisms, trial_mechanism, trial_moments};
pub use envelope::{Envelope, EnvelopePoint, Extremes, Reading};
pub use error::{Diagnostic, Error, ErrorKind, Place, Result};
pub use history::{Event, Factored, History, LoadHistory, NumberedHinge, Residual, history};
pub use input::{Size, Source, Template, TemplateKind, build, schema};
pub use line_of_thrust::MasonryJoint;
pub use mechanisms::{
    Cause, CriticalSection, Demand, Link, Mechanism, MechanismKind, MechanismSet, Mechanisms,
    SpanMoments, Stretch, TravellingHinge,
};
pub use model::{Crossing, Frame, Pattern};
pub use named::Named;
pub use options::{Options, Progress};
pub use path::{Ending, Sway};
pub use report::{Audience, Cell, Picture, Report, Style, Table};
pub use reserve::{Reserve, reserve};
pub use response::{
    Buckled, Elastic, ElasticMember, ElasticState, Influence, InfluenceLine, MemberPoint, elastic,
};
pub use results::{Hinge, InternalForces, MemberForces};
pub use schedule::ScheduleItem;
pub use section::{
    DepthStress, NeutralAxis, PartlyPlastic, PointStress, SectionForces, SectionProperties,
    SectionReport, ShapeProperties, Slenderness, StressState, Stresses, WallFlow,
};
pub use shakedown::{
    CycleRun, CycleStep, Cycles, ResidualForces, Shakedown, ShakedownMode, cycles, shakedown,
};
pub use solver::Solver;
pub use study::{Study, study};
pub use thrust::{Thrust, ThrustRange, ThrustState, thrust};
pub use units::{ForceUnit, LengthUnit, Units};
