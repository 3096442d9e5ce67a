//! The console's one flat memory.

use std::cell::Cell;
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

/// A run of bytes as the GPU addresses it, which may wrap around the end of memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extent {
    start: u32,
    length: u32,
}

impl Extent {
    pub fn new(address: u32, length: u64) -> Self {
        Self { start: address % MEMORY_SIZE, length: length.min(MEMORY_SIZE.into()) as u32 }
    }

    pub fn length(self) -> usize {
        self.length as usize
    }

    /// Its indices, unless it wraps.
    pub fn range(self) -> Option<Range<usize>> {
        Memory::range(self.start, self.length.into()).ok()
    }

    pub fn overlaps(self, other: Self) -> bool {
        let starts_in =
            |a: Self, b: Self| a.length > 0 && a.start.wrapping_sub(b.start) % MEMORY_SIZE < b.length;
        starts_in(self, other) || starts_in(other, self)
    }
}

/// The address space. The CPU's accesses are checked; the GPU's wrap around, as its address lines do.
pub struct Memory {
    bytes: Box<[u8]>,
    /// All that may not be zero, unless that has become too much to list.
    written: Option<Vec<Extent>>,
}

thread_local! {
    /// The last memory that this thread dropped, zeroed again.
    /// Fresh pages cost more than a typical capture's drawing.
    static SPARE: Cell<Option<Box<[u8]>>> = const { Cell::new(None) };
}

impl Drop for Memory {
    fn drop(&mut self) {
        const MOST_KEPT: usize = 16 << 20;
        let ranges = self
            .written
            .take()
            .and_then(|written| written.into_iter().map(Extent::range).collect::<Option<Vec<_>>>());
        if let Some(ranges) =
            ranges.filter(|ranges| ranges.iter().map(Range::len).sum::<usize>() <= MOST_KEPT)
        {
            ranges.into_iter().for_each(|range| self.bytes[range].fill(0));
            // A thread that is ending keeps nothing.
            _ = SPARE.try_with(|spare| spare.set(Some(std::mem::take(&mut self.bytes))));
        }
    }
}

impl Memory {
    /// Memory that holds zeroes.
    pub fn new() -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        Self {
            bytes: spare.unwrap_or_else(|| vec![0; MEMORY_SIZE as usize].into()),
            written: Some(Vec::new()),
        }
    }

    /// The indices of `length` bytes at `address`.
    pub fn range(address: u32, length: u64) -> Result<Range<usize>, OutOfRange> {
        match u64::from(address).checked_add(length) {
            Some(end) if end <= u64::from(MEMORY_SIZE) => Ok(address as usize..end as usize),
            _ => Err(OutOfRange { address, length }),
        }
    }

    /// A copy of an extent's bytes.
    pub fn snapshot(&self, extent: Extent) -> Vec<u8> {
        let (before, from_start) = self.bytes.split_at(extent.start as usize);
        let head = &from_start[..extent.length().min(from_start.len())];
        [head, &before[..extent.length() - head.len()]].concat()
    }

    /// All of memory.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// All of memory, of which only `extents` may be changed.
    pub fn bytes_mut(&mut self, extents: &[Extent]) -> &mut [u8] {
        const MOST_LISTED: usize = 64;
        self.written.take_if(|written| {
            for &extent in extents {
                if !written.contains(&extent) {
                    written.push(extent);
                }
            }
            written.len() > MOST_LISTED
        });
        &mut self.bytes
    }
}
