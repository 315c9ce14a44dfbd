//! The dimensions of A^m/M, by counting standard monomials.
//!
//! The monomials that no leading monomial divides are a basis of the quotient over K. To count them, sort them
//! by their last exponent. Between two exponents that leading monomials have, the monomials in the other
//! variables stay the same. After the highest they stay the same for ever, which adds one to the degree of growth.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;

use super::basis::Proved;
use super::failure::{Check, Meter, require};
use super::leading::vanishing;
use super::order::{Exponents, divides};

/// How many standard monomials there are.
#[derive(Clone)]
pub struct Size {
    /// The degree of their growth. It is −1 if there are none, and 0 if there are finitely many.
    pub growth: i64,
    /// Their number, if that is finite.
    pub count: BigInt,
}

/// If only the growth is wanted, it is enough to know which variables each leading monomial has.
pub fn size(basis: &Proved, only_growth: bool) -> Check<Size> {
    let (algebra, ring) = (&basis.algebra, &basis.algebra.ring);
    require!(
        ring.is_over_field && !basis.is_tangled,
        "dimensions are not defined for these coefficients"
    );

    let highest = if only_growth { 1 } else { u32::MAX };
    let flat = |t: &[u32], x: &[u32]| {
        t[ring.scalars..]
            .iter()
            .chain(x)
            .map(|&e| e.min(highest))
            .collect::<Exponents>()
    };
    let mut at_position: BTreeMap<usize, Vec<Exponents>> = BTreeMap::new();
    for lead in &basis.leads {
        at_position
            .entry(lead.place.x.position)
            .or_default()
            .push(flat(&lead.place.t, &lead.place.x.exponents));
    }

    let everywhere: Vec<Exponents> = vanishing(algebra, 0)
        .iter()
        .map(|lead| flat(&lead.place.t, &lead.place.x.exponents))
        .collect();
    let variables = ring.names.len() - ring.scalars + algebra.variables.len();
    let mut counter = Counter {
        known: BTreeMap::new(),
        spend: &ring.spend,
    };

    let mut total = Size {
        growth: -1,
        count: BigInt::ZERO,
    };
    for position in 0..basis.module.rank {
        (ring.spend)(200)?;
        let leads = at_position
            .remove(&position)
            .into_iter()
            .flatten()
            .chain(everywhere.clone());
        let size = counter.size(leads.collect(), variables)?;
        total = Size {
            growth: total.growth.max(size.growth),
            count: total.count + size.count,
        };
    }
    Ok(total)
}

struct Counter<'a> {
    known: BTreeMap<(usize, Vec<Exponents>), Size>,
    spend: &'a Meter,
}

impl Counter<'_> {
    fn size(&mut self, leads: BTreeSet<Exponents>, variables: usize) -> Check<Size> {
        let Some(last) = variables.checked_sub(1) else {
            return Ok(Size {
                growth: i64::from(leads.is_empty()) - 1,
                count: u8::from(leads.is_empty()).into(),
            });
        };

        // In the order of the set, a divisor comes before its multiples.
        (self.spend)(200 + leads.len() as u64 * (100 + 4 * (variables + leads.len()) as u64))?;
        let mut minimal: Vec<Exponents> = Vec::new();
        for lead in leads {
            if !minimal.iter().any(|other| divides(other, &lead)) {
                minimal.push(lead);
            }
        }
        let key = (variables, minimal);
        if let Some(size) = self.known.get(&key) {
            return Ok(size.clone());
        }

        let steps = Vec::from_iter(BTreeSet::from_iter(
            key.1.iter().map(|lead| lead[last]).chain([0]),
        ));
        let mut total = Size {
            growth: -1,
            count: BigInt::ZERO,
        };
        for (k, &step) in steps.iter().enumerate() {
            let active = key.1.iter().filter(|lead| lead[last] <= step);
            let slice = self.size(active.map(|lead| lead[..last].to_vec()).collect(), last)?;

            let end = steps.get(k + 1);
            total.growth = total
                .growth
                .max(slice.growth + i64::from(end.is_none() && slice.growth >= 0));
            total.count += slice.count * end.map_or(0, |end| end - step);
        }

        self.known.insert(key, total.clone());
        Ok(total)
    }
}
