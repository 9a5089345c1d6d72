//! Runs the tables in `findings_on_*`, and sees that they leave out no kind of finding.
//!
//! A table has a tidy setup, which raises no doubt, and cases that each change something in it. A
//! case gives the whole sentence and the class of its finding, and of every doubt that comes with
//! it.

use std::any::type_name;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::Path;

use super::*;
use crate::adjust::ResultFinding;
use crate::model::Grouping;

/// A tidy setup, and the cases that are made from it.
pub struct Twins {
    pub tidy: Setup,
    pub cases: Vec<FindingCase>,
}

/// The tables of one file.
pub type Tables = &'static [fn() -> Twins];

pub struct FindingCase {
    setup: Setup,
    expected: Vec<(FindingClass, &'static str)>,
}

impl Setup {
    pub fn raises(&self, class: FindingClass, words: &'static str) -> FindingCase {
        FindingCase { setup: self.clone(), expected: vec![(class, words)] }
    }
}

impl FindingCase {
    pub fn and(mut self, class: FindingClass, words: &'static str) -> Self {
        self.expected.push((class, words));
        self
    }

    fn expects(&self, finding: &Finding) -> bool {
        self.expected.iter().any(|(class, words)| is_as_expected(finding, class, words))
    }

    fn mistakes(&self, when_tidy: &[Finding]) -> Vec<String> {
        let findings = self.setup.preview().findings;
        let mut mistakes = Vec::new();

        for (class, words) in &self.expected {
            if !findings.iter().any(|finding| is_as_expected(finding, class, words)) {
                let found: String = findings.iter().map(shown).collect();
                mistakes.push(format!("should raise\n  {class:?}: {words}\nand raises{found}"));
            }
        }
        for finding in findings.iter().filter(|finding| is_doubt(finding) && !self.expects(finding))
        {
            mistakes.push(format!("should not raise{}", shown(finding)));
        }
        for finding in when_tidy.iter().filter(|finding| self.expects(finding)) {
            mistakes.push(format!("has a tidy twin that also raises{}", shown(finding)));
        }
        mistakes
    }
}

fn is_as_expected(finding: &Finding, class: &FindingClass, words: &str) -> bool {
    finding.class() == *class && finding.describe(Grouping::None) == words
}

fn is_doubt(finding: &Finding) -> bool {
    matches!(finding.class(), FindingClass::Doubt(..))
}

fn shown(finding: &Finding) -> String {
    format!("\n  {:?}: {}", finding.class(), finding.describe(Grouping::None))
}

/// Reports all the mistakes of some tables at once.
#[track_caller]
pub fn check_findings(tables: Tables) {
    let mut mistakes = Vec::new();
    for Twins { tidy, cases } in tables.iter().map(|table| table()) {
        let when_tidy = tidy.preview().findings;
        for doubt in when_tidy.iter().filter(|finding| is_doubt(finding)) {
            mistakes.push(format!("{:?} is not tidy:{}", tidy.names(), shown(doubt)));
        }

        for case in &cases {
            for mistake in case.mistakes(&when_tidy) {
                mistakes.push(format!("{:?} {mistake}", case.setup.names()));
            }
        }
    }
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n"));
}

const ALL_TABLES: [Tables; 9] = [
    findings_on_accounts::TABLES,
    findings_on_books::TABLES,
    findings_on_changes::TABLES,
    findings_on_circulars::TABLES,
    findings_on_contracts::TABLES,
    findings_on_earlier_actions::TABLES,
    findings_on_edits::TABLES,
    findings_on_lists::TABLES,
    findings_on_results::TABLES,
];

/// No variant is excused. Rust cannot list an enum's variants, so they are read from its
/// declaration.
#[test]
fn every_kind_of_finding_has_a_case() {
    let mut tested = BTreeSet::new();
    for case in ALL_TABLES.concat().into_iter().flat_map(|table| table().cases) {
        for finding in case.setup.preview().findings.iter().filter(|found| case.expects(found)) {
            tested.insert(variant_of(finding));
            if let Finding::Obstacle(obstacle) = finding {
                tested.insert(variant_of(obstacle));
            }
            if let Finding::OfResult(of_result) = finding {
                tested.insert(variant_of(of_result));
            }
        }
    }

    let mut declared = variants_of::<Finding>();
    declared.extend(variants_of::<Obstacle>());
    declared.extend(variants_of::<ResultFinding>());

    let untested: Vec<&String> = declared.difference(&tested).collect();
    assert!(untested.is_empty(), "give these a case in findings_on_*.rs: {untested:#?}");
    assert_eq!(tested, declared, "the declarations were misread");
}

fn first_word(text: &str) -> &str {
    text.split(|c: char| !c.is_alphanumeric()).next().unwrap()
}

/// A value's type and variant, as in `exdate::market::finding::Finding::OnlyBse`.
fn variant_of<T: Debug>(value: &T) -> String {
    format!("{}::{}", type_name::<T>(), first_word(&format!("{value:?}")))
}

/// Every variant of an enum, named as by [`variant_of`]. It relies on rustfmt's layout.
fn variants_of<T>() -> BTreeSet<String> {
    let (module, name) = type_name::<T>().rsplit_once("::").unwrap();
    let source = source_of(module);
    let (_, rest) = source.split_once(&format!("pub enum {name} {{")).unwrap();

    let body = rest.lines().take_while(|line| *line != "}");
    body.filter_map(|line| line.strip_prefix("    "))
        .filter(|line| line.starts_with(char::is_uppercase))
        .map(|line| format!("{module}::{name}::{}", first_word(line)))
        .collect()
}

fn source_of(module: &str) -> String {
    let path = module.replacen("exdate", "src", 1).replace("::", "/");
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    let file = if path.is_dir() { path.join("mod.rs") } else { path.with_extension("rs") };
    std::fs::read_to_string(file).unwrap()
}
