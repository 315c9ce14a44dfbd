//! What the tool says about an algebra, and about itself.

use itertools::Itertools;

use super::functions::FUNCTIONS;
use super::output::Tree;
use super::{Answer, Format, Session};
use crate::algebra::families::FAMILIES;
use crate::control::guard;
use crate::error::Result;
use crate::ring::Ring;

/// A family or a function of the expression language.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The name alone.
    pub name: &'static str,
    /// A call with its parameters. Those after a `;` may be left out.
    pub usage: &'static str,
    /// One line on what it gives.
    pub summary: &'static str,
    /// Whether it is a family of algebras.
    pub is_family: bool,
}

/// The families, then the functions.
pub fn catalogue() -> Vec<Entry> {
    let families = FAMILIES.iter().map(|f| Entry {
        name: f.name(),
        usage: f.usage,
        summary: f.summary,
        is_family: true,
    });
    families
        .chain(FUNCTIONS.iter().map(|f| Entry {
            name: f.name(),
            usage: f.usage,
            summary: f.summary,
            is_family: false,
        }))
        .collect()
}

impl Session {
    /// The algebra's ring and variables, its σ, δ, constants and relations where they are not trivial,
    /// and whether it is bijective, quasi-commutative or commutative.
    pub fn describe(&self, format: Format) -> Result<Vec<Answer>> {
        let (algebra, ring, kernel) = (&self.algebra, self.algebra.coefficients(), self.algebra.kernel());
        let names = algebra.variables();
        guard(|| {
            let (mut sigma, mut delta, mut constants, mut relations) =
                (Vec::new(), Vec::new(), Vec::new(), Vec::new());
            for ((i, x), (name, t)) in names.iter().enumerate().cartesian_product(ring.generators()) {
                let (image, derivative) = (kernel.extension.sigma(i, &t), kernel.extension.delta(i, &t));
                let entry = |value| {
                    Tree::Record(vec![
                        ("of", Tree::Formula(x.clone())),
                        ("at", Tree::Formula(name.clone())),
                        ("is", Tree::Formula(ring.format(value))),
                    ])
                };
                sigma.extend((image != t).then(|| entry(&image)));
                delta.extend((!derivative.is_zero()).then(|| entry(&derivative)));
                if image != t || !derivative.is_zero() {
                    relations.push(Tree::Formula(format!(
                        "{x}*{name} = {}",
                        algebra.show(&algebra.product(&algebra.variable(i), &algebra.constant(t)))
                    )));
                }
            }
            for (i, j, rule) in kernel.rules() {
                let pair = Tree::List([i, j].map(|k| Tree::Formula(names[k].clone())).into());
                constants.extend((!rule.constant.is_one()).then(|| {
                    Tree::Record(vec![("of", pair), ("is", Tree::Formula(ring.format(&rule.constant)))])
                }));
                let product = algebra.product(&algebra.variable(j), &algebra.variable(i));
                relations.push(Tree::Formula(format!(
                    "{}*{} = {}",
                    names[j],
                    names[i],
                    algebra.show(&product)
                )));
            }
            let facts = [
                ("coefficients", Tree::Words(ring.to_string()), ""),
                ("variables", Tree::List(names.iter().cloned().map(Tree::Formula).collect()), ""),
                ("relations", Tree::List(relations), "other pairs commute"),
                ("sigma", Tree::List(sigma), "otherwise the identity"),
                ("delta", Tree::List(delta), "otherwise 0"),
                ("c", Tree::List(constants), "otherwise 1"),
                ("consistent", Tree::Truth(true), "a skew PBW extension"),
                ("bijective", Tree::Truth(algebra.is_bijective()), ""),
                ("quasi_commutative", Tree::Truth(algebra.is_quasi_commutative()), ""),
                ("commutative", Tree::Truth(algebra.is_commutative()), ""),
            ];
            Ok(facts
                .into_iter()
                .map(|(name, tree, note)| Answer::printed(name, true, tree, note, format))
                .collect())
        })
    }
}
