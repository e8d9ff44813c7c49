//! A session in headless Neovim, set up as `docs/editors.md` says.

use std::fs;

use crate::WEB;
use crate::client::thrifty;
use crate::common::{Run, Scratch, ours, repository};

/// A web that has never been tangled.
const CODE: &str = "% dialect: rust
@* Größen. `double` is all there is.
@(lib.rs@>=
pub fn double(größe: u32) -> u32 {
    @<Outer@>
}
@ @<Outer@>=
{
    @<Inner@>
}
@ @<Inner@>=
(\"😀\", größe * 2).1
";

#[test]
#[ignore = "needs Neovim and rust-analyzer"]
fn neovim_can_use_every_feature() {
    let page = fs::read_to_string(repository("docs/editors.md")).unwrap();
    let setup = page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let scratch = Scratch::new();
    scratch
        .write("init.lua", format!("vim.g.webware = vim.fn.json_decode('{}')\n{setup}", thrifty()))
        .write("session.lua", include_str!("session.lua"))
        .write("a.web", WEB)
        .write("webware.toml", "version = 1\n[[tangle]]\nwebs = ['b.web']\nout-dir = 'src'\n")
        .write("Cargo.toml", "[package]\nname = 'a'\nedition = '2024'\n[workspace]\n")
        .write("b.web", CODE);
    let path = std::env::var_os("PATH").unwrap();
    let folders = [ours("")].into_iter().chain(std::env::split_paths(&path));
    let mut neovim = scratch.command("nvim");
    neovim.env("PATH", std::env::join_paths(folders).unwrap());
    for folder in ["XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        neovim.env(folder, scratch.path("home"));
    }
    Run::of(neovim.args([
        "--headless",
        "-n",
        "-i",
        "NONE",
        "-u",
        "init.lua",
        "-S",
        "session.lua",
        "a.web",
    ]))
    .ok();
    let renamed = WEB.replace("Say hello", "Greet").replace("Say h...", "Greet");
    assert_eq!(scratch.text("a.web"), renamed);
    let edited = CODE.replace("double", "twice").replace("größe * 2", "größe.count_ones()");
    assert_eq!(scratch.text("b.web"), edited);
    assert!(scratch.text("src/lib.rs").contains("        (\"😀\", größe.count_ones()).1\n"));
}
