//! What is typed on the home screen, and the symbols, events and examples that it finds.

use std::cmp::Reverse;

use crossterm::event::KeyEvent;
use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Matcher, Utf32Str};

use crate::model::text::format_date;
use crate::present::offers::Offer;
use crate::tui::dialog::TextInput;

pub struct Search {
    pub input: TextInput,
    /// The indices of the matching offers, best first.
    pub found: Vec<usize>,
    /// The cursor, among all the lines of the home screen.
    pub selected: usize,
    matcher: Box<Matcher>,
}

/// How well a symbol matches the typed word. Greater is better, and earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SymbolMatch {
    is_whole: bool,
    starts_alike: bool,
    score: u16,
}

impl Search {
    pub fn new(input: TextInput) -> Self {
        Self { input, found: Vec::new(), selected: 0, matcher: Box::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.input.text().trim().is_empty()
    }

    pub fn type_key(&mut self, key: KeyEvent, offers: &[Offer]) {
        if self.input.type_key(key) {
            self.find_among(offers);
            self.selected = 0;
        }
    }

    /// The first word is matched loosely with the symbol. Any others must stand in the rest of the
    /// offer's line.
    pub fn find_among(&mut self, offers: &[Offer]) {
        let typed = self.input.text().to_lowercase();
        let mut words = typed.split_whitespace();
        let first = words.next().unwrap_or_default();
        let pattern =
            Atom::new(first, CaseMatching::Ignore, Normalization::Never, AtomKind::Fuzzy, false);

        let mut ranked = Vec::new();
        for (index, offer) in offers.iter().enumerate() {
            let symbol = offer.symbol.as_str();
            let score = pattern.score(Utf32Str::Ascii(symbol.as_bytes()), &mut self.matcher);
            if let Some(score) = score
                && words.clone().all(|word| rest_of_line(offer).contains(word))
            {
                let start = symbol.get(..first.len());
                let symbol_match = SymbolMatch {
                    is_whole: symbol.len() == first.len(),
                    starts_alike: start.is_some_and(|start| start.eq_ignore_ascii_case(first)),
                    score,
                };
                ranked.push((Reverse(symbol_match), index));
            }
        }

        ranked.sort_unstable();
        self.found = ranked.into_iter().map(|(_, index)| index).collect();
    }
}

/// What an offer's line says after the symbol, in lower case.
fn rest_of_line(offer: &Offer) -> String {
    let ex_date = offer.ex_date.map(format_date).unwrap_or_default();
    format!("{} {} {ex_date}", offer.what, offer.mark).to_lowercase()
}
