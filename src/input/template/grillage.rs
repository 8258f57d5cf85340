//! A square floor of beams that cross at right angles.

use itertools::Itertools;

use super::parts::{Draft, Guide, MODULUS, exact, quoted, rough};
use super::{Template, check_size};
use crate::error::{Error, Result};

pub(super) fn grillage(template: &Template) -> Result<String> {
    let (bays, bay) = (template.bays.unwrap_or(3), template.span.unwrap_or(2.5));
    let load = template.load.unwrap_or(8.0);
    if bays < 2 {
        return Err(Error::input("a grillage needs at least 2 `bays`, so that its beams cross"));
    }
    check_size(2 * bays * bays)?;
    let mut draft = Draft::new(format!("Grillage of {bays} by {bays} bays"), template.for_design);
    let node = |i: usize, j: usize| format!("n{i}_{j}");
    for (i, j) in (0..=bays).cartesian_product(0..=bays) {
        let edges = [i, j].iter().filter(|&&k| k == 0 || k == bays).count();
        if edges < 2 {
            draft.node(&node(i, j), i as f64 * bay, j as f64 * bay);
        }
        if edges == 1 {
            draft.support(&node(i, j), "pinned");
        }
    }
    // Sized as if each beam spanned alone, and deflected a 400th of its span.
    let whole = bays as f64 * bay;
    let (mp, i) =
        (2.0 * load * whole * whole / 8.0, 400.0 * 5.0 * load * whole.powi(3) / (384.0 * MODULUS));
    for (name, share) in [("main", 1.3), ("cross", 0.8)] {
        let strength = if template.for_design {
            String::new()
        } else {
            format!("mp = {}, ", rough(share * mp))
        };
        let i = rough(share * i * 1e8);
        draft.sections += &format!("{name} = {{ {strength}e = \"210 GPa\", i = \"{i} cm4\" }}\n");
    }
    let mut beams = Vec::new();
    for (way, line) in ["x", "y"].into_iter().cartesian_product(1..bays) {
        let place = |k: usize| if way == "x" { node(k, line) } else { node(line, k) };
        let lengths = (0..bays).map(|k| format!("{way}{line}_{}", k + 1)).collect_vec();
        for (k, name) in lengths.iter().enumerate() {
            draft.member(
                name,
                [&place(k), &place(k + 1)],
                if way == "x" { "main" } else { "cross" },
            );
        }
        beams.push(lengths);
    }
    let on_every_beam = format!("member = {}", quoted(&beams.concat()));
    draft.load(&["case = \"floor\"".into(), on_every_beam, format!("wz = {}", exact(-load))]);
    let at_a_crossing = format!("node = \"{}\"", node(bays / 2, bays.div_ceil(3)));
    draft.load(&["case = \"plant\"".into(), at_a_crossing, format!("fz = {}", rough(-load * bay))]);
    draft.combinations(&["floor", "plant"]);
    draft.limit(&format!("span = {}", quoted(&beams[bays / 2 - 1])), "deflection = \"L/250\"");
    let commands = match template.for_design {
        true => "`rotula design FILE -o sized.toml`",
        false => "`rotula collapse FILE`, or with `elastic` or `report`",
    };
    Ok(draft.guided(Guide {
        commands,
        settings: "kind = \"grillage\"\n",
        nodes: "[x, y] in plan; z is up.",
        supports: "\"pinned\" holds z, and \"fixed\" the rotations too.",
        sections: "mp is the plastic moment. A beam carries no torque unless its section has tp and gj.",
        members: "Beams are joined at the nodes that they share; release = \"start\", \"end\" or \"both\" makes pins.",
        loads: "fz is a force, wz a force per length, and mx and my couples. Downwards is negative.",
    }))
}
