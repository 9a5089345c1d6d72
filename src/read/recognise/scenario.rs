//! Saved scenarios, and TOML in general.

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer};

use crate::model::text::{day, harmless, listed, quoted};
use crate::model::{
    Action, Calendar, Doubt, DoubtCode, OptionType, Price, SCENARIO_VERSION, Scenario, Subject,
};
use crate::read::decode;
use crate::read::error::ReadError;
use crate::read::fault::Fault;
use crate::read::values::notation;

const MARK: &str = "exdate_scenario";

/// An action is saved in the notation that users type.
impl<'de> Deserialize<'de> for Action {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        notation::action(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn version(text: &str) -> Option<&str> {
    let value = |line: &str| line.trim_start().trim_start_matches('"').starts_with(MARK);
    Some(text.lines().find(|line| value(line))?.split_once('=')?.1.split('#').next()?.trim())
}

pub(super) fn is_marked(start: &[u8]) -> bool {
    memchr::memmem::find(start, MARK.as_bytes()).is_some()
        && version(&decode::text(start)).is_some()
}

pub(super) fn parse(text: &str) -> Result<Scenario, Fault> {
    if let Some(newer) = version(text)
        .and_then(|version| version.parse::<u32>().ok())
        .filter(|v| !(1..=SCENARIO_VERSION).contains(v))
    {
        return Err(Fault::new(format!(
            "this scenario is of version {newer}, and this exdate reads versions 1 to {SCENARIO_VERSION}: install a newer exdate"
        )));
    }
    let mut scenario: Scenario = toml(text)?;
    if scenario.exdate_scenario == 1 {
        migrate_from_1(&mut scenario);
    }
    migrate_warnings(&mut scenario);
    scenario.exdate_scenario = SCENARIO_VERSION;
    let printed = scenario
        .published
        .iter_mut()
        .flat_map(|published| published.lost.iter_mut().chain([&mut published.source]));
    let own = [&mut scenario.sources, &mut scenario.notes].into_iter().flatten();
    let own = own.chain(scenario.doubts.iter_mut().map(|doubt| &mut doubt.text));
    own.chain(&mut scenario.terms.caveat)
        .chain(printed)
        .for_each(|text| *text = harmless(text).into_owned());
    let odd = |(option_type, strike): (OptionType, Option<Price>)| {
        (option_type == OptionType::Future) == strike.is_some()
    };
    scenario.margin.check()?;
    let rows = [
        ("contracts", scenario.contracts.iter().map(|c| (c.option_type, c.strike)).position(odd)),
        ("positions", scenario.positions.iter().map(|p| (p.option_type, p.strike)).position(odd)),
        (
            "orders",
            scenario.orders.iter().map(|o| (o.trade.option_type, o.trade.strike)).position(odd),
        ),
    ];
    match rows.into_iter().find_map(|(table, row)| Some((table, row? + 1))) {
        Some((table, row)) => Err(Fault::new(format!(
            "row {row} of {table}: give an option a strike, and a future none"
        ))),
        None => Ok(scenario),
    }
}

/// Version 1 kept a master's own date, where version 2 keeps the day that it describes: the next trading day.
/// Only its citation tells that the contracts were a master's.
fn migrate_from_1(scenario: &mut Scenario) {
    let Some(dated) = scenario.as_of else { return };
    let citations = ["contract master", "legacy contract file"]
        .map(|layout| format!("({layout}, {})", day(dated)));
    if scenario
        .sources
        .iter()
        .any(|source| citations.iter().any(|citation| source.ends_with(citation)))
    {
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

pub fn parse_scenario(name: &str, text: &str) -> Result<Scenario, ReadError> {
    parse(text).map_err(|fault| fault.in_file(name))
}

/// Any small TOML file, in any encoding that an editor may have saved it in.
pub fn from_toml<T: DeserializeOwned>(name: &str, mut bytes: &[u8]) -> Result<T, ReadError> {
    let bytes =
        decode::stream(&mut bytes).and_then(|mut text| decode::whole(&mut text, 1, "this file"));
    bytes.and_then(|bytes| toml(&decode::text(&bytes))).map_err(|fault| fault.in_file(name))
}

fn toml<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    toml::from_str(text).map_err(|error: toml::de::Error| {
        let is_date = ["input contains", "input is out", "premature end", "trailing input"]
            .iter()
            .any(|s| error.message().starts_with(s));
        let plain = if is_date { "write a date as \"2021-07-29\"" } else { error.message() };
        let message = misspelt(plain).unwrap_or_else(|| plain.to_owned());
        let Some(before) = error.span().and_then(|span| text.get(..span.start)) else {
            return Fault::new(message);
        };
        let line = before.matches('\n').count();
        let shown = quoted(text.lines().nth(line).unwrap_or_default().trim());
        Fault::new(format!("{shown}: {message}")).at_line(line as u64 + 1)
    })
}

/// Rewords serde's "unknown field `x`, expected one of `a`, `b`" around the nearest name.
fn misspelt(message: &str) -> Option<String> {
    let mut names = message.strip_prefix("unknown ")?.split('`').skip(1).step_by(2);
    let (wrong, known) = (names.next()?, names.map(str::to_owned).collect::<Vec<_>>());
    let nearest = known.iter().min_by_key(|name| strsim::damerau_levenshtein(name, wrong))?;
    let hint = if strsim::damerau_levenshtein(nearest, wrong) <= 3 {
        format!(" Did you mean {nearest}?")
    } else {
        String::new()
    };
    Some(format!("{wrong} is not known.{hint} Use {}", listed(&known, "or")))
}
