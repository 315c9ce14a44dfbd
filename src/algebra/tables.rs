//! An extension of a built-in ring, given by tables: what relations and families come down to.

use std::collections::{BTreeMap, BTreeSet};

use super::{Algebra, SkewPbw};
use crate::control::stop;
use crate::error::{Result, error};
use crate::monomial::TermOrder;
use crate::ring::substitute::Twisted;
use crate::ring::terms::Terms;
use crate::ring::{Coefficients, Gsi, Ring, Scalar};

#[derive(Clone)]
pub struct Tables {
    pub ring: Coefficients,
    pub variables: Vec<String>,
    generators: Vec<Scalar>,
    /// For each variable that does not commute with the ring, σ and δ of the ring's generators.
    twists: BTreeMap<usize, [Vec<Scalar>; 2]>,
    /// The constant and the tail of each pair i < j that has a rule.
    pub rules: BTreeMap<(usize, usize), (Scalar, Terms<Scalar>)>,
}

/// The pairs (variable, generator) for which the user has given σ, and those for δ.
#[derive(Default)]
pub struct Stated {
    pub sigma: BTreeSet<(usize, usize)>,
    pub delta: BTreeSet<(usize, usize)>,
}

impl Tables {
    /// Commuting variables.
    pub fn new(ring: Coefficients, variables: Vec<String>) -> Self {
        let generators = ring.generators().into_iter().map(|(_, g)| g).collect();
        Self { ring, variables, generators, twists: BTreeMap::new(), rules: BTreeMap::new() }
    }

    fn twist_mut(&mut self, i: usize) -> &mut [Vec<Scalar>; 2] {
        self.twists
            .entry(i)
            .or_insert_with(|| [self.generators.clone(), vec![self.ring.zero(); self.generators.len()]])
    }

    pub fn set_sigma(&mut self, i: usize, generator: usize, image: Scalar) {
        if image != self.generators[generator] {
            self.twist_mut(i)[0][generator] = image;
        }
    }

    pub fn set_delta(&mut self, i: usize, generator: usize, image: Scalar) {
        if !image.is_zero() {
            self.twist_mut(i)[1][generator] = image;
        }
    }

    /// Fills in the images of algebraic generators that the moduli determine and the user left out.
    /// Then it checks all the images against the moduli.
    pub fn follow_moduli(&mut self, stated: &Stated) -> Result<()> {
        for (&i, [sigma, delta]) in &mut self.twists {
            for modulus in self.ring.moduli() {
                let a = modulus.generator;
                if !stated.sigma.contains(&(i, a))
                    && let Some(image) = modulus.forced_sigma(sigma)
                {
                    sigma[a] = image;
                }
                if !stated.delta.contains(&(i, a))
                    && let Some(image) = modulus.forced_delta(sigma, delta)
                {
                    delta[a] = image;
                }
                modulus.check(&format!(" of {}", self.variables[i]), sigma, delta)?;
            }
        }
        Ok(())
    }

    fn defined<T>(&self, i: usize, image: Option<T>) -> T {
        let name = &self.variables[i];
        image.unwrap_or_else(|| {
            stop(error!(
                Invalid,
                "σ of {name} is not an injective endomorphism: it sends a unit to a non-unit"
            ))
        })
    }
}

impl SkewPbw for Tables {
    type Ring = Coefficients;

    fn ring(&self) -> Coefficients {
        self.ring.clone()
    }

    fn variables(&self) -> Vec<String> {
        self.variables.clone()
    }

    fn sigma(&self, i: usize, r: &Scalar) -> Scalar {
        match self.twists.get(&i) {
            Some([sigma, _]) if *sigma != self.generators => {
                self.defined(i, self.ring.substitute(r, &self.ring, sigma))
            }
            _ => r.clone(),
        }
    }

    fn delta(&self, i: usize, r: &Scalar) -> Scalar {
        let twist = self.twists.get(&i).filter(|[_, delta]| !delta.iter().all(Scalar::is_zero));
        let Some([sigma, delta]) = twist else { return self.ring.zero() };
        let images: Vec<_> = itertools::izip!(sigma, delta, &self.generators)
            .map(|(s, d, g)| [s, d, g].map(Scalar::clone))
            .collect();
        let [_, value, _] = self.defined(i, self.ring.substitute(r, &Twisted(&self.ring), &images));
        value
    }

    fn constant(&self, i: usize, j: usize) -> Scalar {
        self.rules.get(&(i, j)).map_or_else(|| self.ring.one(), |(c, _)| c.clone())
    }

    fn tail(&self, i: usize, j: usize) -> Vec<(Scalar, Vec<u32>)> {
        let tail = self.rules.get(&(i, j)).into_iter().flat_map(|(_, tail)| tail);
        tail.map(|(m, c)| (c.clone(), m.exponents.to_vec())).collect()
    }
}

struct Commuting<R>(R, Vec<String>);

impl<R: Gsi> SkewPbw for Commuting<R> {
    type Ring = R;

    fn ring(&self) -> R {
        self.0.clone()
    }

    fn variables(&self) -> Vec<String> {
        self.1.clone()
    }
}

impl<R: Gsi> Algebra<R> {
    /// The polynomial ring in central variables, in degrevlex.
    pub(crate) fn polynomial_ring(ring: &R, variables: Vec<String>) -> Result<Self> {
        let order = TermOrder::degrevlex(variables.len());
        Self::unchecked(Commuting(ring.clone(), variables), order)
    }
}
