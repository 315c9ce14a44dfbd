//! Sums of modules, and products of an ideal with a module.
//!
//! I·M holds every sum of products a·v. For a left module M = Σ A·g that is Σ I·A·g, and I·A is the
//! two-sided ideal that a left ideal I generates. So I·M has the generators t·g, where t runs over left
//! generators of that two-sided ideal. The products of the given generators alone are too few: in the
//! Weyl algebra, (A·x)·(A·x) contains x and not only x².
//!
//! For a right ideal and a right module it is the other way round, and M is the one to be closed.

use itertools::Itertools;

use super::Submodule;
use crate::algebra::{Gsi, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::ring::Ring;
use crate::syntax::bounded;

impl<R: Gsi> Submodule<R> {
    /// The sum of two modules. Its generators are those of the first and then those of the second.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.sum_in(other, context))
    }

    pub(crate) fn sum_in(&self, other: &Self, context: &Context) -> Result<Self> {
        let (this, other) = self.in_one_free_module(other, context)?;
        let side = if this.side == Side::TwoSided {
            other.side
        } else {
            this.side
        };

        this.derive(context, |_| {
            let generators = [&this.generators[..], &other.generators].concat();
            Ok(Self::new(&this.algebra, this.rank, side, generators))
        })
    }

    /// The module of all sums of products a·v, with a in this ideal and v in `module`. In a
    /// noncommutative algebra the products of the generators do not generate it.
    ///
    /// It is a left module if the ideal is one, and a right module if `module` is. A right ideal
    /// times a left module is neither, and is refused.
    pub fn product(&self, module: &Self) -> Result<Self> {
        Context::enter(|context| self.product_in(module, context))
    }

    pub(crate) fn product_in(&self, module: &Self, context: &Context) -> Result<Self> {
        self.algebra.require_same(&module.algebra)?;
        self.require_ideal()?;

        self.derive(context, |_| {
            context.mark_probabilistic_if(module.probabilistic);
            let closed = |m: &Self| if m.side == Side::TwoSided { Ok(m.clone()) } else { m.two_sided_in(context) };

            match (self.side, module.side) {
                _ if self.algebra.is_commutative() => self.products_of_generators(module, module.side, context),
                (Side::Right, Side::Left) => Err(error!(
                    Undefined,
                    "a right ideal times a left module is closed on neither side; put both on one side"
                )),
                (Side::Right, _) => self.products_of_generators(&closed(module)?.right_in(context)?, Side::Right, context),
                (_, Side::Left) => closed(self)?.products_of_generators(module, Side::Left, context),
                (_, Side::Right | Side::TwoSided) => closed(self)?.products_of_generators(&closed(module)?, Side::TwoSided, context),
            }
        })
    }

    /// The [`product`](Self::product) of this many copies of an ideal. With none it is the unit ideal.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        Context::enter(|context| self.pow_in(exponent, context))
    }

    pub(crate) fn pow_in(&self, exponent: u32, context: &Context) -> Result<Self> {
        self.require_ideal()?;
        if exponent <= 1 {
            let unit = || {
                Self::new(
                    &self.algebra,
                    1,
                    self.side,
                    vec![self.algebra.basis_vector(0)],
                )
            };
            return Ok(if exponent == 0 { unit() } else { self.clone() });
        }

        // All the factors but one may be replaced by the two-sided ideal, whose powers need no closing.
        self.derive(context, |_| {
            let is_commutative = self.algebra.is_commutative();
            let base = if is_commutative {
                self.clone()
            } else {
                self.two_sided_in(context)?
            };
            let times = |a: &Self, b: &Self| {
                let product = a.product_in(b, context)?;
                if is_commutative {
                    Ok(product)
                } else {
                    product.reduced_in(context)
                }
            };

            let mut power = base.clone();
            for bit in (0..(exponent - 1).ilog2()).rev() {
                power = times(&power, &power)?;
                if (exponent - 1) >> bit & 1 == 1 {
                    power = times(&power, &base)?;
                }
            }

            match self.side {
                Side::Right => self.product_in(&power, context),
                Side::Left | Side::TwoSided => power.product_in(self, context),
            }
        })
    }

    /// The module on `side` that the products of the generators generate, without zeros and repeats.
    fn products_of_generators(&self, module: &Self, side: Side, context: &Context) -> Result<Self> {
        ensure!(
            self.generators
                .len()
                .saturating_mul(module.generators.len())
                <= limits::LISTED,
            Limit,
            "the product passes the limit of {} generators",
            limits::LISTED
        );

        let pairs = self
            .generators
            .iter()
            .cartesian_product(module.generators.iter());
        let products = pairs.map(|(a, v)| bounded(context, || self.algebra.product(a, v, context)));
        let products = products
            .process_results(|products| products.filter(|f| !f.is_zero()).unique().collect())?;
        Ok(Self::new(&self.algebra, module.rank, side, products))
    }

    fn require_ideal(&self) -> Result<()> {
        ensure!(
            self.rank == 1,
            Invalid,
            "only an ideal can multiply a module, and this is a module of rank {}",
            self.rank
        );
        Ok(())
    }
}
