//! Reads a child's standard output and standard error together, a line at a time.

use std::io::{self, Read};
use std::process::Child;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

/// How long an unfinished line, such as a prompt, waits for its end before it is passed on.
const PATIENCE: Duration = Duration::from_millis(100);

/// Cargo's last word on a failure follows the compiler's messages, but through the other pipe.
/// Holding it back this long keeps them in order.
const HEAD_START: Duration = Duration::from_millis(20);

/// The most of an unfinished line that is held back.
const LONGEST_WAIT: usize = 1 << 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Output,
    Error,
}

/// Hands each line to `pass`, until the child closes both pipes or `pass` fails. After a failure
/// the pipes are closed, so that the child sees what it would have seen with no one in between.
pub fn read(child: &mut Child, mut pass: impl FnMut(Stream, &[u8]) -> io::Result<()>) {
    let (sender, receiver) = mpsc::sync_channel(64);
    if let Some(pipe) = child.stdout.take() {
        listen(pipe, Stream::Output, sender.clone());
    }
    if let Some(pipe) = child.stderr.take() {
        listen(pipe, Stream::Error, sender.clone());
    }
    drop(sender);
    let mut held = [(Stream::Output, Vec::new()), (Stream::Error, Vec::new())];
    loop {
        let event = receiver.recv_timeout(PATIENCE);
        for (stream, text) in &mut held {
            let ready = match &event {
                Ok((from, _)) if from != stream => 0,
                Ok((_, bytes)) => {
                    text.extend_from_slice(bytes);
                    match bytes.iter().rev().position(|&byte| byte == b'\n') {
                        Some(unfinished) => text.len() - unfinished,
                        None if text.len() > LONGEST_WAIT => text.len(),
                        None => 0,
                    }
                }
                // Half a record of Cargo's is of no use.
                Err(RecvTimeoutError::Timeout) if text.starts_with(b"{\"reason\"") => 0,
                Err(_) => text.len(),
            };
            let mut lines = text[..ready].split_inclusive(|&byte| byte == b'\n');
            if lines.try_for_each(|line| pass(*stream, line)).is_err() {
                return;
            }
            text.drain(..ready);
        }
        if matches!(event, Err(RecvTimeoutError::Disconnected)) {
            return;
        }
    }
}

fn listen(mut pipe: impl Read + Send + 'static, stream: Stream, to: SyncSender<(Stream, Vec<u8>)>) {
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            let bytes = &buffer[..length];
            if stream == Stream::Error && is_summary(bytes) {
                thread::sleep(HEAD_START);
            }
            if to.send((stream, bytes.to_vec())).is_err() {
                return;
            }
        }
    });
}

fn is_summary(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    text.contains("could not compile") || text.contains(") generated ")
}
