//! No text makes the checker panic or run for long. `tests/cases/certificates` has seeds for it.
#![no_main]

use spbw::verify::{Effort, verify};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = verify(text, Effort::Bounded);
});
