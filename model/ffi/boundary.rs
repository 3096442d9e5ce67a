//! Where C's pointers become slices, and Rust's errors and panics become statuses.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::LocalKey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    Ok = 0,
    InvalidShader = 1,
    BadArgument = 2,
    BufferTooSmall = 3,
    InternalError = 4,
}

impl Status {
    pub fn because(self, reason: impl Display) -> Failure {
        Failure { status: self, reason: reason.to_string() }
    }
}

pub struct Failure {
    status: Status,
    reason: String,
}

pub fn bad_argument(reason: impl Display) -> Failure {
    Status::BadArgument.because(reason)
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

#[unsafe(no_mangle)]
extern "C" fn dx8pipe_last_error() -> *const c_char {
    LAST_ERROR.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs the body of a C function, and lets no panic out of it.
pub fn guard(body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(Status::InternalError.because(format_args!("a bug in dx8pipe: {}", message.unwrap_or("a panic"))))
    });
    outcome.err().map_or(Status::Ok, |Failure { status, reason }| {
        keep(&LAST_ERROR, &reason);
        status
    })
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Stores `text` for C to read. A thread that is ending has no storage left, and reads an empty string.
pub fn keep(slot: &'static LocalKey<RefCell<CString>>, text: &str) -> *const c_char {
    let store = |slot: &RefCell<CString>| {
        slot.replace(c_string(text));
        slot.borrow().as_ptr()
    };
    slot.try_with(store).unwrap_or(c"".as_ptr())
}

fn check_array<T>(name: &str, pointer: *const T, count: usize) -> Result<(), Failure> {
    if pointer.is_null() || !pointer.is_aligned() {
        return Err(bad_argument(format_args!("`{name}` is NULL or misaligned")));
    }
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(bad_argument(format_args!("`{name}` cannot have {count} elements")));
    }
    Ok(())
}

/// The caller's array.
///
/// # Safety
///
/// `pointer` is null, or points to `count` elements that outlive the result.
pub unsafe fn array<'a, T>(name: &str, pointer: *const T, count: usize) -> Result<&'a [T], Failure> {
    if count == 0 {
        return Ok(&[]);
    }
    check_array(name, pointer, count)?;
    // SAFETY: the pointer is aligned and not null, the size is possible, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(pointer, count) })
}

/// Copies `values` to the caller's array, which need not be initialised.
///
/// # Safety
///
/// `pointer` is null, or has room for `capacity` elements.
pub unsafe fn fill<T: Copy>(
    name: &str,
    pointer: *mut T,
    capacity: usize,
    values: &[T],
) -> Result<(), Failure> {
    let count = values.len();
    if count > capacity {
        return Err(
            Status::BufferTooSmall.because(format_args!("`{name}` holds {capacity}, and {count} are needed"))
        );
    }
    if count > 0 {
        check_array(name, pointer, count)?;
        // SAFETY: the pointer is aligned and not null, and the caller vouches for room that is enough.
        unsafe { pointer.copy_from(values.as_ptr(), count) };
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        let stage = 9;
        assert_eq!(guard(|| panic!("no stage {stage}\0")), Status::InternalError);
        assert_eq!(LAST_ERROR.take().to_str(), Ok("a bug in dx8pipe: no stage 9\\0"));
    }
}
