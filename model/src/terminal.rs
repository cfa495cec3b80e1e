//! Users' text on a terminal.

/// Escapes what could move the cursor, start a new line or reorder text on a terminal.
pub fn harmless(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '\'' | '"' => c.to_string(),
        // Letters that are written from right to left, and letters that show nothing.
        '\u{590}'..='\u{8ff}'
        | '\u{fb1d}'..='\u{fefe}'
        | '\u{10800}'..='\u{10fff}'
        | '\u{1e800}'..='\u{1efff}'
        | '\u{115f}'
        | '\u{1160}'
        | '\u{3164}'
        | '\u{ffa0}' => c.escape_unicode().to_string(),
        _ => c.escape_debug().to_string(),
    };
    text.chars().map(escape).collect()
}
