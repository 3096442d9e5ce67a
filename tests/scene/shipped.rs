//! The example scenes, and the commands that write scenes out.

use std::fs;

use dx8pipe::Profile;
use dx8pipe::input::scene::{Example, Scene};
use dx8pipe::input::{Options, read_image};

use crate::support::{Scratch, repository};
use crate::{distance, on, picture};

#[test]
fn the_binary_carries_every_example_with_all_that_it_needs() {
    let scratch = Scratch::new();
    let listed = scratch.run(["examples", "--out", "demo", "--json"]).expect_status(0).json();
    let folder = fs::read_dir(repository().join("traces/scenes")).unwrap();
    let in_checkout =
        folder.filter(|entry| entry.as_ref().unwrap().path().extension() == Some("toml".as_ref()));
    assert_eq!(listed["scenes"].as_array().unwrap().len(), in_checkout.count());
    for example in Example::all() {
        let scene = Scene::open(scratch.path("demo").join(example.file), &Options::default()).unwrap();
        assert_eq!(scene.warnings(), [""; 0], "{}", example.file);
    }
    assert!(scratch.path("demo/player.c").exists());
}

#[test]
fn examples_never_overwrites_a_changed_file() {
    let scratch = Scratch::new();
    for _ in 0..2 {
        scratch.run(["examples", "--out", "."]).expect_status(0);
    }
    let mine = scratch.write("water.toml", "# mine");
    assert!(scratch.run(["examples", "--out", "."]).expect_status(2).stderr.contains("water.toml"));
    assert_eq!(fs::read_to_string(mine).unwrap(), "# mine");
}

#[test]
fn each_example_is_opaque_and_close_to_reference() {
    for Example { file, .. } in Example::all() {
        let path = repository().join("traces/scenes").join(file);
        let [own, ideal] = [Options::default(), on(Profile::Reference)]
            .map(|options| picture(&Scene::open(&path, &options).unwrap()));
        assert!(own.pixels().iter().all(|pixel| pixel[3] == 255), "{file}");
        let total: usize =
            own.pixels().iter().zip(ideal.pixels()).map(|(&a, &b)| usize::from(distance(a, b))).sum();
        assert!(total < 3 * own.pixels().len(), "{file}: {total} steps in all");
    }
}

#[test]
fn the_readmes_picture_is_what_water_draws() {
    let scene = Scene::open(repository().join("traces/scenes/water.toml"), &Options::default()).unwrap();
    let cure = "run `dx8pipe render traces/scenes/water.toml --out docs/water.png`";
    assert!(picture(&scene) == read_image(&repository().join("docs/water.png")).unwrap(), "{cure}");
}

#[test]
fn an_exported_capture_replays_to_the_scenes_picture() {
    let scratch = Scratch::new();
    for (check, capture) in [("texture", "out/a.jsonl"), ("render-states", "out/b.JSONL.gz")] {
        let scene = repository().join(format!("traces/player/checks/{check}.toml"));
        let (scene, image) = (scene.to_str().unwrap(), format!("{}.png", &capture[..5]));
        scratch.run(["export", scene, "--out", capture]).expect_status(0);
        scratch.run(["render", scene, "--out", &image]).expect_status(0);
        scratch.run(["compare", capture]).expect_status(0);
    }
}

#[test]
fn export_refuses_what_a_format_cannot_hold_and_leaves_no_file() {
    let scratch = Scratch::new();
    scratch.write("14.psh", "ps.1.4\ntexld r5, t0\nmov r0, r5");
    scratch.write("xbox.psh", "xps.1.1\nmov r0, v0");
    scratch.write("in.jsonl", r#"{"capture":{"version":1}}"#);
    for (input, out, reason) in [
        ("14.psh", "a.jsonl", "interpreted"),
        ("xbox.psh", "a.d3d8", "xps.1.1"),
        ("xbox.psh", "a.png", ".d3d8"),
        ("in.jsonl", "a.d3d8", "name a scene"),
    ] {
        let run = scratch.run(["export", input, "--out", out]).expect_status(2);
        assert!(run.stderr.contains(reason), "{}", run.stderr);
        assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 3, "{input} to {out}");
    }
}
