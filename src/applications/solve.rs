//! The solutions of a polynomial system: real ones over QQ, and rational ones over a finite field.

use itertools::Itertools;
use num_bigint::BigInt;

use super::real_roots::{RealNumber, real_roots, squarefree};
use crate::algebra::{Algebra, Side};
use crate::control::{parallel_map, spend};
use crate::error::{Result, ensure, error};
use crate::groebner::fglm;
use crate::limits;
use crate::module::Submodule;
use crate::monomial::{Monomial, TermOrder};
use crate::number::random::Seed;
use crate::ring::factor::{FiniteField, numbered_element};
use crate::ring::terms::{self, Terms};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};
use crate::stack::deeper;

fn minimal_polynomial(ideal: &Submodule, f: Terms<Scalar>) -> Result<Dense> {
    let relations =
        fglm::relations(ideal.algebra(), &*ideal.reduced_basis()?, &[f], &TermOrder::degrevlex(1))?;
    Ok(Univariate(ideal.algebra().coefficients()).dense(&relations[0]))
}

fn with_generators(ideal: &Submodule, more: impl IntoIterator<Item = Terms<Scalar>>) -> Result<Submodule> {
    Ok(Submodule::new(
        ideal.algebra(),
        1,
        Side::Left,
        ideal.reduced_basis()?.iter().cloned().chain(more).collect(),
    ))
}

/// f(x_i).
fn in_variable(algebra: &Algebra, f: &[Scalar], i: usize) -> Terms<Scalar> {
    let terms = Univariate(algebra.coefficients()).sparse(f).into_iter();
    terms.map(|(m, c)| (Monomial::power(algebra.n(), i, m.exponents[0]), c)).collect()
}

impl Submodule {
    /// The same ideal in degrevlex, where its basis is cheapest.
    fn as_system(&self) -> Result<Self> {
        self.algebra().require_commutative("solving")?;
        ensure!(
            self.rank() == 1,
            Undefined,
            "a system of equations is an ideal, not a module of rank {}",
            self.rank()
        );
        let algebra = self.algebra().with_order(TermOrder::degrevlex(self.algebra().n()));
        Ok(if algebra == *self.algebra() {
            self.clone()
        } else {
            Self::new(&algebra, 1, Side::Left, algebra.adopt_all(self.terms()))
        })
    }

    /// The distinct real solutions of a system over QQ that has finitely many complex ones, in
    /// lexicographic order.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["x", "y"]).build()?;
    /// let points = a.ideal(["x^2 - y", "x^2 + y - 4"])?.real_solutions()?;
    /// assert_eq!(format!("{:.6}, {}", points[1][0], points[1][1]), "1.41421, 2");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn real_solutions(&self) -> Result<Vec<Vec<RealNumber>>> {
        let ring = self.algebra().coefficients();
        ensure!(
            *ring.kind() == Kind::Rationals,
            Undefined,
            "solving needs coefficients in QQ or in a finite field, not in {ring}"
        );
        self.compute(|_| {
            let system = self.as_system()?.reduced()?;
            let (algebra, dimension) = (system.algebra(), system.gkdim()?);
            ensure!(
                dimension <= 0,
                Undefined,
                "the system has infinitely many complex solutions: their set has dimension {dimension}"
            );
            if dimension < 0 || algebra.n() == 0 {
                return Ok(vec![Vec::new(); usize::from(dimension == 0)]);
            }
            let eliminants: Vec<_> =
                (0..algebra.n()).map(|i| minimal_polynomial(&system, algebra.variable(i))).try_collect()?;
            let simple = eliminants.iter().map(|f| squarefree(f)).collect_vec();
            // With a squarefree polynomial in each variable, the ideal is radical (Seidenberg).
            let repeated = (0..algebra.n())
                .filter(|&i| simple[i].len() < eliminants[i].len())
                .map(|i| in_variable(algebra, &simple[i], i))
                .collect_vec();
            let radical = if repeated.is_empty() {
                system.clone()
            } else {
                with_generators(&system, repeated)?.reduced()?
            };
            let coordinates = parallel_map(simple, true, |f| real_roots(&f));
            let mut attempt = 0;
            loop {
                attempt += 1;
                if let Some(points) = matched(&radical, &coordinates, attempt)? {
                    let point = |indices: Vec<usize>| {
                        indices.into_iter().zip(&coordinates).map(|(k, roots)| roots[k].clone()).collect()
                    };
                    return Ok(points.into_iter().sorted().map(point).collect());
                }
            }
        })
    }

    /// The points of a system over a finite field whose coordinates lie in that field.
    pub fn rational_points(&self) -> Result<Vec<Vec<Scalar>>> {
        let ring = self.algebra().coefficients();
        let field = FiniteField::new(ring).ok_or_else(|| {
            error!(Undefined, "rational points are listed over a finite field, and {ring} is none")
        })?;
        self.compute(|_| {
            let (system, mut points) = (self.as_system()?, Vec::new());
            let (dimension, limit) = (system.gkdim()?, limits::LISTED);
            let feasible = field.order.pow(dimension.max(0) as u32) <= limit.into();
            ensure!(
                feasible,
                Limit,
                "a set of dimension {dimension} over {ring} passes the limit of {limit} points to search"
            );
            search(&field, &system, &mut Vec::new(), &mut points)?;
            Ok(points)
        })
    }
}

/// Which real roots of the coordinates belong together, if the weights of this attempt can tell.
///
/// Let u_k = x_1 + c_2·x_2 + … + c_k·x_k. When u_n takes a different value at each complex solution,
/// its real values are the real solutions, and each is one sum u_(n−1) + c_n·x_n of known real roots.
fn matched(
    radical: &Submodule,
    coordinates: &[Vec<RealNumber>],
    attempt: u64,
) -> Result<Option<Vec<Vec<usize>>>> {
    let (algebra, bits) = (radical.algebra(), 64 * attempt);
    let floors =
        |roots: &[RealNumber]| parallel_map(roots.iter().collect(), roots.len() > 8, |root| root.floor(bits));
    let mut random = Seed::of(&(radical.terms(), attempt)).random();
    let (mut form, mut weights, mut sums) = (algebra.variable(0), vec![1], vec![floors(&coordinates[0])]);
    for i in 1..algebra.n() {
        weights.push(random.between(1, 16 << (2 * attempt).min(26)));
        form = algebra.sum(
            form,
            terms::scale(
                algebra.coefficients(),
                &algebra.coefficients().whole(&weights[i].into()),
                algebra.variable(i),
            ),
        );
        let eliminant = minimal_polynomial(radical, form.clone())?;
        if i + 1 == algebra.n() && Some((eliminant.len() - 1).into()) != radical.vdim()? {
            return Ok(None);
        }
        sums.push(floors(&real_roots(&squarefree(&eliminant))));
    }
    let values = coordinates.iter().map(|roots| floors(roots)).collect_vec();
    let point = |mut index: usize| {
        let mut point = Vec::new();
        for i in (1..algebra.n()).rev() {
            // The floors lose less than 1 each, so the true split is within weight + 1 below the floor of the sum.
            let splits = values[i].iter().enumerate().flat_map(|(b, value)| {
                let rest: BigInt = &sums[i][index] - value * weights[i];
                let lowest = &rest - weights[i] - 1;
                (sums[i - 1].partition_point(|a| *a < lowest)..sums[i - 1].partition_point(|a| *a <= rest))
                    .map(move |a| (a, b))
            });
            let (a, b) = splits.exactly_one().ok()?;
            point.push(b);
            index = a;
        }
        Some(point.into_iter().chain([index]).rev().collect())
    };
    Ok((0..sums[algebra.n() - 1].len()).map(point).collect())
}

/// Tries each possible value of the next coordinate.
fn search(
    field: &FiniteField,
    system: &Submodule,
    point: &mut Vec<Scalar>,
    points: &mut Vec<Vec<Scalar>>,
) -> Result<()> {
    let (algebra, ring, i) = (system.algebra(), field.field, point.len());
    let system = system.reduced()?;
    let dimension = system.gkdim()?;
    if dimension < 0 || i == algebra.n() {
        points.extend((dimension == 0).then(|| point.clone()));
        return Ok(());
    }
    let eliminant = if dimension == 0 {
        Some(minimal_polynomial(&system, algebra.variable(i))?)
    } else {
        eliminant(&system, i)?
    };
    let values: Box<dyn Iterator<Item = Scalar>> = match eliminant {
        Some(f) => Box::new(field.roots(&f).into_iter().sorted_by_cached_key(|root| number_of(ring, root))),
        None => Box::new(
            (0u64..).map(BigInt::from).take_while(|k| *k < field.order).map(|k| numbered_element(ring, &k)),
        ),
    };
    for value in values {
        spend(1000);
        let fixed = with_generators(&system, [in_variable(algebra, &[ring.neg(&value), ring.one()], i)])?;
        point.push(value);
        deeper(|| search(field, &fixed, point, points))?;
        point.pop();
    }
    Ok(())
}

/// A polynomial in x_i alone that the basis happens to contain.
fn eliminant(system: &Submodule, i: usize) -> Result<Option<Dense>> {
    let basis = system.reduced_basis()?;
    let found = basis.iter().find(|g| g.iter().all(|(m, _)| m.support().all(|(j, _)| j == i)));
    Ok(found
        .filter(|g| g[0].0.degree() <= limits::LISTED as u64)
        .map(|g| Univariate(system.algebra().coefficients()).dense(g)))
}

/// The inverse of [`numbered_element`].
fn number_of(field: &Coefficients, a: &Scalar) -> BigInt {
    match field.base().and_then(|base| Some((base, base.order()?))) {
        Some((base, order)) => {
            a.dense().iter().rev().fold(BigInt::ZERO, |number, c| number * &order + number_of(base, c))
        }
        None => (*a.word()).into(),
    }
}
