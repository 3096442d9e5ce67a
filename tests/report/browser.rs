//! Headless Chromium, driven by the DevTools protocol over a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::support::Scratch;

/// Chromium reads commands from descriptor 3 and answers on 4. It can resolve no name, so it stays off the network.
const LAUNCH: &str = "exec chromium --headless --no-sandbox --disable-gpu --remote-debugging-pipe \
    --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=\"$0\" \
    3<&0 4>&1 </dev/null >/dev/null 2>&1";

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    /// What the page has done since it was opened.
    events: Vec<Value>,
    _profile: Scratch,
}

impl Browser {
    pub fn start() -> Self {
        let profile = Scratch::new();
        let mut command = Command::new("sh");
        command.args(["-c", LAUNCH]).arg(profile.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let (commands, answers) =
            (process.stdin.take().unwrap(), BufReader::new(process.stdout.take().unwrap()));
        let mut browser = Self {
            process,
            commands,
            answers,
            session: None,
            calls: 0,
            events: Vec::new(),
            _profile: profile,
        };

        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attached =
            browser.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }));
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        let screen = json!({ "width": 1440, "height": 900, "deviceScaleFactor": 1, "mobile": false });
        browser.call("Emulation.setDeviceMetricsOverride", screen);
        browser
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut command = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        self.commands.write_all(format!("{command}\0").as_bytes()).unwrap();
        loop {
            let message = self.receive();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
        }
    }

    fn receive(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.answers.read_until(0, &mut bytes).unwrap();
        assert_eq!(bytes.pop(), Some(0), "Chromium has gone away");
        let message: Value = serde_json::from_slice(&bytes).unwrap();
        self.events.extend(message["method"].is_string().then(|| message.clone()));
        message
    }

    pub fn open(&mut self, page: &Path) {
        self.events.clear();
        self.call("Page.navigate", json!({ "url": format!("file://{}", page.display()) }));
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            self.receive();
        }
    }

    /// The value of a JavaScript expression in the page.
    #[track_caller]
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let params = json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let answer = self.call("Runtime.evaluate", params);
        assert!(answer["exceptionDetails"].is_null(), "{expression}: {answer}");
        answer["result"]["value"].clone()
    }

    #[track_caller]
    pub fn wait_until(&mut self, condition: &str) {
        self.evaluate(&format!(
            "new Promise((resolve, reject) => {{
                const poll = () => ({condition}) ? resolve() : setTimeout(poll, 20);
                setTimeout(() => reject('timed out'), 60000);
                poll();
            }})"
        ));
    }

    /// The text of each visible element that matches, with its white space folded.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let matches = format!("[...document.querySelectorAll({})]", json!(selector));
        let texts = ".filter(e => e.checkVisibility()).map(e => e.innerText.replace(/\\s+/g, ' ').trim())";
        serde_json::from_value(self.evaluate(&(matches + texts))).unwrap()
    }

    /// Moves the mouse to `offset` from the middle of an element, and gives the place.
    pub fn hover(&mut self, selector: &str, offset: [f64; 2]) -> [f64; 2] {
        let rectangle = self.evaluate(&format!(
            "document.querySelector({}).getBoundingClientRect().toJSON()",
            json!(selector)
        ));
        let number = |name| rectangle[name].as_f64().unwrap();
        let (x, y) = (
            number("x") + number("width") / 2.0 + offset[0],
            number("y") + number("height") / 2.0 + offset[1],
        );
        self.call("Input.dispatchMouseEvent", json!({ "type": "mouseMoved", "x": x, "y": y }));
        [x, y]
    }

    /// Presses the button at the middle of an element, and lets go at `offset` from there.
    pub fn drag(&mut self, selector: &str, offset: [f64; 2]) {
        let [x, y] = self.hover(selector, [0.0; 2]);
        let end = [x + offset[0], y + offset[1]];
        for (kind, [x, y]) in [("mousePressed", [x, y]), ("mouseMoved", end), ("mouseReleased", end)] {
            self.call(
                "Input.dispatchMouseEvent",
                json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1 }),
            );
        }
    }

    pub fn click(&mut self, selector: &str) {
        self.drag(selector, [0.0; 2]);
    }

    pub fn type_keys(&mut self, keys: &str) {
        for key in keys.chars() {
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": key, "text": key }));
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key }));
        }
    }

    /// Saves a picture of the page for people to look at.
    pub fn screenshot(&mut self, name: &str) {
        let data = self.call("Page.captureScreenshot", json!({}))["data"].take();
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("report-{name}.png"));
        std::fs::write(path, BASE64_STANDARD.decode(data.as_str().unwrap()).unwrap()).unwrap();
    }

    /// Every address that the page has asked for.
    pub fn requests(&self) -> Vec<&str> {
        let requests = self.events.iter().filter(|event| event["method"] == "Network.requestWillBeSent");
        requests.map(|event| event["params"]["request"]["url"].as_str().unwrap()).collect()
    }

    /// Exceptions, and what the console was told, such as a breach of the content security policy.
    pub fn complaints(&self) -> Vec<&Value> {
        let is_complaint = |event: &&Value| {
            event["method"] == "Runtime.exceptionThrown" || event["params"]["entry"]["level"] == "error"
        };
        self.events.iter().filter(is_complaint).collect()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.commands.write_all(b"{\"id\":0,\"method\":\"Browser.close\"}\0");
        let _ = std::io::copy(&mut self.answers, &mut std::io::sink());
        let _ = self.process.wait();
    }
}
