//! `webware man` and `webware completions`: what the shell needs to know of every command.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Command;
use clap_complete::{Generator, Shell};
use clap_mangen::Man;
use webware_project::Outcome;
use webware_system::files::Batch;

use crate::commands;

/// Writes manual pages
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  webware man --out-dir ~/.local/share/man/man1\n  webware man tangle | man -l -"
)]
pub struct ManArgs {
    /// The one command to describe [default: all with --out-dir, and else webware]
    command: Option<String>,
    /// Write a file for each command and subcommand here, in place of standard output
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

/// Writes completions for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  source <(webware completions bash)\n  webware completions fish --out-dir ~/.config/fish/completions"
)]
pub struct CompletionsArgs {
    /// The shell that will read them
    shell: Shell,
    /// The one command to complete [default: all]
    command: Option<String>,
    /// Write a file for each command here, in place of standard output
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

pub fn man(args: &ManArgs) -> Outcome {
    let fallback = args.out_dir.is_none().then_some("webware");
    let mut pages = Vec::new();
    for command in chosen(args.command.as_deref().or(fallback))? {
        let mut command = command.disable_help_subcommand(true);
        command.build();
        let subcommands = command.get_subcommands().filter(|_| args.out_dir.is_some());
        for command in std::iter::once(&command).chain(subcommands) {
            let man = Man::new(command.clone())
                .manual("Webware")
                .source(concat!("Webware ", env!("CARGO_PKG_VERSION")));
            let mut page = Vec::new();
            man.render(&mut page)?;
            pages.push((man.get_filename(), with_examples_heading(&page)));
        }
    }
    deliver(&pages, args.out_dir.as_ref())
}

/// The examples that end `--help` would otherwise stand under the heading EXTRA.
fn with_examples_heading(page: &[u8]) -> Vec<u8> {
    let page = String::from_utf8_lossy(page).replace(".SH EXTRA\nExample:", ".SH EXTRA\nExamples:");
    page.replace(".SH EXTRA\nExamples:\n", ".SH EXAMPLES\n").into()
}

pub fn completions(args: &CompletionsArgs) -> Outcome {
    let mut scripts = Vec::new();
    for mut command in chosen(args.command.as_deref())? {
        let (name, mut script) = (command.get_name().to_owned(), Vec::new());
        clap_complete::generate(args.shell, &mut command, &name, &mut script);
        scripts.push((args.shell.file_name(&name), script));
    }
    deliver(&scripts, args.out_dir.as_ref())
}

fn chosen(name: Option<&str>) -> Outcome<Vec<Command>> {
    let all = commands::all();
    let Some(name) = name else { return Ok(all) };
    match all.iter().find(|command| command.get_name() == name) {
        Some(command) => Ok(vec![command.clone()]),
        None => {
            let names: Vec<_> = all.iter().map(Command::get_name).collect();
            Err(format!("`{name}` is none of the commands: {}", names.join(", ")).into())
        }
    }
}

fn deliver(files: &[(String, Vec<u8>)], folder: Option<&PathBuf>) -> Outcome {
    let Some(folder) = folder else {
        return files.iter().try_for_each(|(_, bytes)| print(bytes));
    };
    let mut batch = Batch::default();
    for (name, bytes) in files {
        batch.add_if_changed(&folder.join(name), bytes)?;
    }
    Ok(batch.commit()?)
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
fn print(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}").into())
        }
        _ => Ok(()),
    }
}
