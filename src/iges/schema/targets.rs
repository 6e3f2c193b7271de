//! The sets of entities that pointers may point to.

use crate::iges::{DirectoryEntry, Family, form, kind};

#[derive(Debug)]
pub(crate) struct Targets {
    /// With its article, such as `a curve`.
    pub(crate) name: &'static str,
    accepts: fn(&DirectoryEntry) -> bool,
}

impl Targets {
    /// A macro instance can stand for anything.
    pub(crate) fn accepts(&self, entry: &DirectoryEntry) -> bool {
        (self.accepts)(entry) || entry.is_macro_instance()
    }
}

impl PartialEq for Targets {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

macro_rules! targets {
    ($entry:ident; $($constant:ident, $name:literal, $accepts:expr;)*) => {$(
        pub(super) const $constant: &Targets = &Targets { name: $name, accepts: |$entry| $accepts };
    )*};
}

fn is_curve(entry: &DirectoryEntry) -> bool {
    matches!(entry.family(), Family::Curve | Family::CopiousData) || entry.kind == kind::CURVE_ON_SURFACE
}

fn is_witness(entry: &DirectoryEntry) -> bool {
    entry.is(kind::COPIOUS_DATA, form::WITNESS_LINE)
}

targets! { e;
    ANY, "an entity", e.kind > kind::NULL;
    CURVE, "a curve", is_curve(e);
    CURVE_OR_POINT, "a curve or a point", is_curve(e) || matches!(e.kind, kind::POINT | kind::CONNECT_POINT);
    SURFACE, "a surface", e.is_face() && e.kind != kind::FACE;
    SOLID, "a solid", e.is_solid();
    OPERAND, "a solid that is no assembly",
        e.is_solid() && !matches!(e.kind, kind::SELECTED_COMPONENT | kind::SOLID_ASSEMBLY);
    POINT, "a point (116)", e.kind == kind::POINT;
    LINE, "a line (110)", e.kind == kind::LINE;
    DIRECTION, "a direction (123)", e.kind == kind::DIRECTION;
    MATRIX, "a matrix (124)", e.kind == kind::MATRIX;
    CONNECT_POINT, "a connect point (132)", e.kind == kind::CONNECT_POINT;
    NODE, "a node (134)", e.kind == kind::NODE;
    ELEMENT, "a finite element (136)", e.kind == kind::FINITE_ELEMENT;
    BOUNDARY, "a boundary (141)", e.kind == kind::BOUNDARY;
    TRIM, "a curve on a surface (142)", e.kind == kind::CURVE_ON_SURFACE;
    BOOLEAN_TREE, "a Boolean tree (180)", e.kind == kind::BOOLEAN_TREE;
    NOTE, "a note (212 or 213)", e.is_note();
    LEADER, "a leader (214)", e.kind == kind::LEADER;
    WITNESS, "a witness line (106 form 40)", is_witness(e);
    WITNESS_OR_LEADER, "a witness line or a leader", is_witness(e) || e.kind == kind::LEADER;
    DIMENSION, "a dimension", e.family() == Family::Callout;
    LINE_FONT, "a line font definition (304)", e.kind == kind::LINE_FONT;
    SUBFIGURE, "a subfigure definition (308)", matches!(e.kind, kind::SUBFIGURE | kind::EXTERNAL_REFERENCE);
    SYMBOL, "a subfigure", matches!(e.kind, kind::SUBFIGURE | kind::SUBFIGURE_INSTANCE);
    TEXT_FONT, "a text font (310)", e.kind == kind::TEXT_FONT;
    TEMPLATE, "a text template (312)", e.kind == kind::TEXT_TEMPLATE;
    COLOUR, "a colour definition (314)", e.kind == kind::COLOUR;
    NETWORK, "a network subfigure definition (320)",
        matches!(e.kind, kind::NETWORK_SUBFIGURE | kind::EXTERNAL_REFERENCE);
    NETWORK_OWNER, "a network subfigure or its instance",
        matches!(e.kind, kind::NETWORK_SUBFIGURE | kind::NETWORK_INSTANCE);
    DEFINITION, "a definition (302, 306, 322 or 416)", matches!(
        e.kind,
        kind::ASSOCIATIVITY_DEFINITION | kind::MACRO_DEFINITION | kind::ATTRIBUTE_DEFINITION | kind::EXTERNAL_REFERENCE
    );
    LEVELS, "a list of levels (406 form 1)",
        e.is(kind::PROPERTY, form::DEFINITION_LEVELS) || e.is(kind::ASSOCIATIVITY, form::OLD_INDEX_OR_LEVELS);
    VIEW, "a view (410)", e.kind == kind::VIEW;
    VIEWS, "a view or a list of views", e.kind == kind::VIEW || e.is_view_list();
    CLIP, "a plane (108)", matches!(e.kind, kind::PLANE | kind::LINE);
    LABEL_DISPLAY, "a label display (402 form 5)", e.is(kind::ASSOCIATIVITY, form::LABEL_DISPLAY);
    FLOW, "a flow associativity", e.kind == kind::ASSOCIATIVITY && matches!(e.form, 11 | 18 | 20);
    TABLE, "tabular data (406 form 11)", e.is(kind::PROPERTY, form::TABULAR_DATA);
    ASSOCIATIVITY, "an associativity, a note or a text template",
        e.is_note() || matches!(e.kind, kind::ASSOCIATIVITY | kind::TEXT_TEMPLATE);
    PROPERTY, "a property, an attribute table or units",
        matches!(e.kind, kind::PROPERTY | kind::UNITS | kind::ATTRIBUTE_DEFINITION | kind::ATTRIBUTE_TABLE);
    VERTEX_LIST, "a vertex list (502)", e.kind == kind::VERTEX_LIST;
    EDGE_LIST, "an edge list (504)", e.kind == kind::EDGE_LIST;
    LOOP, "a loop (508)", e.kind == kind::LOOP;
    FACE, "a face (510)", e.kind == kind::FACE;
    SHELL, "a shell (514)", e.kind == kind::SHELL;
}
