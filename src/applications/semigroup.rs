//! Numerical semigroups: by shortest paths for speed, and by Gröbner bases for their algebra.

use itertools::Itertools;
use num_integer::Integer as _;

use crate::algebra::{Algebra, Side};
use crate::control::{guard, spend};
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::module::Submodule;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Coefficients, Ring};

/// Small enough that no element of an Apéry set overflows.
const GENERATOR_LIMIT: u64 = 100_000_000_000;

/// The sums of some positive integers that have no common divisor.
///
/// ```
/// let s = spbw::NumericalSemigroup::new(&[7, 8, 10])?;
/// assert_eq!((s.frobenius(), s.genus(), s.pseudo_frobenius()), (19, 11, vec![13, 19]));
/// assert_eq!(s.factorize(19)?.element, 18);
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NumericalSemigroup {
    given: Vec<u64>,
    minimal: Vec<u64>,
    /// The least element in each class modulo the least generator.
    least: Vec<u64>,
}

/// An element of a semigroup as a sum of the generators that were given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The largest element that does not exceed the number asked about.
    pub element: u64,
    /// How often each generator is used.
    pub multiplicities: Vec<u64>,
}

/// The least sum of `generators` in each class modulo `modulus`, and the generators that were needed
/// besides the modulus. This is the round robin of Böcker and Lipták.
fn shortest_paths(generators: &[u64], modulus: u64) -> Result<(Vec<u64>, Vec<u64>)> {
    ensure!(
        modulus <= limits::LISTED as u64,
        Limit,
        "an Apéry set of {modulus} elements passes the limit of {}",
        limits::LISTED
    );
    let (mut least, mut needed, m) = (vec![u64::MAX; modulus as usize], Vec::new(), modulus as usize);
    least[0] = 0;
    for &a in generators.iter().sorted() {
        let step = (a % modulus) as usize;
        if least[step] <= a {
            continue;
        }
        needed.push(a);
        spend(4 * modulus);
        // Adding a splits the classes into cycles. Two turns of each start from its minimum at some point.
        let cycles = step.gcd(&m);
        for start in 0..cycles {
            let (mut class, mut value) = (start, least[start]);
            for _ in 0..2 * m / cycles {
                class = if class + step >= m { class + step - m } else { class + step };
                value = value.saturating_add(a).min(least[class]);
                least[class] = value;
            }
        }
    }
    Ok((least, needed))
}

impl NumericalSemigroup {
    /// The semigroup that these numbers generate.
    pub fn new(generators: &[u64]) -> Result<Self> {
        let multiplicity = generators.iter().copied().min().filter(|&a| a > 0);
        let multiplicity =
            multiplicity.ok_or_else(|| error!(Invalid, "a numerical semigroup needs positive generators"))?;
        let divisor = generators.iter().fold(0, |divisor, a| a.gcd(&divisor));
        ensure!(
            divisor == 1,
            Undefined,
            "the generators have the common divisor {divisor}, so they generate no numerical semigroup"
        );
        ensure!(
            generators.iter().all(|&a| a <= GENERATOR_LIMIT),
            Limit,
            "a generator passes the limit of {GENERATOR_LIMIT}"
        );
        let (least, needed) = guard(|| shortest_paths(generators, multiplicity))?;
        Ok(Self { given: generators.to_vec(), minimal: [vec![multiplicity], needed].concat(), least })
    }

    /// The minimal generators, ascending.
    pub fn minimal_generators(&self) -> &[u64] {
        &self.minimal
    }

    /// The least positive element.
    pub fn multiplicity(&self) -> u64 {
        self.minimal[0]
    }

    /// Whether `b` is an element.
    pub fn contains(&self, b: u64) -> bool {
        self.least[(b % self.multiplicity()) as usize] <= b
    }

    /// The largest integer that is not an element; −1 when every natural number is one.
    pub fn frobenius(&self) -> i64 {
        self.least.iter().max().map_or(0, |&w| w as i64) - self.multiplicity() as i64
    }

    /// The number of gaps.
    pub fn genus(&self) -> u64 {
        self.least.iter().map(|w| w / self.multiplicity()).sum()
    }

    /// The natural numbers that are not elements, ascending.
    pub fn gaps(&self) -> Result<Vec<u64>> {
        ensure!(
            self.genus() <= limits::LISTED as u64,
            Limit,
            "{} gaps pass the limit of {} in a list",
            self.genus(),
            limits::LISTED
        );
        Ok((0..(self.frobenius() + 1) as u64).filter(|&b| !self.contains(b)).collect())
    }

    /// The non-elements that every positive element adds up to an element with, ascending. Their number is the type.
    pub fn pseudo_frobenius(&self) -> Vec<i64> {
        let m = self.multiplicity();
        let maximal =
            self.least.iter().filter(|&&w| self.minimal[1..].iter().all(|a| self.contains(w + a - m)));
        maximal.map(|&w| w as i64 - m as i64).sorted().collect()
    }

    fn require_positive_element(&self, b: u64) -> Result<()> {
        ensure!(
            b > 0 && self.contains(b),
            Undefined,
            "an Apéry set needs a positive element of the semigroup, and {b} is not a positive member"
        );
        Ok(())
    }

    /// The elements w for which w − b is not an element, ascending.
    pub fn apery(&self, b: u64) -> Result<Vec<u64>> {
        self.require_positive_element(b)?;
        Ok(guard(|| shortest_paths(&self.minimal, b))?.0.into_iter().sorted_unstable().collect())
    }

    /// QQ\[x1, …, xn\], after `t` if asked, graded by the semigroup, with t eliminated first.
    fn algebra(&self, with_t: bool) -> Result<Algebra> {
        let fits =
            self.given.len() < limits::VARIABLES && self.given.iter().all(|&a| a <= limits::WEIGHT as u64);
        ensure!(
            fits,
            Limit,
            "Gröbner bases of a semigroup have a limit of {} generators, each at most {}",
            limits::VARIABLES - 1,
            limits::WEIGHT
        );
        let names = with_t
            .then(|| "t".to_owned())
            .into_iter()
            .chain((1..=self.given.len()).map(|i| format!("x{i}")))
            .collect_vec();
        let weights =
            with_t.then_some(1).into_iter().chain(self.given.iter().map(|&a| a as i64)).collect_vec();
        let order = TermOrder::new(
            &crate::MonomialOrder::Weighted(weights),
            crate::ModuleOrder::default(),
            names.len(),
        )?;
        let order = if with_t {
            order.refining(&(0..names.len()).map(|i| i64::from(i == 0)).collect_vec())
        } else {
            order
        };
        Ok(Algebra::polynomial_ring(&Coefficients::rationals(), names)?.with_order(order))
    }

    /// ⟨x_i − t^a_i⟩.
    fn graph(&self) -> Result<Submodule> {
        let algebra = self.algebra(true)?;
        let variable = |i| algebra.element(algebra.variable(i));
        algebra.ideal(self.given.iter().zip(1..).map(|(&a, i)| variable(i) - variable(0).pow(a as u32)))
    }

    /// The ideal of the relations among t^a_1, …, t^a_n, in variables x1, …, xn for the given generators.
    pub fn toric_ideal(&self) -> Result<Submodule> {
        let (graph, algebra) = (self.graph()?, self.algebra(false)?);
        graph.derive(|_| {
            let narrowed = |g: &Vec<(Monomial, _)>| {
                g.iter().map(|(m, c)| (Monomial::new(&m.exponents[1..], 0), Clone::clone(c))).collect()
            };
            Ok(Submodule::new(
                &algebra,
                1,
                Side::Left,
                graph.eliminate_where(|i| i == 0)?.terms().iter().map(narrowed).collect(),
            )
            .known_reduced())
        })
    }

    /// Reduces t^b modulo ⟨x_i − t^a_i⟩ to t^r·x^α. Then b is an element exactly when r = 0, b − r is
    /// the largest element up to b, and α factorises it.
    pub fn factorize(&self, b: u64) -> Result<Factorization> {
        let graph = self.graph()?;
        let algebra = graph.algebra();
        ensure!(
            b <= limits::EXPONENT.into(),
            Limit,
            "{b} passes the limit of {} on exponents",
            limits::EXPONENT
        );
        guard(|| {
            // Squaring remainders takes log b reductions, where t^b itself would take about b/a.
            let mut remainder = algebra.one();
            for bit in (0..u64::BITS - b.leading_zeros()).rev() {
                let t = algebra.element(algebra.variable(0)).pow((b >> bit & 1) as u32);
                remainder = algebra.element(graph.normal_form(&remainder * &remainder * t)?.terms);
            }
            let exponents = remainder.terms[0].0.exponents.iter().map(|&e| u64::from(e)).collect_vec();
            Ok(Factorization { element: b - exponents[0], multiplicities: exponents[1..].to_vec() })
        })
    }

    /// [`apery`](Self::apery) as the degrees of the standard monomials of the toric ideal plus one monomial of degree b.
    pub fn apery_by_basis(&self, b: u64) -> Result<Vec<u64>> {
        self.require_positive_element(b)?;
        let (toric, exponents) =
            (self.toric_ideal()?, self.factorize(b)?.multiplicities.iter().map(|&e| e as u32).collect_vec());
        let algebra = toric.algebra();
        let generators =
            toric.terms().iter().cloned().chain([algebra.monomial(Monomial::new(&exponents, 0))]).collect();
        let standard = Submodule::new(algebra, 1, Side::Left, generators).standard_monomials()?;
        let degree = |m: &Monomial| m.exponents.iter().zip(&self.given).map(|(&e, a)| u64::from(e) * a).sum();
        Ok(standard.iter().map(|vector| degree(&vector.terms[0].0)).sorted().collect())
    }
}
