//! Saved scenarios, of this version and earlier ones.

use std::io::Read;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use crate::model::text::{format_date, harmless};
use crate::model::{
    Action, Calendar, Doubt, DoubtCode, OptionType, Price, SCENARIO_VERSION, Scenario, Subject,
};
use crate::read::decode;
use crate::read::error::ReadError;
use crate::read::fault::Fault;
use crate::read::source::{Content, Source};
use crate::read::toml_file;
use crate::read::values::notation;

const MARK: &str = "exdate_scenario";

/// An action is saved in the notation that users type.
impl<'de> Deserialize<'de> for Action {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        notation::action(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

/// Whether a text starts as a scenario does, with a line such as `exdate_scenario = 2`.
pub fn is_marked(start: &[u8]) -> bool {
    memchr::memmem::find(start, MARK.as_bytes()).is_some()
        && version(&decode::text(start)).is_some()
}

pub fn read(name: &str, input: &mut dyn Read) -> Result<Source, Fault> {
    let scenario = parse(&decode::text(&decode::whole(input, 512, "a scenario")?))?;
    let rows = scenario.contracts.len();
    Ok(Source::new(name, "scenario", rows, Content::Scenario(Box::new(scenario))))
}

pub fn parse_scenario(name: &str, text: &str) -> Result<Scenario, ReadError> {
    parse(text).map_err(|fault| ReadError::new(name, fault))
}

/// The version as written. It is found without parsing, since a later one may have fields that this release refuses.
fn version(text: &str) -> Option<&str> {
    let line =
        text.lines().find(|line| line.trim_start().trim_start_matches('"').starts_with(MARK))?;
    let (_, value) = line.split_once('=')?;
    Some(value.split('#').next()?.trim())
}

fn parse(text: &str) -> Result<Scenario, Fault> {
    if let Some(version) = version(text).and_then(|version| version.parse::<u32>().ok())
        && !(1..=SCENARIO_VERSION).contains(&version)
    {
        return Err(Fault::new(format!(
            "this scenario is of version {version}, and this exdate reads versions 1 to {SCENARIO_VERSION}: install a newer exdate"
        )));
    }

    let mut scenario: Scenario = toml_file::parse(text)?;
    if scenario.exdate_scenario == 1 {
        migrate_from_1(&mut scenario);
    }
    migrate_warnings(&mut scenario);
    scenario.exdate_scenario = SCENARIO_VERSION;
    make_texts_harmless(&mut scenario);

    let Scenario { margin, contracts, positions, orders, .. } = &scenario;
    margin.check()?;
    check_strikes("contracts", contracts.iter().map(|row| (row.option_type, row.strike)))?;
    check_strikes("positions", positions.iter().map(|row| (row.option_type, row.strike)))?;
    check_strikes("orders", orders.iter().map(|row| (row.trade.option_type, row.trade.strike)))?;
    Ok(scenario)
}

/// A scenario's free texts are shown, and anybody may have edited them.
fn make_texts_harmless(scenario: &mut Scenario) {
    scenario.sources.iter_mut().for_each(make_harmless);
    scenario.notes.iter_mut().for_each(make_harmless);
    for doubt in &mut scenario.doubts {
        make_harmless(&mut doubt.text);
    }
    if let Some(caveat) = &mut scenario.terms.caveat {
        make_harmless(caveat);
    }
    if let Some(published) = &mut scenario.published {
        published.lost.iter_mut().for_each(make_harmless);
        make_harmless(&mut published.source);
    }
}

fn make_harmless(text: &mut String) {
    *text = harmless(text).into_owned();
}

fn check_strikes(
    table: &str,
    rows: impl Iterator<Item = (OptionType, Option<Price>)>,
) -> Result<(), Fault> {
    for (row, (option_type, strike)) in (1_u64..).zip(rows) {
        if (option_type == OptionType::Future) == strike.is_some() {
            return Err(Fault::new(format!(
                "row {row} of {table}: give an option a strike, and a future none"
            )));
        }
    }
    Ok(())
}

/// Version 1 kept a master's own date, where version 2 keeps the day that it describes: the next trading day.
/// Only its citation tells that the contracts were a master's.
fn migrate_from_1(scenario: &mut Scenario) {
    let Some(dated) = scenario.as_of else { return };
    let citations = ["contract master", "legacy contract file"]
        .map(|layout| format!("({layout}, {})", format_date(dated)));
    let cites_a_master = scenario
        .sources
        .iter()
        .any(|source| citations.iter().any(|citation| source.ends_with(citation)));
    if cites_a_master {
        scenario.as_of = Some(Calendar::default().trading_day_after(dated));
    }
}

/// Versions 1 and 2 saved a doubt as its bare sentence. The wording that they used gives its code.
fn migrate_warnings(scenario: &mut Scenario) {
    const STAND_IN_CLOSE: &str = "The last cum close is not known.";
    const BY_WORDING: [(&str, DoubtCode, Subject); 8] = [
        ("looks already adjusted", DoubtCode::MaybeAdjusted, Subject::Positions),
        ("may be already adjusted", DoubtCode::MaybeAdjusted, Subject::Contracts),
        ("With the day in each name", DoubtCode::Conflict, Subject::Positions),
        ("That dividend is undecided", DoubtCode::Undecided, Subject::Contracts),
        ("Its terms are unclear", DoubtCode::Unclear, Subject::Contracts),
        ("gives other terms or figures", DoubtCode::Conflict, Subject::Terms),
        ("the circular's terms were used", DoubtCode::Conflict, Subject::Terms),
        ("Limits are reset", DoubtCode::Assumed, Subject::Limit),
    ];

    for text in std::mem::take(&mut scenario.warnings) {
        if text.starts_with(STAND_IN_CLOSE) {
            scenario.terms.stand_in_close = scenario.terms.close;
            scenario.notes.push(text);
            continue;
        }
        let known = BY_WORDING.into_iter().find(|(wording, ..)| text.contains(wording));
        let (_, code, about) = known.unwrap_or(("", DoubtCode::Assumed, Subject::Contracts));
        scenario.doubts.push(Doubt { code, about, text });
    }
}
