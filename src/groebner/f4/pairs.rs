//! The leading monomials of a growing basis: critical pairs by Gebauer and Möller's criteria, and
//! the choice of reducers.

use super::store::in_chunks;
use super::table::{ABSENT, Id, Table, by_words, words};
use crate::control::spend;

pub struct Member {
    /// Where the element's row is kept.
    pub node: usize,
    pub lead: Id,
    pub ecart: i64,
    pub length: usize,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub lcm: Id,
    pub degree: i64,
    pub members: [u32; 2],
}

/// The members at one position that no later one divides, oldest first, with their packed leading monomials.
#[derive(Clone, Default)]
struct Active {
    members: Vec<u32>,
    packed: Vec<u64>,
}

pub struct Basis {
    pub members: Vec<Member>,
    pub pairs: Vec<Pair>,
    active: Vec<Active>,
    /// The table's field width when `active` was packed.
    bits: u32,
    /// For each monomial, the best reducer among the members before the second number.
    reducers: Vec<(u32, u32)>,
    /// The product criterion holds only for ideals of a commutative algebra.
    product_criterion: bool,
    pub homogenised: bool,
}

impl Basis {
    pub fn new(product_criterion: bool, homogenised: bool) -> Self {
        Self {
            members: vec![],
            pairs: vec![],
            active: vec![],
            bits: 0,
            reducers: vec![],
            product_criterion,
            homogenised,
        }
    }

    pub fn active(&self) -> impl Iterator<Item = &Member> {
        self.active.iter().flat_map(|active| &active.members).map(|&k| &self.members[k as usize])
    }

    /// The active members whose leading monomial is no multiple of another's, whatever their ecarts.
    pub fn minimal<'a>(&'a self, table: &'a Table) -> impl Iterator<Item = &'a Member> {
        self.active.iter().flat_map(move |active| {
            let members = active.members.iter().map(|&k| &self.members[k as usize]);
            let below = |a: &Member, b: &Member| {
                table.divides(a.lead, b.lead) && (a.lead != b.lead || a.ecart < b.ecart)
            };
            members.clone().filter(move |b| !self.homogenised || !members.clone().any(|a| below(a, b)))
        })
    }

    /// The exponent of the homogenising variable in a member's leading monomial.
    #[inline]
    fn height(&self, k: u32) -> i64 {
        if self.homogenised { self.members[k as usize].ecart } else { 0 }
    }

    fn repack(&mut self, table: &Table, position: usize) {
        let Active { members, packed } = &mut self.active[position];
        packed.clear();
        members.iter().for_each(|&k| packed.extend(table.packed(self.members[k as usize].lead, table.words)));
    }

    fn follow_widening(&mut self, table: &Table) {
        if std::mem::replace(&mut self.bits, table.bits) != table.bits {
            (0..self.active.len()).for_each(|position| self.repack(table, position));
        }
    }

    /// Adds a member, with its pairs unless the basis is known to be complete.
    pub fn insert(&mut self, table: &mut Table, member: Member, with_pairs: bool) {
        let (lead, index, position) =
            (member.lead, self.members.len() as u32, table.parts(member.lead).1 as usize);
        self.active.resize(self.active.len().max(position + 1), Active::default());
        self.members.push(member);
        self.follow_widening(table);
        if with_pairs {
            spend(20 * self.active[position].members.len() as u64);
            for partner in by_words!(table, self.partners(table, index, &self.active[position])) {
                let (a, b) = (&self.members[partner as usize], &self.members[index as usize]);
                let lcm = table.lcm(a.lead, lead);
                self.pairs.push(Pair {
                    lcm,
                    degree: table.degree(lcm) + a.ecart.max(b.ecart),
                    members: [partner, index],
                });
            }
            let mut members = std::mem::take(&mut self.active[position].members);
            let before = members.len();
            members.retain(|&k| !self.supersedes(table, index, k));
            self.active[position].members = members;
            if self.active[position].members.len() < before {
                self.repack(table, position);
            }
        }
        self.active[position].members.push(index);
        self.active[position].packed.extend(table.packed(lead, table.words));
    }

    #[inline]
    fn supersedes(&self, table: &Table, new: u32, old: u32) -> bool {
        table.divides(self.members[new as usize].lead, self.members[old as usize].lead)
            && self.height(new) <= self.height(old)
    }

    /// One partner for each minimal multiplier of a new member, except where a coprime partner has that multiplier.
    fn partners<const W: usize>(&self, table: &Table, new: u32, candidates: &Active) -> Vec<u32> {
        let words = words::<W>(table);
        let (lead, height) = (table.packed(self.members[new as usize].lead, words), self.height(new));
        let (mut multipliers, mut kept) = (Vec::<u64>::new(), Vec::<(i64, Option<u32>)>::new());
        let mut multiplier = vec![0; words];
        let multiplier = &mut multiplier[..words];
        for (&k, other) in candidates.members.iter().zip(candidates.packed.chunks_exact(words)) {
            (0..words).for_each(|w| multiplier[w] = table.excess(other[w], lead[w]));
            let rise = (self.height(k) - height).max(0);
            let coprime = self.product_criterion && multiplier == other && rise == self.height(k);
            let partner = Some(k).filter(|_| !coprime);
            let mut known = multipliers.chunks_exact(words).zip(&mut kept);
            if let Some((m, entry)) =
                known.find(|(m, entry)| table.divides_packed(m, multiplier) && entry.0 <= rise)
            {
                if m == multiplier && entry.0 == rise {
                    entry.1 = entry.1.zip(partner).map(|(old, new)| self.better(old, new));
                }
                continue;
            }
            for i in (0..kept.len()).rev() {
                if table.divides_packed(multiplier, &multipliers[i * words..][..words]) && rise <= kept[i].0 {
                    kept.swap_remove(i);
                    multipliers.copy_within(kept.len() * words.., i * words);
                    multipliers.truncate(kept.len() * words);
                }
            }
            multipliers.extend_from_slice(multiplier);
            kept.push((rise, partner));
        }
        kept.into_iter().filter_map(|(_, partner)| partner).collect()
    }

    /// Of two members, the one whose multiples are cheaper to use.
    #[inline]
    pub fn better(&self, old: u32, new: u32) -> u32 {
        let cost = |k: u32| (self.members[k as usize].ecart, self.members[k as usize].length);
        if cost(new) < cost(old) { new } else { old }
    }

    pub fn lowest_degree(&self) -> Option<i64> {
        self.pairs.iter().map(|pair| pair.degree).min()
    }

    /// Removes the pairs up to `degree`, and returns those that the chain criterion does not discard.
    pub fn select(&mut self, table: &Table, degree: i64) -> Vec<Pair> {
        let mut selected: Vec<_> = self.pairs.extract_if(.., |pair| pair.degree <= degree).collect();
        selected.retain(|pair| !by_words!(table, self.is_chained(table, pair)));
        selected
    }

    /// Whether a later member divides the lcm, and has a smaller one with each of the two.
    fn is_chained<const W: usize>(&self, table: &Table, pair: &Pair) -> bool {
        let (words, [a, b]) = (words::<W>(table), pair.members);
        let (lcm, position, height) =
            (table.packed(pair.lcm, words), table.parts(pair.lcm).1, self.height(a).max(self.height(b)));
        spend(2 * (self.members.len() - b as usize) as u64);
        self.members.iter().zip(0..).skip(b as usize + 1).any(|(member, third)| {
            let lead = table.packed(member.lead, words);
            let smaller = |k: u32| {
                let other = table.packed(self.members[k as usize].lead, words);
                (0..words).any(|w| lead[w] + table.excess(other[w], lead[w]) != lcm[w])
                    || self.height(k).max(self.height(third)) < height
            };
            table.divides_packed(lead, lcm)
                && table.parts(member.lead).1 == position
                && self.height(third) <= height
                && smaller(a)
                && smaller(b)
        })
    }

    /// For each monomial, the best member that can reduce it in a matrix of this degree.
    pub fn reducers(&mut self, table: &Table, monomials: &[Id], degree: i64) -> Vec<Option<u32>> {
        self.follow_widening(table);
        self.reducers.resize(table.len(), (ABSENT, 0));
        let work = monomials.len() * (10 + self.members.len() / self.active.len().max(1) / 8);
        spend(4 * work as u64);
        let best = in_chunks(monomials, work, |&m| by_words!(table, self.best_reducer(table, m)));
        let note = |(&m, best): (&Id, u32)| {
            self.reducers[m as usize] = (best, self.members.len() as u32);
            Some(best).filter(|&best| {
                best != ABSENT && table.degree(m) + self.height(best) <= degree.max(table.degree(m))
            })
        };
        monomials.iter().zip(best).map(note).collect()
    }

    fn best_reducer<const W: usize>(&self, table: &Table, m: Id) -> u32 {
        let (words, (mut best, checked)) = (words::<W>(table), self.reducers[m as usize]);
        let Some(active) = self.active.get(table.parts(m).1 as usize) else { return ABSENT };
        let (start, m) = (
            if checked == 0 { 0 } else { active.members.partition_point(|&k| k < checked) },
            table.packed(m, words),
        );
        let remembered = best;
        for (lead, &k) in active.packed[start * words..].chunks_exact(words).zip(&active.members[start..]) {
            if table.divides_packed(lead, m) {
                best = if best == ABSENT || (best == remembered && self.supersedes(table, k, best)) {
                    k
                } else {
                    self.better(best, k)
                };
            }
        }
        best
    }
}
