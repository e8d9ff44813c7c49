// Tangled from web/weave/svg/painter.web.
use std::collections::HashMap;
use std::fmt::Write;

use kurbo::{Affine, BezPath, PathEl, Size};
use roxmltree::{Document, Node, NodeId};

use super::file::{File, Id, Numbers};
use super::sheet::{Rule, declarations, matches, rules};
use super::style::Style;
use super::xml::{DEEPEST, TOO_DEEP, href, name};

pub(super) struct Job {
    pub(super) file: File,
    /// What was left out, and the byte at which that first happened.
    pub(super) losses: Vec<(usize, String)>,
    pub(super) refusal: Option<(usize, &'static str)>,
    budget: usize,
    depth: usize,
}

impl Job {
    pub(super) fn new(size: usize) -> Self {
        let budget = (8 << 20) + 24 * size;
        Self { file: File::default(), losses: Vec::new(), refusal: None, budget, depth: 0 }
    }
}

pub(super) struct Painter<'a, 'j> {
    pub(super) job: &'j mut Job,
    pub(super) root: Node<'a, 'a>,
    pub(super) out: String,
    /// The size that percentages refer to.
    pub(super) viewport: Size,
    pub(super) pictures: HashMap<NodeId, (Id, Size)>,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    rules: Vec<Rule<'a>>,
}

impl<'a, 'j> Painter<'a, 'j> {
    pub(super) fn new(document: &'a Document<'a>, job: &'j mut Job) -> Self {
        let root = document.root_element();
        let ids = root
            .descendants()
            .rev()
            .filter_map(|node| Some((node.attribute("id")?, node)))
            .collect();
        let sheets = root
            .descendants()
            .filter(|&node| name(node) == "style")
            .flat_map(|node| node.children());
        let rules = rules(sheets.filter(Node::is_text).filter_map(|node| node.text()));
        let (out, pictures, viewport) = Default::default();
        Self { job, root, out, viewport, pictures, ids, rules }
    }

    pub(super) fn lose(&mut self, node: Node, message: &str) {
        if self.job.losses.len() < 10 && self.job.losses.iter().all(|loss| loss.1 != message) {
            self.job.losses.push((node.range().start, message.into()));
        }
    }

    pub(super) fn spend(&mut self, node: Node, cost: usize) -> Option<()> {
        self.job.budget = self.job.budget.saturating_sub(cost);
        if self.job.budget == 0 {
            self.job.refusal.get_or_insert((node.range().start, "the image is too complex"));
        }
        self.job.refusal.is_none().then_some(())
    }

    pub(super) fn deeper<T>(
        &mut self,
        node: Node,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if self.job.depth == DEEPEST {
            self.job.refusal.get_or_insert((node.range().start, TOO_DEEP));
        }
        self.spend(node, 20)?;
        self.job.depth += 1;
        let result = work(self);
        self.job.depth -= 1;
        result
    }

    pub(super) fn style(&mut self, node: Node<'a, 'a>, parent: &Style<'a>) -> Option<Style<'a>> {
        let own = node.attributes().filter(|it| it.namespace().is_none());
        let mut all = Vec::from_iter(own.map(|it| (it.name(), it.value())));
        for rule in &self.rules {
            if matches(&rule.selector, node, &mut self.job.budget) {
                self.job.budget = self.job.budget.saturating_sub(rule.body.len());
                all.extend(declarations(rule.body));
            }
        }
        let read = all.iter().chain(&parent.values).map(|(_, value)| 2 + value.len());
        self.spend(node, 100 + read.sum::<usize>())?;
        all.extend(declarations(node.attribute("style").unwrap_or_default()));
        Some(parent.child(&all))
    }

    /// The style of a definition, which inherits from where it stands and not from where it is used.
    pub(super) fn style_at_home(&mut self, node: Node<'a, 'a>) -> Option<Style<'a>> {
        let line = Vec::from_iter(node.ancestors().filter(Node::is_element));
        line.into_iter().rev().try_fold(Style::default(), |parent, node| self.style(node, &parent))
    }

    pub(super) fn target(&self, node: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
        self.ids.get(href(node)?.trim().strip_prefix('#')?).copied()
    }

    pub(super) fn named(&self, value: &str) -> Option<Node<'a, 'a>> {
        let address = value.strip_prefix("url(")?.split(')').next()?.trim_matches([' ', '"', '\'']);
        self.ids.get(address.strip_prefix('#')?).copied()
    }

    pub(super) fn whole(&self, key: &str) -> f64 {
        match key {
            "width" => self.viewport.width,
            "height" => self.viewport.height,
            _ if key.contains('x') => self.viewport.width,
            _ if key.contains('y') => self.viewport.height,
            _ => self.viewport.to_vec2().length() / std::f64::consts::SQRT_2,
        }
    }

    pub(super) fn length(&self, node: Node, key: &str, style: &Style) -> Option<f64> {
        style.length(node.attribute(key)?, self.whole(key))
    }

    pub(super) fn lengths<const N: usize>(
        &self,
        node: Node,
        keys: [&str; N],
        style: &Style,
    ) -> [f64; N] {
        keys.map(|key| self.length(node, key, style).unwrap_or(0.0))
    }

    pub(super) fn put(&mut self, numbers: &[f64], operator: &str) {
        _ = writeln!(
            self.out,
            "{}{}{operator}",
            Numbers(numbers),
            if numbers.is_empty() { "" } else { " " }
        );
    }

    pub(super) fn transform(&mut self, matrix: Affine) {
        if matrix != Affine::IDENTITY {
            self.put(&matrix.as_coeffs(), "cm");
        }
    }

    pub(super) fn aside<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (String, T) {
        let saved = std::mem::take(&mut self.out);
        let result = work(self);
        (std::mem::replace(&mut self.out, saved), result)
    }

    pub(super) fn trace(&mut self, path: &BezPath) {
        let mut last = kurbo::Point::ZERO;
        for step in path.iter() {
            match step {
                PathEl::MoveTo(to) => self.put(&[to.x, to.y], "m"),
                PathEl::LineTo(to) => self.put(&[to.x, to.y], "l"),
                PathEl::QuadTo(control, to) => {
                    let [a, b] = [last, to].map(|end| end.lerp(control, 2.0 / 3.0));
                    self.put(&[a.x, a.y, b.x, b.y, to.x, to.y], "c");
                }
                PathEl::CurveTo(a, b, to) => self.put(&[a.x, a.y, b.x, b.y, to.x, to.y], "c"),
                PathEl::ClosePath => self.put(&[], "h"),
            }
            last = step.end_point().unwrap_or(last);
        }
    }

    pub(super) fn fade(&mut self, key: &str, opacity: f64) {
        if opacity < 1.0 {
            self.settings(&format!("/{key} {}", Numbers(&[opacity])));
        }
    }

    pub(super) fn mask(&mut self, Id(form): Id, by: &str) {
        self.settings(&format!("/SMask <</S /{by} /G {form} 0 R>>"));
    }

    pub(super) fn settings(&mut self, entries: &str) {
        let id = self.job.file.dictionary("ExtGState", entries);
        _ = writeln!(self.out, "{id} gs");
    }
}
