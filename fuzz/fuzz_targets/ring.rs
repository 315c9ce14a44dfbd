//! No description of a ring panics, and a ring that is read prints as text that reads back as itself.
#![no_main]

use std::time::Duration;

use spbw::{Coefficients, Options};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = Options::new().timeout(Duration::from_millis(50)).run(|| {
        let ring: Coefficients = text.parse()?;
        assert_eq!(ring.to_string().parse::<Coefficients>()?, ring);
        Ok(())
    });
});
