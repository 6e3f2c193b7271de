//! Faces: trimmed and bounded surfaces (141 to 144), bounded planes, and whole surfaces.

use std::sync::Arc;

use super::reader::{Read, Reader, unusable};
use crate::geometry::{Face, Loop, Span, Surface, Trim, TrimSpace};
use crate::iges::record::{self, Link};
use crate::iges::{EntityId, Params, kind};

/// A surface of fewer parameters is read again for each face that lies on it. Most have only one.
const WORTH_KEEPING: usize = 256;

impl Reader<'_> {
    /// A 143, 144 or 510, a plane with holes (402 form 9), or a surface as a whole.
    pub(crate) fn face(&mut self, id: EntityId) -> Read<Face> {
        let mut face = match self.doc.entry(id).kind {
            kind::BOUNDED_SURFACE => self.enter(id, |reader, p| reader.bounded_surface(id, p))?,
            kind::TRIMMED_SURFACE => self.enter(id, |reader, p| reader.trimmed_surface(id, p))?,
            kind::ASSOCIATIVITY => self.enter(id, |reader, p| reader.plane_with_holes(id, p))?,
            kind::FACE => self.enter(id, |reader, p| reader.brep_face(id, p))?,
            _ => return self.whole_surface(id),
        };
        face.transform(&super::matrix(self.doc, id));
        Ok(face)
    }

    /// The path of a 141 or 142 on its own, with the surface that it lies on.
    pub(crate) fn curve_on_surface(&mut self, id: EntityId) -> Read<(Loop, Arc<Surface>)> {
        let link = self.doc.surface_link(id).unwrap_or_default();
        let surface = self.shared_surface(self.follow(id, link)?)?;
        Ok((self.trim_loop(id)?, surface))
    }

    pub(super) fn shared_surface(&mut self, id: EntityId) -> Read<Arc<Surface>> {
        let shared = self.shared;
        let (surface, repairs) = shared.surfaces.get(id, || {
            let mut reader = shared.reader();
            let surface = reader.surface(id);
            if reader.values_read < WORTH_KEEPING {
                shared.surfaces.forget(id);
            }
            surface.map(|surface| (Arc::new(surface), reader.repairs))
        })?;
        self.repairs.extend(repairs);
        Ok(surface)
    }

    fn whole_surface(&mut self, id: EntityId) -> Read<Face> {
        let surface = self.shared_surface(id)?;
        if self.doc.entry(id).kind == kind::PLANE
            && let Some(outline) = self.doc.record::<record::Plane>(id).boundary.target(self.doc)
        {
            let outline = self.curve(outline)?.transformed(&super::matrix(self.doc, id));
            return Ok(Face::trimmed(surface, vec![Loop::of_model_curve(outline)]));
        }
        Ok(Face::untrimmed(surface))
    }

    fn plane_with_holes(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let record::SingleParent { parent, members, .. } = self.partial_record(id, p);
        let mut face = self.whole_surface(self.follow_to(id, parent, kind::PLANE)?)?;
        for member in members {
            let hole = self.follow_to(id, member, kind::PLANE).and_then(|hole| self.whole_surface(hole));
            face.loops
                .extend(self.optional(hole, "the hole was left out").into_iter().flat_map(|hole| hole.loops));
        }
        Ok(face)
    }

    fn trimmed_surface(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let record::TrimmedSurface { surface, outer_loop, holes, .. } = self.partial_record(id, p);
        let base = self.follow(id, surface)?;
        let mut face = if outer_loop.is_null() {
            self.whole_surface(base)?
        } else {
            Face::trimmed(self.shared_surface(base)?, vec![self.trim_loop(self.follow(id, outer_loop)?)?])
        };
        self.add_holes(&mut face, id, &holes, Self::trim_loop);
        Ok(face)
    }

    fn bounded_surface(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let record::BoundedSurface { surface, boundaries, .. } = self.record(id, p)?;
        let base = self.follow(id, surface)?;
        let Some((&first, others)) = boundaries.split_first() else { return self.whole_surface(base) };
        let mut face =
            Face::trimmed(self.shared_surface(base)?, vec![self.trim_loop(self.follow(id, first)?)?]);
        self.add_holes(&mut face, id, others, Self::trim_loop);
        Ok(Face { directed: true, ..face })
    }

    pub(super) fn add_holes(
        &mut self,
        face: &mut Face,
        id: EntityId,
        holes: &[Link],
        read_loop: fn(&mut Self, EntityId) -> Read<Loop>,
    ) {
        for &hole in holes {
            let hole = self.follow(id, hole).and_then(|hole| read_loop(self, hole));
            face.loops.extend(self.optional(hole, "the hole was left out"));
        }
    }

    fn trim_loop(&mut self, id: EntityId) -> Read<Loop> {
        let mut found = match self.doc.entry(id).kind {
            kind::BOUNDARY => self.enter(id, |reader, p| reader.boundary(id, p))?,
            kind::CURVE_ON_SURFACE => self.enter(id, |reader, p| {
                let record::CurveOnSurface { parameter, model, preference, .. } = reader.record(id, p)?;
                let trim = reader.trim(id, model, &[parameter])?;
                Ok(Loop {
                    trims: vec![trim],
                    preferred: if preference.value == 2 { TrimSpace::Model } else { TrimSpace::Parameter },
                })
            })?,
            _ => return self.curve(id).map(Loop::of_model_curve),
        };
        let matrix = super::matrix(self.doc, id);
        found
            .trims
            .iter_mut()
            .flat_map(|trim| &mut trim.model)
            .for_each(|span| span.curve.transform(&matrix));
        Ok(found)
    }

    fn boundary(&mut self, id: EntityId, p: &Params) -> Read<Loop> {
        let record::Boundary { preference, curves, .. } = self.record(id, p)?;
        let mut trims = Vec::with_capacity(curves.len());
        for curve in curves {
            let trim = self.trim(id, curve.model, &curve.parameter);
            if let Some(mut trim) = self.optional(trim, "the piece was left out") {
                if curve.reversed {
                    Span::reverse_all(&mut trim.model);
                }
                trims.push(trim);
            }
        }
        Ok(Loop { trims, preferred: if preference == 1 { TrimSpace::Model } else { TrimSpace::Parameter } })
    }

    /// One kind of curve is enough.
    fn trim(&mut self, id: EntityId, model: Link, parameter: &[Link]) -> Read<Trim> {
        let trim = match (self.spans(id, &[model]), self.spans(id, parameter)) {
            (Err(fault), other) | (other, Err(fault)) if other.as_ref().map_or(true, Vec::is_empty) => {
                return Err(fault);
            }
            (model, parameter) => Trim {
                model: self.optional(model, "the parameter-space trim was used").unwrap_or_default(),
                parameter: self.optional(parameter, "the model-space trim was used").unwrap_or_default(),
                ..Trim::default()
            },
        };
        if trim.model.is_empty() && trim.parameter.is_empty() {
            Err(unusable(id, "it names no curve"))
        } else {
            Ok(trim)
        }
    }

    /// The curves end to end. A pointer may be 0.
    pub(super) fn spans(&mut self, id: EntityId, curves: &[Link]) -> Read<Vec<Span>> {
        let mut spans = Vec::new();
        for &curve in curves.iter().filter(|curve| !curve.is_null()) {
            let more = self.curve(self.follow(id, curve)?)?.into_spans();
            if spans.is_empty() { spans = more } else { spans.extend(more) }
        }
        Ok(spans)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::iges::testing::{document, id};
    use crate::shapes::Shapes;

    #[test]
    fn only_a_large_surface_is_kept_for_other_faces() {
        let corners: Vec<String> = (0..100).map(|n| format!("{n},{}", n % 2)).collect();
        let path = format!("form=11: 106,1,100,0.,{};", corners.join(","));
        let doc = document(&[&path, "102,2,1,1;", "122,3,0.,0.,1.;", "108,0.,0.,1.,0.,0;"]);
        let shapes = Shapes::new(&doc);
        let is_kept = |line| {
            let [first, second] = [(); 2].map(|()| shapes.reader().shared_surface(id(line)).unwrap());
            Arc::ptr_eq(&first, &second)
        };
        assert_eq!([5, 7].map(is_kept), [true, false]);
    }
}
