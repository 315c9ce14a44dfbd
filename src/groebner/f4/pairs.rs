//! The critical pairs that wait to be reduced, and the criteria that discard the others.
//!
//! The criteria are those of R. Gebauer and H. M. Möller, *On an installation of Buchberger's
//! algorithm*, 1988. For a pair of an earlier member f and a new member g, call lcm(f, g)/lm(g) its
//! *multiplier*.
//!
//! - When g arrives, only its pairs with minimal multipliers are kept, one for each multiplier.
//! - If one of the pairs with some multiplier has coprime leading monomials, none of them is kept.
//!   This product criterion holds only for ideals of a commutative algebra.
//! - When a pair's turn comes, it is dropped if a later member divides its lcm and has a smaller
//!   lcm with each of the two. This is the chain criterion.
//!
//! All these monomials include the power of the homogenising variable h (see
//! [`basis`](super::basis)).

use super::basis::{Active, Basis, MemberId};
use super::table::{Id, Table, by_words, words};
use crate::context::Context;
use crate::error::Result;

#[derive(Clone, Copy)]
pub struct Pair {
    pub earlier: MemberId,
    pub later: MemberId,
    pub lcm: Id,
    /// The degree of the lcm, plus the larger of the two ecarts.
    degree: i64,
}

/// What is kept about a minimal multiplier of a new member, besides its packed monomial.
struct MinimalMultiplier {
    h_exponent: i64,
    /// The cheapest earlier member with this multiplier. There is none if the product criterion
    /// applies.
    partner: Option<MemberId>,
}

pub struct Pairs {
    waiting: Vec<Pair>,
    has_product_criterion: bool,
}

impl Pairs {
    pub fn new(has_product_criterion: bool) -> Self {
        Self {
            waiting: Vec::new(),
            has_product_criterion,
        }
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn lowest_degree(&self) -> Option<i64> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    /// Pairs a new member with the active ones, of which it is not yet one.
    pub fn add_pairs_of(
        &mut self,
        new: MemberId,
        basis: &Basis,
        table: &mut Table,
        context: &Context,
    ) -> Result<()> {
        let g = basis.member(new);
        let candidates = basis.active_at(table.position(g.lead));
        context.spend(20 * candidates.members.len() as u64)?;

        for partner in by_words!(table, self.partners(new, candidates, basis, table)) {
            let f = basis.member(partner);
            let lcm = table.lcm(f.lead, g.lead)?;
            let degree = table.degree(lcm) + f.ecart.max(g.ecart);
            self.waiting.push(Pair {
                earlier: partner,
                later: new,
                lcm,
                degree,
            });
        }
        Ok(())
    }

    /// One partner for each minimal multiplier of a new member, except where the product criterion
    /// applies.
    fn partners<const W: usize>(
        &self,
        new: MemberId,
        candidates: &Active,
        basis: &Basis,
        table: &Table,
    ) -> Vec<MemberId> {
        let words = words::<W>(table);
        let lead = table.packed(basis.member(new).lead, words);
        let new_h_exponent = basis.h_exponent(new);

        // Sorting out the multipliers takes quadratic time, which is wasted if no pair can be kept.
        let mut all_leads = candidates.packed_leads.iter().zip(lead.iter().cycle());
        if self.has_product_criterion
            && new_h_exponent == 0
            && all_leads.all(|(&other, &own)| table.excess(other, own) == other)
        {
            return Vec::new();
        }

        // The multipliers that are minimal so far. Number i has the words from i·words on.
        let mut minimal = Vec::<MinimalMultiplier>::new();
        let mut minimal_words = Vec::<u64>::new();

        let mut multiplier = vec![0; words];
        let multiplier = &mut multiplier[..words];
        let candidate_leads = candidates.packed_leads.chunks_exact(words);
        for (&candidate, candidate_lead) in candidates.members.iter().zip(candidate_leads) {
            for w in 0..words {
                multiplier[w] = table.excess(candidate_lead[w], lead[w]);
            }
            let h_exponent = (basis.h_exponent(candidate) - new_h_exponent).max(0);
            let is_coprime = self.has_product_criterion
                && multiplier == candidate_lead
                && h_exponent == basis.h_exponent(candidate);

            // A multiple of a known multiplier adds nothing, but an equal one may offer a better
            // partner.
            let divisor =
                minimal_words
                    .chunks_exact(words)
                    .zip(&mut minimal)
                    .find(|(known_words, known)| {
                        table.divides_packed(known_words, multiplier)
                            && known.h_exponent <= h_exponent
                    });
            if let Some((known_words, known)) = divisor {
                if known_words == multiplier && known.h_exponent == h_exponent {
                    known.partner = match known.partner {
                        Some(partner) if !is_coprime => Some(basis.cheaper(partner, candidate)),
                        _ => None,
                    };
                }
                continue;
            }

            // This multiplier is minimal so far, and its multiples no longer are.
            for i in (0..minimal.len()).rev() {
                let known_words = &minimal_words[i * words..][..words];
                if table.divides_packed(multiplier, known_words)
                    && h_exponent <= minimal[i].h_exponent
                {
                    minimal.swap_remove(i);
                    minimal_words.copy_within(minimal.len() * words.., i * words);
                    minimal_words.truncate(minimal.len() * words);
                }
            }
            minimal_words.extend_from_slice(multiplier);
            minimal.push(MinimalMultiplier {
                h_exponent,
                partner: (!is_coprime).then_some(candidate),
            });
        }
        minimal
            .into_iter()
            .filter_map(|multiplier| multiplier.partner)
            .collect()
    }

    /// Removes the pairs up to `degree`, and returns those that the chain criterion does not
    /// discard.
    pub fn select(
        &mut self,
        degree: i64,
        basis: &Basis,
        table: &Table,
        context: &Context,
    ) -> Result<Vec<Pair>> {
        let mut selected = Vec::new();
        for pair in self.waiting.extract_if(.., |pair| pair.degree <= degree) {
            context.spend(2 * (basis.members().len() - pair.later as usize) as u64)?;
            if !by_words!(table, pair.meets_chain_criterion(basis, table)) {
                selected.push(pair);
            }
        }
        Ok(selected)
    }

    /// Returns pairs that were selected, and are to wait for another round.
    pub fn put_back(&mut self, pairs: impl Iterator<Item = Pair>) {
        self.waiting.extend(pairs);
    }

    /// Drops the pairs up to `degree`, which are known to reduce to zero.
    pub fn discard(&mut self, degree: i64) {
        self.waiting.retain(|pair| pair.degree > degree);
    }
}

impl Pair {
    /// Whether a later member divides the lcm, and has a smaller lcm with each of the two.
    fn meets_chain_criterion<const W: usize>(&self, basis: &Basis, table: &Table) -> bool {
        let words = words::<W>(table);
        let lcm = table.packed(self.lcm, words);
        let position = table.position(self.lcm);
        let h_exponent = basis
            .h_exponent(self.earlier)
            .max(basis.h_exponent(self.later));

        let first_third = self.later + 1;
        for (member, third) in basis.members()[first_third as usize..]
            .iter()
            .zip(first_third..)
        {
            let lead = table.packed(member.lead, words);
            let has_smaller_lcm_with = |k: MemberId| {
                let other = table.packed(basis.member(k).lead, words);
                (0..words).any(|w| lead[w] + table.excess(other[w], lead[w]) != lcm[w])
                    || basis.h_exponent(k).max(basis.h_exponent(third)) < h_exponent
            };

            let divides_lcm = table.divides_packed(lead, lcm)
                && table.position(member.lead) == position
                && basis.h_exponent(third) <= h_exponent;
            if divides_lcm && has_smaller_lcm_with(self.earlier) && has_smaller_lcm_with(self.later)
            {
                return true;
            }
        }
        false
    }
}
