//! A rehearsal's made-up event: its share, its days, who holds it, and the faults in its files.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::RehearsalStep;
use crate::adjust::book::CarriedPosition;
use crate::learn::drill::{MadeUpAction, Share, pick, stream};
use crate::model::{Action, ActionKind, Calendar, Date, OptionType, Position, Price, Quantity};
use crate::present::Preview;

const TRADING_DAYS_OF_NOTICE: usize = 5;

/// What may be planted in the files, for the trainee to find.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlantedFault {
    /// The other share's dividend is large only against a price that has fallen since its
    /// announcement.
    LooksExtraordinary,
    /// Tonight's file of contracts describes the ex-date.
    AlreadyAdjusted,
    /// The back office has not written the last cum day's book.
    StaleBook,
    /// The last cum day's book is cut short.
    BrokenBook,
    TickOffInCircular,
    /// The circular's annexure lacks a row.
    LostRow,
    TickOffInContracts,
    /// The ex-date's book has a position on its old strike.
    OldStrike,
}

impl PlantedFault {
    pub const ALL: [Self; 8] = {
        use PlantedFault::*;
        [
            LooksExtraordinary,
            AlreadyAdjusted,
            StaleBook,
            BrokenBook,
            TickOffInCircular,
            LostRow,
            TickOffInContracts,
            OldStrike,
        ]
    };

    /// The task that should find this fault.
    pub fn step(self) -> RehearsalStep {
        match self {
            Self::LooksExtraordinary => RehearsalStep::OtherDividend,
            Self::AlreadyAdjusted => RehearsalStep::TonightsFile,
            Self::StaleBook | Self::BrokenBook => RehearsalStep::Folder,
            Self::TickOffInCircular | Self::LostRow => RehearsalStep::Circular,
            Self::TickOffInContracts => RehearsalStep::Contracts,
            Self::OldStrike => RehearsalStep::Book,
        }
    }

    fn can_be_planted_in(self, kind: ActionKind) -> bool {
        // A demerger's fresh contracts follow from no old strike, so none can be a tick off.
        let needs_new_strikes = self == Self::TickOffInContracts;
        RehearsalStep::all_of(kind).contains(&self.step())
            && !(needs_new_strikes && kind == ActionKind::Demerger)
    }
}

pub struct Case {
    pub kind: ActionKind,
    pub share: Share,
    pub action: Action,
    pub ex_date: Date,
    pub last_cum_day: Date,
    pub announced: Date,
    /// The last cum day's close.
    pub close: Price,
    /// The true result, with the book's positions.
    pub preview: Preview,
    /// Another share in the same files. Its dividend goes ex after the rehearsal ends.
    pub other: Share,
    pub other_dividend: Decimal,
    /// The close before that dividend was announced.
    pub other_reference: Price,
    pub other_positions: Vec<Position>,
    /// Two clients' options at different strikes, which a task offers as its choices.
    pub suspects: [Position; 2],
    /// The index of the suspect that a planted fault touches.
    pub victim_index: usize,
    pub faults: Vec<PlantedFault>,
}

fn position(
    client: u32,
    expiry: Date,
    option_type: OptionType,
    strike: Option<Price>,
    shares: i64,
) -> Option<Position> {
    let held = Position::new(expiry, option_type, strike, Quantity::try_from(shares).ok()?);
    Some(Position { client: Some(format!("C{client}").into()), ..held })
}

fn either_side(rng: &mut Rng) -> i64 {
    if rng.u32(..2) == 0 { 1 } else { -1 }
}

/// The share's positions: a future too large for one order, then an option for each of a few other
/// clients, and last an option of the future's client.
fn book(share: &Share, preview: &Preview, rng: &mut Rng) -> Option<Vec<Position>> {
    // Each option has a strike of its own, counted from the lowest.
    const PLACES_ON_THE_LADDER: [usize; 7] = [8, 13, 11, 6, 9, 12, 14];
    let expiries = &preview.outcome.expiries;
    let lot = share.lot.get();

    let first_client = rng.u32(101..800);
    let shares = i64::from(rng.u32(61..190)) * lot * either_side(rng);
    let future = position(first_client, expiries.first()?.date, OptionType::Future, None, shares)?;
    let mut book = vec![future];

    let others = (1..rng.u32(4..8)).map(|number| first_client + number * 7);
    for (client, place) in others.chain([first_client]).zip(PLACES_ON_THE_LADDER) {
        let expiry = expiries.get(rng.u32(..2) as usize)?;
        let option_type = pick(rng, &[OptionType::Call, OptionType::Put])?;
        let strike = expiry.strikes().nth(place)?.strike;
        let shares = i64::from(rng.u32(2..25)) * lot * either_side(rng);
        book.push(position(client, expiry.date, option_type, strike, shares)?);
    }
    Some(book)
}

/// One long and one short future of the other share.
fn other_book(other: &Share, expiry: Date, rng: &mut Rng) -> Option<Vec<Position>> {
    let long = i64::from(rng.u32(2..25)) * other.lot.get();
    let short = i64::from(rng.u32(2..25)) * -other.lot.get();
    Some(vec![
        position(903, expiry, OptionType::Future, None, long)?,
        position(911, expiry, OptionType::Future, None, short)?,
    ])
}

/// The faults to plant. One run in four has none, and no task has two.
fn faults(kind: ActionKind, rng: &mut Rng) -> Option<Vec<PlantedFault>> {
    let mut possible: Vec<PlantedFault> =
        PlantedFault::ALL.into_iter().filter(|fault| fault.can_be_planted_in(kind)).collect();

    let mut faults = Vec::new();
    for _ in 0..pick(rng, &[0, 1, 1, 2])? {
        let fault = pick(rng, &possible)?;
        possible.retain(|other| other.step() != fault.step());
        faults.push(fault);
    }
    Some(faults)
}

fn terms_of(kind: ActionKind) -> MadeUpAction {
    match kind {
        ActionKind::Bonus => MadeUpAction::Bonus,
        ActionKind::Split => MadeUpAction::Split,
        ActionKind::Rights => MadeUpAction::Rights,
        ActionKind::Dividend => MadeUpAction::Dividend,
        // Of these, only a demerger is offered as a rehearsal.
        ActionKind::Demerger | ActionKind::Merger | ActionKind::Consolidation => {
            MadeUpAction::Demerger
        }
    }
}

pub fn day_before(day: Date) -> Date {
    Calendar::default().trading_day_before(day)
}

impl Case {
    /// A seed must always give the same case, so the order of the random draws is fixed.
    pub fn new(kind: ActionKind, seed: u64) -> Option<Self> {
        let rng = &mut stream(seed, kind.name());
        let share = Share::new("ABCSTEEL", rng)?;
        let other = Share::new("XYZPOWER", rng)?;
        let action = share.action(terms_of(kind), rng)?;
        let ex_date = Share::ex_date(rng)?;
        let faults = faults(kind, rng)?;
        let close = share.price_times(Decimal::new(pick(rng, &[97, 98, 102, 103])?, 2))?;

        let mut preview = share.preview(Some(action.clone()), ex_date, close);
        let positions = book(&share, &preview, rng)?;
        let suspects = [positions.get(1)?.clone(), positions.get(2)?.clone()];
        preview.scenario.positions = positions.into();
        let other_positions = other_book(&other, preview.outcome.expiries.first()?.date, rng)?;
        let victim_index = rng.u32(..2) as usize;

        // The other dividend is just over the threshold at today's price, or else far under it.
        let basis_points = if kind == ActionKind::Dividend { 215 } else { 50 };
        let other_dividend = other.price_times(Decimal::new(basis_points, 4))?.value();
        // At the higher reference price, a dividend of 2.15% of today's falls below the threshold.
        let percent = if faults.contains(&PlantedFault::LooksExtraordinary) { 114 } else { 104 };
        let other_reference = other.price_times(Decimal::new(percent, 2))?;

        Some(Self {
            kind,
            share,
            action,
            ex_date,
            last_cum_day: day_before(ex_date),
            announced: (0..TRADING_DAYS_OF_NOTICE).fold(ex_date, |day, _| day_before(day)),
            close,
            preview,
            other,
            other_dividend,
            other_reference,
            other_positions,
            suspects,
            victim_index,
            faults,
        })
    }

    pub fn fault_in(&self, step: RehearsalStep) -> Option<PlantedFault> {
        self.faults.iter().copied().find(|fault| fault.step() == step)
    }

    /// The position that a fault touches.
    pub fn victim(&self) -> &Position {
        &self.suspects[self.victim_index % 2]
    }

    pub fn carried(&self, held: &Position) -> CarriedPosition {
        CarriedPosition::of(held, &self.preview.scenario, &self.preview.outcome)
    }

    /// A held strike's serial number in the annexure.
    pub fn serial(&self, held: &Position) -> Option<usize> {
        let mut strikes = self.preview.outcome.rungs().filter(|(_, rung)| rung.strike.is_some());
        let place = strikes
            .position(|(expiry, rung)| expiry.date == held.expiry && rung.strike == held.strike)?;
        Some(place + 1)
    }

    pub fn other_ex_date(&self) -> Date {
        Calendar::default().trading_day_after(self.ex_date)
    }

    /// The other share's contracts, which nothing changes.
    pub fn other_contracts(&self) -> Preview {
        self.other.preview(None, self.ex_date, self.other.price())
    }
}
