//! A candidate for the gcd of two polynomials modulo a prime, by dense interpolation.
//!
//! The last variable is given values, the gcds of the images are found by recursion, and they are
//! interpolated. Each is scaled to have the value of a known multiple of the true leading
//! coefficient. An image whose leading monomial is too large comes from an unlucky value, and is
//! dropped. The interpolation may stop too early, so the caller has to check the result.
//!
//! W. S. Brown, *On Euclid's algorithm and the computation of polynomial greatest common divisors*
//! (1971).

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::image::{Line, Modulus, trimmed};
use super::{Key, PackedRing};
use crate::context::Context;
use crate::error::Result;

/// Terms with residues as coefficients, in descending order.
pub type Residues = Vec<(Key, u64)>;

/// Terms whose coefficients are polynomials in the last variable, in descending order.
type Nested = Vec<(Key, Line)>;

/// The number of useless values after which a variable is given up.
const MOST_MISSES: usize = 20;

pub struct Brown<'a> {
    pub ring: PackedRing<'a>,
    pub modulus: Modulus,
    /// The gcd's degrees are at most these.
    pub bounds: Key,
    /// The label of the last value that was used.
    pub label: u64,
}

impl Brown<'_> {
    /// The monic candidate, for polynomials in these variables. There is none if the field has too
    /// few good values.
    pub fn gcd(
        &mut self,
        f: &Residues,
        g: &Residues,
        variables: &[usize],
        context: &Context,
    ) -> Result<Option<Residues>> {
        let modulus = self.modulus;
        let (&last, others) = variables.split_last().expect("there is a variable");

        let (f, g) = (self.nested(f, last), self.nested(g, last));
        let size: usize = f.iter().chain(&g).map(|(_, line)| line.len()).sum();
        context.spend(500 + 20 * size as u64)?;
        if others.is_empty() {
            let gcd = modulus.gcd(&f[0].1, &g[0].1, context)?;
            return Ok(Some(self.flattened(vec![(0, gcd)], last)));
        }

        let (f_content, f) = self.primitive(f, context)?;
        let (g_content, g) = self.primitive(g, context)?;
        let content = modulus.gcd(&f_content, &g_content, context)?;
        let lead = modulus.gcd(&f[0].1, &g[0].1, context)?;
        let needed =
            (self.ring.exponent(self.bounds, last) + lead.len() + 1).saturating_sub(content.len());

        // The interpolant is right at the roots of `nodes`.
        let mut interpolant = BTreeMap::<Reverse<Key>, Line>::new();
        let mut nodes = vec![1];
        let mut misses = 0;
        while nodes.len() <= needed.max(1) {
            if misses > MOST_MISSES {
                return Ok(None);
            }
            context.spend(3 * (size + nodes.len() * interpolant.len()) as u64)?;
            self.label += 1;
            let point = modulus.scattered(self.label);
            if [&nodes, &f[0].1, &g[0].1]
                .iter()
                .any(|line| modulus.value(line, point) == 0)
            {
                misses += 1;
                continue;
            }

            let (f_image, g_image) = (self.at(&f, point), self.at(&g, point));
            let Some(image) = self.gcd(&f_image, &g_image, others, context)? else {
                return Ok(None);
            };
            match interpolant
                .keys()
                .next()
                .map(|lead| image[0].0.cmp(&lead.0))
            {
                Some(Ordering::Greater) => {
                    misses += 1;
                    continue;
                }
                Some(Ordering::Less) => (interpolant, nodes) = (BTreeMap::new(), vec![1]),
                Some(Ordering::Equal) | None => {}
            }

            let scale = modulus.value(&lead, point);
            if !self.extend(&mut interpolant, &nodes, point, &image, scale) {
                break;
            }
            nodes = modulus.product(&nodes, &[modulus.neg(point), 1]);
        }

        let terms = interpolant.into_iter().map(|(key, c)| (key.0, trimmed(c)));
        let (_, mut gcd) = self.primitive(terms.collect(), context)?;
        let unit = modulus.inverse(gcd[0].1[gcd[0].1.len() - 1]);
        let factor = modulus.product(&content, &[unit]);
        for (_, line) in &mut gcd {
            *line = modulus.product(line, &factor);
        }
        Ok(Some(self.flattened(gcd, last)))
    }

    /// Newton's step, which gives the interpolant the value scale·image at `point`. It says whether
    /// anything had to change.
    fn extend(
        &self,
        interpolant: &mut BTreeMap<Reverse<Key>, Line>,
        nodes: &[u64],
        point: u64,
        image: &Residues,
        scale: u64,
    ) -> bool {
        let modulus = self.modulus;
        for &(key, _) in image {
            interpolant.entry(Reverse(key)).or_default();
        }

        let weight = modulus.inverse(modulus.value(nodes, point));
        let mut image = image.iter().peekable();
        let mut has_changed = false;
        for (key, line) in interpolant {
            let wanted = image
                .next_if(|term| term.0 == key.0)
                .map_or(0, |term| term.1);
            let error = modulus.mul_add(wanted, scale, modulus.neg(modulus.value(line, point)));
            if error != 0 {
                has_changed = true;
                line.resize(nodes.len(), 0);
                modulus.add_multiple(line, modulus.mul(error, weight), nodes);
            }
        }
        has_changed
    }

    fn nested(&self, f: &Residues, last: usize) -> Nested {
        let rest = !self.ring.mask(last);
        let coefficient = |group: &[(Key, u64)]| {
            let mut line = vec![0; self.ring.exponent(group[0].0, last) + 1];
            for &(key, c) in group {
                line[self.ring.exponent(key, last)] = c;
            }
            (group[0].0 & rest, line)
        };
        let groups = f.chunk_by(|a, b| a.0 & rest == b.0 & rest);
        groups.map(coefficient).collect()
    }

    fn flattened(&self, f: Nested, last: usize) -> Residues {
        let mut terms = Vec::new();
        for (key, line) in f {
            for (exponent, &c) in line.iter().enumerate().rev().filter(|(_, c)| **c != 0) {
                terms.push((key + exponent as Key * self.ring.variable(last), c));
            }
        }
        terms
    }

    fn at(&self, f: &Nested, point: u64) -> Residues {
        let values = f
            .iter()
            .map(|(key, c)| (*key, self.modulus.value(c, point)));
        values.filter(|&(_, c)| c != 0).collect()
    }

    /// The monic gcd of the coefficients, and the quotient by it.
    fn primitive(&self, mut f: Nested, context: &Context) -> Result<(Line, Nested)> {
        let shortest = f.iter().map(|(_, line)| line).min_by_key(|line| line.len());
        let mut content = self.modulus.monic(shortest.cloned().unwrap_or_default());
        for (_, line) in &f {
            if content.len() == 1 {
                break;
            }
            content = self.modulus.gcd(line, &content, context)?;
        }

        if content.len() > 1 {
            for (_, line) in &mut f {
                *line = self.modulus.quotient(std::mem::take(line), &content);
            }
        }
        Ok((content, f))
    }
}
