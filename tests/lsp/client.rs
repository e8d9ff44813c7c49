//! Just enough of an editor.

use std::collections::HashMap;
use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::common::{Scratch, ours};

pub struct Client {
    pub scratch: Scratch,
    server: Child,
    replies: BufReader<ChildStdout>,
    diagnostics: HashMap<String, Value>,
}

impl Client {
    pub fn start() -> Self {
        let scratch = Scratch::new();
        let mut command = scratch.command(ours("webware"));
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { scratch, server, replies, diagnostics: HashMap::new() };
        client.ask("initialize", json!({ "capabilities": {} })).unwrap();
        client.tell("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.scratch.path("").canonicalize().unwrap();
        format!("file://{}", folder.join(name).display()).replace(' ', "%20")
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params).into());
    }

    /// The result, or the message of the error.
    pub fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.send(Request::new(1.into(), method.into(), params).into());
        loop {
            match Message::read(&mut self.replies).unwrap().unwrap() {
                Message::Response(response) => {
                    return response.response_result.map_err(|it| it.message);
                }
                Message::Notification(Notification { params, .. }) => {
                    self.diagnostics.insert(
                        params["uri"].as_str().unwrap().into(),
                        params["diagnostics"].clone(),
                    );
                }
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "web", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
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

    /// Each diagnostic in the latest report on a file, as `range message`.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        // The server reports on a change before it answers the next request.
        self.ask("nothing", Value::Null).unwrap_err();
        let list = self.diagnostics.remove(&self.uri(name)).expect("a report since the last");
        (list.as_array().unwrap().iter())
            .map(|it| format!("{} {}", range(&it["range"]), it["message"].as_str().unwrap()))
            .collect()
    }

    pub fn stop(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

pub fn range(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    format!("{}:{}-{}:{}", start["line"], start["character"], end["line"], end["character"])
}

pub fn ranges(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| range(&it["range"])).collect()
}
