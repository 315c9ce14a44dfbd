//! What a computation asks of a cluster. The bytes that pass are those of [`crate::cluster`].

use std::sync::Arc;

use super::parallel::in_pool;
use super::{Context, UNLIMITED};
use crate::error::Result;
use crate::stack::deeper;

/// Other processes that can compute images. An implementation only moves bytes, and may retry as it likes.
pub trait Cluster: Send + Sync {
    /// The number of tasks that can run at once.
    fn capacity(&self) -> Result<usize>;

    /// Makes a job known to the workers, where [`Job::from_bytes`](crate::cluster::Job::from_bytes) reads it.
    /// They may forget it when the result is dropped.
    fn share(&self, job: &[u8]) -> Result<Box<dyn SharedJob>>;
}

/// A job that the workers of a [`Cluster`] have.
pub trait SharedJob: Send + Sync {
    /// Has some worker call [`Job::images`](crate::cluster::Job::images) on the task, and waits for the reply.
    /// Many threads call this at once. While it waits it should call `check` now and then, and pass on its
    /// error, which says that the computation has been stopped.
    fn images(&self, task: &[u8], check: &dyn Fn() -> Result<()>) -> Result<Vec<u8>>;
}

impl Context {
    /// The user's cluster. Work within a budget is too short to be sent there.
    pub(crate) fn cluster(&self) -> Option<Arc<dyn Cluster>> {
        let options = self.options().filter(|_| self.budget.get() == UNLIMITED)?;
        options.cluster.clone()
    }

    pub(crate) fn ask(&self, job: &dyn SharedJob, task: &[u8]) -> Result<Vec<u8>> {
        self.check_for_stop()?;
        job.images(task, &|| self.check_for_stop())
    }

    /// Runs `work`, which takes no unproved step, as if the machine had this many threads.
    pub(crate) fn on_threads<T: Send>(
        &self,
        threads: usize,
        work: impl FnOnce(&Self) -> T + Send,
    ) -> Result<T> {
        let (run, is_auxiliary) = (&self.run, self.is_auxiliary.get());
        in_pool(threads, run.as_deref(), || {
            deeper(|| work(&Self::new(run.clone(), is_auxiliary)))
        })
    }
}
