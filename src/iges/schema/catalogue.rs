//! The layout function of each entity type.

use super::walk::{Walk, definition_of};
use super::{annotation, associativities, curves, definitions, elements, properties, solids, surfaces};
use crate::iges::{Document, EntityId, Family, kind};

/// What a type's own parameters hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// No strings and no pointers, so the search for pointers need not parse them.
    Numbers,
    Mixed,
}

pub(super) fn layout_of(kind: i32) -> Option<(Content, fn(&mut Walk))> {
    use Content::{Mixed, Numbers};
    Some(match kind {
        kind::NULL => (Numbers, |w| w.unknown()),
        kind::CIRCULAR_ARC => (Numbers, curves::arc),
        kind::COMPOSITE_CURVE => (Mixed, curves::composite),
        kind::CONIC_ARC => (Numbers, curves::conic),
        kind::COPIOUS_DATA => (Numbers, curves::copious),
        kind::PLANE => (Mixed, surfaces::plane),
        kind::LINE => (Numbers, curves::line),
        kind::SPLINE_CURVE => (Numbers, curves::spline),
        kind::SPLINE_SURFACE => (Numbers, surfaces::spline),
        kind::POINT => (Mixed, curves::point),
        kind::RULED_SURFACE => (Mixed, surfaces::ruled),
        kind::SURFACE_OF_REVOLUTION => (Mixed, surfaces::revolution),
        kind::TABULATED_CYLINDER => (Mixed, surfaces::tabulated),
        kind::DIRECTION => (Numbers, curves::direction),
        kind::MATRIX => (Numbers, curves::matrix),
        kind::FLASH => (Mixed, curves::flash),
        kind::NURBS_CURVE => (Numbers, curves::nurbs),
        kind::NURBS_SURFACE => (Numbers, surfaces::nurbs),
        kind::OFFSET_CURVE => (Mixed, curves::offset),
        kind::CONNECT_POINT => (Mixed, curves::connect_point),
        kind::NODE => (Mixed, elements::node),
        kind::FINITE_ELEMENT => (Mixed, elements::element),
        kind::NODAL_DISPLACEMENTS => (Mixed, elements::displacements),
        kind::OFFSET_SURFACE => (Mixed, surfaces::offset),
        kind::BOUNDARY => (Mixed, surfaces::boundary),
        kind::CURVE_ON_SURFACE => (Mixed, surfaces::curve_on_surface),
        kind::BOUNDED_SURFACE => (Mixed, surfaces::bounded),
        kind::TRIMMED_SURFACE => (Mixed, surfaces::trimmed),
        kind::NODAL_RESULTS => (Mixed, elements::nodal_results),
        kind::ELEMENT_RESULTS => (Mixed, elements::element_results),
        kind::BLOCK => (Numbers, solids::block),
        kind::WEDGE => (Numbers, solids::wedge),
        kind::CYLINDER => (Numbers, solids::cylinder),
        kind::CONE => (Numbers, solids::cone),
        kind::SPHERE => (Numbers, solids::sphere),
        kind::TORUS => (Numbers, solids::torus),
        kind::SOLID_OF_REVOLUTION => (Mixed, solids::revolution),
        kind::SOLID_OF_EXTRUSION => (Mixed, solids::extrusion),
        kind::ELLIPSOID => (Numbers, solids::ellipsoid),
        kind::BOOLEAN_TREE => (Mixed, solids::boolean_tree),
        kind::SELECTED_COMPONENT => (Mixed, solids::component),
        kind::SOLID_ASSEMBLY => (Mixed, solids::assembly),
        kind::MANIFOLD_SOLID => (Mixed, solids::manifold),
        kind::PLANE_SURFACE => (Mixed, surfaces::analytic),
        kind::CYLINDRICAL_SURFACE => (Mixed, surfaces::analytic),
        kind::CONICAL_SURFACE => (Mixed, surfaces::analytic),
        kind::SPHERICAL_SURFACE => (Mixed, surfaces::analytic),
        kind::TOROIDAL_SURFACE => (Mixed, surfaces::analytic),
        kind::ANGULAR_DIMENSION => (Mixed, annotation::angular),
        kind::CURVE_DIMENSION => (Mixed, annotation::curve_dimension),
        kind::DIAMETER_DIMENSION => (Mixed, annotation::diameter),
        kind::FLAG_NOTE => (Mixed, annotation::flag_note),
        kind::LABEL => (Mixed, annotation::label),
        kind::NOTE => (Mixed, annotation::note),
        kind::NEW_NOTE => (Mixed, annotation::new_note),
        kind::LEADER => (Numbers, annotation::leader),
        kind::LINEAR_DIMENSION => (Mixed, annotation::linear),
        kind::ORDINATE_DIMENSION => (Mixed, annotation::ordinate),
        kind::POINT_DIMENSION => (Mixed, annotation::point_dimension),
        kind::RADIUS_DIMENSION => (Mixed, annotation::radius),
        kind::SYMBOL => (Mixed, annotation::symbol),
        kind::SECTIONED_AREA => (Mixed, annotation::sectioned_area),
        kind::ASSOCIATIVITY_DEFINITION => (Mixed, definitions::associativity),
        kind::LINE_FONT => (Mixed, definitions::line_font),
        kind::MACRO_DEFINITION => (Mixed, definitions::macro_definition),
        kind::SUBFIGURE => (Mixed, definitions::subfigure),
        kind::TEXT_FONT => (Mixed, definitions::text_font),
        kind::TEXT_TEMPLATE => (Mixed, definitions::text_template),
        kind::COLOUR => (Mixed, definitions::colour),
        kind::UNITS => (Mixed, definitions::units),
        kind::NETWORK_SUBFIGURE => (Mixed, definitions::network),
        kind::ATTRIBUTE_DEFINITION => (Mixed, definitions::attribute_definition),
        kind::ASSOCIATIVITY => (Mixed, associativities::instance),
        kind::DRAWING => (Mixed, annotation::drawing),
        kind::PROPERTY => (Mixed, properties::property),
        kind::SUBFIGURE_INSTANCE => (Mixed, definitions::instance),
        kind::VIEW => (Mixed, annotation::view),
        kind::RECTANGULAR_ARRAY => (Mixed, definitions::rectangular_array),
        kind::CIRCULAR_ARRAY => (Mixed, definitions::circular_array),
        kind::EXTERNAL_REFERENCE => (Mixed, definitions::external_reference),
        kind::NODAL_LOAD => (Mixed, elements::load),
        kind::NETWORK_INSTANCE => (Mixed, definitions::network_instance),
        kind::ATTRIBUTE_TABLE => (Mixed, definitions::attribute_table),
        kind::SOLID_INSTANCE => (Mixed, solids::instance),
        kind::VERTEX_LIST => (Numbers, solids::vertices),
        kind::EDGE_LIST => (Mixed, solids::edges),
        kind::LOOP => (Mixed, solids::face_loop),
        kind::FACE => (Mixed, solids::face),
        kind::SHELL => (Mixed, solids::shell),
        _ if kind::family(kind) == Family::MacroInstance => (Mixed, definitions::macro_instance),
        _ => return None,
    })
}

/// Whether the schema can find all of the entity's pointers.
pub(crate) fn is_understood(doc: &Document, id: EntityId) -> bool {
    let entry = doc.entry(id);
    let defined_by = |kind| definition_of(doc, entry, kind).is_some();
    match (entry.kind, entry.form) {
        (402, 1..=16 | 18..=21) | (406, 1..=36) => true,
        (402, _) => defined_by(302),
        // The text of a macro may hold pointers as plain numbers.
        (306 | 406, _) => false,
        (422, _) => defined_by(322),
        _ if entry.is_macro_instance() => defined_by(306),
        (kind, _) => kind::entity_type(kind).is_some(),
    }
}
