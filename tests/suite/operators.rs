//! Operators over QQ(t…) at points modulo primes, against Buchberger's algorithm.

use spbw::{Algebra, Declaration, Options, Result, Submodule, families};

use crate::support::{Choices, afresh, by_path, check, declare, general, sample};

const MATRICES: &str = "basis: Macaulay matrices";

/// Derivations, shifts, q-shifts, a σ that makes poles, one that is not surjective, and a tail.
fn algebras() -> Vec<Declaration> {
    vec![
        families::extended_weyl(2),
        families::extended_weyl(2).order("lex"),
        declare(
            "QQ(n, k)",
            &["s", "t"],
            &["s*n = (n + 1)*s", "t*k = (k + 1)*t"],
        ),
        declare(
            "QQ(a, x, n)",
            &["d", "s"],
            &["[d, x] = x", "s*n = (n + 1)*s"],
        ),
        declare("QQ(q, x)", &["d", "z"], &["d*x = q*x*d + 1"]),
        declare("QQ(x)", &["s", "z"], &["s*x = 1/(x + 1)*s"]),
        declare("QQ(x, y)", &["s", "d"], &["s*x = x^2*s", "[d, y] = 1"]),
        declare(
            "QQ(x)",
            &["d", "e"],
            &["[d, x] = 1", "[e, x] = x", "[d, e] = d"],
        ),
    ]
}

/// An ideal with a small basis, behind generators that are too large for the exact first attempt.
///
/// The planted generators are random, and a product of elementary matrices with large entries hides them.
fn disguised(a: &Algebra, choices: &mut Choices) -> Result<[Submodule; 2]> {
    let field = a.coefficients();
    let mut coefficient = |terms, degree| a.scalar(sample(field, choices, terms, degree));
    let [x, y] = [0, 1].map(|i| a.parse(&a.variables()[i]).unwrap());

    let planted = [
        coefficient(2, 1) * &x * &y + coefficient(2, 1) * &y,
        &y * &y,
    ];
    let [mut f, mut g] = planted.clone();
    f = f + (coefficient(12, 4).pow(2) * &x + coefficient(12, 4)) * &g;
    g = g + (coefficient(12, 4).pow(2) * &y + coefficient(12, 4)) * &f;
    f = f + coefficient(12, 4).pow(2) * &g;
    Ok([a.ideal(planted)?, a.ideal([f, g])?])
}

#[test]
fn a_disguised_ideal_gets_the_basis_of_the_planted_one() -> Result<()> {
    for declaration in algebras() {
        let a = declaration.build()?;
        check(2, |choices| {
            let [planted, ideal] = disguised(&a, choices)?;
            let expected = general(|| planted.reduced())?;

            let found = by_path(MATRICES, Options::new(), || afresh(&ideal).reduced())?;
            assert!(found.probabilistic);
            assert_eq!(found.value.generators(), expected.generators());

            let leads = by_path(MATRICES, Options::new(), || ideal.leading_monomials())?;
            assert_eq!(leads.value, expected.leading_monomials()?);
            Ok(())
        });
    }
    Ok(())
}
