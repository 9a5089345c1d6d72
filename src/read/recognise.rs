//! Tells from the start of a text what it is, whatever its file is called.

use std::io::Read;

use super::unpack::{head, whole};
use super::{Content, Fault, Request, Source, circular, decode, holidays, scenario, table, upstox};

const HEAD: u64 = 1 << 16;
const MOST_CIRCULAR: u64 = 1 << 20;

pub fn text(name: &str, input: &mut dyn Read, request: Request) -> Result<Source, Fault> {
    let mut input = decode::stream(input)?;
    let start = head(&mut input, HEAD)?;
    let mut input = start.as_slice().chain(input);
    let opening = start.trim_ascii_start();
    let begins = |prefix: &str| opening.get(..prefix.len()).is_some_and(|o| o.eq_ignore_ascii_case(prefix.as_bytes()));
    let is_page = ["<!doctype", "<html", "<head", "<body", "<?xml", "<h1", "<title"].into_iter().any(begins);
    if opening.is_empty() && (start.len() as u64) < HEAD {
        return Err(Fault::foreign("the file is empty: download or save it again"));
    }
    if is_page {
        return Err(Fault::foreign(
            "this is an HTML web page, not data; the download probably failed: fetch it again in a browser",
        ));
    }
    if scenario::is_marked(&start) {
        let scenario = scenario::parse(&decode::text(&whole(&mut input, 512, "a scenario")?))?;
        return Ok(Source::new(name, "scenario", scenario.contracts.len(), Content::Scenario(Box::new(scenario))));
    }
    if holidays::is_marked(&start) {
        return holidays::read(name, &mut input);
    }
    if opening.strip_prefix(b"[").is_some_and(|rest| matches!(rest.trim_ascii_start().first(), Some(b'{' | b']'))) {
        return upstox::read(name, &mut input, request);
    }
    let why_not = match table::Header::find(&start) {
        Ok(header) => return table::read(name, &header, &mut input, request),
        Err(fault) if fault.is_foreign() => fault,
        Err(fault) => return Err(fault),
    };
    if start.iter().take(1024).filter(|&&byte| byte == 0).count() > 1 {
        return Err(Fault::foreign("this is a binary file of no known kind: open a CSV, workbook, PDF, zip or gzip"));
    }
    // A table with a misspelt heading must not pass for a circular, by the words in its cells.
    if why_not.is_at_line() && is_delimited(&start) {
        return Err(why_not);
    }
    let bytes = head(&mut input, MOST_CIRCULAR + 1)?;
    if bytes.len() as u64 <= MOST_CIRCULAR {
        let text = decode::text(&bytes);
        let is_our_preview = text.contains(circular::REMARKS);
        return circular::source(name, &text).map(|source| Source { is_our_preview, ..source }).ok_or(why_not);
    }
    Err(if bytes.contains(&b'\n') { why_not } else { table::line_too_long().at_line(1) })
}

/// Whether most of the first lines have several commas, or several semicolons.
fn is_delimited(start: &[u8]) -> bool {
    let lines: Vec<&[u8]> =
        start.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.trim_ascii().is_empty()).take(20).collect();
    let has_several = |line: &[u8], mark| memchr::memchr_iter(mark, line).count() >= 2;
    [b',', b';']
        .into_iter()
        .any(|mark| lines.iter().filter(|line| has_several(line, mark)).count() * 3 > lines.len() * 2)
}

/// A sheet of a workbook. Its cells are placed by position, so a short row has lost nothing.
pub fn sheet(name: &str, text: &str, request: Request) -> Result<Source, Fault> {
    let start = text.as_bytes().get(..HEAD as usize).unwrap_or(text.as_bytes());
    table::read(name, &table::Header::find(start)?.of_sheet(), &mut text.as_bytes(), request)
}
