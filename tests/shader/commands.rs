//! `check`, `asm` and `disasm`.

use serde_json::json;

use crate::support::Scratch;
use crate::{lines, tokens};

const VALID: &str = "ps.1.2 | tex t0 | cmp r0, t0_bx2, v0, TINT";
const INVALID: &str = "ps.1.1 | tex t0 | texbem t1, t0 | add r0, t1, t0";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("valid.psh", lines(VALID));
    scratch.write("invalid.psh", lines(INVALID));
    scratch
}

#[test]
fn check_answers_with_its_status() {
    let scratch = scratch();
    scratch.write("lost.psh", "#include \"gone.h\"");
    let run = scratch.run(["check", "valid.psh", "-DTINT=c0"]).expect_status(0);
    assert_eq!(run.stdout, "valid.psh: valid ps.1.2; runs on nv25, r200, reference\n");
    let run = scratch.run(["check", "valid.psh", "-DTINT=c0", "--gpu", "nv2a"]).expect_status(1);
    assert!(run.stdout.contains("nv25 can"), "{run:?}");
    assert!(scratch.run(["check", "invalid.psh"]).expect_status(1).stdout.contains("error[texbem-reread]"));
    assert!(scratch.run(["check", "lost.psh"]).expect_status(2).stderr.contains("gone.h"));
    assert!(scratch.run(["check", "absent.psh"]).expect_status(2).stderr.contains("absent.psh"));
}

#[test]
fn check_gives_scripts_the_rule_and_its_place() {
    let verdict = scratch().run(["check", "invalid.psh", "--json"]).expect_status(1).json();
    assert_eq!(verdict["valid"], false);
    let fields =
        ["severity", "rule", "statement", "line", "column"].map(|name| &verdict["diagnostics"][0][name]);
    assert_eq!(json!(fields), json!(["error", "texbem-reread", 4, 4, 13]));
}

#[test]
fn asm_and_disasm_undo_each_other() {
    let scratch = scratch();
    let text = lines(VALID).replace("TINT", "c4") + "\n";
    scratch.run(["asm", "valid.psh", "-D", "TINT=c4", "--out", "a.pso"]).expect_status(0);
    let bytes: Vec<u8> = tokens(&text).into_iter().flat_map(u32::to_le_bytes).collect();
    assert_eq!(std::fs::read(scratch.path("a.pso")).unwrap(), bytes);
    assert_eq!(scratch.run(["disasm", "a.pso"]).expect_status(0).stdout, text);

    scratch.write("words.txt", scratch.run(["asm", "a.pso"]).expect_status(0).stdout);
    assert_eq!(scratch.run(["disasm", "words.txt"]).expect_status(0).stdout, text);
}

#[test]
fn an_invalid_shader_is_not_assembled_but_its_tokens_are_shown() {
    let scratch = scratch();
    scratch.run(["asm", "invalid.psh", "--out", "a.pso"]).expect_status(1);
    assert!(!scratch.path("a.pso").exists());

    scratch.write("words.txt", "ffff0101 00000001 800f0000 80e40001 0000ffff");
    let run = scratch.run(["disasm", "words.txt"]).expect_status(1);
    assert!(run.stdout == "ps.1.1\nmov r0, r1\n" && run.stderr.contains("uninit-read"), "{run:?}");
}
