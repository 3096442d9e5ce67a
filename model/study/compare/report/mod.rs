//! A comparison as a static page that works from disk.
//!
//! The page is the same for every report. It reads `results.js`, and then one script in `images/` for each
//! image that is looked at, so its speed does not depend on how many there are.

mod entry;
mod packing;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::json;

pub(super) use entry::Entry;

use super::difference::Pair;
use super::judge::Shot;
use super::{Comparison, Settings};
use crate::Image;
use crate::input::{Error, OutputFolder, Region, printable};
use crate::pipeline::tuned::Tuning;
use crate::study::inspect::Inspection;

macro_rules! page_files {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("page/", $name)))),*] };
}

const PAGE: [(&str, &str); 6] =
    page_files!["index.html", "report.css", "report.js", "detail.js", "viewer.js", "pictures.js"];

/// A report that is being written. Nothing appears until it is finished.
pub(super) struct Report {
    path: PathBuf,
    folder: OutputFolder,
}

impl Report {
    pub fn create(path: &Path) -> Result<Self, Error> {
        Ok(Self { path: path.to_owned(), folder: OutputFolder::create(path)? })
    }

    /// Stores `area` of the model's picture, and of the other one if it differs.
    pub fn add_pictures(
        &self,
        id: &str,
        ours: &Image,
        area: Region,
        differing: Option<Pair>,
    ) -> Result<(), Error> {
        let failed = |error| Error::io(&self.path, "write", &error);
        let theirs = differing.map(|pair| packing::pack_against(pair.theirs, ours, area));
        let theirs = theirs.transpose().map_err(failed)?;
        self.deliver(id, &json!({ "ours": packing::pack(ours, area).map_err(failed)?, "theirs": theirs }))
    }

    /// Stores the inspector's view of an image's worst pixels, if it has any.
    pub fn add_inspections(&self, entry: &mut Entry, shot: &Shot, tuning: &Tuning) -> Result<(), Error> {
        let places = entry.worst_places();
        if places.is_empty() {
            return Ok(());
        }
        entry.inspected = true;
        let inspections = Inspection::of_pixels(shot.chosen, shot.expectation, &places, tuning)?;
        let by_place =
            places.iter().zip(inspections).map(|([x, y], it)| (format!("{x},{y}"), it.to_string()));
        self.deliver(&format!("{}-inspected", entry.id), &by_place.collect::<BTreeMap<_, _>>())
    }

    pub fn finish(
        self,
        mut entries: Vec<Entry>,
        comparison: &Comparison,
        settings: &Settings,
    ) -> Result<(), Error> {
        entries.sort_by_key(|entry| Reverse(entry.badness()));
        let warnings = comparison.warnings.iter().map(|(warning, inputs)| {
            json!({ "message": printable(warning), "first": printable(&inputs[0].to_string_lossy()), "inputs": inputs.len() })
        });
        let results = json!({
            "theirs": if settings.against.is_some() { "Theirs" } else { "Hardware" },
            "images": entries,
            "errors": comparison.errors.iter().map(Error::to_string).collect::<Vec<_>>(),
            "warnings": warnings.collect::<Vec<_>>(),
        });
        self.folder.write("results.js", format!("const RESULTS = {results};\n").as_bytes())?;
        for (name, text) in PAGE {
            self.folder.write(name, text.as_bytes())?;
        }
        self.folder.finish()
    }

    fn deliver(&self, name: &str, contents: &impl Serialize) -> Result<(), Error> {
        let script = format!("deliver({}, {});\n", json!(name), json!(contents));
        self.folder.write(&format!("images/{name}.js"), script.as_bytes()).map(drop)
    }
}
