//! The demo: a made-up desk on one morning, with a fortnight of events and one break to find.

use super::drill::Share;
use super::specimens::{
    self, MasterFigures, Specimen, book_row, dated_name, master_name, master_rows, table,
};
use crate::adjust::book::CarriedPosition;
use crate::model::text::format_date;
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

/// The demo's day of June 2026.
const TODAY: u32 = 16;
/// The company whose action is in no list, so that only the contracts show it.
const UNANNOUNCED: &str = "HALO";
/// The company whose circular has come.
const CONFIRMED: &str = "ACME";
/// The company whose freeze limit the exchange has reset overnight.
const LIMIT_RESET: &str = "GROVE";
/// The client and symbol of the position that the back office has left at its old quantity.
const BREAK: (&str, &str) = ("DEMO3", "BOLT");
/// Each company's freeze limit, in lots.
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

/// The book's rows of shares held, which have no expiry or strike.
const SHARES: [&str; 3] = ["DEMO1,ACME,,EQ,,2700", "DEMO3,DUNE,,EQ,,12000", "DEMO1,FABLE,,EQ,,500"];

const ORDERS_HEADER: &str =
    "client,symbol,expiry,option_type,strike,side,quantity,trigger,limit,ltp,status";
const ORDERS: [&str; 5] = [
    "DEMO2,ACME,2026-06-30,FUT,,sell,54000,510,509,528,open",
    "DEMO2,ACME,2026-06-30,FUT,,sell,13500,560,560,528,open",
    "DEMO1,ACME,2026-06-30,CE,540,sell,2700,,21,13.25,open",
    "DEMO4,ACME,2026-06-30,CE,500,buy,1350,,30,34.10,complete",
    "DEMO1,FABLE,2026-06-30,FUT,,buy,950,1530,1532,1480,open",
];

/// The day that a contract master describes. It is written on the trading evening before.
#[derive(Clone, Copy, PartialEq)]
enum MasterOf {
    Yesterday,
    Today,
}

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
            step: Price::from_paise(self.step_in_paise),
            lot: Shares::try_from(self.lot).ok()?,
            freeze: Shares::try_from(self.lot * lots_an_order).ok()?,
        };
        let action = notation::action(self.action).ok();
        Some(share.preview(action, in_june(self.ex_day)?, share.price()))
    }

    fn master_rows(&self, of: MasterOf, first_token: usize, written: Date) -> Option<Vec<String>> {
        let is_reset = of == MasterOf::Today && self.symbol == LIMIT_RESET;
        let preview = self.preview(if is_reset { LOTS_AN_ORDER + 10 } else { LOTS_AN_ORDER })?;

        let has_gone_ex = of == MasterOf::Today && self.ex_day == TODAY;
        let figures = if has_gone_ex { MasterFigures::New } else { MasterFigures::Old };
        master_rows(&preview, figures, first_token, written)
    }
}

/// Every file of the desk's folder.
pub fn files() -> Option<Vec<Specimen>> {
    let calendar = Calendar::default();
    let today = today();
    let yesterday = calendar.trading_day_before(today);

    let previews: Vec<Preview> =
        COMPANIES.iter().map(|company| company.preview(LOTS_AN_ORDER)).collect::<Option<_>>()?;
    let confirmed = preview_of(&previews, CONFIRMED)?;
    let closes = previews
        .iter()
        .filter_map(|Preview { scenario, .. }| Some((&scenario.symbol, scenario.terms.close?)));
    let (_, actions) = action_list(&previews)?;

    Some(vec![
        (dated_name("corporate_actions", today), actions),
        master(MasterOf::Yesterday, calendar.trading_day_before(yesterday))?,
        master(MasterOf::Today, yesterday)?,
        specimens::closes(yesterday, closes),
        book(&previews, yesterday)?,
        book(&previews, today)?,
        (dated_name("orders", today), table(ORDERS_HEADER, ORDERS.map(str::to_owned))),
        ("ACME_circular.txt".to_owned(), specimens::circular(confirmed, |_, new| Some(new))?),
        volatilities(yesterday),
        exposure_margins(today),
    ])
}

fn preview_of<'a>(previews: &'a [Preview], symbol: &str) -> Option<&'a Preview> {
    previews.iter().find(|preview| preview.scenario.symbol.as_str() == symbol)
}

fn action_list(previews: &[Preview]) -> Option<Specimen> {
    let announced =
        previews.iter().filter(|preview| preview.scenario.symbol.as_str() != UNANNOUNCED);
    specimens::action_list(announced.filter_map(|Preview { scenario, .. }| {
        Some((&scenario.symbol, scenario.terms.action.as_ref()?, scenario.terms.ex_date?))
    }))
}

fn master(of: MasterOf, written: Date) -> Option<Specimen> {
    let mut rows = Vec::new();
    for (number, company) in (1..).zip(&COMPANIES) {
        rows.extend(company.master_rows(of, number * 1_000, written)?);
    }
    Some((master_name(written), specimens::master(rows)))
}

fn book(previews: &[Preview], date: Date) -> Option<Specimen> {
    let mut rows = Vec::new();
    for (client, symbol, option_type, strike, lots) in POSITIONS {
        let Preview { scenario, outcome, .. } = preview_of(previews, symbol)?;
        let expiry = outcome.expiries.first()?.date;
        let strike = match option_type {
            OptionType::Future => None,
            OptionType::Call | OptionType::Put | OptionType::Both => {
                Some(Price::from_paise(strike * 100))
            }
        };
        let old_quantity = lots * outcome.old_lot?.get();
        let held = Position {
            client: Some(client.into()),
            ..Position::new(expiry, option_type, strike, Quantity::try_from(old_quantity).ok()?)
        };

        let carried = CarriedPosition::of(&held, scenario, outcome);
        let (strike, quantity) = if Some(date) < scenario.terms.ex_date {
            (strike, old_quantity)
        } else if (client, symbol) == BREAK {
            (carried.strike, old_quantity)
        } else {
            (carried.strike, carried.quantity?)
        };
        rows.push(book_row(&scenario.symbol, &held, strike, quantity));
    }

    rows.extend(SHARES.map(str::to_owned));
    Some(specimens::book(date, rows))
}

fn volatilities(date: Date) -> Specimen {
    let rows =
        COMPANIES.iter().map(|company| format!("{},{},0.0215", format_date(date), company.symbol));
    (dated_name("FOVOLT", date), table("Date,Symbol,Applicable Daily Volatility", rows))
}

fn exposure_margins(date: Date) -> Specimen {
    let rows = COMPANIES.iter().map(|company| format!("{},OTH,3.5", company.symbol));
    (dated_name("ael", date), table("Symbol,Instrument Type,Total applicable ELM%", rows))
}
