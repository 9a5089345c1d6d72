//! The header of a table in no known layout: by a remembered choice, by its headings and values, or not at all.

use super::header::Header;
use super::start::Start;
use super::{Choices, furniture, layout};
use crate::model::text::{capitalised, harmless};
use crate::read::columns::{self, Choice, Role, Sample, TableKind, Verdict};
use crate::read::fault::Fault;
use crate::read::grid::{Medium, Record};
use crate::read::source::Question;
use crate::read::values::number::{self, Mark};

const UNKNOWN: &str = "its layout is not known: open a contract, lot, limit, action or positions file, a circular or a \
                       scenario. A table of your own needs a header such as symbol, expiry, option_type, strike";

pub fn unknown() -> Fault {
    Fault::foreign(UNKNOWN)
}

pub fn question(start: &Start, why: String, guess: Choice) -> Question {
    let start = start.shortened();
    let shown = |text: &str| harmless(text).into_owned();
    let cells =
        |row: &Record| (0..start.headings.len()).map(|column| shown(row.cell(column))).collect();
    Question {
        why: format!("{}.", capitalised(&shown(why.trim_end_matches('.')))),
        headings: start.headings.iter().map(|heading| shown(heading)).collect(),
        rows: start.rows.iter().map(cells).collect(),
        guess,
        start,
    }
}

pub fn chosen(start: &Start, choice: &Choice) -> Result<Header, Fault> {
    choice.check(start.headings.len()).map_err(Fault::new)?;
    let mut header =
        Header::new(layout::own(choice.kind, &start.keys()), start, choice.roles.clone());
    header.choice = Some(choice.clone());
    if choice.kind == TableKind::Positions {
        let quantity =
            header.column(Role::Quantity).or(header.column(Role::Lots)).unwrap_or_default();
        let is_negative = |row: &Record| {
            number::integer(row.cell(quantity), Mark::Unknown).is_ok_and(|n| n < 0.into())
        };
        let has_negatives = start.rows.iter().any(is_negative);
        // `Total Short` under a group of rows says as much as a title above them.
        let labels =
            start.rows.iter().filter(|row| !furniture::is_plainly_data(row, &start.headings));
        let labels =
            labels.filter_map(|row| row.filled().next().filter(|label| furniture::is_total(label)));
        let titles: Vec<String> =
            start.titles.iter().cloned().chain(labels.map(str::to_owned)).collect();
        columns::check_titles(&titles, choice, has_negatives).map_err(Fault::new)?;
        if !has_negatives && !choice.has(Role::Side) && !choice.has(Role::ShortQuantity) {
            header.may_hide_sides = (0..)
                .zip(&choice.roles)
                .filter(|(_, role)| **role == Role::Unused)
                .map(|(column, _)| column)
                .collect();
        }
    }
    Ok(header)
}

/// The header among the first rows of a text or sheet.
pub fn among_rows(rows: &[Record], medium: &Medium, choices: &Choices) -> Result<Header, Fault> {
    let start = Start::find(rows, medium).ok_or_else(unknown)?;
    if let Some(line) = start.table_above(rows) {
        let noun = medium.row_noun();
        return Err(Fault::new(format!(
            "it holds two tables with different columns, headed on {noun}s {line} and {}: give them one header, or a \
             sheet or file each",
            start.last_line
        )));
    }
    header(start, choices)
}

pub fn header(start: Start, choices: &Choices) -> Result<Header, Fault> {
    if let Some(choice) =
        choices.get(&start.header_key()).filter(|choice| choice.check(start.headings.len()).is_ok())
    {
        let mut header = chosen(&start, choice)?;
        header.is_remembered = true;
        return Ok(header);
    }
    let rows =
        start.rows.iter().filter(|row| furniture::is_plainly_data(row, &start.headings)).collect();
    let verdict =
        columns::decide(&Sample { titles: &start.titles, headings: &start.headings, rows });
    let at_header = |fault: Fault| match start.medium {
        Medium::Json => fault,
        _ => fault.within(format!("{} {}", start.medium.row_noun(), start.last_line)),
    };
    let is_recognised = start.fit().of_use > 0;
    Err(match verdict {
        Verdict::Sure(choice) if start.is_headed => return chosen(&start, &choice),
        Verdict::Other(why) if is_recognised => at_header(Fault::foreign(why)),
        Verdict::Other(_) => unknown(),
        Verdict::InDoubt { why, guess } if is_recognised => {
            let fault =
                Fault::new(&why).in_layout(layout::own(guess.kind, &start.keys()).recognised());
            at_header(fault.asking(question(&start, why, guess)))
        }
        Verdict::Incomplete { why, guess } if is_recognised => {
            at_header(Fault::foreign(&why).asking(question(&start, why, guess)))
        }
        Verdict::Sure(guess)
        | Verdict::InDoubt { guess, .. }
        | Verdict::Incomplete { guess, .. } => not_recognised(&start, guess),
    })
}

fn not_recognised(start: &Start, guess: Choice) -> Fault {
    let has_contracts = guess.has(Role::Contract) || guess.has(Role::Expiry);
    // Prose has commas too.
    let is_regular = start.rows.iter().filter(|row| row.len() == start.headings.len()).count() * 2
        > start.rows.len();
    if !is_regular && !has_contracts {
        return unknown();
    }
    let why =
        if start.is_headed { "too few of its headings are known" } else { "it has no header" };
    let message = format!(
        "its layout is not known, as {why}: head its columns symbol, expiry, option_type, strike and so on"
    );
    // Rows of contracts are no file to pass over.
    let is_of_contracts =
        guess.has(Role::Contract) || (guess.has(Role::Expiry) && guess.has(Role::OptionType));
    let fault = if is_of_contracts { Fault::new(message) } else { Fault::foreign(message) };
    fault.asking(question(start, why.to_owned(), guess))
}
