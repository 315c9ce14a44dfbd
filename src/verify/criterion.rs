//! Why vectors b_0, b_1, … are a Gröbner basis of the module that they generate.
//!
//! This is Buchberger's criterion in Schreyer's form. Give the summand q·b_j of a sum the place
//! lm(q)·lm(b_j). Of the summands with the largest place, take the one with the last j. Call lt(q) the
//! *head* of the sum, at j.
//!
//! Suppose that the largest terms of a sum cancel, and that its head is at j. Then the head is a combination
//! of the terms lcm(lt b_i, lt b_j)/lt b_j for i < j, where the terms that vanish in the ring count among
//! the earlier b_i. If each of those terms is reached by the heads at j of *relations*, which are sums with
//! the value 0, then subtracting relations lowers the largest place, or else j. That cannot go on for ever.
//! So every vector of the module is a sum whose largest terms do not cancel, and that is what a basis means.
//!
//! The checker works out those terms itself. It needs no chain criterion, since one head reaches all its
//! multiples. See D. Eisenbud, *Commutative Algebra with a View Toward Algebraic Geometry*, section 15.5.
//!
//! **Tangled algebras.** If σ swaps two polynomial variables, say, then the t^a in the leading term of x·b is
//! not known from that of b. Only the monomials X in the algebra's variables multiply. The vectors that lead at
//! one X are then checked as above, with multipliers in R. For b_i and b_j that lead at different X, a relation
//! must write the multiple of b_j at their lcm in the vectors that lead there, and in smaller terms. So every
//! multiple can be rewritten by way of the vectors at the largest X below it, and σ, being bijective, carries
//! the relations among those upwards.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::One;

use super::algebra::Algebra;
use super::failure::{Check, require};
use super::leading::{Lead, Place, gcd, is_reached, leading_term, vanishing};
use super::order::{Order, degrevlex, is_one};
use super::text::Element;

/// The multipliers of a sum that are not zero, each with the number of its vector. The numbers ascend.
pub type Multipliers = Vec<(usize, Element)>;

pub struct Criterion<'a> {
    pub algebra: &'a Algebra,
    pub order: &'a Order,
    pub is_tangled: bool,
    pub leads: &'a [Lead],
}

impl Criterion<'_> {
    /// The sums must be known to be zero. The first `settled` vectors must be known to be a basis.
    pub fn check(
        &self,
        relations: impl Iterator<Item = Check<Multipliers>>,
        settled: usize,
    ) -> Check {
        let ring = &self.algebra.ring;

        // A multiplier that vanishes in the ring is the head of a relation with no other summand.
        let free = vanishing(self.algebra, 0);
        let mut heads = vec![Vec::new(); self.leads.len()];
        for relation in relations {
            if let Some((j, head)) = self.head(&relation?)? {
                heads[j].push(head);
            }
        }

        for (j, own) in self.leads.iter().enumerate() {
            let first = if j < settled { settled } else { 0 };
            let zeros = if j < settled {
                Vec::new()
            } else {
                vanishing(self.algebra, own.place.x.position)
            };
            (ring.spend)(5 * (self.leads.len() - first) as u64 + 100 * zeros.len() as u64)?;

            let vectors = self
                .leads
                .iter()
                .enumerate()
                .skip(first)
                .map(|(i, lead)| (Some(i), lead));
            for (i, other) in zeros.iter().map(|lead| (None, lead)).chain(vectors) {
                if let Some(needed) = self.needed(i, other, j, own)? {
                    let partner = i.map_or("a modulus".into(), |i| format!("vector {i}"));
                    let is_covered = is_reached(free.iter().chain(&heads[j]), &needed, ring)?;
                    require!(
                        is_covered,
                        "no relation covers vector {j} of the basis with {partner}"
                    );
                }
            }
        }
        Ok(())
    }

    /// The term that the heads at j must reach on account of vector i, or of a vanishing term, if any.
    fn needed(&self, i: Option<usize>, other: &Lead, j: usize, own: &Lead) -> Check<Option<Lead>> {
        if other.place.x.position != own.place.x.position {
            return Ok(None);
        }
        (self.algebra.ring.spend)(100 + 2 * self.algebra.variables.len() as u64)?;
        let mut place = other.place.over(&own.place);

        if self.is_tangled && i.is_some() && other.place.x != own.place.x {
            place.t.fill(0);
            return Ok((!is_one(&place.x.exponents)).then(|| Lead {
                place,
                content: BigInt::one(),
            }));
        }

        let content = &other.content / gcd(&other.content, &own.content, &self.algebra.ring)?;
        Ok((i < Some(j)).then_some(Lead { place, content }))
    }

    fn head(&self, relation: &Multipliers) -> Check<Option<(usize, Lead)>> {
        let mut summands = Vec::new();
        for (j, q) in relation {
            let (multiplier, _) = leading_term(q, self.algebra, self.order)?;
            summands.push(Summand {
                is_unpredictable: self.is_tangled && !is_one(&multiplier.x.exponents),
                place: self.leads[*j].place.times(&multiplier)?,
                number: *j,
                multiplier: q,
            });
        }

        // Of equal summands, `max_by` takes the last.
        let Some(top) = summands.iter().max_by(|a, b| a.compare(b, self.order)) else {
            return Ok(None);
        };
        let rivals = summands
            .iter()
            .filter(|other| other.is_unpredictable && other.place.x == top.place.x);
        require!(rivals.count() <= 1, "a relation has no definite head");
        Ok(Some((
            top.number,
            Lead::of(top.multiplier, self.algebra, self.order)?,
        )))
    }
}

struct Summand<'a> {
    number: usize,
    multiplier: &'a Element,
    place: Place,
    /// Whether its true leading term may have any t^a. It then counts as the largest at its X.
    is_unpredictable: bool,
}

impl Summand<'_> {
    fn compare(&self, other: &Self, order: &Order) -> Ordering {
        let by_x = order.compare(&self.place.x, &other.place.x);
        by_x.then(self.is_unpredictable.cmp(&other.is_unpredictable))
            .then(degrevlex(&self.place.t, &other.place.t))
    }
}
