//! `webware lsp`, through a scripted client and through Neovim.

#![cfg(feature = "project")]

mod clangd;
mod client;
#[path = "../common/mod.rs"]
mod common;
mod neovim;
mod projects;
mod protocol;
mod requests;
mod rust_analyzer;
mod servers;
mod shape;
mod vscode;

const WEB: &str = "% dialect: rust
@* Greetings. This uses @<Say hello@>.
@(a.rs@>=
fn main() {
    let _ = \"😀\"; @<Say hello@>
}
@*1 Details.
Be *polite*.
@<Say h...@>=
hello();
@ @<Say hello@>+=
@<Wave@>
@* The end.
@<Wave@>=
wave();
";
