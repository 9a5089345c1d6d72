//! The words that an action's text may have, and how they are recognised despite typing errors.

use std::collections::HashSet;
use std::sync::LazyLock;

use compact_str::CompactString;
use foldhash::fast::RandomState;

use crate::model::text::quoted;
use crate::model::{ActionKind, InvalidValue};
use crate::read::values::tokens::{self, Token, TokenValue};

/// Words for things whose adjustment is not known, and which must never pass for an equity action.
pub const NOT_EQUITY: &str = "preference|pref|ncrps|ccps|ocrps|crps|rps|ncd|ncds|debenture|debentures|warrant|warrants|reduction";

/// Words that name an event which adjusts nothing.
const HARMLESS: &str = "meeting meetingagm agm egm buyback buy closure closing interest redemption distribution voting ballot registrar none";

/// Words that say nothing about the terms. Longer ones are recognised with a typing error in them.
const FILLER: &str = "annual general annualgeneral extra ordinary extraordinary adjourned book back payment income \
    invit reit postal change transfer agent shareholders interim final special additional one time first second third \
    per share shares equity each face value fully partly paid up issue ratio stock split sub division subdivision from frm to into of for \
    every held and plus at in the on with rupee rupees inr rs re premium prem prm par price including pursuant scheme \
    composite nature arrangement reconstruction purpose revised updated date dates record start end rate \
    int fin spl fv sh eq pr pe er bc dt rev de st nd rd th r e s a g m";

static HARMLESS_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| HARMLESS.split(' ').collect());
static FILLER_WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| FILLER.split(' ').collect());

/// The known words as they are rightly spelt, to look a word up quickly.
static PLAIN_WORDS: LazyLock<HashSet<&str, RandomState>> =
    LazyLock::new(|| FILLER.split(' ').chain(HARMLESS.split(' ')).chain(["factor"]).collect());

/// The kind that a keyword at this place names, and where the keyword ends.
pub fn keyword(tokens: &[Token], at: usize) -> Option<(ActionKind, usize)> {
    const KEYWORDS: [(ActionKind, &[&str]); 7] = [
        (ActionKind::Bonus, &["bonus"]),
        (ActionKind::Consolidation, &["consolidation", "reversesplit", "reversestocksplit"]),
        (ActionKind::Split, &["split", "splt", "fvsplt", "splitting", "subdivision", "subdivided"]),
        (ActionKind::Rights, &["rights", "right", "rghts", "rhts"]),
        (ActionKind::Dividend, &["dividend", "dividends", "div", "intdiv", "findiv", "spldiv"]),
        (ActionKind::Demerger, &["demerger", "demerged", "spinoff"]),
        (ActionKind::Merger, &["merger", "amalgamation"]),
    ];
    let rest = tokens.get(at..)?;
    let initial = rest.first()?.text.bytes().next()?.to_ascii_lowercase();

    for (kind, words) in KEYWORDS {
        let mut alike = words.iter().filter(|word| word.as_bytes().first() == Some(&initial));
        if let Some(length) = alike.find_map(|word| tokens::tokens_spelling(rest, word)) {
            return Some((kind, at + length));
        }
    }
    None
}

/// Whether a word is a known one, but for as many typing errors as its length allows.
pub fn resembles(word: &str, known: &str) -> bool {
    let slips = match word.len().min(known.len()) {
        0..4 => 0,
        4..7 => 1,
        _ => 2,
    };
    if word.len().abs_diff(known.len()) > slips {
        return false;
    }

    // One slip can take one letter out of a word's set of letters, and put one in. Comparing the
    // sets rules out most words cheaply.
    if word.is_ascii() && (letters_in(word) ^ letters_in(known)).count_ones() as usize > 2 * slips {
        return false;
    }
    word == known || strsim::osa_distance(word, known) <= slips
}

/// A bit for each letter of the alphabet that a word has.
fn letters_in(word: &str) -> u32 {
    word.bytes().fold(0, |seen, byte| seen | 1 << (byte % 32))
}

pub fn resembles_any(word: &str, words: &[&str]) -> bool {
    words.contains(&word) || words.iter().any(|known| resembles(word, known))
}

/// The words among some tokens, in lower case. One that is not known makes the text unclear.
pub fn all_known<'a>(
    tokens: impl Iterator<Item = &'a Token<'a>>,
) -> Result<Vec<CompactString>, InvalidValue> {
    let mut words = Vec::new();
    // An unknown word is held back, since a later word such as `debentures` gives a better message.
    let mut unknown = None;

    for token in tokens.filter(|token| token.value == TokenValue::Word) {
        let word = token.lowercase();
        if !PLAIN_WORDS.contains(word.as_str()) {
            if token.is(NOT_EQUITY) {
                return Err(InvalidValue(format!(
                    "{} is not a plain equity action, and its adjustment is not known",
                    quoted(token.text)
                )));
            }
            if !resembles_any(&word, &FILLER_WORDS) && !resembles_any(&word, &HARMLESS_WORDS) {
                unknown.get_or_insert_with(|| unknown_word(&word));
            }
        }
        words.push(word);
    }
    unknown.map_or(Ok(words), Err)
}

/// Whether a text without terms is about a meeting or the like, and hides no dividend or scheme.
pub fn is_harmless(tokens: &[Token], words: &[CompactString]) -> bool {
    /// These hint at an action whose keyword is missing.
    const OF_AN_ACTION: [&str; 5] = ["de", "interim", "final", "special", "scheme"];

    let names_harmless_event = words.iter().any(|word| resembles_any(word, &HARMLESS_WORDS))
        || tokens::places(tokens, "a|e . g . m").next().is_some();
    names_harmless_event && !words.iter().any(|word| resembles_any(word, &OF_AN_ACTION))
}

fn unknown_word(word: &str) -> InvalidValue {
    let meant = ActionKind::ALL
        .into_iter()
        .find(|kind| resembles(word, kind.name()) || kind.name().starts_with(word));
    InvalidValue(match meant {
        Some(kind) => format!("{} is not known: did you mean {}?", quoted(word), kind.example()),
        None => format!(
            "{} is not known: use bonus, split, consolidation, rights, dividend, merger or demerger",
            quoted(word)
        ),
    })
}
