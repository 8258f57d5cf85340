//! Reads one entry of `supports`.

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{ANGLE, FORCE, MOMENT, PER_LENGTH, PER_ROTATION};
use crate::input::values::spelling::same_word;
use crate::input::values::table::MAKES_A_GRILLAGE;
use crate::model::{BySign, FrameKind, Restraint, Support, Vector};

#[derive(Clone, Copy)]
enum Hold {
    Both([bool; 3]),
    /// A movement, and the sign of the only reaction that it gets.
    OneWay(usize, f64),
    NominalPin,
}

const HOLDS: [(&str, Hold); 13] = [
    ("fixed", Hold::Both([true; 3])),
    ("pinned", Hold::Both([true, true, false])),
    ("nominally pinned", Hold::NominalPin),
    ("roller", Hold::Both([false, true, false])),
    ("x", Hold::Both([true, false, false])),
    ("y", Hold::Both([false, true, false])),
    ("rz", Hold::Both([false, false, true])),
    ("+x", Hold::OneWay(0, 1.0)),
    ("-x", Hold::OneWay(0, -1.0)),
    ("+y", Hold::OneWay(1, 1.0)),
    ("-y", Hold::OneWay(1, -1.0)),
    ("+rz", Hold::OneWay(2, 1.0)),
    ("-rz", Hold::OneWay(2, -1.0)),
];

const GRILLAGE_HOLDS: [(&str, Hold); 7] = [
    ("fixed", Hold::Both([true; 3])),
    ("pinned", Hold::Both([false, false, true])),
    ("z", Hold::Both([false, false, true])),
    ("rx", Hold::Both([true, false, false])),
    ("ry", Hold::Both([false, true, false])),
    ("+z", Hold::OneWay(2, 1.0)),
    ("-z", Hold::OneWay(2, -1.0)),
];

const FREE: Support = Support {
    axis: Vector::X,
    restraints: [Restraint::Free; 3],
    capacities: [BySign::UNLIMITED; 3],
    nominally_pinned: false,
};

pub(super) fn read(field: Field) -> Option<Support> {
    if !field.is_table() {
        return held(field);
    }
    let table = field.table(keys::SUPPORT)?;
    let axis = table.get("angle").map_or(Some(0.0), |angle| angle.quantity(ANGLE)).map(direction);
    let mut support = table.get("hold").map_or(Some(FREE), held)?;
    let is_sprung =
        table.get("spring").map_or(Some([false; 3]), |field| springs(field, &mut support))?;
    if support.restraints == FREE.restraints && is_sprung == [false; 3] {
        table.lacks("something to `hold`, or a `spring`");
        return None;
    }
    table.get("capacity").map_or(Some(()), |field| capacities(field, &mut support, is_sprung))?;
    for k in (0..3).filter(|&k| support.restraints[k] == Restraint::Free) {
        support.capacities[k] = BySign::UNLIMITED;
    }
    Some(Support { axis: axis?, ..support })
}

fn hold(word: Field) -> Option<Hold> {
    let (own, others, noun, hint): (&[_], &[_], _, _) = match word.context.kind.get() {
        FrameKind::Plane => (&HOLDS, &GRILLAGE_HOLDS, "grillage", MAKES_A_GRILLAGE),
        FrameKind::Grillage => (
            &GRILLAGE_HOLDS,
            &HOLDS,
            "frame",
            "in a grillage write \"pinned\", which holds z, \"fixed\", or a list of \"z\", \"rx\" and \"ry\"",
        ),
    };
    let typed = word.as_text().unwrap_or_default();
    let find = |holds: &[(&'static str, Hold)]| {
        holds.iter().map(|hold| hold.0).find(|known| same_word(known, typed))
    };
    if let (None, Some(foreign)) = (find(own), find(others)) {
        word.fault(format!("is \"{foreign}\", which only a {noun} has")).hint(hint);
        return None;
    }
    word.keyword(own)
}

fn held(field: Field) -> Option<Support> {
    // `hold = []` is a natural way to write a support that is all springs.
    let words =
        if field.key == "hold" && field.is_list() { field.list()? } else { field.one_or_more()? };
    let holds = words.into_iter().map(hold).collect::<Option<Vec<_>>>()?;
    let mut support = FREE;
    support.nominally_pinned = holds.iter().any(|hold| matches!(hold, Hold::NominalPin));
    for (k, movement) in field.context.kind.get().movements().into_iter().enumerate() {
        let both = holds.iter().any(|hold| match hold {
            Hold::Both(held) => held[k],
            Hold::NominalPin => k < 2,
            Hold::OneWay(..) => false,
        });
        let [positive, negative] = [1.0, -1.0].map(|way| {
            holds.iter().any(|hold| matches!(*hold, Hold::OneWay(j, sign) if j == k && sign == way))
        });
        if both && (positive || negative) {
            field
                .fault(format!("holds {movement} both ways and one way only"))
                .hint("name each movement once, as in [\"x\", \"+y\"]");
        } else if support.nominally_pinned && k == 2 && (both || positive || negative) {
            field.fault("is nominally pinned, so it cannot hold rz");
        } else if both || positive || negative {
            support.restraints[k] = Restraint::Held;
            let size = |acts: bool| if both || acts { f64::INFINITY } else { 0.0 };
            support.capacities[k] = BySign { positive: size(positive), negative: size(negative) };
        }
    }
    Some(support)
}

/// Adds the springs, and says which movements have one, even of no stiffness.
fn springs(field: Field, support: &mut Support) -> Option<[bool; 3]> {
    let table = field.table(keys::SPRING).filter(|springs| !springs.has_strays)?;
    let kind = field.context.kind.get();
    for (k, key) in kind.movements().into_iter().enumerate() {
        let dimension = if kind.turns(k) { PER_ROTATION } else { PER_LENGTH };
        let is_one_way = support.capacities[k].is_limited();
        let Some(spring) = table.get(key) else { continue };
        if support.restraints[k] == Restraint::Held && !is_one_way {
            spring.fault("is both held and on a spring").hint(format!("leave {key} out of `hold`"));
        } else if k == 2 && support.nominally_pinned {
            spring
                .fault("is a stiffness, which a nominally pinned base has of its own")
                .hint("make it \"pinned\", with this spring and a `capacity`");
        }
        let stiffness =
            spring.must(spring.quantity(dimension)?, "zero or positive", |k| k >= 0.0)?;
        support.restraints[k] =
            if stiffness > 0.0 { Restraint::Spring(stiffness) } else { Restraint::Free };
    }
    Some(kind.movements().map(|key| table.has(key)))
}

fn capacities(field: Field, support: &mut Support, is_sprung: [bool; 3]) -> Option<()> {
    let table = field.table(keys::CAPACITY)?;
    let kind = field.context.kind.get();
    for (k, key) in kind.movements().into_iter().enumerate() {
        let (signs, dimension) =
            if kind.turns(k) { (keys::COUPLES, MOMENT) } else { (keys::REACTIONS, FORCE) };
        let Some(field) = table.get(key) else { continue };
        if support.restraints[k] == Restraint::Free && !is_sprung[k] {
            field
                .fault("is a capacity for a movement that is free")
                .hint(format!("add {key} to `hold`, or give it a `spring`"));
        }
        let capacity = support.capacities[k].zip(field.capacity(signs, dimension)?, f64::min);
        field.must(capacity.greatest(), "positive the way that the support acts", |size| {
            size > 0.0
        })?;
        support.capacities[k] = capacity;
    }
    Some(())
}

/// Cosine and sine, exact at right angles so that a turned roller holds nothing along its track.
fn direction(degrees: f64) -> Vector {
    let quarters = degrees.rem_euclid(360.0) / 90.0;
    if (quarters - quarters.round()).abs() < 1e-12 {
        let ways = [Vector::X, Vector::Y, Vector::new(-1.0, 0.0), Vector::new(0.0, -1.0)];
        return ways[quarters.round() as usize % 4];
    }
    let (sin, cos) = degrees.to_radians().sin_cos();
    Vector::new(cos, sin)
}
