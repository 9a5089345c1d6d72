//! Exact cells and sentences, from a small made-up scenario and the built-in examples. The expected
//! figures are worked out from docs/rules.md.

mod accounts;
mod book;
mod doubts;
mod fields;
mod ladder;
mod statement;
mod status;

use super::Preview;
use crate::market::{Citation, Finding, Resolved, examples};
use crate::model::{Date, Doubt, DoubtCode, Grouping, Price, Scenario, Subject};
use crate::read::{self, FileId, SourceId, notation, number};
use crate::write::{Fact, Remark, Table};

const GROUPING: Grouping = Grouping::Indian;

/// Under bonus 1:2 the factor is 1.5. The lot of 275 becomes 412.5, which rounds up to 413, and the
/// limit of 40 lots becomes 16,520. BALA's call is not whole lots.
const ABC: &str = r#"
exdate_scenario = 4
symbol = "ABC"
lot = 275
freeze = 11000
contracts = """
expiry,option_type,strike,price,open_interest
2026-06-30,FUT,,528.10,55000
2026-06-30,CE,500,30,5500
2026-06-30,PE,520,9.10,2750
2026-06-30,CE,540,,
"""
positions = """
trading_member,client,expiry,option_type,strike,quantity,price,average
TM1,ANU,2026-06-30,FUT,,550,,510
TM1,ANU,2026-06-30,CE,500,-275,30,
TM2,BALA,2026-06-30,PE,520,825,,
TM2,BALA,2026-06-30,CE,540,100,,
TM2,CHITRA,2026-06-30,FUT,,-550,,
"""
orders = """
client,expiry,option_type,quantity,trigger,limit
ANU,2026-06-30,FUT,11275,,300
ANU,2026-06-30,FUT,-550,510,509
"""
shares = """
client,quantity
DEV,101
CHITRA,550
"""

[terms]
ex_date = "2026-06-17"
last_cum_day = "2026-06-16"
"#;

/// The made-up scenario under an action, or under none if the text is empty.
fn abc(action: &str) -> Scenario {
    let mut scenario = read::parse_scenario("abc", ABC).unwrap();
    if !action.is_empty() {
        scenario.terms.action = Some(notation::action(action).unwrap());
    }
    scenario
}

fn bonus() -> Preview {
    Preview::of(abc("bonus 1:2"))
}

fn bonus_in_doubt(code: DoubtCode, about: Subject) -> Preview {
    let mut scenario = abc("bonus 1:2");
    scenario.doubts.push(Doubt { code, about, text: "Something is amiss.".to_owned() });
    Preview::of(scenario)
}

fn merger_at(close: Option<&str>) -> Preview {
    let mut scenario = abc("merger");
    scenario.terms.close = close.map(price);
    Preview::of(scenario)
}

fn with_findings(scenario: Scenario, findings: Vec<Finding>) -> Preview {
    Resolved { findings, ..scenario.into() }.into()
}

fn example(name: &str) -> Scenario {
    examples::named(name).unwrap()
}

fn a_file() -> Citation {
    let id = SourceId { file: FileId::Pasted(0), part: 0 };
    Citation { id, name: "later.csv".to_owned(), layout: "table", span: None }
}

fn price(text: &str) -> Price {
    number::price(text).unwrap()
}

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn titles(table: &Table) -> String {
    table.columns.iter().map(|column| column.title).collect::<Vec<_>>().join("|")
}

/// Each row's cells in the columns with these titles, as people read them. Bars part both.
fn cells(table: &Table, wanted: &str) -> Vec<String> {
    let mut indices = Vec::new();
    for title in wanted.split('|') {
        let index = table.columns.iter().position(|column| column.title == title);
        indices.push(index.unwrap_or_else(|| panic!("{title} is not in {}", titles(table))));
    }

    let mut lines = Vec::new();
    for row in table.rows() {
        let shown: Vec<String> = indices.iter().map(|&index| row[index].shown(GROUPING)).collect();
        lines.push(shown.join("|"));
    }
    lines
}

fn texts(remarks: &[Remark]) -> Vec<&str> {
    remarks.iter().map(|remark| remark.text.as_str()).collect()
}

fn facts_in_words(facts: &[Fact]) -> Vec<String> {
    facts.iter().map(|fact| format!("{}: {}", fact.label, fact.value.shown(GROUPING))).collect()
}
