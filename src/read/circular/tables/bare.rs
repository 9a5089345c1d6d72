//! Rows that need no heading, since an instrument's code or a date shows what their figures are.

use rust_decimal::Decimal;

use super::cells::TextCell;
use super::heading::TextHeading;
use super::positions::ExampleHolding;
use super::{StrikeRow, TableScanner};
use crate::model::{Figure, OptionType, Price, Symbol};
use crate::read::circular::candidate::Located;

/// More cells than these before a date make a sentence, and no row.
const MOST_CELLS_BEFORE_DATE: usize = 7;
/// In a heading, the words for old and new stand within so many cells, counting from `Expiry`.
const CELLS_FROM_EXPIRY: usize = 9;
/// In a heading, `Short` stands within so many cells, counting from `Long`.
const CELLS_FROM_LONG: usize = 8;

/// The index of the instrument's code, if these cells start like a row, with or without a serial number.
pub fn starts_like_coded_row(cells: &[TextCell]) -> Option<usize> {
    let code_at = usize::from(cells.first()?.serial().is_some());
    cells.get(code_at)?.figure()?;

    // A sentence may name the instrument too. In a row, a symbol, an expiry and a figure follow.
    let following = cells.iter().skip(code_at + 1).take(3);
    let has_data = following
        .take_while(|cell| !cell.text.starts_with(char::is_lowercase))
        .any(|cell| cell.date.is_some() || cell.number.is_some() || cell.figure().is_some());
    has_data.then_some(code_at)
}

/// Whether `New` comes before `Old` in the heading that starts with these cells.
fn names_new_before_old(cells: &[TextCell]) -> bool {
    const OLD: &str = "old|existing";
    const NEW: &str = "new|revised|adjusted";

    let mut heading = cells.iter().take(CELLS_FROM_EXPIRY).take_while(|cell| cell.number.is_none());
    let first_age = heading.find(|cell| cell.is(OLD) || cell.is(NEW));
    first_age.is_some_and(|cell| cell.is(NEW)) && heading.any(|cell| cell.is(OLD))
}

impl TableScanner<'_> {
    /// Notes what the first of these cells, as a word of a heading, says about the rows below it.
    pub(super) fn note_word_of_heading(&mut self, cells: &[TextCell]) {
        let Some(first) = cells.first() else { return };
        let word = first.text.to_ascii_lowercase();

        if word == "long" && cells.iter().take(CELLS_FROM_LONG).any(|cell| cell.is("short")) {
            self.is_long_and_short = true;
        } else if word.starts_with("annexure") || first.is("sr|old") {
            self.is_long_and_short = false;
        } else if word.starts_with("expiry") {
            self.is_new_first = names_new_before_old(cells);
        }
    }

    /// `12 OPTSTK GAIL 25-JUL-2019 250.00 125.00`, however it is broken over lines. Returns how many
    /// cells were taken.
    pub(super) fn coded_row(&mut self, cells: &[TextCell]) -> Option<usize> {
        if self.text_heading.as_ref().is_some_and(|heading| !heading.is_one_pair_of_prices()) {
            return None;
        }
        // Example positions have codes too, but no serial numbers.
        let serial = cells.first()?.serial();
        if self.is_long_and_short && serial.is_none() {
            return None;
        }

        let [code, name, expiry, rest @ ..] = cells.get(usize::from(serial.is_some())..)? else {
            return None;
        };
        let figure = code.figure()?;
        let has_type = rest.first()?.option_type().is_some();
        let [old, new, after @ ..] = rest.get(usize::from(has_type)..)? else { return None };
        let symbol = Symbol::new(&name.text).ok()?;

        // A row that lacks its new strike must not take the next row's serial number for it.
        let next_is_code = after.first().is_some_and(|cell| cell.figure().is_some());
        let takes_next_serial = serial.is_some() && new.line != old.line && next_is_code;
        let next_on_line = after.first().filter(|cell| cell.line == new.line);
        // A number after the new strike is one too many, unless a code follows and makes it a serial.
        let has_third_figure = next_on_line.is_some_and(|cell| cell.number.is_some())
            && after.get(1).is_none_or(|cell| cell.figure().is_none());
        if takes_next_serial || has_third_figure || self.is_another_symbol(&symbol) {
            return None;
        }

        self.keep_two_prices(figure, serial, expiry, [old.number?, new.number?])?;
        self.found.symbol.get_or_insert(Located { value: symbol, line: name.line });
        let ends_with_type = next_on_line.is_some_and(|cell| cell.option_type().is_some());
        Some(cells.len() - after.len() + usize::from(ends_with_type))
    }

    /// A line that is some names, one date and then only figures: two strikes, or an example position.
    /// Returns how many cells were taken.
    pub(super) fn dated_row(
        &mut self,
        line: &[TextCell],
        symbol: Option<&Symbol>,
    ) -> Option<usize> {
        let date_at = line.iter().position(|cell| cell.date.is_some())?;
        let (left, [expiry, right @ ..]) = line.split_at(date_at) else { return None };
        let option_type = line.iter().find_map(TextCell::option_type);

        let numbers: Vec<Decimal> = right.iter().filter_map(number_or_dash).collect();
        let types =
            right.iter().filter(|cell| cell.option_type().is_some() || cell.is("XX")).count();
        let fewest_numbers = if option_type.is_some() { 1 } else { 2 };
        let ends_in_figures =
            numbers.len() >= fewest_numbers && numbers.len() + types >= right.len();
        if !ends_in_figures || left.len() > MOST_CELLS_BEFORE_DATE {
            return None;
        }

        // Names other than the contract's are those of the members and client who hold a position.
        let holders: Vec<&TextCell> = left
            .iter()
            .filter(|cell| {
                cell.figure().is_none() && cell.option_type().is_none() && !cell.names(symbol)
            })
            .collect();
        let serial = holders.first().and_then(|cell| cell.serial());
        let serial_cells = usize::from(serial.is_some());

        // A line that starts with a code is a coded row, which has been tried and does not fit.
        let starts_with_code =
            left.iter().take(serial_cells + 1).any(|cell| cell.figure().is_some());
        if starts_with_code && !self.is_long_and_short {
            return None;
        }

        let kept = if self.is_long_and_short || holders.len() > serial_cells {
            let holding = ExampleHolding {
                holders: holders.iter().map(|cell| cell.text.clone()).collect(),
                expiry: expiry.date?,
                option_type: option_type.unwrap_or(OptionType::Future),
            };
            self.keep_position(holding, &numbers, expiry.line)
        } else if !self.is_of_other_figures
            && let &[old, new] = numbers.as_slice()
        {
            self.keep_two_prices(Figure::Strike, serial, expiry, [old, new])
        } else {
            None
        };
        if kept.is_none() {
            self.found.spoilt_lines.push(expiry.line);
        }
        Some(line.len())
    }

    /// Keeps an old and a new price, given in the order of the table's columns. `None` if they are no prices.
    fn keep_two_prices(
        &mut self,
        figure: Figure,
        serial: Option<u32>,
        expiry: &TextCell,
        [first, second]: [Decimal; 2],
    ) -> Option<()> {
        let first = Price::new(first).ok()?;
        let second = Price::new(second).ok()?;
        let is_new_first =
            self.text_heading.as_ref().map_or(self.is_new_first, TextHeading::is_new_first);
        let (old, new) = if is_new_first { (second, first) } else { (first, second) };

        self.keep_pair(
            figure,
            StrikeRow { expiry: Some(expiry.date?), old, new, line: expiry.line },
        );
        self.serials.extend(serial);
        Some(())
    }
}

/// A dash stands for no position.
fn number_or_dash(cell: &TextCell) -> Option<Decimal> {
    cell.number.or(cell.is("-").then_some(Decimal::ZERO))
}
