//! σ and δ of one variable x, so that x·r = σ(r)·x + δ(r) for every coefficient r.
//!
//! They are given at the generators. From x·(a·b) = (x·a)·b and x·1 = x it follows that
//!
//! ```text
//! σ(a·b) = σ(a)·σ(b)       δ(a·b) = σ(a)·δ(b) + δ(a)·b
//! σ(1/a) = 1/σ(a)          δ(1/a) = −δ(a)/(σ(a)·a)
//! ```

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::failure::Check;
use super::order::{Exponents, over};
use super::ring::{Coefficient, Polynomial, Ring};

/// A coefficient with its two images.
#[derive(Clone)]
pub struct Images {
    pub itself: Coefficient,
    pub sigma: Coefficient,
    pub delta: Coefficient,
}

impl Images {
    pub fn fixed(a: Coefficient) -> Self {
        Self {
            sigma: a.clone(),
            itself: a,
            delta: Coefficient::default(),
        }
    }

    pub fn times(&self, other: &Self, ring: &Ring) -> Check<Self> {
        let delta = vec![
            ring.multiply(&self.sigma, &other.delta)?,
            ring.multiply(&self.delta, &other.itself)?,
        ];
        Ok(Self {
            itself: ring.multiply(&self.itself, &other.itself)?,
            sigma: ring.multiply(&self.sigma, &other.sigma)?,
            delta: ring.sum(delta)?,
        })
    }

    /// self·base^exponent, by repeated squaring.
    fn times_power(mut self, base: &Self, mut exponent: u32, ring: &Ring) -> Check<Self> {
        let mut square = base.clone();
        while exponent > 0 {
            if exponent % 2 == 1 {
                self = self.times(&square, ring)?;
            }
            exponent /= 2;
            if exponent > 0 {
                square = square.times(&square, ring)?;
            }
        }
        Ok(self)
    }

    fn inverse(&self, ring: &Ring) -> Check<Self> {
        let (itself, sigma) = (ring.inverse(&self.itself)?, ring.inverse(&self.sigma)?);
        let delta = ring.negative(&ring.multiply(&self.delta, &ring.multiply(&sigma, &itself)?)?);
        Ok(Self {
            itself,
            sigma,
            delta,
        })
    }
}

#[derive(Default)]
pub struct Twist {
    /// The generators that do not commute with the variable, by their numbers.
    pub moved: BTreeMap<usize, Images>,
    /// The monomials in those generators that have been met so far.
    monomials: RefCell<BTreeMap<Exponents, Images>>,
}

impl Twist {
    /// Notes the images of a generator, unless it commutes with the variable.
    pub fn set(&mut self, generator: usize, images: Images, ring: &Ring) -> Check {
        if !images.delta.is_zero() || !ring.equal(&images.sigma, &images.itself)? {
            self.moved.insert(generator, images);
        }
        Ok(())
    }

    pub fn apply(&self, a: &Coefficient, ring: &Ring) -> Check<Images> {
        let mut images = self.of_polynomial(&a.numerator, ring)?;
        for (unit, &exponent) in &a.denominator {
            let inverse = self.of_polynomial(unit, ring)?.inverse(ring)?;
            images = images.times_power(&inverse, exponent, ring)?;
        }
        Ok(images)
    }

    /// The polynomial is a sum of monomials in the moved generators, with coefficients that are fixed.
    fn of_polynomial(&self, f: &Polynomial, ring: &Ring) -> Check<Images> {
        let mut parts: BTreeMap<Exponents, Polynomial> = BTreeMap::new();
        for (exponents, n) in f {
            let mut fixed = exponents.clone();
            self.moved
                .keys()
                .for_each(|&generator| fixed[generator] = 0);
            parts
                .entry(over(exponents, &fixed))
                .or_default()
                .push((fixed, n.clone()));
        }

        let (mut sigma, mut delta) = (Vec::new(), Vec::new());
        let mut known = self.monomials.borrow_mut();
        for (exponents, fixed) in parts {
            if !known.contains_key(&exponents) {
                let mut product = Images::fixed(ring.integer(1));
                for (&generator, images) in &self.moved {
                    product = product.times_power(images, exponents[generator], ring)?;
                }
                known.insert(exponents.clone(), product);
            }

            let (fixed, images) = (Coefficient::from(fixed), &known[&exponents]);
            sigma.push(ring.multiply(&fixed, &images.sigma)?);
            delta.push(ring.multiply(&fixed, &images.delta)?);
        }

        Ok(Images {
            itself: ring.reduced(f.clone().into())?,
            sigma: ring.sum(sigma)?,
            delta: ring.sum(delta)?,
        })
    }
}
