//! The most that an input may ask for. Each limit is far above real use, and is checked before allocating.
//!
//! A later release may raise a limit, and will never lower one.

/// Bytes in a scene, once it is decoded to UTF-8.
pub const SCENE_BYTES: u64 = 4 << 20;
/// Bytes in a shader or an included file.
pub const TEXT_BYTES: u64 = 16 << 20;
/// Bytes in an image or texture file.
pub const IMAGE_BYTES: u64 = 272 << 20;
/// The width or height of an image, or of the surface that an `expect` record views.
pub const IMAGE_SIDE: u32 = 8192;
/// The width or height of a scene's target: the most that the chip can draw to.
pub const SURFACE_SIDE: u32 = 4095;
/// Bytes in one line of a capture or a log.
pub const LINE_BYTES: usize = 64 << 20;
/// Bytes in one line of a trace, which is parsed into a tree many times its size.
pub const TRACE_LINE_BYTES: usize = 1 << 20;
/// Vertices in one draw.
pub const DRAW_VERTICES: usize = 1 << 20;
/// Bytes that a gzipped capture, log or trace may expand to. A plain one may be any length.
pub const DECOMPRESSED_BYTES: u64 = 1 << 30;
/// Bytes in a name or path that a capture gives.
pub const NAME_BYTES: usize = 1024;
/// Threads that the command line and the C interface will start.
pub const THREADS: usize = 1024;

/// A number of bytes as a message gives it.
pub(crate) fn size(bytes: u64) -> String {
    match bytes {
        _ if bytes >= 1 << 30 && bytes.is_multiple_of(1 << 30) => format!("{} GiB", bytes >> 30),
        _ if bytes >= 1 << 20 && bytes.is_multiple_of(1 << 20) => format!("{} MiB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}

/// Holds an image or a surface to [`IMAGE_SIDE`].
pub(super) fn check_sides(kind: &str, width: u32, height: u32) -> Result<(), String> {
    if [width, height].iter().all(|side| (1..=IMAGE_SIDE).contains(side)) {
        return Ok(());
    }
    Err(format!("the {kind} is {width}x{height}: each side must be from 1 to the limit of {IMAGE_SIDE}"))
}
