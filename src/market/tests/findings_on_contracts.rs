//! The days of files, the choice among them, and the lots and limits that they give.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{
    Assumed, Blocked, BrokenFile, Calendar, MaybeAdjusted, StaleContracts,
};
use crate::model::Subject::{Contracts, Ladder, Limit, Terms};

pub const TABLES: Tables = &[
    the_day_of_the_contracts,
    the_calendar,
    the_choice_of_contracts,
    lots_and_schemes,
    freeze_limits,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn the_day_of_the_contracts() -> Twins {
    let tidy = Setup::bonus().with(cum().in_folder());
    let cases = vec![
        tidy.with_only([cum().called("m_20062024")]).raises(
            Explanation,
            "m_20062024 has 20-Jun-2024 in its name, but its content is believed: it describes \
             13-Jun-2024, as a master written on 12-Jun-2024.",
        ),
        tidy.with_only([bare("mine").in_folder().changed_at("2024-06-20 18:00")]).raises(
            Doubt(MaybeAdjusted, Contracts),
            "mine may be already adjusted for 21-Jun-2024: it describes a day from 20-Jun-2024 to \
             21-Jun-2024, by the time it was last changed. Check a strike and the lot, or put the \
             day it was made in its name.",
        ),
        tidy.with_only([last_cum_evening()]).raises(
            Doubt(Blocked, Ladder),
            "evening is already adjusted: it describes 21-Jun-2024, as a master written on \
             20-Jun-2024. Contracts of the last cum day, 20-Jun-2024, or earlier are needed: NSE's \
             master dated 19-Jun-2024, or a bhavcopy or broker's list of 20-Jun-2024.",
        ),
        tidy.with_only([
            master("may", "2024-05-02", &[1000], 100).in_folder(),
            closes("closes", "20-JUN-2024", "1000"),
        ])
        .raises(
            Doubt(StaleContracts, Contracts),
            "The contracts in may (contract master, for 03-May-2024) are over a month older than \
             the other files. Save a newer contract file, or name this one to use it as it is.",
        ),
        tidy.with(cum().glanced_at())
            .raises(Doubt(Blocked, Contracts), "cum is needed, and has yet to be read."),
        tidy.with(cum().cut_short()).raises(
            Doubt(BrokenFile, Contracts),
            "cum, line 5: it has 9 of 10 cells, so the file may be cut short: save or fetch it \
             again.",
        ),
    ];
    Twins { tidy, cases }
}

fn the_calendar() -> Twins {
    let holidays = File::new("holidays", r#"{"FO":[{"tradingDate":"26-Jan-2035"}]}"#);
    let tidy = Setup::typed("bonus 1:1", "2035-01-24").with(holidays);
    let cases = vec![
        tidy.ex_date("2035-01-26").raises(
            Doubt(Calendar, Terms),
            "The ex-date, Friday 26-Jan-2035, is not a trading day. It may be the record date: \
             check it.",
        ),
        tidy.with_only([]).raises(
            Doubt(Calendar, Terms),
            "The holidays of 2035 are not known, so its last cum days and expiries by rule allow \
             only for those on fixed dates. Load NSE's holiday list.",
        ),
    ];
    Twins { tidy, cases }
}

fn the_choice_of_contracts() -> Twins {
    let tidy = Setup::bonus().with(cum());
    let newer = master("newer", "2024-06-19", &[1000, 1100], 100).in_folder();
    let of_bse = bhavcopy("bse", "2024-06-20", "BSE", 1020, 100);
    let cases = vec![
        tidy.with(bhavcopy("bhavcopy", "2024-06-18", "NSE", 1000, 50)).raises(
            Note,
            "The contracts are from bhavcopy. Not used, as of another date or lot: cum.",
        ),
        tidy.with_only([
            newer.clone().called("first").changed_at("2024-06-19 18:00"),
            newer.clone().called("second").changed_at("2024-06-19 19:00"),
        ])
        .raises(Note, "second was changed last, so it is used in place of first."),
        tidy.with(newer)
            .raises(Note, "cum is used, though newer is newer: a file that you name comes first."),
        tidy.with(of_bse.clone())
            .raises(Note, "The contracts are NSE's. Those of BSE in bse are left out."),
        tidy.with_only([of_bse]).raises(Note, "The contracts are BSE's."),
        tidy.with_all([
            master("cum", "2024-06-18", &[1000], 100),
            bhavcopy_with_prices("bhavcopy", 1000),
        ])
        .raises(Note, "The futures prices are from bhavcopy; cum gives others."),
    ];
    Twins { tidy, cases }
}

fn lots_and_schemes() -> Twins {
    let tidy = Setup::bonus().with_all([bare("mine"), lots("lots_2024-06-20", 100)]);
    let new_name = File::new("symbolchange", "Abc Ltd,OLDABC,ABC,03-JUN-2024\n");
    let scheme = table(
        "scheme",
        "Symbol,Month type,Step Value,No of Strikes Provided ITM",
        &["ABC,M1,10,12"],
    );
    let cases = vec![
        tidy.with(lots("lots_2024-06-21", 200)).raises(
            Explanation,
            "lots_2024-06-21 is already adjusted, and was not used: it describes 21-Jun-2024, by \
             its name.",
        ),
        tidy.with_only([bare("mine"), lots("lots", 100)])
            .raises(Note, "lots has no date, and is taken to be from before the ex-date."),
        tidy.with(lots("lots_2024-06-03", 125)).raises(
            Note,
            "lots_2024-06-03 gives a lot of 125 for 25-Jul-2024; 100, from the first source, was \
             used.",
        ),
        tidy.with(lots("lots_2024-06-20", 100).replacing("JUN-24,JUL-24", "MAY-24,JUN-24"))
            .raises(Note, "lots_2024-06-20 has no lot for the month of 25-Jul-2024."),
        tidy.with_only([open_interest_in_lots_of(125)]).raises(
            Note,
            "The old lot is inferred from the open interest, as its greatest common divisor.",
        ),
        tidy.with_all([new_name, lots("lots_2024-06-20", 100).replacing("ABC", "OLDABC")])
            .raises(Note, "lots_2024-06-20 has ABC under the name OLDABC."),
        tidy.with(scheme).raises(
            Note,
            "The strike scheme is from scheme; the exchange may set another for the ex-date.",
        ),
    ];
    Twins { tidy, cases }
}

/// A bhavcopy without lots, in which a dozen calls have an open interest of 2, 3, 4 and more lots.
fn open_interest_in_lots_of(lot: u32) -> File {
    let mut file =
        table("bhavcopy", "TradDt,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,OpnIntrst", &[]);
    for lots in 2..14 {
        let strike = 900 + 20 * lots;
        file = file.and_line(&format!("2024-06-20,STO,ABC,2024-07-25,{strike},CE,{}", lots * lot));
    }
    file
}

fn freeze_limits() -> Twins {
    let tidy = Setup::bonus().with(cum());
    let cases = vec![
        tidy.with(cum().replacing("100000,3001", "100000,4001")).raises(
            Doubt(Assumed, Limit),
            "cum gives more than one freeze limit; a symbol has one, and the nearest expiry's was \
             used.",
        ),
        tidy.with(limits("limits", 4000)).raises(
            Note,
            "limits gives a freeze limit of 4000; 3000, from the first source, was used.",
        ),
        tidy.with_only([bare("mine"), limits("limits_2024-06-03", 4000)]).raises(
            Note,
            "The freeze limit is from limits_2024-06-03 (freeze limits, for 03-Jun-2024).",
        ),
        tidy.with_only([bare("mine"), limits("limits_2024-04-01", 4000)]).raises(
            Doubt(Assumed, Limit),
            "The freeze limit is from limits_2024-04-01 (freeze limits, for 01-Apr-2024). Limits \
             are reset about monthly, so it may be stale.",
        ),
    ];
    Twins { tidy, cases }
}
