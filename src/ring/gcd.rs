//! Greatest common divisors of polynomials in several variables, by the heuristic method of Char,
//! Geddes and Gonnet.
//!
//! A variable is replaced by a large element ξ of a Euclidean domain, and the gcd of the images is
//! expanded in powers of ξ. If the result divides both polynomials it is their gcd. The domain is
//! ZZ, or K[t] for one of the variables when the coefficients form a field K.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigInt;

use super::polynomial::{Polynomial, PolynomialRing};
use super::univariate::{Dense, Univariate, trimmed};
use super::{Coefficients, Kind, Ring, Scalar, terms};
use crate::control::{spend, stop};
use crate::error::error;
use crate::monomial::Monomial;
use crate::number::{Integer, prime};
use crate::stack::deeper;

/// Dense images of higher degree would not fit in memory.
const DEGREE_LIMIT: u32 = 10_000_000;

trait Euclidean {
    type Element: Clone + PartialEq;
    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn sub_mul(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element);
    /// Division with the remainder of least height.
    fn div_rem(&self, a: &Self::Element, b: &Self::Element) -> (Self::Element, Self::Element);
    fn gcd(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn height(&self, a: &Self::Element) -> u64;
    /// An element of greater height than twice any of the given height; `attempt` varies it.
    fn point(&self, height: u64, attempt: u64) -> Self::Element;
    /// Whether a cheap test proves that `variable` does not occur in the gcd.
    fn is_absent(&self, _f: &Sparse<Self>, _g: &Sparse<Self>, _variable: usize) -> bool {
        false
    }
}

/// Terms in lexicographic order.
type Sparse<D> = BTreeMap<Monomial, <D as Euclidean>::Element>;

struct Whole;

impl Euclidean for Whole {
    type Element = Integer;
    fn zero(&self) -> Integer {
        Integer::ZERO
    }
    fn one(&self) -> Integer {
        Integer::ONE
    }
    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        a * b
    }
    fn neg(&self, a: &Integer) -> Integer {
        -a
    }
    fn sub_mul(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        spend(30 + a.words() * b.words());
        sum.sub_mul(a, b);
    }
    fn div_rem(&self, a: &Integer, b: &Integer) -> (Integer, Integer) {
        spend(30 + a.words() * b.words());
        let (q, r) = a.div_mod(b);
        if (&r + &r).abs() > b.abs() { (&q + &Integer::ONE, &r - b) } else { (q, r) }
    }
    fn gcd(&self, a: &Integer, b: &Integer) -> Integer {
        a.gcd(b)
    }
    fn height(&self, a: &Integer) -> u64 {
        a.bits()
    }
    fn point(&self, height: u64, attempt: u64) -> Integer {
        ((BigInt::from(1) << (height + 8)) + (2 * attempt + 3)).into()
    }

    /// The gcd's degree is at most that of the gcd of images in GF(p)[variable] that keep their degrees.
    fn is_absent(&self, f: &Sparse<Self>, g: &Sparse<Self>, variable: usize) -> bool {
        const P: u64 = 4_294_967_291;
        let image = |f: &Sparse<Self>| {
            let mut image = vec![0; degree::<Self>(f, variable) as usize + 1];
            for (m, c) in f {
                let others = m.support().filter(|&(i, _)| i != variable);
                let values =
                    others.map(|(i, e)| prime::power((i as u64 + 1) * 2_654_435_761 % P, e.into(), P));
                let slot = &mut image[m.exponents[variable] as usize];
                *slot = prime::add(*slot, values.fold(c.residue(P), |a, b| a * b % P), P);
            }
            (image.last() != Some(&0)).then(|| image.into_iter().map(Scalar::new).collect_vec())
        };
        let field = Coefficients::new(Kind::PrimeField(P));
        image(f).zip(image(g)).is_some_and(|(f, g)| Univariate(&field).gcd(&f, &g).len() == 1)
    }
}

impl Euclidean for Univariate<'_> {
    type Element = Dense;
    fn zero(&self) -> Dense {
        Vec::new()
    }
    fn one(&self) -> Dense {
        vec![self.0.one()]
    }
    fn mul(&self, a: &Dense, b: &Dense) -> Dense {
        Univariate::mul(*self, a, b)
    }
    fn neg(&self, a: &Dense) -> Dense {
        self.sub(&[], a)
    }
    fn sub_mul(&self, sum: &mut Dense, a: &Dense, b: &Dense) {
        *sum = self.sub(sum, &Univariate::mul(*self, a, b));
    }
    fn div_rem(&self, a: &Dense, b: &Dense) -> (Dense, Dense) {
        Univariate::div_rem(*self, a, b)
    }
    fn gcd(&self, a: &Dense, b: &Dense) -> Dense {
        Univariate::gcd(*self, a, b)
    }
    fn height(&self, a: &Dense) -> u64 {
        a.len() as u64
    }
    fn point(&self, height: u64, attempt: u64) -> Dense {
        let lower =
            (0..height).map(|i| self.0.whole(&u64::from(i < 64 && (attempt + 1) >> i & 1 == 1).into()));
        lower.chain([self.0.one()]).collect()
    }
}

fn degree<D: Euclidean + ?Sized>(f: &Sparse<D>, variable: usize) -> u32 {
    f.keys().map(|m| m.exponents[variable]).max().unwrap_or(0)
}

fn content<D: Euclidean>(domain: &D, f: &Sparse<D>) -> D::Element {
    let one = domain.one();
    f.values().fold(domain.zero(), |g, c| if g == one { g } else { domain.gcd(&g, c) })
}

fn primitive<D: Euclidean>(domain: &D, f: &Sparse<D>) -> (D::Element, Sparse<D>) {
    let content = content(domain, f);
    let part = f.iter().map(|(m, c)| (m.clone(), domain.div_rem(c, &content).0));
    let part = if content == domain.one() { f.clone() } else { part.collect() };
    (content, part)
}

fn scaled<D: Euclidean>(domain: &D, c: &D::Element, mut f: Sparse<D>) -> Sparse<D> {
    if *c != domain.one() {
        f.values_mut().for_each(|a| *a = domain.mul(c, a));
    }
    f
}

/// f/g, if the division is exact.
fn divide<D: Euclidean>(domain: &D, f: &Sparse<D>, g: &Sparse<D>) -> Option<Sparse<D>> {
    let (lead, lead_coefficient) = g.last_key_value()?;
    let bound = f.keys().fold(lead.clone(), |all, m| all.lcm(m));
    let (zero, mut rest, mut quotient) = (domain.zero(), f.clone(), Vec::new());
    while let Some((m, c)) = rest.pop_last() {
        if c == zero {
            continue;
        }
        let (q, r) = domain.div_rem(&c, lead_coefficient);
        if r != zero || !lead.divides(&m) || !m.divides(&bound) {
            return None;
        }
        let shift = m.over(lead);
        for (n, b) in g.iter().rev().skip(1) {
            domain.sub_mul(rest.entry(n.times(&shift)).or_insert_with(|| domain.zero()), &q, b);
        }
        quotient.push((shift, q));
    }
    Some(quotient.into_iter().rev().collect())
}

fn evaluate<D: Euclidean>(domain: &D, f: &Sparse<D>, variable: usize, point: &D::Element) -> Sparse<D> {
    let mut image = Sparse::<D>::new();
    let (mut exponent, mut negated_power) = (0, domain.neg(&domain.one()));
    for (m, c) in f.iter().sorted_by_key(|(m, _)| m.exponents[variable]) {
        while exponent < m.exponents[variable] {
            spend(domain.height(&negated_power) / 8);
            (exponent, negated_power) = (exponent + 1, domain.mul(point, &negated_power));
        }
        domain.sub_mul(
            image.entry(m.clone().with(variable, 0)).or_insert_with(|| domain.zero()),
            c,
            &negated_power,
        );
    }
    image.retain(|_, c| *c != domain.zero());
    image
}

fn expand<D: Euclidean>(domain: &D, image: Sparse<D>, variable: usize, point: &D::Element) -> Sparse<D> {
    let (zero, mut f) = (domain.zero(), Sparse::<D>::new());
    for (m, mut rest) in image {
        for exponent in 0.. {
            let (quotient, digit) = domain.div_rem(&rest, point);
            if digit != zero {
                f.insert(m.clone().with(variable, exponent), digit);
            }
            if quotient == zero {
                break;
            }
            rest = quotient;
        }
    }
    f
}

/// [h, f/h, g/h] for the gcd h of two non-zero polynomials.
fn cancel<D: Euclidean>(domain: &D, f: &Sparse<D>, g: &Sparse<D>) -> [Sparse<D>; 3] {
    let ((a, f), (b, g)) = (primitive(domain, f), primitive(domain, g));
    let common = domain.gcd(&a, &b);
    let [h, f, g] = deeper(|| cancel_primitive(domain, f, g));
    let rest = |c, f| scaled(domain, &domain.div_rem(c, &common).0, f);
    [scaled(domain, &common, h), rest(&a, f), rest(&b, g)]
}

fn cancel_primitive<D: Euclidean>(domain: &D, f: Sparse<D>, g: Sparse<D>) -> [Sparse<D>; 3] {
    let n = f.keys().next().map_or(0, |m| m.exponents.len());
    let one = || Sparse::<D>::from([(Monomial::one(n), domain.one())]);
    let used = (0..n).filter(|&v| degree::<D>(&f, v) > 0 || degree::<D>(&g, v) > 0).collect_vec();
    let absent =
        |&v: &usize| degree::<D>(&f, v) == 0 || degree::<D>(&g, v) == 0 || domain.is_absent(&f, &g, v);
    let (absent, present): (Vec<usize>, Vec<usize>) = used.into_iter().partition(absent);
    let Some(&variable) = present.last() else { return [one(), f, g] };
    let checked =
        |h: Sparse<D>| Some((divide(domain, &f, &h)?, divide(domain, &g, &h)?)).map(|(f, g)| [h, f, g]);
    if !absent.is_empty() {
        // The gcd divides each coefficient of f and g as polynomials in the absent variables.
        let coefficients = |f: &Sparse<D>| {
            let mut groups = BTreeMap::<Vec<u32>, Sparse<D>>::new();
            for (m, c) in f {
                let rest = absent.iter().fold(m.clone(), |m, &v| m.with(v, 0));
                groups
                    .entry(absent.iter().map(|&v| m.exponents[v]).collect())
                    .or_default()
                    .insert(rest, c.clone());
            }
            groups.into_values()
        };
        let parts = coefficients(&f).chain(coefficients(&g)).sorted_by_key(BTreeMap::len);
        let fold = |h: Sparse<D>, part| {
            if divide(domain, &part, &h).is_some() {
                return h;
            }
            let [h, ..] = cancel(domain, &h, &part);
            h
        };
        return parts.reduce(fold).and_then(checked).expect("a common divisor of the coefficients divides");
    }
    let height = |f: &Sparse<D>| f.values().map(|c| domain.height(c)).max().unwrap_or(0);
    let mut height = height(&f).min(height(&g));
    for attempt in 0.. {
        let point = domain.point(height, attempt);
        let images = [&f, &g].map(|f| evaluate(domain, f, variable, &point));
        if images.iter().all(|image| !image.is_empty()) {
            let [h, ..] = cancel(domain, &images[0], &images[1]);
            if let Some(found) = checked(primitive(domain, &expand(domain, h, variable, &point)).1) {
                return found;
            }
        }
        height += height / 3 + 1;
    }
    unreachable!("a large enough point always succeeds")
}

impl PolynomialRing {
    /// [h, f/h, g/h] for a gcd h of two non-zero polynomials over ZZ or a field.
    pub fn cancel(&self, f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
        let is_one = |f: &Polynomial| matches!(&f[..], [(m, c)] if m.is_constant() && c.is_one());
        if is_one(f) || is_one(g) {
            return [self.one(), f.clone(), g.clone()];
        }
        if f == g {
            return [f.clone(), self.one(), self.one()];
        }
        // Powers of single variables are common, and would only inflate the images.
        let lowest = |f: &Polynomial| f.iter().fold(f[0].0.clone(), |all, (m, _)| all.gcd(m));
        let (a, b) = (lowest(f), lowest(g));
        let lowered = |f: &Polynomial, by| f.iter().map(|(m, c)| (m.over(by), c.clone())).collect_vec();
        let (f, g) = (lowered(f, &a), lowered(g, &b));
        if f[0].0.degree().max(g[0].0.degree()) > DEGREE_LIMIT.into() {
            stop(error!(Limit, "the degree of a fraction passes the limit of {DEGREE_LIMIT}"));
        }
        let [h, f, g] =
            if self.base.is_field() { self.cancel_over_field(&f, &g) } else { cancel_over_integers(&f, &g) };
        let raised = |f: Polynomial, by: Monomial| f.into_iter().map(|(m, c)| (m.times(&by), c)).collect();
        [raised(h, a.gcd(&b)), raised(f, a.over(&b)), raised(g, b.over(&a))]
            .map(|f| terms::sorted(&self.order, f))
    }

    fn cancel_over_field(&self, f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
        let nested = |f: &Polynomial| {
            let mut nested = Sparse::<Univariate>::new();
            for (m, c) in f {
                let (dense, i) = (nested.entry(m.clone().with(0, 0)).or_default(), m.exponents[0] as usize);
                dense.resize(dense.len().max(i + 1), self.base.zero());
                dense[i] = c.clone();
            }
            nested
        };
        let flat = |(m, dense): (Monomial, Dense)| {
            let present = trimmed(dense).into_iter().zip(0..).filter(|(c, _)| !c.is_zero());
            present.map(move |(c, i)| (m.clone().with(0, i), c))
        };
        cancel(&Univariate(&self.base), &nested(f), &nested(g))
            .map(|f| f.into_iter().flat_map(flat).collect())
    }
}

fn cancel_over_integers(f: &Polynomial, g: &Polynomial) -> [Polynomial; 3] {
    let whole = |f: &Polynomial| f.iter().map(|(m, c)| (m.clone(), c.number().num.clone())).collect();
    cancel(&Whole, &whole(f), &whole(g))
        .map(|f| f.into_iter().rev().map(|(m, c)| (m, Scalar::new(c))).collect())
}
