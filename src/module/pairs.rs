//! Hom, Ext and Tor of two quotients, U = A^m/M and V = A^n/N.
//!
//! Take a free resolution of U, with F(i) of rank r_i. Both Hom(F(i), V) and F(i) ⊗ V are sums of r_i
//! copies of V, and a matrix over A acts between such sums. Its row k sends v in copy k to the sum of the
//! entry(k, j)·v in the copies j. For Tor the matrices are the maps of the resolution, and for Ext their
//! transposes. Either is the homology of
//!
//! ```text
//! V^a ── incoming ──▶ V^(r_i) ── outgoing ──▶ V^b
//! ```
//!
//! If A is commutative these maps are A-linear, and syzygies give a presentation of the homology.
//! Otherwise they are linear only over a central field. V must then have finite dimension, and the
//! homology is found by linear algebra on its standard monomials.
//!
//! Source: G.-M. Greuel and G. Pfister, *A Singular Introduction to Commutative Algebra*, chapter 7.

use itertools::Itertools;

use super::dimension::model_over_central_field;
use super::homological::Cohomology;
use super::{Matrix, Submodule, check_rank};
use crate::algebra::{Algebra, BareMatrix, Gsi, LeftModel, Side};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner;
use crate::monomial::Monomial;
use crate::ring::linear::{Entries, Span, relations_among};
use crate::ring::{Polynomial, Ring, Term};

/// The two maps on either side of the sum of copies at which the homology is taken.
struct Maps<R: Gsi> {
    incoming: BareMatrix<R>,
    outgoing: BareMatrix<R>,
}

impl<R: Gsi> Submodule<R> {
    /// A basis over the field of the homomorphisms from A^rank/M to the quotient by `target`, which must
    /// have finite dimension. Row i of each matrix is the image of basis vector i.
    pub fn hom(&self, target: &Self) -> Result<Vec<Matrix<R>>> {
        Context::enter(|context| self.hom_in(target, context))
    }

    pub(crate) fn hom_in(&self, target: &Self, context: &Context) -> Result<Vec<Matrix<R>>> {
        let (source, target) = self.on_one_side(target, context)?;

        let found = source.observed(context, |_| {
            let model = model_over_central_field(&self.algebra, source.side, "hom", context)?;
            let space = FiniteModule::new(&target, &model, "hom", context)?;
            let relations = BareMatrix::new(
                model.all_to_model(&source.generators, context)?,
                source.rank,
            );
            let conditions = space.images(&relations.transposed(&model.algebra), context)?;

            let mut maps = Vec::new();
            for solution in relations_among(model.algebra.coefficients(), conditions, context)? {
                let mut rows = vec![Vec::new(); source.rank];
                for (k, c) in solution {
                    let dimension = space.monomials.len();
                    rows[k / dimension].push(Term::new(space.monomials[k % dimension].clone(), c));
                }

                let rows = rows
                    .into_iter()
                    .map(|row| model.algebra.adopt(row))
                    .collect();
                maps.push(BareMatrix::new(
                    model.all_from_model(rows, context)?,
                    target.rank,
                ));
            }
            Ok(maps)
        })?;

        let as_matrix = |map| Matrix::new(&self.algebra, map, found.probabilistic);
        Ok(found.value.into_iter().map(as_matrix).collect())
    }

    /// A presentation of Ext^i of the quotients by this module and by `other`.
    ///
    /// It is over the algebra if that is commutative. Otherwise the second quotient must have finite
    /// dimension, and the result is a free module over an algebra that has the field and no variables.
    /// Either way, [`vdim`](Self::vdim) gives the dimension.
    pub fn ext_into(&self, i: usize, other: &Self) -> Result<Self> {
        Context::enter(|context| self.ext_into_in(i, other, context))
    }

    pub(crate) fn ext_into_in(&self, i: usize, other: &Self, context: &Context) -> Result<Self> {
        let (this, other) = self.on_one_side(other, context)?;

        this.derive(context, |_| {
            let model = LeftModel::flat(&self.algebra, this.side, context)?;
            other.homology(
                &model,
                "ext with a third argument",
                &|| {
                    let resolution =
                        this.partial_resolution(&model, i.saturating_add(1), context)?;
                    let dual = |k| resolution.map(k).transposed(&model.algebra);
                    Ok(Maps {
                        incoming: i
                            .checked_sub(1)
                            .map_or(BareMatrix::new(Vec::new(), this.rank), dual),
                        outgoing: dual(i),
                    })
                },
                context,
            )
        })
    }

    /// A presentation of Tor_i of the quotients by this right module and by the left module `other`. It
    /// has the form that [`ext_into`](Self::ext_into) describes.
    pub fn tor(&self, i: usize, other: &Self) -> Result<Self> {
        Context::enter(|context| self.tor_in(i, other, context))
    }

    pub(crate) fn tor_in(&self, i: usize, other: &Self, context: &Context) -> Result<Self> {
        self.algebra.require_same(&other.algebra)?;
        ensure!(
            self.algebra.is_commutative() || (self.side != Side::Left && other.side != Side::Right),
            Invalid,
            "tor takes a right module and then a left one; `right` gives the right module on the same generators"
        );

        self.derive(context, |_| {
            let model = LeftModel::flat(&self.algebra, Side::Left, context)?;
            other.homology(
                &model,
                "tor",
                &|| {
                    let on_right = LeftModel::flat(&self.algebra, Side::Right, context)?;
                    let resolution = self.right_in(context)?.partial_resolution(
                        &on_right,
                        i.saturating_add(1),
                        context,
                    )?;

                    let on_left = |k: usize| -> Result<_> {
                        let BareMatrix { rows, columns } = resolution.map(k).into_owned();
                        let rows = on_right.all_from_model(rows, context)?;
                        Ok(BareMatrix::new(
                            model.all_to_model(&rows, context)?,
                            columns,
                        ))
                    };
                    Ok(Maps {
                        incoming: on_left(i)?,
                        outgoing: match i {
                            0 => BareMatrix::new(vec![Polynomial::zero(); self.rank], 0),
                            _ => on_left(i - 1)?,
                        },
                    })
                },
                context,
            )
        })
    }

    /// The homology of two maps between sums of copies of the quotient by this module. They are found
    /// only once it is known that they can be used.
    fn homology(
        &self,
        model: &LeftModel<R>,
        purpose: &str,
        maps: &dyn Fn() -> Result<Maps<R>>,
        context: &Context,
    ) -> Result<Self> {
        context.mark_probabilistic_if(self.probabilistic);
        if self.algebra.is_commutative() {
            return self.homology_over_algebra(model, &maps()?, context);
        }

        model_over_central_field(&self.algebra, Side::Left, purpose, context)?;
        let space = FiniteModule::new(self, model, purpose, context)?;
        let Maps { incoming, outgoing } = maps()?;
        let dimension = outgoing.rows.len() * space.monomials.len()
            - space.rank_of(&outgoing, context)?
            - space.rank_of(&incoming, context)?;

        check_rank(dimension)?;
        let field = Algebra::polynomial_ring(model.algebra.coefficients(), Vec::new(), context)?;
        Ok(Self::new(&field, dimension, Side::Left, Vec::new()).showing_rank())
    }

    fn homology_over_algebra(
        &self,
        model: &LeftModel<R>,
        maps: &Maps<R>,
        context: &Context,
    ) -> Result<Self> {
        let (algebra, n) = (&model.algebra, self.rank);
        let Maps { incoming, outgoing } = maps;
        let (middle, last) = (outgoing.rows.len(), outgoing.columns);
        check_rank(n.saturating_mul(middle.max(last).max(incoming.rows.len())))?;

        // Copy j of V has the positions from j·n on.
        let relations = model.all_to_model(&self.reduced_basis(context)?, context)?;
        let relations_of = |copies: usize| {
            let each = (0..copies).cartesian_product(&relations);
            each.map(|(j, relation)| algebra.moved(relation, 0..n, j * n))
                .collect_vec()
        };
        let images_under = |map: &BareMatrix<R>| {
            let image = |(row, k): (&Polynomial<R>, usize)| {
                algebra.adopt(
                    row.iter()
                        .map(|term| term.clone().at(term.position() * n + k)),
                )
            };
            map.rows
                .iter()
                .cartesian_product(0..n)
                .map(image)
                .collect_vec()
        };

        let homology = Cohomology {
            cycles: groebner::relations(
                algebra,
                last * n,
                &images_under(outgoing),
                &relations_of(last),
                context,
            )?,
            boundaries: [images_under(incoming), relations_of(middle)].concat(),
        };
        let presentation = homology.presentation(algebra, middle * n, context)?;
        let module = self.sibling(model, presentation.columns, presentation.rows, context)?;
        module.reduced_in(context).map(Self::showing_rank)
    }
}

/// A quotient V of finite dimension over a central field.
struct FiniteModule<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    /// The reduced basis of the relations.
    relations: Vec<Polynomial<R>>,
    /// The standard monomials, which are a basis of V.
    monomials: Vec<Monomial>,
}

/// A vector in a sum of copies of V. A coordinate is the number of a copy and a standard monomial.
type InCopies<R> = Entries<(usize, Monomial), <R as Ring>::Element>;

impl<'a, R: Gsi> FiniteModule<'a, R> {
    fn new(
        module: &Submodule<R>,
        model: &'a LeftModel<R>,
        purpose: &str,
        context: &Context,
    ) -> Result<Self> {
        let relations = model.all_to_model(&module.reduced_basis(context)?, context)?;
        let staircase = module.staircase(model, context)?;
        ensure!(
            staircase.is_finite(),
            Undefined,
            "{purpose} needs the quotient by its last argument to have finite dimension over the field"
        );
        Ok(Self {
            algebra: &model.algebra,
            relations,
            monomials: staircase.monomials(context)?,
        })
    }

    /// The images under a matrix of the basis of a sum of copies, one copy after another.
    fn images(&self, map: &BareMatrix<R>, context: &Context) -> Result<Vec<InCopies<R>>> {
        let dimension = self.monomials.len();
        check_rank(map.rows.len().saturating_mul(dimension))?;

        // Each product has its place: the number of an image, and the copy that it lies in.
        let (mut products, mut places) = (Vec::new(), Vec::new());
        for (k, row) in map.rows.iter().enumerate() {
            for copy in row.iter().map(Term::position).unique() {
                let entry = map.entry(k, copy);
                for (number, monomial) in self.monomials.iter().enumerate() {
                    let vector = self.algebra.monomial(monomial.clone());
                    products.push(self.algebra.cover().product(&entry, &vector, context)?);
                    places.push((k * dimension + number, copy));
                }
            }
        }

        let forms = groebner::normal_forms(self.algebra, &self.relations, &products, context)?;
        let mut images = vec![Entries::new(); map.rows.len() * dimension];
        for (form, (image, copy)) in forms.into_iter().zip(places) {
            images[image].extend(
                form.into_iter()
                    .map(|term| ((copy, term.monomial), term.coefficient)),
            );
        }
        Ok(images)
    }

    fn rank_of(&self, map: &BareMatrix<R>, context: &Context) -> Result<usize> {
        let mut span = Span::new(self.algebra.coefficients(), false);
        for image in self.images(map, context)? {
            span.insert(image, context)?;
        }
        Ok(span.dimension())
    }
}
