//! σ and δ on a ring with algebraic generators.

use spbw::{ErrorKind, Result, Ring};

use crate::support::{check, declare, sample};

#[test]
fn a_modulus_determines_the_derivative_of_its_root() -> Result<()> {
    let known = [
        ("QQ(x, y)[a]/(a^3 - x)", "[d, x] = 1", "a", "a/(3*x)"),
        (
            "QQ(x)[a]/(a^2 - x)[b]/(b^2 - a)",
            "[d, x] = 1",
            "b",
            "b/(4*x)",
        ),
        ("QQ(x)[a]/(a^2 - 1 + x^2)(y)", "[d, x] = 1", "a", "-x/a"),
        ("QQ(x)[a]/(a - x^2)", "[d, x] = 1", "a", "2*x"),
        ("GF(2)(x)[a]/(a^2 + a + x)", "[d, x] = 1", "a", "1"),
        ("GF(5)(x)[a]/(a^3 - x)", "[d, x] = x", "a", "a/3"),
    ];
    for (ring, relation, root, derivative) in known {
        let a = declare(ring, &["d"], &[relation]).build()?;
        assert_eq!(
            a.parse(&format!("d*{root} - {root}*d"))?,
            a.parse(derivative)?,
            "{ring}"
        );

        check(4, |rng| {
            let [f, g, h] = [(); 3].map(|()| sample(&a, rng, 2, 3));
            assert_eq!(
                a.mul(&a.mul(&f, &g), &h),
                a.mul(&f, &a.mul(&g, &h)),
                "{ring}"
            );
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn the_derivative_of_an_inseparable_root_is_free() -> Result<()> {
    let a = declare("GF(3)(x)[a]/(a^3 - x)", &["d"], &["[d, a] = 1"]).build()?;
    assert_eq!(a.parse("d*a^2 - a^2*d")?, a.parse("2*a")?);
    assert_eq!(a.parse("d*x")?, a.parse("x*d")?);
    Ok(())
}

#[test]
fn maps_that_break_a_modulus_are_refused_with_its_name() {
    let broken: [(_, &[_], _); 5] = [
        (
            "QQ(x)[a]/(a^3 - x)",
            &["[d, x] = 1", "[d, a] = 1"],
            "a^3 - x",
        ),
        ("QQ(x)[a]/(a^3 - x)", &["d*x = (x + 1)*d"], "a^3 - x"),
        ("QQ[a]/(a^4 - 2)", &["[d, a] = 1"], "a^4 - 2"),
        ("GF(3)(x)[a]/(a^3 - x)", &["[d, x] = 1"], "a^3 - x"),
        ("QQ[a]/(a^2 - 2)[b]/(b^3 - a)", &["d*a = -a*d"], "b^3 - a"),
    ];
    for (ring, relations, modulus) in broken {
        let error = declare(ring, &["d"], relations).build().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{ring}");
        assert!(error.message().contains(modulus), "{ring}: {error}");
    }
}
