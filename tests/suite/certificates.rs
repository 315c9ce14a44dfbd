//! Every function with evidence gets it, over every kind of ring, and marks go only when they should.

use std::sync::{Arc, Mutex};

use serde_json::{Value, json};
use spbw::frontend::{Format, Problem};
use spbw::verify::{Effort, verify};
use spbw::{Algebra, Options, Result};

use crate::command::fed;
use crate::properties::twisted;
use crate::rings::RINGS;
use crate::support::{check, declare, files, sample, vectors};

pub struct Certified {
    pub text: String,
    pub notes: Vec<String>,
    /// The names of the results that are marked.
    pub marked: Vec<String>,
}

pub fn certified(file: &str) -> Result<Certified> {
    let (notes, mut marked) = (Arc::new(Mutex::new(Vec::new())), Vec::new());
    let heard = notes.clone();
    let options = Options::new().on_note(move |note| heard.lock().unwrap().push(note.to_owned()));

    let outcome = options.run(|| {
        Problem::from_reader(file.as_bytes(), "test.toml")?.certify(Format::Json, |answer| {
            marked.extend(answer.probabilistic.then_some(answer.name));
            Ok(())
        })
    })?;

    let mut notes = notes.lock().unwrap().clone();
    notes.retain(|note| note.contains("certificate"));
    Ok(Certified {
        text: outcome.value,
        notes,
        marked,
    })
}

/// The report on a file in which every result must have evidence.
#[track_caller]
pub fn proved(file: &str) -> Result<String> {
    let made = certified(file)?;
    assert_eq!(made.notes, [""; 0], "{file}");

    let report = verify(&made.text, Effort::Bounded).unwrap();
    assert!(report.holds, "{file}\n{}", report.text);
    Ok(report.text)
}

/// The `[algebra]` table of a certificate, as that of a problem file.
pub fn table_of(algebra: &Value) -> String {
    toml::to_string(&toml::Value::try_from(json!({"algebra": algebra})).unwrap()).unwrap()
}

/// Algebras for each part of the checker, beyond those that other tests share.
const AWKWARD: [&str; 19] = [
    "family = 'exterior(3)'",
    "family = 'uq_sl2(2)'\ncoefficients = 'GF(101)'",
    "family = 'quantum_torus(q)'\norder = 'matrix([1, 2], [0, -1])'",
    "family = 'quaternions(-1, -1)'\ncoefficients = 'ZZ'",
    "family = 'weyl(1)'\ncoefficients = 'ZZ/4'\nmodulo = ['2*x1^2']",
    "variables = ['S']\ncoefficients = 'QQ[n]'\nrelations = ['S*n = (n + 1)*S']\ninvertible = ['S']",
    "variables = ['d']\ncoefficients = 'QQ[t, 1/t]'\nrelations = ['[d, t] = 1']",
    "variables = ['r']\ncoefficients = 'GF(7)[u, v]/(u^2 + v^2 - 1)'\nrelations = ['[r, u] = -v', '[r, v] = u']",
    "variables = ['x', 'y']\ncoefficients = 'QQ[s, t]/(s*t - 1, s^2 - t)'",
    "variables = ['d']\ncoefficients = 'QQ(x)[a]/(a^2 - 1/x)'\nrelations = ['[d, x] = 1']",
    "variables = ['S']\ncoefficients = 'QQ[w]/(w^2 + w + 1)(t)'\nsigma = { S = { t = 'w*t' } }",
    "variables = ['S']\ncoefficients = 'QQ(t)'\nsigma = { S = { t = '1/(1 - t)' } }",
    "variables = ['x']\ncoefficients = 'GF(3)[t, 1/t]'\nsigma = { x = { t = '1/t' } }",
    "variables = ['x', 'y']\ncoefficients = 'GF(5)[t, 1/t]'\nrelations = ['y*x = t*x*y']",
    "variables = ['x']\ncoefficients = 'ZZ[s, t]'\nsigma = { x = { s = 't', t = 's' } }",
    "variables = ['x']\ncoefficients = 'GF(5)[s, t]/(s*t)'\nsigma = { x = { s = 't', t = 's' } }",
    "variables = ['x']\ncoefficients = 'GF(3)[s, t]'\nsigma = { x = { s = 't', t = 's' } }\nmodulo = ['x^2 - 1']",
    "variables = ['λ', '∂', 'z']\ncoefficients = 'GF(7)'\nrelations = ['[∂, λ] = z']\norder = 'blocks(2, 1)'",
    "coefficients = 'ZZ/6[t]'",
];

fn tables() -> Vec<String> {
    let weyl = RINGS.map(|ring| declare(ring, &["x", "d"], &["d*x = x*d + 1"]));
    let shared = twisted().into_iter().chain(weyl).map(|declaration| {
        let text = Problem::from(declaration)
            .certify(Format::Text, |_| Ok(()))
            .unwrap();
        table_of(&serde_json::from_str::<Value>(&text).unwrap()["algebra"])
    });
    shared
        .chain(AWKWARD.map(|keys| format!("[algebra]\n{keys}\n")))
        .collect()
}

fn algebra_of(table: &str) -> Algebra {
    let problem = Problem::from_reader(table.as_bytes(), "test.toml").unwrap();
    problem.declaration().build().unwrap()
}

#[test]
fn every_function_is_certified_over_every_kind_of_ring() {
    for table in tables() {
        let a = algebra_of(&table);
        let mut calls = vec![
            "gb(M)",
            "member(ff, M)",
            "member(gg*M[1], M)",
            "equal(M, N)",
            "equal(M, gb(M))",
            "nf(ff, M)",
            "nf(N, M)",
            "lift(gg*M[1] + M[2], M)",
            "lift(gb(M), M)",
            "syz(M)",
        ];
        if a.is_bijective() {
            calls.extend([
                "right_gb(M)",
                "member(ff, right(M))",
                "lift(M[1]*gg, right(M))",
                "syz(right(M))",
            ]);
            calls.extend(["twosided_gb(N)", "equal(twosided_gb(N), right(N))"]);
        }
        if a.ideal(["1"]).and_then(|unit| unit.gkdim()).is_ok() {
            calls.extend(["vdim(M)", "gkdim(M)"]);
        }

        println!("{table}");
        check(3, |choices| {
            let rank = choices.number::<usize>(1..=2);
            let [u, v, f] = &vectors(&a, choices, [3, rank, 3 - rank, 2])[..] else {
                unreachable!()
            };
            let g = sample(&a, choices, 2, 1);

            let input = format!("M = '[{u}, {v}]'\nN = '[{u}]'\nff = '{f}'\ngg = '{g}'");
            let lines: String = calls
                .iter()
                .map(|call| format!("'{call}' = '{call}'\n"))
                .collect();
            proved(&format!("{table}[input]\n{input}\n[compute]\n{lines}")).map(drop)
        });
    }
}

#[test]
fn the_stored_cases_are_certified() {
    let mut claims = 0;
    for case in files("tests/cases", "toml") {
        // A case that is refused has no results.
        let Ok(made) = std::fs::read_to_string(&case)
            .map_err(drop)
            .and_then(|file| certified(&file).map_err(drop))
        else {
            continue;
        };

        let report = verify(&made.text, Effort::Bounded).unwrap();
        assert!(
            report.holds && !made.notes.iter().any(|note| note.contains("has none")),
            "{}: {:?}",
            case.display(),
            made.notes
        );
        claims += report.text.matches(" holds.\n").count();
    }
    assert!(claims > 300, "{claims}");
}

#[test]
fn certificates_of_version_1_stay_valid() {
    for path in files("tests/cases/certificates", "json") {
        let report = verify(&std::fs::read_to_string(&path).unwrap(), Effort::Bounded).unwrap();
        assert!(
            report.holds && report.text.contains(" holds.\n"),
            "{}",
            path.display()
        );
    }
}

#[test]
fn a_mark_goes_only_if_every_marked_step_under_it_is_certified() -> Result<()> {
    let file = "[algebra]\nfamily = 'sl(2)'\n[compute]\nG = 'twosided_gb([e^16])'\nn = 'vdim(G)'\nsize = 'len(G)'\n\
                item = 'f*G[1]'\nE = 'intersect([e^12, f^12], [h])'\nabove = 'gb(E)'";
    let plain = Options::new()
        .run(|| Problem::from_reader(file.as_bytes(), "test.toml")?.answers(Format::Text))?;
    assert!(plain.value.iter().all(|answer| answer.probabilistic));

    let made = certified(file)?;
    assert_eq!(made.marked, ["E", "above"]);
    assert_eq!(made.notes.len(), 3, "{:?}", made.notes);
    for (note, name) in made.notes.iter().zip(["`size`", "`item`", "`E`"]) {
        assert!(note.contains(name), "{note}");
    }
    Ok(())
}

#[test]
fn a_telescoper_is_claimed_only_to_be_one() -> Result<()> {
    let table = "[algebra]\nfamily = 'operators(Sn, Sk)'\n[input]\nI = 'annihilator_of(binomial(n, k)^2)'\n";
    let report = proved(&format!(
        "{table}[compute]\nT = 'telescope(I, Sk).telescopers'\nrank = 'vdim(T)'"
    ))?;

    assert!(
        report.contains("T + (Sk - 1)*C lies in I for T = Sn + (-4*n - 2)/(n + 1) and C = "),
        "{report}"
    );
    assert!(report.contains("Only that is claimed"));
    assert!(report.contains("The dimension of A^1/M over QQ(n) is 1."));
    Ok(())
}

#[test]
fn a_sigma_that_is_not_surjective_is_shown_to_be_injective() -> Result<()> {
    for (ring, image) in [
        ("QQ(t)", "t^2"),
        ("GF(2)(t)", "t^2"),
        ("QQ(s, t)", "s/(t^3 + 1)"),
    ] {
        let table = format!(
            "[algebra]\ncoefficients = '{ring}'\nvariables = ['S']\nsigma = {{ S = {{ t = '{image}' }} }}"
        );
        proved(&format!(
            "{table}\n[compute]\nG = 'gb([(S - t)*(S + 1/t), (S + 1)*(S + 1/t)])'"
        ))?;
    }
    Ok(())
}

#[test]
fn the_commands_write_check_and_refuse() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out.json");
    let out = out.to_str().unwrap();

    let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]\nn = 'gkdim([d1])'\np = 'd1*x1'";
    let run = fed(&["run", "-", "--certificate", out], file);
    assert_eq!(
        String::from_utf8_lossy(&run.stdout),
        "n = 1\np = x1*d1 + 1\n"
    );
    assert!(String::from_utf8_lossy(&run.stderr).contains("no evidence for `p`"));

    let text = std::fs::read_to_string(out).unwrap();
    let code = |text: &str| fed(&["verify", "-"], text).status.code();
    assert_eq!(fed(&["verify", out], "").status.code(), Some(0));
    assert_eq!(
        code(&text.replace("\"result\": 1", "\"result\": 0")),
        Some(4)
    );
    assert_eq!(
        code(&text.replace("\"version\": 1", "\"version\": 2")),
        Some(2)
    );
    assert_eq!(code(file), Some(2));
    assert_eq!(
        fed(&["verify", "no-such-file.json"], "").status.code(),
        Some(1)
    );
}
