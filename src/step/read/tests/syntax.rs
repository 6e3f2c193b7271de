//! The ways in which one file may be spelled, and what the inspector shows of it.

use super::assemblies::wedge;
use super::*;
use crate::iges::kind;
use crate::step::read::sniff;

#[test]
fn spelling_makes_no_difference() {
    let plain = spelled(&wedge("#1").replace("'Wedge'", r"'It''s #5=/* \X2\00E9\X0\;'"));
    let one_line = plain.replace('\n', "");
    let wrapped =
        one_line.as_bytes()[14..].chunks(7).map(|line| str::from_utf8(line).unwrap()).collect::<Vec<_>>();
    for text in [
        one_line.clone(),
        format!("{}{}", &one_line[..14], wrapped.join("\r\n")),
        plain.replace(",#", " , /* it's #1=X() */ #").replace("=CLOSED", " /**/ = CLOSED"),
        plain.replace("#28=", "ENDSEC; DATA('more',('S')); #28="),
        plain.replace("#29", "#9000000000000000029").replace("POLY_LOOP", "poly_loop"),
        format!("\u{feff}/* By hand */ {plain}"),
        format!("From: someone\n\n{plain}"),
    ] {
        assert!(sniff(text.as_bytes()), "{text}");
        let doc = read(&text);
        assert_volume(&doc, 36.0);
        assert_eq!(doc.name(of_kind(&doc, kind::MANIFOLD_SOLID)[0]).unwrap(), "It's #5=/* é;", "{text}");
    }
    assert!(!sniff(b"This was made from\nISO-10303-21; a STEP file"));
}

#[test]
fn the_header_says_who_wrote_the_file() {
    let header = "HEADER;FILE_NAME('a','2024-03-08T15:00:31+00:00',('Ann','Bo'),(''),'x','CAD 7','');
        FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));";
    let doc = read(&spelled(&wedge("#1")).replace("HEADER;", header));
    let fields = [3, 5, 18, 21].map(|field| doc.global().text(field));
    assert_eq!(
        (fields, doc.origin().unwrap().version()),
        (["Wedge", "CAD 7", "20240308.150031", "Ann, Bo"], "AP214")
    );
}

#[test]
fn an_entity_shows_its_record_and_leads_to_those_that_it_names() {
    let text = spelled(&wedge("#1"));
    let doc = read(&text);
    let (origin, solid) = (doc.origin().unwrap(), of_kind(&doc, kind::MANIFOLD_SOLID)[0]);
    let source = doc.source(solid).unwrap();
    assert_eq!((source.kind.as_str(), source.name.as_str()), ("FACETED_BREP", "#29"));
    assert!(
        text.lines().nth(doc.line_of(solid).unwrap() - 1).unwrap().contains(source.text.as_deref().unwrap())
    );
    assert_eq!(source.values[1].meaning, "outer");
    let shell = origin.follow(source.values[1].link.unwrap()).unwrap();
    let faces = of_kind(&doc, kind::FACE);
    let named: Vec<_> =
        shell.values[1..].iter().map(|value| origin.follow(value.link.unwrap()).unwrap()).collect();
    assert_eq!(named, faces.iter().map(|&face| doc.source(face).unwrap()).collect::<Vec<_>>());
    assert_eq!(origin.entities_named(&named[2].name)[0], faces[2]);
    // A bound is no entity, so its face is found.
    let bound = origin.follow(named[3].values[1].link.unwrap()).unwrap();
    assert_eq!((origin.entities_named(&bound.name)[0], origin.entities_named("#999")), (faces[3], vec![]));
}
