//! Both formats, against lengths worked out by hand.

use std::io::Read;

use glam::DAffine3;

use super::*;
use crate::export::{Paper, pdf, svg};
use crate::iges::testing::document;
use crate::progress::Progress;
use crate::scene::Options;
use crate::sheet::{HiddenLines, Projection};
use crate::{scene, sheet};

/// 200 by 100 mm, with a pen of 0.5 mm.
const DIAGONAL: &str = "weight=50 colour=2: 110,5.,5.,0.,205.,105.,0.;";
const AWKWARD: &str = "<a&\"b>\n)";

fn sheet_of(records: &[&str]) -> Sheet {
    let progress = Progress::default();
    let scene = scene::build(&document(records), &Options::default(), &progress).unwrap();
    let from_above = Projection::parallel(DAffine3::IDENTITY);
    sheet::of_view(&scene, &from_above, HiddenLines::Shown, AWKWARD, &progress).unwrap()
}

fn svg_of(sheet: &Sheet, options: PlotOptions) -> (String, Vec<String>) {
    let mut bytes = Vec::new();
    svg::write(sheet, &options, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), Page::new(sheet, &options).notes)
}

/// The file as text, and its last stream unpacked.
fn pdf_of(sheets: &[Sheet]) -> (String, String) {
    let mut bytes = Vec::new();
    pdf::write(sheets, AWKWARD, &PlotOptions::default(), &mut bytes).unwrap();
    let start = memchr::memmem::rfind(&bytes, b"\nstream\n").unwrap() + 8;
    let mut content = String::new();
    flate2::read::ZlibDecoder::new(&bytes[start..]).read_to_string(&mut content).unwrap();
    (String::from_utf8_lossy(&bytes).into_owned(), content)
}

#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    pieces.iter().for_each(|piece| assert!(text.contains(piece), "no {piece} in {text}"));
}

#[test]
fn svg_is_true_to_scale_with_y_down() {
    let (svg, notes) = svg_of(&sheet_of(&[DIAGONAL]), PlotOptions::default());
    let page = r#"width="220mm" height="120mm" viewBox="0 0 220 120""#;
    assert_has(&svg, &[page, r##"stroke="#ff0000" stroke-width="0.5""##, r#"d="M10 110L210 10""#]);
    assert!(notes.is_empty());
}

#[test]
fn pdf_is_true_to_scale_with_a_page_for_each_sheet() {
    let mut inches = sheet_of(&["110,0.,0.,0.,11.,8.5,0.;"]);
    (inches.scene.mm_per_unit, inches.size) = (25.4, Some(glam::dvec2(11.0, 8.5)));
    let (file, content) = pdf_of(&[inches, sheet_of(&[DIAGONAL])]);
    assert_has(&file, &["/MediaBox [0 0 792 612]", "/Count 2"]);
    assert_has(&content, &["2.83464", "1 0 0 RG", "0.5 w", "10 10 m\n210 110 l\nS"]);
}

#[test]
fn paper_gets_the_largest_round_scale_that_fits() {
    let a4 = PlotOptions { paper: Some(Paper::A4), ..PlotOptions::default() };
    let long = sheet_of(&["110,0.,0.,0.,1000.,0.,0.;"]);
    let (svg, notes) = svg_of(&long, a4);
    assert_has(&svg, &[r#"width="297mm""#, "M23.5 105L273.5 105"]);
    assert_eq!(notes, ["drawn at 1:4 to fit A4"]);
    assert_has(&svg_of(&long, PlotOptions { scale: "1:2".parse().ok(), ..a4 }).1[0], &["cut off"]);
}

#[test]
fn a_round_scale_fills_three_quarters_of_the_room() {
    for limit in (-300..300).map(|step| 1.02_f64.powi(step)) {
        let share = Scale::round_below(limit).ratio() / limit;
        assert!((0.749..1.001).contains(&share), "{limit}: {share}");
    }
}

#[test]
fn a_printed_page_states_its_scale_in_the_margin() {
    let (mut long, a4) = (
        sheet_of(&["110,0.,0.,0.,1000.,0.,0.;"]),
        PlotOptions { paper: Some(Paper::A4), ..PlotOptions::default() },
    );
    caption::add(&mut long, &a4);
    let page = Page::new(&long, &a4);
    let words = page.words().next().unwrap();
    assert!(words.text == "Scale 1:4 on A4" && (0.0..MARGIN).contains(&words.placement.translation.y));
}

#[test]
fn scales_are_ratios() {
    let spelled = |text: &str| text.parse::<Scale>().map(|scale| scale.to_string());
    assert_eq!(
        ["1:2", "0.5", "2/4", "10:1"].map(|text| spelled(text).unwrap()),
        ["1:2", "1:2", "1:2", "10:1"]
    );
    assert!(["", "0", "1:0", "-1:-2", "nan", "inf", "1:2:3"].into_iter().all(|text| spelled(text).is_err()));
    assert_eq!(Scale::just_below(210.0 / 297.0).to_string(), "1:1.42");
}

#[test]
fn dashes_allow_for_round_ends_and_white_is_black() {
    let (svg, _) =
        svg_of(&sheet_of(&["font=2 weight=50 colour=8: 110,0.,0.,0.,200.,0.,0.;"]), PlotOptions::default());
    assert_has(&svg, &[r##"stroke="#000000""##, r#"stroke-dasharray="2.5 2""#]);
}

#[test]
fn names_and_notes_stay_text() {
    let sheet = sheet_of(&[DIAGONAL, "212,1,4,40.,5.,1001,,0.,0,0,5.,5.,0.,4Hn<&);"]);
    let (svg, _) = svg_of(&sheet, PlotOptions::default());
    assert_has(
        &svg,
        &["<title>&lt;a&amp;&quot;b&gt;&#10;)</title>", "matrix(10 0 0 5 ", ">⌀&lt;&amp;)</text>"],
    );
    // The diameter sign is U+2300.
    let (file, content) = pdf_of(&[sheet]);
    assert_has(&file, &["<00> <2300>"]);
    assert_has(&content, &["3 Tr", "/U23 1 Tf", r"(<&\)) Tj"]);
}

#[test]
fn an_empty_sheet_is_a_blank_page() {
    assert_has(&svg_of(&sheet_of(&[]), PlotOptions::default()).0, &[r#"width="20mm" height="20mm""#]);
}
