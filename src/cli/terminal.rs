//! The only way to the terminal: control characters are escaped, and a closed pipe is no error.

use std::io::{self, Write};

/// Writes lines of results to standard output.
pub(super) fn print(lines: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{}", printable(line.as_ref())));
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

/// Writes a result as JSON to standard output.
pub(super) fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    // JSON escapes only the C0 controls; terminals also obey DEL and the C1 controls.
    let escape = |c: char| if is_obeyed(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    let text = serde_json::to_string_pretty(value)?;
    print(text.lines().map(|line| line.chars().map(escape).collect::<String>()))
}

/// Writes one line of warning, error or summary to standard error.
pub(super) fn tell(line: &str) {
    // With standard error gone there is nowhere left to report to.
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// Whether a terminal acts on the character: a control, a line break, or a change of the direction of writing.
fn is_obeyed(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_obeyed(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(super::printable("a\u{1b}[2J\né\u{9b}"), "a\\u{1b}[2J\\né\\u{9b}");
    }
}
