//! Irreducibility over QQ, from factorisations modulo primes.
//!
//! The polynomial is first scaled to have whole coefficients. A prime is good if the image modulo
//! it keeps the degree and is squarefree. A factor over QQ is then a product of factors of the
//! image.
//!
//! 1. The degree of a factor over QQ is a sum of degrees of factors modulo each good prime. For
//!    most irreducible polynomials a few small primes leave no degree possible.
//! 2. Otherwise the polynomial is factorised modulo one prime that passes Mignotte's bound on the
//!    coefficients of a factor. A true factor can be read off its image, so every product of
//!    modular factors is tried by division.
//!
//! The search through products is from H. Zassenhaus, *On Hensel factorization, I* (1969). The form
//! with one large prime is in J. von zur Gathen and J. Gerhard, *Modern Computer Algebra* (1999),
//! chapter 15.

use itertools::Itertools;
use num_bigint::BigInt;

use crate::context::Context;
use crate::error::Result;
use crate::number::{Integer, prime};
use crate::ring::factor::FiniteField;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Scalar};

/// The good primes that step 1 tries. Some polynomials, such as x⁴ + 1, split modulo every prime.
const SMALL_PRIMES: usize = 12;

/// Decides for a monic `f` of degree at least 2 over QQ.
pub fn is_irreducible(f: &[Scalar], context: &Context) -> Result<bool> {
    if !is_squarefree(&Coefficients::rationals(), f, context)? {
        return Ok(false);
    }
    let whole = without_denominators(f, context)?;

    let is_possible_degree = possible_degrees(&whole, context)?;
    if !allows_proper_factor(&is_possible_degree) {
        return Ok(true);
    }

    let modular = ModularFactors::new(&whole, context)?;
    for count in 1..=modular.factors.len() / 2 {
        for subset in modular.factors.iter().combinations(count) {
            context.spend(1000)?;

            let degree: usize = subset.iter().map(|factor| factor.len() - 1).sum();
            if is_possible_degree[degree] {
                let candidate = modular.lifted_product(&subset, &whole[f.len() - 1], context)?;
                if divides(&candidate, f, &whole, context)? {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}

fn is_squarefree(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<bool> {
    let ring = Univariate(field);
    Ok(ring.gcd(f, &ring.derivative(f, context)?, context)?.len() == 1)
}

/// The coefficients of `f` times their least common denominator.
fn without_denominators(f: &[Scalar], context: &Context) -> Result<Vec<Integer>> {
    let mut common = Integer::ONE;
    for c in f.iter().map(Scalar::number) {
        context.spend(common.gcd_work(&c.den))?;
        common = common.lcm(&c.den);
    }
    Ok(f.iter()
        .map(Scalar::number)
        .map(|c| &c.num * &common.div_exact(&c.den))
        .collect())
}

/// The monic image of a polynomial in a prime field, if the prime is good.
fn good_image(field: &Coefficients, whole: &[Integer], context: &Context) -> Result<Option<Dense>> {
    let image: Dense = whole.iter().map(|c| field.whole(c)).collect();
    if image.last().is_some_and(Scalar::is_zero) {
        return Ok(None);
    }

    let image = Univariate(field).monic(&image, context)?;
    Ok(is_squarefree(field, &image, context)?.then_some(image))
}

/// For each degree from 0 to that of the polynomial, whether the small primes allow a factor of it.
fn possible_degrees(whole: &[Integer], context: &Context) -> Result<Vec<bool>> {
    let mut is_possible = vec![true; whole.len()];
    let mut good_primes = 0;

    for p in (2..).filter(|&p| prime::is_prime(p)) {
        let field = Coefficients::new(Kind::PrimeField(p));
        let Some(image) = good_image(&field, whole, context)? else {
            continue;
        };

        let finite = FiniteField {
            field: &field,
            order: p.into(),
        };
        let is_divisor_degree = degrees_of_divisors(&finite, &image, context)?;
        for (is_possible, occurs) in is_possible.iter_mut().zip(is_divisor_degree) {
            *is_possible &= occurs;
        }

        good_primes += 1;
        if good_primes == SMALL_PRIMES || !allows_proper_factor(&is_possible) {
            break;
        }
    }
    Ok(is_possible)
}

fn allows_proper_factor(is_possible_degree: &[bool]) -> bool {
    let degree = is_possible_degree.len() - 1;
    is_possible_degree[1..degree].contains(&true)
}

/// For each degree from 0 to that of a squarefree `f`, whether `f` has a divisor of that degree.
fn degrees_of_divisors(finite: &FiniteField, f: &[Scalar], context: &Context) -> Result<Vec<bool>> {
    let mut occurs = vec![false; f.len()];
    occurs[0] = true;

    let mut parts = finite.distinct_degree(f);
    while let Some(part) = parts.next_part(context)? {
        let factor_count = (part.product.len() - 1) / part.degree;
        for _ in 0..factor_count {
            // Going downwards uses this factor at most once in each sum.
            for sum in (part.degree..f.len()).rev() {
                occurs[sum] |= occurs[sum - part.degree];
            }
        }
    }
    Ok(occurs)
}

/// The monic irreducible factors of a polynomial modulo a good prime that passes Mignotte's bound.
struct ModularFactors {
    p: Integer,
    field: Coefficients,
    factors: Vec<Dense>,
}

impl ModularFactors {
    fn new(whole: &[Integer], context: &Context) -> Result<Self> {
        // A factor, scaled to the leading coefficient of the polynomial, has coefficients below
        // 2^degree·height²·√(degree + 1). The spare bits cover the square root and the sign.
        const SPARE_BITS: u64 = 16;
        let degree = whole.len() as u64 - 1;
        let height_bits = whole.iter().map(Integer::bits).max().unwrap_or(0);
        let mut primes = ProthPrimes::new(degree + 2 * height_bits + SPARE_BITS, context)?;

        loop {
            let order = primes.next_prime(context)?;
            let p = Integer::from(order.clone());
            let field = Coefficients::new(Kind::Residues(p.clone()));
            let Some(image) = good_image(&field, whole, context)? else {
                continue;
            };

            let finite = FiniteField {
                field: &field,
                order,
            };
            let mut factors = Vec::new();
            let mut parts = finite.distinct_degree(&image);
            while let Some(part) = parts.next_part(context)? {
                factors.extend(finite.equal_degree(part.product, part.degree, context)?);
            }
            return Ok(Self { p, field, factors });
        }
    }

    /// leading·∏ subset, with the residues of least absolute value as its whole coefficients.
    fn lifted_product(
        &self,
        subset: &[&Dense],
        leading: &Integer,
        context: &Context,
    ) -> Result<Dense> {
        let mut product = vec![self.field.whole(leading)];
        for factor in subset {
            product = Univariate(&self.field).mul(&product, factor, context)?;
        }

        for c in &mut product {
            let residue = &c.number().num;
            if residue + residue > self.p {
                *c = Scalar::new(residue - &self.p);
            }
        }
        Ok(product)
    }
}

/// Whether a lifted product divides `f`, whose coefficients without denominators are `whole`.
fn divides(
    candidate: &[Scalar],
    f: &[Scalar],
    whole: &[Integer],
    context: &Context,
) -> Result<bool> {
    // The constant terms alone rule out most candidates.
    let constant = &candidate[0].number().num;
    if !constant.is_zero() {
        let (_, remainder) = (&whole[0] * &whole[whole.len() - 1]).div_mod(constant);
        if !remainder.is_zero() {
            return Ok(false);
        }
    }

    let remainder = Univariate(&Coefficients::rationals()).remainder(f, candidate, context)?;
    Ok(remainder.is_empty())
}

/// The primes n = k·2^bits + 1 with odd k < 2^bits, as far as a quick test proves them prime.
///
/// By Proth's theorem, such an n is prime if b^((n − 1)/2) ≡ −1 modulo n for some b.
struct ProthPrimes {
    bits: u64,
    next_k: u64,
    /// The work of one modular power.
    test_work: u64,
}

impl ProthPrimes {
    /// Dividing by the odd numbers below this spares most candidates the modular power.
    const TRIAL_DIVISORS_END: u32 = 1000;

    fn new(bits: u64, context: &Context) -> Result<Self> {
        let words = bits / 64 + 1;
        let test_work = bits.saturating_mul(2 * words.pow(2));

        // A test cannot be interrupted, so the expected number of them is charged before the first.
        context.spend(test_work.saturating_mul(bits / 16))?;
        Ok(Self {
            bits,
            next_k: 1,
            test_work,
        })
    }

    fn next_prime(&mut self, context: &Context) -> Result<BigInt> {
        loop {
            let k = self.next_k;
            self.next_k += 2;
            assert!(
                u64::from(k.ilog2()) < self.bits,
                "only finitely many primes are bad"
            );

            let n: BigInt = (BigInt::from(k) << self.bits) + 1;
            let mut divisors = (3..Self::TRIAL_DIVISORS_END).step_by(2);
            if divisors.any(|divisor| &n % divisor == BigInt::ZERO) {
                continue;
            }

            context.spend(self.test_work / 4)?;
            if has_proth_witness(&n) {
                return Ok(n);
            }
        }
    }
}

fn has_proth_witness(n: &BigInt) -> bool {
    for base in [3, 5, 7] {
        // Modulo a prime this power is ±1, and the value 1 decides nothing.
        let power = BigInt::from(base).modpow(&(n >> 1), n);
        if power != BigInt::from(1) {
            return power + 1 == *n;
        }
    }
    false
}
