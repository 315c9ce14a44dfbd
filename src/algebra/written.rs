//! An algebra written out in full, however it was made: with no family, both orders, and every σ and δ.

use itertools::Itertools;

use super::orders::MODULE_ORDERS;
use super::{Algebra, Declaration, Rule};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::TermOrder;
use crate::ring::Ring;
use crate::syntax::inverted_name;

/// A variable, a generator of the coefficients, and the image of that.
type Image = [String; 3];

/// The values of the keys of an `[algebra]` table.
#[derive(Default, PartialEq)]
pub struct Written {
    pub coefficients: String,
    pub variables: Vec<String>,
    pub invertible: Vec<String>,
    pub relations: Vec<String>,
    pub modulo: Vec<String>,
    pub sigma: Vec<Image>,
    pub delta: Vec<Image>,
    pub order: String,
    pub module_order: &'static str,
}

impl Algebra {
    /// A declaration that builds an algebra just like this one. It is written out in full: it names no
    /// family, and states both orders and every σ and δ.
    ///
    /// ```
    /// let weyl = spbw::families::weyl(1).build()?;
    /// let twin = weyl.declaration()?.build()?;
    /// assert_eq!(weyl.parse("d1*x1")?.in_algebra(&twin)?, twin.parse("x1*d1 + 1")?);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn declaration(&self) -> Result<Declaration> {
        let written = Context::enter(|context| self.written(context))?;

        let mut declaration = Declaration::new()
            .coefficients(&written.coefficients)
            .variables(&written.variables)
            .invertible(&written.invertible)
            .relations(&written.relations)
            .modulo(&written.modulo)
            .order(&written.order)
            .module_order(written.module_order);
        for [variable, generator, image] in &written.sigma {
            declaration = declaration.sigma(variable, generator, image);
        }
        for [variable, generator, image] in &written.delta {
            declaration = declaration.delta(variable, generator, image);
        }
        Ok(declaration)
    }

    /// Whether the two are written out alike, so that their elements are the same polynomials.
    pub(super) fn is_written_like(&self, other: &Self) -> bool {
        let context = &Context::plain();
        self.variables() == other.variables()
            && matches!((self.written(context), other.written(context)), (Ok(a), Ok(b)) if a == b)
    }

    pub(crate) fn written(&self, context: &Context) -> Result<&Written> {
        if let Some(written) = self.0.written.get() {
            return Ok(written);
        }

        let (cover, names) = (self.cover(), self.variables());
        let declared = (0..names.len())
            .filter(|&i| !self.is_inverse(i))
            .collect_vec();
        let (module_order, _) = MODULE_ORDERS
            .into_iter()
            .find(|(_, order)| *order == self.order().module_order())
            .expect("every module order has a name");

        let mut written = Written {
            coefficients: self.coefficients().to_string(),
            order: self.order_by_name(&declared, context),
            module_order,
            ..Written::default()
        };
        for &i in &declared {
            written.variables.push(names[i].clone());
            if self.partner(i).is_some() {
                written.invertible.push(names[i].clone());
            }
            self.write_images(i, &mut written, context)?;
        }

        for rule in self.kernel().rules() {
            if !self.is_inverse(rule.earlier) && !self.is_inverse(rule.later) {
                written.relations.push(self.written_rule(rule, context)?);
            }
        }

        // The first generators of the ideal say that the inverses are inverses.
        for g in &self.ideal_generators()[written.invertible.len()..] {
            written.modulo.push(cover.show_in(g, context)?);
        }
        Ok(self.0.written.get_or_init(|| written))
    }

    /// The rule as an equation, with its value in standard form.
    pub(crate) fn written_rule(&self, rule: &Rule, context: &Context) -> Result<String> {
        let (cover, names) = (self.cover(), self.variables());
        let product = cover.product(
            &cover.variable(rule.later),
            &cover.variable(rule.earlier),
            context,
        )?;
        let value = cover.show_in(&product, context)?;
        Ok(format!(
            "{}*{} = {value}",
            names[rule.later], names[rule.earlier]
        ))
    }

    fn write_images(&self, i: usize, written: &mut Written, context: &Context) -> Result<()> {
        let (ring, kernel) = (self.coefficients(), self.kernel());
        let generators = ring.generators().into_iter();

        for (name, t) in generators.filter(|(name, _)| inverted_name(name).is_none()) {
            let image = |value| {
                [
                    self.variables()[i].clone(),
                    name.clone(),
                    ring.format(value),
                ]
            };
            let (sigma, delta) = (kernel.sigma(i, &t, context)?, kernel.delta(i, &t, context)?);
            if sigma != t {
                written.sigma.push(image(&sigma));
            }
            if !delta.is_zero() {
                written.delta.push(image(&delta));
            }
        }
        Ok(())
    }

    /// The order on the `declared` variables, by its plainest name.
    fn order_by_name(&self, declared: &[usize], context: &Context) -> String {
        let (order, n) = (self.order(), self.variable_count());
        let is_invertible = declared
            .iter()
            .map(|&i| self.partner(i).is_some())
            .collect_vec();

        let names = order.likely_names(declared);
        let exact = names.iter().find(|name| {
            TermOrder::new(
                &name.with_inverses(&is_invertible),
                order.module_order(),
                n,
                context,
            )
            .is_ok_and(|named| named == *order)
        });
        exact
            .or(names.last())
            .expect("there is always a matrix")
            .to_string()
    }
}
