//! What later contracts show: of a result, and of terms that nobody gave.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{Assumed, BrokenFile, Conflict, Indicative};
use crate::model::Subject::{Check, Positions, Terms};

pub const TABLES: Tables = &[
    later_contracts_as_a_check,
    an_action_that_nobody_announced,
    terms_that_a_list_leaves_open,
    a_borderline_dividend,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

/// Ladders long enough for their tokens to show what became of them.
const OLD: [u32; 9] = [860, 900, 940, 980, 1000, 1020, 1060, 1100, 1140];
const HALVED: [u32; 9] = [430, 450, 470, 490, 500, 510, 530, 550, 570];
/// After a rights issue of 1:4 at 500, with a close of 1,000.
const LESS_A_TENTH: [u32; 9] = [774, 810, 846, 882, 900, 918, 954, 990, 1026];

fn of_last_cum_day(strikes: &[u32], lot: u32) -> File {
    master("before", "2024-06-19", strikes, lot)
}

fn of_ex_date(strikes: &[u32], lot: u32) -> File {
    master("after", "2024-06-20", strikes, lot)
}

fn later_contracts_as_a_check() -> Twins {
    let tidy = Setup::bonus().with(of_last_cum_day(&OLD, 100));
    let adjusted = of_ex_date(&HALVED, 200);
    let split_too =
        [list(&[("2024-06-28", "split 2:1")]), master("july", "2024-07-01", &[250], 400)];
    let cases = vec![
        tidy.with(adjusted.clone())
            .raises(Note, "The later contracts in after (contract master, for 21-Jun-2024) agree."),
        tidy.with(adjusted.clone().replacing(",55000,", ",55500,")).raises(
            Doubt(Conflict, Terms),
            "The later contracts in after (contract master, for 21-Jun-2024) do not agree. \
             Differs: 1 option.",
        ),
        tidy.with(master("july", "2024-07-01", &HALVED, 200).replacing(",6001,", ",8001,")).raises(
            Explanation,
            "Besides the action, a routine revision has reset the limit, from 6000 to 8000.",
        ),
        tidy.with_all(split_too).raises(
            Explanation,
            "july is from after the split 2:1 of 28-Jun-2024 too, so it cannot check this result.",
        ),
        tidy.with(adjusted.clone().cut_short()).raises(
            Doubt(BrokenFile, Check),
            "A later file could not be read to check this result. after, line 12: it has 9 of 10 \
             cells, so the file may be cut short: save or fetch it again.",
        ),
        tidy.with(adjusted).ex_date("2024-06-24").raises(
            Doubt(Conflict, Terms),
            "after shows that this very adjustment was made by 21-Jun-2024, so it would be made \
             twice. Check the ex-date.",
        ),
    ];
    Twins { tidy, cases }
}

fn an_action_that_nobody_announced() -> Twins {
    let tidy = Setup::event().with_all([of_last_cum_day(&OLD, 100), of_ex_date(&OLD, 100)]);
    let halved = tidy.with(of_ex_date(&HALVED, 200));
    let a_week_apart = halved.with(master("before", "2024-06-12", &OLD, 100));
    let ex_date_unknown = "The ex-date is only the later file's day, and may be any from \
                           14-Jun-2024. Load the contracts of the days between, or the action \
                           list.";
    let cases = vec![
        halved.raises(
            Note,
            "The terms are the simplest that turn the strikes of before into those of after. \
             Strikes show them only to the tick, and cannot tell a bonus from a split.",
        ),
        a_week_apart.raises(Explanation, ex_date_unknown),
        a_week_apart
            .with(book("book", "A", 1000, 100))
            .raises(Doubt(Assumed, Positions), ex_date_unknown),
        tidy.with(of_last_cum_day(&HALVED, 200)).raises(
            Doubt(Conflict, Terms),
            "The strikes in after have gone up, which is very rare. It may be an older file under \
             a newer name.",
        ),
        halved.with(of_ex_date(&OLD, 100).called("behind")).raises(
            Doubt(Conflict, Terms),
            "after and behind are of one day, but only one is adjusted. Remove the one that is not \
             of that day.",
        ),
    ];
    Twins { tidy, cases }
}

fn terms_that_a_list_leaves_open() -> Twins {
    let tidy = Setup::event().with_all([
        of_last_cum_day(&OLD, 100),
        of_ex_date(&HALVED, 200),
        bonus_list(),
    ]);
    let rights = tidy.with(list(&[(EX_DATE, "rights 1:4 @ 500")]));
    let unclear = tidy.with(list(&[(EX_DATE, "Scheme Of Arrangement")]));
    let cases = vec![
        rights.with(of_ex_date(&LESS_A_TENTH, 111)).raises(
            Note,
            "The factor, 0.9, is the simplest that gives the later contracts. The last cum close \
             would give the exchange's own, to the last decimal.",
        ),
        rights
            .raises(
                Doubt(Conflict, Terms),
                "The strikes in after moved in a way that this rights issue gives at no likely \
                 close. Check its terms.",
            )
            .and(
                Doubt(Indicative, Terms),
                "There is no result yet: a rights issue needs the share's last close before the \
                 ex-date.",
            ),
        unclear.with(of_ex_date(&OLD, 100)).raises(
            Note,
            "The list says \"Scheme Of Arrangement\", which is unclear: a scheme of arrangement \
             may be a merger, a demerger or neither: see the circular. after shows that it \
             adjusted nothing.",
        ),
    ];
    Twins { tidy, cases }
}

fn a_borderline_dividend() -> Twins {
    let tidy =
        Setup::event().with_all([of_last_cum_day(&OLD, 100), list(&[(EX_DATE, "dividend 40")])]);
    let borderline = tidy.with(list(&[(EX_DATE, "dividend 20")]));
    let cases = vec![
        borderline.with(of_ex_date(&OLD.map(|strike| strike - 20), 100)).raises(
            Note,
            "The dividend of 20.00 is deducted: the later contracts were adjusted for it.",
        ),
        borderline.with(of_ex_date(&OLD, 100)).raises(
            Explanation,
            "The dividend of 20.00 is left out: the later contracts were not adjusted for it.",
        ),
    ];
    Twins { tidy, cases }
}
