// Tangled from web/weave/tex/math.web.
use super::text::{breathe, roman};
use crate::plain_tex::IN_FORMULAS;

const DEEPEST: usize = 40;

struct Formula<'t> {
    rest: &'t str,
    out: String,
    open: Vec<Open>,
}

#[derive(PartialEq)]
enum Open {
    Brace,
    Left,
    /// The degree of a root, in square brackets.
    Degree,
    /// An environment, with the TeX that will close it.
    Rows(&'static str),
}

pub(super) fn translate(rest: &str) -> Result<String, String> {
    let (out, open) = (String::new(), Vec::new());
    let mut formula = Formula { rest, out, open };
    while let Some(token) = formula.token() {
        if formula.set(token).is_none() || formula.open.len() > DEEPEST {
            return Err(format!("`{token}`"));
        }
    }
    match formula.open.is_empty() {
        true => Ok(formula.out),
        false => Err("a group that is never closed".to_owned()),
    }
}

impl<'t> Formula<'t> {
    fn token(&mut self) -> Option<&'t str> {
        let mut characters = self.rest.chars();
        let length = match (characters.next()?, characters.next()) {
            ('\\', Some('a'..='z' | 'A'..='Z')) => {
                2 + characters.take_while(char::is_ascii_alphabetic).count()
            }
            ('\\', Some(second)) | ('^', Some(second @ '^')) => 1 + second.len_utf8(),
            (first, _) => first.len_utf8(),
        };
        let token;
        (token, self.rest) = self.rest.split_at(length);
        Some(token)
    }

    /// Takes an argument in braces, without looking at what it holds.
    fn argument(&mut self) -> Option<&'t str> {
        self.rest = self.rest.trim_start().strip_prefix('{')?;
        let (start, mut depth) = (self.rest, 1);
        while depth > 0 {
            let token = self.token()?;
            depth += i32::from(token == "{") - i32::from(token == "}");
        }
        Some(&start[..start.len() - self.rest.len() - 1])
    }

    fn set(&mut self, token: &'t str) -> Option<()> {
        let in_rows = matches!(self.open.last(), Some(Open::Rows(_)));
        let tex = match token {
            "{" => self.opens(Open::Brace, token),
            r"\left" => self.opens(Open::Left, token),
            r"\sqrt" if self.rest.starts_with('[') => {
                self.token();
                self.opens(Open::Degree, r"\root{")
            }
            r"\begin" => {
                let name = self.argument()?.trim_end_matches('*');
                let &(_, opening, closing) = ENVIRONMENTS.iter().find(|row| row.0 == name)?;
                if name == "array" {
                    self.argument()?;
                }
                self.opens(Open::Rows(closing), opening)
            }
            "}" => self.open.pop_if(|open| *open == Open::Brace).and(Some(token))?,
            r"\right" => self.open.pop_if(|open| *open == Open::Left).and(Some(token))?,
            "]" if self.open.pop_if(|open| *open == Open::Degree).is_some() => r"}\of",
            r"\end" => match (self.argument()?, self.open.pop()?) {
                (_, Open::Rows(closing)) => closing,
                _ => return None,
            },
            r"\text" | r"\textrm" | r"\mbox" | r"\hbox" | r"\textit" | r"\textbf" | r"\texttt" => {
                let font = token.strip_prefix(r"\text").filter(|font| !font.is_empty());
                self.out += &format!(r"\hbox{{\{}{{}}", font.unwrap_or("rm"));
                let words = self.argument()?.replace('\\', "");
                roman(&mut self.out, &words);
                "}"
            }
            "&" if in_rows => "&",
            r"\\" if in_rows => r"\cr",
            r"\\" => r"\quad",
            "%" => r"\%",
            "#" => r"\#",
            "$" | "&" | "^^" | r"\" => return None,
            " " | "\t" | "\n" => " ",
            "\\ " | "\\\n" => r"\ ",
            _ if token.starts_with(char::is_control) => return None,
            _ => token.strip_prefix('\\').map_or(Some(token), |name| command(name, token))?,
        };
        breathe(&mut self.out);
        self.out.push_str(tex);
        if tex.contains('\\') && tex.ends_with(|last: char| last.is_ascii_alphabetic()) {
            self.out.push(' ');
        }
        Some(())
    }

    fn opens(&mut self, open: Open, tex: &'t str) -> &'t str {
        self.open.push(open);
        tex
    }
}

fn command<'t>(name: &str, token: &'t str) -> Option<&'t str> {
    if IN_FORMULAS.split_ascii_whitespace().any(|known| known == name) {
        return Some(token);
    }
    let mut rows = TRANSLATED.split_ascii_whitespace();
    rows.find_map(|row| row.strip_prefix(name)?.strip_prefix('='))
}

const TRANSLATED: &str = r"
    frac=\wwfraction dfrac=\wwfraction tfrac=\wwfraction binom=\wwbinomial
    operatorname=\wwoperator mathrm=\wwface\rm mathit=\wwface\it mathbf=\wwface\bf
    mathtt=\wwface\tt mathsf=\wwface\rm mathcal=\wwface\cal mathbb=\wwface\bf
    boldsymbol=\wwface\bf overset=\wwoverset stackrel=\wwoverset underset=\wwunderset
    lvert=| rvert=| lVert=\Vert rVert=\Vert lt=< gt=> :=\> dots=\ldots dotsc=\ldots dotsb=\cdots
    implies=\Longrightarrow impliedby=\Longleftarrow varnothing=\emptyset leqslant=\le
    geqslant=\ge coloneqq=\mathrel:= mod=\bmod nmid=\not\mid _=\wwtyped{95}";

const ENVIRONMENTS: [(&str, &str, &str); 10] = [
    ("matrix", r"\matrix{", "}"),
    ("array", r"\matrix{", "}"),
    ("gathered", r"\matrix{", "}"),
    ("pmatrix", r"\pmatrix{", "}"),
    ("bmatrix", r"\left[\matrix{", r"}\right]"),
    ("vmatrix", r"\left|\matrix{", r"}\right|"),
    ("cases", r"\left\{\wwcases{", r"}\right."),
    ("aligned", r"\wwaligned{", "}"),
    ("align", r"\wwaligned{", "}"),
    ("split", r"\wwaligned{", "}"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latex_becomes_plain_tex() {
        let plain = |formula| translate(formula).unwrap();
        assert_eq!(plain(r"\frac12\le\sqrt[3]{x}"), r"\wwfraction 12\le \root{3}\of {x}");
        assert_eq!(plain(r"\begin{pmatrix}a&b\\c\end{pmatrix}"), r"\pmatrix{a&b\cr c}");
        assert_eq!(plain(r"\text{if 5\%}"), r"\hbox{\rm{}if 5{\char37}}");
    }

    #[test]
    fn a_formula_cannot_escape() {
        let deep = "{".repeat(DEEPEST + 1) + &"}".repeat(DEEPEST + 1);
        for formula in [r"\input x", r"\end", "^^5cend", "}", "{", r"\left(", "a&b", "a\\", &deep] {
            assert!(translate(formula).is_err(), "{formula}");
        }
    }
}
