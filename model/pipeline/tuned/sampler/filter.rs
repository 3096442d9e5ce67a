//! The filter.

use super::{Order, Rules};
use crate::fixed::{Channels, low_word};
use crate::pipeline::numbers::{Silicon, Texel};
use crate::pipeline::sampler::{Filter, Reading, SUBTEXELS, Slices, VolumeFilter};
use crate::pipeline::tuned::Tuned;
use crate::pipeline::tuned::numbers::RealTexel;

/// R, G, B and A in steps, between a filter's roundings.
type Exact = [f64; 4];

fn mix([a, b]: [Exact; 2], weight: f64) -> Exact {
    [0, 1, 2, 3].map(|channel| a[channel] + weight * (b[channel] - a[channel]))
}

impl Rules {
    fn reading(&self, mut reading: Reading) -> Reading {
        if self.filters_unsigned {
            reading.signed = Channels::empty();
        }
        reading
    }

    fn read(&self, texel: impl Texel, reading: Reading) -> Exact {
        self.reading(reading).steps(texel)
    }

    /// What a lerp hands on.
    fn settle(&self, mut steps: Exact, reading: Reading) -> RealTexel {
        if self.truncates && !self.ideal {
            // Only a field's low byte has a half to lose.
            let halves = if reading.wide { [0.5, 0.0, 0.5, 0.0] } else { [0.5; 4] };
            steps = [0, 1, 2, 3].map(|channel| steps[channel] - halves[channel]);
        }
        self.mean(steps, reading)
    }

    fn mean(&self, steps: Exact, reading: Reading) -> RealTexel {
        if !self.ideal {
            return Silicon.mean(steps, reading).into();
        }
        if !reading.wide {
            return RealTexel::from_steps(steps);
        }
        // A high byte's fraction belongs in its low byte, which must not round up to 256.
        let [r, g, b, a] = steps;
        let split = |field: f64| ((field / 256.0).floor(), field.rem_euclid(256.0).min(255.49));
        let [(a, r), (g, b)] = [256.0 * a + r, 256.0 * g + b].map(split);
        RealTexel::from_steps([r, g, b, a])
    }

    fn one_sum(&self, rows: [[impl Texel; 2]; 2], [s, t]: [f64; 2], reading: Reading) -> Exact {
        mix(rows.map(|row| mix(row.map(|texel| self.read(texel, reading)), s)), t)
    }
}

impl Filter for Tuned<'_> {
    type Weight = f64;

    fn locate(self, position: f64, blends: bool) -> (i32, f64) {
        let (rules, texels) = (&self.0.filtering, position / SUBTEXELS);
        if !rules.ideal && (!blends || (rules.weight_bits == 8 && !rules.rounds_position)) {
            let (first, weight) = Silicon.locate(position, blends);
            return (first, weight.value());
        }
        if !blends {
            return (low_word(texels.floor()), 0.0);
        }
        let (grid, bias) = (f64::from(1 << rules.weight_bits), if rules.rounds_position { 0.5 } else { 0.0 });
        let from_centre = if rules.ideal { texels } else { (texels * grid + bias).floor() / grid } - 0.5;
        (low_word(from_centre.floor()), from_centre - from_centre.floor())
    }

    fn mip_weight(self, fraction: f64) -> f64 {
        let grid = f64::from(1 << self.0.filtering.mip_weight_bits);
        if self.0.filtering.ideal { fraction } else { (fraction * grid).floor() / grid }
    }

    fn lerp(self, a: RealTexel, b: RealTexel, weight: f64, reading: Reading) -> RealTexel {
        let rules = &self.0.filtering;
        rules.settle(mix([a, b].map(|texel| rules.read(texel, reading)), weight), reading)
    }

    fn mean(self, steps: Exact, reading: Reading) -> RealTexel {
        self.0.filtering.mean(steps, reading)
    }

    fn bilinear(self, rows: [[RealTexel; 2]; 2], [s, t]: [f64; 2], reading: Reading) -> RealTexel {
        let (rules, [[a, b], [c, d]]) = (&self.0.filtering, rows);
        let lerp = |a, b, weight| self.lerp(a, b, weight, reading);
        match if rules.ideal { Order::OneSum } else { rules.order } {
            Order::Forward => lerp(lerp(a, b, s), lerp(c, d, s), t),
            Order::Backward => lerp(lerp(a, c, t), lerp(b, d, t), s),
            Order::OneSum => rules.settle(rules.one_sum(rows, [s, t], reading), reading),
        }
    }

    fn rival_volume(self) -> Option<impl VolumeFilter<Self>> {
        let rules = &self.0.filtering;
        (rules.volume_order != Order::Forward).then_some(
            move |slices @ [near, far]: Slices, [s, t, r]: [f64; 3], reading| {
                if rules.volume_order == Order::OneSum {
                    return rules
                        .settle(mix(slices.map(|rows| rules.one_sum(rows, [s, t], reading)), r), reading);
                }
                let between = |y: usize, x: usize| self.lerp(near[y][x].into(), far[y][x].into(), r, reading);
                self.bilinear([0, 1].map(|y| [between(y, 0), between(y, 1)]), [s, t], reading)
            },
        )
    }

    fn rival_offset(self, stage: usize) -> Option<[f64; 2]> {
        let nudge = self.0.nudge.filter(|nudge| nudge.stage == stage).map_or([0.0; 2], |nudge| nudge.texels);
        Some(nudge.map(|texels| texels + self.0.filtering.offset)).filter(|&offset| offset != [0.0; 2])
    }

    fn kernel(self) -> [[u8; 3]; 3] {
        self.0.filtering.kernel
    }
}
