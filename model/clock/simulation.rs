//! A GPU with the clock model beside it.

use std::ops::Range;

use super::feed::Feed;
use super::{Census, Parameters, Selection, Timing};
use crate::memory::OutOfRange;
use crate::pipeline::Gpu;
use crate::state::Command;

/// A [`Gpu`] whose draws and clears are timed, and traced if a `tracing` subscriber listens.
///
/// ```
/// use dx8pipe::clock::{Parameters, Simulation};
/// use dx8pipe::{Command, Profile};
///
/// let mut parameters = Parameters::of(Profile::Nv20);
/// parameters.set([("core_mhz", 240.0), ("memory_mhz", 250.0)])?;
/// let mut simulation = Simulation::new(parameters);
/// # let commands: [Command; 0] = [];
/// for command in &commands {
///     simulation.execute(command)?;
/// }
/// let timing = simulation.finish();
/// println!("{} clocks; {}", timing.total.clocks, timing.total.bottleneck);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Simulation {
    gpu: Gpu,
    feed: Feed,
}

impl Simulation {
    /// A chip at clock 0, with empty memory, queues and cache.
    pub fn new(parameters: Parameters) -> Self {
        Self { gpu: Gpu::new(parameters.profile()), feed: Feed::new(parameters) }
    }

    /// Narrows what gets spans.
    #[must_use]
    pub fn selecting(mut self, selection: Selection) -> Self {
        self.feed.machine.shared.spans.selection = selection;
        self
    }

    /// Runs one command. A draw or a clear runs until its last write has reached memory.
    pub fn execute(&mut self, command: &Command) -> Result<(), OutOfRange> {
        if matches!(command, Command::Load { .. } | Command::Copy { .. }) {
            self.feed.machine.forget_texels();
        }
        self.gpu.execute_observed(command, &mut self.feed)
    }

    /// The GPU, for its pictures and warnings. What is drawn through this reference takes no time.
    pub fn gpu(&mut self) -> &mut Gpu {
        &mut self.gpu
    }

    /// The clocks so far.
    pub fn clocks(&self) -> u64 {
        self.feed.machine.shared.now
    }

    /// What the run took.
    pub fn finish(self) -> Timing {
        self.feed.into_timing()
    }

    /// Counts the selection's spans, and emits none.
    pub(crate) fn counting(mut self) -> Self {
        self.feed.machine.shared.spans.census = Some(Census::default());
        self
    }

    pub(crate) fn take_census(&mut self) -> Census {
        self.feed.machine.shared.spans.census.take().unwrap_or_default()
    }

    /// Spares the probe all quads but these, which a [`Census`] found to be the only ones selected.
    pub(crate) fn probing_only(mut self, serials: Range<u64>) -> Self {
        self.feed.machine.shared.spans.probed = serials;
        self
    }

    /// Whether nothing that is still to come can be selected.
    pub(crate) fn is_past_selection(&self) -> bool {
        let selection = &self.feed.machine.shared.spans.selection;
        self.clocks() >= selection.clocks.end || selection.draw.is_some_and(|draw| draw < self.feed.draws())
    }
}
