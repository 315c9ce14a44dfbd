//! Scalars and polynomials in a form that serde can carry to another process, without their ring.
//!
//! [`Scalar`] itself implements no trait of serde, because it is public, and a user could then make one that
//! is in no normal form.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::fraction::Fraction;
use super::scalar::Representation;
use super::{Polynomial, Scalar, Term};
use crate::monomial::Monomial;
use crate::number::{Integer, Rational};
use crate::stack::deeper;

#[derive(Serialize, Deserialize)]
enum PortableScalar {
    Word(u64),
    Number(Integer, Integer),
    Sparse(PortablePolynomial),
    Fraction(PortablePolynomial, PortablePolynomial),
    Dense(Vec<PortableScalar>),
}

/// The exponents, the position and the coefficient of each term.
#[derive(Serialize, Deserialize)]
pub struct PortablePolynomial(Vec<(Vec<u32>, u32, PortableScalar)>);

impl From<&Scalar> for PortableScalar {
    fn from(scalar: &Scalar) -> Self {
        deeper(|| match &scalar.0 {
            Representation::Word(a) => Self::Word(*a),
            Representation::Number(a) => Self::Number(a.num.clone(), a.den.clone()),
            Representation::Sparse(f) => Self::Sparse((&**f).into()),
            Representation::Fraction(f) => Self::Fraction((&f.num).into(), (&f.den).into()),
            Representation::Dense(f) => Self::Dense(f.iter().map(Self::from).collect()),
        })
    }
}

impl PortableScalar {
    fn restored(self) -> Scalar {
        deeper(|| match self {
            Self::Word(a) => Scalar::new(a),
            Self::Number(num, den) => Scalar::new(Rational { num, den }),
            Self::Sparse(f) => Scalar::new(f.restored()),
            Self::Fraction(num, den) => Scalar::new(Fraction {
                num: num.restored(),
                den: den.restored(),
            }),
            Self::Dense(f) => Scalar::new(f.into_iter().map(Self::restored).collect::<Vec<_>>()),
        })
    }
}

impl From<&Polynomial> for PortablePolynomial {
    fn from(f: &Polynomial) -> Self {
        let parts = |Term {
                         monomial,
                         coefficient,
                     }: &Term| {
            (
                monomial.exponents.to_vec(),
                monomial.position,
                coefficient.into(),
            )
        };
        Self(f.iter().map(parts).collect())
    }
}

impl PortablePolynomial {
    pub fn restored(self) -> Polynomial {
        let terms = self.0.into_iter();
        terms
            .map(|(exponents, position, c)| {
                Term::new(Monomial::new(&exponents, position), c.restored())
            })
            .collect()
    }
}

/// With [`deserialize`], this serves `#[serde(with)]` on a list of scalars.
pub fn serialize<S: Serializer>(scalars: &[Scalar], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(scalars.iter().map(PortableScalar::from))
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Scalar>, D::Error> {
    let scalars = Vec::<PortableScalar>::deserialize(deserializer)?;
    Ok(scalars.into_iter().map(PortableScalar::restored).collect())
}
