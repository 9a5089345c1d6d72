//! The columns of figures that a table's heading names, in their order.

use crate::read::circular::text::sentence::{ends_sentence, says, says_at, starts_line, within};
use crate::read::circular::text::vocabulary::{Age, age_of};
use crate::read::values::tokens::{Token, TokenValue, behind, phrase_end};

/// No heading has more words and marks than this.
pub const MOST_TOKENS: usize = 60;
/// With a cell to a line, a heading may have so many lines.
const MOST_LINES: usize = 14;
/// A line of no more tokens than this may be a single cell.
const LONGEST_CELL: usize = 4;
/// These words head example positions or a block of particulars, which are read elsewhere.
const OF_OTHER_TABLES: &str = "client|cm|tm|long|short|exdate|ratio|facevalue";

/// What a column of figures holds.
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
pub struct FigureColumn {
    pub noun: Noun,
    pub age: Option<Age>,
}

impl FigureColumn {
    pub const NEW_STRIKE: Self = Self::new(Noun::Strike, Age::New);

    pub const fn new(noun: Noun, age: Age) -> Self {
        Self { noun, age: Some(age) }
    }
}

/// A heading whose cells have lost their places, so that only the order of its words is known.
#[derive(Debug, Clone)]
pub struct TextHeading {
    pub columns: Vec<FigureColumn>,
    pub has_serial: bool,
    pub has_expiry: bool,
}

/// A word of a heading that bears on its columns of figures.
#[derive(Clone, Copy)]
enum HeadingWord {
    Noun(Noun),
    Age(Age),
}

impl HeadingWord {
    fn noun(&self) -> Option<Noun> {
        if let Self::Noun(noun) = self { Some(*noun) } else { None }
    }

    fn age(&self) -> Option<Age> {
        if let Self::Age(age) = self { Some(*age) } else { None }
    }
}

/// The words just above a row, back to the last figure or the end of a sentence.
pub fn words_above<'t, 'a>(tokens: &'t [Token<'a>], row_at: usize) -> &'t [Token<'a>] {
    let words = (row_at.saturating_sub(MOST_TOKENS)..row_at).rev().take_while(|&at| {
        tokens
            .get(at)
            .is_some_and(|token| matches!(token.value, TokenValue::Word | TokenValue::Mark(_)))
            && !ends_sentence(tokens, at)
    });
    within(tokens, words.last().unwrap_or(row_at)..row_at)
}

impl TextHeading {
    /// The heading at the end of the words above a row. Lines are dropped from the top until the rest
    /// make one, since a title such as `Revised strike prices` would count as one column more.
    pub fn of(words: &[Token]) -> Option<Self> {
        let last = words.last()?;
        let last_line = words.get(words.partition_point(|token| token.line < last.line)..)?;
        let is_cell_per_line = last_line.len() <= LONGEST_CELL;
        let is_of_another_table =
            says(last_line, OF_OTHER_TABLES) || (is_cell_per_line && says(words, OF_OTHER_TABLES));
        if is_of_another_table || last.is(":") || !words.iter().any(|word| age_of(word).is_some()) {
            return None;
        }

        let starts: Vec<usize> = (0..words.len()).filter(|&at| starts_line(words, at)).collect();
        let too_high = starts.len().saturating_sub(MOST_LINES);
        starts.into_iter().skip(too_high).find_map(|at| Self::exactly(words.get(at..)?))
    }

    /// The heading that all of these tokens make, if they make one.
    fn exactly(tokens: &[Token]) -> Option<Self> {
        let columns = columns(&words(tokens));
        let has_expiry = says(tokens, "expiry|expiries|month|series");
        let is_lot_by_expiry = has_expiry && columns == [FigureColumn::new(Noun::Lot, Age::New)];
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

/// Whether something has an old and a new column, and no column is ambiguous. Prices may have a pair
/// for each expiry, or one old column for all. A lot or limit has at most two columns, of different ages.
pub fn has_pairs(columns: impl Iterator<Item = FigureColumn> + Clone) -> bool {
    let mut has_a_pair = false;
    for noun in [Noun::Strike, Noun::FuturesPrice, Noun::Lot, Noun::Limit] {
        let [old, new, ageless] = [Some(Age::Old), Some(Age::New), None].map(|age| {
            columns.clone().filter(|&column| column == FigureColumn { noun, age }).count()
        });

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

/// What one cell of a heading names, and its age. A bare `Price` gives no noun, since it may be the
/// end of `Strike Price`.
pub fn of_cell(tokens: &[Token]) -> (Option<Noun>, Option<Age>) {
    let words = words(tokens);
    let mut nouns: Vec<Noun> = words.iter().filter_map(HeadingWord::noun).collect();
    if nouns.is_empty() && says(tokens, "contract|contracts|symbol|name") {
        nouns.push(Noun::Other);
    }
    let is_only_a_price = nouns == [Noun::Other] && says(tokens, "price");
    let noun = nouns.iter().find(|&&noun| noun != Noun::Other).or(nouns.first());

    // In `Revised strike (old ÷ factor)` the first age counts, but `pre-adjusted` is old.
    let first_age = words.iter().find_map(HeadingWord::age);
    let age = if says(tokens, "pre|before|prior") { Some(Age::Old) } else { first_age };
    (if is_only_a_price { None } else { noun.copied() }, age)
}

/// The nouns and ages among a heading's tokens, in their order.
fn words(tokens: &[Token]) -> Vec<HeadingWord> {
    let mut words = Vec::new();
    let mut at = 0;

    // `after dividing by the factor` explains a column: neither `after` nor `factor` names one.
    while let Some(token) = tokens.get(at) {
        let noun = NOUNS
            .into_iter()
            .find_map(|(steps, noun)| Some((noun, phrase_end(tokens, at, steps)?)));
        if let Some((noun, end)) = noun {
            let explains = behind(tokens, at, 3).any(|word| word.is("by|deducting|less|for"));
            if noun != Noun::Other || !explains {
                words.push(HeadingWord::Noun(noun));
            }
            at = end;
            continue;
        }

        if let Some(age) = age_of(token)
            && !says_at(tokens, at + 1, "dividing|multiplying|deducting")
        {
            words.push(HeadingWord::Age(age));
        }
        at += 1;
    }
    words
}

/// Gives each noun its age, which may stand before it, after it, or on a second row.
fn columns(words: &[HeadingWord]) -> Vec<FigureColumn> {
    let nouns: Vec<Noun> = words.iter().filter_map(HeadingWord::noun).collect();
    let ages: Vec<Age> = words.iter().filter_map(HeadingWord::age).collect();

    // `Strike Lot` above `Old New Old New` has each noun span two columns.
    let nouns_come_first = words.iter().take(nouns.len()).all(|word| word.noun().is_some());
    if nouns_come_first && ages.len() == 2 * nouns.len() {
        let twice = nouns.iter().flat_map(|&noun| [noun, noun]);
        return twice.zip(ages).map(|(noun, age)| FigureColumn::new(noun, age)).collect();
    }

    // `Old New` above `Strike Strike` is a heading whose cells were wrapped.
    let ages_come_first = words.iter().take(ages.len()).all(|word| word.age().is_some());
    if ages_come_first && ages.len() == nouns.len() {
        return nouns
            .into_iter()
            .zip(ages)
            .map(|(noun, age)| FigureColumn::new(noun, age))
            .collect();
    }

    // The first word of use shows whether the heading says `Old strike` or `Strike (old)`.
    let first_of_use = words.iter().find(|word| word.noun() != Some(Noun::Other));
    let ages_lead = first_of_use.is_some_and(|word| word.age().is_some());
    let mut columns = Vec::new();
    for (at, word) in words.iter().enumerate() {
        let Some(noun) = word.noun() else { continue };
        let neighbour = if ages_lead { at.checked_sub(1) } else { Some(at + 1) };
        columns.push(FigureColumn { noun, age: neighbour.and_then(|at| words.get(at)?.age()) });
    }
    columns
}
