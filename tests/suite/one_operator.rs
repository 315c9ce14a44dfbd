//! The gcrd and the lclm of operators in one variable, against the general Buchberger.

use fastrand::Rng;
use spbw::{Algebra, Element, Options, Result, Ring, Submodule};

use crate::support::{afresh, by_path, declare, general};

const GCRD: &str = "basis: the Sylvester matrix";
const LCLM: &str = "intersection: the Sylvester matrix";

/// A derivation, an Euler derivation, two shifts, a difference, and a derivation with a pole.
const RELATIONS: [&str; 6] = [
    "D*x = x*D + 1",
    "D*x = x*D + x",
    "D*x = x*D + D",
    "D*x = x*D + 1/2*D",
    "D*x = x*D + D + 1",
    "D*x = x*D + 1/x",
];

fn algebra(ring: &str, relation: &str) -> Result<Algebra> {
    declare(ring, &["D"], &[relation]).build()
}

/// An operator of exactly this order, whose coefficients are dense of this degree in each generator.
fn operator(a: &Algebra, order: usize, degree: usize, rng: &mut Rng) -> Result<Element> {
    let mut monomials = vec!["1".to_owned()];
    for (name, _) in a.coefficients().generators() {
        let powers = |m: &String| Vec::from_iter((0..=degree).map(|k| format!("{m}*{name}^{k}")));
        monomials = monomials.iter().flat_map(powers).collect();
    }

    let mut text = "0".to_owned();
    for k in 0..=order {
        for monomial in &monomials {
            text += &format!(
                " {} {}*{monomial}*D^{k}",
                ["+", "-"][rng.usize(..2)],
                rng.u32(1..50)
            );
        }
    }
    a.parse(&text)
}

fn ideal(a: &Algebra, generators: &[&Element]) -> Result<Submodule> {
    a.ideal(generators.iter().copied())
}

/// Runs `work` on the expected path, with and without threads, and checks that nothing is marked.
fn fast(path: &str, work: impl Fn() -> Result<Submodule> + Sync) -> Result<Submodule> {
    let parallel = by_path(path, Options::new().threads(3), &work)?;
    let proved = by_path(path, Options::proved().threads(1), &work)?;
    assert!(!parallel.probabilistic && !proved.probabilistic);
    assert_eq!(parallel.value.generators(), proved.value.generators());
    Ok(parallel.value)
}

fn check_lclm(a: &Algebra, first: &Element, second: &Element) -> Result<()> {
    let work = || ideal(a, &[first])?.intersect(&ideal(a, &[second])?);
    assert_eq!(fast(LCLM, work)?.generators(), general(work)?.generators());
    Ok(())
}

#[test]
fn multiples_agree_with_buchberger() -> Result<()> {
    let rng = &mut Rng::with_seed(1);
    for ring in ["QQ(x)", "GF(1009)(x)", "GF(2147483647)(x)"] {
        for relation in RELATIONS {
            let a = algebra(ring, relation)?;
            check_lclm(&a, &operator(&a, 4, 3, rng)?, &operator(&a, 3, 4, rng)?)?;
        }
    }
    Ok(())
}

#[test]
fn multiples_whose_minors_share_a_factor_agree_with_buchberger() -> Result<()> {
    let rng = &mut Rng::with_seed(2);
    for ring in ["QQ(x)", "GF(32003)(x)"] {
        for relation in &RELATIONS[..3] {
            let a = algebra(ring, relation)?;
            let common = operator(&a, 2, 2, rng)?;
            let [l, m] = [operator(&a, 3, 2, rng)?, operator(&a, 3, 2, rng)?];
            check_lclm(&a, &(&l * &common), &(&m * &common))?;

            // The singularities are regular, so the fractions of the answer cancel.
            let leads = ["x^4*(x - 1)*D^4", "x^4*(3*x + 2)*D^4"];
            let [l, m] =
                leads.map(|lead| a.parse(&format!("{lead} + x^3*(x + 5)*D^3 - 7*x*D + x^2 + 1")));
            check_lclm(&a, &l?, &(m? + a.parse("x^2*(x^3 + 11)*D^2")?))?;
        }
    }
    Ok(())
}

#[test]
fn parameters_agree_with_buchberger() -> Result<()> {
    let rng = &mut Rng::with_seed(3);
    for ring in ["QQ(q, x)", "GF(32003)(q, x)"] {
        for relation in ["D*x = x*D + 1", "D*x = q*x*D"] {
            let a = algebra(ring, relation)?;
            let [l, m] = [operator(&a, 3, 2, rng)?, operator(&a, 2, 2, rng)?];
            check_lclm(&a, &l, &m)?;

            let common = operator(&a, 1, 1, rng)?;
            let (l, m) = (&l * &common, &m * &common);
            check_lclm(&a, &l, &m)?;

            let sum = ideal(&a, &[&l, &m])?;
            let expected = general(|| ideal(&a, &[&common])?.basis())?;
            assert_eq!(
                fast(GCRD, || afresh(&sum).reduced())?.generators(),
                expected
            );
        }
    }
    Ok(())
}

#[test]
fn divisors_are_the_planted_ones() -> Result<()> {
    let rng = &mut Rng::with_seed(4);
    for ring in ["QQ(x)", "GF(1009)(x)"] {
        for (relation, order) in RELATIONS.into_iter().zip([3, 2, 4, 1, 0, 2]) {
            let a = algebra(ring, relation)?;
            let common = operator(&a, order, 3, rng)?;

            // The first two have more in common than all three have.
            let more = &operator(&a, 1, 2, rng)? * &common;
            let l = &operator(&a, 4, 3, rng)? * &more;
            let m = &operator(&a, 4, 3, rng)? * &more;
            let n = &(&a.parse("1/(x + 1)")? * &operator(&a, 6, 2, rng)?) * &common;

            let sum = ideal(&a, &[&l, &m, &n])?;
            let expected = general(|| ideal(&a, &[&common])?.basis())?;
            assert_eq!(
                fast(GCRD, || afresh(&sum).reduced())?.generators(),
                expected
            );
        }
    }
    Ok(())
}

#[test]
fn a_field_with_few_points_still_gets_the_right_answer() -> Result<()> {
    let rng = &mut Rng::with_seed(5);
    for ring in ["GF(2)(x)", "GF(5)(x)", "GF(37)(x)", "GF(53)(x)"] {
        for relation in &RELATIONS[..3] {
            let a = algebra(ring, relation)?;
            let common = operator(&a, 1, 1, rng)?;
            let [l, m] = [operator(&a, 4, 3, rng)?, operator(&a, 3, 3, rng)?];

            let multiple = || ideal(&a, &[&l])?.intersect(&ideal(&a, &[&m])?)?.basis();
            assert_eq!(multiple()?, general(multiple)?);
            let divisor = || ideal(&a, &[&(&l * &common), &(&m * &common)])?.basis();
            assert_eq!(divisor()?, general(divisor)?);
        }
    }
    Ok(())
}

#[test]
fn long_operators_are_printed_as_their_terms_are() -> Result<()> {
    for ring in ["QQ(x)", "GF(32003)(x)"] {
        let a = algebra(ring, RELATIONS[0])?;
        let long = a.parse("(x - 2)^400/(x + 3)^400*D^9")?;
        let tails = [
            "D^8 - D^7 - x*D^6 + (1 - x)*D^5 - 1/x*D^4 + x/2*D^3 - 1/(2*x)*D^2",
            "-x + 1",
            "1",
        ];
        for tail in tails {
            let tail = a.parse(tail)?;
            let expected = format!("{long} + {tail}").replace("+ -", "- ");
            assert_eq!((&long + &tail).to_string(), expected);
            assert_eq!(a.parse(&expected)?, &long + &tail);
        }
    }
    Ok(())
}

/// A dense Sylvester matrix of these orders would not fit in memory.
#[test]
fn sparse_operators_of_high_order_are_left_to_division() -> Result<()> {
    let a = declare("QQ(x)", &["S"], &["S*x = (x + 1)*S"]).build()?;

    let divisor = a.ideal(["S^100000 - 1", "S^3 - 1"])?.reduced()?;
    assert_eq!(divisor.to_string(), "[S - 1]");

    let multiple = a.ideal(["S^3000 - 1"])?.intersect(&a.ideal(["S - 2"])?)?;
    assert_eq!(multiple.to_string(), "[S^3001 - 2*S^3000 - S + 2]");
    Ok(())
}
