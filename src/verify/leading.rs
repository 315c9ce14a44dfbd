//! Leading terms, and what they divide.
//!
//! A term is c·t^a·X, with a scalar c, a monomial t^a in the polynomial variables, and a monomial X of the
//! free module. Terms are compared by X, and then by t^a in degrevlex. A product changes a leading scalar
//! by σ and by units, so all that matters of c is the ideal that it generates in K. That is given by a
//! whole number, its *content*: 1 over a field, |c| over ZZ, and gcd(c, n) over ZZ/n.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

use super::algebra::Algebra;
use super::failure::{Check, require};
use super::order::{Exponents, Monomial, Order, degrevlex, divides, is_one, over, times};
use super::ring::{Coefficient, Ring};
use super::text::Element;

/// The monomial t^a·X of a term.
#[derive(Clone, PartialEq)]
pub struct Place {
    pub x: Monomial,
    pub t: Exponents,
}

impl Place {
    pub fn compare(&self, other: &Self, order: &Order) -> Ordering {
        order
            .compare(&self.x, &other.x)
            .then_with(|| degrevlex(&self.t, &other.t))
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.x_divides(other) && divides(&self.t, &other.t)
    }

    /// The same, if the polynomial variables are left out.
    pub fn x_divides(&self, other: &Self) -> bool {
        self.x.position == other.x.position && divides(&self.x.exponents, &other.x.exponents)
    }

    /// The commutative product with a multiplier.
    pub fn times(&self, multiplier: &Self) -> Check<Self> {
        let exponents = times(&self.x.exponents, &multiplier.x.exponents)?;
        Ok(Self {
            x: Monomial {
                exponents,
                ..self.x
            },
            t: times(&self.t, &multiplier.t)?,
        })
    }

    /// The least multiplier that makes `other` a multiple of this place.
    pub fn over(&self, other: &Self) -> Self {
        let exponents = over(&self.x.exponents, &other.x.exponents);
        Self {
            x: Monomial {
                position: 0,
                exponents,
            },
            t: over(&self.t, &other.t),
        }
    }
}

#[derive(Clone)]
pub struct Lead {
    pub place: Place,
    pub content: BigInt,
}

impl Lead {
    pub fn of(f: &Element, algebra: &Algebra, order: &Order) -> Check<Self> {
        let (place, scalar) = leading_term(f, algebra, order)?;
        Ok(Self {
            place,
            content: content(&scalar, &algebra.ring)?,
        })
    }

    pub fn divides(&self, other: &Self) -> bool {
        self.place.divides(&other.place) && other.content.is_multiple_of(&self.content)
    }
}

pub fn leading_term(f: &Element, algebra: &Algebra, order: &Order) -> Check<(Place, Coefficient)> {
    (algebra.ring.spend)(f.len() as u64 * order.cost())?;
    let (x, c) = f
        .iter()
        .max_by(|(a, _), (b, _)| order.compare(a, b))
        .ok_or("zero has no leading term")?;

    (algebra.ring.spend)(algebra.ring.cost(c))?;
    let (t, scalar) = algebra.ring.terms(c).swap_remove(0);
    Ok((Place { x: x.clone(), t }, scalar))
}

pub fn content(scalar: &Coefficient, ring: &Ring) -> Check<BigInt> {
    if ring.is_over_field {
        require!(ring.is_unit(scalar)?, "a leading coefficient is no unit");
        return Ok(BigInt::one());
    }
    gcd(&scalar.numerator[0].1, &ring.characteristic, ring)
}

pub fn gcd(a: &BigInt, b: &BigInt, ring: &Ring) -> Check<BigInt> {
    if a.is_zero() || b.is_zero() {
        return Ok((a + b).magnitude().clone().into());
    }
    (ring.spend)(a.bits().max(b.bits()).saturating_pow(2) / 50)?;
    Ok(a.gcd(b))
}

/// The leading terms that are zero in the ring, at a position: the characteristic, and those of the moduli.
pub fn vanishing(algebra: &Algebra, position: usize) -> Vec<Lead> {
    let ring = &algebra.ring;
    let x = Monomial {
        position,
        exponents: vec![0; algebra.variables.len()],
    };
    let lead = |t: &[u32], content| Lead {
        place: Place {
            x: x.clone(),
            t: t.to_vec(),
        },
        content,
    };

    let of_polynomials = ring
        .moduli
        .iter()
        .filter(|modulus| !is_one(&modulus.lead[ring.scalars..]));
    let mut leads: Vec<Lead> = of_polynomials
        .map(|modulus| lead(&modulus.lead, BigInt::one()))
        .collect();
    if !ring.is_over_field && !ring.characteristic.is_zero() {
        leads.push(lead(
            &vec![0; ring.names.len()],
            ring.characteristic.clone(),
        ));
    }
    leads
}

/// The generator of the ideal of the scalars that multiples of `leads` can have at a place. It is 0 if
/// none of them divides the place.
pub fn reach<'a>(
    leads: impl IntoIterator<Item = &'a Lead>,
    place: &Place,
    ring: &Ring,
) -> Check<BigInt> {
    let mut generator = BigInt::zero();
    for lead in leads {
        (ring.spend)(10 + (place.x.exponents.len() + place.t.len()) as u64)?;
        if lead.place.divides(place) {
            generator = gcd(&generator, &lead.content, ring)?;
        }
        if generator.is_one() {
            break;
        }
    }
    Ok(generator)
}

/// Whether a term is a combination of multiples of `leads`.
pub fn is_reached<'a>(
    leads: impl IntoIterator<Item = &'a Lead>,
    term: &Lead,
    ring: &Ring,
) -> Check<bool> {
    let generator = reach(leads, &term.place, ring)?;
    Ok(!generator.is_zero() && term.content.is_multiple_of(&generator))
}
