//! The readings of a list: as vectors, as the module that they generate, and as a matrix by rows.
//!
//! A list of elements counts as a list of vectors of length 1, so as a matrix it is a column.

use super::value::{Module, Value, vector};
use crate::algebra::{Algebra, Side, Vector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::module::{Matrix, Submodule};
use crate::ring::Ring;

const IDEALS_AS_VECTORS: &str = "in a list such as [I, J] each ideal is read as one vector; for the ideal that they generate together, write I + J";

impl Value {
    /// The items as vectors. An item that is itself a list gives the entries of one.
    pub fn vectors(&self, algebra: &Algebra) -> Result<Vec<Vector>> {
        let read = |item: Self| {
            if item.is_list() {
                Self::from(vector(item.items()?, algebra)?).into_vector(algebra)
            } else {
                item.into_vector(algebra)
            }
        };
        self.items()?.into_iter().map(read).collect()
    }

    /// A module, or a list as the left module that it generates. An empty list takes its rank from the
    /// first element or vector among its `companions`.
    pub fn to_module<'a>(
        &self,
        companions: impl IntoIterator<Item = &'a Self>,
        algebra: &Algebra,
        context: &Context,
    ) -> Result<Module> {
        let list = match self {
            Self::Module(module) => return Ok(module.clone()),
            Self::List(list) => list,
            other => return Err(other.mismatch("a list of generators, such as [f, g]")),
        };
        if list.items.is_empty() {
            return Ok(zero_module(companions, algebra));
        }
        if let Some(module) = list.module.get() {
            return Ok(module.clone());
        }

        if list.holds_ideals {
            context.note(IDEALS_AS_VECTORS);
        }
        let generators = self.vectors(algebra)?;
        let module = Module {
            submodule: algebra.submodule_in(generators[0].rank(), generators, context)?,
            is_ideal: self.is_ideal(),
        };
        Ok(list.module.get_or_init(|| module).clone())
    }

    /// The matrix whose rows are the items.
    pub fn to_matrix(&self, algebra: &Algebra, context: &Context) -> Result<Matrix> {
        let rows = match self {
            Self::Module(module) => return Ok(module.submodule.matrix()),
            Self::List(_) => self.vectors(algebra)?,
            other => return Err(other.mismatch("a matrix, which is a list of its rows")),
        };
        let columns = rows.first().map_or(1, Vector::rank);
        Ok(algebra.submodule_in(columns, rows, context)?.matrix())
    }

    /// A matrix as the plain list of its rows, or of their single entries if `as_elements` holds.
    pub fn of_matrix(matrix: &Matrix, as_elements: bool) -> Result<Self> {
        ensure!(
            matrix.column_count() > 0 || matrix.row_count() == 0,
            Undefined,
            "the result has no columns, and a vector of length 0 cannot be written"
        );

        let submodule = matrix.row_module();
        Self::list(
            Self::Module(Module {
                submodule,
                is_ideal: as_elements,
            })
            .items()?,
        )
    }

    /// Whether this is a right module that is not also a left one.
    pub fn is_right_module(&self) -> bool {
        self.has_only_side(Side::Right)
    }

    /// Whether this is a left module, and not a plain list, that is not also a right one.
    pub fn is_left_module(&self) -> bool {
        self.has_only_side(Side::Left)
    }

    fn has_only_side(&self, side: Side) -> bool {
        matches!(self, Self::Module(Module { submodule, .. }) if submodule.side() == side && !submodule.algebra().is_commutative())
    }
}

fn zero_module<'a>(companions: impl IntoIterator<Item = &'a Value>, algebra: &Algebra) -> Module {
    let first = companions.into_iter().find_map(|value| {
        if !value.is_list() {
            return Some(value.clone());
        }
        let has_items = value.len().is_ok_and(|length| length > 0);
        has_items.then(|| value.item(0))
    });
    let length = first.and_then(|first| first.len().ok());

    Module {
        submodule: Submodule::new(algebra, length.unwrap_or(1), Side::Left, Vec::new()),
        is_ideal: length.is_none(),
    }
}

/// Whether both are plain lists of vectors with the same numbers of rows and columns. They could then be
/// meant as matrices or as modules.
pub fn are_matrices_of_one_shape(a: &Value, b: &Value) -> bool {
    let shape = |value: &Value| match value {
        Value::List(list) if !value.is_ideal() => {
            Some((list.items.len(), list.items[0].len().unwrap_or(1)))
        }
        _ => None,
    };
    shape(a).is_some() && shape(a) == shape(b)
}
