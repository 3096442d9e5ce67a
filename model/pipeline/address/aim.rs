//! Where each fetching mode looks.

use super::stage::{Latches, Pass};
use super::{AddressUnit, aim_at_cube, bump, vector};
use crate::fixed::{Channel, Float};
use crate::pipeline::batch::each_lane;
use crate::pipeline::interpolate::Varying;
use crate::pipeline::probe::Probe;
use crate::pipeline::sampler::Given;
use crate::state::StageMode;

impl<D: AddressUnit, P: Probe> Pass<'_, D, P> {
    /// Fills in the request.
    pub(super) fn aim(&mut self) {
        use StageMode::*;
        let (index, mode) = (self.index, self.stage().mode);
        match mode {
            Project2d => self.project::<2>(),
            Project3d => self.project::<3>(),
            CubeMap => self.interpolate(index, 3),
            BumpEnvMap | BumpEnvMapLuminance => self.displace(),
            DependentAr => self.redirect([Channel::A, Channel::R]),
            DependentGb => self.redirect([Channel::G, Channel::B]),
            DependentRgb | DependentRgbCube => self.follow_source(),
            Brdf => self.brdf(),
            DotS => {
                self.take_dots(index, 1);
                self.batch.splat(&mut self.latches.request.position[1], Float::ZERO);
            }
            DotSt => self.take_dots(index, 2),
            DotStr3d | DotStrCube => self.take_dots(index, 3),
            DotReflectDiffuse => {
                self.dot_product(index + 1);
                self.take_dots(index + 1, 3);
            }
            DotReflectSpecular | DotReflectSpecularConst => self.reflect(),
            None | PassThrough | ClipPlane | DotZw | DotProduct | DotPassThrough | DotStrPassThrough => {}
        }
        let in_volume = matches!(mode, Project3d | Brdf | DotStr3d | DependentRgb);
        self.latches.request.given = if in_volume { Given::Str } else { Given::St };
        if mode.aims_at_cube() {
            aim_at_cube(self.batch, &mut self.latches.request);
        }
    }

    fn project<const AXES: usize>(&mut self) {
        self.interpolate(self.index, AXES);
        // The reciprocal of one is exact.
        if !matches!(self.interpolants.attributes.coordinates[self.index][3], Varying::Flat(Float::ONE)) {
            self.interpolants.coordinate(self.batch, self.index, 3, &mut self.latches.q);
            vector::project::<D, AXES>(self.batch, &self.latches.q, &mut self.latches.request.position);
        }
    }

    /// `texbem` and `texbeml`.
    fn displace(&mut self) {
        let (index, stage) = (self.index, self.stage());
        if self.batch.datapath.projects_bump() {
            self.project::<2>();
        } else {
            self.interpolate(index, 2);
        }
        let binades = [self.interpolants.binades(index, 0), self.interpolants.binades(index, 1)];
        let source = &self.latches.texels[usize::from(stage.source)];
        bump::displace(self.batch, stage.bump, source, binades, &mut self.latches.request.position);
    }

    /// `texreg2ar` and `texreg2gb`.
    fn redirect(&mut self, channels: [Channel; 2]) {
        let source = &self.latches.texels[usize::from(self.stage().source)];
        bump::redirect(self.batch, channels, source, &mut self.latches.request.position);
    }

    /// `texreg2rgb`. Assumed: it reads the source through the stage's dot mapping.
    fn follow_source(&mut self) {
        let stage = self.stage();
        let source = &self.latches.texels[usize::from(stage.source)];
        vector::operands(self.batch, stage.dot_mapping, source, &mut self.latches.request.position);
    }

    fn brdf(&mut self) {
        let batch = self.batch;
        let (eye, light) = (&self.latches.texels[self.index - 2], &self.latches.texels[self.index - 1]);
        each_lane!(batch, &mut self.latches.request.position, |[s, t, r], lane, _| {
            [s[lane], t[lane], r[lane]] = batch.datapath.brdf(eye[lane], light[lane]);
        });
    }

    /// The normal is the three dot products. The eye is those stages' q, or a constant.
    fn reflect(&mut self) {
        let (batch, mode) = (self.batch, self.stage().mode);
        let Latches { dots, vector: eye, request, .. } = self.latches;
        for (axis, eye) in eye.iter_mut().enumerate() {
            match mode {
                StageMode::DotReflectSpecularConst => batch.splat(eye, self.program.eye[axis].into()),
                _ => self.interpolants.coordinate(batch, axis + 1, 3, eye),
            }
        }
        let ([ex, ey, ez], [_, nx, ny, nz]) = (&*eye, &*dots);
        each_lane!(batch, &mut request.position, |[x, y, z], lane, _| {
            let (normal, eye) = ([nx[lane], ny[lane], nz[lane]], [ex[lane], ey[lane], ez[lane]]);
            [x[lane], y[lane], z[lane]] = batch.datapath.reflect(normal, eye);
        });
    }
}
