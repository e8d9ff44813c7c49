//! What is said about programs that are not Pascal, and where it points.

use insta::assert_snapshot;

use crate::common::Scratch;
use crate::messages;

fn report(web: &str, change: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("bad.web", web).write("bad.ch", change);
    let run = scratch.run("tangle", &["--crate", "out", "bad.web", "bad.ch"]);
    assert_eq!(scratch.names(), ["bad.ch", "bad.web"], "nothing is written");
    run.failed().stderr
}

const COUNTER: &str = "@ A counter.
@d incr(#)==#:=#+1
@d advance==incr(count)
@p program counter;
var count: integer; done: boolean;
begin @<Count@>
end.

@ @<Count@>=
count := 0;
advance
";

#[test]
fn a_syntax_error_points_at_the_web() {
    assert_snapshot!(report(&COUNTER.replace("count := 0;", "count := 0"), ""));
}

#[test]
fn a_type_error_points_through_macros() {
    assert_snapshot!(report(&COUNTER.replace("#+1", "#+true"), ""));
}

#[test]
fn an_error_points_at_the_change_file() {
    let change = "@x\ncount := 0;\n@y\ncount := 0;\ndone := 'no';\nif count then;\n@z\n";
    assert_snapshot!(report(COUNTER, change));
}

#[test]
fn only_pascal_webs_are_translated() {
    let message = report("% dialect: rust\n@ @(a.rs@>=\nfn a() {}\n", "");
    assert!(message.contains("bad.web is not a Pascal web"), "{message}");
    let message = report("@ Only prose.\n", "");
    assert!(message.starts_with("error"), "{message}");
}

/// Each case, and the one message that it earns.
fn table(cases: &str, program: impl Fn(&str) -> String) -> String {
    let line = |case: &str| match messages(&program(case.trim())).as_slice() {
        [message] => format!("{}\n    {message}\n", case.trim()),
        messages => panic!("{case}: {messages:?}"),
    };
    cases.lines().map(line).collect()
}

#[test]
fn faulty_statements() {
    let cases = "i := 1 +
        i := (1
        if b then; else i := 1
        i = 1
        i := 99999999999
        i := 1 ? 2
        k := 1
        i := x
        i := t
        s := 'four'
        a := other
        f := f
        n := 1
        i := i div x
        b := i and b
        b := p < p
        b := i in ['a']
        b := not i
        i := -b
        i[1] := 1
        a[b] := 1
        r.z := 1
        i.y := 1
        i^ := 1
        r.y
        q
        q(1)
        q(b)
        q(i:1)
        g
        i := q(i)
        g := 1
        h(q)
        h(abs)
        while i do
        for x := 1 to 2 do
        for i := 1 to 2 do i := 3
        for i := 1 to 2 do q(i)
        with i do
        case x of 1: end
        case i of 1, 1: end
        case i of i: end
        case i of others: ; others: end
        goto 2
        goto 1
        1: ; 1:
        goto 1; if b then 1:
        write(p)
        write(i:1:2)
        write(f, 1:2)
        write_ln(f)
        read(b)
        reset(i)
        reset(f, 1)
        new(i)
        pack(a, 1, s)
        i := ord(x)
        i := abs(1, 2)";
    let labels = |case: &str| {
        if case.contains("goto 1") || case.starts_with("1:") { "label 1;" } else { "" }
    };
    assert_snapshot!(table(cases, |case| format!(
        "program p; {} const n = 1; type t = integer;
         var i: integer; x: real; b: boolean; s: packed array[1..3] of char; p: ^t; f: file of t;
         a: array[1..2] of t; other: array[1..2] of t; r: record y: t end;
         procedure q(var v: integer); begin end; function g: t; begin g := 1 end;
         procedure h(procedure k(v: integer)); begin end;
         begin {case} end.",
        labels(case)
    )));
}

#[test]
fn faulty_declarations() {
    let cases = "var a: ;
        var a, A: integer;
        var a: nothing;
        var a: true;
        var a: integer; procedure q; const b = a; begin end;
        const a = maxint + 1;
        const a = 1 div 0;
        type a = 2..1;
        type a = 1..'z';
        type a = 0.5..1.5;
        type a = array[real] of char;
        type a = set of integer;
        type a = file of text;
        type a = file;
        type a = ^b;
        type a = record x, x: char end;
        type a = record case real of 1: () end;
        type a = record case boolean of true: (); true: () end;
        procedure a(f: text); begin end;
        procedure a(x, x: char); begin end;
        function a; begin end;
        procedure a; forward;
        procedure a; extern;
        procedure a; backward;
        procedure a(x: char); forward; procedure a(x: real); begin end;
        procedure a; forward; function a; begin end;
        label 1; procedure a; begin 1: end;
        label 1; procedure a; begin goto 1 end;
        var input: integer;";
    assert_snapshot!(table(cases, |case| format!("program p(input); {case} begin end.")));
}

#[test]
fn a_program_must_end_where_it_ends() {
    assert_eq!(messages("program p; begin"), ["the program ends before its final `end.`"]);
    assert_eq!(messages("program p; begin end. x"), ["expected nothing more, found `x`"]);
}

#[test]
fn a_copy_that_could_be_told_from_its_original_earns_a_warning() {
    let cases = [
        ("plain(w.a); two(w.a, w.b); peek(v.a); plain(f^); plain(p^.a)", 0),
        ("peek(w.a)", 1),
        ("relay(w.a)", 1),
        ("two(w.a, w.a)", 2),
        ("whole(w.a, w)", 1),
        ("inner(w)", 1),
        ("inner(v)", 0),
        ("follow(p^.a); follow(w.a)", 1),
        ("apply(peek, w.a)", 1),
        ("skip(f^)", 1),
        ("add(w.a, bump)", 1),
        ("add(v.a, clear(v))", 1),
        ("two(w.a, w.c)", 2),
    ];
    for (statements, count) in cases {
        let said = messages(&format!(
            "program p; type word = record case boolean of true: (a, b: integer); false: (c: integer) end;
             var w, v: word; p: ^word; f: file of integer;
             procedure plain(var x: integer); begin x := 1 end;
             procedure two(var x, y: integer); begin x := y end;
             procedure whole(var x: integer; var y: word); begin x := y.a end;
             procedure peek(var x: integer); begin x := w.a end;
             procedure relay(var x: integer); begin peek(x) end;
             procedure inner(var u: word); begin peek(u.a) end;
             procedure follow(var x: integer); begin x := p^.a end;
             procedure apply(procedure q(var x: integer); var x: integer); begin q(x) end;
             procedure add(var x: integer; k: integer); begin x := x + k end;
             function bump: integer; begin w.a := 1; bump := 1 end;
             function clear(var u: word): integer; begin u.a := 0; clear := 0 end;
             procedure skip(var x: integer); begin get(f) end;
             begin {statements} end."
        ));
        assert_eq!(said.len(), count, "{statements}: {said:?}");
        assert!(said.iter().all(|it| it.ends_with("may also reach the original")), "{said:?}");
    }
}
