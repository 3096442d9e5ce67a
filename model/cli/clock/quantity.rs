//! Sizes, times and ranges, as people write them.

use std::ops::Range;

const SIZE_UNITS: [&str; 5] = ["B", "KiB", "MiB", "GiB", "TiB"];

pub fn size(bytes: u64) -> String {
    match (bytes.max(1).ilog(1024) as usize).min(SIZE_UNITS.len() - 1) {
        0 => format!("{bytes} B"),
        power => format!("{:.1} {}", bytes as f64 / (1u64 << (10 * power)) as f64, SIZE_UNITS[power]),
    }
}

pub fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.3} s"),
        1e-3.. => format!("{:.3} ms", seconds * 1e3),
        _ => format!("{:.3} us", seconds * 1e6),
    }
}

/// Reads `4096`, `64k`, `1.5G` or `200 MiB`. Every prefix is a power of 1024.
pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let prefix = unit.trim_end_matches('b').trim_end_matches('i');
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number @ 0.0..), Some(power)) => Ok((number * (1u64 << (10 * power)) as f64) as u64),
        _ => Err("write a size such as 500M or 2G"),
    }
}

/// Reads `A..B`, `A..=B`, `A..`, `..B` or one clock.
pub fn parse_clocks(text: &str) -> Result<Range<u64>, &'static str> {
    let bound = |text: &str, open| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    let range = || match (text.split_once("..="), text.split_once("..")) {
        (Some((start, last)), _) => Some(bound(start, 0)?..bound(last, u64::MAX)?.saturating_add(1)),
        (_, Some((start, end))) => Some(bound(start, 0)?..bound(end, u64::MAX)?),
        _ => text.trim().parse().ok().map(|clock: u64| clock..clock.saturating_add(1)),
    };
    match range() {
        Some(range) if range.is_empty() => {
            Err("the range is empty: it runs from A up to, but not including, B")
        }
        range => range.ok_or("write clocks as A..B, such as 100..200"),
    }
}
