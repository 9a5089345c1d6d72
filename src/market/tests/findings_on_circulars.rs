//! Circulars, by themselves and against the other files.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{Assumed, Conflict, Unclear};
use crate::model::Subject::{Contracts, Limit, Terms};
use crate::read::circular::REMARKS;

pub const TABLES: Tables = &[
    a_circular_among_other_announcements,
    what_an_opened_text_is_about,
    a_circulars_figures,
    a_circulars_strikes,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn a_circular_among_other_announcements() -> Twins {
    let tidy = Setup::event().with_all([cum(), bonus_circular()]);
    let other_terms = circular("Bonus issue ratio : 1:2", "June 21, 2024");
    let reminder = bonus_circular().called("reminder").in_folder();
    let cases = vec![
        tidy.with(other_terms.called("second")).raises(
            Doubt(Conflict, Terms),
            "second gives other terms or figures, which were not used: check it by itself.",
        ),
        tidy.with(list(&[(EX_DATE, "bonus 1:2")])).raises(
            Doubt(Conflict, Terms),
            "list gives bonus 1:2 for this day; the circular's terms were used.",
        ),
        tidy.with_only([cum(), reminder.clone()]).raises(
            Doubt(Assumed, Terms),
            "Only reminder has this event, and it has no issuer's reference or figure to check. An \
             action list or the circular would settle it.",
        ),
        tidy.with_only([cum(), reminder, bonus_list()]).raises(
            Note,
            "reminder has no issuer's reference or figure to check, so the list's terms were used.",
        ),
    ];
    Twins { tidy, cases }
}

fn what_an_opened_text_is_about() -> Twins {
    let tidy = Setup::opening(bonus_circular()).with(cum());
    let unlabelled = File::new(
        "circular",
        "Adjustment of Futures and Options contracts\n\
         Bonus issue ratio : 1:1\n\
         Ex-Date : June 21, 2024\n\
         Holders of XYZ or ABC may ask the desk.\n",
    );
    let remark =
        File::new("circular", "The board has approved a bonus issue in the ratio of 1:1.\n");
    let cases = vec![
        tidy.with(bonus_circular().replacing("ABC", "XYZ")).raises(
            Doubt(Assumed, Terms),
            "circular calls its company XYZ, and was taken for this symbol. Check that it is the \
             right circular.",
        ),
        tidy.with(unlabelled).raises(
            Explanation,
            "circular labels no symbol, and only mentions this one. Check that it is about this \
             company.",
        ),
        tidy.with(remark.vouched_for()).raises(
            Explanation,
            "circular does not read as a notice of an adjustment. Check the action that was taken \
             from it.",
        ),
        tidy.with(printing(REMARKS)).raises(
            Doubt(Assumed, Terms),
            "circular is a preview that exdate wrote, and confirms nothing.",
        ),
        tidy.with(printing("The bonus issue stands withdrawn."))
            .raises(
                Doubt(Unclear, Terms),
                "circular: The circular says on line 5 that the action or its notice is withdrawn \
                 or put off.",
            )
            .and(
                Doubt(Unclear, Terms),
                "The circular's action is unclear: it is withdrawn or put off.",
            ),
    ];
    Twins { tidy, cases }
}

/// The circular of the bonus, with more lines from its fifth on.
fn printing(lines: &str) -> File {
    bonus_circular().and_line(lines)
}

fn a_circulars_figures() -> Twins {
    let tidy =
        Setup::opening(printing("Adjustment factor : 2\nOld lot : 100\nNew lot : 200")).with(cum());
    let rights = circular("Rights ratio : 1:4\nAdjustment factor : 0.9", "June 21, 2024");
    let cases = vec![
        tidy.with(printing("Adjustment factor : 1.5"))
            .raises(
                Doubt(Assumed, Terms),
                "circular: The circular's factor is 1.5 (line 5), but bonus 1:1 (line 3) gives 2.",
            )
            .and(
                Doubt(Conflict, Terms),
                "The circular does not agree with this result. Differs: the factor.",
            ),
        tidy.with(printing("Old lot : 125")).raises(
            Doubt(Conflict, Contracts),
            "The circular's old lot is 125; the contract file's, 100, was used.",
        ),
        tidy.with(printing("Old freeze limit : 4000")).raises(
            Doubt(Assumed, Limit),
            "The circular's old limit is 4000; the contract file's, 3000, was used.",
        ),
        tidy.with(rights).raises(
            Note,
            "The factor is taken as printed: computing it needs the issue price and the last cum \
             close.",
        ),
        tidy.with_only([printing("New lot : 200")]).raises(
            Note,
            "The old lot is worked back from the published new figure, so it cannot confirm that \
             figure.",
        ),
    ];
    Twins { tidy, cases }
}

fn a_circulars_strikes() -> Twins {
    let annexure = printing(
        "Symbol  Expiry date  Old Strike Price  New Strike Price\n\
         ABC  25-JUL-2024  1000.00  500.00\n\
         ABC  25-JUL-2024  1100.00  550.00",
    );
    let without_expiry = printing("Old strike  New strike\n1000 500\n1100 550");
    let tidy = Setup::opening(annexure.clone()).with(cum());
    let cases = vec![
        tidy.with_only([annexure.clone(), last_cum_evening()]).raises(
            Note,
            "evening is already adjusted, so the old figures are the circular's own.",
        ),
        tidy.with_only([annexure, bare("march").replacing("2024-07-25", "2024-03-28")]).raises(
            Note,
            "march is not from the weeks before this ex-date, so it gives no old figure.",
        ),
        tidy.with(without_expiry.clone()).raises(
            Note,
            "The circular's strikes name no expiry, and are shown under the nearest, 25-Jul-2024.",
        ),
        tidy.with_only([without_expiry.replacing("Ex-Date : June 21, 2024\n", "")]).raises(
            Explanation,
            "The circular's strikes name no expiry, and are not shown or checked: give the \
             ex-date.",
        ),
    ];
    Twins { tidy, cases }
}
