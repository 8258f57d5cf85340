//! No output lands on an input or on another output, and a stream is only added to.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const PROBLEM: &str = "catalogues = 'members.csv'
nodes = { A = [0, 0], B = [4, 0] }
supports.A = 'fixed'
sections.s = { profile = 'WB 400', steel = 'S275' }
members.AB = { from = 'A', to = 'B', section = 's' }
loads = [{ node = 'B', fy = -10 }]
";
/// It has the name of one of the tables of `collapse`.
const CATALOGUE: &str = "name,h (mm),b (mm),tw (mm),tf (mm)\nWB 400,400,200,8,12\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        let to_size = PROBLEM.replace("profile = 'WB 400'", "family = 'WB'");
        for (name, text) in [
            ("p.toml", PROBLEM),
            ("d.toml", &to_size),
            ("members.csv", CATALOGUE),
            ("log", "kept\n"),
        ] {
            fs::write(folder.0.path().join(name), text).unwrap();
        }
        let links = "ln -s p.toml soft && ln p.toml hard && ln -s new dangling && ln -s . here";
        assert_eq!(folder.shell(links).0, 0);
        folder
    }

    /// The exit status and the standard error of a line of shell.
    fn shell(&self, line: &str) -> (i32, String) {
        let script = format!("rotula() {{ \"$0\" \"$@\"; }}; {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_rotula")]).current_dir(self.0.path());
        let output = shell.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn contents(&self) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
        let paths = fs::read_dir(self.0.path()).unwrap().map(|entry| entry.unwrap().path());
        paths.map(|path| (path.clone(), fs::read(path).ok())).collect()
    }
}

#[test]
fn a_clash_is_refused_before_anything_is_written() {
    let (problem, catalogue) = ("the problem file", "the catalogue `members.csv`");
    let folder = Folder::new();
    let before = folder.contents();
    for (arguments, victim) in [
        ("collapse p.toml --svg p.toml", problem),
        ("elastic p.toml --svg soft --csv tables", problem),
        ("history soft --svg here/hard", problem),
        ("section p.toml --svg ./p.toml", problem),
        ("collapse - --svg p.toml < p.toml", problem),
        ("collapse p.toml --svg /dev/stdout >> p.toml", problem),
        ("report p.toml -o hard", problem),
        ("design d.toml -o new --svg d.toml", problem),
        ("design d.toml -o /dev/stdout >> d.toml", problem),
        ("design d.toml -o members.csv", catalogue),
        ("collapse p.toml --svg new --csv .", catalogue),
        ("collapse p.toml --csv absent/..", catalogue),
        ("design d.toml -o new --svg dangling", "the output of -o"),
        ("collapse p.toml --svg out/members.csv --csv here/out", "the output of --svg"),
        ("collapse p.toml --svg out --csv out", "the folder of --csv"),
        ("design d.toml -o /dev/fd/3 --svg log 3>> log", "the output of -o"),
        ("collapse p.toml --svg log >> log", "the file that standard output goes to"),
        ("new portal --force -o log >> log", "the file that standard output goes to"),
    ] {
        let (status, error) = folder.shell(&format!("rotula {arguments}"));
        assert!(
            status == 2 && error.contains(&format!("overwrite {victim}")),
            "{arguments}: {error}"
        );
        assert!(folder.contents() == before, "{arguments}");
    }
}

#[test]
fn design_may_replace_its_own_problem() {
    for line in ["rotula design d.toml -o d.toml", "rotula design - -o d.toml < d.toml"] {
        let folder = Folder::new();
        assert_eq!(folder.shell(line).0, 0);
        assert!(folder.read("d.toml").contains("profile = \"WB 400\""));
    }
}

#[test]
fn outputs_may_share_a_device_or_a_new_folder() {
    let folder = Folder::new();
    assert_eq!(folder.shell("rotula design d.toml -o /dev/null --svg /dev/null > /dev/null").0, 0);
    assert_eq!(folder.shell("rotula collapse p.toml --csv out --svg out/p.svg").0, 0);
}

#[test]
fn a_stream_is_added_to() {
    let mut streams = vec!["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"];
    streams.extend(cfg!(target_os = "linux").then_some("/proc/self/fd/1 >> log"));
    for stream in streams {
        for (command, mark) in [
            ("new portal -o", "[nodes]"),
            ("design d.toml -o", "catalogues = 'members.csv'"),
            ("report p.toml -o", "</html>"),
            ("collapse p.toml --svg", "</svg>"),
        ] {
            let folder = Folder::new();
            assert_eq!(
                folder.shell(&format!("rotula {command} {stream}")).0,
                0,
                "{command} {stream}"
            );
            let log = folder.read("log");
            assert!(log.starts_with("kept\n") && log.contains(mark), "{command} {stream}");
        }
    }
}

#[test]
fn the_report_follows_a_picture_on_the_same_stream() {
    for stream in ["/dev/stdout > log", "/dev/fd/3 > log 3>&1"] {
        let folder = Folder::new();
        assert_eq!(folder.shell(&format!("rotula collapse p.toml --svg {stream}")).0, 0);
        let log = folder.read("log");
        assert!(
            log.starts_with('<') && log.split_once("</svg>").unwrap().1.contains("load factor")
        );
    }
}
