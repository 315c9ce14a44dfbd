//! Endomorphisms of an algebra, given by the images of some of its generators.
//!
//! The images define a map exactly when they satisfy the relations that define the algebra:
//!
//! - those of the coefficient ring;
//! - one for each variable and each generator before it, which writes their product in normal form;
//! - in a quotient, the generators of its ideal.
//!
//! The work is done in the flat algebra, so that a variable of polynomial coefficients may go to any
//! element, as x does under the Fourier transform of K\[x\]⟨d⟩.

use std::fmt;

use hashbrown::HashMap;
use itertools::Itertools;

use super::{Algebra, Element, Gsi, Inversion, LeftModel, Side, ToVector, Vector};
use crate::context::Context;
use crate::error::{Error, Result, abridged, ensure, error};
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Kind, Polynomial, Ring};
use crate::syntax::{bounded, unknown_name};

/// A message quotes at most this many characters of an element.
const QUOTED_LENGTH: usize = 200;

/// An endomorphism of an algebra that has been checked to be well defined.
///
/// ```
/// let a = spbw::families::weyl(1).build()?;
/// let fourier = a.substitution([("x1", "-d1"), ("d1", "x1")])?;
/// assert_eq!(fourier.apply("x1*d1")?.to_string(), "-x1*d1 - 1");
/// assert!(a.substitution([("x1", "x1^2")]).is_err());
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Substitution<R: Gsi = Coefficients> {
    algebra: Algebra<R>,
    model: LeftModel<R>,
    /// The image of each variable of the model, unless it stays as it is.
    of_variables: Vec<Option<Polynomial<R>>>,
    /// The image of every generator of the model's coefficients, unless they all stay.
    of_coefficients: Option<Vec<R::Element>>,
    probabilistic: bool,
}

impl<R: Gsi> Algebra<R> {
    /// The endomorphism that sends each named generator to its image, all at once, and keeps the
    /// others. If there is none, the error names a relation that the images break.
    pub fn substitution<'a>(
        &self,
        images: impl IntoIterator<Item = (&'a str, impl ToVector<R>)>,
    ) -> Result<Substitution<R>> {
        let mut read = Vec::new();
        for (name, image) in images {
            read.push((name, self.read_element(image)?));
        }
        Context::enter(|context| Substitution::new(self, &read, context))
    }
}

impl<R: Gsi> Substitution<R> {
    pub(crate) fn new(
        algebra: &Algebra<R>,
        images: &[(&str, Element<R>)],
        context: &Context,
    ) -> Result<Self> {
        if let Some(name) = images.iter().map(|(name, _)| name).duplicates().next() {
            return Err(error!(Invalid, "{name} is given two images"));
        }

        let model = LeftModel::flat(algebra, Side::Left, context)?;
        let mut map = Self {
            algebra: algebra.clone(),
            of_variables: vec![None; model.algebra.variable_count()],
            model,
            of_coefficients: None,
            probabilistic: images.iter().any(|(_, image)| image.probabilistic),
        };
        context.mark_probabilistic_if(map.probabilistic);

        for (name, image) in images {
            map.set_image(name, map.model.to_model(&image.terms, context)?, context)?;
        }
        map.check_coefficients(context)?;
        map.check_products(context)?;
        map.check_ideal(context)?;
        Ok(map)
    }

    /// The image of an element, or of each entry of a vector.
    pub fn apply(&self, vector: impl ToVector<R>) -> Result<Vector<R>> {
        let vector = vector.to_vector(&self.algebra)?;
        Context::enter(|context| self.apply_in(&vector, context))
    }

    pub(crate) fn apply_in(&self, vector: &Vector<R>, context: &Context) -> Result<Vector<R>> {
        let probabilistic = self.probabilistic || vector.probabilistic;
        context.mark_probabilistic_if(probabilistic);

        let image = self.image(&self.model.to_model(&vector.terms, context)?, context)?;
        let terms = self.model.from_model(image, context)?;
        Ok(self
            .algebra
            .vector_of(vector.rank, terms)
            .marked_if(probabilistic))
    }

    fn set_image(&mut self, name: &str, image: Polynomial<R>, context: &Context) -> Result<()> {
        let algebra = &self.model.algebra;
        let is_named = |i: &usize| algebra.variables()[*i] == name && !algebra.is_inverse(*i);
        let Some(i) = (0..algebra.variable_count()).find(is_named) else {
            return self.set_image_of_coefficient(name, &image);
        };

        if let Some(partner) = algebra.partner(i) {
            let Some(inverse) = algebra.inverse_in_quotient(&image, context)? else {
                return Err(error!(
                    Undefined,
                    "there is no such map: {name} has an inverse, and its image {} has none",
                    self.quoted(&image)
                ));
            };
            self.of_variables[partner] = Some(inverse);
        }
        self.of_variables[i] = Some(image);
        Ok(())
    }

    fn set_image_of_coefficient(&mut self, name: &str, image: &Polynomial<R>) -> Result<()> {
        let ring = self.model.algebra.coefficients();
        let (names, generators): (Vec<_>, Vec<_>) = ring.generators().into_iter().unzip();
        let Some(k) = names.iter().position(|known| known == name) else {
            let known = self.algebra.generators();
            return Err(unknown_name(
                name,
                &known.iter().map(|(name, _)| name.as_str()).collect_vec(),
            ));
        };

        let Some(image) = image.as_constant(ring) else {
            return Err(error!(
                Undefined,
                "{name} belongs to the coefficients, and can be sent only to a coefficient"
            ));
        };
        if image != generators[k] {
            ensure!(
                R::BUILT_IN.is_some(),
                Undefined,
                "{name} belongs to the coefficients, and only those of a built-in ring can be replaced"
            );
            self.of_coefficients.get_or_insert(generators)[k] = image;
        }
        Ok(())
    }

    /// Checks that the images of the coefficient ring's generators define a map of that ring.
    fn check_coefficients(&self, context: &Context) -> Result<()> {
        let (Some(images), Some(built_in)) = (&self.of_coefficients, R::BUILT_IN) else {
            return Ok(());
        };
        let ring = (built_in.ring)(self.model.algebra.coefficients());
        let images = (built_in.scalars)(images);

        let (role, no_derivation) = (", the substitution,", vec![ring.zero(); images.len()]);
        for modulus in ring.moduli() {
            modulus.check(role, images, &no_derivation, context)?;
        }
        ring.check_ideals_are_preserved(role, images, &no_derivation, context)?;

        // Where there are fractions, a map with a kernel may send a denominator to 0.
        if !ring
            .tower()
            .any(|level| matches!(level.kind(), Kind::Fractions(_)))
        {
            return Ok(());
        }
        match ring.invert_in(images, context)? {
            Inversion::Bijective(_) | Inversion::Injective => Ok(()),
            Inversion::NotInjective => Err(error!(
                Undefined,
                "there is no such map: it would send some denominator in {ring} to 0; to give \
                 a parameter a value, declare the algebra with that value"
            )),
            Inversion::Unknown => Err(error!(
                Undefined,
                "it is not known whether these images define a map of {ring}"
            )),
        }
    }

    /// Checks the relation of each variable with each generator before it.
    fn check_products(&self, context: &Context) -> Result<()> {
        let algebra = &self.model.algebra;

        let mut earlier = Vec::new();
        for (name, t) in algebra.coefficients().generators() {
            let t = algebra.constant(t);
            earlier.push((name, self.image(&t, context)?, t));
        }

        for (i, name) in algebra.variables().iter().enumerate() {
            let x = algebra.variable(i);
            let x_image = self.image(&x, context)?;

            for (other, y_image, y) in &earlier {
                let product = algebra.cover().product(&x, y, context)?;
                let left = algebra.product(&x_image, y_image, context)?;
                let right = self.image(&product, context)?;
                if left != right {
                    let relation = format!("{name}*{other} = {}", self.quoted(&product));
                    return Err(self.broken(&relation, &left, &right));
                }
            }
            earlier.push((name.clone(), x_image, x));
        }
        Ok(())
    }

    fn check_ideal(&self, context: &Context) -> Result<()> {
        for f in self.model.algebra.ideal_generators() {
            let image = self.image(f, context)?;
            if !image.is_zero() {
                return Err(self.broken(
                    &format!("{} = 0", self.quoted(f)),
                    &image,
                    &Polynomial::zero(),
                ));
            }
        }
        Ok(())
    }

    fn broken(&self, relation: &str, left: &Polynomial<R>, right: &Polynomial<R>) -> Error {
        error!(
            Undefined,
            "there is no such map: the images break the relation {relation}, whose two sides go to {} and {}",
            self.quoted(left),
            self.quoted(right)
        )
    }

    fn quoted(&self, f: &Polynomial<R>) -> String {
        abridged(&self.model.algebra.show(f), QUOTED_LENGTH)
    }

    /// The image of a vector over the model, or over its cover.
    fn image(&self, f: &Polynomial<R>, context: &Context) -> Result<Polynomial<R>> {
        let algebra = &self.model.algebra;
        let mut powers = HashMap::new();

        let mut terms = Vec::new();
        for term in f {
            let mut product = self.image_of_coefficient(&term.coefficient, context)?;
            for power in term.monomial.support() {
                if !powers.contains_key(&power) {
                    powers.insert(power, self.image_of_power(power.0, power.1, context)?);
                }
                product = algebra.product(&product, &powers[&power], context)?;
            }
            terms.extend(product.at(term.position()));
        }
        algebra.reduced(algebra.collect(terms, context)?, context)
    }

    fn image_of_power(
        &self,
        variable: usize,
        exponent: u32,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let algebra = &self.model.algebra;
        let Some(image) = &self.of_variables[variable] else {
            return Ok(algebra.monomial(Monomial::power(
                algebra.variable_count(),
                variable,
                exponent,
            )));
        };

        let base = algebra.element(image.clone());
        Ok(bounded(context, || algebra.pow_in(&base, exponent, context))?.terms)
    }

    fn image_of_coefficient(&self, c: &R::Element, context: &Context) -> Result<Polynomial<R>> {
        let (Some(images), Some(built_in)) = (&self.of_coefficients, R::BUILT_IN) else {
            return Ok(self.model.algebra.constant(c.clone()));
        };
        let algebra = (built_in.algebra)(&self.model.algebra);
        let ring = algebra.coefficients();
        let c = &(built_in.scalars)(std::slice::from_ref(c))[0];

        match bounded(context, || {
            ring.substitute(c, ring, (built_in.scalars)(images), context)
        })? {
            Some(image) => Ok((built_in.polynomial_back)(algebra.constant(image))),
            None => Err(error!(
                Undefined,
                "there is no such map: the denominator of {} goes to an element with no inverse",
                abridged(&ring.format(c), QUOTED_LENGTH)
            )),
        }
    }
}

impl<R: Gsi> fmt::Debug for Substitution<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Substitution")
            .field("algebra", &self.algebra)
            .finish_non_exhaustive()
    }
}
