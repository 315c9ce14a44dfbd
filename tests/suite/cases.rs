//! Problem files with answers that were computed independently; `source` in each says by what.

use serde_json::Value;
use spbw::frontend::{Format, Problem};
use spbw::{Algebra, Coefficients, ErrorKind, Options, Ring};

use crate::support::files;

/// Answers are in normal form, so reading and printing them only settles their spelling.
fn respelt(value: &Value, algebra: &Algebra) -> Value {
    let series: Coefficients = "QQ(t, n)".parse().unwrap();
    match value {
        Value::String(text) if text != "infinite" => algebra
            .parse(text)
            .map_or_else(|_| series.format(&series.parse(text).unwrap()), |f| f.to_string())
            .into(),
        Value::Array(items) => items.iter().map(|item| respelt(item, algebra)).collect(),
        Value::Object(fields) => {
            fields.iter().map(|(name, item)| (name.clone(), respelt(item, algebra))).collect()
        }
        other => other.clone(),
    }
}

fn check_folder(folder: &str, options: &Options) {
    for path in files(&format!("tests/cases/{folder}"), "toml") {
        let (case, expected) =
            (path.display(), std::fs::read_to_string(path.with_extension("json")).unwrap());
        let expected: Value = serde_json::from_str(&expected).unwrap();
        let outcome = options.run(|| Problem::read(&path)?.answers(Format::Json));
        if let Some(exit) = expected.get("exit") {
            let error = outcome.expect_err(&case.to_string());
            assert_eq!(*exit, if error.kind() == ErrorKind::Limit { 3 } else { 2 }, "{case}: {error}");
            let message = error.to_string().replace(&case.to_string(), "").to_lowercase();
            for word in expected["mentions"].as_array().unwrap() {
                assert!(
                    message.contains(&word.as_str().unwrap().to_lowercase()),
                    "{case}: {message} lacks {word}"
                );
            }
            continue;
        }
        let answers = outcome.unwrap_or_else(|error| panic!("{case}: {error}")).value;
        let found: Value = serde_json::from_str(&Format::Json.document(&answers)).unwrap();
        let algebra = Problem::read(&path).unwrap().declaration().build().unwrap();
        for (name, wanted) in expected["results"].as_object().unwrap() {
            let [mut found, mut wanted] =
                [&found["results"][name], wanted].map(|value| respelt(value, &algebra));
            if expected["unordered"].as_array().is_some_and(|names| names.contains(&name.as_str().into())) {
                [&mut found, &mut wanted]
                    .into_iter()
                    .for_each(|list| list.as_array_mut().unwrap().sort_by_key(Value::to_string));
            }
            assert_eq!(found, wanted, "{case}: {name}");
        }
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

folders!(thesis, textbooks, groebner, rings, modules, applications, input, faults);

#[test]
fn the_general_method_gives_the_same_answers() {
    for folder in ["thesis", "textbooks", "groebner"] {
        check_folder(folder, &Options::new().method(spbw::Method::General));
    }
}

#[test]
fn every_ready_file_runs() {
    for path in files("algebras", "toml") {
        let answers = Problem::read(&path).and_then(|problem| problem.answers(Format::Text)).unwrap();
        assert_eq!(answers.is_empty(), path.ends_with("o3.toml"), "{}", path.display());
    }
}
