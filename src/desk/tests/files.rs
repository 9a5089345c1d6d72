//! The made-up market's files, as text in their real layouts.

use super::market::{CLIENTS, EXPIRY, Market, Position, Terms};
use crate::model::Date;

pub const BOOK_HEADER: &str = "Trading Member,Client,Symbol,Expiry,Option Type,Strike,Net Qty";

fn rupees(paise: i64) -> String {
    format!("{}.{:02}", paise / 100, paise % 100)
}

pub fn member_of(client: &str) -> &'static str {
    CLIENTS.into_iter().find(|(code, _)| *code == client).unwrap().1
}

pub fn bhavcopy(market: &Market, day: Date) -> String {
    let mut text = "TradDt,Src,FinInstrmTp,FinInstrmId,TckrSymb,XpryDt,StrkPric,OptnTp,SttlmPric,OpnIntrst,NewBrdLotQty\n".to_owned();
    for (first_token, (symbol, stock)) in (100..).step_by(100).zip(&market.stocks) {
        for (token, strike) in (first_token..).zip(&stock.strikes) {
            let (kind, terms) = match strike {
                Some(strike) => ("STO", format!("{},CE,5.00", rupees(*strike))),
                None => ("STF", format!(",,{}", rupees(stock.price))),
            };
            text +=
                &format!("{day},NSE,{kind},{token},{symbol},{EXPIRY},{terms},0,{}\n", stock.lot);
        }
    }
    text
}

pub fn book_row(&Position { client, symbol, strike, quantity }: &Position) -> String {
    let contract = strike.map_or("FUT,".to_owned(), |strike| format!("CE,{}", rupees(strike)));
    format!("{},{client},{symbol},{EXPIRY},{contract},{quantity}\n", member_of(client))
}

pub fn book<'a>(positions: impl IntoIterator<Item = &'a Position>) -> String {
    format!("{BOOK_HEADER}\n{}", positions.into_iter().map(book_row).collect::<String>())
}

/// NSE's list as it stands on a day, for ex-dates from `first`. Shares without contracts fill it
/// out.
pub fn action_list(market: &Market, day: Date, first: Date) -> String {
    let mut text = "SYMBOL,SERIES,PURPOSE,FACE VALUE,EX-DATE\n".to_owned();
    for event in &market.events {
        let Some(ex_date) = event.listed_for(day).filter(|&ex_date| ex_date >= first) else {
            continue;
        };
        let purpose = match event.terms {
            Terms::Bonus { new, held } => format!("Bonus {new}:{held}"),
            Terms::Dividend(amount) | Terms::OrdinaryDividend(amount) => {
                format!("Dividend - Rs {} Per Share", rupees(amount))
            }
        };
        text += &format!("{},EQ,{purpose},10,{ex_date}\n", event.symbol);
    }
    for ex_date in first.iter_days().take(40) {
        let number = ex_date.format("%j");
        text += &format!("CASH{number},EQ,Dividend - Re 1 Per Share,10,{ex_date}\n");
    }
    text
}
