//! The images of a number field K, and its elements from their images.
//!
//! A root modulo p of each modulus in the tower maps K to GF(p), apart from the elements with p in a
//! denominator. That is enough to learn from, and to confirm an answer. But to recover an element, all
//! of its d coordinates are needed modulo p, and there are two ways to get them:
//!
//! - If p *splits*, there are d such maps. The job is replayed under each, and the coordinates are
//!   interpolated from the d values.
//! - By Chebotarev's theorem only one prime in |G| splits, where G is the Galois group. When that is
//!   too few, the job is replayed in the [`Extension`] of GF(p) by the same moduli, at any prime.
//!
//! The coordinates are then rational numbers like any others.

use itertools::Itertools;

use super::roots::RootFinder;
use super::simd::{LANES, Lanes};
use super::{
    Attempt, EightPrimes, Extension, Failure, Field, Image, ImageIn, OnePrime, Packed, rationals,
};
use crate::context::Context;
use crate::error::Result;
use crate::number::prime::Primes;
use crate::ring::power_basis::PowerBasis;
use crate::ring::{Coefficients, Scalar};

/// Split primes count as too rare once this many primes in a row have not held eight of them. The
/// symmetric group on five roots stays within it, and that on six does not.
const SEARCH_LENGTH: usize = 3000;

/// A way to compute the image of an unknown answer in an extension.
pub type ImageInExtension<'a> =
    &'a (dyn Fn(&Extension, &Context) -> Attempt<Vec<Vec<Packed>>> + Sync);

/// A way to map some numbers to a field.
type Import<'a, V> = &'a dyn Fn(&[&Scalar]) -> Attempt<Vec<V>>;

/// A *point*: a root of each modulus, innermost first, as residues.
type Roots = Vec<u64>;

pub struct NumberField<'a> {
    ring: &'a Coefficients,
    /// Innermost first.
    moduli: Vec<&'a [Scalar]>,
}

impl<'a> NumberField<'a> {
    /// `None` if the ring is not an algebraic extension.
    pub fn new(ring: &'a Coefficients) -> Option<Self> {
        let mut moduli = ring.top_moduli().collect_vec();
        moduli.reverse();
        (!moduli.is_empty()).then_some(Self { ring, moduli })
    }

    /// An image modulo a new prime. At least one prime in d has one.
    pub fn random_image(&self, primes: &mut Primes, context: &Context) -> Result<OnePrime> {
        loop {
            context.spend(self.work_per_prime())?;
            let p = primes.draw();
            let extend = |mut point: Roots, _| {
                let roots = RootFinder(p.into()).roots(&self.next_modulus(p, &point)?);
                point.push(*roots.first()?);
                Some(point)
            };
            if let Some(point) = self.moduli.iter().try_fold(Roots::new(), extend) {
                return Ok(OnePrime::at_roots(p, &point));
            }
        }
    }

    /// The vectors whose images these are.
    pub fn reconstruct(
        &self,
        primes: &mut Primes,
        at_roots: ImageIn,
        in_extension: ImageInExtension,
        context: &Context,
    ) -> Attempt<Vec<Vec<Scalar>>> {
        let basis = PowerBasis::new(self.ring, context)?;
        let mut is_worth_searching = true;
        let draw = &mut || {
            if is_worth_searching && let Some(field) = self.split_primes(primes, context)? {
                return Ok(field);
            }
            is_worth_searching = false;
            Ok(EightPrimes::draw(primes))
        };

        let image = &|field: &EightPrimes, context: &Context| {
            let points = field.moduli.p.iter().map(|&p| self.points(p, &self.moduli));
            match points.collect::<Option<Vec<_>>>() {
                Some(points) => interpolate(field, &self.moduli, &points, at_roots, context),
                None => self.prime_by_prime(field, &basis, in_extension, context),
            }
        };

        let degree = self.ring.extension_degree();
        let elements = |coordinates: Vec<Scalar>| {
            let elements = coordinates.chunks(degree);
            elements.map(|c| self.ring.with_coordinates(c)).collect()
        };
        let vectors = rationals::reconstruct_with(draw, image, context.threads(), context)?;
        Ok(vectors.into_iter().map(elements).collect())
    }

    fn work_per_prime(&self) -> u64 {
        2000 + 100 * self.ring.extension_degree().pow(2) as u64
    }

    /// The modulus that comes after those of which `point` has roots, unless it has a pole.
    fn next_modulus(&self, p: u32, point: &[u64]) -> Option<Vec<u64>> {
        let field = OnePrime::at_roots(p, point);
        let values = field
            .import(&Vec::from_iter(self.moduli[point.len()]))
            .ok()?;
        Some(values.iter().map(|&c| field.residue(c).into()).collect())
    }

    /// All the points of the first moduli, with the innermost root varying fastest, if these split.
    fn points(&self, p: u32, moduli: &[&[Scalar]]) -> Option<Vec<Roots>> {
        let mut points = vec![Roots::new()];
        for modulus in moduli {
            let degree = modulus.len() - 1;
            let mut longer = vec![Roots::new(); degree * points.len()];
            for (k, point) in points.iter().enumerate() {
                let roots = RootFinder(p.into()).roots(&self.next_modulus(p, point)?);
                if roots.len() < degree {
                    return None;
                }
                for (j, root) in roots.into_iter().enumerate() {
                    longer[j * points.len() + k] = [&point[..], &[root]].concat();
                }
            }
            points = longer;
        }
        Some(points)
    }

    /// Whether a prime splits. The roots of the last modulus are not needed for that.
    fn splits(&self, p: u32) -> bool {
        let splits_above = |point: &Roots| {
            self.next_modulus(p, point)
                .is_some_and(|modulus| RootFinder(p.into()).splits(&modulus))
        };
        self.points(p, &self.moduli[..self.moduli.len() - 1])
            .is_some_and(|points| points.iter().all(splits_above))
    }

    /// Eight new primes that split, unless they are too rare.
    fn split_primes(&self, primes: &mut Primes, context: &Context) -> Result<Option<EightPrimes>> {
        let mut found = Vec::new();
        for _ in 0..SEARCH_LENGTH {
            context.spend(self.work_per_prime())?;
            found.extend(Some(primes.draw()).filter(|&p| self.splits(p)));
            if let Ok(lanes) = Lanes::try_from(&found[..]) {
                return Ok(Some(EightPrimes::new(lanes)));
            }
        }
        Ok(None)
    }

    /// The coordinates of the answer, from its image in the extension of each prime field.
    fn prime_by_prime(
        &self,
        field: &EightPrimes,
        basis: &PowerBasis,
        image_in: ImageInExtension,
        context: &Context,
    ) -> Attempt<Image> {
        let degree = basis.places.len();
        let mut image = Image::new();
        for (lane, &p) in field.moduli.p.iter().enumerate() {
            let extension = Extension::new(self.ring, basis, p.into()).ok_or(Failure::Unlucky)?;
            let vectors = image_in(&extension, context)?;

            image.resize(vectors.len(), Vec::new());
            for (coordinates, vector) in image.iter_mut().zip(vectors) {
                coordinates.resize(degree * vector.len(), [0; LANES]);
                for (coordinates, value) in coordinates.chunks_mut(degree).zip(&vector) {
                    extension.for_each_coordinate(value, |i, c| coordinates[i][lane] = c as u32);
                }
            }
        }

        for coordinates in &mut image {
            field.moduli.scale(coordinates, &field.moduli.radix);
        }
        Ok(image)
    }
}

/// The coordinates of the answer, from its values at all the `points` of each prime.
fn interpolate(
    field: &EightPrimes,
    moduli: &[&[Scalar]],
    points: &[Vec<Roots>],
    image_in: ImageIn,
    context: &Context,
) -> Attempt<Image> {
    let degree = points[0].len();
    let roots_of = |k: usize| {
        let residues = |level: usize| std::array::from_fn(|lane| points[lane][k][level] as u32);
        (0..moduli.len())
            .map(|level| field.mul(&residues(level), &field.moduli.radix))
            .collect_vec()
    };
    let roots = (0..degree).map(roots_of).collect_vec();
    let values = roots.iter().map(|roots| basis_values(field, moduli, roots));
    let weights = inverse(field, values.collect())?;

    let mut image = Image::new();
    for (k, roots) in roots.into_iter().enumerate() {
        let column = weights.iter().map(|row| row[k]).collect_vec();
        let vectors = image_in(&field.at_roots(roots), context)?;

        image.resize(vectors.len(), Vec::new());
        for (coordinates, vector) in image.iter_mut().zip(vectors) {
            context.spend((4 * degree * vector.len()) as u64)?;
            coordinates.resize(degree * vector.len(), [0; LANES]);
            for (coordinates, value) in coordinates.chunks_mut(degree).zip(&vector) {
                field.moduli.add_scaled(coordinates, value, &column);
            }
        }
    }
    Ok(image)
}

/// The values of the power basis at one point.
fn basis_values(field: &EightPrimes, moduli: &[&[Scalar]], roots: &[Lanes]) -> Vec<Lanes> {
    let mut values = vec![field.one()];
    for (modulus, root) in moduli.iter().zip(roots) {
        for k in 0..values.len() * (modulus.len() - 2) {
            values.push(field.mul(&values[k], root));
        }
    }
    values
}

/// The inverse of the matrix of [`basis_values`], by Gauss and Jordan's method in place. No rows need
/// to be exchanged, because its leading minors are products of Vandermonde determinants.
fn inverse(field: &EightPrimes, mut rows: Vec<Vec<Lanes>>) -> Attempt<Vec<Vec<Lanes>>> {
    for k in 0..rows.len() {
        let mut pivot = std::mem::take(&mut rows[k]);
        let scale = field.inverse(&std::mem::replace(&mut pivot[k], field.one()))?;
        field.moduli.scale(&mut pivot, &scale);

        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let multiplier = field.neg(&std::mem::take(&mut row[k]));
            field.moduli.add_scaled(row, &multiplier, &pivot);
        }
        rows[k] = pivot;
    }
    Ok(rows)
}

/// The images of elements of a tower, with these `roots` for its generators. `rationals` maps QQ.
pub fn import_at_roots<F: Field>(
    field: &F,
    scalars: &[&Scalar],
    roots: &[F::Value],
    rationals: Import<F::Value>,
) -> Attempt<Vec<F::Value>> {
    let Some((root, inner_roots)) = roots.split_last() else {
        return rationals(scalars);
    };
    let from_the_top = scalars.iter().flat_map(|a| a.dense().iter().rev());
    let mut coefficients =
        import_at_roots(field, &from_the_top.collect_vec(), inner_roots, rationals)?.into_iter();

    let zero = field.add(root, &field.neg(root));
    let by_horner = |a: &&Scalar| {
        let own = coefficients.by_ref().take(a.dense().len());
        own.reduce(|sum, c| field.add(&field.mul(&sum, root), &c))
            .unwrap_or_else(|| zero.clone())
    };
    Ok(scalars.iter().map(by_horner).collect())
}
