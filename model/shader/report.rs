//! What is wrong with a shader, as it is shown.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde::Serialize;
use serde::ser::SerializeStruct;

use super::fault::{Fault, Severity};
use super::source::{Excerpt, Sources, Span};
use crate::text::printable_character;

/// A file that is no shader at all would otherwise draw a diagnostic for every line.
const MAX_DIAGNOSTICS: usize = 200;

/// One broken rule. Its text is safe to print, whatever the shader held.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it makes the shader invalid.
    pub severity: Severity,
    /// The rule's stable id, such as `texbem-reread`.
    pub rule: &'static str,
    /// The statement as Microsoft's validator counts, the version being 1. `None` for the program as a whole.
    pub statement: Option<u32>,
    /// The file, which may be an included one.
    pub file: String,
    /// Counted from 1. For bytecode, a line of its disassembly.
    pub line: Option<u32>,
    /// In characters, counted from 1.
    pub column: Option<u32>,
    /// What is wrong.
    pub message: String,
    /// How to mend it.
    pub help: String,
    /// The earlier statement that brought it about.
    pub cause: Option<Cause>,
    #[serde(skip)]
    excerpt: Option<Excerpt>,
}

/// The second place that a [`Diagnostic`] points at.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The file, which may be an included one.
    pub file: String,
    /// Counted from 1.
    pub line: u32,
    /// In characters, counted from 1.
    pub column: u32,
    /// What happened there.
    pub message: String,
    #[serde(skip)]
    excerpt: Excerpt,
}

impl Diagnostic {
    fn new(fault: Fault, sources: &Sources) -> Self {
        let clean = |text: &str| text.chars().map(printable_character).collect::<String>();
        let excerpt = fault.span.map(|span| sources.excerpt(span));
        let cause = fault.cause.map(|cause| {
            let (span, message) = *cause;
            let excerpt = sources.excerpt(span);
            let (file, line, column) = (excerpt.file.clone(), excerpt.line, excerpt.column);
            Cause { file, line, column, message: clean(&message), excerpt }
        });
        Self {
            severity: fault.severity,
            rule: fault.rule.id(),
            statement: fault.statement,
            file: excerpt.clone().unwrap_or_else(|| sources.excerpt(Span::default())).file,
            line: excerpt.as_ref().map(|it| it.line),
            column: excerpt.as_ref().map(|it| it.column),
            message: clean(&fault.message),
            help: clean(fault.cure.as_deref().unwrap_or(fault.rule.cure())),
            cause,
            excerpt,
        }
    }

    fn group(&self) -> Group<'_> {
        fn snippet<'a>(
            at: &'a Excerpt,
            kind: AnnotationKind,
            label: Option<String>,
        ) -> annotate_snippets::Element<'a> {
            let lines = Snippet::source(&at.text).path(&at.file).line_start(at.line as usize);
            lines.annotation(kind.span(at.range.clone()).label(label)).into()
        }
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let place = match &self.excerpt {
            Some(at) => {
                snippet(at, AnnotationKind::Primary, self.statement.map(|n| format!("statement {n}")))
            }
            None => annotate_snippets::Origin::path(&self.file).into(),
        };
        let cause = self
            .cause
            .iter()
            .map(|it| snippet(&it.excerpt, AnnotationKind::Context, Some(it.message.clone())));
        let title = level.primary_title(&self.message).id(self.rule);
        title.element(place).elements(cause).element(Level::HELP.message(&self.help))
    }
}

/// One line: `file:line:column: message [rule]`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.iter().chain(&self.column).try_for_each(|place| write!(f, ":{place}"))?;
        write!(f, ": {} [{}]", self.message, self.rule)
    }
}

/// Everything found wrong with a shader, errors first.
///
/// It prints with source excerpts, and serialises as `{"valid": bool, "diagnostics": [...]}`.
#[derive(Clone, Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    fatal: bool,
    disassembly: Option<String>,
}

impl Report {
    pub(crate) fn new(mut faults: Vec<Fault>, sources: &Sources) -> Self {
        faults.sort_by_key(|fault| (fault.severity, !fault.rule.is_fatal()));
        faults.truncate(MAX_DIAGNOSTICS);
        let fatal = faults.iter().any(|fault| fault.rule.is_fatal());
        let diagnostics = faults.into_iter().map(|fault| Diagnostic::new(fault, sources)).collect();
        Self { diagnostics, fatal, disassembly: None }
    }

    pub(crate) fn of_disassembly(self, text: String) -> Self {
        Self { disassembly: Some(text), ..self }
    }

    /// For bytecode that is well formed but invalid, the assembly that the diagnostics' lines refer to.
    pub fn disassembly(&self) -> Option<&str> {
        self.disassembly.as_deref()
    }

    /// Whether there is nothing worse than a warning.
    pub fn is_valid(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
    }

    /// Whether the shader could not even be read: an include is missing, a limit was hit, or bytecode is damaged.
    pub fn is_unreadable(&self) -> bool {
        self.fatal
    }

    /// The errors in program order, then the warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The same text as `Display` gives, coloured with ANSI escapes.
    pub fn coloured(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let each = self.diagnostics.iter().map(|diagnostic| renderer.render(&[diagnostic.group()]));
        each.collect::<Vec<_>>().join("\n\n")
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Report {}

impl Serialize for Report {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut report = serializer.serialize_struct("Report", 2)?;
        report.serialize_field("valid", &self.is_valid())?;
        report.serialize_field("diagnostics", &self.diagnostics)?;
        report.end()
    }
}
