//! Each way that a file can be saved or spoilt.

use super::*;

#[test]
fn a_table_is_the_same_however_it_was_saved() {
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{PLAIN}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let by_hand = b"Desk list \x96 July\r\n\r\nTicker;Expiry Date;CE/PE;Strike Price (Rs);Lot Size;Freeze Qty\r\n\
                    m&m ;29/07/21;Call;Rs. 1.227,50;4.000;2.00.000\r\n;;;;;\r\nM&M;5 Aug 2021;Future;-;4000;200000\r\nTotal;;;;8000;\r\nMade by hand";
    let quoted = "\u{feff}\"SYMBOL\",\"EXPIRY\",\"TYPE\",\"STRIKE\",\"LOT\",\"FREEZE\"\n=\"M&M\",29-JUL-2021,CE,\"₹1,227.50\",\"4,000\",\"2,00,000\"\nM&M,20210805,XX,0,4000.0,200000";
    let variants = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        PLAIN.replace(',', "\t").replace('\n', "\r").into_bytes(),
        by_hand.to_vec(),
        quoted.into(),
        gzip(PLAIN.as_bytes()),
        zip(&[("readme.txt", b"hello"), ("a/b.csv.gz", &gzip(PLAIN.as_bytes()))]),
    ];
    for variant in variants {
        assert_eq!(
            contracts(&variant),
            ["M&M 2021-07-29 CE 1227.50 4000 200000 ? ?", "M&M 2021-08-05 FUT ? 4000 200000 ? ?"]
        );
    }
}

#[test]
fn a_workbook_is_read_like_text() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "A cover sheet").unwrap();
    let sheet =
        workbook.add_worksheet().write_row(2, 1, ["Symbol", "Expiry", "Strike", "Lot"]).unwrap();
    let as_date = rust_xlsxwriter::Format::new().set_num_format("dd/mm/yy");
    sheet
        .write(3, 1, "ABC")
        .unwrap()
        .write_with_format(3, 2, 44406, &as_date)
        .unwrap()
        .write(3, 3, 110.6 + 0.05)
        .unwrap();
    assert_eq!(contracts(workbook.save_to_buffer().unwrap()), ["ABC 2021-07-29  110.65 ? ? ? ?"]);
}

#[test]
fn bad_input_is_named_with_its_place() {
    let (packed, zipped) = (gzip(MASTER.as_bytes()), zip(&[("a.csv", MASTER.as_bytes())]));
    let plain_with = |from: &str, to: &str| PLAIN.replacen(from, to, 1).into_bytes();
    let cases: [(Vec<u8>, &str); 18] = [
        (b"Symbol,Ex-Date,Purpse\nABC,21-Jun-2024,Bonus 1:2\n".into(), "has no purpose column"),
        (Vec::new(), "f: the file is empty"),
        (b"<!DOCTYPE html><title>Access Denied</title>".into(), "HTML web page"),
        (packed[..packed.len() - 9].into(), "truncated"),
        (zipped[..zipped.len() / 2].into(), "truncated"),
        (MASTER[..MASTER.len() - 30].into(), "line 19: it has"),
        (b"NEATCD|7.0.4|\n1|0|UNDCUR|USDINR\n".into(), "currency master"),
        (b"NEATFO|7.0.4|\n1|2|FUTSTK|A|XX|1|-1|XX|0|FUTSTK|A|XX|2\n".into(), "spread master"),
        (
            format!("{MASTER_HEADER}1,FUTCUR,USDINR,1403965800,-1,XX,1,25,1,1\n").into(),
            "no stock futures or options",
        ),
        (
            plain_with("1227.5", "12\x1b[2J"),
            "line 2, column 4 (strike): \"12\u{fffd}[2J\" is not a number",
        ),
        (
            plain_with("2021-08-05", "08/25/2021"),
            "line 3, column 2 (expiry): \"08/25/2021\" is not a date",
        ),
        (plain_with("200000", "2,00,000"), "line 2: it has 8 cells and the header 6"),
        (plain_with("4000", "40.5"), "column 5 (lot): 40.5 is not a whole number"),
        (plain_with(",CE,", ",\"CE,"), "line 2: a quote opens here"),
        (plain_with("lot", "strike"), "two columns are headed \"strike\""),
        (plain_with("strike", "strik"), "has no strike column"),
        (b"symbol;expiry;strike\nABC;29/07/2021;1,840\n".into(), "could be 1840 or 1.84"),
        (
            format!("exdate_scenario = {}\nnew = true\n", crate::model::SCENARIO_VERSION + 1)
                .into(),
            "install a newer exdate",
        ),
    ];
    for (bytes, want) in cases {
        let error = read(bytes).unwrap_err();
        assert!(error.contains(want), "{error}");
    }
}

#[test]
fn an_endless_line_is_refused_at_its_limit() {
    for start in ["", PLAIN, "[{\"segment\":\""] {
        let error = read_named("f", start.as_bytes().chain(io::repeat(b'x')), None).unwrap_err();
        assert!(error.contains("longer than 1 MiB"), "{error}");
    }
}

#[test]
fn a_zip_that_declares_over_a_gibibyte_is_refused_unopened() {
    let mut bytes = zip(&[("a.csv", PLAIN.as_bytes())]);
    let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&0x4000_0001_u32.to_le_bytes());
    assert!(read(bytes).unwrap_err().contains("more than 1 GiB"));
}

#[test]
fn a_cancelled_load_stops() {
    let progress = Progress::default();
    progress.cancel();
    let error = stream("f", PLAIN.as_bytes(), ReadRequest::whole(&Choices::default(), &progress))
        .unwrap_err();
    assert_eq!(error.to_string(), "f: loading was cancelled");
}
