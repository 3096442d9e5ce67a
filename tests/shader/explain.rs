//! `explain`, on scenes, captures and logs.

use dx8pipe::input::{Options, Record};
use dx8pipe::shader::Shader;
use dx8pipe::study::explain::explain;
use dx8pipe::{Command, Profile};
use serde_json::json;

use crate::support::{Scratch, shared, utf16};
use crate::{lines, scene};

const SCENE: &str = "
size = [8, 8]
source = '''ps.1.1
tex t0
texbeml t1, t0
lrp r0.rgb, v0.a, t1, c2
+sub_x2 r0.a, t1.b, v1'''
[constants]
c2 = [1, 0.2, 0, 1]
[render]
alphablendenable = true
srcblend = 'srcalpha'
[stage.0]
texture = { pattern = 'ripples', size = [16, 8], format = 'x8l8v8u8' }
filter = 'linear'
[stage.1]
texture = { pattern = 'sky', size = [4, 4] }
bumpenvmat = [0.1, 0.2, 0.3, 0.4]
[[draw]]
repeat = 2
[[draw]]
source = 'ps.1.1 mov r0, v0'
[[draw]]
";

fn code(assembly: &str) -> Vec<&str> {
    assembly.lines().map(|line| line.split(';').next().unwrap().trim()).filter(|it| !it.is_empty()).collect()
}

/// The scene's commands as a log, with each write spelt by `line`.
fn log(line: impl Fn(u32, u32) -> String) -> String {
    let mut writes = Vec::new();
    for record in scene(SCENE, Profile::Nv2a).unwrap().records() {
        match record {
            Record::Command(Command::Write { method, data }) => {
                writes.extend((method..).step_by(4).zip(data))
            }
            Record::Command(Command::Draw { .. }) => writes.extend([(0x17fc, 7), (0x1818, 0), (0x17fc, 0)]),
            _ => {}
        }
    }
    writes.into_iter().map(|(method, word)| line(method, word)).collect()
}

#[test]
fn a_scene_reads_like_its_shader_and_repeats_are_folded() {
    let scratch = Scratch::new();
    let explanation = explain(scratch.write("a.toml", SCENE), &Options::default(), None).unwrap();
    let [bumped, plain] = &explanation.groups[..] else { panic!("{explanation}") };
    assert_eq!((&bumped.draws[..], &plain.draws[..]), (&[0, 1, 3][..], &[2][..]));
    let expected = "xps.1.1 | def c0, 1.0, 0.2, 0.0, 0.0 | tex t0 | texbeml t1, t0 | lrp r0.rgb, v0.a, t1, c0 | \
                    +sub_x2 r0.a, t1.b, v1.a | xfc zero, zero, zero, r0, zero, zero, r0.a";
    assert_eq!(code(&bumped.setup.assembly), code(&lines(expected)));
    let text = explanation.to_string();
    for part in
        ["draws 0-1, 3", "16x8 X8R8G8B8", "signed GB", "min linear", "[0.1, 0.2, 0.3, 0.4]", "source alpha"]
    {
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
    assert!(
        bumped.setup.assumed.iter().any(|it| it.name == "luminance-rounding")
            && plain.setup.assumed.is_empty()
    );
}

#[test]
fn one_draws_output_is_a_shader() {
    let scratch = Scratch::new();
    scratch.write("a.toml", SCENE);
    scratch.write("a.psh", scratch.run(["explain", "a.toml", "--draw", "3"]).expect_status(0).stdout);
    scratch.run(["check", "a.psh", "--gpu", "nv2a"]).expect_status(0);
    assert!(scratch.run(["explain", "a.toml", "--draw", "4"]).expect_status(2).stderr.contains("has 4"));

    let result = scratch.run(["explain", "a.toml", "--json"]).expect_status(0).json();
    let texture = &result["groups"][0]["textures"][0];
    let fields = [&result["version"], &result["draws"], &texture["size"], &texture["mag_filter"]];
    assert_eq!(json!(fields), json!([1, 4, [16, 8], "linear"]));
}

#[test]
fn an_interpreted_shader_is_shown_as_it_is() {
    let scratch = Scratch::new();
    let text = "source = 'ps.1.4 texld r5, t1 mul r0, r5, c1'\n[constants]\nc1 = [1, 2, 3, 4]";
    let explanation = explain(scratch.write("a.toml", text), &Options::default(), None).unwrap();
    let setup = &explanation.groups[0].setup;
    assert_eq!(
        setup.assembly,
        lines("ps.1.4 | def c1, 1.0, 2.0, 3.0, 4.0 | texld r5, t1 | mul r0, r5, c1\n")
    );
    assert_eq!((setup.textures[0].stage, setup.assumed[0].name), (5, "r200"));
}

#[test]
fn a_log_explains_like_the_commands_that_it_records() {
    let scratch = Scratch::new();
    let expected = explain(scratch.write("a.toml", SCENE), &Options::default(), None).unwrap().to_string();
    let xemu = log(|method, word| {
        format!(
            "1234@5.678901:nv2a_pgraph_method 0: 0x97 -> {method:#x} NV097_SET_X[64] {word:#x}\n\
             nv2a_pgraph_method_abbrev 0: 0x97 -> 0x1e60 NV097_SET_X * 0x5\nnv2a_pgraph_surface_hit 0x1\n"
        )
    });
    let nv2a_trace = log(|method, word| {
        format!(
            "nv2a_pgraph_method 0: 0x97 -> {method:#x} {word:#x}\nnv2a_pgraph_method 0: 0x97 -> 0x304 <NO_DATA>\n\
             nv2a_pgraph_method 1: 0x9f -> 0x304 0x0\n"
        )
    });
    let pasted =
        format!("[bug] It looks wrong:\r\n```\r\n{}```", xemu.replace('\n', "\r\n> ").to_uppercase());
    let wide = utf16(&format!("\u{feff}{nv2a_trace}"), u16::to_le_bytes);
    for bytes in [xemu.as_bytes(), nv2a_trace.as_bytes(), pasted.as_bytes(), &wide] {
        let explanation = explain(scratch.write("a.txt", bytes), &Options::default(), None).unwrap();
        assert_eq!((explanation.to_string(), explanation.warnings), (expected.clone(), Vec::new()));
    }
}

#[test]
fn a_scrap_of_a_log_shows_what_it_sets_and_says_what_it_lacks() {
    let scratch = Scratch::new();
    let writes = ["0x1b44 NV097_SET_TEXTURE_FORMAT[64] 0x8810629", "0xac4 0x09040000", "0x1e44 0xc0"];
    scratch.write("a.log", writes.map(|write| format!("nv2a_pgraph_method 0: 0x97 -> {write}\n")).concat());
    let run = scratch.run(["explain", "a.log"]).expect_status(0);
    assert!(
        run.stdout.contains("texture 1  256x256 A8R8G8B8") && run.stdout.contains("mul r0.rgb, t1, v0"),
        "{run:?}"
    );
    assert!(run.stderr.contains("starts too late"), "{run:?}");

    scratch.write("b.log", "xemu started\n");
    assert!(scratch.run(["explain", "b.log"]).expect_status(2).stderr.contains("nv2a_pgraph_method"));
}

#[test]
fn state_that_the_chip_rejects_draws_a_warning() {
    let scratch = Scratch::new();
    // texbem in stage 1, with nothing in stage 0.
    let tail = "nv2a_pgraph_method 0: 0x97 -> 0x1e70 0xc0\nnv2a_pgraph_method 0: 0x97 -> 0x17fc 0x5\n";
    scratch.write(
        "a.log",
        log(|method, word| format!("nv2a_pgraph_method 0: 0x97 -> {method:#x} {word:#x}\n")) + tail,
    );
    let run = scratch.run(["explain", "a.log"]).expect_status(0);
    assert_eq!(
        run.stderr,
        "warning: the chip would reject draw 4: texture stage 1: its source stage gives no texel\n"
    );
}

#[test]
fn the_consoles_combiner_and_shader_tests_explain_as_shaders_that_it_runs() {
    let Some(shared) = shared() else { return };
    let suites =
        ["Combiner", "Pixel_shader"].map(|suite| shared.join("captures").join(suite).read_dir().unwrap());
    let captures = suites.into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut explained = 0;
    for path in captures.filter(|path| path.extension().is_some_and(|it| it == "gz")) {
        for group in explain(&path, &Options::default(), None).unwrap().groups {
            let shader =
                Shader::parse(&group.setup.to_string()).unwrap_or_else(|report| panic!("{path:?}\n{report}"));
            assert_eq!(shader.runs_on(Profile::Nv2a), Ok(()));
            explained += 1;
        }
    }
    assert!(explained > 0);
}
