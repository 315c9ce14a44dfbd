//! Sides, intersections, resolutions, dimensions and Ext.

use spbw::{Algebra, BigInt, BigRational, Result, Ring, Side, Submodule, families};

use crate::properties::twisted;
use crate::support::{Choices, afresh, check, combination, declare, general, sample, vectors};

fn for_all(cases: u32, property: impl Fn(&Algebra, &mut Choices) -> Result<()>) {
    for algebra in twisted()
        .iter()
        .map(|declaration| declaration.build().unwrap())
    {
        println!("{algebra:?} over {}", algebra.coefficients());
        check(cases, |choices| property(&algebra, choices));
    }
}

fn homogeneous(a: &Algebra, choices: &mut Choices) -> Result<Submodule> {
    let names = a.variables();
    let mut form = |degree: usize| {
        let mut term = || {
            (0..degree).fold(choices.number::<i32>(1..9).to_string(), |text, _| {
                text + "*" + &names[choices.number::<usize>(..names.len())]
            })
        };
        (0..3).map(|_| term()).collect::<Vec<_>>().join(" + ")
    };
    a.ideal([2, 2, 2, 3].map(&mut form))
}

fn assert_exact(module: &Submodule, maps: &[Submodule]) -> Result<()> {
    assert!(
        maps.first()
            .map_or(Ok(module.basis()?.is_empty()), |first| first.equals(module))?
    );
    for (k, map) in maps.iter().enumerate() {
        let next = maps
            .get(k + 1)
            .map(Submodule::generators)
            .unwrap_or_default();
        assert!(
            next.iter()
                .all(|h| combination(&h.entries(), map).is_zero())
        );
        assert!(
            map.syzygies()?
                .equals(&module.algebra().submodule(map.generators().len(), next)?)?
        );
    }
    Ok(())
}

#[test]
fn a_right_basis_generates_on_the_right() {
    for_all(4, |a, choices| {
        let generators = vectors(a, choices, [2, 1, 2, 2]);
        let right = a.ideal(&generators)?.right()?;
        assert!(right.contains(
            &generators[0] * sample(a, choices, 2, 2) + &generators[1] * sample(a, choices, 2, 2)
        )?);
        for (g, h) in right.basis()?.iter().zip(right.lift(right.basis()?)?) {
            let h = h.entries();
            assert_eq!(&generators[0] * &h[0] + &generators[1] * &h[1], *g);
        }
        Ok(())
    });
}

#[test]
fn a_two_sided_basis_is_closed_under_right_multiplication() {
    for_all(4, |a, choices| {
        let ideal = a.ideal(vectors(a, choices, [1, 1, 2, 3]))?;
        let closed = ideal.two_sided()?;
        assert!(closed.side() == Side::TwoSided && closed.includes(&ideal)?);
        for g in closed.generators() {
            assert!(
                a.generators()
                    .iter()
                    .all(|(_, x)| closed.contains(&g * x).unwrap())
            );
        }
        assert_eq!(
            general(|| ideal.two_sided())?.generators(),
            closed.generators()
        );
        assert!(closed.equals(&closed.right()?)?);
        Ok(())
    });
}

#[test]
fn sides_do_not_mix() -> Result<()> {
    let left = families::weyl(1).build()?.ideal(["x1"])?;
    let right = left.right()?;
    assert!(left.contains("d1*x1")? && !right.contains("d1*x1")? && right.contains("x1*d1")?);
    assert!(
        left.intersect(&right)
            .unwrap_err()
            .message()
            .contains("right module")
            && right.equals(&left).is_err()
    );
    Ok(())
}

#[test]
fn intersections_and_quotients_agree() {
    for_all(3, |a, choices| {
        let (m, f) = (
            a.ideal(vectors(a, choices, [1, 1, 2, 2]))?,
            sample(a, choices, 2, 1),
        );
        let multiples = a.ideal(m.quotient(&f)?.generators().iter().map(|q| q * &f))?;
        assert!(m.includes(&multiples)?);
        assert_eq!(
            m.intersect(&a.ideal([&f])?)?.generators(),
            multiples.basis()?
        );
        Ok(())
    });
}

#[test]
fn elimination_finds_its_order_or_says_why_not() -> Result<()> {
    let hermite = families::ore(
        &["n", "x"],
        &[
            ("s", &["n + 1", "x"], &["0", "0"]),
            ("d", &["n", "x"], &["0", "1"]),
        ],
    )
    .build()?;
    let ideal = hermite.ideal(["s + d - 2*x", "d*s - 2*(n + 1)"])?;
    assert_eq!(ideal.eliminate(["s"])?.to_string(), "[d^2 - 2*x*d + 2*n]");
    assert_eq!(
        ideal.eliminate(["d"])?.to_string(),
        "[s^2 - 2*x*s + 2*n + 2]"
    );
    assert_eq!(ideal.eliminate(["n", "s"])?.to_string(), "[]");
    let jordan = declare("QQ", &["y", "x"], &["x*y = y*x + x^2"]).build()?;
    assert!(
        jordan
            .ideal(["x + y"])?
            .eliminate(["x"])
            .unwrap_err()
            .message()
            .contains("no order")
    );
    Ok(())
}

#[test]
fn resolutions_are_exact() {
    for_all(3, |a, choices| {
        let module = a.ideal(vectors(a, choices, [3, 1, 1, 2]))?;
        match module.resolution() {
            Ok(maps) => assert_exact(&module, &maps)?,
            Err(error) => assert!(!a.is_domain(), "{error}"),
        }
        Ok(())
    });
}

#[test]
fn hilbert_data_agree_with_betti_numbers_and_with_counting() -> Result<()> {
    let algebras = [
        families::commutative(4),
        families::quantum_matrices("3"),
        families::multiplicative_weyl(&["2", "3", "5", "7", "2", "3"]),
    ];
    for a in algebras.map(|family| family.coefficients("GF(32003)").build().unwrap()) {
        check(5, |choices| {
            let ideal = homogeneous(&a, choices)?;
            let (betti, series, maps) =
                (ideal.betti()?, ideal.hilbert_series()?, ideal.resolution()?);
            assert_exact(&ideal, &maps)?;
            assert_eq!(
                maps.iter()
                    .map(|map| map.generators().len())
                    .collect::<Vec<_>>(),
                betti.total[1..]
            );
            let sums = |mut terms: Vec<BigInt>, times: usize| {
                terms.resize(40, BigInt::ZERO);
                (0..times).for_each(|_| (1..40).for_each(|d| terms[d] = &terms[d] + &terms[d - 1]));
                terms
            };
            let mut alternating = vec![BigInt::ZERO; 40];
            for (j, row) in betti.table.iter().enumerate() {
                row.iter().enumerate().for_each(|(i, &count)| {
                    alternating[i + j] += count as i64 * (1 - 2 * (i as i64 % 2))
                });
            }
            let values = sums(series.numerator, series.dimension);
            assert_eq!(sums(alternating, 4), values);
            let leads: Vec<Vec<u32>> = ideal
                .basis()?
                .iter()
                .map(|g| g.terms().next().unwrap().1.to_vec())
                .collect();
            for degree in 0..6u32 {
                let monomials = (0..6u32.pow(4))
                    .map(|n| [n % 6, n / 6 % 6, n / 36 % 6, n / 216])
                    .filter(|m| m.iter().sum::<u32>() == degree);
                let count = BigInt::from(
                    monomials
                        .filter(|m| {
                            !leads
                                .iter()
                                .any(|lead| lead.iter().zip(m).all(|(a, b)| a <= b))
                        })
                        .count(),
                );
                assert_eq!(
                    [&count, &count],
                    [
                        &ideal.hilbert_function(degree.into())?,
                        &values[degree as usize]
                    ]
                );
            }
            let at_39 = ideal
                .hilbert_polynomial()?
                .coefficients()
                .iter()
                .rev()
                .fold(BigRational::default(), |value, c| {
                    value * BigInt::from(39) + c
                });
            assert_eq!(at_39, values[39].clone().into());
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn a_dense_complete_intersection_has_the_koszul_betti_numbers() -> Result<()> {
    let a = families::commutative(5).build()?;
    let ideal = a.ideal([
        "(x1 + 2*x2 + x3 - x4 + x5)^4",
        "(x1 - x2 + 3*x3 + x4 + 2*x5)^4",
        "(2*x1 + x2 + x3 + 5*x4 - x5)^4 + x5^4",
    ])?;
    assert_eq!(ideal.betti()?.total, [1, 3, 3, 1]);
    Ok(())
}

#[test]
fn grade_and_dimension_add_up_in_a_weyl_algebra() -> Result<()> {
    for n in 1..=2 {
        let a = families::weyl(n).build()?;
        check(25, |choices| {
            let count = choices.number::<usize>(..=n);
            let ideal = a.ideal(vectors(&a, choices, [count, 1, 2, 2]))?;
            match ideal.grade()? {
                Some(j) => assert_eq!(
                    [j as i64 + ideal.gkdim()?, j as i64 + ideal.ext(j)?.gkdim()?],
                    [2 * n as i64; 2]
                ),
                None => assert_eq!(ideal.gkdim()?, -1),
            }
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn ext_and_torsion_have_their_known_values() -> Result<()> {
    let weyl = families::weyl(1).build()?;
    let euler = weyl.ideal(["x1*d1 - 3"])?;
    assert_eq!(
        (euler.ext(1)?.side(), euler.ext(1)?.to_string()),
        (Side::Right, "[x1*d1 - 3]".into())
    );
    assert_eq!(
        [euler.ext(0)?.to_string(), euler.ext(2)?.to_string()],
        ["[1]", "[1]"]
    );
    let integers = declare("ZZ", &["x"], &[]).build()?;
    assert_eq!(integers.ideal(["6", "x"])?.ext(2)?.to_string(), "[6, x]");
    assert_eq!(
        integers
            .submodule(2, ["(6*x, 4*x)"])?
            .torsion()?
            .to_string(),
        "[(3, 2)]"
    );
    let module = weyl.submodule(2, ["(d1*x1, d1^2)"])?;
    assert_eq!(afresh(&module).torsion()?.to_string(), "[(x1, d1)]");
    assert!(
        declare("ZZ/4", &["x"], &[])
            .build()?
            .ideal(["2"])?
            .torsion()
            .is_err()
            && integers.ideal(["x"])?.gkdim().is_err()
    );
    Ok(())
}

#[test]
fn a_graded_resolution_over_the_integers_is_minimal() -> Result<()> {
    let a = families::commutative(3).coefficients("ZZ").build()?;
    let known: [(&[_], &[_]); 3] = [
        (&["4*x1", "6*x2"], &[2, 1]),
        (&["2*x1", "3*x1"], &[1]),
        (&["4*x1", "6*x2", "5*x3"], &[3, 3, 1]),
    ];
    for (generators, ranks) in known {
        let maps = a.ideal(generators.iter().copied())?.resolution()?;
        assert_eq!(
            maps.iter()
                .map(|map| map.generators().len())
                .collect::<Vec<_>>(),
            ranks
        );
        for pair in maps.windows(2) {
            assert!(pair[0].syzygies()?.equals(&pair[1])?);
        }
    }
    Ok(())
}

fn ranks(maps: &[Submodule]) -> Vec<usize> {
    maps.iter().map(|map| map.generators().len()).collect()
}

/// The ranks of a resolution of an ideal in x, y and z, which is checked to be exact.
fn resolved_ranks(ring: &str, generators: &[&str]) -> Result<Vec<usize>> {
    let ideal = declare(ring, &["x", "y", "z"], &[])
        .build()?
        .ideal(generators)?;
    let maps = ideal.resolution()?;
    assert_exact(&ideal, &maps)?;
    Ok(ranks(&maps))
}

#[test]
fn coprime_constants_of_one_degree_cancel_a_generator() -> Result<()> {
    assert_eq!(
        resolved_ranks("ZZ", &["2*x", "3*y", "x^2 + y^2"])?,
        [3, 3, 1]
    );
    assert_eq!(
        resolved_ranks("ZZ", &["3*y + 3*z", "5*x*y + 4*y*z", "4*z"])?[0],
        3
    );
    Ok(())
}

#[test]
fn a_resolution_keeps_the_grading_of_the_given_generators() -> Result<()> {
    // The basis splits by position, so it does not show that the second position has degree 1.
    let a = declare("ZZ", &["x"], &[]).build()?;
    let module = a.submodule(2, ["(2*x, 0)", "(0, 3)", "(x^2, x)"])?;
    let maps = module.resolution()?;
    assert_exact(&module, &maps)?;
    assert_eq!(ranks(&maps)[0], 3);
    Ok(())
}

#[test]
fn a_free_ideal_over_residues_is_its_own_resolution() -> Result<()> {
    assert_eq!(resolved_ranks("ZZ/6", &["2*x + 3*y"])?, [1]);
    assert_eq!(resolved_ranks("ZZ/30", &["6*x + 10*y + 15*z"])?, [1]);

    // These have no finite graded resolution, or are not graded at all.
    assert_eq!(resolved_ranks("ZZ/6", &["2*x + 3*y^2"])?, [1]);
    assert_eq!(resolved_ranks("ZZ/6", &["2*x + 3*y + 1"])?, [1]);

    // These have no finite resolution of any kind.
    for (ring, generator) in [("ZZ/4", "2*x"), ("ZZ/6", "2*x")] {
        let error = resolved_ranks(ring, &[generator]).unwrap_err();
        assert!(error.message().contains("no finite free resolution"));
    }
    Ok(())
}

/// Up to four forms of degree 1 or 2 in x, y and z, with few terms and small coefficients.
fn sparse_forms(choices: &mut Choices) -> Vec<String> {
    let mut forms = Vec::new();
    for _ in 0..choices.number::<usize>(2..=4) {
        let degree = choices.number::<usize>(1..=2);
        let mut terms = Vec::new();
        for _ in 0..choices.number::<usize>(1..=2) {
            let mut term = choices.number::<i32>(1..=6).to_string();
            for _ in 0..degree {
                term += ["*x", "*y", "*z"][choices.number::<usize>(..3)];
            }
            terms.push(term);
        }
        forms.push(terms.join(" + "));
    }
    forms
}

#[test]
fn graded_resolutions_over_the_integers_have_no_spare_generators() -> Result<()> {
    let a = declare("ZZ", &["x", "y", "z"], &[]).build()?;
    check(200, |choices| {
        let ideal = a.ideal(sparse_forms(choices))?;
        let maps = ideal.resolution()?;
        assert_exact(&ideal, &maps)?;

        assert!(ranks(&maps)[0] <= ideal.generators().len(), "{ideal}");
        for pair in maps.windows(2) {
            let homogeneous_generators = pair[0].syzygies()?.generators();
            assert!(
                pair[1].generators().len() <= homogeneous_generators.len(),
                "{ideal}"
            );
        }

        for generator in maps[0].generators() {
            let mut degrees = generator.terms().map(|term| term.1.iter().sum::<u32>());
            let first = degrees.next();
            assert!(degrees.all(|degree| Some(degree) == first), "{ideal}");
        }
        Ok(())
    });
    Ok(())
}
