//! What an exported script says, and what is refused. `benches/exports.py` runs the scripts in the peers.

use spbw::frontend::{Peer, Problem};
use spbw::{ErrorKind, Result};

use crate::command::fed;

const PEERS: [Peer; 2] = [Peer::Singular, Peer::Macaulay2];

fn exported(file: &str, peer: Peer) -> Result<String> {
    Problem::from_reader(file.as_bytes(), "test.toml")?.export(peer)
}

/// The lines after the routines.
fn statements(script: &str) -> Vec<&str> {
    script
        .split_once("The problem.\n\n")
        .unwrap()
        .1
        .lines()
        .collect()
}

#[test]
fn products_are_left_to_the_peer_and_constants_are_not() -> Result<()> {
    let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]\nG = 'gb([d1*(x1 + 2^40/3), (d1*x1)^2])'";
    let call = "value1G = spbwBasis(spbwJoin(spbwVector(d1*(x1 + (1099511627776/3))),";

    let singular = exported(file, Peer::Singular)?;
    assert_eq!(
        statements(&singular)[..2],
        [&format!("def {call}"), "  spbwVector((d1*x1)^2)));"]
    );
    assert!(singular.contains("spbwConstants[1, 2] = 1; spbwTails[1, 2] = 1;"));

    let macaulay2 = exported(file, Peer::Macaulay2)?;
    assert_eq!(statements(&macaulay2)[0], call);
    assert!(macaulay2.contains("WeylAlgebra => {x1 => d1}"));
    Ok(())
}

#[test]
fn reserved_names_are_renamed_and_user_text_stays_text() -> Result<()> {
    let file = r#"
        [algebra]
        variables = ["quit", "λ", "dp", "x_1", "dx"]
        [compute]
        "a\"); system(\"sh\", \"true\");\n\\" = "quit*λ*dp*x_1*dx""#;

    for peer in PEERS {
        let script = exported(file, peer)?;
        assert!(
            script.contains("name1quit stands for quit\n")
                && script.contains("name2 stands for λ\n")
        );

        let [assignment, printing, _end] = statements(&script)[..] else {
            panic!("{script}")
        };
        assert!(
            assignment.ends_with(
                "value1asystemshtrue = spbwElement(name1quit*name2*name3dp*name4x1*dx);"
            )
        );
        assert_eq!(
            printing,
            r#"spbwShowElement("a\"); system(\"sh\", \"true\"); \\", value1asystemshtrue);"#
        );
    }
    Ok(())
}

#[test]
fn what_a_peer_cannot_state_is_refused_by_name() {
    for (peers, table, expression, name) in [
        (
            &PEERS[..],
            "family = 'operators(Dx)'",
            "gb([Dx])",
            "acts on the field QQ(x)",
        ),
        (
            &PEERS[..],
            "family = 'weyl(1)'\ncoefficients = 'ZZ'",
            "gb([x1])",
            "noncommutative algebra over ZZ",
        ),
        (
            &PEERS[..],
            "variables = ['x']",
            "len(solve([x]))",
            "the function solve",
        ),
        (
            &PEERS[..],
            "family = 'weyl(1)'",
            "[x1]*[d1]",
            "this product",
        ),
        (
            &PEERS[..],
            "variables = ['x']\ncoefficients = 'GF(2305843009213693951)'",
            "x",
            "GF(2305843009213693951)",
        ),
        (
            &PEERS[..1],
            "family = 'sl(2)'",
            "syz(right_gb([e]))",
            "syz of a right module",
        ),
        (&PEERS[1..], "family = 'sl(2)'", "e", "f*e = e*f - h"),
        (
            &PEERS[1..],
            "family = 'weyl(1)'",
            "right_gb([x1])",
            "right_gb",
        ),
    ] {
        for &peer in peers {
            let error = exported(
                &format!("[algebra]\n{table}\n[compute]\nr = '{expression}'"),
                peer,
            )
            .unwrap_err();
            assert!(
                error.kind() == ErrorKind::Undefined && error.message().contains(name),
                "{error}"
            );
        }
    }
}

#[test]
fn the_command_computes_nothing_and_prints_all_or_nothing() {
    let file = "[algebra]\nfamily = 'sl(2)'\n[compute]\nG = 'gb([e^900, f^900, h^900 - 1])'";
    let singular = fed(&["export", "-", "--to", "singular"], file);
    assert!(singular.status.success() && singular.stdout.ends_with(b"quit;\n"));

    let macaulay2 = fed(&["export", "-", "--to", "macaulay2"], file);
    assert_eq!(
        (macaulay2.status.code(), macaulay2.stdout.len()),
        (Some(2), 0)
    );
}
