//! Euclid's algorithm on polynomials in one variable modulo one prime.
//!
//! A polynomial is a list of values of the field, from the constant coefficient upwards. The lanes hold
//! eight neighbouring coefficients, since remainders modulo different primes may differ in degree.

use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::LANES;
use crate::modular::{Field, OnePrime};

/// A rational function is believed when this many of its values were not needed to determine it.
pub const SPARE_POINTS: usize = 2;

/// The polynomial without leading zeros.
pub fn trimmed(mut f: Vec<u32>) -> Vec<u32> {
    f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    f
}

/// Adds factor·g to the first coefficients of f.
pub fn add_scaled(f: &mut [u32], factor: u32, g: &[u32], field: &OnePrime) {
    let (chunks, rest) = f[..g.len()].as_chunks_mut();
    let (other_chunks, other_rest) = g.as_chunks();
    field
        .moduli
        .add_scaled(chunks, &[factor; LANES], other_chunks);
    for (a, b) in rest.iter_mut().zip(other_rest) {
        *a = field.add(a, &field.mul(b, &factor));
    }
}

fn inverse_of_lead(f: &[u32], field: &OnePrime) -> u32 {
    let inverse = field.inverse(&f[f.len() - 1]);
    inverse.expect("a trimmed polynomial ends with a unit")
}

/// Replaces f by its remainder modulo g, and gives the quotient with its sign changed.
fn reduce(f: &mut Vec<u32>, g: &[u32], field: &OnePrime, context: &Context) -> Result<Vec<u32>> {
    let scale = field.neg(&inverse_of_lead(g, field));
    let mut quotient = vec![0; (f.len() + 1).saturating_sub(g.len())];
    for (shift, factor) in quotient.iter_mut().enumerate().rev() {
        context.spend(100 + g.len() as u64 / 4)?;
        *factor = field.mul(&f[shift + g.len() - 1], &scale);
        add_scaled(&mut f[shift..], *factor, g, field);
    }
    *f = trimmed(std::mem::take(f));
    Ok(quotient)
}

/// Whether the gcd is a constant other than zero.
pub fn are_coprime(f: &[u32], g: &[u32], field: &OnePrime, context: &Context) -> Result<bool> {
    let (mut f, mut g) = (trimmed(f.to_vec()), trimmed(g.to_vec()));
    while !g.is_empty() {
        reduce(&mut f, &g, field, context)?;
        std::mem::swap(&mut f, &mut g);
    }
    Ok(f.len() == 1)
}

/// What is kept of a rational function.
pub struct Ratio {
    pub numerator_degree: usize,
    /// It is monic.
    pub denominator: Vec<u32>,
}

/// A rational function other than zero that is congruent to f, with [`SPARE_POINTS`] to spare. It
/// shows as a quotient of high degree in Euclid's algorithm.
pub fn reconstruct(
    f: Vec<u32>,
    modulus: Vec<u32>,
    field: &OnePrime,
    context: &Context,
) -> Result<Option<Ratio>> {
    // Each remainder is congruent to its cofactor times f.
    let (mut previous, mut remainder) = (modulus, trimmed(f));
    let (mut previous_cofactor, mut cofactor) = (Vec::new(), vec![field.one()]);

    while !remainder.is_empty() {
        if previous.len() > remainder.len() + SPARE_POINTS {
            let scale = inverse_of_lead(&cofactor, field);
            return Ok(Some(Ratio {
                numerator_degree: remainder.len() - 1,
                denominator: cofactor.iter().map(|c| field.mul(c, &scale)).collect(),
            }));
        }

        let quotient = reduce(&mut previous, &remainder, field, context)?;
        previous_cofactor.resize(cofactor.len() + quotient.len() - 1, 0);
        for (shift, &factor) in quotient.iter().enumerate() {
            add_scaled(&mut previous_cofactor[shift..], factor, &cofactor, field);
        }
        std::mem::swap(&mut previous, &mut remainder);
        std::mem::swap(&mut previous_cofactor, &mut cofactor);
    }
    Ok(None)
}
