//! Runs every shell example of the help, the READMEs and `docs/`. Their Rust examples are doctests.

#![cfg(unix)]

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::{PROGRAM, primeroll, printed};

/// Runs `script` with the built program on the path, and returns what it wrote to both streams.
fn shell(script: &str, directory: &Path) -> (bool, String) {
    let path = format!("{}:{}", Path::new(PROGRAM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {script}")])
        .env("PATH", path)
        .current_dir(directory)
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
fn every_help_has_examples_that_run() {
    let help = printed(&mut primeroll("--help"));
    let list = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    // A deeper indent continues a wrapped description.
    let listed = list.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    let (directory, manual) = (tempfile::tempdir().unwrap(), printed(&mut primeroll("man")));
    std::fs::write(directory.path().join("numbers.txt"), "12\n").unwrap();
    std::fs::write(directory.path().join("table.csv"), "id,value\n1,12\n").unwrap();
    for command in listed.filter(|&command| command != "help").chain([""]) {
        let help = printed(&mut primeroll(&format!("{command} --help")));
        for example in help.split_once("Examples:\n").expect(command).1.lines() {
            assert!(shell(example, directory.path()).0, "{example}");
        }
        assert!(command.is_empty() || manual.contains(&format!(".SH \"{}\"", command.to_uppercase())));
    }
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    // A packaged crate has only its own README.
    let docs = std::fs::read_dir(here.join("../../docs")).into_iter().flatten().map(|entry| entry.unwrap().path());
    let is_page = |path: &PathBuf| path.is_file() && path.extension().is_some_and(|ending| ending == "md");
    docs.chain([here.join("README.md"), here.join("../../README.md")]).filter(is_page)
}

/// This keeps the code maps true: a link whose text is a name in backticks must lead to a file with that name in it.
#[test]
fn every_link_leads_to_what_it_names() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for (at, _) in text.match_indices("](") {
            let (label, target) =
                (text[..at].rsplit('[').next().unwrap(), text[at + 2..].split([')', '#']).next().unwrap());
            let path = page.parent().unwrap().join(target);
            assert!(target.starts_with("https:") || path.exists(), "{target} in {}", page.display());
            if let Some(name) = label.strip_prefix('`').and_then(|label| label.strip_suffix('`')) {
                assert!(
                    target.contains(name) || std::fs::read_to_string(path).unwrap().contains(name),
                    "{name} is not in {target}"
                );
            }
        }
    }
}

#[test]
fn every_console_block_prints_what_it_shows() {
    let mut checked = 0;
    for page in pages() {
        let (text, directory) = (std::fs::read_to_string(&page).unwrap(), tempfile::tempdir().unwrap());
        for block in text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            for example in block.split("\n$ ").skip(1) {
                let (script, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    shell(script, directory.path()).1.trim_end(),
                    shown.trim_end(),
                    "{script} in {}",
                    page.display()
                );
                checked += 1;
            }
        }
    }
    assert!(checked >= 3);
}
