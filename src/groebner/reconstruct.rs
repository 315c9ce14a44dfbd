//! Rational numbers from their residues: Chinese remaindering and rational reconstruction, with as
//! many primes as it takes.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;

use super::f4::simd::{LANES, Lanes};
use super::f4::{Arithmetic, EightPrimes, OnePrime};
use crate::control::{self, Progress, parallel_map, spend};
use crate::number::prime::{self, Primes};
use crate::number::{Integer, Rational, euclid};
use crate::ring::Scalar;

/// A value counts as found when the modulus has this many bits to spare.
const SLACK: u64 = 40;

/// Residues modulo eight primes: for each vector, those of each entry.
pub type Images = Vec<Vec<Lanes>>;

/// Vectors of rationals from their `images`, which may fail for an unfit prime.
///
/// Returns `None` when so many primes fail that the fault must lie with whatever `images` replays.
pub fn lift(
    primes: &mut Primes,
    images: impl Fn(&EightPrimes) -> Option<Images> + Sync,
) -> Option<Vec<Vec<Scalar>>> {
    let (mut fields, mut residues) = (Vec::<EightPrimes>::new(), Vec::<Images>::new());
    let mut found: Vec<Option<Vec<Scalar>>> = Vec::new();
    let (mut failures, mut hardest, mut shape) = (0, usize::MAX, None);
    loop {
        let count = (fields.len() / 8).max(1).next_multiple_of(control::threads());
        let wave = (0..count).map(|_| EightPrimes::new([(); LANES].map(|()| primes.draw()))).collect();
        for (image, field) in parallel_map(wave, true, |field| (images(&field), field)) {
            let fits = |image: &Images| {
                image
                    .iter()
                    .map(Vec::len)
                    .eq(shape.get_or_insert_with(|| image.iter().map(Vec::len).collect_vec()).iter().copied())
            };
            let Some(mut image) = image.filter(fits) else {
                failures += 1;
                continue;
            };
            found.resize(image.len(), None);
            image
                .iter_mut()
                .zip(&found)
                .filter(|(_, found)| found.is_some())
                .for_each(|(vector, _)| *vector = Vec::new());
            fields.push(field);
            residues.push(image);
        }
        if failures > fields.len() + 2 {
            return None;
        }
        control::report(Progress { basis: found.len(), primes: LANES * fields.len(), ..Progress::default() });
        if fields.is_empty() {
            continue;
        }
        let remainders = Remainders::new(&fields);
        let attempt = |residues: &[Images], k: usize| {
            remainders.vector(&residues.iter().map(|image| &image[k][..]).collect_vec())
        };
        // One vector that failed last time decides whether the others are worth a try.
        if let Some(last) = found.len().checked_sub(1) {
            hardest = hardest.min(last);
            found[hardest] = attempt(&residues, hardest);
            if found[hardest].is_none() {
                continue;
            }
        }
        let open = found.iter().positions(Option::is_none).collect_vec();
        // A few at a time, so that residues are freed as fractions take their place.
        for part in open.chunks(8 * control::threads()) {
            for (k, vector) in parallel_map(part.to_vec(), true, |k| (k, attempt(&residues, k))) {
                if vector.is_some() {
                    residues.iter_mut().for_each(|image| image[k] = Vec::new());
                }
                found[k] = vector;
            }
        }
        match found.iter().rposition(Option::is_none) {
            Some(k) => hardest = k,
            None => return found.into_iter().collect(),
        }
    }
}

/// Whether `vectors` have these entries modulo a prime that had no part in finding them.
pub fn confirm<'a>(
    vectors: &[Vec<Scalar>],
    field: &OnePrime,
    expected: impl Iterator<Item = &'a [u32]>,
) -> bool {
    let pairs = vectors.iter().zip_eq(expected).collect();
    let agree = |(vector, expected): (&Vec<Scalar>, &[u32])| {
        field.import(&vector.iter().collect_vec()).is_some_and(|image| image == expected)
    };
    parallel_map(pairs, true, agree).into_iter().all(|agree| agree)
}

struct Remainders<'a> {
    fields: &'a [EightPrimes],
    modulus: BigInt,
    /// The words of modulus/p for each prime, all of one length.
    cofactors: Vec<Vec<u64>>,
    /// The inverses of the cofactors, in stored form.
    inverses: Vec<Lanes>,
}

impl<'a> Remainders<'a> {
    fn new(fields: &'a [EightPrimes]) -> Self {
        let primes = || fields.iter().flat_map(|field| field.moduli.p);
        let modulus: BigUint = primes().map(BigUint::from).product();
        let words = modulus.iter_u64_digits().len();
        spend((10 * words * words) as u64);
        let cofactors = primes().map(|p| Integer::from(BigInt::from(&modulus / p))).collect_vec();
        let inverse = |(field, cofactors): (&EightPrimes, &[Integer])| {
            let inverse = |i: usize| {
                prime::inverse(cofactors[i].residue(field.moduli.p[i].into()), field.moduli.p[i].into())
            };
            field.mul(
                &std::array::from_fn(|i| inverse(i).expect("the primes are distinct") as u32),
                &field.moduli.radix,
            )
        };
        let inverses = fields.iter().zip(cofactors.chunks(LANES)).map(inverse).collect();
        let cofactors =
            cofactors.iter().map(|c| c.big().iter_u64_digits().pad_using(words, |_| 0).collect()).collect();
        Self { fields, modulus: modulus.into(), cofactors, inverses }
    }

    /// The integer of least absolute value that is `weights`·cofactor·residue modulo each prime.
    fn combine(&self, weights: &[Lanes], residues: impl Iterator<Item = Lanes>) -> BigInt {
        let mut sums = vec![0u128; self.cofactors[0].len() + 1];
        spend((sums.len() * self.cofactors.len()) as u64);
        let mut multiples = 0.5;
        for (field, weight, residue, cofactors) in
            itertools::izip!(self.fields, weights, residues, self.cofactors.chunks(LANES))
        {
            let digits = field.mul(weight, &residue);
            multiples += (0..LANES).map(|i| f64::from(digits[i]) / f64::from(field.moduli.p[i])).sum::<f64>();
            for (digits, cofactors) in digits.chunks(2).zip(cofactors.chunks(2)) {
                for (sum, &a, &b) in itertools::izip!(&mut sums, &cofactors[0], &cofactors[1]) {
                    *sum += u128::from(a) * u128::from(digits[0]) + u128::from(b) * u128::from(digits[1]);
                }
            }
        }
        let mut carry = 0;
        let halves = sums.into_iter().flat_map(|sum| {
            let total = sum + carry;
            carry = total >> 64;
            [total as u32, (total >> 32) as u32]
        });
        BigInt::from(BigUint::new(halves.collect())) - &self.modulus * multiples as u64
    }

    /// Most entries share a denominator. Once it is known they need no reconstruction, only a product.
    fn vector(&self, residues: &[&[Lanes]]) -> Option<Vec<Scalar>> {
        let (mut denominator, mut weights) = (Integer::ONE, self.inverses.clone());
        let (mut values, mut numerators) = (Vec::with_capacity(residues[0].len()), Vec::new());
        for k in 0..residues[0].len() {
            let mut numerator = self.combine(&weights, residues.iter().map(|vector| vector[k]));
            if numerator.bits() + SLACK > self.modulus.bits() {
                let factor;
                (numerator, factor) = euclid::reconstruct(
                    numerator.mod_floor(&self.modulus).magnitude(),
                    self.modulus.magnitude(),
                    SLACK,
                )?;
                values.extend(Rational::over(&std::mem::take(&mut numerators), &denominator));
                let factor = Scalar::new(Integer::from(BigInt::from(factor)));
                for (field, weight) in self.fields.iter().zip(&mut weights) {
                    *weight = field.mul(weight, &field.import(&[&factor])?[0]);
                }
                denominator = &denominator * &factor.number().num;
            }
            // The copy drops spare capacity, which is the size of the whole modulus.
            numerators.push(BigInt::clone(&numerator).into());
        }
        Some(values.into_iter().chain(Rational::over(&numerators, &denominator)).map(Scalar::new).collect())
    }
}
