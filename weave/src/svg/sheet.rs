// Tangled from web/weave/svg/sheet.web.
use roxmltree::Node;

pub(super) struct Rule<'a> {
    /// Compound selectors such as `rect.node`, and the `>` between them.
    pub(super) selector: Vec<&'a str>,
    pub(super) body: &'a str,
}

fn specificity(rule: &Rule) -> [usize; 3] {
    let count = |mark: char| rule.selector.iter().map(|part| part.matches(mark).count()).sum();
    [
        count('#'),
        count('.'),
        rule.selector.iter().filter(|it| it.starts_with(char::is_alphabetic)).count(),
    ]
}

pub(super) fn declarations(body: &str) -> impl Iterator<Item = (&str, &str)> {
    let pairs = body.split(';').filter_map(|declaration| uncommented(declaration).split_once(':'));
    pairs.map(|(name, value)| (name.trim(), value.trim()))
}

fn uncommented(text: &str) -> &str {
    let text = text.trim();
    match text.strip_prefix("/*") {
        Some(_) => text.rsplit_once("*/").map_or("", |it| it.1.trim()),
        None => text.split("/*").next().unwrap_or_default(),
    }
}

pub(super) fn rules<'a>(sheets: impl Iterator<Item = &'a str>) -> Vec<Rule<'a>> {
    let mut rules = Vec::new();
    for mut rest in sheets {
        while let Some((head, after)) = rest.split_once('{') {
            let mut depth = 1;
            let end = after.find(|c| {
                depth += i32::from(c == '{') - i32::from(c == '}');
                depth == 0
            });
            let (body, after) = after.split_at(end.unwrap_or(after.len()));
            rest = after.get(1..).unwrap_or_default();
            let head =
                head.rsplit("*/").next().and_then(|it| it.rsplit(';').next()).unwrap_or_default();
            if !head.trim_start().starts_with('@') {
                rules.extend(
                    head.split(',').map(|selector| Rule { selector: parts(selector), body }),
                );
            }
        }
    }
    rules.sort_by_cached_key(specificity);
    rules
}

fn parts(selector: &str) -> Vec<&str> {
    let runs = selector.split('>').flat_map(|run| [">"].into_iter().chain(run.split_whitespace()));
    runs.skip(1).collect()
}

pub(super) fn matches(selector: &[&str], node: Node, budget: &mut usize) -> bool {
    let Some((last, before)) = selector.split_last() else { return false };
    *budget =
        budget.saturating_sub(1 + (last.len() + node.attribute("class").map_or(0, str::len)) / 16);
    if *budget == 0 || !node.is_element() || !fits(last, node) {
        return false;
    }
    match before {
        [] => true,
        [before @ .., ">"] => node.parent().is_some_and(|parent| matches(before, parent, budget)),
        _ => node.ancestors().skip(1).any(|ancestor| matches(before, ancestor, budget)),
    }
}

fn fits(compound: &str, node: Node) -> bool {
    let marks = compound.matches(['.', '#']);
    let mut words = compound.split(['.', '#']);
    let is_named = match words.next().unwrap_or_default() {
        "" | "*" => true,
        ":root" => node.parent_element().is_none(),
        name => name == node.tag_name().name(),
    };
    is_named
        && marks.zip(words).take(16).all(|(mark, word)| {
            let own = node.attribute(if mark == "#" { "id" } else { "class" });
            own.is_some_and(|own| own.split_whitespace().any(|it| it == word))
        })
}
