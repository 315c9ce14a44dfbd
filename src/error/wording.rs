//! Pieces of error messages.

/// Only this many characters of two names are compared, because that takes quadratic time.
const COMPARED_LENGTH: usize = 64;

/// `text` cut to `length` characters, for use in a message.
pub(crate) fn abridged(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// "; did you mean `…`?" for the first candidate nearest to `name`, or nothing when none is near.
///
/// The distance counts letters that are added, dropped, changed or swapped, and ignores case. One
/// such slip is allowed in every three letters, provided that some of the name is left.
pub(crate) fn suggestion<S: AsRef<str>>(
    name: &str,
    candidates: impl IntoIterator<Item = S>,
) -> String {
    let name = comparable(name);
    let length = name.chars().count();
    let allowed_slips = (length / 3).max(1);

    let mut advice = String::new();
    let mut distance_to_beat = length.min(allowed_slips + 1);
    for candidate in candidates {
        let candidate = candidate.as_ref();
        let distance = strsim::osa_distance(&name, &comparable(candidate));
        if distance < distance_to_beat {
            distance_to_beat = distance;
            advice = format!("; did you mean `{candidate}`?");
        }
    }
    advice
}

fn comparable(name: &str) -> String {
    abridged(name, COMPARED_LENGTH).to_lowercase()
}
