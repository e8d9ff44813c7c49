//! `--json`: the same facts as the text, for programs.

use serde_json::{Value, json};

use crate::common::Run;
use crate::{DVI, PK, fixtures, run};

fn parsed(run: &Run) -> Value {
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn each_layout_is_as_recorded() {
    for (name, line) in [
        ("dvitype", "dvitype --json -page-start=2 -max-pages=1 pages"),
        ("gftype", "gftype --json blocks.144gf"),
        ("pktype", "pktype --json blocks.144pk"),
    ] {
        let listing = run(&fixtures(), line).ok();
        assert_eq!(parsed(&listing)["error"], Value::Null);
        insta::assert_snapshot!(name, listing.stdout, line);
    }
}

#[test]
fn a_command_carries_the_position_at_which_it_starts() {
    let listing = parsed(&run(&fixtures(), "dvitype --json -dpi=144 pages").ok());
    let commands = listing["pages"][2]["commands"].as_array().unwrap();
    let letters = commands.iter().filter(|command| command["op"] == "set");
    let pixels: Vec<_> = letters.map(|letter| letter["hh"].as_i64().unwrap()).collect();
    // Each `i` is 4.38 pixels wide and advances by 4, until the drift would pass 2.
    assert_eq!(pixels, [0, 4, 8, 12, 16, 20, 24, 29, 33, 37, 42, 46, 51]);

    let brief = parsed(&run(&fixtures(), "dvitype --json -output-level=0 pages").ok());
    assert_eq!(brief["pages"][1]["counts"][1], 7);
    assert_eq!(brief["pages"][1]["commands"], json!([]));
    assert_eq!(brief["postamble"], listing["postamble"]);
}

#[test]
fn a_generic_character_has_its_commands_and_its_pixels() {
    let listing = parsed(&run(&fixtures(), "gftype --json -i -m blocks.144gf").ok());
    let mut items = listing["items"].as_array().unwrap().iter();
    let letter = items.find(|item| item["code"] == 105).unwrap();
    let stem = json!([[0, 2]]);
    let bands =
        json!([{"rows": 2, "black": stem}, {"rows": 3, "black": []}, {"rows": 12, "black": stem}]);
    assert_eq!(letter["bands"], bands);
    let mut commands = letter["commands"].as_array().unwrap().iter();
    assert_eq!(commands.find(|command| command["type"] == "skip").unwrap()["rows"], 3);
}

#[test]
fn a_fault_is_in_the_listing_and_on_standard_error() {
    let folder = fixtures();
    folder.write("cut.dvi", &DVI[..150]).write("cut.pk", &PK[..40]);
    let failed = run(&folder, "dvitype --json -output-level=1 cut").failed();
    let message = "Bad DVI file: the file ended prematurely!";
    assert_eq!(parsed(&failed)["error"], json!({"offset": 150, "message": message}));
    assert_eq!(failed.stderr.trim(), message);

    let failed = run(&folder, "pktype --json cut.pk").failed();
    assert!(failed.stderr.contains(parsed(&failed)["error"]["message"].as_str().unwrap()));
}

#[test]
fn complaints_are_listed_apart() {
    let folder = fixtures();
    folder.write("blocks.tfm", "");
    let listing = parsed(&run(&folder, "dvitype --json pages").ok());
    assert_eq!(listing["problems"][0]["message"], "not loaded, TFM file can't be opened");
    assert_eq!(listing["fonts"][0]["loaded"], false);
    assert_eq!(listing["problem_count"], listing["problems"].as_array().unwrap().len());
}
