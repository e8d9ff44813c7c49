// Tangled from web/tangle/markup/graph.web.

use crate::source::{Diagnostic, Source, Span, limits};

/// A use of the node `target`, written at `span`.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) target: usize,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    /// On the path, at this depth.
    Open(usize),
    Finished,
}

pub(crate) struct Search {
    /// Whether each node can be reached from a root.
    pub(crate) reached: Vec<bool>,
    /// Each cycle's edges, in order. The last leads back to the node that the first leaves.
    pub(crate) cycles: Vec<Vec<Edge>>,
}

pub(crate) fn search(edges: &[Vec<Edge>], roots: impl IntoIterator<Item = usize>) -> Search {
    let mut states = vec![State::Unseen; edges.len()];
    let mut cycles = Vec::new();
    for root in roots {
        if states[root] == State::Unseen {
            states[root] = State::Open(0);
            let mut path = vec![(root, 0)];
            while let Some((node, taken)) = path.last_mut() {
                let Some(edge) = edges[*node].get(*taken) else {
                    states[*node] = State::Finished;
                    path.pop();
                    continue;
                };
                *taken += 1;
                match states[edge.target] {
                    State::Unseen => {
                        states[edge.target] = State::Open(path.len());
                        path.push((edge.target, 0));
                    }
                    State::Open(depth) if cycles.len() < limits::DIAGNOSTICS => {
                        cycles.push(
                            path[depth..]
                                .iter()
                                .map(|&(node, taken)| edges[node][taken - 1])
                                .collect(),
                        );
                    }
                    _ => {}
                }
            }
        }
    }
    Search { reached: states.iter().map(|&state| state != State::Unseen).collect(), cycles }
}

pub(crate) fn describe(
    source: &Source,
    noun: &str,
    cycle: &[Edge],
    name: impl Fn(usize) -> String,
) -> Diagnostic {
    const SHOWN: usize = 10;
    let (closing, steps) = cycle.split_last().expect("a cycle has an edge");
    let first = name(closing.target);
    let mut error = source.error(closing.span, format!("the {noun} `{first}` expands into itself"));
    let mut chain = format!("the cycle is `{first}`");
    for edge in steps.iter().take(SHOWN) {
        error = error.with_label(source.label(edge.span, "by way of this"));
        chain += &format!(" -> `{}`", name(edge.target));
    }
    let gap = if steps.len() > SHOWN { " -> ..." } else { "" };
    error.with_note(format!("{chain}{gap} -> `{first}`"))
}
