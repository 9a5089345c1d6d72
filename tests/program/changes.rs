//! Two days' contracts: what changed, what nobody announced, and what follows a new name.

use crate::Home;

const HEADER: &str = "symbol,expiry,option_type,strike,lot,freeze,token\n";

/// One symbol's future and twelve calls. Strikes are in paise.
fn ladder(
    symbol: &str,
    first_token: u32,
    strike: impl Fn(u32) -> u32,
    lot: u32,
    limit: u32,
) -> String {
    let mut rows = format!("{symbol},2024-07-25,FUT,,{lot},{limit},{first_token}\n");
    for at in 1..=12 {
        let (paise, token) = (strike(90_000 + at * 2_000), first_token + at);
        rows += &format!(
            "{symbol},2024-07-25,CE,{}.{:02},{lot},{limit},{token}\n",
            paise / 100,
            paise % 100
        );
    }
    rows
}

fn plain(symbol: &str, first_token: u32) -> String {
    ladder(symbol, first_token, |strike| strike, 500, 20_000)
}

/// ABC as it was on 20 June and as given on the 21st, beside a symbol that stays.
fn days(after: &str) -> Home {
    let home = Home::new();
    home.write(
        "in/contracts_20062024.csv",
        [HEADER, &plain("ABC", 100), &plain("XYZ", 200)].concat(),
    );
    home.write("in/contracts_21062024.csv", [HEADER, after, &plain("XYZ", 200)].concat());
    home
}

fn halved() -> String {
    ladder("ABC", 100, |strike| strike / 2, 1_000, 40_000)
}

fn list(home: &Home, rows: &str) {
    home.write("in/list.csv", format!("symbol,ex_date,action\n{rows}\n"));
}

fn book(home: &Home, day: &str, row: &str) {
    home.write(
        &format!("in/book_{day}.csv"),
        format!("client,symbol,expiry,option_type,strike,quantity\n{row}\n"),
    );
}

#[test]
fn each_kind_of_change_has_its_row() {
    let cases = [
        (plain("ABC", 100), vec![]),
        (halved(), vec!["ABC,adjusted,500,1000,2,"]),
        (
            ladder("ABC", 100, |strike| strike - 2_000, 500, 20_000),
            vec!["ABC,adjusted,500,500,,20.00"],
        ),
        (
            ladder("ABC", 100, |strike| strike, 250, 10_000),
            vec!["ABC,lot,500,250,,", "ABC,limit,20000,10000,,"],
        ),
        (
            ladder("ABC", 100, |strike| strike / 2, 500, 30_000),
            vec!["ABC,adjusted,500,1000,2,", "ABC,lot,1000,500,,", "ABC,limit,40000,30000,,"],
        ),
        (plain("NEW", 100), vec!["NEW,renamed,ABC,NEW,,"]),
        (plain("ABC", 100) + &plain("NEW", 300), vec!["NEW,added,,,,"]),
    ];
    for (after, rows) in cases {
        assert_eq!(
            days(&after).columns("changes|in", "symbol change old new factor dividend"),
            rows
        );
    }
}

#[test]
fn a_symbol_is_removed_only_once_its_contracts_have_expired() {
    let home = days("");
    assert_eq!(home.columns("changes|in", "change"), [""; 0]);
    home.run("changes|in").exits(0).says("may be cut short");

    let expiring = plain("ABC", 100).replace("2024-07-25", "2024-06-20");
    home.write("in/contracts_20062024.csv", [HEADER, &expiring, &plain("XYZ", 200)].concat());
    assert_eq!(home.columns("changes|in", "symbol change"), ["ABC,removed"]);
}

#[test]
fn a_list_names_the_cause_only_if_it_gives_the_strikes() {
    let home = days(&halved());
    for (action, cause, status) in
        [("bonus 1:1", "bonus 1:1", "listed"), ("bonus 2:1", "", "differs")]
    {
        list(&home, &format!("ABC,2024-06-21,{action}"));
        assert_eq!(home.columns("changes|in", "action"), [cause]);
        assert_eq!(
            home.columns_with_status("upcoming|in", "status", (status == "differs").into()),
            [status]
        );
    }
}

#[test]
fn changes_go_back_day_by_day_and_are_never_read_back() {
    let home = days(&halved());
    home.write("in/contracts_24062024.csv", home.read("in/contracts_21062024.csv"));
    assert_eq!(home.columns("changes|in", "day"), [""; 0]);
    for format in ["table", "csv", "json", "html", "xlsx"] {
        home.run(&format!("changes|in|--from|2024-06-20|--format|{format}|--out|in/{format}"))
            .exits(0);
    }
    assert_eq!(home.columns("changes|in|--from|2024-06-20", "day"), ["2024-06-21"]);
    assert_eq!(home.run("changes|in").err.matches("exdate wrote it").count(), 5);
    home.run("changes|in/contracts_24062024.csv").exits(2).says("two days' contracts are needed");
}

#[test]
fn an_unannounced_adjustment_has_positions_and_is_reconciled() {
    let home = days(&halved());
    book(&home, "20062024", "A,ABC,2024-07-25,CE,1000,500");
    assert_eq!(home.columns("upcoming|in", "status new_lot doubt"), ["unannounced,1000,"]);
    assert_eq!(
        home.columns("positions|in|--ex-date|2024-06-21", "new_strike new_quantity doubt"),
        ["500.00,1000,"]
    );

    book(&home, "21062024", "A,ABC,2024-07-25,CE,1000,500");
    assert_eq!(home.columns_with_status("upcoming|in", "status", 1), ["differs"]);
}

#[test]
fn an_old_book_is_carried_through_an_unannounced_adjustment() {
    let home = days(&halved());
    list(&home, "ABC,2024-06-24,bonus 1:1");
    book(&home, "20062024", "A,ABC,2024-07-25,CE,1000,500");
    let command = "positions|in|in/book_20062024.csv|--ex-date|2024-06-24";
    assert_eq!(home.columns(command, "new_strike new_quantity"), ["250.00,2000"]);
}

#[test]
fn later_contracts_settle_what_a_list_leaves_open() {
    let by_rights = ladder("ABC", 100, |strike| (strike * 97 + 250) / 500 * 5, 515, 20_600);
    let cases = [
        (&by_rights, "rights 1:10 @ 700", "listed,515"),
        (&by_rights, "rights 1:100 @ 700", "differs,"),
        (&by_rights, "rights 1:1 @ 100", "differs,"),
        (&halved(), "Scheme Of Arrangement", "listed,1000"),
        (&plain("ABC", 100), "Scheme Of Arrangement", "ordinary,500"),
    ];
    for (after, action, row) in cases {
        let home = days(after);
        list(&home, &format!("ABC,2024-06-21,{action}"));
        assert_eq!(
            home.columns_with_status(
                "upcoming|in|--all",
                "status new_lot",
                row.starts_with("differs").into()
            ),
            [row],
            "{action}"
        );
    }
}

#[test]
fn a_book_and_a_list_follow_a_new_name() {
    for (by_tokens, listed_as) in [(true, "NEW"), (true, "ABC"), (false, "NEW"), (false, "ABC")] {
        let home = days(&plain("NEW", if by_tokens { 100 } else { 300 }));
        if !by_tokens {
            home.write("in/symbolchange.csv", "Abc Limited,ABC,NEW,21-JUN-2024\n");
        }
        list(&home, &format!("{listed_as},2024-06-24,bonus 1:1"));
        book(&home, "21062024", "A,ABC,2024-07-25,CE,1000,500");

        for flag in ["", "|--symbol|ABC", "|--symbol|NEW"] {
            let command = format!("positions|in|--ex-date|2024-06-24{flag}");
            assert_eq!(
                home.columns(&command, "symbol new_quantity doubt"),
                ["NEW,1000,"],
                "{command}"
            );
        }
    }
}

#[test]
fn a_held_symbol_that_no_contracts_have_is_a_doubt() {
    let home = Home::new();
    let market: String = (1..=50).map(|n| plain(&format!("S{n}"), n * 100)).collect();
    home.write("in/contracts_20062024.csv", [HEADER, &market].concat());
    book(&home, "20062024", "A,OLD,2024-07-25,CE,1000,500");
    list(&home, "S1,2024-06-21,bonus 1:1\nOLD,2024-06-21,dividend 50");
    let doubts = home.columns("upcoming|in", "symbol doubt");
    assert_eq!(doubts, ["OLD,undecided+assumed", "S1,missing-book"]);
}

#[test]
fn a_bad_change_of_name_is_refused_by_its_line() {
    let home = days(&halved());
    home.write(
        "names.csv",
        "A Limited,AA,AB,21-JUN-2024\nB Limited,BA,BB,21-JUN-2024\nC Limited,CA,CB,31-JUN-2024\n",
    );
    home.run("changes|in|names.csv").exits(2).says("line 3").says("31-JUN-2024");
}

#[test]
fn a_cash_close_judges_a_dividend_on_the_basis_of_its_ex_date() {
    let home = Home::new();
    home.write("in/contracts_03062024.csv", [HEADER, &plain("ABC", 100)].concat());
    let header = "SYMBOL,SERIES,DATE1,PREV_CLOSE,OPEN_PRICE,CLOSE_PRICE,TTL_TRD_QNTY,DELIV_QTY";
    home.write("in/cash.csv", format!("{header}\nABC,EQ,03-Jun-2024,1000,1000,1000,5,5\n"));

    list(&home, "ABC,2024-06-21,dividend 14");
    assert_eq!(home.columns("upcoming|in|--all", "status"), ["ordinary"]);

    list(&home, "ABC,2024-06-10,bonus 1:1\nABC,2024-06-21,dividend 14");
    assert_eq!(home.columns("upcoming|in|--all", "status"), ["preview", "preview"]);
    for flags in ["--announced|2024-06-04", "--announced|2024-06-04|--reference-price|1000"] {
        let strikes = home
            .columns(&format!("adjust|in|--ex-date|2024-06-21|--symbol|ABC|{flags}"), "new_strike");
        assert!(strikes.contains(&"486.00".to_owned()), "{flags}: {strikes:?}");
    }
}

#[test]
fn an_action_that_the_contracts_have_just_had_is_not_made_twice() {
    let home = days(&halved());
    assert_eq!(home.columns("adjust|in|--symbol|ABC", "new_lot doubt")[0], "1000,");
    assert_eq!(home.columns("adjust|in|--symbol|ABC|--action|split 2:1", "doubt")[0], "conflict");

    list(&home, "ABC,2024-06-24,bonus 1:1");
    assert_eq!(home.columns_with_status("upcoming|in", "status", 1), ["unannounced", "differs"]);

    home.write("in/contracts_24062024.csv", home.read("in/contracts_21062024.csv"));
    list(&home, "ABC,2024-06-25,bonus 1:1");
    assert_eq!(home.columns_with_status("upcoming|in", "status", 1), ["differs"]);
}

#[test]
fn contracts_that_show_no_terms_or_cannot_be_believed_are_events_in_doubt() {
    let cases = [
        (
            ladder("ABC", 100, |strike| strike / 100 * (strike / 2_000), 500, 20_000),
            "unclear,unclear",
        ),
        (plain("ABC", 300), "unclear,unclear"),
        (ladder("ABC", 100, |strike| strike * 2, 250, 10_000), "differs,conflict"),
    ];
    for (after, row) in cases {
        let home = days(&after);
        book(&home, "20062024", "A,ABC,2024-07-25,CE,1000,500");
        assert_eq!(
            home.columns_with_status(
                "upcoming|in",
                "status doubt",
                row.starts_with("differs").into()
            ),
            [row]
        );
    }
}

#[test]
fn a_bonus_is_seen_beside_a_dividend_that_a_cash_close_shows_to_be_ordinary() {
    let home = days(&halved());
    let header = "SYMBOL,SERIES,DATE1,PREV_CLOSE,OPEN_PRICE,CLOSE_PRICE,TTL_TRD_QNTY,DELIV_QTY";
    home.write("in/cash.csv", format!("{header}\nABC,EQ,20-Jun-2024,1000,1000,1000,5,5\n"));
    list(&home, "ABC,2024-06-21,dividend 2");
    assert_eq!(home.columns("upcoming|in", "status new_lot"), ["unannounced,1000"]);
}

#[test]
fn a_lot_that_stays_through_a_bonus_differs() {
    let home = days(&ladder("ABC", 100, |strike| strike / 2, 500, 40_000));
    list(&home, "ABC,2024-06-21,bonus 1:1");
    assert_eq!(home.columns_with_status("upcoming|in", "status", 1), ["differs"]);
}

#[test]
fn a_file_that_is_a_day_behind_does_not_overrule_its_days_other_file() {
    let home = days(&plain("ABC", 100));
    let deducted = ladder("ABC", 100, |strike| strike - 6_150, 500, 20_000);
    home.write("in/other_21062024.csv", [HEADER, &deducted].concat());
    list(&home, "ABC,2024-06-21,dividend 61.50");
    assert_eq!(home.columns_with_status("upcoming|in", "status", 1), ["differs"]);
}
