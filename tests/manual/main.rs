//! The README and the manual: their commands run, and their links lead somewhere.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use support::{BINARY, Run, Scratch, repository, shared};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> =
        docs.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect();
    pages.sort();
    pages.push(repository().join("README.md"));
    pages
}

/// The arguments of each line of a page's `sh` blocks that runs dx8pipe, and the exit status that its comment promises.
fn commands(page: &str) -> Vec<(&str, i32)> {
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix("sh"));
    let arguments = |line| {
        ["dx8pipe ", "cargo run --release -- "].into_iter().find_map(|start| str::strip_prefix(line, start))
    };
    let status =
        |line: &str| line.split_once("# exit ").map_or(0, |(_, status)| status[..1].parse().unwrap());
    blocks.flat_map(str::lines).filter_map(arguments).map(|line| (line, status(line))).collect()
}

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => _ = fs::copy(entry.path(), to.join(entry.file_name())).unwrap(),
        }
    }
}

/// Runs a page's commands in order, in a folder that holds a copy of `traces/`, and counts them.
fn run_page(path: &Path) -> usize {
    let (page, scratch) = (fs::read_to_string(path).unwrap(), Scratch::new());
    copy_folder(&repository().join("traces"), &scratch.path("traces"));
    let mut count = 0;
    for (arguments, status) in commands(&page) {
        let mut shell = Command::new("sh");
        if arguments.contains("../shared") {
            let Some(shared) = shared() else { continue };
            shell.env("SHARED", shared);
        }
        let line = format!("\"$DX8PIPE\" {}", arguments.replace("../shared", "\"$SHARED\""));
        let run = Run::of(shell.args(["-c", &line]).env("DX8PIPE", BINARY).current_dir(scratch.path("")));
        assert_eq!(run.status, status, "{}: dx8pipe {arguments}\n{}", path.display(), run.stderr);
        count += 1;
    }
    count
}

#[test]
#[cfg(unix)]
fn every_command_ends_as_its_page_says() {
    let counts: Vec<usize> = std::thread::scope(|scope| {
        let name = || std::thread::Builder::new().name("every_command_ends_as_its_page_says".into());
        let runs: Vec<_> = pages()
            .into_iter()
            .map(|page| name().spawn_scoped(scope, move || run_page(&page)).unwrap())
            .collect();
        runs.into_iter().map(|run| run.join().unwrap()).collect()
    });
    assert!(counts.last() > Some(&0), "the README's commands were not found");
}

#[test]
fn every_link_within_the_repository_leads_to_a_file() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2);
        for link in
            prose.flat_map(|prose| prose.split("](").skip(1)).filter_map(|rest| rest.split([')', '#']).next())
        {
            let local = !link.contains("://");
            assert!(
                !local || page.parent().unwrap().join(link).exists(),
                "{} links to {link}",
                page.display()
            );
        }
    }
}

#[test]
fn the_readme_lists_every_page() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    for page in pages().iter().filter_map(|page| page.strip_prefix(repository().join("docs")).ok()) {
        assert!(readme.contains(&format!("(docs/{})", page.display())), "{} is not listed", page.display());
    }
}
