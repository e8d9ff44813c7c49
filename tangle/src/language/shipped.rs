// Tangled from web/tangle/language/shipped.web.

use crate::model::{Description, Family, Language};

struct Row {
    name: &'static str,
    family: Family,
    extensions: &'static str,
    line_comments: &'static str,
    block_comment: &'static str,
    strings: &'static str,
    multiline_strings: &'static str,
    raw_strings: &'static str,
    keywords: &'static str,
}

const TEXT: Row = Row {
    name: "text",
    family: Family::Described,
    extensions: "txt",
    line_comments: "",
    block_comment: "",
    strings: "",
    multiline_strings: "",
    raw_strings: "",
    keywords: "",
};

const RUST: Row = Row {
    name: "rust",
    family: Family::Rust,
    extensions: "rs",
    keywords: "as async await break const continue crate dyn else enum extern false fn for if impl \
        in let loop match mod move mut pub ref return self Self static struct super trait true \
        type unsafe use where while",
    ..TEXT
};

const LALRPOP: Row = Row {
    name: "lalrpop",
    extensions: "lalrpop",
    keywords: "as crate else enum extern false for grammar if in let match mut pub super true type \
        use where",
    ..RUST
};

const C: Row = Row {
    name: "c",
    extensions: "c h",
    line_comments: "//",
    block_comment: "/* */",
    strings: "\" '",
    keywords: "auto bool break case char const continue default do double else enum extern false \
        float for goto if inline int long register restrict return short signed sizeof static \
        struct switch true typedef union unsigned void volatile while",
    ..TEXT
};

const JAVASCRIPT: Row = Row {
    name: "javascript",
    extensions: "js mjs cjs json",
    multiline_strings: "`",
    keywords: "async await break case catch class const continue default delete do else export \
        extends false finally for function if import in instanceof let new null of return static \
        super switch this throw true try typeof undefined var void while yield",
    ..C
};

const CSS: Row =
    Row { name: "css", extensions: "css", line_comments: "", keywords: "important", ..C };

const PYTHON: Row = Row {
    name: "python",
    extensions: "py",
    line_comments: "#",
    strings: "\" '",
    multiline_strings: "\"\"\" '''",
    keywords: "False None True and as assert async await break class continue def del elif else \
        except finally for from global if import in is lambda nonlocal not or pass raise return \
        try while with yield",
    ..TEXT
};

const TOML: Row = Row {
    name: "toml",
    extensions: "toml",
    strings: "\"",
    multiline_strings: "\"\"\"",
    raw_strings: "' '''",
    keywords: "false true",
    ..PYTHON
};

const SHELL: Row = Row {
    name: "shell",
    family: Family::Shell,
    extensions: "sh bash",
    line_comments: "#",
    multiline_strings: "\"",
    raw_strings: "'",
    keywords: "case do done elif else esac export fi for function if in local return then until while",
    ..TEXT
};

const MAKEFILE: Row = Row {
    name: "makefile",
    extensions: "mk make Makefile makefile GNUmakefile",
    line_comments: "#",
    keywords: "define else endef endif export ifdef ifeq ifndef ifneq include override",
    ..TEXT
};

const TEX: Row = Row { name: "tex", extensions: "tex sty", line_comments: "%", ..TEXT };

const POSTSCRIPT: Row = Row {
    name: "postscript",
    extensions: "ps eps",
    keywords: "begin bind def end exit for forall if ifelse loop repeat",
    ..TEX
};

pub(super) fn all() -> Vec<Language> {
    let rows =
        [TEXT, RUST, LALRPOP, C, JAVASCRIPT, CSS, PYTHON, TOML, SHELL, MAKEFILE, TEX, POSTSCRIPT];
    rows.iter().map(|row| Language::new(description(row), row.family)).collect()
}

fn description(row: &Row) -> Description {
    let words = |list: &str| list.split_whitespace().map(String::from).collect();
    let block_comment = row.block_comment.split_once(' ');
    Description {
        name: row.name.into(),
        extensions: words(row.extensions),
        line_comments: words(row.line_comments),
        block_comments: Vec::from_iter(
            block_comment.map(|(open, close)| (open.into(), close.into())),
        ),
        strings: words(row.strings),
        multiline_strings: words(row.multiline_strings),
        raw_strings: words(row.raw_strings),
        keywords: words(row.keywords),
    }
}
