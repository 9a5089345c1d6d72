//! The demo: a made-up desk on one morning, with a fortnight of events and one break to find.

use super::drill::{Share, master_name};
use super::specimens::{self, Figures, File, book_row, dated_name, master_rows, table};
use crate::adjust::book::Carried;
use crate::model::text::day;
use crate::model::{Calendar, Date, OptionType, Position, Price, Quantity, Shares, Symbol};
use crate::present::Preview;
use crate::read::notation;

/// A made-up company, and its action in June 2026.
struct Company {
    symbol: &'static str,
    rupees: u32,
    step_in_paise: u32,
    lot: u64,
    action: &'static str,
    ex_day: u32,
}

const TODAY: u32 = 16;
/// Its action is in no list, so only the contracts show it.
const UNANNOUNCED: &str = "HALO";
/// Its circular has come.
const CONFIRMED: &str = "ACME";
/// The exchange has reset its freeze limit overnight.
const LIMIT_RESET: &str = "GROVE";
/// The back office has left this client's position in this symbol at its old quantity.
const BREAK: (&str, &str) = ("DEMO3", "BOLT");
const LOTS_AN_ORDER: u64 = 30;

#[rustfmt::skip]
const COMPANIES: [Company; 8] = [
    Company { symbol: "ACME", rupees: 528, step_in_paise: 1000, lot: 1350, action: "bonus 1:2", ex_day: 17 },
    Company { symbol: "BOLT", rupees: 2140, step_in_paise: 2000, lot: 400, action: "split 10:2", ex_day: TODAY },
    Company { symbol: "CEDAR", rupees: 760, step_in_paise: 1000, lot: 875, action: "dividend 32", ex_day: TODAY },
    Company { symbol: "DUNE", rupees: 240, step_in_paise: 250, lot: 3000, action: "rights 1:5 @ 120", ex_day: 22 },
    Company { symbol: "EMBER", rupees: 180, step_in_paise: 250, lot: 3850, action: "dividend 3.6", ex_day: 24 },
    Company { symbol: "FABLE", rupees: 1480, step_in_paise: 2000, lot: 475, action: "demerger", ex_day: 29 },
    Company { symbol: "GROVE", rupees: 2650, step_in_paise: 5000, lot: 275, action: "dividend 4", ex_day: 19 },
    Company { symbol: "HALO", rupees: 900, step_in_paise: 1000, lot: 700, action: "bonus 1:1", ex_day: TODAY },
];

/// Each position of the near month: client, symbol, type, strike and lots.
const POSITIONS: [(&str, &str, OptionType, u32, i64); 12] = {
    use OptionType::{Call, Future, Put};
    [
        ("DEMO1", "ACME", Future, 0, -2),
        ("DEMO1", "ACME", Call, 540, 2),
        ("DEMO2", "ACME", Future, 0, 40),
        ("DEMO2", "ACME", Put, 500, -3),
        ("DEMO4", "ACME", Call, 500, 1),
        ("DEMO1", "BOLT", Future, 0, 3),
        ("DEMO3", "BOLT", Call, 2200, 5),
        ("DEMO4", "BOLT", Put, 2100, -2),
        ("DEMO2", "CEDAR", Call, 780, -4),
        ("DEMO3", "DUNE", Future, 0, -4),
        ("DEMO4", "EMBER", Put, 175, 2),
        ("DEMO1", "FABLE", Future, 0, -2),
    ]
};

const SHARES: [&str; 3] = ["DEMO1,ACME,,EQ,,2700", "DEMO3,DUNE,,EQ,,12000", "DEMO1,FABLE,,EQ,,500"];

const ORDERS: [&str; 5] = [
    "DEMO2,ACME,2026-06-30,FUT,,sell,54000,510,509,528,open",
    "DEMO2,ACME,2026-06-30,FUT,,sell,13500,560,560,528,open",
    "DEMO1,ACME,2026-06-30,CE,540,sell,2700,,21,13.25,open",
    "DEMO4,ACME,2026-06-30,CE,500,buy,1350,,30,34.10,complete",
    "DEMO1,FABLE,2026-06-30,FUT,,buy,950,1530,1532,1480,open",
];

fn in_june(day: u32) -> Option<Date> {
    Date::from_ymd_opt(2026, 6, day)
}

/// The morning that the demo's files are of.
pub fn today() -> Date {
    in_june(TODAY).unwrap_or_default()
}

impl Company {
    fn preview(&self, lots_an_order: u64) -> Option<Preview> {
        let share = Share {
            symbol: Symbol::new(self.symbol).ok()?,
            rupees: self.rupees,
            step: Price::paise(self.step_in_paise),
            lot: Shares::try_from(self.lot).ok()?,
            freeze: Shares::try_from(self.lot * lots_an_order).ok()?,
        };
        Some(share.preview(
            notation::action(self.action).ok(),
            in_june(self.ex_day)?,
            share.price(),
        ))
    }

    /// Its rows of the master that describes today, or else yesterday.
    fn contracts(&self, first_token: usize, written: Date, is_todays: bool) -> Option<Vec<String>> {
        let is_reset = is_todays && self.symbol == LIMIT_RESET;
        let preview = self.preview(if is_reset { LOTS_AN_ORDER + 10 } else { LOTS_AN_ORDER })?;
        let figures =
            if is_todays && self.ex_day == TODAY { Figures::New(None) } else { Figures::Old };
        master_rows(&preview, figures, first_token, written)
    }
}

/// Every file of the desk's folder.
pub fn files() -> Option<Vec<File>> {
    let calendar = Calendar::default();
    let (today, yesterday) = (today(), calendar.trading_day_before(today()));
    let previews: Vec<Preview> =
        COMPANIES.iter().map(|company| company.preview(LOTS_AN_ORDER)).collect::<Option<_>>()?;
    let confirmed =
        previews.iter().find(|preview| preview.scenario.symbol.as_str() == CONFIRMED)?;
    let closes = previews
        .iter()
        .filter_map(|Preview { scenario, .. }| Some((&scenario.symbol, scenario.terms.close?)));

    let header = "client,symbol,expiry,option_type,strike,side,quantity,trigger,limit,ltp,status";
    let mut files = vec![
        (dated_name("corporate_actions", today), action_list(&previews)?.1),
        master(calendar.trading_day_before(yesterday), false)?,
        master(yesterday, true)?,
        specimens::closes(yesterday, closes),
        book(&previews, yesterday)?,
        book(&previews, today)?,
        (dated_name("orders", today), table(header, ORDERS.map(str::to_owned))),
        ("ACME_circular.txt".to_owned(), specimens::circular(confirmed, |_, new| Some(new))?),
    ];
    files.extend(margin_files(yesterday, today));
    Some(files)
}

fn action_list(previews: &[Preview]) -> Option<File> {
    let announced =
        previews.iter().filter(|preview| preview.scenario.symbol.as_str() != UNANNOUNCED);
    specimens::action_list(announced.filter_map(|Preview { scenario, .. }| {
        Some((&scenario.symbol, scenario.terms.action.as_ref()?, scenario.terms.ex_date?))
    }))
}

fn master(written: Date, is_todays: bool) -> Option<File> {
    let mut rows = Vec::new();
    for (number, company) in (1..).zip(&COMPANIES) {
        rows.extend(company.contracts(number * 1_000, written, is_todays)?);
    }
    Some((master_name(written), specimens::master(rows)))
}

fn book(previews: &[Preview], date: Date) -> Option<File> {
    let mut rows = Vec::new();
    for (client, symbol, option_type, strike, lots) in POSITIONS {
        let Preview { scenario, outcome, .. } =
            previews.iter().find(|preview| preview.scenario.symbol.as_str() == symbol)?;
        let strike = (option_type != OptionType::Future).then(|| Price::paise(strike * 100));
        let old_quantity = lots * outcome.old_lot?.get();
        let contract = Position::new(
            outcome.expiries.first()?.date,
            option_type,
            strike,
            Quantity::try_from(old_quantity).ok()?,
        );
        let held = Position { client: Some(client.into()), ..contract };

        let carried = Carried::of(&held, scenario, outcome);
        let (strike, quantity) = match scenario.terms.ex_date <= Some(date) {
            true if (client, symbol) == BREAK => (carried.strike, old_quantity),
            true => (carried.strike, carried.quantity?),
            false => (strike, old_quantity),
        };
        rows.push(book_row(&scenario.symbol, &held, strike, quantity));
    }

    rows.extend(SHARES.map(str::to_owned));
    Some(specimens::book(date, rows))
}

/// NSE's volatilities of last evening, and its exposure margins for today.
fn margin_files(yesterday: Date, today: Date) -> [File; 2] {
    let symbols = || COMPANIES.iter().map(|company| company.symbol);
    let volatilities = symbols().map(|symbol| format!("{},{symbol},0.0215", day(yesterday)));
    let exposures = symbols().map(|symbol| format!("{symbol},OTH,3.5"));
    [
        (
            dated_name("FOVOLT", yesterday),
            table("Date,Symbol,Applicable Daily Volatility", volatilities),
        ),
        (
            dated_name("ael", today),
            table("Symbol,Instrument Type,Total applicable ELM%", exposures),
        ),
    ]
}
