//! Tokens to a [`Program`].
//!
//! A line break is plain white space, so a statement runs until something that begins another. After a fault the
//! parser goes on with the next statement.

use super::lexer::{Kind, Token};
use super::operand::{self, Operand};
use crate::shader::fault::Fault;
use crate::shader::ir::{
    Instruction, Keywords, MAX_STATEMENTS, Opcode, Program, ResultModifier, Unit, Version,
};
use crate::shader::rule::Rule;
use crate::shader::source::Span;
use crate::text::nearest;

/// The program, or a fault for each statement that is malformed.
pub(crate) fn parse(tokens: &[Token]) -> Result<Program, Vec<Fault>> {
    let statements = statements(tokens);
    if let Some(excess) = statements.get(MAX_STATEMENTS) {
        let message = format!("the shader has more than {MAX_STATEMENTS} statements");
        return Err(vec![Fault::new(Rule::Limit, excess[0].span, message)]);
    }
    let mut faults = Vec::new();
    let mut fail = |statement: u32, mut fault: Fault| {
        fault.statement = Some(statement);
        faults.push(fault);
    };
    let declared = statements.iter().position(|statement| is_version(statement));
    if declared != Some(0) {
        let span = tokens.first().map_or(Span::default(), |first| first.span);
        let complaint = if tokens.is_empty() { "is empty" } else { "does not begin with a version" };
        fail(1, Fault::new(Rule::VersionMissing, span, format!("the shader {complaint}")));
    }
    // Without a version there is no telling what the other statements should be.
    let version =
        declared.and_then(|at| version(statements[at]).map_err(|fault| fail(at as u32 + 1, fault)).ok());
    let (Some(version), Some(declared)) = (version, declared) else { return Err(faults) };

    let mut instructions = Vec::new();
    for (number, tokens) in (1..).zip(&statements).skip(declared + 1) {
        if is_version(tokens) {
            let mut fault =
                Fault::new(Rule::VersionRepeated, Operand(tokens).span(), "a second version statement");
            fault.because(Operand(statements[declared]).span(), "the first");
            fail(number, fault);
            continue;
        }
        match instruction(tokens, version) {
            Ok(instruction) => instructions.push(Instruction { statement: number, ..instruction }),
            Err(fault) => fail(number, fault),
        }
    }
    if faults.is_empty() { Ok(Program { version, instructions }) } else { Err(faults) }
}

fn statements(tokens: &[Token]) -> Vec<&[Token]> {
    let mut starts: Vec<usize> =
        (0..tokens.len()).filter(|&at| at == 0 || begins_statement(tokens, at)).collect();
    starts.push(tokens.len());
    starts.windows(2).map(|pair| &tokens[pair[0]..pair[1]]).collect()
}

fn begins_statement(tokens: &[Token], at: usize) -> bool {
    let previous = &tokens[at - 1];
    if tokens[at].is("+") {
        return at + 1 < tokens.len() && is_head(&tokens[at + 1..], &tokens[at]);
    }
    !previous.is("+") && is_head(&tokens[at..], previous)
}

/// Whether the tokens begin with a version, a mnemonic, or a word that stands where only a mnemonic could.
fn is_head(tokens: &[Token], previous: &Token) -> bool {
    let word = &tokens[0];
    if word.kind != Kind::Word || operand::register(&word.text).is_some() {
        return false;
    }
    let is_register = |token: &Token| !token.starts_line && operand::register(&token.text).is_some();
    let opcode = |token: &Token| Opcode::spelt(stem(&token.text));
    let awaits_operand = previous.kind == Kind::Symbol && !previous.is("+") && !word.starts_line
        || [",", ".", "-"].contains(&&*previous.text)
        || opcode(previous).is_some_and(|it| it.destinations() + it.sources() > 0);
    let leads = word.starts_line || previous.is("+") || tokens.get(1).is_some_and(is_register);
    opcode(word).is_some() || is_version(tokens) || leads && !awaits_operand
}

/// A word without its suffixes.
fn stem(word: &str) -> &str {
    word.split('_').next().unwrap_or(word)
}

fn is_version(tokens: &[Token]) -> bool {
    let family = stem(&tokens[0].text);
    ["ps", "xps", "vs", "xvs"].iter().any(|known| family.eq_ignore_ascii_case(known))
}

fn version(tokens: &[Token]) -> Result<Version, Fault> {
    let span = Operand(tokens).span();
    let pieces = tokens.iter().take(8).flat_map(|token| [if token.spaced { " " } else { "" }, &token.text]);
    let text = pieces.collect::<String>().trim_start().to_ascii_lowercase();
    let parts: Vec<&str> = text.split(if text.contains('.') { '.' } else { '_' }).collect();
    let is_name = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match parts[..] {
        ["xps", "1", "0" | "1"] => Ok(Version::Xps11),
        ["ps", "1", minor]
            if let Some(&known) = minor.parse().ok().and_then(|at: usize| Version::PC.get(at)) =>
        {
            Ok(known)
        }
        ["vs" | "xvs", ..] => Err(Fault::new(Rule::VersionMissing, span, "this is a vertex shader")
            .with_cure(
                "only the pixel pipeline is modelled: give a pixel shader, which begins with `ps` or `xps`",
            )),
        ["ps" | "xps", major, minor] if is_name(major) && is_name(minor) => Err(Fault::new(
            Rule::VersionUnknown,
            span,
            format!("`{text}` is not a Direct3D 8 pixel shader version"),
        )),
        _ => Err(Fault::new(Rule::Syntax, span, "malformed version").with_cure("write `ps.1.1` or `ps_1_1`")),
    }
}

fn instruction(tokens: &[Token], version: Version) -> Result<Instruction, Fault> {
    let (coissue, mnemonic, rest) = match tokens {
        [plus, mnemonic, rest @ ..] if plus.is("+") => (true, mnemonic, rest),
        _ => (false, &tokens[0], &tokens[1..]),
    };
    let opcode = opcode(mnemonic, version)?;
    let result = result_modifier(mnemonic, opcode, version)?;
    if coissue && matches!(opcode, Opcode::Def | Opcode::Phase) {
        return Err(tokens[0].fault(format!("`{opcode}` cannot be co-issued")).with_cure("remove the `+`"));
    }
    // A `+` at the end of the line above would make the statement seem to start there.
    let first = if mnemonic.starts_line { mnemonic } else { &tokens[0] };
    let span = first.span.to(tokens[tokens.len() - 1].span);
    let mut instruction = Instruction { coissue, result, span, ..Instruction::new(opcode) };

    let mut operands = operands(rest)?;
    if version == Version::Xps11 {
        instruction.keywords = keywords(&mut operands, opcode)?;
    }
    let (destinations, sources) = (opcode.destinations(), opcode.sources());
    let count = destinations + if opcode == Opcode::Def { 4 } else { sources };
    if operands.len() != count {
        let message = format!(
            "`{opcode}` takes {count} operand{}, not {}",
            if count == 1 { "" } else { "s" },
            operands.len()
        );
        return Err(Fault::new(Rule::OperandCount, span, message));
    }
    for (position, operand) in operands.into_iter().enumerate() {
        match opcode {
            _ if position < destinations => instruction.destinations.push(operand.destination(version)?),
            Opcode::Def => instruction.values[position - destinations] = operand.number()?,
            _ => instruction.sources.push(operand.source(version)?),
        }
    }
    Ok(instruction)
}

fn opcode(mnemonic: &Token, version: Version) -> Result<Opcode, Fault> {
    if mnemonic.kind != Kind::Word {
        return Err(mnemonic.fault(format!("`{}` does not begin an instruction", mnemonic.text)));
    }
    let name = stem(&mnemonic.text).to_ascii_lowercase();
    let Some(opcode) = Opcode::spelt(&name) else {
        let fault = Fault::new(
            Rule::UnknownOpcode,
            mnemonic.span,
            format!("`{}` is not an instruction", mnemonic.text),
        );
        let known = Opcode::ALL.iter().filter(|opcode| opcode.versions().contains(&version));
        return Err(match nearest(&name, known.map(|opcode| opcode.mnemonic())) {
            Some(mnemonic) => fault.with_cure(format!("did you mean `{mnemonic}`?")),
            None => fault,
        });
    };
    if opcode.versions().contains(&version) {
        return Ok(opcode);
    }
    let rule = if opcode.code().is_some() { Rule::OpcodeVersion } else { Rule::UnknownOpcode };
    let versions = opcode.versions().iter().map(Version::to_string).collect::<Vec<_>>().join(", ");
    let instead = match opcode {
        Opcode::Tex => "; ps.1.4 writes `texld r0, t0`",
        Opcode::Texcoord => "; ps.1.4 writes `texcrd r0.rgb, t0`",
        Opcode::Texld => "; earlier versions write `tex t0`",
        Opcode::Texbem | Opcode::Texbeml => "; ps.1.4 uses `bem`, then `phase` and `texld`",
        _ => "",
    };
    let fault = Fault::new(rule, mnemonic.span, format!("{version} has no `{opcode}`"));
    Err(fault.with_cure(format!("it is in {versions}{instead}")))
}

fn result_modifier(mnemonic: &Token, opcode: Opcode, version: Version) -> Result<ResultModifier, Fault> {
    let text = mnemonic.text.to_ascii_lowercase();
    let mut suffixes = text.split('_').skip(1).peekable();
    let mut result = ResultModifier::default();
    let mut scales =
        ResultModifier::SCALES.into_iter().filter(|&(_, bias, _)| !bias || version == Version::Xps11);
    if let Some((_, bias, shift)) = scales.find(|(name, ..)| suffixes.next_if_eq(name).is_some()) {
        (result.bias, result.shift) = (bias, shift);
    }
    result.saturate = suffixes.next_if_eq(&"sat").is_some();
    if let Some(suffix) = suffixes.next() {
        let fault = mnemonic.fault(format!("`_{suffix}` cannot stand here"));
        return Err(fault.with_cure("a mnemonic takes one scale and then `_sat`, as in `add_x2_sat`"));
    }
    if result != ResultModifier::default() && matches!(opcode.unit(), Unit::None | Unit::FinalCombiner) {
        return Err(mnemonic.fault(format!("`{opcode}` takes no modifier")).with_cure("remove it"));
    }
    Ok(result)
}

/// Splits at commas, and catches the commas that are missing or spare.
fn operands(tokens: &[Token]) -> Result<Vec<Operand<'_>>, Fault> {
    let first_foreign =
        tokens.iter().find_map(|token| Some((token, token.text.chars().find(|c| !c.is_ascii_graphic())?)));
    if let Some((token, character)) = first_foreign
        && token.kind == Kind::Symbol
    {
        let fault =
            token.fault(format!("the character U+{:04X} is not part of the language", u32::from(character)));
        return Err(fault.with_cure("retype it in ASCII; word processors and web pages replace `-` and `,`"));
    }
    if let Some(pair) = tokens.windows(2).find(|pair| pair.iter().all(|token| token.kind != Kind::Symbol)) {
        let fault = pair[1].fault(format!("a comma is missing before `{}`", pair[1].text));
        return Err(fault.with_cure("put commas between operands, and `;` before a comment"));
    }
    let is_spare = |at: usize| at == 0 || tokens.get(at + 1).is_none_or(|next| next.is(","));
    if let Some(comma) = (0..tokens.len()).find(|&at| tokens[at].is(",") && is_spare(at)) {
        return Err(tokens[comma]
            .fault("an operand is missing at this comma")
            .with_cure("add it, or remove the comma"));
    }
    Ok(tokens.split(|token| token.is(",")).filter(|part| !part.is_empty()).map(Operand).collect())
}

/// Takes the keywords off the end of an xps.1.1 instruction's operands.
fn keywords(operands: &mut Vec<Operand<'_>>, opcode: Opcode) -> Result<Keywords, Fault> {
    let mut keywords = Keywords::empty();
    while let Some(Operand([word])) = operands.last()
        && let Some(keyword) = Keywords::spelt(&word.text)
    {
        keywords |= keyword;
        if !Keywords::of(opcode).contains(keyword) || (keywords & Keywords::SHAPES).bits().count_ones() > 1 {
            return Err(word.fault(format!("`{}` does not apply here", word.text)).with_cure("remove it"));
        }
        operands.pop();
    }
    Ok(keywords)
}
