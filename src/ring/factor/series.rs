//! Hensel's lifting of a factorisation in x to power series in one more variable y.
//!
//! Let f have a leading coefficient l(y) in x that does not vanish at 0, and let f(x, 0) be l(0) times coprime monic
//! polynomials. Then f = l·u_1·…·u_r for unique series u_i that are monic in x and begin with those. They are found one
//! power of y at a time. The error e at y^k is Σ d_i·l(0)·∏_(j≠i) u_j(x, 0), where d_i is the coefficient of y^k in u_i, so
//! d_i is e times an inverse modulo u_i(x, 0).
//!
//! Source: J. von zur Gathen and J. Gerhard, *Modern Computer Algebra* (1999), chapter 15.

use crate::context::Context;
use crate::error::Result;
use crate::ring::univariate::{Dense, Univariate, trimmed};
use crate::ring::{Ring, Scalar};

/// The coefficient of each power of y, which is a polynomial in x.
pub type Series = Vec<Dense>;

impl Univariate<'_> {
    /// The same polynomial in two variables, with their roles exchanged.
    pub(super) fn transposed(self, f: &[Dense]) -> Series {
        let entry = |row: &Dense, k: usize| row.get(k).cloned().unwrap_or_else(|| self.0.zero());
        let width = f.iter().map(Vec::len).max().unwrap_or(0);
        (0..width)
            .map(|k| trimmed(f.iter().map(|row| entry(row, k)).collect()))
            .collect()
    }

    /// f(y + a), by Horner's rule.
    pub(super) fn translated(self, mut f: Dense, a: &Scalar, context: &Context) -> Result<Dense> {
        context.spend(3 * (f.len() as u64).pow(2))?;

        let minus_a = self.0.neg(a);
        for start in 0..f.len() {
            for k in (start + 1..f.len()).rev() {
                let (lower, higher) = f.split_at_mut(k);
                self.0
                    .sub_mul(&mut lower[k - 1], &minus_a, &higher[0], context)?;
            }
        }
        Ok(f)
    }

    /// The sum of a_j·b_(k−j) over the j for which both are given.
    pub(super) fn part_of_product(
        self,
        a: &[Dense],
        b: &[Dense],
        k: usize,
        context: &Context,
    ) -> Result<Dense> {
        let mut sum = Dense::new();
        for j in (k + 1).saturating_sub(b.len())..a.len().min(k + 1) {
            self.add_product(&mut sum, &a[j], &b[k - j], context)?;
        }
        Ok(trimmed(sum))
    }

    /// The leading coefficient in x, as a series. It must not vanish at 0.
    pub(super) fn leading_series(self, f: &Series) -> Series {
        let degree = f[0].len() - 1;
        f.iter()
            .map(|part| part.get(degree..).unwrap_or_default().to_vec())
            .collect()
    }

    /// The first `precision` coefficients of the series that begin with some monic divisors of f(x, 0). There are
    /// none unless the conditions above hold, for those divisors and their cofactor.
    pub(super) fn lifted(
        self,
        f: &Series,
        divisors: &[Dense],
        precision: usize,
        context: &Context,
    ) -> Result<Option<Vec<Series>>> {
        if f[0].is_empty() || f.iter().any(|part| part.len() > f[0].len()) {
            return Ok(None);
        }

        let mut cofactor = self.monic(&f[0], context)?;
        for divisor in divisors {
            let remainder;
            (cofactor, remainder) = self.div_rem(&cofactor, divisor, context)?;
            if !remainder.is_empty() {
                return Ok(None);
            }
        }

        // `products[i]` is l times the series before number i.
        let (mut lifted, mut inverses, mut products) =
            (Vec::new(), Vec::new(), vec![self.leading_series(f)]);
        for start in divisors
            .iter()
            .chain((cofactor.len() > 1).then_some(&cofactor))
        {
            let others = self.remainder(&self.quotient(&f[0], start, context)?, start, context)?;
            let Some(inverse) = self.inverse_mod(&others, start, context)? else {
                return Ok(None);
            };
            inverses.push(inverse);
            products.push(vec![self.mul(
                &products[lifted.len()][0],
                start,
                context,
            )?]);
            lifted.push(vec![start.clone()]);
        }

        for k in 1..precision {
            for (i, series) in lifted.iter().enumerate() {
                let part = self.part_of_product(&products[i], series, k, context)?;
                products[i + 1].push(part);
            }
            let error = self.sub(
                f.get(k).map_or(&[], Vec::as_slice),
                &products[lifted.len()][k],
                context,
            )?;

            // `change` is what the new coefficients add to each product at y^k.
            let mut change = Dense::new();
            for (i, series) in lifted.iter_mut().enumerate() {
                let reduced = self.remainder(&error, &series[0], context)?;
                let correction = self.mul_mod(&reduced, &inverses[i], &series[0], context)?;

                change = self.mul(&change, &series[0], context)?;
                self.add_product(&mut change, &products[i][0], &correction, context)?;
                products[i + 1][k] = self.add(&products[i + 1][k], &change, context)?;
                series.push(correction);
            }
        }

        lifted.truncate(divisors.len());
        Ok(Some(lifted))
    }
}
