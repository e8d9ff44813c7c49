// Tangled from web/weave/html/tex/boxes.web.

use super::flow::{Material, Mode};
use super::fonts::Ems;
use super::meaning::{Boxing, Meaning, Unit};
use super::state::Translator;
use super::token::Token;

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
            Boxing::Table(class) => Material::Block(self.table(class)?),
            Boxing::Rule { across } => self.rule(across),
            Boxing::Figure => Material::Inline(self.figure()),
            Boxing::Tagged(tag) => Material::Inline(format!("<{tag}>{}</{tag}>", self.next_box()?)),
            Boxing::Verbatim(kind) => self.verbatim(kind),
            Boxing::Reference | Boxing::Place => Material::Inline(self.reference(boxing)),
            Boxing::Link => Material::Inline(self.link()?),
            Boxing::Footnote => Material::Inline(self.footnote()?),
        })
    }

    pub(super) fn open_brace(&mut self) -> Option<Token> {
        (self.peek_nonblank()? == Meaning::Token(Token::Open)).then(|| self.raw())?
    }

    pub(super) fn group(&mut self) -> Option<Vec<Token>> {
        self.open_brace()?;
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
        let Some(width) = self.box_size() else {
            return self.boxed_text(Mode::Line).map(Material::Box);
        };
        let tokens = self.group()?;
        let html = self.within(&tokens, |this| this.text(Mode::Line));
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
        let (_, html) = (self.box_size(), self.boxed_text(Mode::Stack)?);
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
        self.memory.boxes.insert(number, html);
        Some(())
    }

    fn saved_box(&mut self) -> String {
        let number = self.integer();
        let html = self.memory.boxes.get(&number).cloned().unwrap_or_default();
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
        self.assets.picture(self.web, &self.assets.complete(self.web, file.trim()), "", &style)
    }
}
