//! An event's status, and what the outlook says of it.

use super::*;
use crate::market::{Request, StartingPoint};
use crate::model::{Rules, Shares};
use crate::present::outlook::{Outlook, UpcomingEvent};
use crate::present::{Status, tables};
use crate::write::Remark;

fn status(scenario: Scenario) -> Option<Status> {
    Preview::of(scenario).status()
}

fn listed_dividend(amount: &str) -> Scenario {
    let mut scenario = abc(&format!("dividend {amount}"));
    scenario.terms.from_list = true;
    scenario
}

/// The outlook on the last cum day, with this one event.
fn outlook_of(preview: Preview) -> Outlook {
    let request =
        Request::new(preview.scenario.symbol.clone(), StartingPoint::Symbol, Rules::default());
    Outlook {
        days: date("2026-06-16")..=date("2026-06-30"),
        today: date("2026-06-16"),
        events: vec![UpcomingEvent::new(request, date("2026-06-17"), preview, None, GROUPING)],
        loaded: String::new(),
        warnings: Vec::new(),
        grouping: GROUPING,
    }
}

#[test]
fn terms_alone_are_a_preview_and_without_an_ex_date_have_no_status() {
    let mut scenario = abc("bonus 1:2");
    assert_eq!(status(scenario.clone()), Some(Status::Preview));
    assert_eq!(status(abc("")), Some(Status::Unclear));

    scenario.terms.ex_date = None;
    assert_eq!(status(scenario), None);
}

#[test]
fn a_circular_confirms_only_if_it_agrees_and_was_read_whole() {
    assert_eq!(status(example("powergrid-2021")), Some(Status::Confirmed));

    let mut other_lot = example("powergrid-2021");
    other_lot.published.as_mut().unwrap().lot = Shares::try_from(5334).ok();
    assert_eq!(status(other_lot), Some(Status::Differs));

    let mut partly_read = example("powergrid-2021");
    partly_read.published.as_mut().unwrap().lost.push("row 7 is missing".to_owned());
    assert_eq!(status(partly_read), Some(Status::Preview));
}

#[test]
fn a_dividend_near_its_threshold_is_undecided_until_the_reference_price_is_known() {
    // 2% of the future's 528.10 is 10.56, so the band of doubt runs from 7.92 to 13.20.
    assert_eq!(status(listed_dividend("7.90")), Some(Status::Ordinary));
    assert_eq!(status(listed_dividend("10")), Some(Status::Undecided));
    assert_eq!(status(listed_dividend("13.25")), Some(Status::Preview));

    for (reference, expected) in [("500", Status::Preview), ("500.05", Status::Ordinary)] {
        let mut scenario = listed_dividend("10");
        scenario.terms.reference_price = Some(price(reference));
        assert_eq!(status(scenario), Some(expected), "at {reference}");
    }
}

#[test]
fn a_rights_issue_is_indicative_until_its_close_is_final_or_later_contracts_agree() {
    let mut scenario = abc("rights 1:4 @ 400");
    scenario.terms.close = Some(price("528"));
    assert_eq!(status(scenario.clone()), Some(Status::Indicative));

    let borne_out = with_findings(scenario.clone(), vec![Finding::LaterAgrees(a_file())]);
    assert_eq!(borne_out.status(), Some(Status::Listed));

    scenario.terms.final_close = scenario.terms.close;
    assert_eq!(status(scenario), Some(Status::Preview));
}

#[test]
fn an_event_is_withdrawn_unless_terms_were_typed_for_it() {
    let withdrawal =
        Finding::Withdrawn { text: "bonus 1:2".to_owned(), newer: a_file(), moved_to: None };
    let typed = with_findings(abc("bonus 1:2"), vec![withdrawal.clone()]);
    assert_eq!(typed.status(), Some(Status::Preview));

    let outlook = outlook_of(with_findings(abc(""), vec![withdrawal]));
    let event = &outlook.events[0];
    assert_eq!(event.status, Status::Withdrawn);
    assert_eq!(
        outlook.due(event),
        "The bonus 1:2 is withdrawn: the newer list later.csv does not have it."
    );
}

#[test]
fn an_event_says_what_it_does_who_holds_it_and_what_is_awaited() {
    let outlook = outlook_of(bonus());
    let event = &outlook.events[0];
    assert_eq!(
        event.effect(GROUPING),
        "Strikes ÷ 1.5, lot 275 → 413, freeze limit 11,000 → 16,520."
    );
    assert_eq!(
        event.holders_in_words(GROUPING),
        "5 positions of 3 clients. 2 open orders, of which 1 would fire."
    );
    assert_eq!(outlook.due(event), "Last cum day today. Awaiting circular.");

    let holders = tables::holders(event.holders.as_ref().unwrap());
    assert_eq!(
        cells(&holders, "Client|Positions|Long|Short"),
        ["BALA|2|925|0", "ANU|2|550|-275", "CHITRA|1|0|-550"]
    );
}

#[test]
fn an_undecided_dividend_names_the_price_that_would_decide_it() {
    let outlook = outlook_of(Preview::of(listed_dividend("10")));
    assert_eq!(
        outlook.next_step(&outlook.events[0]),
        "It is adjusted if the close before its announcement was 500.00 or less. \
         A circular, later contracts or the reference price would settle it."
    );
}

#[test]
fn scripts_and_readers_get_their_own_columns_of_what_is_coming() {
    let outlook = outlook_of(bonus());
    let events = [&outlook.events[0]];
    assert_eq!(
        titles(&tables::upcoming_for_scripts(&outlook, &events)),
        "Symbol|Ex-date|Last cum day|Action|Status|Old lot|New lot|Old freeze|New freeze|Positions|Clients|Note|Doubt"
    );

    let to_read = tables::upcoming_to_read(&events);
    let columns = "Ex-date|Symbol|Action|Status|Old lot|New lot|Old limit|New limit|Positions|Clients|Orders|Fire|Doubt";
    assert_eq!(titles(&to_read), columns);
    assert_eq!(
        cells(&to_read, columns),
        ["17-Jun-2026|ABC|bonus 1:2|preview|275|413|11,000|16,520|5|3|2|1|"]
    );
}

#[test]
fn a_new_outlook_tells_what_has_changed() {
    let before = outlook_of(bonus());
    let empty = Outlook { events: Vec::new(), ..outlook_of(bonus()) };
    assert!(before.changes_since(&before).is_empty());
    assert_eq!(before.changes_since(&empty), [Remark::note("ABC goes ex on 17-Jun-2026")]);
    assert_eq!(empty.changes_since(&before), [Remark::note("ABC is no longer on 17-Jun-2026")]);

    let differing = bonus_in_doubt(DoubtCode::Conflict, Subject::Terms);
    let stale = bonus_in_doubt(DoubtCode::StaleBook, Subject::Positions);
    let cases = [
        (&before, Preview::of(abc("bonus 1:1")), Remark::note("ABC has other figures")),
        (&before, Preview::of(listed_dividend("10")), Remark::note("ABC is now undecided")),
        (&before, differing.clone(), Remark::warning("ABC now differs")),
        (&before, stale.clone(), Remark::warning("ABC has a new warning")),
        (&empty, differing, Remark::warning("ABC goes ex on 17-Jun-2026, but differs")),
        (&empty, stale, Remark::warning("ABC goes ex on 17-Jun-2026, with a warning")),
    ];
    for (earlier, preview, change) in cases {
        assert_eq!(outlook_of(preview).changes_since(earlier), [change]);
    }
}

#[test]
fn each_row_of_the_answer_has_its_own_status() {
    let previews = [bonus(), Preview::of(example("powergrid-2021")), Preview::of(abc(""))];
    assert_eq!(
        cells(&tables::answer(&previews), "Symbol|Status|Factor|New lot|New limit|New future"),
        [
            "ABC|preview|1.5|413|16,520|352.05",
            "POWERGRID|confirmed|1.3333|5,333|2,66,660|",
            "ABC|unclear||||"
        ]
    );
}
