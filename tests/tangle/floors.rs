//! Each floor of the tangler uses only those below it, and no modules form a circle.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::repository;
use crate::self_hosting::contents;

const FLOORS: &[&str] =
    &["source", "model", "language", "markup", "write", "read", "build", "untangle"];

/// A module's path, which is empty for the crate's root.
type Module = Vec<String>;
type Graph = BTreeMap<Module, BTreeSet<Module>>;

/// The words, `::` and other marks of a file, less its comments and its tests.
fn tokens(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    for mut line in code.lines().map(str::trim).filter(|line| !line.starts_with("//")) {
        while let Some(first) = line.chars().next() {
            let length = match first {
                ':' if line.starts_with("::") => 2,
                _ if is_word(first) => line.find(|c| !is_word(c)).unwrap_or(line.len()),
                _ => first.len_utf8(),
            };
            tokens.push(&line[..length]);
            line = line[length..].trim_start();
        }
    }
    tokens
}

/// Adds each path of the tree that begins `tokens`, such as `a::{b, c::d}`.
fn paths(tokens: &mut &[&str], mut path: Module, found: &mut Vec<Module>) {
    while let Some(&token) = tokens.split_off_first() {
        match token {
            "{" => {
                while tokens[0] != "}" {
                    paths(tokens, path.clone(), found);
                    let end = tokens.iter().position(|mark| [",", "}"].contains(mark)).unwrap();
                    *tokens = &tokens[end + usize::from(tokens[end] == ",")..];
                }
                *tokens = &tokens[1..];
                return;
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.into()),
        }
        if tokens.first() != Some(&"::") {
            break;
        }
        *tokens = &tokens[1..];
    }
    found.push(path);
}

/// What each module uses. A module counts as using its children.
fn graph<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Graph {
    let module = |path: &str| -> Module {
        let parts = path.trim_end_matches(".rs").split(['/', '\\']);
        parts.filter(|&part| part != "lib").map(String::from).collect()
    };
    let files: BTreeMap<_, _> = files.into_iter().map(|(at, text)| (module(at), text)).collect();
    let uses = |(own, text): (&Module, &&str)| {
        let (tokens, mut found) = (tokens(text), Vec::new());
        for (at, pair) in tokens.windows(2).enumerate() {
            let is_first = at == 0 || tokens[at - 1] != "::";
            if is_first && matches!(pair, ["crate" | "super" | "self", "::"]) {
                paths(&mut &tokens[at..], own.clone(), &mut found);
            }
        }
        for path in &mut found {
            while !files.contains_key(path) && path.pop().is_some() {}
        }
        found.extend(files.keys().filter(|other| other.starts_with(own)).cloned());
        (own.clone(), found.into_iter().filter(|other| other != own).collect())
    };
    files.iter().map(uses).collect()
}

fn faults(mut graph: Graph) -> Vec<String> {
    let floor = |module: &Module| match module.first() {
        Some(name) => FLOORS.iter().position(|floor| floor == name).expect(name),
        None => FLOORS.len(),
    };
    let mut faults = Vec::new();
    for (user, used) in &graph {
        for above in used.iter().filter(|used| floor(used) > floor(user)) {
            faults.push(format!("{} uses {}, above it", user.join("::"), above.join("::")));
        }
    }
    let is_on_a_circle = |graph: &Graph, module: &Module| {
        graph[module].iter().any(|used| graph.contains_key(used))
            && graph.values().any(|used| used.contains(module))
    };
    while let Some(end) = graph.keys().find(|module| !is_on_a_circle(&graph, module)).cloned() {
        graph.remove(&end);
    }
    faults.extend(graph.keys().map(|module| format!("{} is in a circle", module.join("::"))));
    faults
}

#[test]
fn the_tangler_stands_on_its_floors() {
    let files = contents(&repository("tangle/src"));
    let files = files.iter().filter(|(path, _)| !path.to_str().unwrap().contains("tests"));
    let graph = graph(files.map(|(path, text)| (path.to_str().unwrap(), text.as_str())));
    assert!(graph[&vec!["read".to_owned()]].contains(&vec!["markup".to_owned()]));
    assert_eq!(faults(graph), [""; 0]);
}

#[test]
fn an_upward_use_and_a_circle_are_both_seen() {
    let files = [
        ("lib.rs", ""),
        ("source.rs", "fn f() { crate::write::g() }"),
        ("write.rs", ""),
        ("model.rs", ""),
        ("model/a.rs", "use super::{b::{self, B}, c::C};"),
        ("model/b.rs", "use crate::model::a::A;"),
        ("model/c.rs", "// use super::a::A;"),
    ];
    let expected =
        ["source uses write, above it", "model::a is in a circle", "model::b is in a circle"];
    assert_eq!(faults(graph(files)), expected);
}
