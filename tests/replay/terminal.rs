//! Help, completions, colour and pipes.

use std::process::Command;

use crate::support::captures::pattern;
use crate::support::{BINARY, Run, Scratch, dx8pipe};

/// Runs the binary as if it were on a terminal that takes colour.
pub fn with_colour(scratch: &Scratch, arguments: &[&str], variables: &[(&str, &str)]) -> Run {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(scratch.path("")).env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
    Run::of(command.envs(variables.iter().copied()))
}

fn commands() -> Vec<String> {
    let help = dx8pipe(["--help"]).expect_status(0).stdout;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect()
}

#[test]
fn every_command_shows_an_example_of_itself() {
    let commands = commands();
    assert!(commands.contains(&"compare".into()), "{commands:?}");
    for command in commands {
        let help = dx8pipe([&command, "--help"]).expect_status(0).stdout;
        let examples = help.split_once("Example").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("dx8pipe {command}")), "{help}");
    }
}

#[test]
fn completions_know_every_command() {
    let commands = commands();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = dx8pipe(["completions", shell]).expect_status(0).stdout;
        assert!(
            script.contains("tolerance") && commands.iter().all(|command| script.contains(command)),
            "{shell}"
        );
    }
}

#[test]
fn colour_obeys_no_color_and_stays_out_of_pipes() {
    let scratch = Scratch::new();
    scratch.pair("a", &pattern(1, 1), &pattern(1, 1));
    let is_coloured = |run: Run| (run.stdout + &run.stderr).contains('\x1b');
    for arguments in [&["compare", "a.jsonl"][..], &["compare", "absent.jsonl"], &["--help"]] {
        assert!(is_coloured(with_colour(&scratch, arguments, &[])));
        assert!(!is_coloured(with_colour(&scratch, arguments, &[("NO_COLOR", "1")])));
        assert!(!is_coloured(scratch.run(arguments)));
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_true_status() {
    let scratch = Scratch::new();
    scratch.pair("a", &pattern(1, 1), &dx8pipe::Image::from_fn(1, 1, |_, _| [0; 4]));
    let runs =
        [("compare a.jsonl", 1), ("compare a.jsonl --json", 1), ("completions bash", 0), ("--help", 0)];
    for (arguments, status) in runs {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(
            Command::new(BINARY).args(arguments.split(' ')).current_dir(scratch.path("")).stdout(writer),
        );
        assert_eq!(run.expect_status(status).stderr, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    Run::of(Command::new(BINARY).args(["completions", "bash"]).stdout(full))
        .expect_refusal(&["cannot write"]);
}
