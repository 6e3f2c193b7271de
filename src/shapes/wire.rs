//! Curves and points that stand by themselves.

use glam::DVec3;

use super::reader::Reader;
use crate::geometry::{Composite, Curve, Span, steps};
use crate::iges::{Code, EntityId, Finding, kind};

/// How many segments a curve has on its surface for each probe, when the file gives no model-space curve.
const LIFTED_STEPS: usize = 32;

impl Reader<'_> {
    /// Those of a point entity, or a node's own.
    pub(crate) fn free_points(&mut self, id: EntityId) -> Result<Vec<DVec3>, Finding> {
        if self.doc.entry(id).kind == kind::NODE {
            Ok(vec![super::node(self.doc, id)])
        } else {
            self.points(id)
        }
    }

    /// A curve, or the path of a 141 or 142.
    pub(crate) fn free_curve(&mut self, id: EntityId) -> Result<Curve, Finding> {
        if !matches!(self.doc.entry(id).kind, kind::BOUNDARY | kind::CURVE_ON_SURFACE) {
            return self.curve(id);
        }
        let (trims, surface) = self.curve_on_surface(id)?;
        let lifted = |span: &Span| {
            let count = (LIFTED_STEPS * span.curve.probes(span.range()).len()).min(10_000);
            let points =
                steps(span.from, span.to, count).map(|t| surface.point(span.curve.point(t).truncate()));
            Span::whole(Curve::Polyline(points.collect()).transformed(&super::matrix(self.doc, id)))
        };
        let spans = trims.trims.into_iter().flat_map(|trim| match trim.model.is_empty() {
            true => trim.parameter.iter().map(lifted).collect(),
            false => trim.model,
        });
        let composite = Composite::new(spans.collect());
        composite
            .map(Curve::Composite)
            .ok_or_else(|| Finding::new(Code::UnusableGeometry, "it names no curve"))
    }
}
