//! The stresses that given forces cause in each section.

use itertools::Itertools;

use super::{Symbols, Titles, columns};
use crate::order::Ordered;
use crate::readable::Measure;
use crate::report::document::{Document, row};
use crate::section::{DepthStress, SectionForces, SectionReport, Stresses};
use crate::words::{list, number};

/// Rows for each section's stresses over the depth; the JSON has a hundred or more.
const CUTS: usize = 10;

pub(super) fn describe(report: &SectionReport, document: &mut Document, symbols: &Symbols) {
    let stressed = report.sections.iter().flat_map(|(name, s)| Some((name, s.stresses.as_ref()?)));
    let stressed: Vec<(&str, &Stresses)> = stressed.collect();
    let Some(forces) = stressed.first().map(|(_, stresses)| stresses.forces) else { return };
    past_yield(report, document, symbols, forces);
    document.heading(format!("Elastic stresses under {}", applied(forces, symbols)));
    extremes(report, document, symbols);
    if forces.v != 0.0 {
        let formulas = stressed.iter().map(|(_, stresses)| stresses.shear_formula).unique();
        document.paragraph(format!("The shear force's stress is by {}.", list(formulas)));
        over_depth(&stressed, document, symbols);
        along_walls(&stressed, document, symbols);
    }
}

fn past_yield(
    report: &SectionReport,
    document: &mut Document,
    symbols: &Symbols,
    forces: SectionForces,
) {
    let yielded = report
        .sections
        .iter()
        .filter_map(|(name, s)| Some((name, s.partly_plastic.as_ref()?)))
        .collect_vec();
    if yielded.is_empty() {
        return;
    }
    document.heading(format!("Past first yield under {}", applied(forces, symbols)));
    for (name, state) in &yielded {
        let unloading = if state.residual_stress.is_some() {
            ""
        } else {
            " Unloading would make it yield in reverse."
        };
        document.paragraph(format!(
            "{name} has an elastic core {} deep.{unloading}",
            symbols.length.show(state.elastic_core)
        ));
    }
    let rows = yielded.iter().flat_map(|&(name, state)| {
        let residual = |k: usize| state.residual_stress.as_ref().map(|points| points[k][1]);
        state
            .plastic_stress
            .iter()
            .enumerate()
            .rev()
            .map(move |(k, &[z, stress])| row![name, z, stress, residual(k)])
    });
    let titles =
        columns(&[("z", &symbols.length), ("σ", &symbols.stress), ("Residual σ", &symbols.stress)]);
    document.table("partly-plastic", "Normal stress, linear between these heights", titles, rows);
    document.paragraph("Shear is taken not to affect yield. The stresses below are those of a material that would stay elastic.");
}

fn applied(SectionForces { n, v, m, m_minor, t }: SectionForces, symbols: &Symbols) -> String {
    let (force, moment) = (&symbols.force.shown, &symbols.moment.shown);
    let all = [
        ("N", n, force),
        ("V", v, force),
        ("M", m, moment),
        ("M minor", m_minor, moment),
        ("T", t, moment),
    ];
    let acting = all.into_iter().filter(|&(_, size, _)| size != 0.0);
    let acting = list(acting.map(|(name, size, unit)| format!("{name} = {} {unit}", number(size))));
    if acting.is_empty() { "no force".into() } else { acting }
}

fn extremes(report: &SectionReport, document: &mut Document, symbols: &Symbols) {
    let (stress, length) = (&symbols.stress, &symbols.length);
    let place = [("At y", length), ("z", length)];
    let titles = [&[("Least", stress)][..], &place, &[("Greatest", stress)], &place].concat();
    report.tabulate(document, ["normal-stress", "Normal stress, tension positive"], &titles, |s| {
        let stresses = s.stresses.as_ref()?;
        let ends = [stresses.sigma_least, stresses.sigma_greatest];
        Some(ends.map(|end| row![end.sigma, end.at[0], end.at[1]]).concat())
    });
    let titles: &Titles = &[
        ("Through y", length),
        ("z", length),
        ("Angle", &symbols.degrees),
        ("Lies", &symbols.none),
    ];
    report.tabulate(document, ["neutral-axis", "Neutral axis"], titles, |s| {
        let axis = s.stresses.as_ref()?.neutral_axis?;
        let lies = if axis.cuts_section { "across the section" } else { "outside the section" };
        Some(row![axis.through[0], axis.through[1], axis.angle, lies])
    });
    let titles = ["From V", "From T", "Together"].map(|title| (title, stress));
    report.tabulate(document, ["shear-stress", "Largest shear stress"], &titles, |s| {
        let stresses = s.stresses.as_ref().filter(|stresses| stresses.tau_max > 0.0)?;
        Some(row![stresses.tau_shear, stresses.tau_torsion, stresses.tau_max])
    });
    let sizes = ["σ", "τ", "σ1", "σ2", "Von Mises"].map(|title| (title, stress));
    let titles = [&place[..], &sizes, &[("Over fy/γM", &symbols.none)]].concat();
    report.tabulate(document, ["worst-point", "The worst point"], &titles, |s| {
        let (w, shape) = (s.stresses.as_ref()?.worst, s.shape.as_ref()?);
        let share = shape.fy.zip(shape.gamma_m).map(|(fy, gamma_m)| w.von_mises * gamma_m / fy);
        let ([y, z], [greater, lesser]) = (w.at, w.principal);
        Some(row![y, z, w.sigma, w.tau, greater, lesser, w.von_mises, share])
    });
    let titles = ["Class", "Part", "c/t", "Limit of class 1"].map(|title| (title, &symbols.none));
    report.tabulate(document, ["class", "Class under these forces"], &titles, |s| {
        let class = s.stresses.as_ref()?.class.filter(|class| class.ratio > 0.0)?;
        Some(row![f64::from(class.class), class.part, class.ratio, class.limit])
    });
}

fn over_depth(stressed: &[(&str, &Stresses)], document: &mut Document, symbols: &Symbols) {
    let (stress, length) = (&symbols.stress, &symbols.length);
    let rows = stressed.iter().flat_map(|&(name, stresses)| {
        let cuts = telling_cuts(&stresses.over_depth);
        cuts.into_iter().map(move |cut| row![name, cut.z, cut.width, cut.sigma, cut.tau])
    });
    let titles = columns(&[("z", length), ("Width", length), ("σ", stress), ("τ", stress)]);
    document.table("over-depth", "Over the depth", titles, rows);
}

/// From the top down: the cuts nearest to equal steps, and the one of greatest shear stress.
fn telling_cuts(cuts: &[DepthStress]) -> Vec<DepthStress> {
    let [bottom, .., top] = cuts else { return Vec::new() };
    let least =
        |by: &dyn Fn(&DepthStress) -> f64| cuts.iter().map(by).position_min_by(f64::total_cmp);
    let level = |step: usize| bottom.z + (top.z - bottom.z) * step as f64 / CUTS as f64;
    let steps = (0..=CUTS).map(|step| least(&|cut| (cut.z - level(step)).abs()));
    let chosen = steps.chain([least(&|cut| -cut.tau.abs())]).flatten();
    chosen.ordered().rev().dedup().map(|index| cuts[index]).collect()
}

fn along_walls(stressed: &[(&str, &Stresses)], document: &mut Document, symbols: &Symbols) {
    let flow = symbols.units.readable(Measure::ShearFlow);
    let rows = stressed.iter().flat_map(|&(name, stresses)| {
        stresses.shear_flow.iter().map(move |wall| {
            let (start, end) = (wall.q.first().copied(), wall.q.last().copied());
            row![name, wall.from[0], wall.from[1], wall.to[0], wall.to[1], start, end, wall.q_max]
        })
    });
    let ends = ["From y", "z", "To y", "z"].map(|title| (title, &symbols.length));
    let flows = ["q start", "q end", "Largest q"].map(|title| (title, &flow));
    let titles = columns(&[&ends[..], &flows].concat());
    document.table("shear-flow", "Shear flow along the walls' centre lines", titles, rows);
}
