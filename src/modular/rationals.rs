//! Vectors of rational numbers from their images, with as many primes as it takes.
//!
//! The Chinese remainder theorem gives each entry modulo the product M of the primes. A fraction n/d
//! that is congruent to it, with |n|·d far below M, shows as a large quotient in Euclid's algorithm
//! (M. Monagan, *Maximal quotient rational reconstruction*, 2004). No bound on the answer is known in
//! advance, so primes are added until every entry has such a fraction.

use itertools::{Itertools, izip};
use num_bigint::BigInt;
use num_integer::Integer as _;

use super::cofactor_sum::CofactorSum;
use super::simd::{LANES, Lanes};
use super::{Attempt, EightPrimes, Field, Image, ImageIn, if_lucky, unlucky_unless};
use crate::context::{Context, Progress};
use crate::error::Result;
use crate::number::prime::{self, Primes};
use crate::number::{Integer, Rational, euclid};
use crate::ring::Scalar;

/// A fraction is believed when it is shorter than the modulus by this many bits.
const SPARE_BITS: u64 = 40;

/// The vectors whose images these are.
///
/// It is unlucky when most images are, since the fault must then lie with what is being replayed.
pub fn reconstruct(
    primes: &mut Primes,
    image_in: ImageIn,
    images_at_once: usize,
    context: &Context,
) -> Attempt<Vec<Vec<Scalar>>> {
    reconstruct_with(
        &mut || Ok(EightPrimes::draw(primes)),
        image_in,
        images_at_once,
        context,
    )
}

/// Like [`reconstruct`], with the new primes that `draw` chooses.
pub fn reconstruct_with(
    draw: &mut dyn FnMut() -> Result<EightPrimes>,
    image_in: ImageIn,
    images_at_once: usize,
    context: &Context,
) -> Attempt<Vec<Vec<Scalar>>> {
    let mut state = Reconstruction::default();
    loop {
        // The number of primes grows by an eighth, and in a way that keeps every thread busy.
        let count = (state.fields.len() / 8)
            .max(1)
            .next_multiple_of(images_at_once);
        let fields = (0..count).map(|_| draw()).collect::<Result<_>>()?;
        let images = context.map_in_parallel(fields, true, |field, context| {
            if_lucky(image_in(&field, context)).map(|image| (field, image))
        })?;
        for (field, image) in images {
            state.add_image(field, image);
        }

        unlucky_unless(state.failures <= state.fields.len() + 2)?;
        context.report_progress(Progress {
            basis: state.found.len(),
            primes: LANES * state.fields.len(),
            ..Progress::default()
        });

        if !state.fields.is_empty() && state.find_vectors(context)? {
            return Ok(state.found.into_iter().flatten().collect());
        }
    }
}

/// The vectors of integers whose images these are, given that all lie below 2^`bits` in absolute value.
pub fn integers(
    primes: &mut Primes,
    bits: u64,
    image_in: ImageIn,
    context: &Context,
) -> Attempt<Vec<Vec<Integer>>> {
    /// One bit is for the sign. The others keep the numbers far from M/2, where rounding could err.
    const MARGIN: u64 = 3;
    /// Eight primes from 3·2^29 upwards have a product of more bits than this.
    const BITS_PER_FIELD: u64 = 244;

    let needed = (bits + MARGIN).div_ceil(BITS_PER_FIELD) as usize;
    let mut state = Reconstruction::default();
    while state.fields.len() < needed {
        let fields = (state.fields.len()..needed).map(|_| EightPrimes::draw(primes));
        let images = context.map_in_parallel(fields.collect(), true, |field, context| {
            if_lucky(image_in(&field, context)).map(|image| (field, image))
        })?;
        for (field, image) in images {
            state.add_image(field, image);
        }
        unlucky_unless(state.failures <= state.fields.len() + 2)?;
    }

    let remainders = ChineseRemainders::new(&state.fields, context)?;
    let vector = |k: usize, context: &Context| -> Attempt<Vec<Integer>> {
        let entry = |place: usize| {
            context.spend((200 + 32 * needed * needed) as u64)?;
            let values = state.images.iter().map(|image| image[k][place]);
            Ok(remainders.integer(&remainders.inverses, values).into())
        };
        (0..state.lengths[k]).map(entry).collect()
    };
    context.map_in_parallel((0..state.lengths.len()).collect(), true, vector)
}

#[derive(Default)]
struct Reconstruction {
    fields: Vec<EightPrimes>,
    /// The image in each field. A vector that has been found is emptied, to save memory.
    images: Vec<Image>,
    failures: usize,
    /// The length of each vector in the first image.
    lengths: Vec<usize>,
    found: Vec<Option<Vec<Scalar>>>,
}

impl Reconstruction {
    fn add_image(&mut self, field: EightPrimes, image: Option<Image>) {
        let lengths = |image: &Image| image.iter().map(Vec::len).collect_vec();
        if let Some(first) = image.as_ref().filter(|_| self.fields.is_empty()) {
            self.lengths = lengths(first);
            self.found = vec![None; first.len()];
        }

        let Some(mut image) = image.filter(|image| lengths(image) == self.lengths) else {
            self.failures += 1;
            return;
        };
        for (vector, found) in image.iter_mut().zip(&self.found) {
            if found.is_some() {
                *vector = Vec::new();
            }
        }
        self.fields.push(field);
        self.images.push(image);
    }

    /// Finds the vectors that the primes so far determine. Returns whether that is all of them.
    fn find_vectors(&mut self, context: &Context) -> Result<bool> {
        let mut open = self.found.iter().positions(Option::is_none).collect_vec();
        let remainders = ChineseRemainders::new(&self.fields, context)?;
        let attempt = |images: &[Image], k: usize, context: &Context| {
            remainders.vector(
                &images.iter().map(|image| &image[k][..]).collect_vec(),
                context,
            )
        };

        // The last vector tends to have the longest numbers. While it fails, the others are not tried.
        let Some(last) = open.pop() else {
            return Ok(true);
        };
        self.found[last] = attempt(&self.images, last, context)?;
        if self.found[last].is_none() {
            return Ok(false);
        }

        // Taking a few at a time frees their residues as fractions take their place.
        for numbers in open.chunks(8 * context.threads()) {
            let vectors = context.map_in_parallel(numbers.to_vec(), true, |k, context| {
                attempt(&self.images, k, context)
            })?;
            for (&k, vector) in numbers
                .iter()
                .zip(vectors)
                .filter(|(_, vector)| vector.is_some())
            {
                self.found[k] = vector;
                for image in &mut self.images {
                    image[k] = Vec::new();
                }
            }
        }
        Ok(self.found.iter().all(Option::is_some))
    }
}

/// The explicit Chinese remainder theorem: x ≡ Σ digit_p·(M/p) modulo M, where digit_p is the residue
/// of x·(M/p)⁻¹ modulo p.
struct ChineseRemainders<'a> {
    fields: &'a [EightPrimes],
    modulus: BigInt,
    sum: CofactorSum,
    /// The residues of (M/p)⁻¹. A product with a value in Montgomery's form is again a residue.
    inverses: Vec<Lanes>,
}

impl<'a> ChineseRemainders<'a> {
    fn new(fields: &'a [EightPrimes], context: &Context) -> Result<Self> {
        let sum = CofactorSum::new(&fields.iter().map(|field| field.moduli.p).collect_vec());
        let words = sum.product.iter_u64_digits().len();
        context.spend((10 * words * words) as u64)?;

        let inverse = |p: u32| {
            let residue = Integer::from(BigInt::from(&sum.product / p)).residue(p.into());
            prime::inverse(residue, p.into()).expect("the primes are distinct") as u32
        };
        let inverses = fields
            .iter()
            .map(|field| field.moduli.p.map(inverse))
            .collect();

        Ok(Self {
            fields,
            modulus: sum.product.clone().into(),
            sum,
            inverses,
        })
    }

    /// The integer of least absolute value whose digits are weight·value in each field.
    fn integer(&self, weights: &[Lanes], values: impl Iterator<Item = Lanes>) -> BigInt {
        let mut digits = Vec::with_capacity(self.fields.len());
        // The sum is M times Σ digit_p/p, so rounding that says which multiple of M to subtract.
        let mut multiple = 0.5;

        for (field, weight, value) in izip!(self.fields, weights, values) {
            let set = field.mul(weight, &value);
            multiple += (0..LANES)
                .map(|i| f64::from(set[i]) / f64::from(field.moduli.p[i]))
                .sum::<f64>();
            digits.push(set);
        }
        BigInt::from(self.sum.of(&digits)) - &self.modulus * multiple as u64
    }

    /// One vector from its image in each field, if the primes are enough for it.
    ///
    /// Most entries share a denominator. Each entry is therefore first multiplied by the denominators
    /// met so far, and needs Euclid's algorithm only if that does not make it a short integer.
    fn vector(&self, images: &[&[Lanes]], context: &Context) -> Result<Option<Vec<Scalar>>> {
        let mut fractions = Vec::with_capacity(images[0].len());
        let (mut numerators, mut denominator) = (Vec::new(), Integer::ONE);
        let mut weights = self.inverses.clone();

        for k in 0..images[0].len() {
            context.spend(self.modulus.bits().div_ceil(64) * (LANES * self.fields.len()) as u64)?;
            let mut numerator = self.integer(&weights, images.iter().map(|image| image[k]));

            if numerator.bits() + SPARE_BITS > self.modulus.bits() {
                let residue = numerator.mod_floor(&self.modulus);
                let Some((top, bottom)) = euclid::reconstruct(
                    residue.magnitude(),
                    self.modulus.magnitude(),
                    SPARE_BITS,
                    context,
                )?
                else {
                    return Ok(None);
                };
                fractions.extend(Rational::over(
                    &std::mem::take(&mut numerators),
                    &denominator,
                ));

                let factor = Integer::from(BigInt::from(bottom));
                for (field, weight) in self.fields.iter().zip(&mut weights) {
                    *weight = field.mul(weight, &field.integer(&factor));
                }
                denominator = &denominator * &factor;
                numerator = top;
            }

            // The copy drops spare capacity, which is as long as the whole modulus.
            numerators.push(BigInt::clone(&numerator).into());
        }

        fractions.extend(Rational::over(&numerators, &denominator));
        Ok(Some(fractions.into_iter().map(Scalar::new).collect()))
    }
}
