//! The leading monomials of a growing basis: critical pairs by Gebauer and Möller's criteria, and
//! the choice of reducers.

use super::table::{ABSENT, Id, Table, by_words};
use crate::control::spend;

pub struct Member {
    /// Where the element's row is kept.
    pub node: usize,
    pub lead: Id,
    /// How far the element's sugar exceeds the degree of its leading monomial.
    pub ecart: i64,
    pub length: usize,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub lcm: Id,
    pub degree: i64,
    pub members: [u32; 2],
}

pub struct Basis {
    pub members: Vec<Member>,
    pub pairs: Vec<Pair>,
    /// For each position, the members whose leading monomial no later one divides, oldest first.
    active: Vec<Vec<(u32, Id)>>,
    /// For each monomial, the best reducer among the members before the second number.
    reducers: Vec<(u32, u32)>,
    /// The product criterion holds only for ideals of a commutative algebra.
    product_criterion: bool,
}

impl Basis {
    pub fn new(product_criterion: bool) -> Self {
        Self {
            members: Vec::new(),
            pairs: Vec::new(),
            active: Vec::new(),
            reducers: Vec::new(),
            product_criterion,
        }
    }

    pub fn active(&self) -> impl Iterator<Item = &Member> {
        self.active.iter().flatten().map(|&(k, _)| &self.members[k as usize])
    }

    /// Adds a member, with its pairs unless the basis is known to be complete.
    pub fn insert(&mut self, table: &mut Table, member: Member, with_pairs: bool) {
        let (lead, index, position) =
            (member.lead, self.members.len() as u32, table.parts(member.lead).1 as usize);
        self.active.resize(self.active.len().max(position + 1), Vec::new());
        self.members.push(member);
        if with_pairs {
            spend(20 * self.active[position].len() as u64);
            for partner in by_words!(table, |words| self.partners(table, lead, &self.active[position], words))
            {
                let (a, b) = (&self.members[partner as usize], &self.members[index as usize]);
                let lcm = table.lcm(a.lead, lead);
                self.pairs.push(Pair {
                    lcm,
                    degree: table.degree(lcm) + a.ecart.max(b.ecart),
                    members: [partner, index],
                });
            }
            self.active[position].retain(|&(_, other)| !table.divides(lead, other));
        }
        self.active[position].push((index, lead));
    }

    /// One partner for each minimal multiplier of `lead`, except where a coprime partner has that multiplier.
    #[inline(always)]
    fn partners(&self, table: &Table, lead: Id, candidates: &[(u32, Id)], words: usize) -> Vec<u32> {
        let lead = table.packed(lead, words);
        let (mut multipliers, mut kept) = (Vec::<u64>::new(), Vec::<Option<u32>>::new());
        let mut multiplier = vec![0; words];
        let multiplier = &mut multiplier[..words];
        for &(k, other) in candidates {
            let other = table.packed(other, words);
            (0..words).for_each(|w| multiplier[w] = table.excess(other[w], lead[w]));
            let partner = Some(k).filter(|_| !self.product_criterion || multiplier != other);
            if let Some(i) = multipliers.chunks_exact(words).position(|m| table.divides_packed(m, multiplier))
            {
                if multipliers[i * words..][..words] == *multiplier {
                    kept[i] = kept[i].zip(partner).map(|(old, new)| self.better(old, new));
                }
                continue;
            }
            for i in (0..kept.len()).rev() {
                if table.divides_packed(multiplier, &multipliers[i * words..][..words]) {
                    kept.swap_remove(i);
                    multipliers.copy_within(kept.len() * words.., i * words);
                    multipliers.truncate(kept.len() * words);
                }
            }
            multipliers.extend_from_slice(multiplier);
            kept.push(partner);
        }
        kept.into_iter().flatten().collect()
    }

    /// Of two members, the one whose multiples are cheaper to use.
    pub fn better(&self, old: u32, new: u32) -> u32 {
        let cost = |k: u32| {
            let m = &self.members[k as usize];
            match super::knob(1) {
                0 => (m.ecart, m.length as i64),
                1 => (m.ecart, k as i64),
                2 => (m.ecart, -(k as i64)),
                3 => (0, m.length as i64),
                4 => (0, k as i64),
                _ => (0, -(k as i64)),
            }
        };
        if cost(new) < cost(old) { new } else { old }
    }

    pub fn lowest_degree(&self) -> Option<i64> {
        self.pairs.iter().map(|pair| pair.degree).min()
    }

    /// Removes the pairs up to `degree`, and returns those that the chain criterion does not discard.
    pub fn select(&mut self, table: &Table, degree: i64) -> Vec<Pair> {
        let mut selected: Vec<_> = self.pairs.extract_if(.., |pair| pair.degree <= degree).collect();
        by_words!(table, |words| selected.retain(|pair| !self.is_chained(table, pair, words)));
        selected
    }

    /// Whether a later member divides the lcm, and has a smaller one with each of the two.
    #[inline(always)]
    fn is_chained(&self, table: &Table, pair: &Pair, words: usize) -> bool {
        let (lcm, position) = (table.packed(pair.lcm, words), table.parts(pair.lcm).1);
        let later = &self.members[pair.members[1] as usize + 1..];
        spend(2 * later.len() as u64);
        later.iter().any(|member| {
            let lead = table.packed(member.lead, words);
            let smaller = |&k: &u32| {
                let other = table.packed(self.members[k as usize].lead, words);
                (0..words).any(|w| lead[w] + table.excess(other[w], lead[w]) != lcm[w])
            };
            table.divides_packed(lead, lcm)
                && table.parts(member.lead).1 == position
                && pair.members.iter().all(smaller)
        })
    }

    /// The best member whose leading monomial divides `m`.
    pub fn reducer(&mut self, table: &Table, m: Id) -> Option<u32> {
        self.reducers.resize(table.len(), (ABSENT, 0));
        let (mut best, checked) = self.reducers[m as usize];
        let active = self.active.get(table.parts(m).1 as usize)?;
        let unchecked = &active[active.partition_point(|&(k, _)| k < checked)..];
        spend(unchecked.len() as u64);
        by_words!(table, |words| {
            let m = table.packed(m, words);
            for &(k, lead) in unchecked {
                if table.divides_packed(table.packed(lead, words), m) {
                    let superseded = best == ABSENT || table.divides(lead, self.members[best as usize].lead);
                    best = if superseded { k } else { self.better(best, k) };
                }
            }
        });
        self.reducers[m as usize] = (best, self.members.len() as u32);
        (best != ABSENT).then_some(best)
    }
}
