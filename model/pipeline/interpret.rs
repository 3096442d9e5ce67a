//! Runs an interpreted shader in place of the texture address units.

use super::address::{self, AddressUnit};
use super::batch::Batch;
use super::combine::Planes;
use super::interpolate::Interpolants;
use super::numbers::{Intensity, Texel};
use super::plan::Plan;
use super::probe::{Fate, Probe, Unit, Wire};
use super::raster::Fragments;
use super::sampler::Given;
use crate::fixed::{Channel, Float, Lanes};
use crate::state::{ProgramHost, ProgramPixel, Register, RegisterFormat, SAMPLERS};

/// What an interpreted shader works on.
pub struct Latches<D: AddressUnit> {
    pixels: Vec<ProgramPixel>,
    texels: Lanes<D::Texel>,
}

impl<D: AddressUnit> Default for Latches<D> {
    fn default() -> Self {
        Self { pixels: Vec::new(), texels: Lanes::default() }
    }
}

/// If the plan has a program, shades a batch and leaves its colour in t0.
/// `v0`, `v1` and the fog factor must be in their registers.
pub fn run<D: AddressUnit>(
    batch: Batch<D, impl Probe>,
    plan: &Plan,
    interpolants: &Interpolants<D>,
    Latches { pixels, texels }: &mut Latches<D>,
    address: &mut address::Latches<D>,
    planes: &mut Planes<D>,
    fragments: &mut Fragments,
) {
    let Some(program) = &plan.program else { return };
    let [r, g, b] = plan.state.fog.colour.map(|byte| f64::from(byte) / 255.0);
    pixels.clear();
    pixels.extend((0..batch.lanes()).map(|lane| {
        let mut colour =
            |register| planes.register(register).each_ref().map(|plane| plane[lane].steps() / 255.0);
        let (colours, fog) =
            ([colour(Register::V0), colour(Register::V1)], [r, g, b, colour(Register::Fog)[Channel::A]]);
        ProgramPixel { colours, fog, ..ProgramPixel::default() }
    }));
    for (set, axis) in (0..SAMPLERS).flat_map(|set| (0..4).map(move |axis| (set, axis))) {
        let values = &mut address.request.position[0];
        interpolants.coordinate(batch, set, axis, values);
        pixels
            .iter_mut()
            .zip(values.iter())
            .for_each(|(pixel, value)| pixel.coordinates[set][axis] = value.value());
    }
    show_coordinates(batch, pixels);

    program.shade(pixels, &mut Host { batch, plan, address, texels });

    let (near, far) = (f64::from(plan.state.depth.near), f64::from(plan.state.depth.far));
    for (lane, pixel) in pixels.iter().enumerate() {
        for (plane, unit) in planes.register(Register::T0).iter_mut().zip(pixel.result) {
            plane[lane] = D::Signal::from_steps(255.0 * unit);
        }
        address.depth[lane] = Float::exact(near + pixel.depth * (far - near));
    }
    for register in &Register::TEXTURES[1..] {
        planes.register(*register).iter_mut().for_each(|plane| batch.splat(plane, D::Signal::default()));
    }
    fragments.test(batch, Fate::ClipPlane, |lane| !pixels[lane].killed);
}

/// Shows the probe the coordinate sets that hold anything.
fn show_coordinates<D: AddressUnit, P: Probe>(batch: Batch<D, P>, pixels: &[ProgramPixel]) {
    for (lane, pixel) in pixels.iter().enumerate().filter(|_| P::WATCHING) {
        for (set, coordinates) in (0..).zip(pixel.coordinates).filter(|(_, it)| it[..3] != [0.0; 3]) {
            let probe = batch.probe.unit(Unit::Address(set)).lane(lane);
            probe.tap_axes(Wire::Coordinate, coordinates.map(Float::<24>::exact));
        }
    }
}

struct Host<'a, D: AddressUnit, P> {
    batch: Batch<'a, D, P>,
    plan: &'a Plan,
    address: &'a mut address::Latches<D>,
    texels: &'a mut Lanes<D::Texel>,
}

impl<D: AddressUnit, P: Probe> ProgramHost for Host<'_, D, P> {
    fn sample(&mut self, stage: usize, positions: &[[f64; 3]], texels: &mut [[f64; 4]]) {
        let Some(Some(sampler)) = self.plan.samplers.get(stage) else {
            return texels.fill([0.0, 0.0, 0.0, 255.0]);
        };
        let (batch, request, image) =
            (self.batch.unit(Unit::Address(stage as u8)), &mut self.address.request, &sampler.texture.image);
        let [width, height] =
            if image.format.is_linear() { image.linear_size.map(f64::from) } else { [1.0; 2] };
        for (lane, &[s, t, r]) in positions.iter().enumerate().take(batch.lanes()) {
            let position = batch.probe.lane(lane).tap_axes(Wire::Position, [s * width, t * height, r]);
            for (out, coordinate) in request.position.iter_mut().zip(position) {
                out[lane] = if D::SILICON { Float::cut(coordinate) } else { Float::exact(coordinate) };
            }
        }
        request.given = Given::Str;
        if image.cube {
            address::aim_at_cube(batch, request);
        }

        sampler.sample(batch, request, &mut self.address.sampler, self.texels);
        for (out, texel) in texels.iter_mut().zip(self.texels.iter()) {
            *out = Channel::ALL.map(|channel| texel.steps(channel, sampler.texture.signed.has(channel)));
        }
    }

    fn register_format(&self) -> Option<RegisterFormat> {
        self.batch.datapath.register_format()
    }

    fn tap(&mut self, pixel: usize, line: u32, value: [f64; 4]) {
        for channel in Channel::ALL {
            self.batch
                .probe
                .unit(Unit::Instruction(line))
                .lane(pixel)
                .channel(channel)
                .tap(Wire::Result, value[channel]);
        }
    }
}
