//! The `serde` feature.

use serde_json::json;
use spbw::{Declaration, Result, families};

#[test]
fn a_declaration_has_the_keys_of_an_algebra_table() -> Result<()> {
    let table = json!({"coefficients": "QQ[t]", "variables": ["d", "s"], "relations": ["[d, t] = 1"], "sigma": {"s": {"t": "t - 1"}}});
    let declaration: Declaration = serde_json::from_value(table.clone()).unwrap();

    assert_eq!(
        declaration.build()?.parse("d*s*t")?.to_string(),
        "(t - 1)*d*s + s"
    );
    assert_eq!(serde_json::to_value(&declaration).unwrap(), table);
    assert!(serde_json::from_value::<Declaration>(json!({"varaibles": ["x"]})).is_err());
    Ok(())
}

#[test]
fn a_family_reads_back_as_the_same_algebra() -> Result<()> {
    let text = serde_json::to_string(&families::q_heisenberg(1, "q + 1").order("lex")).unwrap();
    let algebra = serde_json::from_str::<Declaration>(&text)
        .unwrap()
        .build()?;
    assert_eq!(algebra.parse("y1*x1")?.to_string(), "(q + 1)*x1*y1");
    Ok(())
}

#[test]
fn results_are_written_as_in_the_json_output() -> Result<()> {
    let ideal = families::commutative(2).build()?.ideal(["x1", "x2"])?;

    assert_eq!(
        serde_json::to_value(ideal.syzygies()?).unwrap()["generators"],
        json!([["-x2", "x1"]])
    );
    assert_eq!(
        serde_json::to_value(ideal.betti()?).unwrap()["total"],
        json!([1, 2, 1])
    );
    assert_eq!(
        serde_json::to_value(ideal.divide("x1 + 3")?).unwrap()["quotients"],
        json!(["1", "0"])
    );
    Ok(())
}
