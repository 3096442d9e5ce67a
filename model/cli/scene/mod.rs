//! The scene commands.

mod examples;
mod export;

#[derive(clap::Subcommand)]
pub enum Command {
    Export(export::Arguments),
    Examples(examples::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Export(arguments) => arguments.run(),
            Self::Examples(arguments) => arguments.run(),
        }
    }
}
