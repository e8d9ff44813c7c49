use insta::assert_snapshot;

use crate::common::Scratch;
use crate::{errors, example, tangled};

#[test]
fn the_example() {
    assert_snapshot!(tangled(&example("gaps.web"), "w.p"));
}

#[test]
fn macros_of_every_kind() {
    let web = "@ @d base = @'10 + @\"F - \"A\" @d top = base + 100
        @d twice(#) == #; # @d at[#] == memory[# + base] @d nothing ==
        @d pair(#) == a := #; second @d second(#) == b := #
        @p twice(twice(x)) nothing; at[at[top]]; pair(f(1))(')'); later @ @d later == y";
    let expected = "{1:}x;x;x;x;memory[memory[16]-42];a:=f(1);b:=')';y{:1}\n";
    assert_eq!(tangled(web, "w.p"), expected);
}

#[test]
fn meta_comments_joins_and_verbatim_text() {
    let web = "@ @p @{ a (* b *) @<x@> @} one @& two @=$@@ raw@> @\\ 'it''s @@' @ @<x@>= c";
    assert_eq!(tangled(web, "w.p"), "{1:}{a[b][2:]c[:2]}\nonetwo$@ raw\n'it''s @'{:1}\n");
}

#[test]
fn the_pool_goes_beside_a_named_output() {
    let scratch = Scratch::new();
    scratch.write("w.web", "@ @p f(\"two\"\"\", \"\", \"two\"\"\", \"x\", @$)");
    scratch.run("tangle", &["w", "-", "out/a"]).ok();
    assert_eq!(scratch.text("out/a.p"), "{1:}f(256,257,256,120,17400440){:1}\n");
    assert_eq!(scratch.text("out/a.pool"), "04two\"\n00\n*017400440\n");
    assert_eq!(scratch.names(), ["out", "w.web"]);
}

#[test]
fn flags_change_identifiers() {
    let scratch = Scratch::new();
    scratch.write("w.web", "@ @p Line_count line_counter");
    for (flag, expected) in [
        ("-underline", "Line_count line_counter"),
        ("--upper", "LINECOUNT LINECOUNTER"),
        ("-lowercase", "linecount linecounter"),
        ("-length=7", "Linecount linecounter"),
    ] {
        scratch.run("tangle", &[flag, "w"]).ok();
        assert_eq!(scratch.text("w.p"), format!("{{1:}}{expected}{{:1}}\n"));
    }
    let run = scratch.run("tangle", &["-strict", "-length", "7", "w"]).failed();
    assert!(run.stderr.contains("`line_counter` cannot be told from `Line_count`"));
}

#[test]
fn a_string_longer_than_a_line_stays_whole() {
    let string = format!("'{}'", "long ".repeat(300));
    assert_eq!(
        tangled(&format!("@ @p a:={string};b"), "w.p"),
        format!("{{1:}}a:=\n{string}\n;b{{:1}}\n")
    );
}

#[test]
fn a_macro_may_be_nested_in_its_own_argument_to_any_depth() {
    let web = format!("@ @d id(#) == # @p {}x{}", "id(".repeat(500), ")".repeat(500));
    assert_eq!(tangled(&web, "w.p"), "{1:}x{:1}\n");
}

#[test]
fn an_undefined_name_that_is_never_tangled_is_only_a_warning() {
    let scratch = Scratch::new();
    let run = scratch.write("w.web", "@ @p a @ @<Spare@>= @<Missing@>").run("tangle", &["w"]).ok();
    assert_eq!(run.stderr.matches("warning:").count(), 2, "{}", run.stderr);
}

#[test]
fn mistakes_in_macros_and_constants() {
    assert_snapshot!(errors(
        "@ @d x == 1
@d big = 1073741824
@d sum = 1 * 2
@d open(#) == (#
@d call(#) == #
@d call == 2
@p 1 @'2; call; 99999999999; @} new_line newline ~
early @ @d early = 1"
    ));
}
