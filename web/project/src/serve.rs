mod server;
mod watch;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};
use std::thread;

use webware_weave::Book;
use webware_weave::html::File;
use webware_weave::publish::Disk;

use self::server::Edition;
use self::watch::Watch;
use crate::book;
use crate::build::{self, Mode};
use crate::outcome::{Console, Failure, Outcome, Report, Stream};
use crate::project::Project;
use crate::untangle::{self, Doubts};

const USUAL_PORT: u16 = 8271;

/// Serves the book and follows every save, until the process is ended.
pub fn run(port: Option<u16>, console: &dyn Console) -> Outcome {
    let project = Project::find()?;
    let listener = listen(port)?;
    let address = listener.local_addr()?;
    let http = tiny_http::Server::from_listener(listener, None).map_err(|it| it.to_string())?;
    let mut watch = Watch::new(&project)?;
    let blank = Disk::default().weave(&Book::new(project.book.title));
    let edition = Arc::new(Mutex::new(Edition::new(blank.files)));
    console.tell(&rebuild(&edition, &mut watch, console));
    let shared = Arc::clone(&edition);
    thread::spawn(move || server::serve(&http, &shared));
    let _ = console
        .write(Stream::Output, format!("Serving the book at http://{address}/\n").as_bytes());
    loop {
        watch.wait()?;
        let mut report = rebuild(&edition, &mut watch, console);
        report.notes.extend((!report.has_errors()).then(|| "Rebuilt the book".into()));
        console.tell(&report);
    }
}

fn listen(port: Option<u16>) -> Outcome<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let port = port.unwrap_or(USUAL_PORT);
    listener.map_err(|error| format!("cannot listen on port {port}: {error}").into())
}

fn rebuild(edition: &Mutex<Edition>, watch: &mut Watch, console: &dyn Console) -> Report {
    let (disk, mut report) = (Disk::default(), Report::default());
    watch.add_tree();
    let built = build_once(&disk, watch, &mut report, console);
    let files = built.map_err(|Failure(errors)| report.diagnostics.extend(errors)).ok();
    watch.add_files(disk.wanted.into_inner());
    watch.add_tangled();
    let errors = report.diagnostics.iter().filter(|it| it.is_error());
    let errors: Vec<_> = errors.map(|error| error.render(false)).collect();
    if let Ok(mut edition) = edition.lock() {
        edition.update(files, errors.join("\n"));
    }
    report
}

fn build_once(
    disk: &Disk,
    watch: &mut Watch,
    report: &mut Report,
    console: &dyn Console,
) -> Outcome<Vec<File>> {
    let project = Project::find()?;
    watch.add_project(&project);
    report.add(untangle::run(&project.clone().into(), Doubts::Leave, console)?);
    report.add(build::tangle(&project, Mode::Careful, console)?);
    let (_, site) = book::weave(&project, disk, console)?;
    report.diagnostics.extend(site.diagnostics);
    Ok(site.files)
}
