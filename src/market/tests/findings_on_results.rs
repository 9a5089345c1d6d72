//! What the arithmetic says of a result.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{Assumed, Indicative, Unclear};
use crate::model::Subject::{Positions, Strikes, Terms};

pub const TABLES: Tables = &[dates, sizes, prices, rights_issues, early_expiry, dividends];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn dates() -> Twins {
    let tidy = Setup::bonus().with(cum());
    let cases = vec![
        tidy.edit(Edit::ExDate(None))
            .raises(Note, "No ex-date is given, so all expiries are adjusted."),
        tidy.ex_date("2024-07-19").raises(
            Explanation,
            "The contracts are as they stood on 13-Jun-2024, over a month before the ex-date. \
             Strikes, lot and limit may change by then: use a later file.",
        ),
        tidy.ex_date("2024-07-26")
            .raises(Note, "Left out, as expired before the ex-date: 3 contracts of 25-Jul-2024.")
            .and(
                Explanation,
                "No contract is alive on the ex-date: load a contract file from just before it.",
            ),
    ];
    Twins { tidy, cases }
}

fn sizes() -> Twins {
    let tidy = Setup::bonus().with(cum());
    let cases = vec![
        tidy.with_only([bare("mine")])
            .raises(
                Explanation,
                "The old lot is unknown, so the new one is too: give it, or load a lots file.",
            )
            .and(Note, "The freeze limit is unknown, and cannot be derived from the lot."),
        tidy.action("consolidation 1:10")
            .lot(4)
            .raises(
                Explanation,
                "The new lot rounds to no whole share, or is beyond range: check the terms.",
            )
            .and(
                Doubt(Assumed, Terms),
                "Assumed: a consolidation follows the published rule, for which no real case was \
                 seen.",
            ),
    ];
    Twins { tidy, cases }
}

fn prices() -> Twins {
    let tidy = Setup::bonus().with(bare("mine"));
    let cases = vec![
        tidy.with_only([cum()])
            .raises(Note, "The futures tick, 0.05, is from the exchange's price bands, not a file.")
            .and(
                Note,
                "Futures prices follow the circulars' formula, from the loaded price. The exchange \
                 starts from the last cum day's settlement price.",
            ),
        tidy.action("dividend 1000").reference_price("1200").raises(
            Doubt(Assumed, Strikes(vec![price("1000")])),
            "Falls to zero or below, or out of range; what the exchange then does is not known: \
             1000.00.",
        ),
        tidy.action("split 10:1").with(bare("mine").and_line("ABC,2024-07-25,CE,1000.05")).raises(
            Doubt(Assumed, Strikes(vec![price("1000"), price("1000.05")])),
            "Rounds to the same strike as another; what the exchange then does is not known: \
             1000.00 and 1000.05.",
        ),
    ];
    Twins { tidy, cases }
}

fn rights_issues() -> Twins {
    let without_close = Setup::typed("rights 1:4 @ 500", EX_DATE).with(cum());
    let tidy = without_close.with(closes("closes", "20-JUN-2024", "1000"));
    let cases = vec![
        without_close.raises(
            Doubt(Indicative, Terms),
            "There is no result yet: a rights issue needs the share's last close before the \
             ex-date.",
        ),
        without_close.edit(Edit::UseLoadedClose).raises(Doubt(Indicative, Terms), STAND_IN),
        tidy.action("rights 1:4").raises(
            Doubt(Unclear, Terms),
            "There is no result yet: a rights issue needs its full issue price, premium plus face \
             value, as in rights 3:25 @ 1800.",
        ),
        tidy.action("rights 1:4 @ 1200").raises(
            Doubt(Assumed, Terms),
            "Assumed: rights priced at or above the close bring no adjustment.",
        ),
    ];
    Twins { tidy, cases }
}

const STAND_IN: &str = "The last cum close is not known. The loaded price, 1000.00, stands in for \
                        it, so the result is indicative.";

fn early_expiry() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), book("book", "A", 1000, 100)]);
    let cases = vec![
        tidy.action("merger").raises(
            Explanation,
            "Every contract expires on the last cum day, 20-Jun-2024, and settles physically. \
             There are no new strikes.",
        ),
        tidy.action("demerger").raises(
            Explanation,
            "Every contract expires on the last cum day, 20-Jun-2024, and settles physically. \
             Fresh contracts are listed on the ex-date; no old strike maps to a new one.",
        ),
        tidy.action("demerger")
            .edit(Edit::UseLoadedClose)
            .raises(Doubt(Indicative, Positions), STAND_IN),
    ];
    Twins { tidy, cases }
}

fn dividends() -> Twins {
    let tidy = Setup::typed("dividend 30", EX_DATE).with(cum());
    let cases = vec![
        tidy.reference_price("1500").raises(
            Note,
            "The dividend is extraordinary: 30.00 is 2.00% of the reference price 1500.00, and the \
             threshold is 2%. It is deducted here.",
        ),
        tidy.reference_price("1500.05").raises(
            Explanation,
            "The dividend is ordinary: 30.00 is 1.99% of the reference price 1500.05, and the \
             threshold is 2%. It is left out.",
        ),
        tidy.action("dividend 5").raises(
            Doubt(Assumed, Terms),
            "The dividend looks ordinary, an estimate: 5.00 is 0.50% of the loaded price 1000.00. \
             It is adjusted only if the close before its announcement was 250.00 or less (2%). It \
             is deducted here.",
        ),
        tidy.action("dividend 30 + bonus 1:1").raises(
            Doubt(Assumed, Terms),
            "Assumed: the dividend comes off first, then the factor applies. No real case confirms \
             this; dividends seen beside a bonus were ordinary and left out.",
        ),
    ];
    Twins { tidy, cases }
}
