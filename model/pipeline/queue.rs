//! Clears and figures wait here, so that threads can share a surface out in bands.
//!
//! Each band does the jobs that touch it in order, and no two bands share a byte. So the result is that of
//! doing every job in turn, on any number of threads.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::thread;

use super::batch::Batch;
use super::figure::Figure;
use super::plan::Plan;
use super::probe::Unwatched;
use super::raster::Rasteriser;
use super::rop::Clearing;
use super::shade::{Datapath, Shader, Workspace};
use crate::fixed::InstructionSet;
use crate::memory::{Canvas, Extent, Memory, Target};
use crate::state::Area;

/// Rows in a band: few enough to stay in the cache and to share out evenly.
const BAND_ROWS: i32 = 16;
/// Jobs that may wait, so that memory does not grow with a capture's length.
const MOST_JOBS: usize = 2048;
/// About what a job costs before its first pixel, in pixels.
const JOB_COST: usize = 64;
/// The least work that pays for starting a thread, in pixels.
const WORK_FOR_A_THREAD: usize = 1 << 16;

/// Something to do to the target.
pub enum Job {
    Clear(Clearing),
    Draw(Arc<Plan>, Box<Figure>),
}

impl Job {
    fn area(&self) -> &Area {
        match self {
            Self::Clear(clearing) => &clearing.area,
            Self::Draw(_, figure) => &figure.bounds,
        }
    }

    fn uses_zeta(&self) -> bool {
        match self {
            Self::Clear(clearing) => clearing.writes_zeta(),
            Self::Draw(plan, _) => plan.zeta.uses_surface(),
        }
    }
}

/// How much of the processor to use. No choice changes a bit.
#[derive(Clone, Copy, Debug)]
pub struct Resources {
    pub threads: usize,
    pub instructions: InstructionSet,
}

/// The jobs that wait for one target.
pub struct Queue {
    pub target: Target,
    /// Each with its rows, which every band looks at.
    jobs: Vec<(Range<i32>, Job)>,
    uses_zeta: bool,
    work: usize,
}

impl Queue {
    pub fn new(target: Target) -> Self {
        Self { target, jobs: Vec::new(), uses_zeta: false, work: 0 }
    }

    pub fn push(&mut self, job: Job) {
        if !job.area().is_empty() {
            self.uses_zeta |= job.uses_zeta();
            self.work += JOB_COST + job.area().pixels();
            self.jobs.push((job.area().y.clone(), job));
        }
    }

    pub fn is_full(&self) -> bool {
        self.jobs.len() >= MOST_JOBS
    }

    /// Whether a waiting job may write any of `extent`.
    pub fn touches(&self, extent: Extent) -> bool {
        let zeta = self.uses_zeta && self.target.zeta.extent.overlaps(extent);
        zeta || (!self.jobs.is_empty() && self.target.colour.extent.overlaps(extent))
    }

    /// Does all the jobs.
    pub fn run<D: Datapath>(&mut self, datapath: D, resources: Resources, memory: &mut Memory) {
        if self.jobs.is_empty() {
            return;
        }
        let canvases = match self.target.divides(self.uses_zeta) {
            true => self.target.bands(memory, BAND_ROWS, self.uses_zeta),
            false => vec![self.target.whole(memory)],
        };
        let threads = resources.threads.min(canvases.len()).min(1 + self.work / WORK_FOR_A_THREAD);
        let canvases = Mutex::new(canvases.into_iter());
        let work = || {
            let mut workspace = None;
            while let Some(mut canvas) = canvases.lock().ok().and_then(|mut canvases| canvases.next()) {
                self.paint(datapath, resources.instructions, &mut workspace, &mut canvas);
            }
        };
        thread::scope(|scope| {
            // If a thread cannot be had, the others take its bands.
            (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
            work();
        });
        self.jobs.clear();
        (self.uses_zeta, self.work) = (false, 0);
    }

    fn paint<D: Datapath>(
        &self,
        datapath: D,
        instructions: InstructionSet,
        workspace: &mut Option<Box<Workspace<D>>>,
        canvas: &mut Canvas<'_>,
    ) {
        let band = canvas.area.y.clone();
        for (_, job) in self.jobs.iter().filter(|(rows, _)| rows.start < band.end && band.start < rows.end) {
            match job {
                Job::Clear(clearing) => clearing.run(canvas),
                Job::Draw(plan, figure) => {
                    let batch = Batch { blocks: 0, datapath, probe: Unwatched, instructions, traffic: None };
                    draw(batch, plan, figure, workspace.get_or_insert_with(Workspace::new), canvas);
                }
            }
        }
    }
}

/// Draws the part of a figure that lies on a canvas.
fn draw<D: Datapath>(
    batch: Batch<D, Unwatched>,
    plan: &Plan,
    figure: &Figure,
    workspace: &mut Workspace<D>,
    canvas: &mut Canvas<'_>,
) {
    let area = figure.bounds.intersection(&canvas.area);
    let mut shader = None;
    let mut shade = |workspace: &mut Workspace<D>| {
        let shader = shader.get_or_insert_with(|| Shader::new(batch.datapath, plan, figure, &area));
        shader.run(Batch { blocks: workspace.fragments.blocks.len() as u8, ..batch }, workspace, canvas);
        workspace.fragments.blocks.clear();
    };
    Rasteriser::new(figure, &plan.state, &plan.window).walk::<8>(&area, |block| {
        if block.has_live_pixel() {
            let blocks = &workspace.fragments.blocks;
            // Inside a large figure each tile is a batch of its own, as compact as can be.
            if blocks.is_full() || blocks.last().is_some_and(|last| block.opens_inner_tile(last)) {
                shade(workspace);
            }
            workspace.fragments.blocks.push(block);
        }
    });
    if !workspace.fragments.blocks.is_empty() {
        shade(workspace);
    }
}
