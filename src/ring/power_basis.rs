//! A tower of algebraic extensions of QQ or GF(p), as a vector space over that ground field.
//!
//! The basis is the monomials in the generators whose exponents are below the degrees of the moduli,
//! with the innermost generator varying fastest. A product of two of them has exponents up to twice
//! that, and each such monomial is given a *place*, in such a way that places add when monomials are
//! multiplied. For K\[a\]/(a² − 2)\[b\]/(b² − a):
//!
//! ```text
//! place      0  1  2    3  4   5     6   7    8
//! monomial   1  a  a²   b  ab  a²b   b²  ab²  a²b²
//! basis      0  1       2  3
//! ```
//!
//! So a product is a convolution, after which each place outside the basis is *folded* back into it.
//! Towers need no primitive element, and a sum of many products is folded only once.

use super::univariate::trimmed;
use super::{Coefficients, Ring, Scalar};
use crate::context::Context;
use crate::error::Result;

/// The most places that the fast algorithms accept. It allows one modulus of degree 64.
pub const MAX_PLACES: usize = 127;

/// The value of a monomial outside the basis.
pub struct Fold<T> {
    pub place: usize,
    /// The places of the basis monomials that occur in the value, with their coefficients.
    pub terms: Vec<(usize, T)>,
}

/// The multiplication table of a tower, with coefficients in its ground field.
pub struct PowerBasis {
    /// The place of each basis monomial.
    pub places: Vec<usize>,
    pub folds: Vec<Fold<Scalar>>,
}

impl PowerBasis {
    pub fn new(ring: &Coefficients, context: &Context) -> Result<Self> {
        let (places, monomials) = places_and_monomials(ring, context)?;

        let mut folds = Vec::new();
        for (place, monomial) in monomials.iter().enumerate() {
            if !places.contains(&place) {
                let terms = places.iter().copied().zip(ring.coordinates(monomial));
                let terms = terms.filter(|(_, c)| !c.is_zero()).collect();
                folds.push(Fold { place, terms });
            }
        }
        Ok(Self { places, folds })
    }
}

/// The places of the basis, and the monomial in every place.
fn places_and_monomials(
    ring: &Coefficients,
    context: &Context,
) -> Result<(Vec<usize>, Vec<Scalar>)> {
    let Some((base, modulus)) = ring.as_extension() else {
        return Ok((vec![0], vec![ring.one()]));
    };
    let (inner_places, inner_monomials) = places_and_monomials(base, context)?;
    let degree = modulus.len() - 1;

    let (mut places, mut monomials) = (Vec::new(), Vec::new());
    let mut power = ring.one();
    for exponent in 0..2 * degree - 1 {
        if exponent > 0 {
            let generator = Scalar::new(vec![base.zero(), base.one()]);
            power = ring.mul_in(&power, &generator, context)?;
        }
        if exponent < degree {
            places.extend(inner_places.iter().map(|place| monomials.len() + place));
        }
        for inner in &inner_monomials {
            monomials.push(ring.mul_in(&ring.embed(inner.clone()), &power, context)?);
        }
    }
    Ok((places, monomials))
}

impl Coefficients {
    /// The moduli of the algebraic extensions at the top of the tower, outermost first.
    pub(crate) fn top_moduli(&self) -> impl Iterator<Item = &[Scalar]> {
        self.tower()
            .map_while(|level| Some(&level.as_extension()?.1[..]))
    }

    /// The first ring down the tower that is not an algebraic extension.
    pub(crate) fn below_extensions(&self) -> &Self {
        self.as_extension()
            .map_or(self, |(base, _)| base.below_extensions())
    }

    /// The dimension over [`below_extensions`](Self::below_extensions).
    pub(crate) fn extension_degree(&self) -> usize {
        self.top_moduli().fold(1, |degree, modulus| {
            degree.saturating_mul(modulus.len() - 1)
        })
    }

    /// The number of places in the [`PowerBasis`].
    pub(crate) fn place_count(&self) -> usize {
        self.top_moduli().fold(1, |count, modulus| {
            count.saturating_mul(2 * modulus.len() - 3)
        })
    }

    /// The coordinates of `a` in the power basis.
    pub(crate) fn coordinates(&self, a: &Scalar) -> Vec<Scalar> {
        let mut coordinates = Vec::new();
        self.push_coordinates(a, &mut coordinates);
        coordinates
    }

    fn push_coordinates(&self, a: &Scalar, coordinates: &mut Vec<Scalar>) {
        let Some((base, modulus)) = self.as_extension() else {
            coordinates.push(a.clone());
            return;
        };

        let zero = base.zero();
        for exponent in 0..modulus.len() - 1 {
            base.push_coordinates(a.dense().get(exponent).unwrap_or(&zero), coordinates);
        }
    }

    /// The element with these coordinates.
    pub(crate) fn with_coordinates(&self, coordinates: &[Scalar]) -> Scalar {
        let Some((base, modulus)) = self.as_extension() else {
            return coordinates[0].clone();
        };

        let parts = coordinates.chunks(coordinates.len() / (modulus.len() - 1));
        Scalar::new(trimmed(
            parts.map(|part| base.with_coordinates(part)).collect(),
        ))
    }
}
