//! The made-up event of a rehearsal: its share, its days, who holds it, and what is wrong with its files.

use fastrand::Rng;
use rust_decimal::Decimal;

use super::Step;
use crate::adjust::book::Carried;
use crate::adjust::round;
use crate::learn::drill::{Share, Terms, pick, stream};
use crate::model::{Action, Calendar, Date, Kind, OptionType, Position, Price, Quantity};
use crate::present::Preview;

const TRADING_DAYS_OF_NOTICE: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// The other share's dividend is large only against a price that has fallen since its announcement.
    LooksExtraordinary,
    AlreadyAdjusted,
    /// The back office has not written the last cum day's book.
    StaleBook,
    /// That book is cut short.
    BrokenBook,
    TickOffInCircular,
    LostRow,
    TickOffInContracts,
    OldStrike,
}

impl Fault {
    pub const ALL: [Self; 8] = {
        use Fault::*;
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

    /// The task that should find it.
    pub fn step(self) -> Step {
        match self {
            Self::LooksExtraordinary => Step::OtherDividend,
            Self::AlreadyAdjusted => Step::TonightsFile,
            Self::StaleBook | Self::BrokenBook => Step::Folder,
            Self::TickOffInCircular | Self::LostRow => Step::Circular,
            Self::TickOffInContracts => Step::Contracts,
            Self::OldStrike => Step::Book,
        }
    }
}

pub struct Case {
    pub kind: Kind,
    pub share: Share,
    pub action: Action,
    pub ex_date: Date,
    pub last_cum_day: Date,
    pub announced: Date,
    /// The last cum day's.
    pub close: Price,
    /// The true result, with the book's positions.
    pub preview: Preview,
    /// Another share in the same files. Its dividend goes ex after the rehearsal ends.
    pub other: Share,
    pub other_dividend: Decimal,
    /// The close before that dividend was announced.
    pub other_reference: Price,
    pub other_positions: Vec<Position>,
    /// Two holders of options, at different strikes. A fault is at one of them.
    pub suspects: [Position; 2],
    pub culprit: usize,
    pub faults: Vec<Fault>,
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

/// The first position is a future too large for one order. Its client also has the last.
fn book(share: &Share, preview: &Preview, rng: &mut Rng) -> Option<Vec<Position>> {
    let (expiries, lot, first) = (&preview.outcome.expiries, share.lot.get(), rng.u32(101..800));
    let future = i64::from(rng.u32(61..190)) * lot * either_side(rng);
    let mut book = vec![position(first, expiries.first()?.date, OptionType::Future, None, future)?];
    let clients = (1..rng.u32(4..8)).map(|number| first + number * 7).chain([first]);
    for (client, at) in clients.zip([8, 13, 11, 6, 9, 12, 14]) {
        let expiry = expiries.get(rng.u32(..2) as usize)?;
        let (side, strike) =
            (pick(rng, &[OptionType::Call, OptionType::Put])?, expiry.strikes().nth(at)?.strike);
        book.push(position(
            client,
            expiry.date,
            side,
            strike,
            i64::from(rng.u32(2..25)) * lot * either_side(rng),
        )?);
    }
    Some(book)
}

/// One run in four has none. No task has two.
fn faults(kind: Kind, rng: &mut Rng) -> Option<Vec<Fault>> {
    let fits = |fault: &Fault| {
        Step::all_of(kind).contains(&fault.step())
            && (kind != Kind::Demerger || *fault != Fault::TickOffInContracts)
    };
    let (mut possible, mut faults): (Vec<Fault>, Vec<Fault>) =
        (Fault::ALL.into_iter().filter(fits).collect(), Vec::new());
    for _ in 0..pick(rng, &[0, 1, 1, 2])? {
        let fault = pick(rng, &possible)?;
        possible.retain(|other| other.step() != fault.step());
        faults.push(fault);
    }
    Some(faults)
}

impl Case {
    pub fn new(kind: Kind, seed: u64) -> Option<Self> {
        let (rng, calendar) = (&mut stream(seed, kind.name()), Calendar::default());
        let terms = match kind {
            Kind::Bonus => Terms::Bonus,
            Kind::Split => Terms::Split,
            Kind::Rights => Terms::Rights,
            Kind::Dividend => Terms::Dividend,
            _ => Terms::Demerger,
        };
        let (share, other) = (Share::new("ABCSTEEL", rng)?, Share::new("XYZPOWER", rng)?);
        let (action, ex_date, faults) =
            (share.action(terms, rng)?, Share::ex_date(rng)?, faults(kind, rng)?);
        let percent_of = |share: &Share, percent| {
            round::to_tick(share.price().value() * Decimal::new(percent, 2), Price::paise(5))
        };
        let close = percent_of(&share, pick(rng, &[97, 98, 102, 103])?)?;
        let mut preview = share.preview(Some(action.clone()), ex_date, close);
        let positions = book(&share, &preview, rng)?;
        let suspects = [positions.get(1)?.clone(), positions.get(2)?.clone()];
        let (near, lot) = (preview.outcome.expiries.first()?.date, other.lot.get());
        let other_positions = vec![
            position(903, near, OptionType::Future, None, i64::from(rng.u32(2..25)) * lot)?,
            position(911, near, OptionType::Future, None, i64::from(rng.u32(2..25)) * -lot)?,
        ];
        preview.scenario.positions = positions.into();
        // In hundredths of a percent of its price: just over the threshold, or far under it.
        let size = if kind == Kind::Dividend { 215 } else { 50 };
        let mut days_before =
            std::iter::successors(Some(ex_date), |&day| Some(calendar.trading_day_before(day)));
        Some(Self {
            kind,
            action,
            ex_date,
            last_cum_day: calendar.trading_day_before(ex_date),
            announced: days_before.nth(TRADING_DAYS_OF_NOTICE)?,
            close,
            preview,
            other_dividend: round::to_tick(
                other.price().value() * Decimal::new(size, 4),
                Price::paise(5),
            )?
            .value(),
            other_reference: percent_of(
                &other,
                if faults.contains(&Fault::LooksExtraordinary) { 114 } else { 104 },
            )?,
            other_positions,
            suspects,
            culprit: rng.u32(..2) as usize,
            faults,
            share,
            other,
        })
    }

    pub fn fault_in(&self, step: Step) -> Option<Fault> {
        self.faults.iter().copied().find(|fault| fault.step() == step)
    }

    /// The position that a fault touches.
    pub fn victim(&self) -> &Position {
        &self.suspects[self.culprit % 2]
    }

    pub fn carried(&self, held: &Position) -> Carried {
        Carried::of(held, &self.preview.scenario, &self.preview.outcome)
    }

    /// A held strike's serial number in the annexure.
    pub fn serial(&self, held: &Position) -> Option<usize> {
        let mut strikes = self.preview.outcome.rungs().filter(|(_, rung)| rung.strike.is_some());
        Some(
            strikes.position(|(expiry, rung)| {
                (expiry.date, rung.strike) == (held.expiry, held.strike)
            })? + 1,
        )
    }

    pub fn other_ex_date(&self) -> Date {
        Calendar::default().trading_day_after(self.ex_date)
    }

    /// The other share's contracts, which nothing changes.
    pub fn other_contracts(&self) -> Preview {
        self.other.preview(None, self.ex_date, self.other.price())
    }
}
