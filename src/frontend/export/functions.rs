//! The functions that a peer can compute, each as a call of the script's routines.

use super::Peer;
use super::expressions::{Code, Shape, Translator};
use crate::algebra::Side;
use crate::error::Result;
use crate::frontend::functions::{find, unknown};
use crate::ring::Ring;

const EXPORTED: [&str; 27] = [
    "gb",
    "right_gb",
    "twosided_gb",
    "generators",
    "nf",
    "member",
    "equal",
    "lift",
    "syz",
    "presentation",
    "kernel",
    "image",
    "module_sum",
    "intersect",
    "quotient",
    "eliminate",
    "saturate",
    "radical",
    "radical_member",
    "minimal_primes",
    "associated_primes",
    "vdim",
    "gkdim",
    "len",
    "commutator",
    "identical",
    "transpose",
];

/// Refuses a function by its name, before its arguments are looked at.
pub fn require_exported(translator: &Translator, name: &str) -> Result<()> {
    if find(name).is_none() {
        return Err(unknown(name, &[]));
    }
    if !EXPORTED.contains(&name) {
        return Err(translator.refusal(&format!("the function {name}")));
    }
    Ok(())
}

pub fn call(translator: &Translator, name: &str, arguments: &[Code]) -> Result<Code> {
    use Shape::{Count, Element, Ideals, List, Truth, Vector};

    let ring = &translator.ring;
    let (is_singular, is_commutative) = (ring.peer == Peer::Singular, ring.flat().is_commutative());
    let is_over_field = ring.flat().coefficients().is_field();

    let is_right = |code: &Code| {
        matches!(
            code.shape,
            List {
                side: Some(Side::Right),
                ..
            }
        )
    };
    if !["generators", "len", "identical"].contains(&name) && arguments.iter().any(is_right) {
        return Err(translator.refusal(&format!("{name} of a right module")));
    }

    if let ("len", [ideals @ Code { shape: Ideals, .. }]) = (name, arguments) {
        return Ok(Code::call("Count", &[&ideals.text], Count));
    }

    let is_decomposable =
        is_commutative && ring.flat().coefficients().is_rationals_or_finite_field();
    let rows = arguments
        .iter()
        .map(Code::as_rows)
        .collect::<Result<Vec<_>>>()?;
    let rows: Vec<&str> = rows.iter().map(String::as_str).collect();
    let routine = |routine: &str, shape| Code::call(routine, &rows, shape);
    let module = |is_ideal, side| List {
        is_ideal,
        side: Some(side),
    };
    let left = |is_ideal| module(is_ideal, Side::Left);

    let shapes: Vec<Shape> = arguments.iter().map(|argument| argument.shape).collect();
    Ok(match (name, &shapes[..]) {
        ("gb", &[List { is_ideal, .. }]) => routine("Basis", left(is_ideal)),
        ("right_gb" | "twosided_gb", &[List { is_ideal, .. }]) if is_commutative => {
            routine("Basis", left(is_ideal))
        }
        (
            "right_gb",
            &[
                List {
                    is_ideal,
                    side: None,
                },
            ],
        ) if is_singular => routine("RightBasis", module(is_ideal, Side::Right)),
        ("twosided_gb", &[List { is_ideal, .. }]) if is_singular => {
            routine("TwoSidedBasis", module(is_ideal, Side::TwoSided))
        }
        ("generators", &[List { is_ideal, .. }]) => routine(
            "Join",
            List {
                is_ideal,
                side: None,
            },
        ),

        ("nf", &[List { .. }, List { is_ideal, .. }]) if is_over_field => routine(
            "Normal",
            List {
                is_ideal,
                side: None,
            },
        ),
        ("nf", &[f, List { .. }]) if is_over_field => {
            Code::single(routine("Normal", Vector), f == Element)
        }
        ("member", &[Element | Vector, List { .. }]) => routine("Contained", Truth),
        ("equal", &[List { .. }, List { .. }]) => routine("Equal", Truth),
        ("lift", &[List { .. }, List { .. }]) => routine(
            "Lift",
            List {
                is_ideal: false,
                side: None,
            },
        ),
        ("lift", &[_, List { .. }]) => routine("Lift", Vector),

        ("syz" | "presentation", &[List { .. }]) => {
            Code::call("Relations", &[rows[0], "spbwJoin()"], left(false))
        }
        ("presentation", &[List { .. }, List { .. }]) => routine("Relations", left(false)),
        ("kernel", &[List { is_ideal, .. }, List { .. }, List { .. }]) => {
            routine("Kernel", left(is_ideal))
        }
        ("image", &[List { .. }, List { is_ideal, .. }, List { .. }]) => {
            Code::call("Combine", &[rows[2], rows[1]], left(is_ideal))
        }
        ("module_sum", &[m @ List { .. }, n @ List { .. }]) => {
            routine("Join", left(m.has_elements() && n.has_elements()))
        }
        ("intersect", &[List { is_ideal, .. }, List { .. }]) => {
            routine("Intersect", left(is_ideal))
        }
        ("quotient", &[List { .. }, Element | Vector]) => {
            Code::call("Relations", &[rows[1], rows[0]], left(true))
        }
        ("eliminate", &[List { is_ideal, .. }, List { is_ideal: true, .. }])
            if is_over_field && (is_singular || is_commutative && is_ideal) =>
        {
            routine("Eliminate", left(is_ideal))
        }

        ("quotient", &[List { is_ideal, .. }, List { is_ideal: true, .. }]) if is_commutative => {
            routine("Quotient", left(is_ideal))
        }
        ("saturate", &[List { is_ideal, .. }, j]) if is_commutative && j.has_elements() => {
            routine("Saturate", left(is_ideal))
        }
        ("radical_member", &[Element, List { is_ideal: true, .. }]) if is_commutative => {
            routine("RadicalMember", Truth)
        }
        ("minimal_primes", &[List { is_ideal: true, .. }]) if is_decomposable => {
            routine("MinimalPrimes", Ideals)
        }
        ("associated_primes", &[List { is_ideal: true, .. }]) if is_decomposable => {
            routine("AssociatedPrimes", Ideals)
        }
        ("radical", &[List { is_ideal: true, .. }]) if is_decomposable => {
            routine("Radical", left(true))
        }

        ("vdim", &[List { .. }]) if is_over_field => routine("Dimension", Count),
        ("gkdim", &[List { .. }]) if is_over_field => routine("Growth", Count),
        ("len", &[List { .. }]) => routine("Length", Count),
        ("len", &[Vector]) => routine("Rank", Count),
        ("commutator", &[Element, Element]) => Code::call(
            "Commutator",
            &[&arguments[0].text, &arguments[1].text],
            Element,
        ),
        ("identical", &[a, b]) if a.is_list() == b.is_list() => routine("Identical", Truth),
        ("transpose", &[List { .. }]) => routine(
            "Transpose",
            List {
                is_ideal: false,
                side: None,
            },
        ),
        _ => {
            return Err(
                translator.refusal(&format!("{name} with these arguments, in this algebra"))
            );
        }
    })
}

/// `a == b`. Two plain lists of vectors could be meant as matrices or as modules.
pub fn equality(translator: &Translator, a: Code, b: Code) -> Result<Code> {
    let is_matrix = |code: &Code| {
        code.shape
            == Shape::List {
                is_ideal: false,
                side: None,
            }
    };
    if is_matrix(&a) && is_matrix(&b) {
        return Err(translator
            .refusal("`==` on two lists of vectors; write identical(P, Q) or equal(M, N)"));
    }
    call(
        translator,
        if a.shape.is_list() {
            "equal"
        } else {
            "identical"
        },
        &[a, b],
    )
}
