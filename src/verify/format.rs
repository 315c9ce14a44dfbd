//! The shape of a certificate. Every string that is no name is an element, as `text` reads it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub const VERSION: u64 = 1;

#[derive(Deserialize)]
pub struct Versioned {
    pub version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub version: u64,
    pub algebra: Declaration,
    pub claims: Vec<Claim>,
    #[serde(default)]
    pub lemmas: Lemmas,
}

/// For each variable, a value at some generators of the coefficient ring.
pub type Table<T = String> = BTreeMap<String, BTreeMap<String, T>>;

/// The keys of a problem file's `[algebra]`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Declaration {
    pub coefficients: String,
    pub variables: Vec<String>,
    #[serde(default)]
    pub invertible: Vec<String>,
    #[serde(default)]
    pub relations: Vec<String>,
    #[serde(default)]
    pub sigma: Table,
    #[serde(default)]
    pub delta: Table,
    #[serde(default)]
    pub modulo: Vec<String>,
    pub order: String,
    pub module_order: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub name: String,
    /// The algebra of the arguments, if that is not the certificate's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub algebra: Option<Declaration>,
    pub function: String,
    pub arguments: Vec<Value>,
    pub result: Value,
    #[serde(default)]
    pub evidence: Evidence,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Left,
    Right,
    TwoSided,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Module {
    pub side: Side,
    pub rank: usize,
    pub generators: Vec<Value>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Telescoping {
    pub telescopers: Module,
    pub certificates: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Evidence {
    /// The number of a basis among the lemmas, for each module of the claim.
    pub bases: Vec<usize>,
    /// They are used one after another.
    pub divisions: Vec<Division>,
    /// A vector that lies in just one of two modules.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Value>,
    /// The lemmas of a claim that has an algebra of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lemmas: Option<Lemmas>,
}

/// The evidence that claims share.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lemmas {
    pub structure: Structure,
    pub bases: Vec<Basis>,
}

/// Facts about the algebra that follow from its declaration, but would take a search to find.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Structure {
    /// Whether a last layer `[a]/(m)` belongs to the scalars, so that a is no polynomial variable.
    pub ends_in_field: bool,
    /// Whether the variables move polynomial coefficients so far that leading terms do not multiply.
    pub is_tangled: bool,
    /// The relations, and the values of σ and δ, in which an inverse takes part.
    pub relations: Vec<String>,
    pub sigma: Table,
    pub delta: Table,
    /// For a generator g, the list c_0, …, c_(d−1) with g^d = Σ σ(c_k)·g^k.
    pub preimages: Table<Vec<String>>,
    /// The inverses of those constants in the relations that are no scalars.
    pub units: Vec<String>,
}

/// A sum of left multiples of numbered vectors, as the multiplier for each number.
pub type Sum = BTreeMap<usize, String>;

/// A division of some vector f. Its remainder is factor·f − sum, where the factor is a unit.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Division {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<String>,
    pub sum: Sum,
}

/// A new vector of a module, with factor·value = sum·right.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    pub value: Value,
    pub from: Division,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub right: Option<String>,
}

/// A Gröbner basis of a module, with its proof.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Basis {
    /// In a quotient A/I, the number of a basis of I among the lemmas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ideal: Option<usize>,
    pub steps: Vec<Step>,
    /// The numbers of the generators and steps that make up the basis.
    pub basis: Vec<usize>,
    /// Sums that are zero, and that show it to be a basis.
    pub relations: Vec<Sum>,
    /// Divisions without remainder, which show that it generates the whole module.
    pub inclusions: Vec<Division>,
}
