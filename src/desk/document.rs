//! Documents: circulars and saved scenarios, the files that each describe one event.

use super::{Library, assemble, from_circular};
use crate::model::{Invalid, Rules, Scenario, Symbol};
use crate::read::{Content, Source};

pub fn is_one(source: &Source) -> bool {
    matches!(source.content, Content::Circular(_) | Content::Scenario(_))
}

/// Whether a scenario was built from this circular, alone or with others of its event.
pub fn is_part_of(source: &Source, scenario: &Scenario) -> bool {
    matches!(&source.content, Content::Circular(circular) if scenario.sources.contains(&from_circular::cited(&source.name, circular)))
}

/// A document's scenario, filled from the other files. `symbol` stands in where a circular names none.
pub fn scenario(
    source: &Source,
    symbol: Option<&Symbol>,
    library: &Library,
    rules: Rules,
) -> Result<Scenario, Invalid> {
    let name = &source.name;
    match &source.content {
        Content::Circular(circular) => {
            let symbol = circular
                .symbol
                .as_ref()
                .or(symbol)
                .ok_or_else(|| Invalid(format!("{name}: no symbol was found in it: give --symbol")))?;
            Ok(from_circular::scenario(symbol.clone(), name, circular, library, rules))
        }
        Content::Scenario(saved) => {
            let mut scenario = Scenario::clone(saved);
            match library.listings(&saved.symbol, saved.terms.ex_date).first() {
                Some(_) if saved.contracts.is_empty() => assemble::add_contracts(&mut scenario, library),
                Some((other, _)) if !saved.sources.contains(&other.cited()) => {
                    assemble::remark(
                        &mut scenario,
                        format!("The scenario holds its own contracts, so {} was not used.", other.name),
                    );
                }
                _ => {}
            }
            Ok(assemble::complete(scenario, library))
        }
        _ => Err(Invalid(format!("{name} is neither a circular nor a scenario"))),
    }
}
