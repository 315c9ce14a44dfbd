//! Whether a modulus is irreducible, so that K\[a\]/(m) is a field.
//!
//! No answer is a guess. When the tests below run out of attempts, the result is an error.
//!
//! | Field | File | Method |
//! |---|---|---|
//! | finite | `../factor` | distinct-degree factorisation |
//! | QQ, or K(t…) over QQ or a finite field | `../factor` | a whole factorisation |
//! | any other, when m′ = 0 | `inseparable` | p-th powers among the coefficients |
//! | any other K(t…) | `specialisation` | values for the parameters |
//! | K\[b\]/(n) | `primitive_element` | a minimal polynomial over a smaller field |

mod inseparable;
mod primitive_element;
mod specialisation;

use super::factor::FiniteField;
use super::univariate::Univariate;
use super::{Coefficients, Kind, Scalar};
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::stack::deeper;

/// How many choices a test tries. Most choices are good, so an irreducible polynomial hardly ever
/// needs more than a few.
const ATTEMPTS: i64 = 40;

/// Decides for a monic `f` of positive degree over a field.
pub fn is_irreducible(field: &Coefficients, f: &[Scalar], context: &Context) -> Result<bool> {
    let degree = f.len() - 1;
    if degree == 1 {
        return Ok(true);
    }
    if let Some(finite) = FiniteField::new(field) {
        return finite.is_irreducible(f, context);
    }
    if field.has_factorisation() {
        return Ok(matches!(
            Univariate(field).factors(f, context)?[..],
            [(_, 1)]
        ));
    }
    if Univariate(field).derivative(f, context)?.is_empty() {
        return inseparable::is_irreducible(field, f, context);
    }

    match field.kind() {
        Kind::Fractions(fractions) => {
            deeper(|| specialisation::is_irreducible(field, &fractions.base, f, context))
        }
        Kind::Extension { .. } => primitive_element::is_irreducible(field, f, context),
        Kind::Rationals
        | Kind::PrimeField(_)
        | Kind::Integers
        | Kind::Residues(_)
        | Kind::Polynomials(_)
        | Kind::Quotient(_) => {
            unreachable!("{field} is no field, or has been dealt with")
        }
    }
}

/// The error of a test that has used all its attempts.
fn undecided() -> Error {
    error!(
        Undefined,
        "the modulus appears to be reducible: no test could show that it is irreducible; for a \
         quotient that need not be a field, declare a variable and use the key `modulo`"
    )
}

#[cfg(test)]
mod tests {
    use crate::error::ErrorKind;
    use crate::ring::Coefficients;

    #[test]
    fn each_test_accepts_an_irreducible_modulus() {
        for description in [
            "GF(2)[a]/(a^4 + a + 1)",
            "QQ[a]/(a^3 - 2)",
            // This one splits modulo every prime.
            "QQ[a]/(a^4 - 10*a^2 + 1)",
            "QQ(t)[a]/(a^2 - t)",
            "GF(2)(t)[a]/(a^2 + a + t^2 + t + t^3 + t^4)",
            "GF(3)(t)[a]/(a^3 - t)",
            "QQ[b]/(b^2 - 2)[a]/(a^2 - 3)",
        ] {
            assert!(description.parse::<Coefficients>().is_ok(), "{description}");
        }
    }

    #[test]
    fn no_test_takes_a_reducible_modulus_for_a_field() {
        for description in [
            "GF(2)[a]/(a^4 + a^2 + 1)",
            "QQ[a]/(a^4 + 4)",
            "QQ[a]/((a^2 + 1)^2)",
            "GF(3)(t)[a]/(a^3 - t^3)",
            "GF(3)(t)[b]/(b^3 - t)[a]/(a^3 - t)",
            "QQ[b]/(b^2 - 2)[a]/(a^2 - 8)",
            "QQ(t)[a]/(a^2 - t^2)",
            "GF(2)(t)[a]/(a^2 + a + t^2 + t)",
        ] {
            let ring: Coefficients = description.parse().unwrap();
            assert!(ring.as_quotient().is_some(), "{description}");
        }

        let undecided = "QQ[i]/(i^2 + 1)(t)[a]/(a^2 + t^2)".parse::<Coefficients>();
        assert_eq!(undecided.unwrap_err().kind(), ErrorKind::Undefined);
    }
}
