//! Tells from the start of a text what it is, whatever its file is called.

use std::io::Read;

use super::{holidays, new_names, scenario};
use crate::read::circular;
use crate::read::decode::{self, head, whole};
use crate::read::error::ReadFailure;
use crate::read::fault::{Fault, FaultCause};
use crate::read::grid::{self, Dialect};
use crate::read::request::ReadRequest;
use crate::read::source::{Source, own_output};
use crate::read::table::{self, annexure};

/// The bytes that are enough to tell an exchange's file.
const SHORT_HEAD: u64 = 1 << 12;
/// The bytes by which any other text is told.
const HEAD: u64 = 1 << 16;
/// A text is binary if this many of its first bytes have more than one zero among them.
const BINARY_HEAD: usize = 1 << 10;
/// The rows among which an annexure's headings are looked for.
const ANNEXURE_ROWS: usize = 8;
const MOST_CIRCULAR_BYTES: u64 = 1 << 20;
const PAGE_OPENINGS: [&str; 13] = [
    "<!doctype",
    "<html",
    "<head",
    "<body",
    "<?xml",
    "<h1",
    "<h2",
    "<title",
    "<table",
    "<meta",
    "<style",
    "<div",
    "<!--",
];

/// Reads what is no archive, workbook or PDF.
pub fn read(name: &str, input: &mut dyn Read, request: ReadRequest) -> Result<Source, ReadFailure> {
    let mut input = decode::stream(input)?;
    let mut start = head(&mut input, SHORT_HEAD)?;

    // A folder may have hundreds of an exchange's files to glance at, and their first lines tell what they are.
    if request.glance
        && let Some(header) =
            table::known_header_of_text(whole_lines(&start, SHORT_HEAD), request.choices)
    {
        return table::read_text(name, &header, &mut start.as_slice().chain(input), request);
    }

    start.append(&mut head(&mut input, HEAD - SHORT_HEAD)?);
    read_by_start(name, &start, &mut start.as_slice().chain(input), request)
}

/// Tries each kind of text in turn, the most distinct first. `input` is the whole text, and begins with `start`.
fn read_by_start(
    name: &str,
    start: &[u8],
    input: &mut dyn Read,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    if request.glance && own_output::is_report_text(start) {
        return Err(own_output::refusal().into());
    }
    let opening = start.trim_ascii_start();
    if opening.is_empty() && (start.len() as u64) < HEAD {
        let why = "the file is empty: download or save it again";
        return Err(Fault::because(FaultCause::NoContent, why).into());
    }

    if opens_a_page(opening) {
        return web_page(name, input, request);
    }
    if scenario::is_marked(start) {
        return Ok(scenario::read(name, input)?);
    }
    if holidays::is_marked(start) {
        return Ok(holidays::read(name, input)?);
    }

    let second = opening.get(1..).unwrap_or_default().trim_ascii_start().first();
    match (opening.first(), second) {
        (Some(b'['), Some(b'{' | b']')) => return table::read_json(name, input, request),
        (Some(b'{'), Some(b'"')) => return json_answer(name, input, request),
        _ => {}
    }

    if let Some(dialect) = new_names::dialect(whole_lines(start, HEAD)) {
        return Ok(new_names::read(name, input, dialect)?);
    }
    if let Some(dialect) = annexure_dialect(start) {
        let bytes = whole(input, 4, "an annexure")?;
        return Ok(annexure::read(name, "", &dialect.first_rows(&bytes, usize::MAX))?);
    }

    match table::header_of_text(whole_lines(start, HEAD), request.choices) {
        Ok(header) => table::read_text(name, &header, input, request),
        Err(as_a_table) => notice_or_failure(name, start, input, request, as_a_table),
    }
}

/// A text that gave no table is a notice, or else fails. `as_a_table` is why it gave no table.
fn notice_or_failure(
    name: &str,
    start: &[u8],
    input: &mut dyn Read,
    request: ReadRequest,
    as_a_table: ReadFailure,
) -> Result<Source, ReadFailure> {
    if start.iter().take(BINARY_HEAD).filter(|&&byte| byte == 0).count() > 1 {
        let why = "this is a binary file of no known kind: open a CSV, workbook, PDF, zip or gzip";
        return Err(Fault::foreign(why).into());
    }

    // A table with a misspelt heading must not pass for a circular, by the words in its cells. A fault that has a
    // place shows that a header was found.
    let is_delimited = is_delimited(start);
    if is_delimited && (as_a_table.fault.has_place() || start.len() as u64 >= HEAD) {
        if request.glance {
            return Err(as_a_table);
        }
        return Err(table::with_rows_of_stocks(as_a_table, input));
    }

    let bytes = head(input, MOST_CIRCULAR_BYTES + 1)?;
    if bytes.len() as u64 > MOST_CIRCULAR_BYTES {
        let has_lines = bytes.contains(&b'\n');
        return Err(if has_lines { as_a_table } else { grid::line_too_long().at_line(1).into() });
    }
    if request.glance && own_output::is_report_text(&bytes) {
        return Err(own_output::refusal().into());
    }

    let text = decode::text(&bytes);
    if let Some(notice) = circular::parse_notice(&text, request.vouched_for && !is_delimited) {
        let is_own_output = text.contains(circular::REMARKS);
        return Ok(Source { is_own_output, ..Source::of_circular(name, notice) });
    }
    if !is_delimited && !text.contains('\t') && circular::is_another_notice(&text) {
        let why = "this notice announces no adjustment that could be read: if it is about one, give its --symbol, --action or --ex-date";
        return Err(Fault::foreign(why).into());
    }
    Err(as_a_table)
}

fn opens_a_page(opening: &[u8]) -> bool {
    PAGE_OPENINGS.iter().any(|tag| {
        opening.get(..tag.len()).is_some_and(|first| first.eq_ignore_ascii_case(tag.as_bytes()))
    })
}

/// A broker's answer, which is an object with the list of rows somewhere inside it.
fn json_answer(
    name: &str,
    input: &mut dyn Read,
    request: ReadRequest,
) -> Result<Source, ReadFailure> {
    let bytes = whole(input, 128, "a JSON answer")?;
    let answer = decode::text(&bytes);
    table::read_json(name, &mut grid::list_within(&answer)?.as_bytes(), request)
}

/// A page is data only if it holds a table that can be read. Any other is what a failed download leaves.
fn web_page(name: &str, input: &mut dyn Read, request: ReadRequest) -> Result<Source, ReadFailure> {
    let bytes = whole(input, 128, "an HTML table")?;
    if own_output::is_report_text(&bytes) {
        return Err(own_output::refusal().into());
    }

    let mut sheet = grid::html::sheet(&decode::text(&bytes))?;
    match table::read_sheet(name, "", &mut sheet, request) {
        Err(failure) if failure.fault.is_foreign() && !failure.fault.has_place() => {
            let why = "this is an HTML web page, not data; the download probably failed: fetch it again in a browser";
            Err(Fault::because(FaultCause::NoContent, why).into())
        }
        read => read,
    }
}

/// The dialect of a CSV file that holds old and new strikes. With tabs, it is read as a circular's text.
fn annexure_dialect(start: &[u8]) -> Option<Dialect> {
    let mut dialects =
        Dialect::possible(start).filter(|dialect| b",;".contains(&dialect.delimiter));
    dialects.find(|dialect| annexure::is_annexure(&dialect.first_rows(start, ANNEXURE_ROWS)))
}

/// The start of a text without the line that a limit of `most` bytes has cut.
fn whole_lines(start: &[u8], most: u64) -> &[u8] {
    if (start.len() as u64) < most {
        return start;
    }
    let last_break = memchr::memrchr2(b'\n', b'\r', start);
    last_break.and_then(|at| start.get(..=at)).unwrap_or(start)
}

/// Whether over two thirds of the first lines have several commas, or several semicolons. Sentences do not count.
fn is_delimited(start: &[u8]) -> bool {
    const LINES_SAMPLED: usize = 20;

    let text = decode::text(start);
    let lines: Vec<&str> = text
        .split(['\r', '\n'])
        .filter(|line| !line.trim().is_empty())
        .take(LINES_SAMPLED)
        .collect();

    [',', ';'].into_iter().any(|delimiter| {
        let rows = lines.iter().filter(|line| is_a_row(line, delimiter)).count();
        rows * 3 > lines.len() * 2
    })
}

fn is_a_row(line: &str, delimiter: char) -> bool {
    line.split(delimiter).count() > 2 && !line.split(delimiter).any(is_a_clause)
}

/// Whether the text between two delimiters reads as part of a sentence. With a quote, it is taken for a cell.
fn is_a_clause(text: &str) -> bool {
    const MOST_SMALL_WORDS_OF_A_CELL: usize = 4;

    let small_words = text.split(' ').filter(|word| word.starts_with(char::is_lowercase));
    !text.contains('"') && small_words.count() > MOST_SMALL_WORDS_OF_A_CELL
}
