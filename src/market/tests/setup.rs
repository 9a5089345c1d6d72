//! A question about ABC with the files and edits that go with it, and its answer in brief.

use super::*;
use crate::model::{Exchange, Grouping, Rules, Scenario, Symbol};
use crate::present::Preview;
use crate::read::{self, notation};

pub const EX_DATE: &str = "2024-06-21";

/// All that `resolve` is given. Each method returns a changed copy, so that one setup serves a
/// table.
#[derive(Clone)]
pub struct Setup {
    pub files: Vec<File>,
    pub request: Request,
    pub edits: Edits,
}

impl Setup {
    fn starting(start: StartingPoint) -> Self {
        let request = Request::new(Symbol::new("ABC").unwrap(), start, Rules::default());
        Self { files: Vec::new(), request, edits: Edits::default() }
    }

    /// A typed action without an ex-date.
    pub fn what_if(action: &str) -> Self {
        Self::starting(StartingPoint::Symbol).action(action)
    }

    pub fn typed(action: &str, ex_date: &str) -> Self {
        Self::what_if(action).ex_date(ex_date)
    }

    /// The story's bonus, typed.
    pub fn bonus() -> Self {
        Self::typed("bonus 1:1", EX_DATE)
    }

    /// Whatever the files give for the story's ex-date.
    pub fn event() -> Self {
        Self::starting(StartingPoint::Event(Some(date(EX_DATE))))
    }

    /// A circular that the user opened.
    pub fn opening(circular: File) -> Self {
        let id = circular.read().remove(0).id;
        Self::starting(StartingPoint::Circular(id)).with(circular)
    }

    pub fn of_saved(scenario: Scenario) -> Self {
        Self { files: Vec::new(), request: Request::saved(scenario), edits: Edits::default() }
    }

    /// The result, saved and opened again with no other file.
    pub fn saved(&self) -> Self {
        Self::of_saved(saved_and_read(&self.preview()))
    }

    /// Adds a file, in place of any of the same name.
    pub fn with(&self, file: File) -> Self {
        let mut setup = self.clone();
        setup.files.retain(|other| other.name != file.name);
        setup.files.push(file);
        setup
    }

    pub fn with_all(&self, files: impl IntoIterator<Item = File>) -> Self {
        files.into_iter().fold(self.clone(), |setup, file| setup.with(file))
    }

    /// Puts these files in place of all others.
    pub fn with_only(&self, files: impl IntoIterator<Item = File>) -> Self {
        Self { files: Vec::new(), ..self.clone() }.with_all(files)
    }

    /// Adds a file that may fill what a saved scenario lacks.
    pub fn opened_with(&self, file: File) -> Self {
        let mut setup = self.clone();
        setup.request.opened_with.push(file.read().remove(0).id.file);
        setup.with(file)
    }

    pub fn on_exchange(&self, exchange: Exchange) -> Self {
        let mut setup = self.clone();
        setup.request.exchange = Some(exchange);
        setup
    }

    pub fn edit(&self, edit: Edit) -> Self {
        let mut setup = self.clone();
        setup.edits.push(edit);
        setup
    }

    pub fn action(&self, action: &str) -> Self {
        self.edit(Edit::Action(notation::action(action).unwrap()))
    }

    pub fn ex_date(&self, ex_date: &str) -> Self {
        self.edit(Edit::ExDate(Some(date(ex_date))))
    }

    pub fn lot(&self, lot: u64) -> Self {
        self.edit(Edit::Lot { expiry: None, lot: Some(shares(lot)) })
    }

    pub fn close(&self, close: &str) -> Self {
        self.edit(Edit::Close(Some(price(close))))
    }

    pub fn reference_price(&self, reference: &str) -> Self {
        self.edit(Edit::ReferencePrice(Some(price(reference))))
    }

    pub fn announced(&self, day: &str) -> Self {
        self.edit(Edit::Announced(Some(date(day))))
    }

    pub fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        for file in &self.files {
            sources.add(file.load());
        }
        sources
    }

    pub fn resolve(&self) -> Resolved {
        self.resolve_on(&self.sources())
    }

    /// The answer from other sources than those of its own files.
    pub fn resolve_on(&self, sources: &Sources) -> Resolved {
        resolve(sources, &self.request, &self.edits)
    }

    pub fn preview(&self) -> Preview {
        Preview::from(self.resolve())
    }

    pub fn old_figures(&self) -> String {
        old_figures(&self.resolve())
    }

    pub fn said(&self) -> String {
        said(&self.resolve())
    }

    pub fn names(&self) -> Vec<&str> {
        self.files.iter().map(|file| file.name).collect()
    }
}

pub fn saved_and_read(preview: &Preview) -> Scenario {
    let mut text = Vec::new();
    crate::write::scenario(&preview.to_save(), &mut text).unwrap();
    read::parse_scenario("saved", &String::from_utf8(text).unwrap()).unwrap()
}

/// The old figures of [`cum`].
pub const AS_LISTED: &str = "1000 1100 / 100 / 3000 /";
pub const NO_FIGURES: &str = "/ ? / ? /";

/// `strikes / lot / limit / positions` of the last cum day, with `?` for what is unknown.
pub fn old_figures(resolved: &Resolved) -> String {
    let scenario = &resolved.scenario;
    let strikes: Vec<String> =
        scenario.contracts.iter().filter_map(|contract| contract.strike).map(plain).collect();
    let lot = or_unknown(scenario.lot_of(date("2024-07-25")));
    let limit = or_unknown(scenario.freeze);
    let positions: Vec<String> = scenario
        .positions
        .iter()
        .map(|held| format!("{}@{}", held.quantity.get(), plain(held.strike.unwrap())))
        .collect();

    format!("{} / {lot} / {limit} / {}", strikes.join(" "), positions.join(" ")).trim().to_owned()
}

fn plain(price: Price) -> String {
    price.value().normalize().to_string()
}

fn or_unknown(size: Option<Shares>) -> String {
    size.map_or("?".to_owned(), |size| size.to_string())
}

/// Every finding on a line of its own, with `!` before a warning.
pub fn said(resolved: &Resolved) -> String {
    let remarks = Preview::from(resolved.clone()).remarks(Grouping::None);
    remarks
        .iter()
        .map(|remark| format!("{}{}\n", if remark.warns { "!" } else { "" }, remark.text))
        .collect()
}

/// The warning that goes with contracts or positions that have no lot.
pub const NO_LOT: &str = "!The old lot is unknown";

/// Some files, the [`old_figures`] that they give, and words that must be [`said`].
pub type FiguresCase<'a> = (Vec<File>, &'a str, &'a [&'a str]);

/// Checks a table. Each warning must begin with one of its case's words, so a case whose words
/// have no `!` demands that nothing warns.
#[track_caller]
pub fn check_figures(question: &Setup, cases: Vec<FiguresCase>) {
    let mut mistakes = Vec::new();
    for (files, figures, words) in cases {
        let setup = question.with_all(files);
        let (names, said) = (setup.names(), setup.said());

        if setup.old_figures() != figures {
            mistakes.push(format!("{names:?} gives {}, not {figures}", setup.old_figures()));
        }
        for missing in words.iter().filter(|words| !said.contains(**words)) {
            mistakes.push(format!("{names:?} should say {missing:?}, and says\n{said}"));
        }
        for warning in said.lines().filter(|line| line.starts_with('!')) {
            if !words.iter().any(|words| warning.starts_with(words)) {
                mistakes.push(format!("{names:?} should not say {warning:?}"));
            }
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
}
