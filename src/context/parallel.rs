//! Work on several threads, with results that do not depend on how many there are.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::pulse::beating_during;
use super::{Context, Run, UNLIMITED};
use crate::error::{Result, error};
use crate::stack::deeper;

/// A place through which one value passes from one thread to another.
struct Handover<T>(Mutex<Option<T>>);

impl<T> Handover<T> {
    fn new(value: Option<T>) -> Self {
        Self(Mutex::new(value))
    }

    fn swap(&self, value: Option<T>) -> Option<T> {
        let mut place = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut place, value)
    }

    fn take(&self) -> T {
        self.swap(None)
            .expect("a value is handed over exactly once")
    }
}

impl Context {
    /// The threads that parallel work would use. Work within a budget stays on one, so that the
    /// count is the same on every run.
    pub(crate) fn threads(&self) -> usize {
        if self.budget.get() == UNLIMITED {
            rayon_core::current_num_threads()
        } else {
            1
        }
    }

    /// Maps `items` in order, on every thread if that is `worthwhile`. When several items fail, the
    /// error is that of the first.
    pub(crate) fn map_in_parallel<T: Send, U: Send, E: Send>(
        &self,
        items: Vec<T>,
        worthwhile: bool,
        map: impl Fn(T, &Self) -> Result<U, E> + Sync,
    ) -> Result<Vec<U>, E> {
        self.map_by_object(items, worthwhile, &map)
    }

    /// The map is a trait object here, so that its body is not compiled into both loops.
    #[inline(never)]
    fn map_by_object<T: Send, U: Send, E: Send>(
        &self,
        items: Vec<T>,
        worthwhile: bool,
        map: &(dyn Fn(T, &Self) -> Result<U, E> + Sync),
    ) -> Result<Vec<U>, E> {
        let mut results = Vec::with_capacity(items.len());
        if !worthwhile || items.len() < 2 || self.threads() == 1 {
            for item in items {
                results.push(map(item, self)?);
            }
            return Ok(results);
        }

        let mut tasks = Vec::with_capacity(items.len());
        for item in items {
            tasks.push((Handover::new(Some(item)), Handover::new(None)));
        }
        self.share_out(tasks.len(), &|index, context| {
            let (item, output) = &tasks[index];
            let result = map(item.take(), context);
            let succeeded = result.is_ok();
            output.swap(Some(result));
            succeeded
        });

        for (_, output) in &tasks {
            results.push(output.take()?);
        }
        Ok(results)
    }

    /// Runs two computations side by side.
    pub(crate) fn join<A: Send, B: Send, E: Send>(
        &self,
        first: impl FnOnce(&Self) -> Result<A, E> + Send,
        second: impl FnOnce(&Self) -> Result<B, E> + Send,
    ) -> Result<(A, B), E> {
        if self.threads() == 1 {
            return Ok((first(self)?, second(self)?));
        }

        let (first, second) = (Handover::new(Some(first)), Handover::new(Some(second)));
        let (a, b) = (Handover::new(None), Handover::new(None));
        self.share_out(2, &|index, context| {
            if index == 0 {
                a.swap(Some(first.take()(context)));
            } else {
                b.swap(Some(second.take()(context)));
            }
            true
        });
        Ok((a.take()?, b.take()?))
    }

    /// Runs tasks number 0 to `count` − 1, of which each thread takes the next that is free. Once a
    /// task has returned false no later one starts, but every earlier one finishes.
    ///
    /// The task is a trait object so that this is compiled once, and not for each caller.
    fn share_out(&self, count: usize, task: &(dyn Fn(usize, &Self) -> bool + Sync)) {
        let (run, is_auxiliary) = (&self.run, self.is_auxiliary.get());
        let (next, is_probabilistic) = (AtomicUsize::new(0), AtomicBool::new(false));

        let take_tasks = |context: &Self| {
            loop {
                let index = next.fetch_add(1, Relaxed);
                if index >= count {
                    break;
                }
                if !deeper(|| task(index, context)) {
                    next.store(count, Relaxed);
                }
            }
        };
        let help = || {
            let context = Self::new(run.clone(), is_auxiliary);
            take_tasks(&context);
            is_probabilistic.fetch_or(context.is_probabilistic.get(), Relaxed);
        };

        rayon_core::in_place_scope(|scope| {
            beating_during(run.as_deref(), &mut |token| {
                for _ in 1..self.threads().min(count) {
                    let token = token.clone();
                    scope.spawn(|_| {
                        help();
                        drop(token);
                    });
                }
                take_tasks(self);
            });
        });
        self.mark_probabilistic_if(is_probabilistic.into_inner());
    }
}

/// Runs `work` in a new pool of this many threads.
pub(super) fn in_pool<T: Send>(
    threads: usize,
    run: Option<&Run>,
    work: impl FnOnce() -> T + Send,
) -> Result<T> {
    let (work, result) = (Handover::new(Some(work)), Handover::new(None));
    in_pool_by_object(threads, run, &|| drop(result.swap(Some(work.take()()))))?;
    Ok(result.take())
}

fn in_pool_by_object(threads: usize, run: Option<&Run>, work: &(dyn Fn() + Sync)) -> Result<()> {
    let pool = rayon_core::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build();
    let pool = pool.map_err(|cause| error!(Limit, "cannot start {threads} threads: {cause}"))?;

    pool.in_place_scope(|scope| {
        beating_during(run, &mut |token| {
            scope.spawn(|_| {
                work();
                drop(token);
            });
        });
    });
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::Context;

    #[test]
    fn results_keep_their_order_and_the_first_error_wins() {
        let context = Context::plain();
        let squares = |limit: u32| {
            context.map_in_parallel((0..1000).collect(), true, |k: u32, _| {
                if k < limit { Ok(k * k) } else { Err(k) }
            })
        };

        assert_eq!(squares(1000), Ok((0..1000).map(|k| k * k).collect()));
        assert_eq!(squares(300), Err(300));
    }
}
