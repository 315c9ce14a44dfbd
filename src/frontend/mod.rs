//! Problem files, the expression language and the output formats: all that the `spbw` tool is made of.
//!
//! ```
//! use spbw::Options;
//! use spbw::frontend::{Format, Problem};
//!
//! let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]\np = 'd1*x1'";
//! let problem = Problem::from_reader(file.as_bytes(), "example.toml")?;
//! let answers = Options::new().run(|| problem.answers(Format::Text))?.value;
//! assert_eq!(Format::Text.document(&answers), "p = x1*d1 + 1\n");
//! # Ok::<(), spbw::Error>(())
//! ```

mod decode;
mod describe;
mod evaluate;
mod functions;
mod latex;
mod output;
mod problem;
mod session;
mod value;

pub use describe::{Entry, catalogue};
pub use output::{Answer, Format};
pub use problem::Problem;
pub use session::Session;
