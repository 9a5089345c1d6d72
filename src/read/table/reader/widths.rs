//! Checks that each line of a text table has the header's number of cells, so that none stands under a wrong heading.

use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::table::header::Header;

#[derive(Default)]
pub struct WidthsSeen {
    /// The lines with fewer cells than the header.
    pub short_lines: Vec<u64>,
    has_line_as_wide_as_header: bool,
    /// The first line that ends in a spare empty cell, and has what looks like a number cut at its comma.
    first_split: Option<WideLine>,
}

struct WideLine {
    line: u64,
    cells: usize,
}

impl WidthsSeen {
    /// Refuses a row with too many or too few cells. A short row of a handmade table is only noted, unless the file
    /// ends in the middle of it.
    #[inline]
    pub fn check(&mut self, record: &Record, header: &Header) -> Result<(), Fault> {
        let (cells, width) = (record.len(), header.named_width);
        self.has_line_as_wide_as_header |= cells == header.roles.len();
        // The cells of a sheet or of JSON have their places, whatever is missing.
        if cells == width || !matches!(header.start.medium, Medium::Text(_)) {
            return Ok(());
        }
        if cells > width {
            return self.check_wide(record, header);
        }

        if !header.layout.handmade || !record.has_line_ending {
            return Err(Fault::new(format!(
                "it has {cells} of {width} cells, so the file may be cut short: save or fetch it again"
            )));
        }
        self.short_lines.push(record.line);
        Ok(())
    }

    /// Empty cells past the last heading do not count, unless a program's file has more than one extra.
    fn check_wide(&mut self, record: &Record, header: &Header) -> Result<(), Fault> {
        if header.by_position {
            return Ok(());
        }
        let cells = record.len();
        let spills = record.filled_len() > header.named_width
            || (cells > header.roles.len() + 1 && !header.layout.handmade);
        if spills {
            return Err(too_wide(cells, header));
        }

        let has_commas =
            matches!(header.start.medium, Medium::Text(dialect) if dialect.delimiter == b',');
        if has_commas
            && cells > header.roles.len()
            && self.first_split.is_none()
            && has_split_number(record)
        {
            self.first_split = Some(WideLine { line: record.line, cells });
        }
        Ok(())
    }

    /// An unquoted `1,240` pushes the later cells along, and where the last column is empty nothing spills. Some
    /// programs end every line with a separator, so a spare cell shows this only if other lines have none.
    pub fn check_no_number_is_split(&self, header: &Header) -> Result<(), Fault> {
        match self.first_split {
            Some(WideLine { line, cells }) if self.has_line_as_wide_as_header => {
                Err(too_wide(cells, header).within(header.start.medium.row_name(line)))
            }
            _ => Ok(()),
        }
    }
}

fn too_wide(cells: usize, header: &Header) -> Fault {
    Fault::new(format!(
        "it has {cells} cells and the header {}: put quotes around a value that holds the separator, such as \"2,66,660\"",
        header.named_width
    ))
}

fn has_split_number(record: &Record) -> bool {
    record.cells().zip(record.cells().skip(1)).any(|(lead, rest)| may_be_one_number(lead, rest))
}

/// `-1` and `500.50` may be the parts of one number, and so may `100` and `000`. `200` and `500` are more likely a
/// strike and a quantity.
fn may_be_one_number(lead: &str, rest: &str) -> bool {
    let lead = lead.trim_start_matches("Rs").trim_start_matches(['-', '+', '(', '₹', '.', ' ']);
    let group = rest.split(['.', ')']).next().unwrap_or_default();
    let are_digits = lead.bytes().chain(group.bytes()).all(|byte| byte.is_ascii_digit());

    let longest_lead = if group.starts_with('0') { 3 } else { 2 };
    are_digits && group.len() == 3 && (1..=longest_lead).contains(&lead.len())
}
