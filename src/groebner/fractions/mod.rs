//! Exact bases and normal forms over a field of rational functions K(t…), for K = QQ or GF(p).
//!
//! The cost lies in the coefficients, so everything here serves to keep them small and to touch them
//! seldom. Elements are monic, with the [factored](crate::ring::packed::factored) fractions as their
//! coefficients. No step is left to chance, so every result is proved.
//!
//! | File | What it is for |
//! |---|---|
//! | `vectors` | Vectors with factored coefficients, and their products with a variable |
//! | `reducers` | The multiples of the elements, each reduced once and remembered |
//! | `completion` | Buchberger's algorithm, and the order in which it works |
//!
//! Both functions decline when a polynomial does not fit the packed form.

mod completion;
mod reducers;
mod vectors;

use completion::Completion;
use reducers::Reducers;

use super::Request;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;
use crate::ring::packed::if_it_fits;

/// The wanted part of the reduced basis, smallest leading monomial first.
pub fn basis(
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    if_it_fits(|| {
        let mut completion = Completion::new(algebra, generators, request, context)?;
        completion.run(context)?;
        completion.into_basis(context)
    })
}

/// The normal forms of `vectors` with respect to a basis.
pub fn normal_forms(
    algebra: &Algebra,
    basis: &[Polynomial],
    vectors: &[Polynomial],
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    if_it_fits(|| {
        let mut reducers = Reducers::new(algebra, context)?;
        for g in basis {
            let g = reducers.vectors.import(g, context)?;
            reducers.insert(g, context)?;
        }

        let mut forms = Vec::with_capacity(vectors.len());
        for f in vectors {
            let f = reducers.vectors.import(f, context)?;
            let form = reducers.normal_form(&f, context)?;
            forms.push(reducers.vectors.export(&form, context)?);
        }
        Ok(forms)
    })
}
