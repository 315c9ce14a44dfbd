//! No name that a user can choose changes a result.

use spbw::frontend::{Format, Problem};
use spbw::{Declaration, Result};

use crate::support::declare;

/// Pairs of names that a helper variable might have been given.
const AWKWARD: [[&str; 2]; 9] = [
    ["t", "∂t"],
    ["s", "t"],
    ["s", "s_"],
    ["t", "dt"],
    ["x", "dx"],
    ["d", "dd"],
    ["t", "t_"],
    ["f1", "e1"],
    ["gb", "len"],
];

/// The value of an expression in `U` and `V`, computed with other names for them and renamed back.
fn renamed([u, v]: [&str; 2], expression: &str) -> Result<String> {
    let mut session = Problem::from(declare("QQ", &[u, v], &[])).session()?;
    let answer = session.execute(&expression.replace('U', u).replace('V', v), Format::Text)?;

    let word = |piece: &str| {
        let name = piece.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
        let original = [(u, "U"), (v, "V")]
            .into_iter()
            .find(|(alias, _)| *alias == name);
        original.map_or_else(
            || piece.to_owned(),
            |(_, letter)| piece.replacen(name, letter, 1),
        )
    };
    Ok(answer
        .text
        .split_inclusive(['[', ']', '*', '^', ' ', ',', '\n'])
        .map(word)
        .collect())
}

#[test]
fn results_do_not_depend_on_the_names_of_the_variables() -> Result<()> {
    let known = [
        ("bfunction(U^2 + V^3)", "[-5/6, -1, -7/6]"),
        ("len(annihilator(U^2 + V^3))", "2"),
        ("saturate([U^2*V, U*V^2], U)", "[V]"),
        ("radical_member(U + V, [U^2, V^3])", "true"),
        ("implicitize([U], [U^2], [2*U^2])", "[V - 1/2]"),
        ("solve([U^2 - 4, V - U])", "[[-2, -2], [2, 2]]"),
    ];
    for (expression, expected) in known {
        for names in AWKWARD {
            assert_eq!(
                renamed(names, expression)?.trim_end(),
                expected,
                "{expression} in {names:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn the_algebra_of_an_annihilator_has_distinct_names() -> Result<()> {
    for [u, v] in AWKWARD {
        let ring = Declaration::new().variables([u, v]).build()?;
        let annihilator = ring.parse(&format!("{u}^2 + {v}^3"))?.annihilator()?;

        let operators = annihilator.algebra();
        for g in annihilator.generators() {
            let g = &g.entries()[0];
            assert_eq!(
                &operators.parse(&g.to_string())?,
                g,
                "{:?}",
                operators.variables()
            );
        }
    }
    Ok(())
}
