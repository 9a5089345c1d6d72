//! The morning after: the adjusted book against the one that was then found.
//!
//! Both sides are netted by account and contract first, so that the way a book splits its rows makes no break.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use foldhash::fast::RandomState;
use rust_decimal::Decimal;

use super::breaks::{self, Cause, Expected, Found, Series};
use super::{Line, Missing, Topic, Verdict, off_by};
use crate::adjust::book::{Carried, Trouble};
use crate::adjust::totals::Level;
use crate::adjust::{Outcome, Rule, round};
use crate::job::{Cancelled, Progress};
use crate::model::text::{day, listed};
use crate::model::{Code, Date, Kind, OptionType, Position, Quantity, Scenario};

const BY_A_TRADE: &str = "a trade since the old book would explain it";

/// One symbol's positions in a book of the ex-date or later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LaterBook {
    pub name: String,
    /// The days that it may describe.
    pub days: Option<RangeInclusive<Date>>,
    pub positions: Arc<Vec<Position>>,
    /// What each position is carried forward at, where the file says.
    pub values: Option<Arc<Vec<Decimal>>>,
    /// Trades lie between the two books, so only what they cannot explain is a break.
    pub has_trades: bool,
    /// The old positions of accounts whose later book has not come yet. They are not compared.
    pub awaited: Arc<Vec<Position>>,
}

/// One account's net holding in one contract.
struct Net {
    account: u32,
    series: Series,
    quantity: i64,
    value: Option<Decimal>,
    /// The index of its first row.
    first: u32,
}

/// Numbers the accounts by the codes that both books have: clearing member, trading member, client.
struct Accounts<'a> {
    in_both: [bool; 3],
    numbers: HashMap<[&'a Code; 3], u32, RandomState>,
    codes: Vec<[&'a Code; 3]>,
}

fn codes_in(positions: &[Position]) -> [bool; 3] {
    let has = |code: fn(&Position) -> &Code| {
        positions.is_empty() || positions.iter().any(|held| code(held).is_some())
    };
    [has(|held| &held.clearing_member), has(|held| &held.trading_member), has(|held| &held.client)]
}

impl<'a> Accounts<'a> {
    fn number(&mut self, held: &'a Position) -> u32 {
        let mut key = Level::Client.key(held);
        key.iter_mut()
            .zip(self.in_both)
            .filter(|(_, in_both)| !in_both)
            .for_each(|(code, _)| *code = &None);
        *self.numbers.entry(key).or_insert_with(|| {
            self.codes.push(key);
            self.codes.len() as u32 - 1
        })
    }

    /// By account and contract, without what nets to nothing.
    fn netted(
        &mut self,
        positions: &'a [Position],
        value: impl Fn(usize, &Position) -> Option<Decimal>,
        progress: &Progress,
    ) -> Result<Vec<Net>, Cancelled> {
        let mut nets = Vec::with_capacity(positions.len());
        for (at, held) in positions.iter().enumerate() {
            progress.advance(1)?;
            let series =
                Series { expiry: held.expiry, option_type: held.option_type, strike: held.strike };
            let value = if held.option_type == OptionType::Future { value(at, held) } else { None };
            nets.push(Net {
                account: self.number(held),
                series,
                quantity: held.quantity.get(),
                value,
                first: at as u32,
            });
        }
        nets.sort_unstable_by_key(|net| (net.account, net.series, net.first));
        nets.dedup_by(|more, net| {
            let is_same = (more.account, more.series) == (net.account, net.series);
            if is_same {
                net.quantity = net.quantity.saturating_add(more.quantity);
                net.value = net.value.zip(more.value).and_then(|(a, b)| a.checked_add(b));
            }
            is_same
        });
        nets.retain(|net| net.quantity != 0);
        Ok(nets)
    }
}

/// Takes one account's holdings from the front of a netted book.
fn take_account<'n>(nets: &mut &'n [Net], account: u32) -> &'n [Net] {
    let count = nets.iter().take_while(|net| net.account == account).count();
    nets.split_off(..count).unwrap_or_default()
}

struct Reconciliation<'a> {
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    later: &'a LaterBook,
    lines: Vec<Line>,
    causes: BTreeMap<&'static str, usize>,
    /// The differences that trades would explain, and whether any position agrees.
    put_down_to_trades: Vec<Cause>,
    has_agreement: bool,
    /// Of an undecided dividend, either may be right, but not both.
    has_moved_strikes: bool,
    has_unmoved_strikes: bool,
}

pub fn against_book(
    scenario: &Scenario,
    outcome: &Outcome,
    later: &LaterBook,
    progress: &Progress,
) -> Result<Vec<Line>, Cancelled> {
    progress.begin(2 * (scenario.positions.len() + later.positions.len()));
    let (old_codes, later_codes) = (codes_in(&scenario.positions), codes_in(&later.positions));
    let mut in_both = old_codes;
    in_both.iter_mut().zip(later_codes).for_each(|(both, later)| *both &= later);
    let mut accounts = Accounts { in_both, numbers: HashMap::default(), codes: Vec::new() };
    let carry_value = |_, held: &Position| Carried::of(held, scenario, outcome).value;
    let old = accounts.netted(&scenario.positions, carry_value, progress)?;
    let found = accounts.netted(
        &later.positions,
        |at, _| later.values.as_ref()?.get(at).copied(),
        progress,
    )?;
    let mut work = Reconciliation {
        scenario,
        outcome,
        later,
        lines: Vec::new(),
        causes: BTreeMap::new(),
        put_down_to_trades: Vec::new(),
        has_agreement: false,
        has_moved_strikes: false,
        has_unmoved_strikes: false,
    };
    let awaited: HashSet<u32> = later.awaited.iter().map(|held| accounts.number(held)).collect();
    let (mut old, mut found) = (old.as_slice(), found.as_slice());
    for (account, codes) in (0..).zip(&accounts.codes) {
        let (old, found) = (take_account(&mut old, account), take_account(&mut found, account));
        progress.advance(old.len() + found.len())?;
        if !found.is_empty() || !awaited.contains(&account) {
            work.compare(*codes, old, found);
        }
    }
    let are_both_held = !scenario.positions.is_empty() && !later.positions.is_empty();
    if are_both_held && old_codes.last() != later_codes.last() {
        work.say(
            Verdict::Remark,
            "only one of the two books names its clients, so they are compared in total".to_owned(),
        );
    }
    Ok(work.finish())
}

impl Reconciliation<'_> {
    fn say(&mut self, verdict: Verdict, detail: String) {
        self.lines.push(Line::says(verdict, Topic::File, detail));
    }

    /// `None` for a contract that had run its course by the later book's day.
    fn expected(&self, net: &Net) -> Option<Expected> {
        let first = self.scenario.positions.get(net.first as usize)?;
        let row = Quantity::try_from(net.quantity)
            .map(|quantity| {
                Carried::in_outline(
                    &Position { quantity, ..first.clone() },
                    self.scenario,
                    self.outcome,
                )
            })
            .unwrap_or_default();
        let later_day = self.later.days.as_ref().map(|days| *days.end());
        if row.has(Trouble::ExpiresFirst) || Some(net.series.expiry) < later_day {
            return None;
        }
        let is_closed = row.has(Trouble::ClosedOut);
        let has_no_strike = !is_closed && row.strike.is_some() != net.series.strike.is_some();
        Some(Expected {
            old: net.series,
            old_quantity: net.quantity,
            new: Series { strike: row.strike.or(net.series.strike), ..net.series },
            quantity: if is_closed { Some(0) } else { row.quantity.filter(|_| !has_no_strike) },
            value: net.value,
            has_own_price: first.price.is_some(),
            trouble: row.troubles().filter(|trouble| *trouble != Trouble::NotListed).last(),
        })
    }

    fn compare(&mut self, codes: [&Code; 3], old: &[Net], found: &[Net]) {
        let mut expected: Vec<Expected> = old.iter().filter_map(|net| self.expected(net)).collect();
        // Two strikes that round to one are one contract from then on.
        expected.dedup_by(|more, one| {
            let is_same = more.new == one.new;
            if is_same {
                one.old_quantity = one.old_quantity.saturating_add(more.old_quantity);
                one.quantity = one.quantity.zip(more.quantity).map(|(a, b)| a.saturating_add(b));
            }
            is_same
        });
        // A book may go on showing contracts that have run their course.
        let later_day = self.later.days.as_ref().map(|days| *days.end());
        let alive = found.iter().filter(|net| {
            self.scenario.survives(net.series.expiry) && Some(net.series.expiry) >= later_day
        });
        let found = alive
            .map(|net| Found { series: net.series, quantity: net.quantity, value: net.value })
            .collect();
        for pair in
            breaks::pair_off(expected, found, self.outcome.rule, self.scenario.rules.strike_tick)
        {
            let line = self.position(&pair, codes);
            if let Some(carried) = self.carry_value(&pair, &line) {
                self.lines.push(carried);
            }
            self.lines.push(line);
        }
    }

    fn position(&mut self, pair: &breaks::Pair, [clearing, trading, client]: [&Code; 3]) -> Line {
        let (expected, series) = (pair.expected.as_ref(), pair.series);
        let (found, computed) = (
            pair.found.map_or(0, |found| found.quantity),
            expected.map_or(Some(0), |one| one.quantity),
        );
        let code = series.option_type.code();
        let mut line = Line {
            expiry: Some(series.expiry),
            which: series
                .strike
                .map_or_else(|| code.to_owned(), |strike| format!("{strike} {code}")),
            old: expected.map(|one| one.old_quantity.into()),
            published: Some(found.into()),
            computed: computed.map(Decimal::from),
            client: client.clone(),
            ..Line::says(Verdict::Agrees, Topic::Position, "")
        };
        if computed.is_none() && pair.found.is_some() && pair.cause.is_none() {
            let trouble = expected.and_then(|one| one.trouble);
            line.detail = format!(
                "its new quantity is not known: {}",
                trouble.map_or("too large", Trouble::label)
            );
            line.missing =
                trouble.filter(|trouble| *trouble == Trouble::UnknownLot).map(|_| Missing::OldLot);
            return Line { verdict: Verdict::Unchecked, ..line };
        }
        let Some(cause) = pair.cause else {
            self.has_agreement = true;
            self.has_moved_strikes |= expected.is_some_and(|one| one.old != one.new);
            return line;
        };
        if let Some(excuse) = self.excuse(pair, cause) {
            self.has_unmoved_strikes |=
                cause == Cause::NeverAdjusted && self.outcome.is_undecided();
            self.put_down_to_trades.extend((excuse == BY_A_TRADE).then_some(cause));
            return Line { verdict: Verdict::Unchecked, detail: excuse.to_owned(), ..line };
        }

        *self.causes.entry(cause.name()).or_default() += 1;
        let members: Vec<&str> =
            [clearing, trading].into_iter().filter_map(Option::as_deref).collect();
        let under = if members.is_empty() {
            String::new()
        } else {
            format!(" (under {})", members.join(", "))
        };
        line.detail = format!("{}{under}", pair.describe());
        line.off_by = match (pair.other_strike(), computed.filter(|&computed| computed != found)) {
            (Some(strike), _) => format!("at {strike}"),
            (None, Some(computed)) => {
                off_by(Decimal::from(found) - Decimal::from(computed), "share")
            }
            (None, None) => String::new(),
        };
        Line { verdict: Verdict::Differs, ..line }
    }

    /// Why a difference may be nobody's mistake.
    fn excuse(&self, pair: &breaks::Pair, cause: Cause) -> Option<&'static str> {
        let rule = self.outcome.rule;
        if cause == Cause::NeverAdjusted && self.outcome.is_undecided() {
            return Some("not adjusted, which is right if the undecided dividend was left alone");
        }
        if self.scenario.terms.has_stand_in_close()
            && rule.factor().is_some()
            && !cause.is_wrong_at_any_factor()
        {
            return Some("the factor is only indicative, so the right figure is not known yet");
        }
        // An ordinary dividend is reconciled only once a book is known to have it off its strikes.
        let may_be_traded =
            self.later.has_trades && !rule.changes_nothing() && self.may_be_a_trade(pair, cause);
        may_be_traded.then_some(BY_A_TRADE)
    }

    /// Trades are in whole new lots, and leave no position in a contract that has gone.
    fn may_be_a_trade(&self, pair: &breaks::Pair, cause: Cause) -> bool {
        let Some(found) = pair.found else { return true };
        let is_relisted =
            self.scenario.terms.action.as_ref().is_some_and(|action| action.has(Kind::Demerger));
        if self.outcome.rule == Rule::Close {
            return is_relisted
                && found.quantity != pair.expected.as_ref().map_or(0, |one| one.old_quantity);
        }

        let lot = self
            .outcome
            .expiry(found.series.expiry)
            .and_then(|expiry| expiry.new_lot)
            .or(self.outcome.new_lot);
        let is_whole_lots =
            lot.map_or(cause != Cause::NeverAdjusted, |lot| found.quantity % lot.get() == 0);
        is_whole_lots && pair.other_strike().is_none()
    }

    /// A line beside a future's own, where the later file gives the value that it is carried at.
    fn carry_value(&self, pair: &breaks::Pair, position: &Line) -> Option<Line> {
        let published = round::to_paise(pair.found?.value?);
        let expected = pair.expected.as_ref().filter(|_| self.outcome.rule != Rule::Close)?;
        // Another file's price confirms a value that it gives, but may be of any day if it does not.
        let computed = expected.value.filter(|&value| expected.has_own_price || value == published);
        let mut line = Line::compares(Topic::CarryValue, None, published, computed);
        match computed {
            None => {
                (line.verdict, line.detail) =
                    (Verdict::Unchecked, "the old settlement price is unknown".to_owned())
            }
            Some(computed) if computed != published => {
                line.off_by = off_by(published - computed, "rupee");
                line.detail =
                    "the old price must be the last cum day's settlement price".to_owned();
            }
            Some(_) => {}
        }
        Some(Line {
            expiry: position.expiry,
            which: position.which.clone(),
            client: position.client.clone(),
            ..line
        })
    }

    /// The one way in which every position is off, if there is one. No day's trading does that.
    fn common_fault(&self) -> Option<Cause> {
        const FEWEST_BEYOND_CHANCE: usize = 3;
        let (&first, all) = (self.put_down_to_trades.first()?, &self.put_down_to_trades);
        let is_common =
            all.len() >= FEWEST_BEYOND_CHANCE && all.iter().all(|&cause| cause == first);
        let is_of_the_ex_date =
            self.later.days.as_ref().map(|days| *days.start()) == self.scenario.terms.ex_date;
        (is_common && is_of_the_ex_date && !self.has_agreement && first != Cause::New)
            .then_some(first)
    }

    fn finish(mut self) -> Vec<Line> {
        let name = &self.later.name;
        if let Some((days, ex_date)) = self.later.days.as_ref().zip(self.scenario.terms.ex_date)
            && *days.end() < ex_date
        {
            self.say(
                Verdict::Differs,
                format!("the book {name} is of {}, before the ex-date", day(*days.end())),
            );
        }
        if self.has_moved_strikes && self.has_unmoved_strikes {
            self.say(
                Verdict::Differs,
                format!("{name} has the dividend off some strikes, and not off others"),
            );
        }
        if let Some(cause) = self.common_fault() {
            self.say(
                Verdict::Differs,
                format!(
                    "every position in {name} is off, which trades hardly explain: {}",
                    cause.name()
                ),
            );
        }
        if !self.causes.is_empty() {
            let causes: Vec<String> =
                self.causes.iter().map(|(cause, count)| format!("{count} {cause}")).collect();
            self.say(Verdict::Differs, format!("the breaks in {name}: {}", listed(&causes, "and")));
        }
        let on_trades = if self.later.has_trades {
            format!(
                "{name} may have later trades in it, so only what they cannot explain is a break"
            )
        } else {
            "trades since the open also show as breaks".to_owned()
        };
        self.say(Verdict::Remark, on_trades);
        self.lines
    }
}
