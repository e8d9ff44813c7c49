// Tangled from web/weave/html/tex/math.web.

use super::flow::{Material, space};
use super::fonts::{Ems, Font, slot};
use super::meaning::{Class, Layout, Math, Meaning, math_char};
use super::state::Translator;
use super::token::Token;
use crate::html::markup::{escaped, put};

enum Nucleus {
    Number(String),
    /// One variable, or a word in some font.
    Letters(Font, String),
    Symbol(char),
    MathMl(String),
    Html(String),
    Space(Ems),
}

struct Atom {
    nucleus: Nucleus,
    class: Class,
    below: Option<String>,
    above: Option<String>,
    /// Whether the scripts go over and under the nucleus in a display.
    limits: bool,
}

fn atom(class: Class, nucleus: Nucleus) -> Atom {
    Atom { nucleus, class, below: None, above: None, limits: class == Class::Operator }
}

fn ordinary(mathml: String) -> Atom {
    atom(Class::Ordinary, Nucleus::MathMl(mathml))
}

fn append(row: &mut Vec<Atom>, new: Atom) {
    let last = row.last_mut().filter(|atom| atom.is_bare());
    match (last.map(|atom| &mut atom.nucleus), &new.nucleus) {
        (Some(Nucleus::Number(digits)), Nucleus::Number(more)) => digits.push_str(more),
        (Some(Nucleus::Letters(font, word)), Nucleus::Letters(same, more))
            if font == same && *font != VARIABLE =>
        {
            word.push_str(more);
        }
        _ => row.push(new),
    }
}

fn add_script(row: &mut Vec<Atom>, above: bool, mathml: &str) {
    let mut base = row.pop().unwrap_or_else(|| ordinary("<mrow></mrow>".into()));
    let script = if above { &mut base.above } else { &mut base.below };
    script.get_or_insert_default().push_str(mathml);
    row.push(base);
}

const VARIABLE: Font = Font::Logo;

fn character(font: Font, c: char) -> Atom {
    let (class, c) = match c {
        '0'..='9' => return atom(Class::Ordinary, Nucleus::Number(c.into())),
        'A'..='Z' if matches!(font, Font::Symbols | Font::Blackboard) => {
            (Class::Ordinary, slot(font, c as i64))
        }
        _ if c.is_alphabetic() => return atom(Class::Ordinary, Nucleus::Letters(font, c.into())),
        '\u{a0}' => return atom(Class::Ordinary, Nucleus::Space(Ems(0.33))),
        '+' => (Class::Binary, c),
        '-' => (Class::Binary, '−'),
        '*' => (Class::Binary, '∗'),
        '=' | '<' | '>' | ':' => (Class::Relation, c),
        '(' | '[' => (Class::Opening, c),
        ')' | ']' | '!' | '?' => (Class::Closing, c),
        ',' | ';' => (Class::Punctuation, c),
        _ => (Class::Ordinary, c),
    };
    atom(class, Nucleus::Symbol(c))
}

const FENCE: &str = "stretchy=\"true\" symmetric=\"true\" lspace=\"0\" rspace=\"0\"";

fn fenced(open: Option<char>, inner: &str, close: Option<char>) -> Atom {
    let [open, close] = [open, close].map(|fence| match fence {
        Some(c) => format!("<mo {FENCE}>{}</mo>", escaped(&c.to_string())),
        None => String::new(),
    });
    ordinary(format!("<mrow>{open}{inner}{close}</mrow>"))
}

impl Atom {
    fn is_bare(&self) -> bool {
        self.above.is_none() && self.below.is_none()
    }

    fn mathml(&self, form: Form) -> String {
        let base = self.nucleus(form);
        let (tags, scripts) = match (&self.below, &self.above) {
            (None, None) => return base,
            (Some(below), None) => (["msub", "munder"], vec![below]),
            (None, Some(above)) => (["msup", "mover"], vec![above]),
            (Some(below), Some(above)) => (["msubsup", "munderover"], vec![below, above]),
        };
        let tag = tags[usize::from(self.limits)];
        let mut mathml = format!("<{tag}>{base}");
        for script in scripts {
            put!(mathml, "<mrow>{script}</mrow>");
        }
        mathml + "</" + tag + ">"
    }

    fn nucleus(&self, form: Form) -> String {
        match &self.nucleus {
            Nucleus::Number(digits) => format!("<mn>{digits}</mn>"),
            Nucleus::Letters(VARIABLE, letter) => format!("<mi>{letter}</mi>"),
            Nucleus::Letters(Font::Italic, word) => format!("<mtext><i>{word}</i></mtext>"),
            Nucleus::Letters(Font::Bold, word) => format!("<mtext><b>{word}</b></mtext>"),
            Nucleus::Letters(Font::Typewriter, word) => {
                format!("<mtext><code>{word}</code></mtext>")
            }
            Nucleus::Letters(_, word) => format!("<mi mathvariant=\"normal\">{word}</mi>"),
            Nucleus::MathMl(mathml) => mathml.clone(),
            Nucleus::Html(html) => format!("<mtext><span>{html}</span></mtext>"),
            Nucleus::Space(width) if width.0 < 0.0 => {
                format!("<mspace style=\"margin-left:{width}\"></mspace>")
            }
            Nucleus::Space(width) => format!("<mspace width=\"{width}\"></mspace>"),
            Nucleus::Symbol(c) => {
                let (tag, attributes) = match self.class {
                    Class::Ordinary if c.is_uppercase() => ("mi", " mathvariant=\"normal\""),
                    Class::Ordinary => ("mi", ""),
                    Class::Opening | Class::Closing => ("mo", " stretchy=\"false\""),
                    Class::Binary | Class::Relation if form == Form::Alone => ("mi", ""),
                    Class::Relation => ("mo", " form=\"infix\" stretchy=\"false\""),
                    _ => ("mo", " form=\"infix\""),
                };
                format!("<{tag}{attributes}>{}</{tag}>", escaped(&c.to_string()))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Alone,
    Infix,
}

fn elements(row: &[Atom]) -> Vec<String> {
    use Class::*;
    let mut before = None;
    let write = |(n, atom): (usize, &Atom)| {
        let follows_operand = matches!(before, Some(Ordinary | Closing));
        let after = row.get(n + 1).map(|next| next.class);
        let is_word = !matches!(atom.nucleus, Nucleus::Symbol(_));
        let unary = atom.class == Binary && !follows_operand;
        let (left, right) = match atom.class {
            Operator if is_word => (follows_operand, matches!(after, Some(Ordinary | Operator))),
            Binary | Relation if is_word && !unary => (true, true),
            _ => (false, false),
        };
        if !matches!(atom.nucleus, Nucleus::Space(_)) {
            before = Some(atom.class);
        }
        let gap = |wanted| {
            if wanted { "<mspace width=\"0.2em\"></mspace>" } else { "" }
        };
        let form = if unary { Form::Alone } else { Form::Infix };
        [gap(left), &atom.mathml(form), gap(right)].concat()
    };
    row.iter().enumerate().map(write).collect()
}

fn mrow(row: &[Atom]) -> String {
    match row {
        [atom] => atom.mathml(Form::Alone),
        _ => format!("<mrow>{}</mrow>", elements(row).concat()),
    }
}

fn html(row: &[Atom], attributes: &str) -> String {
    let as_html = |atom: &Atom| match &atom.nucleus {
        Nucleus::Html(html) if atom.is_bare() => Some(html.clone()),
        Nucleus::Space(width) if atom.is_bare() => Some(space(*width)),
        Nucleus::Symbol(c @ ('.' | ',' | ';')) if atom.is_bare() => Some(c.to_string()),
        _ => None,
    };
    if let Some(html) = row.iter().map(as_html).collect() {
        return html;
    }
    let (mut html, mut run) = (format!("<math{attributes}>"), 0);
    for (n, element) in elements(row).iter().enumerate() {
        html.push_str(element);
        run += element.len();
        let wide = matches!(row[n].nucleus, Nucleus::Space(width) if width.0 >= 1.0);
        let parts = matches!(row[n].class, Class::Relation | Class::Punctuation);
        if (wide || parts) && run > 120 && n + 2 < row.len() {
            put!(html, "</math><wbr><math{attributes}>");
            run = 0;
        }
    }
    html + "</math>"
}

impl Translator<'_> {
    fn outer_row(&mut self, attributes: &str) -> String {
        let row = self.grouped(|this| {
            this.font = VARIABLE;
            this.atoms()
        });
        html(&row, attributes)
    }

    pub(super) fn formula(&mut self) -> String {
        let html = self.outer_row("");
        self.take(Token::Shift);
        html
    }

    pub(super) fn display(&mut self) -> String {
        let mut html = format!("<div>{}</div>", self.outer_row(" displaystyle=\"true\""));
        if self.peek_nonblank() == Some(Meaning::Math(Math::Number)) {
            self.raw();
            put!(html, "<div class=\"equation-number\">{}</div>", self.outer_row(""));
        }
        let _ = self.take(Token::Shift) && self.take(Token::Shift);
        format!("<div class=\"display\">{html}</div>")
    }

    fn atoms(&mut self) -> Vec<Atom> {
        let mut row: Vec<Atom> = Vec::new();
        let was_math = std::mem::replace(&mut self.in_math, true);
        while let Some((token, meaning)) = self.next() {
            match meaning {
                Meaning::Token(Token::Shift | Token::Close)
                | Meaning::Layout(Layout::Par)
                | Meaning::Math(Math::Right | Math::Number) => {
                    self.input.push(token);
                    break;
                }
                Meaning::Token(Token::Space) => {}
                Meaning::Layout(
                    Layout::Fill(_) | Layout::Unskip | Layout::Start | Layout::Break,
                ) => {}
                Meaning::Token(Token::Superscript) => add_script(&mut row, true, &self.field()),
                Meaning::Token(Token::Subscript) => add_script(&mut row, false, &self.field()),
                Meaning::Token(Token::Char('\'')) => add_script(&mut row, true, "<mo>′</mo>"),
                Meaning::Math(Math::Limits(on)) => {
                    row.iter_mut().rev().take(1).for_each(|a| a.limits = on)
                }
                Meaning::Math(Math::Fraction { rule, fences: (open, close) }) => {
                    let (top, bottom) = (mrow(&row), mrow(&self.nested(Self::atoms)));
                    let rule = if rule { "" } else { " linethickness=\"0\"" };
                    let fraction = format!("<mfrac{rule}>{top}{bottom}</mfrac>");
                    row = vec![fenced(open, &fraction, close)];
                }
                Meaning::Math(Math::Style(style)) => {
                    let rest = mrow(&self.nested(Self::atoms));
                    row.push(ordinary(format!("<mstyle {style}>{rest}</mstyle>")));
                }
                _ if self.assign(token, &meaning, false).is_some() => {}
                _ => append(&mut row, self.atom(token, &meaning)),
            }
        }
        self.in_math = was_math;
        row
    }

    pub(super) fn subformula(&mut self) -> String {
        let mut row = self.atoms();
        while let Some((token, _)) = self.next().filter(|it| it.1 != Meaning::Token(Token::Close)) {
            row.push(atom(Class::Ordinary, Nucleus::Html(self.unknown(token))));
            row.extend(self.atoms());
        }
        mrow(&row)
    }

    fn atom(&mut self, token: Token, meaning: &Meaning) -> Atom {
        match *meaning {
            Meaning::Token(Token::Char(c)) => character(self.font, c),
            Meaning::Symbol(c, class) => atom(class, Nucleus::Symbol(c)),
            Meaning::Slot(code) => character(Font::Roman, slot(Font::Typewriter, code)),
            Meaning::Char => character(Font::Roman, slot(Font::Typewriter, self.integer())),
            Meaning::Token(Token::Open) => ordinary(self.grouped(Self::subformula)),
            Meaning::Math(command) => match self.nested(|this| this.construct(command)) {
                Some(atom) => atom,
                None => atom(Class::Ordinary, Nucleus::Html(self.unknown(token))),
            },
            _ => {
                let font = self.font;
                if matches!(font, VARIABLE | Font::Symbols | Font::Blackboard) {
                    self.font = Font::Roman;
                }
                let nucleus = match self.material(token, meaning) {
                    Material::Space(width) => Nucleus::Space(width),
                    material => Nucleus::Html(material.html()),
                };
                self.font = font;
                atom(Class::Ordinary, nucleus)
            }
        }
    }

    /// The operand of `^`, `\sqrt` and their like.
    fn field(&mut self) -> String {
        match self.next_nonblank() {
            Some((token, meaning)) => self.atom(token, &meaning).mathml(Form::Alone),
            None => mrow(&[]),
        }
    }

    fn construct(&mut self, command: Math) -> Option<Atom> {
        Some(match command {
            Math::Char => match math_char(self.integer()) {
                Meaning::Symbol(c, class) => atom(class, Nucleus::Symbol(c)),
                _ => return None,
            },
            Math::Class(class) => atom(class, Nucleus::MathMl(self.field())),
            Math::Wrap(open, close) => ordinary(format!("{open}{}{close}", self.field())),
            Math::Accent(mark) => {
                let mark = format!("<mo stretchy=\"false\">{mark}</mo>");
                ordinary(format!("<mover accent=\"true\">{}{mark}</mover>", self.field()))
            }
            Math::Root => {
                let (index, base) = (self.field(), self.field());
                ordinary(format!("<mroot>{base}{index}</mroot>"))
            }
            Math::Table => ordinary(self.math_table()),
            Math::Not => {
                let c = self.delimiter()?;
                let struck = unicode_normalization::char::compose(c, '\u{338}')?;
                atom(Class::Relation, Nucleus::Symbol(struck))
            }
            Math::Left => {
                let (open, inner) = (self.delimiter(), mrow(&self.grouped(Self::atoms)));
                let closed = self.peek_nonblank() == Some(Meaning::Math(Math::Right));
                let close = closed.then(|| self.raw().and_then(|_| self.delimiter()));
                fenced(open, &inner, close.flatten())
            }
            Math::Big(percent) => {
                let fence = escaped(&String::from_iter(self.delimiter()));
                let size = format!("minsize=\"{percent}%\" maxsize=\"{percent}%\"");
                ordinary(match percent {
                    ..150 => format!("<mi mathsize=\"{percent}%\">{fence}</mi>"),
                    _ => format!("<mrow><mo {FENCE} {size}>{fence}</mo></mrow>"),
                })
            }
            _ => return None,
        })
    }

    fn delimiter(&mut self) -> Option<char> {
        match self.next_nonblank()? {
            (Token::Char('.'), _) => None,
            (_, Meaning::Token(Token::Char(c)) | Meaning::Symbol(c, _)) => Some(c),
            (token, _) => {
                self.input.push(token);
                None
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::phrase;

    #[test]
    fn a_script_takes_one_token_and_a_number_takes_all_its_digits() {
        assert_eq!(
            phrase("$16^23$"),
            "<math><msup><mn>16</mn><mrow><mn>2</mn></mrow></msup><mn>3</mn></math>"
        );
    }

    #[test]
    fn over_divides_its_group() {
        assert!(
            phrase(r"${a\over\beta}c$").contains("<mfrac><mi>a</mi><mi>β</mi></mfrac></mrow><mi>c")
        );
    }

    #[test]
    fn a_minus_after_a_relation_is_not_spaced() {
        assert!(phrase("$a=-b$").contains("<mi>−</mi>"));
        assert!(phrase("$a-b$").contains(">−</mo>"));
    }
}
