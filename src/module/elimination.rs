//! Elimination of variables.

use itertools::Itertools;

use super::Submodule;
use crate::algebra::View;
use crate::control::guard;
use crate::error::{Result, error};
use crate::groebner::{self, Goal};
use crate::monomial::{Monomial, weights};
use crate::ring::{Gsi, Ring};
use crate::syntax::unknown_name;

impl<R: Gsi> Submodule<R> {
    /// Generators of the part of the module that is free of the named variables, which may include
    /// variables of a polynomial coefficient ring. The other variables must span a subalgebra.
    pub fn eliminate(&self, variables: impl IntoIterator<Item: AsRef<str>>) -> Result<Self> {
        let known = guard(|| View::flat(&self.algebra, self.side))?.algebra.variables().to_vec();
        let mut gone = vec![false; known.len()];
        for name in variables {
            let name = name.as_ref();
            gone[known.iter().position(|known| known == name).ok_or_else(|| self.not_eliminable(name))?] =
                true;
        }
        self.eliminate_where(|i| gone[i])
    }

    /// [`eliminate`](Self::eliminate) for the variables with these places in the flat view. Helper
    /// variables are found this way, because a user's variable may have the same name.
    pub(crate) fn eliminate_where(&self, is_gone: impl Fn(usize) -> bool) -> Result<Self> {
        self.derive(|_| {
            let view = View::flat(&self.algebra, self.side)?;
            let (algebra, names) = (&view.algebra, view.algebra.variables());
            let gone = (0..names.len()).map(is_gone).collect_vec();
            let stays = |m: &Monomial| m.support().all(|(i, _)| !gone[i]);
            let mut kept_rules = algebra.kernel().rules().filter(|&(i, j, _)| !gone[i] && !gone[j]);
            if let Some((i, j, _)) = kept_rules.find(|(.., rule)| !rule.tail.iter().all(|(m, _)| stays(m))) {
                let (x, y) = (&names[i], &names[j]);
                return Err(error!(Undefined, "the remaining variables span no subalgebra: the relation of {x} and {y} involves an eliminated variable"));
            }
            let weights = weights::find(&algebra.kernel().inequalities(), 0, &gone);
            let weights = weights.ok_or_else(|| error!(Undefined, "no order that eliminates these variables fits the relations"))?;
            let eliminating = algebra.with_order(algebra.order().refining(&weights));
            let goal = Goal { keep: Some(&stays), ..Goal::default() };
            let basis = groebner::basis(&eliminating, eliminating.adopt_all(&view.to_all(&self.generators)), &goal)?;
            Ok(self.sibling(&view, self.rank, basis).known_reduced())
        })
    }

    fn not_eliminable(&self, name: &str) -> crate::Error {
        let names = self.algebra.generators().into_iter().map(|(name, _)| name).collect_vec();
        if !names.iter().any(|known| known == name) {
            return unknown_name(name, &names.iter().map(String::as_str).collect_vec());
        }
        error!(
            Undefined,
            "{name} belongs to the coefficients; only the variables of K[t…] can be eliminated, and only when each σ(t) is a multiple of t plus smaller terms"
        )
    }
}
