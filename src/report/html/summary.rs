//! What heads a report: the verdict of each analysis, and what is left out.

use crate::report::document::{Block, Describe, Document, Tone};
use crate::study::Study;

impl Describe for Study {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        document.verdict_of(self.check.as_ref());
        document.verdict_of(self.design.as_ref());
        document.verdict_of(self.collapse.as_ref());
        document.verdict_of(self.elastic.as_ref());
        document.verdict_of(self.thrust.as_ref());
        match &self.collapse {
            Some(collapse) if collapse.combinations.len() > 1 => document.load_factors(collapse),
            Some(_) => {}
            None if self.thrust.is_some() => {}
            None => {
                document.verdict(Tone::Plain, "Elastic analysis only: no collapse load is found")
            }
        }
        if !self.left_out.is_empty() {
            document.heading("Left out");
            document.lines(self.left_out.iter().map(|line| format!("- {line}")));
        }
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    pub(super) fn verdict_of(&mut self, result: Option<&impl Describe>) {
        let mut blocks = result.into_iter().flat_map(|result| Self::of(result, None).blocks);
        self.blocks.extend(blocks.find(|block| matches!(block, Block::Verdict(..))));
    }
}
