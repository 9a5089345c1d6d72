//! The words that name a figure, and those that say whether it is the old or the new one (its "age").
//! See [`phrase_end`] for how the strings are matched.

use super::sentence::previous;
use crate::read::values::tokens::{Token, behind, phrase_end};

/// The names of the ex-date.
pub const EX_DATE: &str = "exdate|exdividenddate|exbonusdate|exrightsdate|exsplitdate";
/// The words by which contracts end before their expiry.
pub const WILL_EXPIRE: &str = "shall|will be? expire|expired";
/// The words that lead from a lot to its expiry, as in `375 shares for June`.
pub const FOR_AN_EXPIRY: &str = "shares|units? for|in|(|from";
/// What follows a face value that has no label, as in `Rs 10/- each`.
pub const EACH: &str = "/? -? each";

/// What a figure is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Factor,
    Lot,
    /// The freeze limit.
    Limit,
    Close,
    IssuePrice,
    Premium,
    FaceValue,
    Dividend,
    ReferencePrice,
    StrikeTick,
    FuturesTick,
    Decimals,
    /// A price of some other sort, which may yet turn out to be the close.
    Price,
    /// A figure that is not wanted. Its label stops an earlier one from claiming the number.
    Other,
}

impl Label {
    /// Whether its figure is a number of shares.
    pub fn is_size(self) -> bool {
        matches!(self, Self::Lot | Self::Limit)
    }
}

/// A longer phrase comes before any that it starts with.
const LABELS: [(&str, Label); 19] = [
    ("factor decimals", Label::Decimals),
    ("factor|af|adjustmentratio", Label::Factor),
    ("lotsize|lotsizes|marketlots|lot|contractsize", Label::Lot),
    ("freeze limit|limits? quantity|qty?", Label::Limit),
    ("close|closing price|value|rate", Label::Close),
    ("last? cum date? close", Label::Close),
    ("issue|offer|subscription|rights price", Label::IssuePrice),
    ("premium", Label::Premium),
    ("facevalue|facevalues|fv|nominalvalue|parvalue|paidupvalue", Label::FaceValue),
    ("dividend|dividends", Label::Dividend),
    ("reference price", Label::ReferencePrice),
    ("strike tick", Label::StrikeTick),
    ("futures tick", Label::FuturesTick),
    ("strike|strikes price|prices?", Label::Other),
    ("price|prices|closes|closed|spot|ltp", Label::Price),
    (
        "position|positions|holding|entitlement|benefit|tick|step|margin|margins|turnover|payout",
        Label::Other,
    ),
    ("contract|notional|market value", Label::Other),
    ("number|no .? of", Label::Other),
    ("total shares|quantity", Label::Other),
];

/// The label that starts at a place, and where it ends.
pub fn label_at(tokens: &[Token], at: usize) -> Option<(Label, usize)> {
    let (label, end) = LABELS
        .into_iter()
        .find_map(|(words, label)| Some((label, phrase_end(tokens, at, words)?)))?;

    // `ex-dividend` and `cum dividend` name a day, and no amount.
    let lead = behind(tokens, at, 2).find(|token| !token.is("-"));
    let names_a_day = label == Label::Dividend && lead.is_some_and(|word| word.is("ex|cum"));
    if names_a_day { None } else { Some((label, end)) }
}

/// Whether a figure is the one before the adjustment, or after it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Age {
    Old,
    New,
}

pub fn age_of(word: &Token) -> Option<Age> {
    const OLD: &str = "old|existing|current|currently|present|presently|earlier|previous|original|pre|before|prior|\
                       was|instead|against";
    const NEW: &str = "revised|adjusted|new|post|after|becomes|become|fresh|modified|updated";

    if word.is(OLD) {
        Some(Age::Old)
    } else if word.is(NEW) {
        Some(Age::New)
    } else {
        None
    }
}

/// Words that stand between a label and the word that qualifies it.
const MODIFIERS: &str = "the|adjustment|market|quantity|qty|futures|future|options|option|contract|trading|minimum|\
                         f|&|o|bonus|split|rights|-";
/// A label has no more modifiers than this.
const MOST_MODIFIERS: usize = 5;

fn is_modifier(token: &Token) -> bool {
    token.is(MODIFIERS) || age_of(token).is_some()
}

/// The age that the words before a label give it. `pre-adjusted` is old.
pub fn age_before(tokens: &[Token], label_at: usize) -> Option<Age> {
    let lead = behind(tokens, label_at, MOST_MODIFIERS)
        .take_while(|token| is_modifier(token) && !token.is("the"));
    let ages: Vec<Age> = lead.filter_map(age_of).collect();
    if ages.contains(&Age::Old) { Some(Age::Old) } else { ages.first().copied() }
}

/// Whether a label is a term of a formula, as the factor is in `old lot × adjustment factor`.
pub fn is_in_formula(tokens: &[Token], label_at: usize) -> bool {
    const OPERATIONS: &str = "×|x|*|÷|/|=|by|with|multiply|multiplying|divide|dividing";

    let modifiers = behind(tokens, label_at, MOST_MODIFIERS).take_while(|token| is_modifier(token));
    previous(tokens, label_at - modifiers.count()).is_some_and(|token| token.is(OPERATIONS))
}
