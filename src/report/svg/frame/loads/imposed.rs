//! Support movements and changes of temperature, which strain a frame without loading it.

use crate::readable::Measure;
use crate::report::svg::arrows::{curl, head};
use crate::report::svg::canvas::{Canvas, DOWN, Label, RIGHT, UP, ink};
use crate::report::svg::chart::figure;
use crate::report::svg::frame::view::View;
use crate::statics::{Loading, Temperature};
use crate::words::number;

pub(crate) fn draw_imposed(canvas: &mut Canvas, view: &View, loading: &Loading) {
    for (node, &[x, y, rotation]) in loading.movements.iter().enumerate() {
        for (by, axis, beside) in
            [(x, RIGHT, DOWN), (y, UP, RIGHT)].into_iter().filter(|(by, ..)| *by != 0.0)
        {
            let way = axis * by.signum();
            let tail = view.node(node) + (beside * 30.0 + way * 5.0) * view.symbol;
            let tip = tail + way * 30.0 * view.symbol;
            canvas.line(ink::MOVEMENT, tail, tip);
            canvas.draw(ink::LOAD, &head(tip, way, 7.0 * view.symbol));
            let text =
                format!("moves {}", view.frame.units.readable(Measure::Small).show(by.abs()));
            canvas.label(Label::new(text, ink::FORCE, tip, way));
        }
        if rotation != 0.0 {
            let (side, radius) = (view.clearest(node), 28.0 * view.symbol);
            let [curve, head] = curl(view.node(node), radius, -side, rotation > 0.0);
            canvas.draw(ink::MOVEMENT, &curve);
            canvas.draw(ink::LOAD, &head);
            let text = format!("turns {} rad", number(rotation.abs()));
            canvas.label(Label::new(text, ink::FORCE, view.node(node), side).gap(radius + 4.0));
        }
    }
    for (index, member) in view.frame.members.iter().enumerate().filter(|_| !view.is_crowded()) {
        let Temperature { top, bottom } = loading.members[index].temperature;
        let faces =
            [(top, 1.0), (bottom, -1.0)].into_iter().take(if top == bottom { 1 } else { 2 });
        for (change, side) in faces.filter(|_| [top, bottom] != [0.0; 2]) {
            let [middle, others @ ..] =
                [0.5, 0.25, 0.75].map(|t| view.point(index, t * member.length));
            let text = format!("ΔT = {}°", figure(change));
            canvas.label(
                Label::new(text, ink::FORCE, middle, view.across(index) * side).or_at(others),
            );
        }
    }
}
