//! The leading monomials of a growing basis, and the choice of a reducer for a monomial.
//!
//! A run usually works as if its input were homogenised (see
//! [`grading`](crate::groebner::grading)). The leading monomial of a member is then x^α·h^e, where
//! h is the homogenising variable and e is the member's ecart. Only x^α is in the table, so each
//! test of divisibility also compares the powers of h.

use super::chunks::map_in_chunks;
use super::pattern::RowId;
use super::table::{ABSENT, Id, Table, by_words, words};
use crate::context::Context;
use crate::error::Result;

/// The number of a member of the basis. Later members have larger numbers.
pub type MemberId = u32;

pub struct Member {
    pub row: RowId,
    pub lead: Id,
    pub ecart: i64,
    /// The number of terms.
    pub length: usize,
}

/// The members at one position whose leading monomial no later member divides, oldest first.
#[derive(Clone, Default)]
pub struct Active {
    pub members: Vec<MemberId>,
    /// Their packed leading monomials, side by side so that a search reads them quickly.
    pub packed_leads: Vec<u64>,
}

/// The outcome of the last search for a reducer of one monomial.
#[derive(Clone, Copy)]
struct LastSearch {
    /// The best reducer, or [`ABSENT`].
    best: MemberId,
    /// The size of the basis at that time. Only later members need to be tried again.
    member_count: u32,
}

pub struct Basis {
    members: Vec<Member>,
    /// For each position, its active members.
    active: Vec<Active>,
    /// The width of the table's fields when `active` was packed.
    packed_bits: u32,
    /// For each monomial, what is known about its reducers.
    last_searches: Vec<LastSearch>,
    is_homogenised: bool,
}

impl Basis {
    pub fn new(is_homogenised: bool) -> Self {
        Self {
            members: Vec::new(),
            active: Vec::new(),
            packed_bits: 0,
            last_searches: Vec::new(),
            is_homogenised,
        }
    }

    /// Every element that has joined the basis, active or not.
    #[inline]
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    #[inline]
    pub fn member(&self, k: MemberId) -> &Member {
        &self.members[k as usize]
    }

    pub fn active_at(&self, position: u32) -> &Active {
        &self.active[position as usize]
    }

    pub fn active_count(&self) -> usize {
        self.active.iter().map(|active| active.members.len()).sum()
    }

    /// The exponent of the homogenising variable in a member's leading monomial.
    #[inline]
    pub fn h_exponent(&self, k: MemberId) -> i64 {
        if self.is_homogenised {
            self.member(k).ecart
        } else {
            0
        }
    }

    /// The members of a minimal basis, once the homogenising variable is set to 1.
    pub fn minimal(&self, table: &Table) -> Vec<&Member> {
        let mut minimal = Vec::new();
        for active in &self.active {
            for &k in &active.members {
                let member = self.member(k);
                let makes_redundant = |&other: &MemberId| {
                    let other = self.member(other);
                    table.divides(other.lead, member.lead)
                        && (other.lead != member.lead || other.ecart < member.ecart)
                };
                if !self.is_homogenised || !active.members.iter().any(makes_redundant) {
                    minimal.push(member);
                }
            }
        }
        minimal
    }

    /// Adds a member that is not yet active, so that it can be paired with those that are.
    pub fn push(&mut self, table: &Table, member: Member) -> MemberId {
        let position = table.position(member.lead) as usize;
        if self.active.len() <= position {
            self.active.resize(position + 1, Active::default());
        }
        self.members.push(member);
        self.follow_widening(table);
        self.members.len() as MemberId - 1
    }

    /// Makes the newest member available as a reducer and as a partner in later pairs.
    pub fn activate(&mut self, table: &Table, new: MemberId) {
        let lead = self.member(new).lead;
        let active = &mut self.active[table.position(lead) as usize];
        active.members.push(new);
        active
            .packed_leads
            .extend_from_slice(table.packed(lead, table.words));
    }

    /// Deactivates the members whose leading monomials are multiples of that of a new one.
    pub fn deactivate_multiples_of(&mut self, table: &Table, new: MemberId) {
        let position = table.position(self.member(new).lead) as usize;
        let mut members = std::mem::take(&mut self.active[position].members);
        let count_before = members.len();
        members.retain(|&old| !self.lead_divides(table, new, old));

        let has_changed = members.len() < count_before;
        self.active[position].members = members;
        if has_changed {
            self.repack(table, position);
        }
    }

    /// Whether the leading monomial of a divides that of b, for members at one position.
    #[inline]
    fn lead_divides(&self, table: &Table, a: MemberId, b: MemberId) -> bool {
        table.divides(self.member(a).lead, self.member(b).lead)
            && self.h_exponent(a) <= self.h_exponent(b)
    }

    fn repack(&mut self, table: &Table, position: usize) {
        let active = &mut self.active[position];
        active.packed_leads.clear();
        for &k in &active.members {
            let lead = self.members[k as usize].lead;
            active
                .packed_leads
                .extend_from_slice(table.packed(lead, table.words));
        }
    }

    /// Packs the leading monomials again if the table has widened its fields.
    fn follow_widening(&mut self, table: &Table) {
        if self.packed_bits != table.bits {
            self.packed_bits = table.bits;
            for position in 0..self.active.len() {
                self.repack(table, position);
            }
        }
    }

    /// Of two members, the one whose multiples are cheaper to use. A tie goes to the first.
    #[inline]
    pub fn cheaper(&self, first: MemberId, second: MemberId) -> MemberId {
        let cost = |k| (self.member(k).ecart, self.member(k).length);
        if cost(second) < cost(first) {
            second
        } else {
            first
        }
    }

    /// For each monomial, the best member that can reduce it in a matrix of this degree.
    pub fn reducers(
        &mut self,
        table: &Table,
        monomials: &[Id],
        degree: i64,
        context: &Context,
    ) -> Result<Vec<Option<MemberId>>> {
        self.follow_widening(table);
        self.last_searches.resize(
            table.len(),
            LastSearch {
                best: ABSENT,
                member_count: 0,
            },
        );

        let members_per_position = self.members.len() / self.active.len().max(1);
        let work = monomials.len() * (10 + members_per_position / 8);
        context.spend(4 * work as u64)?;

        let search = |&m: &Id| by_words!(table, self.best_reducer(table, m));
        let candidates = map_in_chunks(
            monomials.len(),
            work,
            &|chunk, _| Ok(monomials[chunk].iter().map(search).collect()),
            context,
        )?;

        let member_count = self.members.len() as u32;
        let mut reducers = Vec::with_capacity(monomials.len());
        for (&m, best) in monomials.iter().zip(candidates) {
            self.last_searches[m as usize] = LastSearch { best, member_count };

            // In a homogeneous matrix, m is multiplied by the power of h that makes up the degree.
            let own_degree = table.degree(m);
            let divides =
                best != ABSENT && own_degree + self.h_exponent(best) <= degree.max(own_degree);
            reducers.push(divides.then_some(best));
        }
        Ok(reducers)
    }

    /// The cheapest member whose leading monomial divides m when h is ignored, or [`ABSENT`].
    fn best_reducer<const W: usize>(&self, table: &Table, m: Id) -> MemberId {
        let words = words::<W>(table);
        let last = self.last_searches[m as usize];
        let Some(active) = self.active.get(table.position(m) as usize) else {
            return ABSENT;
        };

        let first_untried = match last.member_count {
            0 => 0,
            count => active.members.partition_point(|&k| k < count),
        };
        let leads = active.packed_leads[first_untried * words..].chunks_exact(words);
        let m = table.packed(m, words);

        let mut best = last.best;
        for (lead, &k) in leads.zip(&active.members[first_untried..]) {
            if table.divides_packed(lead, m) {
                // The member that the last search found may have been deactivated by this one.
                let replaces =
                    best == ABSENT || (best == last.best && self.lead_divides(table, k, best));
                best = if replaces { k } else { self.cheaper(best, k) };
            }
        }
        best
    }
}
