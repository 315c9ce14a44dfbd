//! A lattice that is known to hold some short vectors, and that shrinks towards their span.
//!
//! The basis is reduced by the algorithm of Lenstra, Lenstra and Lovász, with its Gram–Schmidt data in floating
//! point (P. Nguyen and D. Stehlé, *An LLL algorithm with quadratic complexity*, 2009). Rounding can only make the
//! basis less good, since each step is unimodular. The last vector is then dropped if its Gram–Schmidt length is above
//! the bound, because no shorter vector can involve it. That is tested in exact arithmetic.

use num_bigint::BigInt;

use crate::context::Context;
use crate::error::Result;

/// The constant in Lovász's condition.
const DELTA: f64 = 0.9;

/// A size reduction that has not settled after this many passes is left as it is.
const MOST_PASSES: usize = 8;

/// Entries stay below this, so that inner products fit 128 bits.
const LARGEST_ENTRY: i128 = 1 << 52;

pub struct Lattice {
    /// They are linearly independent.
    pub rows: Vec<Vec<i64>>,
}

fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter()
        .zip(b)
        .map(|(&a, &b)| i128::from(a) * i128::from(b))
        .sum()
}

/// Four separate sums do not wait for each other.
fn rounded_dot<T: Copy>(a: &[T], b: &[T], product: impl Fn(T, T) -> f64) -> f64 {
    let length = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..length].as_chunks::<4>(), b[..length].as_chunks::<4>());

    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|k| sums[k] + product(a[k], b[k]));
    }
    sums.iter().sum::<f64>()
        + a_rest
            .iter()
            .zip(b_rest)
            .map(|(&a, &b)| product(a, b))
            .sum::<f64>()
}

impl Lattice {
    /// Passes to a sublattice that still holds every vector whose squared length is at most `bound`.
    pub fn shrink(&mut self, bound: u128, context: &Context) -> Result<()> {
        let lengths = self.reduce(context)?;
        if lengths.last().is_some_and(|&last| last <= bound as f64) {
            return Ok(());
        }

        let minors = self.gram_minors(context)?;
        while let k @ 1.. = self.rows.len()
            && minors[k] > &minors[k - 1] * bound
        {
            self.rows.pop();
        }
        Ok(())
    }

    /// Reduces the basis, and returns about the squared Gram–Schmidt lengths.
    fn reduce(&mut self, context: &Context) -> Result<Vec<f64>> {
        let count = self.rows.len();
        let (mut mu, mut lengths) = (vec![vec![0.0; count]; count], vec![0.0; count]);

        // In exact arithmetic the swaps would end well before this.
        let mut swaps_left = 1000 * count * count;
        let mut k = 0;
        while k < count {
            for pass in 1..=MOST_PASSES {
                context.spend((k * (k + 2 * self.rows[k].len())) as u64 + 50)?;
                self.orthogonalise(k, &mut mu, &mut lengths);
                if pass == MOST_PASSES || !self.size_reduce(k, &mut mu) {
                    break;
                }
            }

            if k > 0
                && swaps_left > 0
                && lengths[k] < (DELTA - mu[k][k - 1].powi(2)) * lengths[k - 1]
            {
                self.rows.swap(k, k - 1);
                swaps_left -= 1;
                k -= 1;
            } else {
                k += 1;
            }
        }
        Ok(lengths)
    }

    fn orthogonalise(&self, k: usize, mu: &mut [Vec<f64>], lengths: &mut [f64]) {
        let mut products = Vec::with_capacity(k + 1);
        for j in 0..=k {
            let earlier = rounded_dot(&mu[j], &products, |a, b| a * b);
            let product = dot(&self.rows[k], &self.rows[j]) as f64 - earlier;
            products.push(product);

            if j < k {
                mu[k][j] = product / lengths[j];
            } else {
                lengths[k] = product;
            }
        }
    }

    /// Subtracts multiples of the earlier rows from row k, and says whether there were any.
    fn size_reduce(&mut self, k: usize, mu: &mut [Vec<f64>]) -> bool {
        let mut has_changed = false;
        for j in (0..k).rev() {
            if mu[k][j].abs() <= 0.51 {
                continue;
            }

            let multiple = mu[k][j].round() as i64;
            let entry = |(&a, &b): (&i64, &i64)| {
                let difference = i128::from(a) - i128::from(multiple) * i128::from(b);
                (difference.abs() < LARGEST_ENTRY).then_some(difference as i64)
            };
            let Some(row) = self.rows[k].iter().zip(&self.rows[j]).map(entry).collect() else {
                continue;
            };

            self.rows[k] = row;
            let (earlier, later) = mu.split_at_mut(k);
            for (own, other) in later[0].iter_mut().zip(&earlier[j][..j]) {
                *own -= multiple as f64 * other;
            }
            has_changed = true;
        }
        has_changed
    }

    /// The leading minors of the Gram matrix, from the empty one on, by elimination without fractions. The
    /// quotient of two neighbours is a squared Gram–Schmidt length.
    fn gram_minors(&self, context: &Context) -> Result<Vec<BigInt>> {
        let mut minors = vec![BigInt::from(1)];
        let mut eliminated: Vec<Vec<BigInt>> = Vec::new();

        for (k, row) in self.rows.iter().enumerate() {
            context.spend((k * k) as u64 * (100 + minors[k].bits()))?;
            let mut own: Vec<BigInt> = Vec::with_capacity(k + 1);
            for j in 0..=k {
                let other = eliminated.get(j).unwrap_or(&own);
                let mut entry = BigInt::from(dot(row, &self.rows[j]));
                for i in 0..j {
                    entry = (entry * &minors[i + 1] - &own[i] * &other[i]) / &minors[i];
                }
                own.push(entry);
            }
            minors.push(own[k].clone());
            eliminated.push(own);
        }
        Ok(minors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_short_relation_among_some_numbers_is_left() -> Result<()> {
        let (a, b) = (738_219_451, 402_918_377);
        let mut lattice = Lattice {
            rows: vec![
                vec![1, 0, 0, a],
                vec![0, 1, 0, b],
                vec![0, 0, 1, 2 * b - 3 * a],
            ],
        };
        lattice.shrink(14, &Context::plain())?;

        assert!(
            lattice.rows == [[3, -2, 1, 0]] || lattice.rows == [[-3, 2, -1, 0]],
            "{:?}",
            lattice.rows
        );
        Ok(())
    }
}
