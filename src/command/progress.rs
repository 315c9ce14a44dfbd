//! The progress line, which is drawn over itself at the foot of a terminal.

use std::io::Write;
use std::sync::Mutex;
use std::time::Duration;

use crate::Progress;

use crate::command::{lock, output};

/// The line stays well short of a terminal's width, so that an echoed ^C cannot make it wrap.
const WIDTH: usize = 66;

/// The computation's threads update the line, and the supervisor draws it.
#[derive(Default)]
pub struct ProgressLine {
    latest: Mutex<Progress>,
    /// Whoever writes to standard error during a computation holds this lock.
    is_drawn: Mutex<bool>,
}

impl ProgressLine {
    pub fn update(&self, progress: &Progress) {
        *lock(&self.latest) = *progress;
    }

    pub fn draw(&self, elapsed: Duration) {
        let text = lock(&self.latest).describe(elapsed);

        let mut is_drawn = lock(&self.is_drawn);
        overwrite(&text);
        *is_drawn = true;
    }

    pub fn erase(&self) {
        erase(&mut lock(&self.is_drawn));
    }

    /// Writes a line that stays. The progress line is next drawn below it.
    pub fn say_above(&self, line: &str) {
        let mut is_drawn = lock(&self.is_drawn);
        erase(&mut is_drawn);
        output::say(line);
    }
}

fn erase(is_drawn: &mut bool) {
    if std::mem::take(is_drawn) {
        overwrite("");
    }
}

fn overwrite(text: &str) {
    let _ = write!(std::io::stderr(), "\r{text:WIDTH$}\r");
}
