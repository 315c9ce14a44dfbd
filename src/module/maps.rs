//! Homomorphisms between submodules: the thesis's section 3.3.

use itertools::Itertools;

use super::Submodule;
use crate::algebra::ToVector;
use crate::error::{Result, ensure, error};
use crate::ring::{Coefficients, Gsi};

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
        let [source, target] = source.aligned(target, true)?;
        let image = source.derive(|view| {
        let rows = source.algebra.read_vectors(target.generators.len(), matrix)?;
        let (found, expected) = (rows.len(), source.generators.len());
        ensure!(
            found == expected,
            Invalid,
            "the matrix has {found} rows, but the source has {expected} generators"
        );
            let targets = view.to_all(&target.generators);
            let images = rows.iter().map(|row| view.algebra.combine(&view.to(row), &targets)).collect_vec();
            let relations = source.syzygies()?;
            if let Some(broken) = relations.generators.iter().find(|h| !view.algebra.combine(&view.to(h), &images).is_empty()) {
                let shown = relations.brief(broken);
                return Err(error!(Undefined, "the map is not well defined: the generators satisfy the relation {shown}, and their images do not"));
            }
            Ok(source.sibling(view, target.rank, images))
        })?;
        Ok(Self { source, image })
    }

    /// The kernel, inside the source's free module.
    pub fn kernel(&self) -> Result<Submodule<R>> {
        self.source.derive(|view| {
            let (relations, sources) = (self.image.syzygies()?, view.to_all(&self.source.generators));
            let generators = relations.generators.iter().map(|h| view.algebra.combine(&view.to(h), &sources));
            Ok(self.source.sibling(view, self.source.rank, generators.filter(|f| !f.is_empty()).collect()))
        })
    }

    /// The image, inside the target's free module. Its generators are the images of the source's.
    pub fn image(&self) -> Submodule<R> {
        self.image.clone()
    }
}

impl<R: Gsi> std::fmt::Debug for Homomorphism<R> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ↦ {}", self.source, self.image)
    }
}
