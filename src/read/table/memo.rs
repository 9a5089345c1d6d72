//! Look-ups by a cell's text. A file of a million rows has a few hundred different dates and symbols.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use foldhash::fast::RandomState;

use crate::model::{InvalidValue, Symbol};

const MOST_REMEMBERED: usize = 1 << 16;

/// A cache of what each cell's text was parsed as.
#[derive(Debug, Clone)]
pub struct Memo<T> {
    known: RefCell<HashMap<Box<str>, T, RandomState>>,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { known: RefCell::default() }
    }
}

impl<T: Clone> Memo<T> {
    /// What a text was read as before, or else what `read` makes of it. An error is not remembered.
    pub fn get_or_try<E>(&self, text: &str, read: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(value) = self.known.borrow().get(text) {
            return Ok(value.clone());
        }

        let value = read()?;
        let mut known = self.known.borrow_mut();
        if known.len() < MOST_REMEMBERED {
            known.insert(text.into(), value.clone());
        }
        Ok(value)
    }
}

/// A value for each symbol, found by the symbol as a cell spells it.
#[derive(Default, Clone)]
pub struct BySymbol<V> {
    /// Each spelling's place in `values`.
    places: HashMap<String, usize, RandomState>,
    values: Vec<(Symbol, V)>,
}

impl<V: Default> BySymbol<V> {
    /// The value of the symbol that `text` spells, which starts as the default. Fails if the text is no symbol.
    pub fn entry(&mut self, text: &str) -> Result<&mut V, InvalidValue> {
        let place = match self.places.get(text) {
            Some(&place) => place,
            None => self.add(text)?,
        };
        self.values
            .get_mut(place)
            .map(|(_, value)| value)
            .ok_or_else(|| InvalidValue(format!("{text} was lost")))
    }

    /// Adds a spelling, and its symbol if that is new too.
    fn add(&mut self, text: &str) -> Result<usize, InvalidValue> {
        let symbol = Symbol::new(text)?;
        let place = *self.places.entry(symbol.as_str().to_owned()).or_insert(self.values.len());
        if place == self.values.len() {
            self.values.push((symbol, V::default()));
        }
        self.places.insert(text.to_owned(), place);
        Ok(place)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut V> {
        self.values.iter_mut().map(|(_, value)| value)
    }

    pub fn into_map(self) -> BTreeMap<Symbol, V> {
        self.values.into_iter().collect()
    }
}
