//! Just enough of an editor.

#![allow(dead_code, reason = "the benchmark uses only some of this")]

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::{Scratch, ours};

/// No test waits for this long unless it is about to fail.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    pub scratch: Scratch,
    pub root: PathBuf,
    pub server: Child,
    pub capabilities: Value,
    /// The notifications and requests that the server has sent.
    pub heard: Vec<Value>,
    inbox: Receiver<Value>,
    replies: HashMap<i64, Value>,
    requests: i64,
    texts: HashMap<String, String>,
}

/// What an editor such as VS Code can do.
pub fn modern() -> Value {
    let kinds = json!({ "codeActionKind": { "valueSet": ["quickfix", "refactor"] } });
    let lazy = json!({ "properties": ["documentation", "additionalTextEdits"] });
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "relatedInformation": true },
            "completion": { "completionItem": { "resolveSupport": lazy } },
            "codeAction": { "codeActionLiteralSupport": kinds, "disabledSupport": true },
        },
        "workspace": { "applyEdit": true, "workspaceEdit": { "resourceOperations": ["rename"] } },
    })
}

/// Settings under which the real servers do no more than a test needs.
pub fn thrifty() -> Value {
    let options = json!({ "cachePriming": { "enable": false }, "numThreads": 1 });
    json!({ "patience": 600, "servers": { "rust": { "options": options } } })
}

impl Client {
    /// A modern editor, on a machine with no other servers.
    pub fn start() -> Self {
        Self::with(Scratch::new(), modern(), json!({ "servers": { "rust": false, "c": false } }))
    }

    pub fn with(scratch: Scratch, capabilities: Value, settings: Value) -> Self {
        let mut command = scratch.command(ours("webware"));
        let mut client = Self::spawn(command.arg("lsp"), scratch);
        client.greet(capabilities, settings);
        client
    }

    pub fn spawn(command: &mut Command, scratch: Scratch) -> Self {
        command.env_remove("CARGO_TARGET_DIR").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).is_ok_and(|length| length > 0) {
                if let Some(length) = header.strip_suffix("\r\n\r\n") {
                    let length = length.strip_prefix("Content-Length: ").unwrap().parse().unwrap();
                    let mut body = vec![0; length];
                    output.read_exact(&mut body).unwrap();
                    let _ = sender.send(serde_json::from_slice(&body).unwrap());
                    header.clear();
                }
            }
        });
        let root = scratch.path("").canonicalize().unwrap();
        let (capabilities, heard, replies, texts) = Default::default();
        Self { scratch, root, server, capabilities, heard, inbox, replies, requests: 0, texts }
    }

    pub fn greet(&mut self, capabilities: Value, settings: Value) {
        let params = json!({
            "rootUri": self.uri(""),
            "capabilities": capabilities,
            "initializationOptions": settings,
        });
        self.capabilities = self.ask("initialize", params).unwrap()["capabilities"].take();
        self.tell("initialized", json!({}));
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.root.join(name).display()).replace(' ', "%20")
    }

    /// The name of the file at an address, if it is in the folder.
    pub fn name(&self, uri: &Value) -> String {
        uri.as_str().unwrap().replace(&self.uri(""), "")
    }

    pub fn send(&mut self, body: &str) {
        let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(message.as_bytes()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request, and gives its id.
    pub fn begin(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        let id = self.requests;
        let request = json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params });
        self.send(&request.to_string());
        id
    }

    /// Takes in messages until `look` finds something.
    #[track_caller]
    pub fn until<T>(&mut self, look: impl Fn(&mut Self) -> Option<T>) -> T {
        loop {
            if let Some(found) = look(self) {
                return found;
            }
            let Ok(message) = self.inbox.recv_timeout(PATIENCE) else {
                panic!("the server fell silent after {:#?}", self.heard)
            };
            if message["method"].is_null() {
                self.replies.insert(message["id"].as_i64().unwrap_or(-1), message);
                continue;
            } else if let Some(id) = message.get("id") {
                let applied = message["params"].get("edit").map(|_| json!({ "applied": true }));
                self.send(&json!({ "jsonrpc": "2.0", "id": id, "result": applied }).to_string());
            }
            self.heard.push(message);
        }
    }

    pub fn has_reply(&self, id: i64) -> bool {
        self.replies.contains_key(&id)
    }

    /// The whole response to a request; to an unreadable one if `id` is -1.
    pub fn reply(&mut self, id: i64) -> Value {
        self.until(|client| client.replies.remove(&id))
    }

    /// The result, or the message of the error. As editors do, it asks again if the server was
    /// interrupted.
    pub fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        loop {
            let id = self.begin(method, params.clone());
            let mut reply = self.reply(id);
            match reply["error"]["message"].as_str() {
                Some(_) if reply["error"]["code"] == -32801 => {}
                Some(message) => return Err(message.into()),
                None => return Ok(reply["result"].take()),
            }
        }
    }

    /// The parameters of each message with this method that has come so far.
    pub fn all(&self, method: &str) -> Vec<&Value> {
        self.heard.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    /// The server deals with all that it was told before it answers the next request.
    pub fn catch_up(&mut self) {
        self.ask("nothing", Value::Null).unwrap_err();
    }

    pub fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

/// Buffers.
impl Client {
    pub fn open(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let document =
            json!({ "uri": self.uri(name), "languageId": "web", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        self.texts.insert(name.into(), text.into());
        let document = json!({ "uri": self.uri(name), "version": self.requests + 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    #[track_caller]
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        assert!(text.contains(old), "{name} has no `{old}`");
        self.change(name, &text.replacen(old, new, 1));
    }

    pub fn save(&mut self, name: &str) {
        self.scratch.write(name, self.text(name));
        self.tell("textDocument/didSave", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub fn text(&self, name: &str) -> String {
        self.texts.get(name).cloned().unwrap_or_else(|| self.scratch.text(name))
    }

    /// The position of the `‸` in `marked`, which is a piece of the file's text.
    #[track_caller]
    pub fn position(&self, name: &str, marked: &str) -> (u32, u32) {
        let text = self.text(name);
        let Some(start) = text.find(&marked.replace('‸', "")) else { panic!("no `{marked}`") };
        let before = &text[..start + marked.find('‸').unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        (before.matches('\n').count() as u32, column as u32)
    }

    /// Asks about a place, counted from 0.
    pub fn at(
        &mut self,
        method: &str,
        name: &str,
        (line, character): (u32, u32),
        mut more: Value,
    ) -> Result<Value, String> {
        more["textDocument"] = json!({ "uri": self.uri(name) });
        more["position"] = json!({ "line": line, "character": character });
        self.ask(&format!("textDocument/{method}"), more)
    }

    #[track_caller]
    pub fn on(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let all = json!({ "context": { "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false } });
        self.at(method, name, self.position(name, marked), all).unwrap()
    }

    #[track_caller]
    pub fn rename(&mut self, name: &str, marked: &str, new: &str) -> Result<Value, String> {
        self.at("rename", name, self.position(name, marked), json!({ "newName": new }))
    }

    /// The code actions for the text between two marks.
    #[track_caller]
    pub fn actions(&mut self, name: &str, from: &str, to: &str) -> Vec<Value> {
        let [start, end] = [from, to].map(|marked| self.position(name, marked));
        let [start, end] = [start, end].map(|(line, at)| json!({ "line": line, "character": at }));
        let more =
            json!({ "range": { "start": start, "end": end }, "context": { "diagnostics": [] } });
        self.at("codeAction", name, (0, 0), more).unwrap().as_array().unwrap().clone()
    }

    /// A file's text after some edits.
    pub fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        let edits = edits.as_array().unwrap().iter();
        let mut edits: Vec<_> =
            edits.map(|it| (bytes(&text, &it["range"]), &it["newText"])).collect();
        edits.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
        for (bytes, new) in edits.into_iter().rev() {
            text.replace_range(bytes, new.as_str().unwrap());
        }
        text
    }

    /// A file's text after an edit of the workspace.
    #[track_caller]
    pub fn revised(&self, name: &str, edit: &Value) -> String {
        let Some(edits) = edit["changes"].get(self.uri(name)) else { panic!("{name}: {edit}") };
        self.edited(name, edits)
    }

    /// The line on which a range starts, with the range in brackets.
    pub fn quote(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        let bytes = bytes(&text, range);
        let before = text[..bytes.start].rsplit('\n').next().unwrap();
        let marked = format!("{before}«{}»{}", &text[bytes.clone()], &text[bytes.end..]);
        marked.lines().next().unwrap().trim().into()
    }

    /// Each of a list of locations, as `file: line`, in order.
    #[track_caller]
    pub fn places(&self, found: &Value) -> Vec<String> {
        let place = |it: &Value| {
            let name = self.name(&it["uri"]);
            format!("{name}: {}", self.quote(&name, &it["range"]))
        };
        let mut places: Vec<_> = found.as_array().expect("places").iter().map(place).collect();
        places.sort();
        places
    }

    /// The latest report on a file.
    pub fn report(&self, name: &str) -> Option<&Vec<Value>> {
        let mut reports = self.all("textDocument/publishDiagnostics").into_iter();
        reports.rfind(|it| it["uri"] == self.uri(name))?["diagnostics"].as_array()
    }

    /// Each diagnostic in a new report on a file, as `range message`.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        self.catch_up();
        let list = self.report(name).expect("a report since the last").iter();
        let show =
            |it: &Value| format!("{} {}", range(&it["range"]), it["message"].as_str().unwrap());
        let (list, uri) = (list.map(show).collect(), self.uri(name));
        self.heard.retain(|it| it["params"]["uri"] != uri);
        list
    }

    /// Waits for a diagnostic from `source` with these words, and quotes its place.
    pub fn diagnostic(&mut self, name: &str, source: &str, words: &str) -> String {
        self.catch_up();
        self.until(|client| {
            let says = |it: &&Value| it["message"].as_str().unwrap().contains(words);
            let found =
                client.report(name)?.iter().filter(says).find(|it| it["source"] == source)?;
            Some(client.quote(name, &found["range"]))
        })
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let goodbye = "Content-Length: 28\r\n\r\n{\"id\":0,\"method\":\"shutdown\"}";
        let _ = self.server.stdin.take().map(|mut input| input.write_all(goodbye.as_bytes()));
        let _ = self.server.wait();
    }
}

fn bytes(text: &str, range: &Value) -> std::ops::Range<usize> {
    let [start, end] = [&range["start"], &range["end"]].map(|position| {
        let [line, column] =
            ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = text[start..].encode_utf16().take(column).collect();
        let before = String::from_utf16(&units).unwrap();
        assert!(!before.contains('\n'), "{position} is past the end of its line");
        start + before.len()
    });
    start..end
}

pub fn range(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}

pub fn ranges(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| range(&it["range"])).collect()
}

/// The first of `items` whose `key` begins with `words`.
#[track_caller]
pub fn pick(items: &[Value], key: &str, words: &str) -> Value {
    let found = items.iter().find(|it| it[key].as_str().is_some_and(|it| it.starts_with(words)));
    let all: Vec<_> = items.iter().map(|it| &it[key]).collect();
    found.cloned().unwrap_or_else(|| panic!("no `{words}` in {all:?}"))
}
