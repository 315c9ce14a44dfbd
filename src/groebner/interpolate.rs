//! Rational functions from their values modulo primes.
//!
//! Several parameters become one by Kronecker's substitution t_i = c_i·t^(r_i), with strides r_i so far
//! apart that each power of t stands for one monomial. The constants c_i keep new common factors out.

use itertools::Itertools;

use super::f4::simd::{LANES, Lanes};
use super::f4::{Arithmetic, EightPrimes, times_power};
use super::reconstruct::{Images, lift};
use crate::control::spend;
use crate::limits;
use crate::monomial::Monomial;
use crate::number::Rational;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::ring::evaluate::raise;
use crate::ring::fraction::{Fraction, FractionField};
use crate::ring::terms::sorted;
use crate::ring::{Coefficients, Ring, Scalar};

/// The number of polynomials times their squared degree, past which Kronecker's substitution is not tried.
const KRONECKER_WORK: u64 = 600_000_000;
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

impl<F: Fn(Lanes) -> Option<Vec<Lanes>>> Samples<'_, F> {
    fn extend_to(&mut self, count: usize) -> Option<()> {
        let field = self.field;
        while self.values.len() < count {
            let k = self.values.len();
            self.values.push((self.evaluate)(self.points[k])?);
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
fn images(field: &EightPrimes, seed: Seed, evaluate: impl Fn(Lanes) -> Option<Vec<Lanes>>) -> Option<Images> {
    let start = field.moduli.p.map(|p| seed.with(&p).random().below(p));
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

/// One parameter under the substitution.
struct Slot {
    constant: Scalar,
    stride: u32,
    /// The highest degree of a numerator or a denominator in this parameter.
    degree: u32,
}

/// The substitution for the functions that `evaluate` samples, unless it would make their degrees too high.
fn substitution(parameters: usize, primes: &mut Primes, evaluate: &impl Evaluate) -> Option<Vec<Slot>> {
    if parameters == 1 {
        return Some(vec![Slot {
            constant: Scalar::new(Rational::ONE),
            stride: 1,
            degree: limits::EXPONENT,
        }]);
    }
    let field = EightPrimes::new([(); LANES].map(|()| primes.draw()));
    let (mut slots, mut stride, random) = (Vec::new(), 1, &mut primes.random);
    for i in 0..parameters {
        let others = (0..parameters).map(|_| field.moduli.p.map(|p| random.below(p))).collect_vec();
        let parts = images(&field, random.seed(), |t| {
            evaluate(&field.at([&others[..i], &[t], &others[i + 1..]].concat()))
        })?;
        let degree = parts.iter().map(Vec::len).max().unwrap_or(1) as u32 - 1;
        slots.push(Slot { constant: Scalar::new(Rational::from(random.between(2, 999))), stride, degree });
        stride = stride
            .checked_mul(2 * degree + 1)
            .filter(|&stride| u64::from(stride).pow(2) <= KRONECKER_WORK / parts.len().max(1) as u64)?;
    }
    Some(slots)
}

/// The values of some functions at a point modulo eight primes.
pub trait Evaluate: Fn(&EightPrimes) -> Option<Vec<Lanes>> + Sync {}

impl<F: Fn(&EightPrimes) -> Option<Vec<Lanes>> + Sync> Evaluate for F {}

/// Non-zero elements of QQ(q…) from their values. The caller must check them at a fresh point.
pub fn functions(field: &FractionField, primes: &mut Primes, evaluate: impl Evaluate) -> Option<Vec<Scalar>> {
    let slots = substitution(field.ring.names.len(), primes, &evaluate)?;
    let seed = primes.random.seed();
    let parts = lift(primes, |lanes| {
        let constants = lanes.import(&slots.iter().map(|slot| &slot.constant).collect_vec())?;
        images(lanes, seed, |t| {
            let mut point = constants.clone();
            point
                .chunks_mut(1)
                .zip(&slots)
                .for_each(|(value, slot)| times_power(lanes, value, &[t], slot.stride));
            evaluate(&lanes.at(point))
        })
    })?;
    Some(parts.chunks(2).map(|parts| Scalar::new(fraction(field, &slots, &parts[0], &parts[1]))).collect())
}

/// Undoes the substitution in a coprime numerator and denominator, given from the top coefficient down.
fn fraction(field: &FractionField, slots: &[Slot], num: &[Scalar], den: &[Scalar]) -> Fraction {
    let rationals = Coefficients::rationals();
    // A power of t may have cancelled, so exponents count from the denominator's top term, and may be negative.
    let term = |mut rest: i64, c: &Scalar| {
        let (mut exponents, mut c) = (Vec::new(), c.clone());
        for slot in slots {
            let (degree, radix) = (i64::from(slot.degree), 2 * i64::from(slot.degree) + 1);
            let exponent = (rest + degree).rem_euclid(radix) - degree;
            c = rationals.mul(
                &c,
                &raise(&rationals, &slot.constant, &(-exponent).into()).expect("the constants are not zero"),
            );
            rest = (rest - exponent) / radix;
            exponents.push(exponent);
        }
        (exponents, c.number().clone())
    };
    let terms = |f: &[Scalar]| {
        f.iter()
            .rev()
            .zip(1 - den.len() as i64..)
            .filter(|(c, _)| !c.is_zero())
            .map(|(c, e)| term(e, c))
            .collect_vec()
    };
    let (top, bottom) = (terms(num), terms(den));
    let split = top.len();
    let (exponents, mut values): (Vec<_>, Vec<_>) = top.into_iter().chain(bottom).unzip();
    Rational::make_primitive(&mut values);
    let lowest = (0..slots.len()).map(|i| exponents.iter().map(|e| e[i]).min().unwrap_or(0)).collect_vec();
    let monomial = |e: &Vec<i64>| Monomial {
        position: 0,
        exponents: e.iter().zip(&lowest).map(|(e, low)| (e - low) as u32).collect(),
    };
    let mut num = exponents.iter().map(monomial).zip(values.into_iter().map(Scalar::new)).collect_vec();
    let den = num.split_off(split);
    field.coprime(sorted(&field.ring.order, num), sorted(&field.ring.order, den))
}
