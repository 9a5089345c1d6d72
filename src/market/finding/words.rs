//! Each finding as a sentence for the user.

use super::{Citation, Finding};
use crate::adjust::margin::USUAL_EXTREME_LOSS;
use crate::market::files::book_outline::MissingFromBook;
use crate::model::text::{format_date, list_first_few};
use crate::model::{Date, Grouping};

impl Finding {
    pub fn describe(&self, grouping: Grouping) -> String {
        match self {
            // Findings that are made elsewhere, or were saved with the scenario.
            Self::Obstacle(obstacle) => format!("{obstacle}."),
            Self::OfResult(finding) => finding.describe(grouping),
            Self::CircularDiffers(what) => format!("The circular does not agree with this result. {what}"),
            Self::SavedDoubt(doubt) => doubt.text.clone(),
            Self::SavedNote(text) => text.clone(),

            // A file's day, and the calendar.
            Self::DateInNameDisagrees { source, named } => format!(
                "{source} has {} in its name, but its content is believed: it describes {}.",
                format_date(*named),
                source.day_and_reason()
            ),
            Self::MayBeAdjusted { source, on, .. } => format!(
                "{source} may be already adjusted for {}: it describes {}. Check a strike and the lot, or put the \
                 day it was made in its name.",
                format_date(*on),
                source.day_and_reason()
            ),
            Self::TooLate(source) => {
                format!("{source} is already adjusted, and was not used: it describes {}.", source.day_and_reason())
            }
            Self::UndatedLotsFile(source) => {
                format!("{source} has no date, and is taken to be from before the ex-date.")
            }
            Self::NoTradingDay(ex_date) => format!(
                "The ex-date, {} {}, is not a trading day. It may be the record date: check it.",
                ex_date.format("%A"), format_date(*ex_date)
            ),
            Self::UnknownHolidays { year } => format!(
                "The holidays of {year} are not known, so its last cum days and expiries by rule allow only for those on fixed dates. \
                 Load NSE's holiday list."
            ),

            // The terms in action lists.
            Self::Withdrawn { text, newer, moved_to: Some(to) } => {
                format!("The {text} has moved to {}, by the newer list {newer}.", format_date(*to))
            }
            Self::Withdrawn { text, newer, moved_to: None } => {
                format!("The {text} is withdrawn: the newer list {newer} does not have it.")
            }
            Self::ListsDiffer { used, other, action } => format!(
                "{other} gives {action} instead, and {used} was used. Remove the list that is wrong."
            ),
            Self::BrokenList(why) => format!(
                "The newest action list cannot be read, so these terms are from an older one. {why}."
            ),
            Self::OtherExDate { on, contracts_are_later } => format!(
                "A loaded list or circular has this action on {}{}: check the ex-date.",
                format_date(*on),
                if *contracts_are_later { ", and by that date these contracts are already adjusted" } else { "" }
            ),
            Self::TypedDiffersFromAnnounced(action) => format!("These terms are a what-if: what was announced is {action}."),

            // The terms in circulars.
            Self::CircularInDoubt { source, doubt } => format!("{source}: {doubt}"),
            Self::CircularsClash(source) => {
                format!("{source} gives other terms or figures, which were not used: check it by itself.")
            }
            Self::CircularNotInNewerList(newer) => format!(
                "A circular has this event, but the newer list {newer} no longer has it on this day. \
                 Check whether it was called off or moved."
            ),
            Self::ListDiffersFromCircular { source, action } => {
                format!("{source} gives {action} for this day; the circular's terms were used.")
            }
            Self::OurOwnNotice(source) => format!("{source} is a preview that exdate wrote, and confirms nothing."),
            Self::OnlyAReminder(source) => format!(
                "Only {source} has this event, and it has no issuer's reference or figure to check. \
                 An action list or the circular would settle it."
            ),
            Self::ReminderIgnored(source) => format!(
                "{source} has no issuer's reference or figure to check, so the list's terms were used."
            ),
            Self::SymbolAmongWords(source) => format!(
                "{source} labels no symbol, and only mentions this one. Check that it is about this company."
            ),
            Self::TextIsNoNotice(source) => format!(
                "{source} does not read as a notice of an adjustment. Check the action that was taken from it."
            ),
            Self::CircularOfAnotherName { source, own } => format!(
                "{source} calls its company {own}, and was taken for this symbol. Check that it \
                 is the right circular."
            ),

            // The terms that two days' contracts show.
            Self::TermsInferred { before, after } => format!(
                "The terms are the simplest that turn the strikes of {before} into those of {after}. Strikes show \
                 them only to the tick, and cannot tell a bonus from a split."
            ),
            Self::ExDateUnknown { earliest, .. } => format!(
                "The ex-date is only the later file's day, and may be any from {}. Load the contracts of the \
                 days between, or the action list.",
                format_date(*earliest)
            ),
            Self::UnclearEventAdjustedNothing { words, after } => format!("{words} {after} shows that it adjusted nothing."),
            Self::FactorInferred(factor) => format!(
                "The factor, {factor}, is the simplest that gives the later contracts. The last cum close would \
                 give the exchange's own, to the last decimal."
            ),
            Self::StrikesDoNotFitRights(source) => format!(
                "The strikes in {source} moved in a way that this rights issue gives at no likely close. Check its terms."
            ),
            Self::AdjustmentAlreadyMade { source, on } => format!(
                "{source} shows that this very adjustment was made by {}, so it would be made twice. Check the ex-date.",
                format_date(*on)
            ),
            Self::LaterFileMayBeOlder(source) => format!(
                "The strikes in {source} have gone up, which is very rare. It may be an older file under a newer name."
            ),
            Self::SameDayFilesDiffer { used, other } => format!(
                "{used} and {other} are of one day, but only one is adjusted. Remove the one that is not of that day."
            ),

            // The share's prices.
            Self::CloseFrom { source, close } => format!("The last cum close, {close}, is from {source}."),
            Self::OtherClose { source, close } => {
                format!("{source} gives a last cum close of {close}, which was not used.")
            }
            Self::ReferenceFrom { source, may_be_later } => format!(
                "The reference price is the close in {}.{}",
                source.in_full(),
                if *may_be_later {
                    " If the announcement came after the market closed, it is the next close."
                } else {
                    ""
                }
            ),
            Self::ClosesDisagree { before, own } => format!(
                "The close before the announcement's day, {before}, and that day's own, {own}, lie on either side of the \
                 threshold. The second counts if the market had closed: give the right one as the reference price."
            ),
            Self::ReferencePriceRebased { old, new, is_typed } => format!(
                "The reference price, {}, is from before a bonus or split, and is taken as {}.{}",
                grouping.format(old),
                grouping.format(new),
                if *is_typed { " If it was divided already, leave out the day of the announcement." } else { "" }
            ),

            // Actions between a file's day and the ex-date.
            Self::EarlierActionApplied { action, on, to, is_undecided } => format!(
                "Applied first: {action}, ex {}, since {to} is from before it.{}",
                format_date(*on),
                if *is_undecided { " That dividend is undecided: load a file from after it to be sure." } else { "" }
            ),
            Self::EarlierUnclear { text, on } => format!(
                "\"{text}\" went ex on {}, after the day of a file used here. Its terms are unclear, so it was not \
                 applied: load a file from after it to be sure.",
                format_date(*on)
            ),
            Self::EarlierNotApplied { action, on } => {
                format!("The scenario is from before the {action} of {}, which was not applied to it.", format_date(*on))
            }
            Self::PositionsNotCarried { source, positions } => format!(
                "Positions of {source} that expired or are not whole lots could not be brought through the earlier \
                 action, and are left out: {positions}."
            ),
            Self::SizesNotCarried { source, on } => {
                format!("{source} was not used: it cannot be brought through the action of {}.", format_date(*on))
            }

            // Which contracts were used.
            Self::StaleContracts(source) => format!(
                "The contracts in {} are over a month older than the other files. Save a newer \
                 contract file, or name this one to use it as it is.",
                source.in_full()
            ),
            Self::ContractsNotUsed { used, others } => {
                format!("The contracts are from {used}. Not used, as of another date or lot: {}.", names(others))
            }
            Self::OutrankedByTimeOfChange { used, others } => {
                format!("{used} was changed last, so it is used in place of {}.", names(others))
            }
            Self::NewerInFolder { used, newer } => format!(
                "{used} is used, though {newer} is newer: a file that you name comes first."
            ),
            Self::OtherExchange { used, other, source } => format!(
                "The contracts are {}'s. Those of {} in {source} are left out.",
                used.name(),
                other.name()
            ),
            Self::OnlyBse => "The contracts are BSE's.".to_owned(),
            Self::SymbolUnderOtherName { source, written, symbol } => format!("{source} has {symbol} under the name {written}."),
            Self::OtherPrices { used, other } => format!("The futures prices are from {used}; {other} gives others."),
            Self::NotOfTheCircularsTime(source) => {
                format!("{source} is not from the weeks before this ex-date, so it gives no old figure.")
            }
            Self::CircularStandsIn(source) => {
                format!("{source} is already adjusted, so the old figures are the circular's own.")
            }
            Self::StrikesWithoutExpiry(Some(expiry)) => {
                format!("The circular's strikes name no expiry, and are shown under the nearest, {}.", format_date(*expiry))
            }
            Self::StrikesWithoutExpiry(None) => {
                "The circular's strikes name no expiry, and are not shown or checked: give the ex-date.".to_owned()
            }

            // Lots, the freeze limit and the strike scheme.
            Self::OtherLot { source, expiry, lot, kept } => {
                format!("{source} gives a lot of {lot} for {}; {kept}, from the first source, was used.", format_date(*expiry))
            }
            Self::NoLotFor { source, expiry } => format!("{source} has no lot for the month of {}.", format_date(*expiry)),
            Self::LotInferred => {
                "The old lot is inferred from the open interest, as its greatest common divisor.".to_owned()
            }
            Self::CircularsOldLot { printed, listed } => {
                format!("The circular's old lot is {printed}; the contract file's, {listed}, was used.")
            }
            Self::LimitFrom { source, may_be_stale } => format!(
                "The freeze limit is from {}.{}",
                source.in_full(),
                if *may_be_stale { " Limits are reset about monthly, so it may be stale." } else { "" }
            ),
            Self::OtherLimit { source, limit, kept } => {
                format!("{source} gives a freeze limit of {limit}; {kept}, from the first source, was used.")
            }
            Self::SeveralLimits(source) => format!(
                "{source} gives more than one freeze limit; a symbol has one, and the nearest expiry's was used."
            ),
            Self::CircularsOldLimit { printed, listed } => {
                format!("The circular's old limit is {printed}; the contract file's, {listed}, was used.")
            }
            Self::SchemeFrom(source) => {
                format!("The strike scheme is from {source}; the exchange may set another for the ex-date.")
            }

            // Which books were used.
            Self::BooksAdded(sources) => format!("These books are added up: {}.", names(sources)),
            Self::BooksOverlap { source, other } => format!(
                "{source} and {other} are added up, but have the same accounts in the same symbols, so \
                 a position may be counted twice. Name only one, or give each account its own code."
            ),
            Self::RivalBooks { used, other } => format!(
                "{used} is used, but {other} has other positions, and nothing shows which book is right. \
                 Put each book's day in its name, or name the one to use, or both to add them up."
            ),
            Self::BookSuperseded { source, by } if source.name == by.name => {
                format!("{} was not used: the file has a later day too.", source.in_full())
            }
            Self::BookSuperseded { source, by } => {
                format!("{source} was not used: {by} is a later book of the same accounts.")
            }
            Self::BookLacks { source, earlier, lost } => format!(
                "{source} lacks {} that {earlier} has. Save the whole book again, or name this one to \
                 use it as it is.",
                what_is_lost(lost)
            ),
            Self::StaleBook { source, needed } => format!(
                "{source} {}. Save the book of the close of {}, or name this one to use it as it is.",
                why_stale(source, *needed),
                format_date(*needed)
            ),
            Self::UndatedBookHoldsNewContracts(source) => format!(
                "{source} has no date. It holds the adjusted contracts, so it is taken to be from after the ex-date. \
                 Put each book's day in its name to be sure."
            ),
            Self::UndatedBookSavedLater(source) => format!(
                "{source} has no date, and another book is of the last cum day, so it is taken to be from after the \
                 ex-date. Put its day in its name to be sure."
            ),
            Self::BookLooksAdjusted(source) => format!(
                "{source} looks already adjusted: its strikes or quantities fit the new contracts, and not the old. \
                 The book of the last cum day is needed."
            ),
            Self::MissedAction { source, action, on } => format!(
                "{source} looks as if it was never adjusted for the {action} of {}. Have it put right, \
                 or name the book from before that day.",
                format_date(*on)
            ),

            // The positions in a book.
            Self::BookInDoubt { source, why } | Self::LaterBookInDoubt { source, why } => format!("{source}: {why}"),
            Self::OtherSymbolsHeld { source, positions, symbols } => {
                format!("Positions of other symbols in {source}, left alone: {positions} ({symbols}).")
            }
            Self::ExpiriesByRule(source) => format!("{source} names only months, so expiry days are by NSE's rule."),
            Self::YearAssumed(source) => format!(
                "{source} gives expiries without a year, so the nearest to today was taken. An \
                 ex-date or a contract file would settle it."
            ),
            Self::LotsAreCounts(source) => {
                format!("The lot column of {source} counts lots, as its quantities show. The listed lot was used.")
            }
            Self::BooksOwnLotUsed { source, in_book, listed } => {
                format!(
                    "{source} gives a lot of {in_book}, and the contracts {listed}. The book's was used for its positions."
                )
            }
            Self::NoLotForPositions(obstacle) => format!("{obstacle}."),
            Self::HeldSymbolNotListed => "The book holds this symbol, but the current contracts lack it. If its name has \
                changed, load symbolchange.csv or older contracts."
                .to_owned(),
            Self::MayBeRenamed { source, symbol } => format!(
                "{source} holds {symbol}, which the current contracts lack, and those positions fit these \
                 contracts. If it is an old name, load symbolchange.csv or older contracts."
            ),

            // Orders, shares and margin.
            Self::AccountsUnread { why, .. } => format!("{}.", why.trim_end_matches('.')),
            Self::AccountsReplaced { older, newer } => {
                format!("{older} was not used: {newer} is of a later day, and takes its place.")
            }
            Self::AccountsTooLate(source) => format!(
                "{source} is not from before the ex-date, and was not used: it describes {}.",
                source.day_and_reason()
            ),
            Self::StaleAccounts { source, needed, .. } => format!(
                "{source} is from before the last cum day, {}, and may be out of date. Export it \
                 again.",
                format_date(*needed)
            ),
            Self::RivalAccounts { used, other, .. } => format!(
                "{used} and {other} have different rows for the same client, and only the first \
                 was used. Keep each client in one of them."
            ),
            Self::SharesLeftOut { source, line } => format!(
                "{source}, line {line}, is a row of shares whose quantity, side or date cannot \
                 be read, and it was left out. Correct that row."
            ),
            Self::OldMarginFile(source) => format!(
                "The margin may be too low, since {source} is old or has no date. Load NSE's \
                 newest file."
            ),
            Self::NoExposureFile => format!(
                "The margin may be too low: it takes the usual extreme loss margin of \
                 {USUAL_EXTREME_LOSS}%. Load NSE's exposure file, ael_ddmmyyyy.csv."
            ),

            // A saved scenario beside loaded files.
            Self::FillsScenario(source) => format!("What the scenario lacked is from {source}."),
            Self::ScenarioKeepsContracts(source) => {
                format!("The scenario holds its own contracts, so {source} was not used.")
            }
            Self::ScenarioKeepsBook(source) => {
                format!("The scenario holds its own positions, so {source} was not used.")
            }
            Self::ScenarioKeepsOrdersOrShares(source) => {
                format!("The scenario holds its own orders or shares, so {source} was not used.")
            }
            Self::BookNewerThanScenario(source) => format!(
                "The scenario's positions are older than {source}. Open the event from the files to use that book."
            ),

            // What was typed.
            Self::TypedForOtherExpiry { what, expiry } => {
                format!(
                    "The {what} that was typed for {} is not used, as these contracts have no such expiry.",
                    format_date(*expiry)
                )
            }
            Self::TypedPositionAlsoInBook => {
                "A position that was typed is in the book too: check that it is not counted twice.".to_owned()
            }
            Self::RemovedPositionNotInBook => "A position that was removed is not in this book.".to_owned(),
            Self::ExpiryAssumed(expiry) => format!(
                "No file gives an expiry, so the strikes stand under {}, the nearest by NSE's rule.",
                format_date(*expiry)
            ),
            Self::StepSuggested(step) => format!("The strike step, {step}, is only suggested from the price."),

            // The check against later files.
            Self::LaterAgrees(source) => format!("The later contracts in {} agree.", source.in_full()),
            Self::LaterDiffers { source, what } => {
                format!("The later contracts in {} do not agree. {what}", source.in_full())
            }
            Self::SizeRevised(words) => format!("Besides the action, {words}."),
            Self::LaterAction { source, action, on } => {
                format!("{source} is from after the {action} of {} too, so it cannot check this result.", format_date(*on))
            }
            Self::LaterUnread(why) => format!("A later file could not be read to check this result. {why}."),
            Self::LaterBook(source) => format!("{source} is a later book, which the check reconciles."),
            Self::NoLaterBookFor(source) => format!(
                "No later book has the accounts of {source}, so they are not reconciled. Save that book too."
            ),
            Self::NotReconciled(source) => format!("{source} is not reconciled, since another book was given."),
        }
    }
}

fn names(sources: &[Citation]) -> String {
    list_first_few(sources.iter().map(Citation::to_string))
}

fn what_is_lost(lost: &MissingFromBook) -> String {
    match lost {
        MissingFromBook::Member(code) => format!("the positions of member {code}"),
        MissingFromBook::ManyHoldings => "a third or more of the holdings".to_owned(),
    }
}

fn why_stale(book: &Citation, needed: Date) -> String {
    match book.span {
        Some(span) if span.first == needed => "was written before the close".to_owned(),
        Some(span) => format!("is of {}", span.with_reason()),
        None => "has no date".to_owned(),
    }
}
