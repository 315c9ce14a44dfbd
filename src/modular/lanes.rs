//! Prime fields below 2^31, whose arithmetic runs in vector lanes.
//!
//! Values are kept in Montgomery's form, as [`simd`](super::simd) describes. A *residue* is the
//! ordinary number from 0 to p − 1.

use super::number_field::import_at_roots;
use super::simd::{LANES, Lanes, Moduli};
use super::{Attempt, Export, Failure, Field, unlucky_unless};
use crate::number::Integer;
use crate::number::prime::{self, Primes};
use crate::ring::{Polynomial, Scalar};

/// The images of rational numbers or, if `point` has a value for each parameter, of rational
/// functions. `image_of` maps the integers.
fn import_fractions<F: Field>(
    field: &F,
    scalars: &[&Scalar],
    point: &[F::Value],
    image_of: impl Fn(&Integer) -> F::Value,
) -> Attempt<Vec<F::Value>> {
    let value_of = |f: &Polynomial| {
        let mut sum = image_of(&Integer::ZERO);
        for term in f {
            let mut value = [image_of(&term.coefficient.number().num)];
            for (parameter, exponent) in term.monomial.support() {
                field.mul_each_by_power(&mut value, &point[parameter..=parameter], exponent);
            }
            sum = field.add(&sum, &value[0]);
        }
        sum
    };

    let mut numerators = Vec::with_capacity(scalars.len());
    let mut denominators = Vec::with_capacity(scalars.len());
    for scalar in scalars {
        if point.is_empty() {
            let number = scalar.number();
            numerators.push(image_of(&number.num));
            denominators.push(if number.den.is_one() {
                field.one()
            } else {
                image_of(&number.den)
            });
        } else {
            numerators.push(value_of(&scalar.fraction().num));
            denominators.push(value_of(&scalar.fraction().den));
        }
    }

    field.mul_each(&mut numerators, &field.inverses(denominators)?);
    Ok(numerators)
}

/// GF(p) for an odd p below 2^31: the user's own field, or an image of QQ or QQ(q…).
pub struct OnePrime {
    pub moduli: Moduli,
    /// The values of the parameters in an image. The user's own field has no point, not even an empty one.
    point: Option<Vec<u32>>,
    /// The values of the generators in an image of a number field.
    roots: Vec<u32>,
}

impl OnePrime {
    /// The user's field GF(p), if p fits a lane.
    pub fn field(p: u64) -> Option<Self> {
        let fits = p > 2 && p < 1 << 31;
        fits.then(|| Self {
            moduli: Moduli::new([p as u32; LANES]),
            point: None,
            roots: Vec::new(),
        })
    }

    /// An image modulo a new prime, at a random value of each parameter.
    pub(super) fn random_image(primes: &mut Primes, parameters: usize) -> Self {
        let p = primes.draw();
        let point = (0..parameters).map(|_| primes.random.below(p)).collect();
        Self {
            moduli: Moduli::new([p; LANES]),
            point: Some(point),
            roots: Vec::new(),
        }
    }

    /// An image of a number field, in which its generators have these residues.
    pub(super) fn at_roots(p: u32, roots: &[u64]) -> Self {
        let mut field = Self {
            moduli: Moduli::new([p; LANES]),
            point: Some(Vec::new()),
            roots: Vec::new(),
        };
        field.roots = roots.iter().map(|&root| field.value_of(root)).collect();
        field
    }

    pub fn prime(&self) -> u32 {
        self.moduli.p[0]
    }

    /// The same image in each of eight lanes.
    pub fn in_every_lane(&self) -> EightPrimes {
        let point = self.point.iter().flatten().map(|&value| [value; LANES]);
        EightPrimes::new(self.moduli.p).at(point.collect())
    }

    fn value_of(&self, residue: u64) -> u32 {
        self.mul(&(residue as u32), &self.moduli.radix[0])
    }

    pub fn residue(&self, value: u32) -> u32 {
        self.moduli.reduce_lane(0, value.into())
    }
}

impl Field for OnePrime {
    type Value = u32;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<u32>> {
        match &self.point {
            Some(point) => import_at_roots(self, scalars, &self.roots, &|scalars| {
                import_fractions(self, scalars, point, |n| {
                    self.value_of(n.residue(self.prime().into()))
                })
            }),
            None => Ok(scalars.iter().map(|c| self.value_of(*c.word())).collect()),
        }
    }

    #[inline]
    fn one(&self) -> u32 {
        self.moduli.one[0]
    }

    /// A sum below p wraps round when p is subtracted, so the smaller of the two is the reduced one.
    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime()))
    }

    #[inline]
    fn neg(&self, a: &u32) -> u32 {
        if *a == 0 { 0 } else { self.prime() - a }
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.moduli.reduce_lane(0, u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> Attempt<u32> {
        let inverse = prime::inverse(self.residue(*a).into(), self.prime().into());
        inverse
            .map(|residue| self.value_of(residue))
            .ok_or(Failure::Unlucky)
    }

    fn mul_each(&self, values: &mut [u32], factors: &[u32]) {
        let (chunks, rest) = values.as_chunks_mut();
        let (factor_chunks, other_factors) = factors.as_chunks();
        self.moduli.mul_rows(chunks, factor_chunks);

        for (value, factor) in rest.iter_mut().zip(other_factors) {
            *value = self.mul(value, factor);
        }
    }
}

impl Export for OnePrime {
    fn export(&self, values: &[u32]) -> Vec<Scalar> {
        values
            .iter()
            .map(|&value| Scalar::new(u64::from(self.residue(value))))
            .collect()
    }
}

/// Eight images at once of QQ, or of QQ(q…) at a point, each modulo its own prime below 2^31.
pub struct EightPrimes {
    pub moduli: Moduli,
    point: Vec<Lanes>,
    /// The values of the generators in an image of a number field.
    pub(super) roots: Vec<Lanes>,
}

impl EightPrimes {
    pub fn new(primes: Lanes) -> Self {
        Self {
            moduli: Moduli::new(primes),
            point: Vec::new(),
            roots: Vec::new(),
        }
    }

    /// Eight primes that have not been used.
    pub(super) fn draw(primes: &mut Primes) -> Self {
        Self::new(std::array::from_fn(|_| primes.draw()))
    }

    pub fn point(&self) -> &[Lanes] {
        &self.point
    }

    /// The same primes, with these values for the parameters.
    pub fn at(&self, point: Vec<Lanes>) -> Self {
        Self {
            moduli: self.moduli.clone(),
            point,
            roots: self.roots.clone(),
        }
    }

    /// The same primes, with these values for the generators of a number field.
    pub(super) fn at_roots(&self, roots: Vec<Lanes>) -> Self {
        Self {
            roots,
            ..self.at(Vec::new())
        }
    }

    /// The image of an integer, by Horner's rule in base 2^32.
    pub fn integer(&self, n: &Integer) -> Lanes {
        let moduli = &self.moduli;
        let digit = |digit: u32| moduli.mul(&[digit; LANES], &moduli.radix);
        let append =
            |value: Lanes, next: u32| moduli.add(moduli.mul(&value, &moduli.radix), digit(next));

        let magnitude = match n {
            Integer::Small(n) => match (n.unsigned_abs() >> 32, n.unsigned_abs() as u32) {
                (0, low) => digit(low),
                (high, low) => append(digit(high as u32), low),
            },
            Integer::Big(n) => n.iter_u32_digits().rev().fold([0; LANES], append),
        };
        if n.is_negative() {
            self.neg(&magnitude)
        } else {
            magnitude
        }
    }
}

impl Field for EightPrimes {
    type Value = Lanes;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<Lanes>> {
        import_at_roots(self, scalars, &self.roots, &|scalars| {
            import_fractions(self, scalars, &self.point, |n| self.integer(n))
        })
    }

    #[inline]
    fn one(&self) -> Lanes {
        self.moduli.one
    }

    #[inline]
    fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.moduli.add(*a, *b)
    }

    /// Adding zero turns p − 0 into 0.
    #[inline]
    fn neg(&self, a: &Lanes) -> Lanes {
        self.moduli
            .add(std::array::from_fn(|i| self.moduli.p[i] - a[i]), [0; LANES])
    }

    #[inline]
    fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.moduli.mul(a, b)
    }

    /// The power a^(p − 2). Unlike Euclid's algorithm, it takes the same steps in every lane.
    fn inverse(&self, a: &Lanes) -> Attempt<Lanes> {
        unlucky_unless(!a.contains(&0))?;

        let mut power = self.one();
        for bit in (0..31).rev() {
            let is_set = |lane: usize| (self.moduli.p[lane] - 2) >> bit & 1 == 1;
            let factor = std::array::from_fn(|lane| {
                if is_set(lane) {
                    a[lane]
                } else {
                    self.moduli.one[lane]
                }
            });
            power = self.mul(&self.mul(&power, &power), &factor);
        }
        Ok(power)
    }

    fn mul_each(&self, values: &mut [Lanes], factors: &[Lanes]) {
        self.moduli.mul_rows(values, factors);
    }
}
