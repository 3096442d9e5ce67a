//! The console's one flat memory.

use std::ops::Range;

/// The size of the address space: the Xbox's 64 MiB.
pub const MEMORY_SIZE: u32 = 64 << 20;

/// An access by the CPU that does not fit in the address space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{length} bytes at {address:#010x} do not fit in memory: keep them below {MEMORY_SIZE:#010x} (64 MiB)"
)]
pub struct OutOfRange {
    address: u32,
    length: u64,
}

/// The address space. The CPU's accesses are checked; the GPU's wrap around, as its address lines do.
pub struct Memory {
    bytes: Box<[u8]>,
}

impl Memory {
    /// Memory that holds zeroes.
    pub fn new() -> Self {
        Self { bytes: vec![0; MEMORY_SIZE as usize].into_boxed_slice() }
    }

    /// The indices of `length` bytes at `address`.
    pub fn range(address: u32, length: u64) -> Result<Range<usize>, OutOfRange> {
        match u64::from(address).checked_add(length) {
            Some(end) if end <= u64::from(MEMORY_SIZE) => Ok(address as usize..end as usize),
            _ => Err(OutOfRange { address, length }),
        }
    }

    /// All of memory.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// All of memory, for writing.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}
