//! Drops the rest of a line or of a pasted block after a byte that is not UTF-8.
//!
//! At such a byte the line editor gives up the text so far, and also whatever it had read ahead.
//! The next key may therefore come from the middle of any later line, and what it begins must not
//! run. So keys are discarded until the damaged input is over.
//!
//! Most terminals put markers around a paste, and the end marker settles the matter. But it may
//! have been lost with the text that was read ahead, and other input has no markers. So the user is
//! asked to press Enter, which is told from a pasted line break by the pauses around it:
//!
//! - Outside markers, a pause after it is enough.
//! - After a start marker there must be a pause before it too, because a slow connection can stall
//!   a paste at the end of a line.
//!
//! Either way, discarding ends only between lines.

use std::time::{Duration, Instant};

use rustyline::{KeyCode, KeyEvent, Modifiers};

/// Pasted keys follow one another much faster than this, and a person who reads a message is
/// slower.
const PAUSE: Duration = Duration::from_millis(100);

const BAD_PASTE: &str =
    "the pasted block is not UTF-8, so all of it is discarded; press Enter to go on";
const BAD_LINE: &str = "this line is not UTF-8, so it is discarded, with any lines pasted after it; press Enter to go on";

#[derive(Default)]
pub struct Discarder {
    /// The editor reads a marked paste in one go, so no key is seen between its markers.
    last_key_began_paste: bool,
    damage: Option<Damage>,
}

/// Input that is being discarded.
struct Damage {
    is_marked_paste: bool,
    last_input: Instant,
    /// Whether the last key was an Enter that ends the damage, provided that a pause follows.
    ends_at_pause: bool,
}

impl Discarder {
    /// Notes a bad byte. Gives the message for the user, unless the byte belongs to input that is
    /// already being discarded.
    pub fn start(&mut self, now: Instant) -> Option<&'static str> {
        self.end_after_pause(now);

        let earlier = self.damage.take();
        let is_marked_paste = earlier
            .as_ref()
            .map_or(self.last_key_began_paste, |damage| damage.is_marked_paste);
        self.damage = Some(Damage {
            is_marked_paste,
            last_input: now,
            ends_at_pause: false,
        });

        let message = if is_marked_paste { BAD_PASTE } else { BAD_LINE };
        earlier.is_none().then_some(message)
    }

    /// Notes a key, and says whether the editor must ignore it.
    pub fn discards(&mut self, key: KeyEvent, now: Instant) -> bool {
        self.end_after_pause(now);
        self.last_key_began_paste = key.0 == KeyCode::BracketedPasteStart;
        let Some(damage) = &mut self.damage else {
            return false;
        };

        let follows_pause = now - damage.last_input >= PAUSE;
        damage.last_input = now;
        damage.ends_at_pause = false;

        match key {
            KeyEvent(KeyCode::BracketedPasteEnd, _) => {
                self.damage = None;
                true
            }
            // A new paste, Ctrl-C and Ctrl-D come from the user, and do what they always do.
            KeyEvent(KeyCode::BracketedPasteStart, _)
            | KeyEvent(KeyCode::Char('C' | 'D'), Modifiers::CTRL) => {
                self.damage = None;
                false
            }
            // The line is empty, so an Enter that is let through only shows a new prompt.
            KeyEvent(KeyCode::Enter, _) | KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) => {
                damage.ends_at_pause = follows_pause || !damage.is_marked_paste;
                !follows_pause
            }
            _ => true,
        }
    }

    fn end_after_pause(&mut self, now: Instant) {
        self.damage
            .take_if(|damage| damage.ends_at_pause && now - damage.last_input >= PAUSE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What the editor is given of some keys that follow a bad byte. A `…` stands for a pause, and
    /// a `»` for the end marker.
    fn kept(is_marked_paste: bool, keys: &str) -> String {
        let mut now = Instant::now();
        let mut discarder = Discarder {
            last_key_began_paste: is_marked_paste,
            damage: None,
        };
        discarder.start(now);

        let mut kept = String::new();
        for c in keys.chars() {
            let key = match c {
                '…' => {
                    now += PAUSE;
                    continue;
                }
                '»' => KeyEvent(KeyCode::BracketedPasteEnd, Modifiers::NONE),
                _ => KeyEvent::new(c, Modifiers::NONE),
            };
            if !discarder.discards(key, now) {
                kept.push(c);
            }
        }
        kept
    }

    #[test]
    fn a_marked_paste_is_discarded_wherever_it_stalls() {
        assert_eq!(kept(true, "22\rb = 2…22\r…c = 3…\rd = 4»x\r"), "\rx\r");
    }

    #[test]
    fn enter_ends_a_paste_whose_end_marker_was_lost() {
        assert_eq!(kept(true, "…\r…x\r"), "\rx\r");
    }

    #[test]
    fn other_input_is_discarded_up_to_a_pause_between_lines() {
        assert_eq!(kept(false, "+ 1\rb = 2…22\r…x\r"), "x\r");
    }
}
