//! The monomials outside a monomial submodule: their Hilbert series, and the list when it is
//! finite.
//!
//! Let S be the polynomial ring in n variables and I a monomial ideal. The Hilbert series of S/I is
//! N(t)/(1 − t)^n for a polynomial N(I). If the generators of I are pairwise coprime, N(I) is the
//! product of the 1 − t^d over their degrees d. Otherwise a monomial p, the pivot, gives an exact
//! sequence
//!
//! ```text
//! 0 → S/(I : p) → S/I → S/(I + p) → 0,    so that    N(I) = t^(deg p)·N(I : p) + N(I + p),
//! ```
//!
//! and both new ideals are strictly larger than I. A monomial submodule has one ideal at each
//! position, and their series add up.
//!
//! Source: A. M. Bigatti, "Computation of Hilbert-Poincaré series", 1997.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::Monomial;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;

/// The complement of the submodule of a free module that some monomials generate.
pub struct Staircase {
    variables: usize,
    /// The minimal generators at each position.
    corners: Vec<Vec<Monomial>>,
}

/// A polynomial in t with whole coefficients, by degree. It is sparse because degrees may be huge.
pub type Numerator = BTreeMap<u64, BigInt>;

/// How fast the number of monomials in a staircase grows with their degree.
pub struct Growth {
    /// The order of the pole of the Hilbert series at 1, or −1 when the staircase is empty.
    pub dimension: i64,
    /// The value at 1 of the numerator in lowest terms. For a finite staircase this is the number
    /// of monomials.
    pub degree: BigInt,
}

/// A part t^shift·N(I) of a numerator that has yet to be computed.
struct Summand {
    /// The minimal generators of I.
    generators: Vec<Monomial>,
    shift: u64,
}

impl Staircase {
    /// The monomials of the free module of this `rank` that none of the `generators` divides.
    pub fn new(
        variables: usize,
        rank: usize,
        generators: impl IntoIterator<Item = Monomial>,
        context: &Context,
    ) -> Result<Self> {
        let mut corners = vec![Vec::new(); rank];
        for m in generators {
            corners[m.position as usize].push(m);
        }

        for ideal in &mut corners {
            *ideal = minimal_generators(std::mem::take(ideal), context)?;
        }
        Ok(Self { variables, corners })
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    /// Whether the submodule contains a power of every variable at every position.
    pub fn is_finite(&self) -> bool {
        let is_power_of = |m: &Monomial, i| m.support().all(|(j, _)| j == i);
        self.corners
            .iter()
            .all(|corners| (0..self.variables).all(|i| corners.iter().any(|m| is_power_of(m, i))))
    }

    fn contains(&self, m: &Monomial) -> bool {
        let corners = &self.corners[m.position as usize];
        !corners.iter().any(|corner| corner.divides(m))
    }

    /// The monomials of a finite staircase. A divisor comes before its multiples.
    pub fn monomials(&self, context: &Context) -> Result<Vec<Monomial>> {
        let count = self.dimension_and_degree(context)?.degree;
        ensure!(
            count <= limits::LISTED.into(),
            Limit,
            "{count} standard monomials pass the limit of {}",
            limits::LISTED
        );

        let mut found = Vec::new();
        for position in 0..self.corners.len() as u32 {
            let basis_vector = Monomial::one(self.variables).at(position);
            if self.contains(&basis_vector) {
                found.push(basis_vector);
            }
        }

        // A monomial is multiplied only by its last variable and later ones, so that each multiple
        // is reached exactly once.
        let mut next = 0;
        while let Some(m) = found.get(next).cloned() {
            context.spend(100 * self.variables as u64)?;
            let last_variable = m.support().next_back().map_or(0, |(i, _)| i);
            for i in last_variable..self.variables {
                let multiple = m.clone().with(i, m.exponents[i] + 1);
                if self.contains(&multiple) {
                    found.push(multiple);
                }
            }
            next += 1;
        }
        Ok(found)
    }

    /// The polynomial N(t) for which N(t)/(1 − t)^variables counts the monomials by degree.
    pub fn numerator(&self, context: &Context) -> Result<Numerator> {
        let mut total = Numerator::new();
        let mut pending = Vec::new();
        for corners in &self.corners {
            pending.push(Summand {
                generators: corners.clone(),
                shift: 0,
            });
        }

        while let Some(Summand {
            mut generators,
            shift,
        }) = pending.pop()
        {
            context.spend(30 * (generators.len() * self.variables) as u64)?;
            let Some(pivot) = pivot(&generators, self.variables) else {
                for (degree, coefficient) in coprime_numerator(&generators, context)? {
                    *total.entry(shift + degree).or_default() += coefficient;
                }
                continue;
            };

            // This is the summand of I : p.
            let quotients = generators.iter().map(|m| m.over(&pivot).at(m.position));
            pending.push(Summand {
                generators: minimal_generators(quotients.collect(), context)?,
                shift: shift + pivot.degree(),
            });

            // This is the summand of I + p.
            generators.retain(|m| !pivot.divides(m));
            generators.push(pivot);
            pending.push(Summand { generators, shift });
        }

        total.retain(|_, coefficient| !coefficient.is_zero());
        Ok(total)
    }

    /// The dimension and the degree, from the first term of N(t) as a polynomial in 1 − t.
    pub fn dimension_and_degree(&self, context: &Context) -> Result<Growth> {
        let numerator = self.numerator(context)?;

        for k in 0..=self.variables {
            // The coefficient of (t − 1)^k in t^d is the binomial coefficient "d choose k".
            let mut taylor = BigInt::ZERO;
            for (&d, coefficient) in &numerator {
                taylor += coefficient * binomial(&d.into(), k);
            }

            if !taylor.is_zero() {
                return Ok(Growth {
                    dimension: (self.variables - k) as i64,
                    degree: if k % 2 == 0 { taylor } else { -taylor },
                });
            }
        }
        Ok(Growth {
            dimension: -1,
            degree: BigInt::ZERO,
        })
    }
}

/// The binomial coefficient "`top` choose `k`", for any integer `top`.
pub fn binomial(top: &BigInt, k: usize) -> BigInt {
    let mut value = BigInt::from(1);
    for i in 0..k {
        value = value * (top - i) / (i + 1);
    }
    value
}

/// The generators that no other divides, each once, by ascending degree.
fn minimal_generators(mut generators: Vec<Monomial>, context: &Context) -> Result<Vec<Monomial>> {
    generators.sort_by_cached_key(Monomial::degree);

    let mut kept: Vec<Monomial> = Vec::new();
    for m in generators {
        context.spend(5 * kept.len() as u64)?;
        if !kept.iter().any(|divisor| divisor.divides(&m)) {
            kept.push(m);
        }
    }
    Ok(kept)
}

/// The product of the 1 − t^d over the degrees d of the generators.
fn coprime_numerator(generators: &[Monomial], context: &Context) -> Result<Numerator> {
    let mut product = Numerator::new();
    product.insert(0, 1.into());

    for m in generators {
        context.spend(50 * product.len() as u64)?;
        for (degree, coefficient) in product.clone() {
            *product.entry(degree + m.degree()).or_default() -= coefficient;
        }
    }
    Ok(product)
}

/// A median power of the variable that occurs in the most of these minimal generators. There is
/// none when they are pairwise coprime.
fn pivot(generators: &[Monomial], variables: usize) -> Option<Monomial> {
    let containing = |i: usize| generators.iter().filter(move |m| m.exponents[i] > 0);
    let variable = (0..variables).max_by_key(|&i| containing(i).count())?;
    if containing(variable).count() < 2 {
        return None;
    }

    // A generator that is a power of the variable is left out. It lies in the ideal, so as a pivot
    // it would split nothing off.
    let mixed = containing(variable).filter(|m| m.support().count() > 1);
    let mut exponents: Vec<u32> = mixed.map(|m| m.exponents[variable]).collect();
    exponents.sort_unstable();

    let median = exponents[exponents.len() / 2];
    Some(Monomial::power(variables, variable, median).at(generators[0].position))
}
