//! `etex`, `einitex` and `evirtex`: the engine, given a terminal, a disk and TeX Live's settings.

mod arguments;
mod cache;
mod clock;
mod disk;
mod first_line;
mod guard;
mod programs;
mod recipe;
mod recorder;

use std::error::Error;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::CommandFactory;
use signal_hook::{consts::SIGINT, flag};
use webware_etex::{Limits, Options, Translation, Verdict};
use webware_texware::kpathsea::{Environment, Kind, Search};

use crate::{cli, files, terminal};
use arguments::Arguments;
use clock::Clock;
use disk::{Disk, bytes_of};
use first_line::Request;
use recipe::Recipe;

pub fn command() -> clap::Command {
    Arguments::command()
}

pub fn main() -> ExitCode {
    run(cli::parse()).unwrap_or_else(terminal::fail)
}

fn run(arguments: Arguments) -> Result<ExitCode, Box<dyn Error>> {
    if let Some(refusal) = arguments.refusal() {
        return Err(refusal.into());
    }
    if let Some(folder) = arguments.output_directory.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(format!("the output directory {} does not exist", folder.display()).into());
    }
    let (clock, program) =
        (Clock::from_environment()?, arguments.progname.clone().unwrap_or_else(called_as));
    let search = new_search(Recipe::program(&program), Environment::current(), &arguments);
    let mut disk = Disk::new(search, arguments, clock);
    let options = options(&mut disk, &program, clock)?;

    // The first Ctrl-C asks the engine to stop and talk. If it has not listened, the second kills.
    flag::register_conditional_default(SIGINT, options.interrupt.clone())?;
    flag::register(SIGINT, options.interrupt.clone())?;

    let (recorder, editor) = (disk.recorder.clone(), disk.search.variable("TEXEDIT"));
    let mut outcome = webware_etex::run(disk, options);
    outcome.failures.extend(recorder.and_then(|recorder| recorder.save().err()));
    if let Some((file, line)) = &outcome.edit {
        outcome.failures.extend(programs::edit(editor.as_deref(), file, *line).err());
    }
    let status =
        if outcome.verdict < Verdict::Errors { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    Ok(outcome.failures.iter().fold(status, |_, failure| terminal::fail(failure)))
}

/// The name by which the program was started, which may be that of a link to it.
fn called_as() -> String {
    let path = std::env::args_os().next().unwrap_or_default();
    Path::new(&path).file_stem().and_then(OsStr::to_str).unwrap_or("etex").into()
}

fn new_search(program: &str, environment: Environment, arguments: &Arguments) -> Search {
    let mut search = Search::new(program, environment);
    search.on_message(|line| terminal::say(line));
    search.set_debug(arguments.kpathsea_debug.unwrap_or(0).cast_unsigned());
    search.set_variable("engine", "webware");
    for line in &arguments.cnf_line {
        search.configure(line.as_encoded_bytes());
    }
    search
}

/// The format comes first, since it decides which of the settings in `texmf.cnf` apply.
fn options(disk: &mut Disk, program: &str, clock: Clock) -> io::Result<Options> {
    let mut options = Options::default();
    if let Some(format) = disk.arguments().fmt.clone() {
        disk.adopt(&format);
    }
    let (line, main_file) = first_line::from_operands(disk);
    let obeys =
        disk.arguments().parses_first_line().or_else(|| disk.search.flag("parse_first_line"));
    let request = main_file
        .filter(|_| obeys.unwrap_or(true))
        .map(|file| Request::of_file(&file))
        .unwrap_or_default();
    let named = disk
        .arguments()
        .fmt
        .clone()
        .or_else(|| request.format.filter(|name| disk.has_format(name)));
    named.iter().for_each(|format| disk.adopt(format));
    if let Some(name) = disk.arguments().translate_file.clone().or(request.translation) {
        options.translation = Some(find_translation(disk, name)?);
    }

    let (arguments, search) = (disk.arguments(), &disk.search);
    options.first_line = line;
    options.production = !(arguments.ini || program == "einitex" || called_as() == "einitex");
    let default = options.production.then(|| Recipe::program(program).into());
    options.format = named.or(default).map(bytes_of);
    options.extended = arguments.etex;
    options.mltex = arguments.mltex;
    options.interaction = arguments.interaction.map(Into::into);
    options.job_name = arguments
        .jobname
        .clone()
        .map(|name| bytes_of(name).into_iter().filter(|&byte| byte != b'"').collect());
    options.output_comment = arguments
        .output_comment
        .clone()
        .or_else(|| search.variable("output_comment"))
        .map(bytes_of);
    options.file_line_errors = arguments
        .has_file_line_errors()
        .or_else(|| search.flag("file_line_error_style"))
        .unwrap_or(false);
    options.halt_on_error = arguments.halt_on_error;
    options.shell_escape = arguments.shell_escape;
    options.eight_bit = arguments.eight_bit;
    options.now = clock.now();
    options.creation = clock.creation();
    options.random_seed = clock.random_seed();
    options.limits =
        Limits::from_settings(|name| search.variable(name)?.to_str()?.trim().parse().ok());
    Ok(options)
}

fn find_translation(disk: &mut Disk, mut name: OsString) -> io::Result<Translation> {
    if Path::new(&name).extension().is_none() {
        name.push(".tcx");
    }
    let beside = Some(name.clone().into()).filter(|_| Path::new(&name).is_file());
    let path = beside.or_else(|| disk.search.find(&name, Kind::Web2c));
    let path = path.ok_or_else(|| {
        io::Error::other(format!("cannot find the translation file {}", name.display()))
    })?;
    disk.recorder.iter().for_each(|recorder| recorder.input(&path));
    translation(&path)
}

fn translation(path: &Path) -> io::Result<Translation> {
    Translation::parse(&files::read(path)?).map_err(|line| {
        io::Error::other(format!(
            "{}:{line}: expected one or two character codes, and perhaps 0 or 1",
            path.display()
        ))
    })
}
