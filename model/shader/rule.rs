//! Every rule that a shader can break, with its stable id and the usual cure.

macro_rules! rules {
    ($($name:ident $id:literal $cure:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Rule { $($name),* }

        impl Rule {
            pub const fn id(self) -> &'static str {
                match self { $(Self::$name => $id),* }
            }

            pub const fn cure(self) -> &'static str {
                match self { $(Self::$name => $cure),* }
            }
        }
    };
}

rules! {
    // The input cannot be read at all.
    Limit "limit" "real shaders stay far below this limit: look for a file or macro that repeats itself";
    Include "include" "check the name, or add the file's folder with -I";
    Bytecode "bytecode" "copy the whole shader, from its version token 0xFFFF01nn to its end token 0x0000FFFF";
    Definition "definition" "check that the file is a D3DPIXELSHADERDEF, 60 little-endian words";

    // Parsing.
    VersionMissing "version-missing" "begin the shader with its version, such as `ps.1.1`; copy one out of a C string or an effect file first";
    VersionUnknown "version-unknown" "the versions are ps.1.0 to ps.1.4, and xps.1.1";
    VersionRepeated "version-repeated" "keep one version line, and one shader in a file";
    UnknownOpcode "unknown-opcode" "use an instruction of ps.1.0 to ps.1.4";
    OpcodeVersion "opcode-version" "change the version line, or use another instruction";
    OperandCount "operand-count" "give the destination first, then the sources, with commas between";
    RegisterRange "register-range" "use a register that this version has";
    InvertCombined "invert-combined" "invert in one instruction and apply the other modifier in the next";
    Syntax "syntax" "an instruction reads `op_x2_sat dest.mask, -source_bx2.a, 1-source`";

    // Arithmetic, and the program as a whole.
    DefOrder "def-order" "move every `def` up to just below the version";
    DefDest "def-dest" "define a whole constant, as in `def c0, 1, 0, 0, 1`";
    DefDuplicate "def-duplicate" "remove one of the definitions";
    DestRegister "dest-register" "write to r0 or r1";
    UninitRead "uninit-read" "write those channels first, or read only the ones that are set";
    R0Unwritten "r0-unwritten" "r0 is the shader's output: write all four of its channels";
    ReadPort "read-port" "copy one operand to a temporary register first";
    WriteMask "write-mask" "write `.rgb`, `.a` or all four channels; other masks need ps.1.4";
    Dp3Mask "dp3-mask" "write `.rgb` or all four channels, and take alpha from there";
    Selector "selector" "ps.1.0 has `.a`; ps.1.1 to 1.3 add `.b`; ps.1.4 adds `.r` and `.g`";
    BlueSelector "blue-selector" "move blue to an alpha first (`mov r1.a, t0.b`), and read that";
    SrcModifierVersion "src-modifier-version" "`_x2` needs ps.1.4; `_dz` and `_dw` belong on `texld` and `texcrd`";
    ConstModifier "const-modifier" "put the modified value in the constant itself";
    ResultModifierVersion "result-modifier-version" "scale in two steps with `_x2`, `_x4` or `_d2`, or use ps.1.4";
    NegateAfterSat "negate-after-sat" "use `sub`, negate the other factor, or use ps.1.2";
    ArithSlots "arith-slots" "merge instructions with `mad` or `lrp`, or co-issue a colour and an alpha with `+`";
    TexSlots "tex-slots" "remove a texture instruction, or move it to the other phase";
    CndSrc0 "cnd-src0" "compute the condition into r0.a, and write `cnd dest, r0.a, a, b`";
    LrpSrc0Modifier "lrp-src0-modifier" "compute the factor into a register first";
    CmpCount "cmp-count" "use `cnd` where one test serves all channels, or use ps.1.4";
    Dp4Count "dp4-count" "use `dp3` where alpha does not matter, or use ps.1.4";
    DestAliasesSource "dest-aliases-source" "write the result to another register";
    CoissueFirst "coissue-first" "remove the `+`, or put the pair's first half directly above it";
    CoissueChain "coissue-chain" "a pair has two halves: remove this `+`";
    CoissueOpcode "coissue-opcode" "remove the `+`";
    CoissueMask "coissue-mask" "give one half a colour mask and the other `.a`, or remove the `+`";
    CoissueReadPort "coissue-read-port" "remove the `+`, or copy one operand to a temporary register first";

    // Texture instructions.
    TexAfterArith "tex-after-arith" "move it above the arithmetic; in ps.1.4, `phase` starts a second round";
    TexDest "tex-dest" "texture instructions write t# up to ps.1.3, and r# in ps.1.4";
    TexSrc "tex-src" "read a t# register; only `texld` may read an r#";
    TexOrder "tex-order" "list the texture instructions by rising stage, each after the stage that it reads";
    TexDestReused "tex-dest-reused" "each stage runs one texture instruction: use a free one";
    TexMask "tex-mask" "remove the mask";
    TexResultModifier "tex-result-modifier" "scale or saturate in an arithmetic instruction instead";
    TexSrcModifier "tex-src-modifier" "texture sources take only `_bx2` up to ps.1.3, and `_dz` or `_dw` in ps.1.4";
    TexBx2 "tex-bx2" "remove `_bx2`; for a bump map, store signed data in a format such as V8U8";
    TexSrcSelector "tex-src-selector" "remove the selector; ps.1.4 allows `.xyz`, and `.xyw` on a t#";
    TexbemReread "texbem-reread" "sample the bump map again in a free stage, and read that";
    TexbemResultAsAddress "texbem-result-as-address" "only arithmetic may read it; ps.1.4 has `bem` and `phase`";
    DependentDepth "dependent-depth" "a sample may address one more sample: bake the two lookups into one texture";
    TexmSequence "texm-sequence" "write one `texm3x2pad` or two `texm3x3pad`, and directly below them the last row";
    TexmRegisters "texm-registers" "give the rows consecutive stages and one source register";
    TexmEye "texm-eye" "put the eye vector in a constant, or use `texm3x3vspec` for one that varies";
    NoResultRead "no-result-read" "read another stage, or write the register first";
    DepthRegisterReuse "depth-register-reuse" "use another register";
    PhaseRepeated "phase-repeated" "a shader has two phases at most: remove this marker";
    PhaseColorInput "phase-color-input" "move the instruction below `phase`";
    PhaseTexkill "phase-texkill" "move `texkill` below `phase`";
    TexcoordInArith "texcoord-in-arith" "copy the coordinates first, as in `texcrd r1.rgb, t0`";
    SamePhaseDependent "same-phase-dependent" "compute the address before `phase`, and read it after";
    TexcoordSelectorMismatch "texcoord-selector-mismatch" "use one selector throughout, or a second coordinate set";
    TexcrdMask "texcrd-mask" "write `texcrd r0.rgb, t0` or `texcrd r0.rg, t0_dw.xyw`";
    DzUse "dz-use" "write `texld r0, r1_dz`; to project a coordinate set, use `t0_dw.xyw`";
    DzCount "dz-count" "project one of the addresses with `_dw` when `texcrd` loads it";
    DwUse "dw-use" "write `t0_dw.xyw`; to project an r#, use `_dz`";
    TexdepthRegister "texdepth-register" "put z in r5.r and w in r5.g, and write `texdepth r5`";
    TexdepthPhase "texdepth-phase" "compute r5 before `phase`, and put `texdepth` after it";
    BemPhase "bem-phase" "move `bem` above `phase`";
    BemCount "bem-count" "compute the second offset with `mad`, the matrix in constants";
    BemMask "bem-mask" "write `bem r0.rg, ...`";
    BemSrc "bem-src" "copy the operand to an r# register first";

    // xps.1.1.
    XpsRegister "xps-register" "`discard` is a destination; `sum` and `prod` feed the first four operands of `xfc`";
    XpsStage "xps-stage" "move the instruction to a stage that can run it";
    XpsBlueToAlpha "xps-blue-to-alpha" "copy the blue with a `mov` of `.b` in the next instruction";
    XpsMux "xps-mux" "one bit sets the test for the whole shader: write `lsb` on every choice or on none";
    XfcOrder "xfc-order" "make one `xfc` the last instruction";
    XfcOperand "xfc-operand" "`xfc` takes only `1-` and `.a`, and `.b` on its last operand";
}

impl Rule {
    /// Whether breaking it leaves nothing to judge, as against a shader that is judged invalid.
    pub const fn is_fatal(self) -> bool {
        matches!(self, Self::Limit | Self::Include | Self::Bytecode | Self::Definition)
    }
}
