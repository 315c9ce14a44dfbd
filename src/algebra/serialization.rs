//! Support for serde, behind the feature `serde`.
//!
//! A [`Declaration`] has the keys and the shapes of a problem file's `[algebra]` table, except for
//! the key `file`. Elements and vectors are written as the JSON output writes them. They cannot be
//! read back without their algebra, so use [`Algebra::parse`](super::Algebra::parse) for that.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use super::{Declaration, Element, Gsi, StatedImage, Vector};
use crate::syntax::Text;

/// An element is the string that `Display` prints.
impl<R: Gsi> Serialize for Element<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A vector is the array of its entries.
impl<R: Gsi> Serialize for Vector<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.entries())
    }
}

/// A declaration is written as an `[algebra]` table. Keys that were not set are left out.
impl Serialize for Declaration {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let table = Table {
            coefficients: self.coefficients.clone().map(Value),
            family: self.family.as_ref().map(|call| Value(call.text())),
            variables: self.variables.iter().cloned().map(Value).collect(),
            relations: self.relations.iter().cloned().map(Value).collect(),
            modulo: self.modulo.iter().cloned().map(Value).collect(),
            invertible: self.invertible.iter().cloned().map(Value).collect(),
            order: self.order.clone().map(Value),
            module_order: self.module_order.clone().map(Value),
            sigma: nested(&self.sigma)?,
            delta: nested(&self.delta)?,
        };
        table.serialize(serializer)
    }
}

/// A declaration is read from an `[algebra]` table. Unknown keys are refused, and so is `file`. The
/// values are checked by [`Declaration::build`].
impl<'de> Deserialize<'de> for Declaration {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let table = Table::deserialize(deserializer)?;
        let text = |Value(text)| text;

        Ok(Self {
            coefficients: table.coefficients.map(text),
            family: table.family.map(|call| text(call).into()),
            variables: table.variables.into_iter().map(text).collect(),
            relations: table.relations.into_iter().map(text).collect(),
            modulo: table.modulo.into_iter().map(text).collect(),
            invertible: table.invertible.into_iter().map(text).collect(),
            order: table.order.map(text),
            module_order: table.module_order.map(text),
            sigma: listed(&table.sigma),
            delta: listed(&table.delta),
            origin: None,
        })
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Declaration", default, deny_unknown_fields)]
struct Table {
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    variables: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    relations: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    modulo: Vec<Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    invertible: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    order: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    module_order: Option<Value>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    sigma: ImageTable,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    delta: ImageTable,
}

/// Images under σ or δ, found by the variable and then by the generator.
type ImageTable = BTreeMap<String, BTreeMap<String, Value>>;

fn nested<E: ser::Error>(images: &[StatedImage]) -> Result<ImageTable, E> {
    let mut table = ImageTable::new();
    for StatedImage {
        variable,
        generator,
        image,
    } in images
    {
        let of_variable = table.entry(variable.text.clone()).or_default();
        if of_variable
            .insert(generator.text.clone(), Value(image.clone()))
            .is_some()
        {
            let (t, x) = (&generator.text, &variable.text);
            return Err(E::custom(format!(
                "the image of {t} for {x} is given twice"
            )));
        }
    }
    Ok(table)
}

fn listed(table: &ImageTable) -> Vec<StatedImage> {
    let mut images = Vec::new();
    for (variable, of_variable) in table {
        for (generator, Value(image)) in of_variable {
            images.push(StatedImage::new(variable, generator, &image.text));
        }
    }
    images
}

/// A value in the table. It is written as a string. A whole number is read too.
struct Value(Text);

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.text)
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(ValueVisitor)
    }
}

/// A decimal number is refused. Serde has rounded it to binary by now, so its digits are lost.
struct ValueVisitor;

impl de::Visitor<'_> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a whole number")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        Ok(Value(Text::new(text)))
    }

    fn visit_i64<E: de::Error>(self, n: i64) -> Result<Value, E> {
        self.visit_str(&n.to_string())
    }

    fn visit_u64<E: de::Error>(self, n: u64) -> Result<Value, E> {
        self.visit_str(&n.to_string())
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{from_value, json, to_value};

    use crate::algebra::{Declaration, Side, families};

    #[test]
    fn a_declaration_is_an_algebra_table() -> Result<(), Box<dyn std::error::Error>> {
        let table = json!({
            "coefficients": "QQ[t]",
            "variables": ["d", "s"],
            "sigma": {"s": {"t": "t - 1"}},
            "delta": {"d": {"t": "1"}},
        });
        let declaration: Declaration = from_value(table.clone())?;
        assert_eq!(to_value(&declaration)?, table);

        let algebra = declaration.build()?;
        assert_eq!(to_value(algebra.parse("d*t")?)?, json!("t*d + 1"));
        assert_eq!(
            to_value(algebra.vector(["s*t", "0"])?)?,
            json!(["(t - 1)*s", "0"])
        );
        assert_eq!(to_value(Side::TwoSided)?, json!("two-sided"));

        let family = families::q_heisenberg(1, "q");
        assert_eq!(to_value(family)?, json!({"family": "q_heisenberg(1, q)"}));
        assert!(from_value::<Declaration>(json!({"file": "weyl.toml"})).is_err());
        Ok(())
    }
}
