//! Sums, products and powers in which a list takes part.
//!
//! The left operand decides what a product means:
//!
//! | Left | Right | Product |
//! |---|---|---|
//! | A list of elements | A list | The ideal times the module |
//! | A vector, or a list of vectors | A list | The matrix product |
//! | An element | A list | Each item times the element, and likewise the other way round |

use super::readings::are_matrices_of_one_shape;
use super::value::{Module, Value};
use crate::algebra::{Algebra, Side};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::module::Submodule;
use crate::number::Integer;
use crate::ring::Polynomial;
use crate::ring::evaluate::checked_exponent;

pub fn add(a: &Value, b: &Value, algebra: &Algebra, context: &Context) -> Result<Value> {
    ensure!(
        a.is_list() && b.is_list(),
        Invalid,
        "only a list can be added to a list; to add a generator f to I, write I + [f]"
    );
    ensure!(
        !are_matrices_of_one_shape(a, b),
        Invalid,
        "`+` on two lists of vectors of one shape has two readings; write matrix_sum(P, Q) to add them \
         entry by entry, or module_sum(M, N) for the module that they generate together"
    );

    let first = a.to_module([b], algebra, context)?;
    let second = b.to_module([a], algebra, context)?;
    Ok(first.sibling(first.submodule.sum_in(&second.submodule, context)?))
}

/// Whether a·b is an ideal times a module. That may need a basis, so the limit on a product's work is not for it.
pub fn is_ideal_product(a: &Value, b: &Value) -> bool {
    a.is_ideal() && b.is_list()
}

pub fn multiply(a: &Value, b: &Value, algebra: &Algebra, context: &Context) -> Result<Value> {
    if is_ideal_product(a, b) {
        let ideal = a.to_module([], algebra, context)?;
        let module = b.to_module([], algebra, context)?;
        return Ok(module.sibling(ideal.submodule.product_in(&module.submodule, context)?));
    }
    if b.is_list() && (a.is_list() || a.is_vector()) {
        return matrix_product(a, b, algebra, context);
    }
    ensure!(
        !b.is_vector(),
        Invalid,
        "a vector is a row, so it multiplies a list from the left, as in v*M; for a column, write M*transpose([v])"
    );

    if a.is_list() {
        let factor = b.clone().into_element(algebra)?.terms;
        each_item(
            a,
            &|item| algebra.product(item, &factor, context),
            algebra,
            context,
        )
    } else {
        let factor = a.clone().into_element(algebra)?.terms;
        each_item(
            b,
            &|item| algebra.product(&factor, item, context),
            algebra,
            context,
        )
    }
}

/// v·M, or P·M.
fn matrix_product(a: &Value, b: &Value, algebra: &Algebra, context: &Context) -> Result<Value> {
    ensure!(
        !a.is_right_module() && !b.is_right_module(),
        Invalid,
        "v*M puts the entries of v on the left, but in a right module cofactors stand on the right; \
         write transpose(M)*transpose([v]) for that, or generators(M) if the left is meant"
    );

    if a.is_vector() {
        let (entries, items) = (a.len()?, b.len()?);
        ensure!(
            entries == items,
            Invalid,
            "v*M needs an entry of v for each item of M, but there are {entries} entries and {items} items"
        );
        return Ok(matrix_product(&Value::list(vec![a.clone()])?, b, algebra, context)?.item(0));
    }

    let product = a
        .to_matrix(algebra, context)?
        .product_in(&b.to_matrix(algebra, context)?, context)?;
    Value::of_matrix(&product, b.is_ideal())
}

/// The list of the images of the items. It is a plain list, unless that would be read on the wrong side.
pub fn each_item(
    list: &Value,
    image: &dyn Fn(&Polynomial) -> Result<Polynomial>,
    algebra: &Algebra,
    context: &Context,
) -> Result<Value> {
    let rows = list.to_matrix(algebra, context)?.row_module();
    algebra.require_same(rows.algebra())?;
    let images = rows.terms().iter().map(image).collect::<Result<_>>()?;

    let submodule = Submodule::new(algebra, rows.rank(), Side::Right, images);
    let module = Value::Module(Module {
        submodule,
        is_ideal: list.is_ideal(),
    });
    if list.is_right_module() {
        Ok(module)
    } else {
        Value::list(module.items()?)
    }
}

/// The power of an ideal, or of a square matrix.
pub fn power(
    base: &Value,
    exponent: &Integer,
    algebra: &Algebra,
    context: &Context,
) -> Result<Value> {
    let magnitude = checked_exponent(&exponent.abs())?;
    if base.is_ideal() {
        ensure!(
            !exponent.is_negative(),
            Undefined,
            "an ideal has no negative powers"
        );
        let ideal = base.to_module([], algebra, context)?;
        return Ok(ideal.sibling(ideal.submodule.pow_in(magnitude, context)?));
    }

    let mut matrix = base.to_matrix(algebra, context)?;
    if exponent.is_negative() {
        // The algebra is Noetherian, so a left inverse of a square matrix is a right inverse too.
        matrix.require_square()?;
        matrix = matrix
            .left_inverse_in(context)?
            .ok_or_else(|| error!(Undefined, "this matrix has no inverse"))?;
    }
    Value::of_matrix(&matrix.pow_in(magnitude, context)?, false)
}
