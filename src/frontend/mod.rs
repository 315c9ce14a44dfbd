//! Problem files, the expression language and the output formats: all that the `spbw` tool is
//! made of.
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

// Each module uses only those that are listed before it.
//
//   value       the values of the expression language
//   subalgebras values of an algebra and of its subalgebras, when they meet
//   readings    a list as vectors, as a module or as a matrix
//   lists       sums, products and powers in which a list takes part
//   arithmetic  sums, products and powers of any values
//   comparison  `==` and `identical`
//   functions   the one table of functions, and their bodies
//   bindings    the names of a session, with their definitions
//   audit       evidence for the calls that a file makes
//   evaluate    the value of an expression or of a name
//   output      values as text, JSON or LaTeX
//   describe    what `spbw check` says about an algebra
//   catalogue   what `spbw list` shows
//   typed       values as a program sees them
//   session     the public face of all the above
//   calls       a session's operations on such values
//   export      a problem as a script for another system
//   problem     problem files

mod arithmetic;
mod audit;
mod bindings;
mod calls;
mod catalogue;
mod comparison;
mod describe;
mod evaluate;
mod export;
mod functions;
mod lists;
mod output;
mod problem;
mod readings;
mod session;
mod subalgebras;
mod typed;
mod value;

pub use calls::Operation;
pub use catalogue::{Entry, catalogue};
pub use export::Peer;
pub use functions::Sort;
pub use output::{Answer, Format};
pub use problem::Problem;
pub use session::Session;
pub use typed::{Value, View};
