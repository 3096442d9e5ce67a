//! The Xbox's `D3DPIXELSHADERDEF`: the chip's own words, and which API constants feed which of them.
//!
//! Documented: Cxbx-Reloaded and xboxdevwiki.

use super::Shader;
use super::binding::{Bindings, Data};
use super::fault::Fault;
use super::ir::{API_CONSTANTS, CONSTANTS, Opcode, Program, Unit, chip};
use super::lift::{Context, Lifted, SlotFeeds};
use super::lower::lower;
use super::refusal::{Obstacle, Refusal};
use super::rule::Rule;
use crate::fixed::Channels;
use crate::state::method::*;
use crate::state::{Combiners, Final, Profile, Registers, STAGES, TextureShader};

/// The length of a definition.
pub(super) const WORDS: usize = 60;

/// The methods that a definition's first words go to, each with its number of words.
const METHODS: [(Method, usize); 14] = [
    (COMBINER_ALPHA_ICW, 8),
    (COMBINER_SPECULAR_FOG_CW0, 1),
    (COMBINER_SPECULAR_FOG_CW1, 1),
    (COMBINER_FACTOR0, 8),
    (COMBINER_FACTOR1, 8),
    (COMBINER_ALPHA_OCW, 8),
    (COMBINER_COLOR_ICW, 8),
    (SHADER_CLIP_PLANE_MODE, 1),
    (SPECULAR_FOG_FACTOR, 2),
    (COMBINER_COLOR_OCW, 8),
    (COMBINER_CONTROL, 1),
    (SHADER_STAGE_PROGRAM, 1),
    (DOT_RGBMAPPING, 1),
    (SHADER_OTHER_STAGE_INPUT, 1),
];
/// The last three words hold a nibble for each constant: `PSC0Mapping`, `PSC1Mapping` and the final combiner's.
const MAPPINGS: usize = WORDS - 3;
/// In the last word: whether the lookup modes follow the textures that are bound.
const ADAPTS_MODES: u32 = 1 << 8;
/// The nibble of a constant that nothing feeds.
const UNFED: u8 = API_CONSTANTS as u8 - 1;

/// For each of a program's constants, the API constant that replaces its `def` when it is set.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Feeds(pub [Option<u8>; CONSTANTS]);

fn methods() -> impl Iterator<Item = Method> {
    METHODS.into_iter().flat_map(|(first, count)| (0..count).map(move |index| first.nth(index)))
}

/// The word and the shift of the nibble for one constant of a combiner, the final one being the ninth.
fn nibble(combiner: usize, which: usize) -> (usize, usize) {
    if combiner < Combiners::STAGES { (MAPPINGS + which, 4 * combiner) } else { (MAPPINGS + 2, 4 * which) }
}

/// The definition as xps.1.1, not yet validated.
pub(super) fn decode(words: &[u32; WORDS]) -> Result<(Program, Feeds), Fault> {
    let mut registers = Registers::default();
    for (method, &word) in methods().zip(words) {
        registers.write(method, word);
    }
    let mut illegal = Vec::new();
    let shader: TextureShader = registers.decode_noting(&mut illegal);
    let combiners: Combiners = registers.decode_noting(&mut illegal);
    let refuse = |method: Method, complaint: &str| {
        let index = methods().position(|it| it == method).unwrap_or_default();
        let message = format!("the word at byte {:#x} ({:#010x}) {complaint}", 4 * index, words[index]);
        Err(Fault::new(Rule::Definition, None, message))
    };
    if !(1..=Combiners::STAGES).contains(&combiners.count.into()) {
        return refuse(COMBINER_CONTROL, "does not give 1 to 8 combiners");
    } else if let Some(field) = illegal.first() {
        return refuse(
            field.method,
            &format!("has an illegal code in bits {}:{}", field.bits.0, field.bits.1),
        );
    } else if shader.stages.iter().any(|stage| stage.mode.needs_nv25()) {
        return refuse(SHADER_STAGE_PROGRAM, "names a texture mode that the Xbox lacks");
    }
    let feeds: SlotFeeds = std::array::from_fn(|combiner| {
        [0, 1].map(|which| {
            // A constant that all the combiners share is the first one's.
            let is_shared = combiner < Combiners::STAGES && !combiners.constants_per_stage[which];
            let (word, shift) = nibble(if is_shared { 0 } else { combiner }, which);
            (words[word] >> shift & 0xf) as u8
        })
    });
    let adapts = words[WORDS - 1] & ADAPTS_MODES != 0;
    let context = Context {
        shapes: shader.stages.map(|stage| chip::lifted(&chip::MODES, stage.mode)?.1.filter(|_| adapts)),
        signed: [Channels::all(); STAGES],
        feeds: Some(feeds),
        has_final: registers.word(COMBINER_SPECULAR_FOG_CW0) | registers.word(COMBINER_SPECULAR_FOG_CW1) != 0,
    };
    let lifted = Lifted::new(&shader, &combiners, &context);
    if !lifted.inexact.is_empty() {
        return Err(Fault::new(
            Rule::Definition,
            None,
            "a combiner has inputs or outputs that the Xbox rejects",
        ));
    }
    Ok((lifted.program(), lifted.feeds))
}

/// An xps.1.1 shader as a definition.
pub(super) fn encode(shader: &Shader) -> Result<Vec<u32>, Refusal> {
    // The textures are not known yet, so any of them may be signed.
    let mut bindings = Bindings::default();
    for (stage, binding) in bindings.stages.iter_mut().enumerate() {
        binding.data = Data::Uvwq;
        binding.shape = shader.usage(stage).map(|usage| usage.shape).unwrap_or_default();
    }
    let refuse = |obstacle| shader.refusal(Profile::Nv2a, &obstacle, &bindings);
    let program = &shader.program;
    if let Some(lookup) = program.instructions.iter().find(|it| it.opcode == Opcode::Texdp3Tex) {
        return Err(refuse(Obstacle::at(lookup, "a definition cannot move coordinates to another stage")));
    }
    let mut lowered =
        lower(program, Profile::Nv2a, &shader.constants(&bindings), &bindings).map_err(refuse)?;
    if lowered.owners.iter().any(|owners| owners.are_mixed) {
        return Err(refuse(Obstacle::new("a definition gives each combiner only two constants")));
    }
    let last = &mut lowered.combiners.last;
    if program.of_unit(Unit::FinalCombiner).next().is_none() {
        *last = Final::default();
    } else if *last == Final::default() {
        // Two words of zero would ask for the driver's final combiner. With no `sum` to read, this flag is idle.
        last.clamp_sum = true;
    }
    let mut registers = Registers::default();
    registers.set(&lowered.shader);
    registers.set(&lowered.combiners);
    let mut words: Vec<u32> = methods().map(|method| registers.word(method)).chain([0; 3]).collect();
    for (combiner, owners) in lowered.owners.iter().enumerate() {
        for (which, owner) in owners.numbers.into_iter().enumerate() {
            let feed = owner.map_or(UNFED, |number| shader.feeds.0[usize::from(number)].unwrap_or(number));
            let (word, shift) = nibble(combiner, which);
            words[word] |= u32::from(feed.min(UNFED)) << shift;
        }
    }
    if program.instructions.iter().all(|it| it.keywords.shape().is_none()) {
        words[WORDS - 1] |= ADAPTS_MODES;
    }
    Ok(words)
}
