//! The methods that rest on a grading: Betti numbers without a resolution, Hilbert series by blocks,
//! matrices that are direct sums, and bases that a Hilbert series guides.

use fastrand::Rng;
use itertools::Itertools;
use spbw::{Algebra, Declaration, Options, Result, Submodule, families};

use crate::support::{afresh, by_path, declare, general};

const NAMES: [&str; 5] = ["x1", "x2", "x3", "x4", "x5"];

/// A sum of random terms of one degree, where variable i has the degree `weights[i]`.
fn form(weights: &[usize], degree: usize, terms: usize, rng: &mut Rng) -> String {
    let mut sum = vec!["0".to_owned()];
    for _ in 0..terms {
        let mut term = rng.i32(1..50).to_string();
        let mut left = degree;
        while left > 0 {
            let i = rng.usize(..weights.len());
            if weights[i] <= left {
                term += &format!("*x{}", i + 1);
                left -= weights[i];
            }
        }
        sum.push(term);
    }
    sum.join(" + ")
}

/// A random graded module, whose basis vector k has degree k.
fn graded_module(a: &Algebra, weights: &[usize], rng: &mut Rng) -> Result<Submodule> {
    let rank = rng.usize(1..=2);
    let mut vectors = Vec::new();
    for _ in 0..rng.usize(3..=5) {
        let (degree, terms) = (rng.usize(2..=3), rng.usize(1..=4));
        let degree = degree + weights[weights.len() - 1] - 1;
        let entries = (0..rank).map(|k| form(weights, degree - k, terms, rng));
        vectors.push(a.vector(entries.collect_vec())?);
    }
    a.submodule(rank, vectors)
}

fn skew(ring: &str, q: &str) -> Declaration {
    let relations = [
        format!("x2*x1 = {q}*x1*x2"),
        format!("x4*x2 = {q}^2*x2*x4"),
        "x3*x1 = -x1*x3".to_owned(),
    ];
    let relations = relations.each_ref().map(String::as_str);
    declare(ring, &NAMES[..4], &relations)
}

#[test]
fn betti_numbers_are_those_of_schreyers_resolution() -> Result<()> {
    let plain = |ring| declare(ring, &NAMES[..4], &[]);
    let mut rng = Rng::with_seed(1);

    for (declaration, weights) in [
        (plain("GF(2)"), [1; 4]),
        (plain("GF(32003)"), [1; 4]),
        (plain("GF(101)").order("lex"), [1; 4]),
        (plain("GF(101)").order("weighted(1, 1, 2, 2)"), [1, 1, 2, 2]),
        (plain("QQ"), [1; 4]),
        (skew("GF(7)", "3"), [1; 4]),
        (skew("GF(3)[a]/(a^2 + 1)", "a"), [1; 4]),
        (skew("GF(2147483659)", "5"), [1; 4]),
        (skew("GF(5)(q)", "2"), [1; 4]),
        (
            declare("GF(101)", &NAMES[..4], &["x2*x1 = x1*x2 + x4^2"]),
            [1; 4],
        ),
    ] {
        let a = declaration.build()?;
        for _ in 0..6 {
            let module = graded_module(&a, &weights, &mut rng)?;
            let expected = general(|| afresh(&module).betti())?;
            assert_eq!(module.betti()?, expected, "{module} in {a:?}");
        }
    }
    Ok(())
}

#[test]
fn betti_numbers_over_the_rationals_are_marked_unless_they_are_proved() -> Result<()> {
    let quadrics = |ring| {
        let mut rng = Rng::with_seed(2);
        let a = declare(ring, &NAMES, &[]).build()?;
        a.ideal((0..6).map(|_| form(&[1; 5], 2, 30, &mut rng)))
    };
    let (modular, rational) = (quadrics("GF(32003)")?, quadrics("QQ")?.reduced()?);

    let expected = general(|| afresh(&modular).betti())?;
    let path = "ranks: block elimination over the prime field";
    assert_eq!(
        by_path(path, Options::proved(), || modular.betti())?.value,
        expected
    );

    let proved = by_path("ranks: block", Options::proved(), || rational.betti())?;
    assert!(proved.value == expected && !proved.probabilistic);
    assert_eq!(Options::new().run(|| rational.betti())?.value, expected);
    Ok(())
}

#[test]
fn the_betti_numbers_of_the_projective_plane_depend_on_the_characteristic() -> Result<()> {
    let faces = [123, 124, 135, 146, 156, 236, 245, 256, 345, 346];
    let monomials = faces.map(|k| format!("x{}*x{}*x{}", k / 100, k / 10 % 10, k % 10));

    for (ring, total) in [("GF(2)", &[1, 10, 15, 7, 1][..]), ("QQ", &[1, 10, 15, 6])] {
        let a = families::commutative(6).coefficients(ring).build()?;
        assert_eq!(a.ideal(monomials.clone())?.betti()?.total, total);
    }
    Ok(())
}

#[test]
fn hilbert_data_count_the_monomials_outside_an_ideal() -> Result<()> {
    let a = families::commutative(6).build()?;
    let mut rng = Rng::with_seed(3);

    for _ in 0..40 {
        let mut monomial = || (0..rng.usize(1..=4)).map(|_| rng.usize(1..=6)).counts();
        let generators = (0..6).map(|_| monomial()).collect_vec();
        let texts = generators.iter().map(|m| {
            let powers = m.iter().map(|(i, e)| format!("x{i}^{e}"));
            powers.sorted().join("*")
        });
        let ideal = a.ideal(texts)?;

        let outside = (1..=6).combinations_with_replacement(5).filter(|m| {
            let exponent = |i| m.iter().filter(|&j| j == i).count();
            let mut divisors = generators.iter();
            !divisors.any(|g| g.iter().all(|(i, &e)| e <= exponent(i)))
        });
        assert_eq!(ideal.hilbert_function(5)?, outside.count().into());
        assert_eq!(ideal.gkdim()?, ideal.hilbert_series()?.dimension as i64);
    }
    Ok(())
}

#[test]
fn dimensions_in_many_variables_need_no_whole_series() -> Result<()> {
    let a = families::commutative(81).build()?;
    let cycle = (1..=81).map(|i| format!("x{i}*x{}", i % 81 + 1));
    assert_eq!(a.ideal(cycle)?.gkdim()?, 40);

    let squares = a.ideal((1..=81).map(|i| format!("x{i}^2")))?;
    assert_eq!(squares.vdim()?, Some((1u128 << 81).into()));
    Ok(())
}

#[test]
fn a_matrix_with_a_part_for_each_weight_gives_the_same_basis() -> Result<()> {
    let weights = (0..8).map(|k| format!("(h + {})", 2 * k - 7)).join("*");
    for ring in ["GF(3)", "GF(32003)", "QQ"] {
        let a = families::sl(2).coefficients(ring).build()?;
        let ideal = a.ideal(["e^8", "f^8", &weights])?;
        let found = by_path("basis: F4", Options::new(), || ideal.basis())?;
        assert_eq!(found.value, general(|| afresh(&ideal).basis())?);
    }
    Ok(())
}

#[test]
fn a_guided_run_gives_the_lex_basis_of_a_curve() -> Result<()> {
    let mut rng = Rng::with_seed(4);
    let mut sum_of_forms = |degree| {
        let forms = (0..=degree).map(|d| form(&[1; 4], d, 5 * d + 1, &mut rng));
        forms.collect_vec().join(" + ")
    };
    let generators = [2, 2, 3].map(&mut sum_of_forms);

    let a = declare("GF(32003)", &NAMES[..4], &[])
        .order("lex")
        .build()?;
    let ideal = a.ideal(generators)?;
    let lines = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
    let record = lines.clone();
    let found = Options::proved()
        .on_strategy(move |line| record.lock().unwrap().push(line.to_owned()))
        .run(|| ideal.basis())?;
    assert!(lines.lock().unwrap().concat().contains("a change of order"));

    // A module of rank 2 is not guided.
    let padded = ideal
        .generators()
        .into_iter()
        .map(|g| [g.to_string(), "0".into()]);
    let module = a.submodule(2, padded.chain([["0".into(), "1".into()]]).map(Vec::from))?;
    let entries = module
        .basis()?
        .into_iter()
        .map(|g| g.entries()[0].to_string());
    let expected = entries.filter(|entry| entry != "0").collect_vec();
    assert_eq!(
        found.value.iter().map(|g| g.to_string()).collect_vec(),
        expected
    );
    Ok(())
}
