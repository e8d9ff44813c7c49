//! Running Ghostscript. No shell is involved, and its arguments are always the same.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::{ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use webware_texware::gsftopk::Job;

/// Enough for 256 characters that each fill an em of the greatest size by half.
const MAX_OUTPUT: usize = 1 << 30;

/// Feeds `input` to `program` and collects its output. A font is a program and may never end, so
/// the interpreter is stopped once it has been silent for longer than `patience`.
pub fn run(program: &Path, input: String, patience: Duration) -> io::Result<(ExitStatus, Vec<u8>)> {
    let mut child = Command::new(program)
        .args(Job::GHOSTSCRIPT_OPTIONS)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let pipes = child.stdin.take().zip(child.stdout.take());
    let (mut stdin, stdout) = pipes.ok_or(ErrorKind::BrokenPipe)?;
    // A write fails only if the interpreter has ended early, which its output will explain.
    thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = collect(stdout, patience);
    if output.is_err() {
        child.kill()?;
    }
    Ok((child.wait()?, output?))
}

fn collect(mut stdout: ChildStdout, patience: Duration) -> io::Result<Vec<u8>> {
    let (sender, receiver) = mpsc::sync_channel(16);
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = stdout.read(&mut buffer)
            && sender.send(buffer[..length].to_vec()).is_ok()
        {}
    });
    let mut output = Vec::new();
    while output.len() <= MAX_OUTPUT {
        match receiver.recv_timeout(patience) {
            Ok(piece) => {
                output.try_reserve(piece.len())?;
                output.extend(piece);
            }
            Err(RecvTimeoutError::Disconnected) => return Ok(output),
            Err(RecvTimeoutError::Timeout) => {
                return Err(io::Error::other(format!(
                    "stopped after {} s without output (GSFTOPK_TIMEOUT sets the limit)",
                    patience.as_secs()
                )));
            }
        }
    }
    Err(io::Error::other(format!("stopped after {MAX_OUTPUT} bytes of output")))
}
