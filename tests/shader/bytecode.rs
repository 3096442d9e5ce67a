//! Tokens in each form that they travel in, and the Xbox's definitions.

use dx8pipe::Profile;
use dx8pipe::shader::Shader;

use crate::support::Scratch;
use crate::{errors, lines, render, scene, tokens};

const SHADER: &str = "ps.1.1 | def c3, 1.0, -0.0, 0.5, 2.0 | tex t0 | texbem t1, t0 | \
                      mul_d2_sat r0.rgb, -t1_bx2, c3.a | +mov r0.a, 1-v1.b";
/// Worked out from the token layouts.
const TOKENS: [u32; 20] = [
    0xffff0101, 0x00000051, 0xa00f0003, 0x3f800000, 0x80000000, 0x3f000000, 0x40000000, 0x00000042,
    0xb00f0000, 0x00000043, 0xb00f0001, 0xb0e40000, 0x00000005, 0x8f170000, 0xb5e40001, 0xa0ff0003,
    0x40000001, 0x80080000, 0x96aa0001, 0x0000ffff,
];

fn assembly() -> String {
    lines(SHADER) + "\n"
}

fn joined<T>(items: impl IntoIterator<Item = T>, spell: impl Fn(T) -> String) -> String {
    items.into_iter().map(spell).collect()
}

#[test]
fn text_and_tokens_convert_both_ways() {
    assert_eq!(tokens(&assembly()), TOKENS);
    assert_eq!(Shader::from_tokens(&TOKENS).unwrap().to_string(), assembly());
}

#[test]
fn comments_and_whatever_follows_the_end_are_skipped() {
    let padded = [&TOKENS[..1], &[0x0002_fffe, 0x0000_ffff, 0x4755_4244], &TOKENS[1..], &[7, 7]].concat();
    assert_eq!(Shader::from_tokens(&padded).unwrap().to_string(), assembly());
}

#[test]
fn a_def_keeps_any_bits() {
    let words = [0xffff0104, 0x51, 0xa00f0000, 0x0000ffff, 0xffff0101, 0xff800000, 0x0001fffe];
    let words = [&words[..], &[1, 0x800f0000, 0xa0e40000, 0xffff]].concat();
    assert_eq!(tokens(&Shader::from_tokens(&words).unwrap().to_string()), words);
}

#[test]
fn tokens_are_read_from_arrays_logs_and_dumps() {
    let bytes: Vec<u8> = TOKENS.iter().flat_map(|token| token.to_le_bytes()).collect();
    let words = joined(TOKENS, |token| format!("0x{token:08X}UL, "));
    let dump = |(row, bytes): (usize, &[u8])| {
        format!("{:08x}  {} |....ab ..|\n", 16 * row, joined(bytes, |byte| format!("{byte:02x} ")))
    };
    for text in [
        format!("// ps.1.1\nconst DWORD water[20] = {{\n{words} /* end */\n}};\n"),
        format!(
            "#if 0\nps_1_1\ntex t0\n#endif\nconst BYTE g_ps[] =\n{{ {} }};",
            joined(&bytes, |it| format!("{it},"))
        ),
        joined(TOKENS, |token| format!("{token:#x} ")),
        joined(TOKENS, |token| format!("{token:08x}\r\n")),
        "shader at 0x0012ff00, 80 bytes\n".to_owned()
            + &joined(TOKENS, |it| format!("0024:trace:d3d8: {it:#010x}\n")),
        joined(bytes.chunks(16).enumerate(), dump),
        joined(&bytes, |byte| format!("{byte:02X}")),
    ] {
        assert_eq!(
            Shader::parse(&text).unwrap_or_else(|report| panic!("{text}\n{report}")).to_string(),
            assembly()
        );
    }
    let big_endian: Vec<u8> = TOKENS.iter().flat_map(|token| token.to_be_bytes()).collect();
    for bytes in [bytes, big_endian] {
        assert_eq!(Shader::from_bytes(&bytes).unwrap().to_string(), assembly());
    }
}

#[test]
fn damaged_tokens_are_unreadable_and_say_why() {
    for (words, reason) in [
        (&TOKENS[..19], "before its end token"),
        (&[0xfffe0101, 0xffff], "vertex shader"),
        (&[0xffff0101, 0x7fff_fffe, 0xffff], "before its end token"),
        (&[0xffff0101, 1, 0x800f0000, 0xffff], "token 3"),
        (&[0xffff0101, 1, 0x800f0000, 0x90e42000, 0xffff], "reserved bits"),
        (&[1, 2, 3], "not assembly, bytecode or"),
    ] {
        let report = Shader::from_tokens(words).unwrap_err();
        assert!(report.is_unreadable() && report.to_string().contains(reason), "{report}");
    }
}

#[test]
fn invalid_tokens_are_judged_like_their_text() {
    let read = Shader::from_tokens(&[
        0xffff0101, 0x42, 0xb00f0000, 88, 0x800f0000, 0xb0e40000, 0xb0e40000, 0xb0e40000, 0xffff,
    ]);
    assert_eq!(errors(&read), [("opcode-version", Some(3))]);
    assert_eq!(read.unwrap_err().disassembly(), Some("ps.1.1\ntex t0\ncmp r0, t0, t0, t0\n"));
}

/// `texbem t1, t0`, then `r0 = t1 * c5` with c5 stored as 0x80ff4000, laid out word by word.
fn definition() -> [u32; 60] {
    let mut words = [0; 60];
    for (offset, word) in [
        (0x00, 0xd9d1_0000),
        (0x28, 0x80ff_4000),
        (0x68, 0x0000_00c0),
        (0x88, 0xc9c1_0000),
        (0xb4, 0x0000_00c0),
        (0xd4, 0x0001_1101),
        (0xd8, 6 << 5 | 1),
        (0xe4, 0xffff_fff5),
        (0xe8, 0xffff_ffff),
        (0xec, 0x0000_01ff),
    ] {
        words[offset / 4] = word;
    }
    words
}

#[test]
fn a_definition_and_its_assembly_convert_both_ways() {
    let text = lines("xps.1.1 | def c5, 1.0, 0.251, 0.0, 0.502 | tex t0 | texbem t1, t0 | mul r0, t1, c5\n");
    let bytes: Vec<u8> = definition().iter().flat_map(|word| word.to_le_bytes()).collect();
    let array = format!("{{ {{ {} }} }}", joined(definition(), |word| format!("{word:#x},")));
    for read in [
        Shader::from_bytes(&bytes),
        Shader::from_bytes(&[b"PSB0", &bytes[..]].concat()),
        Shader::parse(&array),
    ] {
        assert_eq!(read.unwrap().to_string(), text);
    }
    assert_eq!(tokens(&text), definition());
}

#[test]
fn the_api_replaces_a_definitions_constant() {
    let scratch = Scratch::new();
    let path = scratch.write("a.bin", definition().map(u32::to_le_bytes).concat());
    let stages = "[stage.1]\ntexture = { texels = [0xffffffff], size = [1, 1] }";
    for (constants, colour) in [("", [255, 64, 0, 128]), ("c5 = [0.2, 0.4, 0.6, 1]", [51, 102, 153, 255])] {
        let text =
            format!("size = [1, 1]\nshader = '{}'\n{stages}\n[constants]\n{constants}", path.display());
        assert_eq!(render(&scene(&text, Profile::Nv2a).unwrap()), [colour]);
    }
}

#[test]
fn a_definition_that_the_xbox_would_reject_names_the_word() {
    for (offset, word) in [(0xd4, 0), (0x88, 0x0600_0000), (0xd8, 0x1f)] {
        let mut words = definition();
        words[offset / 4] = word;
        let report = Shader::from_tokens(&words).unwrap_err();
        assert!(report.to_string().contains(&format!("byte {offset:#x}")), "{report}");
    }
}
