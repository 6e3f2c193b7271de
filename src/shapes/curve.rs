//! Curve entities.

use glam::{DAffine3, DVec3};

use super::reader::{Read, Reader, unusable};
use super::{conic, spline};
use crate::geometry::{Composite, Curve, OffsetCurve, OffsetLaw, Span, better_order};
use crate::iges::{EntityId, Params, form, kind, record};

impl Reader<'_> {
    pub(crate) fn curve(&mut self, id: EntityId) -> Read<Curve> {
        let entry = self.doc.entry(id);
        let curve = self.enter(id, |reader, p| match entry.kind {
            kind::CIRCULAR_ARC => Ok(Curve::Conic(conic::circular_arc(&reader.record(id, p)?))),
            kind::COMPOSITE_CURVE => reader.composite(id, p),
            kind::CONIC_ARC => conic::conic_arc(id, &reader.record(id, p)?).map(Curve::Conic),
            kind::COPIOUS_DATA => {
                polyline(id, reader.copious_data(id, p)?, entry.form == form::CLOSED_POLYLINE)
            }
            kind::LINE => reader.record(id, p).map(|record::Line { start, end }| Curve::Line([start, end])),
            kind::SPLINE_CURVE => spline::cubic_curve(id, &reader.record(id, p)?, p).map(Curve::Nurbs),
            kind::NURBS_CURVE => reader.nurbs_curve(id, p).map(Curve::Nurbs),
            kind::OFFSET_CURVE => reader.offset_curve(id, p),
            kind => Err(unusable(id, format!("a curve is needed here, and this is a {kind}"))),
        })?;
        Ok(curve.transformed(&super::matrix(self.doc, id)))
    }

    /// The points of a 106, or the one point of a 116 or 132.
    pub(crate) fn points(&mut self, id: EntityId) -> Read<Vec<DVec3>> {
        let listed = self.doc.entry(id).kind == kind::COPIOUS_DATA;
        let points = self.enter(id, |reader, p| {
            if listed {
                reader.copious_data(id, p)
            } else {
                Ok(vec![reader.record::<record::Point>(id, p)?.position])
            }
        })?;
        let matrix = super::matrix(self.doc, id);
        Ok(points.into_iter().map(|point| matrix.transform_point3(point)).collect())
    }

    /// A curve that a surface is swept from, so its pieces must join. A point counts as a curve here.
    pub(super) fn joined_curve(&mut self, id: EntityId) -> Read<Curve> {
        if self.doc.entry(id).kind == kind::POINT {
            return Ok(Curve::Line([self.point(id); 2]));
        }
        let curve = self.curve(id)?;
        let Curve::Composite(composite) = &curve else { return Ok(curve) };
        let ends: Vec<_> = composite.spans().iter().map(|span| [span.start(), span.end()]).collect();
        let Some(order) = better_order(&ends, false, curve.rough_bounds().diagonal() * 1e-5) else {
            return Ok(curve);
        };
        self.repaired(id, "its pieces are reversed or out of order; they were joined by their nearest ends");
        let mut spans: Vec<Span> = order.iter().map(|link| composite.spans()[link.piece].clone()).collect();
        spans.iter_mut().zip(&order).filter(|(_, link)| link.reversed).for_each(|(span, _)| span.reverse());
        Ok(Composite::new(spans).map_or(curve, Curve::Composite))
    }

    fn composite(&mut self, id: EntityId, p: &Params) -> Read<Curve> {
        let record::CompositeCurve { pieces } = self.record(id, p)?;
        let mut spans = Vec::with_capacity(pieces.len());
        for link in pieces {
            let piece = self.follow(id, link);
            let Some(piece) = self.optional(piece, "the piece was left out") else { continue };
            match self.doc.entry(piece).kind {
                kind::POINT | kind::CONNECT_POINT => {}
                // A fault this deep may be a cycle, which must end the whole reading.
                kind::COMPOSITE_CURVE | kind::OFFSET_CURVE => spans.extend(self.curve(piece)?.into_spans()),
                _ => {
                    let curve = self.curve(piece);
                    spans.extend(self.optional(curve, "the piece was left out").map(Span::whole));
                }
            }
        }
        Composite::new(spans).map(Curve::Composite).ok_or_else(|| unusable(id, "it has no usable piece"))
    }

    fn offset_curve(&mut self, id: EntityId, p: &Params) -> Read<Curve> {
        let offset: record::OffsetCurve = self.record(id, p)?;
        let base = self.joined_curve(self.follow(id, offset.base)?)?;
        let [low, high] = base.range();
        let stated = [offset.range[0].max(low), offset.range[1].min(high)];
        let range = if stated[0] < stated[1] { stated } else { [low, high] };
        let ([d1, at1], [d2, at2]) = (offset.first, offset.second);
        let law = match offset.offset_type {
            2 if at1 != at2 => {
                let slope = (d2 - d1) / (at2 - at1);
                OffsetLaw::Linear { at_zero: d1 - slope * at1, slope }
            }
            3 => {
                let axis = offset.function_coordinate.clamp(1, 3) as usize - 1;
                OffsetLaw::Coordinate { curve: self.curve(self.follow(id, offset.function)?)?, axis }
            }
            _ => OffsetLaw::Linear { at_zero: d1, slope: 0.0 },
        };
        if base.offset_depth() >= OffsetCurve::MAX_DEPTH || law.offset_depth() >= OffsetCurve::MAX_DEPTH {
            return Err(unusable(
                id,
                format!("it offsets offsets more than {} deep", OffsetCurve::MAX_DEPTH),
            ));
        }
        let length = (offset.offset_type > 1 && offset.by_length).then(|| base.arc_length(range));
        let normal = offset.normal.normalize_or(DVec3::Z);
        Ok(Curve::Offset(Box::new(OffsetCurve {
            base,
            normal,
            law,
            length,
            range,
            placement: DAffine3::IDENTITY,
        })))
    }

    fn copious_data(&self, id: EntityId, p: &Params) -> Read<Vec<DVec3>> {
        let data: record::CopiousData = self.record(id, p)?;
        match data.data_type {
            1..=3 => Ok(data.points(p)),
            flag => Err(unusable(id, format!("its interpretation flag is {flag}, not 1, 2 or 3"))),
        }
    }
}

fn polyline(id: EntityId, mut points: Vec<DVec3>, closed: bool) -> Read<Curve> {
    if points.len() < 2 {
        return Err(unusable(id, "it has fewer than two points"));
    }
    if closed && points.first() != points.last() {
        points.push(points[0]);
    }
    Ok(Curve::Polyline(points))
}
