// Tangled from web/weave/svg/style.web.
use svgtypes::{Length, LengthUnit};

#[derive(Clone)]
pub(super) struct Style<'a> {
    pub(super) values: Vec<(&'a str, &'a str)>,
    /// In pixels.
    pub(super) font_size: f64,
}

impl Default for Style<'_> {
    fn default() -> Self {
        Self { values: Vec::new(), font_size: 16.0 }
    }
}

fn is_own(name: &str) -> bool {
    matches!(
        name,
        "opacity" | "clip-path" | "mask" | "filter" | "display" | "overflow" | "background-color"
    ) || name.starts_with("stop-")
}

fn is_inherited(name: &str) -> bool {
    const FAMILIES: [&str; 8] =
        ["fill", "stroke", "font", "marker", "text-", "context-", "--", "clip-rule"];
    FAMILIES.iter().any(|family| name.starts_with(family))
        || name.contains("baseline")
        || matches!(name, "color" | "visibility" | "paint-order" | "letter-spacing" | "white-space")
}

impl<'a> Style<'a> {
    pub(super) fn child(&self, declarations: &[(&'a str, &'a str)]) -> Self {
        let inherited = self.values.iter().filter(|it| !is_own(it.0) && it.0 != "font-size");
        let mut style = Self { values: inherited.copied().collect(), font_size: self.font_size };
        for wants_important in [false, true] {
            for &(name, value) in declarations {
                let plain = value.strip_suffix("!important");
                if plain.is_some() == wants_important && (is_own(name) || is_inherited(name)) {
                    style.declare(name, plain.unwrap_or(value).trim(), self);
                }
            }
        }
        let size = style.get("font-size").and_then(|size| self.length(size, self.font_size));
        style.font_size = size.unwrap_or(self.font_size);
        style
    }

    pub(super) fn set(&mut self, name: &'a str, value: Option<&'a str>) {
        const MOST_VALUES: usize = 200;
        self.values.retain(|it| it.0 != name);
        self.values
            .extend(value.filter(|_| self.values.len() < MOST_VALUES).map(|value| (name, value)));
    }

    fn declare(&mut self, name: &'a str, mut value: &'a str, parent: &Self) {
        for _ in 0..4 {
            value = match (arguments(value, "light-dark("), arguments(value, "var(")) {
                (Some((light, _)), _) => light,
                (_, Some((variable, fallback))) => self.get(variable).unwrap_or(fallback),
                _ => break,
            };
        }
        match (name, value) {
            (_, "") => {}
            (_, "inherit") => self.set(name, parent.get(name).filter(|_| name != "font-size")),
            (_, "context-fill" | "context-stroke") => {
                self.set(name, self.get(value).or(Some("none")))
            }
            ("marker", _) => ["marker-start", "marker-mid", "marker-end"]
                .into_iter()
                .for_each(|it| self.set(it, Some(value))),
            ("font", _) => self.font(value),
            ("background-color", "transparent") => self.set(name, None),
            _ => self.set(name, Some(value)),
        }
    }

    fn font(&mut self, mut rest: &'a str) {
        self.set("font-style", None);
        self.set("font-weight", None);
        while let Some((word, after)) = rest.split_once(' ') {
            rest = after.trim_start();
            match word {
                "italic" | "oblique" => self.set("font-style", Some(word)),
                _ if word == "bold" || word.parse::<u32>().is_ok() => {
                    self.set("font-weight", Some(word))
                }
                _ if word.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
                    self.set("font-size", word.split('/').next());
                    return self.set("font-family", Some(rest));
                }
                _ => {}
            }
        }
    }

    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        self.values.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    pub(super) fn length(&self, text: &str, whole: f64) -> Option<f64> {
        Some(self.pixels(text.trim().parse().ok()?, whole))
    }

    pub(super) fn pixels(&self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::None | LengthUnit::Px => 1.0,
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => 96.0,
                LengthUnit::Cm => 96.0 / 2.54,
                LengthUnit::Mm => 96.0 / 25.4,
                LengthUnit::Pt => 96.0 / 72.0,
                LengthUnit::Pc => 16.0,
                LengthUnit::Percent => whole / 100.0,
            }
    }

    pub(super) fn opacity(&self, name: &str) -> f64 {
        self.get(name).and_then(|text| self.length(text, 1.0)).map_or(1.0, |it| it.clamp(0.0, 1.0))
    }
}

fn arguments<'a>(value: &'a str, function: &str) -> Option<(&'a str, &'a str)> {
    let (inside, mut depth) = (value.strip_prefix(function)?.strip_suffix(')')?, 0);
    let comma = inside.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && c == ','
    });
    Some(comma.map_or((inside.trim(), ""), |at| (inside[..at].trim(), inside[at + 1..].trim())))
}
