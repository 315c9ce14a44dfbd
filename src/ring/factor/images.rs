//! Some irreducible factors of a polynomial f in several variables, from its image in one variable x at a random point.
//!
//! Take the factors of the image that have the least multiplicity e that the characteristic does not divide. A true factor
//! that has them is separable in x, and divides the (e − 1)-th divided derivative of f exactly once. So it is lifted there,
//! and f need not be made squarefree.
//!
//! - Over ZZ most images split no further than f does, by Hilbert's irreducibility theorem. The factors are lifted modulo
//!   a power of a large prime, and their coefficients are recovered as fractions.
//! - Over a finite field, `grouping` says which factors of the image belong together. A small field has too few points, so
//!   the work is done in an extension, and conjugate factors are multiplied together.
//!
//! Nothing rests on chance. A factor is accepted only if it divides f, is primitive, and has an image that shows it to be
//! irreducible. Otherwise there is another attempt, with more room.

use itertools::Itertools;
use num_bigint::BigInt;

use super::sparse::Lifting;
use super::{Factor, FiniteField, random_unit, without_denominators};
use crate::context::Context;
use crate::error::{Result, error};
use crate::monomial::staircase::binomial;
use crate::number::random::{Random, Seed};
use crate::number::{Integer, Rational, euclid, prime};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};

/// The room doubles with each attempt, so this many are never needed.
const ATTEMPTS: u32 = 24;

/// At first the values are whole numbers up to 2^6, or come from a field of at least that size.
const FIRST_BITS: u32 = 6;

/// An extension has this many bits more, since its arithmetic costs about the same at any size.
const EXTENSION_BITS: u32 = 5;

/// What is left of a polynomial after some of its factors are taken out.
pub struct Split {
    pub factors: Vec<Factor>,
    pub rest: Polynomial,
}

/// Finds at least one factor in which x occurs. The derivative by x must not be zero.
pub fn split(ring: &PolynomialRing, f: &Polynomial, x: usize, context: &Context) -> Result<Split> {
    let mut search = Search {
        ring,
        f,
        x,
        random: Seed::of(f).random(),
        attempt: 0,
        exponent: 1,
    };

    while search.attempt < ATTEMPTS {
        let found = match FiniteField::new(&ring.base) {
            Some(finite) => search.over_finite_field(&finite, context)?,
            None => search.over_integers(context)?,
        };
        if let Some(found) = found {
            return Ok(found);
        }
        search.attempt += 1;
    }
    Err(error!(
        Limit,
        "no point was found at which this polynomial can be factored"
    ))
}

struct Search<'a> {
    ring: &'a PolynomialRing,
    f: &'a Polynomial,
    x: usize,
    random: Random,
    attempt: u32,
    /// Over ZZ, the power of the prime that the factors are lifted modulo.
    exponent: u32,
}

/// A point, with the factors of the image there that are to be lifted.
struct Image {
    /// The ring of the point. Its base may be an extension of that of f.
    ring: PolynomialRing,
    point: Vec<Scalar>,
    factors: Vec<Dense>,
    multiplicity: u32,
    /// The polynomial that their true factors divide once.
    derivative: Polynomial,
}

impl Image {
    fn new(
        ring: PolynomialRing,
        f: &Polynomial,
        x: usize,
        point: Vec<Scalar>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let image = ring.image_at(f, x, &point, context)?;
        if image.len() <= f.degree_in(x) as usize {
            return Ok(None);
        }

        let found = ring
            .split_in_one_variable(&ring.in_variable(&image, x), x, context)?
            .factors;
        let Some(multiplicity) = found.iter().map(|factor| factor.multiplicity).min() else {
            return Ok(None);
        };
        let least = found
            .iter()
            .filter(|factor| factor.multiplicity == multiplicity);
        let factors = least
            .map(|factor| ring.dense_in(&factor.polynomial, x))
            .collect();

        let derivative = divided_derivative(&ring, f, x, multiplicity - 1, context)?;
        Ok(Some(Self {
            ring,
            point,
            factors,
            multiplicity,
            derivative,
        }))
    }

    /// If the factors are all of the image, the largest is left out, because a division will find it.
    fn spare_largest(&mut self, x: usize) {
        let degree: usize = self.factors.iter().map(|factor| factor.len() - 1).sum();
        if self.multiplicity == 1 && degree == self.derivative.degree_in(x) as usize {
            self.factors.sort_by_key(Vec::len);
            self.factors.pop();
        }
    }

    /// Whether each polynomial is primitive in x and has its factor for its image, up to a constant.
    fn is_image_of(&self, lifted: &[Polynomial], x: usize, context: &Context) -> Result<bool> {
        let ring = Univariate(&self.ring.base);
        for (g, factor) in lifted.iter().zip(&self.factors) {
            let image = self.ring.image_at(g, x, &self.point, context)?;
            if image.len() != factor.len() || g.degree_in(x) as usize >= image.len() {
                return Ok(false);
            }

            let is_same = ring.scale(&factor[factor.len() - 1], &image, context)?
                == ring.scale(&image[image.len() - 1], factor, context)?;
            if !is_same
                || !self
                    .ring
                    .content_in(g, x, context)?
                    .0
                    .leading_monomial()
                    .is_constant()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The k-th derivative over k!, which makes sense in every characteristic.
fn divided_derivative(
    ring: &PolynomialRing,
    f: &Polynomial,
    x: usize,
    k: u32,
    context: &Context,
) -> Result<Polynomial> {
    let mut terms = Vec::with_capacity(f.len());
    for term in f.iter().filter(|term| term.monomial.exponents[x] >= k) {
        context.spend(50 * (1 + u64::from(k)))?;
        let exponent = term.monomial.exponents[x];
        let count = ring.base.integer(&binomial(&exponent.into(), k as usize));
        let c = ring.base.mul_in(&count, &term.coefficient, context)?;
        terms.extend(Polynomial::<Coefficients>::term(
            &ring.base,
            term.monomial.clone().with(x, exponent - k),
            c,
        ));
    }
    Ok(terms.into_iter().collect())
}

fn mapped(f: &Polynomial, map: impl Fn(&Scalar) -> Scalar) -> Polynomial {
    let terms = f
        .iter()
        .map(|term| Term::new(term.monomial.clone(), map(&term.coefficient)));
    terms
        .filter(|term: &Term| !term.coefficient.is_zero())
        .collect()
}

impl Search<'_> {
    fn over_integers(&mut self, context: &Context) -> Result<Option<Split>> {
        let (ring, x, bound) = (self.ring, self.x, 1 << (FIRST_BITS + self.attempt));
        let value = |_| {
            Scalar::new(Integer::from(
                self.random.between(2, bound) * [-1, 1][self.random.below(2) as usize],
            ))
        };
        let point = ring.names.iter().map(value).collect();

        let Some(mut image) = Image::new(ring.clone(), self.f, x, point, context)? else {
            return Ok(None);
        };
        image.spare_largest(x);
        if image.factors.is_empty() {
            return ring.split_off_content(self.f, x, context).map(Some);
        }

        let p = std::iter::repeat_with(|| self.random.word() >> 2 | 1 << 61 | 1)
            .find(|&p| prime::is_prime(p));
        let p = p.expect("there are primes of this size");
        let modulus = BigInt::from(p).pow(self.exponent);
        let residues = Coefficients::new(match self.exponent {
            1 => Kind::PrimeField(p),
            _ => Kind::Residues(modulus.clone().into()),
        });

        let reduce = |c: &Scalar| residues.whole(&c.number().num);
        let modular = PolynomialRing::new(residues.clone(), ring.names.clone());
        let lifting = Lifting {
            ring: &modular,
            f: &mapped(&image.derivative, reduce),
            x,
            point: &image.point.iter().map(reduce).collect_vec(),
        };
        let starts = image
            .factors
            .iter()
            .map(|factor| factor.iter().map(reduce).collect())
            .collect_vec();
        let Some(lifted) = lifting.factors(&starts, &mut self.random, context)? else {
            return Ok(None);
        };

        // If this fails too, the coefficients are most likely too long for the modulus.
        self.exponent *= 2;
        let recovered: Option<Vec<_>> = lifted
            .into_iter()
            .map(|g| recovered(&modular, g, &modulus, context))
            .try_collect()?;
        match recovered {
            Some(factors) if image.is_image_of(&factors, x, context)? => {
                self.divided(factors, image.multiplicity, context)
            }
            _ => Ok(None),
        }
    }

    fn over_finite_field(
        &mut self,
        finite: &FiniteField,
        context: &Context,
    ) -> Result<Option<Split>> {
        let (x, bits) = (self.x, FIRST_BITS + self.attempt);
        let is_extended = finite.order.bits() <= bits.into();
        let field = if is_extended {
            let degree =
                (2..).find(|&k| finite.order.pow(k).bits() > (bits + EXTENSION_BITS).into());
            finite.extension(
                degree.expect("powers grow") as usize,
                &mut self.random,
                context,
            )?
        } else {
            finite.field.clone()
        };

        let f = mapped(self.f, |c| {
            if is_extended {
                field.embed(c.clone())
            } else {
                c.clone()
            }
        });
        let point = self
            .ring
            .names
            .iter()
            .map(|_| random_unit(&field, &mut self.random))
            .collect();
        let Some(mut image) = Image::new(
            PolynomialRing::new(field, self.ring.names.clone()),
            &f,
            x,
            point,
            context,
        )?
        else {
            return Ok(None);
        };

        if image.factors.len() > 1 {
            let Some(groups) = self.groups(&image, context)? else {
                return Ok(None);
            };
            image.factors = groups;
        }
        image.spare_largest(x);
        if image.factors.is_empty() {
            return self.ring.split_off_content(self.f, x, context).map(Some);
        }

        let lifting = Lifting {
            ring: &image.ring,
            f: &image.derivative,
            x,
            point: &image.point,
        };
        let mut factors = match lifting.factors(&image.factors, &mut self.random, context)? {
            Some(lifted) if image.is_image_of(&lifted, x, context)? => lifted,
            _ => return Ok(None),
        };
        if is_extended {
            factors = factors
                .into_iter()
                .map(|g| norm(&image.ring, g, finite, context))
                .try_collect()?;
        }
        self.divided(factors, image.multiplicity, context)
    }

    /// The first line is parallel to an axis, which is much cheaper and nearly always does as well.
    fn groups(&mut self, image: &Image, context: &Context) -> Result<Option<Vec<Dense>>> {
        let (field, f) = (&image.ring.base, &image.derivative);
        let variables = 0..image.point.len();
        let axis = variables
            .clone()
            .filter(|&v| v != self.x)
            .max_by_key(|&v| f.degree_in(v));

        let entry = |v| {
            if self.attempt > 0 || Some(v) == axis {
                random_unit(field, &mut self.random)
            } else {
                field.zero()
            }
        };
        let plane = image.ring.on_line(
            f,
            self.x,
            &image.point,
            &variables.map(entry).collect_vec(),
            context,
        )?;

        let precision = plane.len()
            + ((plane.len() / 2 + 2) << (self.attempt / 2).min(plane[0].len().ilog2() + 2));
        Univariate(field).grouped(&plane, &image.factors, precision, context)
    }

    /// The factors with the rest of f, if each divides it as often as its image said.
    fn divided(
        &self,
        candidates: Vec<Polynomial>,
        multiplicity: u32,
        context: &Context,
    ) -> Result<Option<Split>> {
        let normal: Vec<_> = candidates
            .into_iter()
            .map(|g| self.ring.normal_associate(g, context))
            .try_collect()?;
        let distinct = normal.into_iter().unique().collect_vec();

        let (rest, counts) =
            self.ring
                .divide_out(self.f.clone(), &distinct.iter().collect_vec(), context)?;
        let factors = distinct
            .into_iter()
            .map(|polynomial| Factor {
                polynomial,
                multiplicity,
            })
            .collect();
        Ok(counts
            .iter()
            .all(|&count| count == multiplicity)
            .then_some(Split { factors, rest }))
    }
}

/// The polynomial over ZZ that has a multiple with these residues, if its coefficients are short enough to tell.
fn recovered(
    modular: &PolynomialRing,
    g: Polynomial,
    modulus: &BigInt,
    context: &Context,
) -> Result<Option<Polynomial>> {
    let mut g = modular.normal_associate(g, context)?;
    let slack = (modulus.bits() / 3).min(64);

    for term in g.iter_mut() {
        let residue = term
            .coefficient
            .to_rational()
            .expect("a residue is a number")
            .to_integer();
        let Some((num, den)) =
            euclid::reconstruct(residue.magnitude(), modulus.magnitude(), slack, context)?
        else {
            return Ok(None);
        };
        term.coefficient = Scalar::new(Rational::new(&num.into(), &BigInt::from(den).into()));
    }
    Ok(Some(without_denominators(g)))
}

/// The product of the distinct conjugates of a polynomial over an extension of a finite field, as one over that field.
fn norm(
    ring: &PolynomialRing,
    g: Polynomial,
    below: &FiniteField,
    context: &Context,
) -> Result<Polynomial> {
    let extension = FiniteField::new(&ring.base).expect("the extension is finite");
    let g = ring.normal_associate(g, context)?;

    let (mut product, mut conjugate) = (g.clone(), g.clone());
    loop {
        for term in conjugate.iter_mut() {
            term.coefficient = extension.power(&term.coefficient, &below.order, context)?;
        }
        if conjugate == g {
            return Ok(mapped(&product, |c| c.dense()[0].clone()));
        }
        product = ring.mul(&product, &conjugate, context)?;
    }
}
