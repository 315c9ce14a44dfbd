//! Linear algebra in a quotient of finite dimension (Faugère, Gianni, Lazard and Mora): changes of
//! order, and minimal polynomials.

mod dense;

use hashbrown::HashMap;
use itertools::Itertools;

use super::f4::OnePrime;
use super::{EXACT_WORK, Goal, basis, normal_forms, tuned};
use crate::algebra::Algebra;
use crate::control::{self, general_method, spend, within_budget};
use crate::error::Result;
use crate::monomial::staircase::Staircase;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::linear::{Entries, Span, add_multiple};
use crate::ring::terms::{Poly, Terms};
use crate::ring::{Gsi, Kind, Ring, Scalar, cast, cast_owned};

/// Dense matrices of a larger dimension take more memory than a direct computation is likely to.
const DIMENSION_LIMIT: usize = 6000;

/// Row k holds the coordinates of the image of standard monomial k. Monomial 0 is 1.
type Operator<E> = Vec<Entries<usize, E>>;

/// Whether the generators may have finitely many zeros, and are not triangular already.
pub fn may_help<R: Gsi>(algebra: &Algebra<R>, generators: &[Poly<R>]) -> bool {
    let square = (2..=generators.len()).contains(&algebra.n())
        && generators.iter().flatten().all(|(m, _)| m.position == 0);
    let applies = algebra.coefficients().is_field() && algebra.is_commutative() && !general_method();
    square
        && applies
        && !algebra.order().is_graded()
        && !Staircase::new(algebra.n(), 1, generators.iter().map(|f| f[0].0.clone())).is_finite()
}

/// The basis of an ideal by way of its degrevlex basis, if the quotient has a small finite dimension.
pub fn by_change_of_order<R: Gsi>(
    algebra: &Algebra<R>,
    generators: &[Poly<R>],
) -> Result<Option<Vec<Poly<R>>>> {
    let (n, graded) = (algebra.n(), algebra.with_order(TermOrder::degrevlex(algebra.n())));
    let first = basis(&graded, graded.adopt_all(generators), &Goal::default())?;
    let staircase = Staircase::new(n, 1, first.iter().map(|g| g[0].0.clone()));
    if !staircase.is_finite() || staircase.dimension_and_degree().1 > DIMENSION_LIMIT.into() {
        return Ok(None);
    }
    relations(&graded, &first, &(0..n).map(|i| graded.variable(i)).collect_vec(), algebra.order()).map(Some)
}

/// The reduced basis of the relations among `elements` modulo a zero-dimensional commutative ideal.
/// `order` is on one variable for each element.
pub fn relations<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &Vec<Poly<R>>,
    elements: &[Poly<R>],
    order: &TermOrder,
) -> Result<Vec<Poly<R>>> {
    let field = algebra.coefficients();
    let standard = Staircase::new(algebra.n(), 1, basis.iter().map(|g| g[0].0.clone())).monomials()?;
    if standard.is_empty() {
        return Ok(vec![vec![(Monomial::one(elements.len()), field.one())]]);
    }
    let index: HashMap<&Monomial, usize> = standard.iter().zip(0..).collect();
    // Most ideals are in shape position. Then only the last element needs its matrix, and the others their first row.
    for shape in [true, false] {
        let rows = |i: usize| if shape && i + 1 < elements.len() { 1 } else { standard.len() };
        let products = elements.iter().enumerate().flat_map(|(i, f)| {
            standard[..rows(i)].iter().map(|m| algebra.product(f, &algebra.monomial(m.clone())))
        });
        let coordinates = |f: Poly<R>| f.into_iter().map(|(m, c)| (index[&m], c)).collect::<Entries<_, _>>();
        let mut reduced = normal_forms(algebra, basis, &products.collect())?.into_iter().map(coordinates);
        let operators: Vec<Operator<_>> =
            (0..elements.len()).map(|i| reduced.by_ref().take(rows(i)).collect()).collect();
        if let Some(mut found) = kernel(algebra, &operators, order) {
            found.iter_mut().for_each(|f| f.retain(|(_, c)| !field.is_zero(c)));
            return Ok(found);
        }
    }
    unreachable!("the walk succeeds when it has every matrix")
}

/// None if the walk needs rows that are missing.
fn kernel<R: Gsi>(
    algebra: &Algebra<R>,
    operators: &Vec<Operator<R::Element>>,
    order: &TermOrder,
) -> Option<Vec<Poly<R>>> {
    let field = algebra.coefficients();
    let exactly = || walk(&mut Sparse { field, operators, span: Span::new(field, true) }, operators, order);
    let Some((algebra, scalars)) = tuned(algebra).zip(cast::<_, Vec<Operator<Scalar>>>(operators)) else {
        return exactly();
    };
    if let Kind::PrimeField(p) = algebra.coefficients().kind() {
        return OnePrime::field(*p)
            .map_or_else(exactly, |field| cast_owned(dense::modulo(&field, scalars, order)?));
    }
    within_budget(EXACT_WORK, exactly).unwrap_or_else(|| {
        let rounds = if operators.iter().map(Vec::len).all_equal() { u64::MAX } else { 1 };
        let mut candidates = (0..rounds)
            .filter_map(|round| cast_owned::<_, Vec<Poly<R>>>(dense::over_rationals(scalars, order, round)?));
        // Independence modulo a prime holds over QQ, so only the relations are in doubt.
        let found =
            candidates.find(|found| !control::proof_required() || all_hold(field, operators, found))?;
        control::doubt(!control::proof_required());
        Some(found)
    })
}

/// A vector space with commuting operators, and a growing set of independent vectors.
trait Space {
    type Vector;
    type Coefficient;
    fn one(&self) -> Self::Vector;
    fn apply(&self, operator: usize, vector: &Self::Vector) -> Self::Vector;
    /// As [`Span::insert`], inside an option that is empty for an unfit prime.
    fn insert(&mut self, vector: &Self::Vector) -> Option<Option<Vec<Self::Coefficient>>>;
}

/// Visits monomials in ascending order. Each relation lists every smaller standard monomial, even with
/// a zero coefficient, so that its shape depends on the leading monomials alone. It gives up if it has to
/// apply an operator that has only its first row to anything but 1.
fn walk<S: Space, E>(
    space: &mut S,
    operators: &[Operator<E>],
    order: &TermOrder,
) -> Option<Vec<Terms<S::Coefficient>>> {
    let n = operators.len();
    let (mut standard, mut found) = (Vec::<(Monomial, S::Vector)>::new(), Vec::<Terms<_>>::new());
    let mut waiting = vec![(Monomial::one(n), None)];
    while let Some((m, origin)) = waiting.pop() {
        spend(500);
        if found.iter().any(|f| f[0].0.divides(&m)) {
            continue;
        }
        if origin.is_some_and(|(k, i): (usize, usize)| k > 0 && operators[i].len() < operators[n - 1].len()) {
            return None;
        }
        let vector = origin.map_or_else(|| space.one(), |(k, i)| space.apply(i, &standard[k].1));
        if let Some(coefficients) = space.insert(&vector)? {
            found.push(
                [m].into_iter()
                    .chain(standard.iter().rev().map(|(m, _)| m.clone()))
                    .zip(coefficients.into_iter().rev())
                    .collect(),
            );
            continue;
        }
        for i in 0..n {
            let next = m.clone().with(i, m.exponents[i] + 1);
            if let Err(place) = waiting.binary_search_by(|(other, _)| order.cmp(&next, other)) {
                waiting.insert(place, (next, Some((standard.len(), i))));
            }
        }
        standard.push((m, vector));
    }
    Some(found)
}

struct Sparse<'a, R: Ring> {
    field: &'a R,
    operators: &'a [Operator<R::Element>],
    span: Span<'a, R, usize>,
}

impl<R: Ring> Space for Sparse<'_, R> {
    type Vector = Entries<usize, R::Element>;
    type Coefficient = R::Element;

    fn one(&self) -> Self::Vector {
        Entries::from([(0, self.field.one())])
    }

    fn apply(&self, operator: usize, vector: &Self::Vector) -> Self::Vector {
        let mut image = Entries::new();
        vector
            .iter()
            .for_each(|(&k, c)| add_multiple(self.field, &mut image, c, &self.operators[operator][k]));
        image
    }

    fn insert(&mut self, vector: &Self::Vector) -> Option<Option<Vec<R::Element>>> {
        Some(self.span.insert(vector.clone()))
    }
}

/// Whether each relation vanishes exactly. Every proper divisor of a monomial in one is a standard monomial.
fn all_hold<R: Ring>(field: &R, operators: &[Operator<R::Element>], relations: &[Poly<R>]) -> bool {
    let space = Sparse { field, operators, span: Span::new(field, false) };
    let mut vectors: HashMap<&Monomial, Entries<usize, R::Element>> = HashMap::new();
    relations.iter().all(|f| {
        let mut sum = Entries::new();
        for (m, c) in f.iter().rev() {
            if !vectors.contains_key(m) {
                let vector = m.support().next_back().map_or_else(
                    || space.one(),
                    |(i, e)| space.apply(i, &vectors[&m.clone().with(i, e - 1)]),
                );
                vectors.insert(m, vector);
            }
            add_multiple(field, &mut sum, c, &vectors[m]);
        }
        sum.is_empty()
    })
}
