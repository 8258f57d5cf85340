//! A masonry bridge of one span or several, under its fill and an axle.

use itertools::Itertools;

use super::parts::{Draft, Guide, exact, letter, quoted, rough};
use super::{Template, check_size};
use crate::error::{Error, Result};

pub(super) fn arch(template: &Template) -> Result<String> {
    let (spans, span) = (template.bays.unwrap_or(1), template.span.unwrap_or(10.0));
    let (rise, blocks) = (template.rise.unwrap_or(0.3 * span), template.blocks.unwrap_or(40));
    if template.for_design {
        return Err(Error::input("masonry has no plastic moments to leave unsized")
            .hint("`rotula thrust` gives the least depth that stands"));
    } else if spans == 1 && template.height.is_some() {
        return Err(Error::input("`height` is that of the piers, and one span has none")
            .hint("add `--bays 2`"));
    }
    check_size(spans * (blocks + 12))?;
    let title =
        if spans == 1 { "Masonry arch".into() } else { format!("Masonry bridge of {spans} spans") };
    let mut draft = Draft::new(title, false);
    let depth = span / 14.0;
    let mut masonry = |name: &str, depth: f64| {
        draft.sections += &format!(
            "{name} = {{ masonry = {{ depth = {}, width = 1, unit_weight = 22 }} }}\n",
            rough(depth)
        );
    };
    masonry("ring", depth);
    if spans > 1 {
        masonry("pier", span / 5.0);
    }
    (0..=spans).for_each(|k| draft.node(&letter(k), k as f64 * span, 0.0));
    [0, spans].into_iter().for_each(|k| draft.support(&letter(k), "fixed"));
    let arches = (0..spans).map(|k| letter(k) + &letter(k + 1)).collect_vec();
    for (k, name) in arches.iter().enumerate() {
        let arc = format!(", rise = {}, blocks = {blocks}", exact(rise));
        draft.member_with(name, [&letter(k), &letter(k + 1)], "ring", &arc);
    }
    for k in 1..spans {
        let (top, foot) = (letter(k), format!("{}_foot", letter(k)));
        draft.node(&foot, k as f64 * span, -template.height.unwrap_or(0.4 * span));
        draft.support(&foot, "fixed");
        draft.member_with(&format!("{top}_pier"), [&foot, &top], "pier", ", blocks = 8");
    }
    let (dead, arches) = (String::from("case = \"dead\""), quoted(&arches));
    draft.load(&[dead.clone(), "self_weight = true".into()]);
    let fill = format!("fill = {{ level = {}, unit_weight = 18 }}", rough(rise + depth));
    draft.load(&[dead, format!("member = {arches}"), fill]);
    let axle =
        format!("axles = [{{ at = 0, fy = {} }}]", exact(-template.load.unwrap_or(4.0 * span)));
    draft.load(&["case = \"axle\"".into(), format!("path = {arches}"), axle]);
    draft.closing = "# The dead load stays as it is while the load factor multiplies the axle.\n\
        [combinations]\n\
        traffic = { factors = { dead = 1, axle = 1 }, constant = [\"dead\"] }\n\
        empty = { factors = { dead = 1 }, limit = \"service\" }\n"
        .into();
    Ok(draft.guided(Guide {
        commands: "`rotula collapse FILE`, or with `thrust` or `report`",
        settings: "",
        nodes: "[x, y] on the centre line, with x to the right and y up.",
        supports: "A \"fixed\" support is an abutment, on which the last joint can open.",
        sections: "A strip 1 m wide. Add friction = 0.6 to let joints slide, or strength = \"5 MPa\" to let them crush.",
        members: "rise is that of the centre line.",
        loads: "The fill reaches up to y = level. The axle crosses its path, and stands where it is worst.",
    }))
}
