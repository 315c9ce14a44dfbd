//! Left modules over a Weyl algebra in characteristic 0.
//!
//! | File | Job |
//! |---|---|
//! | `mod` | Recognises a Weyl algebra, and carries its modules to a standard one |
//! | `standard` | That algebra, with the variables x_1, …, x_n, d_1, …, d_n |
//! | `characteristic` | The rank and the singular locus, from the order of the operators |
//! | `initial` | Initial modules for the weights (−w, w), and their b-functions |
//! | `restriction` | Restriction and integration |
//! | `closure` | The Weyl closure, through a localisation |
//! | `gkz` | A-hypergeometric ideals |
//!
//! The general source is M. Saito, B. Sturmfels and N. Takayama, *Gröbner Deformations of Hypergeometric
//! Differential Equations* (2000).

mod characteristic;
mod closure;
mod gkz;
mod initial;
mod restriction;
mod standard;

use itertools::Itertools;

use crate::algebra::{Algebra, LeftModel, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::module::Submodule;
use crate::ring::{Coefficients, Polynomial, Ring, Term};
use standard::{Standard, transported};

/// A user's algebra that is a Weyl algebra, whatever its names and their order.
pub struct Weyl {
    declared: Algebra,
    model: LeftModel<Coefficients>,
    /// The variable of the model that each variable of the standard algebra stands for.
    places: Vec<usize>,
    standard: Standard,
}

/// For each variable x, the variable d with d·x = x·d + 1, if there is one. Every pair of variables must commute
/// or be of that kind.
pub fn derivations(algebra: &Algebra) -> Option<Vec<Option<usize>>> {
    let (field, kernel) = (algebra.coefficients(), algebra.kernel());

    let mut derivation_of = vec![None; algebra.variable_count()];
    for rule in kernel.rules() {
        let is_lone_pair = kernel.factors[kernel.factor_of[rule.earlier]].len() == 2;
        match rule
            .tail
            .as_constant(field)
            .filter(|_| is_lone_pair && rule.constant.is_one())?
        {
            c if c.is_one() => derivation_of[rule.earlier] = Some(rule.later),
            c if field.neg(&c).is_one() => derivation_of[rule.later] = Some(rule.earlier),
            _ => return None,
        }
    }
    Some(derivation_of)
}

impl Weyl {
    pub fn new(declared: &Algebra, purpose: &str, context: &Context) -> Result<Self> {
        let model = LeftModel::flat(declared, Side::Left, context)?;
        let algebra = &model.algebra;
        algebra.require_extension(purpose)?;

        let pairs = derivations(algebra)
            .into_iter()
            .flatten()
            .enumerate()
            .filter_map(|(x, d)| Some((x, d?)));
        let (xs, ds): (Vec<_>, Vec<_>) = pairs.unzip();
        ensure!(
            2 * xs.len() == algebra.variable_count() && algebra.kernel().has_central_coefficients(),
            Undefined,
            "{purpose} needs a Weyl algebra, such as weyl(2), in which the variables come in pairs with \
             d*x = x*d + 1 and the x's are polynomial; a parameter belongs in the coefficients, as in QQ(a)"
        );

        let field = algebra.coefficients();
        ensure!(
            field.is_field() && field.contains_rationals(),
            Undefined,
            "{purpose} needs a field of characteristic 0, and {field} is none"
        );
        let standard = Standard::new(field, xs.len(), context)?;
        Ok(Self {
            declared: declared.clone(),
            places: [xs, ds].concat(),
            standard,
            model,
        })
    }

    /// The algebra of a module, and the module over the standard algebra.
    fn of(module: &Submodule, purpose: &str, context: &Context) -> Result<(Self, Submodule)> {
        let weyl = Self::new(module.algebra(), purpose, context)?;
        ensure!(
            module.side() != Side::Right,
            Undefined,
            "{purpose} needs a left module"
        );

        let generators = weyl.import(module.terms(), context)?;
        let imported = weyl.standard.module(module.rank(), generators);
        Ok((weyl, imported))
    }

    fn import(&self, vectors: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        let target = &self.standard.algebra;
        let mut images = vec![Polynomial::zero(); self.places.len()];
        for (i, &place) in self.places.iter().enumerate() {
            images[place] = target.variable(i);
        }
        transported(
            &self.model.all_to_model(vectors, context)?,
            &images,
            target,
            context,
        )
    }

    fn export(&self, vectors: &[Polynomial], context: &Context) -> Result<Vec<Polynomial>> {
        let target = &self.model.algebra;
        let images = self
            .places
            .iter()
            .map(|&place| target.variable(place))
            .collect_vec();
        self.model
            .all_from_model(transported(vectors, &images, target, context)?, context)
    }

    /// A module over the user's algebra without some variables of the standard one, with its reduced basis for
    /// generators.
    fn export_module(
        &self,
        module: &Submodule,
        removed: &[usize],
        context: &Context,
    ) -> Result<Submodule> {
        let names = removed.iter().map(|&i| self.name(i)).collect_vec();
        let whole = Submodule::new(
            &self.declared,
            module.rank(),
            Side::Left,
            self.export(module.terms(), context)?,
        );
        whole
            .in_algebra(&self.declared.without(&names, context)?)?
            .reduced_in(context)
    }

    /// The user's name for a variable of the standard algebra.
    fn name(&self, i: usize) -> &str {
        &self.model.algebra.variables()[self.places[i]]
    }

    /// The numbers of the x's that have these names, without repeats.
    fn coordinates(&self, names: &[&str]) -> Result<Vec<usize>> {
        let known = (0..self.standard.n).map(|i| self.name(i)).collect_vec();
        let number = |name: &&str| {
            known.iter().position(|x| x == name).ok_or_else(|| {
                error!(
                    Invalid,
                    "expected variables among {}, found {name}",
                    known.join(", ")
                )
            })
        };
        names.iter().unique().map(number).collect()
    }

    /// An operator applied to a polynomial in the x's.
    pub fn apply(
        &self,
        operator: &Polynomial,
        f: &Polynomial,
        context: &Context,
    ) -> Result<Polynomial> {
        let n = self.standard.n;
        let is_function = |term: &Term| term.monomial.support().all(|(i, _)| i < n);
        let imported = self.import(&[operator.clone(), f.clone()], context)?;
        ensure!(
            imported[1].iter().all(is_function),
            Invalid,
            "expected a polynomial to act on, found an operator"
        );

        // A term of the product that ends in a derivation sends 1 to 0.
        let mut product = self
            .standard
            .algebra
            .product(&imported[0], &imported[1], context)?;
        product.retain(is_function);
        Ok(self.export(&[product], context)?.swap_remove(0))
    }
}
