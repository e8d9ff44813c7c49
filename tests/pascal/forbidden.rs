//! What ISO 7185 forbids and no WEB program needs is refused at its own line, and its valid neighbour is not.

use crate::{translate, web_of};

/// A program but for its heading. `«wrong|right»` marks the one place where its two versions differ, which is
/// on the line of the error; after `=>` comes the message.
const CASES: &str = "«const|» var a: char; begin end. => expected a declaration after `const`
    label «10000; begin 10000|9999; begin 9999»: end. => a label must lie within 0..9999
    label «1, 2|1»; begin 1: end. => no statement has the label 2
    label 1; var r: record end; begin «goto 1;|» with r do 1: goto 1 end. => the label 1 is inside a statement that this `goto` is outside
    const a = 1; procedure q; const b = a; «a|c» = 2; begin end; begin end. => this block has already used an outer `a`, so it cannot declare its own
    type t = char; procedure q; type «t|u» = record a: t end; begin end; begin end. => this block has already used an outer `t`, so it cannot declare its own
    procedure q; begin write_ln end; procedure «writeln|r»; begin end; begin end. => this block has already used an outer `writeln`, so it cannot declare its own
    type t = char; procedure q(a: t; «t: char);|u: char); type t = real;» begin end; begin end. => this block has already used an outer `t`, so it cannot declare its own
    procedure q(a: «1..2|char»); begin end; begin end. => a heading takes only the name of a type
    type t = record end; p = ^t; function f: «t|p»; begin f := f end; begin end. => a function can return only an ordinal, a real or a pointer
    function «f: char; begin|f: char; begin f := 'a'» end; begin end. => the function `f` never sets its result
    procedure q(a: char); forward; procedure «q(a: char)|q»; begin end; begin end. => after `forward`, a routine's parameters and result are not repeated
    type t = record case b: «boolean of true|boolean of true, false»: () end; begin end. => some value of `boolean` has no variant
    type s = 1..2; t = record case s of 1, «2, 3|2»: () end; begin end. => this is not a value of `s`
    type t = record case b: boolean of true, false: () end; var p: ^t; begin new(p, «1|true») end. => this selects no variant of `t`
    type t = record case b: boolean of true, false: () end; var p: ^t; begin dispose(p, true«, true|») end. => this selects no variant of `t`
    var s: packed array[1..2] of 'a'..'z'; begin «write(s)|write(s[1])» end. => expected a number, a truth value, a character or a string, found `packed array[1..2] of char`
    begin write(«''|' '») end. => a string cannot be empty
    var a: array[char] of char; b, c: array[char] of char; begin «b := a|b := c» end. => expected `array[char] of char`, found `array[char] of char` from another declaration
    var a: ^char; b, c: ^char; begin «b := a|b := c» end. => expected `^char`, found `^char` from another declaration
    type s = 1..2; t = s; var a: 1..2; b: t; procedure q(var x: s); begin end; begin «q(a)|q(b)» end. => expected a variable of type `s`, found `1..2`
    var a: char; procedure q(var x: char); begin end; begin «q((a))|q(a)» end. => an expression in parentheses cannot be passed for a `var` parameter
    var a: real; procedure q(var x: real); begin end; begin «q(+a)|q(a)» end. => expected a variable
    var r: record case b: boolean of true, false: (c: boolean) end; procedure q(var x: boolean); begin end; begin «q(r.b)|q(r.c)» end. => a tag field cannot be passed for a `var` parameter
    procedure q(k: integer); var j: integer; begin for «k|j» := 1 to 2 do end; begin end. => `k` cannot control a loop, because it is a parameter
    var g: char; procedure q; var k: char; procedure r; begin for «k|g» := 'a' to 'b' do end; begin end; begin end. => `k` cannot control a loop, because it belongs to an outer routine
    procedure q; var k, j: integer; procedure r; begin k := j end; begin for «k|j» := 1 to 2 do end; begin end. => `k` cannot control a loop, because an inner routine changes it
    begin «case 1 of|case 1 of 1:» end end. => a `case` needs at least one arm
    begin «write(output)|write_ln(output)» end. => expected something to read or write after the file
    begin write(«round(1)|round(sqrt(1))») end. => expected `real`, found `integer`
    begin write(«42 84|42, 84») end. => expected an operator or a comma between these two numbers
    begin write(«42div 4|@\"2A div 4 + 1e1») end. => expected a blank after this number";

/// The wrong and the right web of a case, which differ in line 4, and its message.
pub fn versions(case: &str) -> (String, String, &str) {
    let (program, message) = case.split_once(" => ").unwrap();
    let [before, wrong, right, after] = program.split(['«', '|', '»']).collect::<Vec<_>>()[..]
    else {
        panic!("{case}");
    };
    let web = |middle| web_of(&format!("program p(output);\n{before}\n{middle}\n{after}"));
    (web(wrong), web(right), message)
}

#[test]
fn each_rule_refuses_one_version_and_accepts_the_other() {
    for case in CASES.lines() {
        let (wrong, right, message) = versions(case);
        let diagnostics = translate(&wrong).diagnostics;
        let [error] = &diagnostics[..] else { panic!("{case}: {diagnostics:?}") };
        assert!(error.is_error(), "{case}");
        assert_eq!(error.message, message);
        assert!(error.render(false).contains("--> test.web:4:"), "{}", error.render(false));
        let diagnostics = translate(&right).diagnostics;
        assert!(diagnostics.is_empty(), "{case}: {diagnostics:?}");
    }
}

#[test]
fn a_file_is_listed_once() {
    assert_eq!(
        crate::messages("program p(output, output); begin end."),
        ["`output` is listed twice"]
    );
}
