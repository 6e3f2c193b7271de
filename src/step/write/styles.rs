//! Colours and layers.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::syntax::{List, Ref, Text, Typed, UNNAMED, Word};
use crate::brep::Looks;

/// What a colour is put on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Painted {
    Surface,
    Curve,
    Point,
}

#[derive(Default)]
pub(super) struct Styles<'m> {
    assignments: FxHashMap<([u8; 3], Painted), Ref>,
    /// Those of the part that is being spelled.
    styled: Vec<Ref>,
    layers: BTreeMap<&'m str, Vec<Ref>>,
}

impl<'m> Styles<'m> {
    pub(super) fn paint(&mut self, text: &mut Text, item: Ref, colour: Option<[u8; 3]>, painted: Painted) {
        let Some(colour) = colour else { return };
        let style =
            *self.assignments.entry((colour, painted)).or_insert_with(|| assignment(text, colour, painted));
        self.styled.push(text.add("STYLED_ITEM", ("colour", List([style]), item)));
    }

    pub(super) fn put_on_layers(&mut self, item: Ref, looks: &'m Looks) {
        looks.layers.iter().for_each(|(_, name)| self.layers.entry(name).or_default().push(item));
    }

    /// What all the faces of a body share is said once of the body, which is where most programs look.
    pub(super) fn of_body(&mut self, text: &mut Text, body: Ref, faces: &[(Ref, &'m Looks)]) {
        let Some(&(_, first)) = faces.first() else { return };
        if faces.iter().all(|(_, looks)| looks.colour == first.colour) {
            self.paint(text, body, first.colour, Painted::Surface);
        } else {
            faces.iter().for_each(|&(face, looks)| self.paint(text, face, looks.colour, Painted::Surface));
        }
        if faces.iter().all(|(_, looks)| looks.layers == first.layers) {
            self.put_on_layers(body, first);
        } else {
            faces.iter().for_each(|&(face, looks)| self.put_on_layers(face, looks));
        }
    }

    pub(super) fn end_part(&mut self, text: &mut Text, space: Ref) {
        if !self.styled.is_empty() {
            let values = (UNNAMED, List(self.styled.drain(..)), space);
            text.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION", values);
        }
    }

    pub(super) fn finish(self, text: &mut Text) {
        for (name, items) in self.layers {
            text.add("PRESENTATION_LAYER_ASSIGNMENT", (name, UNNAMED, List(items)));
        }
    }
}

fn assignment(text: &mut Text, rgb: [u8; 3], painted: Painted) -> Ref {
    let [red, green, blue] = rgb.map(|channel| f64::from(channel) / 255.0);
    let colour = text.add("COLOUR_RGB", (UNNAMED, red, green, blue));
    let size = Typed("POSITIVE_LENGTH_MEASURE", (0.1,));
    let style = match painted {
        Painted::Surface => {
            let fill = text.add("FILL_AREA_STYLE_COLOUR", (UNNAMED, colour));
            let fill = text.add("FILL_AREA_STYLE", (UNNAMED, List([fill])));
            let fill = text.add("SURFACE_STYLE_FILL_AREA", (fill,));
            let side = text.add("SURFACE_SIDE_STYLE", (UNNAMED, List([fill])));
            text.add("SURFACE_STYLE_USAGE", (Word(".BOTH."), side))
        }
        Painted::Curve => {
            let font = text.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT", ("continuous",));
            text.add("CURVE_STYLE", (UNNAMED, font, size, colour))
        }
        Painted::Point => {
            text.add("POINT_STYLE", (UNNAMED, Typed("MARKER_TYPE", (Word(".DOT."),)), size, colour))
        }
    };
    text.add("PRESENTATION_STYLE_ASSIGNMENT", (List([style]),))
}
