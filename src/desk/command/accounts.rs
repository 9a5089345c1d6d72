//! What the commands on clients' accounts work on: `positions`, `orders` and `statements`.

use std::collections::BTreeSet;

use super::no_result::Goal;
use super::{Adjustments, CommandContext};
use crate::desk::warnings;
use crate::market::{self, FileKind, Sources};
use crate::model::text::{join_in_words, list_first_few};
use crate::model::{InvalidValue, Subject, Symbol};
use crate::present::DayBook;
use crate::present::report::ScriptRows;
use crate::write::Remark;

impl CommandContext {
    /// The accounts in the adjustments that the flags ask for, and remarks on what is left out.
    /// Without a book, this fails unless the accounts have the rows that `data` asks for.
    pub fn accounts(&mut self, data: ScriptRows) -> Result<(DayBook, Vec<Remark>), InvalidValue> {
        self.refuse_a_typed_ladder()?;
        let Adjustments { previews, mut remarks } = self.adjustments_for(Goal::Positions)?;
        let day = DayBook::of(previews);
        day.check_reportable()?;

        if self.library.sources.has(FileKind::Book) {
            remarks.extend(self.remarks_on_other_symbols(&day)?);
        } else if !has_rows(&day, data) {
            return Err(no_positions(&self.library.sources));
        }
        Ok((day, remarks))
    }

    /// Remarks on the symbols that are adjusted and not held, or held and not adjusted.
    fn remarks_on_other_symbols(&mut self, day: &DayBook) -> Result<Vec<Remark>, InvalidValue> {
        let ex_date = day.all().find_map(|preview| preview.scenario.terms.ex_date);
        let reported: BTreeSet<&Symbol> =
            day.with_positions().map(|preview| &preview.scenario.symbol).collect();
        let left_alone = self.library.answer(|sources| {
            let held = market::symbols::held(sources, ex_date)?;
            Ok(list_first_few(held.difference(&reported).map(ToString::to_string)))
        })?;
        let unheld: Vec<String> = day
            .all()
            .map(|preview| &preview.scenario.symbol)
            .filter(|symbol| !reported.contains(symbol))
            .map(ToString::to_string)
            .collect();

        let unlisted =
            self.library.answer(|sources| Ok(warnings::unlisted_symbols(sources, ex_date)?))?;
        let mut remarks = Vec::from_iter(unlisted);
        if !unheld.is_empty() {
            let unheld = join_in_words(&unheld, "or");
            remarks.push(if reported.is_empty() {
                let held = if left_alone.is_empty() { "no stock contracts" } else { &left_alone };
                Remark::warning(format!("There is no position in {unheld}; the book has {held}."))
            } else {
                Remark::note(format!("There is no position in {unheld}."))
            });
        }
        if reported.len() > 1 && !left_alone.is_empty() {
            let text = format!("The book's other symbols are left alone: {left_alone}.");
            remarks.push(Remark::note(text));
        }
        Ok(remarks)
    }

    /// The adjustments that the flags ask for and that have open orders. Where none has, they are
    /// all there, since their findings may say why.
    pub fn orders(&mut self) -> Result<Adjustments, InvalidValue> {
        self.refuse_a_typed_ladder()?;
        let Adjustments { mut previews, mut remarks } = self.adjustments_for(Goal::Orders)?;
        let without_orders: Vec<String> = previews
            .iter()
            .filter(|preview| preview.scenario.orders.is_empty())
            .map(|preview| preview.scenario.symbol.to_string())
            .collect();

        let has_orders = without_orders.len() < previews.len();
        if has_orders {
            previews.retain(|preview| !preview.scenario.orders.is_empty());
        } else if !self.library.sources.has(FileKind::Orders) {
            let why = "the files hold no open orders: add a table with symbol, expiry, \
                       option_type, strike, side, quantity, trigger and limit";
            return Err(InvalidValue(why.to_owned()));
        } else if let Some(doubt) = previews
            .iter()
            .flat_map(|preview| &preview.doubts)
            .find(|doubt| doubt.about == Subject::Orders && doubt.code.is_unsafe())
        {
            // No row is left to carry the doubt, so it must not pass for an empty list.
            return Err(InvalidValue(doubt.text.trim_end_matches('.').to_owned()));
        }

        if !without_orders.is_empty() {
            let text =
                format!("There is no open order in {}.", join_in_words(&without_orders, "or"));
            remarks.push(if has_orders { Remark::note(text) } else { Remark::warning(text) });
        }
        Ok(Adjustments { previews, remarks })
    }
}

fn has_rows(day: &DayBook, data: ScriptRows) -> bool {
    match data {
        ScriptRows::Positions => day.with_positions().next().is_some(),
        ScriptRows::PositionsAndShares => day.held.iter().any(|preview| {
            !preview.scenario.positions.is_empty() || !preview.scenario.shares.is_empty()
        }),
        ScriptRows::Orders => !day.held.is_empty(),
    }
}

fn no_positions(sources: &Sources) -> InvalidValue {
    let remedy = if sources.has(FileKind::Orders) {
        "they have open orders, for which the command is exdate orders"
    } else if sources.has(FileKind::Shares) {
        "they have shares held, which --shares shows"
    } else {
        "add a table with symbol, expiry, option_type, strike and quantity"
    };
    InvalidValue(format!("the files hold no positions: {remedy}"))
}
