//! The commands that replay an input for its pictures.

mod compare;
mod render;
mod summary;

#[derive(clap::Subcommand)]
pub enum Command {
    Render(render::Arguments),
    Compare(compare::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Render(arguments) => arguments.run(),
            Self::Compare(arguments) => arguments.run(),
        }
    }
}
