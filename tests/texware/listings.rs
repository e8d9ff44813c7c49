//! Each transliteration of the fixtures, at each level.

use crate::{body, fixtures, run};

/// The listings by name. `texlive.rs` checks each against the original.
pub const LISTINGS: [(&str, &str); 15] = [
    ("dvitype_0", "dvitype -output-level=0 pages"),
    ("dvitype_1", "dvitype -output-level=1 pages"),
    ("dvitype_2", "dvitype -output-level=2 pages"),
    ("dvitype_3", "dvitype -output-level=3 pages"),
    ("dvitype_4", "dvitype pages.dvi"),
    ("dvitype_opcodes", "dvitype -show-opcodes -out=2 -page-start=2 -max-pages 1 pages"),
    ("dvitype_device", "dvitype --dpi=72.27 -mag 1440 -page-start=3.7 pages"),
    ("dvitype_no_pages", "dvitype -output-level=3 -page-start=*.9 pages"),
    ("gftype", "gftype blocks.144gf"),
    ("gftype_images", "gftype -i blocks.144gf"),
    ("gftype_mnemonics", "gftype -m blocks.144gf"),
    ("gftype_both", "gftype -images -mnemonics blocks.144gf"),
    ("pktype", "pktype blocks.144pk"),
    ("gftopk", "gftopk -verbose blocks.144gf out"),
    ("pktogf", "pktogf -verbose blocks.144pk out"),
];

#[test]
fn each_listing_is_as_recorded() {
    let folder = fixtures();
    for (name, line) in LISTINGS {
        let listing = run(&folder, line).ok();
        assert_eq!(listing.stderr, "");
        insta::assert_snapshot!(name, body(&listing), line);
    }
}
