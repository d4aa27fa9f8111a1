//! Quoting a file in a message.

/// A piece of a file, short and printable enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let printable = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = printable.take(LONGEST).collect();
    format!("\"{start}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
