//! Quotients A/I of a σ-PBW extension A by a two-sided ideal I.
//!
//! A is called the *cover*. An element of A/I is stored as its normal form modulo the reduced basis
//! of I, so equal elements are equal polynomials, and a product is made in the cover and then
//! reduced. An algebra with inverses is a quotient too: K⁻¹ is a further variable of the cover, and
//! K·K⁻¹ − 1 lies in I.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::{Algebra, Gsi, LeftModel, Shared, Side, ToVector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Polynomial, Ring, Term};
use crate::syntax::inverted_name;

/// What a quotient needs from Gröbner bases. They lie in the next layer, which implements this for
/// every algebra.
pub trait Bases<R: Gsi> {
    /// The reduced left basis of a two-sided ideal.
    fn two_sided_basis(
        &self,
        generators: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>>;

    fn normal_forms(
        &self,
        basis: &[Polynomial<R>],
        vectors: &[Polynomial<R>],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>>;

    /// Some g with g·f = 1. The algebra is Noetherian, so f·g is then 1 as well.
    fn left_inverse(&self, f: &Polynomial<R>, context: &Context) -> Result<Option<Polynomial<R>>>;
}

pub struct Quotient<R: Gsi> {
    cover: Algebra<R>,
    ideal: Arc<Ideal<R>>,
}

struct Ideal<R: Gsi> {
    /// They generate it as a two-sided ideal.
    generators: Vec<Polynomial<R>>,
    /// The reduced left basis, which is found on first use.
    basis: OnceLock<Vec<Polynomial<R>>>,
    properties: Properties,
}

/// What is known of a quotient. It holds for its flattening and its opposite too.
#[derive(Clone, Copy, Default)]
pub struct Properties {
    /// Whether the ideal only says that some variables are the inverses of others.
    pub only_inverts: bool,
    pub is_commutative: bool,
}

impl<R: Gsi> Algebra<R> {
    /// The quotient by the two-sided ideal that the elements generate. It is another algebra, in
    /// which the same names can be read. The zero ring is refused.
    ///
    /// ```
    /// let sphere = spbw::families::sl(2).build()?.modulo(["4*e*f + h^2 - 2*h - 8"])?;
    /// assert_eq!(sphere.parse("4*f*e")?.to_string(), "-h^2 - 2*h + 8");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn modulo(&self, generators: impl IntoIterator<Item: ToVector<R>>) -> Result<Self> {
        let mut terms = Vec::new();
        for generator in generators {
            let f = self.read_element(generator)?;
            ensure!(
                !f.probabilistic,
                Undefined,
                "an algebra cannot carry the probabilistic mark, so its ideal must be proved"
            );
            terms.push(f.terms);
        }
        Context::enter(|context| self.modulo_in(terms, context))
    }

    pub(crate) fn modulo_in(
        &self,
        mut generators: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Self> {
        generators.retain(|f| !f.is_zero());
        if generators.is_empty() {
            return Ok(self.clone());
        }
        self.checked_quotient(generators, false, context)
    }

    /// The quotient in which each variable that is named as an inverse is one.
    pub(super) fn with_inverses(&self, context: &Context) -> Result<Self> {
        let minus_one = self.negated(&self.basis_vector(0));
        let relation = |inverse: usize| {
            let product = Monomial::pair(self.variable_count(), inverse - 1, inverse);
            self.monomial(product).followed_by(minus_one.clone())
        };

        let inverses = (0..self.variable_count()).filter(|&i| self.is_inverse(i));
        let relations = inverses.map(relation).collect_vec();
        if relations.is_empty() {
            return Ok(self.clone());
        }
        self.checked_quotient(relations, true, context)
    }

    fn checked_quotient(
        &self,
        generators: Vec<Polynomial<R>>,
        only_inverts: bool,
        context: &Context,
    ) -> Result<Self> {
        self.require_bijective("a quotient")?;

        let mut properties = Properties {
            only_inverts,
            is_commutative: self.is_commutative(),
        };
        let quotient = self.divided_by(generators.clone(), properties);
        ensure!(
            !quotient.reduced(self.basis_vector(0), context)?.is_zero(),
            Invalid,
            "the two-sided ideal of these elements contains 1, so the quotient is the zero ring"
        );

        if !properties.is_commutative && quotient.generators_commute(context)? {
            properties.is_commutative = true;
            return Ok(self.divided_by(generators, properties));
        }
        Ok(quotient)
    }

    fn generators_commute(&self, context: &Context) -> Result<bool> {
        let generators = self.generators();
        for [(_, a), (_, b)] in generators.iter().array_combinations() {
            if !self.commutator(&a.terms, &b.terms, context)?.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The quotient by more generators, which is not examined.
    pub(super) fn divided_by(&self, more: Vec<Polynomial<R>>, properties: Properties) -> Self {
        let generators = [self.ideal_generators(), &more].concat();
        self.cover().with_ideal(Arc::new(Ideal {
            generators,
            basis: OnceLock::new(),
            properties,
        }))
    }

    fn with_ideal(&self, ideal: Arc<Ideal<R>>) -> Self {
        let quotient = Quotient {
            cover: self.clone(),
            ideal,
        };
        Self(Arc::new(Shared {
            quotient: Some(quotient),
            ..Shared::new(self.0.kernel.clone(), self.order().clone())
        }))
    }

    /// `image` modulo the ideal of this algebra, if it has one. `image` stands for the cover, in
    /// another form, and `carry` takes an element of the cover to it.
    pub(super) fn carry_ideal(
        &self,
        image: Self,
        carry: &dyn Fn(&Polynomial<R>) -> Result<Polynomial<R>>,
    ) -> Result<Self> {
        let Some(Quotient { ideal, .. }) = &self.0.quotient else {
            return Ok(image);
        };

        let mut properties = ideal.properties;
        properties.only_inverts &= image.properties().is_none_or(|own| own.only_inverts);
        let generators = ideal.generators.iter().map(carry).collect::<Result<_>>()?;
        Ok(image.divided_by(generators, properties))
    }

    /// Whether this algebra is a proper quotient of its cover.
    pub(crate) fn is_quotient(&self) -> bool {
        self.0.quotient.is_some()
    }

    pub(crate) fn properties(&self) -> Option<Properties> {
        self.0
            .quotient
            .as_ref()
            .map(|quotient| quotient.ideal.properties)
    }

    /// Refuses a quotient, and so an algebra with inverses. `purpose` says what cannot have one.
    pub(crate) fn require_extension(&self, purpose: &str) -> Result<()> {
        ensure!(
            !self.is_quotient(),
            Undefined,
            "{purpose} needs an algebra that is no quotient and has no inverses"
        );
        Ok(())
    }

    /// The σ-PBW extension of which this algebra is a quotient. It may be the algebra itself.
    pub(crate) fn cover(&self) -> &Self {
        self.0
            .quotient
            .as_ref()
            .map_or(self, |quotient| &quotient.cover)
    }

    /// Elements of the cover that generate I as a two-sided ideal.
    pub(crate) fn ideal_generators(&self) -> &[Polynomial<R>] {
        self.0
            .quotient
            .as_ref()
            .map_or(&[], |quotient| &quotient.ideal.generators)
    }

    /// The reduced left basis of I. It is empty unless the algebra is a quotient.
    pub(crate) fn defining_basis(&self, context: &Context) -> Result<&[Polynomial<R>]> {
        let Some(Quotient { cover, ideal }) = &self.0.quotient else {
            return Ok(&[]);
        };
        if let Some(basis) = ideal.basis.get() {
            return Ok(basis);
        }

        let basis = context.auxiliary(|| {
            let model = LeftModel::flat(cover, Side::Left, context)?;
            let generators = model.all_to_model(&ideal.generators, context)?;
            model.all_from_model(model.algebra.two_sided_basis(generators, context)?, context)
        })?;
        Ok(ideal.basis.get_or_init(|| basis))
    }

    /// A basis of Σ I·e_k, where k runs over these positions.
    pub(crate) fn defining_basis_at(
        &self,
        positions: &mut dyn Iterator<Item = usize>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let basis = self.defining_basis(context)?;
        if basis.is_empty() {
            return Ok(Vec::new());
        }

        let mut vectors = Vec::new();
        for position in positions.unique() {
            context.spend(100 * basis.len() as u64)?;
            vectors.extend(basis.iter().map(|g| g.clone().at(position)));
        }
        Ok(vectors)
    }

    /// A basis of Σ I·e_k, where k runs over the positions at which some vectors have terms.
    pub(crate) fn defining_basis_for(
        &self,
        vectors: &[&[Polynomial<R>]],
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        let terms = vectors.iter().copied().flatten().flatten();
        self.defining_basis_at(&mut terms.map(|term| term.position()), context)
    }

    /// The normal form modulo I of an element or a vector of the cover.
    pub(crate) fn reduced(&self, f: Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        if !self.is_quotient() {
            return Ok(f);
        }
        Ok(self.all_reduced(vec![f], context)?.swap_remove(0))
    }

    pub(crate) fn all_reduced(
        &self,
        vectors: Vec<Polynomial<R>>,
        context: &Context,
    ) -> Result<Vec<Polynomial<R>>> {
        if !self.is_quotient() {
            return Ok(vectors);
        }

        let model = LeftModel::flat(self, Side::Left, context)?;
        if model.algebra != *self {
            return model.all_from_model(model.all_to_model(&vectors, context)?, context);
        }

        let basis = self.defining_basis(context)?;
        let may_be_reducible = |m: &Monomial| {
            basis
                .iter()
                .any(|g| g.leading_monomial().divides_exponents_of(m))
        };
        if !vectors
            .iter()
            .flat_map(Polynomial::monomials)
            .any(may_be_reducible)
        {
            return Ok(vectors);
        }

        let divisors = self.defining_basis_for(&[&vectors], context)?;
        context.auxiliary(|| self.cover().normal_forms(&divisors, &vectors, context))
    }

    /// Whether the variable with this number stands for the inverse of another.
    pub(crate) fn is_inverse(&self, variable: usize) -> bool {
        let name = self.variables().get(variable);
        name.is_some_and(|name| inverted_name(name).is_some())
    }

    /// The variable whose product with this one is 1, if there is one. It is a neighbour, but in the
    /// opposite algebra an inverse comes before its variable and not after it.
    pub(crate) fn partner(&self, variable: usize) -> Option<usize> {
        let names = self.variables();
        let inverts = |i: usize, j: usize| inverted_name(&names[i]) == Some(&names[j]);

        let mut neighbours = variable.saturating_sub(1)..names.len().min(variable + 2);
        neighbours.find(|&other| inverts(variable, other) || inverts(other, variable))
    }

    /// The inverse of a monomial, if all its variables are invertible.
    fn inverse_of_monomial(
        &self,
        monomial: &Monomial,
        context: &Context,
    ) -> Result<Option<Polynomial<R>>> {
        let mut inverse = self.basis_vector(0);
        for (variable, exponent) in monomial.support() {
            let Some(partner) = self.partner(variable) else {
                return Ok(None);
            };

            let power = self.monomial(Monomial::power(self.variable_count(), partner, exponent));
            inverse = self.product(&power, &inverse, context)?;
        }
        Ok(Some(inverse))
    }

    /// The inverse of a term whose coefficient and variables are all invertible.
    pub(crate) fn inverse_of_term(
        &self,
        term: &Term<R>,
        context: &Context,
    ) -> Result<Option<Polynomial<R>>> {
        if let Some(inverse) = self.inverse_of_monomial(&term.monomial, context)?
            && let Some(c) = self.coefficients().inverse_in(&term.coefficient, context)?
        {
            return self.product(&inverse, &self.constant(c), context).map(Some);
        }
        Ok(None)
    }

    /// The inverse of a unit of a quotient.
    pub(super) fn inverse_in_quotient(
        &self,
        f: &Polynomial<R>,
        context: &Context,
    ) -> Result<Option<Polynomial<R>>> {
        if let [term] = &f[..]
            && let Some(inverse) = self.inverse_of_term(term, context)?
        {
            return Ok(Some(inverse));
        }

        let model = LeftModel::flat(self, Side::Left, context)?;
        let f = model.to_model(f, context)?;
        let inverse = context.auxiliary(|| model.algebra.left_inverse(&f, context))?;
        inverse.map(|g| model.from_model(g, context)).transpose()
    }
}

impl<R: Gsi> Quotient<R> {
    /// The same quotient with another order, which must fit the relations.
    pub(super) fn with_order(&self, order: TermOrder) -> Algebra<R> {
        let keeps_basis = order.agrees_on_elements(self.cover.order());
        let cover = self.cover.with_order(order);
        if keeps_basis {
            return cover.with_ideal(self.ideal.clone());
        }
        cover.divided_by(
            cover.adopt_all(&self.ideal.generators),
            self.ideal.properties,
        )
    }
}
