// Tangled from web/tangle/language/shipped.web.

use crate::model::{Description, Family, Language};

struct Row {
    name: &'static str,
    family: Family,
    fills_strings: bool,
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
    fills_strings: false,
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
    family: Family::C,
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
    family: Family::JavaScript,
    extensions: "js mjs cjs json",
    keywords: "async await break case catch class const continue default delete do else export \
        extends false finally for function if import in instanceof let new null of return static \
        super switch this throw true try typeof undefined var void while yield",
    ..C
};

const CSS: Row = Row {
    name: "css",
    family: Family::Described,
    extensions: "css",
    line_comments: "",
    keywords: "important",
    ..C
};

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

const CPP: Row = Row {
    name: "c++",
    fills_strings: true,
    extensions: "cpp cc cxx c++ hpp hh hxx h++ ipp tpp inl cu cuh",
    keywords: "alignas alignof auto bool break case catch char class co_await co_return co_yield \
        concept const const_cast consteval constexpr constinit continue decltype default delete \
        do double dynamic_cast else enum explicit export extern false final float for friend \
        goto if inline int long mutable namespace new noexcept nullptr operator override private \
        protected public reinterpret_cast requires return short signed sizeof static \
        static_assert static_cast struct switch template this thread_local throw true try \
        typedef typeid typename union unsigned using virtual void volatile while",
    ..C
};

const GO: Row = Row {
    name: "go",
    family: Family::Described,
    extensions: "go",
    raw_strings: "`",
    keywords: "break case chan const continue default defer else fallthrough false for func go \
        goto if import interface map nil package range return select struct switch true type var",
    ..CPP
};

const JAVA: Row = Row {
    name: "java",
    family: Family::Described,
    extensions: "java",
    multiline_strings: "\"\"\"",
    keywords: "abstract assert boolean break byte case catch char class continue default do \
        double else enum extends false final finally float for if implements import instanceof \
        int interface long native new null package permits private protected public record \
        return sealed short static super switch synchronized this throw throws transient true \
        try var void volatile while yield",
    ..CPP
};

const TYPESCRIPT: Row = Row {
    name: "typescript",
    fills_strings: true,
    extensions: "ts mts cts tsx jsx",
    keywords: "abstract any as async await boolean break case catch class const continue declare \
        default delete do else enum export extends false finally for function if implements \
        import in instanceof interface keyof let namespace never new null number of private \
        protected public readonly return satisfies static string super switch this throw true \
        try type typeof undefined unknown var void while yield",
    ..JAVASCRIPT
};

const LUA: Row = Row {
    name: "lua",
    family: Family::Lua,
    extensions: "lua",
    line_comments: "--",
    block_comment: "",
    keywords: "and break do else elseif end false for function goto if in local nil not or \
        repeat return then true until while",
    ..CPP
};

const HASKELL: Row = Row {
    name: "haskell",
    family: Family::Haskell,
    fills_strings: true,
    extensions: "hs",
    strings: "\"",
    multiline_strings: "\"\"\"",
    keywords: "case class data default deriving do else forall foreign if import in infix infixl \
        infixr instance let module newtype of qualified then type where",
    ..TEXT
};

const SQL: Row = Row {
    name: "sql",
    family: Family::Sql,
    extensions: "sql",
    line_comments: "--",
    strings: "\" `",
    raw_strings: "'",
    keywords: "all alter and as asc begin between by case check commit constraint create default \
        delete desc distinct drop else end exists false foreign from function group having if in \
        index inner insert into is join key left like limit not null on or order outer primary \
        references returning returns right rollback select set table then trigger true union \
        unique update using values view when where with",
    ..CPP
};

const YAML: Row = Row {
    name: "yaml",
    family: Family::Yaml,
    fills_strings: true,
    extensions: "yaml yml",
    keywords: "false null true",
    ..TEXT
};

const HTML: Row =
    Row { name: "html", family: Family::Html, extensions: "html htm", keywords: "", ..YAML };

const TEX: Row = Row { name: "tex", extensions: "tex sty", line_comments: "%", ..TEXT };

const POSTSCRIPT: Row = Row {
    name: "postscript",
    extensions: "ps eps",
    keywords: "begin bind def end exit for forall if ifelse loop repeat",
    ..TEX
};

const ROWS: &[Row] = &[
    TEXT, RUST, LALRPOP, C, JAVASCRIPT, CSS, PYTHON, TOML, SHELL, MAKEFILE, CPP, GO, JAVA,
    TYPESCRIPT, LUA, HASKELL, SQL, YAML, HTML, TEX, POSTSCRIPT,
];

pub(super) fn all() -> Vec<Language> {
    ROWS.iter().map(language).collect()
}

pub(super) fn named(name: &str) -> Language {
    language(ROWS.iter().find(|row| row.name == name).unwrap_or(&TEXT))
}

fn language(row: &Row) -> Language {
    Language { fills_strings: row.fills_strings, ..Language::new(description(row), row.family) }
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
