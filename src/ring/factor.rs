//! Factors and roots of polynomials in one variable over a finite field (Cantor–Zassenhaus).

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::univariate::{Dense, Univariate, trimmed};
use super::{Coefficients, Kind, Ring, Scalar};
use crate::number::random::{Random, Seed};

/// A finite field together with its number of elements.
pub struct FiniteField<'a> {
    pub field: &'a Coefficients,
    pub order: BigInt,
}

/// The element of a finite field whose coordinates are the digits of `index`.
pub fn numbered_element(field: &Coefficients, index: &BigInt) -> Scalar {
    let Kind::Extension { base, modulus, .. } = field.kind() else { return field.integer(index) };
    let order = base.order().expect("the field is finite");
    let digits =
        std::iter::successors(Some(index.clone()), |rest| Some(rest / &order)).take(modulus.len() - 1);
    Scalar::new(trimmed(digits.map(|rest| numbered_element(base, &(rest % &order))).collect()))
}

impl<'a> FiniteField<'a> {
    pub fn new(field: &'a Coefficients) -> Option<Self> {
        Some(Self { field, order: field.order()? })
    }

    /// Whether a monic polynomial of positive degree is irreducible.
    pub fn is_irreducible(&self, f: &[Scalar]) -> bool {
        self.distinct_degree(f).next().is_some_and(|(degree, _)| degree + 1 == f.len())
    }

    /// An extension of this field of the given degree, with a random modulus.
    pub fn extension(&self, degree: usize, random: &mut Random) -> Coefficients {
        loop {
            let lower = (0..degree).map(|_| numbered_element(self.field, &random.word().into()));
            let modulus: Dense = lower.chain([self.field.one()]).collect();
            if self.is_irreducible(&modulus) {
                let base = self.field.clone();
                return Coefficients::new(Kind::Extension { base, name: String::new(), modulus });
            }
        }
    }

    /// For d = 1, 2, …: the product of the irreducible factors of degree d of a monic squarefree `f`.
    /// For any `f`, the first item has `f`'s own degree exactly when `f` is irreducible.
    pub fn distinct_degree(&self, f: &[Scalar]) -> impl Iterator<Item = (usize, Dense)> {
        let ring = Univariate(self.field);
        let (mut rest, mut frobenius, mut degree) = (f.to_vec(), ring.x(), 0);
        std::iter::from_fn(move || {
            while rest.len() > 1 {
                degree += 1;
                if 2 * degree >= rest.len() {
                    return Some((rest.len() - 1, std::mem::take(&mut rest)));
                }
                frobenius = ring.pow_mod(&frobenius, &self.order, &rest);
                let part = ring.gcd(&rest, &ring.sub(&frobenius, &ring.x()));
                if part.len() > 1 {
                    rest = ring.div_rem(&rest, &part).0;
                    return Some((degree, part));
                }
            }
            None
        })
    }

    /// The factors of a monic product of distinct irreducibles of one degree.
    pub fn equal_degree(&self, f: Dense, degree: usize) -> Vec<Dense> {
        let ring = Univariate(self.field);
        let size = self.order.pow(degree as u32);
        let mut rng = Seed::of(&(self.field, &f)).random();
        let (mut waiting, mut factors) = (vec![f], Vec::new());
        while let Some(f) = waiting.pop() {
            if f.len() <= degree + 1 {
                factors.extend((f.len() > 1).then_some(f));
                continue;
            }
            let mut random =
                || (0..=self.order.bits() / 64).fold(BigInt::ZERO, |n, _| (n << 64) + rng.word());
            let a = trimmed((1..f.len()).map(|_| numbered_element(self.field, &random())).collect());
            // Each vanishes on about half of the factors: the trace to GF(2), or a's quadratic character less 1.
            let splitter = if size.is_even() {
                let squares = std::iter::successors(Some(a), |a| Some(ring.mul_mod(a, a, &f)));
                squares.take(size.bits() as usize - 1).fold(Vec::new(), |sum, a| ring.add(&sum, &a))
            } else {
                ring.sub(&ring.pow_mod(&a, &(&size / 2), &f), &[self.field.one()])
            };
            let part = ring.gcd(&f, &splitter);
            waiting.extend([ring.div_rem(&f, &part).0, part]);
        }
        factors
    }

    /// The distinct roots of a non-zero polynomial.
    pub fn roots(&self, f: &[Scalar]) -> Vec<Scalar> {
        let ring = Univariate(self.field);
        let split = ring.gcd(f, &ring.sub(&ring.pow_mod(&ring.x(), &self.order, f), &ring.x()));
        self.equal_degree(split, 1).iter().map(|factor| self.field.neg(&factor[0])).collect()
    }
}
