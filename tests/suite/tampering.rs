//! A changed certificate is refused, unless the engine agrees with all that it then claims.

use serde_json::{Value, json};
use spbw::Result;
use spbw::frontend::{Format, Problem};
use spbw::verify::{Effort, verify};

use crate::certificates::{certified, table_of};
use crate::support::{Choices, check};

/// An `[algebra]` table, two generators of an ideal, and a further element.
const PROBLEMS: [[&str; 4]; 7] = [
    ["family = 'sl(2)'", "e^2", "f^2 + 2*h", "e*f*h + 3"],
    [
        "family = 'weyl(1)'\ncoefficients = 'ZZ'",
        "4*x1*d1 + 2",
        "6*d1^2",
        "5*x1*d1^2 + 7*d1",
    ],
    [
        "variables = ['x', 'y']\ncoefficients = 'ZZ/12'",
        "2*x*y + 3",
        "4*y^2 + x",
        "5*x^2*y + 7",
    ],
    [
        "family = 'exterior(3)'\ncoefficients = 'GF(7)'",
        "e1*e2 + e3",
        "e1 + 2*e2",
        "e2*e3 + e1 + 3",
    ],
    [
        "family = 'operators(Sn, Dx)'",
        "Sn - x",
        "x*Dx - n",
        "Sn*Dx + 1/(n + 2)",
    ],
    [
        "variables = ['S']\ncoefficients = 'QQ[n]/(n^3)'\nrelations = ['S*n = 2*n*S']\ninvertible = ['S']",
        "n*S - n",
        "n^2",
        "S^2*n + 3",
    ],
    [
        "variables = ['x']\ncoefficients = 'GF(5)[s, t]'\nsigma = { x = { s = 't', t = 's' } }",
        "s*x + t^2",
        "s^2*t",
        "t^2*x^2 + s*x",
    ],
];

fn certificate([table, a, b, f]: [&str; 4]) -> Value {
    let mut calls = vec![
        "gb(M)",
        "right_gb(M)",
        "twosided_gb(N)",
        "member(g, M)",
        "member(g*M[1], M)",
        "equal(M, N)",
        "equal(M, [M[2], M[1]])",
        "nf(g, M)",
        "lift(g*M[1] + M[2], M)",
        "syz(M)",
    ];
    if !table.contains("ZZ") && !table.contains("sigma") {
        calls.extend(["vdim(M)", "gkdim(N)"]);
    }

    let lines: String = calls
        .iter()
        .map(|call| format!("'{call}' = '{call}'\n"))
        .collect();
    let file = format!(
        "[algebra]\n{table}\n[input]\nM = ['{a}', '{b}']\nN = ['{a}']\ng = '{f}'\n[compute]\n{lines}"
    );
    let made = certified(&file).unwrap();
    assert_eq!(made.notes, [""; 0]);
    serde_json::from_str(&made.text).unwrap()
}

fn holds(certificate: &Value) -> bool {
    verify(&certificate.to_string(), Effort::Bounded).is_ok_and(|report| report.holds)
}

/// The same certificate with only one of its claims.
fn only(certificate: &Value, claim: usize) -> Value {
    let mut single = certificate.clone();
    single["claims"] = json!([certificate["claims"][claim]]);
    single
}

/// Whether the engine agrees with a claim.
fn is_true(certificate: &Value, claim: &Value) -> Result<bool> {
    let session = Problem::from_reader(table_of(&certificate["algebra"]).as_bytes(), "test.toml")?
        .session()?;
    let truth = |text: String| Ok(session.clone().execute(&text, Format::Json)?.text == "true");

    let plain = |value: &Value| {
        value
            .get("generators")
            .unwrap_or(value)
            .to_string()
            .replace('"', "")
            .replace(',', ", ")
    };
    let sided = |value: &Value| match value["side"].as_str() {
        Some("right") => format!("right({})", plain(value)),
        Some("two-sided") => format!("twosided_gb({})", plain(value)),
        _ => plain(value),
    };
    let (function, arguments) = (
        claim["function"].as_str().unwrap(),
        claim["arguments"].as_array().unwrap(),
    );
    let call = format!(
        "{function}({})",
        arguments.iter().map(sided).collect::<Vec<_>>().join(", ")
    );

    let result = &claim["result"];
    match function {
        "lift" => truth(format!(
            "identical([{}]*{}, [{}])",
            plain(result),
            plain(&arguments[1]),
            plain(&arguments[0])
        )),
        _ if result.is_object() && certificate["lemmas"]["structure"]["is_tangled"] == true => {
            Ok(truth(format!("equal({call}, {})", sided(result)))?
                && (result["side"] == "two-sided" || truth(format!("is_gb({})", sided(result)))?))
        }
        "member" | "equal" | "vdim" | "gkdim" => {
            let answer = session.clone().execute(&call, Format::Json)?.text;
            Ok(serde_json::from_str::<Value>(&answer).unwrap() == *result)
        }
        _ => truth(format!("identical({call}, {})", plain(result))),
    }
}

/// Makes one change somewhere below `value`.
fn mutate(value: &mut Value, choices: &mut Choices) {
    match value {
        Value::Null => {}
        Value::Bool(truth) => *truth = !*truth,
        Value::Number(n) => *value = json!(n.as_i64().unwrap() + [-1, 1][choices.number(..2usize)]),
        Value::String(text) => *text = changed(text, choices),
        Value::Array(items) if items.is_empty() => items.push("1".into()),
        Value::Array(items) => {
            let k = choices.number(..items.len());
            match choices.number(..10) {
                0 => drop(items.remove(k)),
                1 => items.push(items[k].clone()),
                2 => items.swap(0, k),
                _ => mutate(&mut items[k], choices),
            }
        }
        Value::Object(fields) if fields.is_empty() => drop(fields.insert("0".into(), "1".into())),
        Value::Object(fields) => {
            let key = fields
                .keys()
                .nth(choices.number(..fields.len()))
                .unwrap()
                .clone();
            match choices.number(..10) {
                0 => drop(fields.remove(&key)),
                _ => mutate(&mut fields[&key], choices),
            }
        }
    }
}

fn changed(text: &str, choices: &mut Choices) -> String {
    const WORDS: [&[&str]; 4] = [
        &["left", "right", "two-sided"],
        &["lex", "deglex", "degrevlex"],
        &["top", "pot", "toprev", "potrev"],
        &[
            "gb",
            "right_gb",
            "twosided_gb",
            "syz",
            "vdim",
            "gkdim",
            "member",
            "nf",
        ],
    ];
    if let Some(words) = WORDS.iter().find(|words| words.contains(&text)) {
        return words[choices.number(..words.len())].into();
    }

    let digits: Vec<usize> = text
        .match_indices(|c: char| c.is_ascii_digit())
        .map(|(place, _)| place)
        .collect();
    match choices.number(..6) {
        0 => format!("{text} + 1"),
        1 => format!("2*{text}"),
        2 => text
            .rsplit_once([' '])
            .map_or("0", |(start, _)| start.trim_end_matches([' ', '+', '-']))
            .into(),
        3 => text.replacen(" + ", " - ", 1),
        _ if digits.is_empty() => "1".into(),
        _ => {
            let place = digits[choices.number(..digits.len())];
            format!(
                "{}{}{}",
                &text[..place],
                choices.number(1..=7),
                &text[place + 1..]
            )
        }
    }
}

#[test]
fn no_change_makes_a_false_claim_pass() {
    for problem in PROBLEMS {
        let whole = certificate(problem);
        let count = whole["claims"].as_array().unwrap().len();
        for (k, claim) in whole["claims"].as_array().unwrap().iter().enumerate() {
            assert!(
                holds(&only(&whole, k)) && is_true(&whole, claim).unwrap(),
                "{claim}"
            );
        }

        check(250, |choices| {
            let mut certificate = only(&whole, choices.number(..count));
            for _ in 0..choices.number(1..=2) {
                let parts = [
                    "/algebra",
                    "/claims/0/function",
                    "/claims/0/arguments",
                    "/claims/0/arguments",
                    "/claims/0/result",
                    "/claims/0/result",
                    "/claims/0/evidence",
                    "/lemmas",
                ];
                mutate(
                    certificate
                        .pointer_mut(parts[choices.number(..parts.len())])
                        .unwrap(),
                    choices,
                );
            }
            if holds(&certificate) {
                assert!(
                    is_true(&certificate, &certificate["claims"][0])?,
                    "{certificate}"
                );
            }
            Ok(())
        });
    }
}

#[test]
fn no_step_relation_or_inclusion_can_be_dropped() {
    let whole = only(&certificate(PROBLEMS[0]), 0);
    for part in ["steps", "relations", "inclusions", "basis"] {
        let count = whole["lemmas"]["bases"][0][part].as_array().unwrap().len();
        assert!(count > 1, "{part}");

        for k in 0..count {
            let mut shorter = whole.clone();
            shorter["lemmas"]["bases"][0][part]
                .as_array_mut()
                .unwrap()
                .remove(k);
            assert!(!holds(&shorter), "{part} {k}");
        }
    }
}

/// A certificate in the variables x and y that claims 1 to lie outside an ideal. Its evidence takes the generators
/// for a basis, with these relations.
fn forged(algebra: Value, structure: Value, generators: &[&str], relations: Value) -> Value {
    let mut table = json!({"coefficients": "QQ", "variables": ["x", "y"], "order": "degrevlex", "module_order": "top"});
    table
        .as_object_mut()
        .unwrap()
        .extend(algebra.as_object().unwrap().clone());

    let inclusions: Vec<_> = (0..generators.len())
        .map(|k| json!({"sum": {k.to_string(): "1"}}))
        .collect();
    let basis = json!({"basis": Vec::from_iter(0..generators.len()), "relations": relations, "inclusions": inclusions});
    json!({
        "version": 1,
        "algebra": table,
        "lemmas": {"structure": structure, "bases": [basis]},
        "claims": [{
            "name": "c", "function": "member", "result": false,
            "arguments": ["1", {"side": "left", "rank": 1, "generators": generators}],
            "evidence": {"bases": [0], "divisions": [{"sum": {}}]},
        }],
    })
}

#[track_caller]
fn refused(certificate: &Value, reason: &str) {
    let report = verify(&certificate.to_string(), Effort::Bounded).unwrap();
    assert!(
        !report.holds && report.text.contains(reason),
        "{}",
        report.text
    );
}

#[test]
fn a_forgery_is_refused_for_the_right_reason() {
    let (none, koszul) = (|| json!({}), || json!([{"0": "y", "1": "-x"}]));
    let over = |ring: &str| json!({"coefficients": ring});
    assert!(holds(&forged(none(), none(), &["x", "y"], koszul())));

    let weyl = || json!({"relations": ["y*x = x*y + 1"]});
    refused(
        &forged(weyl(), none(), &["x", "y"], koszul()),
        "is not zero",
    );
    refused(
        &forged(weyl(), none(), &["x", "y"], json!([])),
        "no relation covers",
    );
    refused(
        &forged(
            none(),
            none(),
            &["x*y - 1", "x"],
            json!([{"0": "x", "1": "-x*y + 1"}]),
        ),
        "no relation covers",
    );

    // Each of these generates the unit ideal, because its leading coefficient is nilpotent.
    refused(
        &forged(over("ZZ/4"), none(), &["2*x + 1"], json!([])),
        "with a modulus",
    );
    refused(
        &forged(over("QQ[t]/(t^2)"), none(), &["t*x + 1"], json!([])),
        "with a modulus",
    );
    refused(
        &forged(
            over("QQ[t]/(t^2)"),
            json!({"ends_in_field": true}),
            &["t*x + 1"],
            json!([]),
        ),
        "no unit",
    );
    refused(
        &forged(over("GF(4)"), none(), &["2*x + 1"], json!([])),
        "prime",
    );

    // x·s = t·x, so the leading terms of x·s and s·x do not cancel.
    let swap = || json!({"coefficients": "QQ[s, t]", "sigma": {"x": {"s": "t", "t": "s"}}});
    let inverse = |is_tangled| json!({"is_tangled": is_tangled, "preimages": {"x": {"s": ["t"], "t": ["s"]}}});
    refused(
        &forged(swap(), inverse(false), &["s"], json!([])),
        "do not multiply",
    );
    refused(
        &forged(swap(), inverse(true), &["s", "t*x + 1"], json!([])),
        "no relation covers",
    );
}

#[test]
fn relations_that_define_no_algebra_are_refused() {
    for (algebra, structure, reason) in [
        (
            json!({"variables": ["x", "y", "z"], "relations": ["y*x = x*y + y", "z*y = y*z + x"]}),
            json!({}),
            "two values",
        ),
        (
            json!({"relations": ["y*x = x*y + x^3"]}),
            json!({}),
            "does not fit",
        ),
        (
            json!({"relations": ["y*x = x*y", "y*x = 2*x*y"]}),
            json!({}),
            "two relations",
        ),
        (
            json!({"coefficients": "ZZ", "relations": ["y*x = 2*x*y"]}),
            json!({}),
            "no unit",
        ),
        (
            json!({"order": "matrix([1, -1], [0, 1])"}),
            json!({}),
            "well-order",
        ),
        (
            json!({"coefficients": "QQ(t)", "sigma": {"x": {"t": "1"}}}),
            json!({}),
            "injective",
        ),
        (
            json!({"coefficients": "QQ(q)[t]", "sigma": {"x": {"q": "0", "t": "q"}}}),
            json!({"preimages": {"x": {"q": ["t"]}}}),
            "injective",
        ),
        (json!({"coefficients": "QQ[t]/[t^2)"}), json!({}), "no ring"),
        (json!({"order": "blocks(0, 2)"}), json!({}), "no order"),
        (json!({"variables": ["x", "x²"]}), json!({}), "no name"),
        (
            json!({"coefficients": "QQ[t]/(t^2)", "delta": {"x": {"t": "1"}}}),
            json!({}),
            "modulus",
        ),
        (
            json!({"coefficients": "QQ[s, t]/(s^2 - 1, s*t)"}),
            json!({}),
            "no Gröbner basis",
        ),
        (
            json!({"coefficients": "QQ[t]", "delta": {"x": {"t": "1"}, "y": {"t": "t"}}}),
            json!({}),
            "two values",
        ),
        (
            json!({"invertible": ["x"], "relations": ["y*x = 2*x*y"]}),
            json!({}),
            "not those of an inverse",
        ),
        (
            json!({}),
            json!({"relations": ["y*x = x*y + 1"]}),
            "out of place",
        ),
        (
            json!({"coefficients": "QQ[t]"}),
            json!({"delta": {"x": {"t": "1"}}}),
            "out of place",
        ),
    ] {
        refused(&forged(algebra, structure, &[], json!([])), reason);
    }
}

#[test]
fn a_hostile_file_is_refused_within_the_limit_on_work() {
    let weyl = || json!({"relations": ["y*x = x*y + 1"]});
    let deep = "(".repeat(100_000) + "1" + &")".repeat(100_000);
    for (algebra, generator, multiplier, reason) in [
        (weyl(), "x^4000000000", "y", "limit on work"),
        (weyl(), "x", "y^4000000000", "limit on work"),
        (
            json!({"coefficients": "QQ[t]/(t^2 - 3*t - 1)"}),
            "t^4000000000",
            "1",
            "limit on work",
        ),
        (json!({}), "x^4000000000", "x^4000000000", "too large"),
        (json!({}), "x^99999999999999999999", "1", "exponent"),
        (json!({}), "1/0", "1", "no unit"),
        (json!({}), &deep, "1", "too deep"),
        (json!({}), "x\u{1b}[2K", "1", "\\u{1b}"),
    ] {
        refused(
            &forged(algebra, json!({}), &[generator], json!([{"0": multiplier}])),
            reason,
        );
    }

    for text in ["", "[]", "{\"version\": 1}", &"[".repeat(100_000)] {
        assert!(verify(text, Effort::Bounded).is_err());
    }
}

#[test]
fn a_weak_basis_of_the_ideal_cannot_hide_a_vector_that_is_zero() {
    // x·y = x·(3y) − y·(2x) lies in the ideal, though neither generator divides it.
    let each = |k: &str, q: &str| json!({"sum": {k: q}});
    let of_ideal = json!({
        "basis": [0, 1],
        "relations": [{"0": "3*y", "1": "-2*x"}],
        "inclusions": [each("0", "1"), each("1", "1"), each("0", "x"), each("0", "y"), each("1", "x"), each("1", "y")],
    });
    let mut certificate = forged(
        json!({"coefficients": "ZZ", "modulo": ["2*x", "3*y"]}),
        json!({}),
        &[],
        json!([]),
    );
    certificate["lemmas"]["bases"] = json!([of_ideal, {"ideal": 0}]);

    let ideal = |generators: Value| json!({"side": "left", "rank": 1, "generators": generators});
    certificate["claims"] = json!([{
        "name": "G", "function": "gb", "arguments": [ideal(json!([]))], "result": ideal(json!(["x*y"])),
        "evidence": {"bases": [1], "divisions": [{"sum": {"0": "-y", "1": "x"}}]},
    }]);
    refused(&certificate, "not minimal");
}

#[test]
fn calling_an_algebra_tangled_gives_no_other_normal_form() {
    let file = "[algebra]\ncoefficients = 'QQ[t, u]'\nvariables = ['x']\nsigma = { x = { t = 't + u' } }\n\
                [compute]\nr = 'nf(t*x, right([u*x]))'";
    let mut certificate: Value = serde_json::from_str(&certified(file).unwrap().text).unwrap();
    assert!(holds(&certificate));

    certificate["lemmas"]["structure"]["is_tangled"] = true.into();
    certificate["claims"][0]["result"] = "t*x + u*x".into();
    certificate["claims"][0]["evidence"]["divisions"] = json!([{"sum": {"0": "-1"}}]);
    refused(&certificate, "not tangled");
}
