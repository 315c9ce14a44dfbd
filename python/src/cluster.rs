//! The way from the engine to a cluster that Python reaches, and from a worker back to the engine.
//! `python/spbw/_dask.py` has the objects whose methods are called here.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use spbw::cluster::{self, Cluster, SharedJob};
use spbw::{Options, Result};

use crate::call::{Call, exception};

/// A thread that waits for a reply looks for a stop after this many seconds.
const WAIT: f64 = 0.1;

pub struct PythonCluster {
    cluster: Py<PyAny>,
    call: Arc<Call>,
}

struct PythonJob {
    job: Py<PyAny>,
    call: Arc<Call>,
}

impl PythonCluster {
    pub fn new(cluster: Py<PyAny>, call: Arc<Call>) -> Self {
        Self { cluster, call }
    }
}

impl Cluster for PythonCluster {
    fn capacity(&self) -> Result<usize> {
        self.call
            .in_python(|py| self.cluster.call_method0(py, "capacity")?.extract(py))
    }

    fn share(&self, job: &[u8]) -> Result<Box<dyn SharedJob>> {
        let job = self
            .call
            .in_python(|py| self.cluster.call_method1(py, "share", (job,)))?;
        let call = self.call.clone();
        Ok(Box::new(PythonJob { job, call }))
    }
}

impl SharedJob for PythonJob {
    fn images(&self, task: &[u8], check: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
        let Self { job, call } = self;
        let future = call.in_python(|py| job.call_method1(py, "submit", (task,)))?;

        loop {
            let reply = call.in_python(|py| {
                let reply = job.call_method1(py, "reply", (&future, WAIT))?;
                let bytes = reply.bind(py).cast::<PyBytes>().ok();
                Ok(bytes.map(|bytes| bytes.as_bytes().to_vec()))
            })?;
            match reply {
                Some(reply) => return Ok(reply),
                None => check()?,
            }
        }
    }
}

impl Drop for PythonJob {
    fn drop(&mut self) {
        // An exception here is kept by the call, which raises it.
        drop(self.call.in_python(|py| self.job.call_method0(py, "close")));
    }
}

/// A worker's copy of a job.
#[pyclass(frozen, module = "spbw._native")]
pub struct Job(cluster::Job);

#[pymethods]
impl Job {
    #[new]
    fn new(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        let job = py.detach(|| cluster::Job::from_bytes(bytes));
        job.map(Self).map_err(|error| exception(py, &error))
    }

    /// A task takes one thread, because the worker runs one for each thread that it has.
    fn images(&self, py: Python<'_>, task: &[u8]) -> PyResult<Vec<u8>> {
        let outcome = py.detach(|| Options::new().threads(1).run(|| self.0.images(task)));
        Ok(outcome.map_err(|error| exception(py, &error))?.value)
    }
}
