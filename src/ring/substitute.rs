//! Maps out of a built-in ring, given by the images of its generators.
//!
//! An element is an expression in the generators, and its image is the value of that expression at
//! their images. Taking the values in a ring gives a homomorphism σ. Taking them in [`Twisted`]
//! gives a σ-derivation δ along with it.

use super::univariate::Univariate;
use super::{Coefficients, Kind, Ring, Scalar, Term};
use crate::context::Context;
use crate::error::Result;
use crate::number::Integer;
use crate::sorting::Arrange;
use crate::stack::deeper;

/// Where an expression in the generators can be evaluated.
pub trait Target {
    type Value: Clone;

    fn whole(&self, n: &Integer) -> Self::Value;

    fn sum(&self, a: &Self::Value, b: &Self::Value, context: &Context) -> Result<Self::Value>;

    fn product(&self, a: &Self::Value, b: &Self::Value, context: &Context) -> Result<Self::Value>;

    /// a/b, if b has an inverse.
    fn quotient(
        &self,
        a: &Self::Value,
        b: &Self::Value,
        context: &Context,
    ) -> Result<Option<Self::Value>>;

    /// `a` to a positive power.
    fn power(&self, a: &Self::Value, exponent: u32, context: &Context) -> Result<Self::Value> {
        let mut value = a.clone();
        for bit in (0..exponent.ilog2()).rev() {
            value = self.product(&value, &value, context)?;
            if exponent >> bit & 1 == 1 {
                value = self.product(&value, a, context)?;
            }
        }
        Ok(value)
    }
}

impl Target for Coefficients {
    type Value = Scalar;

    fn whole(&self, n: &Integer) -> Scalar {
        Coefficients::whole(self, n)
    }

    fn sum(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        self.add_in(a, b, context)
    }

    fn product(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        self.mul_in(a, b, context)
    }

    fn quotient(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Option<Scalar>> {
        let Some(inverse) = self.inverse_in(b, context)? else {
            return Ok(None);
        };
        self.mul_in(a, &inverse, context).map(Some)
    }

    fn power(&self, a: &Scalar, exponent: u32, context: &Context) -> Result<Scalar> {
        self.pow_in(a, exponent, context)
    }
}

/// σ(r), δ(r) and r itself, for one element r.
#[derive(Clone)]
pub struct Images {
    pub sigma: Scalar,
    pub delta: Scalar,
    pub identity: Scalar,
}

impl Images {
    /// The images of each generator of a ring, from those under σ and those under δ.
    pub fn of_generators(ring: &Coefficients, sigma: &[Scalar], delta: &[Scalar]) -> Vec<Self> {
        let each = itertools::izip!(sigma, delta, ring.generators());
        each.map(|(sigma, delta, (_, identity))| Self {
            sigma: sigma.clone(),
            delta: delta.clone(),
            identity,
        })
        .collect()
    }
}

/// The triangular matrices over a ring, as [`Images`].
///
/// The rule δ(ab) = σ(a)·δ(b) + δ(a)·b of a σ-derivation says that this map is a homomorphism:
///
/// ```text
///        ⎛ σ(r)  δ(r) ⎞
/// r  ↦   ⎝  0     r   ⎠
/// ```
pub struct Twisted<'a>(pub &'a Coefficients);

/// Whether σ fixes both elements. Then the two diagonal entries of a result are equal, and only one
/// has to be computed.
fn both_are_fixed(a: &Images, b: &Images) -> bool {
    a.sigma == a.identity && b.sigma == b.identity
}

impl Target for Twisted<'_> {
    type Value = Images;

    fn whole(&self, n: &Integer) -> Images {
        let n = self.0.whole(n);
        Images {
            sigma: n.clone(),
            delta: self.0.zero(),
            identity: n,
        }
    }

    fn sum(&self, a: &Images, b: &Images, context: &Context) -> Result<Images> {
        let ring = self.0;
        let sigma = ring.add_in(&a.sigma, &b.sigma, context)?;
        let delta = ring.add_in(&a.delta, &b.delta, context)?;

        let identity = if both_are_fixed(a, b) {
            sigma.clone()
        } else {
            ring.add_in(&a.identity, &b.identity, context)?
        };
        Ok(Images {
            sigma,
            delta,
            identity,
        })
    }

    fn product(&self, a: &Images, b: &Images, context: &Context) -> Result<Images> {
        let ring = self.0;
        let sigma = ring.mul_in(&a.sigma, &b.sigma, context)?;

        let left = ring.mul_in(&a.sigma, &b.delta, context)?;
        let right = ring.mul_in(&a.delta, &b.identity, context)?;
        let delta = ring.add_in(&left, &right, context)?;

        let identity = if both_are_fixed(a, b) {
            sigma.clone()
        } else {
            ring.mul_in(&a.identity, &b.identity, context)?
        };
        Ok(Images {
            sigma,
            delta,
            identity,
        })
    }

    fn quotient(&self, a: &Images, b: &Images, context: &Context) -> Result<Option<Images>> {
        let ring = self.0;
        let Some(sigma) = ring.quotient(&a.sigma, &b.sigma, context)? else {
            return Ok(None);
        };

        // For q = a/b, the product rule reads δ(a) = σ(q)·δ(b) + δ(q)·b.
        let known_part = ring.mul_in(&sigma, &b.delta, context)?;
        let rest = ring.sub_in(&a.delta, &known_part, context)?;
        let Some(delta) = ring.quotient(&rest, &b.identity, context)? else {
            return Ok(None);
        };

        let identity = if both_are_fixed(a, b) {
            Some(sigma.clone())
        } else {
            ring.quotient(&a.identity, &b.identity, context)?
        };
        Ok(identity.map(|identity| Images {
            sigma,
            delta,
            identity,
        }))
    }
}

impl Coefficients {
    /// The value of `a` when the generators take the values `images`. There is none if a
    /// denominator has no inverse.
    pub(crate) fn substitute<T: Target>(
        &self,
        a: &Scalar,
        target: &T,
        images: &[T::Value],
        context: &Context,
    ) -> Result<Option<T::Value>> {
        let (inherited, own) = images.split_at(images.len() - self.own_names().len());
        let value_of =
            |base: &Self, f: &[Term]| deeper(|| base.evaluate(f, target, inherited, own, context));

        match self.kind() {
            Kind::PrimeField(_) => Ok(Some(target.whole(&(*a.word()).into()))),
            Kind::Rationals | Kind::Integers | Kind::Residues(_) => {
                let number = a.number();
                let num = target.whole(&number.num);
                if number.den.is_one() {
                    return Ok(Some(num));
                }
                target.quotient(&num, &target.whole(&number.den), context)
            }
            Kind::Polynomials(ring) => value_of(&ring.base, a.sparse()),
            Kind::Quotient(ring) => {
                deeper(|| ring.evaluate(a.sparse(), target, inherited, own, context))
            }
            Kind::Fractions(field) => {
                let Some(num) = value_of(&field.ring.base, &a.fraction().num)? else {
                    return Ok(None);
                };
                let Some(den) = value_of(&field.ring.base, &a.fraction().den)? else {
                    return Ok(None);
                };
                target.quotient(&num, &den, context)
            }
            Kind::Extension { base, .. } => value_of(base, &Univariate(base).sparse(a.dense())),
        }
    }

    /// The value of a polynomial over this ring, when the ring's generators take the values
    /// `inherited` and the polynomial's variables take the values `own`.
    pub(crate) fn evaluate<T: Target>(
        &self,
        f: &[Term],
        target: &T,
        inherited: &[T::Value],
        own: &[T::Value],
        context: &Context,
    ) -> Result<Option<T::Value>> {
        let powers = Powers::new(f, target, own, context)?;

        let mut summands = Vec::with_capacity(f.len());
        for term in f {
            let Some(mut value) = self.substitute(&term.coefficient, target, inherited, context)?
            else {
                return Ok(None);
            };
            for (variable, exponent) in term.monomial.support() {
                value = target.product(&value, powers.get(variable, exponent), context)?;
            }
            summands.push(value);
        }
        balanced_sum(target, summands, context).map(Some)
    }
}

/// The values of the powers of variables that occur in a polynomial.
struct Powers<T: Target> {
    /// The pairs of a variable and an exponent, in ascending order.
    occurring: Vec<(usize, u32)>,
    values: Vec<T::Value>,
}

impl<T: Target> Powers<T> {
    fn new(f: &[Term], target: &T, variables: &[T::Value], context: &Context) -> Result<Self> {
        let occurring = occurring_powers(f);

        // Each power of a variable is made from the one before it.
        let mut values: Vec<T::Value> = Vec::with_capacity(occurring.len());
        for (place, &(variable, exponent)) in occurring.iter().enumerate() {
            let value = match occurring[..place].last() {
                Some(&(previous, lower)) if previous == variable => {
                    let step = target.power(&variables[variable], exponent - lower, context)?;
                    target.product(&values[place - 1], &step, context)?
                }
                _ => target.power(&variables[variable], exponent, context)?,
            };
            values.push(value);
        }
        Ok(Self { occurring, values })
    }

    fn get(&self, variable: usize, exponent: u32) -> &T::Value {
        let place = self.occurring.binary_search(&(variable, exponent));
        &self.values[place.expect("the power occurs in the polynomial")]
    }
}

fn occurring_powers(f: &[Term]) -> Vec<(usize, u32)> {
    let mut powers: Vec<_> = f.iter().flat_map(|term| term.monomial.support()).collect();
    powers.arrange();
    powers.dedup();
    powers
}

/// Adds neighbours in pairs until one value is left. One summand at a time would take quadratic
/// time when the sum grows.
fn balanced_sum<T: Target>(
    target: &T,
    mut summands: Vec<T::Value>,
    context: &Context,
) -> Result<T::Value> {
    while summands.len() > 1 {
        let mut sums = Vec::with_capacity(summands.len().div_ceil(2));
        let mut waiting = summands.into_iter();
        while let Some(a) = waiting.next() {
            sums.push(match waiting.next() {
                Some(b) => target.sum(&a, &b, context)?,
                None => a,
            });
        }
        summands = sums;
    }
    Ok(summands
        .pop()
        .unwrap_or_else(|| target.whole(&Integer::ZERO)))
}
