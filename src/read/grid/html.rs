//! The tables of an HTML page as a sheet. Back offices save their reports so, and name them `.xls`.

use calamine::{Data, Dimensions};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::Sheet;
use crate::read::fault::Fault;

/// No real cell spans more rows or columns than this.
const WIDEST_SPAN: u32 = 10_000;

/// The sheet that a page's tags have made so far.
#[derive(Default)]
struct HtmlTables {
    sheet: Sheet,
    /// How many rows have begun, in all tables.
    rows: u32,
    next_column: u32,
    /// The rows and columns that the cell in hand covers. `None` outside any cell.
    area: Option<Dimensions>,
    /// The words of the cell in hand, or those outside the tables.
    text: String,
    /// Every cell that spans several rows.
    merged: Vec<Dimensions>,
    /// Those of them that reach down to the row in hand.
    reaching: Vec<Dimensions>,
    open_tables: usize,
}

/// Puts all of a page's tables in one sheet, one below another. A table that holds only a title then reads as a title
/// above the next table's header.
pub fn sheet(html: &str) -> Result<Sheet, Fault> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut tables = HtmlTables::default();
    // The name of the element whose words nobody sees.
    let mut hidden: Option<Vec<u8>> = None;

    for token in Tokenizer::new_with_emitter(html, emitter).flatten() {
        match token {
            Token::StartTag(tag) => {
                if hidden.is_none() && is_hidden(&tag) {
                    hidden = Some(tag.name.to_vec());
                }
                tables.open(&tag)?;
            }
            Token::EndTag(tag) => {
                // The end of a cell also ends a hidden element that was left open in it.
                hidden.take_if(|name| {
                    *name == **tag.name || matches!(tag.name.as_slice(), b"td" | b"th")
                });
                tables.close(&tag.name)?;
            }
            Token::String(text) if hidden.is_none() => {
                tables.text += &String::from_utf8_lossy(&text)
            }
            _ => {}
        }
    }

    if tables.open_tables > 0 {
        return Err(Fault::new(
            "its table has no end, so the file may be cut short: save it again",
        ));
    }
    tables.sheet.finish(&tables.merged)?;
    Ok(tables.sheet)
}

/// Whether an element is code, a title, or a sort key that is hidden beside a cell's figure.
fn is_hidden(tag: &StartTag<()>) -> bool {
    let style = tag.attributes.get(b"style".as_slice()).map(|style| String::from_utf8_lossy(style));
    let is_undisplayed =
        style.is_some_and(|style| style.to_lowercase().replace(' ', "").contains("display:none"));
    match tag.name.as_slice() {
        b"script" | b"style" | b"title" => true,
        b"span" | b"font" | b"i" | b"b" => is_undisplayed,
        _ => false,
    }
}

fn span(tag: &StartTag<()>, name: &[u8]) -> u32 {
    let value =
        tag.attributes.get(name).and_then(|value| str::from_utf8(value).ok()?.trim().parse().ok());
    value.unwrap_or(1).clamp(1, WIDEST_SPAN)
}

impl HtmlTables {
    fn open(&mut self, tag: &StartTag<()>) -> Result<(), Fault> {
        match tag.name.as_slice() {
            b"table" => {
                self.end_cell()?;
                self.open_tables += 1;
            }
            b"tr" => {
                self.end_cell()?;
                self.begin_row();
            }
            b"td" | b"th" => {
                self.end_cell()?;
                self.begin_cell(span(tag, b"rowspan"), span(tag, b"colspan"));
            }
            b"br" | b"p" | b"div" => self.text.push(' '),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &[u8]) -> Result<(), Fault> {
        if name == b"table" {
            self.open_tables = self.open_tables.saturating_sub(1);
        }
        let ends_a_title = self.area.is_none() && matches!(name, [b'h', _] | b"p" | b"div");
        if ends_a_title || matches!(name, b"td" | b"th" | b"tr" | b"table" | b"caption") {
            self.end_cell()?;
        }
        Ok(())
    }

    fn begin_row(&mut self) {
        self.reaching.retain(|area| area.end.0 >= self.rows);
        self.rows += 1;
        self.next_column = 0;
    }

    fn begin_cell(&mut self, rows: u32, columns: u32) {
        let row = self.rows.saturating_sub(1);
        while let Some(above) =
            self.reaching.iter().find(|area| area.contains(row, self.next_column))
        {
            self.next_column = above.end.1 + 1;
        }

        // The limit keeps the sums below from overflowing. The sheet refuses a column so far out.
        let column = self.next_column.min(2 * WIDEST_SPAN);
        let area = Dimensions::new((row, column), (row + rows - 1, column + columns - 1));
        if rows > 1 {
            self.merged.push(area);
            self.reaching.push(area);
        }
        self.area = Some(area);
        self.next_column = column + columns;
    }

    /// Puts the words gathered so far into the sheet. Words outside any cell take a row of their own.
    fn end_cell(&mut self) -> Result<(), Fault> {
        let text = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.text.clear();
        let (row, column) = match self.area.take() {
            Some(area) => area.start,
            None if text.is_empty() => return Ok(()),
            None => {
                self.begin_row();
                (self.rows - 1, 0)
            }
        };
        self.sheet.put_value(row, column, &Data::String(text))
    }
}
