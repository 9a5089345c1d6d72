//! The one form: labelled lines of text or choices. Each use of it is a purpose and some rows.

use std::path::Path;

use crossterm::event::{KeyCode, KeyEvent};

use super::Entry;
use crate::desk::make::{self, Mistake};
use crate::desk::{Desk, Export, Field, Place, Preview, save};
use crate::model::text::day;
use crate::model::{Kind, OptionType, Reading, Scenario};
use crate::read::circular::{Circular, Item};
use crate::tui::state::Tab;
use crate::tui::update::stepped;
use crate::write::Format;

pub enum Purpose {
    /// The action and what it needs, or the other terms. Both preview on each key.
    Action,
    Terms,
    Symbol,
    Position,
    Circular(String, Box<Circular>),
    Export,
    Save,
    GoTo,
    Filter,
}

pub struct Row {
    pub label: String,
    pub entry: Entry,
    pub hint: String,
    /// Shown after the value, such as the line it was read from.
    pub aside: String,
    /// If there are any, the text is always one of them.
    pub choices: Vec<&'static str>,
    pub hidden: bool,
    field: Option<Field>,
    /// Typing a figure again makes it the user's own, even where it comes out the same.
    pub edited: bool,
}

impl Row {
    fn new(label: impl Into<String>, text: impl Into<String>, hint: impl Into<String>) -> Self {
        let (label, hint) = (label.into(), hint.into());
        Self {
            label,
            entry: Entry::offering(text.into()),
            hint,
            aside: String::new(),
            choices: Vec::new(),
            hidden: false,
            field: None,
            edited: false,
        }
    }

    fn of(field: Field, scenario: &Scenario) -> Self {
        Self {
            choices: field.choices(),
            field: Some(field),
            ..Self::new(field.label(), field.get(scenario), field.hint())
        }
    }

    fn choice(label: &str, chosen: &str, choices: Vec<&'static str>, hint: &str) -> Self {
        Self { choices, ..Self::new(label, chosen, hint) }
    }

    pub fn text(&self) -> &str {
        self.entry.text()
    }

    fn replace(&mut self, text: impl Into<String>) {
        (self.entry, self.edited) = (Entry::holding(text.into()), true);
    }

    fn choose(&mut self, key: KeyEvent) {
        let (at, count) =
            (self.choices.iter().position(|&choice| choice == self.text()).unwrap_or(0), self.choices.len());
        let next = match key.code {
            KeyCode::Left => self.choices.get((at + count - 1) % count),
            KeyCode::Right | KeyCode::Char(' ') => self.choices.get((at + 1) % count),
            KeyCode::Char(c) => {
                self.choices.iter().find(|choice| choice.starts_with([c.to_ascii_lowercase(), c.to_ascii_uppercase()]))
            }
            _ => None,
        };
        next.copied().into_iter().for_each(|choice| self.replace(choice));
    }
}

pub struct Form {
    pub title: String,
    pub purpose: Purpose,
    pub rows: Vec<Row>,
    pub focus: usize,
    /// A line above the rows.
    pub lead: String,
    /// Why the last Enter was refused.
    pub error: Option<String>,
    /// What stands in the way while typing, which may be only that the line is unfinished.
    pub doubt: Option<Mistake>,
    pub draft: Option<Box<Preview>>,
}

impl Form {
    fn new(title: &str, purpose: Purpose, rows: Vec<Row>) -> Self {
        Self {
            title: title.to_owned(),
            purpose,
            rows,
            focus: 0,
            lead: String::new(),
            error: None,
            doubt: None,
            draft: None,
        }
    }

    fn editing(title: &str, purpose: Purpose, fields: Vec<Field>, preview: &Preview) -> Self {
        let mut form =
            Self::new(title, purpose, fields.into_iter().map(|field| Row::of(field, &preview.scenario)).collect());
        form.redraft(&preview.scenario);
        form
    }

    pub fn action(preview: &Preview) -> Self {
        let mut form = Self::editing("Action", Purpose::Action, Field::OF_ACTION.into(), preview);
        form.lead = preview.scenario.terms.caveat.clone().unwrap_or_default();
        let price = preview.scenario.spot().filter(|_| preview.scenario.terms.close.is_none());
        for row in form.rows.iter_mut().filter(|row| row.field == Some(Field::Close)) {
            row.aside = price.map(|price| format!("the loaded price is {price}")).unwrap_or_default();
        }
        form
    }

    pub fn terms(preview: &Preview) -> Self {
        Self::editing("Terms and rules", Purpose::Terms, Field::for_terms(&preview.scenario), preview)
    }

    pub fn symbol(typed: &str) -> Self {
        let name = typed.trim().to_uppercase();
        let rows = make::SYMBOL_FIELDS
            .iter()
            .enumerate()
            .map(|(at, &(label, hint))| Row::new(label, if at == 0 { &name } else { "" }, hint));
        let lead =
            "Its ladder will be generated, not the exchange's. For the real one, open a contract file.".to_owned();
        Self { focus: usize::from(!name.is_empty()), lead, ..Self::new("New symbol", Purpose::Symbol, rows.collect()) }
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
        let row = |(at, (label, hint))| Row::new(label, texts.get::<usize>(at).cloned().unwrap_or_default(), hint);
        let mut rows: Vec<Row> = make::POSITION_FIELDS.into_iter().enumerate().map(row).collect();
        if let [quantity, _, option_type, ..] = rows.as_mut_slice() {
            quantity.aside = at
                .and_then(|(expiry, _)| expiry.old_lot)
                .map(|lot| format!("the old lot is {lot}"))
                .unwrap_or_default();
            option_type.choices = vec!["CE", "PE", "FUT"];
        }
        Self::new("Add a position, as held before the action", Purpose::Position, rows)
    }

    pub fn circular(name: &str, circular: &Circular) -> Self {
        let row = |(item, label)| match (circular.evidence(item), &circular.reading) {
            (_, Reading::Unclear(why)) if item == Item::Action => {
                Row { aside: "unclear".to_owned(), ..Row::new(label, "", format!("Type the action: {why}.")) }
            }
            (Some((line, text)), _) => Row {
                aside: format!("line {line}"),
                ..Row::new(label, circular.get(item), format!("Line {line}: {text}"))
            },
            (None, _) => Row {
                aside: "not found".to_owned(),
                ..Row::new(label, circular.get(item), "Not found in the circular. Type it if you know it.")
            },
        };
        let lead = format!("Read {}. Correct anything below, then press Enter.", circular.tables());
        Self {
            lead,
            ..Self::new(
                &format!("Circular: {name}"),
                Purpose::Circular(name.to_owned(), Box::new(circular.clone())),
                Item::ALL.map(row).into(),
            )
        }
    }

    pub fn export(desk: &Desk, preview: &Preview, tab: Tab) -> Self {
        let exports = desk.exports();
        let of_tab = [(Tab::Positions, Export::Positions), (Tab::Check, Export::Check)]
            .into_iter()
            .find(|(on, what)| *on == tab && exports.contains(what));
        let (what, format) = (of_tab.map_or(Export::Ladder, |(_, what)| what), Format::Csv);
        let rows = vec![
            Row::new(
                "File",
                save::suggested(&preview.scenario, what.name(), format.extension(), &desk.settings),
                "Type another name, or press ↓ for the format.",
            ),
            Row::choice(
                "Format",
                format.name(),
                Format::ALL.map(Format::name).into(),
                "←→ choose. All but csv also state the inputs, rules and findings.",
            ),
            Row::choice(
                "Of",
                what.name(),
                exports.into_iter().map(Export::name).collect(),
                "←→ choose. A workbook or page of either holds ladder and positions.",
            ),
        ];
        Self::new("Export", Purpose::Export, rows)
    }

    pub fn save(desk: &Desk, preview: &Preview) -> Self {
        let name = save::suggested(&preview.scenario, "scenario", "toml", &desk.settings);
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
            vec![Row::new("Strike", "", "An old or a new strike. \"new 175\" looks only at new ones.")],
        )
    }

    pub fn filter(text: &str) -> Self {
        let hint = "Words to match: a code, CE, PE, FUT, a strike, a month, or flagged.";
        Self::new("Filter", Purpose::Filter, vec![Row::new("Show", text, hint)])
    }

    pub fn texts(&self) -> Vec<&str> {
        self.rows.iter().map(Row::text).collect()
    }

    pub fn index_of(&self, field: Field) -> usize {
        self.rows.iter().position(|row| row.field == Some(field)).unwrap_or(0)
    }

    pub fn step(&mut self, by: isize) {
        let shown: Vec<usize> = self.rows.iter().enumerate().filter(|(_, row)| !row.hidden).map(|(at, _)| at).collect();
        let at = shown.iter().position(|&at| at == self.focus).unwrap_or(0);
        let next = if by.abs() == 1 {
            (at + shown.len()).saturating_add_signed(by) % shown.len().max(1)
        } else {
            stepped(at, by, shown.len())
        };
        (self.focus, self.error) = (shown.get(next).copied().unwrap_or(0), None);
    }

    /// Completes the kind of action being typed, or else goes to the next field.
    pub fn complete(&mut self, desk: &Desk) {
        let row = self.rows.get_mut(self.focus).filter(|row| row.field == Some(Field::Action));
        let Some((completed, row)) = row.and_then(|row| Some((completed(row.text())?, row))) else {
            return self.step(1);
        };
        row.replace(completed);
        self.changed(desk);
    }

    pub fn type_key(&mut self, key: KeyEvent, desk: &Desk) {
        match self.rows.get_mut(self.focus) {
            Some(row) if row.choices.is_empty() => row.edited |= row.entry.type_key(key),
            Some(row) => row.choose(key),
            None => {}
        }
        self.changed(desk);
    }

    fn changed(&mut self, desk: &Desk) {
        self.error = None;
        match (&self.purpose, desk.current()) {
            (Purpose::Action | Purpose::Terms, Some(preview)) => self.redraft(&preview.scenario),
            (Purpose::Export, Some(preview)) => self.match_name_and_format(desk, preview),
            _ => {}
        }
    }

    /// Applies every changed row that can be applied, so that the screen behind follows each key.
    fn redraft(&mut self, base: &Scenario) {
        let (mut scenario, is_action) = (base.clone(), matches!(self.purpose, Purpose::Action));
        self.doubt = None;
        for (at, row) in self.rows.iter_mut().enumerate() {
            let Some(field) = row.field else { continue };
            row.hidden = is_action && !field.is_needed_by(scenario.terms.action.as_ref());
            if !row.hidden
                && row.edited
                && let Err(why) = field.set(&mut scenario, row.text())
            {
                self.doubt.get_or_insert((at, why));
                // A half-typed action must not leave the last one's ladder on show.
                scenario.terms.action.take_if(|_| field == Field::Action);
            }
        }
        self.draft = Some(Box::new(Preview::of(scenario)));
    }

    /// A typed name's ending picks the format; a picked format changes the name's ending.
    fn match_name_and_format(&mut self, desk: &Desk, preview: &Preview) {
        let [name, format, what] = self.rows.as_mut_slice() else { return };
        let Some(chosen) = Format::named(format.text()) else { return };
        match Format::of_path(Path::new(name.text())) {
            Some(named) if self.focus == 0 && named.extension() != chosen.extension() => {
                format.entry = Entry::holding(named.name().to_owned())
            }
            _ if self.focus == 0 => {}
            _ if !name.edited => {
                *name = Row::new(
                    "File",
                    save::suggested(&preview.scenario, what.text(), chosen.extension(), &desk.settings),
                    name.hint.clone(),
                )
            }
            Some(_) => {
                name.entry = Entry::holding(
                    Path::new(name.text()).with_extension(chosen.extension()).to_string_lossy().into_owned(),
                )
            }
            None => {}
        }
    }
}

/// The text with its last word completed to a kind. A kind that has no terms yet gives way to the next.
fn completed(text: &str) -> Option<String> {
    let (done, last) = text.split_at(text.rfind('+').map_or(0, |at| at + 1));
    let word = last.trim().to_lowercase();
    let mut kinds = Kind::ALL.into_iter().cycle().take(Kind::ALL.len() + 1);
    let kind = kinds.find(|kind| kind.name().starts_with(&word))?;
    let is_whole = kind.name() == word;
    if is_whole && kind >= Kind::Merger && !last.ends_with(' ') {
        return None;
    }
    let kind = if is_whole && last.ends_with(' ') { kinds.next()? } else { kind };
    Some(format!("{done}{}{} ", if done.is_empty() { "" } else { " " }, kind.name()))
}
