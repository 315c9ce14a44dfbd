//! The settings of one `with spbw.options(…)` block, and the context variable that holds the current ones.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use spbw::{Method, Options};

static CURRENT: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

/// Whether this process is the child of a fork. It has then lost the threads of the shared pool.
static IS_FORKED: AtomicBool = AtomicBool::new(false);

/// The `contextvars.ContextVar` whose value is a [`Settings`]. It is unset outside every block.
#[pyfunction]
pub fn current_settings(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    let variable = CURRENT.get_or_try_init(py, || {
        let class = py.import("contextvars")?.getattr("ContextVar")?;
        class.call1(("spbw.options",)).map(Bound::unbind)
    })?;
    Ok(variable.bind(py))
}

#[pyfunction]
pub fn after_fork() {
    IS_FORKED.store(true, Relaxed);
}

#[pyclass(frozen, module = "spbw._native")]
pub struct Settings {
    /// The Python object that stands for the block. It has the observers and the cluster.
    #[pyo3(get)]
    pub run: Py<PyAny>,
    proof: bool,
    method: Method,
    threads: usize,
    deadline: Option<Instant>,
}

#[pymethods]
impl Settings {
    #[new]
    fn new(run: Py<PyAny>, proof: bool, general: bool, threads: usize, seconds: f64) -> Self {
        let timeout = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
        Self {
            run,
            proof,
            method: if general {
                Method::General
            } else {
                Method::Automatic
            },
            threads,
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
        }
    }
}

impl Settings {
    pub fn current(py: Python<'_>) -> PyResult<Option<Bound<'_, Self>>> {
        let value = current_settings(py)?.call_method1(intern!(py, "get"), (py.None(),))?;
        Ok(value.cast_into().ok())
    }

    /// The options of a call that starts now, without its observers.
    pub fn options(settings: Option<&Self>) -> Options {
        let threads = match settings.map_or(0, |settings| settings.threads) {
            // A stated number of threads gives the call a pool of its own.
            0 if IS_FORKED.load(Relaxed) => {
                std::thread::available_parallelism().map_or(1, NonZero::get)
            }
            threads => threads,
        };

        let options = Options::proved().threads(threads);
        let Some(settings) = settings else {
            return options;
        };

        let options = options.proof(settings.proof).method(settings.method);
        match settings.deadline {
            Some(deadline) => options.timeout(deadline.saturating_duration_since(Instant::now())),
            None => options,
        }
    }
}
