//! From the bytes that editors and shells save to text.

/// What Windows puts at 0x80 to 0x9F, where Latin-1 has only control codes.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, which is dropped. Bytes that
/// are not UTF-8 are read as Windows-1252, a superset of Latin-1. Line ends are left as they are.
pub fn decode(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ if has_high_bytes_at(bytes, 1) => utf16(bytes, u16::from_le_bytes),
        _ if has_high_bytes_at(bytes, 0) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    text.trim_start_matches('\u{FEFF}').to_owned()
}

/// Text that is largely ASCII has, in UTF-16, a zero in one and the same half of many byte pairs.
fn has_high_bytes_at(bytes: &[u8], half: usize) -> bool {
    let (pairs, _) = bytes.as_chunks::<2>();
    let is_ascii = |pair: &&[u8; 2]| pair[half] == 0 && pair[1 - half] != 0;
    pairs.iter().filter(is_ascii).count() * 4 > pairs.len()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter().map(|&quad| unit(quad));
    units
        .map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, rest) = bytes.as_chunks();
    let mut text =
        String::from_utf16_lossy(&pairs.iter().map(|&pair| unit(pair)).collect::<Vec<_>>());
    // Half a character means a cut file, unless it is a line end added by a tool that knows only bytes.
    if !matches!(rest, [] | [b'\n' | 0]) {
        text.push(char::REPLACEMENT_CHARACTER);
    }
    text
}

fn utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| {
            let windows = WINDOWS_1252.chars().nth(usize::from(byte & 0x7F));
            windows.unwrap_or(char::from(byte))
        }));
    }
    text
}
