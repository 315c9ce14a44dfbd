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

pub fn fed(arguments: &[&str], input: &str) -> Output {
    let mut child = spbw(arguments).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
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
            (
                output.status.code(),
                output.stdout.is_empty(),
                output.stderr.is_empty()
            ),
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
    let output = fed(
        &[
            "eval",
            "sl(2)",
            "p = f*e",
            ENDLESS,
            "--timeout",
            "1",
            "--format",
            "json",
        ],
        "",
    );
    assert_eq!(
        (output.status.code(), &json_of(&output)["results"]),
        (Some(3), &json!({"p": "e*f - h"}))
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_keeps_the_finished_results() {
    let mut child = spbw(&["eval", "sl(2)", "p = 1", ENDLESS]).spawn().unwrap();
    let mut first = [0; 6];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut first)
        .unwrap();
    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(
        (&first, child.wait().unwrap().code()),
        (b"p = 1\n", Some(130))
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spbw(&["eval", "commutative(3)", "(x1 + x2 + x3 + 1)^40"])
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn the_prompt_keeps_its_names_after_an_error() {
    let output = fed(
        &["repl", "weyl(1)"],
        "f = d1*x1\nf = f + oops\nf = 2f\nhelp len\nalgebra sl(2)\nf*e\n",
    );
    let expected =
        "f = x1*d1 + 1\nf = 2*x1*d1 + 2\nlen(L): the length of a list or a vector\ne*f - h\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("oops"));
}

#[test]
fn latex_has_subscripts_and_greek_and_keeps_names_as_text() {
    let file = "[algebra]\ncoefficients = 'QQ(q)'\nvariables = ['x12', 'λ', 'alpha_b']\n[compute]\n'\\bad_%' = 'x12^2*λ/(q + 1) - alpha_b'";
    let latex = String::from_utf8(fed(&["run", "-", "--format", "latex"], file).stdout).unwrap();
    assert!(
        latex.contains("\\textbf{\\texttt{\\char92}bad\\_\\%}"),
        "{latex}"
    );
    assert!(
        latex.contains("\\frac{1}{q\n+1}\\,x_{12}^{2}\\,\\lambda \n-\\alpha _{b}"),
        "{latex}"
    );
}

#[test]
fn output_does_not_depend_on_the_threads() {
    let output = |threads| {
        fed(
            &[
                "run",
                "benches/problems/rational/quantum-6-4-qq.toml",
                "--threads",
                threads,
            ],
            "",
        )
        .stdout
    };
    let one = output("1");
    assert!(one.len() > 1_000_000 && one == output("4"));
}

#[test]
fn a_file_with_nothing_to_compute_says_so_and_succeeds() {
    let output = fed(
        &["run", "-"],
        "[algebra]\nfamily = 'weyl(1)'\n[input]\nf = 'x1'",
    );
    assert!(output.status.success() && output.stdout.is_empty());
    assert!(String::from_utf8_lossy(&output.stderr).contains("[compute]"));
}

#[test]
fn the_prompt_skips_a_line_that_is_not_utf8() {
    let mut child = spbw(&["repl", "weyl(1)"]).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(b"f = x1\nf = \xff\nf^2\n")
        .unwrap();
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
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 2])
        .unwrap();

    Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn verbose_names_the_algorithms_and_changes_no_result() {
    let arguments = [
        "eval",
        "weyl(2)",
        "gb([x1*d1 - 1, d1^3])",
        "bfunction(x1^2 + x2^3)",
    ];
    let plain = fed(&arguments, "");
    let verbose = fed(&[&arguments[..], &["--verbose"]].concat(), "");
    assert!(plain.stderr.is_empty() && plain.stdout == verbose.stdout);

    let lines = String::from_utf8(verbose.stderr).unwrap();
    assert!(
        lines.lines().all(|line| line.starts_with("strategy: ")),
        "{lines}"
    );
    assert!(
        lines.contains("strategy: basis") && lines.contains("strategy: b-function"),
        "{lines}"
    );
}

#[test]
fn a_short_v_after_eval_is_an_expression() {
    let output = fed(&["eval", "-", "-v"], "[algebra]\nvariables = ['v']");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "-v\n");
}

#[test]
fn only_a_probabilistic_error_recommends_the_proof_flag() {
    let recommends_flag = |flag| {
        let output = fed(
            &[
                "eval",
                "sl(2)",
                "G = twosided_gb([e^30])",
                "presentation(G, [1])",
                flag,
            ],
            "",
        );
        assert_eq!(output.status.code(), Some(2));
        String::from_utf8_lossy(&output.stderr).contains("`--proof`")
    };
    assert!(recommends_flag("--quiet") && !recommends_flag("--proof"));
}

/// The tool on a pseudo-terminal.
#[cfg(unix)]
mod terminal {
    use std::fs::File;
    use std::io::{Read, Write};
    use std::os::unix::fs::OpenOptionsExt;
    use std::process::{Child, Stdio};
    use std::sync::mpsc::{Receiver, channel};
    use std::time::Duration;

    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    use tempfile::TempDir;

    use super::spbw;

    const PROMPT: &str = "spbw> ";
    const PASTE_START: &[u8] = b"\x1b[200~";
    const PASTE_END: &[u8] = b"\x1b[201~";

    struct Terminal {
        child: Child,
        keyboard: File,
        screen: Receiver<Vec<u8>>,
        /// What has been shown and not yet looked at.
        unread: String,
        _home: TempDir,
    }

    impl Terminal {
        /// Standard input is the terminal, unless another is given.
        fn start(arguments: &[&str], input: Option<Stdio>) -> Self {
            let keyboard = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
            grantpt(&keyboard).unwrap();
            unlockpt(&keyboard).unwrap();
            let path = ptsname(&keyboard, Vec::new())
                .unwrap()
                .into_string()
                .unwrap();
            let no_controlling_terminal = OpenptFlags::NOCTTY.bits() as i32;
            let device = || {
                File::options()
                    .read(true)
                    .write(true)
                    .custom_flags(no_controlling_terminal)
                    .open(&path)
                    .unwrap()
            };

            let home = tempfile::tempdir().unwrap();
            let child = spbw(arguments)
                .env("HOME", home.path())
                .env("TERM", "xterm")
                .stdin(input.unwrap_or_else(|| device().into()))
                .stdout(device())
                .stderr(device())
                .spawn()
                .unwrap();

            let (sender, screen) = channel();
            let mut output = keyboard.try_clone().unwrap();
            std::thread::spawn(move || {
                let mut bytes = [0; 4096];
                while let Ok(count @ 1..) = output.read(&mut bytes) {
                    let _ = sender.send(bytes[..count].to_vec());
                }
            });
            Self {
                child,
                keyboard,
                screen,
                unread: String::new(),
                _home: home,
            }
        }

        fn at_prompt() -> Self {
            let mut terminal = Self::start(&["repl", "weyl(1)", "--quiet"], None);
            terminal.read_until(PROMPT);
            terminal
        }

        fn send(&mut self, parts: &[&[u8]]) {
            self.keyboard.write_all(&parts.concat()).unwrap();
        }

        /// Waits for `text`, and gives what was shown before it.
        fn read_until(&mut self, text: &str) -> String {
            loop {
                if let Some((before, after)) = self.unread.split_once(text) {
                    let before = before.to_owned();
                    self.unread = after.to_owned();
                    return before;
                }
                match self.screen.recv_timeout(Duration::from_secs(60)) {
                    Ok(bytes) => self.unread += &String::from_utf8_lossy(&bytes),
                    Err(_) => panic!("expected {text:?} after {:?}", self.unread),
                }
            }
        }

        /// Presses Enter as a person does, with a pause before and after it.
        fn press_enter(&mut self) {
            pause();
            self.send(&[b"\r"]);
            pause();
        }

        /// Checks which names have values, and that no error has been shown since the last look.
        fn assert_names(&mut self, expected: &str) {
            self.send(&[b"names\r"]);
            let earlier = self.read_until("x1, d1");
            assert!(!earlier.contains("error"), "{earlier}");
            assert_eq!(self.read_until("\r\n"), expected);
        }
    }

    impl Drop for Terminal {
        fn drop(&mut self) {
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }

    fn pause() {
        std::thread::sleep(Duration::from_millis(500));
    }

    /// More than the line editor reads at once. Any tail of a line is an error or defines a name.
    fn many_lines() -> Vec<u8> {
        b"bbbbbbbbbbbb = 2\r".repeat(150)
    }

    #[test]
    fn lines_that_arrive_together_all_run() {
        let mut terminal = Terminal::at_prompt();
        terminal.send(&[b"a = 1\rc = 2\r", &many_lines(), b"z = a + c\r"]);
        assert!(!terminal.read_until("z = 3").contains("error"));
        terminal.assert_names(", a, c, bbbbbbbbbbbb, z");
    }

    #[test]
    fn unfinished_lines_go_on_whether_typed_or_pasted() {
        let mut terminal = Terminal::at_prompt();
        terminal.send(&[PASTE_START, b"a = 20 +\r22\r", PASTE_END, b"\r"]);
        terminal.read_until("a = 42");

        terminal.send(&[b"b = 21 +\r22\r"]);
        terminal.read_until("b = 43");
    }

    #[test]
    fn a_short_paste_that_is_not_utf8_is_discarded() {
        let mut terminal = Terminal::at_prompt();
        terminal.send(&[PASTE_START, b"a = 1\r# caf\xe9\rb = 2\r", PASTE_END]);
        terminal.read_until("all of it is discarded");

        terminal.press_enter();
        terminal.assert_names("");
    }

    #[test]
    fn no_part_of_a_long_slow_paste_runs_after_a_bad_byte() {
        let mut terminal = Terminal::at_prompt();
        terminal.send(&[
            PASTE_START,
            b"a = 1\r# caf\xe9\r",
            &many_lines(),
            b"\xff\r",
            &many_lines(),
        ]);
        terminal.read_until("all of it is discarded");

        pause();
        terminal.send(&[&many_lines(), b"c = 3", PASTE_END]);
        terminal.assert_names("");
    }

    #[test]
    fn the_rest_of_a_typed_line_does_not_run_after_a_bad_byte() {
        let mut terminal = Terminal::at_prompt();
        terminal.send(&[b"a = 1\rb\xff"]);
        terminal.read_until("this line is not UTF-8");

        terminal.send(&[b"c = 2\r"]);
        terminal.press_enter();
        terminal.assert_names(", a");
    }

    #[test]
    fn a_strategy_is_not_written_over_the_progress_line() {
        // The problem is held back until the progress line has been drawn.
        let mut terminal = Terminal::start(&["run", "-", "--verbose"], Some(Stdio::piped()));
        terminal.read_until("\r1 s");
        let problem = b"[algebra]\nfamily = 'weyl(1)'\n[compute]\nG = 'gb([x1*d1 - 1, d1^3])'";
        terminal
            .child
            .stdin
            .take()
            .unwrap()
            .write_all(problem)
            .unwrap();

        let shown = terminal.read_until("strategy: ");
        let blanked_row = format!("\r\r{:66}\r", "");
        assert!(shown.ends_with(&blanked_row), "{shown:?}");
    }
}
