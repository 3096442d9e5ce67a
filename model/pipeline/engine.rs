//! Keeps memory, the queue and the bound textures in step with each other.

use std::sync::Arc;

use super::combine::CombinerProgram;
use super::numbers::Silicon;
use super::plan::{Effort, Plan};
use super::probe::{ClearRecord, Observer};
use super::queue::{Job, Queue, Resources};
use super::rop::Clearing;
use super::sampler::{Bindings, Sampler};
use super::setup::Setup;
use super::shade::Datapath;
use super::tuned::{Rules, Tuned};
use super::watch::Watcher;
use crate::fixed::InstructionSet;
use crate::memory::{Extent, Memory, Target, TextureLayout};
use crate::state::{Clear, PixelProgram, Primitive, State, Surface, Vertex};

/// Draws typed state into memory.
pub struct Engine {
    pub resources: Resources,
    /// `None` is the silicon's arithmetic.
    tuning: Option<Arc<Rules>>,
    memory: Memory,
    queue: Queue,
    bindings: Bindings,
    /// The last draw's plan, while its state and its textures stand.
    plan: Option<Arc<Plan>>,
    combiners: Option<Arc<CombinerProgram>>,
}

/// Evaluates `$body` with `$datapath` as the engine's arithmetic.
macro_rules! with_datapath {
    ($engine:expr, |$datapath:ident| $body:expr) => {
        match $engine.tuning.clone().as_deref().map(Tuned) {
            Some($datapath) => $body,
            None => {
                let $datapath = Silicon;
                $body
            }
        }
    };
}

impl Engine {
    pub fn new() -> Self {
        Self {
            resources: Resources { threads: 1, instructions: InstructionSet::best() },
            tuning: None,
            memory: Memory::new(),
            queue: Queue::new(Target::new(Surface::default())),
            bindings: Bindings::default(),
            plan: None,
            combiners: None,
        }
    }

    pub fn tune(&mut self, tuning: Option<Rules>) {
        self.flush();
        self.bindings.clear();
        (self.tuning, self.plan) = (tuning.map(Arc::new), None);
    }

    /// Says that the state has changed.
    pub fn forget_plan(&mut self) {
        self.plan = None;
    }

    fn flush(&mut self) {
        with_datapath!(self, |datapath| self.queue.run(datapath, self.resources, &mut self.memory));
    }

    /// Memory, with all drawing done.
    pub fn memory(&mut self) -> &Memory {
        self.flush();
        &self.memory
    }

    /// Memory, for the CPU to write `extent`.
    pub fn memory_for_writing(&mut self, extent: Extent) -> &mut [u8] {
        self.flush();
        self.overwrite(extent);
        self.memory.bytes_mut(&[extent])
    }

    fn overwrite(&mut self, extent: Extent) {
        if self.bindings.forget(extent) {
            self.plan = None;
        }
    }

    fn overwrite_target(&mut self, zeta: bool) {
        self.overwrite(self.queue.target.colour.extent);
        if zeta {
            self.overwrite(self.queue.target.zeta.extent);
        }
    }

    fn aim_at(&mut self, surface: Surface) {
        if self.queue.target.surface != surface {
            self.flush();
            self.queue.target = Target::new(surface);
        }
    }

    fn enqueue(&mut self, job: Job) {
        self.queue.push(job);
        if self.queue.is_full() {
            self.flush();
        }
    }

    pub fn clear(&mut self, clear: &Clear, surface: Surface, observer: Option<&mut dyn Observer>) {
        let clearing = Clearing::new(clear, &surface);
        if let Some(observer) = observer {
            observer.clear(&ClearRecord { clear, surface: &surface, area: &clearing.area });
        }
        self.aim_at(surface);
        self.overwrite_target(clearing.writes_zeta());
        self.enqueue(Job::Clear(clearing));
    }

    /// `decode` gives the state and any interpreted shader. It is called only if they have changed.
    pub fn draw(
        &mut self,
        decode: impl FnOnce() -> (State, Option<Arc<dyn PixelProgram>>),
        primitive: Primitive,
        vertices: &[Vertex],
        observer: Option<&mut dyn Observer>,
    ) {
        let effort = if observer.is_some() || self.tuning.is_some() { Effort::Full } else { Effort::Least };
        let plan = self
            .plan
            .take()
            .filter(|plan| plan.effort == effort)
            .unwrap_or_else(|| self.compile(decode(), effort));
        self.plan = Some(Arc::clone(&plan));
        self.aim_at(plan.state.surface);
        self.overwrite_target(plan.zeta.uses_surface());

        let Some(observer) = observer else {
            return with_datapath!(self, |datapath| self.set_up(datapath, &plan, primitive, vertices));
        };
        self.flush();
        let (instructions, canvas) = (self.resources.instructions, self.queue.target.whole(&mut self.memory));
        with_datapath!(self, |datapath| {
            Watcher::new(datapath, instructions, &plan, canvas, observer).draw(primitive, vertices);
        });
    }

    fn set_up(
        &mut self,
        datapath: impl Datapath,
        plan: &Arc<Plan>,
        primitive: Primitive,
        vertices: &[Vertex],
    ) {
        let setup = Setup { datapath, state: &plan.state, window: &plan.window, vertices };
        setup.run(primitive, &mut |assembled| {
            if let Ok(figure) = assembled.figure {
                self.enqueue(Job::Draw(Arc::clone(plan), Box::new(figure)));
            }
        });
    }

    fn compile(
        &mut self,
        (mut state, program): (State, Option<Arc<dyn PixelProgram>>),
        effort: Effort,
    ) -> Arc<Plan> {
        if self.bindings.is_full() {
            // Waiting jobs hold on to their textures.
            self.flush();
            self.bindings.clear();
        }
        if let Some(rules) = &self.tuning {
            rules.rewrite(&mut state);
        }
        let (shadow, earlier) = (state.shader.shadow, self.combiners.take());
        let plan = Plan::new(state, program, effort, earlier, |stage, texture| {
            let source = self.bindings.find(texture).unwrap_or_else(|| {
                let mut layout = TextureLayout::new(&texture.image);
                layout.dxt = self.tuning.as_deref().map_or(layout.dxt, Rules::dxt);
                if layout.extents().into_iter().any(|extent| self.queue.touches(extent)) {
                    self.flush();
                }
                self.bindings.bind(texture, layout, &self.memory)
            });
            Sampler::new(stage, *texture, source, shadow)
        });
        self.combiners = Some(Arc::clone(&plan.combiners));
        Arc::new(plan)
    }
}
