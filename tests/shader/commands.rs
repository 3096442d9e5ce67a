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

#[test]
fn asm_and_disasm_answer_scripts_in_json() {
    let scratch = scratch();
    let made = scratch.run(["asm", "valid.psh", "-DTINT=c4", "--out", "a.pso", "--json"]).expect_status(0);
    assert_eq!(json!([made.json()["valid"], made.json()["tokens"][0]]), json!([true, "0xffff0102"]));
    let read = scratch.run(["disasm", "a.pso", "--json"]).expect_status(0).json();
    assert_eq!(read["assembly"], lines(VALID).replace("TINT", "c4") + "\n");
    let refused = scratch.run(["asm", "invalid.psh", "--json"]).expect_status(1).json();
    assert_eq!(refused["diagnostics"][0]["rule"], "texbem-reread");
}

#[test]
fn a_script_can_give_the_same_flags_to_commands_that_draw_nothing() {
    let scratch = scratch();
    let flags = ["valid.psh", "-DTINT=c0", "--threads", "1", "--json", "--gpu", "nv2a", "--gpu", "nv25"];
    for command in [&["explain"][..], &["export", "--out", "a.jsonl"]] {
        assert_eq!(scratch.run([command, &flags].concat()).expect_status(0).json()["gpu"], "nv25");
    }
}

#[test]
fn no_command_writes_over_its_input() {
    let (scratch, text) = (Scratch::new(), "ps.1.1\nmov r0, v0");
    let path = scratch.write("a.txt", text);
    for command in ["asm", "disasm", "render", "trace"] {
        scratch.run([command, "a.txt", "--out", "./a.txt"]).expect_refusal(&["this is the input"]);
    }
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}

#[test]
fn a_file_of_another_kind_is_called_what_it_is() {
    let scratch = Scratch::new();
    for (name, kind) in [("a.PNG", "an image"), ("a.toml", "a scene"), ("a.jsonl", "a capture")] {
        scratch.write(name, "version = 1");
        scratch.run(["check", name]).expect_refusal(&[kind]);
    }
    scratch.write("report.txt", "nv2a_pgraph_method 0: 0x97 -> 0x358 0x1010101");
    scratch.run(["render", "report.txt", "--out", "a.png"]).expect_refusal(&["a method log"]);
}

#[test]
fn habits_from_vertex_shaders_and_c_get_their_cure() {
    let scratch = Scratch::new();
    for (text, cure) in [("ps.1.1\nmov r0, c[1]", "write `c1`"), ("char *s = \"ps.1.1\";", "C string")] {
        scratch.write("a.psh", text);
        assert!(scratch.run(["check", "a.psh"]).expect_status(1).stdout.contains(cure), "{text}");
    }
}
