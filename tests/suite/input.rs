//! What people type, paste and save, and the limits on it.

use spbw::frontend::{Format, Problem, Session};
use spbw::{Coefficients, ErrorKind, Options, Result, families};

use crate::support::{check, declare};

const FILE: &str = "# Gröbner\n[algebra]\nvariables = [\"x\", \"d\"]\nrelations = [\"d*x = x*d + 1\"]\n[compute]\np = \"d²·x\"\n";

fn run(bytes: &[u8]) -> Result<String> {
    Ok(Format::Text.document(&Problem::from_reader(bytes, "test.toml")?.answers(Format::Text)?))
}

fn evaluate(line: &str) -> Result<String> {
    let mut session =
        Session::new(declare("QQ", &["x", "y", "z", "λ", "∂"], &["∂*x = x*∂ + 1"]).build()?);
    Ok(session
        .execute(line, Format::Text)?
        .text
        .trim_end()
        .to_owned())
}

#[test]
fn files_give_the_same_answer_however_they_were_saved() -> Result<()> {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{FILE}");
    let saved = [
        FILE.into(),
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(FILE, u16::to_le_bytes),
        FILE.chars().map(|c| c as u8).collect(),
        FILE.replace('\n', "\r\n").into_bytes(),
        FILE.replace('\n', "\r").into_bytes(),
        FILE.replace(' ', "\u{a0}").into_bytes(),
    ];
    for bytes in saved {
        assert_eq!(run(&bytes)?, "p = x*d^2 + 2*d\n");
    }
    assert_eq!(
        run(b"[compute]\na = 0.1\nb = [1_000, 0x10, 2.5e-3]")?,
        "a = 1/10\nb = [1000, 16, 1/400]\n"
    );
    Ok(())
}

#[test]
fn typed_forms_have_their_values() -> Result<()> {
    let forms = [
        ("∂ x", "x*∂ + 1"),
        ("x(y + 1)^2", "x*y^2 + 2*x*y + x"),
        ("(x(y))^2", "x^2*y^2"),
        ("2^3^2 - 2**-1", "1023/2"),
        ("1/2x − λ⁴", "-λ^4 + 1/2*x"),
        ("-x^2 + .5", "-x^2 + 1/2"),
        ("x*(1, y)[2]", "x*y"),
        ("∂*(x, 1) - (x, 0)*∂", "(1, ∂)"),
        ("[7,8,10][len([x, y])]", "8"),
        ("lift(x*y, [y])", "(x,)"),
    ];
    for (typed, value) in forms {
        assert_eq!(evaluate(typed)?, value);
    }
    let mut modular = Session::new(families::commutative(1).coefficients("GF(5)").build()?);
    assert_eq!(
        modular
            .execute("[x1^(3 + 4), 7, semigroup([5, 7]).frobenius]", Format::Text)?
            .text,
        "[x1^7, 2, 23]\n"
    );
    Ok(())
}

#[test]
fn errors_name_their_cause() {
    let causes = [
        ("xy", "`x*y`"),
        ("1,5*x", "decimal comma"),
        ("gb([x - 1,5*y])", "decimal comma"),
        ("“x”", "curly quotes"),
        ("1/x y", "ambiguous"),
        ("2e-3", "ambiguous"),
        ("syzz([x])", "did you mean `syz`"),
        ("gb(x)", "expected a list"),
        ("divide(x, [y]).remaindr", "did you mean `remainder`"),
        ("x^(1/2)", "whole number"),
        ("x = 1", "variable"),
        ("[x][2]", "from 1 to 1"),
        ("equal(right_gb([x]), [x])", "right module"),
        ("lift(x, [y])", "not contained"),
    ];
    for (line, cause) in causes {
        let error = evaluate(line).expect_err(line);
        assert!(error.message().contains(cause), "{line}: {error}");
    }
    assert!(
        run(FILE.replace("\"d²·x\"", "“x”").as_bytes())
            .unwrap_err()
            .message()
            .contains("curly quotes")
    );
    assert!(
        run(b"[algebra]\nvariables = [\"\xeb\"]")
            .unwrap_err()
            .message()
            .contains("UTF-8")
    );
}

#[test]
fn an_error_shows_its_file_line_and_text() {
    let error = run(FILE.replace("d²·x", "d*x + dz").as_bytes())
        .unwrap_err()
        .to_string();
    assert!(
        error.ends_with("\n --> test.toml:6:12\n6 | p = \"d*x + dz\"\n  |            ^^"),
        "{error}"
    );
}

#[test]
fn limits_are_refusals() {
    let deep = format!("{}x{}", "(".repeat(300), ")".repeat(300));
    for line in [
        "(x + y + z)^1000000",
        "9^9^9^9",
        "8^8809000",
        "x^2147483647*x",
        "(x*∂)^100000",
        "∂^1000000*x^1000000",
        &deep,
        &"x^".repeat(300),
    ] {
        assert_eq!(
            evaluate(line).expect_err(line).kind(),
            ErrorKind::Limit,
            "{line}"
        );
    }
    assert_eq!(
        families::weyl(251).build().unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_modulus_with_a_huge_coefficient_is_decided() {
    // a⁴ + c splits modulo every prime if c is a square, but over QQ only if c is 4·b⁴.
    let is_field = |ring: &str| spbw::Ring::is_field(&ring.parse::<Coefficients>().unwrap());
    assert!(is_field("QQ[a]/(a^4 + 3^6362)"));
    assert!(!is_field("QQ[a]/(a^4 + 4*3^6364)"));
}

#[test]
fn a_file_may_not_include_itself() {
    let folder = tempfile::tempdir().unwrap();
    for (name, other) in [("a.toml", "b.toml"), ("b.toml", "./a.toml")] {
        std::fs::write(
            folder.path().join(name),
            format!("[algebra]\nfile = \"{other}\""),
        )
        .unwrap();
    }
    assert!(
        Problem::read(folder.path().join("a.toml"))
            .unwrap_err()
            .message()
            .contains("includes itself")
    );
}

#[test]
fn a_long_sum_reads_back() -> Result<()> {
    let a = declare("QQ[t]", &["x"], &[]).build()?;
    let text = (2..20_002)
        .rev()
        .map(|k| format!("{k}*t^{k}"))
        .collect::<Vec<_>>()
        .join(" + ");
    assert_eq!(a.parse(&text)?.to_string(), text);
    Ok(())
}

#[test]
fn no_string_of_tokens_panics() -> Result<()> {
    let tokens: Vec<_> =
        "x1 d1 QQ ZZ GF t 0 1 2 7 1.5 ( ( ) ) [ ] , , . + - * / ^ ² = gb syz len ext weyl \" é"
            .split(' ')
            .chain([" "])
            .collect();
    let (session, options) = (
        Session::new(families::weyl(1).build()?),
        Options::new().timeout(std::time::Duration::from_secs(1)),
    );
    let accepted = std::cell::Cell::new(0);
    check(4000, |choices| {
        let text: String = (0..choices.number::<usize>(..9))
            .map(|_| tokens[choices.number::<usize>(..tokens.len())])
            .collect();
        if let Ok(element) = session.algebra().parse(&text) {
            assert_eq!(session.algebra().parse(&element.to_string())?, element);
            accepted.set(accepted.get() + 1);
        }
        let mut file = FILE.to_owned();
        file.insert_str(choices.number::<usize>(11..FILE.len() - 8), &text);
        let _ = options.run(|| session.clone().execute(&text, Format::Latex));
        let _ = (
            format!("QQ{text}").parse::<Coefficients>(),
            run(file.as_bytes()),
            spbw::Declaration::new().family(&text).build(),
        );
        Ok(())
    });
    assert!(accepted.get() > 100);
    Ok(())
}
