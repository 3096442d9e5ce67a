//! Why a fragment died.

use dx8pipe::input::{Input, Options};
use dx8pipe::study::inspect::Fate;

use crate::support::{Scratch, repository};
use crate::{inspect, open};

#[track_caller]
fn assert_ends(input: &Input, pixel: [u32; 2], fate: Fate, phrase: &str) {
    let inspection = inspect(input, pixel);
    let last = inspection.fragments().last().unwrap_or_else(|| panic!("{inspection}"));
    assert!(last.fate == fate && last.reason.contains(phrase), "{inspection}");
    assert_eq!(inspection.events.last().unwrap().colour.is_some(), fate == Fate::Written);
}

/// A quad over the whole target, with these lines added to its draw.
fn quad(lines: &str) -> Input {
    open(&format!("size = [8, 8]\nshader = false\n[[draw]]\nrect = [0, 0, 8, 8]\n{lines}"))
}

#[test]
fn the_tests_name_the_numbers_that_failed() {
    let alpha = quad(
        "diffuse = 0x40FFFFFF\nrender = { alphatestenable = true, alphafunc = 'greater', alpharef = 100 }",
    );
    assert_ends(&alpha, [6, 1], Fate::AlphaTest, "alpha 64 is not > the reference 100");
    let depth = quad("z = 0.0\nrender = { zenable = true, zfunc = 'greaterequal' }");
    assert_ends(&depth, [6, 1], Fate::DepthTest, "0x0 is not >= the stored 0xffffff");
    let stencil = quad("render = { stencilenable = true, stencilfunc = 'equal', stencilref = 7 }");
    assert_ends(&stencil, [6, 1], Fate::StencilTest, "the reference 0x07 is not == the stored 0x00");
}

#[test]
fn texkill_names_its_stage_and_coordinate() {
    let input = quad("source = \"ps.1.1\\ntexkill t1\\nmov r0, v0\"\ntex1 = [0.5, -0.25]");
    assert_ends(&input, [6, 1], Fate::Texkill, "stage 1's t is -0.25");
}

#[test]
fn a_culled_triangle_is_listed_where_it_would_have_been() {
    assert_ends(&quad("render.cullmode = 'cw'"), [6, 1], Fate::Culled, "facing");
}

#[test]
fn an_edge_that_just_misses_is_listed_but_a_quads_own_diagonal_is_not() {
    let narrow = open("size = [8, 8]\nshader = false\n[[draw]]\nrect = [0, 0, 5, 8]");
    assert_ends(&narrow, [5, 0], Fate::Missed, "misses");
    assert_eq!(inspect(&narrow, [7, 0]).fragments().count(), 0);
    assert_eq!(inspect(&quad(""), [3, 3]).fragments().count(), 1);
}

/// The sample capture, with one more write before its first draw.
fn ripples_with(scratch: &Scratch, method: &str, data: &str) -> Input {
    let folder = repository().join("traces/captures");
    for name in ["ripples.bin.gz", "tiles.bin.gz", "sunset.bin.gz"] {
        scratch.write(name, std::fs::read(folder.join(name)).unwrap());
    }
    let write = format!("{{\"write\":{{\"method\":\"{method}\",\"data\":[\"{data}\"]}}}}\n{{\"draw\"");
    let text =
        std::fs::read_to_string(folder.join("ripples.jsonl")).unwrap().replacen("{\"draw\"", &write, 1);
    Input::open(scratch.write("changed.jsonl", text), &Options::default()).unwrap()
}

#[test]
fn clips_and_the_stipple_are_named_even_where_the_rasteriser_makes_no_quad() {
    let scratch = Scratch::new();
    assert_ends(&ripples_with(&scratch, "0x0200", "0x00200000"), [100, 9], Fate::SurfaceClip, "0..32");
    assert_ends(&ripples_with(&scratch, "0x02c0", "0x00200000"), [100, 9], Fate::WindowClip, "window");
    assert_ends(&ripples_with(&scratch, "0x147c", "0x00000001"), [100, 9], Fate::Stipple, "stipple");
}

#[test]
fn on_an_anti_aliased_target_the_pictures_pixel_is_one_sample() {
    let scratch = Scratch::new();
    let input = ripples_with(&scratch, "0x0208", "0x00001128");
    let inspection = inspect(&input, [101, 9]);
    let fragment = inspection.fragments().last().unwrap();
    assert_eq!((fragment.pixel, fragment.sample), ([50, 9], Some(1)), "{inspection}");
    assert_eq!(
        fragment
            .steps
            .iter()
            .filter(|step| step.unit == "store")
            .map(|step| step.values.len())
            .sum::<usize>(),
        2
    );
}
