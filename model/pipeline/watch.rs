//! Draws at once, on one thread, and tells an observer of every primitive and quad.

use super::batch::Batch;
use super::figure::{Figure, SUBPIXELS};
use super::plan::Plan;
use super::probe::{
    DrawRecord, Fate, Observer, PrimitiveRecord, QuadSet, Recorder, Unwatched, Watching, quad_lanes,
};
use super::raster::{BLOCK_WIDTH, Block, Rasteriser};
use super::setup::Setup;
use super::shade::{Datapath, Shader, Workspace};
use crate::fixed::{BLOCK_LANES, InstructionSet};
use crate::memory::Canvas;
use crate::state::{Area, Primitive, Vertex};

/// One observed draw.
pub struct Watcher<'a, D: Datapath> {
    datapath: D,
    instructions: InstructionSet,
    plan: &'a Plan,
    canvas: Canvas<'a>,
    observer: &'a mut dyn Observer,
    workspace: Box<Workspace<D>>,
    recorder: Recorder,
}

impl<'a, D: Datapath> Watcher<'a, D> {
    pub fn new(
        datapath: D,
        instructions: InstructionSet,
        plan: &'a Plan,
        canvas: Canvas<'a>,
        observer: &'a mut dyn Observer,
    ) -> Self {
        Self {
            datapath,
            instructions,
            plan,
            canvas,
            observer,
            workspace: Workspace::new(),
            recorder: Recorder::default(),
        }
    }

    pub fn draw(mut self, primitive: Primitive, vertices: &[Vertex]) {
        let plan = self.plan;
        self.observer.draw(&DrawRecord {
            state: &plan.state,
            program: plan.program.as_deref(),

            early_depth: plan.allows_early_depth(),
        });
        let setup = Setup { datapath: self.datapath, state: &plan.state, window: &plan.window, vertices };
        setup.run(primitive, &mut |assembled| {
            let positions =
                assembled.corners.iter().map(|corner| [corner.x / SUBPIXELS, corner.y / SUBPIXELS]);
            self.observer.primitive(&PrimitiveRecord {
                vertices: assembled.vertices,
                positions: &positions.collect::<arrayvec::ArrayVec<_, 3>>(),
                culled: assembled.figure.as_ref().err().copied(),
            });
            if let Ok(figure) = &assembled.figure {
                self.figure(figure);
            }
        });
        self.observer.draw_end();
    }

    fn figure(&mut self, figure: &Figure) {
        let (plan, bounds) = (self.plan, &figure.bounds);
        if bounds.is_empty() {
            return;
        }
        let (rasteriser, shader) = (
            Rasteriser::new(figure, &plan.state, &plan.window),
            Shader::new(self.datapath, plan, figure, bounds),
        );
        let whole_rows = bounds.x.end as u32;
        let width = self.observer.swath_width().map_or(whole_rows, |width| width.clamp(1, whole_rows));
        let width = width.next_multiple_of(BLOCK_WIDTH as u32) as i32;
        for left in (bounds.x.start / width * width..bounds.x.end).step_by(width as usize) {
            rasteriser.walk::<1>(
                &bounds.intersection(&Area { x: left..left + width, y: bounds.y.clone() }),
                |block| {
                    self.workspace.fragments.blocks.push(block);
                    if self.workspace.fragments.blocks.is_full() {
                        self.shade(&shader);
                    }
                },
            );
        }
        if !self.workspace.fragments.blocks.is_empty() {
            self.shade(&shader);
        }
    }

    fn shade(&mut self, shader: &Shader<'_, D>) {
        let blocks = self.workspace.fragments.blocks.clone();
        let mut watched = QuadSet::default();
        for (quad, x, y) in covered_quads(&blocks) {
            watched.set_if(quad, self.observer.wants_values(x, y));
        }
        for record in &mut self.recorder.0.get_mut()[..4 * blocks.len()] {
            record.reset();
        }

        let (datapath, instructions, traffic) = (self.datapath, self.instructions, Some(&self.recorder));
        if watched.is_empty() {
            let batch =
                Batch { blocks: blocks.len() as u8, datapath, probe: Unwatched, instructions, traffic };
            shader.run(batch, &mut self.workspace, &mut self.canvas);
        } else {
            let probe = Watching::new(&self.recorder, watched);
            let batch = Batch { blocks: blocks.len() as u8, datapath, probe, instructions, traffic };
            shader.run(batch, &mut self.workspace, &mut self.canvas);
        }

        let fragments = &mut self.workspace.fragments;
        for (quad, x, y) in covered_quads(&blocks) {
            let furthest = |lane: usize| {
                fragments.samples().iter().map(|fates| fates[lane]).max().unwrap_or(Fate::Uncovered)
            };
            let record = &mut self.recorder.0.get_mut()[quad];
            (record.x, record.y, record.fates) = (x, y, quad_lanes(quad).map(furthest));
            self.observer.quad(record);
        }
        fragments.blocks.clear();
    }
}

/// The index and top left pixel of each quad in which something is covered.
fn covered_quads(blocks: &[Block]) -> impl Iterator<Item = (usize, i32, i32)> {
    (0..4 * blocks.len()).filter_map(|quad| {
        let block = &blocks[quad / 4];
        let covered = quad_lanes(quad).iter().any(|lane| block.covered.has(lane % BLOCK_LANES));
        covered.then_some((quad, block.x + 2 * (quad % 4) as i32, block.y))
    })
}
