// Tangled from web/tangle/markup/check.web.

use super::contract::{Naming, Severities};
use super::graph::{self, Edge};
use crate::model::{Kind, Name, NameId, Web};
use crate::source::{Diagnostic, Findings, Stops, text_of};

/// The web's findings, with those about its names added.
pub(crate) fn names(web: &Web, naming: Naming) -> Findings {
    let mut findings = web.findings.clone();
    if !naming.is_checked {
        return findings;
    }
    let files = web.names().filter(|(_, name)| name.is_file).map(|(id, _)| id.index());
    let edges = uses(web);
    let reached = graph::search(&edges, files.chain([web.names.len()])).reached;
    let stops = |by: Severities, node: usize| if reached[node] { by.reached } else { by.unreached };
    for cycle in &graph::search(&edges, [web.names.len()].into_iter().chain(0..edges.len())).cycles
    {
        let name = |node: usize| text_of(&web.names[node].text).into_owned();
        findings.add(stops(naming.cycle, cycle[0].target), || {
            graph::describe(&web.source, "section", cycle, name)
        });
    }
    for (id, name) in web.names().filter(|(_, name)| !name.is_stand_in) {
        if let Some(&first) = name.definitions.first() {
            let head = web.section(first).code.as_ref().map(|code| code.head);
            if let Some(head) =
                head.filter(|_| naming.warns_unused && name.uses.is_empty() && !name.is_file)
            {
                let message = format!("the section `{}` is never used", text_of(&name.text));
                findings.add(Stops::Neither, || web.source.warning(head, message));
            }
        } else if name.uses.is_empty() {
            findings.add(Stops::Neither, || undefined(web, name));
        } else {
            findings.add(stops(naming.undefined, id.index()), || undefined(web, name));
        }
    }
    findings
}

pub(crate) fn reached_from(web: &Web, roots: &[NameId], findings: &mut Findings) {
    let search = graph::search(&uses(web), roots.iter().map(|id| id.index()));
    let name = |node: usize| text_of(&web.names[node].text).into_owned();
    for cycle in &search.cycles {
        findings.error(|| graph::describe(&web.source, "section", cycle, name));
    }
    for (name, _) in web.names.iter().zip(search.reached).filter(|&(_, reached)| reached) {
        if name.definitions.is_empty() {
            findings.error(|| undefined(web, name));
        }
    }
}

fn uses(web: &Web) -> Vec<Vec<Edge>> {
    let mut edges = vec![Vec::new(); web.names.len() + 1];
    for (_, code) in web.code() {
        let user = code.name.map_or(web.names.len(), |id| id.index());
        edges[user].extend(code.tokens.iter().filter_map(|token| match token.kind {
            Kind::Name(id) => Some(Edge { target: id.index(), span: token.span }),
            _ => None,
        }));
    }
    edges
}

fn undefined(web: &Web, name: &Name) -> Diagnostic {
    let opening = |name: &Name| text_of(&name.text[..name.text.len().min(100)]).to_lowercase();
    let wanted = opening(name);
    let message = format!("the section name `{}` is never defined", text_of(&name.text));
    let mut error = web.source.error(name.mentions[0], message);
    for &span in name.mentions.iter().skip(1).take(5) {
        error = error.with_label(web.source.label(span, "also used here"));
    }
    let defined = web
        .names
        .iter()
        .filter(|other| !other.definitions.is_empty() && !other.is_file && !other.is_stand_in);
    let likeness = |other| (strsim::normalized_levenshtein(&wanted, &opening(other)), other);
    match defined.map(likeness).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, nearest)) if score >= 0.5 => {
            error.with_note(format!("did you mean `{}`?", text_of(&nearest.text)))
        }
        _ => error,
    }
}
