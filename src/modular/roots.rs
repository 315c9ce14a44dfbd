//! The roots of a short polynomial modulo a random prime, on machine words.
//!
//! The roots of f in GF(p) are those of gcd(f, x^p − x). They are told apart by whether r + c is a
//! square, for c = 0, 1, 2… (M. Rabin, *Probabilistic algorithms in finite fields*, 1980). The search
//! for primes does this thousands of times, which is why it does not use `ring::factor`.
//!
//! A polynomial is the list of its residues, constant term first, with no leading zero.

use crate::number::prime;

/// The polynomials modulo an odd prime below 2^31.
#[derive(Clone, Copy)]
pub struct RootFinder(pub u64);

impl RootFinder {
    /// Whether a monic polynomial has as many distinct roots as its degree.
    pub fn splits(self, f: &[u64]) -> bool {
        self.field_equation(f).is_empty()
    }

    /// The distinct roots of a monic polynomial.
    pub fn roots(self, f: &[u64]) -> Vec<u64> {
        let Self(p) = self;
        let mut roots = Vec::new();
        let mut waiting = vec![self.gcd(f.to_vec(), self.field_equation(f))];
        let mut shift = 0;

        while let Some(mut part) = waiting.pop() {
            match part[..] {
                [_] => {}
                [constant, _] => roots.push(prime::neg(constant, p)),
                _ => {
                    shift += 1;
                    let mut test = self.power(shift, p / 2, &part);
                    test[0] = prime::add(test[0], p - 1, p);

                    let squares = self.gcd(part.clone(), trimmed(test));
                    waiting.push(self.divide(&mut part, &squares));
                    waiting.push(squares);
                }
            }
        }
        roots
    }

    /// x^p − x modulo f.
    fn field_equation(self, f: &[u64]) -> Vec<u64> {
        let Self(p) = self;
        let mut difference = self.power(0, p, f);
        difference.push(0);
        difference[1] = prime::add(difference[1], p - 1, p);
        self.divide(&mut difference, f);
        difference
    }

    /// (x + shift)^exponent modulo f, padded with zeros to the degree of f.
    fn power(self, shift: u64, exponent: u64, f: &[u64]) -> Vec<u64> {
        let Self(p) = self;
        let degree = f.len() - 1;
        // Sums stay below p·2^32, and are reduced only when they are read.
        let add = |sum: &mut u64, product: u64| {
            *sum = (*sum + product).min((*sum + product).wrapping_sub(p << 32));
        };

        let (mut power, mut sums) = (vec![0u64; degree], vec![0u64; 2 * degree]);
        power[0] = 1;
        for bit in (0..=exponent.ilog2()).rev() {
            let is_set = exponent >> bit & 1 == 1;
            sums.fill(0);
            for (i, a) in power.iter().enumerate() {
                for (sum, b) in sums[i + usize::from(is_set)..].iter_mut().zip(&power) {
                    add(sum, a * b);
                }
            }
            if is_set && shift != 0 {
                for i in 1..2 * degree {
                    let product = sums[i] % p * shift;
                    add(&mut sums[i - 1], product);
                }
            }

            for top in (degree..2 * degree).rev() {
                let multiplier = prime::neg(sums[top] % p, p);
                for (sum, c) in sums[top - degree..top].iter_mut().zip(f) {
                    add(sum, multiplier * c);
                }
            }
            for (c, sum) in power.iter_mut().zip(&sums) {
                *c = sum % p;
            }
        }
        power
    }

    /// Replaces f by its remainder on division by a monic g, and returns the quotient.
    fn divide(self, f: &mut Vec<u64>, g: &[u64]) -> Vec<u64> {
        let Self(p) = self;
        let mut quotient = vec![0u64; (f.len() + 1).saturating_sub(g.len())];
        for (k, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = f[k + g.len() - 1];
            for (a, b) in f[k..].iter_mut().zip(g) {
                *a = (*a + (p - *digit) * b) % p;
            }
        }
        *f = trimmed(std::mem::take(f));
        quotient
    }

    /// The monic gcd of a monic f and any g.
    fn gcd(self, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
        let Self(p) = self;
        while let Some(&lead) = g.last() {
            let inverse = prime::inverse(lead, p).expect("a leading coefficient is not zero");
            for c in &mut g {
                *c = *c * inverse % p;
            }
            self.divide(&mut f, &g);
            std::mem::swap(&mut f, &mut g);
        }
        f
    }
}

fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_are_those_that_a_search_finds() {
        let (p, rng) = (101, &mut fastrand::Rng::with_seed(1));
        for _ in 0..2000 {
            let mut f: Vec<u64> = (0..rng.usize(1..6)).map(|_| rng.u64(..p)).collect();
            f.push(1);
            let value = |x: u64| f.iter().rev().fold(0, |sum, c| (sum * x + c) % p);
            let expected: Vec<u64> = (0..p).filter(|&x| value(x) == 0).collect();

            let mut found = RootFinder(p).roots(&f);
            found.sort_unstable();
            assert_eq!(found, expected);
            assert_eq!(RootFinder(p).splits(&f), expected.len() + 1 == f.len());
        }
    }
}
