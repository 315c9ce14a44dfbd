//! The semigroup of a_1, …, a_n by Gröbner bases.
//!
//! Give t the degree 1 and x_i the degree a_i. Modulo the ideal ⟨x_i − t^a_i⟩ of QQ[t, x_1, …,
//! x_n], two monomials are equal exactly when they have the same degree. In an order that
//! eliminates t:
//!
//! - The part of the ideal that is free of t is the toric ideal. Its quotient has one standard
//!   monomial for each element of the semigroup.
//! - The normal form of t^b is the monomial t^r·x^α of degree b with the least r. So b − r is the
//!   largest element up to b, and α writes it as a sum of generators.
//! - A monomial of degree b, added to the toric ideal, removes the elements w for which w − b is an
//!   element. The degrees of the standard monomials that remain are the Apéry set of b.
//!
//! Source: P. Conti and C. Traverso, *Buchberger algorithm and integer programming*, 1991.

use itertools::Itertools;

use super::{Factorization, NumericalSemigroup};
use crate::algebra::{Algebra, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::module::Submodule;
use crate::monomial::{ModuleOrder, Monomial, MonomialOrder, TermOrder};
use crate::ring::{Coefficients, Polynomial};

/// The number of the variable t. The x's follow it.
const T: usize = 0;

impl NumericalSemigroup {
    /// The ideal of the relations among t^a_1, …, t^a_n, in variables x1, …, xn for the given
    /// generators.
    pub fn toric_ideal(&self) -> Result<Submodule> {
        Context::enter(|context| self.toric_ideal_in(context))
    }

    pub(crate) fn toric_ideal_in(&self, context: &Context) -> Result<Submodule> {
        let graph = self.graph_ideal(context)?;
        let algebra = self.algebra_of_xs(context)?;

        graph.derive(context, |_| {
            let mut basis = graph
                .eliminate_where(&|variable| variable == T, context)?
                .terms()
                .to_vec();
            for term in basis.iter_mut().flat_map(|g| g.iter_mut()) {
                term.monomial.exponents.remove(T);
            }
            Ok(Submodule::new(&algebra, 1, Side::Left, basis).known_reduced())
        })
    }

    /// Reduces t^b modulo ⟨x_i − t^a_i⟩ to t^r·x^α. Then b is an element exactly when r = 0, b − r
    /// is the largest element up to b, and α factorises it.
    pub fn factorize(&self, b: u64) -> Result<Factorization> {
        Context::enter(|context| self.factorize_in(b, context))
    }

    pub(crate) fn factorize_in(&self, b: u64, context: &Context) -> Result<Factorization> {
        let graph = self.graph_ideal(context)?;
        ensure!(
            b <= limits::EXPONENT.into(),
            Limit,
            "{b} passes the limit of {} on exponents",
            limits::EXPONENT
        );

        // Squaring remainders takes log b reductions, where t^b itself would take about b/a.
        let algebra = graph.algebra();
        let mut remainder = power_of_t(algebra, 0);
        for bit in (0..u64::BITS - b.leading_zeros()).rev() {
            let square = algebra.product(&remainder, &remainder, context)?;
            let power = algebra.product(&square, &power_of_t(algebra, (b >> bit) & 1), context)?;
            remainder = graph.normal_forms(&[power], context)?.swap_remove(0);
        }

        let exponents = &remainder.leading_monomial().exponents;
        Ok(Factorization {
            element: b - u64::from(exponents[T]),
            multiplicities: exponents[T + 1..].iter().map(|&e| u64::from(e)).collect(),
        })
    }

    /// [`apery`](Self::apery) as the degrees of the standard monomials of the toric ideal plus one
    /// monomial of degree b.
    pub fn apery_by_basis(&self, b: u64) -> Result<Vec<u64>> {
        Context::enter(|context| self.apery_by_basis_in(b, context))
    }

    pub(crate) fn apery_by_basis_in(&self, b: u64, context: &Context) -> Result<Vec<u64>> {
        self.require_positive_element(b)?;

        let toric = self.toric_ideal_in(context)?;
        let algebra = toric.algebra();
        let factorization = self.factorize_in(b, context)?;
        let exponents = factorization
            .multiplicities
            .iter()
            .map(|&e| e as u32)
            .collect_vec();

        let mut generators = toric.terms().to_vec();
        generators.push(algebra.monomial(Monomial::new(&exponents, 0)));
        let standard =
            Submodule::new(algebra, 1, Side::Left, generators).standard_monomials_in(context)?;

        let mut apery = standard
            .iter()
            .map(|m| self.degree(m.terms.leading_monomial()))
            .collect_vec();
        apery.sort_unstable();
        Ok(apery)
    }

    /// The element that a monomial in the x's stands for.
    fn degree(&self, monomial: &Monomial) -> u64 {
        monomial
            .exponents
            .iter()
            .zip(&self.given)
            .map(|(&e, a)| u64::from(e) * a)
            .sum()
    }

    /// ⟨x_i − t^a_i⟩, the ideal of the graph of t ↦ (t^a_1, …, t^a_n).
    fn graph_ideal(&self, context: &Context) -> Result<Submodule> {
        let fits = self.given.len() < limits::VARIABLES
            && self.given.iter().all(|&a| a <= limits::WEIGHT as u64);
        ensure!(
            fits,
            Limit,
            "Gröbner bases of a semigroup have a limit of {} generators, each at most {}",
            limits::VARIABLES - 1,
            limits::WEIGHT
        );

        let algebra = self.algebra_of_t_and_xs(context)?;
        let mut generators = Vec::new();
        for (i, &a) in self.given.iter().enumerate() {
            let x = algebra.variable(T + 1 + i);
            generators.push(algebra.sum(x, algebra.negated(&power_of_t(&algebra, a)), context)?);
        }
        Ok(Submodule::new(&algebra, 1, Side::Left, generators))
    }

    /// QQ[x1, …, xn], ordered by degree.
    fn algebra_of_xs(&self, context: &Context) -> Result<Algebra> {
        let order = order_by_degree(self.degrees_of_xs(), context)?;
        rational_polynomials(self.names_of_xs(), order, context)
    }

    /// QQ[t, x1, …, xn], ordered by the exponent of t and then by degree.
    fn algebra_of_t_and_xs(&self, context: &Context) -> Result<Algebra> {
        let mut names = self.names_of_xs();
        names.insert(T, "t".to_owned());
        let mut degrees = self.degrees_of_xs();
        degrees.insert(T, 1);

        let mut exponent_of_t = vec![0; names.len()];
        exponent_of_t[T] = 1;
        let order = order_by_degree(degrees, context)?.refining(&exponent_of_t);
        rational_polynomials(names, order, context)
    }

    fn names_of_xs(&self) -> Vec<String> {
        (1..=self.given.len()).map(|i| format!("x{i}")).collect()
    }

    fn degrees_of_xs(&self) -> Vec<i64> {
        self.given.iter().map(|&a| a as i64).collect()
    }
}

fn order_by_degree(degrees: Vec<i64>, context: &Context) -> Result<TermOrder> {
    let variable_count = degrees.len();
    TermOrder::new(
        &MonomialOrder::Weighted(degrees),
        ModuleOrder::default(),
        variable_count,
        context,
    )
}

fn rational_polynomials(
    names: Vec<String>,
    order: TermOrder,
    context: &Context,
) -> Result<Algebra> {
    Ok(Algebra::polynomial_ring(&Coefficients::rationals(), names, context)?.with_order(order))
}

/// t^exponent, for an exponent that is within the limit.
fn power_of_t(algebra: &Algebra, exponent: u64) -> Polynomial {
    algebra.monomial(Monomial::power(
        algebra.variable_count(),
        T,
        exponent as u32,
    ))
}
