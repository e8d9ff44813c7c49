//! A session in headless Neovim, set up as `docs/editors.md` says.

use std::fs;

use crate::WEB;
use crate::common::{Run, Scratch, ours, repository};

#[test]
#[ignore = "needs Neovim"]
fn neovim_can_use_every_feature() {
    let page = fs::read_to_string(repository("docs/editors.md")).unwrap();
    let setup = page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap();
    let scratch = Scratch::new();
    scratch
        .write("init.lua", setup)
        .write("session.lua", include_str!("session.lua"))
        .write("a.web", WEB);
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
}
