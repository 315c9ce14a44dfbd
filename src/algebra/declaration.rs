//! An algebra as its user writes it: the keys of an `[algebra]` table.

use super::descriptions::read_ring;
use super::families::FamilyCall;
use super::orders::{Orders, read_order};
use super::relations::{
    Equation, FreeProduct, Inverses, Relations, read_variables, value_of_words,
};
use super::tables::Stated;
use super::{Algebra, Tables};
use crate::context::Context;
use crate::error::{Result, error};
use crate::monomial::{ModuleOrder, MonomialOrder};
use crate::ring::evaluate::Evaluator;
use crate::ring::{Coefficients, Ring};
use crate::syntax::{self, Interpreter, Text};

/// A description of an algebra over a built-in ring. The methods are the keys of a problem file's
/// `[algebra]` table; nothing is read until [`build`](Self::build).
///
/// ```
/// let a = spbw::Declaration::new()
///     .coefficients("QQ[t]")
///     .variables(["d", "s"])
///     .relations(["[d, t] = 1"])
///     .sigma("s", "t", "t - 1")
///     .build()?;
/// assert_eq!(a.parse("d*s*t")?.to_string(), "(t - 1)*d*s + s");
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Declaration {
    pub(crate) coefficients: Option<Text>,
    pub(crate) family: Option<FamilyCall>,
    pub(crate) variables: Vec<Text>,
    pub(crate) relations: Vec<Text>,
    pub(crate) modulo: Vec<Text>,
    pub(crate) invertible: Vec<Text>,
    pub(crate) sigma: Vec<StatedImage>,
    pub(crate) delta: Vec<StatedImage>,
    pub(crate) order: Option<Text>,
    pub(crate) module_order: Option<Text>,
    /// The heading of the table. An error that belongs to no single key points at it.
    pub(crate) origin: Option<Text>,
}

/// The image of a generator of the coefficient ring under σ or δ of a variable.
#[derive(Clone, Debug)]
pub struct StatedImage {
    pub variable: Text,
    pub generator: Text,
    pub image: Text,
}

impl StatedImage {
    pub(super) fn new(variable: &str, generator: &str, image: &str) -> Self {
        Self {
            variable: Text::new(variable),
            generator: Text::new(generator),
            image: Text::new(image),
        }
    }
}

impl Declaration {
    /// QQ with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// The coefficient ring, as [`Coefficients`] describes it. For a family, its ground ring.
    pub fn coefficients(self, description: &str) -> Self {
        Self {
            coefficients: Some(Text::new(description)),
            ..self
        }
    }

    /// A built-in algebra such as `"weyl(2)"`, in place of variables and relations.
    pub fn family(self, call: &str) -> Self {
        Self {
            family: Some(Text::new(call).into()),
            ..self
        }
    }

    /// Adds variables, largest first.
    pub fn variables(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.variables.extend(names.into_iter().map(Text::new));
        self
    }

    /// Adds equations for pairs that do not commute, either way round or as `[a, b] = …`.
    pub fn relations(mut self, equations: impl IntoIterator<Item: Into<String>>) -> Self {
        self.relations.extend(equations.into_iter().map(Text::new));
        self
    }

    /// Adds elements or equations that generate a two-sided ideal I. The algebra is then A/I.
    pub fn modulo(mut self, generators: impl IntoIterator<Item: Into<String>>) -> Self {
        self.modulo.extend(generators.into_iter().map(Text::new));
        self
    }

    /// Gives these variables inverses, which are written `K^-1`. Each must satisfy K·A = A·K.
    pub fn invertible(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.invertible.extend(names.into_iter().map(Text::new));
        self
    }

    /// Sets σ of `variable` at a generator of the coefficient ring.
    pub fn sigma(mut self, variable: &str, generator: &str, image: &str) -> Self {
        self.sigma
            .push(StatedImage::new(variable, generator, image));
        self
    }

    /// Sets δ of `variable` at a generator of the coefficient ring.
    pub fn delta(mut self, variable: &str, generator: &str, image: &str) -> Self {
        self.delta
            .push(StatedImage::new(variable, generator, image));
        self
    }

    /// The monomial order, such as `"deglex"` or `"blocks(1, 2)"`. If none is set, it is degrevlex
    /// where that fits the relations, and otherwise one that does.
    pub fn order(self, order: &str) -> Self {
        Self {
            order: Some(Text::new(order)),
            ..self
        }
    }

    /// The module order: `"top"`, `"pot"`, `"toprev"` or `"potrev"`.
    pub fn module_order(self, order: &str) -> Self {
        Self {
            module_order: Some(Text::new(order)),
            ..self
        }
    }

    /// Reads the description and checks that it defines a σ-PBW extension, or a quotient of one.
    pub fn build(&self) -> Result<Algebra> {
        Context::enter(|context| self.build_in(context))
    }

    pub(crate) fn build_in(&self, context: &Context) -> Result<Algebra> {
        let built = self.read_coefficients(context).and_then(|ring| {
            let built = match &self.family {
                Some(call) => self.build_family(call, ring.clone(), context),
                None => self.build_from_relations(ring.clone(), context),
            };
            let ring = ring.unwrap_or_else(Coefficients::rationals);
            built.map_err(|error| {
                error.advising_on_undeclared(&|name| ring.advice_on_parameter(name))
            })
        });
        match &self.origin {
            Some(origin) => built.map_err(|error| origin.blame(error)),
            None => built,
        }
    }

    fn build_from_relations(
        &self,
        ring: Option<Coefficients>,
        context: &Context,
    ) -> Result<Algebra> {
        let ring = ring.unwrap_or_else(Coefficients::rationals);
        let variables = read_variables(&self.variables, &ring)?;
        let inverses = self.read_inverses(Inverses::none(variables.len()), &variables, &ring)?;
        let orders = self.read_orders(MonomialOrder::default(), variables.len(), context)?;

        let mut tables = Tables::new(ring, inverses.names(&variables)?);
        let stated = self.enter_images(&mut tables, context)?;

        let free = FreeProduct::new(&tables.ring, &variables, &inverses);
        let mut relations = Relations::default();
        for text in &self.relations {
            relations
                .equations
                .push(Equation::parse(text, &free, context)?);
        }

        let cover = relations.into_algebra(tables, stated, &inverses, &orders, context)?;
        self.quotient_of(cover.with_inverses(context)?, context)
    }

    fn build_family(
        &self,
        call: &FamilyCall,
        ground_ring: Option<Coefficients>,
        context: &Context,
    ) -> Result<Algebra> {
        if !self.variables.is_empty() || !self.relations.is_empty() {
            let error = error!(
                Invalid,
                "a family takes the place of `variables` and `relations`; give one or the other"
            );
            return Err(call.text().blame(error));
        }

        let family = call.presentation(ground_ring, context)?;
        let inverses = self.read_inverses(family.inverses, &family.variables, &family.ring)?;
        let orders = self.read_orders(family.default_order, family.variables.len(), context)?;

        let mut tables = Tables::new(family.ring, inverses.names(&family.variables)?);
        let stated = self.enter_images(&mut tables, context)?;
        let cover = family
            .relations
            .into_algebra(tables, stated, &inverses, &orders, context)?;

        let algebra = cover.with_inverses(context)?;
        let mut ideal = Vec::new();
        for mut words in family.modulo {
            inverses.renumber(&mut words);
            ideal.push(value_of_words(&algebra, &words, context)?);
        }
        self.quotient_of(
            call.text().read(|_| algebra.modulo_in(ideal, context))?,
            context,
        )
    }

    /// The algebra modulo the elements under the key `modulo`.
    fn quotient_of(&self, algebra: Algebra, context: &Context) -> Result<Algebra> {
        let Some(first) = self.modulo.first() else {
            return Ok(algebra);
        };

        let evaluator = Evaluator::new(&algebra).with_brackets();
        let mut ideal = Vec::new();
        for text in &self.modulo {
            let element =
                text.read(|text| evaluator.evaluate(&syntax::parse_difference(text)?, context))?;
            ideal.push(element.terms);
        }
        first.read(|_| algebra.modulo_in(ideal, context))
    }

    fn read_coefficients(&self, context: &Context) -> Result<Option<Coefficients>> {
        let Some(description) = &self.coefficients else {
            return Ok(None);
        };
        description.read(|text| read_ring(text, context)).map(Some)
    }

    /// Adds the variables under the key `invertible` to those that have inverses already.
    fn read_inverses(
        &self,
        mut inverses: Inverses,
        variables: &[String],
        ring: &Coefficients,
    ) -> Result<Inverses> {
        for name in &self.invertible {
            let t = syntax::canonical_name(&name.text);
            if ring.generators().iter().any(|(known, _)| *known == t) {
                return Err(name.blame(error!(
                    Invalid,
                    "{t} belongs to the coefficients; there an inverse is written as in QQ[{t}, 1/{t}]"
                )));
            }
            inverses.add(index_among(name, variables)?, name.clone());
        }
        Ok(inverses)
    }

    /// The monomial order and the module order, for `n` declared variables.
    fn read_orders(&self, default: MonomialOrder, n: usize, context: &Context) -> Result<Orders> {
        let positions = match &self.module_order {
            Some(name) => name.read(str::parse)?,
            None => ModuleOrder::default(),
        };

        let read = |text: &str| {
            let order = read_order(text, context)?;
            order.check(n, context)?;
            Ok(order)
        };
        let monomials = match &self.order {
            Some(order) => order.read(read)?,
            None => default,
        };
        Ok(Orders {
            monomials,
            is_stated: self.order.is_some(),
            positions,
        })
    }

    /// Writes the images under the keys `sigma` and `delta` into the tables.
    fn enter_images(&self, tables: &mut Tables, context: &Context) -> Result<Stated> {
        let evaluator = Evaluator::new(&tables.ring);
        let generators: Vec<String> = evaluator.names().map(String::from).collect();

        let mut stated = Stated::default();
        let keys = [
            (
                &self.sigma,
                &mut stated.sigma,
                Tables::set_sigma as fn(&mut Tables, _, _, _),
            ),
            (&self.delta, &mut stated.delta, Tables::set_delta),
        ];
        for (entries, seen, set_image) in keys {
            for StatedImage {
                variable,
                generator,
                image,
            } in entries
            {
                let i = index_among(variable, &tables.variables)?;
                let k = index_among(generator, &generators)?;
                if !seen.insert((i, k)) {
                    return Err(generator.blame(error!(Invalid, "this image is given twice")));
                }

                let value =
                    image.read(|text| evaluator.evaluate(&syntax::parse(text)?, context))?;
                set_image(tables, i, k, value);
            }
        }
        Ok(stated)
    }
}

fn index_among(name: &Text, names: &[String]) -> Result<usize> {
    let wanted = syntax::canonical_name(&name.text);
    names
        .iter()
        .position(|known| *known == wanted)
        .ok_or_else(|| {
            let known: Vec<&str> = names.iter().map(String::as_str).collect();
            name.blame(syntax::unknown_name(&name.text, &known).never_a_parameter())
        })
}
