//! `resolve` on small made-up files around one story: ABC's 1:1 bonus goes ex on Friday 21 June 2024.

mod cases;
mod closes;
mod days;
mod properties;

use super::*;
use crate::job::Progress;
use crate::model::{Date, Grouping, Rules, Symbol};
use crate::present::Preview;
use crate::read::{self, notation, number};

/// A file's name and its text.
type File = (&'static str, String);

fn date(text: &str) -> Date {
    text.parse().unwrap()
}

fn nse_seconds(day: &str, hour: i64) -> i64 {
    (date(day) - date("1980-01-01")).num_days() * 86_400 + hour * 3_600
}

/// A master written in the evening, with July's future at 1,000 and a call at each strike, the tokens in that order.
fn master(name: &'static str, written: &str, strikes: &[u32], lot: u32) -> File {
    let mut text =
        "FinInstrmId,FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,NewBrdLotQty,BasePric,MaxTradQty,StockRcrdDt\n"
            .to_owned();
    let (expiry, written, limit) =
        (nse_seconds("2024-07-25", 14), nse_seconds(written, 17), lot * 30 + 1);
    text += &format!("1,FUTSTK,ABC,{expiry},-1,XX,{lot},100000,{limit},{written}\n");
    for (token, strike) in (2..).zip(strikes) {
        text += &format!("{token},OPTSTK,ABC,{expiry},{strike}00,CE,{lot},500,{limit},{written}\n");
    }
    (name, text)
}

fn cum() -> File {
    master("cum", "2024-06-12", &[1000, 1100], 100)
}

/// Written on the last cum evening, and so adjusted.
fn last_cum_evening() -> File {
    master("evening", "2024-06-20", &[500, 550], 200)
}

fn bhavcopy(name: &'static str, day: &str, exchange: &str, strike: u32, lot: u32) -> File {
    let header = "TradDt,Src,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,OpnIntrst,NewBrdLotQty";
    (name, format!("{header}\n{day},{exchange},STO,ABC,2024-07-25,{strike},CE,700,{lot}\n"))
}

fn book(name: &'static str, client: &str, strike: u32, quantity: i32) -> File {
    (
        name,
        format!(
            "client,symbol,expiry,option_type,strike,quantity\n{client},ABC,2024-07-25,CE,{strike},{quantity}\n"
        ),
    )
}

fn list(events: &[(&str, &str)]) -> File {
    let rows = events.iter().map(|(day, action)| format!("ABC,{day},{action}\n"));
    ("list", format!("symbol,ex_date,action\n{}", rows.collect::<String>()))
}

fn lots(name: &'static str, lot: u32) -> File {
    (name, format!("UNDERLYING,SYMBOL,JUN-24,JUL-24\nAbc Ltd,ABC,{lot},{lot}\n"))
}

fn limits(name: &'static str, limit: u32) -> File {
    (name, format!("SYMBOL,VOL_FRZ_QTY\nABC,{limit}\n"))
}

fn bare(name: &'static str) -> File {
    (name, "symbol,expiry,option_type,strike\nABC,2024-07-25,CE,1000\n".to_owned())
}

fn circular(terms: &str, ex_date: &str) -> File {
    let heading = "Adjustment of Futures and Options contracts in the security ABC\nSymbol : ABC";
    ("circular", format!("{heading}\n{terms}\nEx-Date : {ex_date}\n"))
}

/// What a file holds, with no time of change.
fn read_file((name, text): &File, glance: bool) -> Vec<read::Source> {
    let (choices, progress) = (&Default::default(), &Progress::default());
    let request = read::Request { glance, ..read::Request::whole(choices, progress) };
    let mut sources = read::stream(name, text.as_bytes(), request).unwrap();
    sources.iter_mut().for_each(|source| source.clues.changed = None);
    sources
}

fn dated(file: &File, standing: Standing, extent: Extent) -> Vec<LoadedSource> {
    let sources = read_file(file, extent == Extent::Glance).into_iter();
    sources.map(|source| LoadedSource::new(source, standing, extent.clone())).collect()
}

fn named(files: &[File]) -> Sources {
    let mut sources = Sources::default();
    files.iter().for_each(|file| sources.add(dated(file, Standing::Named, Extent::Whole)));
    sources
}

fn abc(start: Start) -> Request {
    Request::new(Symbol::new("ABC").unwrap(), start, Rules::default())
}

fn terms(action: &str, ex_date: &str) -> Edits {
    [Edit::Action(notation::action(action).unwrap()), Edit::ExDate(Some(date(ex_date)))]
        .into_iter()
        .collect()
}

fn bonus() -> Edits {
    terms("bonus 1:1", "2024-06-21")
}

/// `strikes / lot / limit / positions` on the eve, with `?` for what is unknown.
fn old_figures(resolved: &Resolved) -> String {
    let scenario = &resolved.scenario;
    let plain = |price: crate::model::Price| price.value().normalize().to_string();
    let strikes: Vec<String> =
        scenario.contracts.iter().filter_map(|contract| contract.strike).map(plain).collect();
    let held = scenario
        .positions
        .iter()
        .map(|held| format!("{}@{}", held.quantity.get(), plain(held.strike.unwrap())));
    let [lot, limit] = [scenario.lot_of(date("2024-07-25")), scenario.freeze]
        .map(|shares| shares.map_or("?".to_owned(), |shares| shares.to_string()));
    format!("{} / {lot} / {limit} / {}", strikes.join(" "), held.collect::<Vec<_>>().join(" "))
        .trim()
        .to_owned()
}

/// Every finding, with `!` before a warning.
fn said(resolved: &Resolved) -> String {
    let remarks = Preview::from(resolved.clone()).remarks(Grouping::None);
    remarks
        .iter()
        .map(|remark| format!("{}{}\n", if remark.warns { "!" } else { "" }, remark.text))
        .collect()
}

fn price(text: &str) -> Option<crate::model::Price> {
    number::price(text).ok()
}
