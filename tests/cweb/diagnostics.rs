//! Each mistake is shown at its place, and stops the commands that it stops in TeX Live.

use crate::common::Scratch;
use crate::with_web;

/// A web, the place and words of its message, and whether `ctangle` and `cweave` fail.
const MISTAKES: [(&str, &str, &str, [bool; 2]); 21] = [
    ("a@b\n@ @c x\n", "1:2", "must be written `@@`", [true, true]),
    ("@l 41 a\n@ @c x\n", "1:1", "from 80 to ff", [true, true]),
    ("@s a\n@ @c x\n", "1:1", "`@s word model`", [false, true]),
    ("@ |a\n@c x\n", "1:3", "this `|` is not closed", [false, true]),
    ("@ a @, b\n@c x\n", "1:5", "does not belong in prose", [false, true]),
    ("@ me@example.org\n@c x\n", "1:5", "is dropped", [false, false]),
    ("@ @c \"a\nx\n", "1:6", "string is not closed", [true, true]),
    ("@ @c \"a@b\"\n", "1:8", "in a string", [true, true]),
    ("@ @c x /* a\n@ b */\n", "1:8", "comment does not end", [true, true]),
    ("@ @c x /* { */\n", "1:11", "is not closed within its comment", [false, true]),
    ("@ @c x @^a\n", "1:8", "not closed by `@>`", [true, true]),
    ("@ @c x @d y\n", "1:8", "cannot follow the code", [true, true]),
    ("@ @c @'\\q'\n", "1:6", "not one of C's", [true, false]),
    ("@ @d 1\n@c x\n", "1:3", "`@d", [true, true]),
    ("@ @d a(1) b\n@c x\n", "1:3", "must read", [false, true]),
    ("@ @c @<Lost@>\n", "1:6", "never defined", [true, false]),
    ("@ @c @<A@>\n@<A@>= x\n@ @<A@>= y\n", "2:1", "defined within code", [true, false]),
    ("@ @d a 1\n@<A@> x\n@ @c @<A@>\n@ @<A@>= y\n", "2:1", "no `=` follows", [false, true]),
    ("@ @c @<A...@>\n@ @<Ab@>= x\n@ @<Ac@>= y\n", "1:6", "is ambiguous", [true, true]),
    ("@ @c @<A@>\n@ @<A@>= @<A@>\n", "2:10", "itself", [true, false]),
    ("@ @(../a.h@>= x\n", "1:3", "leaves the output folder", [true, false]),
];

#[test]
fn mistakes_are_shown_and_nothing_is_written() {
    for (web, place, words, stops) in MISTAKES {
        let mut is_told = false;
        for (tool, stops) in ["ctangle", "cweave"].into_iter().zip(stops) {
            let scratch = with_web(web);
            let run = scratch.run(tool, &["a"]);
            let tells = run.stderr.contains(words) && run.stderr.contains(&format!("a.w:{place}"));
            assert_eq!(run.status, Some(stops.into()), "{tool} {web:?}: {}", run.stderr);
            assert_eq!(scratch.names() == ["a.w"], stops, "{tool} {web:?}");
            assert!(tells || !stops, "{tool} {web:?}: {}", run.stderr);
            is_told |= tells;
        }
        assert!(is_told, "{web:?}");
    }
}

#[test]
fn a_change_that_does_not_match_is_shown_beside_the_web() {
    let scratch = Scratch::new();
    scratch.write("a.w", "@ @c\n@i b.w\n").write("b.w", "int total;\nint count;\n");
    scratch.write("a.ch", "@x\nint total;\nint counter;\n@y\n@z\n");
    insta::assert_snapshot!(scratch.run("ctangle", &["a", "a"]).failed().stderr);
}
