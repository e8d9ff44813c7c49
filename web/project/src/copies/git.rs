use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use webware_tangle::File;

use crate::paths;
use crate::project::Target;
use crate::store::as_tangled;

fn ask(folder: &Path, question: &[impl AsRef<OsStr>]) -> io::Result<Vec<u8>> {
    let mut git = Command::new("git");
    git.args(question).env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null());
    let output = git.current_dir(folder).output()?;
    output.status.success().then_some(output.stdout).ok_or(io::ErrorKind::NotFound.into())
}

/// A file as the last commit has it. Neither it nor its folder need still exist.
pub fn committed(path: &Path) -> io::Result<Vec<u8>> {
    let folder = paths::nearest_folder(path);
    let mut object = OsString::from("HEAD:.");
    for name in &paths::relative(path, &folder) {
        object.extend([OsStr::new("/"), name]);
    }
    ask(&folder, &[OsStr::new("cat-file"), OsStr::new("blob"), &object])
}

/// What the target's web tangled to in the last commit.
pub fn tangled(target: &Target) -> Vec<File> {
    target.tangle(&target.reader.read(&target.web, committed)).files
}

/// Whether the last commit has `text` at `path`.
pub fn has(path: &Path, text: &[u8]) -> bool {
    committed(path).is_ok_and(|found| found == text || as_tangled(&found) == text)
}

/// The webs under `root` that were changed or removed since the last commit.
pub fn changed_webs(root: &Path) -> Vec<PathBuf> {
    let question = ["diff-index", "--name-only", "--relative", "--diff-filter=DM", "-z", "HEAD"];
    let answer = ask(root, &question).unwrap_or_default();
    let names = answer.split(|&byte| byte == 0).flat_map(str::from_utf8);
    names.map(|name| paths::join(root, name)).filter(|path| paths::is_web(path)).collect()
}
