//! The HTML page.

use super::*;

fn body(report: &Report) -> String {
    written(report, Format::Html).split_once("<body>\n").unwrap().1.to_owned()
}

#[test]
fn has_every_part_in_order() {
    let expected = r#"<h1>Title (in doubt: indicative)</h1>
<p class="lead">One sentence.</p>
<div class="beside answer">
<table><thead><tr><th>Symbol</th><th class="n">New lot</th></tr></thead><tbody>
<tr><td>ABC</td><td class="n">5,333</td></tr>
</tbody></table>
</div>
<h2>Warnings</h2>
<ul>
<li class="warning">A warning.</li>
</ul>
<h2>Positions</h2>
<div class="beside">
<table><thead><tr><th>Client</th><th>Expiry</th><th class="n">New value</th><th class="n">Rounding</th></tr></thead><tbody>
<tr><td>C1</td><td>29-Jul-2021</td><td class="n">12,34,567.50</td><td class="n">+2.50</td></tr>
<tr><td>C2</td><td>29-Jul-2021</td><td class="n">unknown</td><td class="n"></td></tr>
</tbody></table>
</div>
<h2>Notes</h2>
<ul>
<li class="note">A note.</li>
</ul>
<div class="facts">
<section>
<h2>Inputs</h2>
<dl>
<dt>Old lot</dt><dd>4,000 <small>typed</small></dd>
<dt>Limit</dt><dd>unknown <small></small></dd>
</dl>
</section>
</div>
</body>
</html>
"#;
    assert_eq!(body(&full_report()), expected);
}

#[test]
fn a_symbol_starts_a_section_and_its_expiries_stand_side_by_side() {
    let data = TableBuilder::of([("ABC", "Jul"), ("ABC", "Aug"), ("XYZ", "Jul")])
        .column("Symbol", |row| row.0)
        .column("Expiry", |row| row.1)
        .grouped()
        .column("Lot", |_| 75_u32)
        .standing_out()
        .titled("Lots");
    let [july, august] = ["Jul", "Aug"].map(|month| {
            format!(
                "<table><caption>{month}</caption><thead><tr><th class=\"n new\">Lot</th></tr></thead><tbody>\n\
                 <tr><td class=\"n new\">75</td></tr>\n</tbody></table>\n"
            )
        });
    let expected = format!(
        "<h2>Lots: ABC</h2>\n<div class=\"beside\">\n{july}{august}</div>\n\
             <h2>Lots: XYZ</h2>\n<div class=\"beside\">\n{july}</div>\n"
    );
    assert!(body(&bare_report(data)).contains(&expected));
}

#[test]
fn markup_stays_text_wherever_it_stands() {
    let markup = "<b>&\"";
    let data = TableBuilder::of([markup])
        .column("Section", |text| *text)
        .column("Caption", |text| *text)
        .grouped()
        .column("Cell", |text| *text)
        .titled("Clients");
    let report = Report {
        title: markup.to_owned(),
        summary: vec![markup.to_owned()],
        facts: vec![(markup.to_owned(), vec![Fact::new(markup, markup, markup)])],
        findings: vec![Remark::warning(markup)],
        ..bare_report(data)
    };

    let page = written(&report, Format::Html);
    assert!(!page.contains("<b>"));
    assert_eq!(page.matches("&lt;b&gt;&amp;&quot;").count(), 11);
}
