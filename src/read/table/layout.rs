//! Every table layout, as data. Headings are compared in lower case, with letters and digits only.

use Field::*;

use crate::model;
use crate::read::Dating;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Symbol,
    /// A code that says whether the row is a stock's future or option.
    Instrument,
    /// The exchange's segment, in a broker's list of everything.
    Segment,
    /// A trading symbol, which names a whole contract.
    Name,
    Expiry,
    OptionType,
    Strike,
    Lot,
    Freeze,
    Price,
    Tick,
    Token,
    OpenInterest,
    SharePrice,
    TradeDate,
    /// When the exchange wrote the row.
    Written,
    /// The contract's first day of trading.
    StartDate,
    /// The expiry as moved by a merger or demerger.
    ActualExpiry,
    Exchange,
    Deleted,
    ClearingMember,
    TradingMember,
    Client,
    Quantity,
    ShortQuantity,
    /// Buy or sell, beside a quantity that has no sign.
    Side,
    Purpose,
    ExDate,
    FaceValue,
    Series,
    Month,
    Step,
    EachSide,
    EachSideInAll,
}

pub const FIELDS: usize = EachSideInAll as usize + 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    Contracts,
    /// Only the contracts that had a price that day.
    Prices,
    Lots,
    Limits,
    Schemes,
    Actions,
    Positions,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dates {
    Written,
    NseSeconds,
    UnixMillis,
}

/// A field and its headings, the likeliest first.
pub type Column = (Field, &'static str);

#[derive(Debug)]
pub struct Layout {
    pub name: &'static str,
    pub holds: Holds,
    /// The layout is recognised by having all of these.
    pub needs: &'static [Column],
    pub may_have: &'static [Column],
    pub in_paise: &'static [Field],
    pub dates: Dates,
    pub dating: Dating,
    /// Whose contracts they are, unless a row says otherwise.
    pub exchange: Option<model::Exchange>,
    /// NSE gives the first quantity that is frozen, one more than the limit.
    pub freeze_plus_one: bool,
    /// People make these by hand, so remarks and short rows are expected, and a zero is a mistake.
    pub handmade: bool,
}

const BASE: Layout = Layout {
    name: "",
    holds: Holds::Contracts,
    needs: &[],
    may_have: &[],
    in_paise: &[],
    dates: Dates::Written,
    dating: Dating::OwnDay,
    exchange: None,
    freeze_plus_one: false,
    handmade: false,
};

const NSE: Option<model::Exchange> = Some(model::Exchange::Nse);

const MASTER: Layout = Layout {
    name: "contract master",
    needs: &[
        (Instrument, "fininstrmnm"),
        (Symbol, "tckrsymb"),
        (Expiry, "xprydt"),
        (Strike, "strkpric"),
        (OptionType, "optntp"),
        (Freeze, "maxtradqty"),
    ],
    may_have: &[
        (Token, "fininstrmid"),
        (Lot, "newbrdlotqty minlot"),
        (Tick, "bidintrvl"),
        (Price, "basepric"),
        (Deleted, "delflg"),
        (Written, "stockrcrddt"),
        (StartDate, "startdt"),
    ],
    in_paise: &[Strike, Tick, Price],
    dates: Dates::NseSeconds,
    dating: Dating::Master,
    exchange: NSE,
    freeze_plus_one: true,
    ..BASE
};

/// It has no header: these are the master's columns, by position.
pub const LEGACY_MASTER: Layout = Layout { name: "legacy contract file", ..MASTER };
pub const LEGACY_WIDTH: usize = 69;
pub const LEGACY_COLUMNS: [(usize, &str); 11] = [
    (0, "FinInstrmId"),
    (2, "FinInstrmNm"),
    (3, "TckrSymb"),
    (6, "XpryDt"),
    (7, "StrkPric"),
    (8, "OptnTp"),
    (31, "NewBrdLotQty"),
    (32, "BidIntrvl"),
    (34, "MaxTradQty"),
    (67, "BasePric"),
    (68, "DelFlg"),
];

/// JSON, whose entries are handed over with their values in this order.
pub const UPSTOX: Layout = Layout {
    name: "Upstox list",
    needs: &[
        (Segment, "segment"),
        (Symbol, "underlying_symbol"),
        (Instrument, "underlying_type"),
        (Expiry, "expiry"),
        (OptionType, "instrument_type"),
        (Strike, "strike_price"),
        (Lot, "lot_size"),
        (Freeze, "freeze_quantity"),
        (Tick, "tick_size"),
        (Token, "exchange_token"),
    ],
    in_paise: &[Tick],
    dates: Dates::UnixMillis,
    dating: Dating::BrokerList,
    ..BASE
};

const SYMBOL: Column = (
    Symbol,
    "symbol tckrsymb ticker tickersymbol nsesymbol stocksymbol underlyingsymbol scrip scripname stock security underlying sym name",
);
const EXPIRY: Column = (Expiry, "expiry expirydate expirydt expdate expiration expirationdate exp xprydt maturity");
const STRIKE: Column = (Strike, "strike strikeprice strikepr strkpric strikerate");
const OPTION_TYPE: Column =
    (OptionType, "optiontype optiontyp opttype optntp cepe callput putcall type option right instrumenttype");
const INSTRUMENT: Column = (Instrument, "instrument instrumentname");
const LOT: Column = (Lot, "lot lotsize marketlot mktlot lotqty boardlot contractsize");
const PRICE: Column =
    (Price, "price settlementprice settleprice baseprice futuresprice closeprice close ltp lastprice");
const FREEZE: Column = (
    Freeze,
    "freeze volfrzqty freezelimit freezeqty freezequantity quantityfreeze qtyfreeze quantityfreezelimit maxqty limit",
);

/// The first layout whose needs a header meets is the file's, so the general ones come last.
pub const LAYOUTS: [Layout; 13] = [
    MASTER,
    Layout {
        name: "clearing positions",
        holds: Holds::Positions,
        needs: &[
            (Symbol, "tckrsymb"),
            (Expiry, "xprydt"),
            (Strike, "strkpric"),
            (OptionType, "optntp"),
            (Quantity, "pstexrcassgndlngqty"),
            (ShortQuantity, "pstexrcassgndshrtqty"),
        ],
        may_have: &[
            (Instrument, "fininstrmtp"),
            (ClearingMember, "clrmmbid"),
            (TradingMember, "brkrorctdnptcptid"),
            (Client, "clntid"),
            (Lot, "newbrdlotqty"),
            (Price, "sttlmpric"),
            (TradeDate, "rptgdt bizdt"),
        ],
        ..BASE
    },
    Layout {
        name: "bhavcopy",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "fininstrmtp"),
            (Symbol, "tckrsymb"),
            (Expiry, "xprydt"),
            (Strike, "strkpric"),
            (OptionType, "optntp"),
            (TradeDate, "traddt"),
        ],
        may_have: &[
            (Token, "fininstrmid"),
            (Price, "sttlmpric"),
            (SharePrice, "undrlygpric"),
            (OpenInterest, "opnintrst"),
            (Lot, "newbrdlotqty"),
            (ActualExpiry, "fininstrmactlxprydt"),
            (Exchange, "src"),
        ],
        ..BASE
    },
    Layout {
        name: "legacy bhavcopy",
        holds: Holds::Prices,
        needs: &[
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expirydt"),
            (Strike, "strikepr"),
            (OptionType, "optiontyp optiontype"),
            (Price, "settlepr"),
        ],
        may_have: &[(OpenInterest, "openint"), (TradeDate, "timestamp")],
        exchange: NSE,
        ..BASE
    },
    Layout {
        name: "Kite list",
        needs: &[
            (Segment, "segment"),
            (Symbol, "name"),
            (Expiry, "expiry"),
            (Strike, "strike"),
            (OptionType, "instrumenttype"),
            (Token, "exchangetoken"),
        ],
        may_have: &[(Price, "lastprice"), (Tick, "ticksize"), (Lot, "lotsize")],
        dating: Dating::BrokerList,
        ..BASE
    },
    Layout {
        name: "Shoonya list",
        needs: &[
            (Segment, "exchange"),
            (Token, "token"),
            (Instrument, "instrument"),
            (Symbol, "symbol"),
            (Expiry, "expiry"),
            (Strike, "strikeprice"),
            (OptionType, "optiontype"),
        ],
        may_have: &[(Tick, "ticksize"), (Lot, "lotsize")],
        dating: Dating::BrokerList,
        ..BASE
    },
    Layout {
        name: "strike scheme",
        holds: Holds::Schemes,
        needs: &[(Symbol, "symbol"), (Month, "monthtype"), (Step, "stepvalue"), (EachSide, "noofstrikesprovideditm")],
        may_have: &[(EachSideInAll, "totalstrikesincludingreserveitm")],
        ..BASE
    },
    Layout {
        name: "BSE action list",
        holds: Holds::Actions,
        needs: &[(Symbol, "securityname"), (ExDate, "exdate"), (Purpose, "purpose")],
        ..BASE
    },
    Layout {
        name: "action list",
        holds: Holds::Actions,
        needs: &[SYMBOL, (ExDate, "exdate exdt"), (Purpose, "purpose action corporateaction subject description")],
        may_have: &[(Series, "series"), (FaceValue, "facevalue")],
        handmade: true,
        ..BASE
    },
    Layout {
        name: "positions table",
        holds: Holds::Positions,
        needs: &[
            SYMBOL,
            EXPIRY,
            (Quantity, "quantity qty netquantity netqty netposition position openposition openqty shares units"),
        ],
        may_have: &[
            OPTION_TYPE,
            STRIKE,
            INSTRUMENT,
            PRICE,
            LOT,
            (Side, "side buysell bs longshort direction"),
            (ClearingMember, "clearingmember clearingmembercode cm cmcode cmid"),
            (TradingMember, "tradingmember tradingmembercode tm tmcode tmid broker"),
            (Client, "client clientcode clientid ucc account accountid accountcode clientname"),
        ],
        handmade: true,
        ..BASE
    },
    Layout {
        name: "Zerodha positions",
        holds: Holds::Positions,
        needs: &[(Name, "instrument tradingsymbol"), (Quantity, "qty quantity")],
        may_have: &[(Price, "ltp")],
        ..BASE
    },
    Layout {
        name: "contracts table",
        needs: &[SYMBOL, EXPIRY, STRIKE],
        may_have: &[
            OPTION_TYPE,
            INSTRUMENT,
            LOT,
            FREEZE,
            PRICE,
            (Tick, "tick ticksize"),
            (Token, "token"),
            (OpenInterest, "openinterest oi"),
            (Exchange, "exchange exch"),
        ],
        handmade: true,
        ..BASE
    },
    Layout { name: "freeze limits", holds: Holds::Limits, needs: &[SYMBOL, FREEZE], ..BASE },
];

/// Recognised by its columns that are months.
pub const MARKET_LOTS: Layout =
    Layout { name: "market lots", holds: Holds::Lots, needs: &[(Symbol, "symbol")], ..BASE };
