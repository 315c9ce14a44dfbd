//! The Schreyer frame: how many generators of each degree one of Schreyer's resolutions has. It need
//! not be the one that `schreyer` builds, which sorts the elements in another way.
//!
//! The leading monomials of the syzygies depend only on those of the basis. If m_1, …, m_s lead at
//! one position, then the syzygies that lead at the j-th new basis vector have for their leading
//! monomials the minimal generators of (m_1, …, m_(j−1)) : m_j. So the shape of the whole resolution
//! is known before a coefficient is computed. The minimal resolution is what is left when generators
//! of the same degree in neighbouring modules have cancelled.
//!
//! Source: R. La Scala and M. Stillman, *Strategies for computing minimal free resolutions* (1998).

use std::collections::BTreeMap;

use super::degrees::ModuleGrading;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::monomial::hilbert::minimal_generators;
use crate::sorting::Arrange;

/// For each degree, the number of generators of that degree in each module that has some.
pub type Counts = BTreeMap<i64, BTreeMap<usize, usize>>;

/// The generators of one module whose leading monomials have the same position.
struct Siblings {
    module: usize,
    /// The degree of the basis vector at that position.
    shift: i64,
    leads: Vec<Monomial>,
}

/// The frame of a minimal basis with these leading monomials.
pub fn frame(leads: &[Monomial], grading: &ModuleGrading, context: &Context) -> Result<Counts> {
    let mut counts = Counts::new();
    let mut count = |module, degree| {
        *counts.entry(degree).or_default().entry(module).or_default() += 1;
    };

    let mut waiting = Vec::new();
    for &shift in &grading.shifts {
        count(0, shift);
        waiting.push(Siblings {
            module: 1,
            shift,
            leads: Vec::new(),
        });
    }
    for lead in leads {
        waiting[lead.position as usize].leads.push(lead.clone());
    }

    while let Some(mut siblings) = waiting.pop() {
        // Any order gives a resolution. This one gives the minimal one for a stable ideal, which is
        // what a generic ideal has for its leading monomials.
        siblings.leads.arrange_by(|a, b| {
            let by_last_variables = || a.exponents.iter().rev().cmp(b.exponents.iter().rev());
            a.degree().cmp(&b.degree()).then_with(by_last_variables)
        });

        for (j, lead) in siblings.leads.iter().enumerate() {
            context.spend(100 + 20 * j as u64)?;
            let degree = siblings.shift + lead.weight(&grading.weights);
            count(siblings.module, degree);

            let quotients = siblings.leads[..j].iter().map(|m| m.over(lead));
            waiting.push(Siblings {
                module: siblings.module + 1,
                shift: degree,
                leads: minimal_generators(quotients.collect(), context)?,
            });
        }
    }
    Ok(counts)
}
