//! A run-time fault names its section, keeps the output so far, and gives status 1.

use crate::Compiled;

const WEB: &str = "@ The number on the input chooses the fault.
@d element(#)==table[#]
@p program faults(input, output, log);
type link = ^integer; colour = (red, green);
var n, zero: integer; table: array[1..3] of integer; p, q: link; log, data: text; c: char;
  bytes: file of 0..255; word: record case boolean of true: (a: array[1..2] of char); false: () end;
@<Routines@>
begin rewrite(log); write(log, 'kept'); write('so far'); read(n); zero := 0;
case n of
@<Cases@>
end
end.
@ @<Routines@>=
procedure forever; begin forever end;
procedure clear(var k: integer); begin k := 0 end;
@ @<Cases@>= 1: element(n + 3) := 0;
@ @<Cases@>= 2: n := n div zero;
@ @<Cases@>= 3: n := n mod zero;
@ @<Cases@>= 4: write(n / zero);
@ @<Cases@>= 5: begin read_ln; read(c) end;
@ @<Cases@>= 6: begin rewrite(bytes); reset(bytes); get(bytes) end;
@ @<Cases@>= 7: p^ := 1;
@ @<Cases@>= 8: begin new(p); q := p; dispose(p); new(p); n := q^ end;
@ @<Cases@>= 9: forever;
@ @<Cases@>= 10: c := chr(n * 100);
@ @<Cases@>= 11: n := ord(succ(green));
@ @<Cases@>= 12: read(n);
@ @<Cases@>= 13: write(data, n);
@ @<Cases@>= 14: word.a[n] := c;
@ @<Cases@>= 15: clear(table[n]);
@ @<Cases@>= 16: n := trunc(1e10);
@ @<Cases@>= 17: if n = 0 then @<Never@> else if table[n] = 0 then @<Never@>;
@ @<Cases@>= 18: repeat if n = 0 then @<Never@>; @<Something@> until table[zero] = 0;
@ @<Cases@>= 19: n := succ(maxint);
@ @<Cases@>= 20: n := pred(pred(-maxint));
@ @<Never@>= n := 1
@ @<Something@>= n := 2
";

const FAULTS: &str = "section 3: index 4 is outside 1..3
section 4: division by zero
section 5: division by zero
section 6: division by zero
section 7: reading past the end of the terminal
section 8: reading past the end of a scratch file
section 9: the pointer is nil
section 10: the pointer's variable has been disposed of
section 2: the recursion is too deep
section 12: no value of the type has the number 1000
section 13: no value of the type has the number 2
section 14: expected an integer from the terminal, found `x`
section 15: a scratch file is not open for writing
section 16: index 14 is outside 1..2
section 2: index 15 is outside 1..3
section 18: 10000000000 is too large for an integer
section 19: index 17 is outside 1..3
section 20: index 0 is outside 1..3
section 21: no value of the type has the number 2147483648
section 22: no value of the type has the number -2147483649
section 1: no case has the value 21";

#[test]
fn faults_name_their_sections() {
    let compiled = Compiled::new(WEB);
    for (number, fault) in (1..).zip(FAULTS.lines()) {
        let run = compiled.run(&["log"], &format!("{number} x\n")).failed();
        assert_eq!(run.stderr, format!("test: {fault}\n"));
        assert_eq!(run.stdout, "so far");
        assert_eq!(compiled.scratch.text("log"), "kept");
    }
}
