//! The rules of `docs/architecture.md` that the compiler does not enforce.

use crate::support::{files, root};

/// Each group may use only itself and the groups before it.
const LAYERS: [&[&str]; 12] = [
    &["verify"],
    &["error", "limits", "sorting", "stack", "context"],
    &["number", "syntax", "monomial"],
    &["ring"],
    &["modular"],
    &["algebra"],
    &["groebner"],
    &["module"],
    &["commutative", "holonomic", "semigroup"],
    &["certificate"],
    &["frontend", "cluster"],
    &["command"],
];

/// Each file of the library, as its path below `src` and its code without comments or unit tests.
fn library() -> impl Iterator<Item = (String, String)> {
    files("src", "rs").into_iter().filter_map(|path| {
        let name = path
            .strip_prefix(root().join("src"))
            .unwrap()
            .to_str()
            .unwrap()
            .replace('\\', "/");
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|line| *line != "#[cfg(test)]");
        let code = lines
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        (name != "lib.rs" && name != "main.rs").then_some((name, code))
    })
}

#[test]
fn each_layer_uses_only_those_before_it() {
    for (name, code) in library() {
        let module = name.split(['/', '.']).next().unwrap();
        let own = LAYERS.iter().position(|layer| layer.contains(&module));
        for later in LAYERS[own.expect(&name) + 1..].concat() {
            assert!(
                !code.contains(&format!("crate::{later}")),
                "{name} uses {later}"
            );
        }
    }
}

#[test]
fn only_the_boundary_unwinds_or_keeps_a_context_in_a_thread() {
    for (name, code) in library()
        .filter(|(name, _)| name != "context/boundary.rs" && name != "command/supervisor.rs")
    {
        for word in ["catch_unwind", "resume_unwind", "downcast"] {
            assert!(!code.contains(word), "{name} has {word}");
        }
        // How much stack is left is a fact about the thread.
        assert!(
            name == "stack.rs" || !code.contains("thread_local!"),
            "{name}"
        );
    }
}

#[test]
fn the_command_uses_no_private_layer() {
    for (name, code) in library().filter(|(name, _)| name.starts_with("command/")) {
        for private in LAYERS[1..10].concat() {
            assert!(
                !code.contains(&format!("crate::{private}")),
                "{name} uses {private}"
            );
        }
    }
}

#[test]
fn the_checker_uses_only_big_numbers_and_serde() {
    const CRATES: [&str; 5] = [
        "serde",
        "serde_json",
        "num_bigint",
        "num_integer",
        "num_traits",
    ];
    let manifest = std::fs::read_to_string(root().join("Cargo.toml")).unwrap();
    let manifest: toml::Table = manifest.parse().unwrap();
    let dependencies = manifest["dependencies"].as_table().unwrap().keys();
    let others: Vec<String> = dependencies
        .map(|name| name.replace('-', "_"))
        .filter(|name| !CRATES.contains(&name.as_str()))
        .collect();

    let checker: Vec<_> = library()
        .filter(|(name, _)| name.starts_with("verify/"))
        .collect();
    assert!(checker.len() > 1);
    for (name, code) in checker {
        // In the folder's `mod.rs`, one `super` would already leave the folder.
        let upwards = if name == "verify/mod.rs" {
            "super::"
        } else {
            "super::super"
        };
        for word in [
            "crate::", "spbw::", upwards, "include", "#[path", "extern", "unsafe",
        ] {
            assert!(!code.contains(word), "{name} has {word}");
        }
        for other in &others {
            assert!(!code.contains(&format!("{other}::")), "{name} uses {other}");
        }
    }
}

#[test]
fn only_certificates_and_the_command_use_the_checker() {
    for (name, code) in library()
        .filter(|(name, _)| !name.starts_with("certificate/") && !name.starts_with("command/"))
    {
        assert!(!code.contains("crate::verify"), "{name}");
    }
}
