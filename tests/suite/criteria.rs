//! Buchberger's criteria drop no pair that matters.

use fastrand::Rng;
use itertools::Itertools;
use spbw::{Result, families};

use crate::support::{afresh, general};

/// Binomials have many pairs with equal lcms, and a lost pair is seldom made up for by another.
#[test]
fn the_general_basis_of_binomials_is_that_of_f4() -> Result<()> {
    let mut rng = Rng::with_seed(3);
    for order in ["degrevlex", "lex", "blocks(2, 2)"] {
        let a = families::commutative(4)
            .coefficients("GF(101)")
            .order(order)
            .build()?;

        for _ in 0..150 {
            let mut monomial = || {
                let degree = rng.usize(1..=3);
                (0..degree)
                    .map(|_| format!("x{}", rng.usize(1..=4)))
                    .join("*")
            };
            let binomials = (0..4)
                .map(|_| format!("{} - 2*{}", monomial(), monomial()))
                .collect_vec();
            let ideal = a.ideal(binomials.iter().map(String::as_str))?;

            let found = general(|| afresh(&ideal).reduced())?;
            assert_eq!(found.generators(), ideal.basis()?, "{order}: {binomials:?}");
        }
    }
    Ok(())
}
