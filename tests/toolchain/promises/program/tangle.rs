//! `webware-tangle` and `webware-pascal`.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use webware_tangle::pascal::{Case, Options, Origin, Program};
use webware_tangle::{
    Class, Code, Control, Definition, DefinitionKind, Description, Diagnostic, Dialect, Entry,
    File, Kind, Label, Language, Languages, Level, LineMap, Location, Name, NameId, Prose, Reader,
    Section, SectionNumber, Severity, Source, Span, Tangled, Texts, Token, Web, load, reformat,
    tangle, text_of, untangle,
};

use super::have;

have!([Copy + Debug + Ord + Hash]: SectionNumber, Span, NameId, Entry);
have!([Copy + Debug + Eq]: Prose, Level, DefinitionKind, Severity, Case, Class, Token, Kind, Control);
have!([Clone + Debug + Eq]: Dialect, Origin, Location, Label, Diagnostic, Description, Language);
have!([Clone + Debug + Send + Sync]: Web, Section, Definition, Code, Tangled, File, Program<'static>);
have!([Clone + Debug + Default + Send + Sync]: Reader, Source, Span, Options, LineMap, Languages, Name);
have!([Display + Ord + Hash]: SectionNumber, Location);
have!([Clone + Debug + Default]: webware_pascal::Translation, Description);
have!([Clone + Debug + Eq]: webware_pascal::File);

const _: fn() = webware_tangle::build;
const _: fn(&Reader) = Reader::build;
const _: fn(&'static str, &[&str]) = webware_pascal::build;

const RUST: &str = "% dialect: rust\n% title: Sums\n@* Adding.\n@(a.rs@>=\nfn f() {\n    @<Add@>\n}\n\
    @*1 More.\n@<Add@>=\n1+2\n";

const PASCAL: &str = "Limbo.\n@ The |sum|.@^sums@>\n@d two == 2\n@f loop == while\n\
    @p program Sum_up(output); begin write(two, \"pool\", @'7, 'a') {Why.} end.\n";

#[test]
fn a_web_is_read() {
    let web: Web = Reader::default().read_text("a.web", RUST);
    let source: &Source = web.source();
    assert_eq!((web.path(), web.title()), (Path::new("a.web"), Some("Sums")));
    assert!(matches!(web.dialect(), Dialect::Plain(language) if language.name() == "rust"));
    assert_eq!((web.prose(), web.diagnostics(), web.limbo()), (Prose::Markdown, &[][..], &[][..]));
    assert_eq!(Vec::from_iter(source.files()), [web.path()]);
    assert_eq!(source.text(), RUST.as_bytes());

    let depth = |section: &Section| match section.level.unwrap() {
        Level::Part => -1,
        Level::Chapter => 0,
        Level::Sub(depth) => i32::from(u8::min(depth, 9)),
    };
    assert_eq!(Vec::from_iter(web.sections().iter().map(depth)), [0, 1]);

    let (id, name): (NameId, &Name) = web.names().find(|(_, name)| !name.is_file).unwrap();
    assert_eq!(web.names().nth(id.index()).map(|(_, name)| &name.text), Some(&b"Add".to_vec()));
    assert_eq!((name.uses[0].get(), web.name(id).mentions.len()), (1_u32, 2));
    assert_eq!(source.slice(web.name_tokens(id)[0].span), b"Add");
    let Section { number, span, prose, definitions, code, changed, .. } =
        web.section(name.definitions[0]);
    assert_eq!((number.to_string(), *changed, definitions.len()), ("2".into(), false, 0));
    assert!(span.range().contains(&prose[0].span.range().start));
    let Code { name, head, tokens, body, language, .. } = code.as_ref().unwrap();
    assert_eq!((*name, language.as_ref().map(Language::name)), (Some(id), Some("rust")));
    assert!(head.end <= tokens[0].span.start);
    let text: Cow<str> = source.string(*body);
    assert_eq!(text, "1+2\n");
}

fn style(entry: Entry) -> &'static str {
    match entry {
        Entry::Roman => "roman",
        Entry::Typewriter => "typewriter",
        Entry::Custom => "custom",
    }
}

#[test]
fn tokens_have_kinds() {
    let web = Reader::default().read_text("a.web", PASCAL);
    assert_eq!((web.dialect(), web.prose()), (&Dialect::Pascal, Prose::Tex));
    let section = &web.sections()[0];
    let kinds = Vec::from_iter(section.definitions.iter().map(|Definition { kind, .. }| *kind));
    assert_eq!(kinds, [DefinitionKind::Macro, DefinitionKind::Format]);
    let entries = section.prose.iter().filter_map(|&Token { kind, span: _ }| match kind {
        Kind::Entry(entry) => Some(style(entry)),
        _ => None,
    });
    assert_eq!(Vec::from_iter(entries), ["roman"]);

    let tokens = section.prose.iter().chain(&section.code.as_ref().unwrap().tokens);
    let kinds = Vec::from_iter(tokens.map(|token| token.kind));
    use Kind::*;
    for kind in [Text, CodeOpen, CodeClose, CommentOpen, CommentClose, Identifier, String, Symbol] {
        assert!(kinds.contains(&kind), "{kind:?}");
    }
    use webware_tangle::Control::*;
    assert!(kinds.contains(&Control(Octal)));
    let _ = [Number, Exponent, Newline, Verbatim, TexBox];
    let _ = [Hex, CheckSum, MetaOpen, MetaClose, Join, ForceLine, Underline, NoUnderline, Trace];
    let _ = [ThinSpace, MathBreak, LineBreak, BigLineBreak, NoLineBreak, PseudoSemicolon];
    let _ = [Cancel, Indent, Outdent];
}

#[test]
fn a_web_is_tangled_and_untangled() {
    let reader = Reader::default();
    let loader = |_: &Path| io::Result::Ok(RUST.as_bytes().to_vec());
    let web = reader.read(Path::new("a.web"), loader);
    let Tangled { files, diagnostics, .. } = tangle(&web, &Options::default());
    let [File { path, is_main, bytes, map, .. }] = &files[..] else { panic!("{diagnostics:?}") };
    assert_eq!((text_of(bytes), *is_main), ("fn f() {\n    1+2\n}\n".into(), false));
    let (Span { start, end: _ }, section) = map.span_at(13).unwrap();
    let place = Location { path: "a.web".into(), line: 10, column: 1 };
    assert_eq!((web.source().locate(start), section.get()), (place, 2));

    let edited: Texts = BTreeMap::from([(path.clone(), b"fn f() {\n    1 + 2\n}\n".to_vec())]);
    let wanted = Texts::from([(PathBuf::from("a.web"), RUST.replace("1+2", "1 + 2").into())]);
    assert_eq!(untangle(&web, &reader, loader, &edited), Ok(wanted.clone()));
    assert_eq!(reformat(&web, loader, &edited), Ok((wanted, Vec::new())));
    assert_eq!(load(Path::new("absent.web")).unwrap_err().kind(), io::ErrorKind::NotFound);
}

#[test]
fn diagnostics_are_made_and_drawn() {
    let web = Reader::default().read_text("a.web", RUST);
    let (source, span) = (web.source(), Span { start: 2, end: 9 });
    let label = source.label(span, "here");
    let Label { location, length, message, .. } = label.clone();
    assert_eq!((location.to_string(), length, message), ("a.web:1:3".into(), 7, "here".into()));
    let made = Diagnostic::warning("odd").with_label(label).with_note("a note");
    assert!(made.render(false).starts_with("warning: odd\n --> a.web:1:3\n"));
    let all = [made, Diagnostic::error("e"), source.error(span, "e"), source.warning(span, "w")];
    let parts = all.map(|diagnostic| {
        let Diagnostic { severity, message, labels, notes, .. } = &diagnostic;
        let is_error = match severity {
            Severity::Error => true,
            Severity::Warning => false,
        };
        assert_eq!(is_error, diagnostic.is_error());
        (is_error, message.len(), labels.len(), notes.len())
    });
    assert_eq!(parts, [(false, 3, 1, 1), (true, 1, 0, 0), (true, 1, 1, 0), (false, 1, 1, 0)]);
}

#[test]
fn a_language_is_described() {
    let mut ada = Description::default();
    (ada.name, ada.extensions) = ("ada".into(), vec!["adb".into()]);
    (ada.line_comments, ada.block_comments) = (vec!["--".into()], vec![("(*".into(), "*)".into())]);
    (ada.strings, ada.multiline_strings, ada.raw_strings) = (vec!["\"".into()], vec![], vec![]);
    ada.keywords = vec!["is".into()];
    let mut reader = Reader::default();
    reader.languages.add(ada);
    let language: Language = reader.languages.for_file("a.adb").unwrap();
    assert_eq!(reader.languages.named("ada").as_ref(), Some(&language));
    let (classes, ranges): (Vec<Class>, Vec<Range<usize>>) =
        language.highlight(b"is a+1\"s\"-- c").into_iter().unzip();
    use Class::*;
    assert_eq!(classes, [Keyword, Space, Identifier, Symbol, Number, String, Comment]);
    assert!(!classes.contains(&Lifetime) && ranges[0] == (0..2));

    assert_eq!(Dialect::named("postscript", &reader.languages), Some(Dialect::PostScript));
    reader.dialect = Dialect::named("ada", &reader.languages);
    (reader.changes, reader.code_only) = (vec![PathBuf::from("a.ch")], true);
    let web = reader.read(Path::new("a.web"), |path| {
        Ok(if path.ends_with("a.ch") { "@x\na\n@y\nb\n@z\n" } else { "@ @p\na\n" }.into())
    });
    let file = tangle(&web, &Default::default()).files.remove(0);
    assert_eq!((file.path, file.bytes), ("a.adb".into(), b"b\n".into()));
}

#[test]
fn pascal_is_tangled_and_translated() {
    let web = Reader::default().read_text("a.web", PASCAL);
    for case in [Case::Mixed, Case::Upper, Case::Lower] {
        let mut options = Options::default();
        (options.case, options.underlines, options.strict, options.length) = (case, true, true, 7);
        let name = match case {
            Case::Mixed => "Sum_up",
            Case::Upper => "SUM_UP",
            Case::Lower => "sum_up",
        };
        assert!(text_of(&tangle(&web, &options).files[0].bytes).contains(name));
    }
    let program: Result<Program, Vec<Diagnostic>> = Program::of(&web);
    let program = program.unwrap();
    assert!(program.pool().unwrap().starts_with(b"04pool\n"));
    let two = program.text().iter().position(|&byte| byte == b'2').unwrap();
    let Origin { span, macros, section, .. } = program.origin(two).unwrap();
    assert_eq!((web.source().slice(span), macros.len(), section.get()), (&b"2"[..], 1, 1));

    let webware_pascal::Translation { files, diagnostics, .. } = webware_pascal::translate(&web);
    assert_eq!(diagnostics, []);
    let is_manifest = |webware_pascal::File { path, bytes, .. }: &_| {
        path == Path::new("Cargo.toml") && text_of(bytes).contains("[package]")
    };
    assert!(files.iter().any(is_manifest));
}
