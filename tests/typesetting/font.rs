//! A random font that uses every kind of ligature, at the edges of words too.

use fastrand::Rng;

/// The font's characters. A ligature is usually later in this list than the character that it
/// replaces or precedes, which makes most of the programs end.
const CHARACTERS: &str = "-abcdefgh";

const LIGATURES: [&str; 8] =
    ["LIG", "/LIG", "/LIG>", "LIG/", "LIG/>", "/LIG/", "/LIG/>", "/LIG/>>"];

/// The font as a property list, for `pltotf`. A `tangled` font has more rules, some of which make
/// any character at all, and it may have no rules for the left edge.
pub fn property_list(rng: &mut Rng, tangled: bool) -> String {
    let codes = CHARACTERS.as_bytes();
    let boundary = *rng.choice(b"zzh").unwrap();
    let mut text = format!(
        "(FONTDIMEN (SLANT R 0.2) (SPACE R 0.3) (STRETCH R 0.2) (SHRINK R 0.1) (XHEIGHT R 0.4))\n\
         (BOUNDARYCHAR D {boundary})\n(LIGTABLE\n"
    );
    let edge = (!tangled || rng.u8(..4) > 0).then_some(None);
    for left in codes.iter().map(Some).chain(edge) {
        text += &left.map_or("(LABEL BOUNDARYCHAR)\n".into(), |code| format!("(LABEL D {code})\n"));
        for _ in 0..rng.usize(1..if tangled { 9 } else { 5 }) {
            let right =
                rng.choice(codes.iter().copied().chain([boundary]).collect::<Vec<_>>()).unwrap();
            let any = tangled && rng.bool();
            let later =
                codes.iter().filter(|&code| any || Some(code) > left && *code > right.min(b'f'));
            text += &match rng.choice(later.collect::<Vec<_>>()).filter(|_| rng.u8(..4) > 0) {
                Some(new) => format!("({} D {right} D {new})\n", rng.choice(LIGATURES).unwrap()),
                None => format!("(KRN D {right} R 0.0{})\n", rng.u8(..4)),
            };
        }
        text += "(STOP)\n";
    }
    text += ")\n";
    for code in codes {
        let [width, height, depth, italic] = [3..8, 3..8, 0..3, 0..2].map(|tenths| rng.u8(tenths));
        text += &format!(
            "(CHARACTER D {code} (CHARWD R 0.{width}) (CHARHT R 0.{height}) \
             (CHARDP R 0.{depth}) (CHARIC R 0.{italic}))\n"
        );
    }
    text
}
