//! What the screens say of the lot and the freeze limit: the line above the ladder, and their own tab.

use super::Block;
use crate::adjust::scheme::FreshStrikes;
use crate::adjust::{OrderSlices, Rule, working};
use crate::model::{Grouping, Origin, Shares};
use crate::present::facts::{self, arrow};
use crate::present::{LadderPlace, Preview, tables};
use crate::write::{Cell, Fact, Table, TableBuilder};

/// A lot, a limit or an order's size, before and after the action.
#[derive(Clone, Copy)]
struct SizeRow {
    label: &'static str,
    old: Option<i64>,
    new: Option<i64>,
    /// Where the old figure came from, unless it is unknown or published.
    origin: Option<Origin>,
}

impl SizeRow {
    fn new(label: &'static str, old: Option<Shares>, new: Option<Shares>, origin: Origin) -> Self {
        let origin = if old.is_none() || origin == Origin::Published { None } else { Some(origin) };
        Self { label, old: old.map(Shares::get), new: new.map(Shares::get), origin }
    }

    /// The lot of the expiry at a place.
    fn lot(preview: &Preview, place: LadderPlace) -> Self {
        let expiry = preview.expiry_at(place);
        let old = preview.outcome.old_lot_of(expiry);
        let new = preview.outcome.new_lot_of(expiry);
        Self::new("Lot", old, new, preview.scenario.origins.lot)
    }

    fn freeze_limit(preview: &Preview) -> Self {
        let freeze = preview.outcome.freeze;
        Self::new("Freeze limit", freeze.old, freeze.new, preview.scenario.origins.freeze)
    }

    /// The largest order in the expiry at a place. `size` gives it in lots, or in shares, from the
    /// freeze limit and the lot.
    fn order(
        label: &'static str,
        size: fn(Shares, Shares) -> i64,
        preview: &Preview,
        place: LadderPlace,
    ) -> Self {
        let outcome = &preview.outcome;
        let expiry = preview.expiry_at(place);
        let old_lot = outcome.old_lot_of(expiry);
        let new_lot = outcome.new_lot_of(expiry);
        Self {
            label,
            old: outcome.freeze.old.and_then(|limit| Some(size(limit, old_lot?))),
            new: outcome.freeze.new.and_then(|limit| Some(size(limit, new_lot?))),
            origin: None,
        }
    }

    /// Only a factor changes a size, so without one the old figure stands alone.
    fn in_headline(self, rule: Rule, grouping: Grouping) -> Fact {
        if rule.factor().is_none() {
            let origin = self.origin.map_or("", Origin::label);
            return Fact::new(self.label, grouping.format_or_unknown(self.old), origin);
        }
        let origin = self.origin.map(|origin| format!("old one {}", origin.label()));
        Fact::new(self.label, arrow(self.old, self.new, grouping), origin.unwrap_or_default())
    }
}

/// The line above the ladder. Where an old figure came from is said only if it is not published.
pub fn headline(preview: &Preview, place: LadderPlace, grouping: Grouping) -> Vec<Fact> {
    let rule = preview.outcome.rule;
    let mut facts = Vec::new();
    if let Some(dividend) = rule.dividend() {
        facts.push(Fact::new("Dividend", dividend, ""));
    }
    if let Some(factor) = rule.factor() {
        facts.push(Fact::new("Factor", factor.value(), ""));
    }

    facts.push(SizeRow::lot(preview, place).in_headline(rule, grouping));
    facts.push(SizeRow::freeze_limit(preview).in_headline(rule, grouping));
    facts
}

/// The tab of the lot and the freeze limit, with their working, a contract's value and the strike scheme.
pub fn lot_and_freeze(preview: &Preview, place: LadderPlace, grouping: Grouping) -> Vec<Block<'_>> {
    if preview.outcome.rule == Rule::Close {
        return vec![
            Block::heading("No lot or freeze limit carries over"),
            Block::Remarks(preview.remarks(grouping)),
            Block::Gap,
            Block::Table(tables::lots(preview)),
        ];
    }

    let mut blocks = vec![Block::Table(sizes(preview, place))];
    blocks.extend(hints_on_missing_inputs(preview));
    if preview.outcome.lots_vary() {
        blocks.push(Block::heading("The lot differs by expiry"));
        blocks.push(Block::Table(tables::lots(preview)));
    }

    let working = working_of_sizes(preview, place, grouping);
    if !working.is_empty() {
        blocks.extend([Block::heading("Working"), Block::Facts(working)]);
    }

    blocks.extend(contract_value(preview, place, grouping));
    blocks.extend(strike_scheme(preview, grouping));
    blocks
}

/// The lot, the freeze limit and the largest order, old beside new.
fn sizes(preview: &Preview, place: LadderPlace) -> Table<'_> {
    let rows = [
        SizeRow::lot(preview, place),
        SizeRow::freeze_limit(preview),
        SizeRow::order("Lots per order", OrderSlices::most_lots, preview, place),
        SizeRow::order("Largest order", OrderSlices::largest, preview, place),
    ];
    TableBuilder::of(rows)
        .column("", |row| row.label)
        .column("Old", |row| Cell::or_unknown(row.old))
        .column("New", |row| Cell::or_unknown(row.new))
        .standing_out()
        .column("", |row| row.origin.map(|origin| format!("the old one is {}", origin.label())))
        .titled("Lot and freeze limit")
}

fn hints_on_missing_inputs<'a>(preview: &Preview) -> Vec<Block<'a>> {
    let mut hints = Vec::new();
    if preview.outcome.rule == Rule::Pending {
        hints.push(Block::hint("Press a to enter the action."));
    }
    if preview.outcome.old_lot.is_none() {
        hints.push(Block::hint("Press t to type the old lot, or o to open a lots file."));
    }
    if preview.scenario.freeze.is_none() {
        hints
            .push(Block::hint("Press t to type the old freeze limit, or o to open a freeze file."));
    }
    hints
}

fn working_of_sizes(preview: &Preview, place: LadderPlace, grouping: Grouping) -> Vec<Fact> {
    let Preview { scenario, outcome, .. } = preview;
    let freeze_rule = scenario.rules.freeze_rule;
    let mut facts = Vec::new();

    if let Some(sum) = working::factor(scenario, outcome.rule, grouping) {
        facts.push(Fact::new("Factor", sum, ""));
    }
    if let Some(old_lot) = outcome.old_lot_of(preview.expiry_at(place))
        && let Some(sum) = working::lot(outcome.rule, old_lot, grouping)
    {
        facts.push(Fact::new("Lot", sum, ""));
    }
    if let Some(sum) = working::limit(outcome.rule, freeze_rule, outcome.freeze, grouping) {
        facts.push(Fact::new("Freeze limit", sum, freeze_rule.name()));
    }
    if let Some(limit) = outcome.freeze.other {
        facts.push(Fact::new(
            "By the other rule",
            grouping.format(limit),
            freeze_rule.other().name(),
        ));
    }
    facts
}

fn contract_value(preview: &Preview, place: LadderPlace, grouping: Grouping) -> Vec<Block<'_>> {
    let strike = preview.strike_at(place);
    let values = tables::contract_values(preview, strike);
    if values.len() == 0 {
        return Vec::new();
    }

    let heading = match strike {
        Some(strike) => format!("Contract value at the old strike {}", grouping.format(strike)),
        None => "Contract value at the future's price".to_owned(),
    };
    vec![Block::Heading(heading), Block::Table(values)]
}

fn strike_scheme<'a>(preview: &Preview, grouping: Grouping) -> Vec<Block<'a>> {
    let mut blocks = vec![Block::heading("Strike scheme")];
    if let Some(fresh) = FreshStrikes::of(&preview.scenario, &preview.outcome) {
        blocks.push(Block::Facts(facts::scheme(&fresh, grouping)));
    }
    if preview.scenario.scheme.is_none() {
        blocks.push(Block::hint(
            "The exchange publishes no formula. Press t to type its scheme, or o to open one.",
        ));
    }
    blocks
}
