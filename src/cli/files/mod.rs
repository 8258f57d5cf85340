//! Every file that a command saves goes through here, so that none lands on an input or on another.

mod identity;
mod write;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use self::identity::{Identity, Stream};
use super::input::Input;
use super::{Failure, Outcome};

pub struct OutputFile {
    /// The flag that asked for it.
    flag: &'static str,
    path: PathBuf,
    text: String,
    revises_the_problem: bool,
}

/// A file that the command has a use for already.
struct Claim {
    identity: Identity,
    /// What a message calls it.
    name: String,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Problem,
    /// Other streams may add to it too.
    Stream,
    Exclusive,
}

impl OutputFile {
    pub fn new(flag: &'static str, path: &Path, text: String) -> Self {
        Self { flag, path: path.into(), text, revises_the_problem: false }
    }

    /// Marks a new version of the problem, which may therefore take the place of the old one.
    pub fn revising_the_problem(self) -> Self {
        Self { revises_the_problem: true, ..self }
    }
}

/// Whether a path such as `/dev/stdout` stands for a stream that is open already.
pub fn is_stream(path: &Path) -> bool {
    identity::descriptor(path).is_some()
}

/// Makes `folder` and saves the files, or refuses before it touches anything.
pub fn save(files: &[OutputFile], folder: Option<&Path>, input: Option<&Input>) -> Outcome {
    if !files.is_empty() {
        refuse_clashes(files, claims(folder, input)?)?;
    }
    if let Some(folder) = folder {
        fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error))?;
    }
    files.iter().try_for_each(|OutputFile { path, text, .. }| {
        write::save(path, text).map_err(|error| unwritable(path, &error))
    })
}

fn claims(folder: Option<&Path>, input: Option<&Input>) -> Outcome<Vec<Claim>> {
    let mut claims = Vec::new();
    let mut claim = |identity: Option<Identity>, name: String, role| {
        claims.extend(identity.map(|identity| Claim { identity, name, role }));
    };
    if let Some(Input { path, source }) = input {
        let problem = path.as_deref().map_or_else(|| Stream::Input.identity(), Identity::of);
        claim(problem, "the problem file".into(), Role::Problem);
        for path in source.catalogues()? {
            claim(
                Identity::of(&path),
                format!("the catalogue `{}`", path.display()),
                Role::Exclusive,
            );
        }
    }
    claim(Stream::Output.identity(), "the file that standard output goes to".into(), Role::Stream);
    claim(Stream::Error.identity(), "the file that standard error goes to".into(), Role::Stream);
    claim(folder.and_then(Identity::of), "the folder of --csv".into(), Role::Exclusive);
    Ok(claims)
}

fn refuse_clashes(files: &[OutputFile], mut claims: Vec<Claim>) -> Outcome {
    for OutputFile { flag, path, revises_the_problem, .. } in files {
        let Some(identity) = Identity::of(path) else { continue };
        let (role, shares) = match is_stream(path) {
            true => (Role::Stream, Some(Role::Stream)),
            false => (Role::Exclusive, revises_the_problem.then_some(Role::Problem)),
        };
        let clashes = |claim: &&Claim| claim.identity == identity && Some(claim.role) != shares;
        if let Some(Claim { name, .. }) = claims.iter().find(clashes) {
            let path = path.display();
            return Err(Failure::Usage(format!(
                "`{path}` would overwrite {name}; give {flag} another name"
            )));
        }
        claims.push(Claim { identity, name: format!("the output of {flag}"), role });
    }
    Ok(())
}

fn unwritable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot write `{}`: {error}", path.display()))
}
