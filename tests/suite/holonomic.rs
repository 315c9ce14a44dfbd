//! Closure properties and rational solutions of operators over QQ(t…).

use spbw::{Algebra, Element, Result, Submodule, families};

use crate::support::{Choices, check, family, printed};

fn operators(names: &[&str]) -> Algebra {
    families::operators(names).build().unwrap()
}

/// A rational function with a factor above and two below, in which each of the variables can occur.
fn function(variables: &[&str], choices: &mut Choices) -> String {
    let mut factor = || {
        let linear: String = variables
            .iter()
            .map(|x| format!("{}*{x} + ", choices.number(0..=2)))
            .collect();
        format!(
            "({linear}{})^{}",
            choices.number(1..=4),
            choices.number(0..=2)
        )
    };
    format!("{}/({}*{})", factor(), factor(), factor())
}

fn annihilates(ideal: &Submodule, f: &Element) -> Result<bool> {
    for generator in ideal.generators() {
        if !generator.entries()[0].apply(f)?.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

const KINDS: [(&[&str], &[&str]); 5] = [
    (&["Dx"], &["x"]),
    (&["Sn"], &["n"]),
    (&["Qx"], &["x"]),
    (&["Tx", "Sn"], &["x", "n"]),
    (&["Dx", "Dy"], &["x", "y"]),
];

#[test]
fn the_rational_solutions_of_a_sum_are_the_rational_summands() {
    for (names, variables) in KINDS {
        let a = operators(names);
        let transcendental = match names[0] {
            "Sn" => "factorial(n)",
            "Qx" => "qpochhammer(q, x)",
            _ => "exp(x)",
        };

        check(4, |choices| {
            let (f, g) = (function(variables, choices), function(variables, choices));
            let rational = a.annihilator_of(&f)?.intersect(&a.annihilator_of(&g)?)?;
            let ideal = rational.intersect(&a.annihilator_of(transcendental)?)?;

            let solutions = ideal.rational_solutions()?;
            assert_eq!(Some(solutions.len().into()), rational.vdim()?);
            assert_eq!(solutions, rational.rational_solutions()?);
            for solution in &solutions {
                assert!(!solution.is_zero() && annihilates(&rational, solution)?);
            }
            Ok(())
        });
    }
}

#[test]
fn rational_solutions_come_in_echelon_form() -> Result<()> {
    let solve = |names: &[&str], ideal: &str| {
        printed(
            &operators(names),
            &[&format!("rational_solutions({ideal})")],
        )
    };
    assert_eq!(solve(&["Dx", "Dy"], "[Dx^2, Dy^2]")?, "[1, y, x, x*y]");
    assert_eq!(solve(&["Sn"], "[(Sn - 1)^3]")?, "[1, n, n^2]");
    assert_eq!(solve(&["Dx"], "[Dx^2 + 1]")?, "[]");
    Ok(())
}

#[test]
fn a_symmetric_product_annihilates_the_products_of_solutions() {
    for (names, variables) in KINDS {
        let a = operators(names);
        check(3, |choices| {
            let [f, g, h] = [(); 3].map(|()| function(variables, choices));
            let two = a.annihilator_of(&f)?.intersect(&a.annihilator_of(&g)?)?;

            let product = two.symmetric_product(&a.annihilator_of(&h)?)?;
            assert_eq!(product.vdim()?, two.vdim()?);
            assert!(annihilates(
                &product,
                &a.parse(&format!("({f} - 3*{g})*{h}"))?
            )?);

            let square = two.symmetric_power(2)?;
            assert!(square.equals(&two.symmetric_product(&two)?)?);
            assert!(annihilates(&square, &a.parse(&format!("{f}*{g}"))?)?);
            Ok(())
        });
    }
}

#[test]
fn expressions_have_their_known_annihilators() -> Result<()> {
    let known: [(&[&str], &str, &[&str]); 12] = [
        (&["Dx"], "sin(x^2)", &["x*Dx^2 - Dx + 4*x^3"]),
        (&["Dx"], "log(1 - x)", &["(1 - x)*Dx^2 - Dx"]),
        (&["Dx"], "exp(x)*cos(x)", &["Dx^2 - 2*Dx + 2"]),
        (&["Dx"], "sqrt(1 - 4*x)", &["(1 - 4*x)*Dx + 2"]),
        (
            &["Sn"],
            "binomial(2*n, n)/(n + 1)",
            &["(n + 2)*Sn - 4*n - 2"],
        ),
        (&["Sn"], "2^n + 3^n", &["Sn^2 - 5*Sn + 6"]),
        (&["Sn"], "pochhammer(1/2, n)", &["Sn - n - 1/2"]),
        (&["Sn"], "gamma(n/2)", &["Sn^2 - n/2"]),
        (&["Sn"], "2^(n/3)", &["Sn^3 - 2"]),
        (&["Sn"], "factorial(n + 1) - (n + 1)*factorial(n)", &["1"]),
        (&["Qx"], "qpochhammer(q, x)", &["Qx - 1 + q*x"]),
        (
            &["Sn", "Dx"],
            "(1 - x)^n*exp(x)",
            &["Sn - 1 + x", "(1 - x)*Dx + n - 1 + x"],
        ),
    ];
    for (names, expression, generators) in known {
        let a = operators(names);
        let found = a.annihilator_of(expression)?;
        assert!(
            found.equals(&a.ideal(generators.iter().copied())?)?,
            "{expression}: {found}"
        );
    }
    Ok(())
}

#[test]
fn a_symmetric_power_in_characteristic_p_annihilates_mixed_products() -> Result<()> {
    for (operator, equation, cube) in [
        ("Dx", "[Dx^2]", "[Dx^3]"),
        ("Sx", "[(Sx - 1)^2]", "[Sx^3 - 1]"),
    ] {
        let a = families::operators(&[operator])
            .coefficients("GF(3)")
            .build()?;
        assert_eq!(
            printed(&a, &[&format!("symmetric_power({equation}, 3)")])?,
            cube
        );
    }
    Ok(())
}

#[test]
fn a_terminating_q_product_is_a_term_of_its_own() -> Result<()> {
    let a = operators(&["Qy"]);
    let term = a.annihilator_of("qpochhammer(1/q^3, y)/qpochhammer(q, y)")?;
    assert!(term.equals(&a.ideal(["(1 - q*y)*Qy - (1 - y/q^3)"])?)?);

    let sum = a.annihilator_of("qpochhammer(1, y) + qpochhammer(q, y)")?;
    assert!(
        sum.equals(
            &a.ideal(["Qy - 1 + y"])?
                .intersect(&a.ideal(["Qy - 1 + q*y"])?)?
        )?
    );

    for zero in ["qbinomial(y, 1/q)", "qbinomial(y, q*y)"] {
        assert_eq!(a.annihilator_of(zero)?.to_string(), "[1]");
    }
    Ok(())
}

#[test]
fn a_pfaffian_system_writes_each_derivative_in_its_basis() -> Result<()> {
    let a = operators(&["Dx", "Sn"]);
    let ideal = a.annihilator_of("x^n*sin(x) + factorial(n)")?;
    let system = ideal.pfaffian()?;
    assert_eq!(system.basis.len(), 3);

    for (operator, matrix) in ["Dx", "Sn"].into_iter().zip(&system.matrices) {
        for (b, row) in system.basis.iter().zip(matrix.rows()) {
            let entries = row.entries();
            let products = entries.iter().zip(&system.basis).map(|(c, b)| c * b);
            assert!(ideal.contains(products.fold(a.parse(operator)? * b, |rest, p| rest - p))?);
        }
    }
    Ok(())
}

#[test]
fn the_orders_of_the_lclm_and_the_gcrd_add_up() {
    for (names, variables) in &KINDS[..3] {
        let (a, d) = (operators(names), names[0]);
        check(4, |choices| {
            let mut factor = || a.parse(&format!("{d} - {}", function(variables, choices)));
            let common = factor()?;
            let (l, m) = (factor()? * &common, factor()? * &common);

            let (multiple, divisor) = (a.lclm([&l, &m])?, a.gcrd([&l, &m])?);
            assert!(a.ideal([&l])?.contains(&multiple)? && a.ideal([&m])?.contains(&multiple)?);
            assert!(a.ideal([&divisor])?.equals(&a.ideal([&l, &m])?)?);
            assert_eq!(
                multiple.degree().zip(divisor.degree()).map(|(m, d)| m + d),
                Some(4)
            );
            Ok(())
        });
    }
}

#[test]
fn input_outside_a_domain_is_refused_with_the_cause() -> Result<()> {
    for (algebra, line, cause) in [
        ("operators(Dx, Dy)", "pfaffian([Dx])", "rank"),
        (
            "operators(Dx, Dy)",
            "symmetric_product([Dx], [Dx, Dy])",
            "rank",
        ),
        ("operators(Dx, Dy)", "rational_solutions([Dy])", "rank"),
        ("operators(Dx, Dy)", "lclm(Dx, Dy)", "one variable"),
        ("operators(Dx)", "annihilator_of(1/sin(x))", "holonomic"),
        ("operators(Dx)", "annihilator_of(exp(exp(x)))", "holonomic"),
        ("operators(Dx)", "annihilator_of(gamma(x))", "holonomic"),
        ("operators(Sn)", "annihilator_of(2^(n^2))", "holonomic"),
        ("operators(Sn)", "annihilator_of(n^n)", "holonomic"),
        (
            "operators(Sn)",
            "sequence((n - 3)*Sn - 1, [1], 9)",
            "leading",
        ),
        (
            "operators(Qx)",
            "annihilator_of(qpochhammer(x, 3))",
            "write q^3",
        ),
        ("sl(2)", "pfaffian([e, f, h])", "commute"),
        ("sl(2)", "holonomic_rank([e])", "Weyl"),
        ("weyl(2)", "weyl_closure([d1])", "rank"),
    ] {
        let error = printed(&family(algebra).build()?, &[line]).unwrap_err();
        assert!(error.message().contains(cause), "{line}: {error}");
    }
    Ok(())
}
