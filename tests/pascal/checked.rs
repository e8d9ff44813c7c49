//! With `--checked`, each of the standard's errors is a fault at its own line, and its valid neighbours are not.

use crate::Compiled;
use crate::common::Scratch;

const DECLARATIONS: &str = "@ The number on the input chooses a statement.
@d bump(#)==#:=#+1
@p program errors(input, output);
type digit = 0..9; hue = (red, green, blue); warm = red..green; bag = set of 1..5; link = ^shape;
  shape = record x: integer; case solid: boolean of
    true: (case tint: hue of red, green: (radius: integer); blue: (side: integer)); false: (area: real) end;
  word = record case boolean of true: (d: digit); false: (c: char) end;
var n, i, j: integer; d: digit; w: warm; l: 'a'..'z'; b: boolean; c: char; x: real; s: bag; p, q: link;
  r, other: shape; shapes: array[1..2] of shape; o: word; a: array[1..3] of integer; z: packed array[1..2] of integer;
  name: packed array[1..2] of char; f: file of digit; g: file of integer; h: file of shape; t: text; ip: ^integer;
  ready_already: integer;
procedure take(d: digit; s: bag); begin end;
procedure fill(var k: integer); begin k := 1 end;
procedure look(var r: shape); begin end;
procedure free(var k: integer); begin dispose(ip) end;
procedure flatten(var k: integer); begin r.solid := false end;
procedure advance(var k: integer); begin get(g) end;
procedure meddle; begin i := 7 end;
function half(k: integer): digit; begin if not odd(k) then half := k div 2 end;
function truth(k: integer): boolean; begin if k > 0 then truth := true end;
function through(function f(k: integer): boolean): boolean; begin through := true; b := truth(1) = f(1) end;
procedure leave; label 1; var k: integer; begin for k := 1 to 2 do goto 1; 1: j := k end;
procedure count; begin for i := 1 to 2 do meddle end;
begin read(n); case n of
";

/// Each statement, and then its fault. With none, it must run to its end.
const CASES: &str = "d := 10 => 10 is outside 0..9
    d := 9; bump(d) => 10 is outside 0..9
    w := succ(green) => 2 is outside 0..1
    l := 'A' => 65 is outside 97..122
    o.d := -1 => -1 is outside 0..9
    take(10, []) => 10 is outside 0..9
    take(0, [6]) => the set's member 6 is outside 1..5
    s := [0..2] => the set's member 0 is outside 1..5
    s := [0..7] * [1..5]; d := 9; d := d * 2 - 9; w := green; a[ord(succ(w))] := 1 =>
    for d := 5 to 10 do write('x') => 10 is outside 0..9
    for d := 10 downto 5 do write('x') => 10 is outside 0..9
    for d := 10 to -1 do; for i := maxint - 1 to maxint do =>
    i := maxint; bump(i) => arithmetic overflow: 2147483648 is not an integer of 32 bits
    i := -maxint - 2 => arithmetic overflow: -2147483649 is not an integer of 32 bits
    i := 65536 * 65536 div 65536 => arithmetic overflow: 4294967296 is not an integer of 32 bits
    i := sqr(50000) => arithmetic overflow: 2500000000 is not an integer of 32 bits
    i := abs(-maxint - 1) => arithmetic overflow: 2147483648 is not an integer of 32 bits
    i := -maxint - 1; i := -i => arithmetic overflow: 2147483648 is not an integer of 32 bits
    i := -maxint - 1; j := -1; i := i div j => arithmetic overflow
    x := 1e200; x := x * x => arithmetic overflow: the real number is too large
    x := exp(1000) => arithmetic overflow: the real number is too large
    i := j => `j` is undefined
    i := ready_already =>
    if b then => `b` is undefined
    write(c) => `c` is undefined
    x := x + 1 => `x` is undefined
    b := 1 in s => `s` is undefined
    a[1] := 1; i := a[2] => `a[...]` is undefined
    p^.x := 1 => `p` is undefined
    new(ip); i := ip^ => `ip^` is undefined
    new(ip); ip^ := 1; dispose(ip); new(ip); i := ip^ => `ip^` is undefined
    other := r; i := other.x => `x` is undefined
    other := r; fill(r.x); other := r; i := other.x =>
    name[1] := 'a'; write(name) => an element of the array is undefined
    name[1] := 'a'; b := name < 'zz' => an element of the array is undefined
    a[2] := 1; pack(a, 2, z) => an element of the array is undefined
    unpack(z, a, 1) => an element of the array is undefined
    a[2] := 1; a[3] := 1; pack(a, 2, z); unpack(z, a, 1) =>
    a[3] := 1; pack(a, 3, z) => index 4 is outside 1..3
    for i := 1 to 2 do; j := i => `i` is undefined
    leave =>
    d := half(1) => `half` has returned without a result
    b := truth(0) => `truth` has returned without a result
    d := half(18); b := through(truth) =>
    p := nil; with p^ do => the pointer is nil
    new(p); q := p; dispose(p); q^.x := 1 => the pointer's variable has been disposed of
    i := 3; look(shapes[i]) => index 3 is outside 1..2
    case 3 of 1: end => no case has the value 3
    r.area := 1 => the record's tag does not select the variant of this field
    r.solid := false; r.tint := red => the record's tag does not select the variant of this field
    r.solid := true; r.tint := blue; with r do i := radius => the record's tag does not select the variant of this field
    with r do begin solid := false; area := 1; solid := true; solid := false; x := round(area) end => `area` is undefined
    with r do begin solid := true; tint := red; radius := 1; tint := green; solid := true; i := radius end =>
    new(p, true); p^.solid := false => `new` made this record for another variant
    new(p, true, red); p^.solid := true; p^.tint := blue => `new` made this record for another variant
    new(p, true, red); p^.solid := true; p^.tint := green; p^.radius := 1; dispose(p, true, green) =>
    new(p, true); dispose(p) => `dispose` names other variants than `new` did
    new(p, true, red); dispose(p, true) => `dispose` names other variants than `new` did
    new(p); dispose(p, false) => `dispose` names other variants than `new` did
    new(p, false); r := p^ => a record that `new` made for one variant cannot be used as a whole
    new(p, false); p^ := r => a record that `new` made for one variant cannot be used as a whole
    new(p, false); look(p^) => a record that `new` made for one variant cannot be used as a whole
    new(p, false); dispose(p, false); new(p); look(p^); r := p^ =>
    new(ip); free(ip^) => the pointer's variable has been disposed of
    new(p); with p^ do dispose(p) => the pointer's variable has been disposed of
    new(p); with p^ do begin new(p); dispose(p); x := 1 end =>
    r.solid := true; r.tint := blue; flatten(r.side) => the record's tag does not select the variant of this field
    rewrite(g); write(g, 1); reset(g); advance(g^) => a file has moved while its buffer variable was in use
    rewrite(h); with h^ do begin x := 1; put(h) end => a file has moved while its buffer variable was in use
    rewrite(g); fill(g^); put(g); rewrite(h); fill(h^.x); put(h); reset(h); i := h^.x =>
    rewrite(g); put(g) => the buffer variable of a scratch file is undefined
    rewrite(t); t^ := 'a'; put(t); put(t) => the buffer variable of a scratch file is undefined
    rewrite(g); reset(g); i := g^ => the buffer variable of a scratch file is undefined
    reset(g) => a scratch file cannot be read before it has been written
    b := eof(g) => a scratch file is not open
    b := eoln(t) => a scratch file is not open
    rewrite(t); reset(t); b := eoln(t) => `eoln` is undefined at the end of a scratch file
    rewrite(f); write(f, 10) => 10 is outside 0..9
    rewrite(g); write(g, 10); reset(g); read(g, d) => 10 is outside 0..9
    rewrite(t); write_ln(t, 10); reset(t); read(t, d) => 10 is outside 0..9
    write(1:0) => a width or a number of places must be positive, not 0
    write(1.5:5:-1) => a width or a number of places must be positive, not -1
    count => the variable that controls this loop has been changed";

#[test]
fn errors_are_faults_at_their_lines() {
    let cases: Vec<_> = CASES.lines().map(|case| case.split_once(" =>").unwrap()).collect();
    let arms: String =
        (1..).zip(&cases).map(|(n, case)| format!("{n}: begin {} end;\n", case.0)).collect();
    let compiled = Compiled::with(&["--checked"], &format!("{DECLARATIONS}{arms}end end.\n"));
    let first = DECLARATIONS.lines().count();
    for (number, (statement, fault)) in (1..).zip(cases) {
        let run = compiled.run(&[], &format!("{number}\n"));
        let line = if statement.trim() == "count" { first - 1 } else { first + number };
        let (run, expected) = match fault {
            "" => (run.ok(), String::new()),
            _ => (run.failed(), format!("test: test.web:{line}: section 1:{fault}\n")),
        };
        assert_eq!((run.stderr, run.stdout), (expected, String::new()), "{statement}");
    }
}

#[test]
fn a_fault_in_a_change_file_is_reported_there() {
    let scratch = Scratch::new();
    scratch.write(
        "a.web",
        "@ @p program a; var k: 1..2;\nbegin @<Set@> end.\n@ @<Set@>=\nk := 1;\nk := 2\n",
    );
    scratch.write("a.ch", "@x\nk := 2\n@y\nrepeat k := k + 1\nuntil 2 div (k - 2) = 0\n@z\n");
    scratch.run("tangle", &["--checked", "--crate", "a", "a.web", "--ch", "a.ch"]).ok();
    let said = scratch.run("tangle", &["--checked", "a.web"]).failed().stderr;
    assert!(said.contains("--crate"), "{said}");
    let run = Compiled::of(scratch, "a/src/main.rs").run(&[], "").failed();
    assert_eq!(run.stderr, "a: a.ch:5: section 2: division by zero\n");
}
