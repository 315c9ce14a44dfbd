//! The integration tests, in one binary so that the generic engine is compiled once.

mod applications;
mod cases;
mod cofactors;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod docs;
mod fast_paths;
mod input;
mod marks;
mod modules;
mod moduli;
mod names;
mod properties;
mod rings;
mod stack;
mod support;
mod thesis;
mod traits;
