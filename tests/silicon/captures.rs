//! `traces/silicon`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use dx8pipe::Gpu;
use dx8pipe::input::{Digest, Evidence, Expectation, Input, Options, Record, read_image};
use dx8pipe::study::compare::find_inputs;
use dx8pipe::study::precision::{Setting, Standing, Switch};
use rayon::prelude::*;

use crate::support::{Run, Scratch, dx8pipe, repository, shared, skip};

fn folder() -> PathBuf {
    repository().join("traces/silicon")
}

/// Every capture, by its name: `unit/rule`.
fn captures() -> BTreeMap<String, Input> {
    let part = |part: Option<&std::ffi::OsStr>| part.unwrap().to_string_lossy().into_owned();
    let name =
        |path: &Path| format!("{}/{}", part(path.parent().unwrap().file_name()), part(path.file_stem()));
    let paths = find_inputs(&[folder()]).unwrap();
    paths.iter().map(|path| (name(path), Input::open(path, &Options::default()).unwrap())).collect()
}

fn digest_of(expectation: &Expectation) -> (&Digest, &str) {
    match &expectation.evidence {
        Evidence::Digest { sha256, frame } => (sha256, frame),
        other => panic!("{other:?} is not the digest of a console's frame"),
    }
}

fn fails(capture: &Input, rival: Setting) -> bool {
    let (mut gpu, mut failed) = (Gpu::new(capture.profile()), false);
    gpu.tune(&rival.into());
    let replayed = capture.replay(&mut gpu, |expectation, image| {
        failed |= expectation.digest(&image) != *digest_of(expectation).0;
        Ok(())
    });
    replayed.unwrap();
    failed
}

fn quoted_in(text: &str) -> impl Iterator<Item = &str> {
    text.split('`').skip(1).step_by(2)
}

#[test]
fn the_model_is_exact_on_every_capture_and_warns_of_nothing() {
    let run = dx8pipe(["compare", "traces/silicon", "--json"]).expect_status(0);
    let (results, expected) =
        (run.json(), captures().values().map(|it| it.expectations().unwrap().len()).sum::<usize>());
    assert_eq!(results["total"]["exact"], expected);
    assert_eq!(results["warnings"], serde_json::json!([]));
}

#[test]
fn every_digest_is_that_of_the_consoles_frame() {
    let Some(shared) = shared() else { return };
    captures().into_par_iter().for_each(|(name, capture)| {
        for expectation in capture.expectations().unwrap() {
            let (digest, frame) = digest_of(&expectation);
            let picture = read_image(&shared.join("captures").join(frame)).unwrap();
            assert_eq!(expectation.digest(&picture), *digest, "{name} against {frame}");
        }
    });
}

#[test]
fn no_capture_passes_on_a_gpu_that_draws_nothing() {
    for (name, capture) in captures() {
        let mut gpu = Gpu::new(capture.profile());
        let mut noticed = false;
        for record in capture.records().unwrap() {
            match record.unwrap() {
                Record::Command(dx8pipe::Command::Draw { .. }) => {}
                Record::Command(command) => gpu.execute(&command).unwrap(),
                Record::Expect(expectation) => {
                    noticed |= expectation.digest(&gpu.read(&expectation.view).unwrap())
                        != *digest_of(&expectation).0;
                }
                other => panic!("{other:?}"),
            }
        }
        assert!(noticed, "{name} shows nothing that it draws");
    }
}

#[test]
fn each_refuted_rival_fails_the_capture_that_the_readme_names() {
    let (readme, captures) = (fs::read_to_string(folder().join("README.md")).unwrap(), captures());
    let mut named = BTreeMap::new();
    for row in readme.lines().filter(|line| line.starts_with("| `") && line.contains('=')) {
        let mut cells = quoted_in(row);
        let capture = &captures[cells.next().unwrap()];
        named.extend(cells.map(|rival| (rival.to_owned(), capture)));
    }
    let refuted =
        Switch::all().flat_map(Switch::rivals).filter(|rival| rival.standing() == Standing::Refuted);
    let refuted: Vec<_> = refuted.collect();
    let all: BTreeSet<_> = refuted.iter().map(Setting::to_string).collect();
    assert_eq!(named.keys().cloned().collect::<BTreeSet<_>>(), all, "the table in traces/silicon/README.md");
    let survivors: Vec<_> =
        refuted.into_par_iter().filter(|&rival| !fails(named[&rival.to_string()], rival)).collect();
    assert_eq!(survivors, []);
}

#[test]
fn the_data_sheet_cites_every_capture_and_no_other() {
    let (sheet, captures) =
        (fs::read_to_string(repository().join("docs/data-sheet.md")).unwrap(), captures());
    let units: BTreeSet<_> = captures.keys().filter_map(|name| name.split('/').next()).collect();
    let is_capture = |text: &&str| text.split_once('/').is_some_and(|(unit, _)| units.contains(unit));
    let cited: BTreeSet<_> = sheet.lines().flat_map(quoted_in).filter(is_capture).collect();
    assert_eq!(cited, captures.keys().map(String::as_str).collect());
}

/// Each capture's and texture's contents, by its folder and name.
fn generated_files(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entries =
        |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let folders = entries(root).into_iter().filter(|path| path.is_dir() && !path.ends_with("generate"));
    let contents = |path: &Path| {
        let mut bytes = fs::read(path).unwrap();
        if path.extension().is_some_and(|extension| extension == "gz") {
            let packed = std::mem::take(&mut bytes);
            std::io::copy(&mut flate2::read::GzDecoder::new(&packed[..]), &mut bytes).unwrap();
        }
        bytes
    };
    let files = folders.flat_map(|folder| entries(&folder));
    files.map(|path| (path.strip_prefix(root).unwrap().to_owned(), contents(&path))).collect()
}

#[test]
fn the_generator_writes_the_files_that_are_committed() {
    let Some(shared) = shared() else { return };
    let has_pillow = |python: &&str| {
        Command::new(python).args(["-c", "import PIL"]).output().is_ok_and(|output| output.status.success())
    };
    let Some(python) = ["python3", "/usr/bin/python3"].into_iter().find(has_pillow) else {
        assert!(std::env::var_os("DX8PIPE_REQUIRE_TOOLS").is_none(), "Pillow is required but not installed");
        return skip("Pillow is not installed");
    };
    let scratch = Scratch::new();
    let (generator, out) = (folder().join("generate"), scratch.path("out"));
    let mut command = Command::new(python);
    Run::of(command.arg("-B").args([generator, shared.join("captures")]).arg("--out").arg(&out))
        .expect_status(0);
    let (fresh, committed) = (generated_files(&out), generated_files(&folder()));
    let names = fresh.keys().chain(committed.keys());
    let stale: BTreeSet<_> = names.filter(|&name| fresh.get(name) != committed.get(name)).collect();
    assert!(stale.is_empty(), "{stale:?}");
}
