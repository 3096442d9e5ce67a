//! Built-in textures, for bare shaders and for scenes that bring no files.

use std::f32::consts::TAU;

use super::super::Fault;
use super::super::d3d::{Dword, enumerations};
use super::super::syntax::{Node, Value};
use super::{Extent, Format, Texture};
use crate::shader::Shape;

enumerations! {
    /// A picture that can be had at any size. Where it stands for signed data, 128 is zero.
    Pattern { Checker = 0, Gradient = 1, Spot = 2, Plasma = 3, Ripples = 4, Domes = 5, Sky = 6 }
}

impl Pattern {
    pub(super) fn draw(self, extent: Extent) -> Result<Texture, String> {
        Texture::from_fn(Format::A8R8G8B8, extent, |face, _, position| {
            let [u, v, w] = [0, 1, 2].map(|axis| (position[axis] as f32 + 0.5) / extent.size[axis] as f32);
            match extent.shape {
                Shape::Cube => {
                    // Pictures run downward, and directions upward.
                    let [x, y, z] = unit(direction(face, 2.0 * u - 1.0, 2.0 * v - 1.0));
                    self.at([x, -y, z].map(biased))
                }
                _ => self.at([u, v, w]),
            }
        })
    }

    fn at(self, [u, v, w]: [f32; 3]) -> [f32; 4] {
        let wave = |turns: f32| 0.5 + 0.5 * (TAU * turns).sin();
        let (x, y) = (2.0 * u - 1.0, 2.0 * v - 1.0);
        let radius = x.hypot(y).max(f32::EPSILON);
        match self {
            Self::Checker => {
                let is_light = ((8.0 * u) as u32 + (8.0 * v) as u32 + (3.0 * w) as u32) % 2 == 1;
                let [r, g, b] =
                    [u, v, 1.0 - u].map(|tint| if is_light { 0.7 + 0.3 * tint } else { 0.6 * tint });
                [r, g, b, 1.0]
            }
            Self::Gradient => [u, v, w, 1.0],
            Self::Spot => {
                let light = 1.0 / (1.0 + 2.0 * radius * radius);
                [light, light.powf(1.2), light.powf(1.6), 1.0]
            }
            Self::Plasma => {
                [wave(u + wave(v)), wave(v + wave(2.0 * u)), wave(u + v + w), wave(v - 0.5 * wave(u + v))]
            }
            Self::Ripples => {
                let slope = (TAU * 5.0 * radius).sin();
                [
                    biased(slope * x / radius),
                    biased(slope * y / radius),
                    0.4 + 0.6 * wave(5.0 * radius + 0.2),
                    1.0,
                ]
            }
            Self::Domes => {
                let [x, y] = [u, v].map(|along| 2.2 * (4.0 * along).fract() - 1.1);
                let height = 1.0 - x * x - y * y;
                let normal = if height > 0.0 { [x, y, height.sqrt()] } else { [0.0, 0.0, 1.0] };
                let [r, g, b] = normal.map(biased);
                [r, g, b, 1.0]
            }
            Self::Sky => {
                let sun = (-40.0 * ((u - 0.3).powi(2) + (v - 0.2).powi(2))).exp();
                let sky = [0.15 + 1.3 * v, 0.35 + 1.1 * v, 0.85 + 0.3 * v].map(|colour| colour + sun);
                let stripe = 0.7 + 0.3 * wave(4.0 * u).round();
                let ground = [0.5, 0.42, 0.2].map(|colour| colour * stripe * (1.6 - v));
                let [r, g, b] = if v < 0.5 { sky } else { ground };
                [r, g, b, 1.0]
            }
        }
    }
}

fn biased(signed: f32) -> f32 {
    (128.0 + 127.0 * signed) / 255.0
}

fn unit(vector: [f32; 3]) -> [f32; 3] {
    let length = vector.iter().map(|component| component * component).sum::<f32>().sqrt();
    vector.map(|component| component / length)
}

/// The direction that meets a cube's face at (s, t), each from -1 to 1.
fn direction(face: usize, s: f32, t: f32) -> [f32; 3] {
    [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]][face]
}
