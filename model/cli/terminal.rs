//! Results to standard output; warnings and progress to standard error.
//!
//! Styles are stripped unless the stream is a terminal that wants them, which also obeys `NO_COLOR`. When the
//! reader of a pipe goes away the rest is dropped, and the command still ends with its true status.

use std::fmt::{self, Display, Write as _};
use std::io::{self, Write as _};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anstyle::{AnsiColor, Style};
use dx8pipe::input::printable;
use indicatif::{ProgressBar, ProgressStyle};

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default();
pub const BAD: Style = AnsiColor::Red.on_default();
pub const HEADING: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// `print!` that never panics.
macro_rules! out {
    ($($arguments:tt)*) => { $crate::terminal::print(format_args!($($arguments)*)) };
}

/// `println!` that never panics.
macro_rules! outln {
    () => { $crate::terminal::out!("\n") };
    ($($arguments:tt)*) => { $crate::terminal::out!("{}\n", format_args!($($arguments)*)) };
}

pub(crate) use {out, outln};

/// Text on its way to standard output, and the error that stopped it, if any has.
struct Pending {
    text: String,
    failure: Option<io::Error>,
}

impl Pending {
    fn get() -> MutexGuard<'static, Self> {
        static PENDING: Mutex<Pending> = Mutex::new(Pending { text: String::new(), failure: None });
        PENDING.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn flush(&mut self) {
        if self.failure.is_none() && !self.text.is_empty() {
            let mut stdout = anstream::stdout().lock();
            self.failure = stdout.write_all(self.text.as_bytes()).and_then(|()| stdout.flush()).err();
        }
        self.text.clear();
    }
}

pub fn print(text: fmt::Arguments) {
    const BATCH_BYTES: usize = 16 << 10;
    let mut pending = Pending::get();
    let _ = pending.text.write_fmt(text);
    if pending.text.len() >= BATCH_BYTES {
        pending.flush();
    }
}

/// Prints a result for scripts.
pub fn print_json(value: &impl serde::Serialize) {
    let json = serde_json::to_string_pretty(value).expect("results have only string keys");
    // JSON lets through some characters that a terminal would act on.
    let mut safe = String::with_capacity(json.len());
    for c in json.chars() {
        if c > '~' && !printable(c.encode_utf8(&mut [0; 4])).starts_with(c) {
            let _ = write!(safe, "\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
    }
    outln!("{safe}");
}

/// Sends what is left to standard output. A closed pipe is no error.
pub fn finish() -> io::Result<()> {
    let mut pending = Pending::get();
    pending.flush();
    pending.failure.take().filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
}

/// Prints text that is already safe, and may be styled, to standard error.
pub fn print_error_text(text: &str) {
    Pending::get().flush();
    let _ = writeln!(anstream::stderr(), "{}", text.trim_end_matches('\n'));
}

pub fn warn(message: impl Display) {
    print_labelled(DOUBTFUL.bold(), "warning", &message);
}

pub fn print_error(message: impl Display) {
    print_labelled(BAD.bold(), "error", &message);
}

fn print_labelled(style: Style, label: &str, message: &dyn Display) {
    let message = message.to_string().replace('\t', "    ");
    let lines: Vec<_> = message.lines().map(printable).collect();
    print_error_text(&format!("{style}{label}:{style:#} {}", lines.join("\n")));
}

/// A bar of `steps` steps, drawn only when standard error is a terminal.
pub fn progress(steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} {msg} ({eta} left)");
    ProgressBar::new(steps).with_style(style.expect("the template is valid"))
}
