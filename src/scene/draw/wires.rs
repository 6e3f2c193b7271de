//! Curves, points, and the endless lines and planes.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::{LeafReader, Painter, Piece};
use crate::assembly::{Leaf, Role};
use crate::geometry::{Bounds, Curve, Surface};
use crate::iges::{Code, Finding, form, kind, record};
use crate::mesh::{self, Polylines};
use crate::scene::{ItemKind, Shape};
use crate::shapes::Reader;

fn lines(lines: Polylines) -> Vec<Piece> {
    vec![Piece::new(ItemKind::Curve, Shape::Lines(Arc::new(lines)))]
}

impl LeafReader<'_> {
    pub(super) fn wire_bounds(&self, leaf: &Leaf) -> Result<Bounds, Finding> {
        let mut reader = self.shapes.reader();
        Ok(match leaf.role {
            Role::Points => Bounds::of(reader.free_points(leaf.entity)?),
            _ => reader.free_curve(leaf.entity)?.rough_bounds(),
        })
    }

    pub(super) fn points(&self, leaf: &Leaf, reader: &mut Reader) -> Result<Vec<Piece>, Finding> {
        let matrix = leaf.matrix();
        let points = reader.free_points(leaf.entity)?.into_iter().map(|point| matrix.transform_point3(point));
        Ok(vec![Piece::new(ItemKind::Point, Shape::Points(points.collect()))])
    }
}

impl Painter<'_> {
    pub(super) fn curve(&self, leaf: &Leaf, reader: &mut Reader) -> Result<Vec<Piece>, Finding> {
        let curve = reader.free_curve(leaf.entity)?.transformed(&leaf.matrix());
        // The angle alone keeps small arcs round, and a drawing has very many.
        let size = if matches!(curve, Curve::Line(_) | Curve::Conic(_)) {
            0.0
        } else {
            curve.rough_bounds().diagonal()
        };
        let tolerance = self.held_to(self.curve_chord, size);
        let Curve::Composite(composite) = &curve else {
            return Ok(lines(mesh::polyline(&curve, tolerance).into()));
        };
        // Pieces that the file leaves apart stay apart.
        let (mut all, mut chain) = (Polylines::default(), Vec::<DVec3>::new());
        for piece in composite.spans().iter().map(|span| mesh::span_polyline(span, tolerance)) {
            let gap = chain.last().map_or(f64::INFINITY, |end| end.distance(piece[0]));
            if gap > self.tolerance.chord {
                all.push(chain.drain(..));
            }
            chain.extend(&piece[usize::from(gap <= self.tolerance.chord * 1e-3)..]);
        }
        all.push(chain);
        Ok(lines(all))
    }

    /// A line across the model, or a plane as a crossed square that hides nothing behind it.
    pub(super) fn endless(&self, leaf: &Leaf, reader: &mut Reader) -> Result<Vec<Piece>, Finding> {
        let (doc, matrix, centre) = (self.source.doc, leaf.matrix(), self.extent.centre());
        let radius = Some(self.extent.diagonal() / 2.0).filter(|&radius| radius > 0.0);
        let entry = doc.entry(leaf.entity);
        if entry.kind == kind::LINE {
            let line = reader.curve(leaf.entity)?.transformed(&matrix);
            let (start, length) = (line.start(), line.start().distance(line.end()));
            let direction = (line.end() - start).normalize_or_zero();
            let [from, to] = match radius.map(|radius| ((centre - start).dot(direction), radius)) {
                Some((middle, radius)) if entry.form == form::RAY => {
                    [(middle - radius).max(0.0), (middle + radius).max(radius)]
                }
                Some((middle, radius)) => [middle - radius, middle + radius],
                None => [if entry.form == form::RAY { 0.0 } else { -length }, length],
            };
            return Ok(lines([from, to].map(|t| start + direction * t).to_vec().into()));
        }
        let plane = reader.surface(leaf.entity)?.transformed(&matrix);
        let plane = Surface::as_plane(&plane, 0.0)
            .ok_or_else(|| Finding::new(Code::UnusableGeometry, "its matrix flattens it"))?;
        let symbol = if entry.kind == kind::PLANE {
            doc.record::<record::Plane>(leaf.entity).symbol_size
        } else {
            0.0
        };
        let (middle, half) = if symbol > 0.0 {
            (DVec2::ZERO, symbol / 2.0)
        } else {
            (plane.project(centre), radius.unwrap_or(1.0) * 0.7)
        };
        let corner = |[x, y]: [f64; 2]| plane.point(middle + DVec2::new(x, y) * half);
        let mut square = Polylines::default();
        square.push([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]].map(corner));
        square.push([[-0.1, 0.0], [0.1, 0.0]].map(corner));
        square.push([[0.0, -0.1], [0.0, 0.1]].map(corner));
        Ok(lines(square))
    }
}
