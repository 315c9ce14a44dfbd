//! No problem file panics, whether it is read, checked or run.
#![no_main]

use std::time::Duration;

use spbw::Options;
use spbw::frontend::{Format, Problem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A `file` key would lead the fuzzer to other files.
    if bytes.windows(4).any(|window| window == b"file") {
        return;
    }
    let options = Options::new().timeout(Duration::from_millis(50));
    let _ = options.run(|| Problem::from_reader(bytes, "fuzz.toml")?.answers(Format::Latex));
});
