//! What `gftopk` and `pktogf` do, which differ only in their direction.

use std::ffi::OsString;
use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use webware_system::files;
use webware_texware::Fault;
use webware_texware::kpathsea::{Kind, os_string};

use super::input::Input;
use super::{Diagnosis, Outcome, banner, is_closed_pipe};
use crate::terminal;

/// The arguments of either command, which gives the two files their names in its own help.
#[derive(clap::Args)]
pub struct Request {
    /// Report the font's comment, anything odd about it, and the sizes of the two files
    #[arg(short, long)]
    verbose: bool,
    /// The font, with its whole extension
    input: PathBuf,
    /// The file to write [default: the font's name with the other ending, in the current folder]
    output: Option<PathBuf>,
}

pub struct Conversion {
    pub command: &'static str,
    /// The program that the banner names.
    pub program: &'static str,
    pub kind: Kind,
    /// How the names of the input and of the output end.
    pub endings: [&'static str; 2],
    pub convert: fn(&[u8], &mut String) -> Result<Vec<u8>, Fault>,
    pub diagnosis: Diagnosis,
}

impl Conversion {
    pub fn run(&self, Request { verbose, input, output }: Request) -> Outcome {
        let name = input.as_path();
        let tell = |text: &str| match verbose.then(|| stdout().write_all(text.as_bytes())) {
            Some(Err(error)) if !is_closed_pipe(&error) => {
                Err(terminal::fail(format_args!("cannot write the report: {error}")))
            }
            _ => Ok(()),
        };
        tell(&banner(self.program))?;
        let mut input = Input::find_font(self.command, name, self.kind)?;
        let output = output.unwrap_or_else(|| self.default_output(name).into());
        input.check_output(&output)?;

        let mut report = String::new();
        let font = (self.convert)(&input.bytes()?, &mut report);
        tell(&report)?;
        let font = font.map_err(|fault| self.diagnosis.report(&input.path, &fault))?;
        files::write(&output, &font).map_err(terminal::fail)
    }

    /// `fonts/cmr10.300gf` becomes `cmr10.300pk`, in the current folder.
    fn default_output(&self, name: &Path) -> OsString {
        let [old, new] = self.endings.map(str::as_bytes);
        let name = name.file_name().unwrap_or_default().as_encoded_bytes();
        os_string(&[name.strip_suffix(old).unwrap_or(name), new].concat())
    }
}
