//! Takes in a draw's state, then sets up its primitives while the rasteriser walks earlier ones.

use super::{Progress, Shared};
use crate::clock::link::Link;
use crate::clock::unit::{Activity, Stall, Unit};

#[derive(Debug, Default)]
pub(in crate::clock) struct Setup {
    /// The clocks of state that are still to come in.
    pub state_clocks: u32,
    /// The primitives that wait to be set up.
    pub primitives: usize,
    progress: Progress,
}

impl Setup {
    pub fn step(&mut self, shared: &mut Shared, raster: &mut Link<()>) -> Activity {
        if self.state_clocks > 0 {
            self.state_clocks -= 1;
            return shared.busy_alone(Unit::Setup, "state");
        }
        if self.primitives == 0 {
            return Activity::Starved;
        }
        if raster.is_full() {
            return shared.blocked(Unit::Setup, None, Stall::Queue);
        }
        if self.progress.advance(shared.chip.setup_clocks) {
            self.primitives -= 1;
            raster.send(shared.now, ());
        }
        shared.busy_alone(Unit::Setup, "primitive")
    }
}
