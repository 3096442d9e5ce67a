//! The arguments that change a chip's timing parameters.

use std::error::Error;
use std::path::PathBuf;

use clap::ValueHint;
use dx8pipe::Profile;
use dx8pipe::clock::Parameters;
use dx8pipe::input::{self, read_text};

#[derive(clap::Args)]
#[command(next_help_heading = "Clock model")]
pub struct ChipArguments {
    /// The core clock [default: the GPU's own]
    #[arg(long, value_name = "N")]
    core_mhz: Option<f64>,
    /// The memory's true clock, half the DDR figure [default: the GPU's own]
    #[arg(long, value_name = "N")]
    memory_mhz: Option<f64>,
    /// Override parameters from FILE, such as `timing --list-parameters` prints
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    parameters: Option<PathBuf>,
}

impl ChipArguments {
    /// The stock parameters, overridden by the file and then by the flags.
    pub fn parameters(&self, profile: Profile) -> Result<Parameters, Box<dyn Error + Send + Sync>> {
        let mut parameters = Parameters::of(profile);
        if let Some(path) = &self.parameters {
            parameters.apply_toml(&read_text(path)?).map_err(|error| match error.line() {
                Some(line) => input::Error::new(path, error).at_line(line),
                None => input::Error::new(path, error),
            })?;
        }
        let clocks = [("core_mhz", self.core_mhz), ("memory_mhz", self.memory_mhz)];
        parameters.set(clocks.into_iter().filter_map(|(name, mhz)| Some((name, mhz?))))?;
        Ok(parameters)
    }
}
