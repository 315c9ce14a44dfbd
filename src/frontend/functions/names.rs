//! The names of functions: those that a user's own name cannot hide, and advice on unknown ones.

use super::table::{FUNCTIONS, Function};
use crate::error::{Error, abridged, error, suggestion};
use crate::holonomic::SPECIAL_FUNCTIONS;
use crate::syntax::unknown_name;

/// The functions of version 1 of the file format. Before a parenthesis they are calls, whatever else
/// has their name. Every other function yields to a user's name, so that adding one changes no file's
/// meaning: `degree(x + 1)` stays a product where `degree` is a parameter. This list must never grow.
const RESERVED: &str = "gb right_gb twosided_gb generators leading_monomials is_gb spoly divide top_divide nf member \
    equal lift syz presentation kernel image intersect quotient eliminate resolution betti ext grade \
    torsion gkdim vdim standard_monomials hilbert_function hilbert_series hilbert_polynomial \
    bfunction annihilator saturate radical_member implicitize solve isolate semigroup \
    semigroup_member apery apery_by_basis semigroup_factor toric_ideal len";

/// Our way to write what Singular, Macaulay2 and other systems call by these names.
const PEER_NAMES: &[(&[&str], &str)] = &[
    (
        &[
            "std",
            "slimgb",
            "groebner",
            "groebnerBasis",
            "groebner_basis",
            "gbasis",
            "interred",
        ],
        "gb",
    ),
    (&["factorize", "factorise"], "factor"),
    (
        &["minAssGTZ", "minAssChar", "minimalPrimes", "decompose"],
        "minimal_primes",
    ),
    (
        &["primdecGTZ", "primdecSY", "primaryDecomposition"],
        "primary_decomposition",
    ),
    (&["twostd"], "twosided_gb"),
    (&["rightstd", "rightStd"], "right_gb"),
    (&["reduce", "NF", "normalForm", "normal_form"], "nf"),
    (
        &[
            "res",
            "mres",
            "nres",
            "sres",
            "fres",
            "minres",
            "freeResolution",
        ],
        "resolution",
    ),
    (&["dim", "GKdim", "Ddim", "dimension"], "gkdim"),
    (&["kbase", "basis"], "standard_monomials"),
    (&["hilb", "hilbertSeries"], "hilbert_series"),
    (&["hilbertPolynomial", "hilbPoly"], "hilbert_polynomial"),
    (&["hilbertFunction"], "hilbert_function"),
    (&["syzygies", "syzygy_module", "ker"], "syz"),
    (&["modulo"], "presentation"),
    (&["division", "quotientRemainder"], "divide"),
    (&["liftstd"], "lift"),
    (&["lead", "leadTerm"], "lt"),
    (&["leadmonom", "leadMonomial"], "lm"),
    (&["leadcoef", "leadCoefficient"], "lc"),
    (&["deg"], "degree"),
    (&["coef", "coeff", "coeffs"], "coefficient"),
    (&["bracket"], "commutator"),
    (&["subst", "sub", "subs"], "substitute"),
    (&["centre"], "center"),
    (&["elim"], "eliminate"),
    (&["sat"], "saturate"),
    (&["size", "ncols", "nrows", "numgens", "length"], "len"),
    (&["gens"], "generators"),
    (&["pdim"], "projective_dimension"),
    (&["Ext"], "ext"),
    (&["ct", "CreativeTelescoping", "Zeilberger"], "telescope"),
    (&["Annihilator"], "annihilator_of"),
    (&["holonomicRank"], "holonomic_rank"),
    (&["WeylClosure"], "weyl_closure"),
    (
        &["restrictionIdeal", "Drestriction", "DrestrictionIdeal"],
        "restrict",
    ),
    (
        &["integralIdeal", "Dintegration", "DintegrationIdeal"],
        "integrate",
    ),
    (&["Tor"], "tor"),
    (&["Hom"], "hom"),
    (&["bfct", "bfctAnn", "globalBFunction"], "bfunction"),
    (&["Sannfs", "AnnFs"], "annihilator"),
    (&["ideal", "module", "matrix"], "[f, g, …]"),
];

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == name)
}

/// The error for a call of `name`, which is no function. `values` are the names that have a value.
pub fn unknown(name: &str, values: &[&str]) -> Error {
    if SPECIAL_FUNCTIONS
        .iter()
        .any(|(special, _)| *special == name)
    {
        return error!(
            Invalid,
            "unknown function `{name}`; it is no element of the algebra, and can stand only inside annihilator_of(…)"
        );
    }

    let advice = match PEER_NAMES.iter().find(|(theirs, _)| theirs.contains(&name)) {
        Some((_, ours)) => format!("; did you mean `{ours}`?"),
        None => suggestion(name, FUNCTIONS.iter().map(Function::name)),
    };
    let shown = abridged(name, 60);
    if !advice.is_empty() {
        return error!(Invalid, "unknown function `{shown}`{advice}");
    }

    // In `xy(x + 1)` the writer probably meant a product, and no call at all.
    let as_value = unknown_name(name, values);
    if as_value.message().contains("for a product") {
        return as_value;
    }
    error!(
        Invalid,
        "unknown function `{shown}`; `spbw list` shows them all"
    )
}
