//! A figure that moves, made from its drawings at the two ends of its travel.

use crate::model::Frame;
use crate::report::svg::{Figure, View};

/// A mechanism of more members would move too slowly to be seen to.
const MOST_ANIMATED: usize = 400;
/// Not quite zero, so that each mark is still drawn.
const AT_REST: f64 = 1e-4;
/// One swing from displaced to rest and back, lingering where the labels are true.
const TIMING: &str = r#"dur="3s" repeatCount="indefinite" calcMode="spline" keyTimes="0;0.25;0.55;1" keySplines="0 0 1 1;0.4 0 0.6 1;0.4 0 0.6 1""#;

/// The figures that `draw` makes, with any mechanism among them in motion.
pub(super) fn animated(frame: &Frame, draw: impl Fn(&View) -> Vec<Figure>) -> Vec<Figure> {
    let mut view = View::new(frame);
    let figures = draw(&view);
    if frame.members.len() > MOST_ANIMATED {
        return figures;
    }
    view.swing = AT_REST;
    figures.into_iter().zip(draw(&view)).map(swinging).collect()
}

/// The attributes before a path's outline, and that outline.
fn path(element: &str) -> Option<(&str, &str)> {
    element.strip_prefix("<path ")?.strip_suffix("\"/>")?.rsplit_once(" d=\"")
}

/// `displaced`, with each path that is elsewhere in `at_rest` swinging between the two.
fn swinging((displaced, at_rest): (Figure, Figure)) -> Figure {
    let commands = |outline: &str| outline.replace(|c: char| !c.is_ascii_alphabetic(), "");
    let mut others = at_rest.body.split_inclusive("/>");
    let moving = |element: &str| match path(element).zip(others.next().and_then(path)) {
        // What is drawn for the labels, which stay still, need not match.
        Some(((ink, far), (same, near)))
            if ink == same
                && far != near
                && commands(far) == commands(near)
                && !["paper", "leader"].iter().any(|class| ink.contains(class)) =>
        {
            format!(
                r#"<path {ink} d="{far}"><animate attributeName="d" values="{far};{far};{near};{far}" {TIMING}/></path>"#
            )
        }
        _ => element.into(),
    };
    Figure { body: displaced.body.split_inclusive("/>").map(moving).collect(), ..displaced }
}
