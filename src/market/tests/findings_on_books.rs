//! The books that give the old positions, and the later ones that are reconciled.

use super::findings::{Tables, Twins, check_findings};
use super::*;
use crate::market::FindingClass::{Doubt, Explanation, Note};
use crate::model::DoubtCode::{
    Assumed, Blocked, BrokenFile, Conflict, MaybeAdjusted, MissingBook, StaleBook,
};
use crate::model::Subject::{Check, Ladder, Positions};

pub const TABLES: Tables = &[
    books_that_may_be_adjusted,
    named_books,
    books_in_a_folder,
    a_books_own_lot,
    positions_that_need_the_contracts_lot,
    what_a_books_rows_leave_open,
    other_symbols,
    later_books,
];

#[test]
fn each_case_raises_its_findings_and_its_tidy_twin_no_doubt() {
    check_findings(TABLES);
}

fn old_book() -> File {
    book("book_2024-06-20", "A", 1000, 100)
}

fn adjusted_book() -> File {
    book("book_2024-06-21", "A", 500, 200)
}

fn books_that_may_be_adjusted() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), old_book().in_folder()]);
    let undated = adjusted_book().called("undated");
    let cleared = File::new(
        "cleared",
        "20-Jun-2024,F,S,CM1,M,TM1,C,A,OPTSTK,ABC,25-Jul-2024,500.00,CE,0,0,0,0,0,200,0,0,0\n",
    );
    let cases = vec![
        tidy.with_only([cum(), adjusted_book()]).raises(
            Doubt(MissingBook, Positions),
            "book_2024-06-21 is already adjusted: it describes 21-Jun-2024, by its name. If that \
             is not its day, rename it with the right one. The book of the last cum day, \
             20-Jun-2024, is needed.",
        ),
        tidy.with_only([cum(), cleared]).raises(
            Doubt(MissingBook, Positions),
            "cleared is already adjusted: it holds what the clearing house carried forward. Its \
             file of existing positions is needed, and this one can be compared with.",
        ),
        tidy.with_only([cum(), undated.clone()]).raises(
            Doubt(MaybeAdjusted, Positions),
            "undated looks already adjusted: its strikes or quantities fit the new contracts, and \
             not the old. The book of the last cum day is needed.",
        ),
        tidy.with(undated.clone()).raises(
            Doubt(Assumed, Positions),
            "undated has no date. It holds the adjusted contracts, so it is taken to be from after \
             the ex-date. Put each book's day in its name to be sure.",
        ),
        // A time after its last expiry is that of a copy, and gives the book no day.
        tidy.with(undated.in_folder().changed_at("2024-09-02 10:00")).raises(
            Doubt(Assumed, Check),
            "undated has no date, and another book is of the last cum day, so it is taken to be \
             from after the ex-date. Put its day in its name to be sure.",
        ),
    ];
    Twins { tidy, cases }
}

fn named_books() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), old_book()]);
    let cases = vec![
        tidy.with(book("other_2024-06-20", "B", 1000, 300))
            .raises(Note, "These books are added up: book_2024-06-20 and other_2024-06-20."),
        tidy.with(book("other_2024-06-20", "A", 1000, 300)).raises(
            Doubt(Conflict, Positions),
            "other_2024-06-20 and book_2024-06-20 are added up, but have the same accounts in the \
             same symbols, so a position may be counted twice. Name only one, or give each account \
             its own code.",
        ),
        tidy.with(book("book_2024-06-19", "A", 1000, 300)).raises(
            Explanation,
            "book_2024-06-19 was not used: book_2024-06-20 is a later book of the same accounts.",
        ),
    ];
    Twins { tidy, cases }
}

fn books_in_a_folder() -> Twins {
    let day_is_closed = Setup::bonus().with_all([cum(), closes("closes", "20-JUN-2024", "1000")]);
    let newest = old_book().in_folder();
    let tidy = day_is_closed.with(newest.clone().changed_at("2024-06-20 17:00"));
    let cases = vec![
        day_is_closed.with(newest.clone().called("book_2024-06-19")).raises(
            Doubt(StaleBook, Positions),
            "book_2024-06-19 is of 19-Jun-2024, by its name. Save the book of the close of \
             20-Jun-2024, or name this one to use it as it is.",
        ),
        day_is_closed.with(newest.clone().called("undated")).raises(
            Doubt(StaleBook, Positions),
            "undated has no date. Save the book of the close of 20-Jun-2024, or name this one to \
             use it as it is.",
        ),
        tidy.with(newest.clone().changed_at("2024-06-20 11:00")).raises(
            Doubt(StaleBook, Positions),
            "book_2024-06-20 was written before the close. Save the book of the close of \
             20-Jun-2024, or name this one to use it as it is.",
        ),
        tidy.with(newest.cut_short()).raises(
            Doubt(BrokenFile, Positions),
            "book_2024-06-20, line 3: it has 5 of 6 cells, so the file may be cut short: save or \
             fetch it again.",
        ),
        tidy.with(
            book("other_2024-06-20", "A", 1000, 300).in_folder().changed_at("2024-06-20 17:00"),
        )
        .raises(
            Doubt(Conflict, Positions),
            "book_2024-06-20 is used, but other_2024-06-20 has other positions, and nothing shows \
             which book is right. Put each book's day in its name, or name the one to use, or both \
             to add them up.",
        ),
        tidy.with(book_of_clients("book_2024-06-19", 12)).raises(
            Doubt(MissingBook, Positions),
            "book_2024-06-20 lacks a third or more of the holdings that book_2024-06-19 has. Save \
             the whole book again, or name this one to use it as it is.",
        ),
        tidy.with_all([
            book_of_members("book_2024-06-19", &["M1", "M2"]),
            book_of_members("book_2024-06-20", &["M1"]),
        ])
        .raises(
            Doubt(MissingBook, Positions),
            "book_2024-06-20 lacks the positions of member M2 that book_2024-06-19 has. Save the \
             whole book again, or name this one to use it as it is.",
        ),
    ];
    Twins { tidy, cases }
}

/// A folder's book with so many clients besides A.
fn book_of_clients(name: &'static str, count: u32) -> File {
    let mut file = old_book().called(name).in_folder();
    for client in 1..=count {
        file = file.and_line(&format!("C{client},ABC,2024-07-25,CE,1000,100"));
    }
    file
}

fn book_of_members(name: &'static str, members: &[&str]) -> File {
    let mut file =
        table(name, "trading_member,client,symbol,expiry,option_type,strike,quantity", &[]);
    for member in members {
        file = file.and_line(&format!("{member},A{member},ABC,2024-07-25,CE,1000,100"));
    }
    file.in_folder()
}

fn a_books_own_lot() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), book_with_lot("book", 300, 100)]);
    let cases = vec![
        tidy.with(book_with_lot("book", 300, 3)).raises(
            Doubt(Assumed, Positions),
            "The lot column of book counts lots, as its quantities show. The listed lot was used.",
        ),
        tidy.with_only([cum(), book_with_lot("book_2024-06-20", 300, 50)]).raises(
            Doubt(Assumed, Positions),
            "book_2024-06-20 gives a lot of 50, and the contracts 100. The book's was used for its \
             positions.",
        ),
        tidy.with(book_with_lot("book", 300, 50)).raises(
            Doubt(Blocked, Positions),
            "book gives a lot of 50, and the contracts 100. Give the right old lot, or say what \
             that column holds.",
        ),
        tidy.with(book_with_lot("book", 600, 200)).raises(
            Doubt(Blocked, Positions),
            "book looks already adjusted: its lot is 200, which is what the listed 100 becomes. \
             The book of the last cum day is needed.",
        ),
    ];
    Twins { tidy, cases }
}

fn positions_that_need_the_contracts_lot() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), old_book()]);
    let too_late = "evening is already adjusted: it describes 21-Jun-2024, as a master written on \
                    20-Jun-2024. Contracts of the last cum day, 20-Jun-2024, or earlier are \
                    needed: NSE's master dated 19-Jun-2024, or a bhavcopy or broker's list of \
                    20-Jun-2024.";
    let cases = vec![
        tidy.with_only([last_cum_evening(), old_book()])
            .raises(Doubt(Blocked, Positions), too_late)
            .and(Doubt(Blocked, Ladder), too_late),
    ];
    Twins { tidy, cases }
}

fn what_a_books_rows_leave_open() -> Twins {
    let tidy = Setup::what_if("bonus 1:1").with(book("book", "A", 1000, 100));
    let cases = vec![
        tidy.with(book_read_two_ways("book")).raises(
            Doubt(Blocked, Positions),
            "The trading symbols of book can be read with the year or the day first. Give the \
             ex-date, load the contracts, or add an expiry column.",
        ),
        tidy.with(table("book", "Trading Symbol,Net Qty", &["ABC24JULFUT,100"]))
            .raises(Note, "book names only months, so expiry days are by NSE's rule."),
        tidy.with(book("book", "A", 1000, 100).replacing("2024-07-25", "25 Jul")).raises(
            Doubt(Assumed, Positions),
            "book gives expiries without a year, so the nearest to today was taken. An ex-date or \
             a contract file would settle it.",
        ),
        tidy.with(book_with_hidden_sale("book", 1000, 100)).raises(
            Doubt(Assumed, Positions),
            "book: The column \"remark\" is not used, and holds \"sell\" on line 2003. If it is \
             the side, shorts were read as longs.",
        ),
    ];
    Twins { tidy, cases }
}

/// A book whose only sale lies below the rows that its columns are judged by.
fn book_with_hidden_sale(name: &'static str, strike: u32, quantity: u32) -> File {
    let row = format!("A,ABC,2024-07-25,CE,{strike},{quantity},");
    let header = "client,symbol,expiry,option_type,strike,quantity,remark";
    table(name, header, &vec![row.as_str(); 2_001]).and_line(&format!("{row}sell"))
}

fn other_symbols() -> Twins {
    let tidy = Setup::bonus().with_all([whole_market(&["ABC"]), old_book()]);
    let cases = vec![
        tidy.with(old_book().and_line("A,STOCK1,2024-07-25,CE,1000,100"))
            .raises(Note, "Positions of other symbols in book_2024-06-20, left alone: 1 (STOCK1)."),
        tidy.with(whole_market(&[])).raises(
            Doubt(Assumed, Positions),
            "The book holds this symbol, but the current contracts lack it. If its name has \
             changed, load symbolchange.csv or older contracts.",
        ),
        tidy.with(old_book().replacing("ABC", "OLDABC")).raises(
            Doubt(MissingBook, Positions),
            "book_2024-06-20 holds OLDABC, which the current contracts lack, and those positions \
             fit these contracts. If it is an old name, load symbolchange.csv or older contracts.",
        ),
    ];
    Twins { tidy, cases }
}

/// The contracts of these symbols, and of so many others that a symbol that they lack is not
/// listed.
fn whole_market(symbols: &[&str]) -> File {
    let others = (1..=50).map(|number| format!("STOCK{number}"));
    let mut file = table("market_2024-06-20", "symbol,expiry,option_type,strike,lot", &[]);
    for symbol in symbols.iter().map(ToString::to_string).chain(others) {
        file = file.and_line(&format!("{symbol},2024-07-25,CE,1000,100"));
    }
    file
}

fn later_books() -> Twins {
    let tidy = Setup::bonus().with_all([cum(), old_book()]);
    let with_later = tidy.with(adjusted_book());
    let cases = vec![
        with_later.raises(Note, "book_2024-06-21 is a later book, which the check reconciles."),
        with_later
            .with(adjusted_book().called("other_2024-06-21").in_folder())
            .raises(Note, "other_2024-06-21 is not reconciled, since another book was given."),
        with_later.with(book("other_2024-06-20", "B", 1000, 300)).raises(
            Doubt(MissingBook, Check),
            "No later book has the accounts of other_2024-06-20, so they are not reconciled. Save \
             that book too.",
        ),
        tidy.with(book_with_hidden_sale("book_2024-06-21", 500, 200)).raises(
            Doubt(Assumed, Check),
            "book_2024-06-21: The column \"remark\" is not used, and holds \"sell\" on line 2003. \
             If it is the side, shorts were read as longs.",
        ),
        tidy.with(adjusted_book().cut_short()).raises(
            Doubt(BrokenFile, Check),
            "A later file could not be read to check this result. book_2024-06-21, line 3: it has \
             5 of 6 cells, so the file may be cut short: save or fetch it again.",
        ),
    ];
    Twins { tidy, cases }
}

#[test]
fn an_unlisted_symbol_at_a_strike_that_these_contracts_lack_is_not_taken_for_an_old_name() {
    let held = old_book().and_line("A,GONE,2024-07-25,CE,240,100");
    let files = vec![whole_market(&["ABC"]), held];

    check_figures(&Setup::bonus(), vec![(files, "1000 / 100 / ? / 100@1000", &[])]);
}

#[test]
fn an_undated_book_that_is_taken_to_be_later_is_reconciled() {
    let undated = adjusted_book().called("undated").in_folder().changed_at("2024-09-02 10:00");
    let setup = Setup::bonus().with_all([cum(), old_book().in_folder(), undated]);

    assert!(setup.said().contains("undated is a later book, which the check reconciles."));
}

#[test]
fn a_later_book_with_none_of_the_old_accounts_is_reconciled_with_no_other_awaited() {
    let recoded = book("other_2024-06-21", "B", 500, 200);
    let said = Setup::bonus().with_all([cum(), old_book(), recoded]).said();

    assert!(said.contains("other_2024-06-21 is a later book, which the check reconciles."));
    assert!(!said.contains("No later book has the accounts"));
}
