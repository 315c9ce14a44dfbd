//! The opposite algebra, whose left modules are the right modules of A.
//!
//! If σ is bijective, then r·x = x·σ⁻¹(r) − δ(σ⁻¹(r)). Read from right to left, that is the relation of a
//! variable with the maps σ⁻¹ and −δ∘σ⁻¹. A standard monomial of A, read from right to left, has its
//! variables in reverse, and so that is their order in the opposite. They keep their numbers.

use super::algebra::{Algebra, shifted};
use super::failure::Check;
use super::ring::Coefficient;
use super::text::Element;
use super::twist::Images;

/// `preimages[i]` lists the inverse of σ_i at each generator of the ring.
pub fn opposite(given: &Algebra, preimages: &[Vec<Coefficient>]) -> Check<Algebra> {
    let ring = &given.ring;
    let reversed = given.variables.iter().rev().cloned().collect();
    let mut opposite = Algebra::new(ring.clone(), reversed, given.order.clone());

    for (i, row) in preimages
        .iter()
        .enumerate()
        .filter(|(i, _)| !given.twists[*i].moved.is_empty())
    {
        for (generator, preimage) in row.iter().enumerate() {
            let images = Images {
                itself: ring.power_of_generator(generator, 1)?,
                sigma: preimage.clone(),
                delta: ring.negative(&given.twists[i].apply(preimage, ring)?.delta),
            };
            opposite.twists[i].set(generator, images, ring)?;
        }
    }

    // Reflecting takes only σ and δ, so it can be done before the opposite has its rules.
    let mut rules = opposite.rules.clone();
    for (later, row) in given.rules.iter().enumerate() {
        for (&earlier, value) in row {
            rules[earlier].insert(later, reflected(&opposite, value)?);
        }
    }
    opposite.rules = rules;
    Ok(opposite)
}

/// An element or a vector of A in the opposite algebra, where r·X becomes X·r.
pub fn reflected(opposite: &Algebra, f: &Element) -> Check<Element> {
    let mut image = Element::new();
    for (monomial, r) in f {
        let x = opposite.term(opposite.ring.integer(1), monomial.exponents.clone());
        opposite.add_product(
            &mut image,
            &shifted(&x, monomial.position),
            &opposite.constant(r.clone()),
        )?;
    }
    Ok(image)
}
