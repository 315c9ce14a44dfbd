//! Left ideals in one operator ∂ over K(t…), where K is QQ or GF(p).
//!
//! Every such ideal has one generator. That of a sum is the greatest common right divisor (gcrd), and
//! that of an intersection is the least common left multiple (lclm). Both are read from the Sylvester
//! matrix of two operators L and M, whose rows are the multiples ∂^k·L and ∂^k·M. The rows are built
//! once and exactly, so σ and δ may be anything. The linear algebra is done at points modulo primes.
//!
//! # Why every answer is proved
//!
//! Rows that are independent at one point are independent. If those of order below n are, the lclm has
//! order at least n, and the gcrd has order at most ord L + ord M − n. It remains to show that the
//! answer, which has exactly that order, is a common multiple or a common divisor.
//!
//! - The coefficients of a common multiple are minors of the matrix. They are interpolated from more
//!   points and primes than their bounds on degree and height require, which leaves nothing to check.
//! - When those minors share a factor, the lclm is smaller than they are. It is then recovered from
//!   their ratios, along with its two cofactors, and `identity` proves that the products are right.
//! - The gcrd is always recovered from ratios. Its order is checked, and both operators are divided by
//!   it exactly.
//!
//! Random choices therefore decide only how soon the answer comes.
//!
//! | File | Job |
//! |---|---|
//! | `operators` | Exact work: the multiples of an operator, and right division |
//! | `sylvester` | The matrix: its shape, its bounds, and its elimination at points |
//! | `table` | Many polynomials, laid out to be evaluated at many points |
//! | `sampling` | Polynomials modulo primes from values at points, one variable after another |
//! | `lagrange`, `euclid` | Interpolation, gcds and rational functions in one variable |
//! | `identity` | The proof that U·L = V·M |
//! | `lowest_terms` | The monic operator, with each fraction cancelled |
//!
//! See A. Bostan, F. Chyzak, Z. Li and B. Salvy, *Fast computation of common left multiples of linear
//! ordinary differential operators* (2012), and Z. Li and I. Nemes, *A modular algorithm for computing
//! greatest common right divisors of Ore polynomials* (1997).

mod euclid;
mod identity;
mod lagrange;
mod lowest_terms;
mod operators;
mod sampling;
mod sylvester;
mod table;

use itertools::Itertools;

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{LANES, Lanes};
use crate::modular::{Attempt, EightPrimes, OnePrime, Source, unlucky_unless};
use crate::number::random::Seed;
use crate::number::{Integer, Rational};
use crate::ring::{Coefficients, Polynomial};
use crate::sorting::{Arrange, Arranged};
use operators::{Multiples, Operators, order};
use sampling::{Boxed, Method};
use sylvester::{Sylvester, Wanted};

/// When this many choices of points fail, the field has too few of them.
const ATTEMPTS: usize = 6;

/// Dense interpolation in more variables than this loses to sparse interpolation, which has no proof.
const MOST_VARIABLES: usize = 3;

/// The most coefficients that a dense answer may have. Each takes 32 bytes in each image.
const MOST_COEFFICIENTS: u64 = 1 << 22;

/// The most rows of a Sylvester matrix. Its values at one block of points then take 256 MiB.
const LARGEST_MATRIX: usize = 1 << 10;

/// The highest degree in one variable. Interpolation is quadratic in it.
const HIGHEST_DEGREE: u64 = 1 << 16;

/// Whether the algebra has one variable, which acts on a field K(t…) that these methods can reduce.
pub fn applies(algebra: &Algebra) -> bool {
    Operators::new(algebra).is_some()
}

/// The reduced basis of the left ideal of some operators, unless the problem is declined.
pub fn basis(
    algebra: &Algebra,
    generators: &[Polynomial],
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let Some(operators) = Operators::new(algebra) else {
        return Ok(None);
    };
    match generator(&operators, generators, context)? {
        Some(g) if g.is_zero() => Ok(Some(Vec::new())),
        Some(g) => Ok(Some(vec![operators.monic(g, context)?])),
        None => Ok(None),
    }
}

/// The reduced basis of the intersection of two left ideals, unless the problem is declined.
pub fn intersection(
    algebra: &Algebra,
    first: &[Polynomial],
    second: &[Polynomial],
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let Some(operators) = Operators::new(algebra) else {
        return Ok(None);
    };
    let Some(first) = generator(&operators, first, context)? else {
        return Ok(None);
    };
    let Some(second) = generator(&operators, second, context)? else {
        return Ok(None);
    };
    if first.is_zero() || second.is_zero() {
        return Ok(Some(Vec::new()));
    }

    let multiple = solve(&operators, [&first, &second], lclm, context)?;
    Ok(multiple.map(|multiple| vec![multiple]))
}

/// A generator of the left ideal of some operators. It need not be monic.
fn generator(
    operators: &Operators,
    generators: &[Polynomial],
    context: &Context,
) -> Result<Option<Polynomial>> {
    let nonzero = generators.iter().filter(|f| !f.is_zero());
    let mut by_order = nonzero.arranged_by_key(|f| order(f));
    let mut divisor = by_order.next().cloned().unwrap_or_else(Polynomial::zero);

    for f in by_order {
        if order(&divisor) == 0 {
            break;
        }
        match solve(operators, [&divisor, f], gcrd, context)? {
            Some(smaller) => divisor = smaller,
            None => return Ok(None),
        }
    }
    Ok(Some(divisor))
}

/// One attempt at an operator, from a matrix whose shape may be wrong. It gives `None` to decline.
type Solver = fn(&Operators, &Sylvester, &mut Source, &Context) -> Attempt<Option<Polynomial>>;

fn solve(
    operators: &Operators,
    mut pair: [&Polynomial; 2],
    solver: Solver,
    context: &Context,
) -> Result<Option<Polynomial>> {
    // The matrix is dense, with about as many rows and columns as the two orders together.
    if order(pair[0]) + order(pair[1]) > LARGEST_MATRIX {
        return Ok(None);
    }

    pair.arrange_by_key(|f| order(f));
    let mut multiples = [
        Multiples::new(operators, pair[0], context)?,
        Multiples::new(operators, pair[1], context)?,
    ];

    let rationals = Coefficients::rationals();
    let mut source = Source::new(&rationals, Seed::of(&(pair[0], pair[1])), Vec::new());
    let answer = source.retry(ATTEMPTS, |source| {
        let field = one_prime(operators, source, context)?;
        let seed = source.fresh_seed();
        let matrix = Sylvester::learn(operators, &mut multiples, &field, seed, context)?;
        solver(operators, &matrix, source, context)
    })?;
    Ok(answer.flatten())
}

/// The user's prime field, or a new image of QQ.
fn one_prime(operators: &Operators, source: &mut Source, context: &Context) -> Result<OnePrime> {
    match operators.prime.and_then(|p| OnePrime::field(p.into())) {
        Some(field) => Ok(field),
        None => source.fresh_field(context),
    }
}

/// Whether that many dense polynomials of these degrees are within reach.
fn is_within_reach(degrees: &[u64], count: usize, context: &Context) -> bool {
    let size = degrees
        .iter()
        .fold(count as u64, |size, degree| size.saturating_mul(degree + 1));
    let variables = degrees.iter().filter(|&&degree| degree > 0).count();

    size <= MOST_COEFFICIENTS
        && degrees.iter().all(|&degree| degree <= HIGHEST_DEGREE)
        && (variables <= MOST_VARIABLES || context.needs_proof())
}

fn gcrd(
    operators: &Operators,
    matrix: &Sylvester,
    source: &mut Source,
    context: &Context,
) -> Attempt<Option<Polynomial>> {
    if matrix.divisor_order() == 0 {
        return Ok(Some(operators.one()));
    }

    let [first, second] = matrix.operators();
    let divisor = if matrix.divisor_order() == order(first) {
        first.clone()
    } else if is_within_reach(&matrix.entry_degrees, matrix.entries().len(), context) {
        let found = from_ratios(operators, matrix, Wanted::Divisor, source, context)?;
        operators.with_coefficients(found.polynomials(operators, &matrix.variables))
    } else {
        return Ok(None);
    };

    unlucky_unless(order(&divisor) == matrix.divisor_order())?;
    unlucky_unless(operators.divides_both(&divisor, [first, second], context)?)?;
    Ok(Some(divisor))
}

fn lclm(
    operators: &Operators,
    matrix: &Sylvester,
    source: &mut Source,
    context: &Context,
) -> Attempt<Option<Polynomial>> {
    let has_points = |p: u32| matrix.minor_degrees.iter().all(|&d| d < u64::from(p));
    if !is_within_reach(&matrix.minor_degrees, matrix.order + 1, context)
        || !operators.prime.is_none_or(has_points)
    {
        return Ok(None);
    }

    // Modulo one prime the lanes hold eight points, so this first look is cheap.
    let table = matrix.table(operators, context)?;
    let (field, seed) = (one_prime(operators, source, context)?, source.fresh_seed());
    let minors = |lanes: &EightPrimes, context: &Context| {
        let method = &mut Method::Minors;
        sampling::image(
            matrix,
            &table,
            Wanted::Multiple,
            method,
            lanes,
            seed,
            context,
        )
    };
    let image = minors(&in_every_lane(&field), context)?;

    let multiple = if lowest_terms::seem_to_share_a_factor(&image, &field, seed, context)? {
        let wanted = Wanted::MultipleAndCofactors;
        let mut found = from_ratios(operators, matrix, wanted, source, context)?;
        let polynomials = found.polynomials(operators, &matrix.variables);
        identity::prove(operators, matrix, &polynomials, source, context)?;
        found.entries.truncate(matrix.order + 1);
        found
    } else if operators.prime.is_some() {
        residues(image, &field)
    } else {
        let entries = source.integers(
            matrix.minor_bits(context)?,
            &|lanes, context| Ok(minors(lanes, context)?.entries),
            context,
        )?;
        let lengths = image.lengths;
        Boxed { lengths, entries }
    };

    let monic = lowest_terms::monic(
        operators,
        &multiple,
        &matrix.variables,
        &field,
        seed,
        context,
    );
    Ok(Some(monic?))
}

/// A candidate for the wanted vector, as polynomials with no common factor. The work depends on the
/// size of those, and not on the bounds.
fn from_ratios(
    operators: &Operators,
    matrix: &Sylvester,
    wanted: Wanted,
    source: &mut Source,
    context: &Context,
) -> Attempt<Boxed<Integer>> {
    let table = matrix.table(operators, context)?;
    let (field, seed) = (one_prime(operators, source, context)?, source.fresh_seed());
    let image_in = |method: &mut Method, lanes: &EightPrimes, context: &Context| {
        sampling::image(matrix, &table, wanted, method, lanes, seed, context)
    };

    let mut method = Method::Ratios(Vec::new());
    let image = image_in(&mut method, &in_every_lane(&field), context)?;
    if operators.prime.is_some() {
        return Ok(residues(image, &field));
    }

    let fractions = source.fractions(
        &|lanes, context| Ok(image_in(&mut method.clone(), lanes, context)?.entries),
        context,
    )?;
    let numbers = || fractions.iter().flatten().map(|c| c.number());
    let mut common = Integer::ONE;
    for den in numbers().map(|c| &c.den).unique() {
        context.spend(common.gcd_work(den))?;
        common = common.lcm(den);
    }

    let entries = context.map_in_parallel(fractions, true, |entry, context| -> Result<_> {
        context.spend(entry.len() as u64 * (100 + common.words().pow(2)))?;
        let whole = |c: &Rational| &c.num * &common.div_exact(&c.den);
        Ok(entry.iter().map(|c| whole(c.number())).collect())
    })?;
    let lengths = image.lengths;
    Ok(Boxed { lengths, entries })
}

fn in_every_lane(field: &OnePrime) -> EightPrimes {
    EightPrimes::new([field.prime(); LANES])
}

/// Whether all lanes have the same prime. They can then hold different points or different vectors.
fn is_one_prime(field: &EightPrimes) -> bool {
    field.moduli.p.iter().all_equal()
}

fn residues(image: Boxed<Lanes>, field: &OnePrime) -> Boxed<Integer> {
    image.map(|value| u64::from(field.residue(value[0])).into())
}
