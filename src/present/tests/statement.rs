//! A client's statement, and the reasons to refuse one.

use std::sync::Arc;

use super::*;
use crate::job::Progress;
use crate::present::report::{self, ReportOptions, ScriptRows};
use crate::present::{Client, DayBook};
use crate::write::{Format, Report};

fn client(code: &str, members: &[&str]) -> Client {
    Client { code: code.to_owned(), members: members.iter().map(ToString::to_string).collect() }
}

fn share_of(client: &Client, preview: Preview) -> Vec<Preview> {
    client.own_previews(&DayBook::of([preview])).unwrap()
}

fn refusal(client: &Client, preview: Preview) -> String {
    client.own_previews(&DayBook::of([preview])).unwrap_err().0
}

fn statement<'a>(own: &'a [Preview], client: &Client) -> Report<'a> {
    let output =
        ReportOptions { format: Format::Html, grouping: GROUPING, progress: &Progress::default() };
    report::statement(own, client, ScriptRows::Positions, output).unwrap()
}

/// The bonus, with CHITRA's future under TM2 booked to another code.
fn with_last_position_of(code: &str) -> Preview {
    let mut scenario = abc("bonus 1:2");
    Arc::make_mut(&mut scenario.positions)[4].client = Some(code.into());
    Preview::of(scenario)
}

#[test]
fn a_statement_has_the_clients_own_rows_and_no_margin() {
    let mut scenario = abc("bonus 1:2");
    scenario.margin.typed = Some(20.into());
    let anu = client("anu", &[]);
    let own = share_of(&anu, Preview::of(scenario));
    let report = statement(&own, &anu);

    assert_eq!(report.title, "Statement for client ANU, ex 17-Jun-2026");
    assert_eq!(
        report.tables.iter().map(|table| table.title).collect::<Vec<_>>(),
        ["Positions", "Open orders"]
    );
    assert_eq!(
        cells(&report.tables[0], "Type|New strike|Old qty|New qty|New entry|New price"),
        ["FUT||550|826|339.5884|352.05", "CE|333.35|-275|-413||"]
    );
    assert_eq!(
        report.summary,
        [
            "Your positions before and after the adjustment. A quantity below zero is a short position.",
            "Check your open orders before the ex-date. One that fires would trade at the open, if it is left as it is.",
            "This is a preview. The exchange's circular and your contract note are what count.",
        ]
    );
}

#[test]
fn a_figure_that_is_not_final_is_said_in_words_for_a_client() {
    let bala = client("BALA", &[]);
    let own = share_of(&bala, bonus_in_doubt(DoubtCode::Assumed, Subject::Terms));
    let report = statement(&own, &bala);

    assert_eq!(report.doubt, "assumed");
    assert_eq!(
        texts(&report.findings),
        [
            "Some figures rest on an assumption that the exchange has not confirmed.",
            "Flagged as \"not whole lots\": 1 position.",
        ]
    );
}

#[test]
fn an_unsafe_input_stops_the_statement() {
    let cases = [
        (DoubtCode::StaleBook, Subject::Positions, "stale-book"),
        (DoubtCode::BrokenFile, Subject::Orders, "broken-file"),
        (DoubtCode::Conflict, Subject::Terms, "conflict"),
    ];
    for (code, about, name) in cases {
        assert_eq!(
            refusal(&client("BALA", &[]), bonus_in_doubt(code, about)),
            format!(
                "no statement is made while an input is unsafe ({name}): ABC: Something is amiss"
            )
        );
    }
}

#[test]
fn shares_alone_call_for_no_statement() {
    assert_eq!(
        refusal(&client("DEV", &[]), bonus()),
        "the client \"DEV\" has no position or order that is adjusted, so there is no statement to make: check the code and the ex-date"
    );

    let day = DayBook::of([bonus()]);
    let clients: Vec<Client> = day.by_client().flat_map(|of_code| of_code.clients).collect();
    assert_eq!(clients, [client("ANU", &[]), client("BALA", &[]), client("CHITRA", &[])]);
}

#[test]
fn one_code_under_two_members_is_two_people() {
    let preview = with_last_position_of("ANU");
    assert_eq!(
        refusal(&client("ANU", &[]), preview.clone()),
        "\"ANU\" is a client of TM1 and TM2, and may be another person under each: choose one with --member"
    );
    assert_eq!(
        refusal(&client("ANU", &["TM2"]), preview.clone()),
        "several members have a client \"ANU\", and some of its rows name none: add a member column to that file"
    );

    let without_orders = Preview::of(Scenario { orders: Default::default(), ..preview.scenario });
    let own = share_of(&client("ANU", &["tm2"]), without_orders);
    assert_eq!(
        *own[0].scenario.positions,
        [with_last_position_of("ANU").scenario.positions[4].clone()]
    );
}

#[test]
fn codes_that_differ_only_in_capitals_must_be_typed_exactly() {
    let preview = with_last_position_of("Bala");
    assert_eq!(
        refusal(&client("bala", &[]), preview.clone()),
        "the book has both \"BALA\" and \"Bala\": type one exactly"
    );
    assert_eq!(share_of(&client("Bala", &[]), preview)[0].scenario.positions.len(), 1);
}
