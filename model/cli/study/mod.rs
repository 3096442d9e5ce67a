//! The commands that ask where a pixel's value came from.

mod switches;

#[derive(clap::Subcommand)]
pub enum Command {
    Switches(switches::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Switches(arguments) => arguments.run(),
        }
    }
}
