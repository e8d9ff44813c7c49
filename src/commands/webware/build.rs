//! `webware build`, the one job that every build of `webware` has.

use webware_project::build::{self, Mode};
use webware_project::{Console, Outcome, Project, Report};

/// Tangles the webs that webware.toml lists, and weaves the book
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  webware build --pdf\n  webware build --check")]
pub struct Build {
    /// Write nothing, and fail if a tangled file is out of date
    #[arg(long, conflicts_with_all = ["pdf", "markdown", "force"])]
    check: bool,
    /// Typeset the book as PDF too
    #[arg(long)]
    pdf: bool,
    /// Write the book as Markdown too, for GitHub and mdBook
    #[arg(long)]
    markdown: bool,
    /// Overwrite edits of tangled files that have not been untangled
    #[arg(long)]
    force: bool,
}

impl Build {
    pub fn run(&self, console: &dyn Console) -> Outcome<Report> {
        let project = Project::find()?;
        let mode = match self {
            Self { check: true, .. } => return build::tangle(&project, Mode::Check, console),
            Self { force: true, .. } => Mode::Force,
            _ => Mode::Careful,
        };
        console.tell(&build::tangle(&project, mode, console)?);
        #[cfg(any(feature = "weave", feature = "book"))]
        if self.markdown {
            console.tell(&webware_project::book::build_markdown(&project, console)?);
        }
        #[cfg(any(feature = "weave", feature = "book"))]
        return webware_project::book::build(&project, self.pdf, console);
        #[cfg(not(any(feature = "weave", feature = "book")))]
        if self.pdf || self.markdown {
            Err("this webware was installed without the feature `weave`".to_owned().into())
        } else {
            Ok(Report::default())
        }
    }
}
