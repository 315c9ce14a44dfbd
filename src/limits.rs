//! The stated limits. `docs/guarantees.md` lists them for users.

/// The largest exponent of a variable. The sum of two exponents still fits 32 bits.
pub const EXPONENT: u32 = i32::MAX as u32;

/// The depth of brackets and powers in an expression, and the height of a tower of rings.
pub const NESTING: usize = 200;

/// The number of variables and coefficient generators of one algebra.
pub const VARIABLES: usize = 500;

/// The rank of a free module.
pub const RANK: usize = 1_000_000;

/// The size of a file in bytes.
pub const FILE_BYTES: u64 = 256 << 20;

/// The number of files in a chain of `file` keys.
pub const FILE_DEPTH: usize = 32;

/// The number of digits in one number.
pub const DIGITS: usize = 1_000_000;

/// The size of the value of a power, in machine words.
pub const POWER_WORDS: u64 = 1_000_000;

/// The work for one product or power in an expression, roughly in products of words.
pub const PRODUCT_WORK: u64 = 2_000_000_000;

/// The absolute value of a weight in a monomial order. Weighted degrees then fit 64 bits.
pub const WEIGHT: i64 = 1_000_000;

/// The degree of the modulus in `K[a]/(m)`.
pub const MODULUS_DEGREE: usize = 1_000;

/// The number of items in a listed result: standard monomials, gaps, an Apéry set or points.
pub const LISTED: usize = 10_000_000;

/// The number of factors in all the words of one relation, once it is multiplied out.
pub const RELATION_FACTORS: usize = 1_000_000;

/// The degree of a rational function whose gcd is needed. The gcd works on dense images, and those
/// of a higher degree would not fit in memory.
pub const FRACTION_DEGREE: u32 = 10_000_000;

/// The number of digits that can be asked of a real solution.
pub const SOLUTION_DIGITS: u64 = 10_000;

/// A generator of a numerical semigroup. No element of an Apéry set then overflows 64 bits.
pub const SEMIGROUP_GENERATOR: u64 = 100_000_000_000;

/// The number of maps that can be asked of a resolution over a quotient.
pub const RESOLUTION_MAPS: usize = 1_000;

/// The order of a pole, the degree of a numerator, or the distance between two shifted poles, in the
/// search for a rational solution or a telescoper. The same holds for the integer roots of a b-function.
pub const LOCAL_EXPONENT: i64 = 100_000;

/// The rank of an ideal whose matrices are needed, and of a product or a power of such ideals.
pub const FUNCTION_SPACE: usize = 5_000;
