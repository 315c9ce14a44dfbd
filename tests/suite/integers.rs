//! Strong bases over ZZ and ZZ/n by Hermite forms, against the general Buchberger.

use spbw::{Algebra, Options, Result, Submodule};

use crate::support::{afresh, by_path, check, declare, general, vectors};

const HERMITE: &str = "basis: F4 with Hermite forms";

/// The last two moduli are just above one digit of the elimination, and (2^61 − 1)·(2^89 − 1).
const RINGS: [&str; 6] = [
    "ZZ",
    "ZZ/4",
    "ZZ/360",
    "ZZ/1024",
    "ZZ/72057594037927938",
    "ZZ/1427247692705959880439315947500961989719490561",
];

fn agrees(module: &Submodule) -> Result<()> {
    let fast = by_path(HERMITE, Options::new(), || afresh(module).basis())?;
    assert!(!fast.probabilistic);
    assert_eq!(fast.value, general(|| afresh(module).basis())?);

    // A reduced basis is its own, which under some orders is noticed without completing it.
    let again = module
        .algebra()
        .submodule(module.rank(), fast.value.clone())?;
    assert_eq!(again.basis()?, fast.value);
    Ok(())
}

fn algebras(ring: &str) -> Result<Vec<Algebra>> {
    [
        declare(ring, &["x", "y", "z"], &[]),
        declare(ring, &["x", "y"], &[]).order("lex"),
        declare(ring, &["x", "d"], &["[d, x] = 1"]),
        declare(ring, &["x", "y", "z"], &["y*x = -x*y + 2*z"]),
        declare(&format!("{ring}[t]"), &["d"], &["[d, t] = 1"]),
    ]
    .iter()
    .map(|declaration| declaration.build())
    .collect()
}

#[test]
fn random_modules_have_the_basis_of_the_reference() -> Result<()> {
    for ring in RINGS {
        for a in algebras(ring)? {
            check(6, |choices| {
                let rank = choices.number::<usize>(1..=2);
                agrees(&a.submodule(rank, vectors(&a, choices, [2, rank, 4 - rank, 2]))?)
            });
        }
    }
    Ok(())
}

#[test]
fn syzygies_and_two_sided_ideals_are_those_of_the_reference() -> Result<()> {
    for ring in ["ZZ", "ZZ/360"] {
        for a in algebras(ring)? {
            check(4, |choices| {
                let ideal = a.ideal(vectors(&a, choices, [2, 1, 2, 2]))?;
                let derived = || {
                    Ok([
                        afresh(&ideal).syzygies()?.basis()?,
                        afresh(&ideal).two_sided()?.basis()?,
                    ])
                };
                assert_eq!(derived()?, general(derived)?);
                Ok(())
            });
        }
    }
    Ok(())
}

#[test]
fn zero_divisors_units_and_long_leading_coefficients_are_handled() -> Result<()> {
    let ideals: [&[&str]; 5] = [
        &["2*x + 1"],
        &["6*x^2 + y", "10*x*y + 3", "15*y^2 + x"],
        &["(2^61 - 1)*x*y + x + 1", "(2^89 - 1)*y^2 + x"],
        &["2^70*x + 3^50*y", "6^40*y^2 - x", "12^45"],
        &["36028797018963969*x + y", "2*y^2 + 1"],
    ];
    for ring in RINGS {
        let a = declare(ring, &["x", "y"], &[]).build()?;
        for generators in ideals {
            agrees(&a.ideal(generators.iter().copied())?)?;
        }
    }

    let twisted = declare("ZZ/360", &["x", "y"], &["y*x = 7*x*y + 1"]).build()?;
    agrees(&twisted.ideal(ideals[1].iter().copied())?)
}

#[test]
fn a_basis_with_many_leading_coefficients_does_not_depend_on_the_threads() -> Result<()> {
    let katsura = declare("ZZ", &["a", "b", "c", "d", "e"], &[])
        .build()?
        .ideal([
            "a + 2*b + 2*c + 2*d + 2*e - 1",
            "a^2 + 2*b^2 + 2*c^2 + 2*d^2 + 2*e^2 - a",
            "2*a*b + 2*b*c + 2*c*d + 2*d*e - b",
            "b^2 + 2*a*c + 2*b*d + 2*c*e - c",
            "2*b*c + 2*a*d + 2*b*e - d",
        ])?;
    agrees(&katsura)?;

    let on = |threads| {
        Options::new()
            .threads(threads)
            .run(|| afresh(&katsura).basis())
    };
    assert_eq!(on(1)?.value, on(3)?.value);
    Ok(())
}
