//! Random programs. Statements are drawn blindly, and the validator picks out those that may follow.

use std::fmt;

use dx8pipe::shader::Shader;

use super::Random;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Register(pub char, pub usize);

#[derive(Clone, Copy)]
pub struct Source {
    pub register: Register,
    /// `-`, `1-` or nothing.
    pub prefix: &'static str,
    pub suffix: &'static str,
    pub selector: &'static str,
}

#[derive(Clone)]
pub struct Statement {
    pub coissue: bool,
    pub mnemonic: &'static str,
    pub scale: &'static str,
    pub saturate: bool,
    pub destination: Register,
    pub mask: &'static str,
    pub sources: Vec<Source>,
}

#[derive(Clone)]
pub struct Program {
    minor: usize,
    pub statements: Vec<Statement>,
}

const LOOKUPS: [&[&str]; 19] = [
    &["tex"],
    &["tex"],
    &["tex"],
    &["texcoord"],
    &["texkill"],
    &["texbem"],
    &["texbeml"],
    &["texreg2ar"],
    &["texreg2gb"],
    &["texreg2rgb"],
    &["texdp3"],
    &["texdp3tex"],
    &["texm3x2pad", "texm3x2tex"],
    &["texm3x2pad", "texm3x2depth"],
    &["texm3x3pad", "texm3x3pad", "texm3x3"],
    &["texm3x3pad", "texm3x3pad", "texm3x3tex"],
    &["texm3x3pad", "texm3x3pad", "texm3x3spec"],
    &["texm3x3pad", "texm3x3pad", "texm3x3vspec"],
    &[],
];
const OPERATIONS: [(&str, usize); 10] = [
    ("mov", 1),
    ("add", 2),
    ("sub", 2),
    ("mul", 2),
    ("dp3", 2),
    ("dp4", 2),
    ("mad", 3),
    ("lrp", 3),
    ("cnd", 3),
    ("cmp", 3),
];
const R0: Register = Register('r', 0);

impl Source {
    fn plain(register: Register) -> Self {
        Self { register, prefix: "", suffix: "", selector: "" }
    }
}

impl Program {
    pub fn new(random: &mut Random) -> Self {
        let mut program = Self { minor: 1 + random.below(3), statements: Vec::new() };
        let mut stage = 0;
        while stage < 4 {
            let rows = lookup(random, stage);
            if program.extend(&rows) {
                stage += rows.len().max(1);
            }
        }
        for _ in 0..random.below(8) {
            // The slots may be full, so this must give up.
            (0..30).any(|_| {
                let issue = program.issue(random);
                program.extend(&issue)
            });
        }
        loop {
            let mut whole = program.clone();
            whole.statements.extend(program.issue(random));
            if whole.statements.last().is_some_and(|it| it.destination == R0)
                && Shader::parse(&whole.to_string()).is_ok()
            {
                return whole;
            }
        }
    }

    /// Adds the statements, if that leaves room for a valid ending.
    fn extend(&mut self, statements: &[Statement]) -> bool {
        let longer = Self { statements: [&self.statements, statements].concat(), ..*self };
        let is_valid = Shader::parse(&format!("{longer}mov r0, v0")).is_ok();
        if is_valid {
            *self = longer;
        }
        is_valid
    }

    fn issue(&self, random: &mut Random) -> Vec<Statement> {
        let masks: &[&str] =
            random.pick(&[&[""][..], &[""], &[""], &[".rgb"], &[".a"], &[".rgb", ".a"], &[".a", ".rgb"]]);
        masks.iter().enumerate().map(|(half, mask)| self.arithmetic(random, mask, half == 1)).collect()
    }

    fn arithmetic(&self, random: &mut Random, mask: &'static str, coissue: bool) -> Statement {
        let (mnemonic, count) = random.pick(&OPERATIONS);
        let mut sources: Vec<_> = (0..count).map(|_| self.source(random, mask)).collect();
        match mnemonic {
            "cnd" => sources[0] = Source { selector: ".a", ..Source::plain(R0) },
            "lrp" if !self.is_unsigned(sources[0].register) => sources[0].register = Register('v', 0),
            _ => {}
        }
        let temporary = Register('t', random.below(4));
        let destination = random.pick(&[R0, R0, R0, Register('r', 1), Register('r', 1), temporary]);
        let scale = random.pick(&["", "", "", "", "_x2", "_x4", "_d2", "_d2"]);
        Statement { coissue, mnemonic, scale, saturate: random.one_in(3), destination, mask, sources }
    }

    fn source(&self, random: &mut Random, mask: &str) -> Source {
        // Most operands are recent results, so that most instructions matter.
        let recent = self.statements.iter().rev().nth(random.below(3)).map(|it| it.destination);
        let (file, count) = random.pick(&[('v', 2), ('c', 4), ('c', 4), ('t', 4)]);
        let register = recent.filter(|_| random.one_in(2)).unwrap_or(Register(file, random.below(count)));
        let modifiers = [
            ("", ""),
            ("", ""),
            ("", ""),
            ("-", ""),
            ("1-", ""),
            ("", "_bias"),
            ("", "_bx2"),
            ("-", "_bias"),
            ("-", "_bx2"),
        ];
        let (prefix, suffix) = random.pick(&modifiers[..if self.is_unsigned(register) { 9 } else { 4 }]);
        let selector = random.pick(&["", "", ".a", if mask == ".a" { ".b" } else { "" }]);
        Source { register, prefix, suffix, selector }
    }

    /// Whether a register is likely to hold nothing negative, where Direct3D leaves most modifiers undefined.
    fn is_unsigned(&self, register: Register) -> bool {
        let writer = self.statements.iter().rfind(|it| it.destination == register);
        writer.map_or(register.1 < 2, |it| it.saturate || it.is_lookup())
    }
}

/// The texture instructions that start at `stage`.
fn lookup(random: &mut Random, stage: usize) -> Vec<Statement> {
    let texel = Source::plain(Register('t', random.below(stage.max(1))));
    let texel = Source { suffix: random.pick(&["", "_bx2"]), ..texel };
    let row = |(stage, &mnemonic)| {
        let sources = match mnemonic {
            "tex" | "texcoord" | "texkill" => vec![],
            "texm3x3spec" => vec![texel, Source::plain(Register('c', 2))],
            _ => vec![texel],
        };
        let destination = Register('t', stage);
        Statement { coissue: false, mnemonic, scale: "", saturate: false, destination, mask: "", sources }
    };
    (stage..).zip(random.pick(&LOOKUPS)).map(row).collect()
}

impl Statement {
    pub fn is_lookup(&self) -> bool {
        self.mnemonic.starts_with("tex")
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "ps.1.{}", self.minor)?;
        for Statement {
            coissue,
            mnemonic,
            scale,
            saturate,
            destination: Register(file, number),
            mask,
            sources,
        } in &self.statements
        {
            let (plus, saturate) = (if *coissue { "+" } else { "" }, if *saturate { "_sat" } else { "" });
            write!(f, "{plus}{mnemonic}{scale}{saturate} {file}{number}{mask}")?;
            for Source { register: Register(file, number), prefix, suffix, selector } in sources {
                write!(f, ", {prefix}{file}{number}{suffix}{selector}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
