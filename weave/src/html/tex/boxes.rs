// Tangled from web/weave/html/tex/boxes.web.

use super::numbers::Ems;
use super::text::Mode;
use super::vocabulary::{Boxing, Meaning, Unit};
use super::{Token, Translator};

pub(super) enum Material {
    Inline(String),
    Box(String),
    Block(String),
    Space(Ems),
}

impl Material {
    pub(super) fn html(self) -> String {
        match self {
            Self::Inline(html) | Self::Box(html) | Self::Block(html) => html,
            Self::Space(width) => space(width),
        }
    }
}

pub(super) fn space(width: Ems) -> String {
    match (width.0 * 18.0).round() as i64 {
        0 => String::new(),
        3 => "\u{202f}".into(),
        9 => "\u{2002}".into(),
        18 => "\u{2003}".into(),
        36 => "\u{2003}\u{2003}".into(),
        _ => format!("<span style=\"margin-left:{width}\"></span>"),
    }
}

impl Translator<'_> {
    pub(super) fn material(&mut self, token: Token, meaning: &Meaning) -> Material {
        let made = match *meaning {
            Meaning::Token(Token::Piece(number)) => Some(Material::Inline(self.piece(number))),
            Meaning::Boxing(boxing) => self.make(boxing),
            _ => None,
        };
        made.unwrap_or_else(|| Material::Inline(self.unknown(token)))
    }

    fn make(&mut self, boxing: Boxing) -> Option<Material> {
        Some(match boxing {
            Boxing::Html(html) => Material::Inline(html.into()),
            Boxing::Kern => Material::Space(self.length()),
            Boxing::Glue => Material::Space(Ems(self.quantity(Unit::Glue) / 10.0)),
            Boxing::Horizontal => self.horizontal_box()?,
            Boxing::Vertical(class) => self.vertical_box(class)?,
            Boxing::Wrapped(class) => {
                Material::Inline(format!("<span class=\"{class}\">{}</span>", self.next_box()?))
            }
            Boxing::Moved(side) => {
                let (distance, html) = (self.length(), self.next_box()?);
                let style = format!("position:relative;{side}:{distance}");
                Material::Box(format!("<span style=\"{style}\">{html}</span>"))
            }
            Boxing::Saved => Material::Box(self.saved_box()),
            Boxing::Table => Material::Block(self.table()?),
            Boxing::Rule { across } => self.rule(across),
            Boxing::Figure => Material::Inline(self.figure()),
        })
    }

    pub(super) fn group(&mut self) -> Option<Vec<Token>> {
        (self.peek_nonblank()? == Meaning::Token(Token::Open)).then(|| self.raw())?;
        let (mut tokens, mut depth) = (Vec::new(), 0);
        while let Some(token) = self.raw() {
            match self.meaning(token) {
                Meaning::Token(Token::Close) if depth == 0 => break,
                Meaning::Token(Token::Close) => depth -= 1,
                Meaning::Token(Token::Open) => depth += 1,
                _ => {}
            }
            tokens.push(token);
        }
        Some(tokens)
    }

    pub(super) fn box_size(&mut self) -> Option<Ems> {
        if self.keyword("spread") {
            self.length();
        }
        self.keyword("to").then(|| self.length())
    }

    fn horizontal_box(&mut self) -> Option<Material> {
        let (width, tokens) = (self.box_size(), self.group()?);
        let html = self.within(&tokens, |this| this.text(Mode::Line));
        let Some(width) = width else {
            return Some(Material::Box(html));
        };
        let side = self.alignment(&[], &tokens, &[]);
        if width.0 >= 30.0 {
            return Some(Material::Block(format!("<div class=\"{side}\">{html}</div>")));
        }
        let property = if width.0 > 0.0 { "min-width" } else { "width" };
        let mirror = if self.spell(&tokens).contains("xscale -1") { " mirror" } else { "" };
        Some(Material::Box(format!(
            "<span class=\"box {side}{mirror}\" style=\"{property}:{width}\"><span>{html}</span></span>"
        )))
    }

    fn vertical_box(&mut self, class: &str) -> Option<Material> {
        let (_, tokens) = (self.box_size(), self.group()?);
        let html = self.within(&tokens, |this| this.text(Mode::Stack));
        Some(Material::Box(format!("<div class=\"{class}\">{html}</div>")))
    }

    fn next_box(&mut self) -> Option<String> {
        let (token, meaning) = self.next_nonblank()?;
        self.nested(|this| Some(this.material(token, &meaning).html()))
    }

    pub(super) fn set_box(&mut self) -> Option<()> {
        let number = self.integer();
        self.keyword("=");
        let html = self.next_box()?;
        self.boxes.insert(number, html);
        Some(())
    }

    fn saved_box(&mut self) -> String {
        let number = self.integer();
        let html = self.boxes.get(&number).cloned().unwrap_or_default();
        self.spend(html.len());
        html
    }

    fn rule(&mut self, across: bool) -> Material {
        let mut sizes = [None; 3];
        while let Some(n) = ["width", "height", "depth"].iter().position(|word| self.keyword(word))
        {
            sizes[n] = Some(self.length());
        }
        let [width, height, _] = sizes;
        if across {
            return Material::Block("<hr>".into());
        }
        let (width, height) = (width.unwrap_or(Ems(0.04)), height.unwrap_or(Ems(1.0)));
        Material::Inline(match width.0 > 0.0 {
            true => format!("<span class=\"rule\" style=\"width:{width};height:{height}\"></span>"),
            false => String::new(),
        })
    }

    fn figure(&mut self) -> String {
        let argument = self.argument();
        let tokens = self.within(&argument, Self::expand_all);
        let (mut file, mut style) = (String::new(), String::new());
        for setting in tokens.split(|&token| token == Token::Char(',')) {
            let mut sides = setting.splitn(2, |&token| token == Token::Char('='));
            let key = self.spell(sides.next().unwrap_or_default());
            let value = sides.next().unwrap_or_default();
            match key.trim() {
                "figure" | "file" => file = self.spell(value),
                side @ ("width" | "height") => {
                    let size = self.within(value, Self::length);
                    if size.0 > 0.0 {
                        style = format!("--{side}:{size}");
                    }
                }
                _ => {}
            }
        }
        self.assets.picture(self.web, file.trim(), "", &style)
    }
}
