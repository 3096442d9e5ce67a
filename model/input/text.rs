//! Text as editors and tools of any age saved it.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::SHIFT_JIS;

use super::{Error, limits, read_bytes};
use crate::text::{BYTE_ORDER_MARK, TERMINATORS, is_padding, with_line_feeds};

/// Reads a text file of at most [`limits::TEXT_BYTES`] with [`decode_text`].
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(decode_text(&read_bytes(path, limits::TEXT_BYTES)?))
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else a legacy code page.
///
/// Every line of the result ends in `\n` alone, and a trailing NUL or Ctrl-Z is dropped.
pub fn decode_text(bytes: &[u8]) -> String {
    let text = match WideEncoding::detect(bytes) {
        Some(encoding) => encoding.characters(bytes.iter().copied()).collect(),
        None => decode_narrow(bytes),
    };
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    let blank_from = text.trim_end_matches(is_padding).len();
    let end = text[blank_from..].find(TERMINATORS).map_or(text.len(), |at| blank_from + at);
    with_line_feeds(&text[..end])
}

/// Whether `bytes` look like text in an encoding that [`decode_text`] reads.
pub(super) fn is_text(bytes: &[u8]) -> bool {
    const SAMPLE: usize = 4096;
    !decode_text(&bytes[..bytes.len().min(SAMPLE)]).contains('\0')
}

/// Decodes UTF-8, or failing that the likeliest legacy code page.
pub(super) fn decode_narrow(bytes: &[u8]) -> Cow<'_, str> {
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    // A few words are too little for the detector's statistics, but kana are no accident.
    let japanese = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes);
    if let Some(text) = japanese.filter(|text| text.contains(|c| matches!(c, 'ぁ'..='ヶ'))) {
        return text;
    }
    const SAMPLE: usize = 64 << 10;
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let sample = &bytes[first..bytes.len().min(first + SAMPLE)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, first + sample.len() == bytes.len());
    detector.guess(None, Utf8Detection::Deny).decode_without_bom_handling(bytes).0
}

/// An encoding whose units are wider than a byte.
#[derive(Clone, Copy)]
pub(super) struct WideEncoding {
    unit_bytes: usize,
    big_endian: bool,
}

impl WideEncoding {
    /// Goes by the byte-order mark, or by the zeroes in the ASCII that each of our formats starts with.
    pub(super) fn detect(start: &[u8]) -> Option<Self> {
        let (unit_bytes, big_endian) = match start {
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, 1..=0x7f, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, 0, 0, 0, 1..=0x7f, ..] => (4, true),
            [0xff, 0xfe, ..] | [9..=0x7f, 0, 9..=0x7f, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 9..=0x7f, 0, 9..=0x7f, ..] => (2, true),
            _ => return None,
        };
        Some(Self { unit_bytes, big_endian })
    }

    fn characters(self, mut bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = char> {
        let mut unit = move || {
            (0..self.unit_bytes).try_fold(0, |unit, index| {
                let place = if self.big_endian { self.unit_bytes - 1 - index } else { index };
                Some(unit | u32::from(bytes.next()?) << (8 * place))
            })
        };
        std::iter::from_fn(move || {
            let character = match unit()? {
                high @ 0xd800..=0xdbff => char::decode_utf16([high as u16, unit()? as u16]).next()?.ok(),
                code => char::from_u32(code),
            };
            Some(character.unwrap_or(char::REPLACEMENT_CHARACTER))
        })
    }

    /// A stream that gives `source` as UTF-8.
    pub(super) fn transcode(self, source: impl BufRead) -> impl Read {
        Transcoder { encoding: self, source, pending: io::Cursor::default() }
    }
}

struct Transcoder<R> {
    encoding: WideEncoding,
    source: R,
    pending: io::Cursor<String>,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        const BATCH: usize = 4096;
        if self.pending.fill_buf()?.is_empty() {
            let mut failure = Ok(());
            let bytes = self.source.by_ref().bytes();
            let bytes = bytes.map_while(|byte| byte.map_err(|error| failure = Err(error)).ok());
            self.pending = io::Cursor::new(self.encoding.characters(bytes).take(BATCH).collect());
            failure?;
        }
        self.pending.read(buffer)
    }
}
