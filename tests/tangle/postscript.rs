use insta::assert_snapshot;

use crate::common::Scratch;
use crate::{errors, example, tangled};

#[test]
fn the_example() {
    assert_snapshot!(tangled(&example("snowflake.web"), "w.ps"));
}

#[test]
#[ignore = "needs Ghostscript"]
fn the_example_draws_inside_its_bounding_box() {
    let scratch = Scratch::new();
    scratch.write("w.web", example("snowflake.web")).run("tangle", &["w"]).ok();
    let run = scratch
        .run_installed("gs", &["-q", "-dSAFER", "-dBATCH", "-dNOPAUSE", "-sDEVICE=bbox", "w.ps"])
        .ok();
    assert_eq!(run.stderr.lines().next(), Some("%%BoundingBox: 17 15 271 308"));
}

#[test]
fn every_token_of_the_language_survives() {
    let code = "(a (nested %) \\) \\\\) (two
lines % not a comment) <48 65
6c> <~87cUR%D]j(7B'>~> 16#FF 8#17 -1.5e-3 .5 <</k //add>> /a|b $x.y?! a-b / [{}]==
";
    assert_eq!(tangled(&format!("@ @u\n{code}"), "w.ps"), code);
}

#[test]
fn what_is_meant_for_the_book_tangles_to_nothing() {
    let web = "@ @u\n% all |remark|\na=> b@,c @^entry@>% d (\n\n<= e@-f @t$x$@> g@&h (@@) /@@i @'17 @\"FF\n";
    assert_eq!(tangled(web, "w.ps"), "a b c\n\ne f gh (@) /@i 15 255\n");
}

#[test]
fn macros_take_several_parameters() {
    let web =
        "@ @d at(x, y) = inch(x) inch(y)\n@d inch (x)=x 72 mul\n@d say(s)= s show\n@d top = 11
@u at(1 2 add, top)moveto say((a, b)) /top";
    assert_eq!(tangled(web, "w.ps"), "1 2 add 72 mul 11 72 mul moveto (a, b) show /top\n");
}

#[test]
fn files_includes_and_title_levels() {
    let scratch = Scratch::new();
    scratch.write("in/w.web", "@*=Part. @u a\n@i more/x.web\n@*4 Deep. @(lib/b.ps@>= c\n");
    scratch.write("in/more/x.web", "@*1 Sub. @(lib/b.ps@>= b\n");
    scratch.run("tangle", &["in/w.web", "--out-dir", "out"]).ok();
    assert_eq!(scratch.text("out/w.ps"), "a\n");
    assert_eq!(scratch.text("out/lib/b.ps"), "b\nc\n");
}

#[test]
fn mistakes() {
    assert_snapshot!(errors(
        "@ @d ping = pong\n@d pong = 1 ping\n@d two(a, b) = a b\n@d (x) = 1\n@u two(1) <xyz>\n) (open\n@ @u @q\n"
    ));
}

#[test]
fn a_comma_in_a_comment_or_a_string_parts_no_arguments() {
    let web = "@ @d two(a, b) = a b\n@u two(1 % one, first\n, <~a,b~>)\n";
    assert_eq!(crate::tangled(web, "w.ps"), "1 <~a,b~>\n");
}

#[test]
fn inline_data_is_copied_as_it_stands() {
    for data in [
        "!!%6R~>",
        "(s8N%@<a\n@*@>@@)>\n <=%=>@d!~>Q",
        "00 ff\n0a>",
        "%%BeginData: 2 ASCII Lines\n100% (of it\n  a@b >\n%%EndData",
        "<?xpacket begin=''?>\n<a b='%'>\n<?xpacket end='w'?>",
        "(%-end-\\n)\n%-end-",
    ] {
        let web = format!(
            "@ @d draw = image\n@u\ncurrentfile closefile % gone\ndraw\n{data}\n@<A@>\n@ @<A@>= a"
        );
        let kept = data.replace("%%BeginData: 2 ASCII Lines\n", "").replace("\n%%EndData", "");
        assert_eq!(tangled(&web, "w.ps"), format!("currentfile closefile\nimage\n{kept}\na\n"));
    }
}

#[test]
fn data_whose_at_signs_are_all_doubled_is_undoubled() {
    let web = "@ @u\ncurrentfile /ASCII85Decode (~>) (a~> b)\n%@@a@@@@~>\n<~@@~> <~@a@@~>\n";
    let expected = "currentfile /ASCII85Decode (~>) (a~> b)\n%@a@@~>\n<~@~> <~@a@@~>\n";
    assert_eq!(tangled(web, "w.ps"), expected);
}

#[test]
fn data_that_cannot_be_carried_is_named_as_the_cause() {
    let binary = errors("@ @u\ncurrentfile eexec\na\u{1}\u{5})))\n)\n");
    assert!(binary.contains("is binary") && binary.matches("error").count() == 1, "{binary}");
    assert!(
        errors("@ @u\ncurrentfile s readline\n:-)\n").contains("inline data for `currentfile`")
    );
    let scratch = Scratch::new();
    let run =
        scratch.write("w.web", "@ @u\ncurrentfile s readline\n5% off\n").run("tangle", &["w"]);
    assert!(run.ok().stderr.contains("may read inline data"));
}

#[test]
#[cfg(feature = "weave")]
#[ignore = "needs TeX Live and pdftotext"]
fn comments_that_are_not_tex_are_printed_as_they_were_typed() {
    let comments = ["x_0 costs $5", "#3 & {4", r"ends in \n or C:\dos", "a|b", "me@home ^"];
    let code = comments.map(|comment| format!("pop % {comment}\n")).concat();
    let scratch = Scratch::new();
    let web = format!("@* T.\n@u\n{code}pop % {{\\it in}} \\TeX\ncurrentfile\n!%_#$~>\n");
    scratch.write("w.web", web).run("weave", &["w", "--format", "pdf"]).ok();
    let text = scratch.run_installed("pdftotext", &["-layout", "w.pdf", "-"]).ok().stdout;
    for typed in comments.into_iter().chain(["!%_#$~>"]) {
        assert!(text.contains(typed), "{typed} in {text}");
    }
    assert!(!text.contains("\\it"), "{text}");
}
