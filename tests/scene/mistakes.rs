//! Scenes as people write and save them, rightly or not.

use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, encode_png};
use dx8pipe::{Image, Profile};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::property::seeded;
use crate::support::{Scratch, utf16};
use crate::{SHOW_TEXTURE, dds, on, picture};

#[test]
fn a_mistake_gets_its_line_and_its_cure() {
    let mistakes = [
        ("sahder = 'a.psh'", "did you mean `shader`?"),
        ("stage.1.bumpenvmatt = [0, 0, 0, 0]", "did you mean `bumpenvmat`?"),
        ("stage.0.textrue = 'a.png'", "did you mean `texture`?"),
        ("stage.0.texture = { patern = 'sky' }", "did you mean `pattern`?"),
        ("stage.0.filter = 'bilinear'", "did you mean `linear`?"),
        ("render.D3DRS_ZFUNK = 4", "did you mean `zfunc`?"),
        ("target.claer = 0", "did you mean `clear`?"),
        ("draw = [{ rct = [0, 0, 1, 1] }]", "did you mean `rect`?"),
        (
            "draw = [{ vertices = [{ postion = [0, 0] }], primitive = 'pointlist' }]",
            "did you mean `position`?",
        ),
        ("draw = [{ vertices = [{ position = [0, 0] }] }]", "a trianglelist takes 3"),
        ("render.D3DRS_ZBIAS = 1", "scenes do not model `zbias`"),
        ("zenable = true", "it belongs in [render]"),
        ("stage.0.size = [1, 1]", "it belongs at the top"),
        ("stage.9.filter = 'point'", "[stage.0] to [stage.7]"),
        ("constants.c0 = [1, 2, 3]", "four numbers"),
        ("constants.c0 = [nan, 0, 0, 0]", "finite"),
        ("stage.0.alphaop = 'bumpenvmap'", "`colorop` only"),
        ("stage.0.texture = 'absent.png'", "absent.png"),
        ("shader = 'a.psh'", "keep one"),
        ("size = [1, 1", "not valid TOML"),
        ("version = 2", "use a newer dx8pipe"),
        ("size = [100000, 1]", "from 1 to 4095"),
        ("stage.0.texture = { pattern = 'sky', size = [4096, 4096], cube = true }", "64 MiB"),
        ("stage.0.texture = { pattern = 'sky', size = [4000000000, 4000000000, 9] }", "1 to 512"),
        (
            "draw = [{ repeat = 4096 }, { repeat = 4096 }, { repeat = 4096 }, { repeat = 4096 }, {}]",
            "16384 draws",
        ),
    ];
    for (line, cure) in mistakes {
        let error =
            Scene::parse(&format!("{SHOW_TEXTURE}{line}"), "a.toml", &Options::default()).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with("a.toml:4:") && message.contains(cure), "{line}\n{message}");
    }
}

#[test]
fn faults_of_the_whole_scene_say_what_to_do() {
    let faults = [
        ("size = [1, 1]", "no shader"),
        (&"#".repeat(5 << 20), "the limit of 4 MiB"),
        ("shader = 'absent.psh'", "a.toml:1:10: there is no file absent.psh"),
        ("shader = false\nsize = [4095, 4095]\nrender.zenable = true", "64 MiB"),
        ("gpu = 'nv2a'\nsource = '''\nps.1.4\ntexld r5, t0\nmov r0, r5'''", "r200"),
        // The shader's lines are counted as the scene's.
        ("\nsource = '''\nps.1.1\ntex t0\ntexbem t1, t0\nadd r0, t1, t0\n'''", "a.toml:6:"),
    ];
    for (text, cure) in faults {
        let message = Scene::parse(text, "a.toml", &Options::default()).unwrap_err().to_string();
        assert!(message.contains(cure), "{text}\n{message}");
    }
}

#[test]
fn a_bump_matrix_on_the_wrong_stage_draws_a_warning() {
    let textures =
        "stage.0.texture = { pattern = 'ripples', format = 'v8u8' }\nstage.1.texture.pattern = 'sky'";
    let shader = "source = '''ps.1.1\ntex t0\ntexbem t1, t0\nmov r0, t1'''";
    let fixed_function = "stage.0.colorop = 'bumpenvmap'\nstage.1.colorop = 'selectarg1'";
    for (shading, owner) in [(shader, 1), (fixed_function, 0)] {
        for stage in 0..2 {
            let text = format!("{shading}\n{textures}\nstage.{stage}.bumpenvmat00 = 0.1");
            let scene = Scene::parse(&text, "a.toml", &Options::default()).unwrap();
            assert_eq!(scene.warnings().len(), usize::from(stage != owner), "{text}");
        }
    }
}

#[test]
fn ordinary_variants_draw_the_same_picture() {
    let clean =
        "# caf\u{e9}\nsize = [2, 2]\nshader = \"shaders/tint.psh\"\n[constants]\nc0 = [0.5, 1.0, 0.25, 1.0]
[render]\nzenable = true\n[stage.0]\ntexture = \"textures/new.png\"\naddress = \"clamp\"\n";
    let variants = [
        clean.into(),
        format!("\u{feff}{clean}").into_bytes(),
        utf16(&format!("\u{feff}{clean}").replace('\n', "\r\n"), u16::to_le_bytes),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r").into(),
        format!("\n\n{clean}\x1a").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.to_uppercase().into(),
        clean.replace('/', r"\\").into(),
        clean.replace('/', r"\").into(),
        clean.replace('/', r"\").replace('"', "'").into(),
        clean.replace("zenable = true", "D3DRS_ZENABLE = 1").replace("clamp", "D3DTADDRESS_CLAMP").into(),
        clean.replace("0.5,", "0x3f000000,").replace("0.25", ".25f").into(),
        clean.replace("[render]", "[render]\nD3DRS_AMBIENT = 0x404040\nD3DRS_WRAP0 = 0").into(),
        clean.replace("0.5,", "0.5f,").replace("\"clamp\"", "3").into(),
    ];
    let scratch = Scratch::new();
    scratch.write("Shaders/Tint.psh", "ps.1.1\ntex t0\nmul r0, t0, c0");
    scratch.write("Textures/new.PNG", encode_png(&Image::from_fn(1, 1, |_, _| [100, 50, 200, 9])));
    for (index, variant) in variants.iter().enumerate() {
        let scene = Scene::open(scratch.write("scene.toml", variant), &Options::default());
        assert_eq!(picture(&scene.unwrap()).pixels(), [[50, 50, 50, 9]; 4], "variant {index}");
    }
}

const BUSY_SCENE: &str = "version = 1\nsize = [8, 8]
source = '''ps.1.1\ntex t0\ntexbem t1, t0\ntex t2\nmad r0, t1, c0, t2'''
target = { format = 'a8r8g8b8', clear = 7, clear_z = 0.5 }\nconstants.c0 = [1, 0.5, 0, 1]
render = { zenable = true, fogenable = true, fogtablemode = 'exp', fogdensity = 2, pointsize = 3 }
stage.0 = { texture = { texels = [1, 2], size = [2, 1], format = 'v8u8' }, mipfilter = 'linear', maxmiplevel = 1 }
stage.1 = { texture = { pattern = 'sky', size = [3, 5], format = 'dxt1' }, bumpenvmat = [1, 0, 0, 1] }
stage.2 = { texture = { pattern = 'spot', size = [3, 2] }, texcoordindex = 1, texturetransformflags = 259 }
[[draw]]\nrect = [0, 0, 8, 8]\nuv = [0, 0, 2, 2]\nrhw = [1, 2, 3, 4]\nrepeat = 2\ntex1 = [1, 2, 3]
[[draw]]\nshader = false\nstage.1.colorop = 24\nprimitive = 1\nvertices = [{ position = [1, 2, 0, 1] }]\n";

/// What takes the place of a word of [`BUSY_SCENE`].
const WORDS: [&str; 20] = [
    "0",
    "1",
    "3",
    "5",
    "-1",
    "22",
    "255",
    "4294967295",
    "1e38",
    "-1e-40",
    "nan",
    "true",
    "[]",
    "{}",
    "''",
    "\"",
    "\\",
    "\u{e9}",
    "\n",
    "",
];

/// Opens a scene and, if it is accepted, draws it. Either may refuse, but neither may panic.
fn survive(text: &str, options: &Options) {
    if let Ok(scene) = Scene::parse(text, "garbage.toml", options) {
        let mut gpu = dx8pipe::Gpu::new(scene.profile());
        for record in scene.records().take(64) {
            if let dx8pipe::input::Record::Command(command) = record {
                gpu.execute(&command).expect("a scene stays within memory");
            }
        }
    }
}

#[test]
fn the_scene_that_is_garbled_is_sound_to_begin_with() {
    Scene::parse(BUSY_SCENE, "busy.toml", &Options::default()).unwrap();
}

proptest! {
    #![proptest_config(seeded(400, 8))]

    #[test]
    fn a_garbled_scene_never_panics(
        edits in prop::collection::vec((any::<Index>(), select(&WORDS[..])), 1..3),
        profile in select(Profile::ALL),
    ) {
        let mut words: Vec<_> = BUSY_SCENE.split_inclusive([' ', ',', '[', ']', '\n']).map(String::from).collect();
        let numbers: Vec<_> = (0..words.len()).filter(|&at| words[at].starts_with(char::is_numeric)).collect();
        for (index, word) in edits {
            let old = &mut words[*index.get(&numbers)];
            *old = format!("{word}{}", &old[old.len() - 1..]);
        }
        survive(&words.concat(), &on(profile));
    }

    #[test]
    fn any_text_is_read_or_refused(text in r#"([a-z0-9.=\[\]{}"'\\#,é \n]|draw|stage|source|\.dds"|'''){0,40}"#) {
        survive(&text, &Options::default());
    }

    #[test]
    fn a_garbled_dds_file_never_panics(
        edits in prop::collection::vec((1..32_usize, prop_oneof![0..70_u32, (0..32_u32).prop_map(|bit| 1_u32 << bit), any::<u32>()]), 1..5),
        length in prop_oneof![Just(212), 0..212_usize],
    ) {
        let mut file = dds::small_file();
        for (index, word) in edits {
            file[4 * index..][..4].copy_from_slice(&word.to_le_bytes());
        }
        let (scratch, mut options) = (Scratch::new(), Options::default());
        options.textures.push((0, scratch.write("a.dds", &file[..length])));
        survive(&format!("size = [2, 2]\n{SHOW_TEXTURE}stage.0.mipfilter = 'linear'"), &options);
    }
}
