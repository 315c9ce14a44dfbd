//! The rules of `docs/architecture.md` that the compiler does not enforce.

use crate::support::{files, root};

/// Each group may use only itself and the groups before it.
const LAYERS: [&[&str]; 10] = [
    &["error", "limits", "sorting", "stack", "context"],
    &["number", "syntax", "monomial"],
    &["ring"],
    &["modular"],
    &["algebra"],
    &["groebner"],
    &["module"],
    &["commutative", "holonomic", "semigroup"],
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
        for private in LAYERS[..8].concat() {
            assert!(
                !code.contains(&format!("crate::{private}")),
                "{name} uses {private}"
            );
        }
    }
}
