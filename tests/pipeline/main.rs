//! The GPU as an emulator's test drives it: methods, memory, draws and warnings.

use dx8pipe::{Gpu, MEMORY_SIZE, Primitive, Profile, SurfaceView, Vertex, ViewFormat};

const SURFACE_CLIP_HORIZONTAL: u32 = 0x0200;
const SURFACE_COLOR_OFFSET: u32 = 0x0210;
const COMBINER_SPECULAR_FOG_CW0: u32 = 0x0288;
const WINDOW_CLIP_HORIZONTAL: u32 = 0x02c0;
const WINDOW_CLIP_VERTICAL: u32 = 0x02e0;
const BLEND_ENABLE: u32 = 0x0304;
const DITHER_ENABLE: u32 = 0x0310;
const BLEND_FUNC_SFACTOR: u32 = 0x0344;
const DEPTH_FUNC: u32 = 0x0354;
const COLOR_MASK: u32 = 0x0358;
const LOGIC_OP_ENABLE: u32 = 0x17bc;
const TEXTURE_OFFSET: u32 = 0x1b00;
const COLOR_CLEAR_VALUE: u32 = 0x1d90;
const CLEAR_RECT_HORIZONTAL: u32 = 0x1d98;
const COMBINER_CONTROL: u32 = 0x1e60;
const SHADER_STAGE_PROGRAM: u32 = 0x1e70;

const SIDE: u16 = 256;
const PITCH: u32 = 4 * SIDE as u32;
const FRAME: u32 = 0x10_0000;
const ELSEWHERE: u32 = 0x20_0000;
const RED: [u8; 4] = [255, 0, 0, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];

/// A GPU that draws the diffuse colour on an A8R8G8B8 surface at `FRAME`.
fn gpu() -> Gpu {
    let mut gpu = Gpu::new(Profile::Nv2a);
    let side = u32::from(SIDE) << 16;
    gpu.write(SURFACE_CLIP_HORIZONTAL, &[side, side, 0x128, PITCH, FRAME]);
    gpu.write(WINDOW_CLIP_HORIZONTAL, &[side]);
    gpu.write(WINDOW_CLIP_VERTICAL, &[side]);
    gpu.write(COLOR_MASK, &[0x0101_0101]);
    gpu.write(COMBINER_CONTROL, &[1]);
    gpu.write(COMBINER_SPECULAR_FOG_CW0, &[0x04, 0x1400]);
    gpu
}

/// Draws from now on show the linear A8R8G8B8 texture at `address`, texel for pixel.
fn show_texture(gpu: &mut Gpu, address: u32) {
    let size = u32::from(SIDE) * 0x1_0001;
    gpu.write(TEXTURE_OFFSET, &[address, 0x1_1229, 0x03_0303, 1 << 30, PITCH << 16, 0x0101_2000, 0, size]);
    gpu.write(SHADER_STAGE_PROGRAM, &[1]);
    gpu.write(COMBINER_SPECULAR_FOG_CW0, &[0x08, 0x1800]);
}

/// Covers the surface. Texture coordinates are each pixel's position, plus `shift` texels across.
fn cover(gpu: &mut Gpu, colour: [u8; 4], shift: f32) {
    let side = f32::from(SIDE);
    let corners = [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]].map(|[x, y]| {
        let mut vertex = Vertex::at([x, y, 0.0, 1.0]);
        (vertex.diffuse, vertex.tex[0]) =
            (colour.map(|byte| f32::from(byte) / 255.0), [x + shift, y, 0.0, 1.0]);
        vertex
    });
    gpu.draw(Primitive::Quads, &corners);
}

fn pixel(gpu: &mut Gpu, address: u32, x: u32) -> [u8; 4] {
    let view = SurfaceView::new(address, PITCH, SIDE, SIDE, ViewFormat::A8R8G8B8);
    gpu.read(&view).unwrap().pixel(x, 100).unwrap()
}

fn clear_columns(gpu: &mut Gpu, last_column: u32, argb: u32) {
    gpu.write(CLEAR_RECT_HORIZONTAL, &[last_column << 16, 0xfff << 16]);
    gpu.write(COLOR_CLEAR_VALUE, &[argb, 0xf0]);
}

fn warnings(gpu: &mut Gpu) -> Vec<String> {
    gpu.take_warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn the_two_halves_of_a_quad_touch_each_pixel_once() {
    let mut gpu = gpu();
    gpu.write(BLEND_ENABLE, &[1]);
    gpu.write(BLEND_FUNC_SFACTOR, &[1, 1]);
    cover(&mut gpu, [1; 4], 0.0);
    assert!(gpu.read_memory(FRAME, PITCH * u32::from(SIDE)).unwrap().iter().all(|&byte| byte == 1));
    assert_eq!(warnings(&mut gpu), [""; 0]);
}

#[test]
fn clears_and_draws_keep_their_order_on_any_number_of_threads() {
    for threads in [1, 2, 7] {
        let mut gpu = gpu();
        gpu.set_threads(threads);
        for _ in 0..10 {
            cover(&mut gpu, RED, 0.0);
            clear_columns(&mut gpu, 9, 0xff00_ff00);
        }
        assert_eq!([9, 10].map(|x| pixel(&mut gpu, FRAME, x)), [GREEN, RED]);
    }
}

#[test]
fn a_texture_shows_what_was_last_drawn_into_it() {
    let mut gpu = gpu();
    gpu.set_threads(2);
    for (argb, colour) in [(0xffff_0000, RED), (0xff00_ff00, GREEN)] {
        gpu.write(SURFACE_COLOR_OFFSET, &[ELSEWHERE]);
        clear_columns(&mut gpu, 0xfff, argb);
        gpu.write(SURFACE_COLOR_OFFSET, &[FRAME]);
        show_texture(&mut gpu, ELSEWHERE);
        cover(&mut gpu, [0; 4], 0.0);
        assert_eq!(pixel(&mut gpu, FRAME, 5), colour);
    }
}

#[test]
fn a_draw_from_its_own_target_sees_the_draws_before_it() {
    let mut gpu = gpu();
    gpu.set_threads(2);
    clear_columns(&mut gpu, 0, 0xffff_0000);
    show_texture(&mut gpu, FRAME);
    (0..3).for_each(|_| cover(&mut gpu, [0; 4], -1.0));
    assert_eq!([3, 4].map(|x| pixel(&mut gpu, FRAME, x)), [RED, [0; 4]]);
}

#[test]
fn a_load_or_a_copy_reaches_later_draws_and_not_earlier_ones() {
    let mut gpu = gpu();
    let texels = |[r, g, b, a]: [u8; 4]| [b, g, r, a].repeat(usize::from(SIDE).pow(2));
    show_texture(&mut gpu, ELSEWHERE);
    gpu.load(ELSEWHERE, &texels(RED)).unwrap();
    cover(&mut gpu, [0; 4], 0.0);
    gpu.load(ELSEWHERE, &texels(GREEN)).unwrap();
    gpu.copy(FRAME, 0, PITCH * u32::from(SIDE)).unwrap();
    cover(&mut gpu, [0; 4], 0.0);
    assert_eq!([pixel(&mut gpu, 0, 5), pixel(&mut gpu, FRAME, 5)], [RED, GREEN]);

    gpu.copy(0, ELSEWHERE, PITCH * u32::from(SIDE)).unwrap();
    cover(&mut gpu, [0; 4], 0.0);
    assert_eq!(pixel(&mut gpu, FRAME, 5), RED);
}

#[test]
fn a_logic_op_takes_the_place_of_blending() {
    let mut gpu = gpu();
    cover(&mut gpu, [0b1100; 4], 0.0);
    gpu.write(BLEND_ENABLE, &[1]);
    gpu.write(LOGIC_OP_ENABLE, &[1, 0x1506]);
    cover(&mut gpu, [0b1010; 4], 0.0);
    assert_eq!(pixel(&mut gpu, FRAME, 5), [0b0110; 4]);
}

#[test]
fn a_surface_at_the_end_of_memory_wraps_to_its_start() {
    let mut gpu = gpu();
    gpu.write(SURFACE_COLOR_OFFSET, &[MEMORY_SIZE - PITCH]);
    cover(&mut gpu, RED, 0.0);
    assert_eq!(pixel(&mut gpu, 0, 5), RED);
}

#[test]
fn the_cpu_cannot_reach_past_the_end_of_memory() {
    let mut gpu = gpu();
    assert!(gpu.load(MEMORY_SIZE - 4, &[0; 4]).is_ok());
    assert!(gpu.load(MEMORY_SIZE - 3, &[0; 4]).unwrap_err().to_string().contains("64 MiB"));
    assert!(gpu.copy(0, u32::MAX, 2).is_err());
    assert!(gpu.read_memory(1, MEMORY_SIZE).is_err());
}

#[test]
fn dither_draws_one_warning_however_many_draws_use_it() {
    let mut gpu = gpu();
    for _ in 0..3 {
        gpu.write(DITHER_ENABLE, &[1]);
        cover(&mut gpu, RED, 0.0);
    }
    assert!(matches!(&warnings(&mut gpu)[..], [only] if only.contains("dither")));
}

#[test]
fn illegal_methods_words_and_programs_each_draw_a_warning() {
    let mut gpu = gpu();
    gpu.write(0x2000, &[0]);
    gpu.write(DEPTH_FUNC, &[7]);
    gpu.write(SHADER_STAGE_PROGRAM, &[6]);
    cover(&mut gpu, RED, 0.0);
    let all = warnings(&mut gpu).join("\n");
    for part in
        ["no method at 0x2000", "0x0354 was given an illegal value", "texture stage 0: the mode cannot stand"]
    {
        assert!(all.contains(part), "{part:?} is not in {all}");
    }
}

#[test]
fn a_quarter_of_a_mebibyte_of_stack_is_enough() {
    let draw = || {
        let mut gpu = gpu();
        cover(&mut gpu, RED, 0.0);
        pixel(&mut gpu, FRAME, 5)
    };
    assert_eq!(std::thread::Builder::new().stack_size(256 << 10).spawn(draw).unwrap().join().unwrap(), RED);
}
