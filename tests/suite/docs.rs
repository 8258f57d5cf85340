//! The manual's commands, the help's examples and the example problems all do what they say.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use itertools::Itertools;
use tempfile::TempDir;

use crate::common::rotula;
use crate::open::Served;

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).sorted().collect()
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = files("docs", "md").into_iter().chain(["README.md".into()]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// A folder with the example problems, as at the root of a clone.
fn workspace() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("problems")).unwrap();
    for path in files("problems", "toml") {
        fs::copy(&path, folder.path().join(&path)).unwrap();
    }
    folder
}

/// Runs `rotula …` as a shell would, up to any pipe, redirection or comment.
fn run(line: &str, folder: &Path) -> Output {
    let quoted = line.split('"').enumerate();
    let words = quoted.flat_map(|(k, part)| match k % 2 {
        0 => part.split_whitespace().collect(),
        _ => vec![part],
    });
    let arguments = words.skip(1).take_while(|word| !["|", ">", "&&", "#"].contains(word));
    Command::new(env!("CARGO_BIN_EXE_rotula")).args(arguments).current_dir(folder).output().unwrap()
}

/// A `console` block holds commands and their output, with `…` for lines left out. A block that
/// starts `# NAME` is saved under that name for the commands after it, and a `diff` block edits it.
#[test]
fn the_manual_shows_real_output() {
    let mut commands = 0;
    for (path, page) in pages() {
        let (folder, mut saved) = (workspace(), PathBuf::new());
        for (kind, block) in page.split("```").skip(1).step_by(2).filter_map(|b| b.split_once('\n'))
        {
            if let Some(name) = block.lines().next().and_then(|line| line.strip_prefix("# "))
                && name.ends_with(&format!(".{kind}"))
            {
                saved = folder.path().join(name);
                fs::write(&saved, block).unwrap();
            }
            for (old, new) in block.lines().tuples().filter(|_| kind == "diff") {
                let text = fs::read_to_string(&saved).unwrap();
                fs::write(&saved, text.replace(&old[1..], &new[1..])).unwrap();
            }
            for session in block.split("$ ").skip(1).filter(|_| kind == "console") {
                let (line, shown) = session.split_once('\n').unwrap();
                let output = run(line, folder.path());
                let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
                let mut rest = printed.as_str();
                for excerpt in shown.split("…\n").map(|excerpt| excerpt.trim_matches('\n')) {
                    let found = rest.find(excerpt);
                    let place = found.unwrap_or_else(|| {
                        panic!("{path:?}: `{line}` lacks\n{excerpt}\nin\n{printed}")
                    });
                    rest = &rest[place + excerpt.len()..];
                }
                assert!(
                    output.status.success() || shown.contains("error:") || shown.contains("Fails"),
                    "{path:?}: {line}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 10);
}

#[test]
fn links_in_the_manual_lead_somewhere() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.starts_with("http")) {
            assert!(
                path.with_file_name(target).exists() || target.is_empty(),
                "{path:?}: {target}"
            );
        }
    }
}

fn commands() -> Vec<String> {
    let help = rotula(&["--help"]).stdout;
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_examples_that_run_and_a_place_in_the_manual() {
    let (folder, manual) = (workspace(), fs::read_to_string("docs/commands.md").unwrap());
    run("rotula new portal -o portal.toml", folder.path());
    assert!(commands().len() > 10);
    for command in commands() {
        let help = rotula(&[&command, "--help"]).stdout;
        let examples =
            help.lines().map(str::trim).filter(|line| line.starts_with("rotula ")).collect_vec();
        assert!(!examples.is_empty() && manual.contains(&format!("`{command}")), "{command}");
        for example in examples {
            // It serves until it is stopped.
            if let Some(arguments) = example.strip_prefix("rotula open") {
                Served::start(&arguments.split_whitespace().collect_vec(), folder.path());
                continue;
            }
            let output = run(example, folder.path());
            assert!(
                output.status.success(),
                "{example}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
        let flags = help
            .split([' ', ',', '\n', ';'])
            .filter(|word| word.starts_with("--") && *word != "--help");
        flags.for_each(|flag| assert!(manual.contains(flag), "{command} {flag}"));
    }
}

#[test]
fn every_example_problem_is_answered_and_so_are_the_commands_in_its_comments() {
    let (problems, folder) = (files("problems", "toml"), workspace());
    assert!(problems.len() >= 12);
    for path in problems {
        let text = fs::read_to_string(&path).unwrap();
        let comments = text.lines().filter_map(|line| line.strip_prefix('#')).map(str::trim);
        let report = format!("rotula report {} -o report.html", path.display());
        for line in comments.filter(|line| line.starts_with("rotula ")).chain([report.as_str()]) {
            let output = run(line, folder.path());
            assert!(
                output.status.success(),
                "{path:?}: {line}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
        }
    }
}
