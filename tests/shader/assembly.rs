//! Assembly as people wrote and saved it, and its preprocessor.

use dx8pipe::input::{Options, shader};
use dx8pipe::shader::{Report, Shader};

use crate::support::{Scratch, utf16};
use crate::{errors, tokens};

const PLAIN: &str =
    "ps.1.1\ndef c0, 1, -0.5, 0, 8\ntex t0\nmul_x2 r0.rgb, 1-t0.a, c0\n+mov r0.a, -t0_bx2.b\n";

fn read(scratch: &Scratch, name: &str, options: &Options) -> Result<Shader, Report> {
    shader::read(scratch.path(name), options).unwrap()
}

#[test]
fn spelling_and_layout_do_not_change_the_tokens() {
    for text in [
        &PLAIN.to_uppercase(),
        &PLAIN.replace('\n', " "),
        &PLAIN.replace(", ", ",\n\t"),
        &PLAIN.replace('\n', "; a comment \\\n"),
        &PLAIN.replace('\n', " // a comment\n\n/* and\n another */"),
        &PLAIN.replace("\n+", " +\n"),
        "ps_1_1 def c0,+1.f,- .5,0x0,010 tex t0; \n mul_x2 r0 . xyz,1 - t0.w,c0.rgba + mov r0.w,- t0_bx2.zzzz",
    ] {
        assert_eq!(tokens(text), tokens(PLAIN), "{text}");
    }
}

#[test]
fn the_encoding_of_a_file_does_not_change_the_tokens() {
    let commented = format!("; café\n{PLAIN}");
    // The second byte of 表 is a backslash, which must not carry the comment on to the version.
    let shift_jis = b"// \x82\xa0\x95\x5c\r\n";
    let scratch = Scratch::new();
    for bytes in [
        format!("\u{feff}{commented}").into_bytes(),
        utf16(&format!("\u{feff}{commented}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{commented}"), u16::to_be_bytes),
        utf16(&commented, u16::to_le_bytes),
        [b"; caf\xe9\n", PLAIN.as_bytes()].concat(),
        [shift_jis, PLAIN.as_bytes()].concat(),
        commented.replace('\n', "\r\n").into_bytes(),
        commented.replace('\n', "\r").into_bytes(),
        commented.replace(' ', "\u{a0}").into_bytes(),
        format!("{PLAIN}\0").into_bytes(),
        format!("{PLAIN}\x1a").into_bytes(),
    ] {
        scratch.write("a.psh", &bytes);
        let read = read(&scratch, "a.psh", &Options::default());
        assert_eq!(read.unwrap_or_else(|report| panic!("{bytes:x?}\n{report}")).tokens(), Ok(tokens(PLAIN)));
    }
}

#[test]
fn macros_and_conditions_work_as_in_c() {
    let text = "
        #define BASE t0
        #define r0 r0
        #define SCALED(op, to, a, b) op##_x2 to.rgb, \\
                                     a, b
        #define LIGHTS (1 + 2)
        ps.1.1
        #if defined(FOG) || LIGHTS * 2 != 6 || (0 && 1 / 0)
            #error not taken
        #elif !defined FOG && LIGHTS >> 1
            def c0, 1, -0.5, 0, 8
            #ifndef BASE
                what's this?
            #else
                tex BASE
            #endif
        #else
            nop
        #endif
        SCALED(mul, r0, 1-BASE.a, c0)
        #undef BASE
        #ifdef BASE
            nop
        #endif
        +mov r0.a, -t0_bx2.b";
    assert_eq!(tokens(text), tokens(PLAIN));
}

#[test]
fn a_macro_glued_to_a_suffix_is_not_expanded() {
    let report = Shader::parse("#define N v0\nps.1.1\nmov r0, N_bx2").unwrap_err();
    assert!(report.diagnostics()[0].help.contains("joined to a suffix"), "{report}");
}

#[test]
fn includes_are_found_as_windows_finds_them() {
    let scratch = Scratch::new();
    scratch.write("fx/a.psh", "ps.1.1\n#include \"..\\Common\\BASE.H\"\n#include <tail.inc>\n");
    scratch.write("common/base.h", "#pragma once\n#include \"base.h\"\n#include \"Sample.h\"\n");
    scratch.write("common/sample.h", "tex STAGE\n");
    scratch.write("sdk/tail.inc", "mov r0, STAGE");
    let mut options = Options::default();
    options.defines.push(("STAGE".into(), "t2".into()));
    let missing = read(&scratch, "fx/a.psh", &options).unwrap_err();
    assert!(missing.is_unreadable() && missing.to_string().contains("cannot find \"tail.inc\""), "{missing}");

    options.include_folders.push(scratch.path("sdk"));
    assert_eq!(read(&scratch, "fx/a.psh", &options).unwrap().to_string(), "ps.1.1\ntex t2\nmov r0, t2\n");
}

#[test]
fn a_fault_in_an_include_names_that_file() {
    let scratch = Scratch::new();
    scratch.write("a.psh", "ps.1.1\n#include \"b.h\"\n#line 70 \"c.fx\"\nmov r0, r1");
    scratch.write("b.h", "\n\nmov r0, t3");
    let report = read(&scratch, "a.psh", &Options::default()).unwrap_err();
    let [first, second] = report.diagnostics() else { panic!("{report}") };
    assert!(first.file.ends_with("b.h") && (first.line, first.statement) == (Some(3), Some(2)), "{first}");
    assert_eq!((second.file.as_str(), second.line, second.statement), ("c.fx", Some(70), Some(3)));
}

#[test]
fn what_would_never_end_meets_a_limit() {
    let doubling: String = (1..40).map(|n| format!("#define M{n} M{0} M{0}\n", n - 1)).collect();
    let wide: String = (1..20).map(|_| "#include \"wide.h\"\n").collect();
    let scratch = Scratch::new();
    scratch.write("wide.h", "#ifndef DEEP\n#define DEEP\n".to_owned() + &wide.repeat(60) + "#endif");
    for text in [
        "#include \"a.psh\"".to_owned(),
        wide,
        format!("{doubling}ps.1.1 M39"),
        format!("#define F(x) x\n{}0{}", "F(".repeat(5000), ")".repeat(5000)),
        format!("#if {}", "(".repeat(5000)),
        format!("ps.1.1 {}", "nop ".repeat(5000)),
        "x".repeat(5000),
    ] {
        scratch.write("a.psh", &text);
        let read = read(&scratch, "a.psh", &Options::default());
        assert_eq!(errors(&read)[0], ("limit", None), "{text:.60}");
        assert!(read.unwrap_err().is_unreadable());
    }
}

#[test]
fn a_report_cannot_steer_the_terminal() {
    let report = Shader::parse("#error \x1b[2J\nps.1.1\nmov r0, \x1b]0;x\x07 \u{202e}").unwrap_err();
    assert!(!report.to_string().contains(['\x1b', '\x07', '\u{202e}']), "{report:?}");
}
