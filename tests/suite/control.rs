//! Options, limits and stops, as they pass between a user's code and the library.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rayon::prelude::*;
use spbw::{
    Algebra, Cancel, Coefficients, ErrorKind, ModuleOrder, MonomialOrder, Options, Result, Ring,
    Scalar, SkewPbw, families,
};

/// The basis of this ideal is probabilistic exactly when the options allow that.
fn large_basis_is_marked() -> Result<bool> {
    Ok(families::sl(2)
        .build()?
        .ideal(["e^26"])?
        .two_sided()?
        .is_probabilistic())
}

#[test]
fn options_do_not_leak_between_the_jobs_of_a_thread_pool() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    let job = |k: usize| match k % 2 {
        0 => assert!(Options::new().run(large_basis_is_marked).unwrap().value),
        _ => assert!(!large_basis_is_marked().unwrap()),
    };
    pool.install(|| (0..12).into_par_iter().with_max_len(1).for_each(job));
}

/// An observer runs on a thread that is inside the library, just as a stolen job does.
#[test]
fn a_plain_call_on_a_thread_that_is_inside_the_library_is_plain() -> Result<()> {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let record = seen.clone();
    let options = Options::new().on_strategy(move |_| {
        record
            .lock()
            .unwrap()
            .push(large_basis_is_marked().unwrap())
    });

    let ideal = families::weyl(1).build()?.ideal(["x1"])?;
    assert!(!options.run(|| ideal.basis())?.probabilistic);
    assert_eq!(*seen.lock().unwrap(), [false]);
    Ok(())
}

#[test]
fn a_limit_in_an_operator_or_a_ring_method_is_an_error_inside_run() -> Result<()> {
    let a = families::commutative(2).build()?;
    let (high, sum) = (a.parse("x1^2000000000")?, a.parse("x1 + x2 + 1")?);
    let ring: Coefficients = "QQ[t]".parse()?;
    let (high_scalar, nine) = (ring.parse("t^2000000000")?, ring.parse("9")?);

    let operations: [&(dyn Fn() + Sync); 5] = [
        &|| drop(&high * &high),
        &|| drop(sum.pow(1_000_000)),
        &|| drop(a.mul(&high, &high)),
        &|| drop(ring.mul(&high_scalar, &high_scalar)),
        &|| drop(ring.pow(&nine, 1_000_000_000)),
    ];
    for operation in operations {
        let outcome = Options::proved().run(|| {
            operation();
            Ok(())
        });
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
    }
    Ok(())
}

#[test]
#[should_panic = "an exponent passes the limit"]
fn a_limit_in_an_operator_is_a_panic_outside_run() {
    let high = families::commutative(1)
        .build()
        .unwrap()
        .parse("x1^2000000000")
        .unwrap();
    drop(&high * &high);
}

#[test]
fn a_stop_in_an_operator_is_an_error_inside_run() -> Result<()> {
    let f = families::sl(2).build()?.parse("(e + f + h)^6")?;
    let multiply_for_ever = || -> Result<()> {
        loop {
            drop(&f * &f);
        }
    };

    let timed = Options::proved()
        .timeout(Duration::from_millis(20))
        .run(multiply_for_ever);
    assert_eq!(timed.unwrap_err().kind(), ErrorKind::TimedOut);

    let cancel = Cancel::new();
    let cancelled = Options::proved().cancel(&cancel).run(|| {
        cancel.cancel();
        multiply_for_ever()
    });
    assert_eq!(cancelled.unwrap_err().kind(), ErrorKind::Cancelled);
    Ok(())
}

/// The shift of QQ[t], which from some moment on passes a limit instead.
struct Failing(Coefficients, Arc<AtomicBool>);

impl SkewPbw for Failing {
    type Ring = Coefficients;

    fn ring(&self) -> Coefficients {
        self.0.clone()
    }

    fn variables(&self) -> Vec<String> {
        vec!["s".into()]
    }

    fn sigma(&self, _: usize, r: &Scalar) -> Scalar {
        if self.1.load(SeqCst) {
            return self.0.pow(&self.0.integer(&9.into()), 1_000_000_000);
        }
        self.0
            .parse(&self.0.format(r).replace('t', "(t + 1)"))
            .unwrap()
    }
}

#[test]
fn a_limit_inside_a_users_trait_is_an_error_of_the_call_that_reached_it() -> Result<()> {
    let fails = Arc::new(AtomicBool::new(false));
    let a = Algebra::new(
        Failing("QQ[t]".parse()?, fails.clone()),
        &MonomialOrder::Lex,
        ModuleOrder::Top,
    )?;
    assert_eq!(a.parse("s*t")?.to_string(), "(t + 1)*s");

    fails.store(true, SeqCst);
    assert_eq!(a.parse("s*t^2").unwrap_err().kind(), ErrorKind::Limit);
    Ok(())
}

#[test]
fn the_options_come_back_after_a_nested_run_and_after_a_panic() -> Result<()> {
    let outer = Options::new().run(|| {
        assert!(!Options::proved().run(large_basis_is_marked)?.value);
        assert!(
            std::panic::catch_unwind(
                || Options::proved().run::<()>(|| panic!("a user's own panic"))
            )
            .is_err()
        );
        large_basis_is_marked()
    })?;
    assert!(outer.value && outer.probabilistic);
    assert!(!large_basis_is_marked()?);
    Ok(())
}
