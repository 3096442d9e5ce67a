//! Shaders without a scene.

use std::collections::HashSet;

use dx8pipe::Image;
use dx8pipe::input::scene::Scene;
use dx8pipe::input::{Options, encode_png, read_image};

use crate::picture;
use crate::support::Scratch;

#[test]
fn each_kind_of_lookup_shows_a_picture_of_its_own_on_defined_data() {
    let matrix = "tex t0\ntexm3x3pad t1, t0_bx2\ntexm3x3pad t2, t0_bx2";
    let shaders = [
        "ps.1.1\ntex t0\nmov r0, t0".to_owned(),
        "ps.1.1\ntex t0\ntexbem t1, t0\nmov r0, t1".to_owned(),
        "ps.1.1\ntex t0\ntexbeml t1, t0\nmov r0, t1".to_owned(),
        "ps.1.1\ntex t0\ntexreg2ar t1, t0\nmov r0, t1".to_owned(),
        "ps.1.2\ntex t0\ntexreg2rgb t1, t0\nmov r0, t1".to_owned(),
        "ps.1.1\ntex t0\ntexm3x2pad t1, t0_bx2\ntexm3x2tex t2, t0_bx2\nmov r0, t2".to_owned(),
        format!("ps.1.1\n{matrix}\ntexm3x3tex t3, t0_bx2\nmov r0, t3"),
        format!("ps.1.1\n{matrix}\ntexm3x3vspec t3, t0_bx2\nmov r0, t3"),
        "ps.1.4\ntexld r0, t0\ntexcrd r1.rgb, t1\nbem r1.rg, r1, r0\nphase\ntexld r1, r1\nmov_d2 r0, r1"
            .to_owned(),
    ];
    let (scratch, mut seen) = (Scratch::new(), HashSet::new());
    for shader in shaders {
        let scene = Scene::of_shader(scratch.write("a.psh", &shader), &Options::default()).unwrap();
        assert_eq!(scene.warnings(), [""; 0], "{shader}");
        let pixels = picture(&scene).pixels().to_vec();
        assert!(pixels.iter().collect::<HashSet<_>>().len() > 200, "too plain: {shader}");
        assert!(seen.insert(pixels), "the same as another: {shader}");
    }
}

#[test]
fn the_command_line_gives_textures_and_macros_and_hears_of_unset_constants() {
    let scratch = Scratch::new();
    let image = Image::from_fn(256, 256, |x, y| [x as u8, y as u8, 7, 9]);
    scratch.write("a.png", encode_png(&image));
    scratch.write("a.psh", "ps.1.1\ntex t1\nmov r1, c3\nmov r0, RESULT");
    let arguments = "render a.psh --texture 1=a.png --texture 2=a.png -D RESULT=t1 --out out.png";
    let run = scratch.run(arguments.split(' ')).expect_status(0);
    assert_eq!(read_image(&scratch.path("out.png")).unwrap(), image);
    assert!(
        run.stderr.contains("for c3") && run.stderr.contains("nothing samples stage 2"),
        "{}",
        run.stderr
    );
}
