//! The rates that emerge from the queues.

use dx8pipe::clock::{Unit, Usage};

use crate::scenes::*;

/// Pixels a clock with this many small textures and this many combiners.
fn rate(textures: usize, combiners: usize) -> f64 {
    let lookups: String = (0..textures).map(|index| format!("tex t{index};")).collect();
    let arithmetic = "mul r0, v0, v0;".to_owned() + &"mul r0, r0, v0;".repeat(combiners - 1);
    let stages: String = (0..textures).map(|index| stage(index, "checker", 8, "a8r8g8b8", "")).collect();
    last_draw(&scene(384, &(lookups + &arithmetic), &stages)).pixels_per_clock
}

#[track_caller]
fn assert_just_under(rate: f64, peak: f64) {
    assert!(rate < peak && rate > 0.97 * peak, "{rate} pixels a clock, against a peak of {peak}");
}

#[test]
fn up_to_two_textures_run_at_four_pixels_a_clock_and_more_at_two() {
    for (textures, peak) in [(0, 4.0), (1, 4.0), (2, 4.0), (3, 2.0), (4, 2.0)] {
        assert_just_under(rate(textures, 1), peak);
    }
}

#[test]
fn every_two_combiners_take_a_clock() {
    for (combiners, peak) in [(2, 4.0), (3, 2.0), (4, 2.0), (5, 4.0 / 3.0), (8, 1.0)] {
        assert_just_under(rate(1, combiners), peak);
    }
}

#[test]
fn textures_and_combiners_overlap_so_the_slower_sets_the_rate() {
    assert_just_under(rate(4, 4), 2.0);
    assert_just_under(rate(4, 8), 1.0);
}

#[test]
fn each_dependent_read_has_its_own_cost() {
    let tables = stage(0, "gradient", 8, "a8r8g8b8", "") + &stage(1, "checker", 8, "a8r8g8b8", "");
    let texreg2ar = scene(128, "tex t0; texreg2ar t1, t0; mov r0, t1", &tables);
    for (scene, passes) in [(texreg2ar, 2), (bump(128, "texbem", 0.0), 3), (bump(128, "texbeml", 0.0), 4)] {
        let usage = last_draw(&scene);
        assert_eq!(usage.units[Unit::Address].busy, passes * usage.quads);
    }
}

#[test]
fn a_violent_bump_matrix_misses_the_cache_and_costs_more() {
    let [gentle, violent] = [0.005, 0.9].map(|scale| last_draw(&bump(256, "texbem", scale)));
    assert!(violent.cache.misses > 2 * gentle.cache.misses, "{violent:?}\n{gentle:?}");
    assert!(violent.clocks > gentle.clocks * 5 / 4, "{} against {}", violent.clocks, gentle.clocks);
    assert!(gentle.bottleneck.starts_with("address:"), "{}", gentle.bottleneck);
    assert!(!violent.bottleneck.starts_with("address:"), "{}", violent.bottleneck);
    assert_eq!(violent.bytes.texture_read, 64 * violent.cache.misses);
}

#[test]
fn trilinear_and_anisotropic_filters_take_more_clocks() {
    let clocks_a_quad = |filter: &str, uv: &str| {
        let rest = stage(0, "plasma", 64, "a8r8g8b8", filter)
            + &format!("[[draw]]\nrect = [0, 0, 64, 64]\nuv = {uv}");
        let usage = last_draw(&scene(64, "tex t0; mov r0, t0", &rest));
        usage.units[Unit::Filter].busy as f64 / usage.quads as f64
    };
    assert_eq!(clocks_a_quad("filter = 'linear'", "[0, 0, 1.5, 1.5]"), 1.0);
    assert_eq!(clocks_a_quad("filter = 'linear'\nmipfilter = 'linear'", "[0, 0, 1.5, 1.5]"), 2.0);
    let anisotropic =
        "minfilter = 'anisotropic'\nmagfilter = 'linear'\nmipfilter = 'point'\nmaxanisotropy = 4";
    assert_eq!(clocks_a_quad(anisotropic, "[0, 0, 4, 1]"), 4.0);
}

/// A draw behind another.
fn hidden(render: &str) -> Usage {
    let draw = |z| format!("[[draw]]\nrect = [0, 0, 256, 256]\nz = {z}\n");
    last_draw(&scene(
        256,
        "mov r0, v0",
        &format!("[render]\nzenable = true\n{render}\n{}{}", draw(0.25), draw(0.5)),
    ))
}

#[test]
fn hidden_pixels_are_rejected_early_unless_shading_can_drop_them() {
    let early = hidden("");
    assert!((8.0..16.0).contains(&early.pixels_per_clock), "{early:?}");
    assert_eq!((early.units[Unit::Address].busy, early.bytes.colour_written), (0, 0));
    assert!(early.bytes.depth_read > 0 && early.bytes.depth_written == 0);

    let late = hidden("alphatestenable = true\nalphafunc = 'greater'\nalpharef = 1");
    assert_eq!((late.units[Unit::Rop].busy, late.bytes.colour_written), (late.quads, 0));
}

#[test]
fn a_slow_memory_backs_the_whole_pipeline_up() {
    let input = open(&scene(128, "mov r0, v0", "[render]\nalphablendenable = true\ndestblend = 'one'"));
    let usage = time(&input, &[("memory_mhz", 50.0)]).draws.remove(0).usage;
    assert!(usage.bottleneck.starts_with("memory:"), "{}", usage.bottleneck);
    assert!(usage.units[Unit::Raster].blocked > usage.clocks / 2);
    // Lines on the diagonal belong to both triangles.
    let surface = 128 * 128 * 4;
    for bytes in [usage.bytes.colour_read, usage.bytes.colour_written] {
        assert!((surface..surface * 11 / 10).contains(&bytes), "{bytes}");
    }
    assert!(usage.bytes.total() as f64 / usage.seconds < 32.0 * 50e6);
}

#[test]
fn the_report_adds_up_over_draws_and_clears() {
    let draws = "[target]\nclear = 0\n[[draw]]\nrect = [0, 0, 32, 32]\nrepeat = 3";
    let bench = Bench::new(&scene(64, "mov r0, v0", draws));
    let json = bench.run("timing", "--json --core-mhz 100").expect_status(0).json();
    let number = |value: &serde_json::Value| value.as_u64().unwrap();
    let draws = json["draws"].as_array().unwrap();
    let (clocks, clears) = (number(&json["clocks"]), number(&json["clear_clocks"]));
    assert!(clears > 0 && draws.len() == 3);
    assert_eq!(clocks, clears + draws.iter().map(|draw| number(&draw["clocks"])).sum::<u64>());
    assert_eq!(json["seconds"], clocks as f64 / 100e6);
    assert_eq!(json["pixels"], 3 * 32 * 32);
    for unit in json["units"].as_object().unwrap().values() {
        assert_eq!(number(&unit["busy"]) + number(&unit["starved"]) + number(&unit["blocked"]), clocks);
    }
    assert_eq!(bench.run("timing", "--json --core-mhz 100 --draw 1").json(), draws[1]);
    assert!(bench.run("timing", "").stdout.lines().last().unwrap().starts_with("bottleneck"));
    assert!(bench.refusal("timing", "--draw 3").contains("draws 0 to 2"));
}

#[test]
fn an_interpreted_shader_is_timed_too() {
    let shader = "texcrd r0.rgb, t0; phase; texld r1, r0; mov r0, r1";
    let usage =
        last_draw(&scene(64, shader, &stage(1, "plasma", 64, "a8r8g8b8", "")).replace("ps.1.1", "ps.1.4"));
    assert!(usage.cache.misses > 0 && usage.pixels == 64 * 64, "{usage:?}");
}
