//! The factors of a squarefree polynomial in one variable over ZZ, from its factors modulo a prime.
//!
//! A prime is good if the image modulo it keeps the degree and is squarefree. A factor over ZZ is then a
//! product of factors of the image.
//!
//! 1. The degree of a factor over ZZ is a sum of degrees of factors modulo each good prime. For
//!    most irreducible polynomials a few small primes leave no degree possible.
//! 2. Otherwise the factors modulo the prime that has fewest are lifted past Mignotte's bound on the
//!    coefficients of a factor. A true factor can be read off its image, so the products of modular
//!    factors are tried by division, the shortest first.
//!
//! Source: H. Zassenhaus, *On Hensel factorization, I* (1969).

use itertools::Itertools;

use super::FiniteField;
use super::hensel::Precisions;
use crate::context::Context;
use crate::error::Result;
use crate::number::{Integer, Rational, prime};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// The good primes that step 1 tries. Some polynomials, such as x⁴ + 1, split modulo every prime.
const SMALL_PRIMES: usize = 8;

/// The irreducible factors, up to their signs, of a primitive squarefree `f` of positive degree.
pub fn factors(f: &[Scalar], context: &Context) -> Result<Vec<Dense>> {
    let mut is_possible_degree = vec![true; f.len()];
    let mut best: Option<(u64, Image)> = None;

    let mut good_primes = 0;
    for p in (2..).filter(|&p| prime::is_prime(p)) {
        if !is_possible_degree[1..f.len() - 1].contains(&true) {
            return Ok(vec![f.to_vec()]);
        }
        if good_primes == SMALL_PRIMES {
            break;
        }
        let Some(image) = Image::new(f, p, context)? else {
            continue;
        };

        good_primes += 1;
        for (is_possible, occurs) in is_possible_degree
            .iter_mut()
            .zip(image.degrees_of_divisors())
        {
            *is_possible &= occurs;
        }
        if best
            .as_ref()
            .is_none_or(|(_, best)| image.degrees().count() < best.degrees().count())
        {
            best = Some((p, image));
        }
    }

    // A factor, scaled to the leading coefficient of the polynomial, has coefficients below
    // 2^degree·height²·√(degree + 1). The spare bits cover the square root and the sign.
    const SPARE_BITS: u64 = 16;
    let height_bits = f.iter().map(|c| c.number().num.bits()).max().unwrap_or(0);
    let (p, image) = best.expect("a good prime has been found");
    let precisions = Precisions::new(p, f.len() as u64 + 2 * height_bits + SPARE_BITS);

    let residues = precisions.last();
    let reduced: Dense = f.iter().map(|c| residues.whole(&c.number().num)).collect();
    let lifted = precisions.lift(
        Univariate(residues).monic(&reduced, context)?,
        &image.factors(context)?,
        context,
    )?;
    recombine(f.to_vec(), lifted, residues, &is_possible_degree, context)
}

/// The image of a polynomial modulo a good prime, with its factors sorted by their degree.
struct Image {
    field: Coefficients,
    /// A degree, and the product of the factors that have it.
    parts: Vec<(usize, Dense)>,
}

impl Image {
    fn new(f: &[Scalar], p: u64, context: &Context) -> Result<Option<Self>> {
        let field = Coefficients::new(Kind::PrimeField(p));
        let ring = Univariate(&field);

        let image: Dense = f.iter().map(|c| field.whole(&c.number().num)).collect();
        if image[f.len() - 1].is_zero()
            || ring
                .gcd(&image, &ring.derivative(&image, context)?, context)?
                .len()
                != 1
        {
            return Ok(None);
        }

        let finite = FiniteField {
            field: &field,
            order: p.into(),
        };
        let mut remaining = finite.distinct_degree(&ring.monic(&image, context)?);
        let mut parts = Vec::new();
        while let Some(part) = remaining.next_part(context)? {
            parts.push((part.degree, part.product));
        }
        Ok(Some(Self {
            field: field.clone(),
            parts,
        }))
    }

    /// The degree of each irreducible factor.
    fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, product)| {
            std::iter::repeat_n(*degree, (product.len() - 1) / degree)
        })
    }

    /// For each degree from 0 to that of the polynomial, whether the image has a divisor of that degree.
    fn degrees_of_divisors(&self) -> Vec<bool> {
        let mut occurs = vec![false; self.degrees().sum::<usize>() + 1];
        occurs[0] = true;

        for degree in self.degrees() {
            // Going downwards uses this factor at most once in each sum.
            for sum in (degree..occurs.len()).rev() {
                occurs[sum] |= occurs[sum - degree];
            }
        }
        occurs
    }

    /// The monic irreducible factors, with whole numbers for their coefficients.
    fn factors(&self, context: &Context) -> Result<Vec<Dense>> {
        let finite = FiniteField::new(&self.field).expect("a prime field is finite");
        let as_whole = |factor: Dense| {
            factor
                .iter()
                .map(|c| Scalar::new(Integer::from(*c.word())))
                .collect()
        };

        let mut factors = Vec::new();
        for (degree, product) in &self.parts {
            factors.extend(
                finite
                    .equal_degree(product.clone(), *degree, context)?
                    .into_iter()
                    .map(as_whole),
            );
        }
        Ok(factors)
    }
}

/// The factors of `f`, from its monic factors over a ring of residues that is large enough.
fn recombine(
    mut f: Dense,
    mut modular: Vec<Dense>,
    residues: &Coefficients,
    is_possible_degree: &[bool],
    context: &Context,
) -> Result<Vec<Dense>> {
    let mut found = Vec::new();
    let mut count = 1;

    'search: while 2 * count <= modular.len() {
        for subset in (0..modular.len()).combinations(count) {
            context.spend(1000)?;
            let chosen = subset.iter().map(|&k| &modular[k][..]).collect_vec();
            if !is_possible_degree[chosen.iter().map(|factor| factor.len() - 1).sum::<usize>()] {
                continue;
            }

            if let Some([factor, rest]) = split_off(&f, &chosen, residues, context)? {
                found.push(factor);
                f = rest;
                for &k in subset.iter().rev() {
                    modular.remove(k);
                }
                continue 'search;
            }
        }
        count += 1;
    }

    found.push(f);
    Ok(found)
}

/// The primitive factor of `f` that has these modular factors, and its cofactor, if there is one.
fn split_off(
    f: &[Scalar],
    modular: &[&[Scalar]],
    residues: &Coefficients,
    context: &Context,
) -> Result<Option<[Dense; 2]>> {
    let modulus = residues.integer_modulus();
    let nearest_zero = |c: &Scalar| match &c.number().num {
        residue if residue + residue > modulus => residue - &modulus,
        residue => residue.clone(),
    };
    let leading = &f[f.len() - 1].number().num;

    // The constant terms alone rule out most products.
    let constant = modular
        .iter()
        .try_fold(residues.whole(leading), |c, factor| {
            residues.mul_in(&c, &factor[0], context)
        })?;
    let constant = nearest_zero(&constant);
    if !constant.is_zero()
        && !(&f[0].number().num * leading)
            .div_mod(&constant)
            .1
            .is_zero()
    {
        return Ok(None);
    }

    let product = modular
        .iter()
        .try_fold(vec![residues.whole(leading)], |a, b| {
            Univariate(residues).mul(&a, b, context)
        })?;
    let mut candidate = product
        .iter()
        .map(|c| Rational::from(nearest_zero(c)))
        .collect_vec();
    Rational::make_primitive(&mut candidate, context)?;
    let candidate: Dense = candidate.into_iter().map(Scalar::new).collect();

    let (quotient, remainder) =
        Univariate(&Coefficients::rationals()).div_rem(f, &candidate, context)?;
    Ok(remainder.is_empty().then_some([candidate, quotient]))
}
