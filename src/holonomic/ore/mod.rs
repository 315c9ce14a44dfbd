//! Operators over a field K(t…) that commute with each other and act as derivations or as shifts.
//!
//! An ideal I of finite rank makes A/I a vector space of finite dimension on which the operators act.
//! Closure properties are linear algebra in such spaces.
//!
//! | File | Job |
//! |---|---|
//! | `mod` | The algebra, as one of such operators |
//! | `elementary` | An operator that acts on one variable, in one of the usual ways |
//! | `action` | A space with the matrices of the operators, and products of such spaces |
//! | `walk` | The annihilator of a vector, monomial by monomial |
//! | `closure` | Pfaffian systems, and symmetric products and powers |
//! | `expression`, `atoms` | The annihilator of an expression; the special functions in it |
//! | `single` | What concerns one operator at a time: lclm, gcrd, its action, its sequences |

mod action;
mod atoms;
mod closure;
mod elementary;
mod expression;
mod single;
mod walk;

pub use action::Action;
pub use closure::Pfaffian;
pub use elementary::{Elementary, Law, logarithm};
pub use expression::{Lookup, SPECIAL_FUNCTIONS};
pub use walk::{Images, Kernel, walk};

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::linear::quotient;
use crate::ring::{Coefficients, Ring, Scalar};

/// An algebra in which each variable is a derivation or a shift of the coefficients. A shift is any
/// endomorphism.
#[derive(Clone)]
pub struct Ore {
    pub algebra: Algebra,
}

impl Ore {
    /// `purpose` says what needs such an algebra.
    pub fn new(algebra: &Algebra, purpose: &str) -> Result<Self> {
        ensure!(
            algebra.coefficients().is_field(),
            Undefined,
            "{purpose} needs operators over a field of functions, as in operators(Dx, Sn), and {} is no field",
            algebra.coefficients()
        );
        Self::over_any_ring(algebra, purpose)
    }

    fn over_any_ring(algebra: &Algebra, purpose: &str) -> Result<Self> {
        algebra.require_extension(purpose)?;
        let names = algebra.variables();

        if let Some(rule) = algebra.kernel().rules().next() {
            return Err(error!(
                Undefined,
                "{purpose} needs operators that commute with each other, as in operators(Dx, Sn), and {} and {} do not",
                names[rule.earlier],
                names[rule.later]
            ));
        }
        for (twist, name) in algebra.kernel().twists.iter().zip(names) {
            let is_pure = twist.has_sigma != twist.has_delta;
            let fault = if twist.has_sigma {
                "has both a σ and a δ"
            } else {
                "commutes with every coefficient"
            };
            ensure!(
                is_pure,
                Undefined,
                "{purpose} needs each variable to be a derivation or a shift, and {name} {fault}"
            );
        }
        Ok(Self {
            algebra: algebra.clone(),
        })
    }

    pub fn field(&self) -> &Coefficients {
        self.algebra.coefficients()
    }

    pub fn operator_count(&self) -> usize {
        self.algebra.variable_count()
    }

    pub fn name(&self, operator: usize) -> &str {
        &self.algebra.variables()[operator]
    }

    pub fn is_shift(&self, operator: usize) -> bool {
        self.algebra.kernel().twists[operator].has_sigma
    }

    /// The operator applied to a function of the field: σ(f) for a shift, and δ(f) for a derivation.
    pub fn act(&self, operator: usize, f: &Scalar, context: &Context) -> Result<Scalar> {
        if self.is_shift(operator) {
            self.algebra.kernel().sigma(operator, f, context)
        } else {
            self.algebra.kernel().delta(operator, f, context)
        }
    }

    /// Whether the operator takes `f` for a constant.
    pub fn fixes(&self, operator: usize, f: &Scalar, context: &Context) -> Result<bool> {
        let image = self.act(operator, f, context)?;
        Ok(if self.is_shift(operator) {
            image == *f
        } else {
            image.is_zero()
        })
    }

    /// Whether every operator takes `f` for a constant.
    pub fn is_constant(&self, f: &Scalar, context: &Context) -> Result<bool> {
        self.algebra.kernel().is_central(f, context)
    }

    /// σ(f)/f or δ(f)/f.
    pub fn ratio(&self, operator: usize, f: &Scalar, context: &Context) -> Result<Scalar> {
        quotient(self.field(), &self.act(operator, f, context)?, f, context)
    }
}
