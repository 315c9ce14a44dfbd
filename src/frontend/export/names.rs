//! The peer's name for each of the user's, and text that stays text.
//!
//! The peers reserve thousands of words, and more with each version. So a name is kept only if it has a form that
//! none of those has. Every other name is numbered, which also keeps it apart from the script's own.

use hashbrown::HashMap;

use crate::syntax::inverted_name;

/// Of the names such as `dx`, these are orders in Singular, or a keyword of Macaulay2.
const RESERVED: [&str; 5] = ["dp", "ds", "Dp", "Ds", "do"];

/// A long name is cut to this many characters.
const STEM_LENGTH: usize = 20;

pub struct Names {
    in_order: Vec<(String, String)>,
    places: HashMap<String, usize>,
}

impl Names {
    pub fn new(own: impl Iterator<Item = String>) -> Self {
        let mut in_order = Vec::new();
        for (number, name) in (1..).zip(own) {
            let renamed = match inverted_name(&name) {
                Some(inverted) => format!("inverse{number}{}", stem(inverted)),
                None if is_safe(&name) => name.clone(),
                None => format!("name{number}{}", stem(&name)),
            };
            in_order.push((name, renamed));
        }

        let places = in_order
            .iter()
            .map(|(name, _)| name.clone())
            .zip(0..)
            .collect();
        Self { in_order, places }
    }

    pub fn of(&self, own: &str) -> &str {
        &self.in_order[self.places[own]].1
    }

    /// Each name that is not kept, with its replacement.
    pub fn changes(&self) -> impl Iterator<Item = &(String, String)> {
        self.in_order.iter().filter(|(own, renamed)| own != renamed)
    }
}

/// A letter and some digits, perhaps after a `d` or a `D`.
fn is_safe(name: &str) -> bool {
    let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_form = match letters.as_bytes() {
        [letter] | [b'd' | b'D', letter] => letter.is_ascii_alphabetic(),
        _ => false,
    };
    has_form && !RESERVED.contains(&name)
}

/// What both peers can read of a name. It starts with a letter, so that it cannot run into a number before it.
fn stem(name: &str) -> String {
    let readable = name.chars().filter(char::is_ascii_alphanumeric);
    readable
        .skip_while(char::is_ascii_digit)
        .take(STEM_LENGTH)
        .collect()
}

/// The variable that holds a value, when `earlier` values come before it.
pub fn of_value(name: &str, earlier: usize) -> String {
    format!("value{}{}", earlier + 1, stem(name))
}

/// A string literal of both languages. It stays on one line.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => literal.extend(['\\', c]),
            _ if c.is_control() => literal.push(' '),
            _ => literal.push(c),
        }
    }
    literal + "\""
}
