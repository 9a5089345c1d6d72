//! Which adjustments `verify` holds against published figures and later files.

use super::no_result::{Goal, why_no_result};
use super::{Adjustments, CommandContext};
use crate::model::InvalidValue;
use crate::present::Preview;
use crate::write::Remark;

impl CommandContext {
    /// The adjustments that have a result to compare.
    pub fn verifications(&mut self) -> Result<Adjustments, InvalidValue> {
        self.refuse_a_typed_ladder()?;
        let Adjustments { mut previews, mut remarks } = self.adjustments_for(Goal::Check)?;
        previews.retain(|preview| why_no_result(preview, Goal::Check).is_none());

        // A book has only some of a day's symbols. The others get a remark, and do not fail the command.
        let reconciles_a_book = previews
            .iter()
            .any(|preview| !preview.later_books.is_empty() && preview.can_be_checked());
        if reconciles_a_book {
            let left_out = previews.extract_if(.., |preview| has_nothing_to_compare(preview));
            remarks.extend(left_out.map(|preview| not_reconciled(&preview)));
        }
        Ok(Adjustments { previews, remarks })
    }
}

fn has_nothing_to_compare(preview: &Preview) -> bool {
    let is_unheld = preview.has_book && !preview.later_books.is_empty() && preview.book_rows() == 0;
    let has_no_later_file = preview.later.is_none() && preview.later_books.is_empty();
    !preview.can_be_checked() && (is_unheld || has_no_later_file || preview.adjusts_nothing())
}

fn not_reconciled(preview: &Preview) -> Remark {
    let symbol = &preview.scenario.symbol;
    if preview.scenario.positions.is_empty() {
        Remark::note(format!("{symbol} has no position to reconcile."))
    } else {
        Remark::warning(format!("{symbol} is not reconciled: no later book has it."))
    }
}
