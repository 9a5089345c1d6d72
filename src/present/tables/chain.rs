//! One expiry's ladder as an option chain: the strikes, between a wing of calls and a wing of puts.
//! A `droppable_column`'s number is its rank: where room is short, the highest is dropped first.

use super::ladder::{before_rounding, flag_labels, mark, rounding};
use super::{new_figure, signed_shares};
use crate::adjust::held::{self, NetByContract};
use crate::adjust::{Expiry, Rule, Rung};
use crate::job::{Cancelled, Progress};
use crate::model::OptionType::{self, Call, Put};
use crate::model::{Contract, Position, Price};
use crate::present::Preview;
use crate::write::{Cell, Table, TableBuilder};

/// The length of the longest bar of open interest, in cells.
const BAR_WIDTH: usize = 9;
const ROOM_FOR_FULL_HEADINGS: u16 = 44;

/// The net quantity of each contract that somebody holds.
#[derive(Debug, Default)]
pub struct NetHeld {
    quantities: NetByContract,
}

impl NetHeld {
    pub fn of(positions: &[Position], progress: &Progress) -> Result<Self, Cancelled> {
        Ok(Self { quantities: held::net_by_contract(positions, progress)? })
    }

    fn at(&self, expiry: &Expiry, rung: &Rung, wing: OptionType) -> Option<i64> {
        self.quantities.get(&(expiry.date, rung.strike, type_in_wing(rung, wing)?)).copied()
    }

    pub fn is_held(&self, expiry: &Expiry, rung: &Rung) -> bool {
        self.at(expiry, rung, Call).is_some() || self.at(expiry, rung, Put).is_some()
    }

    fn old_quantity(&self, expiry: &Expiry, rung: &Rung, wing: OptionType) -> Option<Cell> {
        Some(Cell::Change(self.at(expiry, rung, wing)?.into()))
    }

    fn new_quantity(&self, expiry: &Expiry, rung: &Rung, wing: OptionType) -> Option<Cell> {
        Some(signed_shares(expiry.in_new_lots(self.at(expiry, rung, wing)?)))
    }
}

/// The contract that a row has in the calls' or the puts' wing. The future stands in the calls'.
fn type_in_wing(rung: &Rung, wing: OptionType) -> Option<OptionType> {
    match (rung.strike, wing) {
        (Some(_), wing) => Some(wing),
        (None, Call) => Some(OptionType::Future),
        (None, _) => None,
    }
}

fn interest(rung: &Rung, wing: OptionType) -> Option<u64> {
    rung.open_interest(type_in_wing(rung, wing)?)
}

fn largest_option_interest(expiry: &Expiry) -> u64 {
    let of_options = expiry.strikes().flat_map(|rung| [interest(rung, Call), interest(rung, Put)]);
    of_options.flatten().max().unwrap_or(0)
}

fn premium(rung: &Rung, wing: OptionType) -> Option<Price> {
    rung.contracts.iter().find(|contract| contract.option_type == wing)?.price
}

fn new_premium(preview: &Preview, rung: &Rung, wing: OptionType) -> Option<Price> {
    let tick = preview.scenario.rules.strike_tick;
    preview.outcome.rule.new_premium(premium(rung, wing)?, tick)
}

/// An option's open interest as a bar that grows away from the strikes, in halves of a cell. Any
/// interest at all shows. The future has no bar.
fn interest_bar(rung: &Rung, wing: OptionType, largest: u64) -> Option<String> {
    rung.strike?;
    let shares = interest(rung, wing)?;

    let full_scale = u128::from(largest.max(shares).max(1));
    let halves = (u128::from(shares) * 2 * BAR_WIDTH as u128).div_ceil(full_scale) as usize;
    let whole_cells = "━".repeat(halves / 2);
    let has_half = halves % 2 == 1;

    Some(match (wing, has_half) {
        (Call, true) => format!("{:>BAR_WIDTH$}", format!("╺{whole_cells}")),
        (Call, false) => format!("{whole_cells:>BAR_WIDTH$}"),
        (_, true) => format!("{whole_cells}╸"),
        (_, false) => whole_cells,
    })
}

/// Which of the wings' columns have something to show.
#[derive(Clone, Copy)]
struct WingColumns {
    held: bool,
    interest: bool,
    premium: bool,
}

impl WingColumns {
    fn of(expiry: &Expiry, held: &NetHeld) -> Self {
        Self {
            held: expiry.rungs.iter().any(|rung| held.is_held(expiry, rung)),
            interest: options(expiry).any(|option| option.open_interest.is_some()),
            premium: options(expiry).any(|option| option.price.is_some()),
        }
    }

    fn any(self) -> bool {
        self.held || self.interest || self.premium
    }
}

fn options(expiry: &Expiry) -> impl Iterator<Item = &Contract> {
    expiry.strikes().flat_map(|rung| &rung.contracts)
}

/// Whether there is anything to show beside the strikes.
pub fn has_wings(preview: &Preview) -> bool {
    let mut expiries = preview.outcome.expiries.iter();
    !preview.scenario.positions.is_empty()
        || expiries.any(|expiry| WingColumns::of(expiry, &NetHeld::default()).any())
}

/// The chain for a pane that is `room` cells wide. The future's row has its price for a strike.
pub fn chain<'a>(
    preview: &'a Preview,
    expiry: &'a Expiry,
    held: &'a NetHeld,
    room: u16,
) -> Table<'a> {
    let [old_strike, new_strike] =
        if room < ROOM_FOR_FULL_HEADINGS { ["Old", "New"] } else { ["Old strike", "New strike"] };
    let has = WingColumns::of(expiry, held);
    let has_factor = preview.outcome.rule.factor().is_some();
    let shows_working = matches!(preview.outcome.rule, Rule::Adjust { .. }) && !has.any();
    let largest = largest_option_interest(expiry);

    let calls = TableBuilder::of(&expiry.rungs)
        .column("", |rung| mark(rung))
        .only_if(expiry.rungs.iter().any(|rung| !mark(rung).is_empty()))
        .droppable_column(2, "Calls held", |rung| held.old_quantity(expiry, rung, Call))
        .only_if(has.held)
        .droppable_column(4, "New qty", |rung| held.new_quantity(expiry, rung, Call))
        .only_if(has.held && has_factor)
        .droppable_column(5, "Call OI", |rung| interest(rung, Call))
        .only_if(has.interest)
        // The heading is padded to end where the bars do, which grow to the left.
        .droppable_column(3, "    Calls", move |rung| interest_bar(rung, Call, largest))
        .only_if(has.interest)
        .droppable_column(6, "Price", |rung| premium(rung, Call))
        .only_if(has.premium)
        .droppable_column(8, "Scaled", |rung| new_premium(preview, rung, Call))
        .only_if(has.premium && has_factor);

    let calls_and_strikes = calls
        .column(old_strike, |rung| Cell::or_unknown(rung.before()))
        .column(new_strike, |rung| new_figure(preview, rung.after()))
        .standing_out()
        .droppable_column(10, "Unrounded", |rung| before_rounding(rung))
        .only_if(shows_working)
        .droppable_column(9, "Rounding", |rung| rounding(rung))
        .only_if(shows_working);

    calls_and_strikes
        .droppable_column(6, "Price", |rung| premium(rung, Put))
        .only_if(has.premium)
        .droppable_column(8, "Scaled", |rung| new_premium(preview, rung, Put))
        .only_if(has.premium && has_factor)
        .droppable_column(3, "Puts", move |rung| interest_bar(rung, Put, largest))
        .only_if(has.interest)
        .droppable_column(5, "Put OI", |rung| interest(rung, Put))
        .only_if(has.interest)
        .droppable_column(2, "Puts held", |rung| held.old_quantity(expiry, rung, Put))
        .only_if(has.held)
        .droppable_column(4, "New qty", |rung| held.new_quantity(expiry, rung, Put))
        .only_if(has.held && has_factor)
        .droppable_column(7, "Note", |rung| flag_labels(rung).join("; "))
        .only_if(expiry.rungs.iter().any(|rung| !rung.flags.is_empty()))
        .titled("Ladder")
}
