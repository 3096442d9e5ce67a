//! The commands that ask where a pixel's value came from.

mod experiments;
mod inspect;
mod precision;
mod sweep;
mod switches;

#[derive(clap::Subcommand)]
pub enum Command {
    Inspect(inspect::Arguments),
    Precision(precision::Arguments),
    Switches(switches::Arguments),
    Experiments(experiments::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Inspect(arguments) => arguments.run(),
            Self::Precision(arguments) => arguments.run(),
            Self::Switches(arguments) => arguments.run(),
            Self::Experiments(arguments) => arguments.run(),
        }
    }
}
