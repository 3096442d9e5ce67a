//! The shader commands.

mod check;
mod convert;
mod explain;

use dx8pipe::shader::Report;

use crate::{Answer, Outcome, terminal};

#[derive(clap::Subcommand)]
pub enum Command {
    Check(check::Check),
    Asm(convert::Asm),
    Disasm(convert::Disasm),
    Explain(explain::Explain),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Check(check) => check.run(),
            Self::Asm(asm) => asm.run(),
            Self::Disasm(disasm) => disasm.run(),
            Self::Explain(explain) => explain.run(),
        }
    }
}

/// Shows diagnostics that are not the command's result.
fn complain(report: &Report) {
    if !report.diagnostics().is_empty() {
        terminal::print_error_text(&report.coloured());
    }
}

/// How a command ends when it has no valid shader: an invalid one is a no, and an unreadable one an error.
fn refuse(report: &Report) -> Outcome {
    if report.is_unreadable() { Err("the shader cannot be read".into()) } else { Ok(Answer::No) }
}
