//! How a check fails, and the limit on its work.

use std::cell::Cell;
use std::rc::Rc;

/// A value, or the reason why there is none.
pub type Check<T = ()> = Result<T, String>;

/// `require!(condition, "reason", …)` fails the check unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err(format!($($reason)+));
        }
    };
}
pub(super) use require;

/// Is told of work before it is done, in units of about a nanosecond, and may refuse it. A short text
/// such as `d^2000000000` can ask for any amount, so every loop that the text does not bound calls it.
pub type Meter = Rc<dyn Fn(u64) -> Check>;

/// The work that a file of this many bytes may ask for.
pub fn allowance(bytes: usize) -> u64 {
    2_000_000_000 + 30_000 * bytes as u64
}

/// A meter that allows this much work in all.
pub fn meter(allowed: u64) -> Meter {
    let left = Cell::new(allowed);
    Rc::new(move |work| {
        require!(
            work < left.get(),
            "the check passes the limit on work for a file of this size (`--no-limit` lifts it)"
        );
        left.set(left.get() - work);
        Ok(())
    })
}

/// The beginning of a text from the file, in a form that cannot disturb a terminal.
pub fn quoted(text: &str) -> String {
    const SHOWN: usize = 100;

    let beginning: String = text.chars().take(SHOWN).collect();
    let dots = if beginning.len() < text.len() {
        "…"
    } else {
        ""
    };
    format!("`{}{dots}`", beginning.escape_debug())
}
