//! One call into the engine, under the current settings and without the GIL.
//!
//! Python looks for signals only on its main thread. So the engine's pulse, which comes on the calling thread, takes
//! the GIL to look for them and to show progress. An exception from there, or from any other Python code that the
//! engine calls, cancels the computation and is raised when that has ended.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::intern;
use pyo3::prelude::*;
use spbw::{Cancel, ErrorKind, Options, Progress};

use crate::cluster::PythonCluster;
use crate::settings::Settings;

/// A call shows its progress once it has lasted this long.
const PATIENCE: Duration = Duration::from_millis(700);

/// What the engine's threads share with the caller.
#[derive(Default)]
pub struct Call {
    cancel: Cancel,
    /// It is never locked while Python code runs.
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    exception: Option<PyErr>,
    progress: Progress,
    /// The Python object that shows the progress.
    display: Option<Py<PyAny>>,
    notes: Vec<String>,
}

/// Runs `work` with the GIL released.
pub fn compute<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> spbw::Result<T> + Send,
) -> PyResult<T> {
    let (call, settings) = (Arc::new(Call::default()), Settings::current(py)?);
    let settings = settings.as_ref().map(Bound::get);
    let run = settings.map(|settings| settings.run.bind(py));

    let mut options = call.watching(Settings::options(settings));
    if let Some(run) = run {
        options = call.reporting_to(run, options)?;
    }

    let ended = py.detach(|| catch_unwind(AssertUnwindSafe(|| options.run(work))));

    let is_probabilistic = match &ended {
        Ok(Ok(outcome)) => outcome.probabilistic,
        Ok(Err(error)) => error.is_probabilistic(),
        Err(_) => false,
    };
    if let Some(run) = run.filter(|_| is_probabilistic) {
        run.call_method0("_mark")?;
    }
    call.finish(py)?;

    match ended {
        Ok(Ok(outcome)) => Ok(outcome.value),
        Ok(Err(error)) => Err(exception(py, &error)),
        Err(panic) => Err(internal_error(py, &*panic)),
    }
}

impl Call {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs Python code for the engine. An exception stops the computation.
    pub fn in_python<T>(&self, code: impl FnOnce(Python<'_>) -> PyResult<T>) -> spbw::Result<T> {
        Python::attach(code).map_err(|exception| {
            self.state().exception.get_or_insert(exception);
            self.cancel.cancel();
            spbw::Error::new(ErrorKind::Cancelled, "Python has raised an exception")
        })
    }

    /// The options with the observers that every call has.
    fn watching(self: &Arc<Self>, options: Options) -> Options {
        let (for_pulse, for_progress, for_notes) = (self.clone(), self.clone(), self.clone());
        options
            .cancel(&self.cancel)
            .on_pulse(move |&elapsed| drop(for_pulse.in_python(|py| for_pulse.beat(py, elapsed))))
            .on_progress(move |progress| for_progress.state().progress = *progress)
            .on_note(move |note| for_notes.state().notes.push(note.to_owned()))
    }

    /// The options with the observers and the cluster of a block.
    fn reporting_to(
        self: &Arc<Self>,
        run: &Bound<'_, PyAny>,
        mut options: Options,
    ) -> PyResult<Options> {
        let py = run.py();
        let given = |name| -> PyResult<Option<Py<PyAny>>> { Ok(run.getattr(name)?.extract()?) };
        let observer = |function: Py<PyAny>| {
            let call = self.clone();
            move |line: &str| drop(call.in_python(|py| function.call1(py, (line,))))
        };

        if let Some(function) = given(intern!(py, "_on_step"))? {
            options = options.on_step(observer(function));
        }
        if let Some(function) = given(intern!(py, "_on_strategy"))? {
            options = options.on_strategy(observer(function));
        }
        if let Some(cluster) = given(intern!(py, "_cluster"))? {
            options = options.cluster(Arc::new(PythonCluster::new(cluster, self.clone())));
        }
        Ok(options)
    }

    fn beat(&self, py: Python<'_>, elapsed: Duration) -> PyResult<()> {
        py.check_signals()?;
        if elapsed < PATIENCE {
            return Ok(());
        }

        let (display, line) = {
            let mut state = self.state();
            (state.display.take(), state.progress.describe(elapsed))
        };
        let display = match display {
            Some(display) => display,
            None => py.import("spbw._progress")?.call_method0("start")?.unbind(),
        };

        self.state().display = Some(display.clone_ref(py));
        display.call_method1(py, "show", (line,)).map(drop)
    }

    /// Takes the progress away, gives the notes as warnings, and raises the exception if there was one.
    fn finish(&self, py: Python<'_>) -> PyResult<()> {
        let state = std::mem::take(&mut *self.state());

        if let Some(display) = state.display {
            display.call_method0(py, "close")?;
        }
        for note in state.notes {
            py.import("spbw._errors")?.call_method1("note", (note,))?;
        }
        state.exception.map_or(Ok(()), Err)
    }
}

/// The `spbw.Error` for an error of the engine.
pub fn exception(py: Python<'_>, error: &spbw::Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => "FileError",
        ErrorKind::Invalid => "InvalidError",
        ErrorKind::Undefined => "UndefinedError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::TimedOut => "TimedOut",
        _ => "Error",
    };
    raise(py, class, &error.to_string(), error.is_probabilistic())
}

fn internal_error(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let cause = formatted.or(panic.downcast_ref::<&str>().copied());
    let message = format!("this is a fault in spbw: {}", cause.unwrap_or("a panic"));
    raise(py, "InternalError", &message, false)
}

fn raise(py: Python<'_>, class: &str, message: &str, is_probabilistic: bool) -> PyErr {
    let build = || {
        let exception = py.import("spbw._errors")?.call_method1(class, (message,))?;
        exception.setattr("probabilistic", is_probabilistic)?;
        Ok(exception)
    };
    build().map_or_else(|failure| failure, PyErr::from_value)
}
