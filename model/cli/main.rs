//! The `dx8pipe` command: arguments and printing only.

mod arguments;
mod clock;
mod replay;
mod scene;
mod shader;
mod study;
mod terminal;

use clap::{Parser, Subcommand};

/// A bit-exact model of the DirectX 8 era pixel pipeline.
#[derive(Parser)]
#[command(version)]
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

fn main() -> std::process::ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Replay(command) => command.run(),
        Command::Shader(command) => command.run(),
        Command::Study(command) => command.run(),
        Command::Clock(command) => command.run(),
        Command::Scene(command) => command.run(),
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
