//! From a fragment's colour to the colour surface: blend or logic op, packing and masks.

use std::hint::select_unpredictable;

use super::blend::{self, Blender, Colours};
use super::transfer::{Samples, Updates};
use crate::fixed::{Channel, Lanes};
use crate::memory::{Canvas, PixelPacking};
use crate::pipeline::batch::{Batch, each_lane, fill};
use crate::pipeline::numbers::{Intensity, Numbers};
use crate::pipeline::probe::{Fate, Probe, Unit, Value, Wire};
use crate::state::{Blend, ColourFormat, LogicOp, State};

/// The store's working registers.
pub struct Latches<D: Numbers> {
    stored: Lanes<u32>,
    narrowed: [Lanes<D::Signal>; 3],
    destination: [Lanes<D::Signal>; 4],
    factors: [Lanes<D::Signal>; 2],
    blended: [Lanes<D::Signal>; 4],
    updates: Updates,
}

impl<D: Numbers> Default for Latches<D> {
    fn default() -> Self {
        Self {
            stored: Lanes::default(),
            narrowed: Default::default(),
            destination: Default::default(),
            factors: Default::default(),
            blended: Default::default(),
            updates: Updates::default(),
        }
    }
}

/// The unit's state for one draw.
#[derive(Clone, Copy, Debug)]
pub struct StoreUnit {
    format: ColourFormat,
    packing: PixelPacking,
    mask: u32,
    blend: Option<Blend>,
    logic: Option<LogicOp>,
}

impl StoreUnit {
    pub fn new(state: &State) -> Self {
        let packing = PixelPacking::new(state.surface.colour_format);
        Self {
            format: state.surface.colour_format,
            packing,
            mask: packing.write_mask(state.store.channels),
            blend: (state.blend.enabled && !state.store.logic).then_some(state.blend),
            logic: state.store.logic.then_some(state.store.logic_op),
        }
    }

    /// Whether it writes anything.
    pub fn writes(&self) -> bool {
        self.mask != 0
    }

    /// Stores one sample of each live pixel.
    pub fn run<D: Blender, P: Probe>(
        &self,
        batch: Batch<D, P>,
        source: Colours<'_, D>,
        samples: Samples<'_>,
        fates: &Lanes<Fate>,
        canvas: &mut Canvas<'_>,
        Latches { stored, narrowed, destination, factors, blended, updates }: &mut Latches<D>,
    ) {
        let batch = batch.only(|lane| fates[lane] == Fate::Alive);
        let (Self { packing, mask, .. }, mut colours) = (*self, source);
        if self.blend.is_some() || self.logic.is_some() || P::WATCHING {
            samples.read(batch, canvas.colour(), stored);
        }
        let stored = &*stored;
        if let Some(blend) = &self.blend {
            match self.format {
                ColourFormat::A8R8G8B8 => unpack(batch, || COMMON, stored, destination),
                _ => unpack(batch, move || packing, stored, destination),
            }
            for (channel, narrowed) in Channel::RGB.into_iter().zip(narrowed) {
                let (source, bits) = (colours[channel], packing.blended_bits(channel));
                if bits != u8::MAX {
                    let narrow = |side| batch.datapath.narrowed(blend.equation, side, bits);
                    fill!(batch, &mut *narrowed, |lane, _| narrow(source[lane]));
                    colours[channel] = narrowed;
                    // Unpacking has already given the silicon its zero low bits.
                    if !D::SILICON {
                        destination[channel].iter_mut().for_each(|side| *side = narrow(*side));
                    }
                }
            }
            blend::run(batch, blend, [colours, destination.each_ref()], factors, blended);
            colours = blended.each_ref();
        }

        match self.format {
            ColourFormat::A8R8G8B8 => pack(batch, || COMMON, mask, colours, fates, updates),
            _ => pack(batch, move || packing, mask, colours, fates, updates),
        }
        if let Some(operation) = self.logic {
            let table = truth_table(operation);
            each_lane!(batch, &mut updates.words, |words, lane, _| words[lane] =
                logic(table, words[lane], stored[lane]));
        }
        let (shown, width) = (batch.unit(Unit::Store), 8 * self.format.bytes());
        shown.show(Wire::Before, |lane| Value::word(stored[lane], width));
        shown.show(Wire::After, |lane| Value::word(updates.applied(lane, stored[lane]), width));
        samples.write(batch, canvas.colour(), updates);
    }
}

/// The commonest format gets loops of its own, in which its shifts are constants.
const COMMON: PixelPacking = PixelPacking::new(ColourFormat::A8R8G8B8);

fn unpack<D: Numbers>(
    batch: Batch<D, impl Probe>,
    packing: impl Fn() -> PixelPacking,
    stored: &Lanes<u32>,
    out: &mut [Lanes<D::Signal>; 4],
) {
    each_lane!(batch, out, |[r, g, b, a], lane, _| {
        let ([red, green, blue, alpha], signal) = (packing().unpack(stored[lane]), D::Signal::from_byte);
        (r[lane], g[lane], b[lane], a[lane]) = (signal(red), signal(green), signal(blue), signal(alpha));
    });
}

fn pack<D: Numbers>(
    batch: Batch<D, impl Probe>,
    packing: impl Fn() -> PixelPacking,
    mask: u32,
    [r, g, b, a]: Colours<'_, D>,
    fates: &Lanes<Fate>,
    out: &mut Updates,
) {
    each_lane!(batch, out, |Updates { words, masks }, lane, _| {
        words[lane] = packing().pack([r[lane].byte(), g[lane].byte(), b[lane].byte(), a[lane].byte()]);
        masks[lane] = select_unpredictable(fates[lane] == Fate::Alive, mask, 0);
    });
}

/// The result where both, only the source, only the destination, and neither of them have a one.
fn truth_table(operation: LogicOp) -> [u32; 4] {
    // Documented: OpenGL numbers the operations by this very table.
    [0, 1, 2, 3].map(|case| if operation as u8 >> case & 1 == 1 { u32::MAX } else { 0 })
}

/// Assumed: a logic op acts on the stored bits, in place of blending.
#[inline(always)]
fn logic([both, only_source, only_stored, neither]: [u32; 4], source: u32, stored: u32) -> u32 {
    source & (stored & both | !stored & only_source) | !source & (stored & only_stored | !stored & neither)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logic_ops_do_what_their_names_say() {
        let (s, d) = (0b1100, 0b1010);
        let cases = [
            (LogicOp::AndReverse, s & !d),
            (LogicOp::Xor, s ^ d),
            (LogicOp::NoOp, d),
            (LogicOp::OrInverted, !s | d),
        ];
        for (operation, expected) in cases {
            assert_eq!(logic(truth_table(operation), s, d), expected, "{operation:?}");
        }
    }
}
