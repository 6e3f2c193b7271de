//! The layouts of notes, leaders, dimensions, views and drawings.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use glam::{DVec2, DVec3};

use super::field::FieldKind::{self, Length};
use super::first_edition::{is_old, short_length, slant_from_baseline};
use super::pointer::PointerRule as Rule;
use super::targets::{self, ANY, CLIP, CURVE, TEXT_FONT, VIEW, WITNESS_OR_LEADER};
use super::typed::TypeLayout::{self, Mixed, Numbers};
use super::typed::{At, Link, describe, records};
use super::walk::{Count, POINT, Walk};
use crate::iges::{form, kind};

const NOTE: Rule = Rule::part(targets::NOTE);
const LEADER: Rule = Rule::part(targets::LEADER);
const WITNESS: Rule = Rule::part(targets::WITNESS).optional();
pub(super) const FONT: Rule = Rule::to(TEXT_FONT).or_number(&[]);
const SIDES: [&str; 6] =
    ["Left plane", "Top plane", "Right plane", "Bottom plane", "Back plane", "Front plane"];

pub(super) fn layout_of(kind: i32) -> Option<TypeLayout> {
    Some(match kind {
        kind::ANGULAR_DIMENSION => Mixed(describe::<AngularDimension>),
        kind::CURVE_DIMENSION => Mixed(curve_dimension),
        kind::DIAMETER_DIMENSION => Mixed(diameter),
        kind::FLAG_NOTE => Mixed(describe::<FlagNote>),
        kind::LABEL => Mixed(label),
        kind::NOTE => Mixed(describe::<Note>),
        kind::NEW_NOTE => Mixed(describe::<Note>),
        kind::LEADER => Numbers(describe::<Leader>),
        kind::LINEAR_DIMENSION => Mixed(linear),
        kind::ORDINATE_DIMENSION => Mixed(ordinate),
        kind::POINT_DIMENSION => Mixed(point_dimension),
        kind::RADIUS_DIMENSION => Mixed(radius),
        kind::SYMBOL => Mixed(symbol),
        kind::SECTIONED_AREA => Mixed(describe::<SectionedArea>),
        kind::DRAWING => Mixed(describe::<Drawing>),
        kind::VIEW => Mixed(describe::<View>),
        _ => return None,
    })
}

records! {
    AngularDimension(w) {
        /// In IGES 1.0 one entity holds both witness lines.
        is_old: bool = is_old(w.doc, w.entry, w.params);
        note: Link = w.pointer("Note", NOTE);
        first_witness: Link = w.pointer(if is_old { "Witness lines" } else { "First witness line" }, WITNESS);
        second_witness: Option<Link> = (!is_old).then(|| w.pointer("Second witness line", WITNESS).get());
        vertex: DVec2 = w.point2("Vertex");
        radius: f64 = w.length("Radius");
        leaders: [Link; 2] =
            w.each(&["First leader", "Second leader"], FieldKind::Pointer(Rule { optional: is_old, ..LEADER }));
    }

    FlagNote(w) {
        corner: DVec3 = w.point("Corner");
        rotation: f64 = w.angle("Rotation");
        note: Link = w.pointer("Note", NOTE);
        leaders: Vec<Link> = w.counted_links("Leaders", "Leader", LEADER);
    }

    /// The size and posture of text, as notes, templates and text nodes have it.
    TextStyle(w) {
        width: f64 = w.length("Width");
        height: f64 = w.length("Height");
        /// A font's number, or a negated pointer to its definition.
        font: Link = w.pointer("Font", FONT).or([1.0]);
        /// From the baseline, whichever way the file's edition measures it.
        slant: At<f64> = slant(w);
        rotation: f64 = w.angle("Rotation");
        mirror: i64 = w.choice("Mirror", &[(0, "None"), (1, "Backwards"), (2, "Upside down")]);
        vertical: bool = w.choice("Flow", &[(0, "Horizontal"), (1, "Vertical")]).last() == 1;
    }

    /// A note of either type.
    Note(w) {
        strings: Vec<NoteString> = text_area(w).counted_rows("Strings", "String");
    }

    NoteString(w) {
        /// A new note gives its characters' own height, and that of `style` is of a box round them; else 0.
        character_height: f64 = character_height(w);
        characters: At<i64> = w.int("Characters");
        style: TextStyle = TextStyle::walk(w);
        start: DVec3 = w.point("Start");
        text: At<String> = w.text("Text");
    }

    Leader(w) {
        segments: Count = w.count("Segments");
        head_length: f64 = w.length("Head length");
        head_width: f64 = w.length("Head width");
        depth: f64 = w.depth();
        head: DVec2 = w.point2("Head");
        tails: Vec<DVec2> = w.values(segments, "Tail point", &POINT[..2]);
    }

    SectionedArea(w) {
        /// Whether the islands are filled, and not what lies round them.
        is_inverted: bool = w.entry.form == 1;
        boundary: Link = w.pointer("Boundary", Rule { optional: is_inverted, ..Rule::part(CURVE) });
        pattern: i64 = w.int("Pattern");
        line_point: DVec3 = w.point("Line point");
        spacing: f64 = w.length("Spacing");
        angle: f64 = w.angle("Angle").or([FRAC_PI_4]);
        islands: Vec<Link> = w.counted_links("Islands", "Island", Rule::part(CURVE));
    }

    Drawing(w) {
        views: Vec<DrawingView> = w.counted_rows("Views", "View");
        annotation_count: Count = w.count("Annotations");
        annotations: Vec<Link> = w.links(annotation_count, "Annotation", Rule::part(ANY));
    }

    DrawingView(w) {
        view: Link = w.pointer("", Rule::to(VIEW));
        origin: DVec2 = w.point2("Origin");
        rotation: f64 = if w.entry.form == form::ROTATED_VIEWS { w.angle("Rotation").get() } else { 0.0 };
    }

    View(w) {
        number: i64 = w.end_at(short_length(w.doc, w.entry, w.params)).int("View number");
        scale: At<f64> = w.real("Scale").or([1.0]);
        perspective: Option<Perspective> = (w.entry.form == form::PERSPECTIVE).then(|| Perspective::walk(w));
        /// Left, top, right, bottom, back and front.
        sides: [Link; 6] = match perspective {
            Some(_) => [Link::default(); 6],
            None => w.each(&SIDES, FieldKind::Pointer(Rule::part(CLIP).optional())).get(),
        };
    }

    Perspective(w) {
        plane_normal: DVec3 = w.direction("Plane normal");
        reference_point: DVec3 = w.point("Reference point");
        eye: DVec3 = w.point("Eye");
        up: DVec3 = w.direction("Up");
        plane_distance: f64 = w.length("Plane distance");
        /// The least and the greatest X, and the same of Y.
        window: [[f64; 2]; 2] = w.each(&["Left", "Right", "Bottom", "Top"], Length);
        clipping: i64 = w.choice("Depth clipping", &[(0, "None"), (1, "Back"), (2, "Front"), (3, "Both")]);
        back: Option<f64> = Some(w.length("Back").get()).filter(|_| matches!(clipping, 1 | 3));
        front: Option<f64> = Some(w.length("Front").get()).filter(|_| matches!(clipping, 2 | 3));
    }
}

fn slant(w: &mut Walk) -> At<f64> {
    let At { value, index } = w.angle("Slant").or([FRAC_PI_2]).get();
    At { value: slant_from_baseline(w.doc, value), index }
}

/// What a new note has before its strings.
fn text_area<'w, 'a>(w: &'w mut Walk<'a>) -> &'w mut Walk<'a> {
    if w.entry.kind == kind::NEW_NOTE {
        w.length("Area width").length("Area height");
        w.choice("Justification", &[(0, "None"), (1, "Right"), (2, "Centre"), (3, "Left")]);
        w.point("Area corner").angle("Area rotation").point("Baseline").length("Line spacing");
    }
    w
}

/// Walks what a new note has before each string.
fn character_height(w: &mut Walk) -> f64 {
    if w.entry.kind != kind::NEW_NOTE {
        return 0.0;
    }
    let height = w
        .choice("Pitch", &[(0, "Fixed"), (1, "Variable")])
        .length("Character width")
        .length("Character height")
        .get();
    w.length("Character spacing").length("Line spacing");
    w.int("Font style").angle("Character angle").text("Control codes");
    height
}

// These are drawn as the sum of what they point to, and need no record.

fn curve_dimension(w: &mut Walk) {
    w.pointer("Note", NOTE)
        .pointer("First curve", Rule::part(CURVE))
        .pointer("Second curve", Rule::part(CURVE).optional());
    w.pointer("First leader", LEADER).pointer("Second leader", LEADER);
    w.pointer("First witness line", WITNESS).pointer("Second witness line", WITNESS);
}

fn diameter(w: &mut Walk) {
    w.pointer("Note", NOTE).pointer("First leader", LEADER).pointer("Second leader", LEADER.optional());
    w.point2("Centre");
}

fn label(w: &mut Walk) {
    w.pointer("Note", NOTE).counted_pointers("Leaders", "Leader", LEADER);
}

fn linear(w: &mut Walk) {
    w.pointer("Note", NOTE).pointer("First leader", LEADER).pointer("Second leader", LEADER);
    if is_old(w.doc, w.entry, w.params) {
        w.pointer("Witness lines", WITNESS);
    } else {
        w.pointer("First witness line", WITNESS).pointer("Second witness line", WITNESS);
    }
}

fn ordinate(w: &mut Walk) {
    w.pointer("Note", NOTE);
    match w.entry.form {
        1 => w.pointer("Witness line", WITNESS).pointer("Leader", LEADER),
        _ => w.pointer("Line", Rule::part(WITNESS_OR_LEADER)),
    };
}

fn point_dimension(w: &mut Walk) {
    w.pointer("Note", NOTE).pointer("Leader", LEADER).pointer("Enclosure", Rule::part(CURVE).optional());
}

fn radius(w: &mut Walk) {
    w.pointer("Note", NOTE).pointer("Leader", LEADER).point2("Centre");
    if w.entry.form == 1 {
        w.pointer("Second leader", LEADER.optional());
    }
}

fn symbol(w: &mut Walk) {
    w.pointer("Note", NOTE.optional()).counted_pointers("Shapes", "Shape", Rule::part(ANY));
    w.counted_pointers("Leaders", "Leader", LEADER);
}
