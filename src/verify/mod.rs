//! The checker of certificates. It shares no code with the rest of the crate.
//!
//! ```
//! use spbw::verify::{Effort, verify};
//!
//! let certificate = r#"{"version": 1,
//!     "algebra": {"coefficients": "QQ", "variables": ["x"], "order": "lex", "module_order": "top"},
//!     "lemmas": {"bases": [{"basis": [0], "inclusions": [{"sum": {"0": "1"}}]}]},
//!     "claims": [{"name": "n", "function": "vdim", "result": 3, "evidence": {"bases": [0]},
//!                 "arguments": [{"side": "left", "rank": 1, "generators": ["x^3"]}]}]}"#;
//! assert!(verify(certificate, Effort::Bounded)?.holds);
//! assert!(!verify(&certificate.replace("x^3", "x^4"), Effort::Bounded)?.holds);
//! # Ok::<(), spbw::verify::NoCertificate>(())
//! ```
//!
//! It computes no basis, divides by none, and takes no gcd of polynomials. It multiplies out the sums
//! that the certificate gives, and compares leading terms. `docs/certificate-format.md` describes the file.
//!
//! To audit it, read the files in this order. Each uses only those before it.
//!
//! | File | What it holds |
//! |---|---|
//! | `format` | The shape of the JSON |
//! | `failure` | How a check fails, and the limit on work |
//! | `order` | Monomials and their orders |
//! | `ring` | The arithmetic of coefficients |
//! | `text` | How elements and rings are read |
//! | `twist` | σ and δ on any coefficient |
//! | `algebra` | The product, straight from the relations |
//! | `axioms` | Why the relations define a σ-PBW extension |
//! | `opposite` | Right modules as left modules |
//! | `leading` | Leading terms, and what they divide |
//! | `criterion` | Why some vectors are a Gröbner basis |
//! | `basis` | Why they are a basis of the given module, and what that decides |
//! | `reduced` | Why a result is the reduced basis |
//! | `dimension` | Counting standard monomials |
//! | `checker` | The algebra and the bases that several claims share |
//! | `words` | The phrases in which a claim is stated |
//! | `claims` | What each function claims, in words and as a check |

mod algebra;
mod axioms;
mod basis;
mod checker;
mod claims;
mod criterion;
mod dimension;
mod failure;
pub(crate) mod format;
mod leading;
mod opposite;
mod order;
mod reduced;
mod ring;
mod text;
mod twist;
mod words;

use std::fmt;

pub(crate) use checker::Checker;
pub(crate) use failure::allowance;
use failure::{Check, Meter};
use format::{Certificate, Claim, Declaration, VERSION, Versioned};

/// How long a check may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Work in proportion to the size of the file, so that a hostile file is soon refused.
    Bounded,
    /// As long as it takes.
    Unbounded,
}

/// What the checker found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Whether every claim is proved.
    pub holds: bool,
    /// The algebra and each proved claim in words, and the reason for each failure.
    pub text: String,
}

/// The reason why a text is no certificate at all.
#[derive(Clone, Debug)]
pub struct NoCertificate(String);

impl fmt::Display for NoCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "this is no certificate: {}", self.0)
    }
}

impl std::error::Error for NoCertificate {}

/// Checks the text of a certificate.
pub fn verify(text: &str, effort: Effort) -> Result<Report, NoCertificate> {
    let certificate = read(text)?;
    let meter = failure::meter(match effort {
        Effort::Bounded => allowance(text.len()),
        Effort::Unbounded => u64::MAX,
    });

    let Certificate {
        algebra,
        lemmas,
        claims,
        ..
    } = &certificate;
    let mut checker = match Checker::new(algebra, &lemmas.structure, meter.clone()) {
        Ok(checker) => checker,
        Err(reason) => {
            let text = format!("The algebra is NOT ACCEPTED: {reason}.\nNo claim is proved.\n");
            return Ok(Report { holds: false, text });
        }
    };

    let mut text = axioms::in_words(algebra, &lemmas.structure);
    let mut proved = 0;
    for claim in claims {
        let name = claim.name.escape_debug();
        let checked = match &claim.algebra {
            Some(own) => in_own_algebra(claim, own, meter.clone()),
            None => checker.check(claim, &lemmas.bases),
        };
        match checked {
            Ok(statement) => {
                proved += 1;
                text += &format!("\nClaim {name} holds.\n{statement}");
            }
            Err(reason) => text += &format!("\nClaim {name} is NOT PROVED: {reason}.\n"),
        }
    }

    text += &format!("\nClaims proved: {proved} of {}.\n", claims.len());
    Ok(Report {
        holds: proved == claims.len(),
        text,
    })
}

fn in_own_algebra(claim: &Claim, algebra: &Declaration, meter: Meter) -> Check<String> {
    let lemmas = claim
        .evidence
        .lemmas
        .as_ref()
        .ok_or("its lemmas are missing")?;
    let statement = Checker::new(algebra, &lemmas.structure, meter)?.check(claim, &lemmas.bases)?;

    let words = axioms::in_words(algebra, &lemmas.structure);
    Ok(format!(
        "  It has an algebra of its own. {words}{statement}"
    ))
}

fn read(text: &str) -> Result<Certificate, NoCertificate> {
    let text = text.trim_start_matches('\u{feff}');
    let malformed = |error: serde_json::Error| {
        let (line, cause) = (error.line(), failure::quoted(&error.to_string()));
        NoCertificate(format!("line {line} has the fault {cause}"))
    };

    // A later version may have another shape, so the version is read first.
    let Versioned { version } = serde_json::from_str(text).map_err(malformed)?;
    if version != VERSION {
        let reason = format!("it has version {version}, and this checker reads version {VERSION}");
        return Err(NoCertificate(reason));
    }
    serde_json::from_str(text).map_err(malformed)
}
