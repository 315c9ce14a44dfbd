//! Images that the workers of a cluster compute.
//!
//! The driver already shares its images among threads. With a cluster it is given one thread for each task that
//! can run there, and each of those sends its task away and waits. So the primes, the points and the
//! reconstruction are those of a local run, and all scheduling is left to the cluster.

use serde::{Deserialize, Serialize};

use super::functions::ImagesAt;
use super::parcel::{pack, unpack};
use super::simd::Lanes;
use super::{Attempt, EightPrimes, Failure, Image, Point, if_lucky};
use crate::context::{Cluster, Context, SharedJob};
use crate::error::{Result, ensure};

/// The most tasks that are under way at once.
const WIDEST: usize = 512;

/// Eight primes, and the points at which images are wanted. Without parameters there is one, which is empty.
#[derive(Serialize, Deserialize)]
struct Task {
    primes: Lanes,
    roots: Vec<Lanes>,
    points: Vec<Point>,
}

/// An image for each point, or nothing if the task was unlucky.
type Reply = Option<Vec<Image>>;

/// The client's side of a job.
pub struct Remote {
    job: Box<dyn SharedJob>,
    /// The number of tasks to keep under way.
    pub width: usize,
}

impl Remote {
    pub fn new(
        cluster: &dyn Cluster,
        parcel: Vec<u8>,
        has_points: bool,
        context: &Context,
    ) -> Result<Self> {
        context.announce_strategy(|| {
            format!(
                "images: on the cluster, from a job of {} bytes",
                parcel.len()
            )
        });
        let job = cluster.share(&parcel)?;

        // Tasks at points are many and short, so a second one waits for each worker. Over QQ that would only
        // compute images that are not needed.
        let width = cluster.capacity()?.clamp(1, WIDEST) * if has_points { 2 } else { 1 };
        Ok(Self {
            job,
            width: width.min(WIDEST),
        })
    }

    pub fn image(&self, field: &EightPrimes, context: &Context) -> Attempt<Image> {
        Ok(self
            .images_at(field, &[field.point().to_vec()], context)?
            .swap_remove(0))
    }

    pub fn images_at(
        &self,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        let task = Task {
            primes: field.moduli.p,
            roots: field.roots.clone(),
            points: points.to_vec(),
        };
        self.ask(&task, context)?.ok_or(Failure::Unlucky)
    }

    fn ask(&self, task: &Task, context: &Context) -> Result<Reply> {
        let (answered, reply): (Lanes, Reply) = unpack(&context.ask(&*self.job, &pack(task))?)?;
        ensure!(
            answered == task.primes
                && reply
                    .as_ref()
                    .is_none_or(|images| images.len() == task.points.len()),
            Invalid,
            "the cluster has answered another task than the one that it was given"
        );
        Ok(reply)
    }
}

/// The worker's side: the reply to a task, given a way to compute its images.
pub fn reply(task: &[u8], images_at: ImagesAt, context: &Context) -> Result<Vec<u8>> {
    let Task {
        primes,
        roots,
        points,
    } = unpack(task)?;
    let field = EightPrimes::new(primes).at_roots(roots);

    let reply: Reply = if_lucky(images_at(&field, &points, context))?;
    Ok(pack(&(primes, reply)))
}
