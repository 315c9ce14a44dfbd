//! F4 over number fields and over GF(p^k), against the general algorithms.

use fastrand::Rng;
use spbw::{Algebra, Declaration, Options, Result, Submodule, families};

use crate::support::{afresh, by_path, check, combination, general, vectors};

const FINITE_FIELD: &str = "basis: F4 over the finite field";
const MODULAR: &str = "basis: F4 modulo primes";

const FINITE_FIELDS: [&str; 8] = [
    "GF(2)[a]/(a^8 + a^4 + a^3 + a + 1)",
    "GF(3)[a]/(a^3 - a + 1)",
    "GF(7)[a]/(a - 3)",
    "GF(32003)[a]/(a^2 + 1)",
    "GF(2147483647)[a]/(a^3 - 7)",
    "GF(9223372036854775783)[a]/(a^2 + 1)",
    "GF(2)[b]/(b^2 + b + 1)[a]/(a^2 + a + b)",
    "GF(2147483647)[b]/(b^2 + 1)[a]/(a^3 - 7)",
];

const NUMBER_FIELDS: [&str; 6] = [
    "QQ[a]/(a^2 + a + 1)",
    "QQ[a]/(a - 3/2)",
    "QQ[a]/(a^3 - a/2 + 5/3)",
    "QQ[b]/(b^2 - 2)[a]/(a^2 - b/3)",
    // Hardly any primes split in these two.
    "QQ[a]/(a^7 - a - 1)",
    "QQ[b]/(b^2 + 1)[a]/(a^6 - a/2 - b)",
];

fn algebras() -> [Declaration; 3] {
    [
        families::weyl(1),
        families::q_heisenberg(1, "a"),
        families::commutative(3).order("lex"),
    ]
}

/// Dense quadrics whose coefficients have about this many bits, plus `lower`.
fn quadrics(a: &Algebra, count: usize, bits: u32, lower: &str) -> Result<Submodule> {
    let (names, mut rng) = (a.variables(), Rng::with_seed(5));
    let mut quadric = || {
        let mut sum = lower.to_owned();
        for (i, x) in names.iter().enumerate() {
            for y in &names[i..] {
                let (u, v) = (rng.u64(..1 << bits), rng.u8(..3));
                sum += &format!(" + ({u} + {v}*a)*{x}*{y}");
            }
        }
        sum
    };
    a.ideal((0..count).map(|_| quadric()))
}

#[test]
fn small_bases_and_normal_forms_are_those_of_buchberger() -> Result<()> {
    let finite = FINITE_FIELDS.map(|field| (field, FINITE_FIELD, 5));
    let infinite = NUMBER_FIELDS.map(|field| (field, "basis: F4", 3));
    for (field, path, cases) in finite.into_iter().chain(infinite) {
        for family in algebras() {
            let a = family.coefficients(field).build()?;
            check(cases, |choices| {
                let rank = choices.number::<usize>(1..=2);
                let generators = vectors(&a, choices, [rank + 1, rank, 4 - rank, 2]);
                let module = a.submodule(rank, generators)?;
                let vector = vectors(&a, choices, [1, rank, 4, 4]).remove(0);

                let fast = by_path(path, Options::proved(), || {
                    Ok((module.basis()?, module.normal_form(&vector)?))
                })?;
                let other = afresh(&module);
                let reference = general(|| Ok((other.basis()?, other.normal_form(&vector)?)))?;
                assert_eq!(fast.value, reference);
                Ok(())
            });
        }
    }
    Ok(())
}

#[test]
fn dense_systems_over_finite_fields_have_the_basis_of_buchberger() -> Result<()> {
    for field in FINITE_FIELDS {
        let family = families::multiplicative_weyl(&["a", "1", "a^2", "a + 1", "a", "1"]);
        let ideal = quadrics(&family.coefficients(field).build()?, 2, 8, "0")?;
        let fast = by_path(FINITE_FIELD, Options::new(), || ideal.basis())?;
        assert_eq!(fast.value, general(|| afresh(&ideal).basis())?);

        let fast = by_path(FINITE_FIELD, Options::new(), || ideal.two_sided()?.basis())?;
        assert_eq!(fast.value, general(|| afresh(&ideal).two_sided()?.basis())?);
    }
    Ok(())
}

#[test]
fn random_combinations_lose_no_row_over_four_elements() -> Result<()> {
    let family = families::commutative(8).coefficients("GF(2)[a]/(a^2 + a + 1)");
    let ideal = quadrics(&family.build()?, 8, 1, "x1 + a")?;
    let probable = by_path(FINITE_FIELD, Options::new(), || afresh(&ideal).basis())?;
    assert!(probable.probabilistic);
    assert_eq!(probable.value, ideal.basis()?);
    Ok(())
}

/// Mixing two generators by a long number keeps the ideal, and puts it beyond the exact first stage.
#[test]
fn images_of_a_number_field_give_the_basis_of_buchberger() -> Result<()> {
    let exponents = [40_000, 120_000, 16_000, 8000, 2400, 600];
    for (field, exponent) in NUMBER_FIELDS.into_iter().zip(exponents) {
        let family = families::multiplicative_weyl(&["a", "1", "2"]);
        let a = family.coefficients(field).build()?;
        let long = format!("(3^{exponent} + a*2^{exponent})");

        for last in ["x3^2", "x3"] {
            let f = format!("(x1^2 + (a + 5)*x1*x2 - a/7*{last})");
            let g = "(x1*x2 - 2^70*x2^2)";
            let reference = general(|| a.ideal([&f, g])?.basis())?;
            let ideal = a.ideal([format!("{f} + {long}*{g}"), format!("{g} + {long}*{f}")])?;

            let run = |options| by_path(MODULAR, options, || afresh(&ideal).basis());
            let (probable, proved) = (run(Options::new().threads(3))?, run(Options::proved())?);
            assert!(probable.probabilistic && !proved.probabilistic);
            assert_eq!(probable.value, reference);
            assert_eq!(proved.value, reference);
        }
    }
    Ok(())
}

#[test]
fn cofactors_multiply_out() -> Result<()> {
    let cases = [
        (FINITE_FIELDS[0], 5, "cofactors: F4 over the finite field"),
        (NUMBER_FIELDS[0], 4, "cofactors: F4 modulo primes"),
        (NUMBER_FIELDS[4], 3, "cofactors: F4 modulo primes"),
    ];
    for (field, count, path) in cases {
        let a = families::commutative(count).coefficients(field).build()?;
        let ideal = quadrics(&a, count, 2, "x1 + 1")?;
        let target = afresh(&ideal).basis()?.pop().unwrap();
        let cofactors = by_path(path, Options::new(), || ideal.lift([&target]))?.value;
        assert_eq!(combination(&cofactors[0].entries(), &ideal), target);
    }
    Ok(())
}

#[test]
fn a_change_of_order_over_a_number_field_keeps_the_ideal() -> Result<()> {
    let family = families::commutative(3).order("lex");
    let ideal = quadrics(
        &family.coefficients(NUMBER_FIELDS[2]).build()?,
        3,
        40,
        "x2 + 1",
    )?;
    let path = "FGLM: dense elimination modulo primes";
    let basis = by_path(path, Options::new(), || afresh(&ideal).reduced())?.value;

    // The basis holds the ideal, and has as many standard monomials as Bézout's theorem allows.
    assert!(basis.includes(&ideal)?);
    assert_eq!(basis.vdim()?, Some(8.into()));
    Ok(())
}
