//! Which of a loop's two descriptions to believe.
//!
//! Parameter-space trims are used when the model-space ones bear them out, since they settle seams and poles
//! for free. Otherwise the model-space trims are projected onto the surface.

use super::closing::Ring;
use crate::brep::repair::Repair;
use crate::brep::support::Support;
use crate::geometry::{Analytic, AnalyticShape, Bounds, Loop, Surface, TrimSpace};

impl<'a> Support<'a> {
    /// The sounder of a loop's two descriptions.
    pub(super) fn ring(
        &self,
        trims: &'a Loop,
        directed: bool,
        repairs: &mut Vec<Repair>,
    ) -> Option<Ring<'a>> {
        let size = || {
            trims
                .trims
                .iter()
                .flat_map(|trim| &trim.model)
                .fold(Bounds::EMPTY, |all, span| all.union(span.rough_bounds()))
                .diagonal()
        };
        let mut lifted = self.lift(trims);
        let misfit = lifted.as_mut().map_or(f64::INFINITY, |ring| self.compare_with_model(ring, trims));
        let mut chosen = lifted;
        if misfit > self.precision.agreement()
            && let Some((projected, off_surface)) = self.project(trims, directed)
        {
            // Curves that lie on the surface and close do not do so by chance.
            let doubt = off_surface.max(projected.bridged - chosen.as_ref().map_or(0.0, |ring| ring.bridged));
            let serious = |distance: f64| distance > (0.01 * size()).max(self.precision.widest_gap());
            if doubt < misfit * if trims.preferred == TrimSpace::Model { 0.7 } else { 0.3 } {
                // Writers each have their own parameters for planes and cones, and no harm comes of it.
                let is_cone = matches!(
                    self.chart.surface,
                    Surface::Analytic(Analytic { shape: AnalyticShape::Cone { .. }, .. })
                );
                if chosen.is_some()
                    && serious(misfit)
                    && !is_cone
                    && !matches!(self.chart.surface, Surface::Plane(_))
                {
                    repairs.push(Repair::Disagreement(misfit, TrimSpace::Model));
                }
                if serious(off_surface) {
                    repairs.push(Repair::OffSurface(off_surface));
                }
                chosen = Some(projected);
            } else if serious(misfit) {
                repairs.push(Repair::Disagreement(misfit, TrimSpace::Parameter));
            }
        }
        if chosen.as_ref().is_some_and(|ring| ring.reordered) {
            repairs.push(Repair::Order);
        }
        let bridged = chosen.as_ref().map(|ring| ring.bridged);
        repairs.extend(bridged.filter(|&gap| gap > self.precision.widest_gap()).map(Repair::Gap));
        chosen
    }
}
