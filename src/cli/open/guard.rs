//! Who is answered: only the page itself, at the printed address.

use std::io::{self, Read};

use oxhttp::model::header::{self, HeaderName, HeaderValue};
use oxhttp::model::{Body, Method, Request, Response, StatusCode};

pub const MOST_MEBIBYTES: u64 = 16;
const MOST_BYTES: u64 = MOST_MEBIBYTES << 20;

const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    // The address holds the token.
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub struct Guard {
    /// The names of this server. A page that has another name pointed at 127.0.0.1 sends that one.
    hosts: [String; 2],
    token: String,
}

pub struct Refusal(pub StatusCode, pub String);

impl Guard {
    pub fn new(port: u16) -> io::Result<Self> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|error| io::Error::other(error.to_string()))?;
        // A browser leaves out the usual port.
        let port = if port == 80 { String::new() } else { format!(":{port}") };
        Ok(Self {
            hosts: ["127.0.0.1", "localhost"].map(|host| format!("{host}{port}")),
            token: format!("{:032x}", u128::from_le_bytes(random)),
        })
    }

    pub fn address(&self) -> String {
        format!("http://{}/{}/", self.hosts[0], self.token)
    }

    /// What the request asks for, which follows the token in its path.
    pub fn admit(&self, request: &Request<Body>) -> Result<String, Refusal> {
        let refuse = |why: &str| Err(Refusal(StatusCode::FORBIDDEN, why.into()));
        let header = |name| request.headers().get(name).map(HeaderValue::as_bytes);
        let Some(host) = self.hosts.iter().find(|own| header(header::HOST) == Some(own.as_bytes()))
        else {
            return refuse("the Host is not this machine's own");
        };
        // A browser names the origin of every POST, and none when the user opens the address.
        let is_own = header(header::ORIGIN).map_or(request.method() == Method::GET, |origin| {
            origin == format!("http://{host}").as_bytes()
        });
        if !is_own {
            return refuse("the Origin is not this page");
        }
        match request.uri().path().strip_prefix('/').and_then(|path| path.split_once('/')) {
            Some((token, name)) if self.is_token(token) => Ok(name.into()),
            _ => {
                refuse("use the whole address that `rotula open` printed; it is new at each start")
            }
        }
    }

    /// Takes as long for a near miss as for a far one.
    fn is_token(&self, given: &str) -> bool {
        let difference = given.bytes().zip(self.token.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        given.len() == self.token.len() && std::hint::black_box(difference) == 0
    }
}

impl Refusal {
    pub fn response(self) -> Response<Body> {
        let mut response = response("text/plain; charset=utf-8", self.1);
        *response.status_mut() = self.0;
        response
    }
}

pub fn body(request: &mut Request<Body>) -> Result<Vec<u8>, Refusal> {
    let mut bytes = Vec::new();
    match request.body_mut().take(MOST_BYTES + 1).read_to_end(&mut bytes) {
        Ok(length) if length as u64 <= MOST_BYTES => Ok(bytes),
        Ok(_) => Err(Refusal(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the request is larger than the limit of {MOST_MEBIBYTES} MiB"),
        )),
        Err(error) => Err(Refusal(StatusCode::BAD_REQUEST, error.to_string())),
    }
}

pub fn response(kind: &'static str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(kind));
    response
}

/// With the headers that keep the page to itself.
pub fn sealed(mut response: Response<Body>) -> Response<Body> {
    for (name, value) in HEADERS {
        response
            .headers_mut()
            .insert(HeaderName::from_static(name), HeaderValue::from_static(value));
    }
    response
}
