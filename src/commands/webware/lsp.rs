//! `webware lsp`: a language server for webs in every dialect.

use std::io;

use webware_editor::Parting;
use webware_project::Outcome;

/// Serves an editor over standard input and output, by the Language Server Protocol
#[derive(clap::Args)]
#[command(
    after_help = "Example, for Neovim:\n  vim.lsp.start({ name = 'webware', cmd = { 'webware', 'lsp' } })"
)]
pub struct Args {
    /// Accepted for the editors that pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Outcome {
    match webware_editor::serve(io::stdin(), &mut io::stdout().lock()) {
        Parting::Orderly => Ok(()),
        Parting::Abrupt => {
            Err("the editor left without asking the server to shut down".to_owned().into())
        }
    }
}
