//! A sink turns the rows of one kind of table into what the table holds.

mod actions;
mod clearing;
mod clients;
mod contracts;
mod option_chain;
mod positions;
mod reference;
mod shares;

use std::collections::BTreeMap;

use super::layouts::{Holds, Layout};
use super::row::Row;
use crate::model::Symbol;
use crate::read::fault::Fault;
use crate::read::source::Content;
pub use positions::FINISHED;

pub trait Sink {
    fn take(&mut self, row: &Row) -> Result<Taken, Fault>;

    fn finish(self: Box<Self>, tally: &mut Tally) -> Content;

    /// Takes in the table's next rows, which another core has read. `false` means that they must be given to
    /// `take` one by one instead.
    fn append(&mut self, _: Content) -> bool {
        false
    }
}

/// The sink for a layout's rows. `wanted` is the one symbol to keep from a list of contracts.
pub fn for_layout<'a>(
    layout: &Layout,
    file_name: &str,
    wanted: Option<&'a Symbol>,
) -> Box<dyn Sink + 'a> {
    match layout.holds {
        Holds::Contracts | Holds::Prices => Box::new(contracts::ContractSink::new(layout, wanted)),
        Holds::OptionChain => Box::new(option_chain::OptionChainSink::new(file_name)),
        Holds::Lots => Box::new(reference::LotSink::default()),
        Holds::Limits => Box::new(reference::LimitSink::default()),
        Holds::Schemes => Box::new(reference::SchemeSink::default()),
        Holds::Closes => Box::new(reference::CloseSink::default()),
        Holds::Actions => Box::new(actions::ActionSink::default()),
        Holds::Positions => Box::new(positions::PositionSink::default()),
        Holds::Orders => Box::new(positions::PositionSink::of_orders()),
        Holds::Shares => Box::new(shares::ShareSink::default()),
        Holds::Volatilities => Box::new(reference::VolatilitySink::default()),
        Holds::ExposureRates => Box::new(reference::ExposureRateSink::default()),
        Holds::ClearedPositions => Box::new(clearing::ClearedPositionSink::default()),
    }
}

/// What became of a row.
pub enum Taken {
    Kept,
    /// The row was passed over, for a reason that completes "skipped 3 …".
    Skipped(&'static str),
    /// The row is of this symbol, and another was asked for.
    OtherSymbol(String),
}

/// The account of a file's rows, so that none is dropped without a word.
#[derive(Default)]
pub struct Tally {
    pub kept: u64,
    pub skipped: BTreeMap<&'static str, u64>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

impl Tally {
    pub fn skip(&mut self, why: &'static str, rows: u64) {
        if rows > 0 {
            *self.skipped.entry(why).or_default() += rows;
        }
    }
}
