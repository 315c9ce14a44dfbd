//! Commutative algebra: saturation, radical membership and implicitisation.

use itertools::Itertools;

use crate::algebra::{Algebra, Element, ToVector, View};
use crate::error::{Result, ensure};
use crate::groebner::{self, Goal};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::terms::Poly;
use crate::ring::{Gsi, Ring};
use crate::syntax::{fresh_name, unknown_name};

impl<R: Gsi> Algebra<R> {
    pub(super) fn require_commutative(&self, purpose: &str) -> Result<()> {
        ensure!(self.is_commutative(), Undefined, "{purpose} is defined only in a commutative algebra");
        Ok(())
    }

    fn read_element(&self, f: impl ToVector<R>) -> Result<Element<R>> {
        let vector = f.to_vector(self)?;
        ensure!(vector.rank == 1, Invalid, "expected an element, found a vector");
        Ok(self.element(vector.terms).marked(vector.probabilistic))
    }

    /// The ideal of the image of a parametrisation. The variables that are not `parameters` are the
    /// coordinates, and coordinate i is `numerators[i]/denominators[i]`. With no denominators they are 1.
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
        self.require_commutative("implicitisation")?;
        let names = self.variables().iter().map(String::as_str).collect_vec();
        if let Some(unknown) = parameters.iter().find(|name| !names.contains(name)) {
            return Err(unknown_name(unknown, &names));
        }
        let coordinates = names.iter().positions(|name| !parameters.contains(name)).collect_vec();
        let n = coordinates.len();
        ensure!(
            numerators.len() == n,
            Invalid,
            "expected {n} functions, one for each variable that is not a parameter"
        );
        ensure!([0, n].contains(&denominators.len()), Invalid, "expected {n} denominators, or none");
        self.ideal([""; 0])?.derive(|_| {
            let (mut equations, mut distinct) = (Vec::new(), Vec::new());
            for (k, &i) in coordinates.iter().enumerate() {
                let (num, den) = (
                    self.read_element(&numerators[k])?,
                    denominators.get(k).map_or(Ok(self.one()), |den| self.read_element(den))?,
                );
                let uses_coordinate = num
                    .terms
                    .iter()
                    .chain(&den.terms)
                    .any(|(m, _)| coordinates.iter().any(|&i| m.exponents[i] > 0));
                ensure!(
                    !uses_coordinate,
                    Invalid,
                    "the function for {} involves a coordinate; only parameters may occur",
                    names[i]
                );
                ensure!(!den.is_zero(), Undefined, "the denominator for {} is zero", names[i]);
                equations.push(&den * self.element(self.variable(i)) - num);
                distinct.push(den);
            }
            let (graph, poles) = (
                self.ideal(equations)?,
                distinct.into_iter().unique().fold(self.one(), |all, den| all * den),
            );
            if self.inverse(&poles).is_some() { graph } else { graph.saturate(poles)? }.eliminate(parameters)
        })
    }
}

impl<R: Gsi> Submodule<R> {
    /// M : f^∞, the vectors that some power of `f` multiplies into the module.
    pub fn saturate(&self, f: impl ToVector<R>) -> Result<Self> {
        self.algebra().require_commutative("saturation")?;
        self.derive(|view: &View<R>| {
            let f = self.algebra().read_element(f)?;
            // A new first variable w with w·f = 1 is adjoined and then eliminated.
            let taken = self.algebra().generators().into_iter().map(|(name, _)| name).collect_vec();
            let names = [fresh_name("w", &taken)]
                .into_iter()
                .chain(view.algebra.variables().iter().cloned())
                .collect_vec();
            let weights = (0..names.len()).map(|i| i64::from(i == 0)).collect_vec();
            let order = view.algebra.order().with_minor_variables(1).refining(&weights);
            let larger = Algebra::polynomial_ring(view.algebra.coefficients(), names)?.with_order(order);
            let widened = |f: &Poly<R>| {
                let monomial =
                    |m: Monomial| Monomial { exponents: [0].into_iter().chain(m.exponents).collect(), ..m };
                view.to(f).into_iter().map(|(m, c)| (monomial(m), c)).collect_vec()
            };
            let relation = larger.sum(
                larger.product(&larger.variable(0), &widened(&f.terms)),
                larger.negated(&larger.unit(0)),
            );
            let relations = (0..self.rank()).map(|k| larger.product(&relation, &larger.unit(k)));
            let goal = Goal { keep: Some(&|lead: &Monomial| lead.exponents[0] == 0), ..Goal::default() };
            let basis =
                groebner::basis(&larger, self.terms().iter().map(widened).chain(relations).collect(), &goal)?;
            let narrowed = |f: Poly<R>| {
                f.into_iter().map(|(m, c)| (Monomial::new(&m.exponents[1..], m.position), c)).collect()
            };
            Ok(self.sibling(view, self.rank(), basis.into_iter().map(narrowed).collect()).known_reduced())
        })
    }

    /// Whether some power of `f` lies in this ideal.
    pub fn radical_contains(&self, f: impl ToVector<R>) -> Result<bool> {
        self.algebra().require_commutative("the radical")?;
        ensure!(
            self.rank() == 1,
            Undefined,
            "the radical is defined for an ideal, not for a module of rank {}",
            self.rank()
        );
        self.saturate(f)?.contains(self.algebra().one())
    }
}
