//! `webware lsp`: a language server for webs in every dialect.

mod documents;
mod names;
mod outline;
mod view;

use std::collections::HashMap;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as note, Notification as _};
use lsp_types::request::{self as ask, Request as _};
use lsp_types::{
    CompletionOptions, DiagnosticRelatedInformation, DiagnosticSeverity, OneOf,
    PublishDiagnosticsParams, RenameOptions, ServerCapabilities, TextDocumentPositionParams,
    TextDocumentSyncKind, TextDocumentSyncOptions,
};
use serde_json::{Value, json};
use webware_tangle::{Diagnostic, tangle};

use self::documents::Documents;
use self::view::View;
use super::Outcome;

/// Serves an editor over standard input and output, by the Language Server Protocol
#[derive(clap::Args)]
#[command(
    after_help = "Example, for Neovim:\n  vim.lsp.start({ name = 'webware', cmd = { 'webware', 'lsp' } })"
)]
pub struct Args {
    /// Accepted for the editors that pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Outcome {
    let (connection, threads) = Connection::stdio();
    let broken =
        |error: lsp_server::ProtocolError| format!("the editor broke the protocol: {error}");
    let (id, _) = connection.initialize_start().map_err(broken)?;
    let about = json!({
        "capabilities": capabilities(),
        "serverInfo": { "name": "webware", "version": env!("CARGO_PKG_VERSION") },
    });
    let mut server = Server::default();
    let send = |message: Message| drop(connection.sender.send(message));
    send(Response::new_ok(id, about).into());
    for message in &connection.receiver {
        match message {
            Message::Request(request)
                if connection.handle_shutdown(&request).map_err(broken)? =>
            {
                drop(connection.sender);
                return Ok(threads.join()?);
            }
            Message::Request(request) => send(server.answer(request).into()),
            Message::Notification(notice) => drop(server.hear(notice)),
            Message::Response(_) => {}
        }
        server.news().into_iter().for_each(|notice| send(notice.into()));
    }
    drop(connection.sender);
    threads.join()?;
    Err("the editor left without asking the server to shut down".to_owned().into())
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["<".into(), "(".into()]),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

#[derive(Default)]
struct Server {
    documents: Documents,
    /// Whether a document has changed since the errors were last sent.
    changed: bool,
    /// The address of that document. It is told of even if its errors are the same, since an editor
    /// may have moved or dropped them as the text changed, or be waiting for an answer.
    touched: Option<String>,
    /// The errors that the editor now shows, by the address of their file.
    shown: HashMap<String, Vec<lsp_types::Diagnostic>>,
}

type Answer<T> = Result<T, (ErrorCode, String)>;

impl Server {
    fn answer(&self, request: Request) -> Response {
        match self.dispatch(&request.method, request.params) {
            Ok(result) => Response::new_ok(request.id, result),
            Err((code, message)) => Response::new_err(request.id, code as i32, message),
        }
    }

    fn dispatch(&self, method: &str, params: Value) -> Answer<Value> {
        let view = |at: &TextDocumentPositionParams| self.documents.view(&at.text_document.uri);
        match method {
            ask::GotoDefinition::METHOD => typed::<ask::GotoDefinition>(params, |params| {
                let at = params.text_document_position_params;
                Ok(names::definitions(&view(&at), at.position).map(Into::into))
            }),
            ask::References::METHOD => typed::<ask::References>(params, |params| {
                let (at, all) = (params.text_document_position, params.context.include_declaration);
                Ok(names::references(&view(&at), at.position, all))
            }),
            ask::PrepareRenameRequest::METHOD => typed::<ask::PrepareRenameRequest>(params, |at| {
                Ok(names::prepare_rename(&view(&at), at.position))
            }),
            ask::Rename::METHOD => typed::<ask::Rename>(params, |params| {
                let at = params.text_document_position;
                let edit = names::rename(&view(&at), at.position, &params.new_name);
                edit.map(Some).map_err(|why| (ErrorCode::RequestFailed, why))
            }),
            ask::Completion::METHOD => typed::<ask::Completion>(params, |params| {
                let at = params.text_document_position;
                Ok(names::completions(&view(&at), at.position).map(Into::into))
            }),
            ask::HoverRequest::METHOD => typed::<ask::HoverRequest>(params, |params| {
                let at = params.text_document_position_params;
                Ok(names::hover(&view(&at), at.position))
            }),
            ask::DocumentSymbolRequest::METHOD => {
                typed::<ask::DocumentSymbolRequest>(params, |params| {
                    let view = self.documents.view(&params.text_document.uri);
                    Ok(Some(outline::of(&view).into()))
                })
            }
            _ => Err((ErrorCode::MethodNotFound, format!("{method} is not supported"))),
        }
    }

    /// Takes in a notification. One that makes no sense has nobody to be answered to.
    fn hear(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        let uri = params["textDocument"]["uri"].as_str().map(str::to_owned);
        match method.as_str() {
            note::DidOpenTextDocument::METHOD => {
                let params: lsp_types::DidOpenTextDocumentParams = serde_json::from_value(params)?;
                self.documents.open(params.text_document.uri, params.text_document.text);
            }
            note::DidChangeTextDocument::METHOD => {
                let params: lsp_types::DidChangeTextDocumentParams =
                    serde_json::from_value(params)?;
                for change in params.content_changes {
                    self.documents.change(&params.text_document.uri, change);
                }
            }
            note::DidCloseTextDocument::METHOD => {
                let params: lsp_types::DidCloseTextDocumentParams = serde_json::from_value(params)?;
                self.documents.close(&params.text_document.uri);
            }
            note::DidSaveTextDocument::METHOD | note::DidChangeWatchedFiles::METHOD => {
                self.documents.find_homes();
            }
            _ => return Ok(()),
        }
        self.changed = true;
        self.touched = uri;
        Ok(())
    }

    /// Reads every open web again, and tells of each file whose errors are not those shown.
    fn news(&mut self) -> Vec<Notification> {
        if !std::mem::take(&mut self.changed) {
            return Vec::new();
        }
        let mut found: HashMap<String, Vec<_>> = HashMap::new();
        for uri in self.documents.addresses() {
            let view = self.documents.view(uri);
            found.entry(uri.to_string()).or_default();
            let tangled = tangle(&view.web, &Default::default());
            for diagnostic in tangled.diagnostics.iter().chain(view.web.diagnostics()) {
                let (uri, diagnostic) = convert(&view, diagnostic);
                let list: &mut Vec<lsp_types::Diagnostic> = found.entry(uri).or_default();
                let mut known = list.iter_mut();
                match known
                    .find(|it| it.range == diagnostic.range && it.message == diagnostic.message)
                {
                    // What stops only one of tangle and weave is a warning to the other.
                    Some(same) => same.severity = same.severity.min(diagnostic.severity),
                    None => list.push(diagnostic),
                }
            }
        }
        let mended = self.shown.keys().filter(|uri| !found.contains_key(*uri));
        let mut news: Vec<_> = mended.map(|uri| (uri, Vec::new())).collect();
        let differing = found.iter().filter(|&(uri, list)| {
            self.touched.as_ref() == Some(uri) || self.shown.get(uri) != Some(list)
        });
        news.extend(differing.map(|(uri, list)| (uri, list.clone())));
        let notice = |(uri, list): (&String, _)| {
            let params = PublishDiagnosticsParams::new(uri.parse().ok()?, list, None);
            Some(Notification::new(note::PublishDiagnostics::METHOD.into(), params))
        };
        let notices = news.into_iter().filter_map(notice).collect();
        self.shown = found;
        notices
    }
}

fn typed<R: ask::Request>(
    params: Value,
    job: impl FnOnce(R::Params) -> Answer<R::Result>,
) -> Answer<Value> {
    let params = serde_json::from_value(params)
        .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
    Ok(json!(job(params)?))
}

/// A diagnostic as the editor wants it, with the address of its file.
fn convert(view: &View, diagnostic: &Diagnostic) -> (String, lsp_types::Diagnostic) {
    let mut labels = diagnostic.labels.iter();
    let first = labels.next();
    let place = first.map_or_else(|| view.start(), |label| view.label(label));
    let detail = first.map(|label| &label.message).filter(|text| !text.is_empty());
    let lines = [&diagnostic.message].into_iter().chain(detail).chain(&diagnostic.notes);
    let related = labels.map(|label| DiagnosticRelatedInformation {
        location: view.label(label),
        message: label.message.clone(),
    });
    let converted = lsp_types::Diagnostic {
        range: place.range,
        severity: Some(if diagnostic.is_error() {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        }),
        source: Some("webware".into()),
        message: lines.cloned().collect::<Vec<_>>().join("\n"),
        related_information: Some(related.collect()),
        ..Default::default()
    };
    (place.uri.to_string(), converted)
}
