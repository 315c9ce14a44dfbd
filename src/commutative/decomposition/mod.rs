//! Factors, radicals, primes and primary components, in a commutative algebra over QQ or a finite field.
//!
//! This file carries the user's input to a plain polynomial ring in degrevlex, and the results back. An ideal of a quotient goes
//! as its preimage. Random choices only steer the search, so a result is as certain as the bases that it was read from.
//!
//! | File | What it is for |
//! |---|---|
//! | `ideals` | That ring, with intersections, quotients and saturations |
//! | `points` | The primes of an ideal of dimension zero |
//! | `fibre` | From positive dimension to dimension zero, and back |
//! | `special_fibres` | A quick proof that such a fibre is a field |
//! | `cases` | The zero set as a union of irreducible pieces |
//! | `primes` | The minimal primes, from those pieces |
//! | `radical` | The radical |
//! | `primary` | Primary components |
//! | `noether` | Noether normalisation |

mod cases;
mod fibre;
mod ideals;
mod noether;
mod points;
mod primary;
mod primes;
mod radical;
mod special_fibres;

use std::cmp::Ordering;

use itertools::Itertools;

use crate::algebra::{Algebra, Element, LeftModel, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::module::Submodule;
use crate::ring::{Coefficients, Polynomial};
use ideals::{Ideal, Space, is_unit};

/// f = unit·∏ factor^multiplicity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factors {
    /// The leading coefficient in the field. The variables of polynomial coefficients count as variables here.
    pub unit: Element,
    /// They are monic, irreducible and distinct, and their leading monomials ascend.
    pub factors: Vec<Element>,
    /// One for each factor.
    pub multiplicities: Vec<u32>,
}

/// An ideal as an intersection of primary ideals, of which none can be left out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PrimaryDecomposition {
    /// Those at minimal primes are unique. Those at embedded primes are one choice among many.
    pub components: Vec<Submodule>,
    /// The radical of each component. They are distinct, and those of higher dimension come first.
    pub primes: Vec<Submodule>,
}

/// The way between the user's algebra and the polynomial ring.
struct Passage {
    given: Algebra,
    model: LeftModel<Coefficients>,
    space: Space,
}

impl Passage {
    fn new(algebra: &Algebra, purpose: &str, context: &Context) -> Result<Self> {
        algebra.require_commutative(purpose)?;
        let model = LeftModel::flat(algebra, Side::Left, context)?;

        let field = model.algebra.coefficients();
        ensure!(
            field.is_rationals_or_finite_field(),
            Undefined,
            "{purpose} is supported over QQ and finite fields, and not over {}",
            algebra.coefficients()
        );

        let space = Space::new(field, model.algebra.variables().to_vec(), context)?;
        Ok(Self {
            given: algebra.clone(),
            model,
            space,
        })
    }

    /// The generators of the preimage of an ideal.
    fn there(&self, ideal: &Submodule, context: &Context) -> Result<Vec<Polynomial>> {
        let flat = &self.model.algebra;

        // If the variables commute only in the quotient, its generators need not generate its ideal commutatively.
        let defining = if flat.cover().kernel().rules().next().is_none()
            && flat.kernel().has_central_coefficients()
        {
            flat.ideal_generators()
        } else {
            flat.defining_basis(context)?
        };
        let generators = self.model.all_to_model(ideal.terms(), context)?;
        Ok(self
            .space
            .algebra
            .adopt_all(&[&generators[..], defining].concat()))
    }

    fn element(&self, f: Polynomial, context: &Context) -> Result<Element> {
        Ok(self.given.element(self.model.from_model(f, context)?))
    }

    /// The ideal with its reduced basis in the user's algebra.
    fn back(&self, ideal: Ideal, context: &Context) -> Result<Submodule> {
        let flat = &self.model.algebra;
        let is_basis =
            !flat.is_quotient() && flat.order().agrees_on_elements(self.space.algebra.order());

        let ideal = Submodule::new(
            &self.given,
            1,
            Side::Left,
            self.model.all_from_model(ideal, context)?,
        );
        if is_basis {
            Ok(ideal.known_reduced())
        } else {
            ideal.reduced_in(context)
        }
    }

    /// The places of some primes when they are sorted: by codimension, and then by their bases as they are written. So the order
    /// does not depend on the way in which they were found.
    fn ranking(&self, primes: &[&Ideal], context: &Context) -> Result<Vec<usize>> {
        let codimensions: Vec<usize> = primes
            .iter()
            .map(|prime| self.space.codimension(prime, context))
            .try_collect()?;
        let by_basis = |a: &Ideal, b: &Ideal| {
            let comparisons = a
                .iter()
                .zip(b)
                .map(|(f, g)| compare(&self.space.algebra, f, g));
            comparisons
                .into_iter()
                .find(|c| c.is_ne())
                .unwrap_or(a.len().cmp(&b.len()))
        };
        Ok((0..primes.len())
            .sorted_by(|&i, &j| {
                codimensions[i]
                    .cmp(&codimensions[j])
                    .then_with(|| by_basis(primes[i], primes[j]))
            })
            .collect())
    }
}

/// A total order on polynomials: by their monomials from the largest on, and then by their text.
fn compare(algebra: &Algebra, f: &Polynomial, g: &Polynomial) -> Ordering {
    if f == g {
        return Ordering::Equal;
    }
    let mut comparisons = f
        .monomials()
        .zip(g.monomials())
        .map(|(a, b)| algebra.order().cmp(a, b));
    let by_monomials = comparisons
        .find(|c| c.is_ne())
        .unwrap_or(f.len().cmp(&g.len()));
    by_monomials.then_with(|| algebra.show(f).cmp(&algebra.show(g)))
}

impl Element {
    /// The irreducible factors of a commutative polynomial over QQ or a finite field. The result is always proved.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["x", "y"]).build()?;
    /// let found = a.parse("2*x^3 - 2*x^2*y - 2*x*y^2 + 2*y^3")?.factor()?;
    /// assert_eq!(found.unit.to_string(), "2");
    /// assert_eq!(found.factors, [a.parse("x + y")?, a.parse("x - y")?]);
    /// assert_eq!(found.multiplicities, [1, 2]);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factors> {
        Context::enter(|context| self.factor_in(context))
    }

    pub(crate) fn factor_in(&self, context: &Context) -> Result<Factors> {
        context.mark_probabilistic_if(self.probabilistic);
        let passage = Passage::new(&self.algebra, "factorisation", context)?;
        let (flat, space) = (&passage.model.algebra, &passage.space);
        ensure!(
            !flat.is_quotient(),
            Undefined,
            "factorisation needs a polynomial ring, with no quotient and no inverses"
        );
        ensure!(!self.is_zero(), Undefined, "0 has no factorisation");

        let f = passage.model.to_model(&self.terms, context)?;
        let mut monic = Vec::new();
        for factor in space
            .ring
            .monic_factors(&space.algebra.adopt(f.clone()), context)?
        {
            monic.push((
                space
                    .ring
                    .normal_associate(flat.adopt(factor.polynomial), context)?,
                factor.multiplicity,
            ));
        }
        monic.sort_by(|(f, _), (g, _)| compare(flat, f, g));

        let element = |f| Ok(passage.element(f, context)?.marked_if(self.probabilistic));
        let (factors, multiplicities): (Vec<_>, _) = monic.into_iter().unzip();
        Ok(Factors {
            unit: element(flat.constant(f.leading_coefficient().clone()))?,
            factors: factors.into_iter().map(element).collect::<Result<_>>()?,
            multiplicities,
        })
    }
}

/// These take an ideal of a commutative algebra over QQ or a finite field. The ideals that they give have their reduced bases
/// for generators.
impl Submodule {
    /// Runs a computation on the generators in the polynomial ring. It also says whether the result is marked.
    fn decompose<T>(
        &self,
        purpose: &str,
        context: &Context,
        work: impl FnOnce(&Passage, &[Polynomial]) -> Result<T>,
    ) -> Result<(T, bool)> {
        let passage = Passage::new(self.algebra(), purpose, context)?;
        ensure!(
            self.rank() == 1,
            Undefined,
            "{purpose} needs an ideal, not a module of rank {}",
            self.rank()
        );

        let outcome = self.observed(context, |_| work(&passage, &passage.there(self, context)?))?;
        Ok((outcome.value, outcome.probabilistic))
    }

    /// The ideal of all elements that have a power in this one.
    pub fn radical(&self) -> Result<Self> {
        Context::enter(|context| self.radical_in(context))
    }

    pub(crate) fn radical_in(&self, context: &Context) -> Result<Self> {
        let (radical, is_marked) =
            self.decompose("the radical", context, |passage, generators| {
                passage.back(passage.space.radical(generators, context)?, context)
            })?;
        Ok(radical.marked_if(is_marked))
    }

    /// The least primes that contain this ideal, those of higher dimension first. They are the ideals of the irreducible components
    /// of its zero set. The unit ideal has none.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["x", "y", "z"]).build()?;
    /// let primes = a.ideal(["x*z", "y*z^2"])?.minimal_primes()?;
    /// assert_eq!([primes[0].to_string(), primes[1].to_string()], ["[z]", "[y, x]"]);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn minimal_primes(&self) -> Result<Vec<Self>> {
        Context::enter(|context| self.minimal_primes_in(context))
    }

    pub(crate) fn minimal_primes_in(&self, context: &Context) -> Result<Vec<Self>> {
        let (primes, is_marked) = self.decompose(
            "the decomposition into primes",
            context,
            |passage, generators| {
                let primes = passage.space.minimal_primes(generators, context)?;
                let ranking = passage.ranking(&primes.iter().collect_vec(), context)?;
                ranking
                    .into_iter()
                    .map(|k| passage.back(primes[k].clone(), context))
                    .collect()
            },
        )?;
        Ok(all_marked_if(primes, is_marked))
    }

    /// The primes of a primary decomposition. Those that are not minimal are called embedded.
    pub fn associated_primes(&self) -> Result<Vec<Self>> {
        Ok(self.primary_decomposition()?.primes)
    }

    /// An irredundant primary decomposition. That of the unit ideal is empty.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["x", "y"]).build()?;
    /// let ideal = a.ideal(["x^2", "x*y"])?;
    /// let found = ideal.primary_decomposition()?;
    /// assert_eq!(found.primes[1].to_string(), "[y, x]");
    /// assert!(found.components[0].intersect(&found.components[1])?.equals(&ideal)?);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn primary_decomposition(&self) -> Result<PrimaryDecomposition> {
        Context::enter(|context| self.primary_decomposition_in(context))
    }

    pub(crate) fn primary_decomposition_in(
        &self,
        context: &Context,
    ) -> Result<PrimaryDecomposition> {
        let ((components, primes), is_marked) =
            self.decompose("primary decomposition", context, |passage, generators| {
                let found = passage.space.primary_decomposition(generators, context)?;

                let (mut components, mut primes) = (Vec::new(), Vec::new());
                for k in passage.ranking(
                    &found.iter().map(|component| &component.prime).collect_vec(),
                    context,
                )? {
                    components.push(passage.back(found[k].primary.clone(), context)?);
                    primes.push(passage.back(found[k].prime.clone(), context)?);
                }
                Ok((components, primes))
            })?;
        Ok(PrimaryDecomposition {
            components: all_marked_if(components, is_marked),
            primes: all_marked_if(primes, is_marked),
        })
    }

    /// Whether the quotient is an integral domain. So the unit ideal is not prime.
    pub fn is_prime(&self) -> Result<bool> {
        Context::enter(|context| self.is_prime_in(context))
    }

    pub(crate) fn is_prime_in(&self, context: &Context) -> Result<bool> {
        let (is_prime, _) = self.decompose(
            "the test for a prime ideal",
            context,
            |Passage { space, .. }, generators| {
                Ok(space.minimal_primes(generators, context)?
                    == [space.ideal(generators.to_vec(), context)?])
            },
        )?;
        Ok(is_prime)
    }

    /// Whether the ideal is proper, and every zero divisor of its quotient is nilpotent.
    pub fn is_primary(&self) -> Result<bool> {
        Context::enter(|context| self.is_primary_in(context))
    }

    pub(crate) fn is_primary_in(&self, context: &Context) -> Result<bool> {
        let (is_primary, _) = self.decompose(
            "the test for a primary ideal",
            context,
            |passage, generators| passage.space.is_primary(generators, context),
        )?;
        Ok(is_primary)
    }

    /// As many elements as the dimension, algebraically independent modulo this ideal, over which the quotient is a finite module.
    /// Over QQ they are variables or linear forms. Over a small field they may have a higher degree.
    pub fn noether_normalization(&self) -> Result<Vec<Element>> {
        Context::enter(|context| self.noether_normalization_in(context))
    }

    pub(crate) fn noether_normalization_in(&self, context: &Context) -> Result<Vec<Element>> {
        let (elements, is_marked) = self.decompose("Noether normalisation", context, |passage, generators| {
            let ideal = passage.space.ideal(generators.to_vec(), context)?;
            ensure!(!is_unit(&ideal), Undefined, "the unit ideal has no Noether normalisation, since its quotient is the zero ring");

            let parameters = passage.space.noether_normalization(&ideal, context)?;
            parameters.into_iter().map(|f| passage.element(f, context)).collect::<Result<Vec<_>>>()
        })?;
        Ok(elements
            .into_iter()
            .map(|f| f.marked_if(is_marked))
            .collect())
    }
}

fn all_marked_if(ideals: Vec<Submodule>, is_marked: bool) -> Vec<Submodule> {
    ideals
        .into_iter()
        .map(|ideal| ideal.marked_if(is_marked))
        .collect()
}
