//! The `spbw` binary.

use std::io::{Read, Write};
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

use crate::support::root;

/// In U(sl2), and far too large to finish.
const ENDLESS: &str = "gb([e^900, f^900, h^900 - 1])";

pub fn spbw(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spbw"));
    command
        .args(arguments)
        .current_dir(root())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn fed(arguments: &[&str], input: &str) -> Output {
    let mut child = spbw(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn json_of(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn exit_codes_follow_the_kind_of_error() {
    let runs: [(&[&str], _); 5] = [
        (&["eval", "weyl(1)", "-x1", "--quiet"], 0),
        (&["run", "no-such-file.toml"], 1),
        (&["eval", "weyl(1)", "x2"], 2),
        (&["check", "wyel(1)"], 2),
        (&["eval", "weyl(1)", "9^9^9^9"], 3),
    ];
    for (arguments, code) in runs {
        let output = fed(arguments, "");
        assert_eq!(
            (output.status.code(), output.stdout.is_empty(), output.stderr.is_empty()),
            (Some(code), code != 0, code == 0)
        );
    }
}

#[test]
fn json_marks_what_is_probabilistic_and_what_depends_on_it() {
    let file = "[algebra]\nfamily = 'sl(2)'\n[input]\nG = 'twosided_gb([e^30])'\n[compute]\nn = 'vdim(G)'\n'a \"b\"' = 'vdim([e])'";
    let results = json!({"n": 9455, "a \"b\"": "infinite"});
    assert_eq!(
        json_of(&fed(&["run", "-", "--format", "json"], file)),
        json!({"results": results, "probabilistic": ["n"]})
    );
    assert_eq!(
        json_of(&fed(&["run", "-", "--format", "json", "--proof"], file)),
        json!({"results": results, "probabilistic": []})
    );
}

#[test]
fn a_time_out_keeps_the_finished_results() {
    let output = fed(&["eval", "sl(2)", "p = f*e", ENDLESS, "--timeout", "1", "--format", "json"], "");
    assert_eq!((output.status.code(), &json_of(&output)["results"]), (Some(3), &json!({"p": "e*f - h"})));
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_finished_results() {
    let mut child = spbw(&["eval", "sl(2)", "p = 1", ENDLESS]).spawn().unwrap();
    let mut first = [0; 6];
    child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!((&first, child.wait().unwrap().code()), (b"p = 1\n", Some(130)));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spbw(&["eval", "commutative(3)", "(x1 + x2 + x3 + 1)^40"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn the_prompt_keeps_its_names_after_an_error() {
    let output = fed(&["repl", "weyl(1)"], "f = d1*x1\nf = f + oops\nf = 2f\nhelp len\nalgebra sl(2)\nf*e\n");
    let expected = "f = x1*d1 + 1\nf = 2*x1*d1 + 2\nlen(L): the length of a list or a vector\ne*f - h\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("oops"));
}

#[test]
fn latex_has_subscripts_and_greek_and_keeps_names_as_text() {
    let file = "[algebra]\ncoefficients = 'QQ(q)'\nvariables = ['x12', 'λ', 'alpha_b']\n[compute]\n'\\bad_%' = 'x12^2*λ/(q + 1) - alpha_b'";
    let latex = String::from_utf8(fed(&["run", "-", "--format", "latex"], file).stdout).unwrap();
    assert!(latex.contains("\\textbf{\\texttt{\\char92}bad\\_\\%}"), "{latex}");
    assert!(latex.contains("\\frac{1}{q\n+1}\\,x_{12}^{2}\\,\\lambda \n-\\alpha _{b}"), "{latex}");
}

#[test]
fn output_does_not_depend_on_the_threads() {
    let output = |threads| {
        fed(&["run", "benches/problems/rational/quantum-6-4-qq.toml", "--threads", threads], "").stdout
    };
    let one = output("1");
    assert!(one.len() > 1_000_000 && one == output("4"));
}

#[test]
fn a_file_with_nothing_to_compute_says_so_and_succeeds() {
    let output = fed(&["run", "-"], "[algebra]\nfamily = 'weyl(1)'\n[input]\nf = 'x1'");
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(String::from_utf8_lossy(&output.stderr).contains("[compute]"));
}

#[test]
fn the_prompt_skips_a_line_that_is_not_utf8() {
    let mut child = spbw(&["repl", "weyl(1)"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"f = x1\nf = \xff\nf^2\n").unwrap();
    let output = child.wait_with_output().unwrap();

    assert_eq!(String::from_utf8_lossy(&output.stdout), "f = x1\nx1^2\n");
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("UTF-8"));
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_prompt_that_waits_on_a_pipe() {
    let mut child = spbw(&["repl", "weyl(1)"]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"1\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 2]).unwrap();

    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
