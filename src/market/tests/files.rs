//! Made-up files about ABC, and the way each comes to be loaded. The real readers read them.

use chrono::{DateTime, Utc};

use super::*;
use crate::job::Progress;
use crate::read;

#[derive(Clone)]
pub struct File {
    pub name: &'static str,
    pub text: String,
    standing: Provenance,
    changed: Option<DateTime<Utc>>,
    is_glanced_at: bool,
    is_cut_short: bool,
    is_vouched_for: bool,
}

impl File {
    /// A file that the user named, with no time of change.
    pub fn new(name: &'static str, text: impl Into<String>) -> Self {
        Self {
            name,
            text: text.into(),
            standing: Provenance::Named,
            changed: None,
            is_glanced_at: false,
            is_cut_short: false,
            is_vouched_for: false,
        }
    }

    pub fn called(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    pub fn and_line(mut self, line: &str) -> Self {
        self.text.push_str(line);
        self.text.push('\n');
        self
    }

    #[track_caller]
    pub fn replacing(self, old: &str, new: &str) -> Self {
        assert!(self.text.contains(old), "{} lacks {old:?}", self.name);
        Self { text: self.text.replace(old, new), ..self }
    }

    pub fn with_standing(self, standing: Provenance) -> Self {
        Self { standing, ..self }
    }

    pub fn in_folder(self) -> Self {
        self.with_standing(Provenance::InFolder)
    }

    /// `time` is India's, as in `2024-06-20 18:00`.
    pub fn changed_at(self, time: &str) -> Self {
        let time = DateTime::parse_from_str(&format!("{time} +0530"), "%F %R %z").unwrap();
        Self { changed: Some(time.to_utc()), ..self }
    }

    /// A folder's file of which only the first rows have been read.
    pub fn glanced_at(self) -> Self {
        Self { is_glanced_at: true, ..self.in_folder() }
    }

    /// A folder's file whose download broke off in the middle of a further row.
    pub fn cut_short(self) -> Self {
        let last_row = self.text.lines().last().unwrap();
        let (all_but_a_cell, _) = last_row.rsplit_once(',').unwrap();
        let text = format!("{}{all_but_a_cell}", self.text);
        Self { text, is_cut_short: true, ..self.glanced_at() }
    }

    /// A text of which the user has said what it is about.
    pub fn vouched_for(self) -> Self {
        Self { is_vouched_for: true, ..self }
    }

    fn try_to_read(&self) -> Result<Vec<read::Source>, read::ReadError> {
        let choices = read::Choices::default();
        let progress = Progress::default();
        let request = read::ReadRequest {
            glance: self.is_glanced_at,
            vouched_for: self.is_vouched_for,
            ..read::ReadRequest::whole(&choices, &progress)
        };
        read::stream(self.name, self.text.as_bytes(), request)
    }

    pub fn read(&self) -> Vec<read::Source> {
        let mut sources = self.try_to_read().unwrap();
        for source in &mut sources {
            source.clues.changed = self.changed;
        }
        sources
    }

    fn extent(&self) -> ReadState {
        if self.is_cut_short {
            let in_full = Self { is_glanced_at: false, ..self.clone() };
            return ReadState::Broken(in_full.try_to_read().unwrap_err().to_string());
        }
        if self.is_glanced_at { ReadState::FirstRows } else { ReadState::Whole }
    }

    pub fn load(&self) -> Vec<LoadedSource> {
        let sources = self.read().into_iter();
        sources.map(|source| LoadedSource::new(source, self.standing, self.extent())).collect()
    }
}

pub fn table(name: &'static str, header: &str, rows: &[&str]) -> File {
    rows.iter().fold(File::new(name, "").and_line(header), |file, row| file.and_line(row))
}

/// A moment as NSE's master counts it.
pub fn nse_seconds(day: &str, hour: i64) -> i64 {
    (date(day) - date("1980-01-01")).num_days() * 86_400 + hour * 3_600
}

/// A master written in the evening, with July's future at 1,000 and a call at each strike. The
/// tokens are in that order, and the freeze limit is 30 lots.
pub fn master(name: &'static str, written: &str, strikes: &[u32], lot: u32) -> File {
    const HEADER: &str = "FinInstrmId,FinInstrmNm,TckrSymb,XpryDt,StrkPric,OptnTp,NewBrdLotQty,\
                          BasePric,MaxTradQty,StockRcrdDt";
    let expiry = nse_seconds("2024-07-25", 14);
    let written = nse_seconds(written, 17);
    let frozen = lot * 30 + 1;

    let future = format!("1,FUTSTK,ABC,{expiry},-1,XX,{lot},100000,{frozen},{written}");
    let mut file = table(name, HEADER, &[&future]);
    for (token, strike) in (2..).zip(strikes) {
        let call =
            format!("{token},OPTSTK,ABC,{expiry},{strike}00,CE,{lot},500,{frozen},{written}");
        file = file.and_line(&call);
    }
    file
}

/// The old contracts, from the week before the ex-date.
pub fn cum() -> File {
    master("cum", "2024-06-12", &[1000, 1100], 100)
}

/// A master that was written on the last cum evening, and so is adjusted for the bonus.
pub fn last_cum_evening() -> File {
    master("evening", "2024-06-20", &[500, 550], 200)
}

pub fn bhavcopy(name: &'static str, day: &str, exchange: &str, strike: u32, lot: u32) -> File {
    let header = "TradDt,Src,FinInstrmTp,TckrSymb,XpryDt,StrkPric,OptnTp,OpnIntrst,NewBrdLotQty";
    table(name, header, &[&format!("{day},{exchange},STO,ABC,2024-07-25,{strike},CE,700,{lot}")])
}

/// The last cum day's bhavcopy, in which the future settled at 1,050.
pub fn bhavcopy_with_prices(name: &'static str, strike: u32) -> File {
    bhavcopy(name, "2024-06-20", "NSE", strike, 100)
        .replacing("OpnIntrst", "SttlmPric")
        .and_line("2024-06-20,NSE,STF,ABC,2024-07-25,,,1050,100")
}

/// A user's own list of one contract, with no day, lot, limit or price.
pub fn bare(name: &'static str) -> File {
    table(name, "symbol,expiry,option_type,strike", &["ABC,2024-07-25,CE,1000"])
}

/// A cash bhavcopy.
pub fn closes(name: &'static str, day: &str, close: &str) -> File {
    let header = "SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TOTTRDVAL,TIMESTAMP";
    table(name, header, &[&format!("ABC,EQ,1,1,1,{close},1,1,1,1,{day}")])
}

/// A book with one client's position in a July call.
pub fn book(name: &'static str, client: &str, strike: u32, quantity: i32) -> File {
    let header = "client,symbol,expiry,option_type,strike,quantity";
    table(name, header, &[&format!("{client},ABC,2024-07-25,CE,{strike},{quantity}")])
}

pub fn book_with_lot(name: &'static str, quantity: u32, lot: u32) -> File {
    let header = "symbol,expiry,option_type,strike,quantity,lot size";
    table(name, header, &[&format!("ABC,2024-07-25,CE,1000,{quantity},{lot}")])
}

/// A book that has July 2025's 241000 call, or else the 1000 call of 25 July 2024.
pub fn book_read_two_ways(name: &'static str) -> File {
    table(name, "Trading Symbol,Net Qty", &["ABC25JUL241000CE,100"])
}

/// An action list, from ex-dates and their actions.
pub fn list(events: &[(&str, &str)]) -> File {
    let mut file = table("list", "symbol,ex_date,action", &[]);
    for (day, action) in events {
        file = file.and_line(&format!("ABC,{day},{action}"));
    }
    file
}

pub fn bonus_list() -> File {
    list(&[(EX_DATE, "bonus 1:1")])
}

pub fn lots(name: &'static str, lot: u32) -> File {
    table(name, "UNDERLYING,SYMBOL,JUN-24,JUL-24", &[&format!("Abc Ltd,ABC,{lot},{lot}")])
}

pub fn limits(name: &'static str, limit: u32) -> File {
    table(name, "SYMBOL,VOL_FRZ_QTY", &[&format!("ABC,{limit}")])
}

pub fn circular(terms: &str, ex_date: &str) -> File {
    let heading = "Adjustment of Futures and Options contracts in the security ABC\nSymbol : ABC";
    File::new("circular", format!("{heading}\n{terms}\nEx-Date : {ex_date}\n"))
}

pub fn bonus_circular() -> File {
    circular("Bonus issue ratio : 1:1", "June 21, 2024")
}
