use std::io::Cursor;
use std::sync::Mutex;
use std::thread;
use std::time::{SystemTime, UNIX_EPOCH};

use percent_encoding::percent_decode_str;
use tiny_http::{Header, Method, Request, Response, Server};
use webware_weave::html::File;

const NOT_FOUND: &str = "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Not found</title>\n\
    <p>The book has no such page. <a href=\"/\">Go to its contents.</a>\n";

/// The latest good book, and the errors that have kept it from being newer.
pub struct Edition {
    files: Vec<File>,
    errors: String,
    /// Differs whenever the pages do. It starts from the clock, to differ between runs too.
    build: u128,
}

impl Edition {
    pub fn new(files: Vec<File>) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self { files, errors: String::new(), build: now.as_millis() }
    }

    pub fn update(&mut self, files: Option<Vec<File>>, errors: String) {
        let files = files.filter(|files| *files != self.files);
        self.build += u128::from(files.is_some() || errors != self.errors);
        self.errors = errors;
        if let Some(files) = files {
            self.files = files;
        }
    }

    fn answer(&self, request: &Request) -> Response<Cursor<Vec<u8>>> {
        let (authority, path) = split_target(request.url());
        if !is_addressed_to_us(request, authority) {
            return respond(403, "txt", "The book is served only as localhost.\n".into());
        }
        if !matches!(request.method(), Method::Get | Method::Head) {
            return respond(405, "txt", "The book can only be read.\n".into());
        }
        let path = percent_decode_str(path).decode_utf8_lossy();
        let name = match &*path {
            "/.build" => return respond(200, "txt", self.build.to_string().into()),
            "" | "/" => "index.html",
            path => path.strip_prefix('/').unwrap_or_default(),
        };
        let extension = name.rsplit('.').next().unwrap_or_default();
        match self.files.iter().find(|file| file.name == name) {
            Some(file) if extension == "html" => respond(200, extension, self.stamped(&file.bytes)),
            Some(file) => respond(200, extension, file.bytes.clone()),
            None => respond(404, "html", NOT_FOUND.into()),
        }
    }

    /// A page with the errors on it, and the number by which its script knows when to reload.
    fn stamped(&self, page: &[u8]) -> Vec<u8> {
        let errors = self.errors.replace('&', "&amp;").replace('<', "&lt;");
        let shown = if errors.is_empty() { "hidden" } else { "class=\"errors\" role=\"alert\"" };
        let stamp = format!("<pre data-build=\"{}\" {shown}>{errors}</pre>\n</body>", self.build);
        String::from_utf8_lossy(page).replacen("</body>", &stamp, 1).into()
    }
}

pub fn serve(server: &Server, edition: &Mutex<Edition>) {
    for request in server.incoming_requests() {
        let Ok(edition) = edition.lock() else { return };
        let response = edition.answer(&request);
        // A client that is slow to read must not hold up the others.
        let _ = thread::Builder::new().spawn(move || request.respond(response));
    }
}

/// The host that a request's target names, if it names one, and its path.
fn split_target(target: &str) -> (Option<&str>, &str) {
    let target = target.split(['?', '#']).next().unwrap_or_default();
    match target.split_once("://") {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => {
            let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
            (Some(authority), path)
        }
        _ => (None, target),
    }
}

fn is_addressed_to_us(request: &Request, authority: Option<&str>) -> bool {
    let is_ours = |authority: &str| {
        let (host, port) = authority.split_once(':').unwrap_or((authority, ""));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost"))
            && port.bytes().all(|digit| digit.is_ascii_digit())
    };
    let mut hosts = request.headers().iter().filter(|header| header.field.equiv("Host"));
    authority.map_or_else(|| hosts.all(|host| is_ours(host.value.as_str())), is_ours)
}

fn respond(status: u16, extension: &str, body: Vec<u8>) -> Response<Cursor<Vec<u8>>> {
    let kind = match extension {
        "html" | "css" => format!("text/{extension}; charset=utf-8"),
        "js" => "text/javascript; charset=utf-8".into(),
        "txt" => "text/plain; charset=utf-8".into(),
        "svg" => "image/svg+xml".into(),
        "jpg" => "image/jpeg".into(),
        _ => format!("image/{extension}"),
    };
    // An SVG image that is opened by itself could run a script.
    let policy = if extension == "svg" { "sandbox" } else { "frame-ancestors 'self'" };
    let headers = [
        ("Content-Type", kind.as_str()),
        ("Content-Security-Policy", policy),
        ("Cross-Origin-Resource-Policy", "same-origin"),
        ("X-Content-Type-Options", "nosniff"),
        ("Cache-Control", "no-store"),
    ];
    let headers = headers.into_iter().chain((status == 405).then_some(("Allow", "GET, HEAD")));
    let headers = headers.flat_map(|(name, value)| Header::from_bytes(name, value));
    let response = Response::from_data(body).with_status_code(status);
    headers.fold(response.with_chunked_threshold(usize::MAX), Response::with_header)
}
