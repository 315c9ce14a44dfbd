//! Free resolutions by Schreyer's method, and Betti numbers.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use super::Submodule;
use super::smith::reveal_unit;
use crate::algebra::{Algebra, View};
use crate::control::{auxiliary, parallel_map, spend};
use crate::error::{Result, ensure, error};
use crate::groebner::division::{Depth, divide, expand};
use crate::groebner::{self, Goal, leading};
use crate::limits;
use crate::monomial::{Monomial, TermOrder, weights};
use crate::ring::linear::Span;
use crate::ring::terms::Poly;
use crate::ring::{Coefficients, Gsi, Kind, Ring, cast};

/// Maps of free modules: the rows of map k are vectors with one position for each row of map k − 1.
pub(super) type Complex<R> = Vec<Vec<Poly<R>>>;

/// The graded Betti numbers of a quotient A^rank/M. `Display` prints the usual table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Betti {
    /// The ranks of the free modules of the minimal resolution.
    pub total: Vec<usize>,
    /// `table[j][i]` counts the generators of degree `first_row + j + i` in module i.
    pub table: Vec<Vec<usize>>,
    /// The label of the table's first row.
    pub first_row: i64,
}

impl fmt::Display for Betti {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |&count: &usize| if count == 0 { ".".into() } else { count.to_string() };
        let header = (String::new(), (0..self.total.len()).map(|i| i.to_string()).collect_vec());
        let total = ("total:".to_owned(), self.total.iter().map(usize::to_string).collect_vec());
        let rows = self
            .table
            .iter()
            .zip(self.first_row..)
            .map(|(row, j)| (format!("{j}:"), row.iter().map(cell).collect()));
        let widths = header.1.iter().zip(&total.1).map(|(a, b)| a.len().max(b.len())).collect_vec();
        let line = |(label, cells): (String, Vec<String>)| {
            format!("{label:>6}{}", cells.iter().zip(&widths).map(|(c, w)| format!(" {c:>w$}")).join(""))
        };
        f.write_str(&[header, total].into_iter().chain(rows).map(line).join("\n"))
    }
}

/// A basis of the syzygies of a basis that is sorted by position. The first order is on the basis's free
/// module followed by that of the syzygies, and the second on the latter alone.
fn schreyer_syzygies<R: Gsi>(
    algebra: &Algebra<R>,
    [both, next]: [TermOrder; 2],
    rank: usize,
    basis: &[Poly<R>],
) -> Result<Vec<Poly<R>>> {
    /// Up to this many terms in an average element, a matrix would be almost empty and division is faster.
    const SPARSE: usize = 32;
    let (both, next) = (algebra.with_order(both.eliminating(rank)), algebra.with_order(next));
    let numbered = basis.iter().enumerate().collect_vec();
    let at = |m: &Monomial| {
        let start = |position| numbered.partition_point(|(_, g)| g[0].0.position < position);
        &numbered[start(m.position)..start(m.position + 1)]
    };
    let sparse = basis.iter().map(Vec::len).sum::<usize>() <= SPARSE * basis.len();
    let found = parallel_map(numbered.chunks(16).collect(), basis.len() > 64, |chunk| {
        let mut found = Vec::new();
        for (k, g) in chunk {
            let partners = at(&g[0].0);
            for syzygy in leading::syzygies(&both, &partners[..=k - partners[0].0], |_| 0)? {
                let s = expand(&both, &syzygy.terms, partners);
                found.push(if sparse {
                    let quotients = divide(&both, s, &at, Depth::Top)?.0;
                    next.adopt([syzygy.terms, algebra.negated(&quotients)].concat())
                } else {
                    [s, both.moved(&syzygy.terms, 0..basis.len(), rank)].concat()
                });
            }
        }
        Ok(found)
    });
    let found = found.into_iter().flatten_ok().collect::<Result<_>>()?;
    if sparse {
        return Ok(found);
    }
    let tracked = numbered.iter().map(|&(k, g)| [g.clone(), algebra.unit(rank + k)].concat()).collect();
    Ok(groebner::normal_forms(&both, &tracked, &found)?
        .iter()
        .map(|pair| next.moved(pair, rank..rank + basis.len(), 0))
        .collect())
}

/// The first `length` maps of Schreyer's resolution, or all if it ends sooner. It is rarely minimal.
fn schreyer<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    generators: &[Poly<R>],
    length: usize,
) -> Result<Complex<R>> {
    let by_degree = match weights::find(&algebra.kernel().inequalities(), 0, &vec![true; algebra.n()]) {
        Some(weights) if !algebra.order().is_graded() => algebra.order().refining(&weights),
        _ => algebra.order().clone(),
    };
    let first = algebra.with_order(by_degree.induced(None));
    let mut map = groebner::basis(&first, first.adopt_all(generators), &Goal::default())?;
    let (mut offsets, mut maps) = (vec![Monomial::one(algebra.n()); rank], Vec::new());
    while !map.is_empty() && maps.len() < length {
        // In this order each step frees the leading monomials of one more variable.
        map.sort_by(|f, g| f[0].0.cmp(&g[0].0));
        let (rank, next_offsets) = (
            offsets.len(),
            map.iter().map(|g| g[0].0.clone().at(0).times(&offsets[g[0].0.position as usize])).collect_vec(),
        );
        let mut syzygies = Vec::new();
        if maps.len() + 1 < length {
            let both = [&offsets[..], &next_offsets].concat();
            let orders =
                [by_degree.induced(Some(both.into())), by_degree.induced(Some(next_offsets.clone().into()))];
            // The steps of a textbook end with the first basis.
            syzygies = auxiliary(|| schreyer_syzygies(algebra, orders, rank, &map))?;
        }
        maps.push(std::mem::replace(&mut map, syzygies));
        offsets = next_offsets;
    }
    Ok(maps)
}

/// Cancels every entry that is a unit, in the maps from `first` on. Returns the rank of the first free module.
pub(super) fn prune<R: Gsi>(
    algebra: &Algebra<R>,
    rank: usize,
    maps: &mut Complex<R>,
    first: usize,
) -> Result<usize> {
    let over_integers = cast::<_, Coefficients>(algebra.coefficients())
        .is_some_and(|ring| matches!(ring.kind(), Kind::Integers | Kind::Residues(_)));
    let ring = algebra.coefficients();
    let mut alive =
        [vec![true; rank]].into_iter().chain(maps.iter().map(|map| vec![true; map.len()])).collect_vec();
    let entry = |f: &Poly<R>, position: u32| {
        f.iter()
            .filter(|(m, _)| m.position == position)
            .map(|(m, c)| (m.clone().at(0), c.clone()))
            .collect_vec()
    };
    for k in 0..maps.len() {
        for row in maps[k].iter_mut() {
            row.retain(|(m, _)| alive[k][m.position as usize]);
            *row = algebra.adopt(std::mem::take(row));
        }
        let unit_entry = |row: &Poly<R>| {
            let constants = row.iter().filter(|(m, _)| m.is_constant() && entry(row, m.position).len() == 1);
            constants.filter_map(|(m, c)| Some((m.position, ring.inverse(c)?))).next()
        };
        let mut changed = k >= first;
        while std::mem::take(&mut changed) || (k >= first && over_integers && reveal_unit(algebra, maps, k)?)
        {
            let map = &mut maps[k];
            for r in (0..map.len()).sorted_by_key(|&r| map[r].len()).collect_vec() {
                let Some((position, inverse)) = unit_entry(&map[r]) else { continue };
                let pivot =
                    algebra.product(&algebra.constant(ring.neg(&inverse)), &std::mem::take(&mut map[r]));
                for row in map.iter_mut() {
                    spend(2 * row.len() as u64);
                    let multiple = algebra.product(&entry(row, position), &pivot);
                    *row = algebra.sum(std::mem::take(row), multiple);
                }
                (alive[k][position as usize], alive[k + 1][r], changed) = (false, false, true);
            }
        }
    }
    for (k, map) in maps.iter_mut().enumerate() {
        let places = alive[k]
            .iter()
            .scan(0, |next, &alive| Some(std::mem::replace(next, *next + u32::from(alive))))
            .collect_vec();
        *map = std::mem::take(map)
            .into_iter()
            .zip(&alive[k + 1])
            .filter(|(_, alive)| **alive)
            .map(|(row, _)| row)
            .collect();
        map.iter_mut().flatten().for_each(|(m, _)| m.position = places[m.position as usize]);
    }
    maps.truncate(maps.iter().take_while(|map| !map.is_empty()).count());
    Ok(alive[0].iter().filter(|&&alive| alive).count())
}

/// Degrees of the basis vectors that make every row homogeneous; the least in each connected set is 0.
fn shifts<E>(rank: usize, rows: &[Vec<(Monomial, E)>], weights: &[i64]) -> Option<Vec<i64>> {
    let mut edges = vec![Vec::new(); rank];
    for ((a, _), (b, _)) in rows.iter().flat_map(|row| row.iter().zip(&row[1..])) {
        let gap = a.weight(weights) - b.weight(weights);
        edges[a.position as usize].push((b.position as usize, gap));
        edges[b.position as usize].push((a.position as usize, -gap));
    }
    let mut shifts = vec![None; rank];
    for root in 0..rank {
        let (mut reached, mut waiting) =
            (Vec::new(), shifts[root].is_none().then_some((root, 0)).into_iter().collect_vec());
        while let Some((position, shift)) = waiting.pop() {
            match shifts[position].replace(shift) {
                Some(earlier) if earlier != shift => return None,
                Some(_) => {}
                None => {
                    reached.push((position, shift));
                    waiting.extend(edges[position].iter().map(|&(other, gap)| (other, shift + gap)));
                }
            }
        }
        let least = reached.iter().map(|&(_, shift)| shift).min().unwrap_or(0);
        reached.iter().for_each(|&(position, shift)| shifts[position] = Some(shift - least));
    }
    shifts.into_iter().collect()
}

impl<R: Gsi> Submodule<R> {
    /// More maps than a resolution needs when the coefficient ring has finite global dimension.
    pub(super) fn length_bound(&self) -> usize {
        self.algebra.generators().len() + 4
    }

    /// The first `length` maps of a resolution, with units cancelled in all but the first.
    pub(super) fn complex(&self, view: &View<R>, length: usize) -> Result<Complex<R>> {
        let mut maps = schreyer(&view.algebra, self.rank, &view.to_all(&self.generators), length)?;
        prune(&view.algebra, self.rank, &mut maps, 1)?;
        Ok(maps)
    }

    /// The maps of a free resolution of A^rank/M. The first generates M, and each later one generates the
    /// syzygies of the one before. For graded input each has as few generators as possible.
    pub fn resolution(&self) -> Result<Vec<Self>> {
        let found = crate::control::observe(|| {
            self.compute(|_| {
                // Polynomial coefficients count as variables in the grading, whichever method is used.
                let view = &View::flat(&self.algebra, self.side)?;
                let (maps, bound) = (self.complex(view, self.length_bound())?, self.length_bound());
                ensure!(
                    maps.len() < bound,
                    Undefined,
                    "no finite free resolution was found; over a ring such as ZZ/4 there may be none"
                );
                let ranks = [self.rank].into_iter().chain(maps.iter().map(Vec::len)).collect_vec();
                Ok(maps.into_iter().zip(ranks).map(|(map, rank)| self.sibling(view, rank, map)).collect_vec())
            })
        })?;
        Ok(found.value.into_iter().map(|map| Self { probabilistic: found.probabilistic, ..map }).collect())
    }

    /// The Betti numbers of a graded quotient. The grading gives each variable degree 1 or, failing that,
    /// its weight in the order; the basis vectors get whatever degrees make the module homogeneous.
    pub fn betti(&self) -> Result<Betti> {
        self.compute(|_| {
            let view = self.over_field("a Betti table")?;
            let (algebra, field) = (&view.algebra, view.algebra.coefficients());
            let basis = view.to_all(&self.reduced_basis()?);
            let grading = |weights: Vec<i64>| {
                Some((
                    shifts(self.rank, &basis, &weights).filter(|_| algebra.kernel().is_graded(&weights))?,
                    weights,
                ))
            };
            let not_graded = || {
                error!(
                    Undefined,
                    "Betti numbers need homogeneous relations and a graded module; `resolution` works without"
                )
            };
            let (mut degrees, weights) = grading(vec![1; algebra.n()])
                .or_else(|| grading(algebra.order().grading()))
                .ok_or_else(not_graded)?;
            // Tensored with the field, each map leaves a matrix of constants whose rank is what is not minimal.
            let mut counts: BTreeMap<(usize, i64), usize> =
                degrees.iter().map(|&d| (0, d)).counts().into_iter().collect();
            for (map, i) in schreyer(algebra, self.rank, &basis, usize::MAX)?.iter().zip(1..) {
                degrees = map
                    .iter()
                    .map(|row| row[0].0.weight(&weights) + degrees[row[0].0.position as usize])
                    .collect();
                let mut span = Span::new(field, false);
                for (row, &degree) in map.iter().zip(&degrees) {
                    let constants =
                        row.iter().filter(|(m, _)| m.is_constant()).map(|(m, c)| (m.position, c.clone()));
                    match span.insert(constants.collect()) {
                        Some(_) => *counts.entry((i, degree)).or_default() += 1,
                        None => *counts.entry((i - 1, degree)).or_default() -= 1,
                    }
                }
            }
            counts.retain(|_, count| *count > 0);
            let columns = counts.keys().map(|&(i, _)| i + 1).max().unwrap_or(1);
            let (first_row, last_row) =
                counts.keys().map(|&(i, d)| d - i as i64).minmax().into_option().unwrap_or((0, 0));
            ensure!(
                last_row - first_row < limits::LISTED as i64,
                Limit,
                "the table passes the limit of {} rows",
                limits::LISTED
            );
            let row = |j: i64| {
                (0..columns).map(|i| counts.get(&(i, j + i as i64)).copied().unwrap_or(0)).collect_vec()
            };
            let table = (first_row..=last_row).map(row).collect_vec();
            Ok(Betti {
                total: (0..columns).map(|i| table.iter().map(|row| row[i]).sum()).collect(),
                table,
                first_row,
            })
        })
    }
}
