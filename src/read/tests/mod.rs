//! Tests through the reader's front door, and what they share.

mod actions;
mod books;
mod brokers;
mod exchanges;
mod lists;
mod orders;
mod questions;
mod saving;
mod workbooks;

use std::io::{Cursor, Write};

use super::*;
use crate::model::{Contract, Exchange, Price, Symbol};

fn read_named(name: &str, bytes: impl Read + Send, symbol: Option<&str>) -> Result<Source, String> {
    let symbol = symbol.map(|symbol| Symbol::new(symbol).unwrap());
    let choices = Choices::default();
    let progress = Progress::default();
    let request =
        ReadRequest { symbol: symbol.as_ref(), ..ReadRequest::whole(&choices, &progress) };
    stream(name, bytes, request)
        .map(|mut sources| sources.remove(0))
        .map_err(|error| error.to_string())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Source, String> {
    read_named("f", bytes.as_ref(), None)
}

/// A contract as `symbol expiry type strike lot freeze price tick`, with `?` for what is missing.
fn contract_line(symbol: &Symbol, contract: &Contract) -> String {
    let figures = [
        contract.strike.map(Price::value),
        contract.lot.map(|lot| lot.value()),
        contract.freeze.map(|freeze| freeze.value()),
        contract.price.map(Price::value),
        contract.tick.map(Price::value),
    ];
    let figures = figures.map(|figure| figure.map_or("?".to_owned(), |figure| figure.to_string()));
    format!("{symbol} {} {} {}", contract.expiry, contract.option_type.code(), figures.join(" "))
}

/// A line for each contract of a file. BSE's are left out where a symbol has others too.
fn contracts(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let Content::Contracts(file) = read(bytes).unwrap().content else { panic!("not contracts") };

    let mut lines = Vec::new();
    for (symbol, listings) in &file.listings {
        let not_bses = listings
            .iter()
            .filter(|one| listings.len() == 1 || one.exchange != Some(Exchange::Bse));
        lines.extend(
            not_bses
                .flat_map(|listing| &listing.contracts)
                .map(|contract| contract_line(symbol, contract)),
        );
    }
    lines
}

/// Each position as `symbol expiry type strike quantity`.
fn held(book: &Book) -> Vec<String> {
    let mut lines = Vec::new();
    for (symbol, positions) in &book.positions {
        for one in positions.iter() {
            let strike = one.strike.map_or("-".to_owned(), |strike| strike.to_string());
            lines.push(format!(
                "{symbol} {} {} {strike} {}",
                one.expiry,
                one.option_type.code(),
                one.quantity.get()
            ));
        }
    }
    lines
}

#[track_caller]
fn book(bytes: impl AsRef<[u8]>) -> Book {
    let Content::Positions(book) = read(bytes).unwrap().content else { panic!("not positions") };
    book
}

fn read_with(bytes: impl AsRef<[u8]>, choices: &Choices) -> Result<Vec<Source>, ReadError> {
    stream("f", bytes.as_ref(), ReadRequest::whole(choices, &Progress::default()))
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    read_with(bytes, &Choices::default()).unwrap_err()
}

const FUTURE: &str = "ACME 2026-08-25 FUT - 1000";
const SHORT_CALL: &str = "ACME 2026-08-25 CE 200.00 -500";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut packer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        packer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        packer.write_all(bytes).unwrap();
    }
    packer.finish().unwrap().into_inner()
}

const MASTER: &str = include_str!("../../../tests/fixtures/NSE_FO_contract_12062024.csv");
const MASTER_HEADER: &str = "FinInstrmId,FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,NewBrdLotQty,BidIntrvl,BasePric,MaxTradQty\n";
const PLAIN: &str = "symbol,expiry,option_type,strike,lot,freeze\nM&M,2021-07-29,CE,1227.5,4000,200000\nM&M,2021-08-05,FUT,,4000,200000\n";
