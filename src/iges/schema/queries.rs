//! Questions that are asked of entities of many types.

use super::associativities::SingleParent;
use super::curves::NurbsCurve;
use super::definitions::{AttributeDefinition, Colour, NetworkInstance, Subfigure, SubfigureInstance};
use super::pointer::Place;
use super::properties::{DefinitionLevels, Name};
use super::references::{children, targets_where};
use super::solids::{Face, SolidInstance};
use super::surfaces::{Boundary, BoundedSurface, CurveOnSurface, NurbsSurface, TrimmedSurface};
use super::typed::{At, Link, Record, Run};
use super::walk::Count;
use crate::iges::{Document, EntityId, Params, form, kind};

/// What a NURBS curve has, and a NURBS surface has for each of u and v.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SplineAxis {
    pub(crate) last_point: Count,
    pub(crate) degree: Count,
    pub(crate) knots: Run,
    pub(crate) range: At<[f64; 2]>,
}

impl SplineAxis {
    /// The widest range that the knots allow.
    pub(crate) fn knot_range(&self, params: &Params) -> [f64; 2] {
        [self.degree.value, self.last_point.value + 1]
            .map(|knot| params.real(self.knots.index(knot.max(0) as usize)))
    }

    /// Whether the record goes on to the end of the range.
    pub(crate) fn has_range(&self, params: &Params) -> bool {
        self.range.index < params.len()
    }
}

impl NurbsCurve {
    pub(crate) fn axis(&self) -> SplineAxis {
        SplineAxis { last_point: self.last_point, degree: self.degree, knots: self.knots, range: self.range }
    }
}

impl NurbsSurface {
    pub(crate) fn axes(&self) -> [SplineAxis; 2] {
        [0, 1].map(|at| SplineAxis {
            last_point: self.last_points[at],
            degree: self.degrees[at],
            knots: self.knots[at],
            range: self.ranges[at],
        })
    }
}

/// What NURBS curves and surfaces have in common.
#[derive(Debug, Clone)]
pub(crate) struct Nurbs {
    pub(crate) axes: Vec<SplineAxis>,
    pub(crate) polynomial: At<bool>,
    pub(crate) weights: Run,
}

impl Document {
    /// The first group of trailing pointers: associativities, notes and text templates.
    pub(crate) fn back_pointers(&self, id: EntityId) -> Vec<EntityId> {
        targets_where(self, id, |place| matches!(place, Place::BackPointer(_)))
    }

    /// The second group of trailing pointers: properties, attribute tables and units.
    pub(crate) fn properties(&self, id: EntityId) -> Vec<EntityId> {
        targets_where(self, id, |place| matches!(place, Place::Property(_)))
    }

    /// The entity's properties of one form.
    pub(crate) fn properties_of_form(&self, id: EntityId, form: i32) -> impl Iterator<Item = EntityId> + '_ {
        self.properties(id).into_iter().filter(move |&property| self.entry(property).is(kind::PROPERTY, form))
    }

    /// The values of the entity's first property of one form.
    pub(crate) fn property<R: Record>(&self, id: EntityId, form: i32) -> Option<R> {
        self.properties_of_form(id, form).next().map(|property| self.record(property))
    }

    /// The entities that a group lists; none for any other entity.
    pub(crate) fn group_members(&self, id: EntityId) -> Vec<EntityId> {
        if !self.entry(id).is_group() {
            return Vec::new();
        }
        children(self, id).into_iter().map(|pointer| pointer.target).collect()
    }

    /// The levels that a directory field names: itself, or those of the list that it points to.
    pub(crate) fn levels(&self, field: i32) -> Vec<i32> {
        let listed =
            self.resolve(field.min(0).into()).map(|list| self.record::<DefinitionLevels>(list).levels);
        let levels = listed.filter(|levels| !levels.is_empty()).unwrap_or_else(|| vec![field.into()]);
        levels.into_iter().map(|level| i32::try_from(level).unwrap_or(0).max(0)).collect()
    }

    /// For formats that put an entity on one level only.
    pub(crate) fn first_level(&self, field: i32) -> i32 {
        if field < 0 { self.levels(field)[0] } else { field }
    }

    /// The parameter that holds the entity's name, if its type has one.
    pub(crate) fn name_parameter(&self, id: EntityId) -> Option<At<String>> {
        let entry = self.entry(id);
        match (entry.kind, entry.form) {
            _ if entry.is_subfigure() => Some(self.record::<Subfigure>(id).name),
            (kind::PROPERTY, form::NAME) => Some(self.record::<Name>(id).name),
            (kind::COLOUR, _) => self.record::<Colour>(id).name,
            (kind::ATTRIBUTE_DEFINITION, _) => Some(self.record::<AttributeDefinition>(id).name),
            _ => None,
        }
    }

    /// The entity's name property, else the name among its parameters, else its label.
    pub(crate) fn name(&self, id: EntityId) -> Option<String> {
        let own = |id| Some(self.name_parameter(id)?.value.trim().to_owned()).filter(|name| !name.is_empty());
        let label = self.entry(id).label;
        let named = self.properties_of_form(id, form::NAME).chain([id]).find_map(own);
        named.or_else(|| (!label.is_empty()).then(|| label.to_string()))
    }

    /// The pointer to the surface of a face, of a trim, or of a plane with holes.
    pub(crate) fn surface_link(&self, id: EntityId) -> Option<Link> {
        let entry = self.entry(id);
        Some(match (entry.kind, entry.form) {
            (kind::BOUNDARY, _) => self.record::<Boundary>(id).surface,
            (kind::CURVE_ON_SURFACE, _) => self.record::<CurveOnSurface>(id).surface,
            (kind::BOUNDED_SURFACE, _) => self.record::<BoundedSurface>(id).surface,
            (kind::TRIMMED_SURFACE, _) => self.record::<TrimmedSurface>(id).surface,
            (kind::FACE, _) => self.record::<Face>(id).surface,
            (kind::ASSOCIATIVITY, form::SINGLE_PARENT) => self.record::<SingleParent>(id).parent,
            _ => return None,
        })
    }

    /// Where [`Self::surface_link`] leads.
    pub(crate) fn surface_of(&self, id: EntityId) -> Option<EntityId> {
        self.surface_link(id)?.target(self)
    }

    /// The subfigure or the solid that an instance shows.
    pub(crate) fn shown_by(&self, instance: EntityId) -> Option<EntityId> {
        let link = match self.entry(instance).kind {
            kind::SUBFIGURE_INSTANCE => self.record::<SubfigureInstance>(instance).definition,
            kind::NETWORK_INSTANCE => self.record::<NetworkInstance>(instance).definition,
            kind::SOLID_INSTANCE => self.record::<SolidInstance>(instance).solid,
            _ => return None,
        };
        link.target(self)
    }

    /// None unless the entity is a NURBS curve or surface with all of its control points.
    pub(crate) fn nurbs(&self, id: EntityId, params: &Params) -> Option<Nurbs> {
        let (nurbs, points, bad_count) = match self.entry(id).kind {
            kind::NURBS_CURVE => {
                let (curve @ NurbsCurve { polynomial, weights, points, .. }, bad) =
                    self.checked_record(id, params);
                (Nurbs { axes: vec![curve.axis()], polynomial, weights }, points, bad)
            }
            kind::NURBS_SURFACE => {
                let (surface @ NurbsSurface { polynomial, weights, points, .. }, bad) =
                    self.checked_record(id, params);
                (Nurbs { axes: surface.axes().into(), polynomial, weights }, points, bad)
            }
            _ => return None,
        };
        (bad_count.is_none() && points.is_whole(params)).then_some(nurbs)
    }
}
