//! The numbers that an elastic analysis needs of the sections, and the refusal where one is missing.

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::{Frame, Section};
use crate::statics::{Actions, Temperature};
use crate::words::list;

/// Refuses sections that lack the stiffness their members need.
pub(super) fn require_stiffness(frame: &Frame) -> Result<()> {
    if frame.units.is_symbolic() {
        return Err(
            Error::input("a problem in symbols has no stiffnesses").hint("give it in numbers")
        );
    }
    let mut faults: Vec<Option<Diagnostic>> = vec![None; frame.sections.len()];
    for member in &frame.members {
        for index in member.sections() {
            let section = &frame.sections[index];
            let bends = section.i.is_some() || member.pinned == [true; 2];
            let [a, i] =
                if section.has_nominal_modulus { ["`ea`", "`ei`"] } else { ["`a`", "`i`"] };
            let keys = [
                ("`e`", section.e.is_some()),
                (a, section.a.is_some() || frame.is_grillage()),
                (i, bends),
            ];
            if keys.iter().any(|key| !key.1) && faults[index].is_none() {
                let missing = list(keys.iter().filter(|key| !key.1).map(|key| key.0));
                let need = format!("the elastic analysis of member {}", member.name);
                faults[index] = Some(lacks(section, &missing, &need).hint(hint(section)));
            }
        }
    }
    let faults: Vec<Diagnostic> = faults.into_iter().flatten().collect();
    if faults.is_empty() { Ok(()) } else { Err(Error::new(ErrorKind::Input, faults)) }
}

/// Refuses loads whose effect on a member depends on a number that its section lacks.
pub(crate) fn require_properties(frame: &Frame, actions: &Actions) -> Result<()> {
    for (index, member) in frame.members.iter().enumerate() {
        let heats = actions.loading.map(|loading| loading.members[index].temperature);
        for section in member.sections().map(|section| &frame.sections[section]) {
            let (key, need) = if section.i.is_none() && actions.bends(index) {
                ("`i`", "the load across")
            } else if section.alpha.is_none()
                && heats.iter().any(|&heat| heat != Temperature::default())
            {
                ("`alpha`", "the change of temperature in")
            } else if section.depth.is_none() && heats.iter().any(|heat| heat.top != heat.bottom) {
                ("`depth`", "the difference of temperature across")
            } else {
                continue;
            };
            let fault = lacks(section, key, &format!("{need} member {}", member.name));
            return Err(Error::new(ErrorKind::Input, vec![fault]));
        }
    }
    Ok(())
}

fn lacks(section: &Section, keys: &str, need: &str) -> Diagnostic {
    Diagnostic::new(format!("section `{}` lacks {keys}, which {need} needs", section.name))
        .at(section.place.clone())
}

fn hint(section: &Section) -> &'static str {
    match (&section.sizing, &section.geometry) {
        (Some(_), _) => {
            "give it a `profile` and a `steel`, or size it first with `rotula design -o`"
        }
        (None, Some(_)) => "give it `steel`, or `e = \"210 GPa\"`",
        (None, None) if section.torsion.is_some() => {
            "write, for example, `e = \"210 GPa\", i = \"8356 cm4\"`, or give `ei` or a `profile`"
        }
        (None, None) => {
            "write, for example, `e = \"210 GPa\", a = \"53.8 cm2\", i = \"8356 cm4\"`, or name a `profile`"
        }
    }
}
