//! The command line's grammar and help. The doc comments on its types and fields are the text of
//! `--help`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};

use crate::market::generated::TypedLadder;
use crate::market::select::Query;
use crate::market::{Edit, Edits, examples};
use crate::model::{Date, Exchange, InvalidValue, Price, Symbol};
use crate::present::{Client, Field};
use crate::read::{date, number};
use crate::write::Format;

const EXAMPLES: &str = "\
Examples:
  exdate demo                            try the workstation on a made-up desk
  exdate                                 open the workstation
  exdate fetch                           download the day's files, for every later start
  exdate ~/Downloads                     open it on a folder of downloads
  exdate upcoming ~/Downloads            list what goes ex, and who holds it
  exdate changes ~/Downloads             list what the exchange changed overnight
  exdate adjust --action \"bonus 1:3\" --strike 230,235 --lot 4000
  exdate adjust --example powergrid-2021
  exdate adjust NSE_FO_contract_12062024.csv.gz --symbol HINDPETRO --action \"bonus 1:2\" --ex-date 2024-06-21
  exdate verify circular.pdf --lot 4000 --freeze 200000
  exdate positions book.csv circular.pdf --out book.xlsx
  exdate orders orders.csv circular.pdf

Actions:
  bonus 1:3    split 10:2    consolidation 1:10    dividend 3.22    merger    demerger
  rights 3:25 @ 1800    rights 4:25 @ 510 + rights 2:25 @ 615    bonus 4:1 + split 2:1
  rights factor 0.990610    bonus factor 1.3333

Exit status: 0 done; 1 verify or upcoming found a difference, or a statement was refused; 2 bad input or usage.";

/// Previews what a bonus, split, rights issue or dividend does to Indian stock futures and options.
///
/// Without a command it opens the workstation. Files are recognised by their content, and may be
/// gzipped or zipped; a folder may hold many days, and - stands for standard input.
#[derive(Debug, Parser)]
#[command(name = "exdate", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<CliCommand>,
    /// Files or folders to open in the workstation
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Settings to use in place of the usual config.toml
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub terms: TermArgs,
}

#[derive(Debug, Subcommand)]
pub enum CliCommand {
    /// Open the workstation on a made-up desk, or write that desk's files
    #[command(after_help = "Examples:\n  exdate demo\n  exdate demo --out desk")]
    Demo {
        /// Write the files into this new folder, to try the other commands on
        #[arg(long, value_name = "FOLDER")]
        out: Option<PathBuf>,
    },
    /// List the coming events, each with its status and who holds it
    #[command(
        after_help = "Examples:\n  exdate upcoming ~/Downloads\n  exdate upcoming MASTER LIST book.csv --days 10 --format csv"
    )]
    Upcoming {
        #[command(flatten)]
        report: ReportArgs,
        /// The first day [default: the day that the newest contracts describe, else today]
        #[arg(long, value_name = "DATE", value_parser = date::parse)]
        from: Option<Date>,
        /// How many calendar days, the first included [default: 30]
        #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=36_600))]
        days: Option<u32>,
        /// Include ordinary dividends, which adjust nothing
        #[arg(long)]
        all: bool,
    },
    /// List what the exchange changed between two days' contracts, announced or not
    #[command(
        after_help = "Examples:\n  exdate changes ~/Downloads\n  exdate changes OLD_MASTER NEW_MASTER LIST --format csv"
    )]
    Changes {
        #[command(flatten)]
        report: ReportArgs,
        /// Everything since the contracts of this day [default: the day before the newest that is loaded]
        #[arg(long, value_name = "DATE", value_parser = date::parse)]
        from: Option<Date>,
    },
    /// Print the adjusted contracts
    #[command(
        after_help = "Examples:\n  exdate adjust MASTER --symbol HINDPETRO --action \"bonus 1:2\" --ex-date 2024-06-21\n  \
                            exdate adjust MASTER LIST --ex-date 2024-06-21 --format csv\n  exdate adjust circular.pdf --out ladder.xlsx"
    )]
    Adjust(ReportArgs),
    /// Print the adjusted positions
    #[command(
        after_help = "Example:\n  exdate positions book.csv --symbol POWERGRID --action \"bonus 1:3\" --ex-date 2021-07-29 --lot 4000"
    )]
    Positions {
        #[command(flatten)]
        report: ReportArgs,
        #[command(flatten)]
        whose: ClientArgs,
        /// Add the shares held to CSV and JSON, as rows of the type EQ. Other formats always have them
        #[arg(long)]
        shares: bool,
    },
    /// Print the open orders with suggested new levels, and which would fire if left alone
    #[command(
        after_help = "Example:\n  exdate orders orders.csv --symbol ACME --action \"split 10:1\" --lot 500 --freeze 15000"
    )]
    Orders {
        #[command(flatten)]
        report: ReportArgs,
        #[command(flatten)]
        whose: ClientArgs,
    },
    /// Write the statement of every affected client into a folder
    #[command(
        after_help = "Example:\n  exdate statements ~/Downloads --ex-date 2024-06-21 --out statements\n\nExit status 1 means that some were refused."
    )]
    Statements {
        /// Files or folders, in any mix
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The folder, which is made if need be
        #[arg(long, value_name = "FOLDER")]
        out: PathBuf,
        #[arg(long, ignore_case = true, default_value = "html", value_parser = format_among(&Format::OF_STATEMENTS))]
        format: Format,
        /// Replace statements that are there already
        #[arg(long)]
        force: bool,
    },
    /// Recompute a circular or saved scenario, or compare a preview with the ex-date's contracts or book
    #[command(
        after_help = "Examples:\n  exdate verify circular.pdf --lot 4000 --freeze 200000\n  \
                            exdate verify BEFORE --symbol HINDPETRO --action \"bonus 1:2\" --ex-date 2024-06-21 --against AFTER\n  \
 exdate verify MASTER LIST book.csv --ex-date 2024-06-21 --against morning.csv"
    )]
    Verify {
        #[command(flatten)]
        report: ReportArgs,
        /// A contract file or a book of the ex-date or later. May be repeated
        #[arg(long, value_name = "FILE")]
        against: Vec<PathBuf>,
    },
    /// Print the contracts as read
    #[command(after_help = "Example:\n  exdate contracts MASTER --symbol 'M&M' --format csv")]
    Contracts(ReportArgs),
    /// Print the actions as read
    #[command(after_help = "Example:\n  exdate actions LIST MASTER --ex-date 2024-06-21")]
    Actions {
        #[command(flatten)]
        report: ReportArgs,
        /// Include those that adjust nothing, and symbols without contracts
        #[arg(long)]
        all: bool,
    },
    /// Download the day's contracts, closes, action list and holidays, for every later start
    #[command(
        after_help = "Examples:\n  exdate fetch\n  exdate fetch --date 2024-06-19\n\nEach site's terms apply. The setting fetch_sources names a mirror in their place."
    )]
    Fetch {
        /// The files of a past day [default: today]
        #[arg(long, value_name = "DATE", value_parser = date::parse)]
        date: Option<Date>,
    },
    /// Open the workstation on its lessons, drills and rehearsals, or take the test
    #[command(
        after_help = "Examples:\n  exdate learn\n  exdate learn --test --seed 7 --out record.html"
    )]
    Learn {
        /// Gives everyone who uses this number the same drills, rehearsals and test
        #[arg(long)]
        seed: Option<u64>,
        /// Twenty marked questions, without hints. An empty answer passes a question over
        #[arg(long)]
        test: bool,
        /// Where the test's record goes: .html, .txt, .xlsx, .json or .csv [default: a page named for the day and seed]
        #[arg(long, value_name = "FILE", requires = "test")]
        out: Option<PathBuf>,
    },
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  exdate completions bash > ~/.local/share/bash-completion/completions/exdate"
    )]
    Completions { shell: clap_complete::Shell },
}

fn format_among(formats: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    PossibleValuesParser::new(formats.iter().map(|format| format.name()))
        .try_map(|name| Format::named(&name).ok_or("not a format"))
}

#[derive(Debug, Args)]
pub struct ClientArgs {
    /// Only this client's, as a statement that is fit to send
    #[arg(long, value_name = "CODE")]
    client: Option<String>,
    /// The client's trading or clearing member, where several use that code
    #[arg(long, value_name = "CODE", requires = "client")]
    member: Option<String>,
}

impl ClientArgs {
    pub fn client(self) -> Option<Client> {
        self.client.map(|code| Client { code, members: self.member.into_iter().collect() })
    }
}

#[derive(Debug, Args)]
pub struct ReportArgs {
    /// Files or folders, in any mix; - is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// [default: by the name given to --out, else table]
    #[arg(long, ignore_case = true, value_parser = format_among(&Format::ALL))]
    pub format: Option<Format>,
    /// Write here, not to standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Let --out replace a file
    #[arg(long)]
    pub force: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Terms (each overrides the files)")]
pub struct TermArgs {
    /// Needed where the files have several
    #[arg(long, global = true)]
    symbol: Option<String>,
    /// Such as "bonus 1:3" or "rights 3:25 @ 1800"
    #[arg(long, global = true)]
    action: Option<String>,
    /// Such as 2024-06-21 or 21-Jun-2024
    #[arg(long, global = true, value_name = "DATE")]
    ex_date: Option<String>,
    /// The last close before the ex-date, for rights or a merger. "loaded" takes the newest loaded price
    #[arg(long, global = true, value_name = "PRICE", allow_negative_numbers = true)]
    close: Option<String>,
    /// For a dividend: the close before its announcement
    #[arg(long, global = true, value_name = "PRICE", allow_negative_numbers = true)]
    reference_price: Option<String>,
    /// For a dividend: the day of its announcement, which decides the threshold
    #[arg(long, global = true, value_name = "DATE")]
    announced: Option<String>,
    /// The old lot, for every expiry
    #[arg(long, global = true, value_name = "SHARES", allow_negative_numbers = true)]
    lot: Option<String>,
    /// The old freeze limit
    #[arg(long, global = true, value_name = "SHARES", allow_negative_numbers = true)]
    freeze: Option<String>,
    /// Only these strikes, such as 230,235. It needs no file or symbol, and may be repeated
    #[arg(long, global = true, value_name = "PRICES", allow_negative_numbers = true)]
    strike: Vec<String>,
    /// The share's price. Without --strike, a ladder is generated around it
    #[arg(long, global = true, value_name = "PRICE", allow_negative_numbers = true)]
    price: Option<String>,
    /// The gap between generated strikes [default: about 1% of the price]
    #[arg(long, global = true, value_name = "PRICE", allow_negative_numbers = true)]
    step: Option<String>,
    /// The margin rate of futures, in place of that from NSE's volatility and exposure files
    #[arg(long, global = true, value_name = "PERCENT", allow_negative_numbers = true)]
    margin_rate: Option<String>,
    /// Whose contracts, where both exchanges' are loaded [default: nse]
    #[arg(long, global = true, ignore_case = true, value_parser = PossibleValuesParser::new(["nse", "bse"]).map(|name| exchange_named(&name)))]
    exchange: Option<Exchange>,
    /// A built-in example, such as powergrid-2021; the start of its name will do
    #[arg(long, global = true, value_name = "NAME")]
    example: Option<String>,
    /// Decimals to which the factor is rounded
    #[arg(long, global = true, value_name = "COUNT", help_heading = RULES)]
    factor_decimals: Option<String>,
    /// same-lots or by-factor
    #[arg(long, global = true, value_name = "RULE", help_heading = RULES)]
    freeze_rule: Option<String>,
    /// The tick that new strikes are rounded to
    #[arg(long, global = true, value_name = "PRICE", help_heading = RULES)]
    strike_tick: Option<String>,
    /// The tick that new futures prices are rounded to
    #[arg(long, global = true, value_name = "PRICE", help_heading = RULES)]
    futures_tick: Option<String>,
    /// nse-clearing or mccil
    #[arg(long, global = true, value_name = "METHOD", help_heading = RULES)]
    carry_method: Option<String>,
}

const RULES: &str = "Rules (each overrides the files and settings)";

fn exchange_named(name: &str) -> Exchange {
    if name.eq_ignore_ascii_case(Exchange::Bse.name()) { Exchange::Bse } else { Exchange::Nse }
}

fn in_flag(flag: &str, why: InvalidValue) -> InvalidValue {
    InvalidValue(format!("--{flag}: {why}"))
}

fn price_in_flag(flag: &str, text: Option<&str>) -> Result<Option<Price>, InvalidValue> {
    text.map(number::price).transpose().map_err(|why| in_flag(flag, why))
}

impl TermArgs {
    fn ladder(&self, today: Date) -> Result<Option<TypedLadder>, InvalidValue> {
        let mut strikes = Vec::new();
        for text in &self.strike {
            strikes.extend(number::prices(text).map_err(|why| in_flag("strike", why))?);
        }
        let price = price_in_flag("price", self.price.as_deref())?;
        let step = price_in_flag("step", self.step.as_deref())?;

        if step.is_some() && (price.is_none() || !strikes.is_empty()) {
            return Err(InvalidValue(
                "--step is for a generated ladder: give it with --price, and without --strike"
                    .to_owned(),
            ));
        }
        if price.is_none() && strikes.is_empty() {
            return Ok(None);
        }
        Ok(Some(TypedLadder { strikes, price, step, today }))
    }

    /// Finds a mistake in the flags before any file is read.
    pub fn query(self, today: Date) -> Result<Query, InvalidValue> {
        let mut edits: Edits = self.ladder(today)?.map(Edit::Ladder).into_iter().collect();
        let symbol = self.symbol.as_deref().map(Symbol::new);
        let symbol = symbol.transpose().map_err(|why| in_flag("symbol", why))?;
        if let Some(name) = &self.example {
            examples::named(name)?;
        }

        let flags = [
            (Field::Action, "action", self.action),
            (Field::ExDate, "ex-date", self.ex_date),
            (Field::Close, "close", self.close),
            (Field::ReferencePrice, "reference-price", self.reference_price),
            (Field::Announced, "announced", self.announced),
            (Field::Lot(None), "lot", self.lot),
            (Field::Freeze, "freeze", self.freeze),
            (Field::MarginRate, "margin-rate", self.margin_rate),
            (Field::Decimals, "factor-decimals", self.factor_decimals),
            (Field::FreezeRule, "freeze-rule", self.freeze_rule),
            (Field::StrikeTick, "strike-tick", self.strike_tick),
            (Field::FuturesTick, "futures-tick", self.futures_tick),
            (Field::CarryMethod, "carry-method", self.carry_method),
        ];
        for (field, flag, text) in flags {
            if let Some(text) = text {
                edits.push(field.parse(&text).map_err(|why| in_flag(flag, why))?);
            }
        }
        Ok(Query { example: self.example, symbol, exchange: self.exchange, edits })
    }
}
