//! The fields of the Global section and of a directory entry.

use super::field::FieldKind;
use super::pointer::{Choices, PointerRule};
use super::targets;
use crate::iges::{DirectoryField, Global};

pub(crate) const LINE_FONTS: Choices =
    &[(0, "Unspecified"), (1, "Solid"), (2, "Dashed"), (3, "Phantom"), (4, "Centreline"), (5, "Dotted")];
#[rustfmt::skip]
pub(crate) const COLOURS: Choices = &[
    (0, "None"), (1, "Black"), (2, "Red"), (3, "Green"), (4, "Blue"), (5, "Yellow"), (6, "Magenta"), (7, "Cyan"),
    (8, "White"),
];
pub(crate) const BLANK: Choices = &[(0, "Visible"), (1, "Blanked")];
pub(crate) const SUBORDINATE: Choices = &[
    (0, "Independent"),
    (1, "Physically dependent"),
    (2, "Logically dependent"),
    (3, "Physically and logically dependent"),
];
#[rustfmt::skip]
pub(crate) const USAGE: Choices = &[
    (0, "Geometry"), (1, "Annotation"), (2, "Definition"), (3, "Other"), (4, "Logical or positional"),
    (5, "2D parametric"), (6, "Construction"),
];
pub(crate) const HIERARCHY: Choices =
    &[(0, "Overrides its children"), (1, "Children keep their own"), (2, "Set by a hierarchy property")];
#[rustfmt::skip]
pub(crate) const UNITS: Choices = &[
    (1, "Inches"), (2, "Millimetres"), (3, "By name"), (4, "Feet"), (5, "Miles"), (6, "Metres"), (7, "Kilometres"),
    (8, "Mils"), (9, "Microns"), (10, "Centimetres"), (11, "Microinches"),
];
const DRAFTING_STANDARDS: Choices =
    &[(0, "None"), (1, "ISO"), (2, "AFNOR"), (3, "ANSI"), (4, "BSI"), (5, "CSA"), (6, "DIN"), (7, "JIS")];

pub(super) const LINE_FONT: PointerRule = PointerRule::to(targets::LINE_FONT).or_number(LINE_FONTS);
pub(super) const COLOUR: PointerRule = PointerRule::to(targets::COLOUR).or_number(COLOURS);

pub(crate) fn directory_kind(field: DirectoryField) -> FieldKind {
    FieldKind::Pointer(match field {
        DirectoryField::Structure => PointerRule::to(targets::DEFINITION).or_number(&[]),
        DirectoryField::LineFont => LINE_FONT,
        DirectoryField::Level => PointerRule::to(targets::LEVELS).or_number(&[]),
        DirectoryField::View => PointerRule::to(targets::VIEWS).optional(),
        DirectoryField::Matrix => PointerRule::to(targets::MATRIX).optional(),
        DirectoryField::LabelDisplay => PointerRule::to(targets::LABEL_DISPLAY).optional(),
        DirectoryField::Colour => COLOUR,
        DirectoryField::Kind | DirectoryField::Form | DirectoryField::Weight | DirectoryField::Subscript => {
            return FieldKind::Int;
        }
    })
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct GlobalField {
    /// The name on the command line.
    pub(crate) key: &'static str,
    pub(crate) name: &'static str,
    pub(crate) kind: FieldKind,
}

const fn global(key: &'static str, name: &'static str, kind: FieldKind) -> GlobalField {
    GlobalField { key, name, kind }
}

/// Field 1 is at position 0.
pub(crate) const GLOBAL_FIELDS: [GlobalField; 26] = [
    global("parameter_delimiter", "Parameter delimiter", FieldKind::Text),
    global("record_delimiter", "Record delimiter", FieldKind::Text),
    global("product", "Product", FieldKind::Text),
    global("file_name", "File name", FieldKind::Text),
    global("system", "Native system", FieldKind::Text),
    global("writer", "Writer version", FieldKind::Text),
    global("integer_bits", "Integer bits", FieldKind::Int),
    global("single_exponent", "Single precision exponent", FieldKind::Int),
    global("single_digits", "Single precision digits", FieldKind::Int),
    global("double_exponent", "Double precision exponent", FieldKind::Int),
    global("double_digits", "Double precision digits", FieldKind::Int),
    global("receiver_product", "Receiver's product", FieldKind::Text),
    global("scale", "Model space scale", FieldKind::Real),
    global("unit_flag", "Unit flag", FieldKind::Choice(UNITS)),
    global("unit_name", "Unit name", FieldKind::Text),
    global("weight_steps", "Line weight steps", FieldKind::Int),
    global("heaviest_line", "Heaviest line width", FieldKind::Length),
    global("date", "File date", FieldKind::Text),
    global("resolution", "Resolution", FieldKind::Length),
    global("max_coordinate", "Largest coordinate", FieldKind::Length),
    global("author", "Author", FieldKind::Text),
    global("organisation", "Organisation", FieldKind::Text),
    global("version", "IGES version", FieldKind::Choice(Global::VERSIONS)),
    global("drafting_standard", "Drafting standard", FieldKind::Choice(DRAFTING_STANDARDS)),
    global("modified", "Model date", FieldKind::Text),
    global("protocol", "Application protocol", FieldKind::Text),
];
