//! `dx8pipe asm` and `dx8pipe disasm`

use std::path::PathBuf;

use dx8pipe::input::{self, Error, Options, write_file};

use super::{complain, refuse};
use crate::arguments::SourceArguments;
use crate::terminal::{out, outln};
use crate::{Answer, Outcome};

const ASM_EXAMPLES: &str = "\
Examples:
  dx8pipe asm water.psh --out water.pso
  dx8pipe asm water.psh -D FOG=1 -I include";

const DISASM_EXAMPLES: &str = "\
Examples:
  dx8pipe disasm water.pso
  dx8pipe disasm shader_array.h --out water.psh";

/// Assemble a pixel shader to bytecode, or an xps.1.1 one to a D3DPIXELSHADERDEF
#[derive(clap::Args)]
#[command(after_help = ASM_EXAMPLES)]
pub struct Asm {
    /// The shader
    shader: PathBuf,
    /// Write the little-endian tokens to FILE [default: print them as hex words]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArguments,
}

impl Asm {
    pub fn run(self) -> Outcome {
        const WORDS_A_LINE: usize = 8;
        let shader = match input::shader::read(&self.shader, &self.source.options())? {
            Ok(shader) => shader,
            Err(report) => {
                complain(&report);
                return refuse(&report);
            }
        };
        complain(shader.warnings());
        let tokens = shader.tokens().map_err(|refusal| Error::new(&self.shader, refusal))?;
        if let Some(path) = &self.out {
            write_file(path, &tokens.iter().flat_map(|token| token.to_le_bytes()).collect::<Vec<_>>())?;
        } else {
            for line in tokens.chunks(WORDS_A_LINE) {
                outln!(
                    "{}",
                    line.iter().map(|token| format!("{token:#010x},")).collect::<Vec<_>>().join(" ")
                );
            }
        }
        Ok(Answer::Yes)
    }
}

/// Print bytecode or a D3DPIXELSHADERDEF as assembly, even if it is invalid
#[derive(clap::Args)]
#[command(after_help = DISASM_EXAMPLES)]
pub struct Disasm {
    /// Tokens: binary, a C array, or hex words pasted from a log
    file: PathBuf,
    /// Write the assembly to FILE [default: print it]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Disasm {
    pub fn run(self) -> Outcome {
        match input::shader::read(&self.file, &Options::default())? {
            Ok(shader) => {
                self.emit(&shader.to_string())?;
                complain(shader.warnings());
                Ok(Answer::Yes)
            }
            Err(report) => {
                report.disassembly().map(|text| self.emit(text)).transpose()?;
                complain(&report);
                refuse(&report)
            }
        }
    }

    fn emit(&self, assembly: &str) -> Result<(), Error> {
        match &self.out {
            Some(path) => write_file(path, assembly.as_bytes())?,
            None => out!("{assembly}"),
        }
        Ok(())
    }
}
