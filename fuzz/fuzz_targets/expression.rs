//! No expression panics, and an element that is read prints as text that reads back as itself.
#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use spbw::frontend::{Format, Session};
use spbw::{Algebra, Options, families};

static ALGEBRAS: LazyLock<[Algebra; 4]> = LazyLock::new(|| {
    let modular = families::mixed("1").coefficients("ZZ/12");
    [
        families::sl(2),
        families::q_heisenberg(1, "q"),
        modular,
        families::commutative(2),
    ]
    .map(|a| a.build().unwrap())
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let options = Options::new().timeout(Duration::from_millis(20));
    for algebra in &*ALGEBRAS {
        let _ = options.run(|| {
            let element = algebra.parse(text)?;
            assert_eq!(algebra.parse(&element.to_string())?, element);
            Ok(())
        });
        let _ = options.run(|| Session::new(algebra.clone()).execute(text, Format::Latex));
    }
});
