//! An entity's directory entry.

use std::fmt;

use super::form;
use super::kind::{self, Family};

/// The directory fields as the file has them; pointers keep their sign.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct DirectoryEntry {
    /// The entity type number; `kind` names them.
    pub(crate) kind: i32,
    pub(crate) form: i32,
    pub(crate) structure: i32,
    pub(crate) line_font: i32,
    pub(crate) level: i32,
    pub(crate) view: i32,
    pub(crate) matrix: i32,
    pub(crate) label_display: i32,
    pub(crate) weight: i32,
    pub(crate) colour: i32,
    pub(crate) status: Status,
    pub(crate) label: Label,
    pub(crate) subscript: i32,
}

/// The four two-digit codes of directory field 9.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Status {
    pub(crate) blank: u8,
    pub(crate) subordinate: u8,
    pub(crate) usage: u8,
    pub(crate) hierarchy: u8,
}

/// Up to eight characters, held inline so that an entry is plain data.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Label([u16; 8]);

/// The numeric fields of an entry, for code that treats them alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum DirectoryField {
    Kind,
    Form,
    Structure,
    LineFont,
    Level,
    View,
    Matrix,
    LabelDisplay,
    Weight,
    Colour,
    Subscript,
}

impl DirectoryEntry {
    pub(crate) const fn new(kind: i32, form: i32) -> Self {
        Self {
            kind,
            form,
            structure: 0,
            line_font: 0,
            level: 0,
            view: 0,
            matrix: 0,
            label_display: 0,
            weight: 0,
            colour: 0,
            status: Status { blank: 0, subordinate: 0, usage: 0, hierarchy: 0 },
            label: Label([0; 8]),
            subscript: 0,
        }
    }

    pub(crate) fn get(&self, field: DirectoryField) -> i32 {
        *{ *self }.field_mut(field)
    }

    pub(crate) fn field_mut(&mut self, field: DirectoryField) -> &mut i32 {
        match field {
            DirectoryField::Kind => &mut self.kind,
            DirectoryField::Form => &mut self.form,
            DirectoryField::Structure => &mut self.structure,
            DirectoryField::LineFont => &mut self.line_font,
            DirectoryField::Level => &mut self.level,
            DirectoryField::View => &mut self.view,
            DirectoryField::Matrix => &mut self.matrix,
            DirectoryField::LabelDisplay => &mut self.label_display,
            DirectoryField::Weight => &mut self.weight,
            DirectoryField::Colour => &mut self.colour,
            DirectoryField::Subscript => &mut self.subscript,
        }
    }
}

/// What sort of entity it is.
impl DirectoryEntry {
    #[inline]
    pub(crate) fn family(&self) -> Family {
        kind::family(self.kind)
    }

    pub(crate) fn is(&self, kind: i32, form: i32) -> bool {
        (self.kind, self.form) == (kind, form)
    }

    /// Whether it is one unbroken curve.
    pub(crate) fn is_curve(&self) -> bool {
        self.family() == Family::Curve
            || matches!((self.kind, self.form), (kind::COPIOUS_DATA, 10..=13 | form::CLOSED_POLYLINE))
    }

    /// Whether it is one point or a set of them.
    pub(crate) fn is_points(&self) -> bool {
        self.family() == Family::Point || matches!((self.kind, self.form), (kind::COPIOUS_DATA, 0..=3))
    }

    /// Whether it is a surface, and not a face that lies on one.
    pub(crate) fn is_surface(&self) -> bool {
        matches!(self.family(), Family::Surface | Family::AnalyticSurface)
    }

    /// Whether it is a face, or a surface that can stand as one.
    pub(crate) fn is_face(&self) -> bool {
        self.is_surface() || self.family() == Family::Face
    }

    pub(crate) fn is_primitive(&self) -> bool {
        self.family() == Family::Primitive
    }

    pub(crate) fn is_solid(&self) -> bool {
        matches!(self.family(), Family::Primitive | Family::Solid)
    }

    /// Whether it is a callout, a hatch, or a centre, section or witness line.
    pub(crate) fn is_drafting(&self) -> bool {
        matches!(
            (self.family(), self.form),
            (Family::Callout | Family::Hatch, _)
                | (Family::CopiousData, form::CENTRE_LINE..=form::WITNESS_LINE)
        )
    }

    pub(crate) fn is_note(&self) -> bool {
        matches!(self.kind, kind::NOTE | kind::NEW_NOTE)
    }

    pub(crate) fn is_definition(&self) -> bool {
        self.family() == Family::Definition
    }

    pub(crate) fn is_group(&self) -> bool {
        self.kind == kind::ASSOCIATIVITY
            && matches!(
                self.form,
                form::GROUP | form::PLAIN_GROUP | form::ORDERED_GROUP | form::PLAIN_ORDERED_GROUP
            )
    }

    /// Whether it is a group, or a plane with its holes.
    pub(crate) fn has_members(&self) -> bool {
        self.is_group() || self.is(kind::ASSOCIATIVITY, form::SINGLE_PARENT)
    }

    /// Whether it names the views that show the entities which point to it.
    pub(crate) fn is_view_list(&self) -> bool {
        self.kind == kind::ASSOCIATIVITY
            && matches!(
                self.form,
                form::VIEWS_VISIBLE | form::VIEWS_VISIBLE_WITH_LOOKS | form::SEGMENTED_VIEWS
            )
    }

    pub(crate) fn is_subfigure(&self) -> bool {
        matches!(self.kind, kind::SUBFIGURE | kind::NETWORK_SUBFIGURE)
    }

    /// Whether it is a B-rep's shell, or any part of one that is not geometry.
    pub(crate) fn is_topology(&self) -> bool {
        self.family() == Family::Topology || self.kind == kind::FACE
    }

    /// Whether it has a place in the model or on a sheet.
    pub(crate) fn is_placed(&self) -> bool {
        match self.family() {
            Family::Null | Family::Orientation | Family::Definition | Family::Structure | Family::Unknown => {
                false
            }
            Family::Analysis => self.kind == kind::FINITE_ELEMENT,
            _ => true,
        }
    }

    pub(crate) fn is_macro_instance(&self) -> bool {
        self.family() == Family::MacroInstance
    }
}

impl DirectoryField {
    pub(crate) const ALL: [Self; 11] = [
        Self::Kind,
        Self::Form,
        Self::Structure,
        Self::LineFont,
        Self::Level,
        Self::View,
        Self::Matrix,
        Self::LabelDisplay,
        Self::Weight,
        Self::Colour,
        Self::Subscript,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kind => "Type",
            Self::Form => "Form",
            Self::Structure => "Structure",
            Self::LineFont => "Line font",
            Self::Level => "Level",
            Self::View => "View",
            Self::Matrix => "Matrix",
            Self::LabelDisplay => "Label display",
            Self::Weight => "Line weight",
            Self::Colour => "Colour",
            Self::Subscript => "Subscript",
        }
    }

    /// The field's number in the standard, from 1 to 20.
    pub(crate) fn number(self) -> usize {
        match self {
            Self::Kind => 1,
            Self::Structure => 3,
            Self::LineFont => 4,
            Self::Level => 5,
            Self::View => 6,
            Self::Matrix => 7,
            Self::LabelDisplay => 8,
            Self::Weight => 12,
            Self::Colour => 13,
            Self::Form => 15,
            Self::Subscript => 19,
        }
    }
}

impl Status {
    pub(crate) fn is_blanked(self) -> bool {
        self.blank == 1
    }

    pub(crate) fn is_physically_dependent(self) -> bool {
        matches!(self.subordinate, 1 | 3)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let codes = [self.blank, self.subordinate, self.usage, self.hierarchy];
        codes.iter().try_for_each(|code| write!(f, "{:02}", code % 100))
    }
}

impl Label {
    /// The first eight characters of `text`, without blanks round them.
    pub(crate) fn new(text: &str) -> Self {
        let mut label = Self::default();
        for (slot, c) in label.0.iter_mut().zip(text.trim().chars()) {
            *slot = u16::try_from(u32::from(c)).unwrap_or(u16::from(b'?'));
        }
        label.0.iter_mut().rev().take_while(|slot| **slot <= u16::from(b' ')).for_each(|slot| *slot = 0);
        label
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0[0] == 0
    }
}

impl From<&str> for Label {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length = self.0.iter().take_while(|&&unit| unit != 0).count();
        f.pad(&String::from_utf16_lossy(&self.0[..length]))
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.to_string())
    }
}
