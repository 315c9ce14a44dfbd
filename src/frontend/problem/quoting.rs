//! Advice for the commonest fault in a problem file: a value that has no quotes.

use itertools::Itertools;

/// The keys whose values are arrays of strings. Elsewhere a list is one expression.
const ARRAY_KEYS: [&str; 4] = ["variables", "relations", "modulo", "invertible"];

/// The line that holds the byte `offset` with its value put in quotes, if it is a key with a value that
/// has none.
pub fn with_quotes(text: &str, offset: usize) -> Option<String> {
    let start = text.get(..offset)?.rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next()?;
    let (key, value) = line.split('#').next()?.split_once('=')?;

    let is_in_value = offset > start + key.len();
    let (key, value) = (key.trim(), value.trim());
    let is_key = !key.is_empty()
        && key
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if !is_in_value || !is_key || value.is_empty() || value.contains(['"', '\'', '{']) {
        return None;
    }

    if !ARRAY_KEYS.contains(&key) {
        return Some(format!("{key} = \"{value}\""));
    }
    let inside = value
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let items = split_at_commas(inside.unwrap_or(value));
    Some(format!(
        "{key} = [{}]",
        items
            .iter()
            .map(|item| format!("\"{}\"", item.trim()))
            .join(", ")
    ))
}

/// Splits at the commas that stand in no bracket.
fn split_at_commas(text: &str) -> Vec<&str> {
    let mut depth = 0i64;
    let is_separator = |c| {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0
    };
    text.split(is_separator).collect()
}
