//! Factorisation: products of known irreducibles, and polynomials that are hard to recombine.

use spbw::{Algebra, Element, ErrorKind, Result, Ring};

use crate::support::{check, declare, printed, sample};

const FIELDS: [&str; 7] = [
    "QQ",
    "GF(2)",
    "GF(3)",
    "GF(101)",
    "GF(32003)",
    "GF(9223372036854775783)",
    "GF(2)[a]/(a^2 + a + 1)",
];

fn ring(field: &str, variables: &[&str]) -> Algebra {
    declare(field, variables, &[]).build().unwrap()
}

/// The factors with their multiplicities, after a check that they multiply to `f`.
fn factored(f: &Element) -> Result<Vec<(Element, u32)>> {
    let found = f.factor()?;
    let pairs: Vec<_> = found
        .factors
        .into_iter()
        .zip(found.multiplicities)
        .collect();
    assert_eq!(
        pairs
            .iter()
            .fold(found.unit, |product, (g, k)| product * g.pow(*k)),
        *f
    );
    Ok(pairs)
}

fn degrees(f: &Element) -> Result<Vec<u64>> {
    Ok(factored(f)?
        .iter()
        .filter_map(|(g, _)| g.degree())
        .collect())
}

fn monic(f: Element) -> Element {
    f.algebra().inverse(&f.leading_coefficient()).unwrap() * f
}

#[test]
fn products_of_known_irreducibles_are_taken_apart() {
    for field in FIELDS {
        let a = ring(field, &["x", "y", "z", "w"]);
        let variables = ["x", "y", "z", "w"].map(|name| a.parse(name).unwrap());

        check(12, |choices| {
            // By Eisenstein's criterion at a variable t, u^k·(1 + t·g) + t²·u^(k − 1) + t·(1 + t·h) is irreducible
            // when g and h are free of u.
            let mut expected: Vec<(Element, u32)> = Vec::new();
            for _ in 0..3 {
                let mut order = [0, 1, 2, 3];
                choices.shuffle(&mut order);
                let ([u, t, ..], k) = (order.map(|i| &variables[i]), choices.number(2..=3));

                let others = ring(
                    field,
                    &order[1..]
                        .iter()
                        .map(|&i| a.variables()[i].as_str())
                        .collect::<Vec<_>>(),
                );
                let [g, h] = [(); 2].map(|()| {
                    a.parse(&sample(&others, choices, 2, 2).to_string())
                        .unwrap()
                });
                let f = monic(
                    u.pow(k) * (a.one() + t * g) + t.pow(2) * u.pow(k - 1) + t * (a.one() + t * h),
                );

                let multiplicity = [1, 1, 2, 3][choices.number(..4usize)];
                if expected.iter().all(|(known, _)| *known != f) {
                    expected.push((f, multiplicity));
                }
            }

            let found = factored(
                &expected
                    .iter()
                    .fold(a.parse("-5")?, |product, (f, k)| product * f.pow(*k)),
            )?;
            assert!(
                found.len() == expected.len() && expected.iter().all(|pair| found.contains(pair)),
                "{field}: {expected:?}"
            );
            Ok(())
        });
    }
}

/// The product of x ± √r_1 ± √r_2 ± …, which splits into small factors modulo every prime.
fn swinnerton_dyer(a: &Algebra, radicands: &[&str]) -> Result<Element> {
    let x = a.parse("x")?;
    let mut f = x.clone();
    for radicand in radicands {
        // Horner's rule gives f(x + √r) = even + odd·√r.
        let (r, mut even, mut odd) = (a.parse(radicand)?, a.zero(), a.zero());
        for power in (0..=f.degree_in("x")?.unwrap()).rev() {
            let terms = f
                .terms()
                .filter(|(_, exponents)| u64::from(exponents[0]) == power);
            let c = a.from_terms(
                terms.map(|(c, exponents)| (c.clone(), [&[0], &exponents[1..]].concat())),
            )?;
            (even, odd) = (&even * &x + &odd * &r + c, &odd * &x + &even);
        }
        f = even.pow(2) - r * odd.pow(2);
    }
    Ok(f)
}

#[test]
fn many_modular_factors_are_recombined_without_a_search() -> Result<()> {
    let a = ring("QQ", &["x"]);
    let first = swinnerton_dyer(&a, &["2", "3", "5", "7", "11", "13"])?;
    let second = swinnerton_dyer(&a, &["-1", "2", "3", "5", "17"])?;

    // There are at least 48 factors modulo every prime, and so 2^47 subsets.
    assert_eq!(factored(&(&first * &second))?, [(second, 1), (first, 1)]);
    assert_eq!(
        degrees(&a.parse("x^105 - 1")?)?,
        [1, 2, 4, 6, 8, 12, 24, 48]
    );
    Ok(())
}

#[test]
fn over_a_finite_field_every_image_may_split() -> Result<()> {
    for field in ["GF(3)", "GF(32003)", "QQ"] {
        let a = ring(field, &["x", "y", "z"]);
        let f = swinnerton_dyer(&a, &["y", "z", "y + z + 1"])?;
        let g = swinnerton_dyer(&a, &["y^2*z + 1", "z + 1"])?;
        assert_eq!(factored(&(f * g))?.len(), 2, "{field}");
    }

    let a = ring("GF(32003)", &["x", "y"]);
    let f = swinnerton_dyer(&a, &["y", "y + 1", "y + 2", "y + 3", "y + 4"])?;
    assert_eq!(degrees(&f)?, [32]);
    Ok(())
}

#[test]
fn small_fields_and_pth_powers() -> Result<()> {
    for (field, f, expected) in [
        // It vanishes at every point of the plane over GF(2).
        (
            "GF(2)",
            "x^4*y + x*y^4",
            "{unit: 1, factors: [y, x, x + y, x^2 + x*y + y^2], multiplicities: [1, 1, 1, 1]}",
        ),
        (
            "GF(2)",
            "(x^2 + y)^4*(x + y^2)^2",
            "{unit: 1, factors: [y^2 + x, x^2 + y], multiplicities: [2, 4]}",
        ),
        (
            "GF(3)",
            "x^9 - y^3",
            "{unit: 1, factors: [x^3 - y], multiplicities: [3]}",
        ),
        (
            "GF(2)[a]/(a^2 + a + 1)",
            "x^2 + a*y^2",
            "{unit: 1, factors: [x + (a + 1)*y], multiplicities: [2]}",
        ),
        (
            "QQ[t]",
            "3*t^2 - 3*x^2",
            "{unit: -3, factors: [x + t, x - t], multiplicities: [1, 1]}",
        ),
        ("QQ", "7", "{unit: 7, factors: [], multiplicities: []}"),
    ] {
        let shown = printed(&ring(field, &["x", "y"]), &[&format!("factor({f})")])?;
        assert_eq!(shown.replace([' ', '\n'], ""), expected.replace(' ', ""));
    }

    assert_eq!(
        degrees(&ring("GF(2)", &["x", "y"]).parse("x^255 + y^255")?)?.len(),
        35
    );

    // x^256 − x is the product of the irreducibles whose degrees divide 8.
    let found = degrees(&ring("GF(2)", &["x"]).parse("x^256 - x")?)?;
    assert_eq!(
        [1, 2, 4, 8].map(|d| found.iter().filter(|&&e| e == d).count()),
        [2, 1, 3, 30]
    );
    Ok(())
}

#[test]
fn long_coefficients_need_a_larger_modulus() -> Result<()> {
    let a = ring("QQ", &["x", "y", "z"]);
    let [f, g] = [
        "x^2*y + 3^200/7^90*z^2*x + y^3 - 5^150",
        "x^3 + 11^120*y^2*z^2 - x*y/13^70 + 1",
    ]
    .map(|f| a.parse(f).unwrap());
    assert_eq!(factored(&(&f * &g))?.len(), 2);
    Ok(())
}

#[test]
fn what_has_no_factorisation_is_refused() {
    for (declaration, f, word) in [
        (declare("QQ", &["x"], &[]), "0", "0 has no"),
        (declare("ZZ", &["x"], &[]), "2*x", "not over ZZ"),
        (
            declare("QQ[i]/(i^2 + 1)", &["x"], &[]),
            "x^2 + 1",
            "QQ and finite fields",
        ),
        (
            declare("QQ", &["x"], &[]).modulo(["x^3"]),
            "x^2",
            "no quotient",
        ),
        (
            declare("QQ", &["x", "d"], &["[d, x] = 1"]),
            "x*d",
            "commutative",
        ),
    ] {
        let error = declaration
            .build()
            .unwrap()
            .parse(f)
            .unwrap()
            .factor()
            .unwrap_err();
        assert!(
            error.kind() == ErrorKind::Undefined && error.message().contains(word),
            "{error}"
        );
    }
}
