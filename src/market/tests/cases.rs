//! One case a line: the files, and the old figures and the words that must come of them.

use super::*;
use crate::adjust::check::Verdict;
use crate::model::{Exchange, OptionType, Position, Ruling, Shares};

const AS_LISTED: &str = "1000 1100 / 100 / 3000 /";
const NOTHING: &str = "/ ? / ? /";

/// Each case has its files, the old figures that they give, and words that must be said. Where it has
/// no words, the only warning may be that of an unknown lot, where the figures have none.
#[track_caller]
fn check(edits: &Edits, cases: Vec<(Vec<File>, &str, &str)>) {
    for (files, figures, words) in cases {
        let resolved = resolve(&named(&files), &abc(Start::Symbol), edits);
        let (names, said): (Vec<&str>, _) =
            (files.iter().map(|file| file.0).collect(), said(&resolved));
        assert_eq!(old_figures(&resolved), figures, "{names:?}\n{said}");
        assert!(said.contains(words), "{names:?} should say {words:?}, and says\n{said}");
        let lacks_lot = figures.split('/').nth(1) == Some(" ? ");
        let is_due = |line: &str| lacks_lot && line.starts_with("!The old lot is unknown");
        let warns = said.lines().any(|line| line.starts_with('!') && !is_due(line));
        assert!(!(words.is_empty() && warns), "{names:?} should not warn, and says\n{said}");
    }
}

#[test]
fn only_what_is_from_before_the_ex_date_is_adjusted() {
    let eve = master("eve", "2024-06-19", &[1000, 1200], 100);
    let cases = vec![
        (
            vec![cum(), last_cum_evening()],
            AS_LISTED,
            "in evening (contract master, for 21-Jun-2024) agree",
        ),
        (vec![cum(), eve, last_cum_evening()], "1000 1200 / 100 / 3000 /", "in evening"),
        (vec![last_cum_evening()], NOTHING, "!evening is already adjusted"),
        (
            vec![last_cum_evening()],
            NOTHING,
            "NSE's master dated 19-Jun-2024, or a bhavcopy or broker's list of 20-Jun-2024",
        ),
        (vec![bhavcopy("b", "2024-06-20", "NSE", 1000, 100)], "1000 / 100 / ? /", ""),
        (vec![bhavcopy("b", "2024-06-21", "NSE", 500, 200)], NOTHING, "!b is already adjusted"),
        (vec![master("m_12062024", "2024-06-20", &[500], 200)], NOTHING, "already adjusted"),
        (
            vec![master("m_20062024", "2024-06-12", &[1000, 1100], 100)],
            AS_LISTED,
            "!m_20062024 has 20-Jun-2024 in its name",
        ),
        (vec![bare("mine")], "1000 / ? / ? /", ""),
        (vec![bare("mine_2024-06-21")], NOTHING, "it describes 21-Jun-2024, by its name"),
        (
            vec![bare("mine"), lots("l_2024-06-20", 100), limits("q_2024-06-20", 3000)],
            "1000 / 100 / 3000 /",
            "",
        ),
        (
            vec![bare("mine"), lots("l_2024-06-21", 200)],
            "1000 / ? / ? /",
            "!l_2024-06-21 is already adjusted",
        ),
        (
            vec![bare("mine"), limits("q_2024-07-01", 6000)],
            "1000 / ? / ? /",
            "!q_2024-07-01 is already adjusted",
        ),
        (vec![bare("mine"), lots("l", 100)], "1000 / 100 / ? /", "l has no date"),
        (
            vec![cum(), book("b_2024-06-21", "A", 500, 200)],
            AS_LISTED,
            "The book of the last cum day, 20-Jun-2024, is needed",
        ),
        (
            vec![cum(), book("b_2024-06-20", "A", 1000, 100), book("b_2024-06-21", "A", 500, 200)],
            "1000 1100 / 100 / 3000 / 100@1000",
            "b_2024-06-21 is a later book",
        ),
    ];
    check(&bonus(), cases);
}

#[test]
fn several_files_of_one_kind_are_weighed() {
    let (older, newer) =
        (book("b_2024-06-19", "A", 1000, 100), book("b_2024-06-20", "A", 1000, 300));
    let cases = vec![
        (vec![cum(), bhavcopy("b", "2024-06-18", "NSE", 1000, 100)], AS_LISTED, ""),
        (
            vec![cum(), bhavcopy("b", "2024-06-18", "NSE", 1000, 50)],
            "1000 / 50 / ? /",
            "of another date or lot: cum",
        ),
        (
            vec![cum(), bhavcopy("b", "2024-06-20", "BSE", 1020, 100)],
            AS_LISTED,
            "Those of BSE in b are left out",
        ),
        (
            vec![bhavcopy("b", "2024-06-20", "BSE", 1020, 100), last_cum_evening()],
            "1020 / 100 / ? /",
            "are BSE's",
        ),
        (vec![older.clone(), newer], "/ ? / ? / 300@1000", "!b_2024-06-19 was not used"),
        (
            vec![older, book("c_2024-06-20", "B", 1100, -100)],
            "/ ? / ? / 100@1000 -100@1100",
            "These books are added up: b_2024-06-19 and c_",
        ),
    ];
    check(&bonus(), cases);
    let both = named(&[cum(), bhavcopy("b", "2024-06-20", "BSE", 1020, 100)]);
    let on_bse = Request { exchange: Some(Exchange::Bse), ..abc(Start::Symbol) };
    assert_eq!(old_figures(&resolve(&both, &on_bse, &bonus())), "1020 / 100 / ? /");
}

#[test]
fn known_actions_since_a_files_day_come_first_and_in_order() {
    let bonus = || list(&[("2024-06-21", "bonus 1:1")]);
    let (before, after) =
        (book("b_2024-06-12", "A", 1000, -300), book("b_2024-06-24", "A", 500, -600));
    let carried = "500 550 / 200 / 6000 /";
    let cases = vec![
        (
            vec![cum(), bonus()],
            carried,
            "Applied first: bonus 1:1, ex 21-Jun-2024, since cum is from before it.",
        ),
        (
            vec![cum(), circular("Bonus issue ratio : 1:1", "June 21, 2024")],
            carried,
            "Applied first: bonus 1:1",
        ),
        (
            vec![cum(), bonus(), circular("Bonus issue ratio : 1:1", "June 24, 2024")],
            carried,
            "ex 24-Jun-2024",
        ),
        (vec![last_cum_evening(), bonus()], carried, ""),
        (
            vec![
                last_cum_evening(),
                list(&[("2024-06-24", "bonus 1:1")]),
                circular("Bonus issue ratio : 1:1", "June 21, 2024"),
            ],
            carried,
            "!evening may be already adjusted for 21-Jun-2024",
        ),
        (
            vec![cum(), list(&[("2024-06-21", "bonus 1:1"), ("2024-06-18", "dividend 40")])],
            "480 530 / 200 / 6000 /",
            "dividend 40",
        ),
        // Forty is 4% of the price before the bonus, and fourteen is 2.8% of the price after it.
        (
            vec![cum(), list(&[("2024-06-21", "bonus 1:1"), ("2024-06-25", "dividend 14")])],
            "486 536 / 200 / 6000 /",
            "dividend 14",
        ),
        (
            vec![cum(), list(&[("2024-06-18", "dividend 40"), ("2024-06-26", "dividend 40")])],
            "920 1020 / 100 / 3000 /",
            "",
        ),
        (
            vec![cum(), list(&[("2024-06-28", "dividend 30"), ("2024-07-05", "dividend 30")])],
            "970 1070 / 100 / 3000 /",
            "",
        ),
        (vec![cum(), list(&[("2024-06-18", "dividend 5")])], AS_LISTED, ""),
        (
            vec![cum(), list(&[("2024-06-18", "dividend 20")])],
            "980 1080 / 100 / 3000 /",
            "!Applied first: dividend 20",
        ),
        (vec![cum(), list(&[("2024-06-13", "bonus 1:1")])], AS_LISTED, ""),
        (
            vec![cum(), list(&[("2024-06-21", "rights 1:5 @ 500")])],
            NOTHING,
            "!cum is from before the rights 1:5 @ 500",
        ),
        (
            vec![cum(), list(&[("2024-06-21", "demerger")])],
            NOTHING,
            "A file of 21-Jun-2024 or later is needed",
        ),
        (
            vec![cum(), list(&[("2024-06-21", "Scheme Of Arrangement")])],
            AS_LISTED,
            "!\"Scheme Of Arrangement\" went ex",
        ),
        (
            vec![cum(), list(&[("2024-07-04", "dividend 30")])],
            AS_LISTED,
            "!A loaded list or circular has this action on 04-Jul-2024",
        ),
        (vec![bare("mine"), bonus()], "1000 / ? / ? /", "!No reference price is given"),
        (vec![cum(), bonus(), after], "500 550 / 200 / 6000 / -600@500", ""),
        (
            vec![last_cum_evening(), bonus(), before.clone()],
            "500 550 / 200 / 6000 / -600@500",
            "since b_2024-06-12",
        ),
        (vec![bonus(), before], NOTHING, "!Positions of b_2024-06-12 that"),
        (
            vec![bare("mine"), bonus(), lots("l_2024-06-03", 100), limits("q_2024-06-03", 3000)],
            "1000 / 200 / 6000 /",
            "since q_2024-06-03",
        ),
    ];
    check(&terms("dividend 30", "2024-07-05"), cases);
}

#[test]
fn a_borderline_dividend_is_undecided_until_something_decides_it() {
    let outcome = |more: Option<File>, edits: Vec<Edit>| {
        let files: Vec<File> =
            [cum(), list(&[("2024-06-21", "dividend 20")])].into_iter().chain(more).collect();
        let request = abc(Start::Event(Some(date("2024-06-21"))));
        let outcome =
            Preview::from(resolve(&named(&files), &request, &edits.into_iter().collect())).outcome;
        (outcome.rule.dividend().is_some(), outcome.is_undecided())
    };
    let later = |strikes| Some(master("later", "2024-06-20", strikes, 100));
    let (deducted, left_out, undecided) = ((true, false), (false, false), (true, true));
    assert_eq!(outcome(None, Vec::new()), undecided);
    assert_eq!(outcome(later(&[980, 1080]), Vec::new()), deducted);
    assert_eq!(outcome(later(&[1000, 1100]), Vec::new()), left_out);
    assert_eq!(outcome(later(&[990, 1090]), Vec::new()), undecided);
    assert_eq!(
        outcome(Some(master("eve", "2024-06-19", &[1000, 1100], 100)), Vec::new()),
        undecided
    );
    assert_eq!(
        outcome(Some(circular("Dividend : Rs 20 per share", "June 21, 2024")), Vec::new()),
        deducted
    );
    assert_eq!(outcome(None, vec![Edit::ReferencePrice(price("1000.05"))]), left_out);
}

#[test]
fn a_file_from_after_another_action_is_no_evidence() {
    let events = list(&[("2024-06-21", "bonus 1:1"), ("2024-06-28", "split 2:1")]);
    let resolved = resolve(
        &named(&[cum(), events, master("july", "2024-07-01", &[250, 275], 400)]),
        &abc(Start::Symbol),
        &bonus(),
    );
    assert!(
        resolved.later.is_none()
            && said(&resolved).contains("july is from after the split 2:1 of 28-Jun-2024 too")
    );
}

#[test]
fn later_contracts_that_differ_are_a_warning_and_a_check() {
    let resolved = resolve(
        &named(&[cum(), last_cum_evening()]),
        &abc(Start::Symbol),
        &terms("bonus 1:2", "2024-06-21"),
    );
    assert!(said(&resolved).contains(
        "!The later contracts in evening (contract master, for 21-Jun-2024) do not agree."
    ));
    assert!(Preview::from(resolved).verify().unwrap().has(Verdict::Differs));
}

#[test]
fn edits_lie_over_whichever_files_are_loaded() {
    let typed =
        Position::new(date("2024-07-25"), OptionType::Put, price("900"), 50.try_into().unwrap());
    let mut edits = bonus();
    edits.push(Edit::Lot { expiry: None, lot: Shares::try_from(50).ok() });
    edits.push(Edit::AddPosition(typed));
    let cases = vec![
        (vec![], "/ 50 / ? / 50@900", ""),
        (vec![cum(), book("b", "A", 1000, 100)], "1000 1100 / 50 / 3000 / 100@1000 50@900", ""),
        (vec![last_cum_evening()], "/ 50 / ? / 50@900", "already adjusted"),
    ];
    check(&edits, cases);
}

#[test]
fn a_books_lot_serves_where_none_is_listed_and_is_questioned_where_it_contradicts_one() {
    let with_lot = |name, quantity: u32, lot: u32| {
        (
            name,
            format!(
                "symbol,expiry,option_type,strike,quantity,lot size\nABC,2024-07-25,CE,1000,{quantity},{lot}\n"
            ),
        )
    };
    let held = "1000 1100 / 100 / 3000 / 300@1000";
    let cases = vec![
        (vec![bare("mine"), with_lot("b", 300, 100)], "1000 / 100 / ? / 300@1000", ""),
        (vec![cum(), with_lot("b", 300, 100)], held, ""),
        (vec![cum(), with_lot("b", 300, 3)], held, "!The lot column of b counts lots"),
        (
            vec![cum(), with_lot("b_2024-06-20", 300, 50)],
            held,
            "!b_2024-06-20 gives a lot of 50, and the contracts 100",
        ),
        (
            vec![cum(), with_lot("b", 300, 50)],
            AS_LISTED,
            "!b gives a lot of 50, and the contracts 100. Give the right",
        ),
        (vec![cum(), with_lot("b", 600, 200)], AS_LISTED, "!b looks already adjusted"),
    ];
    check(&bonus(), cases);
    let alone = resolve(
        &named(&[with_lot("b", 300, 100), limits("q", 3000)]),
        &abc(Start::Symbol),
        &bonus(),
    );
    assert_eq!(Preview::from(alone).outcome.freeze.new, Shares::try_from(6000).ok());
}

#[test]
fn trading_symbols_that_read_two_ways_are_settled_by_the_contracts_or_the_ex_date() {
    // July 2025's 241000 call, or the 1000 call of 25 July 2024.
    let book = || ("b", "Trading Symbol,Net Qty\nABC25JUL241000CE,100\n".to_owned());
    let what_if: Edits = bonus().iter().take(1).cloned().collect();
    check(
        &what_if,
        vec![
            (vec![book()], NOTHING, "!The trading symbols of b"),
            (vec![book(), bare("mine")], "1000 / ? / ? / 100@1000", ""),
        ],
    );
    check(&bonus(), vec![(vec![book()], "/ ? / ? / 100@1000", "")]);
}

#[test]
fn a_scenario_keeps_what_it_holds_and_takes_what_it_lacks_only_from_files_opened_with_it() {
    let saved =
        resolve(&named(&[bare("mine"), book("b", "A", 1000, 100)]), &abc(Start::Symbol), &bonus())
            .scenario;
    let sources = named(&[cum(), book("other", "B", 1100, 900), limits("q", 4000)]);
    let alone = Request::saved(saved);
    let with = Request {
        opened_with: sources.all().iter().map(|dated| dated.id().file.clone()).collect(),
        ..alone.clone()
    };
    assert_eq!(
        old_figures(&resolve(&sources, &alone, &Edits::default())),
        "1000 / ? / ? / 100@1000"
    );
    let filled = resolve(&sources, &with, &Edits::default());
    assert_eq!(old_figures(&filled), "1000 / ? / 4000 / 100@1000");
    assert!(
        said(&filled).contains("!The scenario holds its own positions, so other was not used.")
    );
    let asked = resolve(&sources, &with, &[Edit::UseOpenedBook].into_iter().collect());
    assert_eq!(old_figures(&asked), "1000 / ? / 4000 / 900@1100");
}

#[test]
fn a_ruling_holds_only_for_the_terms_that_it_was_made_on() {
    let files = named(&[cum(), master("later", "2024-06-20", &[1000, 1100], 100)]);
    let saved = resolve(&files, &abc(Start::Symbol), &terms("dividend 20", "2024-06-21")).scenario;
    let ruling = |edits: Edits| {
        resolve(&Sources::default(), &Request::saved(saved.clone()), &edits).scenario.terms.ruling
    };
    assert_eq!(ruling(Edits::default()), Some(Ruling::LeftAlone));
    assert_eq!(
        [ruling(terms("dividend 21", "2024-06-21")), ruling(terms("dividend 20", "2024-06-24"))],
        [None, None]
    );
}

#[test]
fn a_folder_is_read_only_as_far_as_the_ex_date_needs() {
    let days = ["2024-06-10", "2024-06-18", "2024-06-19", "2024-06-20", "2024-06-21", "2024-06-24"];
    let files: Vec<File> = days.iter().map(|&day| master(day, day, &[1000], 100)).collect();
    let (mut sources, mut read) = (Sources::default(), Vec::new());
    files.iter().for_each(|file| sources.add(dated(file, Standing::InFolder, Extent::Glance)));
    while let Some(unread) = resolve(&sources, &abc(Start::Symbol), &bonus()).unread() {
        let file = files.iter().find(|file| file.0 == unread.source.name).unwrap();
        read.push(file.0);
        sources.add(dated(file, Standing::InFolder, Extent::Whole));
    }
    // The day and the week before the old contracts show that they have not just had this bonus.
    assert_eq!(read, ["2024-06-19", "2024-06-18", "2024-06-10", "2024-06-20"]);
    let eve =
        sources.all().iter().find(|file| file.name() == "2024-06-19").unwrap().id().file.clone();
    sources.mark_broken(&eve, "it is truncated");
    let broken = resolve(&sources, &abc(Start::Symbol), &bonus());
    assert!(broken.scenario.contracts.is_empty() && said(&broken).starts_with("!it is truncated"));
}

#[test]
fn every_list_counts_but_a_folders_newer_one_may_put_an_event_off() {
    let after = |old: &[(&str, &str)], new: &[(&str, &str)], standing| {
        let mut sources = named(&[cum()]);
        sources.add(dated(&("a_2024-06-10", list(old).1), Standing::InFolder, Extent::Whole));
        sources.add(dated(&("a_2024-06-17", list(new).1), standing, Extent::Whole));
        old_figures(&resolve(&sources, &abc(Start::Symbol), &terms("dividend 30", "2024-07-05")))
    };
    let bonus = [("2024-06-18", "bonus 1:1")];
    assert_eq!(
        after(
            &bonus,
            &[("2024-06-17", "buyback"), ("2024-07-19", "bonus 1:1")],
            Standing::InFolder
        ),
        AS_LISTED
    );
    for standing in [Standing::InFolder, Standing::Named] {
        let only_dividends = [("2024-01-17", "dividend 2"), ("2024-07-05", "dividend 30")];
        assert_eq!(after(&bonus, &only_dividends, standing), "500 550 / 200 / 6000 /");
    }
}

#[test]
fn typing_over_an_event_moves_it_unless_the_action_is_another() {
    let sources = named(&[cum(), list(&[("2024-06-21", "bonus 1:1")])]);
    let typed = |edits: Edits| {
        old_figures(&resolve(&sources, &abc(Start::Event(Some(date("2024-06-21")))), &edits))
    };
    assert_eq!(typed([Edit::ExDate(Some(date("2024-07-19")))].into_iter().collect()), AS_LISTED);
    assert_eq!(typed(terms("bonus 2:1", "2024-06-24")), AS_LISTED);
    assert_eq!(typed(terms("dividend 30", "2024-07-05")), "500 550 / 200 / 6000 /");
}

#[test]
fn the_last_cum_bhavcopy_gives_its_prices_and_new_strikes_to_an_older_master() {
    let (_, text) = bhavcopy("b", "2024-06-20", "NSE", 1200, 100);
    let text =
        text.replace("OpnIntrst", "SttlmPric") + "2024-06-20,NSE,STF,ABC,2024-07-25,,,1050,100\n";
    let resolved = resolve(
        &named(&[master("m", "2024-06-18", &[1000], 100), ("b", text)]),
        &abc(Start::Symbol),
        &bonus(),
    );
    assert_eq!(
        (old_figures(&resolved).as_str(), resolved.scenario.spot()),
        ("1000 1200 / 100 / 3000 /", price("1050"))
    );
}

#[test]
fn a_year_without_holidays_is_said_until_its_list_is_loaded() {
    let holidays = ("holidays", r#"{"FO":[{"tradingDate":"26-Jan-2027"}]}"#.to_owned());
    let said = |files: &[File]| {
        said(&resolve(&named(files), &abc(Start::Symbol), &terms("demerger", "2027-01-27")))
    };
    let (without, with) = (said(&[]), said(&[holidays]));
    assert!(
        without.contains("last cum day, 25-Jan-2027")
            && without.contains("The holidays of 2027 are not known")
    );
    assert!(with.contains("last cum day, 25-Jan-2027") && !with.contains("not known"));
}
