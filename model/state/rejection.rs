//! State that the chip refuses to draw with. The model draws anyway, and warns.
//!
//! Documented: envytools' hardware tests, which ran on desktop cards.

use super::*;

/// A reason for the chip to raise an error when a draw starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Rejection {
    #[error("bits {}:{} of method {} hold {:#x}, which is illegal or unknown", .0.bits.0, .0.bits.1, .0.method, .0.code)]
    Illegal(IllegalField),
    #[error("{0}")]
    Target(&'static str),
    #[error("texture stage {0}: {1}")]
    Stage(usize, &'static str),
    #[error("combiner {0}: {1}")]
    Combiner(usize, &'static str),
}

/// The complaints whose condition holds.
fn broken<const N: usize>(rules: [(bool, &'static str); N]) -> impl Iterator<Item = &'static str> {
    rules.into_iter().filter_map(|(broken, complaint)| broken.then_some(complaint))
}

impl Registers {
    /// The whole state, and each reason that `profile`'s chip has to refuse it.
    pub fn decode_checked(&self, profile: Profile) -> (State, Vec<Rejection>) {
        let mut illegal = Vec::new();
        let state: State = self.decode_noting(&mut illegal);
        let mut rejections: Vec<_> = illegal.into_iter().map(Rejection::Illegal).collect();
        if matches!(profile, Profile::R200 | Profile::Reference) {
            return (state, rejections);
        }
        rejections.extend(state.target_faults().map(Rejection::Target));
        for stage in 0..STAGES {
            let texture = state.fetches(stage).then(|| texture_faults(&state.textures[stage]));
            let faults = state.stage_faults(stage, profile).chain(texture.into_iter().flatten());
            rejections.extend(faults.map(|fault| Rejection::Stage(stage, fault)));
        }
        for (stage, general) in state.combiners.active().iter().enumerate() {
            rejections
                .extend(combiner_faults(general, profile).map(|fault| Rejection::Combiner(stage, fault)));
        }
        (state, rejections)
    }
}

impl State {
    fn target_faults(&self) -> impl Iterator<Item = &'static str> {
        use ColourFormat::*;
        let Surface { colour_format, order, anti_aliasing, .. } = self.surface;
        let swizzled = order == SurfaceOrder::Swizzled;
        let signed_blend = self.blend.enabled && self.blend.equation.is_signed();
        broken([
            (
                matches!(colour_format, B8 | G8B8)
                    && (swizzled || self.depth.enabled || self.stencil.enabled),
                "a B8 or G8B8 surface cannot be swizzled, depth-tested or stencil-tested",
            ),
            (
                colour_format == B8 && self.blend.enabled && !signed_blend,
                "a B8 surface takes only signed blends",
            ),
            (
                signed_blend
                    && matches!(colour_format, Z1R5G5B5 | O1R5G5B5 | R5G6B5 | Z1A7R8G8B8 | O1A7R8G8B8),
                "a signed blend needs a surface with 8-bit channels",
            ),
            (swizzled && anti_aliasing != AntiAliasing::Center1, "a swizzled surface cannot be anti-aliased"),
            (!(1..=8).contains(&self.combiners.count), "the number of general combiners must be 1 to 8"),
        ])
    }

    fn stage_faults(&self, index: usize, profile: Profile) -> impl Iterator<Item = &'static str> {
        use StageMode::*;
        let Stage { mode, source, dot_mapping, bump, .. } = self.shader.stages[index];
        let modes = self.shader.stages.map(|stage| stage.mode);
        let in_place = match mode {
            Brdf => index >= 2,
            DotProduct => matches!(index, 1 | 2),
            DotSt | DotZw => index >= 2 && modes[index - 1] == DotProduct,
            DotReflectDiffuse => {
                index == 2 && matches!(modes[3], DotReflectSpecular | DotReflectSpecularConst)
            }
            DotReflectSpecular | DotReflectSpecularConst => {
                index == 3 && matches!(modes, [_, DotProduct, DotProduct | DotReflectDiffuse, _])
            }
            DotStr3d | DotStrCube | DotStrPassThrough => index == 3 && modes[1..3] == [DotProduct; 2],
            _ => index > 0 || !mode.reads_source(),
        };
        let source = usize::from(source);
        let no_source = source >= index
            || matches!(modes[source], None | ClipPlane | DotProduct | DotZw | DotReflectDiffuse);
        let steep = [bump.m00, bump.m01, bump.m10, bump.m11].iter().any(|entry| entry.abs() > 8.0);
        broken([
            (mode.needs_nv25() && profile != Profile::Nv25, "only the nv25 profile has this mode"),
            (!in_place, "the mode cannot stand at this stage, or lacks the dot-product stages that it needs"),
            (in_place && mode.reads_source() && no_source, "its source stage gives no texel"),
            (
                mode.fetches() && !self.textures[index].enabled,
                "the mode fetches, but the texture is disabled",
            ),
            (
                mode.takes_dot()
                    && matches!(dot_mapping, DotMapping::HemisphereD3d | DotMapping::HemisphereGl),
                "dot mappings 5 and 6 raise an invalid-data error",
            ),
            (matches!(mode, BumpEnvMap | BumpEnvMapLuminance) && steep, "a bump matrix entry is beyond 8.0"),
        ])
    }
}

fn texture_faults(texture: &Texture) -> impl Iterator<Item = &'static str> + use<> {
    let image = &texture.image;
    let (texel, linear) = (image.format.texel(), image.format.is_linear());
    let volume = image.dimensions == Dimensions::Three;
    let square = image.dimensions == Dimensions::Two && image.log_size[0] == image.log_size[1];
    let largest = if volume { 9 } else { 12 };
    broken([
        (
            texture.log_anisotropy > 0 && (volume || texture.convolves()),
            "anisotropy cannot go with a volume or a convolution filter",
        ),
        (
            texture.key_mode != ColourKeyMode::Off && texel.is_compressed(),
            "a DXT texture cannot be colour-keyed",
        ),
        (
            linear && matches!(texture.address_modes[0], AddressMode::Repeat | AddressMode::Mirror),
            "a linear texture cannot repeat or mirror",
        ),
        (
            image.cube && (!square || linear || texel.is_depth()),
            "a cube map must be square, swizzled and not depth",
        ),
        (volume && (linear || texel.is_depth()), "a volume cannot be linear or hold depth"),
        (!linear && image.log_size.iter().any(|&log| log > largest), "the texture is too large"),
    ])
}

fn combiner_faults(general: &General, profile: Profile) -> impl Iterator<Item = &'static str> + use<> {
    let General { colour, alpha, .. } = general;
    let collides = |colour: &Product, alpha: &Product| {
        colour.blue_to_alpha
            && colour.destination != Register::Zero
            && colour.destination == alpha.destination
    };
    let bad_scale = |half: &Half| half.bias && matches!(half.scale, Scale::Four | Scale::Half);
    broken([
        (
            collides(&colour.ab, &alpha.ab) || collides(&colour.cd, &alpha.cd),
            "blue-to-alpha and the alpha half write the same register",
        ),
        (
            (colour.compare || alpha.compare) && profile != Profile::Nv25,
            "only the nv25 profile has the compare output",
        ),
        (bad_scale(colour) || bad_scale(alpha), "a bias goes only with a scale of 1 or 2"),
    ])
}
