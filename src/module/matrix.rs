//! Matrices over an algebra: their arithmetic and their inverses.
//!
//! Q·P is the identity exactly when the rows of Q write the basis vectors in terms of the rows of P. So
//! a left inverse is made of cofactors. A right inverse comes in the same way from the right module of
//! the columns.

use std::fmt;

use itertools::Itertools;

use super::{Submodule, check_rank, to_vectors};
use crate::algebra::{Algebra, BareMatrix, Gsi, LeftModel, Side, ToVector, Vector};
use crate::context::{Context, Outcome};
use crate::error::{Result, ensure};
use crate::groebner::{self, Lifted};
use crate::ring::{Coefficients, Polynomial};

/// A matrix over an [`Algebra`], by its rows. It acts on row vectors, as v ↦ v·P.
///
/// The entries need not commute. So the transpose of a product is not the product of the transposes,
/// and a left inverse of P says nothing about its transpose.
///
/// ```
/// let a = spbw::families::weyl(1).build()?;
/// let p = a.matrix(2, [["x1", "d1"]])?;
/// let q = p.right_inverse()?.expect("x1 and d1 generate the unit ideal");
/// assert_eq!(p.product(&q)?, a.identity(1)?);
/// assert!(p.left_inverse()?.is_none());
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix<R: Gsi = Coefficients> {
    algebra: Algebra<R>,
    bare: BareMatrix<R>,
    probabilistic: bool,
}

impl<R: Gsi> Algebra<R> {
    /// The matrix with these rows, each of which has `columns` entries.
    pub fn matrix(
        &self,
        columns: usize,
        rows: impl IntoIterator<Item: ToVector<R>>,
    ) -> Result<Matrix<R>> {
        let rows = to_vectors(self, rows)?;
        Context::enter(|context| Ok(self.submodule_in(columns, rows, context)?.matrix()))
    }

    /// The identity matrix with this many rows.
    pub fn identity(&self, size: usize) -> Result<Matrix<R>> {
        check_rank(size)?;
        let rows = (0..size).map(|k| self.basis_vector(k)).collect();
        Ok(Matrix::new(self, BareMatrix::new(rows, size), false))
    }
}

impl<R: Gsi> Submodule<R> {
    /// The matrix whose rows are the generators.
    pub fn matrix(&self) -> Matrix<R> {
        Matrix::new(
            &self.algebra,
            BareMatrix::new(self.generators.to_vec(), self.rank),
            self.probabilistic,
        )
    }
}

impl<R: Gsi> Matrix<R> {
    pub(super) fn new(algebra: &Algebra<R>, bare: BareMatrix<R>, probabilistic: bool) -> Self {
        Self {
            algebra: algebra.clone(),
            bare,
            probabilistic,
        }
    }

    /// The algebra that the entries belong to.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.bare.rows.len()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.bare.columns
    }

    /// The rows, from the top down.
    pub fn rows(&self) -> Vec<Vector<R>> {
        self.row_module().generators()
    }

    /// The left module that the rows generate.
    pub fn row_module(&self) -> Submodule<R> {
        let module = Submodule::new(
            &self.algebra,
            self.bare.columns,
            Side::Left,
            self.bare.rows.clone(),
        );
        Submodule {
            probabilistic: self.probabilistic,
            ..module
        }
    }

    /// Whether it came out of an unproved step. What is computed from it is marked too, and equality
    /// ignores the mark.
    pub fn is_probabilistic(&self) -> bool {
        self.probabilistic
    }

    /// The matrix whose rows are the columns of this one.
    pub fn transpose(&self) -> Self {
        Self::new(
            &self.algebra,
            self.bare.transposed(&self.algebra),
            self.probabilistic,
        )
    }

    /// The sum, entry by entry.
    pub fn sum(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.sum_in(other, context))
    }

    pub(crate) fn sum_in(&self, other: &Self, context: &Context) -> Result<Self> {
        ensure!(
            self.shape() == other.shape(),
            Invalid,
            "cannot add matrices of the shapes {} and {}",
            self.shape(),
            other.shape()
        );

        let pairs = self.bare.rows.iter().zip(&other.bare.rows);
        self.joined_with(
            other,
            &mut pairs.map(|(a, b)| self.algebra.sum(a.clone(), b.clone(), context)),
            context,
        )
    }

    /// self·other. Its row i is the combination of the rows of `other` that row i of this one gives.
    pub fn product(&self, other: &Self) -> Result<Self> {
        Context::enter(|context| self.product_in(other, context))
    }

    pub(crate) fn product_in(&self, other: &Self, context: &Context) -> Result<Self> {
        ensure!(
            self.column_count() == other.row_count(),
            Invalid,
            "cannot multiply matrices of the shapes {} and {}: a row of the first needs one entry for each row of the second",
            self.shape(),
            other.shape()
        );

        let combination = |row| self.algebra.combine(row, &other.bare.rows, context);
        self.joined_with(other, &mut self.bare.rows.iter().map(combination), context)
    }

    /// A square matrix to a power.
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        Context::enter(|context| self.pow_in(exponent, context))
    }

    pub(crate) fn pow_in(&self, exponent: u32, context: &Context) -> Result<Self> {
        self.require_square()?;

        let mut power = self.algebra.identity(self.row_count())?;
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.product_in(&power, context)?;
            if exponent >> bit & 1 == 1 {
                power = power.product_in(self, context)?;
            }
        }
        Ok(power)
    }

    pub(crate) fn require_square(&self) -> Result<()> {
        ensure!(
            self.row_count() == self.column_count(),
            Invalid,
            "only a square matrix has powers, and this one is {}",
            self.shape()
        );
        Ok(())
    }

    /// Some Q for which Q·self is the identity, if there is one.
    pub fn left_inverse(&self) -> Result<Option<Self>> {
        Context::enter(|context| self.left_inverse_in(context))
    }

    pub(crate) fn left_inverse_in(&self, context: &Context) -> Result<Option<Self>> {
        self.cofactors_of_basis_vectors(Side::Left, context)
    }

    /// Some Q for which self·Q is the identity, if there is one.
    pub fn right_inverse(&self) -> Result<Option<Self>> {
        Context::enter(|context| self.right_inverse_in(context))
    }

    pub(crate) fn right_inverse_in(&self, context: &Context) -> Result<Option<Self>> {
        let columns = self
            .transpose()
            .cofactors_of_basis_vectors(Side::Right, context)?;
        Ok(columns.map(|columns| columns.transpose()))
    }

    /// The matrix whose row k writes basis vector k in the rows of this one, with cofactors on `side`.
    fn cofactors_of_basis_vectors(&self, side: Side, context: &Context) -> Result<Option<Self>> {
        let Outcome {
            value,
            probabilistic,
        } = context.observe(|| {
            context.mark_probabilistic_if(self.probabilistic);
            let model = LeftModel::new(&self.algebra, side, context)?;
            let rows = model.all_to_model(&self.bare.rows, context)?;
            let targets = (0..self.column_count())
                .map(|k| model.algebra.basis_vector(k))
                .collect_vec();

            match groebner::lift(&model.algebra, &rows, &targets, context)? {
                Lifted::Cofactors(cofactors) => model.all_from_model(cofactors, context).map(Some),
                Lifted::Outside(_) => Ok(None),
            }
        })?;
        Ok(value.map(|rows| {
            Self::new(
                &self.algebra,
                BareMatrix::new(rows, self.row_count()),
                probabilistic,
            )
        }))
    }

    /// The matrix with these rows, which are made from this matrix and are as long as those of `other`.
    fn joined_with(
        &self,
        other: &Self,
        rows: &mut dyn Iterator<Item = Result<Polynomial<R>>>,
        context: &Context,
    ) -> Result<Self> {
        self.algebra.require_same(&other.algebra)?;
        let probabilistic = self.probabilistic || other.probabilistic;
        context.mark_probabilistic_if(probabilistic);

        let bare = BareMatrix::new(rows.collect::<Result<_>>()?, other.column_count());
        Ok(Self::new(&self.algebra, bare, probabilistic))
    }

    fn shape(&self) -> String {
        format!("{} × {}", self.row_count(), self.column_count())
    }
}

impl<R: Gsi> PartialEq for Matrix<R> {
    fn eq(&self, other: &Self) -> bool {
        self.algebra == other.algebra
            && self.bare.columns == other.bare.columns
            && self.bare.rows == other.bare.rows
    }
}

impl<R: Gsi> Eq for Matrix<R> {}

impl<R: Gsi> fmt::Display for Matrix<R> {
    /// The list of rows.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.row_module(), f)
    }
}

impl<R: Gsi> fmt::Debug for Matrix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} matrix {self}", self.shape())
    }
}
