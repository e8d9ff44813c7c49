//! What worked with 738e31d still works: a program, command lines and projects. Its format file is
//! in `tests/etex`.
//!
//! The program compiles against that release, and the sessions show what its commands printed.
//! Change them only to correct a result that was wrong.

mod program;

#[cfg(unix)]
mod sessions {
    use std::fs;

    use crate::common::{Scratch, repository};
    use crate::shown::{blocks, follow};

    #[track_caller]
    fn replay(page: &str) {
        let scratch = Scratch::new();
        for name in ["blocks.144gf", "blocks.144pk", "blocks.tfm", "pages.dvi"] {
            scratch.write(name, fs::read(repository("tests/texware/fixtures").join(name)).unwrap());
        }
        let blocks = blocks(page);
        assert_eq!(blocks.len() * 2, page.matches("\n```").count(), "a block has no role");
        for block in &blocks {
            follow(&scratch, block).unwrap_or_else(|fault| panic!("line {}: {fault}", block.line));
        }
    }

    #[test]
    fn command_lines() {
        replay(include_str!("promises/commands.md"));
    }

    #[test]
    #[ignore = "needs TeX Live, Ghostscript, pdftotext and rustfmt"]
    fn command_lines_that_need_other_programs() {
        replay(include_str!("promises/installed.md"));
    }

    #[test]
    fn projects() {
        replay(include_str!("promises/project.md"));
    }
}
