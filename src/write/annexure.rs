//! A desk notice with the columns of an exchange's annexure. The circular reader reads it back.

use std::io::{self, Write};

use super::Report;
use crate::adjust::scheme::Fresh;
use crate::adjust::{Outcome, ResultFinding, Rule, dividend};
use crate::model::text::day;
use crate::model::{Date, Origin, Scenario, Shares};
use crate::read::circular::REMARKS;

pub fn notice(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let Some((scenario, outcome)) = report.subject else {
        return Err(io::Error::other(
            "an annexure describes one symbol's adjustment: use adjust with --symbol, or another format",
        ));
    };
    writeln!(out, "exdate desk notice: adjustment of futures and options contracts")?;
    writeln!(out, "This is a preview, computed by exdate. It is not an exchange document.\n")?;
    for (label, value) in particulars(scenario, outcome) {
        writeln!(out, "{label:<22} : {value}")?;
    }
    tables(scenario, outcome, out)?;
    writeln!(out, "\n{REMARKS}")?;
    if !report.doubt.is_empty() {
        writeln!(out, "- In doubt: {}.", report.doubt)?;
    }
    let words = scenario.terms.action.iter().map(|action| format!("{}.", action.in_words()));
    let sources = scenario.sources.iter().map(|source| format!("From {source}."));
    for remark in
        words.chain(sources).chain(report.findings.iter().map(|remark| remark.text.clone()))
    {
        writeln!(
            out,
            "{}",
            textwrap::fill(
                &remark,
                textwrap::Options::new(100).initial_indent("- ").subsequent_indent("  ")
            )
        )?;
    }
    Ok(())
}

fn particulars(scenario: &Scenario, outcome: &Outcome) -> Vec<(&'static str, String)> {
    let (terms, rules, origins) = (&scenario.terms, scenario.rules, scenario.origins);
    // A worked-back figure is left out, so that reading the notice back cannot pass it off as known.
    let known = |old: Option<Shares>, origin| {
        old.filter(|_| origin != Origin::WorkedBack).map(|old| old.to_string())
    };
    let left_out_at = outcome.findings.iter().find_map(|finding| match finding {
        ResultFinding::Dividend {
            test: dividend::Test { basis: dividend::Basis::Loaded(price), .. },
            deducted: false,
            ..
        } => Some(*price),
        _ => None,
    });
    let factor = outcome.rule.factor();
    let lines = [
        ("Symbol", Some(scenario.symbol.to_string())),
        ("Terms", terms.action.as_ref().map(ToString::to_string)),
        ("Ex-date", terms.ex_date.map(day)),
        ("Close price", terms.close.map(|close| close.to_string())),
        ("Reference price", terms.reference_price.or(left_out_at).map(|price| price.to_string())),
        ("Adjustment factor", factor.map(|factor| factor.value().to_string())),
        ("Factor decimals", factor.map(|_| rules.factor_decimals.get().to_string())),
        ("Existing market lot", known(outcome.old_lot, origins.lot)),
        ("Revised market lot", outcome.new_lot.map(|lot| lot.to_string())),
        ("Existing freeze limit", known(outcome.freeze.old, origins.freeze)),
        ("Revised freeze limit", outcome.freeze.new.map(|limit| limit.to_string())),
        ("Strike tick", Some(rules.strike_tick.to_string())),
        ("Futures tick", outcome.futures_tick().map(|tick| tick.to_string())),
    ];
    lines.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

type Row = (Date, String, String);

fn tables(scenario: &Scenario, outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let symbol = &scenario.symbol;
    let width = symbol.as_str().len().max(6);
    let mut number = 0;
    let mut annexure = |title: &str, code: &str, what: &str, rows: Vec<Row>| {
        if !rows.is_empty() {
            number += 1;
            let (old, new) = (format!("Old {what}"), format!("New {what}"));
            writeln!(
                out,
                "\nAnnexure {number}: {title}\nSr. No.  Instrument  {:width$}  Expiry date  {old:>16}  {new:>16}",
                "Symbol"
            )?;
        }
        rows.iter().zip(1..).try_for_each(|((expiry, old, new), serial)| {
            writeln!(
                out,
                "{serial:>7}  {code:<10}  {symbol:width$}  {}  {old:>16}  {new:>16}",
                day(*expiry).to_uppercase()
            )
        })
    };
    let moved = |futures: bool| {
        let rungs = outcome.rungs().filter(|(_, rung)| rung.strike.is_none() == futures);
        rungs
            .filter_map(|(expiry, rung)| {
                Some((expiry.date, rung.before()?.to_string(), rung.after()?.to_string()))
            })
            .collect()
    };
    annexure("strikes", "OPTSTK", "Strike Price", moved(false))?;
    annexure("futures", "FUTSTK", "Base Price", moved(true))?;
    if outcome.lots_vary() {
        let lots = outcome
            .expiries
            .iter()
            .filter_map(|e| Some((e.date, e.old_lot?.to_string(), e.new_lot?.to_string())));
        annexure("sizes by expiry", "LOTSTK", "Size", lots.collect())?;
    }
    let Some(Fresh { scheme, origin, .. }) =
        Fresh::of(scenario, outcome).filter(|_| outcome.rule != Rule::Close)
    else {
        return Ok(());
    };
    if origin == Origin::Estimated {
        return writeln!(
            out,
            "\nThe strike scheme is not known. A step near {} is an estimate.",
            scheme.step.value().normalize()
        );
    }
    let (step, counts) = (scheme.step.value().normalize(), format!("{0}-1-{0}", scheme.each_side));
    writeln!(
        out,
        "\nAnnexure {}: strike scheme\n{:width$}  Step value  In-At-Out of the money  Additional intraday",
        number + 1,
        "Symbol"
    )?;
    writeln!(
        out,
        "{symbol:width$}  {step:>10}  {counts:>22}  {:>19}",
        scheme.intraday.map(|more| more.to_string()).unwrap_or_default()
    )
}
