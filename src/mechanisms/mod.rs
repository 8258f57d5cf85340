//! The method of combining mechanisms, from the geometry of any plane frame.
//!
//! `critical` finds the sections that may yield, and `space` every compatible way in which they
//! can. `independent` picks a basis that an engineer would recognise. `programs` solves both bound
//! theorems over it, and `exhaustive` or `search` lists the other combinations. docs/mechanisms.md
//! gives the method.

mod combined;
mod critical;
mod exhaustive;
mod independent;
mod layout;
mod links;
mod loads;
mod measure;
mod naming;
mod panels;
mod peaks;
mod present;
mod programs;
mod redundants;
mod results;
mod search;
mod setting;
mod site;
mod space;
mod stretches;
mod superposition;
mod travelling;

pub(crate) use critical::{sites, weakest_axially};
pub(crate) use exhaustive::{MOST_LISTED_SITES, MOST_MECHANISMS};
pub use links::Link;
pub(crate) use links::point_name;
pub(crate) use programs::lowest;
pub use results::{
    Cause, CriticalSection, Demand, Mechanism, MechanismKind, MechanismSet, Mechanisms,
};
pub(crate) use results::{LoadPlace, LoadWork, Redundants};
pub(crate) use setting::{Setting, bending_only, carries_load};
pub(crate) use site::Site;
pub(crate) use space::Space;
pub use stretches::Stretch;
pub(crate) use stretches::above;
pub use superposition::SpanMoments;
pub use travelling::TravellingHinge;

use crate::error::{Error, Result};
use crate::model::Frame;
use crate::named::Named;
use crate::options::Options;
use crate::results::MemberForces;
use crate::statics::Statics;

/// The work grows with the cube of the number of sections, and takes some seconds at this many.
const MOST_SITES: usize = 2000;
/// How closely two routes to one load factor must agree.
pub(crate) const AGREEMENT: f64 = 2e-6;

/// The working of each ultimate combination, in a frame whose sections all have their strengths.
pub(crate) fn combine(frame: &Frame, options: &Options) -> Result<Mechanisms> {
    let frame = &*crate::collapse::at_collapse(frame, options)?;
    let (simplified, caveat) = bending_only(frame);
    let statics = Statics::plastic(&simplified);
    let mut warnings = statics.warnings();
    let bending_only = caveat.is_some();
    warnings.extend(caveat.into_iter().chain(frame.unused_imperfection()));
    let mut sets = Vec::new();
    for combination in simplified.ultimate()? {
        options.progress(&format!("combining mechanisms for {}", combination.name), None)?;
        let set = solve(&Setting::new(&statics, combination, options)?)?;
        if set.load_factor.is_none() {
            warnings
                .push(format!("combination `{}` does no work on any mechanism", combination.name));
        }
        sets.push((combination.name.clone(), set));
    }
    let combinations: Named<MechanismSet> = sets.into_iter().collect();
    if combinations.values().all(|set| set.load_factor.is_none()) {
        return Err(Error::no_answer("the growing loads do no work on any mechanism, so none has a load factor")
            .hint("loads carried by axial force alone need a section given by `np`; `rotula collapse` also counts the axial strength of profiles"));
    }
    Ok(Mechanisms {
        units: frame.units,
        bending_only,
        combinations,
        warnings,
        frame: frame.clone(),
    })
}

fn solve(setting: &Setting) -> Result<MechanismSet> {
    let midspan = setting.options.midspan;
    require_few(sites(setting, None, midspan).len())?;
    let limit = setting.limit()?;
    let sites = sites(setting, limit.as_ref(), midspan);
    require_few(sites.len())?;
    let mut space = Space::new(setting, &sites);
    let labels = independent::choose(&mut space);
    let independent = space
        .basis
        .iter()
        .zip(labels)
        .map(|(mode, (kind, name))| space.mechanism(mode, kind, name));
    let independent: Vec<Mechanism> = independent.collect::<Result<_>>()?;

    let (listed, best) = (exhaustive::all(&space), lowest(&space)?);
    let is_listed = listed.is_some();
    let kinematic = best.as_ref().and_then(|best| space.factor(best));
    let candidates = listed.unwrap_or_else(|| search::around(&space, best));
    let (combined, is_whole) = combined::ranked(&space, &independent, candidates);
    let governing = combined::governing(independent.iter().chain(&combined));
    let load_factor = governing.and_then(|mechanism| mechanism.load_factor);

    let (static_factor, mut forces) = programs::highest(&space)?.unzip();
    let true_factor = limit.as_ref().map(|limit| limit.lower_bound);
    let is_exact = agree(load_factor, true_factor);
    if !(agree(load_factor, kinematic)
        && agree(load_factor, static_factor)
        && (is_exact || midspan))
    {
        return Err(Error::unproven(format!(
            "the mechanisms of combination `{}` do not lead to its collapse load factor",
            setting.actions.name
        ))
        .hint("sections very close together can cause this; `rotula collapse` does not depend on them"));
    }
    // Where the moments are not unique, only the proved field is also safe between the sections.
    if let Some(limit) = limit.as_ref().filter(|_| is_exact) {
        forces = Some(sites.iter().map(|site| setting.force(&limit.field, site)).collect());
    }
    let section = |(k, site)| {
        setting.critical_section(site, forces.as_ref().map(|forces: &Vec<f64>| forces[k]))
    };
    let field = limit.as_ref().map(|limit| &limit.field).filter(|_| is_exact);
    let (spans, superposed) =
        field.map(|field| superposition::superpose(setting, field)).unwrap_or_default();
    let members = |(field, lowest): (_, &Mechanism)| {
        MemberForces::moving(setting.frame(), &setting.actions, field, &lowest.motion)
    };
    Ok(MechanismSet {
        load_factor,
        mp: None,
        sized: None,
        formula: load_factor.and_then(|factor| setting.frame().units.load_at(factor)),
        spans,
        superposed,
        members: field.zip(governing).map(members).unwrap_or_default(),
        travelling_hinges: governing
            .map(|lowest| travelling::curves(setting, &sites, lowest))
            .unwrap_or_default(),
        plastic_zones: field
            .map(|field| stretches::plastic_zones(setting, field))
            .unwrap_or_default(),
        governing: governing.map(|mechanism| mechanism.name.clone()),
        critical_sections: sites.iter().enumerate().map(section).collect(),
        redundancy: setting.statics.redundancy(),
        bending_redundancy: sites.len() - space.freedoms(),
        independent,
        combined,
        exhaustive: is_listed && is_whole,
        static_factor,
        true_factor: true_factor.filter(|_| !is_exact),
        actions: setting.actions.clone(),
        redundants: limit.and_then(|limit| redundants::choose(&space, &limit.field)),
    })
}

fn require_few(sites: usize) -> Result<()> {
    if sites <= MOST_SITES {
        return Ok(());
    }
    Err(Error::input(format!(
        "the frame has {sites} critical sections, and mechanisms are combined for at most {MOST_SITES}"
    ))
    .hint("`rotula collapse` finds the lowest mechanism of a frame of any size"))
}

fn agree(first: Option<f64>, second: Option<f64>) -> bool {
    match (first, second) {
        (Some(first), Some(second)) => (first - second).abs() <= AGREEMENT * first.abs(),
        _ => first == second,
    }
}
