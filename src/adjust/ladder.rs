//! The ladder of one expiry: its future and its strikes, before and after, and the rows to flag.

use std::collections::BTreeMap;

use super::tick::tick_of_future;
use super::{MovedPrice, Rule, round};
use crate::model::{Contract, Date, OptionType, Price, Scenario, Shares};

/// Why a row deserves a second look.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flag {
    Vanishes,
    Collides,
    ExactRatio,
    FinerTick,
}

impl Flag {
    pub fn describe(self) -> &'static str {
        match self {
            Self::Vanishes => {
                "Falls to zero or below, or out of range; what the exchange then does is not known"
            }
            Self::Collides => {
                "Rounds to the same strike as another; what the exchange then does is not known"
            }
            Self::ExactRatio => {
                "The exact ratio would give another tick than the rounded factor does"
            }
            Self::FinerTick => {
                "The file's finer tick would give another strike, though none was ever seen"
            }
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Vanishes => "no price left",
            Self::Collides => "collides",
            Self::ExactRatio => "exact ratio differs",
            Self::FinerTick => "finer tick differs",
        }
    }
}

/// One step of a ladder: the future, or a strike with its call and put.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rung {
    /// `None` for the future.
    pub strike: Option<Price>,
    pub contracts: Vec<Contract>,
    /// The move of the strike, or of the future's price.
    pub moved: Option<MovedPrice>,
    /// Each flag, with the price that the exact ratio or the finer tick would give instead.
    pub flags: Vec<(Flag, Option<Price>)>,
}

impl Rung {
    /// `contracts` are those of one expiry and one strike. `None` if there are none.
    fn of(contracts: &[Contract], scenario: &Scenario, rule: Rule) -> Option<Self> {
        let first = contracts.first()?;
        let moved = match (first.strike, first.price) {
            (Some(strike), _) => rule.price(strike, scenario.rules.strike_tick),
            (None, Some(price)) => rule.price(price, tick_of_future(scenario, first.tick, price)),
            (None, None) => None,
        };
        let flags = moved.map(|moved| flags_of(first, moved, rule)).unwrap_or_default();
        Some(Self { strike: first.strike, contracts: contracts.to_vec(), moved, flags })
    }

    /// The old strike, or the future's old price.
    pub fn before(&self) -> Option<Price> {
        self.strike.or_else(|| self.contracts.first()?.price)
    }

    /// The new strike, or the future's new price.
    pub fn after(&self) -> Option<Price> {
        self.moved?.new
    }

    /// `None` for the future, and for a strike with no price left.
    pub fn new_strike(&self) -> Option<Price> {
        self.strike.and(self.after())
    }

    /// The future, or the call and the put, as far as they are listed.
    pub fn types(&self) -> impl Iterator<Item = OptionType> {
        let all = [OptionType::Future, OptionType::Call, OptionType::Put].into_iter();
        all.filter(|&side| self.contracts.iter().any(|contract| contract.option_type.covers(side)))
    }

    pub fn open_interest(&self, option_type: OptionType) -> Option<u64> {
        let of_type =
            self.contracts.iter().filter(|contract| contract.option_type.covers(option_type));
        of_type.filter_map(|contract| contract.open_interest).reduce(u64::saturating_add)
    }
}

/// The flags of a contract that has no price left, or that another reading of the rules would move
/// to another price.
fn flags_of(contract: &Contract, moved: MovedPrice, rule: Rule) -> Vec<(Flag, Option<Price>)> {
    if rule.changes_nothing() {
        return Vec::new();
    }
    let Some(new) = moved.new else { return vec![(Flag::Vanishes, None)] };

    let mut flags = Vec::new();
    if let Some(factor) = rule.factor()
        && let Some(exact) = factor.exactly_on_price(rule.ex_dividend(moved.old))
        && let Some(other) = round::to_tick(exact, moved.tick)
        && other != new
    {
        flags.push((Flag::ExactRatio, Some(other)));
    }

    // Cheap shares' options trade at 0.01, yet no adjusted strike has been seen off 0.05.
    if contract.strike.is_some()
        && let Some(file_tick) = contract.tick
        && file_tick < moved.tick
        && let Some(other) = round::to_tick(moved.unrounded, file_tick)
        && other != new
    {
        flags.push((Flag::FinerTick, Some(other)));
    }
    flags
}

/// Flags the strikes that round to the same new strike as another.
fn flag_collisions(rungs: &mut [Rung]) {
    let mut arrivals: BTreeMap<Price, usize> = BTreeMap::new();
    for new in rungs.iter().filter_map(Rung::new_strike) {
        *arrivals.entry(new).or_default() += 1;
    }

    for rung in rungs {
        if rung.new_strike().and_then(|new| arrivals.get(&new)).is_some_and(|&count| count > 1) {
            rung.flags.insert(0, (Flag::Collides, None));
        }
    }
}

/// The contracts of one expiry. Each expiry's new lot comes from its own old lot.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expiry {
    pub date: Date,
    pub old_lot: Option<Shares>,
    pub new_lot: Option<Shares>,
    /// The future first, then the strikes from the lowest.
    pub rungs: Vec<Rung>,
}

impl Expiry {
    /// `contracts` are those of one expiry, in the order of [`Contract::key`]. `None` if there are
    /// none.
    pub(super) fn of(contracts: &[Contract], scenario: &Scenario, rule: Rule) -> Option<Self> {
        let date = contracts.first()?.expiry;
        let mut rungs: Vec<Rung> = contracts
            .chunk_by(|a, b| a.strike == b.strike)
            .filter_map(|of_one_strike| Rung::of(of_one_strike, scenario, rule))
            .collect();
        flag_collisions(&mut rungs);

        let old_lot = contracts.iter().find_map(|contract| contract.lot).or(scenario.lot);
        Some(Self { date, old_lot, new_lot: old_lot.and_then(|lot| rule.lot(lot)), rungs })
    }

    pub fn strikes(&self) -> impl Iterator<Item = &Rung> {
        self.rungs.iter().filter(|rung| rung.strike.is_some())
    }

    pub fn future(&self) -> Option<&Rung> {
        self.rungs.first().filter(|rung| rung.strike.is_none())
    }

    /// The rung at an old strike, or for `None` the future.
    pub fn rung(&self, strike: Option<Price>) -> Option<&Rung> {
        let index = self.rungs.binary_search_by_key(&strike, |rung| rung.strike).ok()?;
        self.rungs.get(index)
    }

    /// The index of the rung whose old strike is nearest to a price.
    pub fn nearest(&self, price: Price) -> Option<usize> {
        let strikes = self
            .rungs
            .iter()
            .enumerate()
            .filter_map(|(at, rung)| Some((rung.strike?.distance(price), at)));
        strikes.min().map(|(_, at)| at)
    }

    /// The index of the rung at the money, or of the middle one where no price is known.
    pub fn at_the_money(&self, spot: Option<Price>) -> usize {
        let price = self.future().and_then(Rung::before).or(spot);
        price.and_then(|price| self.nearest(price)).unwrap_or(self.rungs.len() / 2)
    }

    /// A contract's own lot, or else that of its expiry.
    pub fn old_lot_of(&self, contract: &Contract) -> Option<Shares> {
        contract.lot.or(self.old_lot)
    }

    /// An old quantity as the same number of new lots. `None` unless it is whole lots.
    pub fn in_new_lots(&self, quantity: i64) -> Option<i64> {
        whole_lots(quantity, self.old_lot?)?.checked_mul(self.new_lot?.get())
    }
}

/// How many lots a quantity is, if it is whole lots.
#[inline]
pub(super) fn whole_lots(quantity: i64, lot: Shares) -> Option<i64> {
    let lot = lot.get();
    // A processor divides small numbers without a sign several times as fast.
    let lots = (quantity.unsigned_abs() / lot.unsigned_abs()).cast_signed() * quantity.signum();
    (lots * lot == quantity).then_some(lots)
}

/// Before or after the action.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LadderSide {
    Old,
    New,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NearestStrike {
    /// The index of its rung.
    pub rung: usize,
    pub side: LadderSide,
    pub strike: Price,
}

/// The strike nearest to a price, on one side of the ladder or on either. An old strike wins a tie.
pub fn nearest_strike(
    rungs: &[Rung],
    price: Price,
    only: Option<LadderSide>,
) -> Option<NearestStrike> {
    let mut candidates = Vec::new();
    for (index, rung) in rungs.iter().enumerate() {
        for (side, strike) in [(LadderSide::Old, rung.strike), (LadderSide::New, rung.new_strike())]
        {
            if let Some(strike) = strike
                && only.is_none_or(|only| only == side)
            {
                candidates.push(NearestStrike { rung: index, side, strike });
            }
        }
    }
    candidates.into_iter().min_by_key(|found| (found.strike.distance(price), found.side))
}
