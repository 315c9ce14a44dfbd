//! Schreyer's algorithm for a free resolution.
//!
//! Let g_1, …, g_s be a Gröbner basis. Order the monomials m·e_i of A^s by the leading monomials of
//! the m·g_i, and break ties by position. Each syzygy of the leading terms of the g_i gives an
//! S-element, and dividing that to zero completes it to a syzygy of the g_i. Schreyer's theorem
//! says that these syzygies are already a Gröbner basis in the induced order. So only the first map
//! needs a basis computation, and each later one needs only divisions.
//!
//! The rows of every map are sorted by position and then lexicographically by leading monomial.
//! Each step then frees the leading monomials of one more variable, so over a field the algorithm
//! ends. Over ZZ/n the syzygies of the leading coefficients can go on for ever.
//!
//! The source is F.-O. Schreyer, *Die Berechnung von Syzygien mit dem verallgemeinerten
//! Weierstraßschen Divisionssatz* (1980).

use itertools::Itertools;

use super::complex::Complex;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::general::division::{Depth, Divisor, divide, expand, numbered};
use crate::groebner::general::leading_syzygies::leading_syzygies;
use crate::groebner::{self, Request};
use crate::monomial::{Monomial, TermOrder, weights};
use crate::ring::Polynomial;
use crate::sorting::Arrange;

/// Up to this many terms in an average element, a matrix would be almost empty and division is
/// faster.
const SPARSE_TERMS: usize = 32;

/// A basis with no more elements than this is not worth several threads.
const SMALL_BASIS: usize = 64;

/// A thread takes this many elements at a time, so that handing them out costs little.
const ELEMENTS_PER_TASK: usize = 16;

/// The first `length` maps of Schreyer's resolution, or all if it ends sooner. It is rarely
/// minimal.
///
/// The terms of each row are in the induced order of its module, and not in the algebra's.
pub fn schreyer_resolution<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Polynomial<R>],
    length: usize,
    context: &Context,
) -> Result<Complex<R>> {
    let order = degree_order(algebra, context)?;
    let first = algebra.with_order(order.induced(None));
    let mut basis = groebner::basis(
        &first,
        first.adopt_all(generators),
        &Request::default(),
        context,
    )?;

    // The induced order compares m·e_i as the monomial m·offsets[i] of the algebra.
    let mut offsets = vec![Monomial::one(algebra.variable_count()); rank];
    let mut complex = Complex::new(rank);

    while !basis.is_empty() && complex.maps.len() < length {
        basis.arrange_by(|f, g| f.leading_monomial().cmp(g.leading_monomial()));
        let next_offsets = induced_offsets(&basis, &offsets)?;

        let mut syzygies = Vec::new();
        if complex.maps.len() + 1 < length {
            let step = Step::new(algebra, &order, &basis, &offsets, &next_offsets);
            // A user who follows the steps sees only those of the first basis.
            syzygies = context.auxiliary(|| step.syzygies(context))?;
        }

        complex.push(basis);
        basis = syzygies;
        offsets = next_offsets;
    }
    Ok(complex)
}

/// The algebra's order if it compares a degree first, and otherwise a refinement of a degree that
/// fits the relations. Degree orders give much smaller resolutions.
pub fn degree_order<R: Gsi>(algebra: &Algebra<R>, context: &Context) -> Result<TermOrder> {
    let all_positive = vec![true; algebra.variable_count()];
    let weights = weights::find(&algebra.kernel().inequalities(), 0, &all_positive, context)?;

    Ok(match weights {
        Some(weights) if !algebra.order().is_graded() => algebra.order().refining(&weights),
        _ => algebra.order().clone(),
    })
}

/// The offsets of the free module that has a basis vector for each element of `basis`.
fn induced_offsets<R: Gsi>(basis: &[Polynomial<R>], offsets: &[Monomial]) -> Result<Vec<Monomial>> {
    let mut induced = Vec::with_capacity(basis.len());
    for g in basis {
        let lead = g.leading_term();
        induced.push(
            lead.monomial
                .clone()
                .at(0)
                .times(&offsets[lead.position()])?,
        );
    }
    Ok(induced)
}

/// The step from a basis in a free module F to the basis of its syzygies in the next one, G.
struct Step<'a, R: Gsi> {
    /// The basis, sorted by the positions of its leading terms.
    basis: Vec<Divisor<'a, R>>,
    /// The rank of F.
    rank: usize,
    /// The algebra with an order on F ⊕ G, in which the positions of F come first and are larger.
    both: Algebra<R>,
    /// The algebra with the induced order on G.
    next: Algebra<R>,
}

impl<'a, R: Gsi> Step<'a, R> {
    fn new(
        algebra: &Algebra<R>,
        order: &TermOrder,
        basis: &'a [Polynomial<R>],
        offsets: &[Monomial],
        next_offsets: &[Monomial],
    ) -> Self {
        let rank = offsets.len();
        let on_both = order.induced(Some([offsets, next_offsets].concat().into()));
        Self {
            basis: numbered(basis),
            rank,
            both: algebra.with_order(on_both.eliminating(rank)),
            next: algebra.with_order(order.induced(Some(next_offsets.into()))),
        }
    }

    fn syzygies(&self, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let terms: usize = self.basis.iter().map(|g| g.polynomial.len()).sum();
        if terms <= SPARSE_TERMS * self.basis.len() {
            self.syzygies_by_division(context)
        } else {
            self.syzygies_by_normal_forms(context)
        }
    }

    /// Divides each S-element by itself, and subtracts the quotients from the syzygy it came from.
    fn syzygies_by_division(&self, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let complete = |s_element, leading_syzygy: Polynomial<R>, context: &Context| {
            let divided = divide(
                &self.both,
                s_element,
                &|m| self.at_position_of(m),
                Depth::Top,
                context,
            )?;
            let correction = self.next.negated(&divided.quotients);
            Ok(self
                .next
                .adopt(leading_syzygy.into_iter().chain(correction)))
        };
        self.map_s_elements(&complete, context)
    }

    /// Reduces all S-elements at once, in F ⊕ G. The normal form of (S-element, its leading syzygy)
    /// modulo the vectors (g_i, e_i) is (0, the whole syzygy).
    fn syzygies_by_normal_forms(&self, context: &Context) -> Result<Vec<Polynomial<R>>> {
        let count = self.basis.len();
        let pair = |s_element: Polynomial<R>, leading_syzygy, _: &Context| {
            Ok(s_element.followed_by(self.both.moved(&leading_syzygy, 0..count, self.rank)))
        };
        let pairs = self.map_s_elements(&pair, context)?;

        let mut tracked = Vec::with_capacity(count);
        for g in &self.basis {
            let basis_vector = self.both.basis_vector(self.rank + g.number);
            tracked.push(g.polynomial.clone().followed_by(basis_vector));
        }

        let forms = groebner::normal_forms(&self.both, &tracked, &pairs, context)?;
        let positions_of_next = self.rank..self.rank + count;
        Ok(forms
            .iter()
            .map(|form| self.next.moved(form, positions_of_next.clone(), 0))
            .collect())
    }

    /// Applies `map` to each S-element and the syzygy of leading terms that it comes from.
    fn map_s_elements(
        &self,
        map: &SElementMap<'_, R>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let task = |elements: &[Divisor<'a, R>], context: &Context| -> Result<_> {
            let mut results = Vec::new();
            for g in elements {
                let partners = self.at_position_of(g.polynomial.leading_monomial());
                let up_to_g = &partners[..=g.number - partners[0].number];

                for syzygy in leading_syzygies(&self.both, up_to_g, &|_| 0, context)? {
                    let s_element = expand(&self.both, &syzygy.terms, partners, context)?;
                    results.push(map(s_element, syzygy.terms, context)?);
                }
            }
            Ok(results)
        };

        let tasks = self.basis.chunks(ELEMENTS_PER_TASK).collect_vec();
        let results = context.map_in_parallel(tasks, self.basis.len() > SMALL_BASIS, task)?;
        Ok(results.into_iter().flatten().collect())
    }

    /// The elements of the basis whose leading terms are at the position of `monomial`.
    fn at_position_of(&self, monomial: &Monomial) -> &[Divisor<'a, R>] {
        let position = |g: &Divisor<R>| g.polynomial.leading_monomial().position;
        let start = self
            .basis
            .partition_point(|g| position(g) < monomial.position);
        let end = self
            .basis
            .partition_point(|g| position(g) <= monomial.position);
        &self.basis[start..end]
    }
}

/// A function of an S-element and of its syzygy of leading terms, in that order.
type SElementMap<'a, R> =
    dyn Fn(Polynomial<R>, Polynomial<R>, &Context) -> Result<Polynomial<R>> + Sync + 'a;
