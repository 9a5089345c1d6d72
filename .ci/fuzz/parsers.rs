//! Fuzzes the parser that `PARSER` names: notation, values, notice, page, table or file.
#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PARSER").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    match PARSER.as_str() {
        "notation" => exdate::fuzz::notation(&text),
        "values" => exdate::fuzz::values(&text),
        "notice" => exdate::fuzz::notice(&text),
        "page" => exdate::fuzz::page(&text),
        "table" => exdate::fuzz::table(bytes),
        _ => exdate::fuzz::file(bytes),
    }
});
