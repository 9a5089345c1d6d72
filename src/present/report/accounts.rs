//! The reports on accounts: positions, open orders, and one client's statement.

use std::collections::BTreeSet;

use super::{Output, about, common_ex_date, findings, in_words, ladders, merged};
use crate::adjust::ResultFinding;
use crate::adjust::totals::Level;
use crate::job::Cancelled;
use crate::market::{Finding, Gives};
use crate::model::text::day;
use crate::model::{DoubtCode, Grouping, RowOf, doubt_codes};
use crate::present::accounts::{Audience, Listing, OpenOrders, SharesHeld};
use crate::present::{Client, Holdings, Preview, View, client, tables};
use crate::write::{Format, Remark, Report, Table};

/// The table that scripts read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Data {
    Positions,
    PositionsAndShares,
    Orders,
}

impl Data {
    fn table(self, previews: &[Preview]) -> Table<'_> {
        match self {
            Self::Positions => tables::book_for_scripts(previews),
            Self::PositionsAndShares => tables::book_for_scripts(previews)
                .followed_by(SharesHeld::all(previews).for_scripts(previews)),
            Self::Orders => OpenOrders::all(previews).for_scripts(previews),
        }
    }

    /// The views beside the positions that a report in this format has. CSV has only the one table.
    fn views(self, format: Format) -> &'static [View] {
        match (self, format) {
            (Self::Positions, Format::Csv) => &[View::Margin],
            (Self::PositionsAndShares, Format::Csv) => &[View::Shares, View::Margin],
            (Self::Orders, Format::Csv) => &[View::Orders],
            _ => &[View::Orders, View::Shares, View::Margin],
        }
    }
}

/// Those of the views that have rows.
fn listings(previews: &[Preview], views: &[View]) -> Vec<(View, Box<dyn Listing>)> {
    let all = views.iter().filter_map(|&view| Some((view, view.listing(previews, "")?)));
    all.filter(|(_, listing)| listing.len() > 0).collect()
}

fn findings_on(listing: &dyn Listing, previews: &[Preview], g: Grouping) -> Vec<Remark> {
    let each = previews.iter().enumerate();
    merged(each.map(|(place, preview)| (preview, listing.findings(previews, place, g))))
}

/// A listing's totals by client, and by member where it names any.
fn totals<'a>(listing: &dyn Listing, previews: &[Preview]) -> Vec<Table<'a>> {
    let by_client = listing.totals(previews, Level::Client);
    let mut tables = vec![by_client.table()];
    if by_client.has_members() {
        let levels = [Level::TradingMember, Level::ClearingMember];
        tables.extend(levels.map(|level| listing.totals(previews, level).table()));
    }
    tables
}

/// The codes of the doubts on the rows of any of these views.
fn codes_on(previews: &[Preview], views: impl Iterator<Item = View>) -> String {
    let rows: Vec<RowOf> = views.map(View::row).collect();
    let doubts = previews.iter().flat_map(|preview| &preview.doubts);
    doubt_codes(doubts.filter(|doubt| rows.iter().any(|&row| doubt.touches(row))))
}

pub(super) fn books<'a>(
    previews: &'a [Preview],
    holdings: Holdings,
    output: Output,
) -> Result<Vec<Table<'a>>, Cancelled> {
    if output.format == Format::Csv || holdings.rows.is_empty() {
        return Ok(Vec::new());
    }
    let (has, by_client) = (holdings.columns, holdings.by_client(previews, output.progress)?);
    let levels = [Level::TradingMember, Level::ClearingMember].into_iter().filter(|_| has.members);
    let by_member = levels.map(|level| {
        tables::totals_in_full(
            previews,
            Holdings::rolled_up(&by_client, previews, level),
            level,
            has,
        )
    });
    let by_member: Vec<Table> = by_member.collect();

    let mut tables = vec![
        tables::book_in_full(previews, holdings.rows, has, output.g),
        tables::totals_in_full(previews, by_client, Level::Client, has),
    ];
    tables.extend(by_member);
    Ok(tables)
}

pub fn positions<'a>(
    previews: &'a [Preview],
    data: Data,
    output: Output,
) -> Result<Report<'a>, Cancelled> {
    let Output { format, g, progress } = output;
    let mut report = about(previews, data.table(previews), RowOf::Position(None), output);
    (report.summary, report.answer) = (in_words(previews, format), Some(tables::answer(previews)));

    let holdings = Holdings::in_outline(previews, progress)?;
    report.findings = findings(previews, Some(&holdings), g);
    report.tables = books(previews, holdings, output)?;

    let listings = listings(previews, data.views(format));
    report.doubt =
        codes_on(previews, listings.iter().map(|&(view, _)| view).chain([View::Positions]));
    for (view, listing) in &listings {
        report.findings.extend(findings_on(&**listing, previews, g));
        if format == Format::Csv {
            continue;
        }
        report.tables.push(listing.table(previews, Audience::Desk, g));
        if *view == View::Margin {
            report.tables.extend(totals(&**listing, previews));
        }
    }

    if matches!(format, Format::Xlsx | Format::Html) {
        report.tables.extend(ladders(previews, format));
    }
    Ok(report)
}

pub fn orders<'a>(previews: &'a [Preview], output: Output) -> Report<'a> {
    let Output { format, g, .. } = output;
    let orders = OpenOrders::all(previews);
    let mut report = about(previews, orders.for_scripts(previews), RowOf::Order(None), output);
    (report.summary, report.answer) = (in_words(previews, format), Some(tables::answer(previews)));
    report.findings = findings(previews, None, g);
    report.findings.extend(findings_on(&orders, previews, g));

    if format != Format::Csv && orders.len() > 0 {
        report.summary.push(orders.summary(previews, g));
        report.tables.push(orders.table(previews, Audience::Desk, g));
        report.tables.extend(totals(&orders, previews));
    }
    report
}

/// One client's positions, orders and shares, fit to send: it names no file and no other client.
pub fn statement<'a>(
    previews: &'a [Preview],
    client: &Client,
    data: Data,
    output: Output,
) -> Result<Report<'a>, Cancelled> {
    let Output { format, g, progress } = output;
    let title =
        format!("Statement for client {}{}", client.spelt_in(previews), common_ex_date(previews));
    let mut report = Report::new(title, data.table(previews), g);
    let (holdings, listings) =
        (Holdings::in_outline(previews, progress)?, listings(previews, data.views(format)));

    if format != Format::Csv {
        report.summary =
            introduction(previews, listings.iter().any(|&(view, _)| view == View::Orders));
    }
    report.doubt =
        codes_on(previews, listings.iter().map(|&(view, _)| view).chain([View::Positions]));
    report.answer = Some(tables::answer_for_client(previews));
    report.tables = vec![tables::statement(previews, holdings.columns)];
    report.findings = merged(previews.iter().enumerate().map(|(at, preview)| {
        let mut remarks = warnings_for_client(preview, g);
        remarks.extend(holdings.findings(at, preview, g));
        // The statement has no premiums to speak of.
        remarks.retain(|remark| *remark != Holdings::premium_note());
        (preview, remarks)
    }));

    for (_, listing) in &listings {
        report.tables.push(listing.table(previews, Audience::Client, g));
        report.findings.extend(findings_on(&**listing, previews, g));
    }
    Ok(report)
}

/// What a statement says before its tables.
fn introduction(previews: &[Preview], has_orders: bool) -> Vec<String> {
    let mut lines = Vec::new();
    if previews.iter().any(|preview| !preview.scenario.positions.is_empty()) {
        lines.push(
            "Your positions before and after the adjustment. A quantity below zero is a short position.".to_owned(),
        );
    }
    if has_orders {
        lines.push(
            "Check your open orders before the ex-date. One that fires would trade at the open, if it is left as it is.".to_owned(),
        );
    }
    lines.push(
        "This is a preview. The exchange's circular and your contract note are what count."
            .to_owned(),
    );

    for (gives, rows) in [(Gives::Positions, "positions"), (Gives::Orders, "orders")] {
        let files =
            previews.iter().flat_map(|preview| &preview.uses).filter(|used| used.gives == gives);
        let oldest = files.filter_map(|used| used.source.span).map(|span| span.last).min();
        lines.extend(oldest.map(|date| format!("The {rows} are those of {}.", day(date))));
    }
    lines
}

/// What is not final in a client's positions, and what ends them.
fn warnings_for_client(preview: &Preview, g: Grouping) -> Vec<Remark> {
    let mut warnings = preview.remarks_on(
        |finding| {
            matches!(
                finding,
                Finding::Announced(_) | Finding::OfResult(ResultFinding::Closes { .. })
            )
        },
        g,
    );
    if preview.outcome.unready.is_some() {
        warnings.push(Remark::warning("The new figures are not known yet."));
    }

    let scenario = &preview.scenario;
    let rows = (scenario.positions.iter().map(|held| RowOf::Position(held.strike)))
        .chain(scenario.orders.iter().map(|order| RowOf::Order(order.trade.strike)))
        .chain(scenario.shares.first().map(|_| RowOf::Shares));
    let codes: BTreeSet<DoubtCode> =
        rows.flat_map(|row| preview.doubts_on(row)).map(|doubt| doubt.code).collect();
    warnings.extend(codes.into_iter().map(|code| Remark::warning(client::for_client(code))));
    warnings
}

/// What a statement leaves out, and its sender should know.
pub fn beside_statement(previews: &[Preview], statement: &Report, g: Grouping) -> Vec<Remark> {
    let mut warnings = findings(previews, None, g);
    warnings.retain(|remark| remark.warns && !statement.findings.contains(remark));
    warnings
}
