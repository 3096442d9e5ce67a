//! The observer that keeps what one command does to a few samples.

use std::collections::VecDeque;

use arrayvec::ArrayVec;

use super::Inspection;
use super::site::Site;
use crate::pipeline::probe::{
    self, ClearRecord, Culled, DrawRecord, Observer, PrimitiveRecord, QuadRecord, Tap, Unit, Wire,
};
use crate::state::{Area, Clear, State, Surface};

/// A point, line or triangle, after setup.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub vertices: ArrayVec<usize, 3>,
    pub positions: ArrayVec<[f64; 2], 3>,
    pub culled: Option<Culled>,
}

impl Shape {
    /// Whether it is a triangle with the pixel's centre inside it or on its edge.
    fn surrounds(&self, pixel: [i32; 2]) -> bool {
        let [a, b, c] = self.positions[..] else { return false };
        let [x, y] = pixel.map(|it| f64::from(it) + 0.5);
        let sides =
            [(a, b), (b, c), (c, a)].map(|([x0, y0], [x1, y1])| (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
        sides != [0.0; 3] && (sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0))
    }
}

/// One shape's dealings with one site.
#[derive(Clone, Debug)]
pub struct Sighting {
    pub site: Site,
    pub shape: Shape,
    /// `None` if the shape surrounds the pixel, but the rasteriser made no quad there.
    pub fate: Option<probe::Fate>,
    pub taps: Vec<Tap>,
}

impl Sighting {
    /// The values on a wire of a unit, in order.
    pub fn on(&self, unit: Unit, wire: Wire) -> impl Iterator<Item = probe::Value> {
        self.taps.iter().filter(move |tap| (tap.unit, tap.wire) == (unit, wire)).map(|tap| tap.value)
    }

    /// The bits of the first value on a wire.
    pub fn bits(&self, unit: Unit, wire: Wire) -> Option<u32> {
        self.on(unit, wire).next().map(|value| value.bits as u32)
    }
}

/// Watches one draw.
pub struct DrawWatcher {
    /// The sites, and what each has seen.
    pub sites: Vec<(Site, Seen)>,
    /// The draw's state, and whether a shader is interpreted.
    pub state: Option<(State, bool)>,
    shape: Shape,
}

/// The latest sightings at one site.
#[derive(Default)]
pub struct Seen {
    pub sightings: VecDeque<Sighting>,
    pub omitted: u64,
    /// Whether the current shape has made a quad here.
    reached: bool,
}

impl Seen {
    fn push(&mut self, sighting: Sighting) {
        if self.sightings.len() == Inspection::MOST_EVENTS {
            self.sightings.pop_front();
            self.omitted += 1;
        }
        self.sightings.push_back(sighting);
    }
}

impl DrawWatcher {
    pub fn new(sites: impl IntoIterator<Item = Site>) -> Self {
        Self {
            sites: sites.into_iter().map(|site| (site, Seen::default())).collect(),
            state: None,
            shape: Shape::default(),
        }
    }

    fn end_shape(&mut self) {
        let shape = std::mem::take(&mut self.shape);
        for (site, seen) in &mut self.sites {
            if !std::mem::take(&mut seen.reached) && shape.surrounds(site.pixel) {
                seen.push(Sighting { site: *site, shape: shape.clone(), fate: None, taps: Vec::new() });
            }
        }
    }
}

/// The pixel's place in the quad at (x, y), if it is there.
fn place_in_quad(site: Site, x: i32, y: i32) -> Option<usize> {
    let [right, down] = [site.pixel[0] - x, site.pixel[1] - y];
    ((0..2).contains(&right) && (0..2).contains(&down)).then(|| (2 * down + right) as usize)
}

/// A pixel's taps without those of its other samples. A sample's own follow its number.
fn of_sample(taps: &[Tap], sample: usize) -> Vec<Tap> {
    let mut wanted = true;
    let keep = |tap: &&Tap| {
        if tap.wire == Wire::Sample {
            wanted = tap.value.bits == sample as u64;
        }
        wanted && tap.wire != Wire::Sample
    };
    taps.iter().filter(keep).copied().collect()
}

impl Observer for DrawWatcher {
    fn wants_values(&mut self, x: i32, y: i32) -> bool {
        self.sites.iter().any(|&(site, _)| place_in_quad(site, x, y).is_some())
    }

    fn draw(&mut self, record: &DrawRecord<'_>) {
        self.state = Some((record.state.clone(), record.program.is_some()));
    }

    fn primitive(&mut self, record: &PrimitiveRecord<'_>) {
        self.end_shape();
        self.shape = Shape {
            vertices: record.vertices.iter().copied().collect(),
            positions: record.positions.iter().copied().collect(),
            culled: record.culled,
        };
    }

    fn quad(&mut self, quad: &QuadRecord) {
        for (site, seen) in &mut self.sites {
            if let Some(place) = place_in_quad(*site, quad.x, quad.y) {
                let taps = of_sample(&quad.taps[place], site.sample);
                seen.reached = true;
                seen.push(Sighting {
                    site: *site,
                    shape: self.shape.clone(),
                    fate: Some(quad.fates[place]),
                    taps,
                });
            }
        }
    }

    fn draw_end(&mut self) {
        self.end_shape();
    }
}

/// Watches one write of methods, which can clear once.
#[derive(Default)]
pub struct ClearWatcher(pub Option<(Clear, Surface, Area)>);

impl Observer for ClearWatcher {
    fn wants_values(&mut self, _: i32, _: i32) -> bool {
        false
    }

    fn clear(&mut self, record: &ClearRecord<'_>) {
        self.0 = Some((*record.clear, *record.surface, record.area.clone()));
    }

    fn quad(&mut self, _: &QuadRecord) {}
}
