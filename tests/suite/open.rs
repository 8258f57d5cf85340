//! The server of `rotula open`: whom it answers, and which files it touches. `tests/browser` drives its page.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::rotula;

const PORTAL: &str = include_str!("../../problems/portal.toml");

/// A running server, which is stopped when this is dropped.
pub struct Served {
    child: Child,
    host: String,
    token: String,
}

impl Served {
    pub fn start(arguments: &[&str], folder: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rotula"));
        command.args(["open", "--no-browser"]).args(arguments).current_dir(folder);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut served, mut line) =
            (Self { child, host: "".into(), token: "".into() }, String::new());
        BufReader::new(served.child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let ["http:", "", host, token, "\n"] = line.split('/').collect::<Vec<_>>()[..] else {
            panic!("no address in {line:?}");
        };
        assert!(host.starts_with("127.0.0.1:"), "{host}");
        (served.host, served.token) = (host.into(), token.into());
        served
    }

    /// The status, the headers and the body of the response to a request's first lines and its body.
    fn send(&self, head: &str, body: &str) -> (u16, String, String) {
        let (mut stream, mut response) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let request =
            format!("{head}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut response).unwrap();
        let (headers, body) = response.split_once("\r\n\r\n").unwrap();
        (headers[9..12].parse().unwrap(), headers.into(), body.into())
    }

    fn get(&self, name: &str) -> (u16, String, String) {
        self.send(&format!("GET /{}/{name} HTTP/1.1\r\nHost: {}", self.token, self.host), "")
    }

    fn post(&self, body: &str) -> (u16, String, String) {
        let Self { host, token, .. } = self;
        self.send(
            &format!("POST /{token}/call HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}"),
            body,
        )
    }

    #[track_caller]
    fn call(&self, call: Value) -> Value {
        let (status, _, body) = self.post(&call.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&body).unwrap()
    }

    fn version(&self) -> Value {
        self.call(json!({ "call": "read" }))["answer"]["version"].take()
    }

    fn faults(&self, text: &str) -> String {
        self.call(json!({ "call": "draft", "text": text, "edits": [] }))["answer"]["faults"]
            .to_string()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn serving(text: &str) -> (TempDir, Served) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("frame.toml"), text).unwrap();
    let served = Served::start(&["frame.toml"], folder.path());
    (folder, served)
}

fn stored(folder: &TempDir) -> String {
    fs::read_to_string(folder.path().join("frame.toml")).unwrap()
}

#[test]
fn a_wrong_token_host_or_origin_is_refused() {
    let (folder, served) = serving(PORTAL);
    let (host, token) = (served.host.as_str(), served.token.as_str());
    let save = json!({ "call": "save", "text": "changed", "seen": served.version() }).to_string();
    let status = |token: &str, host: &str, origin: &str| {
        served.send(&format!("POST /{token}/call HTTP/1.1\r\nHost: {host}{origin}"), &save).0
    };
    let from = |host: &str| format!("\r\nOrigin: http://{host}");
    let other = Served::start(&[], folder.path());
    assert!(token.len() == 32 && other.token != token);
    for wrong in ["", &token[1..], &token[..31], &format!("{token}0"), &other.token] {
        assert_eq!(status(wrong, host, &from(host)), 403, "{wrong}");
    }
    for wrong in ["elsewhere.test", &host.replace("127.0.0.1", "elsewhere.test"), &other.host] {
        assert_eq!(status(token, wrong, &from(wrong)), 403, "{wrong}");
        assert_eq!(status(token, host, &from(wrong)), 403, "{wrong}");
    }
    assert_eq!(status(token, host, ""), 403);
    assert_eq!(status(token, host, "\r\nOrigin: null"), 403);
    assert_eq!(served.send(&format!("GET / HTTP/1.1\r\nHost: {host}"), "").0, 403);
    assert_eq!(stored(&folder), PORTAL);
    assert_eq!(status(token, host, &from(host)), 200);
    assert_eq!(stored(&folder), "changed");
}

#[test]
fn only_the_page_is_served_and_requests_are_limited() {
    let (_folder, served) = serving(PORTAL);
    let (status, headers, page) = served.get("");
    assert!(status == 200 && page.starts_with("<!DOCTYPE html>"));
    assert!(headers.contains("content-security-policy: default-src 'none'; script-src 'self';"));
    for name in ["frame.toml", "../frame.toml", "call"] {
        assert_eq!(served.get(name).0, 404, "{name}");
    }
    assert_eq!(served.post("{").0, 400);
    assert_eq!(served.post(&" ".repeat((16 << 20) + 1)).0, 413);
}

#[test]
fn the_page_can_name_no_catalogue_but_the_files_own() {
    let listing = |name: &str| format!("catalogues = ['{name}']\n{PORTAL}");
    let (folder, served) = serving(&listing("own.csv"));
    for name in ["own.csv", "other.csv"] {
        fs::write(folder.path().join(name), "name,h,b,tw,tf,r\nMine,300,150,7,11,15\n").unwrap();
    }
    let absolute = folder.path().join("other.csv").display().to_string();
    let stays_confined = || {
        assert_eq!(served.faults(&listing("own.csv")), "[]");
        for name in ["other.csv", "own.csv/../other.csv", "absent.csv", &absolute] {
            assert!(served.faults(&listing(name)).contains("may not be read"), "{name}");
            for mut call in [
                json!({ "call": "design" }),
                json!({ "call": "report", "reader": "anyone" }),
                json!({ "call": "analyse", "aspect": { "name": "mechanism" } }),
            ] {
                (call["run"], call["text"]) = (name.into(), listing(name).into());
                assert!(served.call(call)["refusal"].to_string().contains("may not be read"));
            }
        }
    };
    stays_confined();
    // Saving the name, and having it read back, does not make it the file's own.
    served.call(json!({ "call": "save", "text": listing("other.csv"), "seen": served.version() }));
    assert!(stored(&folder).contains("other.csv") && served.version().is_string());
    stays_confined();
}

#[test]
fn saving_keeps_line_endings_and_never_replaces_what_it_has_not_seen() {
    let (folder, served) = serving("# one\r\n");
    let seen = served.version();
    let save = |text: &str| {
        served.call(json!({ "call": "save", "text": text, "seen": seen, "name": "other.toml" }))
    };
    assert!(save("# two\n")["answer"].is_object());
    assert!(save("# three\n")["refusal"].to_string().contains("has changed"));
    assert_eq!(stored(&folder), "# two\r\n");

    let inner = folder.path().join("inner");
    fs::create_dir(&inner).unwrap();
    fs::write(inner.join("taken.toml"), "kept").unwrap();
    let unnamed = Served::start(&[], &inner);
    let save = |name: &str| unnamed.call(json!({ "call": "save", "text": "new", "name": name }));
    for name in ["", "../up.toml", "a/b.toml", ".hidden.toml", "run.sh", "taken.toml"] {
        assert!(save(name)["refusal"].is_object(), "{name}");
    }
    assert_eq!(save("new frame.toml")["answer"]["name"], "new frame.toml");
    assert_eq!([folder.path(), &inner].map(|own| fs::read_dir(own).unwrap().count()), [2, 2]);
}

#[test]
fn a_cancelled_run_gives_no_result_even_if_the_signal_comes_first() {
    let (_folder, served) = serving(PORTAL);
    let analyse = |run: &str| {
        served.call(json!({ "call": "analyse", "run": run, "text": PORTAL, "aspect": { "name": "mechanism" } }))
    };
    served.call(json!({ "call": "follow", "run": "old", "signal": "cancel" }));
    assert_eq!(analyse("old")["refusal"]["kind"], "cancelled");
    assert!(analyse("new")["answer"]["verdict"].to_string().contains("24/13"));
}

#[test]
fn given_sections_are_designed_afresh_in_their_own_kind() {
    let (_folder, served) = serving(PORTAL);
    let design = |frame: &str, tie: &str| {
        let (old, brace) = (
            "frame = { mp = 20,",
            r#"{ from = "A", to = "D", section = "tie", release = "both" }"#,
        );
        let text = PORTAL
            .replace(old, &format!("frame = {frame}\ntie = {tie}\n#"))
            .replace("[members]", &format!("[members]\nAD = {brace}"));
        let mut reply = served.call(json!({ "call": "design", "run": "own", "text": text }));
        assert_eq!(reply["answer"]["resized"], json!(["frame"]), "{reply}");
        reply["answer"]["text"].take().as_str().unwrap().to_owned()
    };
    // The tie stops the sway, which leaves the beam's 4 Mp = 10 × 4, and it keeps its own limit.
    for tie in ["{ np = 500 }", "{ mp = 5, np = 500 }", r#"{ wpl = "8 cm3", fy = "250 MPa" }"#] {
        let sized = design("{ mp = 20 }", tie);
        assert!(sized.contains("frame = { mp = 10") && sized.contains(tie), "{sized}");
    }
    for (profile, family) in
        [("HE 340 A", "HEA"), ("457x191x67 UB", "UB"), ("SHS 200x200x8 CF", "CFSHS")]
    {
        let frame = format!(r#"{{ profile = "{profile}", steel = "S275" }}"#);
        let sized = design(&frame, "{ np = 500, ea = 1e6 }");
        assert!(
            sized.contains(&format!(r#"profile = "{family} "#)) && !sized.contains(profile),
            "{sized}"
        );
    }
}

#[test]
fn every_example_is_offered() {
    let (_folder, served) = serving(PORTAL);
    let starters = served.call(json!({ "call": "starters" }))["answer"].take();
    for entry in fs::read_dir("problems").unwrap().map(Result::unwrap) {
        let text = fs::read_to_string(entry.path()).unwrap().replace("\r\n", "\n");
        assert!(starters.as_array().unwrap().iter().any(|own| own["text"] == text), "{entry:?}");
    }
}

#[test]
fn what_cannot_be_opened_is_named() {
    let (_folder, served) = serving(PORTAL);
    let taken = format!("--port={}", served.host.rsplit(':').next().unwrap());
    for (argument, cause) in [
        ("problems", "not a file"),
        ("absent/frame.toml", "folder does not exist"),
        ("-", "a stream"),
        (&taken, "try another --port"),
    ] {
        let run = rotula(&["open", "--no-browser", argument]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{}", run.stderr);
    }
}
