//! Splits what is typed or pasted into statements.
//!
//! Each line is a statement unless it cannot stand alone. A line goes on while a bracket is open or
//! after an operator. In a pasted block, a line that starts with an operator continues the one before it.

const BYTE_ORDER_MARK: char = '\u{feff}';

/// The statements in a block, without its comments and empty lines.
pub fn statements(block: &str) -> Vec<String> {
    split(block).0
}

/// Whether the prompt should wait for another line. An empty line stops the waiting, so that a bracket
/// that was opened by mistake cannot swallow all that follows.
pub fn needs_another_line(block: &str) -> bool {
    let last_line = block.rsplit('\n').next().unwrap_or_default();
    !last_line.trim().is_empty() && split(block).1
}

/// The statements, and whether the last is unfinished.
fn split(block: &str) -> (Vec<String>, bool) {
    let mut statements: Vec<String> = Vec::new();
    let mut open_brackets = 0;
    let mut is_unfinished = false;

    for line in block.split(['\n', '\r']) {
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
        if line.is_empty() || line.starts_with('#') {
            continue;
        }

        match statements.last_mut() {
            Some(statement) if is_unfinished || starts_with_operator(line) => {
                statement.extend([" ", line])
            }
            _ => statements.push(line.to_owned()),
        }

        open_brackets += line.matches(['(', '[', '{']).count();
        open_brackets = open_brackets.saturating_sub(line.matches([')', ']', '}']).count());
        is_unfinished = open_brackets > 0 || ends_with_operator(line);
    }
    (statements, is_unfinished)
}

/// A minus sign counts only when a space follows it, because `-x` is a statement of its own.
fn starts_with_operator(line: &str) -> bool {
    line.starts_with(['+', '*', '/', '^', '·', '×'])
        || line.starts_with("- ")
        || line.starts_with("− ")
}

fn ends_with_operator(line: &str) -> bool {
    line.ends_with(['+', '-', '−', '*', '/', '^', '·', '×', '=', ','])
}

#[cfg(test)]
mod tests {
    use super::statements;

    #[test]
    fn a_block_is_split_where_its_lines_are_complete() {
        let block = "f = x\r\ny\n\n# a (comment\ngb([x,\n  y])\ng =\n x *\n y\n - 1\n-x\r+ 2";
        assert_eq!(
            statements(block),
            ["f = x", "y", "gb([x, y])", "g = x * y - 1", "-x + 2"]
        );
    }
}
