//! The pairs that wait, and the criteria that spare most of them.
//!
//! Let f and g lead with a·X and b·Y, and take their multiples that lead with the lcm of X and Y.
//! Two combinations of those matter.
//!
//! - The *S-element* cancels the leading terms. Over a principal ideal domain these syzygies
//!   generate all others, and the criteria of Gebauer and Möller hold with terms in place of
//!   monomials: a·X divides b·Y when a divides b and X divides Y. The product criterion needs a
//!   commutative ideal, and coprime coefficients as well as coprime monomials.
//! - The *gcd element* leads with gcd(a, b). It is needed only if no lead divides its own by the
//!   time its degree is reached. In the end one does for every pair, so at each monomial the least
//!   leading coefficient divides the others, which is to say that the basis is strong.

use itertools::Itertools;

use super::basis::{Basis, Lead};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::table::Table;
use crate::number::Integer;
use crate::sorting::Arrange;

pub struct Pair {
    pub members: [usize; 2],
    /// The term that cancels in an S-element, or the lead of a gcd element.
    pub term: Lead,
}

impl Pair {
    fn coefficients<'a>(&self, basis: &'a Basis) -> [&'a Integer; 2] {
        self.members.map(|number| &basis.lead(number).coefficient)
    }
}

/// A pair, with the factors by which the multiples of its members are combined.
pub type Combination = (Pair, [Integer; 2]);

pub struct Pairs {
    has_product_criterion: bool,
    syzygies: Vec<Pair>,
    gcds: Vec<Pair>,
}

impl Pairs {
    pub fn new(has_product_criterion: bool) -> Self {
        Self {
            has_product_criterion,
            syzygies: Vec::new(),
            gcds: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.syzygies.len() + self.gcds.len()
    }

    pub fn least_degree(&self, table: &Table) -> Option<i64> {
        let pairs = self.syzygies.iter().chain(&self.gcds);
        pairs.map(|pair| pair.term.degree(table)).min()
    }

    /// Removes the pairs of one degree, and returns those that are still needed.
    pub fn take(
        &mut self,
        degree: i64,
        basis: &Basis,
        table: &Table,
        context: &Context,
    ) -> Result<Vec<Combination>> {
        context.spend(5 * self.len() as u64)?;
        let is_due = |pair: &mut Pair| pair.term.degree(table) == degree;

        let mut due = self.gcds.extract_if(.., is_due).collect_vec();
        due.arrange_by(|p, q| p.term.coefficient.cmp(&q.term.coefficient));
        let mut taken: Vec<Combination> = Vec::new();
        for pair in due {
            context.spend(3 * (basis.active.len() + taken.len()) as u64)?;
            let is_covered = basis.divisor_of(&pair.term, table).is_some()
                || taken
                    .iter()
                    .any(|(other, _)| other.term.divides(&pair.term, table));
            if !is_covered {
                let [a, b] = pair.coefficients(basis);
                context.spend(30 * a.gcd_work(b))?;
                let (_, u, v) = a.bezout(b);
                taken.push((pair, [u, v]));
            }
        }

        for pair in self.syzygies.extract_if(.., is_due) {
            let [u, v] = pair
                .coefficients(basis)
                .map(|c| pair.term.coefficient.div_exact(c));
            taken.push((pair, [u, -&v]));
        }
        Ok(taken)
    }

    /// Adds the only pair of an element whose lead is a multiple of that of `divisor`.
    pub fn add_redundant(&mut self, new: usize, divisor: usize, basis: &Basis) {
        self.syzygies.push(Pair {
            members: [divisor, new],
            term: basis.lead(new).clone(),
        });
    }

    /// Adds the pairs of a new element with the active ones, and drops those that it spares.
    pub fn update(
        &mut self,
        new: usize,
        basis: &Basis,
        table: &mut Table,
        context: &Context,
    ) -> Result<()> {
        context.spend(5 * self.syzygies.len() as u64 + 200 * basis.active.len() as u64)?;
        let lead = basis.lead(new);
        self.syzygies
            .retain(|pair| !is_chained_through(pair, lead, basis, table));

        let mut candidates = Vec::new();
        for &old in &basis.active {
            let other = basis.lead(old);
            if table.position(other.monomial) != table.position(lead.monomial) {
                continue;
            }
            let monomial = table.lcm(lead.monomial, other.monomial)?;
            let pair = |coefficient| Pair {
                members: [old, new],
                term: Lead {
                    monomial,
                    ecart: lead.ecart.max(other.ecart),
                    coefficient,
                },
            };

            let (a, b) = (&lead.coefficient, &other.coefficient);
            context.spend(a.gcd_work(b))?;
            let gcd = a.gcd(b);
            let is_spared =
                self.has_product_criterion && gcd.is_one() && are_coprime(lead, other, table);
            candidates.push((pair(a * &b.div_exact(&gcd)), is_spared));
            if gcd != *a && gcd != *b {
                self.gcds.push(pair(gcd));
            }
        }

        // Divisors come before their multiples, and of equal terms one that is spared comes first.
        candidates.arrange_by_key(|(Pair { term, .. }, is_spared)| {
            let exponents = table.exponents(term.monomial).iter();
            let size = exponents.map(|&e| i64::from(e)).sum::<i64>() + term.ecart;
            (size, term.coefficient.clone(), !is_spared)
        });
        let mut minimal: Vec<(Pair, bool)> = Vec::new();
        for (pair, is_spared) in candidates {
            if !minimal
                .iter()
                .any(|(other, _)| other.term.divides(&pair.term, table))
            {
                minimal.push((pair, is_spared));
            }
        }

        let needed = minimal.into_iter().filter(|(_, is_spared)| !is_spared);
        self.syzygies.extend(needed.map(|(pair, _)| pair));
        Ok(())
    }
}

/// Whether `lead` divides the term of a pair, and has a smaller lcm than that with both members.
fn is_chained_through(pair: &Pair, lead: &Lead, basis: &Basis, table: &Table) -> bool {
    let has_smaller_lcm = |member: &Lead| {
        let [a, b, whole] = [member, lead, &pair.term].map(|term| table.exponents(term.monomial));
        itertools::izip!(a, b, whole).any(|(a, b, whole)| a.max(b) < whole)
            || member.ecart.max(lead.ecart) < pair.term.ecart
            || member.coefficient.lcm(&lead.coefficient) != pair.term.coefficient
    };
    lead.divides(&pair.term, table) && pair.members.iter().all(|&k| has_smaller_lcm(basis.lead(k)))
}

/// Whether the homogenised monomials of two leads have no variable in common.
fn are_coprime(a: &Lead, b: &Lead, table: &Table) -> bool {
    let mut exponents = table
        .exponents(a.monomial)
        .iter()
        .zip(table.exponents(b.monomial));
    a.ecart.min(b.ecart) == 0 && exponents.all(|(&a, &b)| a.min(b) == 0)
}
