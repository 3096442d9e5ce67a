//! Whatever a parser is given, it answers without a panic, and what it accepts holds together.

use dx8pipe::Profile;
use dx8pipe::shader::{Report, Shader, Version};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::property::runner;
use crate::{lines, tokens};

const SEEDS: [&str; 4] = [
    "ps.1.1 | #define T(n) t##n | def c0, 1, -.5, 0, 1 | tex T(0) | texbeml t1, t0 | mad_x2_sat r0.rgb, t1, c0, 1-v0 | +mov r0.a, v1.b",
    "ps.1.3 | tex t0 | texm3x3pad t1, t0_bx2 | texm3x3pad t2, t0 | texm3x3spec t3, t0, c1 | dp4 r1, t3, v0 | cmp r0, r1, -t3, c2",
    "ps.1.4 | texld r1, t0 | texcrd r5.rg, t1_dw.xyw | bem r2.rg, r5, r1 | mov r2.b, c0 | phase | texdepth r5 | texld r0, r2_dz",
    "xps.1.1 | tex t0, cube | texm3x2pad t1, t0_hl | texm3x2tex t2, t0_hl | xdd_bias r0, v1.rgb, t2, c9, -t0_sat, fog | xfc sum, prod, c1, zero, t0, 1-v0, r0.b",
];
const PIECES: &str = "ps.1.1 ps.1.4 xps.1.1 tex texld texbem texbrdf texm3x3pad texm3x2depth texm3x3diff texdp3tex texdepth \
    texkill mov dp4 lrp cnd xmmc xfc def nop phase + - 1- , . .a .b .xyw r0 r1 r5 t0 t1 t3 c0 c7 c18 v1 zero discard sum \
    _bx2 _sat _b2a _dz lsb 1 0x 1e99 ( ) { } /* */ // ; \\ \" #define #if #else #endif #include #line ## defined é \0";

fn holds_together(read: Result<Shader, Report>) {
    let shader = match read {
        Ok(shader) => shader,
        Err(report) => return assert!(!report.is_valid() && report.to_string().contains("error")),
    };
    assert!(shader.runs_on(Profile::Reference).is_ok());
    assert!(
        Profile::ALL
            .iter()
            .all(|&gpu| shader.runs_on(gpu).map_or_else(|it| it.able_profile() != gpu, |()| true))
    );
    let text = shader.to_string();
    assert_eq!(Shader::parse(&text).unwrap_or_else(|report| panic!("{report}")).to_string(), text);
    if let Ok(words) = shader.tokens() {
        let again = Shader::from_tokens(&words).unwrap_or_else(|report| panic!("{text}\n{report}"));
        assert!(shader.version() == Version::Xps11 || again.to_string() == text);
    }
}

#[test]
fn edited_assembly() {
    let pieces = select(PIECES.split(' ').chain(["\n", ""]).collect::<Vec<_>>());
    let edits = vec((any::<Index>(), pieces, any::<bool>()), 0..4);
    let run = |(seed, edits): (&str, Vec<(Index, &str, bool)>)| {
        let spaced = lines(seed).replace(',', " ,").replace('\n', " \n ");
        let mut words: Vec<_> = spaced.split(' ').collect();
        for (at, piece, replaces) in edits {
            let at = at.index(words.len());
            words.splice(at..at + usize::from(replaces), [piece]);
        }
        holds_together(Shader::parse(&words.join(" ").replace(" _", "_")));
        Ok(())
    };
    runner(8000, 8).run(&(select(&SEEDS[..]), edits), run).unwrap();
}

#[test]
fn edited_bytecode_and_definitions() {
    let seeds = select(SEEDS.map(|seed| tokens(&lines(seed))).to_vec());
    let run = |(mut words, flips): (Vec<u32>, Vec<(Index, u32)>)| {
        flips.into_iter().for_each(|(at, bit)| *at.get_mut(&mut words) ^= 1 << bit);
        holds_together(Shader::from_tokens(&words));
        Ok(())
    };
    runner(8000, 8).run(&(seeds, vec((any::<Index>(), 0..32_u32), 1..6)), run).unwrap();
}

#[test]
fn random_bytes() {
    let run = |bytes: Vec<u8>| {
        let text = String::from_utf8_lossy(&bytes);
        holds_together(Shader::from_bytes(&bytes));
        holds_together(Shader::parse(&text));
        holds_together(Shader::parse(&format!("ps.1.1\n{text}")));
        Ok(())
    };
    runner(500, 8).run(&prop_oneof![vec(any::<u8>(), 0..300), vec(any::<u8>(), 240)], run).unwrap();
}
