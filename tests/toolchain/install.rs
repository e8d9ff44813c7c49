//! Both ways of installing give every command, and the commands need nothing from the checkout.
//!
//! These install what is committed, without optimisation, into a scratch folder.

use std::path::Path;
use std::process::Command;

use crate::COMMANDS;
use crate::common::{Run, Scratch, repository};

fn cargo(scratch: &Scratch, arguments: &[&str]) -> Command {
    let mut command = scratch.command(env!("CARGO"));
    command
        .args(arguments)
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("install"));
    command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    command.args(["--config", "profile.dev.package.webware-etex.opt-level=0"]);
    command
}

fn with_checkout() -> Scratch {
    let scratch = Scratch::new();
    Run::of(scratch.command("git").args(["clone", "--quiet"]).arg(repository("")).arg("checkout"))
        .ok();
    scratch
}

/// Checks that the checkout is as it was, removes it, and uses the commands.
fn use_installed(scratch: &Scratch) {
    let status = Run::of(scratch.command("git").args([
        "-C",
        "checkout",
        "status",
        "--porcelain",
        "--ignored",
    ]))
    .ok();
    assert_eq!(status.stdout, "");
    std::fs::copy(scratch.path("checkout/examples/gaps.web"), scratch.path("gaps.web")).unwrap();
    std::fs::remove_dir_all(scratch.path("checkout")).unwrap();
    let run = |line: &str| {
        let mut words = line.split(' ');
        Run::of(scratch.command(scratch.path("root/bin").join(words.next().unwrap())).args(words))
            .ok()
    };
    for command in COMMANDS {
        assert!(run(&format!("{command} --version")).stdout.contains(env!("CARGO_PKG_VERSION")));
    }
    run("tangle gaps.web");
    assert!(scratch.text("gaps.p").contains("program gaps"));
    run("tangle gaps.web --crate gaps");
    assert!(scratch.text("gaps/Cargo.toml").contains("gaps"));
    run("weave gaps.web --format html --out-dir html");
    assert!(scratch.text("html/index.html").contains("Gaps between primes"));
    scratch.write(
        "page.tex",
        "\\catcode`\\{=1 \\catcode`\\}=2 \\shipout\\hbox{\\vrule width 1pt height 2pt}\\end\n",
    );
    run("einitex page");
    assert!(run("dvitype page").stdout.contains("height 131072, width 65536"));
    run("webware new fresh");
    Run::of(cargo(scratch, &["test"]).current_dir(scratch.path("fresh"))).ok();
}

#[test]
#[ignore = "needs git, and builds the toolchain again"]
fn from_git() {
    let scratch = with_checkout();
    let url = format!("file://{}", scratch.path("checkout").display());
    Run::of(&mut cargo(
        &scratch,
        &["install", "--debug", "--locked", "--root", "root", "--git", &url, "webware"],
    ))
    .ok();
    use_installed(&scratch);
}

#[test]
#[ignore = "needs git and tar, and builds the toolchain again"]
fn from_packages() {
    let scratch = with_checkout();
    let mut package = cargo(
        &scratch,
        &["package", "--workspace", "--no-verify", "--manifest-path", "checkout/Cargo.toml"],
    );
    Run::of(package.env("CARGO_TARGET_DIR", scratch.path("packed"))).ok();
    let folder = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    let mut install =
        cargo(&scratch, &["install", "--debug", "--root", "root", "--path", &folder("webware")]);
    let packages = std::fs::read_dir(scratch.path("packed/package")).unwrap();
    let ending = format!("{}.crate", folder(""));
    let names: Vec<String> = packages
        .filter_map(|it| Some(it.ok()?.file_name().to_str()?.strip_suffix(&ending)?.to_owned()))
        .collect();
    for name in &names {
        let package = format!("packed/package/{name}{ending}");
        Run::of(scratch.command("tar").arg("-xf").arg(package)).ok();
    }
    // The unpacked libraries stand in for a registry.
    for name in names.iter().filter(|name| *name != "webware") {
        install.arg("--config").arg(format!(
            "patch.crates-io.{name}.path='{}'",
            scratch.path(&folder(name)).display()
        ));
    }
    Run::of(&mut install).ok();
    for name in &names {
        std::fs::remove_dir_all(scratch.path(&folder(name))).unwrap();
    }
    use_installed(&scratch);
}
