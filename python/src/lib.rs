//! The native part of the Python package. It is thin: it holds values of `spbw`'s public API, and calls that API
//! without the GIL. What makes the package feel like Python is written in Python, in `python/spbw`.
//!
//! | File | Job |
//! |---|---|
//! | `algebra` | An algebra, and the operations of the expression language in it |
//! | `value` | A value of the expression language |
//! | `numbers` | Coefficients and other plain data as Python objects |
//! | `settings` | The settings of one `with spbw.options(…)` block |
//! | `call` | One call under those settings: Ctrl-C, progress, notes and errors |
//! | `cluster` | The way from the engine to a cluster that Python reaches, and back |
//!
//! `python/spbw/_native.pyi` states the types of what is exported here.

mod algebra;
mod call;
mod cluster;
mod numbers;
mod settings;
mod value;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;
    use spbw::frontend::Problem;

    #[pymodule_export]
    use crate::{
        algebra::Algebra,
        cluster::Job,
        settings::{Settings, after_fork, current_settings},
        value::Value,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const CLUSTER_VERSION: &str = spbw::cluster::VERSION;

    /// A function's name, usage and summary, the sorts of its parameters, and the sort of its result.
    type Function = (
        &'static str,
        &'static str,
        &'static str,
        Vec<String>,
        String,
    );

    #[pyfunction]
    fn functions() -> Vec<Function> {
        let entries = spbw::frontend::catalogue().into_iter();
        entries
            .filter_map(|entry| {
                let takes = entry.takes.iter().map(|sort| format!("{sort:?}")).collect();
                let gives = format!("{:?}", entry.gives?);
                Some((entry.name, entry.usage, entry.summary, takes, gives))
            })
            .collect()
    }

    #[pyfunction]
    fn run_file(py: Python<'_>, path: PathBuf) -> PyResult<Vec<(String, Value)>> {
        let results = crate::call::compute(py, || Problem::read(path)?.results())?;
        Ok(results
            .into_iter()
            .map(|(name, value)| (name, Value(value)))
            .collect())
    }

    #[pyfunction]
    fn run_command(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| spbw::command::run(words))
    }
}
