//! A share's closes from cash bhavcopies: the last cum close, and a dividend's reference price.

use super::resolve::{Eve, Gives};
use super::{Finding, LoadedSource, Unread, choose};
use crate::adjust::dividend::Test;
use crate::model::{Action, Date, Price, Ruling, Terms};

impl<'a> Eve<'a> {
    fn close_on(&self, day: Date) -> Result<Option<(&'a LoadedSource, Price)>, Unread> {
        choose::close(self.sources, self.request, day)
    }

    /// Comes after the edits, since they may give the days, and gives only what is still missing.
    pub fn add_closes(&mut self) -> Result<(), Unread> {
        let terms = self.scenario.terms.clone();
        if let Some((from, close)) = self.last_cum_close(&terms)? {
            if terms.close.is_none() {
                self.scenario.terms.close = Some(close);
                self.take_from(from, Gives::Close);
                self.say(Finding::CloseFrom { source: from.cite(), close });
            }
            if self.scenario.terms.close == Some(close) {
                self.scenario.terms.final_close = Some(close);
            } else {
                self.say(Finding::OtherClose { source: from.cite(), close });
            }
        }
        self.add_loaded_close()?;
        self.add_reference_price(&terms)
    }

    /// Where it was asked for and nothing better is known, the newest price stands in for the last cum close.
    fn add_loaded_close(&mut self) -> Result<(), Unread> {
        let (scenario, terms) = (&self.scenario, &self.scenario.terms);
        let is_needed =
            terms.close.is_none() && terms.action.as_ref().is_some_and(Action::needs_close);
        let is_printed = scenario.published_for_terms().is_some_and(|printed| {
            printed.factor.is_some() || printed.lot.is_some() || !printed.rows.is_empty()
        });
        if !self.edits.wants_loaded_close() || !is_needed || is_printed {
            return Ok(());
        }
        // A master's prices are those of the evening before the day that it describes.
        let priced_on = scenario
            .as_of
            .filter(|_| scenario.spot().is_some())
            .map(|day| self.sources.calendar().trading_day_before(day));
        let newest = choose::newest_close(self.sources, self.request, priced_on, terms.ex_date)?;
        let Some(close) = newest.map(|(_, close)| close).or(scenario.spot()) else { return Ok(()) };
        self.scenario.terms.close = Some(close);
        newest.into_iter().for_each(|(from, _)| self.take_from(from, Gives::Close));
        self.say(Finding::LoadedClose { close, source: newest.map(|(from, _)| from.cite()) });
        Ok(())
    }

    /// For a rights issue, a merger or a demerger, if that day's bhavcopy is loaded.
    pub fn last_cum_close(
        &self,
        terms: &Terms,
    ) -> Result<Option<(&'a LoadedSource, Price)>, Unread> {
        let is_needed = terms.action.as_ref().is_some_and(Action::needs_close);
        let Some(ex_date) = terms.ex_date.filter(|_| is_needed) else { return Ok(None) };
        self.close_on(self.sources.calendar().trading_day_before(ex_date))
    }

    /// It is the close before the announcement: the previous day's, or that day's own if the market had closed.
    fn add_reference_price(&mut self, terms: &Terms) -> Result<(), Unread> {
        let amount = terms.action.as_ref().and_then(|action| action.dividend());
        let Some((amount, announced)) =
            amount.zip(terms.announced).filter(|_| terms.reference_price.is_none())
        else {
            return Ok(());
        };
        let Some((from, before)) =
            self.close_on(self.sources.calendar().trading_day_before(announced))?
        else {
            return Ok(());
        };
        self.take_from(from, Gives::Close);
        let class = |price| Test::new(amount, Some(announced), Some(price), None).class();
        match self.close_on(announced)? {
            Some((other, own)) if class(own) != class(before) => {
                self.take_from(other, Gives::Close);
                self.say(Finding::ClosesDisagree { before, own });
                self.scenario.terms.ruling = terms.ruling.or(Some(Ruling::InDoubt));
            }
            own => {
                self.scenario.terms.reference_price = Some(before);
                let may_be_later =
                    own.is_none() && self.sources.calendar().is_trading_day(announced);
                self.say(Finding::ReferenceFrom { source: from.cite(), may_be_later });
            }
        }
        Ok(())
    }
}
