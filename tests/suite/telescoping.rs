//! Creative telescoping, against sums whose terms are computed directly.

use num_rational::BigRational;
use spbw::{Algebra, Element, ErrorKind, Options, Result, Submodule, families};

use crate::support::{by_path, declare, general};

fn operators(names: &[&str]) -> Algebra {
    families::operators(names).build().unwrap()
}

fn number(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

fn binomial(n: i64, k: i64) -> BigRational {
    (0..k).map(|j| number(n - j) / number(j + 1)).product()
}

/// The telescopers, after each has been checked against its certificate.
fn certified(ideal: &Submodule, operator: &str) -> Result<Submodule> {
    let (a, found) = (ideal.algebra(), ideal.telescope(operator)?);
    let is_shift = operator.starts_with(['S', 'Q']);
    let difference = a.parse(&format!("{operator} - {}", u8::from(is_shift)))?;

    let (telescopers, certificates) = (found.telescopers().in_algebra(a)?, found.certificates()?);
    assert_eq!(telescopers.generators().len(), certificates.len());
    for (t, c) in telescopers.generators().iter().zip(&certificates) {
        assert!(ideal.contains(t + &a.vector([&difference * c])?)?, "{t}");
    }
    Ok(found.telescopers().clone())
}

fn only_generator(ideal: &Submodule) -> Result<Element> {
    assert_eq!(ideal.generators().len(), 1, "{ideal}");
    ideal
        .algebra()
        .parse(&ideal.generators()[0].entries()[0].to_string())
}

/// Checks that a recurrence of this order continues its first values as the sums do.
fn assert_continues(
    telescopers: &Submodule,
    order: usize,
    sum: impl Fn(i64) -> BigRational,
) -> Result<()> {
    let expected: Vec<String> = (0..order as i64 + 8).map(|n| sum(n).to_string()).collect();
    assert_eq!(telescopers.vdim()?, Some(order.into()), "{telescopers}");

    let initial = expected[..order].iter().map(String::as_str);
    let found = only_generator(telescopers)?.sequence(initial, expected.len())?;
    assert_eq!(
        found.iter().map(Element::to_string).collect::<Vec<_>>(),
        expected
    );
    Ok(())
}

#[test]
fn binomial_sums_obey_their_telescopers() -> Result<()> {
    type Summand = fn(i64, i64) -> BigRational;
    let sums: [(&str, usize, Summand); 7] = [
        ("binomial(n, k)^2", 1, |n, k| binomial(n, k).pow(2)),
        ("binomial(n, k)^4", 2, |n, k| binomial(n, k).pow(4)),
        ("binomial(n, k)^5", 3, |n, k| binomial(n, k).pow(5)),
        ("binomial(n, k)^2*binomial(n + k, k)", 2, |n, k| {
            binomial(n, k).pow(2) * binomial(n + k, k)
        }),
        ("binomial(n, k)^2*binomial(n + k, k)^2", 2, |n, k| {
            (binomial(n, k) * binomial(n + k, k)).pow(2)
        }),
        ("binomial(n, 2*k)*binomial(2*k, k)/(k + 1)", 2, |n, k| {
            binomial(n, 2 * k) * binomial(2 * k, k) / number(k + 1)
        }),
        ("(-1)^k*binomial(2*n, k)^3", 1, |n, k| {
            number(-1).pow(k as i32) * binomial(2 * n, k).pow(3)
        }),
    ];

    let a = operators(&["Sn", "Sk"]);
    for (term, order, summand) in sums {
        let telescopers = certified(&a.annihilator_of(term)?, "Sk")?;
        assert_continues(&telescopers, order, |n| {
            (0..=2 * n).map(|k| summand(n, k)).sum()
        })?;
    }
    Ok(())
}

#[test]
fn a_summand_of_higher_rank_is_summed() -> Result<()> {
    let a = operators(&["Sn", "Sk"]);
    let fibonacci = |k| {
        (0..k)
            .fold((number(0), number(1)), |(a, b), _| (b.clone(), a + b))
            .0
    };

    let summand = a
        .annihilator_of("binomial(n, k)")?
        .symmetric_product(&a.ideal(["Sn - 1", "Sk^2 - Sk - 1"])?)?;
    assert_continues(&certified(&summand, "Sk")?, 2, |n| {
        (0..=n).map(|k| binomial(n, k) * fibonacci(k)).sum()
    })
}

#[test]
fn strehls_double_sum_gives_aperys_recurrence() -> Result<()> {
    let a = operators(&["Sn", "Sk", "Sj"]);
    let inner = certified(
        &a.annihilator_of("binomial(n, k)*binomial(n + k, k)*binomial(k, j)^3")?,
        "Sj",
    )?;

    let franel = |k| (0..=k).map(|j| binomial(k, j).pow(3)).sum::<BigRational>();
    assert_continues(&certified(&inner, "Sk")?, 2, |n| {
        (0..=n)
            .map(|k| binomial(n, k) * binomial(n + k, k) * franel(k))
            .sum()
    })
}

#[test]
fn the_galois_numbers_obey_their_telescoper() -> Result<()> {
    let a = operators(&["Qx", "Qy"]);
    let telescoper = only_generator(&certified(&a.annihilator_of("qbinomial(x, y)")?, "Qy")?)?;

    let field = declare("QQ(q)", &["z"], &[]).build()?;
    let galois = |n: usize| {
        let gaussian = |k| {
            (0..k)
                .map(|j| format!("*(1 - q^{})/(1 - q^{})", n - j, j + 1))
                .collect::<String>()
        };
        (0..=n)
            .map(|k| format!(" + 1{}", gaussian(k)))
            .collect::<String>()
    };
    for n in 0..6 {
        let mut applied = String::from("0");
        for (c, exponents) in telescoper.terms() {
            let c = spbw::Ring::format(telescoper.algebra().coefficients(), c)
                .replace('x', &format!("(q^{n})"));
            applied += &format!(" + ({c})*(0{})", galois(n + exponents[0] as usize));
        }
        assert!(field.parse(&applied)?.is_zero(), "{n}");
    }
    Ok(())
}

#[test]
fn the_series_of_an_elliptic_integral_obeys_its_telescoper() -> Result<()> {
    let a = operators(&["Dx", "Dy"]);
    let integrand = a.annihilator_of("1/sqrt((1 - y^2)*(1 - x*y^2))")?;
    let equation = only_generator(&certified(&integrand, "Dy")?)?.primitive()?;

    // Up to the factor π/2, the integral is the sum of binomial(2n, n)²·(x/16)^n.
    let coefficient = |n| binomial(2 * n, n).pow(2) / number(16).pow(n as i32);
    let series: String = (0..=9)
        .map(|n| format!(" + {}*x^{n}", coefficient(n)))
        .collect();
    let left_over = equation.apply(format!("0{series}").as_str())?;
    assert_eq!(
        left_over,
        equation
            .algebra()
            .parse(&format!("{}*x^9", coefficient(9) * number(361)))?
    );
    Ok(())
}

#[test]
fn a_residue_obeys_its_telescoper() -> Result<()> {
    // The residue at 0 is the central trinomial coefficient.
    let a = operators(&["Sn", "Dx"]);
    let telescopers = certified(&a.annihilator_of("(1 + x + x^2)^n/x^(n + 1)")?, "Dx")?;
    assert_continues(&telescopers, 2, |n| {
        (0..=n)
            .map(|k| binomial(n, 2 * k) * binomial(2 * k, k))
            .sum()
    })
}

#[test]
fn a_sum_with_two_free_variables_is_annihilated_in_both() -> Result<()> {
    let a = operators(&["Sn", "Dx", "Sk"]);
    let telescopers = certified(&a.annihilator_of("binomial(n, k)*x^k")?, "Sk")?;
    assert!(telescopers.equals(&telescopers.algebra().annihilator_of("(1 + x)^n")?)?);
    Ok(())
}

#[test]
fn a_shift_that_is_not_invertible_on_the_quotient_is_handled() -> Result<()> {
    let a = operators(&["Sn", "Sk"]);
    let vanishing = a.ideal(["Sn - 3", "Sk^2"])?;
    assert_eq!(certified(&vanishing, "Sk")?.to_string(), "[1]");

    let sum = vanishing.intersect(&a.annihilator_of("binomial(n, k)")?)?;
    assert_eq!(certified(&sum, "Sk")?.to_string(), "[Sn - 2]");
    Ok(())
}

#[test]
fn the_search_at_points_agrees_with_exact_elimination_and_is_marked() -> Result<()> {
    let a = operators(&["Sn", "Sk"]);
    let search = |term: &str| {
        Ok(a.annihilator_of(term)?
            .telescope("Sk")?
            .telescopers()
            .clone())
    };
    let at_points = "linear relations: at points";

    let exact = general(|| search("binomial(n, k)^5"))?;
    let fast = by_path(at_points, Options::new(), || search("binomial(n, k)^5"))?;
    assert_eq!(fast.value.to_string(), exact.to_string());

    let term = "binomial(n, k)^8";
    let marked = by_path(at_points, Options::new(), || search(term))?;
    let proved = by_path(at_points, Options::proved(), || search(term))?;
    assert!(marked.probabilistic && marked.value.is_probabilistic() && !proved.probabilistic);
    assert_eq!(marked.value.to_string(), proved.value.to_string());
    assert_continues(&marked.value, 4, |n| {
        (0..=n).map(|k| binomial(n, k).pow(8)).sum()
    })
}

#[test]
fn the_existence_of_a_telescoper_is_decided_for_one_term() -> Result<()> {
    let a = operators(&["Sn", "Sk"]);
    for term in ["1/(n^2 + k^2)", "binomial(n, k)/(n*k + 1)"] {
        let error = a.annihilator_of(term)?.telescope("Sk").unwrap_err();
        assert!(
            error.kind() == ErrorKind::Undefined && error.to_string().contains("no telescoper"),
            "{error}"
        );
    }

    // The same denominators do no harm in a term that is a difference.
    let difference = a.annihilator_of("1/(n^2 + (k + 1)^2) - 1/(n^2 + k^2)")?;
    assert_eq!(certified(&difference, "Sk")?.to_string(), "[1]");
    Ok(())
}

#[test]
fn a_search_without_an_end_obeys_the_timeout() -> Result<()> {
    let ideal = operators(&["Sn", "Sk"]).annihilator_of("1/(n^2 + k^2) + binomial(n, k)")?;
    let options = Options::new().timeout(std::time::Duration::from_millis(300));
    let error = options.run(|| ideal.telescope("Sk")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TimedOut);
    Ok(())
}
