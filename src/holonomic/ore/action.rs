//! Vector spaces over K(t…) on which the operators act.
//!
//! An operator ∂ is given by the matrix M whose row j writes ∂·b_j in the basis b. On a row vector v it acts
//! as v ↦ σ(v)·M if it is a shift, and as v ↦ δ(v) + v·M if it is a derivation. On a product of functions a
//! shift acts on every factor at once, and a derivation on one at a time.
//!
//! Source: F. Chyzak and B. Salvy, *Non-commutative elimination in Ore algebras proves multivariate
//! identities* (1998).

use hashbrown::HashMap;
use itertools::Itertools;

use super::Ore;
use crate::algebra::Side;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::linear::{Row, ScaledRow, coordinates_in};
use crate::limits;
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::linear::{Entries, add_multiple};
use crate::ring::{Polynomial, Ring, Scalar, Term};

#[derive(Clone)]
pub struct Action {
    pub ore: Ore,
    pub dimension: usize,
    /// The rows of the matrix of each operator.
    pub matrices: Vec<Vec<Row>>,
    /// The same matrices, each as a scale and rows of polynomials.
    cleared: Vec<(Scalar, Vec<Row>)>,
}

impl Action {
    pub fn new(
        ore: &Ore,
        dimension: usize,
        matrices: Vec<Vec<Row>>,
        context: &Context,
    ) -> Result<Self> {
        let mut cleared = Vec::new();
        for matrix in &matrices {
            let numbered = matrix
                .iter()
                .enumerate()
                .flat_map(|(j, row)| row.iter().map(move |(k, c)| (j * dimension + k, c.clone())));
            let whole = ScaledRow::new(ore.field(), numbered.collect(), context)?;

            let mut rows = vec![Row::new(); dimension];
            for (place, c) in whole.entries {
                rows[place / dimension].insert(place % dimension, c);
            }
            cleared.push((whole.scale, rows));
        }
        Ok(Self {
            ore: ore.clone(),
            dimension,
            matrices,
            cleared,
        })
    }

    /// The action on A^rank/M, and the standard monomials that are its basis, in ascending order.
    pub fn on_quotient(
        module: &Submodule,
        purpose: &str,
        context: &Context,
    ) -> Result<(Self, Vec<Monomial>)> {
        let (algebra, ore) = (module.algebra(), Ore::new(module.algebra(), purpose)?);
        ensure!(
            module.side() != Side::Right,
            Undefined,
            "{purpose} needs a left ideal, since operators act from the left"
        );

        let module = module.reduced_in(context)?;
        let Some(rank) = module.vdim_in(context)? else {
            let leads = module
                .terms()
                .iter()
                .map(Polynomial::leading_monomial)
                .collect_vec();
            let is_bounded =
                |&i: &usize| leads.iter().any(|lead| lead.support().all(|(j, _)| j == i));
            let free = (0..ore.operator_count())
                .filter(|i| !is_bounded(i))
                .map(|i| ore.name(i))
                .join(", ");
            let advice = if free.is_empty() {
                String::new()
            } else {
                format!(": no equation is in {free} alone")
            };
            return Err(error!(
                Undefined,
                "{purpose} needs an ideal of finite rank, and this one has infinite rank{advice}"
            ));
        };
        check_dimension(usize::try_from(rank).ok())?;

        let standard = module.standard_monomials_in(context)?;
        let basis = standard
            .iter()
            .map(|vector| vector.terms.leading_monomial().clone())
            .collect_vec();
        let number_of: HashMap<Monomial, usize> = basis.iter().cloned().zip(0..).collect();

        let mut matrices = Vec::new();
        for i in 0..ore.operator_count() {
            let products = basis
                .iter()
                .map(|b| algebra.monomial(b.clone().with(i, b.exponents[i] + 1)))
                .collect_vec();
            let as_row = |form: Polynomial| {
                form.into_iter()
                    .map(|term| (number_of[&term.monomial], term.coefficient))
                    .collect()
            };
            matrices.push(
                module
                    .normal_forms(&products, context)?
                    .into_iter()
                    .map(as_row)
                    .collect(),
            );
        }
        Ok((Self::new(&ore, basis.len(), matrices, context)?, basis))
    }

    /// The first basis vector, which for an ideal is the class of 1. In the zero space it is 0.
    pub fn generator(&self) -> ScaledRow {
        let mut vector = ScaledRow::unit(self.ore.field(), 0);
        vector.entries.retain(|&place, _| place < self.dimension);
        vector
    }

    /// The element of the algebra that a vector stands for, given the standard monomials.
    pub fn element(basis: &[Monomial], vector: Row) -> Polynomial {
        vector
            .into_iter()
            .rev()
            .map(|(k, c)| Term::new(basis[k].clone(), c))
            .collect()
    }

    /// ∂·vector.
    pub fn apply(
        &self,
        operator: usize,
        vector: &ScaledRow,
        context: &Context,
    ) -> Result<ScaledRow> {
        let (ore, field) = (&self.ore, self.ore.field());
        let (matrix_scale, rows) = &self.cleared[operator];

        let mut acted = Row::new();
        for (&j, c) in &vector.entries {
            acted.insert(j, ore.act(operator, c, context)?);
        }
        acted.retain(|_, c| !c.is_zero());

        let mut product = Row::new();
        for (&j, c) in if ore.is_shift(operator) {
            &acted
        } else {
            &vector.entries
        } {
            add_multiple(field, &mut product, c, &rows[j], context)?;
        }
        if ore.is_shift(operator) {
            let scale = field.mul_in(
                &ore.act(operator, &vector.scale, context)?,
                matrix_scale,
                context,
            )?;
            return ScaledRow::new(field, product, context)?.times(field, &scale, context);
        }

        // With the scales s and m, the result is s·(δ(v) + δ(s)/s·v + m·v·M).
        let mut weights = Row::from([
            (0, field.one()),
            (1, ore.ratio(operator, &vector.scale, context)?),
            (2, matrix_scale.clone()),
        ]);
        weights.retain(|_, c| !c.is_zero());
        let weights = ScaledRow::new(field, weights, context)?;

        let mut sum = Row::new();
        for (&k, weight) in &weights.entries {
            add_multiple(
                field,
                &mut sum,
                weight,
                [&acted, &vector.entries, &product][k],
                context,
            )?;
        }
        ScaledRow::new(field, sum, context)?.times(
            field,
            &field.mul_in(&vector.scale, &weights.scale, context)?,
            context,
        )
    }

    /// The action on the subspace with this basis, which the operators must keep, and the coordinates of a
    /// vector of it.
    pub fn in_basis(
        &self,
        basis: &[ScaledRow],
        vector: &ScaledRow,
        context: &Context,
    ) -> Result<(Self, ScaledRow)> {
        let (field, count) = (self.ore.field(), self.ore.operator_count());
        let mut targets = vec![vector.clone()];
        for (operator, b) in (0..count).cartesian_product(basis) {
            targets.push(self.apply(operator, b, context)?);
        }

        let mut rows = coordinates_in(field, basis, &targets, context)?.into_iter();
        let vector = ScaledRow::new(field, rows.next().unwrap_or_default(), context)?;
        let matrices = (0..count)
            .map(|_| rows.by_ref().take(basis.len()).collect())
            .collect();
        Ok((
            Self::new(&self.ore, basis.len(), matrices, context)?,
            vector,
        ))
    }

    /// The action on products of functions. The lists in `basis` name the factors of each product, by their
    /// numbers in the spaces that `space_of` gives for each place. `canonical` brings a list to the form that
    /// it has in `basis`.
    fn on_products<'a>(
        ore: &Ore,
        basis: Vec<Vec<usize>>,
        space_of: &dyn Fn(usize) -> &'a Self,
        canonical: &dyn Fn(&mut Vec<usize>),
        context: &Context,
    ) -> Result<Self> {
        let field = ore.field();
        let number_of: HashMap<&Vec<usize>, usize> = basis.iter().zip(0..).collect();

        let image = |operator: usize, factors: &Vec<usize>| -> Result<Row> {
            let row_at = |place: usize| &space_of(place).matrices[operator][factors[place]];
            let mut sum = Products::new();

            if ore.is_shift(operator) {
                sum.insert(Vec::new(), field.one());
                for place in 0..factors.len() {
                    for (others, c) in std::mem::take(&mut sum) {
                        add_multiple(
                            field,
                            &mut sum,
                            &c,
                            &times_row(&others, place, row_at(place), canonical),
                            context,
                        )?;
                    }
                }
            } else {
                for place in 0..factors.len() {
                    let others = [&factors[..place], &factors[place + 1..]].concat();
                    add_multiple(
                        field,
                        &mut sum,
                        &field.one(),
                        &times_row(&others, place, row_at(place), canonical),
                        context,
                    )?;
                }
            }
            Ok(sum
                .into_iter()
                .map(|(factors, c)| (number_of[&factors], c))
                .collect())
        };

        let matrix = |operator| {
            basis
                .iter()
                .map(|factors| image(operator, factors))
                .collect()
        };
        let matrices = (0..ore.operator_count())
            .map(matrix)
            .collect::<Result<_>>()?;
        Self::new(ore, basis.len(), matrices, context)
    }

    /// The tensor product. Its first basis vector is the product of the first of each.
    pub fn tensor(&self, other: &Self, context: &Context) -> Result<Self> {
        check_dimension(self.dimension.checked_mul(other.dimension))?;
        let basis = (0..self.dimension)
            .cartesian_product(0..other.dimension)
            .map(|(a, b)| vec![a, b]);
        Self::on_products(
            &self.ore,
            basis.collect(),
            &|place| [self, other][place],
            &|_| (),
            context,
        )
    }

    /// A symmetric power. Its first basis vector is the power of the first.
    pub fn symmetric_power(&self, exponent: usize, context: &Context) -> Result<Self> {
        check_dimension(Some(exponent))?;
        let basis = (0..self.dimension)
            .combinations_with_replacement(exponent)
            .take(limits::FUNCTION_SPACE + 1)
            .collect_vec();
        check_dimension(Some(basis.len()))?;
        Self::on_products(
            &self.ore,
            basis,
            &|_| self,
            &|factors| factors.sort_unstable(),
            context,
        )
    }
}

/// A combination of products of basis vectors.
type Products = Entries<Vec<usize>, Scalar>;

/// The product of some basis vectors with a row, which goes in at this place among them.
fn times_row(
    others: &[usize],
    place: usize,
    row: &Row,
    canonical: &dyn Fn(&mut Vec<usize>),
) -> Products {
    let product = |(&k, c): (&usize, &Scalar)| {
        let mut factors = [&others[..place], &[k], &others[place..]].concat();
        canonical(&mut factors);
        (factors, c.clone())
    };
    row.iter().map(product).collect()
}

/// `None` stands for a number that has overflowed.
pub fn check_dimension(dimension: Option<usize>) -> Result<()> {
    ensure!(
        dimension.is_some_and(|dimension| dimension <= limits::FUNCTION_SPACE),
        Limit,
        "the dimension of a space of functions passes the limit of {}",
        limits::FUNCTION_SPACE
    );
    Ok(())
}
