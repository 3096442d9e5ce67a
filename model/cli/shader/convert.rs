//! `dx8pipe asm` and `dx8pipe disasm`

use std::path::PathBuf;

use dx8pipe::input::{self, Error, Options, write_file};
use dx8pipe::shader::{Report, Shader};
use serde::Serialize;

use super::{complain, refuse};
use crate::arguments::{SourceArguments, protect_input};
use crate::terminal::{out, outln, print_json};
use crate::{Answer, Outcome};

const ASM_EXAMPLES: &str = "\
Examples:
  dx8pipe asm water.psh --out water.pso
  dx8pipe asm water.psh -D FOG=1 -I include";

const DISASM_EXAMPLES: &str = "\
Examples:
  dx8pipe disasm water.pso
  dx8pipe disasm shader_array.h --out water.psh";

/// What `--json` prints: the verdict as `check` gives it, and whichever form was asked for.
#[derive(Serialize)]
struct Conversion<'a> {
    #[serde(flatten)]
    report: &'a Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    tokens: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    assembly: Option<&'a str>,
}

/// Assemble a pixel shader to bytecode, or an xps.1.1 one to a D3DPIXELSHADERDEF
#[derive(clap::Args)]
#[command(after_help = ASM_EXAMPLES)]
pub struct Asm {
    /// The shader
    shader: PathBuf,
    /// Write the little-endian tokens to FILE [default: print them as hex words]
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Print the verdict and the tokens as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: SourceArguments,
}

impl Asm {
    pub fn run(self) -> Outcome {
        const WORDS_A_LINE: usize = 8;
        self.out.iter().try_for_each(|out| protect_input(&self.shader, out))?;
        let shader = match input::shader::read(&self.shader, &self.source.options())? {
            Ok(shader) => shader,
            Err(report) => {
                if self.json {
                    print_json(&Conversion { report: &report, tokens: None, assembly: None });
                }
                complain(&report);
                return refuse(&report);
            }
        };
        complain(shader.warnings());
        let tokens = shader.tokens().map_err(|refusal| Error::new(&self.shader, refusal))?;
        if let Some(path) = &self.out {
            write_file(path, &tokens.iter().flat_map(|token| token.to_le_bytes()).collect::<Vec<_>>())?;
        }
        let words: Vec<_> = tokens.iter().map(|token| format!("{token:#010x}")).collect();
        if self.json {
            print_json(&Conversion { report: shader.warnings(), tokens: Some(&words), assembly: None });
        } else if self.out.is_none() {
            words.chunks(WORDS_A_LINE).for_each(|line| outln!("{},", line.join(", ")));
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
    /// Print the verdict and the assembly as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub fn run(self) -> Outcome {
        self.out.iter().try_for_each(|out| protect_input(&self.file, out))?;
        let read = input::shader::read(&self.file, &Options::default())?;
        let report = read.as_ref().map_or_else(|report| report, Shader::warnings);
        let valid = read.as_ref().ok().map(Shader::to_string);
        let assembly = valid.as_deref().or(report.disassembly());
        match (assembly, &self.out) {
            (Some(assembly), Some(path)) => write_file(path, assembly.as_bytes())?,
            (Some(assembly), None) if !self.json => out!("{assembly}"),
            _ => {}
        }
        if self.json {
            print_json(&Conversion { report, tokens: None, assembly });
        }
        complain(report);
        if read.is_ok() { Ok(Answer::Yes) } else { refuse(report) }
    }
}
