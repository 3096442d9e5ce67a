//! Projection, dot products, reflection and cube faces.
//! All rest on one dot-product unit and one reciprocal unit.

use super::mapping;
use crate::fixed::{Argb, Float, Lanes, dot3, unit_to_byte};
use crate::pipeline::batch::{Batch, each_lane};
use crate::pipeline::numbers::{Numbers, Silicon};
use crate::pipeline::probe::{Probe, Value, Wire};
use crate::pipeline::sampler::{Face, Given, Request};
use crate::state::DotMapping;

/// The arithmetic of the address modes that are not bump modes.
pub trait VectorUnit: Numbers {
    fn dot(self, a: [Float; 3], b: [Float; 3]) -> Float;
    /// Divides all of `dividends` by one number.
    fn divide<const N: usize>(self, dividends: [Float; N], divisor: Float) -> [Float; N];
    /// A texel as a vector.
    fn dot_operand(self, source: Self::Texel, mapping: DotMapping) -> [Float; 3];
    /// Reflects `eye` about `normal`, which need not be a unit vector.
    fn reflect(self, normal: [Float; 3], eye: [Float; 3]) -> [Float; 3];
    /// Where BRDF looks, from the two stages that hold the angles of the eye and of the light.
    fn brdf(self, eye: Self::Texel, light: Self::Texel) -> [Float; 3];
    /// Four floats as R, G, B and A, clamped to 0..1.
    fn pass_through(self, values: [Float; 4]) -> Self::Texel;

    /// Whether a cube map reads a Y face and not a Z face, from the two magnitudes. Assumed: Y wins a tie.
    #[inline(always)]
    fn y_beats_z(self, y: Float, z: Float) -> bool {
        y >= z
    }
}

impl VectorUnit for Silicon {
    #[inline(always)]
    fn dot(self, a: [Float; 3], b: [Float; 3]) -> Float {
        dot3(a, b)
    }

    /// Measured (Pixel_shader/DotZW): there is no divider. A true one gets 39 pixels wrong.
    #[inline(always)]
    fn divide<const N: usize>(self, mut dividends: [Float; N], divisor: Float) -> [Float; N] {
        let reciprocal = divisor.reciprocal();
        for dividend in &mut dividends {
            *dividend = *dividend * reciprocal;
        }
        dividends
    }

    #[inline(always)]
    fn dot_operand(self, source: Argb, mapping: DotMapping) -> [Float; 3] {
        mapping::vector(source, mapping)
    }

    /// 2 n (n.e) / (n.n) - e. Measured (Texture_cubemap): without the divide 8 pixels are wrong, and no
    /// normal gives no direction.
    #[inline(always)]
    fn reflect(self, normal: [Float; 3], eye: [Float; 3]) -> [Float; 3] {
        let length_squared = dot3(normal, normal);
        let [along] = self.divide([dot3(normal, eye)], length_squared);
        let twice = Float::exact(2.0 * along.value());
        let component = |axis: usize| {
            let reflected = dot3([twice, -Float::ONE, Float::ZERO], [normal[axis], eye[axis], Float::ZERO]);
            if length_squared == Float::ZERO { Float::ZERO } else { reflected }
        };
        [component(0), component(1), component(2)]
    }

    /// Measured (Texture_BRDF): the two elevations, and the azimuths' difference modulo a turn.
    /// Assumed: the divisor is 65536, not 65535.
    #[inline(always)]
    fn brdf(self, eye: Argb, light: Argb) -> [Float; 3] {
        let turn = |angle: u16| Float::exact(f64::from(angle) / 65536.0);
        [turn(eye.hi()), turn(light.hi()), turn(light.lo().wrapping_sub(eye.lo()))]
    }

    #[inline(always)]
    fn pass_through(self, [r, g, b, a]: [Float; 4]) -> Argb {
        let byte = |value: Float| unit_to_byte(value.value() as f32);
        Argb::from_rgba([byte(r), byte(g), byte(b), byte(a)])
    }
}

/// The face that a direction points at, and where on it, in -1..1 with the second coordinate pointing up.
///
/// Measured (Texture_cubemap): the zero vector reads the first texel of +X. Assumed: X wins its ties.
#[inline(always)]
fn cube_position(unit: impl VectorUnit, [x, y, z]: [Float; 3]) -> (Face, [Float; 2]) {
    let negative = |component: Float| component < Float::ZERO;
    let (face, major, right, up) = if (x.abs() >= y.abs()) & (x.abs() >= z.abs()) {
        if negative(x) { (Face::NegativeX, x, z, y) } else { (Face::PositiveX, x, -z, y) }
    } else if unit.y_beats_z(y.abs(), z.abs()) {
        if negative(y) { (Face::NegativeY, y, x, z) } else { (Face::PositiveY, y, x, -z) }
    } else if negative(z) {
        (Face::NegativeZ, z, -x, y)
    } else {
        (Face::PositiveZ, z, x, y)
    };
    let [right, up] = unit.divide([right, up], major.abs());
    (face, if major.abs() > Float::ZERO { [right, up] } else { [-Float::ONE, Float::ONE] })
}

/// Turns each lane's direction into a face and a position on it, in place.
pub fn aim_at_cube<D: VectorUnit>(batch: Batch<D, impl Probe>, request: &mut Request) {
    request.given = Given::StAndFace;
    each_lane!(batch, request, |Request { position: [x, y, z], faces, .. }, lane, probe| {
        let direction = probe.tap_axes(Wire::Direction, [x[lane], y[lane], z[lane]]);
        (faces[lane], [x[lane], y[lane]]) = cube_position(batch.datapath, direction);
        probe.record(Wire::Face, || Value::integer(faces[lane] as i32, 3));
    });
}

/// Divides the first `N` coordinates by `q`, in place.
pub fn project<D: VectorUnit, const N: usize>(
    batch: Batch<D, impl Probe>,
    q: &Lanes<Float>,
    position: &mut [Lanes<Float>; 3],
) {
    each_lane!(batch, position, |position, lane, _| {
        let quotients = batch.datapath.divide::<N>(std::array::from_fn(|axis| position[axis][lane]), q[lane]);
        for axis in 0..N {
            position[axis][lane] = quotients[axis];
        }
    });
}

/// Turns each lane's texel into a vector.
pub fn operands<D: VectorUnit>(
    batch: Batch<D, impl Probe>,
    mapping: DotMapping,
    source: &Lanes<D::Texel>,
    out: &mut [Lanes<Float>; 3],
) {
    // A loop for each mapping keeps the choice out of the lanes.
    macro_rules! for_each_mapping {
        ($($name:ident)*) => {
            match mapping {
                $(DotMapping::$name => each_lane!(batch, out, |[x, y, z], lane, probe| {
                    let vector = batch.datapath.dot_operand(source[lane], DotMapping::$name);
                    [x[lane], y[lane], z[lane]] = probe.tap_axes(Wire::DotOperand, vector);
                }),)*
            }
        };
    }
    for_each_mapping!(ZeroToOne MinusOneToOneD3d MinusOneToOneGl MinusOneToOne HiLo HemisphereD3d HemisphereGl Hemisphere);
}
