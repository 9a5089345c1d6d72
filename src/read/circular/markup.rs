//! Removes what converters and word processors add to a circular's text. Lines keep their numbers,
//! and a tab stands between cells.

/// The length of an HTML tag or a TeX command that the text starts with.
fn markup_length(text: &str) -> Option<usize> {
    if let Some(name) = text.strip_prefix('\\') {
        return Some(1 + name.bytes().take_while(u8::is_ascii_alphabetic).count());
    }
    let inner = text
        .strip_prefix('<')
        .filter(|inner| inner.starts_with(|c: char| c == '/' || c.is_ascii_alphabetic()))?;
    let end =
        inner.bytes().take(200).take_while(|&byte| byte != b'\n').position(|byte| byte == b'>')?;
    Some(end + 2)
}

pub fn plain(text: &str) -> String {
    const SPELT: [(&str, &str); 11] = [
        // Over a column, the sign heads serial numbers.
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
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(c) = rest.chars().next() {
        let spelt = SPELT
            .into_iter()
            .find(|(from, _)| rest.starts_with(from))
            .map(|(from, to)| (from.len(), to));
        let mut buffer = [0; 4];
        let (length, replacement) =
            spelt.or_else(|| Some((markup_length(rest)?, " "))).unwrap_or_else(|| {
                let replacement = match c {
                    '\n' | '\r' => "\n",
                    '‐'..='―' | '−' => "-",
                    '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => "",
                    'ﬁ' => "fi",
                    'ﬂ' => "fl",
                    'ﬀ' => "ff",
                    '|' | '\t' => "\t",
                    '$' | '{' | '}' | '#' | '"' | '\'' | '‘' | '’' | '“' | '”' => " ",
                    '`' => "₹",
                    _ if c.is_whitespace() || c.is_control() => " ",
                    _ => c.encode_utf8(&mut buffer),
                };
                (c.len_utf8(), replacement)
            });
        out.push_str(replacement);
        rest = rest.get(length..).unwrap_or_default();
    }
    out
}
