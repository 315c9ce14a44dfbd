//! Images modulo primes in other processes. This needs the feature `cluster`.
//!
//! A large basis over QQ or with parameters is learned once, modulo one prime, and then replayed at many other
//! primes and points. What was learned is a [`Job`]. With [`Options::cluster`](crate::Options::cluster) it is
//! shared with the workers once, and each replay is a task for one of them. Jobs, tasks and replies are bytes, so
//! a [`Cluster`] can carry them in any way.
//!
//! This cluster's only worker is the process itself:
//!
//! ```
//! use std::sync::Arc;
//! use spbw::cluster::{Cluster, Job, SharedJob};
//! use spbw::{Options, Result, families};
//!
//! struct Here;
//! struct Known(Job);
//!
//! impl Cluster for Here {
//!     fn capacity(&self) -> Result<usize> {
//!         Ok(1)
//!     }
//!
//!     fn share(&self, job: &[u8]) -> Result<Box<dyn SharedJob>> {
//!         Ok(Box::new(Known(Job::from_bytes(job)?)))
//!     }
//! }
//!
//! impl SharedJob for Known {
//!     fn images(&self, task: &[u8], _check: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
//!         self.0.images(task)
//!     }
//! }
//!
//! let ideal = families::sl(2).build()?.ideal(["e^12"])?;
//! let outcome = Options::new().cluster(Arc::new(Here)).run(|| ideal.two_sided()?.vdim())?;
//! assert_eq!(outcome.value, Some(650.into()));
//! # Ok::<(), spbw::Error>(())
//! ```

use std::fmt;

use crate::context::Context;
pub use crate::context::{Cluster, SharedJob};
use crate::error::Result;
use crate::groebner::portable::Incoming;
use crate::modular::{parcel, remote};

/// The version that a client and its workers must share.
pub const VERSION: &str = parcel::VERSION;

/// A worker's copy of what has been learned about one problem. Several threads can use it at once.
pub struct Job(Incoming);

impl Job {
    /// Reads the bytes that [`Cluster::share`] was given. Damaged ones are refused, and so are those of another
    /// [`VERSION`]. They must come from a client that you trust.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        parcel::unpack(bytes).map(Self)
    }

    /// The reply to a task of this job. The same task always has the same reply.
    pub fn images(&self, task: &[u8]) -> Result<Vec<u8>> {
        Context::enter(|context| {
            remote::reply(
                task,
                &|field, points, context| self.0.images_at(field, points, context),
                context,
            )
        })
    }
}

impl fmt::Debug for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Job").finish_non_exhaustive()
    }
}
