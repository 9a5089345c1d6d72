//! What must hold for any mix of files.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::*;
use crate::present::Preview;

/// Files from before the ex-date.
fn before() -> Vec<File> {
    vec![
        cum(),
        master("may", "2024-05-02", &[2000, 2200], 50),
        master("eve", "2024-06-19", &[1000, 1200], 100),
        master("twin of eve", "2024-06-19", &[1000, 1300], 100),
        bhavcopy("nse", "2024-06-20", "NSE", 1000, 100),
        bhavcopy("bse", "2024-06-20", "BSE", 1020, 100),
        bare("mine"),
        lots("lots", 125),
        lots("lots_2024-05-02", 50),
        limits("limits_2024-06-03", 4000),
        book("book", "A", 1000, 100),
        book("book_2024-05-02", "B", 2000, -50),
        book("book_2024-06-20", "B", 1000, -200),
        list(&[
            ("2024-05-15", "split 2:1"),
            ("2024-06-18", "dividend 20"),
            ("2024-06-21", "bonus 1:1"),
        ]),
        bonus_circular(),
    ]
}

/// Files of the ex-date or later.
fn later() -> Vec<File> {
    vec![
        last_cum_evening(),
        master("july", "2024-07-05", &[490, 540], 200),
        bhavcopy("nse later", "2024-06-21", "NSE", 500, 200),
        bhavcopy("bse later", "2024-06-24", "BSE", 510, 200),
        bare("mine_2024-06-21"),
        lots("lots_2024-06-21", 200),
        limits("limits_2024-07-01", 6000),
        book("book_2024-06-21", "B", 500, -400),
    ]
}

fn all_files() -> Vec<File> {
    [before(), later()].concat()
}

/// Some of the files, in any order, each named or in a folder.
fn some_of(files: Vec<File>) -> impl Strategy<Value = Vec<LoadedSource>> {
    let all: Vec<LoadedSource> = files.iter().flat_map(File::load).collect();
    let count = all.len();
    let standing = select(vec![
        Provenance::Named,
        Provenance::Named,
        Provenance::InFolder,
        Provenance::InDataFolder,
    ]);

    let chosen = subsequence(all, 0..=count).prop_shuffle();
    (chosen, vec![standing; count]).prop_map(|(mut files, standings)| {
        for (file, standing) in files.iter_mut().zip(standings) {
            file.provenance = standing;
        }
        files
    })
}

fn any_work() -> impl Strategy<Value = (Request, Edits)> {
    let setups = [Setup::bonus(), Setup::typed("dividend 20.35", EX_DATE).lot(100), Setup::event()];
    select(setups.map(|setup| (setup.request, setup.edits)).to_vec())
}

fn loaded<'a>(files: impl IntoIterator<Item = &'a LoadedSource>) -> Sources {
    let mut sources = Sources::default();
    for file in files {
        sources.add(vec![file.clone()]);
    }
    sources
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_order_of_the_files_does_not_matter(
        files in some_of(all_files()),
        (request, edits) in any_work(),
    ) {
        let forwards = resolve(&loaded(&files), &request, &edits);
        let backwards = resolve(&loaded(files.iter().rev()), &request, &edits);
        prop_assert_eq!(forwards, backwards);
    }

    #[test]
    fn a_file_of_the_ex_date_or_later_never_changes_an_old_figure(
        before in some_of(before()),
        later in some_of(later()),
        (request, edits) in any_work(),
    ) {
        let alone = resolve(&loaded(&before), &request, &edits).scenario;
        let with_later = resolve(&loaded(before.iter().chain(&later)), &request, &edits).scenario;

        prop_assert_eq!(alone.contracts, with_later.contracts);
        prop_assert_eq!(alone.positions, with_later.positions);
        prop_assert_eq!(alone.lot, with_later.lot);
        prop_assert_eq!(alone.freeze, with_later.freeze);
        prop_assert_eq!(alone.share_price, with_later.share_price);
    }

    #[test]
    fn saving_and_reopening_gives_the_same_result_whatever_else_is_loaded(
        files in some_of(all_files()),
        others in some_of(all_files()),
        (request, edits) in any_work(),
    ) {
        let first = Preview::from(resolve(&loaded(&files), &request, &edits));
        let saved = Setup::of_saved(saved_and_read(&first));
        let again = Preview::from(saved.resolve_on(&loaded(&others)));

        prop_assert_eq!(&again.scenario, &first.to_save());
        prop_assert_eq!(first.outcome.is_undecided(), again.outcome.is_undecided());
        prop_assert_eq!(first.outcome.rule, again.outcome.rule);
        prop_assert_eq!(first.outcome.freeze, again.outcome.freeze);
        prop_assert_eq!(first.outcome.expiries, again.outcome.expiries);
    }
}
