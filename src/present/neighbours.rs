//! The What-if table: the terms in hand between slightly smaller and slightly larger ones, each of
//! which can be taken up.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::{LadderPlace, Preview};
use crate::adjust::dividend::DividendClass;
use crate::adjust::dividend_test;
use crate::adjust::whatif::RightsCloses;
use crate::adjust::whatif::close_for_what_if;
use crate::adjust::{Expiry, Factor, Rule, neighbours, new_limit};
use crate::market::{Edit, Edits};
use crate::model::{Action, Calendar, Grouping, Price, Shares};
use crate::write::{Cell, Table, TableBuilder};

/// One row of the What-if table.
pub struct Neighbour {
    /// The edits that take these terms up. The terms in hand have none.
    pub edits: Vec<Edit>,
    action: Option<Action>,
    close: Option<Price>,
    rule: Rule,
    note: &'static str,
}

impl Neighbour {
    fn of(preview: &Preview, edits: Vec<Edit>) -> Self {
        let mut scenario = preview.scenario.clone();
        edits.iter().cloned().collect::<Edits>().lay_over(&mut scenario, &Calendar::default());
        scenario.terms.close = close_for_what_if(&scenario);

        let mut findings = Vec::new();
        let rule = Rule::of(&scenario, &mut findings).unwrap_or(Rule::Pending);
        let note = match dividend_test(&findings).and_then(|test| test.class()) {
            Some(DividendClass::Ordinary) => "looks ordinary",
            Some(DividendClass::Borderline) => "borderline",
            Some(DividendClass::Extraordinary) | None => "",
        };
        Self { edits, action: scenario.terms.action, close: scenario.terms.close, rule, note }
    }

    fn in_hand(preview: &Preview) -> Self {
        Self { rule: preview.outcome.rule, note: "current", ..Self::of(preview, Vec::new()) }
    }

    fn of_actions(preview: &Preview, actions: Vec<Action>) -> Vec<Self> {
        actions.into_iter().map(|action| Self::of(preview, vec![Edit::Action(action)])).collect()
    }
}

/// The rows on either side of the terms in hand.
#[derive(Default)]
struct OtherTerms {
    smaller: Vec<Neighbour>,
    larger: Vec<Neighbour>,
}

impl OtherTerms {
    /// Other closes for a rights issue, other terms for any other action, or else some common actions.
    fn of(preview: &Preview, lot: Option<Shares>) -> Self {
        let scenario = &preview.scenario;
        let mut others = if let Some(closes) = RightsCloses::of(scenario, &preview.outcome, lot) {
            Self::at_other_closes(preview, &closes)
        } else if let Some(action) = &scenario.terms.action {
            let (smaller, larger) = neighbours::around(action);
            Self {
                smaller: Neighbour::of_actions(preview, smaller),
                larger: Neighbour::of_actions(preview, larger),
            }
        } else {
            Self::default()
        };

        if others.smaller.is_empty() && others.larger.is_empty() {
            others.larger = Neighbour::of_actions(preview, neighbours::common(scenario.spot()));
        }
        others
    }

    fn at_other_closes(preview: &Preview, closes: &RightsCloses) -> Self {
        let mut others = Self::default();
        for (close, changes_the_lot) in closes.around() {
            let mut row = Neighbour::of(preview, vec![Edit::Close(Some(close))]);
            if changes_the_lot {
                row.note = "the lot changes";
            }

            if close < closes.close {
                others.smaller.push(row);
            } else {
                others.larger.push(row);
            }
        }
        others
    }
}

pub struct Neighbours {
    pub rows: Vec<Neighbour>,
    /// The index of the row of the terms in hand.
    pub in_hand: usize,
    /// The old strike that every row works on.
    strike: Option<Price>,
    /// The old lot that every row works on.
    lot: Option<Shares>,
}

impl Neighbours {
    pub fn of(preview: &Preview, place: LadderPlace) -> Self {
        let lot = preview.outcome.old_lot_of(preview.expiry_at(place));
        let OtherTerms { smaller: mut rows, larger } = OtherTerms::of(preview, lot);

        let in_hand = rows.len();
        rows.push(Neighbour::in_hand(preview));
        rows.extend(larger);
        Self { rows, in_hand, strike: strike_to_work_on(preview, place), lot }
    }

    /// `What if, for the old strike 230.00 and lot 4,000`
    pub fn title(&self, grouping: Grouping) -> String {
        let mut figures = Vec::new();
        if let Some(strike) = self.strike {
            figures.push(format!("strike {}", grouping.format(strike)));
        }
        if let Some(lot) = self.lot {
            figures.push(format!("lot {}", grouping.format(lot)));
        }

        if figures.is_empty() {
            return "What if".to_owned();
        }
        format!("What if, for the old {}", figures.join(" and "))
    }

    pub fn table<'a>(&'a self, preview: &'a Preview) -> Table<'a> {
        let rules = preview.scenario.rules;
        let freeze = preview.outcome.freeze;
        let is_by_close = self.rows.iter().all(|row| row.close.is_some());
        // Where only the close varies, every row has the same action. Rank 0 is never dropped.
        let action_rank = if is_by_close { 1 } else { 0 };

        TableBuilder::of(&self.rows)
            .droppable_column(action_rank, "Action", |row| {
                row.action.as_ref().map_or("no action".to_owned(), ToString::to_string)
            })
            .column("Close", |row| row.close)
            .only_if(is_by_close)
            .droppable_column(2, "Factor", |row| row.rule.factor().map(Factor::value))
            .only_if(self.rows.iter().any(|row| row.rule.factor().is_some()))
            .column("New strike", move |row| row.rule.new_price(self.strike?, rules.strike_tick))
            .standing_out()
            .only_if(self.strike.is_some())
            .column("New lot", |row| row.rule.lot(self.lot?))
            .only_if(self.lot.is_some())
            .droppable_column(3, "New limit", move |row| {
                new_limit(row.rule, rules.freeze_rule, freeze.old?, freeze.lot)
            })
            .only_if(freeze.old.is_some())
            .column("", |row| row.note)
            .titled("What if")
    }

    /// An expiry's strikes under the terms in hand, and under those of a row.
    pub fn ladder<'a>(&self, row: usize, expiry: &'a Expiry, tick: Price) -> Table<'a> {
        let rule = self.rows.get(row).map_or(Rule::Pending, |row| row.rule);
        TableBuilder::of(expiry.strikes())
            .column("Old strike", |rung| rung.strike)
            .column("Current", |rung| rung.after())
            .column("What if", move |rung| rule.new_price(rung.strike?, tick))
            .standing_out()
            .column("Difference", move |rung| {
                let what_if = rule.new_price(rung.strike?, tick)?;
                Some(Cell::Change(what_if.above(rung.after()?)))
            })
            .titled("Ladder")
    }
}

/// The selected strike, or the one at the money while the future is selected.
fn strike_to_work_on(preview: &Preview, place: LadderPlace) -> Option<Price> {
    let (expiry, rung) = preview.rung_at(place)?;
    if rung.strike.is_some() {
        return rung.strike;
    }
    expiry.rungs.get(expiry.at_the_money(preview.scenario.spot()))?.strike
}
