//! The words that headings are made of. A heading means what its words mean, in any order, joined or apart.

use std::collections::HashMap;
use std::sync::LazyLock;

/// One meaning. `SPELLINGS` has the ways in which each is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Action,
    Average,
    Broker,
    Brought,
    Buy,
    Carried,
    Charges,
    Clearing,
    Client,
    Close,
    Code,
    Contract,
    Contracts,
    Date,
    Day,
    Description,
    Entry,
    Ex,
    Exchange,
    Expiry,
    Face,
    Freeze,
    Future,
    Holding,
    Instrument,
    Interest,
    Isin,
    Last,
    Long,
    Lot,
    Lots,
    Market,
    Member,
    Name,
    Net,
    /// A word that adds nothing, such as a unit.
    Noise,
    Open,
    OpenInterest,
    Options,
    OptionType,
    Order,
    Pending,
    Position,
    Price,
    Product,
    Profit,
    Purpose,
    Quantity,
    /// Something that a desk notes beside a position, and that is never its side.
    Remark,
    Segment,
    Sell,
    Series,
    Settlement,
    Short,
    Side,
    Size,
    Stock,
    Stop,
    Strike,
    Symbol,
    Tick,
    Time,
    Token,
    Total,
    Trade,
    Trading,
    Trigger,
    Type,
    Underlying,
    Unknown,
    Value,
}

const SPELLINGS: &[(Word, &str)] = &[
    (Word::Action, "action corporate"),
    (Word::Average, "average avg avrg wap"),
    (Word::Broker, "broker tm"),
    (Word::Buy, "buy bought purchase purchased"),
    (Word::Brought, "bf bfwd brought opening overnight previous prev yesterday"),
    (Word::Carried, "cf cfwd carry carried forward fwd"),
    (Word::Charges, "brokerage stt commission charges"),
    (Word::Clearing, "clearing cm"),
    (Word::Client, "client clnt cli ucc account acct acc act ac customer party"),
    (Word::Close, "close closed closing cls eod"),
    (Word::Code, "code id no nos num number ref"),
    (Word::Contract, "contract"),
    (Word::Contracts, "contracts"),
    (Word::Date, "date dt month"),
    (Word::Day, "day days today todays intraday"),
    (Word::Description, "description desc details particulars"),
    (Word::Entry, "entry cost"),
    (Word::Ex, "ex"),
    (Word::Exchange, "exchange exch exchg nse"),
    (Word::Expiry, "expiry exp expiration expires xpry maturity"),
    (Word::Face, "face"),
    (Word::Freeze, "freeze frz limit max"),
    (Word::Future, "future futures fut"),
    (Word::Holding, "holding holdings held balance bal outstanding os"),
    (Word::Instrument, "instrument inst instr"),
    (Word::Interest, "interest int"),
    (Word::Isin, "isin"),
    (Word::Last, "last lp ltp cmp current lasttraded"),
    (Word::Long, "long"),
    (Word::Lot, "lot"),
    (Word::Lots, "lots"),
    (Word::Market, "market mkt board"),
    (Word::Member, "member"),
    (Word::Name, "name"),
    (Word::Net, "net"),
    (Word::Noise, "rs inr in of the sum vol drv"),
    (Word::Open, "open"),
    (Word::OpenInterest, "oi"),
    (Word::Options, "option options opt optn"),
    (Word::OptionType, "cepe pece callput putcall cp right"),
    (Word::Order, "order ord"),
    (Word::Pending, "pending remaining unfilled"),
    (Word::Position, "position positions pos posn"),
    (Word::Price, "price pr prc px pric rate premium"),
    (Word::Product, "product prod"),
    (Word::Profit, "mtm pnl pl profit"),
    (Word::Purpose, "purpose subject"),
    (Word::Quantity, "quantity qty qnty shares units"),
    (
        Word::Remark,
        "remark remarks note notes comment comments tag strategy portfolio book desk branch dealer trader",
    ),
    (
        Word::Remark,
        "user owner manager fund scheme sector group category status currency region city",
    ),
    (Word::Segment, "segment seg"),
    (Word::Sell, "sell sold sale"),
    (Word::Series, "series ser"),
    (Word::Settlement, "settlement settle sett base"),
    (Word::Short, "short"),
    (Word::Side, "side direction sign bs buysell longshort"),
    (Word::Size, "size sz"),
    (Word::Stock, "stock scrip script security"),
    (Word::Stop, "stop stoploss sl"),
    (Word::Strike, "strike strk stk exerciseprice"),
    (Word::Symbol, "symbol sym symb tsym ticker tckr"),
    (Word::Tick, "tick"),
    (Word::Time, "time timestamp"),
    (Word::Token, "token"),
    (Word::Total, "total tot overall"),
    (
        Word::Trade,
        "trade traded trd fill filled execution executed exec deal transaction trans txn",
    ),
    (Word::Trading, "trading"),
    (Word::Trigger, "trigger trig trg"),
    (Word::Type, "type typ tp flag indicator ind"),
    (Word::Underlying, "underlying underlier"),
    (Word::Value, "value val amount amt exposure notional"),
];

/// A longer text is not searched for the words that make it up.
const LONGEST_JOINED: usize = 48;

static WORDS: LazyLock<HashMap<&str, Word>> = LazyLock::new(|| {
    SPELLINGS
        .iter()
        .flat_map(|&(word, spellings)| spellings.split(' ').map(move |spelling| (spelling, word)))
        .collect()
});

/// The fewest known words that make up the whole of a lower-case text, as `net` and `qty` make `netqty`.
fn joined(text: &str) -> Option<Vec<Word>> {
    if text.len() > LONGEST_JOINED {
        return None;
    }

    // For each length, the words that make up that much of the text.
    let mut best: Vec<Option<Vec<Word>>> = vec![Some(Vec::new())];
    for end in 1..=text.len() {
        let ways = best.iter().enumerate().filter_map(|(start, before)| {
            let before = before.as_ref()?;
            Some([before.as_slice(), &[*WORDS.get(text.get(start..end)?)?]].concat())
        });
        best.push(ways.min_by_key(Vec::len));
    }
    best.pop().flatten()
}

/// A heading cut at its marks and blanks, and where a capital follows a small letter.
fn pieces(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for c in heading.chars() {
        if after_small && c.is_uppercase() {
            spaced.push(' ');
        }
        after_small = c.is_lowercase();
        spaced.push(c.to_ascii_lowercase());
    }

    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|piece| !piece.is_empty())
        .map(str::to_owned)
        .collect()
}

/// A heading's words. It is tried as one text first, so that `B/F` and `Buy/Sell` are one word each.
pub fn of(heading: &str) -> Vec<Word> {
    let pieces = pieces(heading);
    let mut words = joined(&pieces.concat()).unwrap_or_else(|| {
        pieces.iter().flat_map(|piece| joined(piece).unwrap_or(vec![Word::Unknown])).collect()
    });
    words.retain(|&word| word != Word::Noise);

    if heading.contains("+/-") && words.is_empty() {
        words.push(Word::Side);
    }
    // `Qty %` is no quantity, and an unknown word keeps it from matching as one.
    if heading.contains('%') {
        words.push(Word::Unknown);
    }
    words
}
