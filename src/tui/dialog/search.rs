//! What is typed on the home screen, and the symbols, events and examples that it finds.

use std::cmp::Reverse;

use crossterm::event::KeyEvent;
use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Matcher, Utf32Str};

use super::Entry;
use crate::present::offers::Offer;

pub struct Search {
    pub input: Entry,
    /// The indices of the matching offers, best first.
    pub shown: Vec<usize>,
    /// Among all the lines of the home screen.
    pub selected: usize,
    matcher: Box<Matcher>,
}

impl Search {
    pub fn with(input: Entry, selected: usize, offers: &[Offer]) -> Self {
        let mut search = Self { input, shown: Vec::new(), selected: 0, matcher: Box::default() };
        search.filter(offers);
        Self { selected, ..search }
    }

    /// The first word is matched loosely with the symbol; any others must stand in the rest of the line.
    fn filter(&mut self, offers: &[Offer]) {
        let typed = self.input.text().to_lowercase();
        let mut words = typed.split_whitespace();
        let first = words.next().unwrap_or_default();
        let atom =
            Atom::new(first, CaseMatching::Ignore, Normalization::Never, AtomKind::Fuzzy, false);
        let mut rank = |offer: &Offer| {
            let symbol = offer.symbol.as_str();
            let score = atom.score(Utf32Str::Ascii(symbol.as_bytes()), &mut self.matcher)?;
            let starts =
                symbol.get(..first.len()).is_some_and(|start| start.eq_ignore_ascii_case(first));
            let rest = || {
                format!(
                    "{} {} {}",
                    offer.what,
                    offer.mark,
                    offer.ex_date.map(crate::model::text::day).unwrap_or_default()
                )
                .to_lowercase()
            };
            words.clone().all(|word| rest().contains(word)).then_some(Reverse((
                symbol.len() == first.len(),
                starts,
                score,
            )))
        };
        let mut ranked: Vec<_> =
            offers.iter().enumerate().filter_map(|(at, offer)| Some((rank(offer)?, at))).collect();
        ranked.sort_unstable();
        (self.shown, self.selected) = (ranked.into_iter().map(|(_, at)| at).collect(), 0);
    }

    pub fn type_key(&mut self, key: KeyEvent, offers: &[Offer]) {
        if self.input.type_key(key) {
            self.filter(offers);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.input.text().trim().is_empty()
    }
}
