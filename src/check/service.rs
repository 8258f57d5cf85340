//! The checks under service loads: the problem's limits, and that no hinge forms.

use itertools::Itertools;

use super::{CheckKind, Evidence, Finding};
use crate::elastic::{Chord, Fixity, Response, Settled, Structure};
use crate::error::Result;
use crate::model::{Combination, Frame, LimitKind};
use crate::order::Ordered;
use crate::readable::Measure;
use crate::statics::{Actions, Factors, Strength};
use crate::words::number;

/// The elastic frame under all the loads of one combination.
pub(crate) struct Stressed<'a> {
    pub structure: Settled<'a>,
    pub combination: &'a Combination,
    pub actions: Actions,
    pub response: Response,
}

/// The combinations in which some limit holds.
pub(crate) fn limited(frame: &Frame) -> Vec<usize> {
    frame
        .limits
        .iter()
        .flat_map(|limit| limit.combinations.iter().copied())
        .unique()
        .ordered()
        .collect()
}

impl<'a> Stressed<'a> {
    /// Nominally pinned bases have their stiffness for service.
    pub fn in_service(structure: &'a Structure<'a>, combination: &'a Combination) -> Result<Self> {
        Self::new(structure, combination, Fixity::Service)
    }

    /// Nominally pinned bases are pins.
    pub fn ultimate(structure: &'a Structure<'a>, combination: &'a Combination) -> Result<Self> {
        Self::new(structure, combination, Fixity::Strength)
    }

    fn new(
        structure: &'a Structure<'a>,
        combination: &'a Combination,
        fixity: Fixity,
    ) -> Result<Self> {
        let actions = Actions::proportional(structure.statics.frame, combination);
        let (structure, response) = structure.settle(&actions, Factors::at(1.0), fixity)?;
        Ok(Self { structure, combination, actions, response })
    }

    /// Every service check of the combination that has this index.
    pub fn service(&self, index: usize) -> Result<Vec<Finding>> {
        let frame = self.structure.statics.frame;
        let mut findings: Vec<Finding> = self.limits(index).collect();
        let nearest = self.nearness_to_yield(&Strength::new(frame, &self.actions)?);
        findings.extend(Finding::worst(&nearest).cloned());
        Ok(findings)
    }

    /// The greatest share of any section's plastic resistance in use.
    pub fn utilisation(&self) -> Result<f64> {
        let strength = Strength::new(self.structure.statics.frame, &self.actions)?;
        Ok(strength.utilisation(&self.actions, &self.response.field))
    }

    /// The problem's limits that hold in it.
    pub fn limits(&self, index: usize) -> impl Iterator<Item = Finding> {
        let limits = self.structure.statics.frame.limits.iter();
        limits
            .positions(move |limit| limit.combinations.contains(&index))
            .map(|limit| self.limit(limit))
    }

    /// For each element that is loaded and can yield, the section that comes nearest to it.
    pub fn nearness_to_yield(&self, strength: &Strength) -> Vec<Finding> {
        let frame = self.structure.statics.frame;
        let findings = (0..frame.element_count()).filter_map(|member| {
            let peaks =
                strength.pieces(member).iter().enumerate().flat_map(|(piece, resistance)| {
                    let piece = self.actions.piece(&self.response.field, member, piece);
                    let peaks = resistance.peaks(&piece, 0.0).into_iter();
                    peaks
                        .filter(|peak| !peak.face.is_slack())
                        .map(move |peak| (piece.position(peak.t), peak))
                });
            let (at, peak) = peaks.min_by(|a, b| b.1.utilisation.total_cmp(&a.1.utilisation))?;
            let (subject, evidence, at) = match frame.bearing(member) {
                Some(bearing) => (&frame.nodes[bearing.node].name, Evidence::Support, None),
                None => (&frame.members[member].name, Evidence::Member(member), Some(at)),
            };
            let measured = [peak.utilisation, 1.0];
            Some(
                Finding::at_most(CheckKind::ServiceHinge, self.combination, subject, measured)
                    .found(evidence, at)
                    .worked(format!(
                        "the elastic forces use {} of the plastic resistance",
                        number(peak.utilisation)
                    )),
            )
        });
        findings.collect()
    }

    fn limit(&self, limit: usize) -> Finding {
        let (frame, moved) = (self.structure.statics.frame, &self.response.displacements);
        let name = |member: &usize| frame.members[*member].name.as_str();
        let (kind, subject, member, at, value) = match &frame.limits[limit].kind {
            &LimitKind::Movement { node, axis } => (
                [CheckKind::Ux, CheckKind::Uy, CheckKind::Uz][axis],
                frame.nodes[node].name.clone(),
                None,
                None,
                moved[node][axis],
            ),
            &LimitKind::Spread { nodes, axis } => {
                let subject = nodes.map(|node| frame.nodes[node].name.as_str()).join(" to ");
                (
                    CheckKind::Spread,
                    subject,
                    None,
                    None,
                    moved[nodes[1]][axis] - moved[nodes[0]][axis],
                )
            }
            LimitKind::Drift { member } => {
                let drift = Chord::new(frame, frame.members[*member].nodes).drift(moved);
                (CheckKind::Drift, name(member).into(), Some(*member), None, drift)
            }
            LimitKind::Deflection { members, ends, root } => {
                let chord = Chord::new(frame, *ends).rooted(*root);
                let shape =
                    |member: usize| self.structure.deflected(&self.actions, &self.response, member);
                let gaps = members
                    .iter()
                    .map(|&member| (member, shape(member).furthest(frame, &chord, moved)));
                let (member, (at, gap)) =
                    gaps.max_by(|a, b| a.1.1.abs().total_cmp(&b.1.1.abs())).unwrap_or_default();
                (CheckKind::Deflection, frame.name_of_run(members), Some(member), Some(at), gap)
            }
        };
        let finding = Finding::at_most(
            kind,
            self.combination,
            &subject,
            [value.abs(), frame.limits[limit].allowed],
        );
        let [value_shown, allowed] = [finding.value, finding.limit]
            .map(|length| frame.units.readable(Measure::Small).show(length));
        let datum = match frame.limits[limit].kind {
            LimitKind::Deflection { root: Some(_), .. } => " from its root",
            LimitKind::Deflection { .. } => " from its chord",
            _ => "",
        };
        let finding =
            finding.worked(format!("it moves {value_shown}{datum}, and may move {allowed}"));
        let within = member.map(|member| name(&member).to_owned()).filter(|own| *own != subject);
        Finding { within, ..finding }
            .found(Evidence::Limit { limit, member, sign: value.signum() }, at)
    }
}
