//! Saving an input's pictures.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::output::contained;
use super::{Error, Input, Kind, OutputFolder, Record, capture, encode_png, write_png};
use crate::Gpu;

impl Input {
    /// Replays on `gpu`, saves the pictures as RGBA PNGs, and lists the files. After an error there are none.
    ///
    /// For a capture, `out` is a folder, and each picture takes its expectation's name. Otherwise it is a file.
    pub fn render(&self, gpu: &mut Gpu, out: &Path) -> Result<Vec<PathBuf>, Error> {
        if self.kind() != Kind::Capture {
            self.replay(gpu, |_, image| write_png(out, &image))?;
            return Ok(vec![out.to_owned()]);
        }
        let folder = OutputFolder::create(out)?;
        let (mut written, mut seen) = (Vec::new(), HashSet::new());
        let mut records = capture::Reader::open(self.path())?;
        while let Some(record) = records.next() {
            let refused = |message| Error::new(self.path(), message).at_line(records.line());
            match record? {
                Record::Command(command) => {
                    gpu.execute(&command).map_err(|error| refused(error.to_string()))?
                }
                Record::Expect(expectation) => {
                    contained(expectation.name()).map_err(refused)?;
                    let image = gpu.read(&expectation.view).map_err(|error| refused(error.to_string()))?;
                    let path = folder.write(expectation.name(), &encode_png(&image))?;
                    written.extend(seen.insert(path.clone()).then_some(path));
                }
            }
        }
        folder.finish()?;
        Ok(written)
    }
}
