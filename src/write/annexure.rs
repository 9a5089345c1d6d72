//! A desk notice with the columns of an exchange's annexure. The circular reader reads it back.

use std::io::{self, Write};

use super::Report;
use crate::adjust::dividend::{DividendBasis, DividendTest};
use crate::adjust::scheme::FreshStrikes;
use crate::adjust::{Expiry, Outcome, ResultFinding, Rule, Rung};
use crate::model::text::format_date;
use crate::model::{Date, Origin, Price, Scenario, Scheme, Shares, Symbol};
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
    write_annexures(scenario, outcome, out)?;
    write_remarks(report, scenario, out)
}

fn write_remarks(report: &Report, scenario: &Scenario, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{REMARKS}")?;
    if !report.doubt.is_empty() {
        writeln!(out, "- In doubt: {}.", report.doubt)?;
    }

    if let Some(action) = &scenario.terms.action {
        write_remark(&format!("{}.", action.in_words()), out)?;
    }
    for source in &scenario.sources {
        write_remark(&format!("From {source}."), out)?;
    }
    for finding in &report.findings {
        write_remark(&finding.text, out)?;
    }
    Ok(())
}

fn write_remark(text: &str, out: &mut impl Write) -> io::Result<()> {
    let options = textwrap::Options::new(100).initial_indent("- ").subsequent_indent("  ");
    writeln!(out, "{}", textwrap::fill(text, options))
}

/// The labelled lines at the head of the notice, as far as their values are known.
fn particulars(scenario: &Scenario, outcome: &Outcome) -> Vec<(&'static str, String)> {
    let Scenario { terms, rules, origins, .. } = scenario;
    let reference_price = terms.reference_price.or(price_that_left_out_dividend(outcome));
    let factor = outcome.rule.factor();
    let lines = [
        ("Symbol", Some(scenario.symbol.to_string())),
        ("Terms", terms.action.as_ref().map(ToString::to_string)),
        ("Ex-date", terms.ex_date.map(format_date)),
        ("Close price", terms.close.map(|close| close.to_string())),
        ("Reference price", reference_price.map(|price| price.to_string())),
        ("Adjustment factor", factor.map(|factor| factor.value().to_string())),
        ("Factor decimals", factor.map(|_| rules.factor_decimals.get().to_string())),
        ("Existing market lot", unless_worked_back(outcome.old_lot, origins.lot)),
        ("Revised market lot", outcome.new_lot.map(|lot| lot.to_string())),
        ("Existing freeze limit", unless_worked_back(outcome.freeze.old, origins.freeze)),
        ("Revised freeze limit", outcome.freeze.new.map(|limit| limit.to_string())),
        ("Strike tick", Some(rules.strike_tick.to_string())),
        ("Futures tick", outcome.futures_tick().map(|tick| tick.to_string())),
    ];
    lines.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}

/// A worked-back figure is left out, so that reading the notice back cannot pass it off as known.
fn unless_worked_back(old: Option<Shares>, origin: Origin) -> Option<String> {
    if origin == Origin::WorkedBack {
        return None;
    }
    old.map(|old| old.to_string())
}

/// The loaded price by which a dividend was judged ordinary, if it was.
fn price_that_left_out_dividend(outcome: &Outcome) -> Option<Price> {
    outcome.findings.iter().find_map(|finding| match finding {
        ResultFinding::Dividend {
            test: DividendTest { basis: DividendBasis::Loaded(price), .. },
            deducted: false,
            ..
        } => Some(*price),
        _ => None,
    })
}

/// One numbered table of old and new figures.
struct Annexure {
    title: &'static str,
    instrument: &'static str,
    /// What the `Old` and `New` columns are headed with.
    figure: &'static str,
    rows: Vec<AnnexureRow>,
}

struct AnnexureRow {
    expiry: Date,
    old: String,
    new: String,
}

impl AnnexureRow {
    fn of_rung(expiry: &Expiry, rung: &Rung) -> Option<Self> {
        Some(Self {
            expiry: expiry.date,
            old: rung.before()?.to_string(),
            new: rung.after()?.to_string(),
        })
    }

    fn of_lot(expiry: &Expiry) -> Option<Self> {
        Some(Self {
            expiry: expiry.date,
            old: expiry.old_lot?.to_string(),
            new: expiry.new_lot?.to_string(),
        })
    }
}

impl Annexure {
    /// The annexures of strikes, of futures and, where expiries differ in them, of lots. One that
    /// would have no rows is left out.
    fn all(outcome: &Outcome) -> Vec<Self> {
        let mut strikes = Vec::new();
        let mut futures = Vec::new();
        for (expiry, rung) in outcome.rungs() {
            let Some(row) = AnnexureRow::of_rung(expiry, rung) else { continue };
            if rung.strike.is_some() {
                strikes.push(row);
            } else {
                futures.push(row);
            }
        }

        let mut all = vec![
            Self { title: "strikes", instrument: "OPTSTK", figure: "Strike Price", rows: strikes },
            Self { title: "futures", instrument: "FUTSTK", figure: "Base Price", rows: futures },
        ];
        if outcome.lots_vary() {
            let rows = outcome.expiries.iter().filter_map(AnnexureRow::of_lot).collect();
            all.push(Self { title: "sizes by expiry", instrument: "LOTSTK", figure: "Size", rows });
        }
        all.retain(|annexure| !annexure.rows.is_empty());
        all
    }

    fn write(&self, number: usize, symbol: &Symbol, out: &mut impl Write) -> io::Result<()> {
        let Self { title, instrument, figure, rows } = self;
        let width = symbol_width(symbol);
        let old = format!("Old {figure}");
        let new = format!("New {figure}");
        writeln!(out, "\nAnnexure {number}: {title}")?;
        writeln!(
            out,
            "Sr. No.  Instrument  {:width$}  Expiry date  {old:>16}  {new:>16}",
            "Symbol"
        )?;

        for (serial, AnnexureRow { expiry, old, new }) in (1..).zip(rows) {
            let expiry = format_date(*expiry).to_uppercase();
            writeln!(
                out,
                "{serial:>7}  {instrument:<10}  {symbol:width$}  {expiry}  {old:>16}  {new:>16}"
            )?;
        }
        Ok(())
    }
}

fn symbol_width(symbol: &Symbol) -> usize {
    symbol.as_str().len().max("Symbol".len())
}

/// Writes the tables of old and new figures, then the scheme of fresh strikes if there will be any.
fn write_annexures(scenario: &Scenario, outcome: &Outcome, out: &mut impl Write) -> io::Result<()> {
    let annexures = Annexure::all(outcome);
    for (number, annexure) in (1..).zip(&annexures) {
        annexure.write(number, &scenario.symbol, out)?;
    }

    if outcome.rule == Rule::Close {
        return Ok(());
    }
    let Some(FreshStrikes { scheme, origin, .. }) = FreshStrikes::of(scenario, outcome) else {
        return Ok(());
    };
    if origin == Origin::Estimated {
        let step = scheme.step.value().normalize();
        return writeln!(
            out,
            "\nThe strike scheme is not known. A step near {step} is an estimate."
        );
    }
    write_scheme(annexures.len() + 1, &scenario.symbol, scheme, out)
}

fn write_scheme(
    number: usize,
    symbol: &Symbol,
    scheme: Scheme,
    out: &mut impl Write,
) -> io::Result<()> {
    let width = symbol_width(symbol);
    writeln!(out, "\nAnnexure {number}: strike scheme")?;
    writeln!(out, "{:width$}  Step value  In-At-Out of the money  Additional intraday", "Symbol")?;

    let step = scheme.step.value().normalize();
    let counts = format!("{0}-1-{0}", scheme.each_side);
    let intraday = scheme.intraday.map(|more| more.to_string()).unwrap_or_default();
    writeln!(out, "{symbol:width$}  {step:>10}  {counts:>22}  {intraday:>19}")
}
