//! A share's closes from cash bhavcopies: a rights issue's last cum close, and a dividend's reference price.

use super::resolve::{Eve, Gives};
use super::{Dated, Finding, Unread, choose};
use crate::adjust::dividend::Test;
use crate::model::{Date, Kind, Price, Ruling, Terms};

impl<'a> Eve<'a> {
    fn close_on(&self, day: Date) -> Result<Option<(&'a Dated, Price)>, Unread> {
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
        self.add_reference_price(&terms)
    }

    /// For a rights issue, if that day's bhavcopy is loaded.
    pub fn last_cum_close(&self, terms: &Terms) -> Result<Option<(&'a Dated, Price)>, Unread> {
        let is_rights = terms.action.as_ref().is_some_and(|action| action.has(Kind::Rights));
        let Some(ex_date) = terms.ex_date.filter(|_| is_rights) else { return Ok(None) };
        self.close_on(self.sources.calendar().trading_day_before(ex_date))
    }

    /// It is the close before the announcement: the previous day's, or that day's own if the market had closed.
    fn add_reference_price(&mut self, terms: &Terms) -> Result<(), Unread> {
        let amount = terms.action.as_ref().and_then(|action| action.dividend());
        let Some((amount, announced)) = amount.zip(terms.announced).filter(|_| terms.reference_price.is_none()) else {
            return Ok(());
        };
        let Some((from, before)) = self.close_on(self.sources.calendar().trading_day_before(announced))? else {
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
                let may_be_later = own.is_none() && self.sources.calendar().is_trading_day(announced);
                self.say(Finding::ReferenceFrom { source: from.cite(), may_be_later });
            }
        }
        Ok(())
    }
}
