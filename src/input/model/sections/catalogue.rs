//! Reads a user's catalogue of profiles from a CSV file.

mod heading;
mod row;
mod sheet;

use std::path::PathBuf;

use self::sheet::Sheet;
use crate::error::Result;
use crate::input::Source;
use crate::input::text::value::excerpt;
use crate::input::values::field::Field;
use crate::input::values::table::Table;
use crate::section::Catalogue;

/// Far more than all the world's tables, and few enough to integrate at once.
const MOST_ROWS: usize = 20_000;

impl Source {
    /// The paths of the CSV files that the problem lists under `catalogues`.
    pub fn catalogues(&self) -> Result<Vec<PathBuf>> {
        Ok(self.read_with(paths)?.0)
    }

    /// The same, whatever other faults the problem has.
    #[cfg(feature = "cli")]
    pub(crate) fn named_files(&self) -> Vec<PathBuf> {
        self.glance(|problem, _| paths(problem)).unwrap_or_default()
    }
}

fn paths(problem: &Table) -> Option<Vec<PathBuf>> {
    let files = problem.get("catalogues").map_or(Some(Vec::new()), Field::one_or_more)?;
    files.into_iter().map(|file| Some(located(&file.name()?, file))).collect()
}

fn located(path: &str, field: Field) -> PathBuf {
    // A problem written on Windows still finds its catalogue elsewhere.
    field.context.folder.join(path.replace('\\', "/"))
}

/// Adds the profiles of the file that `field` names. False if it has a fault, which is noted.
pub(super) fn read(field: Field, catalogue: &mut Catalogue) -> bool {
    let Some(path) = field.name() else { return false };
    let file = File { field, name: excerpt(&path) };
    let path = located(&path, field);
    if field.context.readable.is_some_and(|readable| !readable.contains(&path)) {
        let hint = "the page reads only the catalogues that the file listed; save it, and start `rotula open` again";
        return file.fault(None, "it may not be read from here", Some(hint.into()));
    }
    let source = match Source::read(&path) {
        Ok(source) => source,
        Err(error) => {
            let cause = error.diagnostics().first().map_or("", |fault| &fault.message);
            field
                .context
                .fault(field.at, format!("{field}: {cause}"))
                .hint("a catalogue is a CSV file, and its path starts from the problem's folder");
            return false;
        }
    };
    let family = path.file_stem().unwrap_or_default().to_string_lossy();
    match Sheet::parse(source.text()) {
        Some(sheet) => file.add(&sheet, &excerpt(&family), catalogue),
        None => file.fault(
            None,
            "no row has the headings of a name and of dimensions",
            Some("start with a row such as `name,h (mm),b (mm),tw (mm),tf (mm),r (mm)`".into()),
        ),
    }
}

struct File<'a> {
    field: Field<'a>,
    name: String,
}

impl File<'_> {
    fn add(&self, sheet: &Sheet, family: &str, catalogue: &mut Catalogue) -> bool {
        if sheet.rows.len() > MOST_ROWS {
            return self.fault(None, &format!("it has more than {MOST_ROWS} rows"), None);
        }
        let (mut sound, mut empty) = (true, true);
        for row in &sheet.rows {
            if row.is_note(sheet) {
                let note = excerpt(&row.cells.concat());
                self.warn(Some(row.line), &format!("`{note}` has no dimensions and is skipped"));
                continue;
            }
            empty = false;
            let added = row.profile(sheet, family).and_then(|(profile, doubts)| {
                doubts.iter().for_each(|doubt| self.warn(Some(row.line), doubt));
                catalogue.add(profile)
            });
            if let Err(fault) = added {
                sound = self.fault(Some(row.line), &fault.message, fault.hint);
            }
        }
        if empty {
            return self.fault(None, "it has headings but no profiles", None);
        }
        if sheet.assumes_millimetres() {
            self.warn(None, "no heading has a unit, such as `h (mm)`, so bare numbers are in mm");
        }
        sound
    }

    /// Notes a fault and returns false.
    fn fault(&self, line: Option<usize>, cause: &str, hint: Option<String>) -> bool {
        self.field.context.fault(self.field.at, self.sentence(line, cause)).hint_with(|| hint);
        false
    }

    fn warn(&self, line: Option<usize>, doubt: &str) {
        self.field.context.warn("doubts about catalogues", None, self.sentence(line, doubt));
    }

    fn sentence(&self, line: Option<usize>, clause: &str) -> String {
        let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
        format!("catalogue `{}`{line}: {clause}", self.name)
    }
}
