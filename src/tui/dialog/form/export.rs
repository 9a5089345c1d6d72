//! The export form, whose file name, format and report follow one another.

use std::path::Path;

use super::{Form, FormPurpose, FormRow};
use crate::desk::Desk;
use crate::desk::export::Export;
use crate::present::{Client, Preview};
use crate::tui::dialog::TextInput;
use crate::write::Format;

const NAME_ROW: usize = 0;
const REPORT_ROW: usize = 2;

impl Form {
    /// `wanted` is the report that the tab on show holds.
    pub fn export(desk: &Desk, preview: &Preview, wanted: Export, client: Option<Client>) -> Self {
        let mut reports = desk.exports();
        if client.is_some() {
            let before = reports.iter().position(|&report| report == Export::Statements);
            reports.insert(before.unwrap_or(reports.len()), Export::Statement);
        }
        let report = if reports.contains(&wanted) {
            wanted
        } else {
            reports.first().copied().unwrap_or(Export::Ladder)
        };
        let format = report.usual_format(preview);
        let name = report.suggested(&preview.scenario, client.as_ref(), format, &desk.settings);

        let name_hint = "Type another name, or press ↓ to choose the format and the report.";
        let format_hint = "←→ choose. All but csv also have the inputs, rules and warnings.";
        let rows = vec![
            FormRow::new("File", name, name_hint),
            FormRow::new("Format", format.name(), format_hint)
                .with_choices(Format::ALL.map(Format::name).into()),
            FormRow::new("Report", report.name(), report.hint(client.as_ref()))
                .with_choices(reports.into_iter().map(Export::name).collect()),
        ];
        Self::new("Export", FormPurpose::Export(client), rows)
    }

    /// Keeps the rows in step after a key. A picked report brings its usual format and name, unless
    /// the user has set those. A typed name's ending picks the format, and a picked format changes
    /// the name's ending.
    pub(super) fn match_name_and_format(&mut self, desk: &Desk) {
        let FormPurpose::Export(client) = &self.purpose else { return };
        let [name_row, format_row, report_row] = self.rows.as_mut_slice() else { return };
        let Some(preview) = desk.current() else { return };

        let report = Export::named(report_row.text());
        report_row.hint = report.hint(client.as_ref());
        if self.focus == REPORT_ROW && !format_row.is_edited && !name_row.is_edited {
            format_row.input = TextInput::holding(report.usual_format(preview).name().to_owned());
        }

        let Some(format) = Format::named(format_row.text()) else { return };
        let path = Path::new(name_row.text());
        let format_of_name = Format::of_path(path);

        if self.focus == NAME_ROW {
            if let Some(named) = format_of_name
                && named.extension() != format.extension()
            {
                format_row.input = TextInput::holding(named.name().to_owned());
            }
        } else if !name_row.is_edited {
            let name = report.suggested(&preview.scenario, client.as_ref(), format, &desk.settings);
            name_row.input = TextInput::offering(name);
        } else if format_of_name.is_some() {
            let renamed = path.with_extension(format.extension());
            name_row.input = TextInput::holding(renamed.to_string_lossy().into_owned());
        }
    }
}
