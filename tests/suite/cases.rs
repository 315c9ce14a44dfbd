//! Problem files with answers that were computed independently; `source` in each says by what.

use std::path::Path;

use serde_json::Value;
use spbw::frontend::{Format, Problem};
use spbw::{Algebra, Coefficients, Error, ErrorKind, Options, Ring, Scalar};

use crate::support::{files, root};

/// An expected answer as this crate spells it. What the crate printed is compared as it stands, so a
/// result that is not in normal form fails.
fn respelt(expected: &Value, algebra: &Algebra) -> Value {
    match expected {
        Value::String(text) => algebra
            .parse(text)
            .map_or_else(|_| text.clone(), |f| f.to_string())
            .into(),
        Value::Array(items) => items.iter().map(|item| respelt(item, algebra)).collect(),
        Value::Object(fields) => fields
            .iter()
            .map(|(name, item)| (name.clone(), respelt(item, algebra)))
            .collect(),
        other => other.clone(),
    }
}

/// A Hilbert series or polynomial, or a b-function, which belongs to no algebra, as a rational function.
fn as_series(value: &Value) -> Option<Scalar> {
    let functions: Coefficients = "QQ(t, n, s)".parse().unwrap();
    functions.parse(value.as_str()?).ok()
}

fn check_refusal(case: &str, error: &Error, expected: &Value) {
    let exit = if error.kind() == ErrorKind::Limit {
        3
    } else {
        2
    };
    assert_eq!(expected["exit"], exit, "{case}: {error}");

    let message = error.to_string().replace(case, "").to_lowercase();
    for (key, is_wanted) in [("mentions", true), ("never", false)] {
        for word in expected[key].as_array().into_iter().flatten() {
            let occurs = message.contains(&word.as_str().unwrap().to_lowercase());
            assert_eq!(occurs, is_wanted, "{case}: {word} in {message}");
        }
    }
}

fn check_case(path: &Path, options: &Options) {
    let case = path.display().to_string();
    let expected = std::fs::read_to_string(path.with_extension("json")).unwrap();
    let expected: Value = serde_json::from_str(&expected).unwrap();

    let outcome = options.run(|| Problem::read(path)?.answers(Format::Json));
    if expected.get("exit").is_some() {
        return check_refusal(&case, &outcome.expect_err(&case), &expected);
    }

    let answers = outcome
        .unwrap_or_else(|error| panic!("{case}: {error}"))
        .value;
    let printed: Value = serde_json::from_str(&Format::Json.document(&answers)).unwrap();
    let algebra = Problem::read(path).unwrap().declaration().build().unwrap();
    let results = expected["results"].as_object().unwrap();
    assert!(!results.is_empty(), "{case} expects nothing");

    for (name, wanted) in results {
        let (mut found, mut wanted) = (printed["results"][name].clone(), respelt(wanted, &algebra));
        if expected["unordered"]
            .as_array()
            .is_some_and(|names| names.contains(&name.as_str().into()))
        {
            for list in [&mut found, &mut wanted] {
                list.as_array_mut().unwrap().sort_by_key(Value::to_string);
            }
        }

        let is_series = found
            .as_str()
            .is_some_and(|text| algebra.parse(text).is_err())
            && as_series(&found).is_some();
        if is_series {
            assert_eq!(as_series(&found), as_series(&wanted), "{case}: {name}");
        } else {
            assert_eq!(found, wanted, "{case}: {name}");
        }
    }
}

fn check_folder(folder: &str, options: &Options) {
    for path in files(&format!("tests/cases/{folder}"), "toml") {
        check_case(&path, options);
    }
}

macro_rules! folders {
    ($($folder:ident),+) => {$(
        #[test]
        fn $folder() {
            check_folder(stringify!($folder), &Options::new());
            check_folder(stringify!($folder), &Options::new().proof(true));
        }
    )+};
}

folders!(
    thesis,
    textbooks,
    groebner,
    rings,
    modules,
    applications,
    input,
    faults,
    quotients,
    toolbox,
    holonomic,
    decomposition
);

#[test]
fn the_general_method_gives_the_same_answers() {
    for folder in ["thesis", "textbooks", "groebner", "quotients", "toolbox"] {
        check_folder(folder, &Options::new().method(spbw::Method::General));
    }
}

/// `tests/cases/ready.txt` is this crate's own output. It guards against change, and the general
/// method, which shares no fast path with it, must print the same.
#[test]
fn every_ready_file_prints_its_recorded_results() {
    let recorded = std::fs::read_to_string(root().join("tests/cases/ready.txt")).unwrap();

    for method in [spbw::Method::Automatic, spbw::Method::General] {
        let mut printed = String::new();
        for path in files("algebras", "toml") {
            let answers = Options::proved()
                .method(method)
                .run(|| Problem::read(&path)?.answers(Format::Text));
            printed += &format!("## {}\n", path.file_name().unwrap().display());
            printed += &Format::Text.document(&answers.unwrap().value);
        }

        for (printed, recorded) in printed.lines().zip(recorded.lines()) {
            assert_eq!(printed, recorded, "{method:?}");
        }
        assert_eq!(printed.lines().count(), recorded.lines().count());
    }
}
