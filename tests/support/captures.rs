//! Small captures that put known pixels in memory, so that a test needs no drawing.

use dx8pipe::Image;
use dx8pipe::input::encode_png;
use serde_json::{Value, json};

use super::Scratch;

pub const HEADER: &str = r#"{"capture":{"version":1,"gpu":"nv2a"}}"#;

/// A picture in which every channel varies, alpha included.
pub fn pattern(width: u32, height: u32) -> Image {
    Image::from_fn(width, height, |x, y| {
        [3 * x + 10, 5 * y + 20, x ^ y, 255 - x % 64].map(|level| level as u8)
    })
}

/// `image` with some pixels replaced.
pub fn altered(image: &Image, changes: &[(u32, u32, [u8; 4])]) -> Image {
    Image::from_fn(image.width(), image.height(), |x, y| {
        let change = changes.iter().find(|change| (change.0, change.1) == (x, y));
        change.map_or(image.pixel(x, y).unwrap(), |change| change.2)
    })
}

/// An `expect` record of the A8R8G8B8 surface at address 0, with `fields` added or replaced.
pub fn expect(width: u32, height: u32, fields: Value) -> String {
    let mut record = json!({ "address": "0x0", "pitch": 4 * width, "width": width, "height": height, "format": "a8r8g8b8" });
    record.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    json!({ "expect": record }).to_string()
}

impl Scratch {
    /// Writes a capture of a header and `records`.
    pub fn capture(&self, name: &str, records: &[&str]) {
        self.write(name, format!("{HEADER}\n{}\n", records.join("\n")));
    }

    /// Writes `STEM.jsonl`, which loads `ours` and expects `fields` of it.
    pub fn capture_of(&self, stem: &str, ours: &Image, fields: Value) {
        let bytes: Vec<u8> = ours.pixels().iter().flat_map(|&[r, g, b, a]| [b, g, r, a]).collect();
        self.write(&format!("{stem}.bin"), bytes);
        let load = json!({ "load": { "address": "0x0", "file": format!("{}.bin", last_part(stem)) } });
        self.capture(
            &format!("{stem}.jsonl"),
            &[&load.to_string(), &expect(ours.width(), ours.height(), fields)],
        );
    }

    /// Writes `STEM.jsonl`, which gives `ours`, and `STEM.png`, which holds `theirs`.
    pub fn pair(&self, stem: &str, ours: &Image, theirs: &Image) {
        self.capture_of(stem, ours, json!({ "image": format!("{}.png", last_part(stem)) }));
        self.write(&format!("{stem}.png"), encode_png(theirs));
    }

    /// The names in a folder, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

fn last_part(stem: &str) -> &str {
    stem.rsplit('/').next().unwrap()
}
