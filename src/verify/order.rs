//! Monomials, and the orders on them.
//!
//! Every order is a list of rows of weights, and the first row that tells two monomials apart decides.
//! Such an order is kept by products. It is a well-order if every variable is larger than 1.

use std::cmp::Ordering;
use std::ops::Range;

use super::failure::{Check, quoted, require};

/// One exponent for each variable.
pub type Exponents = Vec<u32>;

/// x^exponents·e_position. An element of the algebra has position 0 throughout. The derived `Ord` serves
/// only for the keys of maps.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    pub position: usize,
    pub exponents: Exponents,
}

pub fn unit_vector(length: usize, place: usize, exponent: u32) -> Exponents {
    (0..length)
        .map(|k| if k == place { exponent } else { 0 })
        .collect()
}

pub fn is_one(a: &[u32]) -> bool {
    a.iter().all(|&e| e == 0)
}

pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn times(a: &[u32], b: &[u32]) -> Check<Exponents> {
    let sums = a.iter().zip(b).map(|(a, b)| a.checked_add(*b));
    sums.collect::<Option<_>>()
        .ok_or_else(|| "an exponent is too large".into())
}

/// lcm(a, b)/b, which is a/b if b divides a.
pub fn over(a: &[u32], b: &[u32]) -> Exponents {
    a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect()
}

/// The larger degree wins, and then the smaller exponent, from the last variable backwards.
pub fn degrevlex(a: &[u32], b: &[u32]) -> Ordering {
    let degree = |exponents: &[u32]| exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
    degree(a)
        .cmp(&degree(b))
        .then_with(|| b.iter().rev().cmp(a.iter().rev()))
}

/// The weights of some variables. The others have weight 0.
type Row = Vec<(usize, i64)>;

#[derive(Clone, PartialEq)]
pub struct Order {
    rows: Vec<Row>,
    position_first: bool,
    earlier_position_wins: bool,
    /// Positions below this one outrank all others.
    pub boundary: usize,
}

impl Order {
    /// `declared[i]` is the number of variable i among the declared ones. An inverse has the number of
    /// its variable, and so its weights and its block.
    pub fn read(order: &str, module_order: &str, declared: &[usize]) -> Check<Self> {
        let n = declared.len();
        let mut rows = rows_of(&order.replace(' ', ""), declared)
            .ok_or_else(|| format!("{} is no order on these variables", quoted(order)))?;

        // Whatever ties are left are broken lexicographically, so the order is total.
        rows.extend((0..n).map(|i| vec![(i, 1)]));
        let mut first_weights = vec![0; n];
        for &(i, weight) in rows
            .iter()
            .rev()
            .flatten()
            .filter(|(_, weight)| *weight != 0)
        {
            first_weights[i] = weight;
        }
        require!(
            first_weights.iter().all(|&w| w > 0),
            "the order is no well-order"
        );

        let is_known = ["top", "pot", "toprev", "potrev"].contains(&module_order);
        require!(is_known, "{} is no module order", quoted(module_order));
        Ok(Self {
            rows,
            position_first: module_order.starts_with("pot"),
            earlier_position_wins: module_order.ends_with("rev"),
            boundary: 0,
        })
    }

    pub fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let gap = |i: usize| i128::from(a.exponents[i]) - i128::from(b.exponents[i]);
        let weigh = |row: &Row| {
            row.iter()
                .map(|&(i, w)| i128::from(w) * gap(i))
                .sum::<i128>()
        };
        let by_exponents = self
            .rows
            .iter()
            .map(weigh)
            .find(|&d| d != 0)
            .unwrap_or(0)
            .cmp(&0);

        let by_position = match self.earlier_position_wins {
            true => b.position.cmp(&a.position),
            false => a.position.cmp(&b.position),
        };
        let by_boundary = (a.position < self.boundary).cmp(&(b.position < self.boundary));

        by_boundary.then(match self.position_first {
            true => by_position.then(by_exponents),
            false => by_exponents.then(by_position),
        })
    }

    /// The work of one comparison, at most.
    pub fn cost(&self) -> u64 {
        20 + 2 * self.rows.iter().map(|row| 1 + row.len()).sum::<usize>() as u64
    }
}

fn rows_of(order: &str, declared: &[usize]) -> Option<Vec<Row>> {
    let (n, count) = (declared.len(), declared.last().map_or(0, |last| last + 1));
    let numbers = |list: &str| {
        list.split(',')
            .map(|n| n.parse().ok())
            .collect::<Option<Vec<i64>>>()
    };
    let weights = |list: &str| {
        let given = numbers(list).filter(|given| given.len() == count)?;
        Some((0..n).map(|i| (i, given[declared[i]])).collect::<Row>())
    };
    let degree = |block: Range<usize>| block.map(|i| (i, 1)).collect::<Row>();
    let then_revlex = |first: Row, block: Range<usize>| {
        let mut rows = vec![first];
        rows.extend(block.rev().map(|i| vec![(i, -1)]));
        rows
    };

    match order
        .strip_suffix(')')
        .and_then(|call| call.split_once('('))
        .unwrap_or((order, ""))
    {
        ("lex", "") => Some(Vec::new()),
        ("deglex", "") => Some(vec![degree(0..n)]),
        ("degrevlex", "") => Some(then_revlex(degree(0..n), 0..n)),
        ("weighted", list) => Some(then_revlex(weights(list)?, 0..n)),
        ("matrix", rows) => {
            let rows = rows.strip_prefix('[')?.strip_suffix(']')?;
            rows.split("],[").map(weights).collect()
        }
        ("blocks", sizes) => {
            let (mut rows, mut covered) = (Vec::new(), 0);
            for size in numbers(sizes)? {
                let end = covered
                    + usize::try_from(size)
                        .ok()
                        .filter(|size| (1..=count).contains(size))?;
                let [from, to] = [covered, end].map(|k| declared.partition_point(|&d| d < k));
                rows.extend(then_revlex(degree(from..to), from..to));
                covered = end;
            }
            (covered == count).then_some(rows)
        }
        _ => None,
    }
}
