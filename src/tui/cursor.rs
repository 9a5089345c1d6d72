//! Moving a cursor, in a list or in a ladder.

use crate::present::tables::NetHeld;
use crate::present::{LadderPlace, Preview};

/// An index moved within a list. It stops at either end.
pub fn stepped(index: usize, by: isize, length: usize) -> usize {
    index.saturating_add_signed(by).min(length.saturating_sub(1))
}

/// The item `by` places on from `current`, going round at either end.
pub fn cycled<T: Copy + PartialEq>(all: &[T], current: T, by: isize) -> T {
    let index = all.iter().position(|&item| item == current).unwrap_or(0).cast_signed();
    let next = (index + by).checked_rem_euclid(all.len().cast_signed()).unwrap_or(0);
    all.get(next.cast_unsigned()).copied().unwrap_or(current)
}

/// A place moved up or down its own expiry.
pub fn stepped_rung(preview: &Preview, place: LadderPlace, by: isize) -> LadderPlace {
    let Some((expiry, _)) = preview.rung_at(place) else { return place };
    LadderPlace { rung: stepped(place.rung, by, expiry.rungs.len()), ..place }
}

/// A place moved to an earlier or later expiry, at the same strike.
pub fn stepped_expiry(preview: &Preview, place: LadderPlace, by: isize) -> LadderPlace {
    let Some((_, rung)) = preview.rung_at(place) else { return place };
    preview.place_of(place.expiry.saturating_add_signed(by), rung.strike)
}

/// The next or previous held contract through all the expiries, going round at the end.
pub fn next_held(
    preview: &Preview,
    net: &NetHeld,
    from: LadderPlace,
    by: isize,
) -> Option<LadderPlace> {
    let mut held = Vec::new();
    for (expiry_index, expiry) in preview.outcome.expiries.iter().enumerate() {
        for (rung_index, rung) in expiry.rungs.iter().enumerate() {
            if net.is_held(expiry, rung) {
                held.push(LadderPlace { expiry: expiry_index, rung: rung_index });
            }
        }
    }

    if by > 0 {
        held.iter().find(|&&place| place > from).or(held.first()).copied()
    } else {
        held.iter().rfind(|&&place| place < from).or(held.last()).copied()
    }
}
