//! A bit-exact model of the DirectX 8 era pixel pipeline: NVIDIA's NV2A (Xbox) and GeForce3.
//!
//! Drive a [`Gpu`] as a driver would: write Kelvin methods, load memory, draw, and read a surface.
//!
//! ```
//! use dx8pipe::{Gpu, Primitive, Profile, SurfaceView, Vertex, ViewFormat};
//!
//! let mut gpu = Gpu::new(Profile::Nv2a);
//! gpu.write(0x0200, &[64 << 16, 64 << 16, 0x128, 256, 0x1000]); // a 64x64 A8R8G8B8 surface at 0x1000
//! gpu.write(0x02c0, &[64 << 16]); // the window clip, across
//! gpu.write(0x02e0, &[64 << 16]); // and down
//! gpu.write(0x0358, &[0x0101_0101]); // write every channel
//! gpu.write(0x1e60, &[1]); // one general combiner, which is idle
//! gpu.write(0x0288, &[0x04, 0x1400]); // the final combiner gives v0
//!
//! let triangle = [[0.0, 0.0], [64.0, 0.0], [0.0, 64.0]].map(|[x, y]| {
//!     let mut vertex = Vertex::at([x, y, 0.0, 1.0]);
//!     vertex.diffuse = [x / 64.0, y / 64.0, 0.0, 1.0];
//!     vertex
//! });
//! gpu.draw(Primitive::Triangles, &triangle);
//!
//! let image = gpu.read(&SurfaceView::new(0x1000, 256, 64, 64, ViewFormat::A8R8G8B8))?;
//! assert_eq!(image.pixel(8, 16), Some([34, 66, 0, 255]));
//! assert!(gpu.take_warnings().is_empty());
//! # Ok::<(), dx8pipe::OutOfRange>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | replay a capture, a scene or a bare shader | [`input::Input`] |
//! | assemble, validate or disassemble a shader | [`shader::Shader`] |
//! | compare with frames, inspect a pixel, explain a draw, weigh precision | [`study`] |
//! | count clocks, or follow them with `tracing` | [`clock`] |
//!
//! The default `cli` feature builds the `dx8pipe` command. A library's users can turn it off.

pub mod clock;
mod ffi;
mod fixed;
pub mod input;
mod memory;
mod pipeline;
pub mod shader;
mod state;
pub mod study;
mod text;

pub use memory::{Image, MEMORY_SIZE, OutOfRange, SurfaceView, ViewFormat};
pub use pipeline::{Gpu, Warning};
pub use state::{Command, Primitive, Profile, UnknownProfile, Vertex};
