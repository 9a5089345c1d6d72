//! The terms in hand beside their neighbours, each of which can be taken up.

use super::{Place, Preview};
use crate::adjust::dividend::Class;
use crate::adjust::whatif::Closes;
use crate::adjust::{Expiry, Factor, ResultFinding, Rule, Rung, neighbours, new_limit};
use crate::market::{Edit, Edits};
use crate::model::{Action, Calendar, Grouping, Price, Shares};
use crate::write::{Builder, Cell, Table};

pub struct Neighbour {
    /// What takes it up. The terms in hand have none.
    pub edits: Vec<Edit>,
    action: Option<Action>,
    close: Option<Price>,
    rule: Rule,
    note: &'static str,
}

pub struct Neighbours {
    pub rows: Vec<Neighbour>,
    /// The row of the terms in hand.
    pub present: usize,
    /// The old strike and lot that every row works on.
    strike: Option<Price>,
    lot: Option<Shares>,
}

impl Neighbour {
    fn of(preview: &Preview, edits: Vec<Edit>, note: &'static str) -> Self {
        let (mut scenario, mut findings) = (preview.scenario.clone(), Vec::new());
        edits.iter().cloned().collect::<Edits>().lay_over(&mut scenario, &Calendar::default());
        let needs_close = scenario.terms.action.as_ref().is_some_and(Action::needs_close);
        scenario.terms.close = scenario.terms.close.or(scenario.spot()).filter(|_| needs_close);
        let rule = Rule::of(&scenario, &mut findings).unwrap_or(Rule::Pending);
        let class = findings.iter().find_map(|finding| {
            if let ResultFinding::Dividend { test, .. } = finding { test.class() } else { None }
        });
        let note = match class {
            Some(Class::Ordinary) if note.is_empty() => "looks ordinary",
            Some(Class::Borderline) if note.is_empty() => "borderline",
            _ => note,
        };
        Self { edits, action: scenario.terms.action, close: scenario.terms.close, rule, note }
    }
}

impl Neighbours {
    pub fn of(preview: &Preview, place: Place) -> Self {
        let (scenario, at) = (&preview.scenario, preview.at(place));
        let at_the_money = at
            .and_then(|(expiry, _)| expiry.rungs.get(expiry.at_the_money(scenario.spot()))?.strike);
        let strike = at.and_then(|(_, rung)| rung.strike).or(at_the_money);
        let lot = at.map_or(preview.outcome.old_lot, |(expiry, _)| expiry.old_lot);
        let of_action = |action: Action| Neighbour::of(preview, vec![Edit::Action(action)], "");
        let (mut rows, mut larger): (Vec<Neighbour>, Vec<Neighbour>) = Default::default();
        if let Some(closes) = Closes::of(scenario, &preview.outcome, lot) {
            for (close, is_edge) in closes.around() {
                let row = Neighbour::of(
                    preview,
                    vec![Edit::Close(Some(close))],
                    if is_edge { "the lot changes" } else { "" },
                );
                if close < closes.close { rows.push(row) } else { larger.push(row) }
            }
        } else if let Some((below, above)) = scenario.terms.action.as_ref().map(neighbours::around)
        {
            (rows, larger) = (
                below.into_iter().map(of_action).collect(),
                above.into_iter().map(of_action).collect(),
            );
        }
        if rows.is_empty() && larger.is_empty() {
            larger = neighbours::common(scenario.spot()).into_iter().map(of_action).collect();
        }
        let present = rows.len();
        rows.push(Neighbour {
            rule: preview.outcome.rule,
            ..Neighbour::of(preview, Vec::new(), "current")
        });
        rows.append(&mut larger);
        Self { rows, present, strike, lot }
    }

    /// `For the old strike 230.00 and lot 4,000`
    pub fn title(&self, g: Grouping) -> String {
        let figures = [
            self.strike.map(|strike| format!("strike {}", g.of(strike))),
            self.lot.map(|lot| format!("lot {}", g.of(lot))),
        ];
        let figures: Vec<String> = figures.into_iter().flatten().collect();
        if figures.is_empty() {
            "What if".to_owned()
        } else {
            format!("What if, for the old {}", figures.join(" and "))
        }
    }

    pub fn table<'a>(&'a self, preview: &'a Preview) -> Table<'a> {
        let (rules, freeze) = (preview.scenario.rules, preview.outcome.freeze);
        let is_by_close = self.rows.iter().all(|row| row.close.is_some());
        Builder::of(&self.rows)
            .extra(u8::from(is_by_close), "Action", |row| {
                row.action.as_ref().map_or("no action".to_owned(), ToString::to_string)
            })
            .col("Close", |row| row.close)
            .only_if(is_by_close)
            .extra(2, "Factor", |row| row.rule.factor().map(Factor::value))
            .only_if(self.rows.iter().any(|row| row.rule.factor().is_some()))
            .col("New strike", move |row| row.rule.new_price(self.strike?, rules.strike_tick))
            .standing_out()
            .only_if(self.strike.is_some())
            .col("New lot", |row| row.rule.lot(self.lot?))
            .only_if(self.lot.is_some())
            .extra(3, "New limit", move |row| {
                new_limit(row.rule, rules.freeze_rule, freeze.old?, freeze.lot)
            })
            .only_if(freeze.old.is_some())
            .col("", |row| row.note)
            .titled("What if")
    }

    /// An expiry's strikes under the terms in hand, and under those of a row.
    pub fn ladder<'a>(&self, at: usize, expiry: &'a Expiry, tick: Price) -> Table<'a> {
        let rule = self.rows.get(at).map_or(Rule::Pending, |row| row.rule);
        let other = move |rung: &Rung| rule.new_price(rung.strike?, tick);
        Builder::of(expiry.strikes())
            .col("Old strike", |rung| rung.strike)
            .col("Current", |rung| rung.after())
            .col("What if", move |rung| other(rung))
            .standing_out()
            .col("Difference", move |rung| {
                Some(Cell::Change(other(rung)?.value() - rung.after()?.value()))
            })
            .titled("Ladder")
    }
}
