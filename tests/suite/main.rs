//! The integration tests, in one binary so that the generic engine is compiled once.

mod applications;
mod cases;
mod certificates;
mod choices;
#[cfg(feature = "cluster")]
mod cluster;
mod cofactors;
#[cfg(feature = "cli")]
mod command;
mod consistency;
mod control;
mod criteria;
mod d_modules;
#[cfg(feature = "cli")]
mod decomposition;
mod docs;
mod export;
mod extension_fields;
mod factors;
mod fast_paths;
mod fractions;
mod graded;
mod holonomic;
mod input;
mod integers;
mod language;
mod layers;
mod marks;
#[cfg(feature = "cli")]
mod messages;
mod modules;
mod moduli;
mod names;
mod one_operator;
mod operators;
mod properties;
mod quotients;
mod rings;
#[cfg(feature = "serde")]
mod serialisation;
mod stack;
mod steps;
mod support;
mod tampering;
mod telescoping;
mod thesis;
mod toolbox;
mod traits;
mod typed;
