//! The rows that each kind of form opens with. The export form has a file of its own.

use super::{Form, FormPurpose, FormRow};
use crate::desk::{Desk, save};
use crate::model::text::format_date;
use crate::model::{ActionReading, OptionType};
use crate::present::{Field, LadderPlace, Preview, typed};
use crate::read::Source;
use crate::read::circular::{Circular, CircularItem};

impl Form {
    pub fn action(desk: &Desk, preview: &Preview) -> Self {
        let rows = rows_of_fields(Field::OF_ACTION, preview);
        let mut form = Self::new("Action", FormPurpose::Action, rows);
        form.redraft(desk);

        let terms = &preview.scenario.terms;
        form.lead = terms.caveat.clone().unwrap_or_default();

        let stand_in = if terms.has_stand_in_close() { terms.close } else { None };
        if let Some(price) = stand_in.or(preview.scenario.spot())
            && let Some(row) = form.rows.iter_mut().find(|row| row.field == Some(Field::Close))
        {
            row.aside = format!("empty takes the loaded price, {price}");
        }
        form
    }

    pub fn terms(desk: &Desk, preview: &Preview) -> Self {
        let rows = rows_of_fields(Field::for_terms(&preview.scenario), preview);
        let mut form = Self::new("Terms and rules", FormPurpose::Terms, rows);
        form.redraft(desk);
        form
    }

    /// A what-if on a symbol that no file has.
    pub fn symbol(name: &str) -> Self {
        let name = name.trim().to_uppercase();
        let focus = if name.is_empty() { 0 } else { 1 };
        let rows = rows_starting_with(typed::SYMBOL_FIELDS, [name]);

        let lead =
            "The strikes will be made up around the price. For the exchange's: Esc, then Ctrl-F.";
        Self { focus, lead: lead.to_owned(), ..Self::new("What-if", FormPurpose::Symbol, rows) }
    }

    /// A position, starting from the ladder's selected contract.
    pub fn position(preview: &Preview, place: LadderPlace) -> Self {
        let selected = preview.rung_at(place);
        let expiry = selected.map(|(expiry, _)| expiry);
        let strike = selected.and_then(|(_, rung)| rung.strike);
        let option_type = if strike.is_some() { OptionType::Call } else { OptionType::Future };

        let texts = [
            String::new(),
            expiry.map(|expiry| format_date(expiry.date)).unwrap_or_default(),
            option_type.code().to_owned(),
            strike.map(|strike| strike.to_string()).unwrap_or_default(),
        ];
        let mut rows = rows_starting_with(typed::POSITION_FIELDS, texts);
        if let [quantity_row, _, type_row, ..] = rows.as_mut_slice() {
            if let Some(lot) = expiry.and_then(|expiry| expiry.old_lot) {
                quantity_row.aside = format!("the old lot is {lot}");
            }
            type_row.choices = vec!["CE", "PE", "FUT"];
        }
        Self::new("Add a position, as held before the action", FormPurpose::Position, rows)
    }

    /// What was read from a circular, with the focus on the first figure in doubt.
    pub fn circular(source: &Source, circular: &Circular) -> Self {
        let title = format!("Circular: {}", source.name);
        let purpose = FormPurpose::Circular(source.id.clone(), Box::new(circular.clone()));
        let rows = CircularItem::ALL.map(|(item, label)| circular_row(circular, item, label));

        let lead = format!(
            "Read {}. Correct anything below, then press Enter. {}",
            circular.summary_of_tables(),
            doubts_on(circular, None)
        );
        let first_in_doubt = CircularItem::ALL
            .iter()
            .position(|&(item, _)| !doubts_on(circular, Some(item)).is_empty());
        Self { lead, focus: first_in_doubt.unwrap_or(0), ..Self::new(&title, purpose, rows.into()) }
    }

    pub fn save(desk: &Desk, preview: &Preview) -> Self {
        let symbol = preview.scenario.symbol.as_str();
        let ex_date = preview.scenario.terms.ex_date;
        let name = save::suggested(symbol, ex_date, "scenario.toml", &desk.settings);

        let hint = "It reopens with o, without the files it came from.";
        Self::new("Save the scenario", FormPurpose::Save, vec![FormRow::new("File", name, hint)])
    }

    pub fn go_to() -> Self {
        let hint = "An old or a new strike, listed or not. \"new 175\" looks only at new ones.";
        Self::new("Go to", FormPurpose::GoTo, vec![FormRow::new("Strike", "", hint)])
    }

    pub fn filter(text: &str) -> Self {
        let hint = "Words to match: a code, a symbol, CE, PE, FUT, a strike, a month, or flagged.";
        Self::new("Filter", FormPurpose::Filter, vec![FormRow::new("Show", text, hint)])
    }
}

fn rows_of_fields(fields: impl IntoIterator<Item = Field>, preview: &Preview) -> Vec<FormRow> {
    // Where a loaded price only stands in for the close, the row of the close starts empty.
    let mut scenario = preview.scenario.clone();
    if scenario.terms.has_stand_in_close() {
        scenario.terms.close = None;
    }
    fields.into_iter().map(|field| FormRow::of_field(field, &scenario)).collect()
}

/// A row for each label and hint. The first rows hold the texts, and the others are empty.
fn rows_starting_with(
    labels_and_hints: impl IntoIterator<Item = (&'static str, &'static str)>,
    texts: impl IntoIterator<Item = String>,
) -> Vec<FormRow> {
    let mut texts = texts.into_iter();
    labels_and_hints
        .into_iter()
        .map(|(label, hint)| FormRow::new(label, texts.next().unwrap_or_default(), hint))
        .collect()
}

/// One figure of a circular. Its hint is the doubt about it, or else the line that it was read
/// from.
fn circular_row(circular: &Circular, item: CircularItem, label: &str) -> FormRow {
    let doubts = doubts_on(circular, Some(item));
    if !doubts.is_empty() {
        return FormRow::new(label, circular.get(item), doubts).with_aside("! in doubt");
    }
    if item == CircularItem::Action
        && let ActionReading::Unclear(why) = &circular.reading
    {
        return FormRow::new(label, "", format!("Type the action: {why}.")).with_aside("unclear");
    }

    match circular.evidence(item) {
        Some((line, text)) => {
            let hint = format!("Line {line}: {text}");
            FormRow::new(label, circular.get(item), hint).with_aside(format!("line {line}"))
        }
        None => {
            let hint = "Not found in the circular. Type it if you know it.";
            FormRow::new(label, circular.get(item), hint).with_aside("not found")
        }
    }
}

/// The doubts about one figure of a circular, or with `None` those about no figure in particular.
fn doubts_on(circular: &Circular, item: Option<CircularItem>) -> String {
    let doubts = circular.doubts.iter().filter(|doubt| doubt.item() == item);
    doubts.map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
