//! A book's own lots against the listed ones.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::books::SharedPositions;
use crate::adjust::{Factor, Rule};
use crate::market::action::earlier::EarlierActions;
use crate::market::inquiry::Inquiry;
use crate::market::ladder::sizes::{self, MonthlyLots};
use crate::market::{AuditTrail, Finding, FullSource, Obstacle, UnreadFile, UsedFor};
use crate::model::{ActionKind, Date, Origin, Position, Scenario, Shares};

/// How the lots in a book's rows stand to the listed ones.
struct LotComparison {
    /// Each expiry's lot in the book, or `None` where its rows give several.
    own: BTreeMap<Date, Option<Shares>>,
    /// The first lot in the book that is not the listed one, and that listed one.
    contradiction: Option<(Shares, Shares)>,
    /// Each "lot" times the listed lot is the quantity, so the column counts lots.
    are_counts: bool,
}

/// Decides by a book's `samples` whether its own lots are believed. Lots that only the book has go
/// to the contracts too. Returns what keeps the book from being used, if anything does.
pub fn check_own_lots(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    from: FullSource,
    samples: &[Position],
    positions: &mut SharedPositions,
    earlier: &EarlierActions,
    trail: &mut AuditTrail,
) -> Option<Obstacle> {
    let LotComparison { own, contradiction, are_counts } =
        compare(inquiry, scenario, samples, earlier);
    let Some((in_book, listed)) = contradiction else {
        if lend_lots(inquiry, scenario, own, earlier) {
            inquiry.record_source(from, UsedFor::Lot, trail);
        }
        return None;
    };

    // The book's column is dropped if a typed lot overrules it, or if it holds no lots at all.
    let is_typed = own.keys().all(|&expiry| inquiry.edits.lot_of(expiry).is_some());
    if is_typed || are_counts {
        Arc::make_mut(positions).iter_mut().for_each(|held| held.lot = None);
        if !is_typed {
            trail.add(Finding::LotsAreCounts(from.cite()));
        }
        return None;
    }

    // The book's lot is believed if the action changes no lot, or if it may be a newer revision.
    let is_newer =
        from.is_dated() && scenario.as_of.is_some_and(|as_of| from.first_day() > Some(as_of));
    let changes_lots =
        inquiry.action.as_ref().is_some_and(|action| !action.is_only(ActionKind::Dividend));
    let looks_adjusted = new_lot_of(inquiry, scenario, listed) == Some(in_book);
    if changes_lots && (!is_newer || looks_adjusted) {
        return Some(Obstacle::LotInDoubt { source: from.cite(), in_book, listed, looks_adjusted });
    }
    trail.add(Finding::BooksOwnLotUsed { source: from.cite(), in_book, listed });
    None
}

fn compare(
    inquiry: &Inquiry,
    scenario: &Scenario,
    samples: &[Position],
    earlier: &EarlierActions,
) -> LotComparison {
    let mut comparison =
        LotComparison { own: BTreeMap::new(), contradiction: None, are_counts: true };

    // A book may list closed positions, and a count of lots is then nought or anything.
    for held in samples.iter().filter(|held| held.quantity.get() != 0) {
        let Some(lot) = held.lot else { continue };
        let known = comparison.own.entry(held.expiry).or_insert(Some(lot));
        known.take_if(|known| *known != lot);

        let listed =
            listed_lot(inquiry, scenario, held.expiry).and_then(|lot| earlier.lot_before(lot));
        let Some(listed) = listed else { continue };
        comparison.are_counts &=
            lot.get().checked_mul(listed.get()) == Some(held.quantity.get().abs());
        if lot != listed {
            comparison.contradiction.get_or_insert((lot, listed));
        }
    }
    comparison
}

/// The last cum day's lot, unless it is only derived and so no match for a book's own.
fn listed_lot(inquiry: &Inquiry, scenario: &Scenario, expiry: Date) -> Option<Shares> {
    if matches!(scenario.origins.lot, Origin::WorkedBack | Origin::Inferred) {
        return inquiry.edits.lot_of(expiry);
    }
    inquiry.lot_of(scenario, expiry)
}

/// What the action makes of a lot.
fn new_lot_of(inquiry: &Inquiry, scenario: &Scenario, old: Shares) -> Option<Shares> {
    let factor =
        Factor::of(inquiry.action.as_ref()?, scenario.terms.close, scenario.rules.factor_decimals);
    Rule::Adjust { dividend: None, factor: factor.ok()? }.lot(old)
}

/// Gives the contracts of an expiry the one lot that the book has for it, if they have none.
/// Returns whether it gave any.
fn lend_lots(
    inquiry: &Inquiry,
    scenario: &mut Scenario,
    own: BTreeMap<Date, Option<Shares>>,
    earlier: &EarlierActions,
) -> bool {
    let expiries = scenario.expiries();
    let mut has_lent = false;
    for (expiry, lot) in own {
        if let Some(lot) = lot.and_then(|lot| earlier.lot_after(lot))
            && expiries.contains(&expiry)
            && inquiry.lot_of(scenario, expiry).is_none()
        {
            scenario.set_lot(Some(expiry), Some(lot), Origin::Published);
            has_lent = true;
        }
    }
    has_lent
}

/// Gives positions the lot of their book's day where nothing else will: for an earlier action to
/// count them in, or because there are no contracts to take it from.
pub fn give_lots(
    inquiry: &Inquiry,
    scenario: &Scenario,
    positions: &mut SharedPositions,
    earlier: &EarlierActions,
    trail: &mut AuditTrail,
) -> Result<(), UnreadFile> {
    let has_no_lot = scenario.contracts.is_empty() && scenario.lot.is_none();
    let monthly =
        if has_no_lot { sizes::monthly_lots(inquiry, scenario, trail)? } else { Vec::new() };
    if monthly.is_empty() && earlier.actions.is_empty() {
        return Ok(());
    }

    let mut lots: BTreeMap<Date, Option<Shares>> = BTreeMap::new();
    for held in Arc::make_mut(positions).iter_mut().filter(|held| held.lot.is_none()) {
        held.lot = *lots.entry(held.expiry).or_insert_with(|| {
            let listed = inquiry.lot_of(scenario, held.expiry);
            let lot = listed.or_else(|| take_monthly_lot(inquiry, &monthly, held.expiry, trail))?;
            earlier.lot_before(lot)
        });
    }
    Ok(())
}

/// An expiry's lot from the first lots file that has it, which is then among the sources.
fn take_monthly_lot(
    inquiry: &Inquiry,
    files: &[MonthlyLots],
    expiry: Date,
    trail: &mut AuditTrail,
) -> Option<Shares> {
    let file = files.iter().find(|file| file.lot_of(expiry).is_some())?;
    inquiry.record_source(file.from, UsedFor::Lot, trail);
    file.earlier.report(&file.from, trail);
    file.lot_of(expiry)
}
