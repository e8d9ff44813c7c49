//! Seeded random programs that are valid ISO Pascal, and that print all that they compute.
//!
//! A grammar puts each type in each sort of place, and each place and call in each position. Pascal leaves
//! the order of operands open, so the effects that an expression may have commute: each call adds to `trace`,
//! which no expression reads. Effects that do not commute, through `next` and `turn`, stand only where the
//! standard fixes the order. Every variable stays defined and within its range, and no real is rounded.
//!
//! Free Pascal evaluates the operands of `mod` more than once, so those with effects go through `rest`.
//! It does so for `pack` and `unpack` too, and there `trace` is put back afterwards.

use fastrand::Rng;

/// Which rules apply to a type. Each class is within those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Class {
    Any,
    /// May be the result of a function.
    Simple,
    Ordinal,
}

/// A type's name, its definition, its class, and how its value `v` is turned into a number.
const TYPES: &[(&str, &str, Class, &str)] = &[
    ("int", "integer", Class::Ordinal, "v"),
    ("few", "-1..2", Class::Ordinal, "v"),
    ("bit", "boolean", Class::Ordinal, "ord(v)"),
    ("sym", "char", Class::Ordinal, "ord(v)"),
    ("hue", "(red, green, blue)", Class::Ordinal, "ord(v)"),
    ("num", "real", Class::Simple, "trunc(v * 4)"),
    ("ptr", "^all", Class::Simple, "v^.id"),
    ("bag", "set of 0..9", Class::Any, "ord(0 in v) + 2 * ord(v <= [0..4]) + 4 * ord(7 in v)"),
    ("str", "packed array[1..2] of char", Class::Any, "ord(v[1]) - 2 * ord(v[2])"),
    ("row", "array[few] of int", Class::Any, "v[-1] + v[0] - v[1] + 2 * v[2]"),
    ("duo", "record l: int; r: hue end", Class::Any, "v.l + ord(v.r)"),
];

/// The rules for all the types of a class, with `#` for the type's name. `<name>` stands for one of the
/// alternatives of that name; past a certain depth, for the first.
const FOR_TYPES: &[(Class, &str, &str)] = &[
    // Parts that are passed by reference, and parts that are passed as copies.
    (Class::Any, "part #", ".x# | .a#[<few>] | .v# | .m[<hue>, <bit>].x#"),
    (Class::Any, "copied #", ".w[<bit>].o# | .w[<bit>].inner.x#"),
    (Class::Any, "shared #", "g# | outer# | <shared><part #> | <shared><part #> | <all>.p#^"),
    (Class::Any, "lent #", "own# | own<part #> | own<copied #>"),
    (Class::Any, "borrowed #", "borrowed<part #> | borrowed<copied #>"),
    (
        Class::Any,
        "unpacked #",
        "own# | <shared #> | <all><part #> | <all><copied #> | <box>.f[<bit>]^.x#",
    ),
    (
        Class::Any,
        "place #",
        "<unpacked #> | <unpacked #> | <unpacked #> | <unpacked #> | <all>.k.x#",
    ),
    (Class::Any, "leaf #", "<constant #> | own# | g# | outer# | framed.x# | borrowed.x#"),
    (Class::Any, "#", "<leaf #> | <place #> | <place #>"),
    (Class::Simple, "#", "same#(<#>) | formal#(<shared #>, <int>) | kept#(<shared #>, <int>)"),
    (Class::Any, "int", "both#(<shared #>, <int>, <shared #>) | rest(hash#(<#>), 50)"),
    (Class::Any, "int", "apart#(<lent #>, <int>, <borrowed #>)"),
    (Class::Ordinal, "int", "rest(ord(<#>), 50)"),
    (Class::Ordinal, "bit", "(<#> <order> <#>)"),
    (Class::Any, "statement", "<place #> := <stored #> | <place #> := <stored #>"),
    (Class::Any, "statement", "swap#(<shared #>, <shared #>) | put#(<lent #>, <stored #>)"),
    (Class::Any, "statement", "put#(<borrowed #>, <stored #>) | write(hash#(<#>):5)"),
    (Class::Any, "statement", "with <all>, m[samehue(<hue>), samebit(<bit>)] do x# := a#[<few>]"),
    (Class::Any, "statement", "with <all> do begin new(p#); p#^ := x# end"),
    (
        Class::Any,
        "statement",
        "put#(own.a#[next], <stored #>) | turn#(global.a#[turn], <stored #>)",
    ),
    (Class::Ordinal, "statement", "for c#$ := <narrow #> <way> <narrow #> do <turns #>"),
    (Class::Ordinal, "turns #", "write(ord(c#$):3) | begin <place #> := c#$; <inner> end"),
];

/// The rules that are particular to a type. `$` is how deeply the statement is nested.
const RULES: &[(&str, &str)] = &[
    ("shared", "global | described | captured | framed | <all>.xptr^ | <place ptr>^"),
    ("all", "own | borrowed | value | <shared> | <shared>"),
    ("box", "gbox | ownbox | lentbox | describedbox | capturedbox | framedbox | heapbox^"),
    ("constant int", "1 | 0 | 7 | (-3) | limit"),
    ("constant few", "1 | 0 | 2 | (-1)"),
    ("constant bit", "true | false"),
    ("constant sym", "'a' | 'c' | '''' | letter"),
    ("constant hue", "red | green | blue"),
    ("constant num", "0.25 | 2.0 | (-1.5) | half"),
    ("constant ptr", "first | second"),
    ("constant bag", "[1] | [9, 2] | [0, 3..7]"),
    ("constant str", "'ab' | 'b''' | name"),
    ("constant row", "grow"),
    ("constant duo", "gduo"),
    ("narrow int", "<few>"),
    ("narrow few", "<few>"),
    ("narrow bit", "<bit>"),
    ("narrow sym", "chr(98 + <few>)"),
    ("narrow hue", "<hue>"),
    ("stored int", "rest(<int>, 50)"),
    ("stored num", "rest(trunc(<num> * 4), 50) / 4 | rest(<int>, 50)"),
    ("order", "= | <> | < | <= | > | >="),
    ("way", "to | downto"),
    (
        "int",
        "<few> | (<int> + <int>) | (<int> - <int>) | (-<int>) | (rest(<int>, 9) * <few>) | abs(<int>)",
    ),
    (
        "int",
        "(<int> div (<few> + 2)) | (<leaf int> mod (<leaf few> + 2)) | sqr(<few>) | trunc(<num>)",
    ),
    ("int", "round(<num> + 0.125) | pred(<int>) | <place row>[<few>] | <place duo>.l | <box>.i^"),
    ("int", "leap(<int>) | deep(<few>, <shared int>)"),
    ("few", "(rest(<int>, 4) - 1) | ord(<hue>)"),
    (
        "bit",
        "(<bit> and <bit>) | (<bit> or <bit>) | (not <bit>) | odd(<int>) | eof(<box>.f[<bit>])",
    ),
    (
        "bit",
        "(<num> <order> <num>) | (<int> <order> <num>) | (<str> <order> <str>) | (<ptr> = <ptr>)",
    ),
    (
        "bit",
        "(<ptr> <> nil) | (<bag> = <bag>) | (<bag> <= <bag>) | (<bag> >= <bag>) | (<member> in <bag>)",
    ),
    (
        "bit",
        "(<hue> in [<hue>..<hue>]) | (<sym> in ['a'..'c', 'e', samesym(<sym>)]) | eoln(<box>.t)",
    ),
    (
        "bit",
        "(<int> in [0..2, 3..5, 7]) | (<hue> in [<constant hue>]) | (<bit> in [true]) | (<sym> in [letter])",
    ),
    // Free Pascal refuses a set whose constant members overlap.
    ("member", "digit(<int>)"),
    ("sym", "chr(97 + <member>) | <place str>[1 + ord(<bit>)] | pred(succ(<sym>)) | <box>.t^"),
    ("bag", "([] + <bag>)"),
    ("bit", "(<bag> = [])"),
    ("hue", "<place duo>.r | <box>.h^"),
    (
        "num",
        "(<num> + <num>) | (<num> - <int>) | (<num> * <few>) | (<int> / 4) | (-<num>) | abs(<num>)",
    ),
    (
        "bag",
        "(<bag> + <bag>) | (<bag> - <bag>) | (<bag> * <bag>) | [<member>, <member>] | [<member>..<member>]",
    ),
    ("statement", "<control> | <control> | <control> | <transfer> | <transfer> | <ordered>"),
    (
        "control",
        "if <bit> then <inner> | if <bit> then <inner> else if <bit> then <inner> else <inner>",
    ),
    (
        "control",
        "case <hue> of red, blue: <inner>; green: <inner> end | case <few> of -1, 0, 1: ; 2: <inner> end",
    ),
    (
        "control",
        "begin fuel$ := 2; while <bit> and (fuel$ > 0) do begin fuel$ := fuel$ - 1; <inner> end end",
    ),
    (
        "control",
        "begin fuel$ := 2; repeat fuel$ := fuel$ - 1; <inner> until <bit> or (fuel$ = 0) end",
    ),
    ("control", "if <bit> and (<member> = 0) then goto 1 | run(<shared int>, <int>, touch)"),
    ("transfer", "write(<int>:6, <bit>:6, <sym>, <str>:3, <num>:9:2, <int>:<member> + 1)"),
    ("transfer", "begin saved := trace; <packing>; trace := saved end"),
    (
        "packing",
        "pack(<place row>, samefew(-1), <all>.z) | unpack(<all>.z, <place row>, samefew(-1))",
    ),
    (
        "transfer",
        "begin new(spare); spare^ := <stored int>; <place int> := spare^; dispose(spare) end",
    ),
    (
        "transfer",
        "<place row>[<few>] := <stored int> | <place str>[2] := <sym> | <box>.i^ := <stored int>",
    ),
    (
        "transfer",
        "putint(<box>.i^, <stored int>) | <all>.w[<bit>] := <all>.w[<bit>] | own := <all>",
    ),
    (
        "transfer",
        "with <all> do begin xint := xint + <few>; aint[0] := aint[0] - aint[1] mod 3 end",
    ),
    (
        "transfer",
        "with <box> do begin rewrite(s); write(s, <duo>, <duo>); reset(s); read(s, <unpacked duo>, gduo) end",
    ),
    (
        "transfer",
        "with <box> do begin rewrite(u); writeln(u, <stored int>:4, <sym>, <stored int>:4); reset(u); \
         readln(u, <unpacked int>, <unpacked sym>, <unpacked num>) end",
    ),
    (
        "ordered",
        "write(next:3, turn:3, next:3, noisy(<int>):6, turn:3) | if <bit> and (next > 0) or (next = 0) then",
    ),
    ("ordered", "with own.m[red, odd(next)] do begin xint := next; xfew := turn end"),
    (
        "ordered",
        "for cint$ := turn to 2 do write(next:2) | case next of -1, 1: write(turn:2); 0, 2: end",
    ),
    ("ordered", "for cint$ := <few> to sameint(sameint(2)) do write(cint$:2)"),
];

const DEEPEST_EXPRESSION: u32 = 5;
const DEEPEST_STATEMENT: u32 = 2;

struct Generator {
    rng: Rng,
    rules: Vec<(String, String)>,
}

/// `text` once for each type of `class`.
fn for_types(class: Class, text: &str) -> String {
    let types = TYPES.iter().filter(|ty| ty.2 >= class);
    types.map(|ty| text.replace('#', ty.0).replace("HASH", ty.3) + "\n").collect()
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut rules = Vec::new();
        for &(class, name, text) in FOR_TYPES {
            let types = TYPES.iter().filter(|ty| ty.2 >= class);
            rules.extend(types.map(|ty| (name.replace('#', ty.0), text.replace('#', ty.0))));
        }
        rules.extend(RULES.iter().map(|&(name, text)| (name.into(), text.into())));
        Self { rng: Rng::with_seed(seed), rules }
    }

    /// Chooses a line of the rule and then an alternative, so that a line for each type does not swamp the rest.
    fn choose(&mut self, name: &str, depth: u32) -> Option<String> {
        let (mut general, mut particular) = (Vec::new(), Vec::new());
        let boundary = self.rules.len() - RULES.len();
        for (number, (_, text)) in self.rules.iter().enumerate().filter(|(_, it)| it.0 == name) {
            if number < boundary { &mut general } else { &mut particular }
                .extend(text.split(" | "));
        }
        if depth > DEEPEST_EXPRESSION && !name.starts_with("constant") && !name.starts_with("leaf")
        {
            return general.first().or(particular.first()).map(|&text| text.into());
        }
        let is_general = particular.is_empty() || !general.is_empty() && self.rng.bool();
        self.rng.choice(if is_general { general } else { particular }).map(String::from)
    }

    fn expand(&mut self, text: &str, depth: u32, nesting: u32) -> String {
        let text = text.replace('$', &nesting.to_string());
        let (mut done, mut rest) = (String::new(), text.as_str());
        while let Some((before, after)) = rest.split_once('<') {
            done += before;
            let Some((name, after)) =
                after.split_once('>').filter(|_| after.starts_with(char::is_alphabetic))
            else {
                (done, rest) = (done + "<", after);
                continue;
            };
            let stays = name.starts_with("unpacked");
            done += &match (name, self.choose(name, depth)) {
                ("inner", _) if nesting == DEEPEST_STATEMENT => "write('.')".into(),
                ("inner", _) => {
                    format!("begin\n{} end", self.expand("<statement>", 1, nesting + 1))
                }
                (_, Some(text)) => self.expand(&text, depth + u32::from(!stays), nesting),
                _ => self.expand(&format!("<{}>", &name["stored ".len()..]), depth, nesting),
            };
            rest = after;
        }
        done + rest
    }
}

fn declarations() -> String {
    let any = |text| for_types(Class::Any, text);
    let types: String = TYPES.iter().map(|ty| format!("{} = {};\n", ty.0, ty.1)).collect();
    let (fields, overlaid) = (any("x#: #;"), any("o#: #;"));
    let (parts, variant) = (any("x#: #; a#: array[few] of #; p#: ^#;"), any("v#: #;"));
    let globals = any("g#: #;");
    let routines = any("function hash#(v: #): int; begin tick(1); hash# := HASH end;
        procedure swap#(var a, b: #); var t: #; begin t := a; a := b; b := t end;
        procedure put#(var a: #; v: #); begin write(hash#(a):5); a := v end;
        procedure turn#(var a: #; v: #); begin write(next:3); a := v; write(hash#(global.a#[turn]):5) end;
        function apart#(var a: #; k: int; var b: #): int; begin tick(k); apart# := rest(hash#(a) - hash#(b), 50) end;
        function both#(var a: #; k: int; var b: #): int; var t: #;
        begin t := a; a := g#; tick(k); both# := rest(hash#(b), 50); a := t end;");
    let functions = for_types(
        Class::Simple,
        "function same#(v: #): #; begin tick(hash#(v)); same# := v end;
        function fetch#(var a: #; k: int): #; begin tick(k); fetch# := a end;",
    );
    format!(
        "program generated(output);
const limit = 9; letter = 'z'; half = 0.5; name = 'it';
type {types} decimal = 0..9; one = record {fields} end;
  word = record case bit of true: ({overlaid} inner: one); false: () end;
  all = record id: int; {parts} m: array[hue, bit] of one; w: array[bit] of word;
    k: packed record {fields} end; z: packed array[1..4] of int;
    case tag: bit of true: ({variant}); false: (other: int) end;
  box = record f: array[bit] of file of one; i: file of int; h: file of hue; s: file of duo; t, u: text end;
var {globals} global: all; sample: one; gbox: box; heapbox: ^box; first, second: ptr; trace, saved: int; turn: few;
procedure tick(k: int); begin trace := (trace + 1 + k mod 100) mod 9973 end;
function next: few; begin turn := (turn + 2) mod 4 - 1; next := turn end;
function digit(k: int): decimal; begin digit := k mod 10 end;
function rest(k, m: int): int; begin rest := k mod m end;
function noisy(k: int): int; begin write('!'); noisy := k end;
function leap(k: int): int; label 1;
  procedure out; begin leap := k + 1; goto 1 end;
begin leap := k; if odd(k) then out; tick(k); 1: end;
function deep(k: few; var a: int): int; var b: int;
begin b := a + k; if k < 1 then deep := deep(k + 1, b) else deep := b end;
procedure touch(var a: int; k: int); begin a := (a + k) mod 50 end;
procedure run(var a: int; k: int; procedure p(var a: int; k: int)); begin p(a, k) end;
{routines}{functions}{}",
        setting_up()
    )
}

/// The routines that give all variables their first values, and that print a digest of them.
fn setting_up() -> String {
    let any = |text| for_types(Class::Any, text);
    let (fill, sample) = (
        any("r.x# := g#; r.v# := g#; r.k.x# := g#; new(r.p#); r.p#^ := g#;
            for n := -1 to 2 do r.a#[n] := g#; for b := false to true do r.w[b].o# := g#;"),
        any("sample.x# := g#;"),
    );
    let digest = any(
        "mix(hash#(r.x#)); mix(hash#(r.v#)); mix(hash#(r.k.x#)); mix(hash#(r.p#^)); mix(hash#(g#));
        for n := -1 to 2 do mix(hash#(r.a#[n]));
        for b := false to true do begin mix(hash#(r.w[b].o#)); mix(hash#(r.w[b].inner.x#));
          for h := red to blue do mix(hash#(r.m[h, b].x#)) end;",
    );
    let open = "(var x: box); var b: bit; begin with x do begin
        for b := false to true do begin rewrite(f[b]); write(f[b], sample); reset(f[b]) end;
        rewrite(i); write(i, 5); reset(i); rewrite(h); write(h, blue); reset(h);
        rewrite(t); writeln(t, 'q'); reset(t) end end;";
    format!(
        "procedure open{open}\nprocedure openlent{open}
procedure fill(var r: all; id: int); var n: few; b: bit; h: hue;
begin r.id := id; r.tag := true; {fill}
  for n := -1 to 2 do begin r.aint[n] := id * n; r.afew[n] := 1 - n; r.z[n + 2] := n end;
  for b := false to true do begin r.w[b].inner := sample; for h := red to blue do r.m[h, b] := sample end
end;
procedure show(r: all); var sum: int; n: few; b: bit; h: hue;
  procedure mix(k: int); begin sum := (sum * 31 + k) mod 99991 end;
begin sum := 0; {digest} for n := -1 to 2 do mix(r.z[n + 2]); write(sum:6) end;
procedure start; var n: few;
begin trace := 0; turn := 0; new(first); new(second); new(heapbox);
  gint := 3; gfew := 1; gbit := true; gsym := 'b'; ghue := green; gnum := 1.25; gptr := first; gbag := [2, 7];
  gstr := 'go'; gduo.l := 4; gduo.r := blue; for n := -1 to 2 do grow[n] := n + 5; {sample}
  fill(first^, 1); gptr := second; fill(second^, 2); fill(global, 3); open(gbox); open(heapbox^)
end;\n"
    )
}

/// A routine that runs `body` where variables of every sort are in scope. Those called `own`, `borrowed` and
/// `lent` are never passed along with the others, so they stay Rust's locals and references.
fn routine(number: usize, body: &str) -> String {
    let (any, simple) = (|text| for_types(Class::Any, text), |text| for_types(Class::Simple, text));
    let counters = for_types(Class::Ordinal, "c#0, c#1, c#2: #;");
    format!(
        "procedure p{number}({}{}var captured: all; var capturedbox: box);
var framed: all; framedbox: box;
procedure q({}var described, borrowed: all; value: all; var describedbox, lentbox: box);
label 1;
var own: all; ownbox: box; spare: ^int; fuel0, fuel1, fuel2: int; {}{counters}
begin own := first^; openlent(ownbox); {}
{body}1: show(own); show(value); {} end;
procedure r; var mine: all; minebox: box;
begin mine := second^; openlent(minebox); q({}global, mine, first^, framedbox, minebox); show(mine) end;
begin fill(framed, 4); open(framedbox); r; show(framed); show(global); show(first^); show(second^); writeln end;\n",
        any("var outer#: #;"),
        simple("function kept#(var a: #; k: int): #;"),
        simple("function formal#(var a: #; k: int): #;"),
        any("own#: #;"),
        any("own# := g#;"),
        any("write(hash#(own#):5);"),
        simple("kept#,"),
    )
}

/// A program of `routines` routines, each with that many `statements`. It prints a line for each statement.
pub fn program(seed: u64, routines: usize, statements: usize) -> String {
    let (mut generator, mut text, mut calls) =
        (Generator::new(seed), declarations(), String::new());
    let arguments = for_types(Class::Any, "global.x#,") + &for_types(Class::Simple, "fetch#,");
    for number in 0..routines {
        let statement = |line| {
            let statement = generator.expand("<statement>", 0, 0);
            format!("{statement};\nwriteln(' @{number}.{line} ', trace:1);\n").replace('@', "line ")
        };
        text += &routine(number, &(0..statements).map(statement).collect::<String>());
        calls += &format!("p{number}({arguments}first^, gbox);\n");
    }
    format!("{text}begin start;\n{calls}end.\n")
}
