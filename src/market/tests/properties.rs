//! What must hold for any mix of files.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::*;
use crate::model::{Scenario, Shares};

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
        circular("Bonus issue ratio : 1:1", "June 21, 2024"),
    ]
}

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

/// Some of the files, in any order, each named or in a folder.
fn some_of(files: Vec<File>) -> impl Strategy<Value = Vec<LoadedSource>> {
    let all: Vec<LoadedSource> =
        files.iter().flat_map(|file| dated(file, Standing::Named, Extent::Whole)).collect();
    let count = all.len();
    let standings = vec![
        select(vec![
            Standing::Named,
            Standing::Named,
            Standing::InFolder,
            Standing::InDataFolder
        ]);
        count
    ];
    (subsequence(all, 0..=count).prop_shuffle(), standings).prop_map(|(files, standings)| {
        files
            .into_iter()
            .zip(standings)
            .map(|(mut file, standing)| {
                file.standing = standing;
                file
            })
            .collect()
    })
}

fn any_work() -> impl Strategy<Value = (Request, Edits)> {
    let mut with_a_lot = terms("dividend 20.35", "2024-06-21");
    with_a_lot.push(Edit::Lot { expiry: None, lot: Shares::try_from(100).ok() });
    select(vec![
        (abc(Start::Symbol), bonus()),
        (abc(Start::Symbol), with_a_lot),
        (abc(Start::Event(Some(date("2024-06-21")))), Edits::default()),
    ])
}

fn loaded<'a>(files: impl IntoIterator<Item = &'a LoadedSource>) -> Sources {
    let mut sources = Sources::default();
    files.into_iter().for_each(|file| sources.add(vec![file.clone()]));
    sources
}

fn saved_and_read(preview: &Preview) -> Scenario {
    let mut text = Vec::new();
    crate::write::scenario(&preview.to_save(), &mut text).unwrap();
    read::parse_scenario("saved", &String::from_utf8(text).unwrap()).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_order_of_the_files_does_not_matter(files in some_of([before(), later()].concat()), (request, edits) in any_work()) {
        prop_assert_eq!(resolve(&loaded(&files), &request, &edits), resolve(&loaded(files.iter().rev()), &request, &edits));
    }

    #[test]
    fn a_file_of_the_ex_date_or_later_never_changes_an_old_figure(
        before in some_of(before()),
        later in some_of(later()),
        (request, edits) in any_work(),
    ) {
        let old = |sources: Sources| {
            let Scenario { contracts, positions, lot, freeze, share_price, .. } = resolve(&sources, &request, &edits).scenario;
            (contracts, positions, lot, freeze, share_price)
        };
        prop_assert_eq!(old(loaded(&before)), old(loaded(before.iter().chain(&later))));
    }

    #[test]
    fn saving_and_reopening_gives_the_same_result_whatever_else_is_loaded(
        files in some_of([before(), later()].concat()),
        others in some_of([before(), later()].concat()),
        (request, edits) in any_work(),
    ) {
        let first = Preview::from(resolve(&loaded(&files), &request, &edits));
        let again = Preview::from(resolve(&loaded(&others), &Request::saved(saved_and_read(&first)), &Edits::default()));
        prop_assert_eq!(&again.scenario, &first.to_save());
        let (was, is) = (first.outcome, again.outcome);
        prop_assert_eq!((was.is_undecided(), was.rule, was.freeze, was.expiries), (is.is_undecided(), is.rule, is.freeze, is.expiries));
    }
}
