//! The factors of a squarefree polynomial in one variable over ZZ, from its factors modulo a prime.
//!
//! A prime is good if the image modulo it keeps the degree and is squarefree. A factor over ZZ is then a
//! product of factors of the image.
//!
//! 1. The degree of a factor over ZZ is a sum of degrees of factors modulo each good prime. For
//!    most irreducible polynomials a few small primes leave no degree possible.
//! 2. Otherwise the factors modulo the prime that has fewest are lifted past Mignotte's bound on the
//!    coefficients of a factor. A true factor can then be read off its image, and `van_hoeij` finds
//!    which modular factors belong together.
//!
//! Source: H. Zassenhaus, *On Hensel factorization, I* (1969).

use super::hensel::Precisions;
use super::{FiniteField, van_hoeij};
use crate::context::Context;
use crate::error::Result;
use crate::number::{Integer, prime};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Scalar};

/// The good primes that step 1 tries. Some polynomials, such as x⁴ + 1, split modulo every prime.
const SMALL_PRIMES: usize = 5;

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
            .zip(subset_sums(&image.degrees().collect::<Vec<_>>()))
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

    let (p, image) = best.expect("a good prime has been found");
    let (modular, mut bits) = (image.factors(context)?, van_hoeij::first_precision(f));
    loop {
        let precisions = Precisions::new(p, bits);
        let residues = precisions.last();
        let reduced: Dense = f.iter().map(|c| residues.whole(&c.number().num)).collect();

        let lifted = precisions.lift(
            Univariate(residues).monic(&reduced, context)?,
            &modular,
            context,
        )?;
        if let Some(factors) = van_hoeij::recombine(f, &lifted, residues, context)? {
            return Ok(factors);
        }
        bits *= 2;
    }
}

/// For each number from 0 to the sum of some degrees, whether some of them add up to it.
pub fn subset_sums(degrees: &[usize]) -> Vec<bool> {
    let mut occurs = vec![false; degrees.iter().sum::<usize>() + 1];
    occurs[0] = true;

    for &degree in degrees {
        // Going downwards uses this degree at most once in each sum.
        for sum in (degree..occurs.len()).rev() {
            occurs[sum] |= occurs[sum - degree];
        }
    }
    occurs
}

/// The monic image of `f` in a prime field, if the prime is good.
pub fn good_image(f: &[Scalar], field: &Coefficients, context: &Context) -> Result<Option<Dense>> {
    let ring = Univariate(field);
    let image: Dense = f.iter().map(|c| field.whole(&c.number().num)).collect();

    if image[f.len() - 1].is_zero()
        || ring
            .gcd(&image, &ring.derivative(&image, context)?, context)?
            .len()
            != 1
    {
        return Ok(None);
    }
    ring.monic(&image, context).map(Some)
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
        let Some(image) = good_image(f, &field, context)? else {
            return Ok(None);
        };

        let finite = FiniteField {
            field: &field,
            order: p.into(),
        };
        let mut remaining = finite.distinct_degree(&image);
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
