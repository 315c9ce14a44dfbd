//! Which factors modulo a power of a prime make up each factor over ZZ, with no search through subsets.
//!
//! The map g ↦ f·g′/g turns products into sums, and its value at a true factor has small coefficients. So the 0/1
//! vector of a true factor gives a sum of residues whose leading bits cancel. Thirty leading bits of one coefficient
//! at a time become a new coordinate of a lattice, in which those vectors stay short while others grow and are dropped.
//!
//! Two modular factors at which all the remaining vectors agree lie in the same true factor. So when each such class
//! gives a divisor, those divisors are irreducible.
//!
//! Sources: M. van Hoeij, *Factoring polynomials and the knapsack problem* (2002); W. Hart, M. van Hoeij and
//! A. Novocin, *Practical polynomial factoring in polynomial time* (2011).

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;

use super::lattice::Lattice;
use crate::context::Context;
use crate::error::Result;
use crate::number::Rational;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Ring, Scalar};

/// The bits of one coordinate. Floating point copes with that many at a time.
const FED_BITS: u64 = 30;

/// The bits of a bound on the coefficients of f·g′/g, and on those of a factor g that is scaled to the leading
/// coefficient of f. The bound is n·2^n·‖f‖, by Mignotte's inequality.
pub fn bound_bits(f: &[Scalar]) -> u64 {
    let height = f.iter().map(|c| c.number().num.bits()).max().unwrap_or(0);
    height + f.len() as u64 + 2 * u64::from(f.len().ilog2() + 1)
}

/// The bits of precision with which a first attempt is made. They give two coordinates for each coefficient.
pub fn first_precision(f: &[Scalar]) -> u64 {
    bound_bits(f) + 2 * FED_BITS + 2
}

/// The irreducible factors of `f`, from its monic factors over a ring of residues, unless that is too small.
pub fn recombine(
    f: &[Scalar],
    modular: &[Dense],
    residues: &Coefficients,
    context: &Context,
) -> Result<Option<Vec<Dense>>> {
    let r = modular.len();
    let singletons = (0..r).map(|i| vec![i]).collect_vec();
    if let Some(factors) = divisors(f, &singletons, modular, residues, context)? {
        return Ok(Some(factors));
    }

    // Each of the r leading parts is rounded down by less than 1, so a true vector has at most this in each new
    // coordinate. The first r coordinates are scaled to weigh about as much.
    let (rounding, scale) = (r as i64 + 1, r as i64 / 2 + 1);
    let mut bound = (r as u128) * (scale as u128).pow(2);
    let identity = (0..r).map(|i| (0..r).map(|j| scale * i64::from(i == j)).collect());
    let mut lattice = Lattice {
        rows: identity.collect(),
    };

    let derivatives = logarithmic_derivatives(f, modular, residues, context)?;
    let modulus = residues.integer_modulus().big().into_owned();
    let mut tried = r;

    for (round, k) in
        (1..=(modulus.bits() - 1 - bound_bits(f)) / FED_BITS).cartesian_product(0..f.len() - 1)
    {
        context.spend(r as u64 * (200 + modulus.bits()) + (r * lattice.rows.len()) as u64)?;
        let leading_bits = |derivative: &Dense| {
            let residue = derivative
                .get(k)
                .map_or(BigInt::ZERO, |c| c.number().num.big().into_owned());
            let bits = ((residue << (round * FED_BITS)) / &modulus) % (1u64 << FED_BITS);
            i128::try_from(bits).expect("thirty bits fit")
        };
        let parts = derivatives.iter().map(leading_bits).collect_vec();
        if !extend(&mut lattice, &parts, scale, rounding) {
            continue;
        }

        bound += (rounding as u128).pow(2);
        lattice.shrink(bound, context)?;

        let mut classes: BTreeMap<Vec<i64>, Vec<usize>> = BTreeMap::new();
        for i in 0..r {
            classes
                .entry(lattice.rows.iter().map(|row| row[i]).collect())
                .or_default()
                .push(i);
        }
        if classes.len() < tried {
            tried = classes.len();
            if let Some(factors) = divisors(
                f,
                &classes.into_values().collect_vec(),
                modular,
                residues,
                context,
            )? {
                return Ok(Some(factors));
            }
        }
    }
    Ok(None)
}

/// f·g′/g for each modular factor g.
fn logarithmic_derivatives(
    f: &[Scalar],
    modular: &[Dense],
    residues: &Coefficients,
    context: &Context,
) -> Result<Vec<Dense>> {
    let ring = Univariate(residues);
    let f: Dense = f.iter().map(|c| residues.whole(&c.number().num)).collect();

    let of_factor = |g: &Dense| {
        ring.mul(
            &ring.quotient(&f, g, context)?,
            &ring.derivative(g, context)?,
            context,
        )
    };
    modular.iter().map(of_factor).collect()
}

/// Adds the coordinate Σ v_i·parts_i modulo 2^30, unless it is small for the whole basis, and so tells nothing.
fn extend(lattice: &mut Lattice, parts: &[i128], scale: i64, rounding: i64) -> bool {
    let (whole, half) = (1 << FED_BITS, 1 << (FED_BITS - 1));
    let entry = |row: &Vec<i64>| {
        let sum: i128 = row
            .iter()
            .zip(parts)
            .map(|(&v, part)| i128::from(v / scale) * part)
            .sum();
        ((sum + half).rem_euclid(whole) - half) as i64
    };

    let entries = lattice.rows.iter().map(entry).collect_vec();
    if entries.iter().all(|entry| entry.abs() <= 64 * rounding) {
        return false;
    }

    let mut modulus = vec![0; lattice.rows[0].len()];
    modulus.push(whole as i64);
    for (row, entry) in lattice.rows.iter_mut().zip(entries) {
        row.push(entry);
    }
    lattice.rows.insert(0, modulus);
    true
}

/// The divisors that have these classes of modular factors, if each class has one.
fn divisors(
    f: &[Scalar],
    classes: &[Vec<usize>],
    modular: &[Dense],
    residues: &Coefficients,
    context: &Context,
) -> Result<Option<Vec<Dense>>> {
    let (mut rest, mut found) = (f.to_vec(), Vec::new());
    for class in &classes[1..] {
        let chosen = class.iter().map(|&k| &modular[k][..]).collect_vec();
        let Some([factor, cofactor]) = split_off(&rest, &chosen, residues, context)? else {
            return Ok(None);
        };
        found.push(factor);
        rest = cofactor;
    }

    found.push(rest);
    Ok(Some(found))
}

/// The primitive factor of `f` that has these modular factors, and its cofactor, if there is one.
fn split_off(
    f: &[Scalar],
    modular: &[&[Scalar]],
    residues: &Coefficients,
    context: &Context,
) -> Result<Option<[Dense; 2]>> {
    let modulus = residues.integer_modulus();
    let nearest_zero = |c: &Scalar| match &c.number().num {
        residue if residue + residue > modulus => residue - &modulus,
        residue => residue.clone(),
    };
    let leading = &f[f.len() - 1].number().num;

    // The constant terms alone rule out most products.
    let constant = modular
        .iter()
        .try_fold(residues.whole(leading), |c, factor| {
            residues.mul_in(&c, &factor[0], context)
        })?;
    let constant = nearest_zero(&constant);
    if !constant.is_zero()
        && !(&f[0].number().num * leading)
            .div_mod(&constant)
            .1
            .is_zero()
    {
        return Ok(None);
    }

    let product = modular
        .iter()
        .try_fold(vec![residues.whole(leading)], |a, b| {
            Univariate(residues).mul(&a, b, context)
        })?;
    let mut candidate = product
        .iter()
        .map(|c| Rational::from(nearest_zero(c)))
        .collect_vec();
    Rational::make_primitive(&mut candidate, context)?;
    let candidate: Dense = candidate.into_iter().map(Scalar::new).collect();

    let (quotient, remainder) =
        Univariate(&Coefficients::rationals()).div_rem(f, &candidate, context)?;
    Ok(remainder.is_empty().then_some([candidate, quotient]))
}
