//! The advice that a new user gets from errors and notes, and what the prompt can do.

use crate::command::fed;

/// Standard output and standard error.
fn outputs(arguments: &[&str], input: &str) -> [String; 2] {
    let output = fed(arguments, input);
    [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn common_mistakes_are_met_with_their_fix() {
    let plane = "variables = ['x', 'y']";
    let mistakes = [
        (format!("{plane}\nrelations = ['y*x = q*x*y']"), "'x'", "coefficients = \"QQ(q)\""),
        (plane.into(), "'q*x'", "coefficients = \"QQ(q)\""),
        (plane.into(), "'i*x'", "QQ[i]/(i^2 + 1)"),
        (plane.into(), "gb([x, y])", "r = \"gb([x, y])\""),
        ("variables = [x, y]".into(), "'x'", "variables = [\"x\", \"y\"]"),
        ("family = 'sl2'".into(), "'e'", "`sl(2)`"),
        (plane.into(), "'std([x])'", "`gb`"),
        (plane.into(), "'twostd([x])'", "`twosided_gb`"),
        (plane.into(), "'dim([x])'", "`gkdim`"),
        (plane.into(), "'res([x], 0)'", "`resolution`"),
        (plane.into(), "'x^-1'", "`invertible`"),
        (format!("{plane}\nrelations = ['x^2 = 0']"), "'x'", "`modulo`"),
        (
            "coefficients = 'QQ(a, b)'\nvariables = ['x', 'y', 'z']\nrelations = ['y*x = a*x*y + z', 'z*x = b*x*z']".into(),
            "'x'",
            "difference is (b - 1)*z^2. It vanishes when b - 1 = 0",
        ),
    ];

    for (algebra, value, advice) in mistakes {
        let [results, errors] = outputs(
            &["run", "-"],
            &format!("[algebra]\n{algebra}\n[compute]\nr = {value}"),
        );
        assert!(
            results.is_empty() && errors.contains(advice) && errors.contains("--> <stdin>:"),
            "{errors}"
        );
    }
}

#[test]
fn a_note_leaves_the_result_as_it_is() {
    let cases = [
        ("coefficients = 'QQ(i)'", "i^2", "i^2", "QQ[i]/(i^2 + 1)"),
        (
            "coefficients = 'QQ[a]/(a^2 - 1)'",
            "(a + 1)*(a - 1)",
            "0",
            "reducible",
        ),
        (
            "variables = ['x', 'y']\nrelations = ['y*x = x*y + x^2']",
            "y*x - x*y",
            "x^2",
            "order",
        ),
        (
            "variables = ['x', 'y']",
            "gb([I, J])",
            "[(0, 1), (1, 0)]",
            "I + J",
        ),
    ];
    for (algebra, expression, value, note) in cases {
        let file = format!(
            "[algebra]\n{algebra}\n[input]\nI = [2, 1]\nJ = [0, 1]\n[compute]\nr = '{expression}'"
        );
        let [results, notes] = outputs(&["run", "-"], &file);
        assert_eq!(results, format!("r = {value}\n"));
        assert!(
            notes.starts_with("note: ") && notes.contains(note),
            "{notes}"
        );
    }

    let [_, notes] = outputs(&["eval", "weyl(1)", "gb([[x1, 1], [d1, 0]])"], "");
    assert_eq!(notes, "");
}

#[test]
fn the_prompt_declares_algebras_continues_lines_and_keeps_the_last_result() {
    let typed = "algebra {variables = ['x', 'd'],\n relations = ['[d, x] = 1']}\n\
                 d^2 *\n x\nans - x*d^2\n\
                 algebra coefficients = 'GF(2)'\nd^2*x\n\
                 algebra order = 'nonsense'\n\
                 gb([d,\n x])\n\
                 (x\n\nans\nhelp lt\nd +";
    let [results, errors] = outputs(&["repl"], typed);

    assert_eq!(
        results,
        "x*d^2 + 2*d\n2*d\nx*d^2\n[1]\n[1]\nlt(f): the leading term\n"
    );
    assert_eq!(errors.matches("error: ").count(), 3, "{errors}");
}
