//! The blender. The factors and the five unsigned equations are OpenGL's.

use crate::fixed::{Channel, Lanes, Signal, at_most, over_255};
use crate::pipeline::batch::{Batch, fill};
use crate::pipeline::numbers::{Intensity, Numbers, Silicon};
use crate::pipeline::probe::{Part, Probe, Unit, Wire};
use crate::state::{Blend, BlendEquation, BlendFactor};

/// The blender's arithmetic, for one channel. All values lie in 0..=1.
pub trait Blender: Numbers {
    /// A side as it enters the blender, on a surface that stores only these `bits` of a byte.
    fn narrowed(self, equation: BlendEquation, side: Self::Signal, bits: u8) -> Self::Signal;
    /// Each side is a value and its factor.
    fn blend(
        self,
        equation: BlendEquation,
        source: [Self::Signal; 2],
        destination: [Self::Signal; 2],
    ) -> Self::Signal;
}

impl Blender for Silicon {
    /// Measured (Blend_surface): on a 16-bit surface both sides enter with zero low bits.
    #[inline(always)]
    fn narrowed(self, _: BlendEquation, side: Signal, bits: u8) -> Signal {
        Signal::from_byte(side.byte() & bits)
    }

    /// Measured (Blend_tests): there is one rounding; two get 153,024 pixels wrong. The signed equations
    /// ignore both factors, and read the source as two's complement.
    #[inline(always)]
    fn blend(
        self,
        equation: BlendEquation,
        [source, fs]: [Signal; 2],
        [destination, fd]: [Signal; 2],
    ) -> Signal {
        let product = |value: Signal, factor: Signal| (value.0 as u16).wrapping_mul(factor.0 as u16);
        let (from_source, from_destination) = (product(source, fs), product(destination, fd));
        let signed = i16::from(source.byte() as i8);
        match equation {
            BlendEquation::Add => Signal::from_byte(over_255(from_source.saturating_add(from_destination))),
            BlendEquation::Subtract => {
                Signal::from_byte(over_255(from_source.saturating_sub(from_destination)))
            }
            BlendEquation::ReverseSubtract => {
                Signal::from_byte(over_255(from_destination.saturating_sub(from_source)))
            }
            BlendEquation::Min => source.min(destination),
            BlendEquation::Max => source.max(destination),
            BlendEquation::AddSigned => Signal((destination.0 + signed).clamp(0, 255)),
            BlendEquation::ReverseSubtractSigned => Signal((destination.0 - signed).clamp(0, 255)),
        }
    }
}

/// A colour in each lane, as four planes.
pub type Colours<'a, D> = [&'a Lanes<<D as Numbers>::Signal>; 4];

/// The plane that holds a factor, and whether it is one minus that.
/// `spare` takes a factor that no plane holds.
fn factor<'a, D: Numbers>(
    batch: Batch<D, impl Probe>,
    blend: &Blend,
    factor: BlendFactor,
    channel: Channel,
    [source, destination]: [Colours<'a, D>; 2],
    spare: &'a mut Lanes<D::Signal>,
) -> (&'a Lanes<D::Signal>, bool) {
    use BlendFactor::*;
    let constant = match factor {
        SourceColour | InverseSourceColour => return (source[channel], factor == InverseSourceColour),
        SourceAlpha | InverseSourceAlpha => return (source[Channel::A], factor == InverseSourceAlpha),
        DestinationColour | InverseDestinationColour => {
            return (destination[channel], factor == InverseDestinationColour);
        }
        DestinationAlpha | InverseDestinationAlpha => {
            return (destination[Channel::A], factor == InverseDestinationAlpha);
        }
        SourceAlphaSaturate if channel != Channel::A => {
            fill!(batch, &mut *spare, |lane, _| {
                at_most(source[Channel::A][lane], destination[Channel::A][lane].complement())
            });
            return (spare, false);
        }
        Zero => 0,
        One | SourceAlphaSaturate => 255,
        ConstantColour => blend.constant.get(channel),
        InverseConstantColour => 255 - blend.constant.get(channel),
        ConstantAlpha => blend.constant.get(Channel::A),
        InverseConstantAlpha => 255 - blend.constant.get(Channel::A),
    };
    batch.splat(spare, D::Signal::from_byte(constant));
    (spare, false)
}

/// Blends every channel of every lane.
pub fn run<D: Blender>(
    batch: Batch<D, impl Probe>,
    blend: &Blend,
    sides @ [source, destination]: [Colours<'_, D>; 2],
    [first_spare, second_spare]: &mut [Lanes<D::Signal>; 2],
    out: &mut [Lanes<D::Signal>; 4],
) {
    for channel in Channel::ALL {
        let batch = batch.unit(Unit::Blender).part(Part::Channel(channel));
        let (source, destination, out) = (source[channel], destination[channel], &mut out[channel]);
        let (fs, fs_inverted) = factor(batch, blend, blend.source, channel, sides, first_spare);
        let (fd, fd_inverted) = factor(batch, blend, blend.destination, channel, sides, second_spare);
        let turned = |factor: D::Signal, inverted: bool| if inverted { factor.complement() } else { factor };
        // A loop for each equation keeps the choice out of the lanes.
        macro_rules! for_each_equation {
            ($($name:ident)*) => {
                match blend.equation {
                    $(BlendEquation::$name => fill!(batch, out, |lane, probe| {
                        let s = probe.tap(Wire::Source, source[lane]);
                        let fs = probe.tap(Wire::SourceFactor, turned(fs[lane], fs_inverted));
                        let d = probe.tap(Wire::Destination, destination[lane]);
                        let fd = probe.tap(Wire::DestinationFactor, turned(fd[lane], fd_inverted));
                        probe.tap(Wire::Result, batch.datapath.blend(BlendEquation::$name, [s, fs], [d, fd]))
                    }),)*
                }
            };
        }
        for_each_equation!(Add Subtract ReverseSubtract Min Max AddSigned ReverseSubtractSigned);
    }
}
