//! Just enough of the DevTools protocol to drive a headless Chromium through a pipe.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Browser {
    child: Child,
    output: BufReader<ChildStdout>,
    session: Value,
    calls: u64,
    /// What the page has logged or thrown.
    pub complaints: Vec<String>,
    pub requests: Vec<String>,
    _profile: TempDir,
}

impl Browser {
    /// Starts `$CHROMIUM`, or `chromium`, with a window `width` pixels wide.
    pub fn start(width: u32) -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        let mut child = Command::new("sh")
            .args(["-c", "exec \"${CHROMIUM:-chromium}\" \"$@\" 3<&0 4>&1 >/dev/null 2>&1", "sh"])
            .args([
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-sync",
            ])
            .args(["--disable-background-networking", "--disable-component-update"])
            .args(is_root.then_some("--no-sandbox"))
            .arg("--remote-debugging-pipe")
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .arg("about:blank")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let (session, complaints, requests) = Default::default();
        let mut browser =
            Self { child, output, session, calls: 0, complaints, requests, _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = browser.call("Target.attachToTarget", attach)["sessionId"].take();
        for domain in ["Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        let size = json!({"width": width, "height": 700, "deviceScaleFactor": 1, "mobile": false});
        browser.call("Emulation.setDeviceMetricsOverride", size);
        browser
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": parameters});
        if !self.session.is_null() {
            message["sessionId"] = self.session.clone();
        }
        write!(self.child.stdin.as_mut().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.output.read_until(0, &mut bytes).unwrap();
            bytes.pop().expect("Chromium has ended, or is not installed");
            let mut reply: Value = serde_json::from_slice(&bytes).unwrap();
            match reply["method"].as_str() {
                Some("Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded") => {
                    self.complaints.push(reply["params"].to_string());
                }
                Some("Network.requestWillBeSent") => {
                    self.requests.push(reply["params"]["request"]["url"].as_str().unwrap().into());
                }
                _ if reply["id"] == self.calls => {
                    // Only an evaluation may fail, while a page is loading, and `until` tries it again.
                    assert!(reply["error"].is_null() || method == "Runtime.evaluate", "{reply}");
                    return reply["result"].take();
                }
                _ => {}
            }
        }
    }

    /// Waits until a JavaScript expression is truthy in a page that has loaded, and gives its value.
    #[track_caller]
    pub fn until(&mut self, expression: &str) -> Value {
        let expression = format!(
            "{{ const $ = (s) => document.querySelector(s); document.readyState == 'complete' && ({expression}) || null }}"
        );
        let start = Instant::now();
        loop {
            let mut reply = self
                .call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}));
            if !reply["result"]["value"].is_null() {
                return reply["result"]["value"].take();
            }
            assert!(
                start.elapsed() < Duration::from_secs(60),
                "{expression}: {reply} {:?}",
                self.complaints
            );
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    pub fn open(&mut self, url: &str) {
        self.call("Page.navigate", json!({"url": url}));
        self.until("$('main') != null");
    }

    fn mouse(&mut self, selector: &str, events: &[&str]) {
        self.until(&format!("($({selector:?}).scrollIntoView({{block: 'nearest'}}), true)"));
        let place = self.until(&format!("$({selector:?}).getClientRects()[0].toJSON()"));
        let [x, y] = ["x", "y"].map(|axis| place[axis].as_f64().unwrap() + 5.0);
        for event in events {
            let button = if *event == "mouseMoved" { "none" } else { "left" };
            self.call(
                "Input.dispatchMouseEvent",
                json!({"type": event, "x": x, "y": y, "button": button, "clickCount": 1}),
            );
        }
    }

    pub fn hover(&mut self, selector: &str) {
        self.mouse(selector, &["mouseMoved"]);
    }

    pub fn click(&mut self, selector: &str) {
        self.mouse(selector, &["mousePressed", "mouseReleased"]);
    }

    pub fn press(&mut self, key: &str) {
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends, with its helpers, when its pipe closes.
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}
