//! What lies in the desk's folder at each task, in the layouts of the real files. A fault is in a file only for the
//! task that should find it, so that a miss does not spoil the tasks after it.

use rust_decimal::Decimal;

use super::case::{Case, Fault};
use super::{Stage, Step};
use crate::adjust::Outcome;
use crate::learn::drill::master_name;
use crate::model::text::{day, shown};
use crate::model::{Calendar, Date, Kind, OptionType, Part, Position, Price, Symbol};
use crate::present::Preview;
use crate::read::date::nse_seconds;

/// It has been renamed, so that only its content tells its day.
pub const TONIGHTS_FILE: &str = "contracts_tonight.csv";
pub const CIRCULAR: &str = "circular.txt";

const FACE_VALUE: u32 = 10;

/// Each file's name and text.
pub fn for_step(case: &Case, step: Step) -> Option<Vec<(String, String)>> {
    let (fault, day_before) =
        (case.fault_in(step), |day| Calendar::default().trading_day_before(day));
    let master_of = |written, fault| Some((master_name(written), master(case, written, fault)?));
    let mut files = vec![("corporate_actions.csv".to_owned(), action_list(case)?)];
    if step.stage() == Stage::Announcement {
        let yesterday = day_before(case.announced);
        files.extend([
            master_of(yesterday, None)?,
            closes(case, yesterday),
            book(case, yesterday, None)?,
        ]);
        return Some(files);
    }
    files.extend([closes(case, case.last_cum_day), book(case, case.last_cum_day, None)?]);
    if step == Step::TonightsFile {
        let written =
            if fault.is_some() { case.last_cum_day } else { day_before(case.last_cum_day) };
        files.push(master_of(day_before(case.announced), None)?);
        files.push((TONIGHTS_FILE.to_owned(), master(case, written, None)?));
        return Some(files);
    }
    files.extend([
        master_of(day_before(case.last_cum_day), None)?,
        (CIRCULAR.to_owned(), circular(case, fault)?),
    ]);
    if step.stage() == Stage::Morning {
        files.push(master_of(case.last_cum_day, fault)?);
    }
    if step >= Step::Book {
        files.push(book(case, case.ex_date, fault)?);
    }
    Some(files)
}

pub fn book_name(day: Date) -> String {
    format!("book_{}.csv", day.format("%d%m%Y"))
}

fn lines(header: &str, rows: Vec<String>) -> String {
    format!("{header}\n{}\n", rows.join("\n"))
}

fn action_list(case: &Case) -> Option<String> {
    let (face_value, purpose) = match case.action.parts() {
        [Part::Bonus(ratio)] => (FACE_VALUE.into(), format!("Bonus {ratio}")),
        [Part::Split(ratio)] => (
            ratio.a(),
            format!(
                "Face Value Split From Rs {} Per Share To Rs {} Per Share",
                ratio.a(),
                ratio.b()
            ),
        ),
        [Part::Rights(ratio, price)] => {
            let premium = price.as_ref()?.value() - Decimal::from(FACE_VALUE);
            (FACE_VALUE.into(), format!("Rights {ratio} @ Premium Rs {premium}"))
        }
        [Part::Dividend(amount)] => {
            (FACE_VALUE.into(), format!("Dividend - Rs {amount} Per Share"))
        }
        _ => (FACE_VALUE.into(), "Demerger".to_owned()),
    };
    let (other, dividend) = (&case.other.symbol, case.other_dividend);
    let rows = vec![
        format!("{},EQ,{purpose},{face_value},{}", case.share.symbol, day(case.ex_date)),
        format!(
            "{other},EQ,Dividend - Rs {dividend} Per Share,{FACE_VALUE},{}",
            day(case.other_ex_date())
        ),
    ];
    Some(lines("SYMBOL,SERIES,PURPOSE,FACE VALUE,EX-DATE", rows))
}

fn closes(case: &Case, date: Date) -> (String, String) {
    let close = if date == case.last_cum_day { case.close } else { case.share.price() };
    let rows = [(&case.share.symbol, close), (&case.other.symbol, case.other.price())];
    let rows = rows.map(|(symbol, close)| format!("{symbol},EQ,{},{close}", day(date)));
    (
        format!("sec_bhavdata_full_{}.csv", date.format("%d%m%Y")),
        lines("SYMBOL,SERIES,DATE1,CLOSE_PRICE", rows.into()),
    )
}

/// A strike as a faulty file has it.
pub fn a_tick_off(strike: Price) -> Option<Price> {
    Price::new(strike.value() + Price::paise(5).value()).ok()
}

#[derive(Clone, Copy)]
enum Terms<'a> {
    Old,
    /// The position, if any, is at the strike that is a tick off.
    New(Option<&'a Position>),
}

fn contracts(
    preview: &Preview,
    terms: Terms,
    first_token: usize,
    written: Date,
) -> Option<Vec<String>> {
    let (symbol, Outcome { freeze, .. }) = (&preview.scenario.symbol, &preview.outcome);
    let paise = |price: Price| (price.value() * Decimal::ONE_HUNDRED).trunc();
    let mut rows = Vec::new();
    for (expiry, rung) in preview.outcome.rungs() {
        let (figure, lot, limit) = match terms {
            Terms::Old => (rung.before()?, expiry.old_lot?, freeze.old?),
            Terms::New(Some(held)) if (held.expiry, held.strike) == (expiry.date, rung.strike) => {
                (a_tick_off(rung.after()?)?, expiry.new_lot?, freeze.new?)
            }
            Terms::New(_) => (rung.after()?, expiry.new_lot?, freeze.new?),
        };
        for side in rung.types() {
            let (instrument, strike, code, price) = match side {
                OptionType::Future => ("FUTSTK", "-1".to_owned(), "XX", paise(figure).to_string()),
                _ => ("OPTSTK", paise(figure).to_string(), side.code(), String::new()),
            };
            let (token, expires, written) = (
                first_token + rows.len(),
                nse_seconds(expiry.date, 15)?,
                nse_seconds(written, 20)?,
            );
            // The file has the first quantity that is frozen.
            let frozen = limit.get() + 1;
            rows.push(format!(
                "{token},{instrument},{symbol},{expires},{strike},{code},{lot},5,{price},{frozen},{written}"
            ));
        }
    }
    Some(rows)
}

fn master(case: &Case, written: Date, fault: Option<Fault>) -> Option<String> {
    let mut rows = if written < case.last_cum_day {
        contracts(&case.preview, Terms::Old, 1_000, written)?
    } else if case.kind == Kind::Demerger {
        let mut smaller = case.share.clone();
        smaller.rupees = smaller.rupees * 4 / 5;
        contracts(
            &smaller.preview(None, case.ex_date, smaller.price()),
            Terms::Old,
            2_000,
            written,
        )?
    } else {
        let off = Some(case.victim()).filter(|_| fault == Some(Fault::TickOffInContracts));
        contracts(&case.preview, Terms::New(off), 1_000, written)?
    };
    rows.extend(contracts(&case.other_contracts(), Terms::Old, 3_000, written)?);
    let header = "FinInstrmId,FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,NewBrdLotQty,BidIntrvl,BasePric,MaxTradQty,StockRcrdDt";
    Some(lines(header, rows))
}

fn book(case: &Case, date: Date, fault: Option<Fault>) -> Option<(String, String)> {
    let row = |symbol: &Symbol, held: &Position, strike: Option<Price>, quantity: i64| {
        let (client, strike) = (held.client.as_deref().unwrap_or_default(), shown(strike));
        format!("{client},{symbol},{},{},{strike},{quantity}", held.expiry, held.option_type.code())
    };
    let (symbol, mut rows) = (&case.share.symbol, Vec::new());
    for held in case.preview.scenario.positions.iter() {
        let carried = case.carried(held);
        if date < case.ex_date {
            rows.push(row(symbol, held, held.strike, held.quantity.get()));
        } else if fault == Some(Fault::OldStrike) && held == case.victim() {
            rows.push(row(
                symbol,
                held,
                held.strike,
                carried.quantity.unwrap_or(held.quantity.get()),
            ));
        } else if !carried.has_ended() {
            rows.push(row(symbol, held, carried.strike, carried.quantity?));
        }
    }
    rows.extend(
        case.other_positions
            .iter()
            .map(|held| row(&case.other.symbol, held, None, held.quantity.get())),
    );
    Some((book_name(date), lines("client,symbol,expiry,option_type,strike,quantity", rows)))
}

fn circular(case: &Case, fault: Option<Fault>) -> Option<String> {
    let (symbol, outcome) = (&case.share.symbol, &case.preview.outcome);
    let mut rows = vec![
        format!("Adjustment of Futures and Options contracts in the security {symbol}\n"),
        format!("Symbol : {symbol}"),
        format!("Terms : {}", case.action),
        format!("Ex-date : {}", day(case.ex_date)),
    ];
    if case.kind == Kind::Rights {
        rows.push(format!("Close price : {}", case.close));
    }
    if let Some(factor) = outcome.rule.factor() {
        rows.push(format!("Adjustment factor : {}", factor.value()));
        rows.push(format!("Revised market lot : {}", outcome.new_lot?));
        rows.push(format!("Revised freeze limit : {}", outcome.freeze.new?));
    }
    if case.kind != Kind::Demerger {
        rows.push(
            "\nSr. No.  Instrument  Symbol  Expiry date  Old Strike Price  New Strike Price"
                .to_owned(),
        );
    }
    let strikes = outcome
        .rungs()
        .filter_map(|(expiry, rung)| Some((expiry.date, rung.strike?, rung.after()?)));
    for (serial, (expiry, old, new)) in (1..).zip(strikes) {
        let new = match fault.filter(|_| Some(serial) == case.serial(case.victim())) {
            Some(Fault::LostRow) => continue,
            Some(Fault::TickOffInCircular) => a_tick_off(new)?,
            _ => new,
        };
        rows.push(format!(
            "{serial}  OPTSTK  {symbol}  {}  {old}  {new}",
            day(expiry).to_uppercase()
        ));
    }
    Some(lines("SPECIMEN for a rehearsal. Not an exchange document.\n", rows))
}
