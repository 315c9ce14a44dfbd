//! The elements found so far, and which of them reduces a monomial.

use super::multiples::Vector;
use crate::groebner::f4::table::{Id, Table};
use crate::number::Integer;

/// The term coefficient·monomial·h^ecart, where h is the variable that homogenises. The coefficient
/// is positive, and divides the modulus.
#[derive(Clone)]
pub struct Lead {
    pub monomial: Id,
    pub ecart: i64,
    pub coefficient: Integer,
}

impl Lead {
    pub fn degree(&self, table: &Table) -> i64 {
        table.degree(self.monomial) + self.ecart
    }

    pub fn divides(&self, other: &Self, table: &Table) -> bool {
        self.ecart <= other.ecart && self.divides_without_ecart(other, table)
    }

    pub fn divides_without_ecart(&self, other: &Self, table: &Table) -> bool {
        self.divides_monomial(other.monomial, table)
            && self.coefficient <= other.coefficient
            && other.coefficient.div_mod(&self.coefficient).1.is_zero()
    }

    fn divides_monomial(&self, monomial: Id, table: &Table) -> bool {
        table.divides(self.monomial, monomial)
            && table.position(self.monomial) == table.position(monomial)
    }

    /// Whether an element with this lead may reduce `monomial` in a matrix of this degree.
    pub fn reaches(&self, monomial: Id, degree: i64, table: &Table) -> bool {
        self.divides_monomial(monomial, table)
            && self.ecart <= degree.saturating_sub(table.degree(monomial)).max(0)
    }
}

pub struct Element {
    pub lead: Lead,
    pub vector: Vector,
}

#[derive(Default)]
pub struct Basis {
    pub elements: Vec<Element>,
    /// The numbers of the elements whose leads are not multiples of other leads. Those with the
    /// least leading coefficients come first, and among them the shortest.
    pub active: Vec<usize>,
}

impl Basis {
    pub fn lead(&self, number: usize) -> &Lead {
        &self.elements[number].lead
    }

    /// An active element whose lead divides `term`.
    pub fn divisor_of(&self, term: &Lead, table: &Table) -> Option<usize> {
        let mut active = self.active.iter().copied();
        active.find(|&number| self.lead(number).divides(term, table))
    }

    /// The element with the least leading coefficient that may reduce `monomial` in this degree.
    pub fn reducer(&self, monomial: Id, degree: i64, table: &Table) -> Option<usize> {
        let mut active = self.active.iter().copied();
        active.find(|&number| self.lead(number).reaches(monomial, degree, table))
    }

    /// Makes an element active, in place of those whose leads are multiples of its own.
    pub fn activate(&mut self, new: usize, table: &Table) {
        let elements = &self.elements;
        self.active
            .retain(|&old| !elements[new].lead.divides(&elements[old].lead, table));

        let key = |number: usize| {
            let Element { lead, vector } = &elements[number];
            (&lead.coefficient, vector.entries.digits.len())
        };
        let place = self.active.partition_point(|&old| key(old) <= key(new));
        self.active.insert(place, new);
    }
}
