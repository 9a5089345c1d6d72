//! Shares held, before and after an action, beside the same account's contracts.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{Audience, Line, Listing, OfAccount, View, account_columns, marked, names_a_member};
use crate::adjust::Rule;
use crate::adjust::shares::{Cover, covers, entitlement};
use crate::adjust::totals::Level;
use crate::model::text::capitalised;
use crate::model::{Account, Grouping, RowOf};
use crate::present::Preview;
use crate::present::facts::arrow;
use crate::present::filter::Filter;
use crate::write::{Builder, Cell, Remark, Table};

const TOTALS: Headings = Headings {
    titles: ["Shares by client", "Shares by trading member", "Shares by clearing member"],
    figures: &["Old shares", "New shares", "Old futures", "New futures", "Flagged"],
    by_symbol: true,
};

struct Row<'a> {
    preview: &'a Preview,
    cover: Cover,
}

impl OfAccount for Row<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.cover.holding.account()
    }
}

/// What the action does to the match between an account's shares and contracts, if anything.
fn mismatch(cover: &Cover, rule: Rule, g: Grouping) -> Option<String> {
    if cover.is_ambiguous {
        return Some("several members have this client, so no contracts are matched".to_owned());
    }
    if rule == Rule::Close {
        return match cover.shortfall() {
            Some(0) => None,
            Some(short) => {
                Some(format!("must give {} more than are held", g.count(short, "share")))
            }
            None => Some("the shares to give are unknown without the last cum close".to_owned()),
        };
    }

    // Only a short future covers shares.
    let (old, new) = (cover.old_net(), cover.new_net()?);
    if cover.old_futures >= 0 || new == old || new == 0 {
        return None;
    }
    let now = if new > 0 {
        format!("futures leave {} uncovered", g.count(new, "share"))
    } else {
        format!("futures exceed the shares by {}", g.of(new.abs()))
    };
    Some(match old {
        0 => now,
        _ if old.signum() == new.signum() => format!("{now} ({} before)", g.of(old.abs())),
        _ => format!("{now} (net {} before)", g.of(old)),
    })
}

fn is_flagged(cover: &Cover, preview: &Preview) -> bool {
    mismatch(cover, preview.outcome.rule, Grouping::None).is_some()
}

/// All that a row of `positions --shares` has no column for.
fn note_for_scripts(Row { preview, cover }: &Row) -> String {
    let notes = [
        mismatch(cover, preview.outcome.rule, Grouping::None),
        cover.dividend.map(|amount| format!("dividend of Rs {amount}")),
        cover.entitlement.map(|shares| format!("may subscribe to {shares} shares")),
        (preview.outcome.rule == Rule::Pending).then(|| "not known yet".to_owned()),
    ];
    notes.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

pub struct SharesHeld {
    /// Each with the place of its preview. Those that need a person come first.
    covers: Arc<Vec<(usize, Cover)>>,
    flagged: usize,
    has_members: bool,
}

impl SharesHeld {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        let (mut flagged, mut others) = (Vec::new(), Vec::new());
        for (place, preview) in previews.iter().enumerate() {
            for cover in covers(&preview.scenario, &preview.outcome) {
                let is_flagged = is_flagged(&cover, preview);
                let account = cover.holding.account();
                if filter.passes_account(&preview.scenario.symbol, account, is_flagged) {
                    if is_flagged { &mut flagged } else { &mut others }.push((place, cover));
                }
            }
        }

        let count = flagged.len();
        flagged.append(&mut others);
        let has_members = flagged.iter().any(|(_, cover)| names_a_member(cover.holding.account()));
        Self { covers: Arc::new(flagged), flagged: count, has_members }
    }

    pub fn all(previews: &[Preview]) -> Self {
        Self::of(previews, &Filter::new(""))
    }

    fn rows<'a>(&self, previews: &'a [Preview]) -> Builder<'a, Row<'a>> {
        let covers = self.covers.clone();
        Builder::lazy(covers.len(), move |at| {
            let (place, cover) = covers.get(at)?;
            Some(Row { preview: previews.get(*place)?, cover: cover.clone() })
        })
    }

    /// The rows under the columns that they share with positions.
    pub fn for_scripts<'a>(&self, previews: &'a [Preview]) -> Table<'a> {
        self.rows(previews)
            .col("Clearing member", |row| Cell::from(&row.cover.holding.clearing_member))
            .col("Trading member", |row| Cell::from(&row.cover.holding.trading_member))
            .col("Client", |row| Cell::from(&row.cover.holding.client))
            .col("Symbol", |row| &row.preview.scenario.symbol)
            .col("Option type", |_| "EQ")
            .col("Old quantity", |row| row.cover.holding.quantity.get())
            .col("New quantity", |row| row.cover.new_shares)
            .col("Note", note_for_scripts)
            .col("Doubt", |row| row.preview.codes_on(RowOf::Shares))
            .titled(View::Shares.name())
    }
}

impl Listing for SharesHeld {
    fn len(&self) -> usize {
        self.covers.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<Line<'a>> {
        let (place, cover) = self.covers.get(at)?;
        let is_flagged = at < self.flagged;
        let figures = [
            Some(cover.holding.quantity.get()),
            cover.new_shares,
            Some(cover.old_futures),
            cover.new_futures,
            Some(is_flagged.into()),
        ];
        Some(Line {
            preview: previews.get(*place)?,
            account: cover.holding.account(),
            row: RowOf::Shares,
            is_flagged,
            figures: figures.map(|figure| figure.map(Decimal::from)).into(),
        })
    }

    fn table<'a>(&self, previews: &'a [Preview], audience: Audience, g: Grouping) -> Table<'a> {
        let held = || previews.iter().filter(|preview| !preview.scenario.shares.is_empty());
        let some_close = held().any(|preview| preview.outcome.rule == Rule::Close);
        let some_go_on = held().any(|preview| preview.outcome.rule != Rule::Close);
        let actions = || held().filter_map(|preview| preview.scenario.terms.action.as_ref());

        account_columns(self.rows(previews), previews, self.has_members, audience)
            .col("Type", |row| {
                marked("EQ", is_flagged(&row.cover, row.preview), row.preview, RowOf::Shares)
            })
            .col("Old shares", |row| row.cover.holding.quantity.get())
            .col("New shares", |row| Cell::or_unknown(row.cover.new_shares))
            .standing_out()
            .extra(1, "Dividend", |row| row.cover.dividend)
            .only_if(actions().any(|action| action.dividend().is_some()))
            .extra(1, "Entitlement", |row| row.cover.entitlement)
            .only_if(actions().any(|action| entitlement(0, action).is_some()))
            .extra(3, "Old futures", |row| row.cover.old_futures)
            .only_if(some_go_on)
            .extra(2, "New futures", |row| Cell::or_unknown(row.cover.new_futures))
            .only_if(some_go_on)
            .extra(4, "Old net", |row| Cell::Change(row.cover.old_net().into()))
            .only_if(some_go_on)
            .col("New net", |row| change(row.cover.new_net()))
            .standing_out()
            .only_if(some_go_on)
            .col("Delivery", |row| change(row.cover.delivery))
            .only_if(some_close)
            .col("Short by", |row| Cell::or_unknown(row.cover.shortfall()))
            .standing_out()
            .only_if(some_close)
            .extra(if audience == Audience::Screen { 6 } else { 0 }, "Note", move |row| {
                mismatch(&row.cover, row.preview.outcome.rule, g)
            })
            .extra(5, "Doubt", |row| row.preview.codes_on(RowOf::Shares))
            .only_if(held().any(|preview| preview.doubts_on(RowOf::Shares).next().is_some()))
            .titled(View::Shares.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, g: Grouping) -> Option<String> {
        let (place, cover) = self.covers.get(at)?;
        let rule = previews.get(*place)?.outcome.rule;
        let sentences = [
            Some(format!(
                "Shares {}.",
                arrow(Some(cover.holding.quantity.get()), cover.new_shares, g)
            )),
            (cover.old_futures != 0).then(|| {
                format!("Futures {}.", arrow(Some(cover.old_futures), cover.new_futures, g))
            }),
            mismatch(cover, rule, g).map(|mismatch| format!("{}.", capitalised(&mismatch))),
            cover.dividend.map(|amount| format!("The dividend is Rs {}.", g.of(amount))),
            cover
                .entitlement
                .map(|shares| format!("The holder may subscribe to {}.", g.count(shares, "share"))),
        ];
        Some(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    fn totals(&self, previews: &[Preview], level: Level) -> Totals {
        Totals::of((0..self.len()).filter_map(|at| self.line(previews, at)), level, &TOTALS)
    }

    fn summary(&self, _: &[Preview], g: Grouping) -> String {
        format!(
            "{}; {} flagged (!). Net is shares plus futures, so zero is an exact hedge.",
            g.count(self.len(), "holding"),
            g.of(self.flagged)
        )
    }

    fn findings(&self, previews: &[Preview], place: usize, g: Grouping) -> Vec<Remark> {
        let own = || self.covers.iter().enumerate().filter(|(_, (of, _))| *of == place);
        let mut remarks = Vec::new();

        if let count @ 1.. = own().filter(|&(at, _)| at < self.flagged).count() {
            let ends = previews.get(place).is_some_and(|own| own.outcome.rule == Rule::Close);
            let words = if ends {
                "Shares may not cover delivery"
            } else {
                "Shares and futures differ anew"
            };
            remarks.push(Remark::warning(format!("{words}: {}.", g.count(count, "holding"))));
        }
        if own().any(|(_, (_, cover))| cover.new_shares > Some(cover.holding.quantity.get())) {
            remarks.push(Remark::note(
                "New shares are credited after the ex-date, so they may come too late for an expiry on that day.",
            ));
        }
        if own().any(|(_, (_, cover))| cover.entitlement.is_some()) {
            remarks.push(Remark::note(
                "The entitlement is the rights shares that may be subscribed to. The new shares leave them out.",
            ));
        }
        remarks
    }
}

fn change(shares: Option<i64>) -> Cell {
    Cell::or_unknown(shares.map(|shares| Cell::Change(shares.into())))
}
