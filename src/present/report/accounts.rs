//! The reports on accounts: positions, open orders, and one client's statement.

use std::collections::BTreeSet;

use super::{ReportOptions, codes_on, common_ex_date, findings, ladders, merged, with_answer};
use crate::adjust::ResultFinding;
use crate::adjust::totals::HolderLevel;
use crate::job::Cancelled;
use crate::market::{Finding, UsedFor};
use crate::model::text::format_date;
use crate::model::{DoubtCode, Grouping, ReportRow};
use crate::present::accounts::{AccountListing, Audience, OpenOrders, SharesHeld};
use crate::present::client::doubt_for_client;
use crate::present::filtered_book::{self, FilteredBook};
use crate::present::{AccountView, Client, Preview, tables};
use crate::write::{Format, Remark, Report, Table};

const MEMBER_LEVELS: [HolderLevel; 2] = [HolderLevel::TradingMember, HolderLevel::ClearingMember];

/// Which rows make the table that scripts read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScriptRows {
    Positions,
    PositionsAndShares,
    Orders,
}

impl ScriptRows {
    fn table(self, previews: &[Preview]) -> Table<'_> {
        match self {
            Self::Positions => tables::book_for_scripts(previews),
            Self::PositionsAndShares => tables::book_for_scripts(previews)
                .followed_by(SharesHeld::all(previews).for_scripts(previews)),
            Self::Orders => OpenOrders::all(previews).for_scripts(previews),
        }
    }

    /// The views beside the positions that a report in this format has. CSV has only the one table.
    fn views(self, format: Format) -> &'static [AccountView] {
        if format != Format::Csv {
            return &[AccountView::Orders, AccountView::Shares, AccountView::Margin];
        }
        match self {
            Self::Positions => &[AccountView::Margin],
            Self::PositionsAndShares => &[AccountView::Shares, AccountView::Margin],
            Self::Orders => &[AccountView::Orders],
        }
    }
}

/// A view beside the positions, with its rows.
struct FilledView {
    view: AccountView,
    listing: Box<dyn AccountListing>,
}

/// The views that have rows.
fn filled_views(previews: &[Preview], views: &[AccountView]) -> Vec<FilledView> {
    let mut filled = Vec::new();
    for &view in views {
        if let Some(listing) = view.listing(previews, "")
            && listing.len() > 0
        {
            filled.push(FilledView { view, listing });
        }
    }
    filled
}

/// The kinds of row in a report that has the positions and these views.
fn kinds_of_row(views: &[FilledView]) -> Vec<ReportRow> {
    views
        .iter()
        .map(|filled| filled.view)
        .chain([AccountView::Positions])
        .map(AccountView::row)
        .collect()
}

fn findings_on(
    listing: &dyn AccountListing,
    previews: &[Preview],
    grouping: Grouping,
) -> Vec<Remark> {
    let numbered = previews.iter().enumerate();
    merged(numbered.map(|(index, preview)| (preview, listing.findings(previews, index, grouping))))
}

/// A listing's totals by client, and by member where it names any.
fn totals<'a>(listing: &dyn AccountListing, previews: &[Preview]) -> Vec<Table<'a>> {
    let by_client = listing.totals(previews, HolderLevel::Client);
    let mut tables = vec![by_client.table()];
    if by_client.has_members() {
        tables.extend(MEMBER_LEVELS.map(|level| listing.totals(previews, level).table()));
    }
    tables
}

/// The positions for a reader, then their totals by client, and by member where the book names any.
pub(super) fn book_tables<'a>(
    previews: &'a [Preview],
    book: FilteredBook,
    output: ReportOptions,
) -> Result<Vec<Table<'a>>, Cancelled> {
    if output.format == Format::Csv || book.rows.is_empty() {
        return Ok(Vec::new());
    }
    let has = book.columns;
    let by_client = book.by_client(previews, output.progress)?;

    let mut by_member = Vec::new();
    if has.members {
        for level in MEMBER_LEVELS {
            let totals = filtered_book::by_member(&by_client, previews, level);
            by_member.push(tables::totals_in_full(previews, totals, level, has));
        }
    }

    let mut tables = vec![
        tables::book_in_full(previews, book.rows, has, output.grouping),
        tables::totals_in_full(previews, by_client, HolderLevel::Client, has),
    ];
    tables.extend(by_member);
    Ok(tables)
}

pub fn positions<'a>(
    previews: &'a [Preview],
    data: ScriptRows,
    output: ReportOptions,
) -> Result<Report<'a>, Cancelled> {
    let mut report = with_answer(previews, data.table(previews), ReportRow::Position(None), output);

    let book = FilteredBook::in_outline(previews, output.progress)?;
    report.findings = findings(previews, Some(&book), output.grouping);
    report.tables = book_tables(previews, book, output)?;

    let views = filled_views(previews, data.views(output.format));
    report.doubt = codes_on(previews, &kinds_of_row(&views));
    for FilledView { view, listing } in &views {
        report.findings.extend(findings_on(listing.as_ref(), previews, output.grouping));
        if output.format == Format::Csv {
            continue;
        }
        report.tables.push(listing.table(previews, Audience::Desk, output.grouping));
        if *view == AccountView::Margin {
            report.tables.extend(totals(listing.as_ref(), previews));
        }
    }

    if matches!(output.format, Format::Xlsx | Format::Html) {
        report.tables.extend(ladders(previews, output.format));
    }
    Ok(report)
}

pub fn orders<'a>(previews: &'a [Preview], output: ReportOptions) -> Report<'a> {
    let orders = OpenOrders::all(previews);
    let mut report =
        with_answer(previews, orders.for_scripts(previews), ReportRow::Order(None), output);
    report.findings = findings(previews, None, output.grouping);
    report.findings.extend(findings_on(&orders, previews, output.grouping));

    if output.format != Format::Csv && orders.len() > 0 {
        report.summary.push(orders.summary(previews, output.grouping));
        report.tables.push(orders.table(previews, Audience::Desk, output.grouping));
        report.tables.extend(totals(&orders, previews));
    }
    report
}

/// One client's positions, orders and shares, fit to send: it names no file and no other client.
pub fn statement<'a>(
    previews: &'a [Preview],
    client: &Client,
    data: ScriptRows,
    output: ReportOptions,
) -> Result<Report<'a>, Cancelled> {
    let title =
        format!("Statement for client {}{}", client.spelt_in(previews), common_ex_date(previews));
    let mut report = Report::new(title, data.table(previews), output.grouping);
    let book = FilteredBook::in_outline(previews, output.progress)?;
    let views = filled_views(previews, data.views(output.format));

    if output.format != Format::Csv {
        report.summary = introduction(previews, &views);
    }
    report.doubt = codes_on(previews, &kinds_of_row(&views));
    report.answer = Some(tables::answer_for_client(previews));
    report.tables = vec![tables::statement(previews, book.columns)];
    report.findings = findings_for_client(previews, &book, output.grouping);

    for FilledView { listing, .. } in &views {
        report.tables.push(listing.table(previews, Audience::Client, output.grouping));
        report.findings.extend(findings_on(listing.as_ref(), previews, output.grouping));
    }
    Ok(report)
}

/// What a statement says before its tables.
fn introduction(previews: &[Preview], views: &[FilledView]) -> Vec<String> {
    let mut lines = Vec::new();
    if previews.iter().any(|preview| !preview.scenario.positions.is_empty()) {
        lines.push(
            "Your positions before and after the adjustment. A quantity below zero is a short position.".to_owned(),
        );
    }
    if views.iter().any(|filled| filled.view == AccountView::Orders) {
        lines.push(
            "Check your open orders before the ex-date. One that fires would trade at the open, if it is left as it is.".to_owned(),
        );
    }
    lines.push(
        "This is a preview. The exchange's circular and your contract note are what count."
            .to_owned(),
    );

    for (gives, rows) in [(UsedFor::Positions, "positions"), (UsedFor::Orders, "orders")] {
        let uses = previews.iter().flat_map(|preview| &preview.uses);
        let spans = uses.filter(|used| used.used_for == gives).filter_map(|used| used.source.span);
        if let Some(oldest) = spans.map(|span| span.last).min() {
            lines.push(format!("The {rows} are those of {}.", format_date(oldest)));
        }
    }
    lines
}

fn findings_for_client(
    previews: &[Preview],
    book: &FilteredBook,
    grouping: Grouping,
) -> Vec<Remark> {
    merged(previews.iter().enumerate().map(|(index, preview)| {
        let mut remarks = warnings_for_client(preview, grouping);
        remarks.extend(book.findings(index, preview, grouping));
        // A statement shows no premiums.
        remarks.retain(|remark| *remark != filtered_book::premium_note());
        (preview, remarks)
    }))
}

/// What is not final in a client's positions, and what ends them.
fn warnings_for_client(preview: &Preview, grouping: Grouping) -> Vec<Remark> {
    let mut warnings = preview.remarks_on(concerns_a_client, grouping);
    if preview.outcome.unready.is_some() {
        warnings.push(Remark::warning("The new figures are not known yet."));
    }
    for code in doubts_on_accounts(preview) {
        warnings.push(Remark::warning(doubt_for_client(code)));
    }
    warnings
}

/// Whether a finding says that the terms are a what-if, or that the contracts end early.
fn concerns_a_client(finding: &Finding) -> bool {
    matches!(
        finding,
        Finding::TypedDiffersFromAnnounced(_) | Finding::OfResult(ResultFinding::Closes { .. })
    )
}

/// The codes of the doubts on the very positions, orders and shares that a preview has.
fn doubts_on_accounts(preview: &Preview) -> BTreeSet<DoubtCode> {
    let scenario = &preview.scenario;
    let positions = scenario.positions.iter().map(|held| ReportRow::Position(held.strike));
    let orders = scenario.orders.iter().map(|order| ReportRow::Order(order.trade.strike));
    // Every holding of shares has the same doubts.
    let shares = scenario.shares.iter().take(1).map(|_| ReportRow::Shares);

    let rows = positions.chain(orders).chain(shares);
    rows.flat_map(|row| preview.doubts_on(row)).map(|doubt| doubt.code).collect()
}

/// What a statement leaves out, and its sender should know.
pub fn warnings_for_sender(
    previews: &[Preview],
    statement: &Report,
    grouping: Grouping,
) -> Vec<Remark> {
    let mut warnings = findings(previews, None, grouping);
    warnings.retain(|remark| remark.warns && !statement.findings.contains(remark));
    warnings
}
