use super::{Outcome, output};

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  rotula schema > rotula.schema.json

Then start a TOML file with the line
  #:schema ./rotula.schema.json
or give a JSON file the key
  \"$schema\": \"./rotula.schema.json\"")]
pub struct Args {}

impl Args {
    pub fn run(self) -> Outcome {
        output::print(&rotula::schema())
    }
}
