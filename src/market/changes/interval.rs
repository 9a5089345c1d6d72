//! Which two files of contracts are compared.

use std::ops::RangeInclusive;

use chrono::TimeDelta;

use crate::market::files::days::DatedBy;
use crate::market::{FileKind, FullSource, LoadedSource, Sources, UnreadFile};
use crate::model::{Date, Exchange, Symbol};
use crate::read::{Dating, Listing};

const A_LONG_WEEKEND: TimeDelta = TimeDelta::days(4);

/// The contracts of one day, and those of the next day that is loaded.
#[derive(Clone, Copy)]
pub struct Interval<'a> {
    pub before: FullSource<'a>,
    pub after: FullSource<'a>,
    pub first_day: Date,
    pub last_day: Date,
    exchange: Exchange,
}

impl<'a> Interval<'a> {
    /// Whether no more than a long weekend lies between the two.
    pub fn is_short(&self) -> bool {
        self.last_day - self.first_day <= A_LONG_WEEKEND
    }

    /// A symbol's contracts in the earlier file.
    pub fn old_listing(&self, symbol: &Symbol) -> Option<&'a Listing> {
        self.listing_in(self.before, symbol)
    }

    /// A symbol's contracts in the later file.
    pub fn new_listing(&self, symbol: &Symbol) -> Option<&'a Listing> {
        self.listing_in(self.after, symbol)
    }

    /// A symbol's contracts in any file, on the exchange that is compared.
    pub fn listing_in(&self, file: FullSource<'a>, symbol: &Symbol) -> Option<&'a Listing> {
        let listings = file.contracts()?.listings.get(symbol)?;
        listings.iter().find(|listing| listing.exchange.is_none_or(|own| own == self.exchange))
    }

    /// The symbols of either file, in order.
    pub fn symbols(&self) -> Vec<&'a Symbol> {
        let files = [self.before, self.after].into_iter().filter_map(FullSource::contracts);
        let mut symbols: Vec<&Symbol> = files.flat_map(|file| file.listings.keys()).collect();
        symbols.sort_unstable();
        symbols.dedup();
        symbols
    }
}

/// One exchange's contract files by their days, the earliest first.
pub struct ContractDays<'a> {
    /// The files of each day.
    days: Vec<Vec<&'a LoadedSource>>,
    exchange: Exchange,
}

impl<'a> ContractDays<'a> {
    pub fn of(sources: &'a Sources, exchange: Option<Exchange>) -> Self {
        Self::among(sources.of_kind(FileKind::Contracts).collect(), exchange)
    }

    /// The days of the named files if those are of two or more days, and else of all files.
    pub fn named_first(sources: &'a Sources, exchange: Option<Exchange>) -> Self {
        let named = sources.of_kind(FileKind::Contracts).filter(|file| file.is_named_by_user());
        let named = Self::among(named.collect(), exchange);
        if named.can_be_compared() { named } else { Self::of(sources, exchange) }
    }

    /// Groups the dated, sound files of one exchange by day. The exchange is the one asked for,
    /// else NSE, which sorts first, else the only one there is.
    fn among(mut files: Vec<&'a LoadedSource>, exchange: Option<Exchange>) -> Self {
        let loaded = files.iter().flat_map(|file| file.exchanges.iter().copied()).min();
        let exchange = exchange.or(loaded).unwrap_or(Exchange::Nse);

        files.retain(|file| {
            let is_of_the_exchange =
                file.exchanges.is_empty() || file.exchanges.contains(&exchange);
            is_of_the_exchange
                && file.is_dated()
                && file.span.is_some()
                && !file.is_broken()
                && !file.is_own_output_in_folder()
        });
        files.sort_by_key(|file| (file.first_day(), file.span.map(|span| span.last)));

        let days = files.chunk_by(|a, b| !b.is_of_a_later_day_than(a)).map(<[_]>::to_vec);
        Self { days: days.collect(), exchange }
    }

    pub fn can_be_compared(&self) -> bool {
        self.days.len() > 1
    }

    pub fn all(&self) -> Vec<Date> {
        self.days.iter().filter_map(|files| day_of(files)).collect()
    }

    pub fn newest(&self) -> Option<Date> {
        day_of(self.days.last()?)
    }

    /// The intervals that end on these days, the earliest first.
    pub fn ending_on(&self, days: RangeInclusive<Date>) -> Result<Vec<Interval<'a>>, UnreadFile> {
        let mut intervals = Vec::new();
        for (before, after) in self.days.iter().zip(self.days.iter().skip(1)) {
            if day_of(after).is_some_and(|day| days.contains(&day)) {
                intervals.extend(self.interval(before, after)?);
            }
        }
        Ok(intervals)
    }

    /// The interval in which contracts that change on a day are first seen.
    pub fn around(&self, day: Date) -> Result<Option<Interval<'a>>, UnreadFile> {
        let at = self.days.partition_point(|files| day_of(files) < Some(day));
        match (at.checked_sub(1).and_then(|at| self.days.get(at)), self.days.get(at)) {
            (Some(before), Some(after)) => self.interval(before, after),
            _ => Ok(None),
        }
    }

    /// The shortest interval that ends on a day, and starts at least `length` before it. Where no
    /// file of the last fortnight is so old, it starts with the oldest of them.
    pub fn up_to(&self, day: Date, length: TimeDelta) -> Result<Option<Interval<'a>>, UnreadFile> {
        let mut in_reach = self.days.iter().filter(|files| {
            day_of(files).is_some_and(|before| before < day && day - before <= TimeDelta::weeks(2))
        });
        let old_enough = in_reach.clone().rfind(|files| day_of(files) <= Some(day - length));
        let before = old_enough.or(in_reach.next());
        let after = self.days.iter().find(|files| day_of(files) == Some(day));

        match (before, after) {
            (Some(before), Some(after)) => self.interval(before, after),
            _ => Ok(None),
        }
    }

    /// Asks for the last contracts up to a day, or else the earliest, to be read in full, so that
    /// their symbols are known.
    pub fn read_those_of(&self, day: Date) -> Result<(), UnreadFile> {
        let files =
            self.days.iter().rfind(|files| day_of(files) <= Some(day)).or(self.days.first());
        files.and_then(|files| files.first()).map_or(Ok(()), |file| file.require_whole())
    }

    /// The best pair of two days' files: the first of the whole market, or else the first of all.
    fn interval(
        &self,
        before: &[&'a LoadedSource],
        after: &[&'a LoadedSource],
    ) -> Result<Option<Interval<'a>>, UnreadFile> {
        let pairs = before.iter().flat_map(|&old| after.iter().map(move |&new| (old, new)));
        let mut pairs: Vec<_> =
            pairs.filter(|(old, new)| new.is_of_a_later_day_than(old)).collect();
        pairs.sort_by_key(|(old, new)| drawbacks(old, new));

        let mut best = None;
        for (before, after) in pairs {
            let after = after.read()?;
            let before = before.read()?;
            if before.is_whole_market() && after.is_whole_market() {
                best = Some((before, after));
                break;
            }
            best.get_or_insert((before, after));
        }

        let Some((before, after)) = best else { return Ok(None) };
        let (Some(first_day), Some(last_day)) = (before.first_day(), after.first_day()) else {
            return Ok(None);
        };
        Ok(Some(Interval { before, after, first_day, last_day, exchange: self.exchange }))
    }
}

/// The drawbacks of comparing two files, the weightiest first. Files with a known day are
/// preferred, then the exchange's own, then two of one layout, then full lists.
fn drawbacks(old: &LoadedSource, new: &LoadedSource) -> [bool; 5] {
    let both = [old, new];
    [
        both.iter().any(|file| file.span.is_some_and(|span| span.dated_by == DatedBy::Expiries)),
        both.iter().any(|file| file.clues().dating == Dating::BrokerList),
        old.layout() != new.layout(),
        old.is_bhavcopy(),
        new.is_bhavcopy(),
    ]
}

fn day_of(files: &[&LoadedSource]) -> Option<Date> {
    files.iter().filter_map(|file| file.first_day()).max()
}
