//! Which draws wrote each pixel of a picture, and which stage they sampled last.

use super::Case;
use crate::SurfaceView;
use crate::input::Error;
use crate::pipeline::probe::{ClearRecord, DrawRecord, Fate, Observer, QuadRecord};
use crate::state::{Surface, SurfaceOrder};
use crate::study::picture::gpu_for;

/// What drew one pixel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    /// A hash of the draws that have written it since it was cleared. Neighbours that differ in it lie on an edge.
    pub draws: u32,
    /// The last stage that sampled a texture for it.
    pub stage: Option<u8>,
}

/// An [`Origin`] for each pixel. What was copied into the picture, or drawn swizzled, has none.
pub struct Survey {
    view: SurfaceView,
    origins: Vec<Origin>,
    draws: u32,
    /// The current draw's samples across and down, if its target is the picture.
    grid: Option<(u32, u32)>,
    /// How many of the picture's rows make one of its target's.
    pub rows_per_pixel: u32,
}

impl Survey {
    pub fn take(case: Case) -> Result<Self, Error> {
        let view = case.expectation.view;
        let origins = vec![Origin::default(); usize::from(view.width) * usize::from(view.height)];
        let mut survey = Self { view, origins, draws: 0, grid: None, rows_per_pixel: 1 };
        let mut gpu = gpu_for(case.chosen.input, case.tuning, 1);
        case.chosen.replay(&mut gpu, |gpu, command| gpu.execute_observed(command, &mut survey))?;
        Ok(survey)
    }

    pub fn at(&self, x: u32, y: u32) -> Origin {
        self.origins[y as usize * usize::from(self.view.width) + x as usize]
    }

    fn grid_of(&self, surface: &Surface) -> Option<(u32, u32)> {
        let planes = [
            (surface.colour_address, surface.colour_pitch.into(), surface.colour_format.bytes()),
            (surface.zeta_address, surface.zeta_pitch.into(), surface.zeta_format.bytes()),
        ];
        let shown = planes.contains(&(self.view.address, self.view.pitch, self.view.format.bytes()));
        (shown && surface.order == SurfaceOrder::Pitch).then(|| surface.anti_aliasing.grid())
    }

    /// Changes the origin of each sample of a target's pixel.
    fn update(&mut self, (across, down): (u32, u32), x: i32, y: i32, change: impl Fn(&mut Origin)) {
        let (width, height) = (u32::from(self.view.width), u32::from(self.view.height));
        for row in y as u32 * down..((y as u32 + 1) * down).min(height) {
            for column in x as u32 * across..((x as u32 + 1) * across).min(width) {
                change(&mut self.origins[(row * width + column) as usize]);
            }
        }
    }
}

impl Observer for Survey {
    fn wants_values(&mut self, _: i32, _: i32) -> bool {
        false
    }

    fn clear(&mut self, record: &ClearRecord<'_>) {
        let Some(grid) = self.grid_of(record.surface).filter(|_| !record.clear.channels.is_empty()) else {
            return;
        };
        for y in record.area.y.clone() {
            record.area.x.clone().for_each(|x| self.update(grid, x, y, |origin| *origin = Origin::default()));
        }
    }

    fn draw(&mut self, record: &DrawRecord<'_>) {
        self.draws += 1;
        self.grid = self.grid_of(&record.state.surface);
        self.rows_per_pixel = self.grid.map_or(self.rows_per_pixel, |(_, down)| down);
    }

    fn quad(&mut self, quad: &QuadRecord) {
        const GOLDEN_RATIO: u32 = 0x9e37_79b1;
        let (Some(grid), draw) = (self.grid, self.draws) else { return };
        let stage = quad.reads.iter().rposition(|reads| reads.lookups > 0).map(|stage| stage as u8);
        for (place, _) in (0..).zip(quad.fates).filter(|&(_, fate)| fate == Fate::Alive) {
            self.update(grid, quad.x + place % 2, quad.y + place / 2, |origin| {
                origin.draws = (origin.draws ^ draw).wrapping_mul(GOLDEN_RATIO);
                origin.stage = stage.or(origin.stage);
            });
        }
    }
}
