// Tangled from web/weave/publish/run.web.
use std::path::{Path, PathBuf};
use std::time::Duration;

pub struct Order<'a> {
    pub file: &'a str,
    pub format: &'a str,
    /// The folder that holds the file, and takes all that is written.
    pub scratch: &'a Path,
    /// Where to look for inputs, before the user's own path.
    pub folders: &'a [PathBuf],
    pub is_draft: bool,
    pub time: Duration,
}

const VARIABLES: [(&str, &str); 2] = [("openout_any", "p"), ("max_print_line", "1000")];

const ADVICE: &str = "
  Install TeX Live (on Debian or Ubuntu: apt install texlive-base), MacTeX or MiKTeX.
  Web pages need no TeX: use `weave --format html`, or `webware build` without `--pdf`.";

#[cfg(feature = "engine")]
pub use ours::typeset;
#[cfg(not(feature = "engine"))]
pub use theirs::typeset;

#[cfg(feature = "engine")]
mod ours {
    use std::sync::atomic::Ordering;
    use std::sync::mpsc::{self, RecvTimeoutError};
    use std::{io, thread};

    use webware_etex::texlive::{self, Settings};
    use webware_etex::{Interaction, Verdict};

    /// Says whether TeX succeeded, unless its time ran out.
    pub fn typeset(order: &super::Order) -> io::Result<Option<bool>> {
        let settings = settings(order);
        texlive::prepare_format(settings.clone()).map_err(explained)?;
        let (interrupt, time, (running, ended)) =
            (settings.interrupt.clone(), order.time, mpsc::channel::<()>());
        let timer = thread::Builder::new().spawn(move || {
            let is_late = ended.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            interrupt.store(is_late, Ordering::Relaxed);
            is_late
        })?;
        let outcome = texlive::run(settings);
        drop(running);
        let (is_late, outcome) = (timer.join().unwrap_or(false), outcome?);
        let succeeded = outcome.verdict < Verdict::Errors;
        outcome
            .failures
            .into_iter()
            .next()
            .map_or(Ok((succeeded || !is_late).then_some(succeeded)), Err)
    }

    fn settings(order: &super::Order) -> Settings {
        let mut spare = std::ffi::OsString::from("TEXMFOUTPUT=");
        spare.push(order.scratch);
        let lines = super::VARIABLES.iter().map(|(name, value)| format!("{name}={value}").into());
        Settings {
            words: vec![order.file.into()],
            called_as: order.format.into(),
            parse_first_line: Some(false),
            output_directory: Some(order.scratch.into()),
            draft_mode: order.is_draft,
            synctex: Some(0),
            interaction: Some(Interaction::Batch),
            file_line_errors: Some(false),
            halt_on_error: true,
            folders: order.folders.into(),
            cnf_lines: lines.chain([spare]).collect(),
            ..Settings::default()
        }
    }

    fn explained(error: io::Error) -> io::Error {
        io::Error::other(match error.kind() {
            io::ErrorKind::NotFound => format!(
                "a PDF needs TeX Live's macros and fonts, which were not found{}",
                super::ADVICE
            ),
            _ => format!("TeX's format cannot be loaded: {error}"),
        })
    }
}

#[cfg(not(feature = "engine"))]
mod theirs {
    use std::io;
    use std::path::PathBuf;

    use webware_system::programs::{self, Failure, Limits, Patience};

    use super::{ADVICE, Order, VARIABLES};

    /// Says whether TeX succeeded, unless its time ran out.
    pub fn typeset(order: &Order) -> io::Result<Option<bool>> {
        let mut tex = std::process::Command::new(order.format);
        tex.args(["-no-shell-escape", "-halt-on-error", "-interaction=batchmode"]);
        tex.args(order.is_draft.then_some("-draftmode"));
        tex.arg("-output-directory").arg(order.scratch).arg(order.file);
        tex.env("MISSFONT_LOG", "0");
        tex.envs(VARIABLES).env("TEXMFOUTPUT", order.scratch).env("TEXINPUTS", search_path(order));
        let limits = Limits { patience: Patience::InAll(order.time), output: 16 << 20 };
        match programs::run(&mut tex, Vec::new(), limits) {
            Ok(output) => Ok(Some(output.status.success())),
            Err(Failure::TooSlow(_)) => Ok(None),
            Err(Failure::CannotRun(error)) if error.kind() == io::ErrorKind::NotFound => {
                Err(io::Error::other(format!(
                    "a PDF is typeset by `{}`, which is not on the path{ADVICE}",
                    order.format
                )))
            }
            Err(failure) => Err(io::Error::other(format!("{}: {failure}", order.format))),
        }
    }

    fn search_path(order: &Order) -> std::ffi::OsString {
        let plain = |(number, folder): (usize, &PathBuf)| {
            if !folder.as_os_str().as_encoded_bytes().iter().any(|byte| b",:;${}".contains(byte)) {
                return Some(folder.clone());
            }
            let link = order.scratch.join(format!(".folder-{number}"));
            #[cfg(unix)]
            let _ = std::os::unix::fs::symlink(std::path::absolute(folder).ok()?, &link);
            Some(if link.exists() { link } else { folder.clone() })
        };
        let ours = order.folders.iter().enumerate().filter_map(plain);
        let theirs = std::env::var_os("TEXINPUTS").unwrap_or_default();
        std::env::join_paths(ours.chain(std::env::split_paths(&theirs))).unwrap_or(theirs)
    }
}
