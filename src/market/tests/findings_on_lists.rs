//! What action lists and cash bhavcopies say of the terms.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{
    Assumed, BrokenFile, Conflict, Indicative, Unclear, Undecided, WhatIf,
};
use crate::model::Subject::Terms;

pub const TABLES: Tables = &[
    lists_against_typed_terms,
    lists_against_each_other,
    the_words_of_a_list,
    the_last_cum_close,
    the_reference_price,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn lists_against_typed_terms() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), bonus_list()]);
    let cases = vec![
        tidy.action("bonus 1:2").raises(
            Doubt(WhatIf, Terms),
            "These terms are a what-if: what was announced is bonus 1:1.",
        ),
        tidy.ex_date("2024-06-24").raises(
            Doubt(Conflict, Terms),
            "A loaded list or circular has this action on 21-Jun-2024: check the ex-date.",
        ),
        tidy.ex_date("2024-06-24").with_only([last_cum_evening(), bonus_list()]).raises(
            Doubt(Conflict, Terms),
            "A loaded list or circular has this action on 21-Jun-2024, and by that date these \
             contracts are already adjusted: check the ex-date.",
        ),
    ];
    Twins { tidy, cases }
}

fn lists_against_each_other() -> Twins {
    let tidy = Setup::event().with_all([cum(), bonus_list().called("list_2024-06-10").in_folder()]);
    let put_off = list(&[("2024-06-28", "bonus 1:1")]).called("list_2024-06-14").in_folder();
    let other_terms = list(&[(EX_DATE, "bonus 1:2")]).called("other_2024-06-10").in_folder();
    // The list that `fetch` saves is of the whole market, so an event that it lacks is withdrawn.
    let fetched = table("list_2024-06-14", "symbol,ex_date,action", &["XYZ,2024-06-18,dividend 2"])
        .with_standing(Provenance::Downloaded);
    let cases = vec![
        tidy.with(put_off.clone()).raises(
            Explanation,
            "The bonus 1:1 has moved to 28-Jun-2024, by the newer list list_2024-06-14.",
        ),
        tidy.with(fetched.clone()).raises(
            Explanation,
            "The bonus 1:1 is withdrawn: the newer list list_2024-06-14 does not have it.",
        ),
        tidy.with_all([fetched, bonus_circular()]).raises(
            Doubt(Conflict, Terms),
            "A circular has this event, but the newer list list_2024-06-14 no longer has it on \
             this day. Check whether it was called off or moved.",
        ),
        tidy.with(put_off.cut_short()).raises(
            Doubt(BrokenFile, Terms),
            "The newest action list cannot be read, so these terms are from an older one. \
             list_2024-06-14, line 3: it has 2 of 3 cells, so the file may be cut short: save or \
             fetch it again.",
        ),
        tidy.with(other_terms).raises(
            Doubt(Conflict, Terms),
            "other_2024-06-10 gives bonus 1:2 instead, and list_2024-06-10 was used. Remove the \
             list that is wrong.",
        ),
    ];
    Twins { tidy, cases }
}

fn the_words_of_a_list() -> Twins {
    let close = closes("closes", "20-JUN-2024", "1000");
    let tidy = Setup::event().with_all([cum(), close, list(&[(EX_DATE, "rights 1:4 @ 500")])]);
    let with_premium = table(
        "list",
        "SYMBOL,SERIES,PURPOSE,FACE VALUE,EX-DATE",
        &["ABC,EQ,Rights 1:4 @ Premium Rs 490,10,21-Jun-2024"],
    );
    let cases = vec![
        tidy.with(with_premium).raises(
            Doubt(Assumed, Terms),
            "The issue price is the list's premium plus its face value, 10.00, which is today's \
             and may not be the ex-date's: check it against the offer.",
        ),
        tidy.with(list(&[(EX_DATE, "Scheme Of Arrangement")])).raises(
            Doubt(Unclear, Terms),
            "The list says \"Scheme Of Arrangement\", which is unclear: a scheme of arrangement \
             may be a merger, a demerger or neither: see the circular.",
        ),
    ];
    Twins { tidy, cases }
}

fn the_last_cum_close() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), closes("closes", "20-JUN-2024", "1000")]);
    let rights = tidy.action("rights 1:4 @ 500");
    let cases = vec![
        rights.raises(Note, "The last cum close, 1000.00, is from closes."),
        rights
            .close("1010")
            .raises(
                Doubt(WhatIf, Terms),
                "closes gives a last cum close of 1000.00, which was not used.",
            )
            .and(
                Doubt(Indicative, Terms),
                "The rights factor is indicative unless 1010.00 is the last cum close. Until then \
                 the lot can still move.",
            ),
    ];
    Twins { tidy, cases }
}

fn the_reference_price() -> Twins {
    let tidy = Setup::typed("dividend 30", EX_DATE).announced("2024-06-05").with(cum());
    let day_before = tidy.with(closes("before", "04-JUN-2024", "1490"));
    let cases = vec![
        day_before.raises(
            Note,
            "The reference price is the close in before (legacy cash bhavcopy, for 04-Jun-2024). \
             If the announcement came after the market closed, it is the next close.",
        ),
        day_before.with(closes("own", "05-JUN-2024", "1480")).raises(
            Note,
            "The reference price is the close in before (legacy cash bhavcopy, for 04-Jun-2024).",
        ),
        day_before
            .with(closes("own", "05-JUN-2024", "1510"))
            .raises(
                Doubt(Undecided, Terms),
                "The close before the announcement's day, 1490.00, and that day's own, 1510.00, \
                 lie on either side of the threshold. The second counts if the market had closed: \
                 give the right one as the reference price.",
            )
            .and(
                Doubt(Undecided, Terms),
                "The dividend looks extraordinary, an estimate: 30.00 is 3.00% of the loaded price \
                 1000.00. It is adjusted only if the close before its announcement was 1500.00 or \
                 less (2%). It is undecided, and deducted here, until a circular, later contracts \
                 or the reference price decides it.",
            ),
    ];
    Twins { tidy, cases }
}
