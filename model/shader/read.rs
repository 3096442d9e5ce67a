//! Every form that a shader comes in, to a [`Shader`] or a [`Report`].
//!
//! Binary forms are disassembled and read as text, so that one parser and one validator judge them all, and a
//! diagnostic has a line to show.

use std::path::Path;

use super::definition::{self, Feeds};
use super::fault::Fault;
use super::ir::Program;
use super::report::Report;
use super::rule::Rule;
use super::source::Sources;
use super::text::{self, Environment};
use super::validate::validate;
use super::{Shader, bytecode, dump};

/// What diagnostics call a shader that came from no file.
const NAMELESS: &str = "shader";
/// What the Xbox's assembler writes before a definition in an `.xpu` file.
const XPU_MAGIC: &[u8] = b"PSB0";

/// Whether a file starts as only bytecode or an `.xpu` file does.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let starts_with_version = |first: &[u8; 4]| {
        bytecode::is_version(u32::from_le_bytes(*first)) || bytecode::is_version(u32::from_be_bytes(*first))
    };
    bytes.starts_with(XPU_MAGIC) || bytes.first_chunk().is_some_and(starts_with_version)
}

impl Shader {
    /// Reads assembly, or bytecode written out as a C array or as hex words. It cannot `#include`.
    pub fn parse(text: &str) -> Result<Self, Report> {
        Self::read_text(text, Path::new(NAMELESS), Environment::default())
    }

    /// Reads bytecode, or the 60 words of the Xbox's `D3DPIXELSHADERDEF`.
    pub fn from_tokens(tokens: &[u32]) -> Result<Self, Report> {
        Self::read_tokens(tokens, Path::new(NAMELESS))
    }

    /// Reads the same as [`Self::from_tokens`], as a file holds it.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Report> {
        Self::read_bytes(bytes, Path::new(NAMELESS))
    }

    /// Reads the project's own rendering of fixed-function stages, which need not keep a version's limits.
    pub(crate) fn generated(text: &str) -> Result<Self, Report> {
        let mut shader =
            Self::assemble(text, Path::new("fixed function"), Environment::default(), |_| Vec::new())?;
        shader.lines.iter_mut().for_each(|line| line.line = 0);
        Ok(shader)
    }

    pub(crate) fn read_text(text: &str, path: &Path, environment: Environment<'_>) -> Result<Self, Report> {
        match dump::words(text) {
            Some(tokens) => Self::read_tokens(&tokens, path),
            None => Self::assemble(text, path, environment, validate),
        }
    }

    pub(crate) fn read_bytes(bytes: &[u8], path: &Path) -> Result<Self, Report> {
        let (words, _) = bytes.strip_prefix(XPU_MAGIC).unwrap_or(bytes).as_chunks();
        // A hex editor that is given words as they are written stores them big-endian.
        let swapped = words.first().is_some_and(|&first| bytecode::is_version(u32::from_be_bytes(first)));
        let word = if swapped { u32::from_be_bytes } else { u32::from_le_bytes };
        Self::read_tokens(&words.iter().copied().map(word).collect::<Vec<_>>(), path)
    }

    fn read_tokens(tokens: &[u32], path: &Path) -> Result<Self, Report> {
        let decoded = match (tokens.first(), tokens.try_into()) {
            (Some(&first), _) if bytecode::is_version(first) => {
                bytecode::decode(tokens).map(|program| (program, Feeds::default()))
            }
            (_, Ok(words)) => definition::decode(words),
            _ => {
                Err(Fault::new(Rule::Bytecode, None, "this is not assembly, bytecode or a D3DPIXELSHADERDEF")
                    .with_cure(
                        "bytecode starts with the token 0xFFFF01nn, and a definition is 240 bytes long",
                    ))
            }
        };
        let (program, feeds) = decoded.map_err(|fault| Report::new(vec![fault], &Sources::of(path, "")))?;
        let text = program.to_string();
        match Self::assemble(&text, path, Environment::default(), validate) {
            Ok(shader) => Ok(Self { feeds, ..shader }),
            Err(report) => Err(report.of_disassembly(text)),
        }
    }

    fn assemble(
        text: &str,
        path: &Path,
        environment: Environment<'_>,
        judge: fn(&Program) -> Vec<Fault>,
    ) -> Result<Self, Report> {
        let mut sources = Sources::of(path, text).below(environment.lines_above);
        let (tokens, mut faults) = text::preprocess(&mut sources, environment);
        // When preprocessing stops short, what the parser would miss in the rest is no news.
        let Some(tokens) = tokens else { return Err(Report::new(faults, &sources)) };
        let program = text::parse(&tokens).map_err(|malformed| faults.extend(malformed)).ok();
        faults.extend(program.iter().flat_map(judge));
        let report = Report::new(faults, &sources);
        match program {
            Some(program) if report.is_valid() => {
                let lines = program.instructions.iter().map(|it| sources.line(it.span)).collect();
                Ok(Self { program, lines, feeds: Feeds::default(), warnings: report })
            }
            _ => Err(report),
        }
    }
}
