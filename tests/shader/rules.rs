//! The validator: a shader that breaks each rule, and shaders that only come close.

use dx8pipe::shader::{Severity, Shader};

use crate::{errors, lines};

/// The rule, the statement (0 for the whole program), and the shader.
const BROKEN: &str = "
version-missing 1 tex t0 | mov r0, t0
version-unknown 1 ps.2.0 | mov r0, v0
version-repeated 3 ps.1.3 | mov r0, v0 | ps.1.3
unknown-opcode 2 ps.1.4 | rcp r0, v0
unknown-opcode 2 ps.1.1 | xmma r0, r1, t0, v0, v0, v1, v1
opcode-version 2 ps.1.2 | texld r0, t0
operand-count 2 ps.1.2 | def c1, 1, 2, 3 | mov r0, c1
register-range 2 ps.1.4 | texld r0, t6
invert-combined 2 ps.1.2 | mov r0, 1-v1_bx2
syntax 2 ps.1.1 | add_sat_x2 r0, v0, v1
syntax 2 ps.1.1 | add r0, v0 v1
syntax 2 ps.1.1 | mov r0, v0.a_bx2
def-order 3 ps.1.2 | nop | def c5, 0, 0, 0, 0 | mov r0, c5
def-dest 2 ps.1.4 | def v0, 0, 0, 0, 0 | mov r0, c0
def-duplicate 3 ps.1.1 | def c2, 0, 0, 0, 0 | def c2, 1, 1, 1, 1 | mov r0, c2
dest-register 3 ps.1.2 | mov r0, v0 | mov v1, r0
uninit-read 3 ps.1.2 | mov r1.a, v0 | dp3 r0, r1, v0
uninit-read 6 ps.1.4 | mov r1, c0 | phase | texcrd r1.rg, t0_dw.xyw | mov r0, v0 | mov r0.r, r1.b
r0-unwritten 0 ps.1.3 | mov r0.a, v0
read-port 2 ps.1.2 | lrp r0, c7, c6, c5
write-mask 3 ps.1.0 | mov r0, v0 | mov r0.ga, v0
dp3-mask 3 ps.1.3 | mov r0, v0 | dp3 r0.a, v0, v0
selector 2 ps.1.2 | mov r0, c0.g
blue-selector 3 ps.1.3 | mov r0, v0 | mov r0.rgb, v1.b
src-modifier-version 2 ps.1.1 | mov r0, -v0_x2
const-modifier 2 ps.1.4 | mov r0, c0_bias
result-modifier-version 2 ps.1.2 | mov_d8 r0, v0
negate-after-sat 3 ps.1.1 | mov_sat r0, v0 | mov r0, -r0_bias
arith-slots 0 ps.1.2 | cmp r1, v0, c0, c1 | dp4 r0, r1, r1 | dp4 r1, r0, r0 | dp4 r0, r1, r1 | mov r0, r0
tex-slots 0 ps.1.4 | texkill t0 | texkill t1 | texkill t2 | texkill t3 | texkill t4 | texkill t5 | texld r0, t0
cnd-src0 2 ps.1.1 | cnd r0, v0.a, c0, c1
lrp-src0-modifier 2 ps.1.2 | lrp r0, v1_bias, c0, c1
cmp-count 5 ps.1.3 | cmp r0.rgb, v0, v0, v1 | +cmp r0.a, v0, v0, v1 | cmp r1.rgb, v0, v0, v1 | +cmp r1.a, v0, v0, v1
dest-aliases-source 3 ps.1.2 | mov r1, v0 | dp4 r1, v1, r1 | mov r0, r1
coissue-first 3 ps.1.1 | tex t0 | +mov r0.a, t0 | mov r0.rgb, t0
coissue-chain 4 ps.1.4 | mov r0.a, v0 | +mov r0.rgb, v0 | +mov r1.a, v0
coissue-opcode 3 ps.1.4 | mov r0.rgb, v0 | +dp4 r0.a, v0, v1
coissue-mask 3 ps.1.2 | mov r1.a, v0 | +mov r0, v0
coissue-read-port 3 ps.1.2 | add r0.a, c4, c5 | +add r0.rgb, c6, c7
tex-after-arith 3 ps.1.2 | mov r0, v0 | texkill t2
tex-dest 2 ps.1.3 | tex r0
tex-src 2 ps.1.4 | texld r0, v1
tex-order 3 ps.1.3 | texcoord t3 | tex t0 | mov r0, t0
tex-dest-reused 5 ps.1.4 | texld r1, t0 | phase | texkill r1 | texld r1, t1 | mov r0, r1
tex-mask 2 ps.1.2 | texcoord t0.a | mov r0, t0
tex-result-modifier 2 ps.1.4 | texcrd_sat r1.rgb, t0 | mov r0, v0
tex-src-modifier 2 ps.1.4 | texld r0, -t0
tex-bx2 3 ps.1.1 | tex t2 | texreg2gb t3, t2_bx2 | mov r0, t3
tex-src-selector 3 ps.1.2 | tex t0 | texbem t1, t0.b | mov r0, t1
texbem-reread 4 ps.1.1 | tex t0 | texbem t1, t0 | add r0, t1, t0
texbem-result-as-address 4 ps.1.1 | tex t0 | texbem t1, t0 | texbem t2, t1 | mov r0, t2
dependent-depth 5 ps.1.2 | tex t0 | texreg2gb t1, t0 | texdp3 t2, t1 | texreg2ar t3, t2 | mov r0, t3
texm-sequence 5 ps.1.1 | tex t0 | texm3x2pad t1, t0 | nop | texm3x2tex t2, t0 | mov r0, t2
texm-sequence 0 ps.1.1 | tex t0 | texm3x3pad t1, t0 | texm3x3pad t2, t0 | mov r0, t0
texm-registers 4 ps.1.3 | tex t0 | texm3x2pad t1, t0 | texm3x2depth t3, t0 | mov r0, t0
texm-eye 5 ps.1.2 | tex t0 | texm3x3pad t1, t0 | texm3x3pad t2, t0 | texm3x3spec t3, t0, c0.a | mov r0, t3
no-result-read 3 ps.1.1 | texkill t0 | texreg2ar t1, t0 | mov r0, t1
depth-register-reuse 6 ps.1.3 | tex t0 | texm3x2pad t1, t0 | texm3x2depth t2, t0 | mov r0, t0 | mov t2, v0
phase-repeated 4 ps.1.4 | phase | mov r0, v0 | phase
phase-color-input 0 ps.1.4 | add r0, c0, v1 | phase | mov r0.a, c0
phase-texkill 0 ps.1.4 | texld r1, t0 | texkill t4 | phase | mov r0, c0
texcoord-in-arith 2 ps.1.4 | dp3 r0, t5, v0
same-phase-dependent 3 ps.1.4 | texcrd r1.rgb, t0 | texkill r1 | mov r0, v0
texcoord-selector-mismatch 3 ps.1.4 | texld r0, t3.xyw | texld r1, t3
texcrd-mask 2 ps.1.4 | texcrd r1.rg, t0 | mov r0, v0
dz-use 2 ps.1.4 | texcrd r1.rg, t0_dz | mov r0, v0
dz-count 6 ps.1.4 | mov r5, c0 | phase | texld r2, r5_db | texld r1, r5_dz | texld r0, r5_dz.xyz
dw-use 2 ps.1.4 | texld r0, t1_dw.xyz
texdepth-register 4 ps.1.4 | mov r1, c0 | phase | texdepth r1 | mov r0, v0
bem-phase 4 ps.1.4 | mov r1, c0 | phase | bem r1.rg, c0, r1 | mov r0, v0
bem-count 4 ps.1.4 | mov r1, c0 | bem r1.rg, c0, r1 | bem r1.rg, c0, r1 | phase | mov r0, v0
bem-mask 3 ps.1.4 | mov r1, c0 | bem r1, c0, r1 | phase | mov r0, v0
bem-src 2 ps.1.4 | bem r1.rg, c0, c1 | phase | mov r0, v0
xps-register 2 xps.1.1 | mov r0, prod
xps-stage 3 xps.1.1 | tex t0 | texbrdf t1 | mov r0, t1
xps-blue-to-alpha 2 xps.1.1 | xdda discard, discard, r0, v0, v0, v1, v1
xps-mux 3 xps.1.1 | cnd r1, r0.a, v0, v1, lsb | cnd r0, r0.a, v0, r1
xfc-order 3 xps.1.1 | xfc zero, zero, zero, v0, zero, zero, v0.a | mov r0, v0
xfc-operand 2 xps.1.1 | xfc zero, zero, zero, v0_bx2, zero, zero, v0.a
";

const VALID: &str = "
ps.1.1 | tex t0 | texbem t1, t0 | texbeml t2, t0 | mov t0, t1 | mul r0, t0, t2
ps.1.1 | texcoord t0 | texreg2gb t1, t0 | texreg2ar t2, t1 | mov r0, t2
ps.1.1 | tex t0 | nop | tex t2 | mov_sat r1, t0 | sub r0, 1-r1, r1
ps.1.1 | texkill t0 | mov t0, v0 | mov r0, t0
ps.1.2 | mov_sat r1, v0_bx2 | mov r0, -r1
ps.1.3 | mov r0.a, v0 | mov r0.a, v1.b | +cnd r0.rgb, r0.a, c0, c1
ps.1.4 | texld r1, t0 | bem r0.rg, r1, r1 | mov r0.ba, c0.g
ps.1.4 | texld r1, t0.xyw | phase | texkill t0 | texld r2, r1 | texkill r1 | mov r0, r2
xps.1.1 | tex t0 | xmma v0, v1, r0, t0, c9, 1-zero, fog | xfc prod, sum, zero, zero, t0.rgb, v1, r0.b, clamp_sum
";

#[test]
fn a_shader_that_breaks_one_rule_draws_one_error() {
    for row in BROKEN.trim().lines() {
        let [rule, statement, shader] = row.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let statement = statement.parse().ok().filter(|&number| number > 0);
        assert_eq!(errors(&Shader::parse(&lines(shader))), [(rule, statement)], "{shader}");
    }
}

#[test]
fn near_misses_are_valid() {
    for shader in VALID.trim().lines() {
        assert_eq!(errors(&Shader::parse(&lines(shader))), [], "{shader}");
    }
}

#[test]
fn every_error_is_reported_in_program_order() {
    let dp4 = "dp4 r0, v0, v1 | ".repeat(5);
    let found = errors(&Shader::parse(&lines(&format!("ps.1.2 | tex t1 | tex t0 | {dp4}mov r0.g, t2"))));
    let at = [("tex-order", 3), ("dp4-count", 8), ("write-mask", 9), ("uninit-read", 9)];
    assert_eq!(found, [&at.map(|(rule, at)| (rule, Some(at)))[..], &[("arith-slots", None)]].concat());

    let found = errors(&Shader::parse(&lines("ps.1.4 | texdepth r5 | mov r0, v0")));
    assert_eq!(found, [("uninit-read", Some(2)), ("texdepth-phase", None)]);
    let found = errors(&Shader::parse(&lines("ps.1.1 | texx t0 | mov r9, v0 | add r0, v0")));
    assert_eq!(found, [("unknown-opcode", Some(2)), ("register-range", Some(3)), ("operand-count", Some(4))]);
}

#[test]
fn a_reread_points_at_the_read_and_at_the_texbem() {
    let report = Shader::parse("; water\nps.1.1\ntex t0\n\ntexbem t1, t0\n  add r0, t1, t0\n").unwrap_err();
    let [reread] = report.diagnostics() else { panic!("{report}") };
    assert_eq!((reread.statement, reread.line, reread.column), (Some(4), Some(6), Some(15)));
    assert_eq!(reread.cause.as_ref().map(|cause| cause.line), Some(5));
    let shown = report.to_string();
    for part in
        ["add r0, t1, t0", "statement 4", "texbem t1, t0", "consumed here", "help: sample the bump map"]
    {
        assert!(shown.contains(part), "{part} is not in\n{shown}");
    }
}

#[test]
fn a_modifier_on_a_constant_only_warns_before_ps_1_4() {
    let shader = Shader::parse("ps.1.1\nmul r0, v0, 1-c0").unwrap();
    let [warning] = shader.warnings().diagnostics() else { panic!("{}", shader.warnings()) };
    assert_eq!((warning.severity, warning.rule), (Severity::Warning, "const-modifier"));
}
