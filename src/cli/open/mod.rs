//! A server on this machine, for one page and one problem.
//!
//! `guard` decides who is answered. `assets` holds the page, `calls` answers it, `file` keeps the
//! problem on disk, and `runs` lets a long analysis be followed and stopped.

mod assets;
mod calls;
mod file;
mod guard;
mod runs;
mod starters;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use oxhttp::model::{Body, Method, Request, Response, StatusCode};
use oxhttp::{ListeningServer, Server};

use super::{Failure, Outcome, output};
use calls::Session;
use file::ProblemFile;
use guard::{Guard, Refusal};

/// Each has a thread, and a browser opens six.
const MOST_CONNECTIONS: usize = 128;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  rotula open\n  rotula open problems/portal.toml")]
pub struct Args {
    /// The problem file, which need not exist yet. Without one, the page offers some to start from
    file: Option<PathBuf>,
    /// The port to listen on, at 127.0.0.1; any free one by default
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    no_browser: bool,
}

impl Args {
    pub fn run(self) -> Outcome {
        let session = Session::new(ProblemFile::open(self.file)?);
        let port = self.port.unwrap_or(0);
        let (address, server) = listen(port, session).map_err(|error| {
            Failure::Usage(format!("cannot listen on port {port}: {error}; try another --port"))
        })?;
        output::print(&format!("{address}\n"))?;
        output::note("the page is at that address, for this machine only; Ctrl-C stops it");
        if !self.no_browser && !browse(&address) {
            output::note("no browser could be started; paste the address into one");
        }
        server.join().map_err(|error| Failure::Usage(error.to_string()))
    }
}

fn listen(port: u16, session: Session) -> io::Result<(String, ListeningServer)> {
    // The server does not tell which port it got, so a free one is found first.
    let place = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?;
    let guard = Guard::new(place.port())?;
    let address = guard.address();
    let server = Server::new(move |request| {
        guard::sealed(answer(request, &guard, &session).unwrap_or_else(Refusal::response))
    });
    Ok((address, server.bind(place).with_max_concurrent_connections(MOST_CONNECTIONS).spawn()?))
}

fn answer(
    request: &mut Request<Body>,
    guard: &Guard,
    session: &Session,
) -> Result<Response<Body>, Refusal> {
    let name = guard.admit(request)?;
    let missing = Refusal(StatusCode::NOT_FOUND, "there is no such page".into());
    match *request.method() {
        Method::GET => {
            assets::find(&name).map(|(kind, text)| guard::response(kind, text)).ok_or(missing)
        }
        Method::POST if name == "call" => {
            let call = serde_json::from_slice(&guard::body(request)?)
                .map_err(|error| Refusal(StatusCode::BAD_REQUEST, error.to_string()))?;
            Ok(guard::response("application/json", session.answer(call)))
        }
        _ => Err(missing),
    }
}

/// Hands the address to the user's browser, and waits for no more than the opener.
fn browse(address: &str) -> bool {
    let (opener, arguments): (_, &[_]) = match std::env::consts::OS {
        "macos" => ("open", &[]),
        "windows" => ("rundll32", &["url.dll,FileProtocolHandler"]),
        _ => ("xdg-open", &[]),
    };
    let mut command = Command::new(opener);
    command.args(arguments).arg(address);
    // In a group of its own, a browser that this starts outlives Ctrl-C, and so do unsaved edits.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let quiet = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    quiet.status().is_ok_and(|status| status.success())
}
