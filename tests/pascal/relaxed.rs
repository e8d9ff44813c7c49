//! Declarations may come in any order and `packed` is ignored, with a warning; under `--checked` that is an error.

use webware_pascal::translate_checked;
use webware_tangle::Reader;

use crate::forbidden::versions;
use crate::{Compiled, messages, translate, web_of};

/// In the form that [`versions`] reads.
const CASES: &str = "const a = 1; «label 1; begin 1:|begin» end. => `label` cannot come after `const` in a block
    type t = char; «const a = 1;|» begin end. => `const` cannot come after `type` in a block
    var a: char; «type t = char;|» begin end. => `type` cannot come after `var` in a block
    var a: char; «var|» b: char; begin end. => `var` cannot come after `var` in a block
    procedure q; begin end; «var a: char;|» begin end. => `var` cannot come after a routine in a block
    var s, t: array[1..2] of char; begin «s := 'ab'|s := t» end. => an array must be packed to be a string
    var s: array[1..2] of char; z: packed array[1..2] of char; begin «z := s|z := 'ab'» end. => an array must be packed to be a string
    var s: array[1..2] of char; z: packed array[1..2] of char; begin «write(s:3)|write(z:3)» end. => an array must be packed to be a string
    var s: array[1..2] of char; z: packed array[1..2] of char; begin «write(s < s)|write(z < z)» end. => an array must be packed to be a string
    var s: array[1..2] of char; z: packed array[1..2] of char; begin «write('ab' = s)|write('ab' = z)» end. => an array must be packed to be a string
    type t = array[1..2] of char; var s: t; procedure q(x: t); begin end; begin «q('ab')|q(s)» end. => an array must be packed to be a string
    var f: file of array[1..2] of char; s: packed array[1..2] of char; begin «read(f, s)|get(f)» end. => an array must be packed to be a string
    var a: set of char; b: packed set of char; begin «b := a|b := ['a']» end. => a packed set does not mix with an unpacked one
    var a: set of char; b: packed set of char; begin «write(a <= b)|write('a' in b)» end. => a packed set does not mix with an unpacked one
    var r: packed record a: char end; f: packed file of char; procedure q(var x: char); begin end; begin with r do «q(a)|q(f^)» end. => a part of a packed variable cannot be passed for a `var` parameter
    var m: packed array[char, char] of char; n: packed array[char] of array[char] of char; procedure q(var x: char); begin end; begin «q(m|q(n»['a', 'a']) end. => a part of a packed variable cannot be passed for a `var` parameter
    var a: array[1..2] of char; z: packed array[1..2] of char; begin «pack(z|pack(a», 1, z) end. => this array must not be packed
    var a: array[1..2] of char; z: packed array[1..2] of char; begin «unpack(a|unpack(z», a, 1) end. => this array must be packed";

#[test]
fn each_extension_is_a_warning_and_under_checked_an_error() {
    let checked = |web: &str| translate_checked(&Reader::default().read_text("test.web", web));
    for case in CASES.lines() {
        let (loose, standard, rule) = versions(case);
        for (translation, is_error) in [(translate(&loose), false), (checked(&loose), true)] {
            let diagnostics = translation.diagnostics;
            let [only] = &diagnostics[..] else { panic!("{case}: {diagnostics:?}") };
            assert_eq!(only.message, format!("in standard Pascal, {rule}"));
            assert_eq!(only.is_error(), is_error, "{case}");
            assert_eq!(translation.files.is_empty(), is_error, "{case}");
            assert!(only.render(false).contains("--> test.web:4:"), "{}", only.render(false));
        }
        for translation in [translate(&standard), checked(&standard)] {
            assert!(translation.diagnostics.is_empty(), "{case}: {:?}", translation.diagnostics);
        }
    }
}

const ALL: &str = "program loose(output);
procedure bump(var n: integer); begin n := n + 1 end;
var name: array[1..3] of char; tight: packed array[1..3] of char;
const size = 5;
type row = packed array[1..size] of integer;
var long: row; short: array[1..2] of integer; point: packed record x, y: integer end;
  vowels: set of char; seen: packed set of char; k: integer;
label 1;
begin name := 'Ada'; tight := name; write_ln(name, name:4, tight = name, name < 'Abe');
for k := 1 to size do long[k] := 10 * k;
point.x := 7; bump(point.x); bump(long[3]); write_ln(point.x:2, long[3]:3);
pack(long, 2, short); unpack(short, long, 4); write_ln(short[1]:3, long[4]:3, long[5]:3);
vowels := ['a', 'e']; seen := vowels; seen := seen + ['z']; goto 1; seen := [];
1: write_ln(vowels <= seen, 'z' in seen - vowels, seen = vowels)
end.";

#[test]
fn a_program_with_every_extension_runs_and_is_warned_of_each_once() {
    assert_eq!(messages(ALL).len(), 5, "{:?}", messages(ALL));
    let printed = Compiled::new(&web_of(ALL)).run(&[], "").ok().stdout;
    assert_eq!(printed, "Ada Ada truefalse\n 8 31\n 20 20 31\n true truefalse\n");
}
