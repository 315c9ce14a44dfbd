//! Modules over the Weyl algebra, and the commutative quotients that their singular loci need.

use spbw::{Algebra, Result, families};

use crate::support::{check, declare, family, printed, sample};

fn weyl() -> Algebra {
    declare(
        "QQ",
        &["x", "y", "dx", "dy"],
        &["[dx, x] = 1", "[dy, y] = 1"],
    )
    .build()
    .unwrap()
}

/// Checks that each expression gives the module beside it.
fn assert_modules(algebra: &Algebra, known: &[(&str, &str)]) -> Result<()> {
    for (expression, expected) in known {
        let found = printed(algebra, &[&format!("gb({expression})")])?;
        assert_eq!(
            found,
            printed(algebra, &[&format!("gb({expected})")])?,
            "{expression}"
        );
    }
    Ok(())
}

#[test]
fn restrictions_and_integrals_annihilate_what_calculus_gives() -> Result<()> {
    assert_modules(
        &weyl(),
        &[
            // exp(x·y + y²) is exp(y²) at x = 0.
            ("restrict([dx - y, dy - x - 2*y], [x])", "[dy - 2*y]"),
            // The integral of exp(x·y − x²) is a multiple of exp(y²/4).
            ("integrate([dx - y + 2*x, dy - x], [x])", "[2*dy - y]"),
            // Airy's integral.
            ("integrate([dx - x^2 + y, dy + x], [x])", "[dy^2 - y]"),
            // x³·exp(y) vanishes at x = 0.
            ("restrict([x*dx - 3, dx^4, dy - 1], [x])", "[1]"),
            // The vector (f, f′) for f = exp(x·y).
            (
                "restrict([(dx - y, 0), (dy - x, 0), (dx, -1)], [x])",
                "[(dy, 0), (y, -1)]",
            ),
        ],
    )
}

#[test]
fn the_closure_holds_the_operators_that_a_polynomial_factor_hides() -> Result<()> {
    assert_modules(
        &weyl(),
        &[
            ("weyl_closure([x*dx - 2, dy])", "[x*dx - 2, dx^3, dy]"),
            (
                "weyl_closure([x^2*(dx - y), (x + y)*(dy - x)])",
                "[dx - y, dy - x]",
            ),
            ("weyl_closure([x*((x*dx)^2 - 3), dy])", "[(x*dx)^2 - 3, dy]"),
            (
                "weyl_closure([(x*dx, 0), (dy, 0), (0, y)])",
                "[(dx, 0), (dy, 0), (0, 1)]",
            ),
        ],
    )
}

#[test]
fn a_closure_keeps_the_rank_and_is_closed() {
    let a = families::weyl(1).build().unwrap();
    check(12, |choices| {
        let operator = sample(&a, choices, 3, 3) + a.parse("x1^2*d1^2")?;
        let closure = a.ideal([&operator])?.weyl_closure()?;

        assert!(closure.contains(&operator)? && closure.is_holonomic()?);
        assert_eq!(
            closure.holonomic_rank()?,
            a.ideal([&operator])?.holonomic_rank()?
        );
        assert!(
            closure.equals(
                &a.ideal([a.parse("x1^2 - x1")? * &operator])?
                    .weyl_closure()?
            )?
        );
        Ok(())
    });
}

#[test]
fn the_invariants_of_gauss_equation_are_the_classical_ones() -> Result<()> {
    let a = family("weyl(1)").build()?;
    let gauss = "G = [x1*(1 - x1)*d1^2 + (1/3 - 2*x1)*d1 - 1/4]";
    let value = |line| printed(&a, &[gauss, line]);

    assert_eq!(value("holonomic_rank(G)")?, "2");
    assert_eq!(value("is_holonomic(G)")?, "true");
    assert_eq!(value("singular_locus(G)")?, "[x1^2 - x1]");

    // The exponents are 0 and 1 − c at the origin, and 1/2 twice at infinity.
    assert_eq!(value("indicial(G, [1])")?, "s^2 - 2/3*s");
    assert_eq!(value("indicial(G, [-1])")?, "s^2 - s + 1/4");
    assert_eq!(value("initial_ideal(G, [1])")?, "[x1*d1^2 + 1/3*d1]");
    Ok(())
}

#[test]
fn a_gkz_system_has_the_volume_for_its_rank() -> Result<()> {
    let a = family("weyl(3)").build()?;
    for volume in 2..=4 {
        let system = a.gkz(&[vec![1, 1, 1], vec![0, 1, volume]], ["1/3", "2/7"])?;
        assert!(system.is_holonomic()?);
        assert_eq!(system.holonomic_rank()?, Some(volume.into()));
    }

    // The roots of a quadratic are singular on its discriminant.
    let locus = a
        .gkz(&[vec![1, 1, 1], vec![0, 1, 2]], ["0", "-1"])?
        .singular_locus()?;
    assert!(locus.contains("(x1*x3*(x2^2 - 4*x1*x3))^3")? && !locus.contains("(x1*x2*x3)^3")?);
    Ok(())
}

#[test]
fn a_quotient_by_an_ideal_is_the_intersection_of_those_by_its_generators() {
    let a = declare("GF(101)", &["x", "y", "z"], &[]).build().unwrap();
    check(15, |choices| {
        let [f, g, h, k] = [(); 4].map(|()| sample(&a, choices, 2, 2));
        let (ideal, by) = (
            a.ideal([&f * &f * &h, &g * &k, &f * &g])?,
            a.ideal([&f, &g])?,
        );

        assert!(
            ideal
                .quotient_by(&by)?
                .equals(&ideal.quotient(&f)?.intersect(&ideal.quotient(&g)?)?)?
        );
        assert!(
            ideal
                .saturate_by(&by)?
                .equals(&ideal.saturate(&f)?.intersect(&ideal.saturate(&g)?)?)?
        );
        Ok(())
    });
}
