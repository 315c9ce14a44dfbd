//! Every equation that `--steps` prints must hold as it is written.
//!
//! The lines are read back in a session, in which the basis vectors and the numbered elements are bound
//! as they are introduced.

use std::sync::{Arc, Mutex};

use spbw::frontend::{Format, Session};
use spbw::{Algebra, Options, Result};

use crate::support::{check, declare, family, sample};

/// No computation here has more components.
const COMPONENTS: usize = 6;

struct Reader {
    session: Session,
    /// What is being divided, as text.
    rest: String,
    equations: usize,
}

impl Reader {
    fn new(algebra: &Algebra) -> Result<Self> {
        let mut session = Session::new(algebra.clone());
        let letter = if algebra.variables()[0] == "e1" {
            "e_"
        } else {
            "e"
        };
        for k in 1..=COMPONENTS {
            session.execute(
                &format!("{letter}{k} = identity({COMPONENTS})[{k}]"),
                Format::Text,
            )?;
        }
        Ok(Self {
            session,
            rest: String::new(),
            equations: 0,
        })
    }

    fn assert_equal(&mut self, left: &str, right: &str) -> Result<()> {
        let answer = self
            .session
            .execute(&format!("({left}) == ({right})"), Format::Text)?;
        assert_eq!(answer.text, "true\n", "{left} = {right}");
        self.equations += 1;
        Ok(())
    }

    fn read(&mut self, line: &str) -> Result<()> {
        if let Some((definition, _)) = line.split_once(", with leading term ") {
            self.session.execute(definition, Format::Text)?;
        } else if let Some(step) = line.strip_prefix("  subtract ") {
            let (subtracted, left) = step.split_once(", which leaves ").unwrap();
            let before = std::mem::replace(&mut self.rest, left.to_owned());
            self.assert_equal(&format!("({before}) - ({subtracted})"), left)?;
        } else if let Some(dividend) = line.strip_prefix("Divide ") {
            self.rest = dividend.trim_end_matches(" by").to_owned();
        } else if let Some((_, multiple)) = line.split_once("t multiple ") {
            self.rest = multiple.to_owned();
        } else if let Some((left, right)) = line.trim_start_matches("  S = ").split_once(" = ") {
            self.assert_equal(left, right)?;
            self.rest = right.to_owned();
        }
        Ok(())
    }
}

/// Checks the steps of an expression, and says how many equations they had.
fn check_steps(algebra: &Algebra, expression: &str) -> Result<usize> {
    let text = Arc::new(Mutex::new(String::new()));
    let record = text.clone();
    Options::new()
        .on_step(move |lines| record.lock().unwrap().extend([lines, "\n"]))
        .run(|| Session::new(algebra.clone()).execute(expression, Format::Text))?;

    let mut reader = Reader::new(algebra)?;
    for line in text.lock().unwrap().lines() {
        reader.read(line)?;
    }
    Ok(reader.equations)
}

#[test]
fn every_printed_equation_holds() -> Result<()> {
    let declarations = [
        family("weyl(1)"),
        family("multiplicative_weyl(2)"),
        family("operators(Sn)"),
        family("skew_polynomials(2, 3)"),
        family("shift(1)").coefficients("GF(7)"),
        family("exterior(3)"),
        declare("ZZ", &["x", "y"], &["y*x = -x*y"]),
    ];
    let templates = [
        "gb([F, G])",
        "right_gb([(F, G), (H, 1)])",
        "right_gb(twosided_gb([F]))",
        "divide(F*H + G, [F, H])",
        "divide(F*H + G, right([F, H]))",
        "syz([F, G, 0])",
        "syz(right([F, G]))",
        "intersect(right([F]), right([G]))",
        "quotient([F], G)",
    ];

    for template in templates {
        let equations = std::cell::Cell::new(0);
        for declaration in &declarations {
            let a = declaration.build()?;
            check(2, |choices| {
                let mut expression = template.to_owned();
                for letter in ["F", "G", "H"] {
                    expression =
                        expression.replace(letter, &format!("({})", sample(&a, choices, 2, 2)));
                }
                equations.set(equations.get() + check_steps(&a, &expression)?);
                Ok(())
            });
        }
        assert!(
            equations.get() >= 10,
            "{template} showed only {equations:?} equations"
        );
    }
    Ok(())
}
