//! The clock commands.

mod chip;
mod quantity;
mod timing;
mod trace;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Estimate an input's clocks, and name the bottleneck
    #[command(after_help = timing::EXAMPLES)]
    Timing(timing::Arguments),
    /// Write what each unit does on each clock: as text, JSON Lines, Perfetto or VCD
    #[command(after_help = trace::EXAMPLES)]
    Trace(trace::Arguments),
}

impl Command {
    pub fn run(self) -> crate::Outcome {
        match self {
            Self::Timing(arguments) => arguments.run(),
            Self::Trace(arguments) => arguments.run(),
        }
    }
}
