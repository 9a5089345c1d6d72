//! One expiry's ladder as an option chain: calls on the left, puts on the right, the strikes between them.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::ladder::{after, flags, mark};
use crate::adjust::working::unrounded;
use crate::adjust::{Expiry, Rule, Rung};
use crate::job::{Cancelled, Progress};
use crate::model::{Date, OptionType, Position, Price};
use crate::present::Preview;
use crate::write::{Builder, Cell, Table};

const BAR: usize = 9;
const ROOM_FOR_FULL_HEADINGS: u16 = 44;

/// The net quantity of each contract that somebody holds.
#[derive(Debug, Default)]
pub struct NetHeld {
    quantities: HashMap<(Date, Option<Price>, OptionType), i64, RandomState>,
}

impl NetHeld {
    pub fn of(positions: &[Position], progress: &Progress) -> Result<Self, Cancelled> {
        let mut held = Self::default();
        progress.begin(positions.len());
        for one in positions.iter().filter(|one| one.quantity.get() != 0) {
            let net = held.quantities.entry((one.expiry, one.strike, one.option_type)).or_default();
            *net = net.saturating_add(one.quantity.get());
            progress.advance(1)?;
        }
        Ok(held)
    }

    fn at(&self, expiry: &Expiry, rung: &Rung, side: OptionType) -> Option<i64> {
        self.quantities.get(&(expiry.date, rung.strike, side_at(rung, side)?)).copied()
    }

    pub fn is_held(&self, expiry: &Expiry, rung: &Rung) -> bool {
        [OptionType::Call, OptionType::Put]
            .into_iter()
            .any(|side| self.at(expiry, rung, side).is_some())
    }
}

/// The future's figures stand on the calls' side of its row.
fn side_at(rung: &Rung, side: OptionType) -> Option<OptionType> {
    match (rung.strike, side) {
        (Some(_), side) => Some(side),
        (None, OptionType::Call) => Some(OptionType::Future),
        (None, _) => None,
    }
}

fn interest(rung: &Rung, side: OptionType) -> Option<u64> {
    rung.open_interest(side_at(rung, side)?)
}

fn premium(rung: &Rung, side: OptionType) -> Option<Price> {
    rung.contracts.iter().find(|contract| contract.option_type == side)?.price
}

/// A bar that grows away from the strikes, in halves of a cell. Any interest at all shows.
fn bar(shares: u64, most: u64, side: OptionType) -> String {
    let halves =
        (u128::from(shares) * 2 * BAR as u128).div_ceil(most.max(shares).max(1).into()) as usize;
    let (whole, has_half) = ("━".repeat(halves / 2), halves % 2 == 1);
    match (side, has_half) {
        (OptionType::Call, true) => format!("{:>BAR$}", format!("╺{whole}")),
        (OptionType::Call, false) => format!("{whole:>BAR$}"),
        (_, true) => format!("{whole}╸"),
        (_, false) => whole,
    }
}

/// Which of the wings' columns have something to show.
#[derive(Clone, Copy)]
struct Wings {
    held: bool,
    interest: bool,
    premium: bool,
}

impl Wings {
    fn of(expiry: &Expiry, held: &NetHeld) -> Self {
        let options = || expiry.strikes().flat_map(|rung| &rung.contracts);
        Self {
            held: expiry.rungs.iter().any(|rung| held.is_held(expiry, rung)),
            interest: options().any(|contract| contract.open_interest.is_some()),
            premium: options().any(|contract| contract.price.is_some()),
        }
    }
}

/// Whether there is anything to show beside the strikes.
pub fn has_wings(preview: &Preview) -> bool {
    let has = |expiry| Wings::of(expiry, &NetHeld::default());
    !preview.scenario.positions.is_empty()
        || preview.outcome.expiries.iter().map(has).any(|has| has.interest || has.premium)
}

/// The future's row holds its base price.
pub fn chain<'a>(
    preview: &'a Preview,
    expiry: &'a Expiry,
    held: &'a NetHeld,
    room: u16,
) -> Table<'a> {
    let (old, new) =
        if room < ROOM_FOR_FULL_HEADINGS { ("Old", "New") } else { ("Old strike", "New strike") };
    use OptionType::{Call, Put};
    let (has, rule) = (Wings::of(expiry, held), preview.outcome.rule);
    let most = expiry
        .strikes()
        .flat_map(|rung| [interest(rung, Call), interest(rung, Put)])
        .flatten()
        .max()
        .unwrap_or(0);
    let bars = |side| {
        move |rung: &&Rung| {
            rung.strike.and(interest(rung, side)).map(|shares| bar(shares, most, side))
        }
    };
    let old_held = |side| {
        move |rung: &&Rung| held.at(expiry, rung, side).map(|shares| Cell::Change(shares.into()))
    };
    let new_held = |side| {
        move |rung: &&Rung| {
            let shares = held.at(expiry, rung, side)?;
            let lots =
                expiry.old_lot.filter(|lot| shares % lot.get() == 0).map(|lot| shares / lot.get());
            let new = lots.zip(expiry.new_lot).and_then(|(lots, lot)| lots.checked_mul(lot.get()));
            Some(Cell::or_unknown(new.map(|shares| Cell::Change(shares.into()))))
        }
    };
    let scaled = Rule::Adjust { dividend: None, factor: rule.factor() };
    let new_premium = |side| {
        move |rung: &&Rung| {
            scaled.new_price(premium(rung, side)?, preview.scenario.rules.strike_tick)
        }
    };
    let (is_scaled, is_adjusted) = (rule.factor().is_some(), matches!(rule, Rule::Adjust { .. }));
    let shows_working = is_adjusted && !has.held && !has.interest && !has.premium;
    let has_flags = expiry.rungs.iter().any(|rung| !rung.flags.is_empty());
    Builder::of(&expiry.rungs)
        .col("", |rung| mark(rung))
        .only_if(expiry.rungs.iter().any(|rung| !mark(rung).is_empty()))
        .extra(2, "Calls held", old_held(Call))
        .only_if(has.held)
        .extra(4, "New qty", new_held(Call))
        .only_if(has.held && is_scaled)
        .extra(5, "Call OI", |rung| interest(rung, Call))
        .only_if(has.interest)
        .extra(3, "    Calls", bars(Call))
        .only_if(has.interest)
        .extra(6, "Price", |rung| premium(rung, Call))
        .only_if(has.premium)
        .extra(8, "Scaled", new_premium(Call))
        .only_if(has.premium && is_scaled)
        .col(old, |rung| Cell::or_unknown(rung.before()))
        .col(new, |rung| after(preview, rung.after()))
        .standing_out()
        .extra(10, "Unrounded", |rung| rung.moved.map(|moved| unrounded(moved.unrounded)))
        .only_if(shows_working)
        .extra(9, "Rounding", |rung| {
            rung.moved.and_then(|moved| moved.rounding()).map(|by| Cell::Change(unrounded(by)))
        })
        .only_if(shows_working)
        .extra(6, "Price", |rung| premium(rung, Put))
        .only_if(has.premium)
        .extra(8, "Scaled", new_premium(Put))
        .only_if(has.premium && is_scaled)
        .extra(3, "Puts", bars(Put))
        .only_if(has.interest)
        .extra(5, "Put OI", |rung| interest(rung, Put))
        .only_if(has.interest)
        .extra(2, "Puts held", old_held(Put))
        .only_if(has.held)
        .extra(4, "New qty", new_held(Put))
        .only_if(has.held && is_scaled)
        .extra(7, "Note", |rung| flags(rung).join("; "))
        .only_if(has_flags)
        .titled("Ladder")
}
