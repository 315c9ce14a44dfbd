//! The integration tests, in one binary so that the generic engine is compiled once.

mod applications;
mod cases;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod docs;
mod fast_paths;
mod input;
mod modules;
mod properties;
mod rings;
mod support;
mod thesis;
mod traits;
