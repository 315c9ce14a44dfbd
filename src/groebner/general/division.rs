//! The division algorithm over a GSI ring: Theorem 2.2.2 of the thesis.
//!
//! To cancel a term c·X, take the multiples x^θ·g of the divisors that have the leading monomial X.
//! If c lies in the left ideal of their leading coefficients, the ring gives cofactors b, and
//! Σ b·x^θ·g is subtracted. Over a field one multiple is enough; over other rings it can take
//! several. A term that cannot be cancelled moves to the remainder.
//!
//! Throughout, f = Σ quotient·divisor + remainder + rest. Each step lowers the leading monomial of
//! the rest, and the order is a well-order, so the division ends.

use super::steps;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};

/// How far a division goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Stop at the first leading term that cannot be cancelled.
    Top,
    /// Cancel every term that can be cancelled.
    Full,
    /// Also replace each other coefficient by its remainder modulo the leading coefficients.
    Canonical,
}

/// A divisor, with the number by which combinations refer to it.
pub struct Divisor<'a, R: Gsi> {
    pub number: usize,
    pub polynomial: &'a Polynomial<R>,
}

impl<R: Gsi> Clone for Divisor<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R: Gsi> Copy for Divisor<'_, R> {}

impl<'a, R: Gsi> Divisor<'a, R> {
    pub fn leading_monomial(&self) -> &'a Monomial {
        self.polynomial.leading_monomial()
    }
}

/// The polynomials as divisors, numbered from 0.
pub fn numbered<R: Gsi>(polynomials: &[Polynomial<R>]) -> Vec<Divisor<'_, R>> {
    polynomials
        .iter()
        .enumerate()
        .map(|(number, polynomial)| Divisor { number, polynomial })
        .collect()
}

/// For a monomial, the divisors that may reduce it, the preferred one first.
pub type Usable<'a, 'b, R> = &'a dyn Fn(&Monomial) -> &'b [Divisor<'b, R>];

/// A left combination of numbered vectors: the term b·x^θ·e_k stands for b·x^θ times vector k.
///
/// The terms at each position are sorted, but the positions come in the order in which they arose.
pub type Combination<R> = Polynomial<R>;

/// The `limit` of [`Multiples::new`] that takes every multiple.
pub const ALL: usize = usize::MAX;

/// The multiples x^θ·g of some divisors that have a given leading monomial.
pub struct Multiples<R: Gsi> {
    /// Each x^θ, with the number of g as its position.
    pub multipliers: Vec<Monomial>,
    /// The leading coefficient of each x^θ·g.
    pub coefficients: Vec<R::Element>,
}

impl<R: Gsi> Multiples<R> {
    /// The first `limit` of them.
    pub fn new(
        algebra: &Algebra<R>,
        monomial: &Monomial,
        divisors: &[Divisor<R>],
        limit: usize,
        context: &Context,
    ) -> Result<Self> {
        context.spend(5 * divisors.len() as u64)?;

        let mut multiples = Self {
            multipliers: Vec::new(),
            coefficients: Vec::new(),
        };
        for divisor in divisors {
            if multiples.multipliers.len() == limit {
                break;
            }
            if let Some(lead) = divisor.polynomial.first()
                && lead.monomial.divides(monomial)
            {
                let theta = monomial.over(&lead.monomial);
                let coefficient = algebra
                    .kernel()
                    .leading_coefficient(&theta, lead, context)?;
                multiples.coefficients.push(coefficient);
                multiples.multipliers.push(theta.at(divisor.number as u32));
            }
        }
        Ok(multiples)
    }

    /// The combination that takes each multiple with its cofactor.
    pub fn with(&self, ring: &R, cofactors: Vec<R::Element>) -> Combination<R> {
        let pairs = self.multipliers.iter().zip(cofactors);
        pairs
            .filter(|(_, b)| !ring.is_zero(b))
            .map(|(multiplier, b)| Term::new(multiplier.clone(), b))
            .collect()
    }

    /// A combination whose value has the leading coefficient `c`, if there is one. It uses the
    /// first multiple that reaches `c` alone, and several only when none does.
    pub fn reaching(
        &self,
        ring: &R,
        c: &R::Element,
        context: &Context,
    ) -> Result<Option<Combination<R>>> {
        for (multiplier, lead) in self.multipliers.iter().zip(&self.coefficients) {
            if let Some(cofactors) = ring.cofactors_in(c, std::slice::from_ref(lead), context)? {
                let terms = cofactors
                    .into_iter()
                    .map(|b| Term::new(multiplier.clone(), b));
                return Ok(Some(terms.collect()));
            }
        }
        if self.coefficients.len() < 2 {
            return Ok(None);
        }

        let cofactors = ring.cofactors_in(c, &self.coefficients, context)?;
        Ok(cofactors.map(|cofactors| self.with(ring, cofactors)))
    }
}

/// The value of a [`Combination`] of the divisors.
pub fn expand<R: Gsi>(
    algebra: &Algebra<R>,
    combination: &[Term<R>],
    divisors: &[Divisor<R>],
    context: &Context,
) -> Result<Polynomial<R>> {
    let mut sum = Polynomial::zero();
    for term in combination {
        let divisor = divisors
            .iter()
            .find(|divisor| divisor.number == term.position());
        let divisor = divisor.expect("a combination refers only to its divisors");

        let multiple = algebra.product(&[term.clone().at(0)], divisor.polynomial, context)?;
        sum = algebra.sum(sum, multiple, context)?;
    }
    Ok(sum)
}

/// f = Σ quotient_k·divisor_k + remainder.
pub struct Divided<R: Gsi> {
    /// The vector that has each quotient at the number of its divisor.
    pub quotients: Polynomial<R>,
    pub remainder: Polynomial<R>,
}

/// Divides `f`, and shows each subtraction as a step.
pub fn divide<R: Gsi>(
    algebra: &Algebra<R>,
    f: Polynomial<R>,
    usable: Usable<R>,
    depth: Depth,
    context: &Context,
) -> Result<Divided<R>> {
    let mut quotients = Vec::new();
    let mut remainder = Vec::new();
    let mut rest = f.into_iter();

    while let Some(lead) = rest.as_slice().first() {
        let divisors = usable(&lead.monomial);
        let Some(step) = reduction_of(algebra, lead, divisors, depth, context)? else {
            if depth == Depth::Top {
                break;
            }
            remainder.extend(rest.next());
            continue;
        };

        let negative = expand(
            algebra,
            &algebra.negated(&step.combination),
            divisors,
            context,
        )?;
        rest = algebra.sum(rest.collect(), negative, context)?.into_iter();
        context.show_step(|| {
            let left = remainder.iter().chain(rest.as_slice()).cloned().collect();
            let divisors = divisors.iter().map(|divisor| divisor.polynomial);
            steps::subtraction(algebra, &step.combination, divisors, &left, context)
        })?;

        if !step.cancels {
            remainder.extend(rest.next());
        }
        quotients.extend(step.combination);
    }

    Ok(Divided {
        quotients: algebra.collect(quotients, context)?,
        remainder: remainder.into_iter().chain(rest).collect(),
    })
}

/// What to subtract in order to reduce one term.
struct Reduction<R: Gsi> {
    combination: Combination<R>,
    /// Whether the term disappears. If not, its coefficient becomes the canonical remainder.
    cancels: bool,
}

/// The reduction of a term by the divisors, unless the term has to stay as it is.
fn reduction_of<R: Gsi>(
    algebra: &Algebra<R>,
    term: &Term<R>,
    divisors: &[Divisor<R>],
    depth: Depth,
    context: &Context,
) -> Result<Option<Reduction<R>>> {
    let ring = algebra.coefficients();
    let limit = if ring.is_field() { 1 } else { ALL };
    let multiples = Multiples::new(algebra, &term.monomial, divisors, limit, context)?;

    let kept = if depth == Depth::Canonical && !multiples.coefficients.is_empty() {
        ring.remainder_in(&term.coefficient, &multiples.coefficients, context)?
    } else {
        ring.zero()
    };
    if kept == term.coefficient {
        return Ok(None);
    }

    let removed = ring.sub_in(&term.coefficient, &kept, context)?;
    let combination = multiples.reaching(ring, &removed, context)?;
    Ok(combination.map(|combination| Reduction {
        combination,
        cancels: ring.is_zero(&kept),
    }))
}

/// Multiplies `f` by the unit that keeps its coefficients small.
pub fn normalized<R: Gsi>(ring: &R, f: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
    let (monomials, mut coefficients): (Vec<_>, Vec<_>) = f
        .into_iter()
        .map(|term| (term.monomial, term.coefficient))
        .unzip();
    ring.normalize_in(&mut coefficients, context)?;

    Ok(monomials
        .into_iter()
        .zip(coefficients)
        .map(|(monomial, c)| Term::new(monomial, c))
        .collect())
}

/// The remainder of `f` over a field, up to a factor, with its first `kept` terms left unreduced.
///
/// Each step scales `f` as well as the divisor, which keeps fractions out of the coefficients.
pub fn pseudo_remainder<R: Gsi>(
    algebra: &Algebra<R>,
    f: Polynomial<R>,
    usable: Usable<R>,
    mut kept: usize,
    context: &Context,
) -> Result<Polynomial<R>> {
    let ring = algebra.coefficients();
    let mut f = normalized(ring, f, context)?;
    let mut mean_size = f.size(ring) / f.len().max(1) as u64;

    while let Some(term) = f.get(kept) {
        let divisors = usable(&term.monomial);
        let mut multiples = Multiples::new(algebra, &term.monomial, divisors, 1, context)?;
        let Some(lead) = multiples.coefficients.pop() else {
            kept += 1;
            continue;
        };

        let mut factors = [lead, ring.neg(&term.coefficient)];
        ring.normalize_in(&mut factors, context)?;
        let [of_f, of_divisor] = factors;

        let scaled = f.scaled(&of_f, ring, context)?;
        let multiple = expand(
            algebra,
            &multiples.with(ring, vec![of_divisor]),
            divisors,
            context,
        )?;
        f = algebra.sum(scaled, multiple, context)?;

        // Removing the content costs gcds, so it waits until the coefficients have grown by half.
        if 2 * f.size(ring) > 3 * (mean_size + 2) * f.len() as u64 {
            f = normalized(ring, f, context)?;
            mean_size = f.size(ring) / f.len() as u64;
        }
    }
    normalized(ring, f, context)
}
