//! What a hinge that has turned under the factored loads asks of its section: 5.6.

use super::state::{Loaded, Turned};
use super::{CheckKind, Evidence, Finding};
use crate::words::number;

/// The plastic rotation allowed if the problem does not say, in radians.
const ROTATION_LIMIT: f64 = 0.1;

impl Loaded<'_> {
    pub(super) fn hinges(&self) -> Vec<Finding> {
        let each = |hinge| self.class(hinge).into_iter().flatten().chain(self.rotation(hinge));
        self.state.hinges.iter().flat_map(each).collect()
    }

    fn at_hinge(&self, hinge: &Turned, finding: Finding) -> Finding {
        let frame = self.survey.frame;
        match frame.bearing(hinge.element) {
            Some(bearing) => Finding { subject: frame.nodes[bearing.node].name.clone(), ..finding }
                .found(Evidence::Support, None),
            None => Finding { subject: frame.members[hinge.element].name.clone(), ..finding }
                .found(Evidence::Member(hinge.element), Some(hinge.at)),
        }
    }

    /// Class 1 and, of a section that is not, the load at which it starts to yield.
    fn class(&self, hinge: &Turned) -> Option<Vec<Finding>> {
        if hinge.is_point || !(hinge.turns() || hinge.amount.extension < 0.0) {
            return None;
        }
        let cut = self.survey.cut(hinge.element, hinge.at);
        let shape = cut.shape.as_ref()?;
        let moment = if hinge.turns() {
            shape.plastic_moment()?.copysign(hinge.amount.rotation)
        } else {
            0.0
        };
        let class = shape.slenderness(hinge.axial, moment)?;
        let [ratio, limit, axial] = [class.ratio, class.limit, hinge.axial].map(number);
        let mut findings = vec![
            Finding::at_most(CheckKind::Class, self.combination, "", [class.ratio, class.limit])
                .worked(format!(
                    "the {} has c/t = {ratio}, and class 1 allows {limit} under NEd = {axial}",
                    class.part
                )),
        ];
        if let Some(formed) = hinge.formed.filter(|_| class.class > 1) {
            let working = format!(
                "a hinge forms at a load factor of {}, and class {} cannot turn",
                number(formed),
                class.class
            );
            findings.push(
                Finding::factor(CheckKind::Redistribution, self.combination, formed)
                    .worked(working),
            );
        }
        Some(findings.into_iter().map(|finding| self.at_hinge(hinge, finding)).collect())
    }

    fn rotation(&self, hinge: &Turned) -> Option<Finding> {
        let formed = hinge.formed.filter(|_| hinge.turns())?;
        let measured = [
            hinge.amount.rotation.abs(),
            self.survey.frame.rotation_limit.unwrap_or(ROTATION_LIMIT),
        ];
        let working = format!(
            "it forms at a load factor of {}, and turns by {} rad",
            number(formed),
            number(measured[0])
        );
        Some(self.at_hinge(
            hinge,
            Finding::at_most(CheckKind::Rotation, self.combination, "", measured).worked(working),
        ))
    }
}
