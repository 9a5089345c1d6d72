//! Removes what converters and word processors add to a circular's text. Lines keep their numbers,
//! and a tab stands between cells.

/// What Markdown, HTML, TeX and wrong encodings write, and what is meant.
const SPELLINGS: [(&str, &str); 11] = [
    // A cell of `#` alone heads the serial numbers.
    ("#\t", "Sr\t"),
    ("# |", "Sr\t"),
    ("\r\n> ", "\n"),
    ("\n> ", "\n"),
    ("\r\n", "\n"),
    ("\\times", "×"),
    ("&amp;", "&"),
    ("&nbsp;", " "),
    ("**", " "),
    ("\\&", "&"),
    ("â‚¹", "₹"),
];

/// A `<` that is not closed within so many bytes opens no tag.
const LONGEST_TAG: usize = 200;

/// The text without its markup, and with one spelling for dashes, blanks and the rupee sign.
pub fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;

    while let Some(c) = rest.chars().next() {
        let spelling = SPELLINGS.into_iter().find(|(written, _)| rest.starts_with(written));
        let length = if let Some((written, meant)) = spelling {
            plain.push_str(meant);
            written.len()
        } else if let Some(length) = markup_length(rest) {
            plain.push(' ');
            length
        } else {
            push_plainly(&mut plain, c);
            c.len_utf8()
        };
        rest = rest.get(length..).unwrap_or_default();
    }
    plain
}

/// The length of an HTML tag or a TeX command that the text starts with.
fn markup_length(text: &str) -> Option<usize> {
    if let Some(name) = text.strip_prefix('\\') {
        return Some(1 + name.bytes().take_while(u8::is_ascii_alphabetic).count());
    }

    let inner = text.strip_prefix('<')?;
    if !inner.starts_with(|c: char| c == '/' || c.is_ascii_alphabetic()) {
        return None;
    }
    let mut line = inner.bytes().take(LONGEST_TAG).take_while(|&byte| byte != b'\n');
    Some(line.position(|byte| byte == b'>')? + 2)
}

fn push_plainly(plain: &mut String, c: char) {
    match c {
        '\n' | '\r' => plain.push('\n'),
        '‐'..='―' | '−' => plain.push('-'),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => {}
        'ﬁ' => plain.push_str("fi"),
        'ﬂ' => plain.push_str("fl"),
        'ﬀ' => plain.push_str("ff"),
        '|' | '\t' => plain.push('\t'),
        '$' | '{' | '}' | '#' | '"' | '\'' | '‘' | '’' | '“' | '”' => plain.push(' '),
        // Rupee fonts draw the sign in the backtick's place.
        '`' => plain.push('₹'),
        _ if c.is_whitespace() || c.is_control() => plain.push(' '),
        _ => plain.push(c),
    }
}
