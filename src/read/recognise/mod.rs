//! Tells from the start of a text what it is, whatever its file is called.

mod ahead;
mod book_days;
mod gzip;
mod holidays;
mod join;
mod new_names;
pub mod scenario;
pub mod unpack;
pub mod workbook;

use std::io::Read;

use super::decode::{self, head, whole};
use super::fault::{Cause, Fault};
use super::grid::{self, Dialect};
use super::source::{Content, Source, own_output};
use super::table::{self, annexure};
use super::{Request, circular};

const SHORT_HEAD: u64 = 1 << 12;
const HEAD: u64 = 1 << 16;
const MOST_CIRCULAR: u64 = 1 << 20;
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

pub fn text(name: &str, input: &mut dyn Read, request: Request) -> Result<Source, Fault> {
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
    let mut input = start.as_slice().chain(input);
    if request.glance && own_output::is_report_text(&start) {
        return Err(own_output::refusal());
    }
    let opening = start.trim_ascii_start();
    let begins = |prefix: &str| {
        opening.get(..prefix.len()).is_some_and(|o| o.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    let is_page = PAGE_OPENINGS.into_iter().any(begins);
    if opening.is_empty() && (start.len() as u64) < HEAD {
        return Err(Fault::because(
            Cause::NoContent,
            "the file is empty: download or save it again",
        ));
    }
    if is_page {
        return web_page(name, &mut input, request);
    }
    if scenario::is_marked(&start) {
        let scenario = scenario::parse(&decode::text(&whole(&mut input, 512, "a scenario")?))?;
        return Ok(Source::new(
            name,
            "scenario",
            scenario.contracts.len(),
            Content::Scenario(Box::new(scenario)),
        ));
    }
    if holidays::is_marked(&start) {
        return holidays::read(name, &mut input);
    }
    let second = opening.get(1..).unwrap_or_default().trim_ascii_start().first();
    match (opening.first(), second) {
        (Some(b'['), Some(b'{' | b']')) => return table::read_json(name, &mut input, request),
        (Some(b'{'), Some(b'"')) => {
            let answer = whole(&mut input, 128, "a JSON answer")?;
            return table::read_json(
                name,
                &mut grid::list_within(&decode::text(&answer))?.as_bytes(),
                request,
            );
        }
        _ => {}
    }
    if let Some(dialect) = new_names::dialect(whole_lines(&start, HEAD)) {
        return new_names::read(name, &mut input, dialect);
    }
    if let Some(dialect) = annexure_dialect(&start) {
        let bytes = whole(&mut input, 4, "an annexure")?;
        return annexure::read(name, "", &dialect.first_rows(&bytes, usize::MAX));
    }
    let why_not = match table::header_of_text(whole_lines(&start, HEAD), request.choices) {
        Ok(header) => return table::read_text(name, &header, &mut input, request),
        Err(fault) => fault,
    };
    if start.iter().take(1024).filter(|&&byte| byte == 0).count() > 1 {
        return Err(Fault::foreign(
            "this is a binary file of no known kind: open a CSV, workbook, PDF, zip or gzip",
        ));
    }
    // A table with a misspelt heading must not pass for a circular, by the words in its cells.
    if is_delimited(&start) && (why_not.is_at_line() || start.len() as u64 >= HEAD) {
        return Err(if request.glance {
            why_not
        } else {
            table::with_rows_of_stocks(why_not, &mut input)
        });
    }
    let bytes = head(&mut input, MOST_CIRCULAR + 1)?;
    if bytes.len() as u64 <= MOST_CIRCULAR {
        let text = decode::text(&bytes);
        if request.glance && own_output::is_report_text(&bytes) {
            return Err(own_output::refusal());
        }
        let is_own_output = text.contains(circular::REMARKS);
        let is_vouched_for = request.vouched_for && !is_delimited(&start);
        return match circular::parse_notice(&text, is_vouched_for)
            .map(|circular| Source::of_circular(name, circular))
        {
            Some(source) => Ok(Source { is_own_output, ..source }),
            None if !is_delimited(&start)
                && !text.contains('\t')
                && circular::is_another_notice(&text) =>
            {
                Err(Fault::foreign(
                    "this notice announces no adjustment that could be read: if it is about one, give its --symbol, --action or --ex-date",
                ))
            }
            None => Err(why_not),
        };
    }
    Err(if bytes.contains(&b'\n') { why_not } else { grid::line_too_long().at_line(1) })
}

/// A page is data only if it holds a table that can be read. Any other is what a failed download leaves.
fn web_page(name: &str, input: &mut dyn Read, request: Request) -> Result<Source, Fault> {
    let no_data = Fault::because(
        Cause::NoContent,
        "this is an HTML web page, not data; the download probably failed: fetch it again in a browser",
    );
    let bytes = whole(input, 128, "an HTML table")?;
    if own_output::is_report_text(&bytes) {
        return Err(own_output::refusal());
    }

    let mut sheet = grid::html::sheet(&decode::text(&bytes))?;
    match table::read_sheet(name, "", &mut sheet, request) {
        Err(fault) if fault.is_foreign() && !fault.is_at_line() => Err(no_data),
        read => read,
    }
}

/// The dialect of a CSV file that holds old and new strikes. With tabs, it is read as a circular's text.
fn annexure_dialect(start: &[u8]) -> Option<Dialect> {
    let mut dialects =
        Dialect::possible(start).filter(|dialect| b",;".contains(&dialect.delimiter));
    dialects.find(|dialect| annexure::is_annexure(&dialect.first_rows(start, 8)))
}

/// The start of a text without the line that a limit of `most` bytes has cut.
fn whole_lines(start: &[u8], most: u64) -> &[u8] {
    let last_break = memchr::memrchr2(b'\n', b'\r', start).filter(|_| start.len() as u64 >= most);
    last_break.and_then(|at| start.get(..=at)).unwrap_or(start)
}

/// Whether most of the first lines have several commas, or several semicolons. Sentences do not count.
fn is_delimited(start: &[u8]) -> bool {
    let text = decode::text(start);
    let lines: Vec<&str> =
        text.split(['\r', '\n']).filter(|line| !line.trim().is_empty()).take(20).collect();

    [',', ';'].into_iter().any(|mark| {
        let is_a_row = |line: &&&str| {
            let cells = line.split(mark);
            cells.clone().count() > 2 && !cells.clone().any(is_a_clause)
        };
        lines.iter().filter(is_a_row).count() * 3 > lines.len() * 2
    })
}

fn is_a_clause(text: &str) -> bool {
    !text.contains('"')
        && text.split(' ').filter(|word| word.starts_with(char::is_lowercase)).count() > 4
}
