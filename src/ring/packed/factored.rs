//! Fractions.
