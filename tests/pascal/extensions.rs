//! Pascal-H, the program's arguments, and the string pool.

use crate::Compiled;

const WEB: &str = r#"@ The first line of the source chooses what to try.
@p program tools(source, target, output);
type alpha_file = packed file of char;
var source, f, term_in, term_out: alpha_file; target: packed file of 0..255;
  name: packed array[1..30] of char; n: integer;
function erstat(var f: file): integer; extern;
procedure show_line(var f: alpha_file);
begin while not eoln(f) do begin write(f^); get(f) end; write_ln('|') end;
procedure show(var f: alpha_file);
begin if erstat(f) <> 0 then write_ln('missing', eof(f));
while not eof(f) do begin show_line(f); read_ln(f) end; close(f)
end;
begin reset(source); read(source, n); get(source);
case n of
1: @<Open by name@>;
2: @<Talk@>;
3: @<Move about@>;
4: begin reset(f, 'Formats:TOOLS.POOL  '); show(f); write_ln("first":1, "second":4, @$ > 0) end;
5: begin rewrite(f, 'no/such/folder', '/O'); write_ln(erstat(f) <> 0); rewrite(f, 'no/such/folder') end;
others: begin rewrite(target); write(target, 1) end
end
end.
@ @<Open by name@>=
begin for n := 1 to 30 do if eoln(source) then name[n] := ' ' else read(source, name[n]);
reset(f, name, '/O'); show(f)
end
@ @<Talk@>=
begin rewrite(term_out, 'TTY:'); write(term_out, 'a'); write('b'); write(tty, 'c'); break(term_out);
reset(term_in, 'TTY:', '/O/I'); get(term_in); show_line(term_in);
reset(term_in); if eoln(term_in) then read_ln(term_in); show_line(term_in);
read_ln(term_in); write(term_in^); break_in(term_in, true); get(term_in); show(term_in)
end
@ @<Move about@>=
begin rewrite(target); for n := 0 to 9999 do write(target, n mod 251);
write(cur_pos(target):6); set_pos(target, 1); write(target, 77);
reset(target); set_pos(target, -1); write(cur_pos(target):6, eof(target));
set_pos(target, 9000); read(target, n); write(n:4, cur_pos(target):5);
set_pos(target, 1); write(target^:3); set_pos(source, 0); write_ln(source^, cur_pos(source):2)
end
"#;

/// One test, so that the program is compiled once.
#[test]
fn pascal_h() {
    let compiled = Compiled::new(WEB);
    arguments(&compiled);
    names_and_areas(&compiled);
    let run = |job: &str, input: &str| {
        compiled.scratch.write("job", job);
        compiled.run(&["job", "target"], input)
    };
    let talk = run("2", "one\n\nthree\nfour").ok();
    assert_eq!(talk.stdout, "abcone|\n|\ntfour|\n");
    assert_eq!(run("3", "").ok().stdout, " 10000 10000 true 215 9001 773 0\n");
    let pool = run("4", "").ok().stdout;
    assert!(pool.starts_with("05first|\n06second|\n*"), "{pool}");
    assert!(pool.ends_with("|\n256 257 true\n"), "{pool}");
    let refused = run("5", "").failed();
    assert_eq!(refused.stdout, " true\n");
    assert!(refused.stderr.starts_with("test: section 1: cannot write no/such/folder: "));
}

fn arguments(compiled: &Compiled) {
    let usage = "Usage: test source target\n";
    assert_eq!(compiled.run(&[], "").failed().stderr, usage);
    assert_eq!(compiled.run(&["a", "b", "c"], "").failed().stderr, usage);
    assert_eq!(compiled.run(&["--help"], "").ok().stdout, usage);
    let missing = compiled.run(&["absent", "target"], "").failed();
    assert!(missing.stderr.starts_with("test: section 1: cannot read absent: "));
    assert_eq!(compiled.run(&["-", "-"], "0\n").ok().stdout, "\u{1}");
    if cfg!(target_os = "linux") {
        let full = compiled.run(&["-", "/dev/full"], "0\n").failed();
        assert!(full.stderr.starts_with("cannot write /dev/full: "));
    }
}

fn names_and_areas(compiled: &Compiled) {
    let scratch = &compiled.scratch;
    scratch.write("here.txt", "dos\r\n\r\nunfinished");
    scratch.write("fonts/cm/r10.tfm", "deep\n");
    let open = |name: &str, variables: &[(&str, &str)]| {
        let job = format!("1 {name}\n");
        compiled.run_with(variables, &["-", "target"], &job).ok().stdout
    };
    assert_eq!(open("here.txt", &[]), "dos|\n|\nunfinished|\n");
    assert_eq!(open("TeXfonts:here.txt", &[]), open("here.txt", &[]));
    assert_eq!(open("absent", &[]), "missing true\n");
    assert_eq!(open("fonts", &[]), "missing true\n");
    for (folders, found) in
        [("none:fonts/cm", "deep|\n"), ("fonts//", "deep|\n"), ("fonts", "missing true\n")]
    {
        assert_eq!(open("TeXfonts:r10.tfm", &[("TEXFONTS", folders)]), found);
        assert_eq!(open("TeXfonts:R10.TFM", &[("TeXfonts", folders)]), found);
    }
}
