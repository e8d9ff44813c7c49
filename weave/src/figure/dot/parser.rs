// Tangled from web/weave/figure/dot/parser.web.
use super::graph::{Edge, Graph, Style};
use super::tokens::{OWN_NAME, Token, token_at};
use crate::figure::fault::Fault;

const MOST_NODES: usize = 200;
const MOST_EDGES: usize = 400;
const DEEPEST: usize = 16;
const LONGEST_NAME: usize = 1000;

struct Parser<'s> {
    source: &'s str,
    next: Token<'s>,
    graph: Graph,
    names: Vec<String>,
}

#[derive(Clone, Default)]
struct Scope {
    node: Style,
    edge: Style,
    depth: usize,
}

pub(super) fn parse(source: &str) -> Result<Graph, Fault> {
    let (next, graph, names) = (token_at(source, 0)?, Graph::default(), Vec::new());
    let (mut parser, mut scope) = (Parser { source, next, graph, names }, Scope::default());
    let (is_strict, is_directed) = (parser.accept("strict")?, parser.accept("digraph")?);
    if !is_directed && !parser.accept("graph")? {
        return Err(parser.expected("`digraph` or `graph`"));
    }
    (scope.node.label, scope.edge.arrows) = (OWN_NAME.into(), [false, is_directed]);
    parser.body(scope)?;
    if !parser.next.text.is_empty() {
        return Err(parser.expected("nothing after the graph"));
    }
    let (mut graph, mut seen) = (parser.graph, std::collections::HashSet::new());
    for (node, name) in graph.nodes.iter_mut().zip(&parser.names) {
        node.label = node.label.replace(OWN_NAME, name);
    }
    graph.edges.retain(|&Edge { tail, head, .. }| {
        !is_strict
            || seen.insert(if is_directed || tail < head { (tail, head) } else { (head, tail) })
    });
    Ok(graph)
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<(), Fault> {
        self.next = token_at(self.source, self.next.offset + self.next.text.len())?;
        Ok(())
    }

    fn accept(&mut self, text: &str) -> Result<bool, Fault> {
        let is_there = self.next.text.eq_ignore_ascii_case(text);
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    fn expected(&self, what: &str) -> Fault {
        match self.next.text {
            "" => {
                let last = self.source.trim_end().char_indices().last().map_or(0, |it| it.0);
                Fault::new(last, format!("expected {what}, but the graph ends"))
            }
            found => Fault::new(self.next.offset, format!("expected {what}, found `{found:.20}`")),
        }
    }

    fn name(&mut self) -> Result<String, Fault> {
        let name = self.next.name().ok_or_else(|| self.expected("a name"))?;
        self.limit(name.len(), LONGEST_NAME, "bytes in a name")?;
        self.advance()?;
        Ok(name)
    }

    fn limit(&self, count: usize, most: usize, what: &str) -> Result<(), Fault> {
        match count <= most {
            true => Ok(()),
            false => Err(Fault::new(self.next.offset, format!("it has over {most} {what}"))),
        }
    }

    fn body(&mut self, mut scope: Scope) -> Result<Vec<usize>, Fault> {
        scope.depth += 1;
        self.limit(scope.depth, DEEPEST, "levels of braces")?;
        if self.next.name().is_some() {
            self.advance()?;
        }
        if !self.accept("{")? {
            return Err(self.expected("`{`"));
        }
        let mut members = Vec::new();
        while !self.accept("}")? {
            if self.next.text.is_empty() {
                return Err(self.expected("`}`"));
            } else if !self.accept(";")? && !self.accept(",")? {
                members.extend(self.statement(&mut scope)?);
                members.sort_unstable();
                members.dedup();
            }
        }
        Ok(members)
    }

    fn statement(&mut self, scope: &mut Scope) -> Result<Vec<usize>, Fault> {
        let after = token_at(self.source, self.next.offset + self.next.text.len())?;
        let mut of_graph = Vec::new();
        if self.accept("node")? {
            self.attributes()?.iter().for_each(|(key, value)| scope.node.set(key, value));
        } else if self.accept("edge")? {
            self.attributes()?.iter().for_each(|(key, value)| scope.edge.set(key, value));
        } else if self.accept("graph")? {
            of_graph = self.attributes()?;
        } else if after.text == "=" {
            of_graph.push(self.attribute()?);
        } else {
            return self.chain(scope);
        }
        for (_, value) in of_graph.iter().filter(|it| it.0 == "rankdir" && scope.depth == 1) {
            self.graph.is_sideways = matches!(&**value, "LR" | "RL");
            self.graph.is_backwards = matches!(&**value, "BT" | "RL");
        }
        Ok(Vec::new())
    }

    fn chain(&mut self, scope: &Scope) -> Result<Vec<usize>, Fault> {
        let mut tails = self.link(scope)?;
        let (mut members, mut pairs) = (tails.clone(), Vec::new());
        while self.accept("->")? || self.accept("--")? {
            let heads = self.link(scope)?;
            pairs
                .extend(tails.iter().flat_map(|&tail| heads.iter().map(move |&head| (tail, head))));
            self.limit(self.graph.edges.len() + pairs.len(), MOST_EDGES, "edges")?;
            members.extend(&heads);
            tails = heads;
        }
        let mut style = scope.edge.clone();
        for (key, value) in self.attributes()? {
            style.set(&key, &value);
            for &node in members.iter().filter(|_| pairs.is_empty()) {
                self.graph.nodes[node].set(&key, &value);
            }
        }
        let edge = |(tail, head)| Edge { tail, head, style: style.clone() };
        self.graph.edges.extend(pairs.into_iter().map(edge));
        Ok(members)
    }

    fn link(&mut self, scope: &Scope) -> Result<Vec<usize>, Fault> {
        if self.accept("subgraph")? || self.next.text == "{" {
            return self.body(scope.clone());
        }
        let name = self.name()?;
        while self.accept(":")? {
            self.name()?;
        }
        let node = self.names.iter().position(|it| *it == name).unwrap_or(self.names.len());
        if node == self.names.len() {
            self.limit(node + 1, MOST_NODES, "nodes")?;
            self.names.push(name);
            self.graph.nodes.push(scope.node.clone());
        }
        Ok(vec![node])
    }

    fn attributes(&mut self) -> Result<Vec<(String, String)>, Fault> {
        let mut list = Vec::new();
        while self.accept("[")? {
            while !self.accept("]")? {
                if !self.accept(",")? && !self.accept(";")? {
                    list.push(self.attribute()?);
                }
            }
        }
        Ok(list)
    }

    fn attribute(&mut self) -> Result<(String, String), Fault> {
        let key = self.name()?;
        if !self.accept("=")? {
            return Err(self.expected("`=`"));
        }
        Ok((key, self.name()?))
    }
}
