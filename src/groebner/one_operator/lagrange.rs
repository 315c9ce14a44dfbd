//! Interpolation of many polynomials in one variable at the same points.
//!
//! With N = Π (x − x_i), the polynomial with values y_i is Σ y_i/N′(x_i) · N/(x − x_i). Horner's rule
//! gives the coefficients of all the N/(x − x_i) from the top down, so only a few are held at a time.
//! They serve every polynomial, whose coefficients are then dot products.

use itertools::Itertools;

use super::is_one_prime;
use super::sylvester::ZERO;
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{BLOCK, LANES, Lanes};
use crate::modular::{Attempt, EightPrimes, Field};

/// From this many products on, it pays to share the polynomials among threads.
const WORK_WORTH_THREADS: usize = 1 << 21;

/// Distinct points. Polynomials are listed from the constant coefficient upwards.
pub struct Nodes<'a> {
    field: &'a EightPrimes,
    points: &'a [Lanes],
    /// The polynomial N.
    pub product: Vec<Lanes>,
    /// The values 1/N′(x_i).
    weights: Vec<Lanes>,
}

/// The values of a polynomial at some points.
pub fn evaluate(
    f: &[Lanes],
    points: &[Lanes],
    field: &EightPrimes,
    context: &Context,
) -> Result<Vec<Lanes>> {
    let mut values = vec![[0; LANES]; points.len()];
    for coefficient in f.iter().rev() {
        context.spend(points.len() as u64)?;
        field.moduli.horner_step(&mut values, points, coefficient);
    }
    Ok(values)
}

impl<'a> Nodes<'a> {
    pub fn new(points: &'a [Lanes], field: &'a EightPrimes, context: &Context) -> Attempt<Self> {
        let mut product = vec![field.one()];
        for point in points {
            context.spend(product.len() as u64)?;
            product.push([0; LANES]);
            let negated = field.neg(point);
            field.moduli.add_scaled_previous(&mut product, &negated);
        }
        product.reverse();

        let mut exponent = [0; LANES];
        let differentiate = |coefficient| {
            exponent = field.add(&exponent, &field.one());
            field.mul(coefficient, &exponent)
        };
        let derivative = product[1..].iter().map(differentiate).collect_vec();
        Ok(Self {
            weights: field.inverses(evaluate(&derivative, points, field, context)?)?,
            field,
            points,
            product,
        })
    }

    /// The polynomials whose values at point i are `samples[i]`.
    pub fn interpolate(
        &self,
        samples: &[Vec<Lanes>],
        context: &Context,
    ) -> Result<Vec<Vec<Lanes>>> {
        let count = samples[0].len();
        if !is_one_prime(self.field) {
            let values_of = |j: usize| samples.iter().map(|sample| sample[j]).collect();
            return self.through((0..count).map(values_of).collect(), context);
        }

        // All the lanes of a value are the same, so each lane can take a polynomial of its own.
        let pack = |sample: &[Lanes]| std::array::from_fn(|k| sample.get(k).map_or(0, |v| v[0]));
        let values_from = |j: usize| samples.iter().map(|sample| pack(&sample[j..])).collect();
        let packed: Vec<Vec<Lanes>> = (0..count).step_by(LANES).map(values_from).collect();

        let is_large = packed.len() * samples.len().pow(2) > WORK_WORTH_THREADS;
        let share = packed
            .len()
            .div_ceil(if is_large { context.threads() } else { 1 });
        let shares = packed.chunks(share).map(<[_]>::to_vec).collect();
        let found = context.map_in_parallel(shares, true, |share, c| self.through(share, c))?;

        let found = found.into_iter().flatten().collect_vec();
        let unpack = |j: usize| {
            found[j / LANES]
                .iter()
                .map(|c| [c[j % LANES]; LANES])
                .collect()
        };
        Ok((0..count).map(unpack).collect())
    }

    /// The polynomial through each list of values.
    fn through(&self, mut lists: Vec<Vec<Lanes>>, context: &Context) -> Result<Vec<Vec<Lanes>>> {
        let (moduli, n) = (&self.field.moduli, self.points.len());
        let mut polynomials = vec![vec![[0; LANES]; n]; lists.len()];

        // Many lists are zero when the polynomials do not fill their box.
        let mut open = Vec::new();
        for (values, polynomial) in lists.iter_mut().zip(&mut polynomials) {
            if values.as_flattened().iter().any(|&value| value != 0) {
                moduli.mul_rows(values, &self.weights);
                open.push((&*values, polynomial));
            }
        }

        let mut quotients = vec![[0; LANES]; n];
        let mut blocks = vec![ZERO; n];
        for exponents in (0..n).rev().collect_vec().chunks(BLOCK) {
            context.spend((BLOCK * n * (2 + open.len() / 2)) as u64)?;
            for (k, exponent) in exponents.iter().enumerate() {
                moduli.horner_step(&mut quotients, self.points, &self.product[exponent + 1]);
                for (block, quotient) in blocks.iter_mut().zip(&quotients) {
                    block[k] = *quotient;
                }
            }

            for (values, polynomial) in &mut open {
                let coefficients = moduli.block_dot(&ZERO, values, &blocks);
                for (&exponent, coefficient) in exponents.iter().zip(coefficients) {
                    polynomial[exponent] = coefficient;
                }
            }
        }
        Ok(polynomials)
    }
}
