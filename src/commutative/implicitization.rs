//! The equations of the image of a rational parametrisation x_i = p_i(t)/q_i(t).
//!
//! The polynomials q_i·x_i − p_i cut out the graph of the map, and perhaps more components on which
//! a denominator vanishes. Saturation by the product of the denominators removes those. Eliminating
//! the parameters then leaves the ideal of the image.
//!
//! Source: D. Cox, J. Little and D. O'Shea, *Ideals, Varieties, and Algorithms*, chapter 3.

use itertools::Itertools;

use crate::algebra::{Algebra, Element, Gsi, Side, ToVector};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::module::Submodule;
use crate::ring::Ring;
use crate::syntax::unknown_name;

impl<R: Gsi> Algebra<R> {
    /// The ideal of the image of a parametrisation. The variables that are not `parameters` are the
    /// coordinates, and coordinate i is `numerators[i]/denominators[i]`. With no denominators they
    /// are 1.
    ///
    /// ```
    /// let a = spbw::Declaration::new().variables(["t", "x", "y"]).build()?;
    /// let circle = a.implicitize(&["t"], &["1 - t^2", "2*t"], &["1 + t^2", "1 + t^2"])?;
    /// assert_eq!(circle.to_string(), "[x^2 + y^2 - 1]");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn implicitize<T: ToVector<R>>(
        &self,
        parameters: &[&str],
        numerators: &[T],
        denominators: &[T],
    ) -> Result<Submodule<R>> {
        // A fault in the shape of the arguments is reported before one in their text.
        self.coordinates(parameters, numerators.len(), denominators.len())?;

        let numerators = self.read_elements(numerators)?;
        let denominators = self.read_elements(denominators)?;
        Context::enter(|context| {
            self.implicitize_in(parameters, &numerators, &denominators, context)
        })
    }

    pub(crate) fn implicitize_in(
        &self,
        parameters: &[&str],
        numerators: &[Element<R>],
        denominators: &[Element<R>],
        context: &Context,
    ) -> Result<Submodule<R>> {
        let coordinates = self.coordinates(parameters, numerators.len(), denominators.len())?;
        let one = self.one();

        Submodule::new(self, 1, Side::Left, Vec::new()).derive(context, |_| {
            let mut equations = Vec::new();
            for (k, &i) in coordinates.iter().enumerate() {
                let numerator = &numerators[k];
                let denominator = denominators.get(k).unwrap_or(&one);
                context.mark_probabilistic_if(numerator.probabilistic || denominator.probabilistic);

                let name = &self.variables()[i];
                self.require_function_of_parameters(numerator, name, &coordinates)?;
                self.require_function_of_parameters(denominator, name, &coordinates)?;
                ensure!(
                    !denominator.is_zero(),
                    Undefined,
                    "the denominator for {name} is zero"
                );

                let cleared = self.product(&denominator.terms, &self.variable(i), context)?;
                equations.push(self.sum(cleared, self.negated(&numerator.terms), context)?);
            }

            let mut poles = self.one();
            for denominator in denominators.iter().unique() {
                poles = self.mul_in(&poles, denominator, context)?;
            }

            let mut graph = Submodule::new(self, 1, Side::Left, equations);
            if self.inverse_in(&poles, context)?.is_none() {
                graph = graph.saturate_in(&poles, context)?;
            }
            graph.eliminate_in(parameters, context)
        })
    }

    /// The numbers of the variables that are not parameters. Checks that each has one function.
    fn coordinates(
        &self,
        parameters: &[&str],
        numerator_count: usize,
        denominator_count: usize,
    ) -> Result<Vec<usize>> {
        self.require_commutative("implicitisation")?;
        self.require_extension("implicitisation")?;

        let names = self.variables().iter().map(String::as_str).collect_vec();
        if let Some(unknown) = parameters.iter().find(|name| !names.contains(name)) {
            return Err(unknown_name(unknown, &names));
        }

        let coordinates = names
            .iter()
            .positions(|name| !parameters.contains(name))
            .collect_vec();
        let n = coordinates.len();
        ensure!(
            numerator_count == n,
            Invalid,
            "expected {n} functions, one for each variable that is not a parameter"
        );
        ensure!(
            denominator_count == n || denominator_count == 0,
            Invalid,
            "expected {n} denominators, or none"
        );
        Ok(coordinates)
    }

    fn require_function_of_parameters(
        &self,
        f: &Element<R>,
        name: &str,
        coordinates: &[usize],
    ) -> Result<()> {
        self.require_same(f.algebra())?;
        for monomial in f.terms.monomials() {
            let is_free_of_coordinates = coordinates.iter().all(|&i| monomial.exponents[i] == 0);
            ensure!(
                is_free_of_coordinates,
                Invalid,
                "the function for {name} involves a coordinate; only parameters may occur"
            );
        }
        Ok(())
    }
}
