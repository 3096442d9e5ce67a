//! What a line of assembly does not show: a stage's bump state, and what the final combiner comes to.

use crate::shader::ir::{
    File, Instruction, Keywords, Modifier, Opcode, Source, Swizzle, XFC_E, XFC_F, XFC_G,
};
use crate::state::BumpEnv;

/// The state that an instruction takes from its stage, in a scene's words. Most take none.
pub(in crate::shader) fn bump_state(opcode: Opcode, bump: &BumpEnv) -> String {
    let matrix = format!("bumpenvmat = {:?}", [bump.m00, bump.m01, bump.m10, bump.m11]);
    match opcode {
        Opcode::Texbem | Opcode::Bem => matrix,
        Opcode::Texbeml => {
            format!("{matrix}, lscale = {:?}, loffset = {:?}", bump.luminance_scale, bump.luminance_offset)
        }
        _ => String::new(),
    }
}

/// An `xfc` as formulas, without the terms that vanish.
pub(super) fn final_formulas(xfc: &Instruction) -> String {
    let [clamp_sum, invert_v1, invert_r0] = Keywords::SUM_OPTIONS.map(|it| xfc.keywords.contains(it));
    let complement = |invert| if invert { "1-" } else { "" };
    let spell = |source: &Source| {
        let value = match (source.register.file, source.swizzle) {
            (File::Zero, _) | (File::Sum | File::Product, Swizzle::ALPHA) => "0".to_owned(),
            (File::Product, _) => format!("({} * {})", xfc.sources[XFC_E], xfc.sources[XFC_F]),
            (File::Sum, _) => {
                let clamp = if clamp_sum { "sat" } else { "" };
                format!("{clamp}({}v1 + {}r0)", complement(invert_v1), complement(invert_r0))
            }
            _ => format!("{}{}", source.register, source.swizzle),
        };
        match source.modifier {
            Modifier::Invert if value == "0" => "1".to_owned(),
            Modifier::Invert => format!("(1-{value})"),
            _ => value,
        }
    };
    let [a, b, c, d, g] = [0, 1, 2, 3, XFC_G].map(|position| spell(&xfc.sources[position]));
    let modifier =
        if xfc.sources[0].modifier == Modifier::Invert { Modifier::None } else { Modifier::Invert };
    let not_a = spell(&Source { modifier, ..xfc.sources[0] });
    let terms = [[a, b], [not_a, c], ["1".to_owned(), d]].into_iter().filter_map(|[x, y]| match (&*x, &*y) {
        ("0", _) | (_, "0") => None,
        ("1", _) => Some(y),
        (_, "1") => Some(x),
        _ => Some(format!("{x} * {y}")),
    });
    let sum = terms.reduce(|sum, term| format!("{sum} + {term}"));
    format!("rgb = {}, alpha = {g}", sum.as_deref().unwrap_or("0"))
}
