//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use crate::frontend::{Format, Peer};
use clap::{Args, Parser, Subcommand, ValueEnum};

const EXAMPLES: &str = "\
Examples:
  spbw eval 'weyl(1)' 'd1*x1' 'gb([x1*d1 - 1, d1^3])'
  spbw eval 'sl(2)' 'I = twosided_gb([e^3])' 'vdim(I)'
  spbw run problem.toml --format json --timeout 60
  spbw check 'q_heisenberg(1, q)'

A problem file:
  [algebra]
  variables = [\"x\", \"d\"]
  relations = [\"d*x = x*d + 1\"]

  [compute]
  G = \"gb([x*d - 1, d^3])\"

Exit codes: 0 done; 1 a file could not be read or written; 2 the input is wrong or the operation is
not defined for it; 3 a limit or the time-out was reached; 4 a claim of a certificate is not proved;
130 interrupted.";

/// Gröbner bases of modules over skew PBW extensions: Ore, Weyl, quantum, enveloping and
/// commutative algebras.
#[derive(Parser)]
#[command(name = "spbw", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

impl Arguments {
    pub fn from_words(given: Vec<std::ffi::OsString>) -> Self {
        let mut words = Vec::new();
        let mut is_after_eval = false;
        for word in given {
            let text = word.to_str().unwrap_or_default();
            if is_after_eval && is_negated_expression(text) {
                // With a space in front, the parser does not take the word for a flag.
                words.push(format!(" {text}").into());
            } else {
                is_after_eval |= text == "eval";
                words.push(word);
            }
        }
        Self::parse_from(words)
    }
}

/// Whether a word after `eval` is an expression such as `-x^2`. Each short flag takes one such
/// expression away from the user, so new flags have only a long form.
fn is_negated_expression(word: &str) -> bool {
    word.starts_with('-') && !word.starts_with("--") && !["-", "-h", "-q"].contains(&word)
}

#[derive(Subcommand)]
pub enum Command {
    /// Print every result in a problem file's compute table
    Run {
        /// A TOML problem file, or - for standard input
        file: PathBuf,
        /// Also write evidence for the results to this file, for `spbw verify`
        #[arg(long, value_name = "OUT")]
        certificate: Option<PathBuf>,
    },
    /// Check a certificate, and print each claim in words
    #[command(
        after_help = "Exit codes: 0 every claim holds; 4 one does not; 2 the file is no certificate."
    )]
    Verify {
        /// A certificate from `spbw run --certificate`, or - for standard input
        file: PathBuf,
        /// Do not limit the work by the size of the file
        #[arg(long)]
        no_limit: bool,
    },
    /// Print a script that makes another system compute the same results
    #[command(after_help = "Example:\n  spbw export problem.toml --to singular | Singular -q")]
    Export {
        /// A TOML problem file, or - for standard input
        file: PathBuf,
        /// The system that the script is for
        #[arg(long, value_enum)]
        to: PeerName,
    },
    /// Evaluate expressions in an algebra
    #[command(after_help = "Example:\n  spbw eval 'weyl(1)' 'f = d1*x1' '-f^2'")]
    Eval {
        /// A problem file, whose names are then in scope, or a family such as 'weyl(2)'
        algebra: String,
        /// Each is `expression` or `name = expression`
        #[arg(required = true)]
        expressions: Vec<String>,
    },
    /// Check that the relations define a σ-PBW extension, and describe it
    Check {
        /// A problem file, or a family such as 'weyl(2)'
        algebra: String,
    },
    /// Start an interactive prompt
    Repl {
        /// A problem file, or a family such as 'weyl(2)'
        algebra: Option<String>,
    },
    /// List the families of algebras and the functions
    List,
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(spbw completions bash)")]
    Completions { shell: clap_complete::Shell },
}

// The flags that every command takes. A doc comment here would replace the text of `--help`.
#[derive(Args, Clone)]
pub struct Settings {
    /// How results are printed
    #[arg(long, global = true, value_enum, default_value = "text")]
    pub format: FormatName,
    /// Prove every result; nothing is then marked probabilistic
    #[arg(long, global = true)]
    pub proof: bool,
    /// Show the computation as a textbook does, on standard error
    #[arg(long, global = true)]
    pub steps: bool,
    /// Name each algorithm that is chosen, on standard error
    #[arg(long, global = true)]
    pub verbose: bool,
    /// Threads to use [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Stop after this long; finished results are still printed
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Show no progress line and no greeting
    #[arg(long, short, global = true)]
    pub quiet: bool,
}

#[derive(ValueEnum, Clone, Copy)]
pub enum FormatName {
    Text,
    Json,
    Latex,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Latex => Self::Latex,
        }
    }
}

#[derive(ValueEnum, Clone, Copy)]
pub enum PeerName {
    Singular,
    Macaulay2,
}

impl From<PeerName> for Peer {
    fn from(name: PeerName) -> Self {
        match name {
            PeerName::Singular => Self::Singular,
            PeerName::Macaulay2 => Self::Macaulay2,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse().map(Duration::try_from_secs_f64) {
        Ok(Ok(duration)) if !duration.is_zero() => Ok(duration),
        _ => Err("expected a positive number of seconds, such as 2.5"),
    }
}
