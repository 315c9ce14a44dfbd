//! Whether a modulus is irreducible, so that `K[a]/(m)` is a field. No answer is a guess.

use itertools::Itertools;
use num_bigint::BigInt;

use super::factor::{FiniteField, numbered_element};
use super::linear::Span;
use super::substitute::Twisted;
use super::univariate::{Dense, Univariate};
use super::{Coefficients, Kind, Ring, Scalar};
use crate::control::spend;
use crate::error::{ErrorKind, Result, error};
use crate::number::random::Seed;
use crate::number::{Integer, Rational, prime};
use crate::stack::deeper;

const ATTEMPTS: i64 = 40;

/// Decides for a monic `f` of positive degree over a field.
pub fn is_irreducible(field: &Coefficients, f: &Dense) -> Result<bool> {
    if f.len() == 2 {
        return Ok(true);
    }
    if let Some(finite) = FiniteField::new(field) {
        return Ok(finite.is_irreducible(f));
    }
    if Univariate(field).derivative(f).is_empty() {
        return inseparable(field, f);
    }
    match field.kind() {
        Kind::Fractions(fractions) => deeper(|| by_specialising(field, &fractions.base, f)),
        Kind::Extension { .. } => by_primitive_element(field, f),
        _ => Ok(is_squarefree(field, f) && zassenhaus(f)),
    }
}

fn is_squarefree(field: &Coefficients, f: &[Scalar]) -> bool {
    Univariate(field).gcd(f, &Univariate(field).derivative(f)).len() == 1
}

fn undecided() -> crate::Error {
    error!(Undefined, "the modulus appears to be reducible: no test could show that it is irreducible")
}

/// Decides for f(a) = g(a^p) in characteristic p. Such an f is irreducible exactly when g is, and
/// some coefficient of g is not a p-th power.
fn inseparable(field: &Coefficients, f: &Dense) -> Result<bool> {
    let is_characteristic = |&p: &usize| field.whole(&(p as u64).into()).is_zero();
    let p = (2..f.len()).find(is_characteristic).expect("the characteristic divides the degree");
    let g: Dense = f.iter().step_by(p).cloned().collect();

    Ok(!g.iter().all(|c| has_zero_differential(field, c)) && is_irreducible(field, &g)?)
}

/// Whether dc = 0, which in characteristic p says that c is a p-th power. The differentials of the
/// generators span all others, and the differentials of the moduli are the relations among them.
fn has_zero_differential(field: &Coefficients, c: &Scalar) -> bool {
    let generators = field.generators().into_iter().map(|(_, g)| g).collect_vec();
    let gradient = |derivative: &dyn Fn(&[Scalar]) -> Option<Scalar>| {
        let partial = |k: usize| {
            let mut direction = vec![field.zero(); generators.len()];
            direction[k] = field.one();
            (k, derivative(&direction).expect("the identity keeps units"))
        };
        (0..generators.len()).map(partial).filter(|(_, entry)| !entry.is_zero()).collect()
    };

    let mut relations = Span::new(field, false);
    for modulus in field.moduli() {
        relations.insert(gradient(&|direction| modulus.images(&generators, direction).map(|[_, d]| d)));
    }

    let differential = gradient(&|direction| {
        let triples = generators.iter().zip(direction).map(|(g, d)| [g, d, g].map(Scalar::clone));
        field.substitute(c, &Twisted(field), &triples.collect_vec()).map(|[_, d, _]| d)
    });
    relations.insert(differential).is_some()
}

/// A factorisation over K(t) survives every substitution for t that the coefficients allow. A finite
/// K may have no value that shows irreducibility, so later attempts take values in its extensions.
fn by_specialising(field: &Coefficients, base: &Coefficients, f: &Dense) -> Result<bool> {
    let mut random = Seed::of(&(field, f)).random();
    for attempt in 1..=ATTEMPTS {
        let mut constants = base.generators().into_iter().map(|(_, g)| g).collect_vec();
        let mut target = base.clone();
        if let Some(finite) = FiniteField::new(base).filter(|_| attempt > ATTEMPTS / 4) {
            target = finite.extension(2 + attempt as usize % 6, &mut random);
            constants = constants.into_iter().map(|c| target.embed(c)).collect();
        }

        let value = |_| {
            if target.order().is_some() {
                return numbered_element(&target, &random.word().into());
            }
            let mut small = || target.whole(&random.between(-4 * attempt, 4 * attempt).into());
            constants.iter().fold(small(), |sum, g| target.add(&sum, &target.mul(&small(), g)))
        };
        let images = constants.iter().cloned().chain(field.own_names().iter().map(value)).collect_vec();

        let image: Option<Dense> = f.iter().map(|c| field.substitute(c, &target, &images)).collect();
        match image.map(|image| is_irreducible(&target, &image)) {
            Some(Ok(true)) => return Ok(true),
            Some(Err(error)) if error.kind() != ErrorKind::Undefined => return Err(error),
            _ => {}
        }
    }
    Err(undecided())
}

/// The coordinates of `a` over the first field down the tower that is not an extension.
fn coordinates(field: &Coefficients, a: &Scalar, found: &mut Vec<Scalar>) {
    let Kind::Extension { base, modulus, .. } = field.kind() else { return found.push(a.clone()) };
    let padded = a.dense().iter().cloned().pad_using(modulus.len() - 1, |_| base.zero());
    padded.for_each(|c| coordinates(base, &c, found));
}

/// K[a]/(f) is a field exactly when some element has an irreducible minimal polynomial of full
/// degree over the ground field; one reducible minimal polynomial shows that it is not.
fn by_primitive_element(field: &Coefficients, f: &Dense) -> Result<bool> {
    let ring =
        Coefficients::new(Kind::Extension { base: field.clone(), name: String::new(), modulus: f.clone() });
    let ground = ring.tower().find(|level| !matches!(level.kind(), Kind::Extension { .. })).unwrap_or(field);
    for attempt in 1..=ATTEMPTS {
        let weight = ring.whole(&attempt.into());
        let element =
            ring.generators().iter().fold(ring.zero(), |sum, (_, g)| ring.add(&ring.mul(&weight, &sum), g));
        let (mut span, mut power) = (Span::new(ground, true), ring.one());
        let (minimal, dimension) = loop {
            let mut entries = Vec::new();
            coordinates(&ring, &power, &mut entries);
            let dimension = entries.len();
            if let Some(minimal) =
                span.insert(entries.into_iter().enumerate().filter(|(_, c)| !c.is_zero()).collect())
            {
                break (minimal, dimension);
            }
            power = ring.mul(&power, &element);
        };
        let irreducible = is_irreducible(ground, &minimal)?;
        if !irreducible || minimal.len() == dimension + 1 {
            return Ok(irreducible);
        }
    }
    Err(undecided())
}

/// Decides for a squarefree `f` over QQ.
fn zassenhaus(f: &Dense) -> bool {
    let (whole, _) = Rational::common_denominator(f.iter().map(Scalar::number));
    let degree = f.len() - 1;
    let image = |field: &Coefficients| {
        let image = Univariate(field).monic(&whole.iter().map(|c| field.whole(c)).collect_vec());
        (!image[degree].is_zero() && is_squarefree(field, &image)).then_some(image)
    };
    // A factor's degree is a sum of degrees of factors modulo every good prime.
    let mut possible = vec![true; degree + 1];
    let fields = (2..).filter(|&p| prime::is_prime(p)).map(|p| (p, Coefficients::new(Kind::PrimeField(p))));
    for (p, field, image) in fields.filter_map(|(p, field)| image(&field).map(|f| (p, field, f))).take(12) {
        let mut sums = (0..=degree).map(|d| d == 0).collect_vec();
        for (d, part) in (FiniteField { field: &field, order: p.into() }).distinct_degree(&image) {
            (0..(part.len() - 1) / d).for_each(|_| (d..=degree).rev().for_each(|s| sums[s] |= sums[s - d]));
        }
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        if !possible[1..degree].contains(&true) {
            return true;
        }
    }
    // Past Mignotte's bound, a true factor is read off a product of modular ones.
    let bits = degree as u64 + 2 * whole.iter().map(Integer::bits).max().unwrap_or(0) + 16;
    let fields = proth_primes(bits).map(|p| (Coefficients::new(Kind::Residues(p.clone().into())), p));
    let usable = fields.filter_map(|(field, p)| image(&field).map(|f| (field, p, f))).next();
    let (field, order, image) = usable.expect("only finitely many primes are bad");
    let (ring, rationals, p) = (Univariate(&field), Coefficients::rationals(), Integer::from(order.clone()));
    let finite = FiniteField { field: &field, order };
    let factors =
        finite.distinct_degree(&image).flat_map(|(d, part)| finite.equal_degree(part, d)).collect_vec();
    let centred = |c: &Scalar| {
        let c = &c.number().num;
        Scalar::new(if (c + c) > p { c - &p } else { c.clone() })
    };
    let divides = |subset: Vec<&Dense>| {
        spend(1000);
        possible[subset.iter().map(|g| g.len() - 1).sum::<usize>()] && {
            let product =
                subset.iter().fold(vec![field.whole(&whole[degree])], |product, g| ring.mul(&product, g));
            let candidate = product.iter().map(centred).collect_vec();
            let constant = &candidate[0].number().num;
            let plausible = constant.is_zero() || (&whole[0] * &whole[degree]).div_mod(constant).1.is_zero();
            plausible && Univariate(&rationals).div_rem(f, &candidate).1.is_empty()
        }
    };
    !(1..=factors.len() / 2).flat_map(|k| factors.iter().combinations(k)).any(divides)
}

/// Primes k·2^bits + 1 with small k. Proth's theorem proves each one prime.
fn proth_primes(bits: u64) -> impl Iterator<Item = BigInt> {
    let one_test = bits.saturating_mul(2 * (bits / 64 + 1).pow(2));
    // A test cannot be interrupted, so the expected number of them is charged before the first.
    spend(one_test.saturating_mul(bits / 16));
    let candidates = (1u64..)
        .step_by(2)
        .take_while(move |k| u64::from(k.ilog2()) < bits)
        .map(move |k| (BigInt::from(k) << bits) + 1);
    candidates.filter(|n: &BigInt| (3..1000u32).step_by(2).all(|d| n % d != BigInt::ZERO)).filter(move |n| {
        spend(one_test / 4);
        let mut results = [3, 5, 7].into_iter().map(|base| BigInt::from(base).modpow(&(n >> 1), n));
        results.find(|r| *r != 1.into()).is_some_and(|r| r + 1 == *n)
    })
}
