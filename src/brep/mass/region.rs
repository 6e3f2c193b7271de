//! One exact face that owns its surface and its boundary.

use std::ops::Range as Places;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::boundary::{Stretch, Tracer};
use super::lobatto::COUNT;
use crate::brep::model::Brep;
use crate::brep::side::Side;
use crate::brep::table::FaceId;
use crate::geometry::{Bounds, Chart, Range, Surface, greatest_stretch};

/// How far the stretches may stray from the true boundary, as a share of the face's size.
/// Their errors cancel, so integrals are far better than this.
const TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(crate) struct Region {
    /// A plane, if the face is flat.
    pub(crate) surface: Arc<Surface>,
    /// Whether the outside lies against Su × Sv.
    pub(crate) reversed: bool,
    /// The loops, end to end, with the face on their left as seen from the side that Su × Sv points to.
    pub(crate) stretches: Vec<Stretch>,
    /// The stretches of each coedge, in the order of [`Brep::coedges_of`]. The others bridge gaps.
    pub(crate) coedges: Vec<Places<usize>>,
    /// The parameters that it covers.
    pub(crate) window: [Range; 2],
    /// The parameter along which it goes all the way round its surface with no seam edge.
    pub(super) wraps: Option<usize>,
    /// Whether it also reaches the high end of the other parameter, with no loop there.
    pub(super) open_above: bool,
    /// Points this close may be the same point.
    gap: f64,
}

impl Region {
    /// None if the face has no loops.
    pub(crate) fn new(brep: &Brep, id: FaceId) -> Option<Self> {
        let (face, support) = (&brep.faces[id], &brep.faces[id].support);
        let guide = brep.coedges_of(id).flat_map(|coedge| &brep.coedges[coedge].side.samples);
        let size = Bounds::of(guide.map(|sample| sample.point)).diagonal();
        let tracer = Tracer { support, tolerance: size * TOLERANCE };
        let (mut stretches, mut coedges, mut winding) = (Vec::new(), Vec::new(), DVec2::ZERO);
        for each in face.loops.iter().map(|each| &brep.loops[each]) {
            let sides = each.coedges.iter().map(|coedge| &brep.coedges[coedge].side);
            let round = if support.plane.is_some() { DVec2::ZERO } else { each.winding };
            let start = |side: &Side| (tracer.uv(side.samples[0]), side.samples[0].point);
            let closing = sides.clone().take(1).map(start).map(|(uv, point)| (uv + round, point));
            for (side, (uv, point)) in sides.clone().zip(sides.clone().skip(1).map(start).chain(closing)) {
                let first = stretches.len();
                tracer.side(side, &mut stretches);
                coedges.push(first..stretches.len());
                let last: &Stretch = stretches.last()?;
                let (end_uv, end) = (last.uv[COUNT - 1], last.points[COUNT - 1]);
                stretches.extend((end_uv != uv).then(|| Stretch::straight([end_uv, uv], [end, point])));
            }
            winding += round;
        }
        let covered = Bounds::of(stretches.iter().flat_map(|each| each.uv).map(|uv| uv.extend(0.0)));
        let mut window = [0, 1].map(|axis| [covered.min[axis], covered.max[axis]]);
        let wraps = face.wraps.filter(|_| support.plane.is_none());
        let mut open_above = false;
        // Loops that do not cancel leave the face open towards a pole.
        if let Some(axis) = wraps.filter(|&axis| winding[axis].abs() > 1e-6 * covered.size()[axis]) {
            open_above = (winding[axis] > 0.0) == (axis == 0);
            let (end, limits) = (usize::from(open_above), support.chart.domain[1 - axis]);
            if limits[end].is_finite() {
                window[1 - axis][end] = limits[end];
            }
        }
        let surface =
            support.plane.map_or_else(|| face.source.surface.clone(), |it| Surface::Plane(it).into());
        let (reversed, gap) = (face.reversed, brep.precision.gap);
        let is_sound = !covered.is_empty() && covered.size().is_finite() && size.is_finite();
        is_sound.then_some(Self { surface, reversed, stretches, coedges, window, wraps, open_above, gap })
    }

    /// Moves it, keeping its outside outside under a mirror.
    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix == DAffine3::IDENTITY {
            return;
        }
        Arc::make_mut(&mut self.surface).transform(matrix);
        self.reversed ^= matrix.matrix3.determinant() < 0.0;
        self.gap *= greatest_stretch(matrix);
        for point in self.stretches.iter_mut().flat_map(|stretch| &mut stretch.points) {
            *point = matrix.transform_point3(*point);
        }
    }

    pub(crate) fn is_flat(&self) -> bool {
        matches!(*self.surface, Surface::Plane(_))
    }

    /// Points of its true boundary.
    pub(crate) fn rim(&self) -> impl Iterator<Item = DVec3> + Clone {
        self.stretches.iter().flat_map(|stretch| stretch.points)
    }

    pub(super) fn chart(&self) -> Chart<'_> {
        Chart::new(&self.surface, self.gap)
    }
}
