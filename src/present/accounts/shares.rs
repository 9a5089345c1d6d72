//! Shares held, before and after an action, beside the same account's contracts.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use std::sync::Arc;

use rust_decimal::Decimal;

use super::totals::{Headings, Totals};
use super::{
    AccountLine, AccountListing, AccountView, Audience, OfAccount, account_columns, marked,
    names_a_member,
};
use crate::adjust::Rule;
use crate::adjust::shares::{ShareCover, covers, entitlement};
use crate::adjust::totals::HolderLevel;
use crate::model::text::capitalised;
use crate::model::{Account, Action, Grouping, ReportRow};
use crate::present::Preview;
use crate::present::facts::arrow;
use crate::present::filter::Filter;
use crate::present::tables::signed_shares;
use crate::write::{Cell, Remark, Table, TableBuilder};

const TOTALS: Headings = Headings {
    titles: ["Shares by client", "Shares by trading member", "Shares by clearing member"],
    figures: &["Old shares", "New shares", "Old futures", "New futures", "Flagged"],
    by_symbol: true,
};

struct SharesRow<'a> {
    preview: &'a Preview,
    cover: ShareCover,
}

impl OfAccount for SharesRow<'_> {
    fn preview(&self) -> &Preview {
        self.preview
    }

    fn account(&self) -> Account<'_> {
        self.cover.holding.account()
    }
}

/// Why a holding is flagged, if it is: `futures leave 25 shares uncovered (20 before)`.
fn mismatch(cover: &ShareCover, rule: Rule, grouping: Grouping) -> Option<String> {
    if cover.is_ambiguous {
        return Some("several members have this client, so no contracts are matched".to_owned());
    }

    if rule == Rule::Close {
        return match cover.shortfall() {
            Some(0) => None,
            Some(short) => {
                Some(format!("must give {} more than are held", grouping.with_noun(short, "share")))
            }
            None => Some("the shares to give are unknown without the last cum close".to_owned()),
        };
    }

    // Only a short future covers shares.
    let old = cover.old_net();
    let new = cover.new_net()?;
    if cover.old_futures >= 0 || new == old || new == 0 {
        return None;
    }

    let now = if new > 0 {
        format!("futures leave {} uncovered", grouping.with_noun(new, "share"))
    } else {
        format!("futures exceed the shares by {}", grouping.format(new.abs()))
    };
    Some(match old {
        0 => now,
        _ if old.signum() == new.signum() => {
            format!("{now} ({} before)", grouping.format(old.abs()))
        }
        _ => format!("{now} (net {} before)", grouping.format(old)),
    })
}

fn is_flagged(cover: &ShareCover, preview: &Preview) -> bool {
    mismatch(cover, preview.outcome.rule, Grouping::None).is_some()
}

/// All that a row of `positions --shares` has no column for.
fn note_for_scripts(SharesRow { preview, cover }: &SharesRow) -> String {
    let mut notes = Vec::from_iter(mismatch(cover, preview.outcome.rule, Grouping::None));
    if let Some(amount) = cover.dividend {
        notes.push(format!("dividend of Rs {amount}"));
    }
    if let Some(shares) = cover.entitlement {
        notes.push(format!("may subscribe to {shares} shares"));
    }
    if preview.outcome.rule == Rule::Pending {
        notes.push("not known yet".to_owned());
    }
    notes.join("; ")
}

pub struct SharesHeld {
    /// Each holding with the index of its preview. Holdings that need a person come first.
    covers: Arc<Vec<(usize, ShareCover)>>,
    /// How many of the holdings need a person.
    flagged: usize,
    has_members: bool,
}

impl SharesHeld {
    pub(super) fn of(previews: &[Preview], filter: &Filter) -> Self {
        let mut flagged = Vec::new();
        let mut others = Vec::new();
        for (index, preview) in previews.iter().enumerate() {
            for cover in covers(&preview.scenario, &preview.outcome) {
                let is_flagged = is_flagged(&cover, preview);
                let account = cover.holding.account();
                if !filter.passes_account(&preview.scenario.symbol, account, is_flagged) {
                    continue;
                }
                if is_flagged {
                    flagged.push((index, cover));
                } else {
                    others.push((index, cover));
                }
            }
        }

        let flagged_count = flagged.len();
        let covers: Vec<_> = flagged.into_iter().chain(others).collect();
        let has_members = covers.iter().any(|(_, cover)| names_a_member(cover.holding.account()));
        Self { covers: Arc::new(covers), flagged: flagged_count, has_members }
    }

    pub fn all(previews: &[Preview]) -> Self {
        Self::of(previews, &Filter::new(""))
    }

    fn covers_in(&self, index: usize) -> impl Iterator<Item = &ShareCover> {
        self.covers.iter().filter(move |(preview, _)| *preview == index).map(|(_, cover)| cover)
    }

    fn rows<'a>(&self, previews: &'a [Preview]) -> TableBuilder<'a, SharesRow<'a>> {
        let covers = self.covers.clone();
        TableBuilder::lazy(covers.len(), move |at| {
            let (index, cover) = covers.get(at)?;
            Some(SharesRow { preview: previews.get(*index)?, cover: cover.clone() })
        })
    }

    /// The rows under the columns that they share with positions.
    pub fn for_scripts<'a>(&self, previews: &'a [Preview]) -> Table<'a> {
        self.rows(previews)
            .column("Clearing member", |row| Cell::from(&row.cover.holding.clearing_member))
            .column("Trading member", |row| Cell::from(&row.cover.holding.trading_member))
            .column("Client", |row| Cell::from(&row.cover.holding.client))
            .column("Symbol", |row| &row.preview.scenario.symbol)
            .column("Option type", |_| "EQ")
            .column("Old quantity", |row| row.cover.holding.quantity.get())
            .column("New quantity", |row| row.cover.new_shares)
            .column("Note", note_for_scripts)
            .column("Doubt", |row| row.preview.codes_on(ReportRow::Shares))
            .titled(AccountView::Shares.name())
    }
}

impl AccountListing for SharesHeld {
    fn len(&self) -> usize {
        self.covers.len()
    }

    fn line<'a>(&'a self, previews: &'a [Preview], at: usize) -> Option<AccountLine<'a>> {
        let (index, cover) = self.covers.get(at)?;
        let is_flagged = at < self.flagged;
        // These stand in the order of the headings in `TOTALS`.
        let figures = [
            Some(cover.holding.quantity.get()),
            cover.new_shares,
            Some(cover.old_futures),
            cover.new_futures,
            Some(is_flagged.into()),
        ];

        Some(AccountLine {
            preview: previews.get(*index)?,
            account: cover.holding.account(),
            row: ReportRow::Shares,
            is_flagged,
            figures: figures.map(|figure| figure.map(Decimal::from)).into(),
        })
    }

    fn table<'a>(
        &self,
        previews: &'a [Preview],
        audience: Audience,
        grouping: Grouping,
    ) -> Table<'a> {
        let held: Vec<&Preview> =
            previews.iter().filter(|preview| !preview.scenario.shares.is_empty()).collect();
        let some_end = held.iter().any(|preview| preview.outcome.rule == Rule::Close);
        let some_go_on = held.iter().any(|preview| preview.outcome.rule != Rule::Close);

        let actions: Vec<&Action> =
            held.iter().filter_map(|preview| preview.scenario.terms.action.as_ref()).collect();
        let some_pay = actions.iter().any(|action| action.dividend().is_some());
        // An action with a rights ratio has an entitlement for any number of shares, even 0.
        let some_have_rights = actions.iter().any(|action| entitlement(0, action).is_some());

        account_columns(self.rows(previews), previews, self.has_members, audience)
            .column("Type", |row| {
                marked("EQ", is_flagged(&row.cover, row.preview), row.preview, ReportRow::Shares)
            })
            .column("Old shares", |row| row.cover.holding.quantity.get())
            .column("New shares", |row| Cell::or_unknown(row.cover.new_shares))
            .standing_out()
            .droppable_column(1, "Dividend", |row| row.cover.dividend)
            .only_if(some_pay)
            .droppable_column(1, "Entitlement", |row| row.cover.entitlement)
            .only_if(some_have_rights)
            .droppable_column(3, "Old futures", |row| row.cover.old_futures)
            .only_if(some_go_on)
            .droppable_column(2, "New futures", |row| Cell::or_unknown(row.cover.new_futures))
            .only_if(some_go_on)
            .droppable_column(4, "Old net", |row| Cell::Change(row.cover.old_net().into()))
            .only_if(some_go_on)
            .column("New net", |row| signed_shares(row.cover.new_net()))
            .standing_out()
            .only_if(some_go_on)
            .column("Delivery", |row| signed_shares(row.cover.delivery))
            .only_if(some_end)
            .column("Short by", |row| Cell::or_unknown(row.cover.shortfall()))
            .standing_out()
            .only_if(some_end)
            .droppable_column(audience.rank_of_notes(), "Note", move |row| {
                mismatch(&row.cover, row.preview.outcome.rule, grouping)
            })
            .droppable_column(5, "Doubt", |row| row.preview.codes_on(ReportRow::Shares))
            .only_if(
                held.iter().any(|preview| preview.doubts_on(ReportRow::Shares).next().is_some()),
            )
            .titled(AccountView::Shares.name())
    }

    fn in_words(&self, previews: &[Preview], at: usize, grouping: Grouping) -> Option<String> {
        let (index, cover) = self.covers.get(at)?;
        let rule = previews.get(*index)?.outcome.rule;

        let shares = arrow(Some(cover.holding.quantity.get()), cover.new_shares, grouping);
        let mut sentences = vec![format!("Shares {shares}.")];
        if cover.old_futures != 0 {
            let futures = arrow(Some(cover.old_futures), cover.new_futures, grouping);
            sentences.push(format!("Futures {futures}."));
        }
        if let Some(mismatch) = mismatch(cover, rule, grouping) {
            sentences.push(format!("{}.", capitalised(&mismatch)));
        }
        if let Some(amount) = cover.dividend {
            sentences.push(format!("The dividend is Rs {}.", grouping.format(amount)));
        }
        if let Some(shares) = cover.entitlement {
            let shares = grouping.with_noun(shares, "share");
            sentences.push(format!("The holder may subscribe to {shares}."));
        }
        Some(sentences.join(" "))
    }

    fn totals(&self, previews: &[Preview], level: HolderLevel) -> Totals {
        Totals::of((0..self.len()).filter_map(|at| self.line(previews, at)), level, &TOTALS)
    }

    fn summary(&self, _: &[Preview], grouping: Grouping) -> String {
        format!(
            "{}; {} flagged (!). Net is shares plus futures, so zero is an exact hedge.",
            grouping.with_noun(self.len(), "holding"),
            grouping.format(self.flagged)
        )
    }

    fn findings(&self, previews: &[Preview], index: usize, grouping: Grouping) -> Vec<Remark> {
        let mut remarks = Vec::new();

        let flagged = self.covers.iter().take(self.flagged);
        let count = flagged.filter(|(preview, _)| *preview == index).count();
        if count > 0 {
            let ends = previews.get(index).is_some_and(|own| own.outcome.rule == Rule::Close);
            let words = if ends {
                "Shares may not cover delivery"
            } else {
                "Shares and futures differ anew"
            };
            remarks.push(Remark::warning(format!(
                "{words}: {}.",
                grouping.with_noun(count, "holding")
            )));
        }

        if self.covers_in(index).any(|cover| cover.new_shares > Some(cover.holding.quantity.get()))
        {
            remarks.push(Remark::note(
                "New shares are credited after the ex-date, so they may come too late for an expiry on that day.",
            ));
        }
        if self.covers_in(index).any(|cover| cover.entitlement.is_some()) {
            remarks.push(Remark::note(
                "The entitlement is the rights shares that may be subscribed to. The new shares leave them out.",
            ));
        }
        remarks
    }
}
