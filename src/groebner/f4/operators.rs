//! Multiplication by one variable as a sparse linear map on interned monomials.
//!
//! The entries come from the algebra's own product kernel. They refer to a pool of exact constants,
//! so one table serves every prime.

use hashbrown::HashMap;

use super::table::{Id, ONE, Table};
use crate::algebra::Algebra;
use crate::control::spend;
use crate::monomial::Monomial;
use crate::ring::{Ring, Scalar};

/// Multiplication by x_i on the left is operator i; on the right it is operator n + i.
pub type Operator = usize;

/// The place of 1 in the pool.
pub const UNIT: u32 = 0;

pub struct Operators {
    algebra: Algebra,
    pub pool: Vec<Scalar>,
    places: HashMap<Scalar, u32>,
    /// For each operator and monomial, its range in `terms`; empty until it is needed.
    ranges: Vec<Vec<(u32, u32)>>,
    /// A monomial and a place in the pool. The leading term of each product comes first.
    terms: Vec<(Id, u32)>,
    /// For each operator, the fields of a monomial that the variable has to pass.
    crossed: Vec<Vec<bool>>,
    /// For each field, whether its variable on the left of a monomial can make a tail.
    pub tailed: Vec<bool>,
    /// For each variable j without tails: (i, c_ij) for the constants that are not 1.
    pub constants: Vec<Vec<(usize, u32)>>,
}

impl Operators {
    pub fn new(algebra: &Algebra) -> Self {
        let (n, kernel, one) = (algebra.n(), algebra.kernel(), algebra.coefficients().one());
        let crossed = |operator: usize| {
            let factor = &kernel.factors[kernel.factor_of[operator % n]];
            let outer = factor[if operator < n { factor.len() - 1 } else { 0 }];
            (0..=n).map(|v| v < n && v != outer && kernel.factor_of[v] == kernel.factor_of[outer]).collect()
        };
        let mut operators = Self {
            algebra: algebra.clone(),
            pool: vec![one.clone()],
            places: HashMap::from([(one, UNIT)]),
            ranges: vec![Vec::new(); 2 * n],
            terms: Vec::new(),
            crossed: (0..2 * n).map(crossed).collect(),
            tailed: vec![false; n + 1],
            constants: vec![Vec::new(); n],
        };
        kernel.rules().for_each(|(_, j, rule)| operators.tailed[j] |= !rule.tail.is_empty());
        for (i, j, rule) in kernel.rules() {
            if !operators.tailed[j] {
                let place = operators.place(rule.constant.clone());
                operators.constants[j].push((i, place));
            }
        }
        operators
    }

    fn place(&mut self, c: Scalar) -> u32 {
        *self.places.entry(c).or_insert_with_key(|c| {
            self.pool.push(c.clone());
            self.pool.len() as u32 - 1
        })
    }

    /// The terms of a product that has been prepared.
    #[inline]
    pub fn image(&self, operator: Operator, m: Id) -> &[(Id, u32)] {
        let (start, end) = self.ranges[operator][m as usize];
        &self.terms[start as usize..end as usize]
    }

    pub fn prepare(&mut self, table: &mut Table, operator: Operator, monomials: &[Id]) {
        self.ranges[operator].resize(table.len(), (0, 0));
        for &m in monomials {
            if self.ranges[operator][m as usize].1 == 0 {
                self.compute(table, operator, m);
            }
        }
    }

    fn compute(&mut self, table: &mut Table, operator: Operator, m: Id) {
        spend(100);
        let core = table.restrict(m, &self.crossed[operator]);
        let rest = table.quotient(m, core);
        if rest != ONE {
            self.prepare(table, operator, &[core]);
        }
        let start = self.terms.len();
        if rest == ONE {
            let (algebra, n) = (&self.algebra, self.algebra.n());
            let [x, m] =
                [Monomial::power(n, operator % n, 1), table.monomial(m)].map(|m| algebra.monomial(m));
            for (m, c) in if operator < n { algebra.product(&x, &m) } else { algebra.product(&m, &x) } {
                let term = (table.intern_monomial(&m), self.place(c));
                self.terms.push(term);
            }
        } else {
            let (from, to) = self.ranges[operator][core as usize];
            for k in from..to {
                let (m, c) = self.terms[k as usize];
                self.terms.push((table.product(m, rest), c));
            }
        }
        let end = u32::try_from(self.terms.len()).expect("memory runs out before 2^32 products");
        self.ranges[operator][m as usize] = (start as u32, end);
    }
}
