//! The Rust that each construct becomes, before rustfmt has wrapped its long lines.

use insta::assert_snapshot;

use crate::{translate, web_of};

/// The translation of a web, without the lines that are the same for every program.
fn rust_of_web(web: &str) -> String {
    let translation = translate(web);
    assert_eq!(translation.diagnostics.len(), 0, "{:?}", translation.diagnostics);
    let file = translation.files.iter().find(|file| file.path.ends_with("program.rs"));
    let text = std::str::from_utf8(&file.unwrap().bytes).unwrap();
    let is_usual = |part: &&str| {
        let usual = [
            "// Translated",
            "use ",
            "/// About",
            "#[cfg",
            "#[derive(Default)]\nstruct Program {}",
        ];
        usual.iter().any(|start| part.starts_with(start))
            || part.starts_with("pub fn main") && !part.contains("bind")
    };
    let parts: Vec<&str> = text.split("\n\n").filter(|part| !is_usual(part)).collect();
    parts.join("\n\n")
}

macro_rules! constructs {
    ($($name:ident: $program:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_snapshot!(stringify!($name), rust_of_web(&web_of($program)), $program);
        }
    )*};
}

constructs! {
    constants_and_subranges: "program p; const buf_size = 500; low = -buf_size; pi = 3.14; star = '*'; name = 'TeX';
        type eight_bits = 0..255; scaled = integer; letter = 'a'..'z';
        var k: low..buf_size - 1; s: scaled; begin k := low end.",
    enumerations: "program p; type colour = (red, green, blue); var c: colour; n: array[colour] of integer;
        begin for c := blue downto red do n[c] := ord(succ(c));
        case c of red, green: c := blue; blue: end end.",
    operators: "program p; var i, j: integer; x: real; b: boolean;
        begin i := -(i + j) * (i - (j - 1)) div 2 mod 3; i := i + 1; x := i / j + x / 2 + abs(x);
        b := (i < j) = not b or odd(i) and (x <> 1); j := round(sqrt(i)) end.",
    sets: "program p; var s: set of char; c: char; b: boolean;
        begin s := ['a'..'z', c] - []; b := c in s; b := c in ['0'..'9', '_']; b := s <= s * s end.",
    arrays_and_strings: "program p; var name: packed array[1..4] of char; grid: array[-1..1, char] of boolean;
        line: array[0..79] of char;
        begin name := 'it''s'; grid[0, name[1]] := name < 'jack'; pack(line, 0, name); unpack(name, line, 8) end.",
    tagged_variants: "program p; type shape = record x, y: integer;
        case round: boolean of true: (radius: real); false: (side: integer) end;
        var s: shape; begin s.round := true; s.radius := s.x end.",
    overlaid_variants: "program p; type half = 0..65535;
        word = record case boolean of true: (int: integer); false: (rh: half; b: array[0..1] of 0..255) end;
        var mem: array[0..9] of word; k: half;
        begin mem[k].int := 0; mem[mem[k].rh].rh := mem[0].b[k] end.",
    pointers: "program p; type link = ^node; node = record next: link end; var head: link;
        begin new(head); head^.next := nil; head^.next^.next := head; dispose(head) end.",
    with: "program p; var points: array[1..9] of record x, y: integer end; k: integer;
        begin with points[k] do begin k := x; y := x end end.",
    files: "program p(source, target); var source: text; target: file of 0..255; n: integer;
        begin reset(source); rewrite(target);
        while not eof(source) do begin target^ := ord(source^); put(target); readln(source, n); write(target, n) end end.",
    write_fields: "program p(output); var i: integer; x: real; s: packed array[1..2] of char;
        begin write(i, i:1, x, x:9, x:9:2); write_ln('a', 'b':2, s, s:i, 'text', i > 0) end.",
    pascal_h: "program p; var f: packed file of 0..255; term_in, term_out: packed file of char;
        name: packed array[1..9] of char;
        begin reset(term_in, 'TTY:', '/I'); rewrite(term_out); break(term_out); break_in(term_in, true);
        reset(f, name, '/O'); if erstat(f) = 0 then set_pos(f, cur_pos(f) + 1); close(f) end.",
    choices: "program p; var i: integer;
        begin if i < 0 then i := 0 else if i > 9 then i := 9 else i := 1;
        case i of 1, 2, 3, 7: i := 0; 4 + 1: ; others: i := 1 end;
        case i of 0: i := 1 end end.",
    loops: "program p; procedure q; var i, j: integer;
        begin while i < 9 do i := i + 1; repeat i := i - 1 until i = 0;
        for j := 1 to 9 do for i := j downto 1 do write(j) end; begin end.",
    lent_var_parameters: "program p; procedure step(var n: integer; by: integer); begin n := n + by end;
        procedure q; var k: integer; begin step(k, k) end; begin q end.",
    described_var_parameters: "program p; var total: integer; table: array[1..9] of integer;
        procedure step(var n: integer); begin n := n + total end;
        begin step(total); step(table[total]) end.",
    procedure_parameters: "program p; function twice(function f(n: integer): integer): integer;
        begin twice := f(f(1)) end;
        function next(n: integer): integer; begin next := n + 1 end;
        begin write(twice(next)) end.",
    nested_routines: "program p; function sum(n: integer): integer; var total: integer;
        procedure add(k: integer); begin total := total + k end;
        begin add(n); sum := total end; begin end.",
    forward_routines: "program p; procedure pong(n: integer); forward;
        procedure ping; begin pong(1) end; procedure pong; begin if n > 1 then ping end; begin ping end.",
    local_goto: "program p; label 1, 2, 3; var i: integer;
        begin 1: i := i + 1; if i = 5 then goto 2; if i < 9 then goto 1; i := 0;
        2: while true do if odd(i) then goto 3; 3: i := 3 end.",
    goto_into_a_loop: "program p; label 1, 2; var i: integer;
        begin if odd(i) then goto 2; 1: i := i + 1; 2: i := i * 3; if i < 99 then goto 1 end.",
    non_local_goto: "program p; label 9999; procedure jump_out; begin goto 9999 end;
        begin jump_out; write('a'); 9999: write('b') end.",
    reserved_names: "program loop; const limit = 1; var fn: integer;
        procedure match(limit, ord: integer); begin fn := limit + ord end; begin end.",
}

#[test]
fn sections_macros_and_pool_strings() {
    assert_snapshot!(rust_of_web(
        r#"@ Macros keep their names.
@d done=30
@d exit=10
@d glue_node=10
@d ignore=-1000
@d null==0
@d return==goto exit
@d incr(#)==#:=#+1
@p program p; var @<Globals@> @<Search@> begin end.
@ @<Globals@>=cur_val: integer;
@ @<Search@>=
procedure search(p: integer);
label done, exit;
begin while p <> null do
  begin @<Stop at glue@>; incr(p); end;
return;
done: cur_val := "found it" + "!" + ignore + @"AB;
exit: end;
@ @<Stop at glue@>=
case p of glue_node: goto done; others: end
"#
    ));
}
