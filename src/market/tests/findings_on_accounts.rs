//! Open orders, shares held and margin rates.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{Assumed, BrokenFile, Conflict, StaleBook};
use crate::model::Subject::{self, Margin, Orders};

pub const TABLES: Tables = &[open_orders, shares_held, margin_rates];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

/// Client A's order to sell the future.
fn orders(name: &'static str, quantity: u32) -> File {
    let header = "client,symbol,expiry,option_type,strike,side,quantity,trigger,limit,status";
    table(name, header, &[&format!("A,ABC,2024-07-25,FUT,,sell,{quantity},950,949,open")])
}

fn holdings(name: &'static str, quantity: u32) -> File {
    table(name, "client,symbol,isin,holding", &[&format!("A,ABC,INE000A01010,{quantity}")])
}

fn open_orders() -> Twins {
    let day_is_closed = Setup::bonus().with_all([cum(), closes("closes", "20-JUN-2024", "1000")]);
    let tidy = day_is_closed.with(orders("orders_2024-06-20", 100).in_folder());
    let cases = vec![
        tidy.with(orders("orders_2024-06-20", 100).cut_short()).raises(
            Doubt(BrokenFile, Orders),
            "orders_2024-06-20, line 3: it has 9 of 10 cells, so the file may be cut short: save \
             or fetch it again.",
        ),
        tidy.with(orders("other_2024-06-20", 300).in_folder()).raises(
            Doubt(Conflict, Orders),
            "orders_2024-06-20 and other_2024-06-20 have different rows for the same client, and \
             only the first was used. Keep each client in one of them.",
        ),
        day_is_closed.with(orders("orders_2024-06-19", 100).in_folder()).raises(
            Doubt(StaleBook, Orders),
            "orders_2024-06-19 is from before the last cum day, 20-Jun-2024, and may be out of \
             date. Export it again.",
        ),
        day_is_closed.with(orders("orders_2024-06-21", 100)).raises(
            Note,
            "orders_2024-06-21 is not from before the ex-date, and was not used: it describes \
             21-Jun-2024, by its name.",
        ),
        day_is_closed.with_all([orders("orders_2024-06-19", 300), orders("orders_2024-06-20", 100)]).raises(
            Note,
            "orders_2024-06-19 was not used: orders_2024-06-20 is of a later day, and takes its place.",
        ),
        tidy.saved().with(orders("newer", 300)).raises(
            Explanation,
            "The scenario holds its own orders or shares, so newer was not used.",
        ),
    ];
    Twins { tidy, cases }
}

fn shares_held() -> Twins {
    let positions = book("book", "A", 1000, 100);
    let tidy = Setup::bonus().with_all([cum(), positions.clone().and_line("A,ABC,,EQ,,250")]);
    let cases = vec![
        tidy.with(positions.and_line("A,ABC,,EQ,,2.5")).raises(
            Doubt(Assumed, Subject::Shares),
            "book, line 3, is a row of shares whose quantity, side or date cannot be read, and it \
             was left out. Correct that row.",
        ),
        tidy.with(holdings("holdings", 400)).raises(
            Doubt(Conflict, Subject::Shares),
            "holdings and book have different rows for the same client, and only the first was \
             used. Keep each client in one of them.",
        ),
    ];
    Twins { tidy, cases }
}

fn volatilities(day: &str) -> File {
    table("volatilities", "Date,Symbol,Applicable Daily Volatility", &[&format!("{day},ABC,0.02")])
}

fn margin_rates() -> Twins {
    let exposure =
        table("ael_21062024", "Symbol,Instrument Type,Total applicable ELM%", &["ABC,OTH,3.5"]);
    let without_exposure =
        Setup::bonus().with_all([cum(), book("book", "A", 1000, 100), volatilities("20-Jun-2024")]);
    let tidy = without_exposure.with(exposure);
    let cases = vec![
        tidy.with(volatilities("03-Jun-2024")).raises(
            Doubt(Assumed, Margin),
            "The margin may be too low, since volatilities is old or has no date. Load NSE's \
             newest file.",
        ),
        tidy.with(volatilities("20-Jun-2024").cut_short()).raises(
            Doubt(BrokenFile, Margin),
            "volatilities, line 3: it has 2 of 3 cells, so the file may be cut short: save or \
             fetch it again.",
        ),
        without_exposure.raises(
            Doubt(Assumed, Margin),
            "The margin may be too low: it takes the usual extreme loss margin of 3.50%. Load \
             NSE's exposure file, ael_ddmmyyyy.csv.",
        ),
    ];
    Twins { tidy, cases }
}
