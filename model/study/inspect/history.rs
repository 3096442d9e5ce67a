//! What an inspection finds.

use serde::{Serialize, Serializer};

use crate::pipeline::probe::Tap;
use crate::pipeline::tuned::Tuning;
use crate::{Primitive, Profile};

/// A pixel's history.
///
/// It prints as `inspect` does; the alternate form, `{:#}`, adds a terminal's bold and faint styles.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    pub(super) version: u32,
    /// The GPU.
    pub gpu: Profile,
    /// The changes to its arithmetic.
    pub tuning: Tuning,
    /// The picture or the render target that the pixel is in.
    pub picture: String,
    /// The pixel's column and row.
    pub pixel: [u32; 2],
    /// Where it lies in memory.
    #[serde(serialize_with = "hex")]
    pub address: u32,
    /// How many events before those listed were dropped, to bound the memory used.
    pub omitted: u64,
    /// What happened to it, in order.
    pub events: Vec<Event>,
    /// What memory holds at the end.
    pub stored: Stored,
    /// R, G, B and A in the capture's own image, if it has one.
    pub expected: Option<[u8; 4]>,
    /// The GPU's warnings. They are not part of the printed form.
    pub warnings: Vec<String>,
}

impl Inspection {
    /// The version of the JSON form.
    pub(super) const VERSION: u32 = 1;
    /// The most events that are kept.
    pub const MOST_EVENTS: usize = 1000;
}

/// A colour in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stored {
    /// The bits.
    #[serde(serialize_with = "hex")]
    pub word: u32,
    /// How many there are.
    pub width: u8,
    /// R, G, B and A, with narrow channels widened.
    pub rgba: [u8; 4],
}

/// Something that reached the pixel.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Event {
    /// What it was.
    #[serde(flatten)]
    pub cause: Cause,
    /// The colour that it left, if it wrote one.
    pub colour: Option<Stored>,
    /// The word of depth and stencil that it left, if it cleared or tested them.
    #[serde(serialize_with = "optional_hex")]
    pub zeta: Option<u32>,
}

/// What reached a pixel.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Cause {
    /// A clear.
    Clear,
    /// The CPU wrote it.
    Load,
    /// The CPU copied it. The events before this one are of the place that it came from.
    #[non_exhaustive]
    Copy {
        /// That place.
        #[serde(serialize_with = "hex")]
        from: u32,
    },
    /// A point, a line or a triangle.
    Fragment(Box<Fragment>),
}

/// One primitive's attempt on the pixel.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fragment {
    /// The draw, counted from 0.
    pub draw: usize,
    /// How the draw's vertices join up.
    pub primitive: Primitive,
    /// The one, two or three vertices, as indices within the draw.
    pub vertices: Vec<usize>,
    /// Their snapped positions, in pixels.
    pub positions: Vec<[f64; 2]>,
    /// The pixel within the draw's target, which may be laid out otherwise than the picture.
    pub pixel: [u32; 2],
    /// Which of that pixel's samples, on an anti-aliased target.
    pub sample: Option<usize>,
    /// How far it got.
    pub fate: Fate,
    /// The same in words, with the numbers that decided it.
    pub reason: String,
    /// Each unit's values, in the order that they were worked out.
    pub steps: Vec<Step>,
    /// The names of the rules that the draw may rely on and that no frame confirms.
    pub assumed: Vec<&'static str>,
}

/// How far a fragment got. The order is the pipeline's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Fate {
    /// Setup dropped the triangle that would have covered the pixel.
    Culled,
    /// The primitive covers a neighbour in the pixel's 2x2 quad, but not the pixel.
    Missed,
    /// It lies outside the surface clip.
    SurfaceClip,
    /// The window clip dropped it.
    WindowClip,
    /// The stipple pattern dropped it.
    Stipple,
    /// `texkill` dropped it.
    Texkill,
    /// A texel's alpha was zero.
    AlphaKill,
    /// A texel matched the colour key.
    ColourKey,
    /// It failed the alpha test.
    AlphaTest,
    /// Its alpha was too low for the sample.
    AlphaToCoverage,
    /// Its depth lies outside the range.
    DepthRange,
    /// It failed the stencil test.
    StencilTest,
    /// It failed the depth test.
    DepthTest,
    /// It reached the store.
    Written,
}

/// What one unit did with a fragment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Such as `address 1` or `combiner 0 rgb`.
    pub unit: String,
    /// The shader's line that it runs. For a capture, that is the state as xps.1.1.
    pub line: Option<Line>,
    /// The unit's state, in words.
    pub state: Vec<String>,
    /// Its inputs, intermediate values and outputs.
    pub values: Vec<Value>,
    /// Whether nothing can come of it, so that the printed form leaves it out.
    #[serde(skip)]
    pub(super) idle: bool,
}

/// A line of a shader.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// Its number, if it is from a file.
    pub number: Option<u32>,
    /// The instruction.
    pub text: String,
}

/// A value on a wire.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Value {
    /// The wire, as traces name it too.
    pub name: &'static str,
    /// The channel, axis, vertex or texel. It is empty if the wire has only one.
    pub part: String,
    /// Where it comes from or goes to, such as `1-v0` or `-> r0`. It may be empty.
    pub role: String,
    /// The raw bits.
    #[serde(serialize_with = "hex")]
    pub bits: u64,
    /// How many there are. 64 is an IEEE double: an exact product, or the work of a unit that is not the silicon.
    pub width: u8,
    /// What they mean. For an address, a texel or a stored word, it is the bits again.
    #[serde(serialize_with = "any_number")]
    pub number: f64,
    #[serde(skip)]
    pub(super) tap: Tap,
    #[serde(skip)]
    pub(super) style: Style,
}

/// How the printed form treats a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// An input or a product of a multiplier that is not in use.
    Idle,
    /// Four bytes, of which these are two's complement.
    Texel(crate::fixed::Channels),
}

fn hex<S: Serializer>(bits: &impl std::fmt::LowerHex, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&format_args!("{bits:#x}"))
}

fn optional_hex<S: Serializer>(bits: &Option<u32>, serializer: S) -> Result<S::Ok, S::Error> {
    bits.map(|bits| format!("{bits:#x}")).serialize(serializer)
}

/// What JSON cannot write is a string, as in a capture.
fn any_number<S: Serializer>(number: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match number.is_finite() {
        true => serializer.serialize_f64(*number),
        false => serializer.serialize_str(&number.to_string().to_lowercase()),
    }
}
