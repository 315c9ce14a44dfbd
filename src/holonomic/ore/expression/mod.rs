//! The annihilator of an expression in special functions.
//!
//! The expression is multiplied out to a combination, with rational coefficients, of products of
//! [atoms](super::atoms). Each operator takes such a product to a combination of finitely many others, so they
//! span a space of finite dimension, and the expression is a vector in it. Its annihilator there annihilates
//! the function. It is the whole annihilator if the products are linearly independent as functions.

mod special;

use std::cell::RefCell;
use std::collections::BTreeMap;

use itertools::Itertools;

pub use special::SPECIAL_FUNCTIONS;

use super::action::check_dimension;
use super::atoms::Atom;
use super::{Action, Ore};
use crate::algebra::{Algebra, Element, Side};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error, suggestion};
use crate::groebner::linear::{Row, ScaledRow};
use crate::limits;
use crate::module::Submodule;
use crate::number::Integer;
use crate::ring::evaluate::{checked_exponent, invert, raise};
use crate::ring::linear::{Entries, add_multiple};
use crate::ring::{Coefficients, Ring, Scalar};
use crate::syntax::{self, Expr, Interpreter, Node, bounded, unknown_name};

/// Finds the value of a name that is no generator of the algebra, if it has one.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<Result<Element>>;

/// The exponent of each atom that occurs, by its number.
type Product = BTreeMap<usize, i64>;

/// A combination of products of atoms.
type Function = Entries<Product, Scalar>;

impl Algebra {
    /// An ideal of finite rank that annihilates an expression. It is the whole annihilator of one
    /// hypergeometric or hyperexponential term, and of one `sin`, `cos` or `log`.
    ///
    /// The expression is built by `+`, `-`, `*` and division by such terms, from rational functions, powers,
    /// `binomial`, `factorial`, `gamma`, `pochhammer`, `exp`, `log`, `sqrt`, `sin` and `cos`. With q-shifts,
    /// where x stands for q^n, there are `qpochhammer(a, x)` and `qbinomial(x, y)` too.
    ///
    /// ```
    /// let a = spbw::families::operators(&["Sn", "Dx"]).build()?;
    /// let ideal = a.annihilator_of("x^n/factorial(n)")?;
    /// assert_eq!(ideal.to_string(), "[Dx - n/x, Sn - x/(n + 1)]");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn annihilator_of(&self, expression: &str) -> Result<Submodule> {
        let found = Context::enter(|context| {
            self.annihilator_of_in(&syntax::parse(expression)?, &|_| None, context)
        });
        found.map_err(|error| error.within(expression, None))
    }

    pub(crate) fn annihilator_of_in(
        &self,
        expression: &Expr,
        lookup: Lookup,
        context: &Context,
    ) -> Result<Submodule> {
        let ore = Ore::new(self, "annihilator_of")?;
        ensure!(
            self.coefficients().contains_rationals(),
            Undefined,
            "annihilator_of needs a field of characteristic 0"
        );

        Submodule::new(self, 1, Side::Left, Vec::new()).derive(context, |_| {
            let reader = Reader {
                generators: self.generators(),
                ore,
                lookup,
                atoms: RefCell::default(),
            };
            let (action, vector) =
                reader.space_of(reader.evaluate(expression, context)?, context)?;
            action.annihilator(vector, context)
        })
    }
}

struct Reader<'a> {
    ore: Ore,
    generators: Vec<(String, Element)>,
    lookup: Lookup<'a>,
    /// No two of these have a ratio that is known to be rational.
    atoms: RefCell<Vec<Atom>>,
}

impl Reader<'_> {
    fn field(&self) -> &Coefficients {
        self.ore.field()
    }

    fn rational(&self, c: Scalar) -> Function {
        [(Product::new(), c)]
            .into_iter()
            .filter(|(_, c)| !c.is_zero())
            .collect()
    }

    fn as_rational(&self, f: &Function) -> Option<Scalar> {
        match f.iter().at_most_one() {
            Ok(None) => Some(self.field().zero()),
            Ok(Some((product, c))) if product.is_empty() => Some(c.clone()),
            _ => None,
        }
    }

    fn rational_argument(&self, expr: &Expr, context: &Context) -> Result<Scalar> {
        self.as_rational(&self.evaluate(expr, context)?).ok_or_else(|| {
            let cause = "an argument or an exponent must be a rational function; other compositions need not be holonomic";
            error!(Undefined, "{cause}").at(&expr.span)
        })
    }

    fn atom(&self, atom: Atom, context: &Context) -> Result<Function> {
        let mut atoms = self.atoms.borrow_mut();
        for (number, known) in atoms.iter().enumerate() {
            if let Some(ratio) = atom.over(known, &self.ore, context)? {
                ensure!(
                    !ratio.is_zero(),
                    Undefined,
                    "this factor is zero or has a pole"
                );
                return Ok(Function::from([(Product::from([(number, 1)]), ratio)]));
            }
        }

        atoms.push(atom);
        Ok(Function::from([(
            Product::from([(atoms.len() - 1, 1)]),
            self.field().one(),
        )]))
    }

    fn product(&self, f: &Function, g: &Function, context: &Context) -> Result<Function> {
        let mut sum = Function::new();
        for (left, c) in f {
            let multiples = g
                .iter()
                .map(|(right, d)| Ok((merged(left, right)?, d.clone())));
            add_multiple(
                self.field(),
                &mut sum,
                c,
                &multiples.collect::<Result<_>>()?,
                context,
            )?;
        }
        check_dimension(Some(sum.len()))?;
        Ok(sum)
    }

    fn inverse(&self, f: &Function, context: &Context) -> Result<Function> {
        ensure!(!f.is_empty(), Undefined, "division by zero");
        let is_term = |product: &Product| product.keys().all(|&k| self.atoms.borrow()[k].is_term());

        match f.iter().exactly_one() {
            Ok((product, c)) if is_term(product) => {
                let inverted = product.iter().map(|(&k, e)| (k, -e)).collect();
                Ok(Function::from([(
                    inverted,
                    invert(self.field(), c, context)?,
                )]))
            }
            _ => Err(error!(
                Undefined,
                "only a hypergeometric or hyperexponential term can be divided by; other quotients need not be holonomic"
            )),
        }
    }

    fn whole_power(&self, f: &Function, exponent: &Integer, context: &Context) -> Result<Function> {
        if let Some(c) = self.as_rational(f) {
            return Ok(self.rational(raise(self.field(), &c, exponent, context)?));
        }
        let magnitude = checked_exponent(&exponent.abs())?;
        let base = if exponent.is_negative() {
            self.inverse(f, context)?
        } else {
            f.clone()
        };

        let mut power = self.rational(self.field().one());
        for bit in (0..u32::BITS - magnitude.leading_zeros()).rev() {
            power = self.product(&power, &power, context)?;
            if magnitude >> bit & 1 == 1 {
                power = self.product(&power, &base, context)?;
            }
        }
        Ok(power)
    }

    fn any_power(&self, f: &Function, exponent: Scalar, context: &Context) -> Result<Function> {
        if let Some(whole) = self.field().as_integer(&exponent) {
            return self.whole_power(f, &whole, context);
        }

        match self.as_rational(f) {
            Some(base) if base.is_one() => Ok(f.clone()),
            Some(base) if !base.is_zero() => self.atom(Atom::Power(base, exponent), context),
            _ => Err(error!(
                Undefined,
                "only a rational function other than 0 can have an exponent that is no whole number; put the \
                 exponent inside, as in x^(n/2) or exp(x/2)"
            )),
        }
    }

    /// The product of the atoms above, divided by those below.
    fn fraction(
        &self,
        above: &[Function],
        below: &[Function],
        context: &Context,
    ) -> Result<Function> {
        let mut product = self.rational(self.field().one());
        for f in above {
            product = self.product(&product, f, context)?;
        }
        for f in below {
            product = self.product(&product, &self.inverse(f, context)?, context)?;
        }
        Ok(product)
    }

    /// The shift or the derivative of a product of atoms.
    fn image(&self, operator: usize, product: &Product, context: &Context) -> Result<Function> {
        let (field, is_shift) = (self.field(), self.ore.is_shift(operator));
        let mut total = self.rational(if is_shift { field.one() } else { field.zero() });

        for (&number, &exponent) in product {
            let atom = self.atoms.borrow()[number].clone();
            let mut image = Function::new();
            for (c, part) in atom.image(&self.ore, operator, context)? {
                let part = part.map_or_else(
                    || Ok(self.rational(field.one())),
                    |atom| self.atom(atom, context),
                )?;
                add_multiple(field, &mut image, &c, &part, context)?;
            }

            if is_shift {
                let power = bounded(context, || {
                    self.whole_power(&image, &exponent.into(), context)
                })?;
                total = self.product(&total, &power, context)?;
            } else {
                let others = Function::from([(
                    merged(product, &Product::from([(number, -1)]))?,
                    field.one(),
                )]);
                add_multiple(
                    field,
                    &mut total,
                    &field.whole(&exponent.into()),
                    &self.product(&others, &image, context)?,
                    context,
                )?;
            }
        }
        Ok(total)
    }

    /// The least space of products that holds a function and that the operators keep, and the function in it.
    fn space_of(&self, f: Function, context: &Context) -> Result<(Action, ScaledRow)> {
        let mut basis: Vec<Product> = Vec::new();
        let as_row = |f: Function, basis: &mut Vec<Product>| -> Row {
            let mut number = |product| {
                basis
                    .iter()
                    .position(|known| *known == product)
                    .unwrap_or_else(|| {
                        basis.push(product);
                        basis.len() - 1
                    })
            };
            f.into_iter()
                .map(|(product, c)| (number(product), c))
                .collect()
        };
        let vector = ScaledRow::new(self.field(), as_row(f, &mut basis), context)?;

        let mut matrices = vec![Vec::new(); self.ore.operator_count()];
        let mut done = 0;
        while let Some(product) = basis.get(done).cloned() {
            check_dimension(Some(basis.len()))?;
            for (operator, matrix) in matrices.iter_mut().enumerate() {
                matrix.push(as_row(self.image(operator, &product, context)?, &mut basis));
            }
            done += 1;
        }
        Ok((
            Action::new(&self.ore, basis.len(), matrices, context)?,
            vector,
        ))
    }

    fn value_of(&self, name: &str) -> Option<Result<Element>> {
        let generator = self.generators.iter().find(|(known, _)| known == name);
        generator
            .map(|(_, g)| Ok(g.clone()))
            .or_else(|| (self.lookup)(name))
    }
}

fn merged(a: &Product, b: &Product) -> Result<Product> {
    let mut product = a.clone();
    for (&atom, exponent) in b {
        *product.entry(atom).or_default() += exponent;
    }

    product.retain(|_, exponent| *exponent != 0);
    let is_small = product
        .values()
        .all(|exponent| exponent.unsigned_abs() <= limits::EXPONENT.into());
    ensure!(
        is_small,
        Limit,
        "an exponent passes the limit of {}",
        limits::EXPONENT
    );
    Ok(product)
}

impl Interpreter for Reader<'_> {
    type Value = Function;

    fn number(&self, n: &Integer) -> Function {
        self.rational(self.field().whole(n))
    }

    fn name(&self, name: &str, _context: &Context) -> Result<Function> {
        let Some(value) = self.value_of(name) else {
            let known = self.field().generators();
            let error = unknown_name(
                name,
                &known.iter().map(|(name, _)| name.as_str()).collect_vec(),
            );
            return Err(
                error.advising_on_undeclared(&|name| self.field().advice_on_parameter(name))
            );
        };

        match value?.in_algebra(&self.ore.algebra)?.as_scalar() {
            Some(c) => Ok(self.rational(c)),
            None => Err(error!(
                Invalid,
                "`{name}` is an operator, and the expression must be a function"
            )),
        }
    }

    fn negative(&self, mut a: Function, _context: &Context) -> Result<Function> {
        a.values_mut().for_each(|c| *c = self.field().neg(c));
        Ok(a)
    }

    fn add(&self, mut a: Function, b: Function, context: &Context) -> Result<Function> {
        add_multiple(self.field(), &mut a, &self.field().one(), &b, context)?;
        Ok(a)
    }

    fn mul(&self, a: Function, b: Function, context: &Context) -> Result<Function> {
        self.product(&a, &b, context)
    }

    fn div(&self, a: Function, b: Function, context: &Context) -> Result<Function> {
        self.fraction(&[a], &[b], context)
    }

    fn power(&self, base: Function, exponent: &Expr, context: &Context) -> Result<Function> {
        self.any_power(&base, self.rational_argument(exponent, context)?, context)
    }

    fn is_function(&self, name: &str, _arguments: usize) -> bool {
        self.value_of(name).is_none()
    }

    fn structure(&self, expr: &Expr, context: &Context) -> Result<Function> {
        let Node::Call(name, arguments) = &expr.node else {
            return Err(error!(
                Invalid,
                "expected a function of the variables, such as binomial(n, k)*x^k"
            ));
        };
        let names = SPECIAL_FUNCTIONS.map(|(name, _)| name);
        let Some((_, parameters)) = SPECIAL_FUNCTIONS
            .iter()
            .find(|(known, _)| *known == &**name)
        else {
            let (shown, advice) = (abridged(name, 60), suggestion(name, names));
            return Err(error!(
                Undefined,
                "`{shown}` is none of the functions that are known to be holonomic here: {}{advice}",
                names.join(", ")
            ));
        };
        ensure!(
            arguments.len() == parameters.len(),
            Invalid,
            "wrong number of arguments: expected {name}({}), found {}",
            parameters.join(", "),
            arguments.len()
        );

        let arguments: Vec<_> = arguments
            .iter()
            .map(|argument| self.rational_argument(argument, context))
            .try_collect()?;
        bounded(context, || self.call(name, &arguments, context))
    }
}
