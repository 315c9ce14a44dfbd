//! The Euclidean domains in which the heuristic gcd takes its points: ZZ and K\[t\].

use std::collections::BTreeMap;

use num_bigint::BigInt;

use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::{Integer, prime};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};

/// A polynomial over a domain, with its terms in ascending lexicographic order.
pub type Sparse<D> = BTreeMap<Monomial, <D as Euclidean>::Element>;

/// The degree of `f` in one variable.
pub fn degree_in<E>(f: &BTreeMap<Monomial, E>, variable: usize) -> u32 {
    f.keys()
        .map(|monomial| monomial.exponents[variable])
        .max()
        .unwrap_or(0)
}

pub trait Euclidean {
    type Element: Clone + PartialEq;

    fn zero(&self) -> Self::Element;

    fn one(&self) -> Self::Element;

    fn neg(&self, a: &Self::Element) -> Self::Element;

    fn mul(&self, a: &Self::Element, b: &Self::Element, context: &Context)
    -> Result<Self::Element>;

    /// `sum −= a·b`.
    fn sub_mul(
        &self,
        sum: &mut Self::Element,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<()>;

    /// The quotient, and the remainder of least height.
    fn div_rem(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<(Self::Element, Self::Element)>;

    fn gcd(&self, a: &Self::Element, b: &Self::Element, context: &Context)
    -> Result<Self::Element>;

    /// The length of an element: the bits of an integer, or the coefficients of a polynomial.
    fn height(&self, a: &Self::Element) -> u64;

    /// A point so large that every element of the given height is its own remainder modulo the
    /// point. Each `attempt` gives another.
    fn point(&self, height: u64, attempt: u64) -> Self::Element;

    /// Whether a cheap test proves that `variable` does not occur in the gcd of `f` and `g`.
    fn is_absent_from_gcd(
        &self,
        _f: &Sparse<Self>,
        _g: &Sparse<Self>,
        _variable: usize,
        _context: &Context,
    ) -> Result<bool> {
        Ok(false)
    }

    /// a/b, for a divisor b of a.
    fn exact_quotient(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        context: &Context,
    ) -> Result<Self::Element> {
        let (quotient, _) = self.div_rem(a, b, context)?;
        Ok(quotient)
    }
}

/// ZZ.
pub struct Integers;

impl Euclidean for Integers {
    type Element = Integer;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn one(&self) -> Integer {
        Integer::ONE
    }

    fn neg(&self, a: &Integer) -> Integer {
        -a
    }

    fn mul(&self, a: &Integer, b: &Integer, _context: &Context) -> Result<Integer> {
        Ok(a * b)
    }

    fn sub_mul(
        &self,
        sum: &mut Integer,
        a: &Integer,
        b: &Integer,
        context: &Context,
    ) -> Result<()> {
        context.spend(30 + a.words() * b.words())?;
        sum.sub_mul(a, b);
        Ok(())
    }

    fn div_rem(&self, a: &Integer, b: &Integer, context: &Context) -> Result<(Integer, Integer)> {
        context.spend(30 + a.words() * b.words())?;

        let (quotient, remainder) = a.div_mod(b);
        if (&remainder + &remainder).abs() > b.abs() {
            return Ok((&quotient + &Integer::ONE, &remainder - b));
        }
        Ok((quotient, remainder))
    }

    fn gcd(&self, a: &Integer, b: &Integer, context: &Context) -> Result<Integer> {
        context.spend(a.gcd_work(b))?;
        Ok(a.gcd(b))
    }

    fn height(&self, a: &Integer) -> u64 {
        a.bits()
    }

    fn point(&self, height: u64, attempt: u64) -> Integer {
        /// These leave room for a small factor that the two images share by chance.
        const SPARE_BITS: u64 = 8;

        let power_of_two = BigInt::from(1) << (height + SPARE_BITS);
        (power_of_two + (2 * attempt + 3)).into()
    }

    /// If the images of `f` and `g` in GF(p)\[variable\] keep their degrees, then so does the image
    /// of their gcd. When the images are coprime, that degree is 0.
    fn is_absent_from_gcd(
        &self,
        f: &Sparse<Self>,
        g: &Sparse<Self>,
        variable: usize,
        context: &Context,
    ) -> Result<bool> {
        let (Some(f), Some(g)) = (univariate_image(f, variable), univariate_image(g, variable))
        else {
            return Ok(false);
        };

        let field = Coefficients::new(Kind::PrimeField(TEST_PRIME));
        Ok(Univariate(&field).gcd(&f, &g, context)?.len() == 1)
    }
}

/// The largest prime below 2^32, so that a product of two residues fits a word.
const TEST_PRIME: u64 = 4_294_967_291;

/// The image of `f` modulo [`TEST_PRIME`] when all variables but one take fixed values. There is
/// none if the degree drops.
fn univariate_image(f: &Sparse<Integers>, variable: usize) -> Option<Dense> {
    /// The values are multiples of this number. Any would be correct, and a large one is unlikely
    /// to be special for a user's polynomial.
    const STEP: u64 = 2_654_435_761;

    let mut image = vec![0; degree_in(f, variable) as usize + 1];
    for (monomial, c) in f {
        let mut value = c.residue(TEST_PRIME);
        for (other, exponent) in monomial.support() {
            if other != variable {
                let coordinate = (other as u64 + 1) * STEP % TEST_PRIME;
                value = value * prime::power(coordinate, exponent.into(), TEST_PRIME) % TEST_PRIME;
            }
        }

        let entry = &mut image[monomial.exponents[variable] as usize];
        *entry = prime::add(*entry, value, TEST_PRIME);
    }

    let keeps_degree = image.last() != Some(&0);
    keeps_degree.then(|| image.into_iter().map(Scalar::new).collect())
}

/// K\[t\], for a field K.
impl Euclidean for Univariate<'_> {
    type Element = Dense;

    fn zero(&self) -> Dense {
        Vec::new()
    }

    fn one(&self) -> Dense {
        vec![self.0.one()]
    }

    fn neg(&self, a: &Dense) -> Dense {
        Univariate::neg(*self, a)
    }

    fn mul(&self, a: &Dense, b: &Dense, context: &Context) -> Result<Dense> {
        Univariate::mul(*self, a, b, context)
    }

    fn sub_mul(&self, sum: &mut Dense, a: &Dense, b: &Dense, context: &Context) -> Result<()> {
        let product = Univariate::mul(*self, a, b, context)?;
        *sum = self.sub(sum, &product, context)?;
        Ok(())
    }

    fn div_rem(&self, a: &Dense, b: &Dense, context: &Context) -> Result<(Dense, Dense)> {
        Univariate::div_rem(*self, a, b, context)
    }

    fn gcd(&self, a: &Dense, b: &Dense, context: &Context) -> Result<Dense> {
        Univariate::gcd(*self, a, b, context)
    }

    fn height(&self, a: &Dense) -> u64 {
        a.len() as u64
    }

    /// t^height plus the polynomial whose coefficients are the binary digits of `attempt` + 1.
    /// Every field has the digits 0 and 1.
    fn point(&self, height: u64, attempt: u64) -> Dense {
        let mut point = Vec::new();
        let mut digits = attempt + 1;
        for _ in 0..height {
            point.push(self.0.whole(&(digits % 2).into()));
            digits /= 2;
        }
        point.push(self.0.one());
        point
    }
}
