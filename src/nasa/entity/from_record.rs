//! An entity's data from its parameters.

use super::{BoundaryCurve, Entity, SplineCurve, SplineSurface, Text, swapped_spaces};
use crate::geometry::{Curve, Surface};
use crate::iges::record::{self, Link, Record};
use crate::iges::{DirectoryEntry, Document, EntityId, Params, form, kind};
use crate::nasa::Error;
use crate::shapes;

impl Entity {
    pub(in crate::nasa) fn read(doc: &Document, id: EntityId) -> Result<Self, Error> {
        let (entry, fields) = (doc.entry(id), Fields { doc, id, p: doc.params(id) });
        if let Some(index) = fields.p.first_bad() {
            return Err(fields.fault(format!("parameter {index} is not a number")));
        }
        Ok(match entry.kind {
            kind::CIRCULAR_ARC => {
                let record::CircularArc { depth, centre, start, end } = fields.record()?;
                Self::Arc { z: depth, centre: centre.into(), start: start.into(), end: end.value.into() }
            }
            kind::COMPOSITE_CURVE => {
                Self::Composite(fields.targets(&fields.record::<record::CompositeCurve>()?.pieces)?)
            }
            kind::CONIC_ARC => {
                let record::ConicArc { coefficients, depth, start, end } = fields.record()?;
                Self::Conic { coefficients, z: depth, start: start.into(), end: end.into() }
            }
            kind::COPIOUS_DATA => {
                let data: record::CopiousData = fields.record()?;
                let [points, vectors] = [data.points(&fields.p), data.vectors(&fields.p)]
                    .map(|all| all.into_iter().map(Into::into).collect());
                Self::Points { points, vectors }
            }
            kind::LINE => {
                fields.record().map(|record::Line { start, end }| Self::Line([start.into(), end.into()]))?
            }
            kind::POINT => Self::Point(fields.record::<record::Point>()?.position.into()),
            kind::MATRIX => Self::Matrix(fields.record::<record::Matrix>()?.rows),
            kind::NURBS_CURVE | kind::NURBS_SURFACE => fields.spline()?,
            kind::BOUNDARY => fields.boundary()?,
            kind::CURVE_ON_SURFACE => {
                let record::CurveOnSurface { surface, parameter, model, preference, .. } = fields.record()?;
                Self::CurveOnSurface {
                    surface: fields.target(surface)?,
                    parameter: parameter.target(doc),
                    model: model.target(doc),
                    preferred: swapped_spaces(flag(preference.value)),
                }
            }
            kind::BOUNDED_SURFACE => {
                let record::BoundedSurface { surface, boundaries, .. } = fields.record()?;
                Self::BoundedSurface {
                    surface: fields.target(surface)?,
                    boundaries: fields.targets(&boundaries)?,
                }
            }
            kind::NOTE => {
                Self::Note(fields.record::<record::Note>()?.strings.into_iter().map(text).collect())
            }
            kind::SUBFIGURE => {
                let record::Subfigure { depth, name, members, .. } = fields.record()?;
                Self::Subfigure {
                    depth: depth.try_into().unwrap_or(0),
                    name: name.value,
                    members: fields.targets(&members)?,
                }
            }
            kind::COLOUR => {
                let record::Colour { percent, name } = fields.record()?;
                Self::Colour { percent: percent.into(), name: name.unwrap_or_default().value }
            }
            kind::ASSOCIATIVITY => Self::Group {
                members: doc.group_members(id),
                ordered: entry.form >= form::ORDERED_GROUP,
                back_pointers: matches!(entry.form, form::GROUP | form::ORDERED_GROUP),
            },
            kind::PROPERTY => Self::Name(fields.record::<record::Name>()?.name.value),
            kind::SUBFIGURE_INSTANCE => {
                let record::SubfigureInstance { definition, position, scale } = fields.record()?;
                Self::Instance {
                    definition: fields.target(definition)?,
                    translation: position.value.into(),
                    scale: scale.value,
                }
            }
            _ => return Err(fields.fault("there is no such entity")),
        })
    }
}

struct Fields<'a> {
    doc: &'a Document,
    id: EntityId,
    p: Params,
}

impl Fields<'_> {
    fn fault(&self, what: impl Into<String>) -> Error {
        Error::Entity(self.id, what.into())
    }

    fn record<R: Record>(&self) -> Result<R, Error> {
        let (record, bad_count) = self.doc.checked_record(self.id, &self.p);
        bad_count.map_or(Ok(record), |fault| Err(self.fault(fault.to_string())))
    }

    fn target(&self, link: Link) -> Result<EntityId, Error> {
        link.target(self.doc).ok_or_else(|| self.fault(format!("parameter {} names no entity", link.index)))
    }

    fn targets(&self, links: &[Link]) -> Result<Vec<EntityId>, Error> {
        links.iter().map(|&link| self.target(link)).collect()
    }

    fn spline(&self) -> Result<Entity, Error> {
        // The readers of shapes apply the entity's matrix, which is not wanted here.
        let mut unplaced = Document::new(self.doc.global().clone());
        let kind = self.doc.entry(self.id).kind;
        let id = unplaced.add(DirectoryEntry::new(kind, 0), self.p.to_vec());
        match (shapes::curve(&unplaced, id), shapes::surface(&unplaced, id)) {
            (Ok(Curve::Nurbs(nurbs)), _) => Ok(Entity::SplineCurve(SplineCurve::of(&nurbs))),
            (_, Ok(Surface::Nurbs(nurbs))) => Ok(Entity::SplineSurface(SplineSurface::of(&nurbs))),
            (curve, surface) => {
                let fault = if kind == kind::NURBS_CURVE { curve.err() } else { surface.err() };
                Err(self.fault(fault.map(|finding| finding.message).unwrap_or_default()))
            }
        }
    }

    fn boundary(&self) -> Result<Entity, Error> {
        let record::Boundary { surface, preference, curves, .. } = self.record()?;
        let curve = |record::BoundaryCurve { model, reversed, parameter }| {
            Ok(BoundaryCurve { model: self.target(model)?, reversed, parameter: self.targets(&parameter)? })
        };
        let curves = curves.into_iter().map(curve).collect::<Result<_, Error>>()?;
        Ok(Entity::Boundary { surface: self.target(surface)?, preferred: flag(preference), curves })
    }
}

fn flag(value: i64) -> u8 {
    value.try_into().unwrap_or(0)
}

fn text(record::NoteString { style, start, text, .. }: record::NoteString) -> Text {
    Text {
        string: text.value,
        start: start.into(),
        size: [style.width, style.height],
        slant: style.slant.value,
        rotation: style.rotation,
        mirror: flag(style.mirror),
        vertical: style.vertical,
    }
}
