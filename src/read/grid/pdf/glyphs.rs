//! Gathers the characters that a PDF draws into lines and cells, by their places. The order of
//! drawing may be column by column.

use std::io;

use pdf_extract::{MediaBox, OutputDev, OutputError, Transform};

use crate::read::grid::page::{PageCell, PageLine};

pub const MOST_GLYPHS: usize = 500_000;

// Gaps between two characters, in font sizes.
const NARROWEST_BLANK: f64 = 0.15;
const WIDEST_BLANK: f64 = 0.65;
const WIDEST_JUSTIFIED_BLANK: f64 = 1.6;
/// Characters that differ less than this in height are on one line.
const LINE_TOLERANCE: f64 = 0.4;

/// A character and its place, measured along and across its own line of writing.
struct Glyph {
    along: f64,
    down: f64,
    width: f64,
    size: f64,
    text: String,
    /// How many other characters than blanks were drawn before it.
    order: usize,
    /// The character drawn before it was a blank.
    follows_blank: bool,
}

#[derive(Default)]
pub struct Pages {
    pub finished: Vec<Vec<PageLine>>,
    pub glyphs_seen: usize,
    /// The glyphs of the page in hand.
    glyphs: Vec<Glyph>,
    last_was_blank: bool,
}

enum GlyphGap {
    None,
    Blank,
    BetweenCells,
}

/// What separates two neighbours on a line. The width alone cannot tell, since cells may stand closer
/// than words. But most programs draw a blank between words, so on a page that `draws_blanks`, a gap
/// without one starts a new cell, unless it is narrow and a small letter follows.
fn gap_between(left: &Glyph, right: &Glyph, draws_blanks: bool) -> GlyphGap {
    let width = (right.along - left.along - left.width) / right.size;
    let has_drawn_blank = right.order == left.order + 1 && right.follows_blank;

    let widest_blank = if has_drawn_blank {
        WIDEST_JUSTIFIED_BLANK
    } else if !draws_blanks || right.text.starts_with(char::is_lowercase) {
        WIDEST_BLANK
    } else {
        NARROWEST_BLANK
    };

    if width > widest_blank {
        GlyphGap::BetweenCells
    } else if width > NARROWEST_BLANK || (has_drawn_blank && width > 0.0) {
        GlyphGap::Blank
    } else {
        GlyphGap::None
    }
}

/// Bold is sometimes faked by drawing a letter twice.
fn is_drawn_again(last: &Glyph, glyph: &Glyph) -> bool {
    const LARGEST_SHIFT_IN_WIDTHS: f64 = 0.3;
    last.text == glyph.text && glyph.along - last.along < last.width * LARGEST_SHIFT_IN_WIDTHS
}

fn cells(line: &[Glyph], draws_blanks: bool) -> Vec<PageCell> {
    let mut cells: Vec<PageCell> = Vec::new();
    let mut last: Option<&Glyph> = None;

    for glyph in line {
        if last.is_some_and(|last| is_drawn_again(last, glyph)) {
            continue;
        }

        let right = glyph.along + glyph.width;
        match (cells.last_mut(), last.map(|last| gap_between(last, glyph, draws_blanks))) {
            (Some(cell), Some(gap @ (GlyphGap::None | GlyphGap::Blank))) => {
                if matches!(gap, GlyphGap::Blank) {
                    cell.text.push(' ');
                }
                cell.text += &glyph.text;
                cell.right = right;
            }
            _ => cells.push(PageCell { text: glyph.text.clone(), left: glyph.along, right }),
        }
        last = Some(glyph);
    }
    cells
}

impl OutputDev for Pages {
    fn begin_page(
        &mut self,
        _: u32,
        _: &MediaBox,
        _: Option<(f64, f64, f64, f64)>,
    ) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        let mut glyphs = std::mem::take(&mut self.glyphs);
        let draws_blanks = glyphs.iter().any(|glyph| glyph.follows_blank);
        glyphs.sort_by(|a, b| a.down.total_cmp(&b.down));

        let mut lines = Vec::new();
        for line in
            glyphs.chunk_by_mut(|a, b| b.down - a.down < a.size.min(b.size) * LINE_TOLERANCE)
        {
            line.sort_by(|a, b| a.along.total_cmp(&b.along));
            if let Some(first) = line.first() {
                let cells = cells(line, draws_blanks);
                lines.push(PageLine::new(cells, first.down, first.size, self.finished.len()));
            }
        }
        self.finished.push(lines);
        Ok(())
    }

    fn output_character(
        &mut self,
        at: &Transform,
        width: f64,
        _: f64,
        size: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        self.glyphs_seen += 1;
        if self.glyphs_seen > MOST_GLYPHS {
            return Err(io::Error::other("too many glyphs").into());
        }

        let is_blank = text.trim().is_empty();
        let follows_blank = std::mem::replace(&mut self.last_was_blank, is_blank);

        let scale = at.m11.hypot(at.m12);
        let (cos, sin) = (at.m11 / scale, at.m12 / scale);
        let size = size * scale;

        // Text that is more than about six degrees off level or upright is a watermark.
        let is_straight = (cos * sin).abs() < 0.1;
        if !is_blank && is_straight {
            self.glyphs.push(Glyph {
                along: at.m31 * cos + at.m32 * sin,
                down: at.m31 * sin - at.m32 * cos,
                width: width * size,
                size,
                text: text.to_owned(),
                order: self.glyphs.len(),
                follows_blank,
            });
        }
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}
