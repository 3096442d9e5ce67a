//! A GPU behind a C handle.

use std::collections::VecDeque;
use std::ffi::{CStr, CString, c_char};
use std::ptr;

use super::boundary::{Failure, Status, array, bad_argument, c_string, fill, guard};
use crate::input::limits;
use crate::{Gpu, Primitive, Profile, SurfaceView, Vertex, ViewFormat, Warning};

/// In the order of the header's values.
const VIEW_FORMATS: [ViewFormat; 2] = [ViewFormat::A8R8G8B8, ViewFormat::R5G6B5];

/// `dx8pipe_gpu`.
struct Handle {
    gpu: Gpu,
    /// Set while a call is under way, so it stays set after a panic.
    broken: bool,
    warnings: VecDeque<Warning>,
    /// The warning that the caller was last given.
    shown: CString,
}

/// `dx8pipe_vertex`.
#[derive(Clone, Copy)]
#[repr(C)]
struct CVertex {
    position: [f32; 4],
    diffuse: [f32; 4],
    specular: [f32; 4],
    back_diffuse: [f32; 4],
    back_specular: [f32; 4],
    tex: [[f32; 4]; 4],
    fog: f32,
    point_size: f32,
    edge: u32,
}

impl CVertex {
    const DEFAULT: Self = Self {
        position: Vertex::UNSET,
        diffuse: Vertex::UNSET,
        specular: Vertex::UNSET,
        back_diffuse: Vertex::UNSET,
        back_specular: Vertex::UNSET,
        tex: [Vertex::UNSET; 4],
        fog: 0.0,
        point_size: 0.0,
        edge: 1,
    };
}

impl From<&CVertex> for Vertex {
    fn from(vertex: &CVertex) -> Self {
        let CVertex { position, diffuse, specular, back_diffuse, back_specular, tex, fog, point_size, edge } =
            *vertex;
        let tex = std::array::from_fn(|set| tex.get(set).copied().unwrap_or(Self::UNSET));
        Self {
            position,
            diffuse,
            specular,
            back_diffuse,
            back_specular,
            tex,
            fog,
            point_size,
            edge: edge != 0,
        }
    }
}

/// Runs `body` on a handle that is not null and has never met a panic.
fn with(handle: Option<&mut Handle>, body: impl FnOnce(&mut Handle) -> Result<(), Failure>) -> Status {
    guard(|| {
        let handle = handle.ok_or_else(|| bad_argument("`gpu` is NULL"))?;
        if std::mem::replace(&mut handle.broken, true) {
            return Err(Status::InternalError.because("this GPU met a bug earlier: destroy it"));
        }
        let outcome = body(handle);
        handle.broken = false;
        outcome
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_create(profile: *const c_char) -> Option<Box<Handle>> {
    let mut handle = None;
    guard(|| {
        // SAFETY: a name that is not null is a C string.
        let name = (!profile.is_null()).then(|| unsafe { CStr::from_ptr(profile) }.to_string_lossy());
        let gpu = Gpu::new(name.map_or(Ok(Profile::default()), |name| name.parse()).map_err(bad_argument)?);
        handle = Some(Box::new(Handle {
            gpu,
            broken: false,
            warnings: VecDeque::new(),
            shown: CString::default(),
        }));
        Ok(())
    });
    handle
}

#[unsafe(no_mangle)]
extern "C" fn dx8pipe_destroy(handle: Option<Box<Handle>>) {
    guard(|| {
        drop(handle);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn dx8pipe_set_threads(handle: Option<&mut Handle>, threads: u32) -> Status {
    with(handle, |handle| {
        if !(1..=limits::THREADS).contains(&(threads as usize)) {
            return Err(bad_argument(format_args!("`threads` must be from 1 to {}", limits::THREADS)));
        }
        handle.gpu.set_threads(threads as usize);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_write(
    handle: Option<&mut Handle>,
    method: u32,
    words: *const u32,
    count: usize,
) -> Status {
    with(handle, |handle| {
        // SAFETY: the caller has `count` words there.
        handle.gpu.write(method, unsafe { array("words", words, count) }?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_load(
    handle: Option<&mut Handle>,
    address: u32,
    bytes: *const u8,
    size: usize,
) -> Status {
    with(handle, |handle| {
        // SAFETY: the caller has `size` bytes there.
        let bytes = unsafe { array("bytes", bytes, size) }?;
        handle.gpu.load(address, bytes).map_err(bad_argument)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_vertex_init(vertex: *mut CVertex) -> Status {
    // SAFETY: the caller has room for a vertex there.
    guard(|| unsafe { fill("vertex", vertex, 1, &[CVertex::DEFAULT]) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_draw(
    handle: Option<&mut Handle>,
    primitive: u32,
    vertices: *const CVertex,
    count: usize,
) -> Status {
    with(handle, |handle| {
        let known = Primitive::begun_by(primitive);
        let primitive =
            known.ok_or_else(|| bad_argument(format_args!("there is no primitive {primitive}")))?;
        if count > limits::DRAW_VERTICES {
            return Err(bad_argument(format_args!(
                "a draw has at most {} vertices: split it",
                limits::DRAW_VERTICES
            )));
        }
        // SAFETY: the caller has `count` vertices there.
        let vertices = unsafe { array("vertices", vertices, count) }?;
        handle.gpu.draw(primitive, &vertices.iter().map(Vertex::from).collect::<Vec<_>>());
        Ok(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_read_surface(
    handle: Option<&mut Handle>,
    address: u32,
    pitch: u32,
    width: u16,
    height: u16,
    format: u32,
    rgba: *mut u8,
    size: usize,
) -> Status {
    with(handle, |handle| {
        let known = VIEW_FORMATS.get(format as usize);
        let format = known.ok_or_else(|| bad_argument(format_args!("there is no format {format}")))?;
        let image = handle
            .gpu
            .read(&SurfaceView::new(address, pitch, width, height, *format))
            .map_err(bad_argument)?;
        // SAFETY: the caller has room for `size` bytes there.
        unsafe { fill("rgba", rgba, size, image.pixels().as_flattened()) }
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_read_memory(
    handle: Option<&mut Handle>,
    address: u32,
    bytes: *mut u8,
    size: usize,
) -> Status {
    with(handle, |handle| {
        let memory =
            handle.gpu.read_memory(address, size.try_into().unwrap_or(u32::MAX)).map_err(bad_argument)?;
        // SAFETY: the caller has room for `size` bytes there.
        unsafe { fill("bytes", bytes, size, memory) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn dx8pipe_next_warning(handle: Option<&mut Handle>) -> *const c_char {
    let mut text = ptr::null();
    with(handle, |handle| {
        if handle.warnings.is_empty() {
            handle.warnings = handle.gpu.take_warnings().into();
        }
        if let Some(warning) = handle.warnings.pop_front() {
            handle.shown = c_string(&warning.to_string());
            text = handle.shown.as_ptr();
        }
        Ok(())
    });
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gpu_that_met_a_panic_refuses_further_work() {
        // SAFETY: null is allowed.
        let mut handle = unsafe { dx8pipe_create(ptr::null()) };
        assert_eq!(dx8pipe_set_threads(handle.as_deref_mut(), 0), Status::BadArgument);
        assert_eq!(dx8pipe_set_threads(handle.as_deref_mut(), 1), Status::Ok);
        assert_eq!(with(handle.as_deref_mut(), |_| panic!()), Status::InternalError);
        assert_eq!(dx8pipe_set_threads(handle.as_deref_mut(), 1), Status::InternalError);
    }
}
