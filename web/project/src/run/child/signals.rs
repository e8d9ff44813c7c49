use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
use signal_hook::iterator::Signals;
use webware_system::leftovers::{self, Handled};

/// Catches our signals, and passes on those that the child did not get for itself.
pub struct Forwarder {
    signals: Signals,
    witness: Option<Witness>,
}

impl Forwarder {
    pub fn new() -> io::Result<Self> {
        leftovers::leave_to_caller(Handled::All);
        let signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2])?;
        Ok(Self { signals, witness: Witness::start() })
    }

    /// Forgets the signals that have come, and gives one of them.
    pub fn take(&mut self) -> Option<i32> {
        self.signals.pending().last()
    }

    pub fn forward(&mut self, child: &Child) {
        for signal in self.signals.pending().filter_map(Signal::from_named_raw) {
            if self.witness.as_mut().is_none_or(Witness::is_alive) {
                let _ = kill_process(Pid::from_child(child), signal);
            } else {
                self.witness = Witness::start();
            }
        }
    }
}

struct Witness(Child);

impl Witness {
    fn start() -> Option<Self> {
        let mut cat = Command::new("cat");
        cat.current_dir("/").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        cat.spawn().ok().map(Self)
    }

    fn is_alive(&mut self) -> bool {
        let Child { stdin: Some(input), stdout: Some(output), .. } = &mut self.0 else {
            return false;
        };
        input.write_all(b"\n").and_then(|()| output.read_exact(&mut [0])).is_ok()
    }
}

impl Drop for Witness {
    fn drop(&mut self) {
        let _ = self.0.wait();
    }
}
