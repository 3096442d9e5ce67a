//! The `dx8pipe` command: arguments and printing only.

mod arguments;
mod clock;
mod replay;
mod scene;
mod shader;
mod study;
mod terminal;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

const EXAMPLES: &str = "\
Examples:
  dx8pipe render water.toml --out water.png
  dx8pipe compare captures/ --report report
  dx8pipe inspect water.toml --pixel 100,80
  dx8pipe trace water.toml --clocks 0..2000 --out water.vcd

An INPUT is a capture, a scene or a bare shader. `dx8pipe help COMMAND` has more examples.
Exit status: 0 fine, 1 the answer is no (frames differ, shader invalid), 2 the input could not be used.";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  dx8pipe completions bash > ~/.local/share/bash-completion/completions/dx8pipe
  dx8pipe completions fish > ~/.config/fish/completions/dx8pipe.fish";

/// A bit-exact model of the DirectX 8 era pixel pipeline.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 110, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Replay(replay::Command),
    #[command(flatten)]
    Shader(shader::Command),
    #[command(flatten)]
    Study(study::Command),
    #[command(flatten)]
    Clock(clock::Command),
    #[command(flatten)]
    Scene(scene::Command),
    /// Print a script that teaches a shell to complete these commands
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// A command's answer, which becomes the exit status.
pub enum Answer {
    /// Status 0.
    Yes,
    /// Status 1: the frames differ, or the shader is invalid.
    No,
}

/// An error means that the input could not be used: status 2.
pub type Outcome = Result<Answer, Box<dyn std::error::Error + Send + Sync>>;

fn print_completions(shell: Shell) -> Outcome {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "dx8pipe", &mut script);
    terminal::out!("{}", String::from_utf8(script)?);
    Ok(Answer::Yes)
}

fn main() -> std::process::ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Replay(command) => command.run(),
        Command::Shader(command) => command.run(),
        Command::Study(command) => command.run(),
        Command::Clock(command) => command.run(),
        Command::Scene(command) => command.run(),
        Command::Completions { shell } => print_completions(shell),
    };
    let printed = terminal::finish().map_err(|error| format!("cannot write the result: {error}").into());
    match outcome.and_then(|answer| printed.map(|()| answer)) {
        Ok(Answer::Yes) => 0.into(),
        Ok(Answer::No) => 1.into(),
        Err(error) => {
            terminal::print_error(error);
            2.into()
        }
    }
}
