//! The use of a known Hilbert series to skip pairs that would reduce to zero.
//!
//! A homogeneous ideal has the same series as its leading monomials, in every order. Suppose that
//! the basis is complete below degree d. Then the numerators of the two series first differ at t^d or
//! later, and the difference at t^d is the number of leading monomials that are still missing there.
//! Once none is, the other pairs of that degree need not be reduced.
//!
//! Source: C. Traverso, *Hilbert functions and the Buchberger algorithm*, 1996.

use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::monomial::hilbert::Numerator;
use crate::monomial::staircase::Staircase;

pub struct Guide {
    /// The leading monomials so far, with the homogenising variable as their last.
    leads: Vec<Monomial>,
    /// The numerator of their series, less that of the ideal.
    excess: Numerator,
}

impl Guide {
    /// The guide to a homogenised ideal whose series has this numerator.
    pub fn new(numerator: &Numerator) -> Self {
        let mut excess: Numerator = numerator.iter().map(|(&d, c)| (d, -c)).collect();
        *excess.entry(0).or_default() += 1;
        Self {
            leads: Vec::new(),
            excess,
        }
    }

    /// Takes note of a new leading monomial m, which removes t^(deg m)·N(I : m) from the numerator
    /// N(I) of the earlier ones.
    pub fn add(&mut self, mut lead: Monomial, ecart: i64, context: &Context) -> Result<()> {
        lead.exponents.push(ecart as u32);
        context.spend(50 * self.leads.len() as u64)?;

        let quotients = self.leads.iter().map(|m| m.over(&lead));
        let colon = Staircase::new(lead.exponents.len(), 1, quotients, context)?;
        for (degree, c) in colon.numerator(context)? {
            *self.excess.entry(degree + lead.degree()).or_default() -= c;
        }
        self.leads.push(lead);
        Ok(())
    }

    /// The number of leading monomials that are missing in the lowest degree that is not finished.
    /// It is `usize::MAX` if the series turns out to be that of another ideal, as it may in an
    /// unlucky image.
    pub fn missing(&self, degree: i64) -> usize {
        let degree = degree as u64;
        if self.excess.range(..degree).any(|(_, c)| c.bits() > 0) {
            return usize::MAX;
        }
        let count = self.excess.get(&degree);
        count.map_or(0, |count| count.try_into().unwrap_or(usize::MAX))
    }
}
