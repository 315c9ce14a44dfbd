//! Why vectors of a module are its reduced Gröbner basis, once some basis is known.
//!
//! They are a basis if their leading terms reach those of the known one. Over A/I the basis of I counts among
//! them, though a result leaves it out. They are the reduced basis if, besides:
//!
//! - they ascend, no leading term divides another, and none is a leading term of I;
//! - each leading scalar is its own content: 1 over a field, positive over ZZ, a divisor of n in ZZ/n;
//! - the basis is strong: the gcd of two leading scalars, at the lcm of their places, is divided by one leading term;
//! - all other terms are as in a normal form.

use std::slice::Iter;

use super::basis::{Proved, multipliers, remainder};
use super::failure::{Check, require};
use super::format::Division;
use super::leading::{Lead, gcd, is_reached, vanishing};
use super::text::Element;

/// The vectors of the known basis that have to be accounted for. If the order has a boundary, they are those
/// with nothing below it.
fn wanted(known: &Proved) -> impl Iterator<Item = (&Element, &Lead)> {
    let all = known.vectors.iter().zip(&known.leads).skip(known.settled);
    all.filter(|(_, lead)| lead.place.x.position >= known.module.order.boundary)
}

/// The vectors must be known to lie in the module.
pub fn check_reduced(known: &Proved, vectors: &[Element]) -> Check {
    let (ring, order) = (&known.algebra.ring, &known.module.order);

    let mut leads = known.leads[..known.settled].to_vec();
    for g in vectors {
        let (lead, (_, scalar)) = (Lead::of(g, &known.algebra, order)?, known.leading_term(g)?);
        require!(
            ring.equal(&scalar, &ring.integer(lead.content.clone()))?,
            "a leading coefficient of the result is not normalised"
        );
        known.check_normal(g, Some(&lead.place))?;

        let before = leads[known.settled..].last();
        require!(
            before.is_none_or(|before| before.place.compare(&lead.place, order).is_lt()),
            "the result does not ascend"
        );
        (ring.spend)(leads.len() as u64 * order.cost())?;
        let leads_as_zero = is_reached(&leads[..known.settled], &lead, ring)?;
        require!(
            !leads_as_zero && !leads.iter().any(|other| other.divides(&lead)),
            "the result is not minimal"
        );
        leads.push(lead);
    }

    for (_, lead) in wanted(known) {
        require!(
            is_reached(&leads, lead, ring)?,
            "the result lacks a leading term of the module"
        );
    }
    if ring.is_over_field {
        return Ok(());
    }

    for (k, a) in leads.iter().enumerate() {
        (ring.spend)(5 * k as u64)?;
        for b in leads[..k]
            .iter()
            .filter(|b| b.place.x.position == a.place.x.position)
        {
            (ring.spend)(10 * leads.len() as u64 + order.cost())?;
            let common = Lead {
                place: a.place.times(&b.place.over(&a.place))?,
                content: gcd(&a.content, &b.content, ring)?,
            };
            let vanishes = vanishing(&known.algebra, a.place.x.position);
            require!(
                leads
                    .iter()
                    .chain(&vanishes)
                    .any(|lead| lead.divides(&common)),
                "the result is no strong basis"
            );
        }
    }
    Ok(())
}

/// In a tangled algebra only this much is checked: the vectors are a basis, because each vector of the known
/// one is a sum of their multiples in which no monomial X is larger than its own.
pub fn check_tangled(known: &Proved, vectors: &[Element], divisions: &mut Iter<Division>) -> Check {
    let algebra = &known.algebra;
    let divisors = [&known.vectors[..known.settled], vectors].concat();

    for (b, lead) in wanted(known) {
        let division = divisions.next().ok_or("a division is missing")?;
        require!(
            remainder(algebra, b, Some(division), &divisors)?.is_empty(),
            "the result does not generate the module"
        );

        for (number, q) in multipliers(algebra, &division.sum)? {
            let place = known
                .leading_term(&divisors[number])?
                .0
                .times(&known.leading_term(&q)?.0)?;
            require!(
                known.module.order.compare(&place.x, &lead.place.x).is_le(),
                "the result is not shown to be a basis"
            );
        }
    }
    Ok(())
}
