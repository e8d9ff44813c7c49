//! The command line, in the manual page's spellings and in TeX Live's.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use webware_etex::Interaction;
use webware_etex::texlive::{self, Settings, Shell, Terminal};

/// Typeset a document with e-TeX, and write a DVI or PDF file
#[derive(Parser)]
#[command(name = "etex", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// A file to read, or TeX commands; before it, `&NAME` picks a format and `*` extended mode
    #[arg(trailing_var_arg = true, value_name = "FILE|COMMANDS")]
    words: Vec<OsString>,

    /// Load this format, in place of the one named by a %& line or by the program's name
    #[arg(long, visible_alias = "efmt", value_name = "NAME", help_heading = FORMATS)]
    fmt: Option<OsString>,
    /// Start from the primitives alone, and allow \dump and \patterns
    #[arg(long, help_heading = FORMATS)]
    ini: bool,
    /// With --ini, enter extended mode as `*` does
    #[arg(long, help_heading = FORMATS)]
    etex: bool,
    /// Enable MLTeX's character substitutions, in a new or a built-in format
    #[arg(long, help_heading = FORMATS)]
    mltex: bool,
    /// Act as this program, which picks the default format and the search paths
    #[arg(long, value_name = "NAME", help_heading = FORMATS)]
    progname: Option<String>,
    /// Obey a first line such as `%&latex` (the default)
    #[arg(long, overrides_with = "no_parse_first_line", help_heading = FORMATS)]
    parse_first_line: bool,
    /// Ignore such a line
    #[arg(long, help_heading = FORMATS)]
    no_parse_first_line: bool,

    /// How much to ask at the terminal
    #[arg(long, value_name = "MODE", help_heading = ERRORS)]
    interaction: Option<Mode>,
    /// Begin each error with file:line:
    #[arg(long, visible_alias = "file-line-error-style", overrides_with = "no_file_line_error", help_heading = ERRORS)]
    file_line_error: bool,
    /// Begin each error with `!` (the default)
    #[arg(long, help_heading = ERRORS)]
    no_file_line_error: bool,
    /// Stop at the first error
    #[arg(long, help_heading = ERRORS)]
    halt_on_error: bool,

    /// Name the log and the pages after this, and not after the first file read
    #[arg(long, value_name = "NAME", help_heading = FILES)]
    jobname: Option<OsString>,
    /// Write files into this folder, and look there first for files to read
    #[arg(long, value_name = "DIR", help_heading = FILES)]
    output_directory: Option<PathBuf>,
    /// Write this kind of file, whatever the format prefers
    #[arg(long, value_name = "KIND", help_heading = FILES)]
    output_format: Option<Pages>,
    /// Do everything but write the PDF file
    #[arg(long, help_heading = FILES)]
    draftmode: bool,
    /// Write JOB.synctex.gz for viewers and editors; a negative N leaves it uncompressed
    #[arg(long, value_name = "N", help_heading = FILES)]
    synctex: Option<i32>,
    /// Put this in the DVI file in place of the date
    #[arg(long, value_name = "TEXT", help_heading = FILES)]
    output_comment: Option<OsString>,
    /// List every file read or written in JOB.fls
    #[arg(long, help_heading = FILES)]
    recorder: bool,
    /// Translate characters by this TCX file
    #[arg(long, value_name = "TCX", help_heading = FILES)]
    translate_file: Option<OsString>,
    /// Print every character as itself, and none as ^^xx
    #[arg(long = "8bit", help_heading = FILES)]
    eight_bit: bool,
    /// Apply a line in the syntax of texmf.cnf (repeatable)
    #[arg(long, value_name = "LINE", help_heading = FILES)]
    cnf_line: Vec<OsString>,
    /// Trace the search for files; -1 traces everything
    #[arg(long, value_name = "BITMASK", help_heading = FILES)]
    kpathsea_debug: Option<i32>,

    /// Let \write18 and pipes run any shell command
    #[arg(long, alias = "enable-write18", overrides_with_all = ["no_shell_escape", "shell_restricted"], help_heading = PROGRAMS)]
    shell_escape: bool,
    /// Let them run only the programs that texmf.cnf lists as safe, such as makeindex
    #[arg(long, alias = "restrict-write18", overrides_with = "no_shell_escape", help_heading = PROGRAMS)]
    shell_restricted: bool,
    /// Let them run nothing (the default)
    #[arg(long, alias = "disable-write18", help_heading = PROGRAMS)]
    no_shell_escape: bool,
    /// Run mktextex, mktextfm or mktexpk when a file is missing
    #[arg(long, visible_alias = "mktex", value_name = "KIND", help_heading = PROGRAMS)]
    maketex: Vec<Maker>,
    /// Do not run it
    #[arg(long, visible_alias = "no-mktex", value_name = "KIND", help_heading = PROGRAMS)]
    no_maketex: Vec<Maker>,
    /// Not offered: sending pages to a previewer's socket
    #[arg(long, help_heading = PROGRAMS)]
    ipc: bool,
    /// Not offered: starting such a previewer
    #[arg(long, help_heading = PROGRAMS)]
    ipc_start: bool,

    #[arg(long, hide = true)]
    enc: bool,
    #[arg(long, hide = true, num_args = 0..=1, require_equals = true, default_missing_value = "")]
    src_specials: Option<String>,
}

const FORMATS: &str = "Formats";
const ERRORS: &str = "Errors";
const FILES: &str = "Files";
const PROGRAMS: &str = "Other programs";

const EXAMPLES: &str = r"Examples:
  etex story                       set story.tex with plain TeX, and write story.dvi
  etex -fmt=pdflatex paper         set paper.tex with LaTeX, and write paper.pdf
  etex -ini '*mine.tex \dump'      make the format mine.efmt, in extended mode
  etex '&mine' letter              use it";

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "lower")]
enum Mode {
    #[value(name = "batchmode")]
    Batch,
    #[value(name = "nonstopmode")]
    Nonstop,
    #[value(name = "scrollmode")]
    Scroll,
    #[value(name = "errorstopmode")]
    ErrorStop,
}

impl From<Mode> for Interaction {
    fn from(mode: Mode) -> Self {
        match mode {
            Mode::Batch => Self::Batch,
            Mode::Nonstop => Self::Nonstop,
            Mode::Scroll => Self::Scroll,
            Mode::ErrorStop => Self::ErrorStop,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Pages {
    Dvi,
    Pdf,
}

/// A kind of file that one of TeX Live's scripts can make on demand.
#[derive(Clone, Copy, ValueEnum)]
enum Maker {
    Tex,
    Tfm,
    Pk,
}

impl From<Maker> for texlive::Maker {
    fn from(maker: Maker) -> Self {
        match maker {
            Maker::Tex => Self::Tex,
            Maker::Tfm => Self::Tfm,
            Maker::Pk => Self::Pk,
        }
    }
}

/// The name by which the program was started, which may be that of a link to it.
fn called_as() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_stem().and_then(OsStr::to_str).unwrap_or("etex").into()
}

/// What a pair of flags such as `--x` and `--no-x` says, if anything.
fn switch(yes: bool, no: bool) -> Option<bool> {
    (yes || no).then_some(!no)
}

impl Arguments {
    pub fn settings(self, terminal: Terminal) -> Settings {
        let allowed = self.maketex.into_iter().map(|maker| (maker.into(), true));
        let forbidden = self.no_maketex.into_iter().map(|maker| (maker.into(), false));
        Settings {
            words: self.words,
            called_as: called_as(),
            program: self.progname,
            format: self.fmt,
            parse_first_line: switch(self.parse_first_line, self.no_parse_first_line),
            ini: self.ini,
            extended: self.etex,
            mltex: self.mltex,
            job_name: self.jobname,
            output_directory: self.output_directory,
            output_comment: self.output_comment,
            pdf_output: self.output_format.map(|pages| pages == Pages::Pdf),
            draft_mode: self.draftmode,
            synctex: self.synctex,
            recorder: self.recorder,
            terminal,
            interaction: self.interaction.map(Into::into),
            file_line_errors: switch(self.file_line_error, self.no_file_line_error),
            halt_on_error: self.halt_on_error,
            translation: self.translate_file,
            eight_bit: self.eight_bit,
            cnf_lines: self.cnf_line,
            search_debug: self.kpathsea_debug.unwrap_or(0).cast_unsigned(),
            shell: match (self.shell_escape, self.shell_restricted) {
                (true, _) => Shell::Open,
                (_, true) => Shell::Restricted,
                _ => Shell::Closed,
            },
            makers: allowed.chain(forbidden).collect(),
            ..Settings::default()
        }
    }

    /// Why the job cannot be run as asked, if it needs something that we do not have.
    pub fn refusal(&self) -> Option<&'static str> {
        if self.ipc || self.ipc_start {
            Some(
                "--ipc and --ipc-start are not offered: have the previewer watch the DVI or PDF file, which is replaced only when it is whole",
            )
        } else if self.enc {
            Some("--enc (encTeX) is not offered")
        } else {
            self.src_specials.as_ref().map(|_| "--src-specials is not offered")
        }
    }
}
