//! What a command's flags ask for.

use super::{Field, examples};
use crate::model::{Date, Invalid, Rules, Scenario, Symbol};
use crate::read::date;

#[derive(Debug, Clone, Default)]
pub struct Wanted {
    pub example: Option<String>,
    pub symbol: Option<Symbol>,
    /// Each field with its flag's name and value.
    pub fields: Vec<(Field, &'static str, String)>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.example.is_none() && self.symbol.is_none() && self.fields.is_empty()
    }

    pub fn has_action(&self) -> bool {
        self.text(Field::Action).is_some()
    }

    pub fn allows(&self, symbol: &Symbol) -> bool {
        self.symbol.as_ref().is_none_or(|wanted| wanted == symbol)
    }

    fn text(&self, field: Field) -> Option<&str> {
        self.fields.iter().find(|given| given.0 == field).map(|given| given.2.as_str())
    }

    pub fn ex_date(&self) -> Option<Date> {
        date::parse(self.text(Field::ExDate)?).ok()
    }

    pub fn apply(&self, mut scenario: Scenario) -> Result<Scenario, Invalid> {
        for (field, flag, text) in &self.fields {
            field.set(&mut scenario, text).map_err(|why| Invalid(format!("--{flag}: {why}")))?;
        }
        Ok(scenario)
    }

    /// Finds a mistake in the flags before any file is read.
    pub fn check(&self) -> Result<(), Invalid> {
        self.example.as_deref().map(examples::named).transpose()?;
        self.apply(Scenario::new(Symbol::new("ANY")?, Rules::default())).map(drop)
    }
}
