//! A broken rule, as the parser and the validator find it.

use super::rule::Rule;
use super::source::Span;

/// Whether a [`Diagnostic`](super::Diagnostic) makes the shader invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The shader is refused.
    Error,
    /// The shader runs, but may not do what its author meant.
    Warning,
}

/// A broken rule, still tied to its sources.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub rule: Rule,
    pub severity: Severity,
    pub statement: Option<u32>,
    pub span: Option<Span>,
    pub message: String,
    pub cause: Option<Box<(Span, String)>>,
    pub cure: Option<String>,
}

impl Fault {
    pub fn new(rule: Rule, span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        let (span, message) = (span.into(), message.into());
        Self { rule, severity: Severity::Error, statement: None, span, message, cause: None, cure: None }
    }

    /// Points at a second place, which brought the fault about.
    pub fn because(&mut self, span: Span, label: impl Into<String>) -> &mut Self {
        self.cause = Some(Box::new((span, label.into())));
        self
    }

    /// Replaces the rule's usual cure.
    pub fn with_cure(self, cure: impl Into<String>) -> Self {
        Self { cure: Some(cure.into()), ..self }
    }

    /// Makes the fault a warning, if `lenient`.
    pub fn tolerate(&mut self, lenient: bool) -> &mut Self {
        if lenient {
            self.severity = Severity::Warning;
        }
        self
    }
}
