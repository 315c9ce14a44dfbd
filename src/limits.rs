//! The stated limits. `docs/guarantees.md` lists them for users.

/// The largest exponent of a variable. The sum of two exponents still fits 32 bits.
pub const EXPONENT: u32 = i32::MAX as u32;
/// Depth of brackets, signs and powers in an expression, and of a tower of rings.
pub const NESTING: usize = 200;
/// Variables and coefficient generators of one algebra.
pub const VARIABLES: usize = 500;
/// Rank of a free module.
pub const RANK: usize = 1_000_000;
/// Bytes in a file.
pub const FILE_BYTES: u64 = 256 << 20;
/// Files in a chain of `file` keys.
pub const FILE_DEPTH: usize = 32;
/// Digits in one number.
pub const DIGITS: usize = 1_000_000;
/// Machine words in the value of a power.
pub const POWER_WORDS: u64 = 1_000_000;
/// Work, roughly in products of words, for one product or power in an expression.
pub const PRODUCT_WORK: u64 = 2_000_000_000;
/// Absolute value of a weight in a monomial order, so that weighted degrees fit 64 bits.
pub const WEIGHT: i64 = 1_000_000;
/// Degree of the modulus in `K[a]/(m)`.
pub const MODULUS_DEGREE: usize = 1_000;
/// Items in a listed result: standard monomials, gaps, Apéry sets, points.
pub const LISTED: usize = 10_000_000;
