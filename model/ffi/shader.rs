//! Shaders from C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};

use super::boundary::{Failure, Status, array, bad_argument, fill, guard, keep};
use crate::input::shader::is_source;
use crate::input::{decode_text, limits};
use crate::shader::{Report, Shader};

thread_local! {
    static LAST_CHECK: RefCell<CString> = RefCell::default();
}

fn read(bytes: &[u8]) -> Result<Result<Shader, Report>, Failure> {
    if bytes.len() as u64 > limits::TEXT_BYTES {
        return Err(bad_argument(format_args!(
            "the shader is over the limit of {}",
            limits::size(limits::TEXT_BYTES)
        )));
    }
    Ok(if is_source(bytes) { Shader::parse(&decode_text(bytes)) } else { Shader::from_bytes(bytes) })
}

fn invalid(reason: impl std::fmt::Display) -> Failure {
    Status::InvalidShader.because(reason)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_check(shader: *const u8, size: usize, json: *mut *const c_char) -> Status {
    guard(|| {
        // SAFETY: the caller has `size` bytes there.
        let shader = read(unsafe { array("shader", shader, size) }?)?;
        if !json.is_null() {
            let report = shader.as_ref().map_or_else(|report| report, Shader::warnings);
            let text = keep(&LAST_CHECK, &serde_json::json!(report).to_string());
            // SAFETY: the caller has room for a pointer there.
            unsafe { fill("json", json, 1, &[text]) }?;
        }
        shader.map(drop).map_err(invalid)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn dx8pipe_assemble(
    shader: *const u8,
    size: usize,
    tokens: *mut u32,
    capacity: usize,
    count: *mut usize,
) -> Status {
    guard(|| {
        // SAFETY: the caller has `size` bytes there.
        let shader = read(unsafe { array("shader", shader, size) }?)?.map_err(invalid)?;
        let words = shader.tokens().map_err(invalid)?;
        // SAFETY: the caller has room for a count, and for `capacity` tokens.
        unsafe {
            fill("count", count, 1, &[words.len()]).and_then(|()| fill("tokens", tokens, capacity, &words))
        }
    })
}
