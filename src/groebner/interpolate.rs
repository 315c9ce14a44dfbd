//! Rational functions of one parameter from their values modulo eight primes.

use itertools::Itertools;

use super::f4::simd::{LANES, Lanes};
use super::f4::{Arithmetic, EightPrimes};
use super::reconstruct::Images;
use crate::control::spend;
use crate::monomial::Monomial;
use crate::number::Rational;
use crate::ring::{Coefficients, Kind, Scalar};

/// A function counts as found when this many values beyond those that determine it agree with it.
const SPARE_POINTS: usize = 2;
const ZERO: Lanes = [0; LANES];

/// Coefficients from the constant term up.
type Polynomial = Vec<Lanes>;

/// Values at the points `start`, `start` + 1, …, computed as they are needed.
struct Samples<'a, F> {
    field: &'a EightPrimes,
    evaluate: F,
    points: Vec<Lanes>,
    /// For each point, the value of every function.
    values: Vec<Vec<Lanes>>,
    /// 1/k! for each number k of points.
    weights: Vec<Lanes>,
}

impl<F: Fn(&EightPrimes) -> Option<Vec<Lanes>>> Samples<'_, F> {
    fn extend_to(&mut self, count: usize) -> Option<()> {
        let field = self.field;
        while self.values.len() < count {
            let k = self.values.len();
            self.values.push((self.evaluate)(&field.at(self.points[k]))?);
            self.points.push(field.add(&self.points[k], &field.one()));
            let next = field.add(&self.points[k + 1], &field.neg(&self.points[0]));
            self.weights.push(field.mul(&self.weights[k], &field.inverse(&next)?));
        }
        Some(())
    }

    /// Σ coefficients_k·(q − point_0)…(q − point_(k−1)).
    fn newton_sum(&self, coefficients: &[Lanes]) -> Polynomial {
        spend((coefficients.len() * coefficients.len()) as u64);
        // Horner's rule, from the top coefficient down, so that each step appends.
        let mut sum = Polynomial::with_capacity(coefficients.len());
        for (c, point) in coefficients.iter().zip(&self.points).rev() {
            sum.push(*c);
            self.field.moduli.add_scaled_previous(&mut sum, &self.field.neg(point));
        }
        sum.reverse();
        trimmed(sum)
    }

    /// Numerator and monic denominator of one function, if `count` values are enough to be sure of them.
    fn function(&self, index: usize, count: usize) -> Option<Option<[Polynomial; 2]>> {
        let (field, moduli) = (self.field, &self.field.moduli);
        let mut differences = self.values[..count].iter().map(|values| values[index]).collect_vec();
        for k in 1..count {
            moduli.add_scaled_previous(&mut differences[k - 1..], &field.neg(&field.one()));
        }
        field.mul_rows(&mut differences, &self.weights);
        let vanishing = (0..=count).map(|k| if k == count { field.one() } else { ZERO }).collect_vec();
        let (mut r, mut next_r) = (self.newton_sum(&vanishing), self.newton_sum(&differences));
        let (mut t, mut next_t) = (Polynomial::new(), vec![field.one()]);
        // Euclid's algorithm, without divisions, until a quotient has too high a degree to be chance.
        while r.len() <= next_r.len() + SPARE_POINTS {
            let Some(&lead) = next_r.last() else { return Some(None) };
            if lead.contains(&0) {
                return None;
            }
            while r.len() >= next_r.len() {
                spend(4 * count as u64);
                let (shift, factor) = (r.len() - next_r.len(), field.neg(&r[r.len() - 1]));
                t.resize(t.len().max(shift + next_t.len()), ZERO);
                for (f, g) in [(&mut r, &next_r), (&mut t, &next_t)] {
                    moduli.scale(f, &lead);
                    moduli.add_scaled(&mut f[shift..], &factor, g);
                }
                r = trimmed(r);
            }
            (r, next_r, t, next_t) = (next_r, r, next_t, t);
        }
        if next_r.is_empty() {
            return Some(None);
        }
        let inverse = field.inverse(next_t.last()?)?;
        [&mut next_r, &mut next_t].into_iter().for_each(|f| moduli.scale(f, &inverse));
        Some(Some([next_r, next_t]))
    }
}

fn trimmed(mut f: Polynomial) -> Polynomial {
    f.truncate(f.iter().rposition(|c| *c != ZERO).map_or(0, |k| k + 1));
    f
}

/// The residues of the numerator and then the denominator of each non-zero function that `evaluate` samples.
pub fn images(field: &EightPrimes, evaluate: impl Fn(&EightPrimes) -> Option<Vec<Lanes>>) -> Option<Images> {
    let start = field.moduli.p.map(|p| fastrand::Rng::with_seed(p.into()).u32(..p));
    let mut samples =
        Samples { field, evaluate, points: vec![start], values: Vec::new(), weights: vec![field.one()] };
    samples.extend_to(1)?;
    let (mut images, mut count) = (Vec::new(), SPARE_POINTS + 2);
    for index in 0..samples.values[0].len() {
        let found = loop {
            samples.extend_to(count)?;
            match samples.function(index, count)? {
                Some(found) => break found,
                None => count += count / 2,
            }
        };
        // Neighbouring coefficients tend to have similar degrees.
        count = (found[0].len() + found[1].len() + SPARE_POINTS) * 9 / 8;
        images.extend(found.map(|f| f.iter().rev().map(|c| field.residues(c)).collect_vec()));
    }
    Some(images)
}

/// The function whose numerator and denominator, coprime over QQ, have these coefficients from the top down.
pub fn fraction(field: &Coefficients, num: &[Scalar], den: &[Scalar]) -> Scalar {
    let Kind::Fractions(fractions) = field.kind() else { unreachable!("only QQ(q) is interpolated") };
    let mut values = num.iter().chain(den).map(|c| c.number().clone()).collect_vec();
    Rational::make_primitive(&mut values);
    let polynomial = |values: &[Rational]| {
        let terms = values.iter().zip((0..values.len() as u32).rev()).filter(|(c, _)| !c.is_zero());
        terms.map(|(c, e)| (Monomial::new(&[e], 0), Scalar::new(c.clone()))).collect()
    };
    Scalar::new(fractions.coprime(polynomial(&values[..num.len()]), polynomial(&values[num.len()..])))
}
