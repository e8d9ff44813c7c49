use crate::COMMANDS;
use crate::common::{Run, Scratch, ours};

#[test]
fn every_command_has_help_with_an_example_and_a_version() {
    let scratch = Scratch::new();
    for command in COMMANDS {
        assert!(scratch.run(command, &["--help"]).ok().stdout.contains("Example"), "{command}");
        assert!(
            scratch.run(command, &["--version"]).ok().stdout.contains(env!("CARGO_PKG_VERSION")),
            "{command}"
        );
        assert!(
            scratch.run(command, &["--no-such-flag"]).failed().stderr.contains("no-such-flag"),
            "{command}"
        );
    }
    assert!(scratch.names().is_empty());
}

#[test]
#[ignore = "needs `script`, from util-linux, for a terminal"]
fn colour_is_for_a_terminal_and_no_color_turns_it_off() {
    let scratch = Scratch::new();
    scratch.write("w.web", "@ @p }");
    let on_terminal = |no_color: &str| {
        let mut command = scratch.command("script");
        command.args(["-qec", "\"$TANGLE\" w.web", "/dev/null"]);
        Run::of(
            command.env("TANGLE", ours("tangle")).env("TERM", "xterm").env("NO_COLOR", no_color),
        )
        .failed()
        .stdout
    };
    assert!(on_terminal("").contains('\x1b'));
    assert!(!on_terminal("1").contains('\x1b'));
    assert!(!scratch.run("tangle", &["w.web"]).failed().stderr.contains('\x1b'));
}
