use std::path::PathBuf;

use rotula::{SectionReport, Style};

use super::input::{Answer, Input};
use super::{Failure, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A problem file, which may hold sections alone, or a profile such as "IPE 300"
    #[arg(value_name = "FILE|PROFILE")]
    subject: PathBuf,
    /// The grade of a profile, such as S275, S355J2H, A992 or "A500 Gr C"
    #[arg(long, value_name = "GRADE")]
    steel: Option<String>,
    /// Axial force, tension positive
    #[arg(long, value_name = "FORCE", allow_hyphen_values = true)]
    n: Option<String>,
    /// Shear force in the frame's plane
    #[arg(long, value_name = "FORCE", allow_hyphen_values = true)]
    v: Option<String>,
    /// Moment in the frame's plane, positive where it stretches the bottom
    #[arg(long, value_name = "MOMENT", allow_hyphen_values = true)]
    m: Option<String>,
    /// Moment about the vertical axis, positive where it stretches the left side
    #[arg(long, value_name = "MOMENT", allow_hyphen_values = true)]
    m_minor: Option<String>,
    /// Torque
    #[arg(long, value_name = "MOMENT", allow_hyphen_values = true)]
    t: Option<String>,
    #[command(flatten)]
    output: output::Drawn,
}

const EXAMPLES: &str = "\
A force may carry its unit. A bare number is in the file's units, or in N and mm for a profile.

Examples:
  rotula section \"IPE 300\" --steel S275
  rotula section \"IPE 300\" --steel S275 --n \"-200 kN\" --m \"90 kNm\" --v \"60 kN\"
  rotula section portal.toml";

impl Args {
    pub fn run(self) -> Outcome {
        self.output.emit(&self.read()?, Style::default())
    }

    fn read(&self) -> Outcome<Answer<SectionReport>> {
        let typed = [&self.n, &self.v, &self.m, &self.m_minor, &self.t];
        let keyed = ["n", "v", "m", "m_minor", "t"].into_iter().zip(typed);
        let forces: Vec<_> =
            keyed.filter_map(|(key, text)| Some((key, text.as_deref()?))).collect();
        if let Some(name) = self.profile() {
            let result = SectionReport::of_loaded_profile(name, self.steel.as_deref(), &forces)?;
            return Ok(Answer { result, input: None });
        }
        if self.steel.is_some() {
            let advice = "--steel goes with a profile's name; in a file, give each section `steel`";
            return Err(Failure::Usage(advice.into()));
        }
        let input = Input::read(&self.subject)?;
        Ok(Answer { result: input.source.sections()?.under_typed(&forces)?, input: Some(input) })
    }

    /// The subject, unless it is a file or is written like the path of one.
    fn profile(&self) -> Option<&str> {
        let name = self.subject.to_str()?;
        let ending = self.subject.extension().and_then(|ending| ending.to_str());
        // A slash between digits is a fraction, as in HSS6X6X1/4.
        let is_digit = |c: char| c.is_ascii_digit();
        let parts_folders = |(at, _): (usize, &str)| {
            !(name[..at].ends_with(is_digit) && name[at + 1..].starts_with(is_digit))
        };
        let is_path = name == "-"
            || name.match_indices(std::path::is_separator).any(parts_folders)
            || ending.is_some_and(|ending| ending.starts_with(char::is_alphabetic));
        (!is_path && !self.subject.is_file()).then_some(name)
    }
}
