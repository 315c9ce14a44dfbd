//! The tuned paths against the reference, on problems large enough to take them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use spbw::{Algebra, Cancel, ErrorKind, Method, Options, Result, Submodule, families};

use crate::support::{afresh, by_path, check, declare, general, vectors};

const BUCHBERGER: &str = "basis: Buchberger's algorithm";
const PRIME_FIELD: &str = "basis: F4 over the prime field";
const MODULAR: &str = "basis: F4 modulo primes";

fn dense_quadrics(a: &Algebra, count: usize, lower: &str) -> Result<Submodule> {
    let (names, mut rng) = (a.variables(), Rng::with_seed(7));
    let mut quadric = || {
        let pairs = names
            .iter()
            .enumerate()
            .flat_map(|(i, x)| names[i..].iter().map(move |y| (x, y)));
        pairs
            .map(|(x, y)| format!("{}*{x}*{y} + ", rng.i32(-9..=9)))
            .collect::<String>()
            + &format!("{}*({lower})", rng.i32(1..9))
    };
    a.ideal((0..count).map(|_| quadric()))
}

/// Checks that the probabilistic path is taken and marked, and that it agrees with the proved one.
fn probable_and_proved(module: &Submodule, [probable_path, proved_path]: [&str; 2]) -> Result<()> {
    let run = |path, options| by_path(path, options, || afresh(module).reduced());
    let probable = run(probable_path, Options::new().threads(3))?;
    let serial = run(probable_path, Options::new().threads(1))?;
    let proved = run(proved_path, Options::proved())?;

    assert!(
        probable.probabilistic
            && probable.value.is_probabilistic()
            && serial.probabilistic
            && !proved.probabilistic
    );
    assert_eq!(probable.value.generators(), proved.value.generators());
    assert_eq!(serial.value.generators(), proved.value.generators());
    assert!(
        Options::new().run(|| probable.value.gkdim())?.probabilistic,
        "the mark is inherited"
    );
    assert_eq!(
        Options::new()
            .run(|| afresh(module).leading_monomials())?
            .value,
        proved.value.leading_monomials()?
    );
    Ok(())
}

#[test]
fn f4_agrees_with_buchberger_for_every_size_of_prime() -> Result<()> {
    for p in [
        "2",
        "3",
        "32003",
        "2147483647",
        "2147483659",
        "9223372036854775783",
    ] {
        for family in [
            families::weyl(2),
            families::sl(2).order("lex"),
            families::q_heisenberg(1, "-1"),
            families::commutative(4).order("blocks(2, 2)"),
        ] {
            let a = family.coefficients(&format!("GF({p})")).build()?;
            check(6, |choices| {
                let rank = choices.number::<usize>(1..=2);
                let module =
                    a.submodule(rank, vectors(&a, choices, [rank + 1, rank, 4 - rank, 2]))?;
                let fast = by_path(PRIME_FIELD, Options::proved(), || module.basis())?;
                let reference =
                    by_path(BUCHBERGER, Options::new().method(Method::General), || {
                        afresh(&module).basis()
                    })?;
                assert_eq!(fast.value, reference.value);
                Ok(())
            });
        }
    }
    Ok(())
}

#[test]
fn the_lift_to_the_rationals_agrees_with_exact_arithmetic() -> Result<()> {
    let graded = dense_quadrics(
        &families::multiplicative_weyl(&["2", "3", "5", "7", "1/2", "3", "2", "5", "3", "2"])
            .build()?,
        3,
        "0",
    )?;
    let affine = dense_quadrics(&families::commutative(6).build()?, 6, "x1 + 1/3")?;
    let weights = (-6..=6)
        .map(|k| format!("(h + {})", 2 * k))
        .collect::<String>();
    let with_tails = families::sl(2).build()?.ideal(["e^13", "f^13", &weights])?;
    for module in [graded, affine, with_tails] {
        probable_and_proved(&module, [MODULAR; 2])?;
        assert_eq!(general(|| afresh(&module).basis())?, module.basis()?);
    }
    Ok(())
}

#[test]
fn interpolation_in_q_agrees_with_exact_arithmetic() -> Result<()> {
    let a = families::multiplicative_weyl(&["q", "q^2", "q + 1", "q", "1/q", "q^3"]).build()?;
    probable_and_proved(&dense_quadrics(&a, 3, "x1*x2/q")?, [MODULAR, BUCHBERGER])
}

#[test]
fn interpolation_in_several_parameters_agrees_with_exact_arithmetic() -> Result<()> {
    let a = declare(
        "QQ(p, q)",
        &["x", "y", "z", "w"],
        &["y*x = p*x*y", "w*z = q*z*w"],
    )
    .build()?;
    let ideal = dense_quadrics(&a, 3, "x*y/p")?;
    probable_and_proved(&ideal, [MODULAR, BUCHBERGER])?;
    assert!(ideal.basis()?.iter().any(|g| g.to_string().contains("p^2")));
    Ok(())
}

#[test]
fn random_combinations_lose_no_row_even_modulo_three() -> Result<()> {
    for field in ["GF(3)", "GF(32003)"] {
        probable_and_proved(
            &dense_quadrics(
                &families::commutative(8).coefficients(field).build()?,
                8,
                "x1 + 1",
            )?,
            [PRIME_FIELD; 2],
        )?;
    }
    Ok(())
}

#[test]
fn a_change_of_order_agrees_with_the_direct_basis() -> Result<()> {
    // These are symmetric in three variables, and so not in shape position.
    let in_five = [
        "x1^2 + x2*x3 + 7*x4*x5 + x4 - 5",
        "x2^2 + x1*x3 + 7*x4*x5 + x4 - 5",
        "x3^2 + x1*x2 + 7*x4*x5 + x4 - 5",
        "x4^2 + 3*(x1*x2 + x2*x3 + x1*x3) - x5 - 1",
        "x5^3 + 5*x1*x2*x3 + x4*x5 - x1 - x2 - x3 - 3",
    ];
    let in_six = [
        "x1^2 + x2*x3 + 7*x4*x5 + x6 - 5",
        "x2^2 + x1*x3 + 7*x4*x5 + x6 - 5",
        "x3^2 + x1*x2 + 7*x4*x5 + x6 - 5",
        "x4^2 + 3*(x1*x2 + x2*x3 + x1*x3) - x5*x6 - 1",
        "x5^2 - x4*x6 + x1 + x2 + x3 - 2",
        "x6^3 + 5*x1*x2*x3 + x4*x5*x6 - x4 - 3",
    ];

    // Each size is the least that the direct first attempt does not finish.
    let paths: [(_, _, &[&str]); 3] = [
        ("QQ", "FGLM: dense elimination modulo primes", &in_five),
        (
            "GF(32003)",
            "FGLM: dense elimination over the prime field",
            &in_six,
        ),
        (
            "GF(2305843009213693951)",
            "FGLM: sparse elimination",
            &in_six,
        ),
    ];
    for (field, path, symmetric) in paths {
        let n = symmetric.len();
        let a = families::commutative(n)
            .coefficients(field)
            .order("lex")
            .build()?;
        let (dense, symmetric) = (
            dense_quadrics(&a, n, "x2 + 1")?,
            a.ideal(symmetric.iter().copied())?,
        );

        for (ideal, dimension) in [(dense, 1 << n), (symmetric, 3 << (n - 1))] {
            let basis = by_path(path, Options::new(), || afresh(&ideal).reduced())?.value;
            assert_eq!(basis.generators(), ideal.basis()?);
            // The basis holds the ideal and has as many standard monomials as Bézout's theorem allows.
            assert!(basis.includes(&ideal)? && afresh(&basis).is_basis()?);
            assert_eq!(basis.vdim()?, Some(dimension.into()));
        }
    }
    Ok(())
}

#[test]
fn exponents_widen_and_then_meet_their_limit() -> Result<()> {
    let a = declare("GF(7)", &["x", "y", "z"], &["y*x = 3*x*y"])
        .order("lex")
        .build()?;
    assert_eq!(
        a.ideal(["x - z^1000000", "y*x^2000 - 1"])?.basis()?.len(),
        1
    );
    let b = families::commutative(2).order("lex").build()?;
    assert_eq!(
        b.ideal(["x1 - x2^1000000"])?
            .normal_form("x1^2000")?
            .to_string(),
        "x2^2000000000"
    );
    assert_eq!(
        b.ideal(["x1 - x2^1000000"])?
            .normal_form("x1^3000")
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
    Ok(())
}

#[test]
fn work_can_be_cancelled_or_timed_out_and_reports_progress() -> Result<()> {
    let endless = dense_quadrics(&families::commutative(24).build()?, 24, "1")?;
    let (cancel, reports) = (Cancel::new(), Arc::new(AtomicUsize::new(0)));
    let (handle, count) = (cancel.clone(), reports.clone());
    let options = Options::new().cancel(&cancel).on_progress(move |progress| {
        count.fetch_add(1, Ordering::Relaxed);
        if progress.degree >= 3 {
            handle.cancel();
        }
    });
    assert_eq!(
        options.run(|| endless.basis()).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert!(reports.load(Ordering::Relaxed) > 1);
    let timed = Options::new()
        .timeout(Duration::from_millis(50))
        .run(|| endless.basis());
    assert_eq!(timed.unwrap_err().kind(), ErrorKind::TimedOut);
    Ok(())
}
