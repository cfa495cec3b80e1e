use super::*;
use serde_json::Value;
use std::time::Duration;

fn picture(certificate: &[u8]) -> String {
    miranda::report_svg(Cursor::new(certificate), &PictureOptions::default()).unwrap()
}

fn data(page: &str) -> Value {
    serde_json::from_str(between(page, "id=\"data\">", "</script>")).unwrap()
}

/// The area of all boxes of a page about two unknowns.
fn area(data: &Value) -> f64 {
    let area = |tile: &Value| {
        let end = |at: usize| data["numbers"][tile[4][at].as_u64().unwrap() as usize].as_f64();
        let [left, right, low, high] = [0, 1, 2, 3].map(|at| end(at).unwrap());
        (right - left) * (high - low)
    };
    data["tiles"].as_array().unwrap().iter().map(area).sum()
}

#[test]
fn the_page_shows_what_the_checker_has_proved() {
    let bytes = certificate(CROSSING, "[-3,3]");
    let (page, report) = (
        page(&bytes),
        miranda::check(&bytes[..], &Default::default()).unwrap(),
    );
    assert_eq!(between(&page, "id=\"verdict\">", "<"), "VERIFIED");
    assert!(
        page.contains(&report.certificate_sha256()) && page.contains(&report.statement_sha256())
    );
    assert_eq!(
        between(&page, "id=\"problem\">", "<"),
        report.problem().trim_end()
    );
    assert_eq!(
        between(&page, "id=\"roots\">", "</table>")
            .matches("inside")
            .count(),
        2
    );
    let counts = between(&page, "id=\"rules\">", "</table>").split("<td>");
    let steps: u64 = counts.filter_map(|cell| cell.parse::<u64>().ok()).sum();
    assert!(report.to_json().contains(&format!("\"steps\":{steps},")));
    assert!(
        (area(&data(&page)) - 36.0).abs() < 1e-9,
        "the boxes tile the region"
    );
    assert!(!page.contains("merged into"));
    for outside in ["http:", "https:", "src=", "href=", "url(", "@import"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn a_long_proof_is_merged_and_still_covers_the_region() {
    // Plain subdivision needs very many boxes to pass between two circles this close.
    let mut options = Options::default();
    options.method = miranda::Method::Miranda;
    let bytes = certificate_with(&["x^2 + y^2 = 2", "x^2 + y^2 = 2.003"], "[-2,2]", &options);
    let (page, picture) = (page(&bytes), picture(&bytes));
    assert!(page.contains("are merged into") && picture.contains("are merged into"));
    assert!(page.len() < 5_000_000 && picture.len() < 1_000_000);
    assert!((area(&data(&page)) - 16.0).abs() < 1e-9);
}

#[test]
fn a_partial_certificate_is_not_called_verified() {
    let mut options = Options::default();
    options.timeout = Some(Duration::ZERO);
    let bytes = certificate_with(CROSSING, "[-oo,oo]", &options);
    let (page, picture) = (page(&bytes), picture(&bytes));
    assert!(page.contains("PARTIAL") && !page.contains("VERIFIED"));
    assert!(between(&page, "id=\"undecided\">", "</table>").contains("budget<td>[-inf, inf]"));
    assert!(picture.contains(">undecided region<") && picture.contains(">Partial"));
}

#[test]
fn awkward_problems_give_pictures_of_finite_numbers() {
    let problems: [(&[&str], &str); 7] = [
        (&["tan(x) = x"], "[1,9]"),
        (&["x = 1"], "[1,1]"),
        (&["x^2 = 2"], "[-oo,oo]"),
        (&["sqrt(x) = 1"], "[-2,-1]"),
        (&["x = 1e400"], "[0,1e500]"),
        (&["ln(x) = y", "x*y = 1", "x > 1"], "[-4,4]"),
        (SPHERE, "[-1e8,1e8]"),
    ];
    for (constraints, range) in problems {
        let bytes = certificate(constraints, range);
        let picture = picture(&bytes);
        assert!(
            !picture.contains("NaN") && !picture.contains("inf"),
            "{constraints:?}"
        );
        assert!(
            !data(&page(&bytes))["tiles"][0].is_null(),
            "{constraints:?}"
        );
    }
}

#[test]
fn a_range_shows_both_extrema() {
    let bytes = range_certificate("x*y - x^2", "[-1,1]");
    let (page, picture) = (page(&bytes), picture(&bytes));
    let table = between(&page, "id=\"ranges\">", "</table>");
    assert!(
        table.contains("minimum<td>[-2") && table.contains("maximum<td>[0.2"),
        "{table}"
    );
    assert!((area(&data(&page)) - 2.0 * 4.0).abs() < 1e-9);
    assert!(picture.contains(">minimum<") && picture.contains(">maximum<"));
}

#[test]
fn a_sign_has_a_value_and_no_picture() {
    let mut bytes = Vec::new();
    miranda::sign("pi - 3", &Options::default(), &mut bytes).unwrap();
    assert!(page(&bytes).contains("[0.14159") && !page(&bytes).contains("<canvas"));
    assert!(picture(&bytes).contains("no unknown"));
}

#[test]
fn a_title_stays_text() {
    let mut options = PictureOptions::default();
    options.title = Some("</title><img src=x>&\"\u{202E}".into());
    let page = miranda::report_html(Cursor::new(certificate(CROSSING, "[0,3]")), &options).unwrap();
    assert!(page.contains("&lt;/title&gt;&lt;img src=x&gt;&amp;&quot;\\u{202e}"));
    assert!(!page.contains("<img"));
}

#[test]
fn a_set_is_drawn_with_its_patches_and_gaps_apart() {
    let bytes = cover(&["x^2 + y^2 < 1"], "[-2,2]", "0.1");
    let report = miranda::check(&bytes[..], &Default::default()).unwrap();
    let (picture, data) = (picture(&bytes), data(&page(&bytes)));
    assert!(picture.contains(">patch<") && picture.contains(">gap<"));
    assert!(!picture.contains("undecided") && !picture.contains("exclude"));
    for (name, count) in [
        ("patch", report.patches().len()),
        ("gap", report.gaps().len()),
    ] {
        let rules = data["rules"].as_array().unwrap();
        let rule = rules.iter().position(|rule| rule["name"] == name).unwrap();
        let boxes = data["set"].as_array().unwrap().iter();
        assert_eq!(boxes.filter(|own| own[0] == rule).count(), count);
        let paint = format!("z\" fill={} fill-opacity", rules[rule]["colour"]);
        let paths = picture.lines().filter(|line| line.contains(&paint));
        assert_eq!(paths.flat_map(|path| path.matches('M')).count(), count);
    }
}

#[test]
fn a_curve_in_space_has_three_projections_unless_axes_are_chosen() {
    let bytes = cover(&["x^2 + y^2 + z^2 = 1", "z = x*y"], "[-oo,oo]", "0.2");
    let panels = |picture: &str| picture.matches("<svg width").count();
    assert_eq!(panels(&picture(&bytes)), 3);
    assert!(!picture(&bytes).contains("asinh"), "the view fits the set");
    let mut options = PictureOptions::default();
    options.axes = Some(["z".into(), "x".into()]);
    assert_eq!(
        panels(&miranda::report_svg(Cursor::new(bytes), &options).unwrap()),
        1
    );
}
