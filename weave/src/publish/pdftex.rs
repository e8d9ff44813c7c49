// Tangled from web/weave/publish/pdftex.web.
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub struct Order<'a> {
    pub file: &'a str,
    /// The folder that holds the file, and takes all that is written.
    pub scratch: &'a Path,
    /// Where to look for inputs, before the user's own path.
    pub folders: &'a [PathBuf],
    pub is_draft: bool,
    pub time: Duration,
}

const VARIABLES: [(&str, &str); 3] =
    [("MISSFONT_LOG", "0"), ("openout_any", "p"), ("max_print_line", "1000")];

/// Says whether TeX succeeded, unless its time ran out.
pub fn typeset(order: &Order) -> io::Result<Option<bool>> {
    use webware_system::programs::{self, Failure, Limits, Patience};

    let mut tex = std::process::Command::new("pdftex");
    tex.args(["-no-shell-escape", "-halt-on-error", "-interaction=batchmode"]);
    tex.args(order.is_draft.then_some("-draftmode"));
    tex.arg("-output-directory").arg(order.scratch).arg(order.file);
    tex.envs(VARIABLES).env("TEXMFOUTPUT", order.scratch).env("TEXINPUTS", search_path(order));
    let limits = Limits { patience: Patience::InAll(order.time), output: 16 << 20 };
    match programs::run(&mut tex, Vec::new(), limits) {
        Ok(output) => Ok(Some(output.status.success())),
        Err(Failure::TooSlow(_)) => Ok(None),
        Err(Failure::CannotRun(error)) if error.kind() == io::ErrorKind::NotFound => {
            Err(io::Error::other(NO_TEX))
        }
        Err(failure) => Err(io::Error::other(format!("pdftex: {failure}"))),
    }
}

const NO_TEX: &str = "a PDF is typeset by pdfTeX, and `pdftex` is not on the path
  Install TeX Live (on Debian or Ubuntu: apt install texlive-base), MacTeX or MiKTeX.
  Web pages need no TeX: use `weave --format html`, or `webware build` without `--pdf`.";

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
