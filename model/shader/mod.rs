//! Direct3D 8 pixel shaders: text and bytecode, validation, lowering and interpretation.
//!
//! A [`Shader`] is always valid: reading one gives either that or a [`Report`] of everything wrong with it.
//! [`crate::input::shader`] reads them from files, with includes and macros.
//!
//! ```
//! use dx8pipe::shader::Shader;
//!
//! let shader = Shader::parse("ps.1.1 \n tex t0 \n texbem t1, t0 \n mul r0, t1, v0")?;
//! assert_eq!(shader.tokens()?[0], 0xffff_0101);
//!
//! let report = Shader::parse("ps.1.1 \n tex t0 \n texbem t1, t0 \n add r0, t1, t0").unwrap_err();
//! assert_eq!(report.diagnostics()[0].rule, "texbem-reread");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binding;
mod bytecode;
mod compile;
mod definition;
mod dump;
mod fault;
mod interpret;
mod ir;
mod lift;
mod listing;
mod lower;
mod read;
mod refusal;
mod report;
mod rule;
mod signs;
mod source;
mod text;
mod usage;
mod validate;

use std::fmt;

pub(crate) use binding::{Binding, Bindings, Data, Routing, Shape};
pub(crate) use compile::Compiled;
pub use fault::Severity;
pub use ir::Version;
pub(crate) use lift::{Lifted, Place};
pub(crate) use listing::Listing;
pub(crate) use read::is_binary;
pub use refusal::Refusal;
pub use report::{Cause, Diagnostic, Report};
pub(crate) use source::SourceLine;
pub(crate) use text::{Environment, Includes};
pub(crate) use usage::{Role, Usage};

use crate::state::Profile;
use definition::Feeds;
use ir::{Instruction, Program};

/// A valid pixel shader. It prints as assembly that reads back to the same program.
#[derive(Clone, Debug)]
pub struct Shader {
    program: Program,
    /// The source line of each instruction.
    lines: Vec<SourceLine>,
    feeds: Feeds,
    warnings: Report,
}

impl Shader {
    /// The shader's language.
    pub fn version(&self) -> Version {
        self.program.version
    }

    /// What is doubtful about the shader. None of it is an error.
    pub fn warnings(&self) -> &Report {
        &self.warnings
    }

    /// The words that a program passes to `CreatePixelShader`: bytecode, or for xps.1.1 a `D3DPIXELSHADERDEF`.
    ///
    /// Only an xps.1.1 shader that the Xbox cannot run is refused.
    pub fn tokens(&self) -> Result<Vec<u32>, Refusal> {
        bytecode::encode(&self.program).map_or_else(|| definition::encode(self), Ok)
    }

    /// Whether a GPU can run the shader.
    pub fn runs_on(&self, profile: Profile) -> Result<(), Refusal> {
        // Equal constants share a combiner's bytes, so unequal ones stand for the general case.
        let constants = std::array::from_fn(|number| Some([(1 + number) as f32 / 32.0; 4]));
        self.compile(profile, &Bindings { constants, ..Bindings::default() }).map(drop)
    }

    fn line_of(&self, instruction: &Instruction) -> &SourceLine {
        // The version is statement 1.
        &self.lines[instruction.statement as usize - 2]
    }
}

impl fmt::Display for Shader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.fmt(f)
    }
}
