//! Weight vectors that satisfy linear inequalities, by an exact simplex method.

use itertools::Itertools;

use crate::control::spend;
use crate::limits;
use crate::number::Rational;

pub fn dot(row: &[i64], weights: &[i64]) -> i64 {
    row.iter().zip(weights).map(|(a, w)| a * w).sum()
}

/// Subtracts from `row` the multiple of `pivot` that clears `column`.
pub(super) fn clear_entry(row: &mut [Rational], column: usize, pivot: &[Rational]) {
    if let Some(inverse) = pivot[column].inverse().filter(|_| !row[column].is_zero()) {
        spend(50 * row.len() as u64);
        let factor = &row[column] * &inverse;
        row.iter_mut().zip(pivot).filter(|(_, p)| !p.is_zero()).for_each(|(x, p)| *x = &*x - &(&factor * p));
    }
}

/// Small whole weights w with `row·w ≥ margin` for every row, positive exactly where `positive` says.
pub fn find(rows: &[Vec<i64>], margin: i64, positive: &[bool]) -> Option<Vec<i64>> {
    let ones: Vec<i64> = positive.iter().map(|&p| p.into()).collect();
    let n = ones.len();
    // With w = ones + v and a slack s for each row: s − row·v = row·ones − margin. The cost Σv is
    // dual feasible from the start, so the dual simplex method needs no first phase.
    let rows: Vec<&Vec<i64>> = rows.iter().unique().collect();
    let surplus = |row: &[i64]| dot(row, &ones) - margin;
    if rows.iter().all(|row| surplus(row) >= 0) {
        return Some(ones);
    }
    let width = n + rows.len();
    let line = |(k, row): (usize, &&Vec<i64>)| {
        let entries = (0..width).map(|j| if j < n { -row[j] * ones[j] } else { (j - n == k).into() });
        entries.chain([surplus(row)]).map(Rational::from).collect_vec()
    };
    let mut tableau = rows.iter().enumerate().map(line).collect_vec();
    let mut cost = (0..=width).map(|j| Rational::from(i64::from(j < n))).collect_vec();
    let mut basic = (n..width).collect_vec();
    // The least index on both choices (Bland's rule) rules out cycling.
    while let Some(k) = (0..rows.len()).filter(|&k| tableau[k][width].is_negative()).min_by_key(|&k| basic[k])
    {
        let ratio = |j: usize| (-&tableau[k][j]).inverse().map(|inverse| &cost[j] * &inverse);
        let column = (0..width).filter(|&j| tableau[k][j].is_negative()).min_by_key(|&j| ratio(j))?;
        let scale = tableau[k][column].inverse()?;
        let pivot = tableau[k].iter().map(|x| x * &scale).collect_vec();
        tableau.iter_mut().chain([&mut cost]).for_each(|row| clear_entry(row, column, &pivot));
        (tableau[k], basic[k]) = (pivot, column);
    }
    let mut weights = ones.into_iter().map(Rational::from).collect_vec();
    for (row, &j) in tableau.iter().zip(&basic).filter(|(_, j)| **j < n) {
        weights[j] = &weights[j] + &row[width];
    }
    let (whole, _) = Rational::common_denominator(weights.iter());
    whole.iter().map(|w| w.small().filter(|&w| w <= limits::WEIGHT)).collect()
}

#[cfg(test)]
mod tests {
    use super::find;

    #[test]
    fn feasible_systems_are_solved_and_others_refused() {
        let rows = [vec![1, 1, -3], vec![-2, 1, 1]];
        let w = find(&rows, 1, &[true; 3]).unwrap();
        assert!(w[0] + w[1] > 3 * w[2] && w[1] + w[2] > 2 * w[0] && w.iter().all(|&w| w > 0));
        assert_eq!(find(&[vec![1, -1], vec![-1, 1]], 1, &[true; 2]), None);
        assert_eq!(find(&[vec![1, -1]], 0, &[false, true]), None);
    }
}
