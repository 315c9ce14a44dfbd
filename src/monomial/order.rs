//! The monomial orders and module orders that a user can name, and the conditions on them.

use std::fmt;

use itertools::Itertools;

use super::weights;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;

/// An order on the standard monomials, with x1 > … > xn. It is also read from text such as
/// `"blocks(1, 2)"`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// Lexicographic: at the first variable where two monomials differ, the larger exponent wins.
    Lex,
    /// The larger total degree wins, and ties are broken lexicographically.
    DegLex,
    /// The larger total degree wins. In a tie, the smaller exponent wins at the last variable where
    /// the monomials differ.
    #[default]
    DegRevLex,
    /// The larger weighted degree wins, and ties are broken as in degrevlex. The weights are
    /// positive.
    Weighted(Vec<i64>),
    /// Consecutive blocks of these sizes, each in degrevlex. An earlier block outranks all later
    /// ones, so this order eliminates its variables.
    Blocks(Vec<usize>),
    /// Weight vectors compared in turn. They must tell any two monomials apart.
    Matrix(Vec<Vec<i64>>),
}

/// How a monomial order extends to a free module with basis e1, e2, ….
///
/// "Term over position" compares x^α·ei with x^β·ej by the monomials first, and by the basis
/// vectors in a tie. "Position over term" compares the basis vectors first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleOrder {
    /// Term over position, with e1 < e2 < ….
    Top,
    /// Position over term, with e1 < e2 < ….
    Pot,
    /// Term over position, with e1 > e2 > ….
    #[default]
    TopRev,
    /// Position over term, with e1 > e2 > ….
    PotRev,
}

impl fmt::Display for MonomialOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lex => f.write_str("lex"),
            Self::DegLex => f.write_str("deglex"),
            Self::DegRevLex => f.write_str("degrevlex"),
            Self::Weighted(weights) => write!(f, "weighted({})", weights.iter().format(", ")),
            Self::Blocks(sizes) => write!(f, "blocks({})", sizes.iter().format(", ")),
            Self::Matrix(rows) => write!(f, "matrix({:?})", rows.iter().format(", ")),
        }
    }
}

impl MonomialOrder {
    /// The order after each variable that `is_invertible` has been followed by its inverse, which
    /// has its weight and lies in its block. This order must be one on the variables without those.
    pub(crate) fn with_inverses(&self, is_invertible: &[bool]) -> Self {
        let copies = |i: usize| 1 + usize::from(is_invertible[i]);
        let repeated = |weights: &Vec<i64>| -> Vec<i64> {
            let each = weights.iter().enumerate();
            each.flat_map(|(i, &w)| vec![w; copies(i)]).collect()
        };

        match self {
            Self::Lex | Self::DegLex | Self::DegRevLex => self.clone(),
            Self::Weighted(weights) => Self::Weighted(repeated(weights)),
            Self::Blocks(sizes) => {
                let mut variables = 0..;
                let grown = |&size: &usize| variables.by_ref().take(size).map(copies).sum();
                Self::Blocks(sizes.iter().map(grown).collect())
            }
            Self::Matrix(rows) => {
                // The given rows cannot tell a variable from its inverse, so one more row does.
                let mut rows: Vec<_> = rows.iter().map(repeated).collect();
                let width = (0..is_invertible.len()).map(copies).sum();
                let mut place = 0;
                for (i, &is_invertible) in is_invertible.iter().enumerate() {
                    if is_invertible {
                        rows.push((0..width).map(|k| i64::from(k == place)).collect());
                    }
                    place += copies(i);
                }
                Self::Matrix(rows)
            }
        }
    }

    /// Fails unless this is a well-order on the monomials in `n` variables.
    pub(crate) fn check(&self, n: usize, context: &Context) -> Result<()> {
        match self {
            Self::Lex | Self::DegLex | Self::DegRevLex => Ok(()),
            Self::Weighted(weights) => {
                ensure!(
                    weights.iter().all(|&w| w > 0),
                    Invalid,
                    "the weights of the order must be positive"
                );
                check_weights(weights, n)
            }
            Self::Blocks(sizes) => {
                let each_fits = sizes.iter().all(|size| (1..=n).contains(size));
                ensure!(
                    each_fits && sizes.iter().sum::<usize>() == n,
                    Invalid,
                    "the blocks of the order must be positive and add up to {n}, \
                     the number of variables"
                );
                Ok(())
            }
            Self::Matrix(rows) => check_matrix(rows, n, context),
        }
    }
}

fn check_weights(weights: &[i64], n: usize) -> Result<()> {
    ensure!(
        weights.len() == n,
        Invalid,
        "the order gives {} weights for {n} variables",
        weights.len()
    );

    let allowed = -limits::WEIGHT..=limits::WEIGHT;
    ensure!(
        weights.iter().all(|w| allowed.contains(w)),
        Limit,
        "a weight passes the limit of {}",
        limits::WEIGHT
    );
    Ok(())
}

fn check_matrix(rows: &[Vec<i64>], n: usize, context: &Context) -> Result<()> {
    for row in rows {
        check_weights(row, n)?;
    }
    ensure!(
        weights::rank(rows, context)? == n,
        Invalid,
        "the matrix of the order must have rank {n}, or it leaves ties"
    );

    // It is a well-order exactly when every variable is larger than 1.
    for i in 0..n {
        let deciding_weight = rows.iter().map(|row| row[i]).find(|&w| w != 0);
        ensure!(
            deciding_weight.is_some_and(|w| w > 0),
            Invalid,
            "the order is no well-order: column {} of its matrix starts negative",
            i + 1
        );
    }
    Ok(())
}
