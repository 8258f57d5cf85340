//! What the page may ask for. Each call brings the whole text, so the server keeps none.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

use rotula::{Audience, Diagnostic, Source};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::file::ProblemFile;
use super::runs::{Runs, Signal, locked};
use super::{Failure, Outcome, starters};
use crate::input::{Draft, Edit, afresh, edited};
use crate::report::live::{self, Aspect, Pane};
use crate::section::Catalogue;

pub struct Session {
    file: Mutex<ProblemFile>,
    runs: Runs,
}

#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "lowercase", deny_unknown_fields)]
pub enum Call {
    Starters,
    Profiles,
    /// The file, whose text is left out if it is still the version `seen`.
    Read {
        seen: Option<String>,
    },
    Save {
        text: String,
        seen: Option<String>,
        name: Option<String>,
    },
    /// The text after some edits, and what can be drawn of it.
    Draft {
        text: String,
        edits: Vec<Edit>,
        aspect: Option<Aspect>,
        combination: Option<String>,
    },
    Analyse {
        run: String,
        text: String,
        aspect: Aspect,
        combination: Option<String>,
    },
    Design {
        run: String,
        text: String,
    },
    Report {
        run: String,
        text: String,
        reader: Reader,
    },
    /// How far a run has got.
    Follow {
        run: String,
        signal: Option<Signal>,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reader {
    Anyone,
    Checker,
    Class,
}

impl Session {
    pub fn new(file: ProblemFile) -> Self {
        Self { file: Mutex::new(file), runs: Runs::default() }
    }

    /// JSON with the `answer`, or a `refusal`.
    pub fn answer(&self, call: Call) -> String {
        // Left unanswered, the page would take it that the program had stopped, and keep asking.
        let fault = "a fault in Rotula stopped this run; the terminal says where";
        panic::catch_unwind(AssertUnwindSafe(|| self.attempt(call)))
            .unwrap_or_else(|_| Err(Failure::Usage(fault.into())))
            .unwrap_or_else(|failure| json!({ "refusal": refusal(&failure) }).to_string())
    }

    fn source(&self, text: String) -> Source {
        locked(&self.file).source(text)
    }

    fn attempt(&self, call: Call) -> Outcome<String> {
        match call {
            Call::Starters => answer(starters::all()?),
            Call::Profiles => {
                let [profiles, families] = Catalogue::default().names();
                answer(json!({ "profiles": profiles, "families": families }))
            }
            Call::Read { seen } => {
                let mut stored = locked(&self.file).read()?;
                stored.text.take_if(|_| stored.version == seen);
                answer(stored)
            }
            Call::Save { text, seen, name } => {
                answer(locked(&self.file).save(&text, seen.as_deref(), name.as_deref())?)
            }
            Call::Draft { text, edits, aspect, combination } => {
                // Only an edit in the drawing is worth holding back until its result is known.
                let aspect = aspect.filter(|_| !edits.is_empty());
                let text = if edits.is_empty() { text } else { edited(&text, &edits)? };
                answer(Reading::of(&self.source(text), aspect.as_ref(), combination.as_deref()))
            }
            Call::Analyse { run, text, aspect, combination } => {
                let (frame, options) = (self.source(text).frame()?, self.runs.options(run));
                answer(Pane::of(&frame, &aspect, combination.as_deref(), &options)?)
            }
            Call::Design { run, text } => answer(self.design(run, text)?),
            Call::Report { run, text, reader } => {
                let study = rotula::study(&self.source(text).frame()?, &self.runs.options(run))?;
                answer(match reader {
                    Reader::Anyone => study.html(),
                    Reader::Checker => study.html_for(Audience::Checker)?,
                    Reader::Class => study.html_for(Audience::Class)?,
                })
            }
            Call::Follow { run, signal } => answer(self.runs.signal(run, signal)),
        }
    }

    /// A design, the text with its sizes, and the sections whose given sizes it replaces.
    fn design(&self, run: String, text: String) -> Outcome<Value> {
        let given = self.source(text.clone()).frame()?;
        let (resized, edits): (Vec<_>, Vec<_>) = afresh(&given, &text).into_iter().unzip();
        let source = self.source(if edits.is_empty() { text } else { edited(&text, &edits)? });
        let design = rotula::design(&source.frame()?, &self.runs.options(run))?;
        // The file would read a design in symbols as a multiple of Mp.
        let is_symbolic = design.units.is_symbolic();
        let sized = (!is_symbolic).then(|| source.with_sizes(&design.sizes())).transpose()?;
        Ok(json!({ "pane": Pane::of_design(&design), "text": sized, "resized": resized }))
    }
}

/// All that can be said of a text at once.
#[derive(Default, Serialize)]
struct Reading<'a> {
    text: &'a str,
    draft: Option<Draft>,
    /// A picture in place of a draft that cannot be drawn on.
    layout: Option<String>,
    /// The result, if it is quick to find. A drag then needs one call for each step.
    pane: Option<Pane>,
    faults: Vec<Diagnostic>,
    warnings: Vec<String>,
    combinations: Vec<String>,
}

impl<'a> Reading<'a> {
    fn of(source: &'a Source, aspect: Option<&Aspect>, combination: Option<&str>) -> Self {
        let bare = Self { text: source.text(), draft: Draft::of(source), ..Self::default() };
        let needs_layout = bare.draft.as_ref().is_some_and(|draft| !draft.drawable);
        match source.frame() {
            Err(error) => Self { faults: error.diagnostics().to_vec(), ..bare },
            Ok(frame) => Self {
                layout: needs_layout.then(|| live::layout(&frame, combination)),
                pane: aspect.and_then(|aspect| Pane::at_once(&frame, aspect, combination)),
                warnings: frame.warnings().to_vec(),
                combinations: live::combinations(&frame),
                ..bare
            },
        }
    }
}

fn answer(value: impl Serialize) -> Outcome<String> {
    let json = serde_json::to_string(&value).map_err(|error| Failure::Usage(error.to_string()))?;
    Ok(format!(r#"{{"answer":{json}}}"#))
}

fn refusal(failure: &Failure) -> Value {
    let Failure::Refused(error) = failure else {
        return json!({ "kind": "input", "faults": [{ "message": failure.to_string() }] });
    };
    json!({ "kind": error.kind(), "faults": error.diagnostics() })
}
