// Tangled from web/tangle/write/pascal.web.

mod atoms;
mod expand;
mod halves;
mod macros;
mod options;
mod pool;
mod program;
mod symbols;
mod write;

use super::files::{File, main_path};
use crate::model::Web;
use crate::source::{Diagnostic, Findings, Stops};

pub use options::{Case, Options};
pub use program::{Origin, Program};

pub(crate) fn files(web: &Web, options: &Options, findings: &mut Findings) -> Vec<File> {
    let compiled = macros::compile(web, options, findings);
    let program = if compiled.program.is_empty() {
        if findings.is_empty() {
            let message =
                format!("{} has no `@p` section, so its program is empty", web.path().display());
            findings.add(Stops::Neither, || Diagnostic::warning(message));
        }
        Vec::new()
    } else {
        halves::write(web, &compiled, findings)
    };
    let file = |extension, bytes| File {
        path: main_path(web.path(), extension),
        is_main: true,
        bytes,
        map: Default::default(),
    };
    let pool = compiled.pool.file().map(|bytes| file("pool", bytes));
    [file("p", program)].into_iter().chain(pool).collect()
}
