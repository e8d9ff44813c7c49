#[cfg(unix)]
mod signals;

#[cfg(not(unix))]
mod signals {
    pub struct Forwarder;

    impl Forwarder {
        pub fn new() -> std::io::Result<Self> {
            Ok(Self)
        }

        pub fn take(&mut self) -> Option<i32> {
            None
        }

        pub fn forward(&mut self, _: &std::process::Child) {}
    }
}

use std::io::{self, Read};
use std::process::{Child, Command, ExitCode, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::outcome::{Outcome, Stream};

/// How long an unfinished line, such as a prompt, waits for its end before it is passed on.
const PATIENCE: Duration = Duration::from_millis(100);

/// The most of an unfinished line that is held back.
const LONGEST_WAIT: usize = 1 << 24;

/// How long pipes that outlive the program may be silent before we leave them.
const LINGERING: Duration = Duration::from_secs(2);

/// How a program ended.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Ending {
    Status(u8),
    Signal(i32),
}

impl Ending {
    fn of(status: ExitStatus) -> Self {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Self::Signal(signal);
        }
        Self::Status(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1))
    }

    /// Has this process end in the same way: at once by the signal, or with the result.
    pub fn imitate(self) -> ExitCode {
        match self {
            Self::Status(status) => status.into(),
            Self::Signal(signal) => {
                #[cfg(unix)]
                let _ = signal_hook::low_level::emulate_default_handler(signal);
                u8::try_from(128 + signal).map_or(ExitCode::FAILURE, ExitCode::from)
            }
        }
    }
}

/// Whether standard error shares the pipe of standard output.
#[derive(Clone, Copy, PartialEq)]
pub enum Pipes {
    One,
    Two,
}

type Piece = (Stream, Vec<u8>);

/// Runs `command`, and hands each line that it writes to `pass`.
pub fn run(
    command: Command,
    pipes: Pipes,
    mut pass: impl FnMut(Stream, &[u8]) -> io::Result<()>,
) -> Outcome<Ending> {
    let name = command.get_program().display().to_string();
    let (mut child, pieces) =
        start(command, pipes).map_err(|it| format!("cannot run {name}: {it}"))?;
    let mut signals = signals::Forwarder::new()?;
    let (mut pieces, mut lines) = (Some(pieces), Lines::default());
    let (mut ending, mut heard) = (None, Instant::now());
    loop {
        match pieces.as_ref().map(|pieces| lines.receive(pieces, &mut pass)) {
            Some(Ok(Flow::Flowing)) => heard = Instant::now(),
            Some(Ok(Flow::Silent)) => {}
            Some(Ok(Flow::Closed) | Err(_)) => (pieces, heard) = (None, Instant::now()),
            None => thread::sleep(heard.elapsed().min(PATIENCE)),
        }
        if ending.is_none() {
            signals.forward(&child);
            ending = child.try_wait()?.map(Ending::of);
            if ending.is_some() {
                signals.take();
                heard = Instant::now();
            }
        } else if let Some(signal) = signals.take() {
            return Ok(Ending::Signal(signal));
        }
        if let Some(ending) = ending.filter(|_| pieces.is_none() || heard.elapsed() > LINGERING) {
            return Ok(ending);
        }
    }
}

fn start(mut command: Command, pipes: Pipes) -> io::Result<(Child, Receiver<Piece>)> {
    let (sender, receiver) = mpsc::sync_channel(64);
    let (output, to_output) = io::pipe()?;
    if pipes == Pipes::One {
        command.stderr(to_output.try_clone()?);
    } else {
        let (error, to_error) = io::pipe()?;
        command.stderr(to_error);
        listen(error, Stream::Error, sender.clone());
    }
    listen(output, Stream::Output, sender);
    Ok((command.stdout(to_output).spawn()?, receiver))
}

fn listen(mut pipe: io::PipeReader, stream: Stream, to: SyncSender<Piece>) {
    const HEAD_START: Duration = Duration::from_millis(20);
    thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        loop {
            let bytes = match pipe.read(&mut buffer) {
                Ok(length @ 1..) => &buffer[..length],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                _ => return,
            };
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

enum Flow {
    Flowing,
    Silent,
    Closed,
}

/// The unfinished line of standard output, and that of standard error.
#[derive(Default)]
struct Lines([Vec<u8>; 2]);

impl Lines {
    fn receive(
        &mut self,
        pieces: &Receiver<Piece>,
        pass: &mut impl FnMut(Stream, &[u8]) -> io::Result<()>,
    ) -> io::Result<Flow> {
        let event = pieces.recv_timeout(PATIENCE);
        for (stream, text) in [Stream::Output, Stream::Error].into_iter().zip(&mut self.0) {
            let ready = match &event {
                Ok((from, _)) if *from != stream => 0,
                Ok((_, bytes)) => extend(text, bytes),
                Err(RecvTimeoutError::Timeout) if text.starts_with(b"{\"reason\"") => 0,
                Err(_) => text.len(),
            };
            let mut lines = text[..ready].split_inclusive(|&byte| byte == b'\n');
            lines.try_for_each(|line| pass(stream, line))?;
            text.drain(..ready);
        }
        Ok(match event {
            Ok(_) => Flow::Flowing,
            Err(RecvTimeoutError::Timeout) => Flow::Silent,
            Err(RecvTimeoutError::Disconnected) => Flow::Closed,
        })
    }
}

/// Adds `bytes` to `text`, and says how much of it can go.
fn extend(text: &mut Vec<u8>, bytes: &[u8]) -> usize {
    text.extend_from_slice(bytes);
    match bytes.iter().rev().position(|&byte| byte == b'\n' || byte == b'\r') {
        Some(unfinished) => text.len() - unfinished,
        None if text.len() > LONGEST_WAIT => text.len(),
        None => 0,
    }
}
