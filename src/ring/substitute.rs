//! Maps out of a built-in ring, given by the images of its generators.

use hashbrown::HashMap;
use itertools::Itertools;

use super::{Coefficients, Kind, Ring, Scalar};
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::stack::deeper;

/// Where an expression in the generators can be evaluated.
pub trait Target {
    type Value: Clone;
    fn whole(&self, n: &Integer) -> Self::Value;
    fn sum(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn product(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn quotient(&self, a: &Self::Value, b: &Self::Value) -> Option<Self::Value>;

    fn power(&self, a: &Self::Value, exponent: u32) -> Self::Value {
        (0..exponent.ilog2()).rev().fold(a.clone(), |value, bit| {
            let square = self.product(&value, &value);
            if exponent >> bit & 1 == 1 { self.product(&square, a) } else { square }
        })
    }
}

impl Target for Coefficients {
    type Value = Scalar;
    fn whole(&self, n: &Integer) -> Scalar {
        Coefficients::whole(self, n)
    }
    fn sum(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.add(a, b)
    }
    fn product(&self, a: &Scalar, b: &Scalar) -> Scalar {
        self.mul(a, b)
    }
    fn quotient(&self, a: &Scalar, b: &Scalar) -> Option<Scalar> {
        Some(self.mul(a, &self.inverse(b)?))
    }
    fn power(&self, a: &Scalar, exponent: u32) -> Scalar {
        self.pow(a, exponent)
    }
}

/// Triples [σ(r), δ(r), r]. They multiply as triangular matrices, which is the rule of a σ-derivation.
pub struct Twisted<'a>(pub &'a Coefficients);

impl Target for Twisted<'_> {
    type Value = [Scalar; 3];
    fn whole(&self, n: &Integer) -> [Scalar; 3] {
        let n = self.0.whole(n);
        [n.clone(), self.0.zero(), n]
    }
    fn sum(&self, a: &[Scalar; 3], b: &[Scalar; 3]) -> [Scalar; 3] {
        let (sigma, delta) = (self.0.add(&a[0], &b[0]), self.0.add(&a[1], &b[1]));
        let plain = if a[0] == a[2] && b[0] == b[2] { sigma.clone() } else { self.0.add(&a[2], &b[2]) };
        [sigma, delta, plain]
    }
    fn product(&self, a: &[Scalar; 3], b: &[Scalar; 3]) -> [Scalar; 3] {
        let ring = self.0;
        let (sigma, delta) =
            (ring.mul(&a[0], &b[0]), ring.add(&ring.mul(&a[0], &b[1]), &ring.mul(&a[1], &b[2])));
        let plain = if a[0] == a[2] && b[0] == b[2] { sigma.clone() } else { ring.mul(&a[2], &b[2]) };
        [sigma, delta, plain]
    }
    fn quotient(&self, a: &[Scalar; 3], b: &[Scalar; 3]) -> Option<[Scalar; 3]> {
        let ring = self.0;
        let sigma = ring.quotient(&a[0], &b[0])?;
        let delta = ring.quotient(&ring.sub(&a[1], &ring.mul(&sigma, &b[1])), &b[2])?;
        let plain = if a[0] == a[2] && b[0] == b[2] { sigma.clone() } else { ring.quotient(&a[2], &b[2])? };
        Some([sigma, delta, plain])
    }
}

impl Coefficients {
    /// The value of `a` when the generators take the values `images`; none if a denominator has no inverse.
    pub(crate) fn substitute<T: Target>(
        &self,
        a: &Scalar,
        target: &T,
        images: &[T::Value],
    ) -> Option<T::Value> {
        let (inherited, own) = images.split_at(images.len() - self.own_names().len());
        let polynomial =
            |base: &Self, f: &[(Monomial, Scalar)]| deeper(|| base.evaluate(f, target, inherited, own));
        match self.kind() {
            Kind::PrimeField(_) => Some(target.whole(&(*a.word()).into())),
            Kind::Rationals if !a.number().den.is_one() => {
                target.quotient(&target.whole(&a.number().num), &target.whole(&a.number().den))
            }
            Kind::Rationals | Kind::Integers | Kind::Residues(_) => Some(target.whole(&a.number().num)),
            Kind::Polynomials(ring) => polynomial(&ring.base, a.sparse()),
            Kind::Fractions(field) => {
                let (base, fraction) = (&field.ring.base, a.fraction());
                target.quotient(&polynomial(base, &fraction.num)?, &polynomial(base, &fraction.den)?)
            }
            Kind::Extension { base, .. } => {
                polynomial(base, &super::univariate::Univariate(base).sparse(a.dense()))
            }
        }
    }

    /// The value of a polynomial over this ring, whose generators go to `inherited` and whose variables to `own`.
    pub(crate) fn evaluate<T: Target>(
        &self,
        f: &[(Monomial, Scalar)],
        target: &T,
        inherited: &[T::Value],
        own: &[T::Value],
    ) -> Option<T::Value> {
        let mut powers: HashMap<(usize, u32), T::Value> = HashMap::new();
        let needed = f.iter().flat_map(|(m, _)| m.support()).sorted_unstable().dedup();
        let mut previous = (usize::MAX, 0);
        for (i, e) in needed {
            let power = match powers.get(&previous).filter(|_| previous.0 == i) {
                Some(lower) => target.product(lower, &target.power(&own[i], e - previous.1)),
                None => target.power(&own[i], e),
            };
            powers.insert((i, e), power);
            previous = (i, e);
        }
        let term = |(m, c): &(Monomial, Scalar)| {
            let c = self.substitute(c, target, inherited)?;
            Some(m.support().fold(c, |value, power| target.product(&value, &powers[&power])))
        };
        let terms: Vec<T::Value> = f.iter().map(term).collect::<Option<_>>()?;
        Some(
            terms
                .into_iter()
                .tree_reduce(|a, b| target.sum(&a, &b))
                .unwrap_or_else(|| target.whole(&Integer::ZERO)),
        )
    }
}
