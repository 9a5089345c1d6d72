//! Which files give the old contracts, lot, limit and positions.

use super::*;
use crate::adjust::check::Verdict;
use crate::market::generated::TypedLadder;
use crate::model::{Exchange, OptionType, Position};

#[test]
fn only_contracts_from_before_the_ex_date_are_adjusted() {
    let cases: Vec<FiguresCase> = vec![
        (
            vec![cum(), last_cum_evening()],
            AS_LISTED,
            &["in evening (contract master, for 21-Jun-2024) agree"],
        ),
        (
            vec![cum(), master("eve", "2024-06-19", &[1000, 1200], 100), last_cum_evening()],
            "1000 1200 / 100 / 3000 /",
            &["!The later contracts in evening"],
        ),
        (
            vec![last_cum_evening()],
            NO_FIGURES,
            &[
                "!evening is already adjusted",
                "NSE's master dated 19-Jun-2024, or a bhavcopy or broker's list of 20-Jun-2024",
                NO_LOT,
            ],
        ),
        (vec![bhavcopy("b", "2024-06-20", "NSE", 1000, 100)], "1000 / 100 / ? /", &[]),
        (
            vec![bhavcopy("b", "2024-06-21", "NSE", 500, 200)],
            NO_FIGURES,
            &["!b is already adjusted", NO_LOT],
        ),
        (
            vec![master("m_12062024", "2024-06-20", &[500], 200)],
            NO_FIGURES,
            &["!m_12062024 is already adjusted", NO_LOT],
        ),
        (vec![cum().called("m_20062024")], AS_LISTED, &["!m_20062024 has 20-Jun-2024 in its name"]),
        (vec![bare("mine")], "1000 / ? / ? /", &[NO_LOT]),
        (
            vec![bare("mine_2024-06-21")],
            NO_FIGURES,
            &[
                "!mine_2024-06-21 is already adjusted: it describes 21-Jun-2024, by its name",
                NO_LOT,
            ],
        ),
    ];
    check_figures(&Setup::bonus(), cases);
}

#[test]
fn only_lots_and_limits_from_before_the_ex_date_are_adjusted() {
    let cases: Vec<FiguresCase> = vec![
        (vec![lots("l_2024-06-20", 100), limits("q_2024-06-20", 3000)], "1000 / 100 / 3000 /", &[]),
        (
            vec![lots("l_2024-06-21", 200)],
            "1000 / ? / ? /",
            &["!l_2024-06-21 is already adjusted", NO_LOT],
        ),
        (
            vec![limits("q_2024-07-01", 6000)],
            "1000 / ? / ? /",
            &["!q_2024-07-01 is already adjusted", NO_LOT],
        ),
        (vec![lots("l", 100)], "1000 / 100 / ? /", &["l has no date"]),
    ];
    check_figures(&Setup::bonus().with(bare("mine")), cases);
}

#[test]
fn only_a_book_from_before_the_ex_date_is_adjusted() {
    let later = book("b_2024-06-21", "A", 500, 200);
    let cases: Vec<FiguresCase> = vec![
        (
            vec![later.clone()],
            AS_LISTED,
            &[
                "!b_2024-06-21 is already adjusted",
                "The book of the last cum day, 20-Jun-2024, is needed",
            ],
        ),
        (
            vec![book("b_2024-06-20", "A", 1000, 100), later],
            "1000 1100 / 100 / 3000 / 100@1000",
            &["b_2024-06-21 is a later book"],
        ),
    ];
    check_figures(&Setup::bonus().with(cum()), cases);
}

#[test]
fn several_files_of_one_kind_are_weighed() {
    let of_bse = bhavcopy("b", "2024-06-20", "BSE", 1020, 100);
    let older_book = book("b_2024-06-19", "A", 1000, 100);
    let cases: Vec<FiguresCase> = vec![
        (vec![cum(), bhavcopy("b", "2024-06-18", "NSE", 1000, 100)], AS_LISTED, &[]),
        (
            vec![cum(), bhavcopy("b", "2024-06-18", "NSE", 1000, 50)],
            "1000 / 50 / ? /",
            &["of another date or lot: cum"],
        ),
        (vec![cum(), of_bse.clone()], AS_LISTED, &["Those of BSE in b are left out"]),
        (vec![of_bse.clone(), last_cum_evening()], "1020 / 100 / ? /", &["are BSE's"]),
        (
            vec![older_book.clone(), book("b_2024-06-20", "A", 1000, 300)],
            "/ ? / ? / 300@1000",
            &["!b_2024-06-19 was not used", NO_LOT],
        ),
        (
            vec![older_book, book("c_2024-06-20", "B", 1100, -100)],
            "/ ? / ? / 100@1000 -100@1100",
            &["These books are added up: b_2024-06-19 and c_", NO_LOT],
        ),
    ];
    check_figures(&Setup::bonus(), cases);

    let on_bse = Setup::bonus().on_exchange(Exchange::Bse);
    check_figures(&on_bse, vec![(vec![cum(), of_bse], "1020 / 100 / ? /", &[])]);
}

#[test]
fn a_folders_older_book_is_not_stale_until_the_last_cum_day_has_closed() {
    let setup = Setup::bonus().with_all([cum(), book("b_2024-06-19", "A", 1000, 100).in_folder()]);
    let held = "1000 1100 / 100 / 3000 / 100@1000";
    let cases: Vec<FiguresCase> = vec![
        (vec![], held, &[]),
        (vec![closes("c", "20-JUN-2024", "1000")], held, &["!b_2024-06-19 is of 19-Jun-2024"]),
    ];
    check_figures(&setup, cases);
}

#[test]
fn a_book_under_an_old_name_is_adjusted_where_the_masters_tokens_show_the_new_one() {
    let files = [
        master("older", "2024-06-11", &[1000, 1100], 100).replacing("ABC", "OLDABC"),
        cum(),
        book("b_2024-06-20", "A", 1000, 100).replacing("ABC", "OLDABC"),
    ];
    assert_eq!(Setup::bonus().with_all(files).old_figures(), "1000 1100 / 100 / 3000 / 100@1000");
}

#[test]
fn a_later_clearing_file_replaces_a_named_book_even_under_other_codes() {
    let cleared = File::new(
        "cleared",
        "20-Jun-2024,F,S,CM1,M,TM1,C,UCC7,OPTSTK,ABC,25-Jul-2024,1000.00,CE,1,300,0,0,0,0,0,0,0\n",
    );
    let files = vec![cum(), book("b_2024-06-19", "A", 1000, 100), cleared];
    let replaced = "!b_2024-06-19 was not used: cleared is a later book of the same accounts.";

    check_figures(&Setup::bonus(), vec![(files, "1000 1100 / 100 / 3000 / 300@1000", &[replaced])]);
}

#[test]
fn a_folders_master_is_preferred_to_a_newer_bhavcopy_of_its_week() {
    let files = vec![cum().in_folder(), bhavcopy("b", "2024-06-18", "NSE", 1000, 100).in_folder()];
    check_figures(&Setup::bonus(), vec![(files, AS_LISTED, &[])]);
}

#[test]
fn the_last_cum_bhavcopy_gives_its_prices_and_new_strikes_to_an_older_master() {
    let files = [master("m", "2024-06-18", &[1000], 100), bhavcopy_with_prices("b", 1200)];
    let resolved = Setup::bonus().with_all(files).resolve();

    assert_eq!(old_figures(&resolved), "1000 1200 / 100 / 3000 /");
    assert_eq!(resolved.scenario.spot(), Some(price("1050")));
}

#[test]
fn later_contracts_that_differ_are_a_warning_and_a_check() {
    let setup = Setup::typed("bonus 1:2", EX_DATE).with_all([cum(), last_cum_evening()]);
    let warning =
        "!The later contracts in evening (contract master, for 21-Jun-2024) do not agree.";

    assert!(setup.said().contains(warning));
    assert!(setup.preview().verify().unwrap().has(Verdict::Differs));
}

#[test]
fn contracts_that_were_only_saved_on_the_ex_date_do_not_check_the_result() {
    let unadjusted = bare("mine").and_line("ABC,2024-07-25,CE,1100").in_folder();
    let cases: Vec<FiguresCase> = vec![
        (vec![unadjusted.clone().changed_at("2024-06-21 10:00")], AS_LISTED, &[]),
        (
            vec![unadjusted.called("mine_2024-06-21")],
            AS_LISTED,
            &["!The later contracts in mine_2024-06-21"],
        ),
    ];
    check_figures(&Setup::bonus().with(cum()), cases);
}

#[test]
fn edits_lie_over_whichever_files_are_loaded() {
    let quantity = 50.try_into().unwrap();
    let put = Position::new(date("2024-07-25"), OptionType::Put, Some(price("900")), quantity);
    let cases: Vec<FiguresCase> = vec![
        (vec![], "/ 50 / ? / 50@900", &[]),
        (vec![cum(), book("b", "A", 1000, 100)], "1000 1100 / 50 / 3000 / 100@1000 50@900", &[]),
        (vec![last_cum_evening()], "/ 50 / ? / 50@900", &["!evening is already adjusted"]),
    ];
    check_figures(&Setup::bonus().lot(50).edit(Edit::AddPosition(put)), cases);
}

#[test]
fn a_books_lot_serves_where_none_is_listed_and_is_questioned_where_it_contradicts_one() {
    let held = "1000 1100 / 100 / 3000 / 300@1000";
    let cases: Vec<FiguresCase> = vec![
        (vec![bare("mine"), book_with_lot("b", 300, 100)], "1000 / 100 / ? / 300@1000", &[]),
        (vec![cum(), book_with_lot("b", 300, 100)], held, &[]),
        (vec![cum(), book_with_lot("b", 300, 3)], held, &["!The lot column of b counts lots"]),
        (
            vec![cum(), book_with_lot("b_2024-06-20", 300, 50)],
            held,
            &["!b_2024-06-20 gives a lot of 50, and the contracts 100"],
        ),
        (
            vec![cum(), book_with_lot("b", 300, 50)],
            AS_LISTED,
            &["!b gives a lot of 50, and the contracts 100. Give the right"],
        ),
        (vec![cum(), book_with_lot("b", 600, 200)], AS_LISTED, &["!b looks already adjusted"]),
    ];
    check_figures(&Setup::bonus(), cases);

    let without_contracts =
        Setup::bonus().with_all([book_with_lot("b", 300, 100), limits("q", 3000)]);
    assert_eq!(without_contracts.preview().outcome.freeze.new, Some(shares(6000)));
}

#[test]
fn trading_symbols_that_read_two_ways_are_settled_by_the_contracts_or_the_ex_date() {
    let without_ex_date = Setup::what_if("bonus 1:1").with(book_read_two_ways("b"));
    let cases: Vec<FiguresCase> = vec![
        (vec![], NO_FIGURES, &["!The trading symbols of b", NO_LOT]),
        (vec![bare("mine")], "1000 / ? / ? / 100@1000", &[NO_LOT]),
    ];
    check_figures(&without_ex_date, cases);

    let with_ex_date = without_ex_date.ex_date(EX_DATE);
    check_figures(&with_ex_date, vec![(vec![], "/ ? / ? / 100@1000", &[NO_LOT])]);
}

#[test]
fn a_scenario_keeps_what_it_holds_and_takes_what_it_lacks_only_from_files_opened_with_it() {
    let first = Setup::bonus().with_all([bare("mine"), book("b", "A", 1000, 100)]);
    let saved = Setup::of_saved(first.resolve().scenario);
    let files = [cum(), book("other", "B", 1100, 900), limits("q", 4000)];
    assert_eq!(saved.with_all(files.clone()).old_figures(), "1000 / ? / ? / 100@1000");

    let opened = files.into_iter().fold(saved, |setup, file| setup.opened_with(file));
    assert_eq!(opened.old_figures(), "1000 / ? / 4000 / 100@1000");
    assert!(
        opened.said().contains("!The scenario holds its own positions, so other was not used.")
    );

    assert_eq!(opened.edit(Edit::UseOpenedBook).old_figures(), "1000 / ? / 4000 / 900@1100");
}

#[test]
fn a_folder_is_read_only_as_far_as_the_ex_date_needs() {
    let days = ["2024-06-10", "2024-06-18", "2024-06-19", "2024-06-20", "2024-06-21", "2024-06-24"];
    let files = days.map(|day| master(day, day, &[1000], 100).in_folder());
    let mut setup = Setup::bonus().with_all(files.clone().map(File::glanced_at));

    let mut read = Vec::new();
    while let Some(unread) = setup.resolve().unread() {
        let file = files.iter().find(|file| file.name == unread.source.name).unwrap();
        read.push(file.name);
        setup = setup.with(file.clone());
    }
    // The day and the week before the old contracts show that they have not just had this bonus.
    assert_eq!(read, ["2024-06-19", "2024-06-18", "2024-06-10", "2024-06-20"]);

    let mut sources = setup.sources();
    let used = sources.all().iter().find(|file| file.name() == "2024-06-19").unwrap().id().clone();
    sources.mark_broken(&used.file, "it is truncated");
    let broken = setup.resolve_on(&sources);
    assert!(broken.scenario.contracts.is_empty());
    assert!(said(&broken).starts_with("!it is truncated"));
}

#[test]
fn a_book_is_accounted_for_whether_the_strikes_are_listed_or_typed() {
    let typed = TypedLadder {
        strikes: vec![price("1000")],
        price: None,
        step: None,
        today: date("2024-06-20"),
    };
    let listed = Setup::bonus().with(cum());

    for setup in [listed.edit(Edit::Ladder(typed)), listed] {
        assert!(!setup.resolve().has_book);

        let of_another_symbol = book("b_2024-06-20", "A", 1000, 100).replacing("ABC", "XYZ");
        assert!(setup.with(of_another_symbol).resolve().has_book);

        let old_book = book("b_2024-06-12", "A", 1000, 100);
        let rights_since = list(&[("2024-06-18", "rights 1:5 @ 500")]);
        let blocked = setup.with_all([old_book, rights_since]).resolve().blocked_positions;
        assert_eq!(blocked.len(), 1);
    }
}

#[test]
fn a_question_under_an_old_name_is_answered_under_the_new_one() {
    let new_name = File::new("symbolchange", "Abc Ltd,OLDABC,ABC,03-JUN-2024\n");
    let mut setup = Setup::bonus().with_all([cum(), new_name]);
    setup.request.symbol = crate::model::Symbol::new("OLDABC").unwrap();

    assert_eq!(setup.resolve().scenario.symbol.as_str(), "ABC");
    assert_eq!(setup.old_figures(), AS_LISTED);
}

#[test]
fn of_two_files_that_are_too_late_the_one_with_a_day_of_its_own_is_named() {
    let undated = bare("saved").replacing("1000", "500").changed_at("2024-06-21 08:00");
    let dated = master("dated", "2024-06-21", &[500, 550], 200);

    let said = Setup::bonus().with_all([undated, dated].map(File::in_folder)).said();
    assert!(said.starts_with("!dated "), "{said}");
}

#[test]
fn two_books_of_a_day_are_parts_unless_they_share_a_holding_or_differ_only_in_codes() {
    let first = book("east_2024-06-20", "A", 1000, 100)
        .and_line("B,ABC,2024-07-25,CE,1000,300")
        .and_line("B,ABC,2024-07-25,PE,1000,500")
        .in_folder();
    let setup = Setup::bonus().with_all([cum(), first.clone()]);

    let other_strike = book("west_2024-06-20", "A", 1100, 200).in_folder();
    assert_eq!(setup.with(other_strike).resolve().scenario.positions.len(), 4);

    let recoded =
        first.called("west_2024-06-20").replacing("A,ABC", "X1,ABC").replacing("B,ABC", "X2,ABC");
    let findings = setup.with(recoded).resolve().findings;
    assert!(findings.iter().any(|finding| matches!(finding, Finding::BooksOverlap { .. })));
}

#[test]
fn a_later_book_may_have_trades_only_if_it_is_from_after_the_open() {
    let setup = Setup::bonus().with_all([cum(), book("b_2024-06-20", "A", 1000, 100)]);
    for (name, has_trades) in [("b_2024-06-21", false), ("b_2024-06-24", true)] {
        let later = setup.with(book(name, "A", 500, 200)).resolve().later_books;
        assert_eq!(later[0].has_trades, has_trades, "{name}");
    }
}
