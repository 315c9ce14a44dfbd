//! Runs the examples in the README and the manual. Their Rust examples run as doctests.
//!
//! A `toml` block that starts with `# name.toml` is saved under that name. In a `console` block, each
//! `$ spbw …` line must print what follows it, standard error first. A line `$ sed -i 's/old/new/' file` replaces
//! plain text.

use std::path::Path;

use crate::command::spbw;
use crate::support::{files, root};

/// Words, with single quotes around those that have spaces.
fn words(line: &str) -> Vec<&str> {
    line.split('\'')
        .enumerate()
        .flat_map(|(k, part)| {
            if k % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            }
        })
        .collect()
}

fn check_page(page: &Path) {
    let (text, scratch, mut commands) = (
        std::fs::read_to_string(page).unwrap(),
        tempfile::tempdir().unwrap(),
        0,
    );
    for (language, body) in text
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
    {
        if let ("toml", Some(name)) = (
            language,
            body.lines().next().and_then(|line| line.strip_prefix("# ")),
        ) {
            std::fs::write(scratch.path().join(name), body).unwrap();
        }
        for example in format!("\n{body}")
            .split("\n$ ")
            .skip(1)
            .filter(|_| language == "console")
        {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            commands += 1;
            if let ["sed", "-i", script, file] = words(line)[..] {
                let (parts, file) = (
                    script.split('/').collect::<Vec<_>>(),
                    scratch.path().join(file),
                );
                let before = std::fs::read_to_string(&file).unwrap();
                std::fs::write(file, before.replace(parts[1], parts[2])).unwrap();
                continue;
            }

            let arguments = line
                .strip_prefix("spbw ")
                .or(line.strip_prefix("cargo run --release -- "))
                .unwrap();
            let folder = if arguments.contains("algebras/") {
                root()
            } else {
                scratch.path()
            };
            let output = spbw(&words(arguments))
                .current_dir(folder)
                .output()
                .unwrap();
            let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
            assert_eq!(
                printed.trim_end(),
                expected.trim_end(),
                "{}: {line}",
                page.display()
            );
        }
    }
    assert_eq!(
        commands,
        text.matches("\n$ ").count(),
        "{} has a command outside a console block",
        page.display()
    );
}

#[test]
fn the_examples_print_what_the_pages_show() {
    files("docs", "md")
        .iter()
        .chain([&root().join("README.md")])
        .for_each(|page| check_page(page));
}

#[test]
fn the_manual_lists_every_function_and_family() {
    for entry in spbw::frontend::catalogue() {
        let page = std::fs::read_to_string(root().join(if entry.is_family {
            "docs/algebras.md"
        } else {
            "docs/functions.md"
        }))
        .unwrap();
        assert!(
            page.contains(&format!("`{}(", entry.name)),
            "{} is not documented",
            entry.name
        );
    }
}

/// `.ci/run` holds the version in `Cargo.toml` against the compiler. A second statement could drift.
#[test]
fn no_page_states_a_version_of_rust() {
    for page in files("docs", "md")
        .iter()
        .chain([&root().join("README.md")])
    {
        let text = std::fs::read_to_string(page)
            .unwrap()
            .replace("](https://rustup.rs)", "");
        assert!(!text.contains("Rust 1."), "{}", page.display());
    }
}
