//! Images that pass through a cluster as bytes give the results of a local run.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use spbw::cluster::{Cluster, Job, SharedJob, VERSION};
use spbw::frontend::{Format, Problem};
use spbw::{ErrorKind, Options, Result};

use crate::support::root;

/// What happens to some bytes on their way.
type Channel = fn(Vec<u8>) -> Vec<u8>;

/// A cluster whose workers are threads of this process.
#[derive(Clone)]
struct Loopback {
    capacity: usize,
    tasks: Arc<AtomicUsize>,
    for_jobs: Channel,
    for_replies: Channel,
}

struct Received(Job, Loopback);

impl Loopback {
    fn of_capacity(capacity: usize) -> Self {
        Self {
            capacity,
            tasks: Arc::default(),
            for_jobs: |bytes| bytes,
            for_replies: |bytes| bytes,
        }
    }

    fn options(&self) -> Options {
        Options::new().cluster(Arc::new(self.clone()))
    }
}

impl Cluster for Loopback {
    fn capacity(&self) -> Result<usize> {
        Ok(self.capacity)
    }

    fn share(&self, job: &[u8]) -> Result<Box<dyn SharedJob>> {
        let job = Job::from_bytes(&(self.for_jobs)(job.to_vec()))?;
        Ok(Box::new(Received(job, self.clone())))
    }
}

impl SharedJob for Received {
    fn images(&self, task: &[u8], check: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
        check()?;
        self.1.tasks.fetch_add(1, Relaxed);
        self.0.images(task).map(self.1.for_replies)
    }
}

fn output(problem: &str, options: Options) -> Result<String> {
    let problem = Problem::read(root().join(format!("benches/problems/{problem}.toml")))?;
    let answers = options.run(|| problem.answers(Format::Text))?.value;
    Ok(Format::Text.document(&answers))
}

#[test]
fn every_kind_of_job_gives_the_local_output() -> Result<()> {
    for problem in [
        "rational/quantum-6-4-qq",
        "rational/reiffen-8-9-qq",
        "rings/two-parameters",
        "rings/fifth-root",
        "operators/appell-sum",
        "telescoping/binomial-8",
    ] {
        let local = output(problem, Options::new())?;
        for capacity in [1, 5] {
            let cluster = Loopback::of_capacity(capacity);
            assert!(output(problem, cluster.options())? == local, "{problem}");
            assert!(cluster.tasks.load(Relaxed) > 0, "{problem} sent nothing");
        }
    }
    Ok(())
}

#[test]
fn a_proof_can_follow_images_from_a_cluster() -> Result<()> {
    let (problem, cluster) = ("rational/quantum-6-4-qq", Loopback::of_capacity(3));
    let proved = output(problem, cluster.options().proof(true))?;

    assert!(proved == output(problem, Options::proved())?);
    assert!(!proved.contains("probabilistic") && cluster.tasks.load(Relaxed) > 0);
    Ok(())
}

#[test]
fn damaged_bytes_and_other_versions_are_refused() {
    let flipped: Channel = |mut bytes| {
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        bytes
    };
    let cut: Channel = |bytes| bytes[..bytes.len() - 1].to_vec();
    let of_another_version: Channel = |mut bytes| {
        bytes["spbw ".len()] = b'9';
        bytes
    };

    for (channel, reason) in [
        (flipped, "damaged"),
        (cut, "damaged"),
        (of_another_version, VERSION),
    ] {
        let sound = Loopback::of_capacity(2);
        let with_bad_jobs = Loopback {
            for_jobs: channel,
            ..sound.clone()
        };
        let with_bad_replies = Loopback {
            for_replies: channel,
            ..sound
        };

        for cluster in [with_bad_jobs, with_bad_replies] {
            let error = output("rational/quantum-6-4-qq", cluster.options()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Invalid);
            assert!(error.message().contains(reason), "{error}");
        }
    }
}
