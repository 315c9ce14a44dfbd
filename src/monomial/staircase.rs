//! The monomials outside a monomial submodule: their Hilbert series, and the list when it is
//! finite.
//!
//! A monomial submodule has one ideal at each position. Their series, which
//! [`hilbert`](super::hilbert) computes, add up.

use num_bigint::BigInt;

use super::Monomial;
use super::hilbert::{FirstTerm, Invariant, Numerator, Recursion, codimension, minimal_generators};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;

/// The complement of the submodule of a free module that some monomials generate.
pub struct Staircase {
    variables: usize,
    /// The minimal generators at each position.
    corners: Vec<Vec<Monomial>>,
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
        self.proper_ideals().all(|corners| {
            let powers = corners.iter().filter(|m| m.support().count() == 1);
            powers.count() == self.variables
        })
    }

    /// The minimal generators at each position where the staircase is not empty.
    fn proper_ideals(&self) -> impl Iterator<Item = &Vec<Monomial>> {
        let is_proper = |corners: &&Vec<Monomial>| !corners.iter().any(Monomial::is_constant);
        self.corners.iter().filter(is_proper)
    }

    fn contains(&self, m: &Monomial) -> bool {
        let corners = &self.corners[m.position as usize];
        !corners.iter().any(|corner| corner.divides(m))
    }

    /// The monomials of a finite staircase. A divisor comes before its multiples.
    pub fn monomials(&self, context: &Context) -> Result<Vec<Monomial>> {
        let count = self.degree(context)?;
        ensure!(
            count <= limits::LISTED.into(),
            Limit,
            "{count} standard monomials pass the limit of {}",
            limits::LISTED
        );

        self.monomials_up_to(u64::MAX, context)
    }

    /// The monomials of at most this total degree. A divisor comes before its multiples.
    pub fn monomials_up_to(&self, degree: u64, context: &Context) -> Result<Vec<Monomial>> {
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
        while let Some(m) = found.get(next).filter(|m| m.degree() < degree).cloned() {
            ensure!(
                found.len() <= limits::LISTED,
                Limit,
                "the standard monomials pass the limit of {}",
                limits::LISTED
            );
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
        Ok(self.sum_over_positions(context)?.unwrap_or_default())
    }

    /// The order of the pole of the Hilbert series at 1, or −1 when the staircase is empty.
    pub fn dimension(&self, context: &Context) -> Result<i64> {
        let mut dimension = -1;
        for corners in self.proper_ideals() {
            dimension = dimension.max((self.variables - codimension(corners, context)?) as i64);
        }
        Ok(dimension)
    }

    /// The value at 1 of the numerator in lowest terms. For a finite staircase this is the number
    /// of monomials.
    pub fn degree(&self, context: &Context) -> Result<BigInt> {
        let first_term = self.sum_over_positions::<FirstTerm>(context)?;
        Ok(first_term.map_or(BigInt::ZERO, |term| term.degree))
    }

    /// There is no sum when the staircase is empty.
    fn sum_over_positions<T: Invariant>(&self, context: &Context) -> Result<Option<T>> {
        let mut recursion = Recursion::<T>::new();
        let mut sum: Option<T> = None;
        for corners in self.proper_ideals() {
            let value = recursion.of_ideal(corners.clone(), context)?;
            sum = Some(match sum {
                Some(sum) => sum.plus_shifted(value, 0),
                None => value,
            });
        }
        Ok(sum)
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
