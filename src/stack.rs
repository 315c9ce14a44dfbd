//! Recursion that cannot overflow the stack of the calling thread.
//!
//! The depth of some recursions depends on the input: nested expressions, towers of rings, and
//! above all the straightening of a product, whose depth has no useful bound. Each of them passes
//! through [`deeper`], which moves to a new segment of stack on the heap when the current one runs
//! low.

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};

/// The size of the caller's stack is unknown, so recursion takes only this much of it.
const BORROWED_BYTES: usize = 48 << 10;
/// The size of one segment. Its pages cost memory only once they are touched.
const SEGMENT_BYTES: usize = 8 << 20;
/// The end of a segment is kept for whatever runs between two calls of [`deeper`].
const RESERVED_BYTES: usize = 1 << 20;

thread_local! {
    /// The address below which the current stack counts as full. Stacks grow downwards.
    static FLOOR: Cell<Option<usize>> = const { Cell::new(None) };
    /// A segment that was used before. A recursion that hovers at the floor would otherwise map
    /// and unmap one at every step.
    static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
}

/// Puts the previous floor back when it is dropped.
struct PreviousFloor(Option<usize>);

impl Drop for PreviousFloor {
    fn drop(&mut self) {
        FLOOR.set(self.0);
    }
}

/// Runs one level of a recursion, on a stack that has room for it.
#[inline]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    let marker = 0u8;
    let here = (&raw const marker).addr();

    let floor = FLOOR.get().unwrap_or(here.saturating_sub(BORROWED_BYTES));
    let _previous = PreviousFloor(FLOOR.replace(Some(floor)));
    if here > floor {
        level()
    } else {
        let (mut level, mut value) = (Some(level), None);
        on_new_segment(&mut || value = level.take().map(|level| level()));
        value.expect("the level has run")
    }
}

/// The level is a trait object, so that the switch of stacks is compiled once.
#[cold]
#[inline(never)]
fn on_new_segment(level: &mut dyn FnMut()) {
    let allocate = || DefaultStack::new(SEGMENT_BYTES).expect("memory for a segment of stack");
    let mut segment = SPARE.take().unwrap_or_else(allocate);

    FLOOR.set(Some(segment.limit().get() + RESERVED_BYTES));
    corosensei::on_stack(&mut segment, level);

    SPARE.set(Some(segment));
}
