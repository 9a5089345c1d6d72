//! A made-up market, day by day. It knows the truth, and shares no arithmetic with the product.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{Datelike, Weekday};

use crate::model::Date;

pub const SYMBOLS: [&str; 4] = ["ALDER", "BIRCH", "CEDAR", "DEODAR"];
/// Each client with its trading member.
pub const CLIENTS: [(&str, &str); 4] = [("A1", "TM1"), ("A2", "TM1"), ("B1", "TM2"), ("B2", "TM2")];
pub const EXPIRY: &str = "2024-10-31";
/// The gap between strikes, in paise.
const STEP: i64 = 1_000;

/// Prices are in paise. A contract is a future if it has no strike, and a call otherwise.
pub struct Stock {
    pub price: i64,
    pub lot: i64,
    pub strikes: Vec<Option<i64>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Terms {
    Bonus { new: i64, held: i64 },
    Dividend(i64),
    OrdinaryDividend(i64),
}

impl Terms {
    fn strike(self, old: i64) -> i64 {
        let to_tick = |top: i64, bottom: i64| (2 * top + 5 * bottom) / (10 * bottom) * 5;
        match self {
            Self::Bonus { new, held } => to_tick(old * held, new + held),
            Self::Dividend(amount) => to_tick(old - amount, 1),
            Self::OrdinaryDividend(_) => old,
        }
    }

    pub fn lot(self, old: i64) -> i64 {
        match self {
            Self::Bonus { new, held } => (2 * old * (new + held) + held) / (2 * held),
            Self::Dividend(_) | Self::OrdinaryDividend(_) => old,
        }
    }
}

pub struct Event {
    pub symbol: &'static str,
    pub terms: Terms,
    /// From each of these days on, lists give this ex-date, or none. The last is the truth.
    pub said: Vec<(Date, Option<Date>)>,
}

impl Event {
    pub fn listed_for(&self, day: Date) -> Option<Date> {
        self.said.iter().rfind(|(since, _)| *since <= day)?.1
    }

    pub fn ex_date(&self) -> Option<Date> {
        self.said.last()?.1
    }

    pub fn adjusts(&self) -> bool {
        !matches!(self.terms, Terms::OrdinaryDividend(_))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub client: &'static str,
    pub symbol: &'static str,
    /// In paise. A future has none.
    pub strike: Option<i64>,
    pub quantity: i64,
}

pub struct Market {
    pub random: fastrand::Rng,
    pub days: Vec<Date>,
    pub stocks: BTreeMap<&'static str, Stock>,
    pub events: Vec<Event>,
    /// The lots held, by client, symbol and the contract's place among the symbol's.
    lots_held: BTreeMap<(&'static str, &'static str, usize), i64>,
}

impl Market {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        // September 2024 had no holiday on a weekday.
        let first: Date = format!("2024-09-0{}", random.u8(2..=6)).parse().unwrap();
        let weekdays =
            first.iter_days().filter(|day| !matches!(day.weekday(), Weekday::Sat | Weekday::Sun));
        let days: Vec<Date> = weekdays.take(12).collect();

        let mut symbols = SYMBOLS;
        random.shuffle(&mut symbols);
        let [twice, moved, dropped, ordinary] = symbols;
        let mut bonus = || Terms::Bonus { new: 1, held: random.i64(1..=2) };
        let on = |from: usize, to: usize| (days[from], Some(days[to]));
        let events = vec![
            Event { symbol: twice, terms: bonus(), said: vec![on(0, 2)] },
            Event { symbol: ordinary, terms: Terms::OrdinaryDividend(STEP), said: vec![on(0, 4)] },
            Event { symbol: dropped, terms: bonus(), said: vec![on(0, 8), (days[3], None)] },
            Event { symbol: moved, terms: bonus(), said: vec![on(0, 5), on(3, 7)] },
            Event { symbol: twice, terms: Terms::Dividend(4_235), said: vec![on(1, 10)] },
        ];

        let stocks = SYMBOLS.into_iter().map(|symbol| (symbol, new_stock(&mut random))).collect();
        Self { random, days, stocks, events, lots_held: BTreeMap::new() }
    }

    pub fn event_on(&self, day: Date) -> Option<&Event> {
        self.events.iter().find(|event| event.ex_date() == Some(day))
    }

    /// Applies the day's action, as the exchange does overnight.
    pub fn open(&mut self, day: Date) {
        let Some(&Event { symbol, terms, .. }) = self.event_on(day) else { return };
        let stock = self.stocks.get_mut(symbol).unwrap();
        stock.price = terms.strike(stock.price);
        stock.lot = terms.lot(stock.lot);
        for strike in stock.strikes.iter_mut().flatten() {
            *strike = terms.strike(*strike);
        }
    }

    /// Every client trades every share.
    pub fn trade(&mut self) {
        for (client, _) in CLIENTS {
            for (symbol, stock) in &self.stocks {
                let contract = self.random.usize(..stock.strikes.len());
                *self.lots_held.entry((client, symbol, contract)).or_default() +=
                    self.random.choice([-2, -1, 1, 3]).unwrap();
            }
        }
    }

    pub fn book(&self) -> BTreeSet<Position> {
        let open = self.lots_held.iter().filter(|(_, lots)| **lots != 0);
        open.map(|(&(client, symbol, contract), lots)| {
            let stock = &self.stocks[symbol];
            Position { client, symbol, strike: stock.strikes[contract], quantity: lots * stock.lot }
        })
        .collect()
    }

    /// What an event will make of the book as it now stands.
    pub fn adjusted(&self, event: &Event) -> BTreeSet<Position> {
        let lot = self.stocks[event.symbol].lot;
        let held = self.book().into_iter().filter(|held| held.symbol == event.symbol);
        held.map(|held| Position {
            strike: held.strike.map(|old| event.terms.strike(old)),
            quantity: held.quantity / lot * event.terms.lot(lot),
            ..held
        })
        .collect()
    }

    /// What the day's list announces for later days: each symbol, ex-date and new lot.
    pub fn upcoming(&self, day: Date) -> BTreeSet<(String, Date, i64)> {
        let mut lots: BTreeMap<_, _> =
            self.stocks.iter().map(|(symbol, stock)| (*symbol, stock.lot)).collect();
        let mut found = BTreeSet::new();
        for event in
            self.events.iter().filter(|event| event.adjusts() && event.listed_for(day) > Some(day))
        {
            let lot = lots.get_mut(event.symbol).unwrap();
            *lot = event.terms.lot(*lot);
            found.insert((event.symbol.to_owned(), event.listed_for(day).unwrap(), *lot));
        }
        found
    }
}

fn new_stock(random: &mut fastrand::Rng) -> Stock {
    let price = STEP * random.i64(85..110);
    let calls = (-3..=3).map(|steps| Some(price + steps * STEP));
    Stock {
        price,
        lot: random.choice([275, 400, 1_350]).unwrap(),
        strikes: [None].into_iter().chain(calls).collect(),
    }
}
