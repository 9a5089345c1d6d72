//! The morning after: the adjusted book against the one that was then found.
//!
//! Both books are netted first. Then each account's holdings are paired, and each difference is a
//! break unless a trade, an undecided dividend or an indicative factor may explain it.

use std::collections::{BTreeMap, HashSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::breaks::{self, BreakCause, ExpectedHolding, FoundHolding, HeldContract, HoldingPair};
use super::line::off_by;
use super::netting::{CodesGiven, NetHolding, NumberedAccounts, take_account};
use super::signs::{has_dividend_off, has_strike_lower_by};
use super::{CheckLine, CheckTopic, MissingInput, Verdict};
use crate::adjust::book::{CarriedPosition, Trouble};
use crate::adjust::{Outcome, Rule, round};
use crate::job::{Cancelled, Progress};
use crate::model::text::{format_date, join_in_words};
use crate::model::{Account, Action, ActionKind, Date, Position, Quantity, Scenario};

/// One symbol's positions in a book of the ex-date or later.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LaterBook {
    pub name: String,
    /// The days that the book may describe.
    pub days: Option<RangeInclusive<Date>>,
    pub positions: Arc<Vec<Position>>,
    /// What each position is carried forward at, where the file says.
    pub values: Option<Arc<Vec<Decimal>>>,
    /// Trades lie between the two books, so only what they cannot explain is a break.
    pub has_trades: bool,
    /// The old positions of accounts whose later book has not come yet. They are not compared.
    pub awaited: Arc<Vec<Position>>,
}

impl LaterBook {
    fn last_day(&self) -> Option<Date> {
        self.days.as_ref().map(|days| *days.end())
    }

    /// Whether contracts of this expiry had expired before the book's day.
    fn is_past(&self, expiry: Date) -> bool {
        self.last_day().is_some_and(|day| expiry < day)
    }
}

/// Why a difference may be nobody's mistake.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Excuse {
    UndecidedDividend,
    IndicativeFactor,
    Trade,
}

impl Excuse {
    fn describe(self) -> &'static str {
        match self {
            Self::UndecidedDividend => {
                "not adjusted, which is right if the undecided dividend was left alone"
            }
            Self::IndicativeFactor => {
                "the factor is only indicative, so the right figure is not known yet"
            }
            Self::Trade => "a trade since the old book would explain it",
        }
    }
}

/// A line for each holding of either book, and then the lines about the later book as a whole.
pub fn against_book(
    scenario: &Scenario,
    outcome: &Outcome,
    later: &LaterBook,
    progress: &Progress,
) -> Result<Vec<CheckLine>, Cancelled> {
    progress.begin(2 * (scenario.positions.len() + later.positions.len()));
    let old_codes = CodesGiven::in_book(&scenario.positions);
    let later_codes = CodesGiven::in_book(&later.positions);

    let mut accounts = NumberedAccounts::new(old_codes.shared_with(later_codes));
    let old_book = accounts.netted(
        &scenario.positions,
        |_, held| CarriedPosition::of(held, scenario, outcome).value,
        progress,
    )?;
    let later_book = accounts.netted(
        &later.positions,
        |at, _| later.values.as_ref()?.get(at).copied(),
        progress,
    )?;
    let awaited: HashSet<u32> = later.awaited.iter().map(|held| accounts.number(held)).collect();

    // Both books are in the order of the accounts' numbers, so each account is next at their
    // fronts.
    let mut reconciliation = Reconciliation::new(scenario, outcome, later);
    let mut old_rest = old_book.as_slice();
    let mut later_rest = later_book.as_slice();
    for (number, &account) in (0..).zip(&accounts.in_order) {
        let old = take_account(&mut old_rest, number);
        let found = take_account(&mut later_rest, number);
        progress.advance(old.len() + found.len())?;
        let is_awaited = found.is_empty() && awaited.contains(&number);
        if !is_awaited {
            reconciliation.compare(account, old, found);
        }
    }

    let are_both_held = !scenario.positions.is_empty() && !later.positions.is_empty();
    if are_both_held && old_codes.client != later_codes.client {
        let detail = "only one of the two books names its clients, so they are compared in total";
        reconciliation.say(Verdict::Remark, detail.to_owned());
    }
    Ok(reconciliation.finish())
}

/// The lines of the accounts compared so far, and what they show about the book as a whole.
struct Reconciliation<'a> {
    scenario: &'a Scenario,
    outcome: &'a Outcome,
    later: &'a LaterBook,
    /// The later book may have trades in it, and no sign of an ordinary dividend taken off its strikes.
    trades_may_excuse: bool,
    lines: Vec<CheckLine>,
    /// How many breaks there are of each cause, by its name.
    breaks: BTreeMap<&'static str, usize>,
    /// The causes of the differences that trades would explain.
    put_down_to_trades: Vec<BreakCause>,
    has_agreement: bool,
    /// An undecided dividend may be off all of a book's strikes or off none, but not off some.
    has_moved_strikes: bool,
    has_unmoved_strikes: bool,
}

impl<'a> Reconciliation<'a> {
    fn new(scenario: &'a Scenario, outcome: &'a Outcome, later: &'a LaterBook) -> Self {
        let dividend = scenario.terms.action.as_ref().and_then(Action::dividend);
        let took_dividend_off = outcome.rule.changes_nothing()
            && dividend.is_some_and(|amount| {
                has_dividend_off(scenario, amount, later)
                    || has_strike_lower_by(amount, scenario, later)
            });

        Self {
            scenario,
            outcome,
            later,
            trades_may_excuse: later.has_trades && !took_dividend_off,
            lines: Vec::new(),
            breaks: BTreeMap::new(),
            put_down_to_trades: Vec::new(),
            has_agreement: false,
            has_moved_strikes: false,
            has_unmoved_strikes: false,
        }
    }

    fn say(&mut self, verdict: Verdict, detail: String) {
        self.lines.push(CheckLine::about_file(verdict, detail));
    }

    /// What an old holding should have become. `None` for a contract that expired before the
    /// ex-date or the later book's day.
    fn expected(&self, net: &NetHolding) -> Option<ExpectedHolding> {
        let first = self.scenario.positions.get(net.first as usize)?;
        let row = match Quantity::try_from(net.quantity) {
            Ok(quantity) => {
                let netted = Position { quantity, ..first.clone() };
                CarriedPosition::in_outline(&netted, self.scenario, self.outcome)
            }
            Err(_) => CarriedPosition::default(),
        };
        if row.has(Trouble::ExpiresFirst) || self.later.is_past(net.contract.expiry) {
            return None;
        }

        let quantity = if row.has(Trouble::ClosedOut) {
            Some(0)
        } else if row.strike.is_some() != net.contract.strike.is_some() {
            // An option with no strike left has no right quantity either.
            None
        } else {
            row.quantity
        };
        Some(ExpectedHolding {
            old: net.contract,
            old_quantity: net.quantity,
            new: HeldContract { strike: row.strike.or(net.contract.strike), ..net.contract },
            quantity,
            value: net.value,
            has_own_price: first.price.is_some(),
            trouble: row.troubles().filter(|trouble| *trouble != Trouble::NotListed).last(),
        })
    }

    /// Adds the lines of one account.
    fn compare(&mut self, account: Account, old: &[NetHolding], found: &[NetHolding]) {
        let mut expected: Vec<ExpectedHolding> =
            old.iter().filter_map(|net| self.expected(net)).collect();
        merge_collisions(&mut expected);

        // A book may go on showing contracts that have expired.
        let found: Vec<FoundHolding> = found
            .iter()
            .filter(|net| {
                self.scenario.lives_to_ex_date(net.contract.expiry)
                    && !self.later.is_past(net.contract.expiry)
            })
            .map(|net| FoundHolding {
                contract: net.contract,
                quantity: net.quantity,
                value: net.value,
            })
            .collect();

        let tick = self.scenario.rules.strike_tick;
        for pair in breaks::pair_off(expected, &found, self.outcome.rule, tick) {
            let line = self.judge(&pair, account);
            if let Some(carry_value) = self.carry_value(&pair, &line) {
                self.lines.push(carry_value);
            }
            self.lines.push(line);
        }
    }

    /// The line of one pair of holdings. What the pair shows about the whole book is noted too.
    fn judge(&mut self, pair: &HoldingPair, account: Account) -> CheckLine {
        let line = agreeing_line(pair, account);
        let Some(cause) = pair.cause else {
            if pair.right_quantity().is_none() && pair.found.is_some() {
                return with_unknown_quantity(line, pair);
            }
            self.has_agreement = true;
            self.has_moved_strikes |=
                pair.expected.as_ref().is_some_and(ExpectedHolding::changes_strike);
            return line;
        };

        if let Some(excuse) = self.excuse(pair, cause) {
            match excuse {
                Excuse::UndecidedDividend => self.has_unmoved_strikes = true,
                Excuse::Trade => self.put_down_to_trades.push(cause),
                Excuse::IndicativeFactor => {}
            }
            return CheckLine {
                verdict: Verdict::Unchecked,
                detail: excuse.describe().to_owned(),
                ..line
            };
        }

        *self.breaks.entry(cause.name()).or_default() += 1;
        CheckLine {
            verdict: Verdict::Differs,
            detail: format!("{}{}", pair.describe(), under_members(account)),
            off_by: size_of_break(pair),
            ..line
        }
    }

    fn excuse(&self, pair: &HoldingPair, cause: BreakCause) -> Option<Excuse> {
        let rule = self.outcome.rule;
        if cause == BreakCause::NeverAdjusted && self.outcome.is_undecided() {
            return Some(Excuse::UndecidedDividend);
        }

        if self.scenario.terms.has_stand_in_close()
            && rule.factor().is_some()
            && !cause.is_wrong_at_any_factor()
        {
            return Some(Excuse::IndicativeFactor);
        }

        if self.trades_may_excuse && self.may_be_a_trade(pair, cause) {
            return Some(Excuse::Trade);
        }
        None
    }

    /// Whether trades could have made this difference. They can close any holding, but they are in
    /// whole new lots, and leave no position at an old strike or in a contract that has ended.
    fn may_be_a_trade(&self, pair: &HoldingPair, cause: BreakCause) -> bool {
        let Some(found) = pair.found else { return true };
        if self.outcome.rule == Rule::Close {
            let action = self.scenario.terms.action.as_ref();
            let is_relisted = action.is_some_and(|action| action.has(ActionKind::Demerger));
            let old_quantity = pair.expected.as_ref().map_or(0, |expected| expected.old_quantity);
            return is_relisted && found.quantity != old_quantity;
        }

        let lot = self
            .outcome
            .expiry(found.contract.expiry)
            .and_then(|expiry| expiry.new_lot)
            .or(self.outcome.new_lot);
        let is_whole_lots = match lot {
            Some(lot) => found.quantity % lot.get() == 0,
            None => cause != BreakCause::NeverAdjusted,
        };
        is_whole_lots && pair.other_strike().is_none()
    }

    /// A line beside a future's own, where the later file gives the value that it is carried at.
    fn carry_value(&self, pair: &HoldingPair, position: &CheckLine) -> Option<CheckLine> {
        let published = round::to_paise(pair.found?.value?);
        let expected = pair.expected.as_ref()?;
        if self.outcome.rule == Rule::Close {
            return None;
        }

        // A price from a file of contracts may be of any day. So a value that rests on one can
        // agree, but where it does not, it is only unchecked.
        let computed = expected.value.filter(|&value| expected.has_own_price || value == published);
        let mut line = CheckLine::compares(CheckTopic::CarryValue, None, published, computed);
        match computed {
            None => {
                line.verdict = Verdict::Unchecked;
                line.detail = "the old settlement price is unknown".to_owned();
            }
            Some(computed) if computed != published => {
                line.off_by = off_by(published - computed, "rupee");
                line.detail =
                    "the old price must be the last cum day's settlement price".to_owned();
            }
            Some(_) => {}
        }

        Some(CheckLine {
            expiry: position.expiry,
            label: position.label.clone(),
            client: position.client.clone(),
            ..line
        })
    }

    /// The cause that all the differences put down to trades share, if a book of the ex-date has
    /// several and no position that agrees. One day's trading hardly does that.
    fn common_fault(&self) -> Option<BreakCause> {
        const FEWEST_BEYOND_CHANCE: usize = 3;
        let causes = &self.put_down_to_trades;
        let first = *causes.first()?;
        if self.has_agreement || first == BreakCause::New {
            return None;
        }

        let is_common =
            causes.len() >= FEWEST_BEYOND_CHANCE && causes.iter().all(|&cause| cause == first);
        let first_day = self.later.days.as_ref().map(|days| *days.start());
        (is_common && first_day == self.scenario.terms.ex_date).then_some(first)
    }

    /// Adds the lines about the book as a whole.
    fn finish(mut self) -> Vec<CheckLine> {
        let name = &self.later.name;
        if let Some(last_day) = self.later.last_day()
            && let Some(ex_date) = self.scenario.terms.ex_date
            && last_day < ex_date
        {
            let detail =
                format!("the book {name} is of {}, before the ex-date", format_date(last_day));
            self.say(Verdict::Differs, detail);
        }

        if self.has_moved_strikes && self.has_unmoved_strikes {
            let detail = format!("{name} has the dividend off some strikes, and not off others");
            self.say(Verdict::Differs, detail);
        }

        if let Some(cause) = self.common_fault() {
            let cause = cause.name();
            let detail =
                format!("every position in {name} is off, which trades hardly explain: {cause}");
            self.say(Verdict::Differs, detail);
        }

        if !self.breaks.is_empty() {
            let counts: Vec<String> =
                self.breaks.iter().map(|(cause, count)| format!("{count} {cause}")).collect();
            self.say(
                Verdict::Differs,
                format!("the breaks in {name}: {}", join_in_words(&counts, "and")),
            );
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

/// Two strikes that round to one are one contract from then on.
fn merge_collisions(expected: &mut Vec<ExpectedHolding>) {
    expected.dedup_by(|more, kept| {
        let is_same = more.new == kept.new;
        if is_same {
            kept.old_quantity = kept.old_quantity.saturating_add(more.old_quantity);
            kept.quantity = kept.quantity.and_then(|sum| Some(sum.saturating_add(more.quantity?)));
        }
        is_same
    });
}

/// A pair's figures, in a line that agrees until something says otherwise.
fn agreeing_line(pair: &HoldingPair, [.., client]: Account) -> CheckLine {
    CheckLine {
        expiry: Some(pair.contract.expiry),
        label: pair.contract.label(),
        old: pair.expected.as_ref().map(|expected| expected.old_quantity.into()),
        published: Some(pair.found_quantity().into()),
        computed: pair.right_quantity().map(Decimal::from),
        client: client.clone(),
        ..CheckLine::says(Verdict::Agrees, CheckTopic::Position, "")
    }
}

/// Marks the line of a holding whose right quantity cannot be worked out, and says why.
fn with_unknown_quantity(line: CheckLine, pair: &HoldingPair) -> CheckLine {
    let trouble = pair.expected.as_ref().and_then(|expected| expected.trouble);
    let why = trouble.map_or("too large", Trouble::label);
    CheckLine {
        verdict: Verdict::Unchecked,
        detail: format!("its new quantity is not known: {why}"),
        missing: (trouble == Some(Trouble::UnknownLot)).then_some(MissingInput::OldLot),
        ..line
    }
}

/// The end of a break's description, where the account names its members: ` (under CM1, TM1)`.
fn under_members([clearing, trading, _]: Account) -> String {
    let members: Vec<&str> = [clearing, trading].into_iter().filter_map(Option::as_deref).collect();
    if members.is_empty() { String::new() } else { format!(" (under {})", members.join(", ")) }
}

/// The wrong strike that a holding stands at, or else how many shares it is off by.
fn size_of_break(pair: &HoldingPair) -> String {
    if let Some(strike) = pair.other_strike() {
        return format!("at {strike}");
    }

    let found = pair.found_quantity();
    match pair.right_quantity() {
        Some(right) if right != found => {
            off_by(Decimal::from(found) - Decimal::from(right), "share")
        }
        _ => String::new(),
    }
}
