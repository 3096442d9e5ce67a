//! The walk-through in the manual: its commands print what it quotes.

use crate::support::{Scratch, repository};

#[test]
fn each_line_that_the_investigation_quotes_is_printed_by_the_commands_before_it() {
    let page = std::fs::read_to_string(repository().join("docs/investigation.md")).unwrap();
    let (scratch, mut printed, mut quoted) = (Scratch::new(), String::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        let (language, lines) = block.split_once('\n').unwrap();
        if language == "sh" {
            let run = |command: &str| {
                let words = command.split('#').next().unwrap().split_whitespace().skip(1);
                scratch
                    .run(words.map(|word| {
                        if word.starts_with("traces/") { repository().join(word) } else { word.into() }
                    }))
                    .stdout
            };
            printed = lines.lines().map(run).collect();
            continue;
        }
        for line in lines.lines() {
            assert!(printed.lines().any(|it| it == line), "{line:?} is not in\n{printed}");
            quoted += 1;
        }
    }
    assert!(quoted > 20);
}
