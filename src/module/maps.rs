//! Homomorphisms between submodules, as in section 3.3 of H. Jiménez Tafur, *Bases de Gröbner para
//! módulos sobre extensiones σ-PBW* (2010).
//!
//! A choice of images for the generators of M defines a map exactly when the images satisfy every
//! syzygy of the generators. The kernel consists of the combinations of the generators whose
//! cofactors are syzygies of the images.

use std::fmt;

use super::{Submodule, accept_argument, to_vectors};
use crate::algebra::{Gsi, LeftModel, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::ring::{Coefficients, Polynomial};

/// A homomorphism φ: M → N that has been checked to be well defined.
///
/// ```
/// use spbw::{Homomorphism, families};
///
/// let a = families::weyl(1).build()?;
/// let (free, ideal) = (a.submodule(2, [["1", "0"], ["0", "1"]])?, a.ideal(["x1", "d1"])?);
/// let phi = Homomorphism::new(&free, &ideal, [["1", "0"], ["0", "1"]])?;
/// assert!(phi.kernel()?.equals(&ideal.syzygies()?)?);
/// assert!(phi.image().contains("1")?);
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Homomorphism<R: Gsi = Coefficients> {
    source: Submodule<R>,
    /// Generator i is the image of the source's generator i.
    image: Submodule<R>,
}

impl<R: Gsi> Homomorphism<R> {
    /// Row i of `matrix` writes the image of `source`'s generator i in `target`'s generators.
    pub fn new(
        source: &Submodule<R>,
        target: &Submodule<R>,
        matrix: impl IntoIterator<Item: ToVector<R>>,
    ) -> Result<Self> {
        let matrix = to_vectors(&source.algebra, matrix)?;
        Context::enter(|context| Self::new_in(source, target, &matrix, context))
    }

    pub(crate) fn new_in(
        source: &Submodule<R>,
        target: &Submodule<R>,
        matrix: &[Vector<R>],
        context: &Context,
    ) -> Result<Self> {
        let (source, target) = source.on_one_side(target, context)?;

        let image = source.derive(context, |model| {
            for row in matrix {
                accept_argument(&source.algebra, target.generators.len(), row, context)?;
            }
            ensure!(
                matrix.len() == source.generators.len(),
                Invalid,
                "the matrix has {} rows, but the source has {} generators",
                matrix.len(),
                source.generators.len()
            );

            let targets = model.all_to_model(&target.generators, context)?;
            let mut images = Vec::with_capacity(matrix.len());
            for row in matrix {
                images.push(combination(model, &row.terms, &targets, context)?);
            }

            check_well_defined(&source, model, &images, context)?;
            source.sibling(model, target.rank, images, context)
        })?;

        Ok(Self { source, image })
    }

    /// The kernel, inside the source's free module.
    pub fn kernel(&self) -> Result<Submodule<R>> {
        Context::enter(|context| self.kernel_in(context))
    }

    pub(crate) fn kernel_in(&self, context: &Context) -> Result<Submodule<R>> {
        self.source.derive(context, |model| {
            let relations = self.image.syzygies_in(context)?;
            let sources = model.all_to_model(&self.source.generators, context)?;

            let mut generators = Vec::new();
            for relation in relations.terms() {
                let generator = combination(model, relation, &sources, context)?;
                if !generator.is_zero() {
                    generators.push(generator);
                }
            }
            self.source
                .sibling(model, self.source.rank, generators, context)
        })
    }

    /// The image, inside the target's free module. Its generators are the images of the source's.
    pub fn image(&self) -> Submodule<R> {
        self.image.clone()
    }
}

/// Σ cofactors_i·vectors_i. The vectors and the result are in the model, and the cofactors are not.
fn combination<R: Gsi>(
    model: &LeftModel<R>,
    cofactors: &Polynomial<R>,
    vectors: &[Polynomial<R>],
    context: &Context,
) -> Result<Polynomial<R>> {
    let cofactors = model.to_model(cofactors, context)?;
    model.algebra.combine(&cofactors, vectors, context)
}

/// Fails unless the images, which are in the model, satisfy the syzygies of the source.
fn check_well_defined<R: Gsi>(
    source: &Submodule<R>,
    model: &LeftModel<R>,
    images: &[Polynomial<R>],
    context: &Context,
) -> Result<()> {
    let relations = source.syzygies_in(context)?;
    for relation in relations.terms() {
        if !combination(model, relation, images, context)?.is_zero() {
            return Err(error!(
                Undefined,
                "the map is not well defined: the generators satisfy the relation {}, and their \
                 images do not",
                relations.quoted(relation)
            ));
        }
    }
    Ok(())
}

impl<R: Gsi> fmt::Debug for Homomorphism<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ↦ {}", self.source, self.image)
    }
}
