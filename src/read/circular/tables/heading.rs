//! The columns of figures that a table's heading names, in their order.

use super::figures::Values;
use crate::read::circular::sentence::{ends_sentence, says, starts_line, within};
use crate::read::circular::vocabulary::{Age, age_of};
use crate::read::values::tokens::{Token, Value, behind, phrase};

/// No heading has more words and marks than this.
pub const LONGEST: usize = 60;
const MOST_LINES: usize = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Noun {
    Strike,
    FuturesPrice,
    Lot,
    Limit,
    /// A column that is counted, and not used.
    Other,
}

const NOUNS: [(&str, Noun); 7] = [
    ("strike|strikes price|prices?", Noun::Strike),
    ("futures|future|base|settlement base|settlement? price|prices", Noun::FuturesPrice),
    ("lot|lots size|sizes?", Noun::Lot),
    ("quantity|qty? freeze limit|quantity|qty?", Noun::Limit),
    ("position|positions quantity|qty?", Noun::Other),
    ("quantity|qty|price|premium|token", Noun::Other),
    ("factor|dividend|difference", Noun::Other),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub noun: Noun,
    pub age: Option<Age>,
}

#[derive(Debug, Clone)]
pub struct Heading {
    pub columns: Vec<Column>,
    pub has_serial: bool,
    pub has_expiry: bool,
}

#[derive(Clone, Copy)]
enum Word {
    Noun(Noun),
    Age(Age),
}

/// The words just above a row, back to the last figure or the end of a sentence.
pub fn words_above<'t, 'a>(tokens: &'t [Token<'a>], row_at: usize) -> &'t [Token<'a>] {
    let is_word = |&at: &usize| {
        tokens.get(at).is_some_and(|token| matches!(token.value, Value::Word | Value::Mark(_)))
            && !ends_sentence(tokens, at)
    };
    let start =
        (row_at.saturating_sub(LONGEST)..row_at).rev().take_while(is_word).last().unwrap_or(row_at);
    within(tokens, start..row_at)
}

impl Heading {
    /// The most lines, counting up from the row, that make a heading. A title above it would name a column twice.
    pub fn of(words: &[Token]) -> Option<Self> {
        // Positions are read by their holders, and a block of particulars by its labels.
        let is_another_sort =
            |words: &[Token]| says(words, "client|cm|tm|long|short|exdate|ratio|facevalue");
        let last_line = within(
            words,
            words.partition_point(|token| Some(token.line) < words.last().map(|last| last.line))
                ..words.len(),
        );
        let is_cell_per_line = last_line.len() <= 4;
        if is_another_sort(last_line)
            || (is_cell_per_line && is_another_sort(words))
            || last_line.last()?.is(":")
        {
            return None;
        }
        if !words.iter().any(|word| age_of(word).is_some()) {
            return None;
        }
        let starts: Vec<usize> =
            (0..words.len()).rev().filter(|&at| starts_line(words, at)).take(MOST_LINES).collect();
        starts.into_iter().rev().find_map(|at| Self::exactly(words.get(at..)?))
    }

    fn exactly(tokens: &[Token]) -> Option<Self> {
        let columns = columns(&words(tokens));
        let has_expiry = says(tokens, "expiry|expiries|month|series");
        let is_lot_by_expiry =
            has_expiry && columns == [Column { noun: Noun::Lot, age: Some(Age::New) }];
        if !has_pairs(columns.iter().copied()) && !is_lot_by_expiry {
            return None;
        }
        Some(Self { has_serial: says(tokens, "sr|sl|sno|no|serial"), has_expiry, columns })
    }

    pub fn is_one_pair_of_prices(&self) -> bool {
        self.columns.len() == 2
            && self
                .columns
                .iter()
                .all(|column| matches!(column.noun, Noun::Strike | Noun::FuturesPrice))
    }

    pub fn is_new_first(&self) -> bool {
        self.columns.first().is_some_and(|column| column.age == Some(Age::New))
    }
}

/// Whether something has an old and a new column, and every other column can be told. Prices may
/// have a pair for each expiry, or one old column for all.
pub fn has_pairs(columns: impl Iterator<Item = Column> + Clone) -> bool {
    let mut has_a_pair = false;
    for noun in [Noun::Strike, Noun::FuturesPrice, Noun::Lot, Noun::Limit] {
        let count = |age| columns.clone().filter(|&column| column == Column { noun, age }).count();
        let (old, new, ageless) = (count(Some(Age::Old)), count(Some(Age::New)), count(None));

        let is_a_size = matches!(noun, Noun::Lot | Noun::Limit);
        let is_paired = ageless == 0 && new > 0 && (old == new || old == 1);
        let is_clear = if is_a_size {
            old.max(new).max(ageless) <= 1 && old + new + ageless < 3
        } else {
            is_paired || old + new + ageless == 0
        };
        if !is_clear {
            return false;
        }
        has_a_pair |= is_paired;
    }
    has_a_pair
}

/// How many pairs of prices stand side by side in a row.
pub fn pairs(values: &Values) -> usize {
    let new_strike = Column { noun: Noun::Strike, age: Some(Age::New) };
    values.iter().filter(|(column, _)| *column == new_strike).count().max(1)
}

/// What one cell of a heading names, and its age. A bare `Price` may be the end of `Strike Price`.
pub fn of_cell(tokens: &[Token]) -> (Option<Noun>, Option<Age>) {
    let (mut nouns, mut ages) = (Vec::new(), Vec::new());
    for word in words(tokens) {
        match word {
            Word::Noun(noun) => nouns.push(noun),
            Word::Age(age) => ages.push(age),
        }
    }

    if nouns.is_empty() && says(tokens, "contract|contracts|symbol|name") {
        nouns.push(Noun::Other);
    }
    let is_only_a_price = nouns == [Noun::Other] && says(tokens, "price");
    let noun = nouns.iter().find(|&&noun| noun != Noun::Other).or(nouns.first());
    // In `Revised strike (old ÷ factor)` the first age counts, but `pre-adjusted` is old.
    let age = if says(tokens, "pre|before|prior") { Some(&Age::Old) } else { ages.first() };
    (noun.copied().filter(|_| !is_only_a_price), age.copied())
}

fn words(tokens: &[Token]) -> Vec<Word> {
    let (mut words, mut at) = (Vec::new(), 0);
    while let Some(token) = tokens.get(at) {
        let noun =
            NOUNS.into_iter().find_map(|(steps, noun)| Some((noun, phrase(tokens, at, steps)?)));
        // `after dividing by the factor` explains a column, and is none.
        let explains = behind(tokens, at, 3).any(|word| word.is("by|deducting|less|for"));
        let opens_explanation = phrase(tokens, at + 1, "dividing|multiplying|deducting").is_some();
        match (noun, age_of(token)) {
            (Some((Noun::Other, _)), _) if explains => {}
            (Some((noun, _)), _) => words.push(Word::Noun(noun)),
            (None, Some(age)) if !opens_explanation => words.push(Word::Age(age)),
            _ => {}
        }
        at = noun.map_or(at + 1, |(_, end)| end);
    }
    words
}

/// Gives each noun its age, which may stand before it, after it, or on a second row.
fn columns(words: &[Word]) -> Vec<Column> {
    let nouns: Vec<Noun> = words
        .iter()
        .filter_map(|word| if let Word::Noun(noun) = word { Some(*noun) } else { None })
        .collect();
    let ages: Vec<Age> = words
        .iter()
        .filter_map(|word| if let Word::Age(age) = word { Some(*age) } else { None })
        .collect();
    let nouns_come_first = words.iter().take(nouns.len()).all(|word| matches!(word, Word::Noun(_)));
    if nouns_come_first && ages.len() == 2 * nouns.len() {
        let twice = nouns.iter().flat_map(|&noun| [noun, noun]);
        return twice.zip(ages).map(|(noun, age)| Column { noun, age: Some(age) }).collect();
    }
    // `Old New` above `Strike Strike` is a heading whose cells were wrapped.
    let ages_come_first = words.iter().take(ages.len()).all(|word| matches!(word, Word::Age(_)));
    if ages_come_first && ages.len() == nouns.len() {
        return nouns
            .into_iter()
            .zip(ages)
            .map(|(noun, age)| Column { noun, age: Some(age) })
            .collect();
    }

    let ages_lead = matches!(
        words.iter().find(|word| !matches!(word, Word::Noun(Noun::Other))),
        Some(Word::Age(_))
    );
    let column = |(at, word): (usize, &Word)| {
        let Word::Noun(noun) = *word else { return None };
        let neighbour = if ages_lead { at.checked_sub(1) } else { Some(at + 1) };
        let age = if let Some(Word::Age(age)) = neighbour.and_then(|at| words.get(at)) {
            Some(*age)
        } else {
            None
        };
        Some(Column { noun, age })
    };
    words.iter().enumerate().filter_map(column).collect()
}
