//! Made-up files in the exchange's layouts, for rehearsals and the demo. They are read like any
//! others.

use rust_decimal::Decimal;

use crate::model::text::{format_date, text_or_empty};
use crate::model::{
    Action, ActionKind, ActionPart, Date, OptionType, Position, Price, Scenario, Symbol,
};
use crate::present::Preview;
use crate::read::date::nse_seconds;

const FACE_VALUE: u32 = 10;

/// A file's name and its text.
pub type Specimen = (String, String);

pub fn table(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    format!("{header}\n{}\n", Vec::from_iter(rows).join("\n"))
}

/// `book_15062026.csv`
pub fn dated_name(stem: &str, date: Date) -> String {
    format!("{stem}_{}.csv", date.format("%d%m%Y"))
}

/// NSE's list of actions, each with its symbol and ex-date.
pub fn action_list<'a>(
    events: impl IntoIterator<Item = (&'a Symbol, &'a Action, Date)>,
) -> Option<Specimen> {
    let mut rows = Vec::new();
    for (symbol, action, ex_date) in events {
        let (face_value, purpose) = face_value_and_purpose(action)?;
        rows.push(format!("{symbol},EQ,{purpose},{face_value},{}", format_date(ex_date)));
    }

    let text = table("SYMBOL,SERIES,PURPOSE,FACE VALUE,EX-DATE", rows);
    Some(("corporate_actions.csv".to_owned(), text))
}

/// An action as NSE's list words it. The only other kind that is made up is a demerger.
fn face_value_and_purpose(action: &Action) -> Option<(Decimal, String)> {
    let usual = Decimal::from(FACE_VALUE);
    Some(match action.parts() {
        [ActionPart::Bonus(ratio)] => (usual, format!("Bonus {ratio}")),
        [ActionPart::Split(ratio)] => {
            let (old, new) = (ratio.a(), ratio.b());
            (old, format!("Face Value Split From Rs {old} Per Share To Rs {new} Per Share"))
        }
        [ActionPart::Rights(ratio, price)] => {
            (usual, format!("Rights {ratio} @ Premium Rs {}", price.as_ref()?.value() - usual))
        }
        [ActionPart::Dividend(amount)] => (usual, format!("Dividend - Rs {amount} Per Share")),
        _ => (usual, "Demerger".to_owned()),
    })
}

/// A cash bhavcopy.
pub fn closes<'a>(date: Date, closes: impl IntoIterator<Item = (&'a Symbol, Price)>) -> Specimen {
    let rows = closes
        .into_iter()
        .map(|(symbol, close)| format!("{symbol},EQ,{},{close}", format_date(date)));
    (dated_name("sec_bhavdata_full", date), table("SYMBOL,SERIES,DATE1,CLOSE_PRICE", rows))
}

/// NSE's name for the master that it writes on an evening.
pub fn master_name(written: Date) -> String {
    dated_name("NSE_FO_contract", written)
}

/// A strike as a faulty file has it.
pub fn a_tick_off(strike: Price) -> Option<Price> {
    Price::new(strike.value() + Price::from_paise(5).value()).ok()
}

/// Which of a preview's figures a contract master has.
#[derive(Clone, Copy)]
pub enum MasterFigures<'a> {
    Old,
    New,
    /// The new figures, with the strike of this position a tick off.
    NewWithFaultAt(&'a Position),
}

/// One symbol's rows of a contract master that was written on this evening, under the header of
/// [`master`]. Strikes and prices are in paise, and tokens count up from `first_token`.
pub fn master_rows(
    preview: &Preview,
    figures: MasterFigures,
    first_token: usize,
    written: Date,
) -> Option<Vec<String>> {
    let symbol = &preview.scenario.symbol;
    let freeze = preview.outcome.freeze;
    let written = nse_seconds(written, 20)?;

    let mut rows = Vec::new();
    for (expiry, rung) in preview.outcome.rungs() {
        let (figure, lot, limit) = match figures {
            MasterFigures::Old => (rung.before()?, expiry.old_lot?, freeze.old?),
            MasterFigures::NewWithFaultAt(held)
                if (held.expiry, held.strike) == (expiry.date, rung.strike) =>
            {
                (a_tick_off(rung.after()?)?, expiry.new_lot?, freeze.new?)
            }
            MasterFigures::New | MasterFigures::NewWithFaultAt(_) => {
                (rung.after()?, expiry.new_lot?, freeze.new?)
            }
        };
        let paise = (figure.value() * Decimal::ONE_HUNDRED).trunc().to_string();
        let expires = nse_seconds(expiry.date, 15)?;
        // NSE writes the limit plus one, which is the first quantity that is refused.
        let frozen = limit.get() + 1;

        for side in rung.types() {
            let (instrument, strike, code, price) = match side {
                OptionType::Future => ("FUTSTK", "-1", "XX", paise.as_str()),
                OptionType::Call | OptionType::Put | OptionType::Both => {
                    ("OPTSTK", paise.as_str(), side.code(), "")
                }
            };
            let token = first_token + rows.len();
            rows.push(format!(
                "{token},{instrument},{symbol},{expires},{strike},{code},{lot},5,{price},{frozen},{written}"
            ));
        }
    }
    Some(rows)
}

pub fn master(rows: Vec<String>) -> String {
    let header = "FinInstrmId,FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,NewBrdLotQty,\
                  BidIntrvl,BasePric,MaxTradQty,StockRcrdDt";
    table(header, rows)
}

/// A position's row of a book, at this strike and quantity.
pub fn book_row(symbol: &Symbol, held: &Position, strike: Option<Price>, quantity: i64) -> String {
    let client = held.client.as_deref().unwrap_or_default();
    let strike = text_or_empty(strike);
    format!("{client},{symbol},{},{},{strike},{quantity}", held.expiry, held.option_type.code())
}

pub fn book(date: Date, rows: Vec<String>) -> Specimen {
    (dated_name("book", date), table("client,symbol,expiry,option_type,strike,quantity", rows))
}

/// A circular. Given a row's serial number and its true new strike, `printed` returns the strike to
/// print, or `None` to lose that row.
pub fn circular(
    preview: &Preview,
    printed: impl Fn(usize, Price) -> Option<Price>,
) -> Option<String> {
    let Preview { scenario: Scenario { symbol, terms, .. }, outcome, .. } = preview;
    let action = terms.action.as_ref()?;

    let mut lines = vec![
        format!("Adjustment of Futures and Options contracts in the security {symbol}\n"),
        format!("Symbol : {symbol}"),
        format!("Terms : {action}"),
        format!("Ex-date : {}", format_date(terms.ex_date?)),
    ];
    if action.has(ActionKind::Rights) {
        lines.push(format!("Close price : {}", terms.close?));
    }
    if let Some(factor) = outcome.rule.factor() {
        lines.push(format!("Adjustment factor : {}", factor.value()));
        lines.push(format!("Revised market lot : {}", outcome.new_lot?));
        lines.push(format!("Revised freeze limit : {}", outcome.freeze.new?));
    }

    if !action.ends_contracts() {
        lines.push(
            "\nSr. No.  Instrument  Symbol  Expiry date  Old Strike Price  New Strike Price"
                .to_owned(),
        );
    }
    let strikes = outcome
        .rungs()
        .filter_map(|(expiry, rung)| Some((expiry.date, rung.strike?, rung.after()?)));
    for (serial, (expiry, old, new)) in (1..).zip(strikes) {
        let Some(new) = printed(serial, new) else { continue };
        let expiry = format_date(expiry).to_uppercase();
        lines.push(format!("{serial}  OPTSTK  {symbol}  {expiry}  {old}  {new}"));
    }

    Some(table("SPECIMEN for practice. Not an exchange document.\n", lines))
}
