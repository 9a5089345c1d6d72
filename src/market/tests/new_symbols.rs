//! Symbols that only the later of two days' contracts has.

use super::*;
use crate::market::changes::{ChangeKind, ComparisonGap, ContractChanges};
use crate::model::{Rules, Symbol};

/// The changes over a night without an expiry, after which these symbols stand beside ABC.
fn changes_with(symbols: &[&str]) -> ContractChanges {
    let before = bhavcopy("before", "2024-06-19", "NSE", 1000, 100);
    let mut after = bhavcopy("after", "2024-06-20", "NSE", 1000, 100);
    for symbol in symbols {
        after = after.and_line(&format!("2024-06-20,NSE,STO,{symbol},2024-07-25,500,CE,700,100"));
    }

    let sources = Setup::event().with_all([before, after]).sources();
    changes::since(&sources, None, &select::Query::default(), Rules::default()).unwrap()
}

#[test]
fn two_new_symbols_are_additions_on_any_day() {
    let changes = changes_with(&["DEF", "GHI"]);
    let found: Vec<_> =
        changes.all.iter().map(|change| (change.symbol.as_str(), &change.kind)).collect();

    assert_eq!(found, [("DEF", &ChangeKind::Added), ("GHI", &ChangeKind::Added)]);
    assert_eq!(changes.gaps, []);
}

#[test]
fn three_new_symbols_without_an_expiry_are_taken_to_be_missing_from_the_earlier_file() {
    let changes = changes_with(&["DEF", "GHI", "JKL"]);
    assert_eq!(changes.all, []);
    assert_eq!(changes.gaps.len(), 1);

    let (gap, file, symbols) = &changes.gaps[0];
    assert_eq!(*gap, ComparisonGap::Appeared);
    assert_eq!(file.name, "before");
    assert_eq!(symbols.iter().map(Symbol::as_str).collect::<Vec<_>>(), ["DEF", "GHI", "JKL"]);
}

#[test]
fn after_an_expiry_more_new_symbols_are_believed_among_many() {
    let is_believed = |old_symbols: usize| {
        let row = |day: &str, expiry: &str, symbol: usize| {
            format!("{day},NSE,STO,S{symbol},{expiry},500,CE,700,100")
        };
        let mut before = bhavcopy("before", "2024-06-27", "NSE", 1000, 100).and_line(&row(
            "2024-06-27",
            "2024-06-27",
            0,
        ));
        let mut after = bhavcopy("after", "2024-06-28", "NSE", 1000, 100);
        for symbol in 0..old_symbols {
            before = before.and_line(&row("2024-06-27", "2024-07-25", symbol));
        }
        for symbol in 0..old_symbols + 4 {
            after = after.and_line(&row("2024-06-28", "2024-07-25", symbol));
        }

        let sources = Setup::event().with_all([before, after]).sources();
        let changes = changes::since(&sources, None, &select::Query::default(), Rules::default());
        changes.unwrap().gaps.is_empty()
    };

    assert!(is_believed(60));
    assert!(!is_believed(2));
}
