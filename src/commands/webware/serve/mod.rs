//! `webware serve`: builds on every save, and shows the result in a browser.

mod server;
mod watch;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Arc, Mutex};
use std::thread;

use webware_tangle::Diagnostic;
use webware_weave::Book;
use webware_weave::html::Site;

use super::project::Project;
use super::{Failure, Outcome, book, build};
use crate::commands::weave::html::Disk;
use crate::{terminal, webs};
use server::Edition;
use watch::Watch;

const USUAL_PORT: u16 = 8271;

/// Builds on every save, and serves the book to a browser on this machine
#[derive(clap::Args)]
#[command(after_help = "Example:\n  webware serve --port 8000")]
pub struct Args {
    /// The port to listen on; 0 takes any that is free [default: 8271, or else any]
    #[arg(long)]
    port: Option<u16>,
}

pub fn run(args: &Args) -> Outcome {
    let project = Project::find()?;
    let listener = listen(args.port)?;
    let address = listener.local_addr()?;
    let http = tiny_http::Server::from_listener(listener, None).map_err(|it| it.to_string())?;
    let mut watch = Watch::new(&project)?;

    // Errors need a page to stand on even if no build has yet succeeded.
    let blank = Disk::default().weave(&Book::new(project.book.title));
    let edition = Arc::new(Mutex::new(Edition::new(blank.files)));
    rebuild(&edition, &mut watch);
    let shared = Arc::clone(&edition);
    thread::spawn(move || server::serve(&http, &shared));
    super::print(format!("Serving the book at http://{address}/\n").as_bytes())?;

    loop {
        watch.wait()?;
        if rebuild(&edition, &mut watch) {
            terminal::say("Rebuilt the book");
        }
    }
}

fn listen(port: Option<u16>) -> Outcome<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let listener = port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind);
    let port = port.unwrap_or(USUAL_PORT);
    listener.map_err(|error| format!("cannot listen on port {port}: {error}").into())
}

/// Says whether the build succeeded. If not, the last good book stays, under the errors.
fn rebuild(edition: &Mutex<Edition>, watch: &mut Watch) -> bool {
    let disk = Disk::default();
    let (files, diagnostics) = match build_once(&disk, watch) {
        Ok(site) => (Some(site.files), site.diagnostics),
        Err(Failure(diagnostics)) => (None, diagnostics),
    };
    watch.add_files(disk.wanted.into_inner());
    let failed = webs::report(&diagnostics);
    let errors = diagnostics.iter().filter(|it| it.is_error());
    let errors: Vec<String> = errors.map(|it: &Diagnostic| it.render(false)).collect();
    if let Ok(mut edition) = edition.lock() {
        edition.update(files, errors.join("\n"));
    }
    !failed
}

fn build_once(disk: &Disk, watch: &mut Watch) -> Outcome<Site> {
    let project = Project::find()?;
    watch.add_project(&project);
    let warnings = build::tangle(&project)?;
    let (_, mut site) = book::weave(&project, disk)?;
    site.diagnostics.splice(..0, warnings);
    Ok(site)
}
