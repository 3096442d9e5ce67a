//! The C interface, built as the manual says and called from C, C++ and Python.

#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use support::{Run, Scratch, has_tool, repository};

static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["rustc", "--lib", "--crate-type", "cdylib", "--message-format", "json"])
        .current_dir(repository());
    // In the tests' own profile, the dependencies are already built.
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    let messages = Run::of(&mut cargo).expect_status(0).stdout;
    let messages = messages.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let artifact = messages.rev().find(|message| message["reason"] == "compiler-artifact").unwrap();
    artifact["filenames"][0].as_str().unwrap().into()
});

fn build_and_run(compiler: &str, flags: &[&str], source: &str) -> Run {
    let scratch = Scratch::new();
    let folder: &Path = LIBRARY.parent().unwrap();
    let mut build = Command::new(compiler);
    build
        .current_dir(repository())
        .args(["-Wall", "-Wextra", "-pedantic", "-Werror", "-Imodel/ffi"])
        .args(flags);
    build
        .arg(concat!("-DVERSION=\"", env!("CARGO_PKG_VERSION"), "\""))
        .args([source, "-o"])
        .arg(scratch.path("program"));
    build.arg("-L").arg(folder).args(["-ldx8pipe", &format!("-Wl,-rpath,{}", folder.display())]);
    Run::of(&mut build).expect_status(0);
    Run::of(&mut Command::new(scratch.path("program"))).expect_status(0)
}

#[test]
fn the_c_example_draws_through_texbem() {
    if has_tool("cc") {
        let run = build_and_run("cc", &["-std=c99"], "model/ffi/examples/texbem.c");
        assert_eq!(run.stdout, "10 tokens, starting 0xffff0101\nred: 60 70 0 10 20 30 40 50\n");
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn the_python_example_checks_a_shader_and_draws() {
    if has_tool("python3") {
        let script = repository().join("model/ffi/examples/triangle.py");
        let run = Run::of(Command::new("python3").arg(script).arg(&*LIBRARY)).expect_status(0);
        assert_eq!(run.stdout, "line 4: texbem-reread\n######\n#####.\n####..\n###...\n##....\n#.....\n");
    }
}

#[test]
fn misuse_gets_a_status_and_a_reason_in_c_and_in_cpp() {
    for (compiler, flags) in [("cc", ["-xc", "-std=c99"]), ("c++", ["-xc++", "-std=c++11"])] {
        if has_tool(compiler) {
            build_and_run(compiler, &flags, "tests/ffi/misuse.c");
        }
    }
}
