//! The C interface. `dx8pipe.h` documents each function.
//!
//! # Safety
//!
//! Every function asks the same of its caller: each pointer is null, or is valid for the use and the count
//! that the header gives, and no other thread is using what it points to.

#![allow(unsafe_code, reason = "C hands over raw pointers")]

mod boundary;
mod gpu;
mod shader;

use std::ffi::c_char;

#[unsafe(no_mangle)]
extern "C" fn dx8pipe_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
