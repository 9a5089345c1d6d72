//! The fuzzy picker of symbols, events and examples.

use std::cmp::Reverse;

use crossterm::event::KeyEvent;
use nucleo_matcher::pattern::{Atom, AtomKind, CaseMatching, Normalization};
use nucleo_matcher::{Matcher, Utf32Str};

use super::{Dialog, Entry, Form};
use crate::market::{Holds, Obstacle, Start};
use crate::present::offers::{Offer, Opens};
use crate::tui::state::{State, Tab};
use crate::tui::update::stepped;

pub struct Picker {
    pub input: Entry,
    /// The indices of the matching offers, best first. One more line after them makes a new symbol.
    pub shown: Vec<usize>,
    pub selected: usize,
    matcher: Box<Matcher>,
}

impl Picker {
    pub fn with(input: Entry, offers: &[Offer]) -> Self {
        let mut picker = Self { input, shown: Vec::new(), selected: 0, matcher: Box::default() };
        picker.filter(offers);
        picker
    }

    /// The first word is matched loosely with the symbol; any others must stand in the rest of the line.
    fn filter(&mut self, offers: &[Offer]) {
        let typed = self.input.text().to_lowercase();
        let mut words = typed.split_whitespace();
        let first = words.next().unwrap_or_default();
        let atom = Atom::new(first, CaseMatching::Ignore, Normalization::Never, AtomKind::Fuzzy, false);
        let mut rank = |offer: &Offer| {
            let symbol = offer.symbol.as_str();
            let score = atom.score(Utf32Str::Ascii(symbol.as_bytes()), &mut self.matcher)?;
            let starts = symbol.get(..first.len()).is_some_and(|start| start.eq_ignore_ascii_case(first));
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
        let mut ranked: Vec<_> = offers.iter().enumerate().filter_map(|(at, offer)| Some((rank(offer)?, at))).collect();
        ranked.sort_unstable();
        (self.shown, self.selected) = (ranked.into_iter().map(|(_, at)| at).collect(), 0);
    }

    pub fn type_key(&mut self, key: KeyEvent, offers: &[Offer]) {
        if self.input.type_key(key) {
            self.filter(offers);
        }
    }

    pub fn step(&mut self, by: isize) {
        self.selected = stepped(self.selected, by, self.shown.len() + 1);
    }
}

pub fn choose(state: &mut State) {
    let Some(Dialog::Picker(picker)) = state.dialogs.last() else { return };
    let Some(offer) = picker.shown.get(picker.selected).and_then(|&at| state.offers.get(at)) else {
        return state.dialogs.push(Dialog::Form(Form::symbol(picker.input.text())));
    };
    let opens = offer.opens.clone();
    state.take_up(|desk| desk.open_offer(&opens));
    let Some(preview) = state.desk.current() else { return };
    let is_blocked = preview.obstacle(Holds::Contracts).is_some_and(Obstacle::is_of_the_ex_date);
    let only_positions = preview.scenario.contracts.is_empty() && !preview.scenario.positions.is_empty();
    let tab = if only_positions && preview.obstacle(Holds::Contracts).is_none() { Tab::Positions } else { Tab::Ladder };
    // A listed rights issue lacks its close, and an unclear event its terms.
    let is_event = matches!(&opens, Opens::Afresh(request) if matches!(request.start, Start::Event(_)));
    let needs_terms = is_event && preview.outcome.unready.is_some() && !is_blocked;
    let form = if needs_terms { Some(Form::action(&state.desk, preview)) } else { None };
    state.start_afresh(tab);
    state.dialogs.extend(form.map(Dialog::Form));
}
