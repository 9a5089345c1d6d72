//! Tables rebuilt from words at places.

use super::*;

/// A page whose lines are given by their distance down it, in font sizes.
fn page(number: usize, lines: &[(f64, &str)]) -> Vec<PageLine> {
    lines.iter().map(|&(down, text)| PageLine::new(cells_of(text), down, 1.0, number)).collect()
}

fn shown(text: &str) -> String {
    text.trim_start_matches(NEW_PAGE).replace('\t', "|").replace(NEW_PAGE, "^")
}

#[test]
fn a_wrapped_cell_joins_its_row_however_it_is_aligned() {
    let (start, end) = ("   25-AUG-", "   2026");
    let top =
        [(0.0, "1  25-AUG-  400  200"), (1.2, end), (3.0, "2  25-AUG-  420  210"), (4.2, end)];
    let bottom =
        [(0.0, start), (1.2, "1  2026     400  200"), (3.0, start), (4.2, "2  2026     420  210")];
    let middle = [
        (0.0, start),
        (0.6, "1           400  200"),
        (1.2, end),
        (3.0, start),
        (3.6, "2           420  210"),
        (4.2, end),
    ];

    for lines in [&top[..], &bottom, &middle] {
        let text = shown(&of_pages(vec![page(0, lines)]));
        assert_eq!(text, "1|25-AUG-2026|400|200\n2|25-AUG-2026|420|210\n", "{lines:?}");
    }
}

#[test]
fn a_label_that_wraps_around_its_value_comes_before_it() {
    let lines =
        [(0.0, "Revised quantity"), (0.6, "                  40500"), (1.2, "freeze limit")];
    assert_eq!(shown(&of_pages(vec![page(0, &lines)])), "Revised quantity freeze limit|40500\n");
}

#[test]
fn an_empty_cell_keeps_its_place_on_a_later_page_without_a_heading() {
    let first = [(0.0, "Ref 77"), (5.0, "1  400  200  400  200"), (60.0, "Page 1 of 2")];
    let second = [(0.0, "Ref 77"), (5.0, "2            420  210"), (60.0, "Page 2 of 2")];
    let text = shown(&of_pages(vec![page(0, &first), page(1, &second)]));
    assert_eq!(text, "Ref 77\n1|400|200|400|200\n^2|||420|210\nPage 2 of 2\n");
}

#[test]
fn a_date_between_rows_and_a_sentence_with_wide_gaps_stay_as_they_are() {
    let text = "1  ACME LIMITED  400  200\n   29-SEP-2026\n2  ACME LIMITED  420  210\n\n\
                It is halved.  The lot\ndoubles.";
    assert_eq!(
        shown(&of_text(text)),
        "1|ACME LIMITED|400|200\n29-SEP-2026\n2|ACME LIMITED|420|210\n\nIt is halved.|The lot\ndoubles."
    );
}
