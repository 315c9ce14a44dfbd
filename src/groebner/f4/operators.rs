//! Multiplication by one variable as a sparse linear map on interned monomials.
//!
//! The entries come from the algebra's own product kernel. They refer to a pool of exact constants,
//! so one table serves every prime.

use hashbrown::HashMap;

use super::table::{ABSENT, Id, Table};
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
    /// For each operator, a mask of the variables that it has to pass.
    crossed: Vec<Id>,
    /// For each variable j: (i, c_ij) for the constants that are not 1.
    pub constants: Vec<Vec<(usize, u32)>>,
}

impl Operators {
    pub fn new(algebra: &Algebra) -> Self {
        let (n, one) = (algebra.n(), algebra.coefficients().one());
        let mut operators = Self {
            algebra: algebra.clone(),
            pool: vec![one.clone()],
            places: HashMap::from([(one, UNIT)]),
            ranges: vec![Vec::new(); 2 * n],
            terms: Vec::new(),
            crossed: vec![ABSENT; 2 * n],
            constants: vec![Vec::new(); n],
        };
        for (i, j, rule) in algebra.kernel().rules().filter(|(.., rule)| !rule.constant.is_one()) {
            let place = operators.place(rule.constant.clone());
            operators.constants[j].push((i, place));
        }
        operators
    }

    /// A mask of the variables that may make tails on the left of multiples of a row. A tensor factor
    /// has none if the row involves no variable that a tail comes from passing.
    pub fn tailed(&self, table: &mut Table, monomials: &[Id]) -> Id {
        let kernel = self.algebra.kernel();
        let rules = || kernel.rules().filter(|(.., rule)| !rule.tail.is_empty());
        let (mut live, mut tailed) = (vec![false; kernel.factors.len()], vec![false; self.algebra.n()]);
        for (i, ..) in rules() {
            live[kernel.factor_of[i]] =
                live[kernel.factor_of[i]] || monomials.iter().any(|&m| table.fields(m)[i] > 0);
        }
        rules().for_each(|(_, j, _)| tailed[j] = live[kernel.factor_of[j]]);
        table.mask(|j| tailed[j])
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
        if self.crossed[operator] == ABSENT {
            let (n, kernel) = (self.algebra.n(), self.algebra.kernel());
            let factor = &kernel.factors[kernel.factor_of[operator % n]];
            let outer = factor[if operator < n { factor.len() - 1 } else { 0 }];
            self.crossed[operator] = table.mask(|v| v != outer && factor.contains(&v));
        }
        self.ranges[operator].resize(table.len(), (0, 0));
        for &m in monomials {
            if self.ranges[operator][m as usize].1 == 0 {
                self.compute(table, operator, m);
            }
        }
    }

    fn compute(&mut self, table: &mut Table, operator: Operator, m: Id) {
        spend(100);
        let core = table.restrict(m, self.crossed[operator]);
        if core != m {
            self.prepare(table, operator, &[core]);
        }
        let start = self.terms.len();
        if core == m {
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
                let (term, c) = self.terms[k as usize];
                self.terms.push((table.replace(m, core, term), c));
            }
        }
        let end = u32::try_from(self.terms.len()).expect("memory runs out before 2^32 products");
        self.ranges[operator][m as usize] = (start as u32, end);
    }
}
