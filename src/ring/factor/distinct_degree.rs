//! Distinct-degree factorisation over a finite field of order q.
//!
//! The polynomial x^(q^d) − x is the product of all the monic irreducibles whose degree divides d.
//! Once the factors of f of degree below d are gone, its gcd with f is the product of the factors
//! of degree d.
//!
//! J. von zur Gathen and J. Gerhard, *Modern Computer Algebra* (1999), chapter 14.

use super::FiniteField;
use crate::context::Context;
use crate::error::Result;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Ring, Scalar};

/// The product of the irreducible factors that have one degree.
pub struct Part {
    pub degree: usize,
    pub product: Dense,
}

/// A factorisation in progress. It yields the parts in ascending order of degree.
pub struct DistinctDegree<'a> {
    finite: &'a FiniteField<'a>,
    /// The degree up to which the factors have been taken out.
    degree: usize,
    /// What is left of the polynomial.
    rest: Dense,
    /// x^(q^degree) modulo `rest`.
    frobenius: Dense,
    /// x^(q·k) for each k, modulo a multiple of `rest`, once that has been worked out.
    matrix: Vec<Dense>,
}

/// The matrix is not made for a higher degree than this, because of its size.
const LARGEST_MATRIX: usize = 2000;

impl FiniteField<'_> {
    /// Starts to factorise a monic squarefree `f`.
    ///
    /// For any monic `f`, the first part has the degree of `f` exactly when `f` is irreducible.
    pub fn distinct_degree(&self, f: &[Scalar]) -> DistinctDegree<'_> {
        DistinctDegree {
            finite: self,
            degree: 0,
            rest: f.to_vec(),
            frobenius: Univariate(self.field).x(),
            matrix: Vec::new(),
        }
    }
}

impl DistinctDegree<'_> {
    /// The q-th power is a linear map. Its matrix is made when the powers so far have cost as much as that will.
    fn next_frobenius(&mut self, context: &Context) -> Result<Dense> {
        let (ring, order, n) = (
            Univariate(self.finite.field),
            &self.finite.order,
            self.rest.len() - 1,
        );
        if self.matrix.is_empty() {
            if (self.degree as u64 - 1) * (order.bits() - 1) < n as u64 || n > LARGEST_MATRIX {
                return ring.pow_mod(&self.frobenius, order, &self.rest, context);
            }

            let step = ring.pow_mod(&ring.x(), order, &self.rest, context)?;
            self.matrix.push(vec![self.finite.field.one()]);
            for k in 1..n {
                self.matrix
                    .push(ring.mul_mod(&step, &self.matrix[k - 1], &self.rest, context)?);
            }
        }

        let mut power = Dense::new();
        for (c, row) in ring
            .remainder(&self.frobenius, &self.rest, context)?
            .iter()
            .zip(&self.matrix)
        {
            ring.add_product(&mut power, std::slice::from_ref(c), row, context)?;
        }
        ring.remainder(&power, &self.rest, context)
    }

    pub fn next_part(&mut self, context: &Context) -> Result<Option<Part>> {
        let ring = Univariate(self.finite.field);

        while self.rest.len() > 1 {
            self.degree += 1;

            // What has no room for two factors is irreducible.
            let degree_left = self.rest.len() - 1;
            if 2 * self.degree > degree_left {
                let product = std::mem::take(&mut self.rest);
                return Ok(Some(Part {
                    degree: degree_left,
                    product,
                }));
            }

            self.frobenius = self.next_frobenius(context)?;
            let all_of_degree = ring.sub(&self.frobenius, &ring.x(), context)?;
            let product = ring.gcd(&self.rest, &all_of_degree, context)?;
            if product.len() > 1 {
                self.rest = ring.quotient(&self.rest, &product, context)?;
                return Ok(Some(Part {
                    degree: self.degree,
                    product,
                }));
            }
        }
        Ok(None)
    }
}
