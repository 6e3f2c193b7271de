//! Faces: trimmed and bounded surfaces (141 to 144), bounded planes, and whole surfaces.

use std::sync::Arc;

use super::reader::{Read, Reader, count, unusable};
use crate::geometry::{Face, Loop, Span, Surface, Trim, TrimSpace};
use crate::iges::{DirectoryEntry, EntityId, Params};

/// A surface of fewer parameters is read again for each face that lies on it. Most have only one.
const WORTH_KEEPING: usize = 256;

/// Whether the entity is a face or a surface.
pub(crate) fn is_face(entry: &DirectoryEntry) -> bool {
    matches!(
        entry.kind,
        108 | 114 | 118 | 120 | 122 | 128 | 140 | 143 | 144 | 190 | 192 | 194 | 196 | 198 | 510
    )
}

impl Reader<'_> {
    /// A 143, 144 or 510, a plane with holes (402 form 9), or a surface as a whole.
    pub(crate) fn face(&mut self, id: EntityId) -> Read<Face> {
        let mut face = match self.doc.entry(id).kind {
            143 => self.enter(id, |reader, p| reader.bounded_surface(id, p))?,
            144 => self.enter(id, |reader, p| reader.trimmed_surface(id, p))?,
            402 => self.enter(id, |reader, p| reader.plane_with_holes(id, p))?,
            510 => self.enter(id, |reader, p| reader.brep_face(id, p))?,
            _ => return self.whole_surface(id),
        };
        face.transform(&super::matrix(self.doc, id));
        Ok(face)
    }

    /// The path of a 141 or 142 on its own, with the surface that it lies on.
    pub(crate) fn curve_on_surface(&mut self, id: EntityId) -> Read<(Loop, Arc<Surface>)> {
        let at = if self.doc.entry(id).kind == 141 { 3 } else { 2 };
        let surface = self.shared_surface(self.target(id, &self.doc.params(id), at)?)?;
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
        if self.doc.entry(id).kind == 108
            && let Some(outline) = self.doc.resolve(self.doc.params(id).int(5))
        {
            let outline = self.curve(outline)?.transformed(&super::matrix(self.doc, id));
            return Ok(Face::trimmed(surface, vec![Loop::of_model_curve(outline)]));
        }
        Ok(Face::untrimmed(surface))
    }

    fn plane_with_holes(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let mut face = self.whole_surface(self.target_of_kind(id, p, 3, 108)?)?;
        for index in 4..4 + count(id, p, 2, 1)? {
            let hole = self.target_of_kind(id, p, index, 108).and_then(|hole| self.whole_surface(hole));
            face.loops
                .extend(self.optional(hole, "the hole was left out").into_iter().flat_map(|hole| hole.loops));
        }
        Ok(face)
    }

    fn trimmed_surface(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let base = self.target(id, p, 1)?;
        let mut face = if p.int(4) == 0 {
            self.whole_surface(base)?
        } else {
            Face::trimmed(self.shared_surface(base)?, vec![self.trim_loop(self.target(id, p, 4)?)?])
        };
        self.add_holes(&mut face, id, p, 5..5 + count(id, p, 3, 1)?, Self::trim_loop);
        Ok(face)
    }

    fn bounded_surface(&mut self, id: EntityId, p: &Params) -> Read<Face> {
        let (base, count) = (self.target(id, p, 2)?, count(id, p, 3, 1)?);
        if count == 0 {
            return self.whole_surface(base);
        }
        let mut face =
            Face::trimmed(self.shared_surface(base)?, vec![self.trim_loop(self.target(id, p, 4)?)?]);
        self.add_holes(&mut face, id, p, 5..4 + count, Self::trim_loop);
        Ok(Face { directed: true, ..face })
    }

    pub(super) fn add_holes(
        &mut self,
        face: &mut Face,
        id: EntityId,
        p: &Params,
        at: std::ops::Range<usize>,
        read_loop: fn(&mut Self, EntityId) -> Read<Loop>,
    ) {
        for index in at {
            let hole = self.target(id, p, index).and_then(|hole| read_loop(self, hole));
            face.loops.extend(self.optional(hole, "the hole was left out"));
        }
    }

    fn trim_loop(&mut self, id: EntityId) -> Read<Loop> {
        let mut found = match self.doc.entry(id).kind {
            141 => self.enter(id, |reader, p| reader.boundary(id, p))?,
            142 => self.enter(id, |reader, p| {
                let trim = reader.trim(id, p, 4, [3])?;
                Ok(Loop {
                    trims: vec![trim],
                    preferred: if p.int(5) == 2 { TrimSpace::Model } else { TrimSpace::Parameter },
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
        let (mut trims, mut at) = (Vec::new(), 5);
        for _ in 0..count(id, p, 4, 2)? {
            let pieces = if at + 2 > p.len() { 0 } else { count(id, p, at + 2, 1)? };
            let trim = self.trim(id, p, at, at + 3..at + 3 + pieces);
            if let Some(mut trim) = self.optional(trim, "the piece was left out") {
                if p.int(at + 1) == 2 {
                    Span::reverse_all(&mut trim.model);
                }
                trims.push(trim);
            }
            at += 3 + pieces;
        }
        Ok(Loop { trims, preferred: if p.int(2) == 1 { TrimSpace::Model } else { TrimSpace::Parameter } })
    }

    /// The trim whose model curve and parameter curves are pointed to from these places. One kind is enough.
    fn trim(
        &mut self,
        id: EntityId,
        p: &Params,
        model: usize,
        parameter: impl IntoIterator<Item = usize>,
    ) -> Read<Trim> {
        let trim = match (self.spans(id, p, [model]), self.spans(id, p, parameter)) {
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

    /// The curves pointed to from these places, end to end. A pointer may be 0.
    pub(super) fn spans(
        &mut self,
        id: EntityId,
        p: &Params,
        at: impl IntoIterator<Item = usize>,
    ) -> Read<Vec<Span>> {
        let mut spans = Vec::new();
        for index in at.into_iter().filter(|&index| p.int(index) != 0) {
            let more = self.curve(self.target(id, p, index)?)?.into_spans();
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
