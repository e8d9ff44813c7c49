//! `webware man`, `webware completions` and `--help`.

use crate::common::Scratch;

#[test]
fn every_command_gets_a_page_and_completions() {
    let scratch = Scratch::new();
    scratch.webware("man --out-dir man").ok();
    scratch.webware("completions fish --out-dir fish").ok();
    let bash = scratch.webware("completions bash").ok().stdout;
    for command in webware::commands::all() {
        let name = command.get_name();
        assert!(scratch.text(&format!("man/{name}.1")).contains(&format!(".TH {name} 1")));
        assert!(
            scratch.text(&format!("fish/{name}.fish")).contains(&format!("complete -c {name}"))
        );
        assert!(bash.contains(&format!("_{name}() {{")), "{name}");
    }
    assert_eq!(scratch.path("man/einitex.1").exists(), cfg!(feature = "etex"));
    assert_eq!(scratch.path("fish/evirtex.fish").exists(), cfg!(feature = "etex"));
    assert!(scratch.text("man/webware-untangle.1").contains(r"\-\-out\-dir"));
    assert!(scratch.text("man/webware.1").contains(".SH EXAMPLES\n"));
    assert_eq!(scratch.webware("man").ok().stdout, scratch.text("man/webware.1"));
    scratch.webware("man nosuch").failed().says("none of the commands: webware, tangle");
}

#[test]
fn every_subcommand_has_an_example_and_a_version() {
    let scratch = Scratch::new();
    let command = webware::commands::webware::command();
    assert!(command.find_subcommand("build").is_some());
    for job in command.get_subcommands() {
        scratch.webware(&format!("{} --help", job.get_name())).ok().says("Example");
        scratch
            .webware(&format!("{} --version", job.get_name()))
            .ok()
            .says(env!("CARGO_PKG_VERSION"));
    }
    scratch.webware("nosuch").refused("nosuch");
}
