//! Why some vectors are a Gröbner basis of a given module M, and what that decides.
//!
//! 1. They lie in M: a chain of steps makes them from the generators.
//! 2. They are a basis of the module that they generate, by `criterion`.
//! 3. That module is all of M: each generator leaves no remainder.
//!
//! For a two-sided module, the product of each vector with each generator of the algebra leaves no remainder
//! either. The module is then closed under the inverse of a scalar s too, since the chain M ⊆ M·s⁻¹ ⊆ … stops.
//!
//! A module over A/I is its preimage in A^m, which contains I·e_k at each position k. A basis of I, at each
//! position, therefore comes before the generators, and before the vectors of the basis.

use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::algebra::{Algebra, KEEPING, shifted};
use super::criterion::{Criterion, Multipliers};
use super::failure::{Check, require};
use super::format::{Basis, Division, Sum};
use super::leading::{Lead, Place, leading_term, reach};
use super::order::Order;
use super::ring::Coefficient;
use super::text::{self, Element};

/// A left or two-sided submodule of A^rank, with the order for its basis.
#[derive(PartialEq)]
pub struct Module {
    pub rank: usize,
    pub is_two_sided: bool,
    pub generators: Vec<Element>,
    pub order: Order,
}

/// A basis that has been checked.
pub struct Proved {
    pub algebra: Rc<Algebra>,
    pub is_tangled: bool,
    pub module: Module,
    pub vectors: Vec<Element>,
    pub leads: Vec<Lead>,
    /// The number of vectors that come from the basis of I.
    pub settled: usize,
}

impl Proved {
    /// `of_ideal` must be a basis of I.
    pub fn new(
        algebra: Rc<Algebra>,
        is_tangled: bool,
        module: Module,
        of_ideal: &[Element],
        evidence: &Basis,
    ) -> Check<Self> {
        let mut vectors = Vec::new();
        for position in (0..module.rank).take_while(|_| !of_ideal.is_empty()) {
            for g in of_ideal {
                (algebra.ring.spend)(2 * KEEPING + 1000 * g.len() as u64)?;
                vectors.push(algebra.product(
                    &shifted(&algebra.constant(algebra.ring.integer(1)), position),
                    g,
                )?);
            }
        }
        let settled = vectors.len();

        let members = members(
            &algebra,
            &module,
            [&vectors[..], &module.generators].concat(),
            evidence,
        )?;
        require!(
            evidence.basis.len() <= members.len(),
            "the basis repeats a vector"
        );
        for &number in &evidence.basis {
            let member = members
                .get(number)
                .ok_or("the basis refers to a step that is missing")?;
            (algebra.ring.spend)(member.values().map(|c| 100 + algebra.ring.cost(c)).sum())?;
            vectors.push(member.clone());
        }

        let leads = vectors
            .iter()
            .map(|b| Lead::of(b, &algebra, &module.order))
            .collect::<Check<_>>()?;
        let basis = Self {
            algebra,
            is_tangled,
            module,
            vectors,
            leads,
            settled,
        };
        basis.check_relations(&evidence.relations)?;
        basis.check_inclusions(&evidence.inclusions)?;
        Ok(basis)
    }

    fn check_relations(&self, relations: &[Sum]) -> Check {
        let checked = relations.iter().enumerate().map(|(k, sum)| {
            let multipliers = multipliers(&self.algebra, sum)?;
            require!(
                value(&self.algebra, &multipliers, &self.vectors)?.is_empty(),
                "relation {k} of the basis is not zero"
            );
            Ok(multipliers)
        });

        let Self {
            algebra,
            is_tangled,
            leads,
            ..
        } = self;
        Criterion {
            algebra,
            order: &self.module.order,
            is_tangled: *is_tangled,
            leads,
        }
        .check(checked, self.settled)
    }

    fn check_inclusions(&self, inclusions: &[Division]) -> Check {
        let (algebra, mut divisions) = (&self.algebra, inclusions.iter());
        for (k, generator) in self.module.generators.iter().enumerate() {
            require!(
                self.leaves_nothing(generator, divisions.next())?,
                "generator {k} is not shown to lie in the span of the basis"
            );
        }
        if !self.module.is_two_sided {
            return Ok(());
        }

        let factors = algebra.generators()?;
        for b in &self.vectors[self.settled..] {
            for factor in &factors {
                let product = algebra.product(b, factor)?;
                require!(
                    self.leaves_nothing(&product, divisions.next())?,
                    "the basis is not shown to be two-sided"
                );
            }
        }
        Ok(())
    }

    /// Whether the division shows that f lies in the module.
    pub fn leaves_nothing(&self, f: &Element, division: Option<&Division>) -> Check<bool> {
        Ok(remainder(&self.algebra, f, division, &self.vectors)?.is_empty())
    }

    /// Whether f lies in the module. The division must decide it: its remainder is zero, or has a leading term
    /// that no vector of the module has.
    pub fn contains(&self, f: &Element, division: Option<&Division>) -> Check<bool> {
        let remainder = remainder(&self.algebra, f, division, &self.vectors)?;
        if remainder.is_empty() {
            return Ok(true);
        }

        let Lead { place, content } = Lead::of(&remainder, &self.algebra, &self.module.order)?;
        let generator = self.leading_scalars(&place)?;
        require!(
            generator.is_zero() || !content.is_multiple_of(&generator),
            "a division is not finished"
        );
        Ok(false)
    }

    /// The generator of the ideal of the leading scalars that the module has at a place.
    fn leading_scalars(&self, place: &Place) -> Check<BigInt> {
        let ring = &self.algebra.ring;
        if !self.is_tangled {
            return reach(&self.leads, place, ring);
        }

        // Here only the vectors that lead at X itself tell what the leading coefficients at X are.
        (ring.spend)(self.leads.len() as u64 * self.module.order.cost())?;
        let at_x = || self.leads.iter().filter(|lead| lead.place.x == place.x);
        let is_known =
            at_x().next().is_some() || !self.leads.iter().any(|lead| lead.place.x_divides(place));
        require!(
            is_known,
            "the basis has no vector at a monomial of a remainder"
        );
        reach(at_x(), place, ring)
    }

    /// Checks that every term of f, but for the one at `exception`, is as in a normal form. Over a field no
    /// leading monomial divides it. Over ZZ or ZZ/n its scalar is the least residue of the leading scalars.
    pub fn check_normal(&self, f: &Element, exception: Option<&Place>) -> Check {
        let ring = &self.algebra.ring;
        for (x, c) in f {
            for (t, scalar) in ring.terms(c) {
                let place = Place { x: x.clone(), t };
                let generator = self.leading_scalars(&place)?;
                let is_residue = !ring.is_over_field
                    && whole(&scalar).is_positive()
                    && *whole(&scalar) < generator;
                require!(
                    generator.is_zero() || is_residue || exception == Some(&place),
                    "the result has a term that can be reduced"
                );
            }
        }
        Ok(())
    }

    pub fn leading_term(&self, f: &Element) -> Check<(Place, Coefficient)> {
        leading_term(f, &self.algebra, &self.module.order)
    }
}

/// A scalar of ZZ or ZZ/n that is not zero.
fn whole(scalar: &Coefficient) -> &BigInt {
    &scalar.numerator[0].1
}

/// Follows the chain of steps. Each adds a vector of the module to the `known` ones.
fn members(
    algebra: &Algebra,
    module: &Module,
    mut known: Vec<Element>,
    evidence: &Basis,
) -> Check<Vec<Element>> {
    for (k, step) in evidence.steps.iter().enumerate() {
        let mut sum = value(algebra, &multipliers(algebra, &step.from.sum)?, &known)?;
        if let Some(right) = &step.right {
            require!(module.is_two_sided, "step {k} multiplies on the wrong side");
            sum = algebra.product(&sum, &algebra.read(right)?)?;
        }

        let vector = algebra.read_vector(&step.value, module.rank)?;
        let agree = algebra
            .difference(scaled(algebra, &vector, &step.from)?, &sum)?
            .is_empty();
        require!(agree, "step {k} does not have the value that it states");
        known.push(vector);
    }
    Ok(known)
}

pub fn multipliers(algebra: &Algebra, sum: &Sum) -> Check<Multipliers> {
    let mut multipliers = Vec::new();
    for (&number, text) in sum {
        multipliers.push((number, algebra.read(text)?));
    }
    multipliers.retain(|(_, q)| !q.is_empty());
    Ok(multipliers)
}

pub fn value(algebra: &Algebra, multipliers: &Multipliers, vectors: &[Element]) -> Check<Element> {
    let mut sum = Element::new();
    for (number, q) in multipliers {
        let vector = vectors
            .get(*number)
            .ok_or("a sum refers to a vector that is missing")?;
        algebra.add_product(&mut sum, q, vector)?;
    }
    Ok(sum)
}

/// factor·f.
fn scaled(algebra: &Algebra, f: &Element, division: &Division) -> Check<Element> {
    let factor = text::coefficient(&algebra.ring, division.factor.as_deref().unwrap_or("1"))?;
    require!(algebra.ring.is_unit(&factor)?, "a factor is no unit");
    algebra.product(&algebra.constant(factor), f)
}

/// factor·f − sum.
pub fn remainder(
    algebra: &Algebra,
    f: &Element,
    division: Option<&Division>,
    vectors: &[Element],
) -> Check<Element> {
    let division = division.ok_or("a division is missing")?;
    let sum = value(algebra, &multipliers(algebra, &division.sum)?, vectors)?;
    algebra.difference(scaled(algebra, f, division)?, &sum)
}
