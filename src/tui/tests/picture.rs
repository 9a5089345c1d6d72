//! The README's picture, drawn from the demo's real screens so that it cannot go stale.

use std::fmt::Write;

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

use super::*;

const PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/screens.svg");
const PAPER: &str = "#1b2028";
const INK: &str = "#d9dee6";
const CELL_WIDTH: usize = 9;
const LINE_HEIGHT: usize = 18;
const MARGIN: usize = 14;

fn ink(cell: &Cell) -> &'static str {
    match cell.fg {
        Color::Cyan => "#56c8d8",
        Color::Magenta => "#d89ae8",
        Color::Red => "#f47b7b",
        Color::Green => "#7fd08a",
        _ if cell.modifier.contains(Modifier::DIM) => "#76808f",
        _ => INK,
    }
}

/// Cells of one style. Each letter is set at its own place, so that the font's width does not
/// matter.
fn run(cells: &[Cell], x: usize, y: usize) -> String {
    let (first, mut svg) = (&cells[0], String::new());
    let mut fill = ink(first);
    if first.modifier.contains(Modifier::REVERSED) {
        let width = cells.len() * CELL_WIDTH;
        write!(
            svg,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{LINE_HEIGHT}" fill="{fill}"/>"#
        )
        .unwrap();
        fill = PAPER;
    }

    let letters = cells.iter().enumerate().filter(|(_, cell)| cell.symbol() != " ");
    let (places, text): (Vec<String>, String) =
        letters.map(|(at, cell)| ((x + at * CELL_WIDTH).to_string(), cell.symbol())).unzip();
    if !text.is_empty() {
        let weight =
            if first.modifier.contains(Modifier::BOLD) { r#" font-weight="bold""# } else { "" };
        let (places, text) = (places.join(" "), text.replace('&', "&amp;").replace('<', "&lt;"));
        writeln!(svg, r#"<text x="{places}" y="{}" fill="{fill}"{weight}>{text}</text>"#, y + 14)
            .unwrap();
    }
    svg
}

/// The screens, one below the other.
fn picture(screens: &[Buffer]) -> String {
    let columns = usize::from(screens[0].area.width);
    let width = columns * CELL_WIDTH + 2 * MARGIN;
    let height = usize::from(screens[0].area.height) * LINE_HEIGHT + 2 * MARGIN;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{}\" font-size=\"15\" \
         font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n",
        screens.len() * (height + MARGIN) - MARGIN
    );

    for (number, screen) in screens.iter().enumerate() {
        let top = number * (height + MARGIN);
        writeln!(
            svg,
            r#"<rect y="{top}" width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#
        )
        .unwrap();
        for (row, line) in screen.content.chunks(columns).enumerate() {
            let mut x = MARGIN;
            for cells in line.chunk_by(|a, b| (a.fg, a.modifier) == (b.fg, b.modifier)) {
                svg += &run(cells, x, top + MARGIN + row * LINE_HEIGHT);
                x += cells.len() * CELL_WIDTH;
            }
        }
    }
    svg + "</svg>\n"
}

#[test]
fn the_readme_shows_the_real_screens() {
    let mut station = Station::with(&[]).keys("\n↓↓↓");
    station.size = (88, 22);
    let home = station.draw();
    let drawn = picture(&[home, station.keys("\n").draw()]);

    if std::env::var("INSTA_UPDATE").is_ok_and(|wish| wish == "always") {
        std::fs::write(PICTURE, &drawn).unwrap();
    }
    let kept = std::fs::read_to_string(PICTURE).unwrap().replace('\r', "");
    assert!(kept == drawn, "the picture is stale: run INSTA_UPDATE=always cargo test --lib");
}
