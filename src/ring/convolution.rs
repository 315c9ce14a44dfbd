//! Products and long divisions of dense polynomials over GF(p), GF(p^k) and ZZ/n, as inner products.
//!
//! Each coefficient of a product, of a quotient and of a remainder is one inner product of two runs of known coefficients.
//! That is summed over ZZ and reduced once, where the schoolbook method reduces after every product.

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::univariate::{Dense, Univariate, trimmed};
use super::{Coefficients, Kind, Ring, Scalar};
use crate::context::Context;
use crate::error::Result;
use crate::number::{Integer, prime};

/// Below this many products of coefficients, the conversions cost more than they gain.
const FEWEST_PRODUCTS: usize = 24;

/// The residues of one ring, as plain numbers.
trait Residues {
    type Number: Clone;

    fn read(&self, c: &Scalar) -> Self::Number;
    fn write(&self, n: Self::Number) -> Scalar;
    fn neg(&self, n: Self::Number) -> Self::Number;
    /// c − Σ a_k·b_k, as far as the shorter list goes.
    fn less_products(
        &self,
        c: &Self::Number,
        a: &[Self::Number],
        b: &[Self::Number],
    ) -> Self::Number;
    fn mul(&self, a: &Self::Number, b: &Self::Number) -> Self::Number;
    /// The work of one product.
    fn work(&self) -> u64;
}

struct Words(u64);

impl Residues for Words {
    type Number = u64;

    fn read(&self, c: &Scalar) -> u64 {
        *c.word()
    }

    fn write(&self, n: u64) -> Scalar {
        Scalar::new(n)
    }

    fn neg(&self, n: u64) -> u64 {
        prime::neg(n, self.0)
    }

    fn less_products(&self, c: &u64, a: &[u64], b: &[u64]) -> u64 {
        let (p, bits) = (self.0, self.0.ilog2() + 1);

        // The runs are as long as a sum can be without overflow. Short residues make a loop that the compiler vectorises.
        let mut sum = 0;
        if bits <= 24 {
            for (a, b) in a.chunks(1 << 15).zip(b.chunks(1 << 15)) {
                let products = a
                    .iter()
                    .zip(b)
                    .map(|(&a, &b)| u64::from(a as u32) * u64::from(b as u32));
                sum = (sum + products.sum::<u64>()) % p;
            }
        } else {
            let run = 1 << (127 - 2 * bits).min(15);
            for (a, b) in a.chunks(run).zip(b.chunks(run)) {
                let products = a
                    .iter()
                    .zip(b)
                    .map(|(&a, &b)| u128::from(a) * u128::from(b));
                sum = ((u128::from(sum) + products.sum::<u128>()) % u128::from(p)) as u64;
            }
        }
        prime::add(*c, prime::neg(sum, p), p)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if *b == 1 {
            *a
        } else {
            prime::mul(*a, *b, self.0)
        }
    }

    fn work(&self) -> u64 {
        1
    }
}

struct Long(BigInt);

impl Residues for Long {
    type Number = BigInt;

    fn read(&self, c: &Scalar) -> BigInt {
        c.number().num.big().into_owned()
    }

    fn write(&self, n: BigInt) -> Scalar {
        Scalar::new(Integer::from(n))
    }

    fn neg(&self, n: BigInt) -> BigInt {
        -n
    }

    fn less_products(&self, c: &BigInt, a: &[BigInt], b: &[BigInt]) -> BigInt {
        (c - a.iter().zip(b).map(|(a, b)| a * b).sum::<BigInt>()).mod_floor(&self.0)
    }

    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b % &self.0
    }

    fn work(&self) -> u64 {
        40 + (self.0.bits() / 64).pow(2)
    }
}

/// Whether a product with `f` gains from this method. The schoolbook method passes over the zeros of `f`.
fn pays(f: &[Scalar], other_length: usize) -> bool {
    f.len() * other_length >= FEWEST_PRODUCTS
        && f.len() > 1
        && 8 * f.iter().filter(|c| !c.is_zero()).count() >= f.len()
}

/// `sum += f·g`, where the sum is long enough. It returns false, and does nothing, if the method does not suit.
pub fn add_product(
    ring: &Coefficients,
    sum: &mut [Scalar],
    f: &[Scalar],
    g: &[Scalar],
    context: &Context,
) -> Result<bool> {
    match ring.kind() {
        Kind::PrimeField(p) if pays(f, g.len()) => add_product_in(&Words(*p), sum, f, g, context)?,
        Kind::Residues(n) if pays(f, g.len()) => {
            add_product_in(&Long(n.big().into_owned()), sum, f, g, context)?
        }
        Kind::Extension { base, modulus, .. }
            if matches!(base.kind(), Kind::PrimeField(_)) && pays(f, g.len()) =>
        {
            add_product_in_extension(Univariate(base), modulus, sum, f, g, context)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Kronecker's substitution: the coefficients are laid side by side, so far apart that their products do not overlap.
fn add_product_in_extension(
    ring: Univariate,
    modulus: &[Scalar],
    sum: &mut [Scalar],
    f: &[Scalar],
    g: &[Scalar],
    context: &Context,
) -> Result<()> {
    let width = 2 * modulus.len() - 3;
    let spread = |f: &[Scalar]| {
        let mut all = vec![ring.0.zero(); width * f.len()];
        for (place, c) in all.chunks_mut(width).zip(f) {
            place[..c.dense().len()].clone_from_slice(c.dense());
        }
        trimmed(all)
    };

    for (entry, part) in sum
        .iter_mut()
        .zip(ring.mul(&spread(f), &spread(g), context)?.chunks(width))
    {
        *entry = Scalar::new(ring.add(
            entry.dense(),
            &ring.remainder(part, modulus, context)?,
            context,
        )?);
    }
    Ok(())
}

fn add_product_in<R: Residues>(
    ring: &R,
    sum: &mut [Scalar],
    f: &[Scalar],
    g: &[Scalar],
    context: &Context,
) -> Result<()> {
    let f: Vec<_> = f.iter().map(|c| ring.read(c)).collect();
    let backwards: Vec<_> = g.iter().rev().map(|c| ring.neg(ring.read(c))).collect();

    for (k, entry) in sum.iter_mut().enumerate().take(f.len() + g.len() - 1) {
        context.spend(10 + ring.work() * f.len().min(g.len()) as u64)?;
        let first = (k + 1).saturating_sub(g.len());
        *entry = ring.write(ring.less_products(
            &ring.read(entry),
            &f[first..],
            &backwards[g.len() - 1 + first - k..],
        ));
    }
    Ok(())
}

/// The quotient and the remainder, which may have zeros at its end, unless the method does not suit. `inverse` is that of the
/// leading coefficient of `g`.
pub fn div_rem(
    ring: &Coefficients,
    f: &[Scalar],
    g: &[Scalar],
    inverse: &Scalar,
    context: &Context,
) -> Result<Option<(Dense, Dense)>> {
    if (f.len() + 1).saturating_sub(g.len()) * g.len() < FEWEST_PRODUCTS {
        return Ok(None);
    }
    match ring.kind() {
        Kind::PrimeField(p) => div_rem_in(&Words(*p), f, g, inverse, context).map(Some),
        Kind::Residues(n) => {
            div_rem_in(&Long(n.big().into_owned()), f, g, inverse, context).map(Some)
        }
        _ => Ok(None),
    }
}

fn div_rem_in<R: Residues>(
    ring: &R,
    f: &[Scalar],
    g: &[Scalar],
    inverse: &Scalar,
    context: &Context,
) -> Result<(Dense, Dense)> {
    let (degree, inverse) = (g.len() - 1, ring.read(inverse));
    let backwards: Vec<_> = g[..degree].iter().rev().map(|c| ring.read(c)).collect();
    let work = 10 + ring.work() * degree.min(f.len() - degree) as u64;

    // The quotient takes the place of the high coefficients, from the highest down.
    let mut quotient: Vec<_> = f[degree..].iter().map(|c| ring.read(c)).collect();
    for k in (0..quotient.len()).rev() {
        context.spend(work)?;
        quotient[k] = ring.mul(
            &ring.less_products(&quotient[k], &quotient[k + 1..], &backwards),
            &inverse,
        );
    }

    let mut remainder = Vec::with_capacity(degree);
    for (k, c) in f[..degree].iter().enumerate() {
        context.spend(work)?;
        remainder.push(ring.write(ring.less_products(
            &ring.read(c),
            &quotient,
            &backwards[degree - 1 - k..],
        )));
    }
    Ok((
        quotient.into_iter().map(|c| ring.write(c)).collect(),
        remainder,
    ))
}

#[cfg(test)]
mod tests {
    use crate::context::Context;
    use crate::error::Result;
    use crate::ring::univariate::{Dense, Univariate, trimmed};
    use crate::ring::{Coefficients, Ring};

    #[test]
    fn products_and_divisions_are_those_over_the_integers() -> Result<()> {
        let (integers, context): (Coefficients, _) = ("ZZ".parse()?, &Context::plain());
        let mut rng = fastrand::Rng::with_seed(3);

        for description in [
            "GF(2)",
            "GF(16777213)",
            "GF(16777259)",
            "GF(9223372036854775783)",
            "ZZ/(6^40)",
        ] {
            let ring: Coefficients = description.parse()?;
            let reduced =
                |f: &Dense| trimmed(f.iter().map(|c| ring.whole(&c.number().num)).collect());

            for _ in 0..20 {
                let mut monic = |most| {
                    let lower: Dense = (0..rng.usize(..most))
                        .map(|_| integers.integer(&rng.i64(-2..3).into()))
                        .collect();
                    [lower, vec![integers.one()]].concat()
                };
                let (f, g) = (monic(60), monic(30));

                let product = Univariate(&integers).mul(&f, &g, context)?;
                assert_eq!(
                    Univariate(&ring).mul(&reduced(&f), &reduced(&g), context)?,
                    reduced(&product)
                );

                let (quotient, remainder) = Univariate(&integers).div_rem(&f, &g, context)?;
                assert_eq!(
                    Univariate(&ring).div_rem(&reduced(&f), &reduced(&g), context)?,
                    (reduced(&quotient), reduced(&remainder))
                );
            }
        }
        Ok(())
    }

    #[test]
    fn a_product_over_an_extension_is_the_sum_of_its_rows() -> Result<()> {
        let (field, context): (Coefficients, _) =
            ("GF(3)[a]/(a^3 - a + 1)".parse()?, &Context::plain());
        let powers = |step: usize| {
            (0..9)
                .map(|k| field.parse(&format!("a^{} + 1", step * k)))
                .collect::<Result<Dense>>()
        };
        let (ring, f, g) = (Univariate(&field), powers(1)?, powers(5)?);

        let mut rows = Dense::new();
        for (k, c) in f.iter().enumerate() {
            rows = ring.add(
                &rows,
                &[vec![field.zero(); k], ring.scale(c, &g, context)?].concat(),
                context,
            )?;
        }
        assert_eq!(ring.mul(&f, &g, context)?, rows);
        Ok(())
    }
}
