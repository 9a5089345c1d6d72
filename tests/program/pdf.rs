//! PDFs, sound and unsound.

use pdf_extract::{Document, Object, Stream, dictionary};

use crate::Home;

/// One page that draws these operators, with or without the font that they name.
fn pdf(content: &str, with_font: bool) -> Vec<u8> {
    let mut document = Document::with_version("1.5");
    let pages = document.new_object_id();
    let font = document.add_object(
        dictionary! { "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica" },
    );
    let fonts = if with_font {
        dictionary! { "F" => font }
    } else {
        dictionary! {}
    };
    let content = document.add_object(Stream::new(dictionary! {}, content.into()));
    let size: Vec<Object> = [0, 0, 595, 842].map(Object::from).into();
    let page = dictionary! { "Type" => "Page", "Parent" => pages, "Contents" => content, "MediaBox" => size, "Resources" => dictionary! { "Font" => fonts } };
    let kids = vec![Object::from(document.add_object(page))];
    document
        .objects
        .insert(pages, dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => 1 }.into());
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => pages });
    document.trailer.set("Root", catalog);
    document.compress();
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

/// A circular drawn column by column, from the right.
fn by_columns() -> String {
    let columns = [
        ["Adjustment", "Symbol", "Bonus ratio", "Ex-Date", "1 OPTSTK GAIL", "2 OPTSTK GAIL"],
        ["", "GAIL", "1:1", "July 09, 2019", "25-JUL-2019", "25-JUL-2019"],
        ["", "", "", "", "250.00 125.00", "255.00 127.50"],
    ];
    let cells = columns
        .iter()
        .enumerate()
        .rev()
        .flat_map(|(x, column)| column.iter().enumerate().map(move |(y, text)| (x, y, text)));
    cells
        .map(|(x, y, text)| {
            format!("BT /F 10 Tf {} {} Td ({text}) Tj ET\n", 50 + 150 * x, 800 - 20 * y)
        })
        .collect()
}

#[test]
fn text_is_put_in_rows_by_position() {
    let home = Home::new();
    home.write("circular", pdf(&by_columns(), true));
    home.run("verify|circular")
        .exits(0)
        .says("GAIL bonus 1:1, ex 09-Jul-2019")
        .says("Agrees: 2 strikes.");
}

#[test]
fn an_unusable_pdf_gets_a_message() {
    let (home, sound) = (Home::new(), pdf(&by_columns(), true));
    let cases = [
        (pdf("0 0 100 100 re f", true), "probably a scan"),
        (sound[..sound.len() / 2].to_vec(), "damaged"),
        // The PDF library panics on a font that is missing.
        (pdf(&by_columns(), false), "damaged"),
        ([sound, vec![0; 21 << 20]].concat(), "up to 20 MiB"),
        (std::fs::read(home.path("encrypted.pdf")).unwrap(), "encrypted"),
    ];
    for (bytes, message) in cases {
        home.write("bad.pdf", bytes);
        assert!(!home.run("verify|bad.pdf").exits(2).says(message).err.contains("panicked"));
    }
}
