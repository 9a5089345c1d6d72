//! Writes out a font's ranges of equal character widths one by one.
//!
//! The PDF library misreads such a range, which browsers use for digits. With wrong widths, gaps
//! appear inside numbers and vanish between cells.

use pdf_extract::{Document, Object};

/// A font has no more characters than this.
const MOST_CHARACTERS: i64 = 1 << 16;

pub fn spell_out(document: &mut Document) {
    let mut fonts = Vec::new();
    for (&id, object) in &document.objects {
        let widths = object.as_dict().and_then(|font| font.get_deref(b"W", document)?.as_array());
        let is_a_font = object.type_name().is_ok_and(|name| name == b"Font");
        if is_a_font && let Ok(widths) = widths {
            fonts.push((id, without_ranges(widths)));
        }
    }

    for (id, widths) in fonts {
        if let Ok(font) = document.get_dictionary_mut(id) {
            font.set("W", widths);
        }
    }
}

/// An entry is either a first character and a list of widths, or a first, a last and their one width.
fn without_ranges(mut entries: &[Object]) -> Vec<Object> {
    let mut lists = Vec::new();
    loop {
        entries = match entries {
            [Object::Integer(first), Object::Integer(last), width, rest @ ..] => {
                let count = last.saturating_sub(*first).clamp(0, MOST_CHARACTERS) + 1;
                let widths = (0..count).map(|_| width.clone()).collect();
                lists.extend([Object::Integer(*first), Object::Array(widths)]);
                rest
            }
            [first, widths, rest @ ..] => {
                lists.extend([first.clone(), widths.clone()]);
                rest
            }
            _ => return lists,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_becomes_a_list_and_a_list_stays() {
        let list =
            |widths: &[i64]| Object::Array(widths.iter().map(|&width| width.into()).collect());
        let entries = [3.into(), list(&[250]), 19.into(), 21.into(), 500.into()];
        assert_eq!(without_ranges(&entries), [3.into(), list(&[250]), 19.into(), list(&[500; 3])]);
    }
}
