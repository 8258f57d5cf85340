//! The shapes a section can have, and the dimensions they need.

use std::mem::discriminant;

use super::plane::{Point, quarter_turn};
use super::polygon;
use super::taper::Taper;
use super::walls::{Network, Wall};
use crate::words::number;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    Rectangle {
        b: f64,
        h: f64,
    },
    Circle {
        d: f64,
    },
    Tube {
        d: f64,
        t: f64,
    },
    /// `r` is the outer radius of the corners, and `inner` the inner one where it is not `r − t`.
    Box {
        b: f64,
        h: f64,
        t: f64,
        r: f64,
        inner: Option<f64>,
    },
    I(Flanged),
    /// An I with a tee of its own plates, without fillets, welded to one flange. The tee adds `tee`
    /// to the depth, and is a mere plate while that is less than `tf`. No problem file spells it.
    Haunched {
        profile: Flanged,
        tee: f64,
        on_top: bool,
    },
    /// The flange is on top.
    Tee(Flanged),
    /// The web is on the left.
    Channel(Flanged),
    /// The heel is at the bottom left. Only a catalogue's angle has a root radius `r` and a `toe`.
    Angle {
        b: f64,
        h: f64,
        t: f64,
        r: f64,
        toe: f64,
    },
    Polygon {
        points: Vec<Point>,
        holes: Vec<Vec<Point>>,
    },
    ThinWalled(Vec<Wall>),
    /// An I, a tee or a channel after a quarter turn anticlockwise, so that its web lies level.
    Turned(Box<Shape>),
}

/// A web and flanges. A root radius `r` of zero means a welded section.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flanged {
    pub b: f64,
    pub h: f64,
    pub tf: f64,
    pub tw: f64,
    pub r: f64,
    /// Only a catalogue's channel has one.
    pub taper: Option<Taper>,
}

impl Shape {
    /// Every `type`.
    #[rustfmt::skip]
    pub const KINDS: [&str; 10] = [
        "rectangle", "circle", "tube", "box", "i", "tee", "channel", "angle", "polygon", "thin-walled",
    ];

    /// The keys of a `kind`'s dimensions; none for a shape given by points.
    pub fn keys(kind: &str) -> Vec<&'static str> {
        let shape = Self::from_dimensions(kind, |_| 0.0);
        shape.iter().flat_map(Self::dimensions).map(|(key, _)| key).collect()
    }

    /// The shape's `type`, as a problem file spells it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Rectangle { .. } => "rectangle",
            Self::Circle { .. } => "circle",
            Self::Tube { .. } => "tube",
            Self::Box { .. } => "box",
            Self::I(_) => "i",
            Self::Haunched { .. } => "haunched i",
            Self::Tee(_) => "tee",
            Self::Channel(_) => "channel",
            Self::Angle { .. } => "angle",
            Self::Polygon { .. } => "polygon",
            Self::ThinWalled(_) => "thin-walled",
            Self::Turned(upright) => upright.kind(),
        }
    }

    /// The dimensions by their keys; none for a shape given by points.
    pub fn dimensions(&self) -> Vec<(&'static str, f64)> {
        match *self {
            Self::Rectangle { b, h } => vec![("b", b), ("h", h)],
            Self::Circle { d } => vec![("d", d)],
            Self::Tube { d, t } => vec![("d", d), ("t", t)],
            Self::Box { b, h, t, r, .. } => vec![("b", b), ("h", h), ("t", t), ("r", r)],
            Self::I(f) | Self::Tee(f) | Self::Channel(f) => {
                vec![("b", f.b), ("h", f.h), ("tf", f.tf), ("tw", f.tw), ("r", f.r)]
            }
            Self::Angle { b, h, t, .. } => vec![("b", b), ("h", h), ("t", t)],
            Self::Polygon { .. } | Self::ThinWalled(_) => Vec::new(),
            Self::Haunched { profile, tee, .. } => {
                [Self::I(profile).dimensions(), vec![("tee", tee)]].concat()
            }
            Self::Turned(ref upright) => upright.dimensions(),
        }
    }

    /// The sizes that only a built-in profile has, by their keys; zero in any other shape.
    pub fn details(&self) -> Vec<(&'static str, f64)> {
        match *self.upright() {
            Self::Box { inner, .. } => vec![("r_inner", inner.unwrap_or(0.0))],
            Self::Angle { r, toe, .. } => vec![("r", r), ("r_toe", toe)],
            Self::Channel(f) => {
                let sizes = f.taper.map_or([0.0; 3], |taper| [taper.root, taper.tip, taper.toe]);
                ["tf_root", "tf_tip", "r_toe"].into_iter().zip(sizes).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The shape of a `kind` that is given by dimensions, each fetched by its key.
    pub fn from_dimensions(kind: &str, mut size: impl FnMut(&'static str) -> f64) -> Option<Self> {
        let mut flanged = || Flanged {
            b: size("b"),
            h: size("h"),
            tf: size("tf"),
            tw: size("tw"),
            r: size("r"),
            taper: None,
        };
        Some(match kind {
            "i" => Self::I(flanged()),
            "tee" => Self::Tee(flanged()),
            "channel" => Self::Channel(flanged()),
            "rectangle" => Self::Rectangle { b: size("b"), h: size("h") },
            "circle" => Self::Circle { d: size("d") },
            "tube" => Self::Tube { d: size("d"), t: size("t") },
            "box" => {
                Self::Box { b: size("b"), h: size("h"), t: size("t"), r: size("r"), inner: None }
            }
            "angle" => Self::Angle { b: size("b"), h: size("h"), t: size("t"), r: 0.0, toe: 0.0 },
            _ => return None,
        })
    }

    /// The shape with each of its `dimensions` changed.
    pub fn resized(&self, change: impl Fn(f64) -> f64) -> Self {
        self.combined(self, &|size, _| change(size)).unwrap_or_else(|| self.clone())
    }

    /// The shape that lies `share` of the way to `other`, in each of its dimensions. `None` for
    /// shapes of unlike types, and for those given by points.
    pub fn between(&self, other: &Self, share: f64) -> Option<Self> {
        self.combined(other, &|from, to| from + share * (to - from))
    }

    /// The shape whose every dimension is `mix` of this one's and the other's.
    fn combined(&self, other: &Self, mix: &impl Fn(f64, f64) -> f64) -> Option<Self> {
        let flanged = |f: &Flanged, g: &Flanged| Flanged {
            b: mix(f.b, g.b),
            h: mix(f.h, g.h),
            tf: mix(f.tf, g.tf),
            tw: mix(f.tw, g.tw),
            r: mix(f.r, g.r),
            taper: f.taper.or(g.taper).map(|_| {
                let (from, to) = (f.slope(), g.slope());
                Taper {
                    root: mix(from.root, to.root),
                    tip: mix(from.tip, to.tip),
                    toe: mix(from.toe, to.toe),
                }
            }),
        };
        match (self, other) {
            (Self::I(f), Self::I(g)) => Some(Self::I(flanged(f, g))),
            (Self::Channel(f), Self::Channel(g)) => Some(Self::Channel(flanged(f, g))),
            (
                &Self::Box { b, h, t, r, inner },
                &Self::Box { b: b2, h: h2, t: t2, r: r2, inner: inner2 },
            ) => {
                let inner = inner
                    .or(inner2)
                    .map(|_| mix(inner.unwrap_or(r - t), inner2.unwrap_or(r2 - t2)));
                Some(Self::Box {
                    b: mix(b, b2),
                    h: mix(h, h2),
                    t: mix(t, t2),
                    r: mix(r, r2),
                    inner,
                })
            }
            (
                &Self::Angle { b, h, t, r, toe },
                &Self::Angle { b: b2, h: h2, t: t2, r: r2, toe: toe2 },
            ) => {
                let (r, toe) = (mix(r, r2), mix(toe, toe2));
                Some(Self::Angle { b: mix(b, b2), h: mix(h, h2), t: mix(t, t2), r, toe })
            }
            (
                Self::Haunched { profile: f, tee: from, on_top },
                Self::Haunched { profile: g, tee: to, on_top: same_face },
            ) => (on_top == same_face).then(|| Self::Haunched {
                profile: flanged(f, g),
                tee: mix(*from, *to),
                on_top: *on_top,
            }),
            (Self::Turned(from), Self::Turned(to)) => {
                Some(Self::Turned(Box::new(from.combined(to, mix)?)))
            }
            _ if discriminant(self) == discriminant(other) => {
                let pairs = [self.dimensions(), other.dimensions()];
                Self::from_dimensions(self.kind(), |key| {
                    let found = pairs[0].iter().position(|&(name, _)| name == key);
                    found.map_or(0.0, |k| mix(pairs[0][k].1, pairs[1][k].1))
                })
            }
            _ => None,
        }
    }

    /// The shape after a quarter turn anticlockwise. An angle is mirrored as well, to keep its heel
    /// at the bottom left, which changes nothing in the frame's plane.
    pub(super) fn turned(&self) -> Self {
        let ring = |points: &Vec<Point>| points.iter().copied().map(quarter_turn).collect();
        match *self {
            Self::Circle { .. } | Self::Tube { .. } => self.clone(),
            Self::Rectangle { b, h } => Self::Rectangle { b: h, h: b },
            Self::Box { b, h, t, r, inner } => Self::Box { b: h, h: b, t, r, inner },
            Self::Angle { b, h, t, r, toe } => Self::Angle { b: h, h: b, t, r, toe },
            Self::Polygon { ref points, ref holes } => {
                Self::Polygon { points: ring(points), holes: holes.iter().map(ring).collect() }
            }
            Self::ThinWalled(ref walls) => {
                Self::ThinWalled(walls.iter().map(|wall| wall.moved(quarter_turn)).collect())
            }
            _ => Self::Turned(Box::new(self.clone())),
        }
    }

    /// The shape as it was before it was `Turned`.
    pub fn upright(&self) -> &Self {
        if let Self::Turned(upright) = self { upright } else { self }
    }

    /// The thickest part of a valid shape, which sets the steel's yield strength.
    pub fn thickness(&self) -> f64 {
        match self {
            Self::Rectangle { b, h } => b.min(*h),
            Self::Circle { d } => *d,
            Self::Tube { t, .. } | Self::Box { t, .. } | Self::Angle { t, .. } => *t,
            Self::I(f) | Self::Tee(f) | Self::Channel(f) | Self::Haunched { profile: f, .. } => {
                f.tf.max(f.tw)
            }
            Self::Turned(upright) => upright.thickness(),
            Self::Polygon { points, holes } => polygon::thickness(points, holes),
            Self::ThinWalled(walls) => walls.iter().map(|wall| wall.t).fold(0.0, f64::max),
        }
    }

    /// Says why the shape cannot exist, if it cannot.
    pub(super) fn check(&self) -> Result<(), String> {
        match self {
            Self::Polygon { points, holes } => polygon::check(points, holes),
            Self::ThinWalled(walls) => Network::new(walls).map(drop),
            Self::Haunched { profile, tee, .. } if *tee >= 0.0 => Self::I(*profile).check(),
            Self::Haunched { .. } => Err("a haunch must be deeper than its profile".into()),
            Self::Turned(upright) => upright.check(),
            _ => self.check_dimensions(),
        }
    }

    fn check_dimensions(&self) -> Result<(), String> {
        /// Beyond this ratio a thickness is lost in the rounding of the largest dimension.
        const THINNEST: f64 = 1e-7;
        let dimensions = self.dimensions();
        let largest = dimensions.iter().map(|&(_, value)| value).fold(0.0, f64::max);
        for (key, value) in dimensions.into_iter().filter(|&dimension| dimension != ("r", 0.0)) {
            if !(value > 0.0 && value.is_finite()) {
                return Err(format!("`{key}` must be a positive length, not {}", number(value)));
            }
            if value < THINNEST * largest {
                return Err(format!("`{key}` is vanishingly small beside the other dimensions"));
            }
        }
        let less = |part: &str, size: f64, whole: &str, room: f64| match size < room {
            true => Ok(()),
            false => {
                let (size, room) = (number(size), number(room));
                Err(format!("{part} = {size} must be less than {whole} = {room}"))
            }
        };
        match *self {
            Self::Tube { d, t } => less("2 t", 2.0 * t, "d", d),
            Self::Box { b, h, t, r, .. } => {
                let (side, room) = if b < h { ("b", b) } else { ("h", h) };
                less("2 t", 2.0 * t, side, room).and(less("2 r", 2.0 * r, side, room))
            }
            Self::I(f) => less("tw + 2 r", f.tw + 2.0 * f.r, "b", f.b).and(less(
                "2 (tf + r)",
                2.0 * (f.tf + f.r),
                "h",
                f.h,
            )),
            Self::Tee(f) => less("tw + 2 r", f.tw + 2.0 * f.r, "b", f.b).and(less(
                "tf + r",
                f.tf + f.r,
                "h",
                f.h,
            )),
            Self::Channel(f) => less("tw + r", f.tw + f.r, "b", f.b).and(less(
                "2 (tf + r)",
                2.0 * (f.tf + f.r),
                "h",
                f.h,
            )),
            Self::Angle { b, h, t, .. } => less("t", t, "b", b).and(less("t", t, "h", h)),
            _ => Ok(()),
        }
    }
}

impl Flanged {
    /// The web's depth between two flanges.
    pub fn web_depth(&self) -> f64 {
        self.h - 2.0 * self.tf
    }
}
