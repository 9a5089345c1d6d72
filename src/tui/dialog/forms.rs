//! The rows of each form.

use super::{Form, Purpose, Row};
use crate::desk::export::Export;
use crate::desk::{Desk, save};
use crate::model::text::day;
use crate::model::{OptionType, Reading};
use crate::present::{Client, Field, Place, Preview, typed};
use crate::read::Source;
use crate::read::circular::{Circular, Item};
use crate::write::Format;

impl Form {
    fn editing(
        title: &str,
        purpose: Purpose,
        fields: Vec<Field>,
        desk: &Desk,
        preview: &Preview,
    ) -> Self {
        // A stand-in for the close is no value of its field.
        let mut scenario = preview.scenario.clone();
        scenario.terms.close.take_if(|_| preview.scenario.terms.has_stand_in_close());
        let mut form = Self::new(
            title,
            purpose,
            fields.into_iter().map(|field| Row::of(field, &scenario)).collect(),
        );
        form.redraft(desk);
        form
    }

    pub fn action(desk: &Desk, preview: &Preview) -> Self {
        let mut form =
            Self::editing("Action", Purpose::Action, Field::OF_ACTION.into(), desk, preview);
        form.lead = preview.scenario.terms.caveat.clone().unwrap_or_default();
        let price = preview
            .scenario
            .terms
            .close
            .filter(|_| preview.scenario.terms.has_stand_in_close())
            .or(preview.scenario.spot());
        for row in form.rows.iter_mut().filter(|row| row.field == Some(Field::Close)) {
            row.aside = price
                .map(|price| format!("empty takes the loaded price, {price}"))
                .unwrap_or_default();
        }
        form
    }

    pub fn terms(desk: &Desk, preview: &Preview) -> Self {
        Self::editing(
            "Terms and rules",
            Purpose::Terms,
            Field::for_terms(&preview.scenario),
            desk,
            preview,
        )
    }

    pub fn symbol(name: &str) -> Self {
        let name = name.trim().to_uppercase();
        let rows = typed::SYMBOL_FIELDS
            .iter()
            .enumerate()
            .map(|(at, &(label, hint))| Row::new(label, if at == 0 { &name } else { "" }, hint));
        let lead =
            "The strikes will be made up around the price. For the exchange's: Esc, then Ctrl-F."
                .to_owned();
        Self {
            focus: usize::from(!name.is_empty()),
            lead,
            ..Self::new("What-if", Purpose::Symbol, rows.collect())
        }
    }

    /// A position, starting from the ladder's selected contract.
    pub fn position(preview: &Preview, place: Place) -> Self {
        let at = preview.at(place);
        let strike = at.and_then(|(_, rung)| rung.strike);
        let option_type = if strike.is_some() { OptionType::Call } else { OptionType::Future };
        let texts = [
            String::new(),
            at.map(|(expiry, _)| day(expiry.date)).unwrap_or_default(),
            option_type.code().to_owned(),
            strike.map(|s| s.to_string()).unwrap_or_default(),
        ];
        let row = |(at, (label, hint))| {
            Row::new(label, texts.get::<usize>(at).cloned().unwrap_or_default(), hint)
        };
        let mut rows: Vec<Row> = typed::POSITION_FIELDS.into_iter().enumerate().map(row).collect();
        if let [quantity, _, option_type, ..] = rows.as_mut_slice() {
            quantity.aside = at
                .and_then(|(expiry, _)| expiry.old_lot)
                .map(|lot| format!("the old lot is {lot}"))
                .unwrap_or_default();
            option_type.choices = vec!["CE", "PE", "FUT"];
        }
        Self::new("Add a position, as held before the action", Purpose::Position, rows)
    }

    pub fn circular(source: &Source, circular: &Circular) -> Self {
        let doubts_on = |item| {
            let doubts = circular.doubts.iter().filter(move |doubt| doubt.item() == item);
            doubts.map(ToString::to_string).collect::<Vec<_>>().join(" ")
        };
        let row = |(item, label)| match (circular.evidence(item), &circular.reading) {
            _ if !doubts_on(Some(item)).is_empty() => Row {
                aside: "! in doubt".to_owned(),
                ..Row::new(label, circular.get(item), doubts_on(Some(item)))
            },
            (_, Reading::Unclear(why)) if item == Item::Action => Row {
                aside: "unclear".to_owned(),
                ..Row::new(label, "", format!("Type the action: {why}."))
            },
            (Some((line, text)), _) => Row {
                aside: format!("line {line}"),
                ..Row::new(label, circular.get(item), format!("Line {line}: {text}"))
            },
            (None, _) => Row {
                aside: "not found".to_owned(),
                ..Row::new(
                    label,
                    circular.get(item),
                    "Not found in the circular. Type it if you know it.",
                )
            },
        };
        let lead = format!(
            "Read {}. Correct anything below, then press Enter. {}",
            circular.tables(),
            doubts_on(None)
        );
        Self {
            lead,
            focus: Item::ALL
                .iter()
                .position(|&(item, _)| !doubts_on(Some(item)).is_empty())
                .unwrap_or(0),
            ..Self::new(
                &format!("Circular: {}", source.name),
                Purpose::Circular(source.id.clone(), Box::new(circular.clone())),
                Item::ALL.map(row).into(),
            )
        }
    }

    /// `wanted` is what the tab on show holds.
    pub fn export(desk: &Desk, preview: &Preview, wanted: Export, client: Option<Client>) -> Self {
        let mut exports = desk.exports();
        if client.is_some() {
            let before = exports.iter().position(|&export| export == Export::Statements);
            exports.insert(before.unwrap_or(exports.len()), Export::Statement);
        }
        let what = if exports.contains(&wanted) {
            wanted
        } else {
            exports.first().copied().unwrap_or(Export::Ladder)
        };
        let format = what.usual_format(preview);
        let rows = vec![
            Row::new(
                "File",
                what.suggested(&preview.scenario, client.as_ref(), format, &desk.settings),
                "Type another name, or press ↓ to choose the format and the report.",
            ),
            Row::choice(
                "Format",
                format.name(),
                Format::ALL.map(Format::name).into(),
                "←→ choose. All but csv also have the inputs, rules and warnings.",
            ),
            Row::choice(
                "Report",
                what.name(),
                exports.into_iter().map(Export::name).collect(),
                &what.hint(client.as_ref()),
            ),
        ];
        Self::new("Export", Purpose::Export(client), rows)
    }

    pub fn save(desk: &Desk, preview: &Preview) -> Self {
        let name = save::suggested(
            preview.scenario.symbol.as_str(),
            preview.scenario.terms.ex_date,
            "scenario.toml",
            &desk.settings,
        );
        Self::new(
            "Save the scenario",
            Purpose::Save,
            vec![Row::new("File", name, "It reopens with o, without the files it came from.")],
        )
    }

    pub fn go_to() -> Self {
        Self::new(
            "Go to",
            Purpose::GoTo,
            vec![Row::new(
                "Strike",
                "",
                "An old or a new strike, listed or not. \"new 175\" looks only at new ones.",
            )],
        )
    }

    pub fn filter(text: &str) -> Self {
        let hint = "Words to match: a code, a symbol, CE, PE, FUT, a strike, a month, or flagged.";
        Self::new("Filter", Purpose::Filter, vec![Row::new("Show", text, hint)])
    }
}
