//! From faces to their topology: trims, then sewing, then the tables.

use glam::DVec2;

use super::model::{Brep, Coedge, Edge, Face, Loop, Shell};
use super::precision::Precision;
use super::repair::Repair;
use super::sets::Sets;
use super::sewing::{Partner, Sewing, State};
use super::support::Support;
use super::table::{CoedgeId, EdgeId, FaceId, Id, Ids, LoopId, ShellId, Table, VertexId};
use super::trims::{Boundary, enclosing, trace_all};
use crate::geometry::{self, signed_area};
use crate::progress::{Cancelled, Progress};

impl<'a> Brep<'a> {
    /// Advances `progress` by one for each face. Each shell agrees in itself, and may still be inside out.
    pub(crate) fn sew(
        faces: &[&'a geometry::Face],
        precision: Precision,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        Ok(Self::of_boundaries(faces, trace_all(faces, precision, progress)?, precision, |sewing| {
            sewing.sew()
        }))
    }

    /// One face with its trims resolved in its surface's own parameters, flat or not, and nothing sewn.
    pub(crate) fn of_face(face: &'a geometry::Face, precision: Precision) -> Self {
        let support = Support::in_own_parameters(&face.surface, precision);
        Self::of_boundaries(
            &[face],
            vec![Boundary::new(face, support, face.has_stated_edges())],
            precision,
            |_| (),
        )
    }

    fn of_boundaries(
        sources: &[&'a geometry::Face],
        boundaries: Vec<Boundary<'a>>,
        precision: Precision,
        sew: impl FnOnce(&mut Sewing),
    ) -> Self {
        let count = boundaries.iter().flat_map(|each| &each.rings).map(|ring| ring.sides.len()).sum();
        let (mut supports, mut rings, mut notes) =
            (Vec::with_capacity(sources.len()), Vec::new(), Vec::new());
        for (face, boundary) in boundaries.into_iter().enumerate() {
            supports.push(boundary.support);
            let had_rings = !boundary.rings.is_empty();
            rings.extend(boundary.rings.into_iter().map(|ring| (face, ring.sides)));
            notes.push((boundary.wraps, boundary.repairs, had_rings));
        }
        let mut sewing = Sewing::new(&supports, rings.into_iter(), count, precision);
        sew(&mut sewing);
        let twins = std::mem::take(&mut sewing.twins);
        let (mut brep, loops_of) = Self::of_links(sewing, &supports, precision);
        let face = |((&source, support), (note, loops)): ((&&'a geometry::Face, _), (_, Ids<LoopId>))| {
            let (wraps, mut repairs, had_rings): (_, Vec<Repair>, bool) = note;
            repairs.extend((had_rings && loops.iter().len() == 0).then_some(Repair::Vanished));
            Face {
                source,
                support,
                loops,
                reversed: source.reversed,
                wraps,
                shell: None,
                twin: None,
                repairs,
            }
        };
        let faces = sources.iter().zip(supports).zip(notes.into_iter().zip(loops_of));
        brep.faces = faces.map(face).collect::<Vec<_>>().into();
        for [twin, original] in twins {
            brep.faces[FaceId::new(twin)].twin = Some(FaceId::new(original));
        }
        brep.faces.ids().for_each(|face| brep.find_holes(face));
        brep.gather_shells();
        brep
    }

    /// With no faces yet, but the loops of each.
    fn of_links(
        mut sewing: Sewing<'_, 'a>,
        supports: &[Support],
        precision: Precision,
    ) -> (Self, Vec<Ids<LoopId>>) {
        let partners = sewing.partners();
        let is_gone = open_flat_seams(&mut sewing, &partners, supports);
        let (order, loops, loops_of) = walk_loops(&sewing, is_gone, supports);

        let mut coedge_of = vec![None; sewing.links.len()];
        order.iter().enumerate().for_each(|(at, &link)| coedge_of[link] = Some(CoedgeId::new(at)));
        let (mut vertices, mut vertex_of) = (Table::default(), vec![None::<VertexId>; sewing.corners.len()]);
        let mut vertex =
            |corner: usize| *vertex_of[corner].get_or_insert_with(|| vertices.push(sewing.corners[corner]));
        let ends: Vec<[VertexId; 2]> =
            order.iter().map(|&link| sewing.end_vertices(link).map(&mut vertex)).collect();

        let mut edges: Table<EdgeId, Edge> = Table::default();
        let mut coedges: Table<CoedgeId, Coedge> = Vec::with_capacity(order.len()).into();
        for (&n, vertices) in order.iter().zip(ends) {
            let (link, id) = (&mut sewing.links[n], CoedgeId::new(coedges.len()));
            let partner = partners[n].and_then(|partner| Some((coedge_of[partner.link]?, partner.opposed)));
            let (edge, forward) = match partner {
                _ if link.state == State::Collapsed => (None, true),
                Some((first, opposed)) if first < id => (coedges[first].edge, !opposed),
                _ => (
                    Some(edges.push(Edge { first: id, second: partner.map(|(id, _)| id), gap: link.gap })),
                    true,
                ),
            };
            coedges.push(Coedge {
                face: FaceId::new(link.face),
                side: link.side.take(),
                vertices,
                edge,
                forward,
            });
        }
        let (bodies, shells, faces) = Default::default();
        (Self { precision, bodies, shells, faces, loops, coedges, edges, vertices }, loops_of)
    }

    fn find_holes(&mut self, face: FaceId) {
        let Face { loops, support, wraps, .. } = &self.faces[face];
        if loops.iter().len() < 2 {
            return;
        }
        let (winding, closed): (Vec<LoopId>, Vec<LoopId>) =
            loops.iter().partition(|&each| self.loops[each].winding != DVec2::ZERO);
        let polygon = |&each: &LoopId| -> Vec<DVec2> {
            let samples =
                self.loops[each].coedges.iter().flat_map(|coedge| &self.coedges[coedge].side.samples);
            samples.map(|sample| support.place(sample)).collect()
        };
        let polygons: Vec<Vec<DVec2>> = closed.iter().map(polygon).collect();
        let outer: Vec<usize> = (0..closed.len()).filter(|&n| signed_area(&polygons[n]) > 0.0).collect();
        let around: Vec<Option<LoopId>> = match (wraps, &outer[..]) {
            (Some(_), []) => vec![winding.first().copied(); closed.len()],
            (None, &[only]) => (0..closed.len()).map(|n| (n != only).then_some(closed[only])).collect(),
            _ => (enclosing(&polygons).into_iter())
                .map(|nested| match (nested.depth % 2 == 1) != wraps.is_some() {
                    true => nested.within.map(|n| closed[n]).or(winding.first().copied()),
                    false => None,
                })
                .collect(),
        };
        closed.into_iter().zip(around).for_each(|(each, around)| self.loops[each].hole_in = around);
    }

    /// Joins faces into shells, and turns them to agree with their neighbours.
    fn gather_shells(&mut self) {
        let face_of = |coedge: CoedgeId| self.coedges[coedge].face;
        let mut sets = Sets::new(self.faces.len());
        let pairs = self.edges.iter().filter_map(|edge| Some([edge.first, edge.second?]));
        // A flaw that makes faces disagree is most likely at a short edge, so those have the last word.
        let is_short = |&[first, _]: &[CoedgeId; 2]| {
            self.coedges[first].side.length() < 20.0 * self.precision.widest_gap()
        };
        let (short, long): (Vec<_>, Vec<_>) = pairs.partition(is_short);
        for [a, b] in long.into_iter().chain(short) {
            sets.join(face_of(a).index(), face_of(b).index(), self.runs_along(a) == self.runs_along(b));
        }
        let mut shell_at: Vec<Option<ShellId>> = vec![None; self.faces.len()];
        for id in self.faces.ids() {
            let (face, (root, flipped)) = (&mut self.faces[id], sets.root(id.index()));
            if face.loops.iter().len() > 0 {
                let new_shell = || self.shells.push(Shell { faces: Vec::new(), closed: true });
                let shell = *shell_at[root].get_or_insert_with(new_shell);
                self.shells[shell].faces.push(id);
                (face.shell, face.reversed) = (Some(shell), face.reversed != flipped);
            }
        }
        for id in self.edges.ids() {
            if !self.is_used_both_ways(id)
                && let Some(shell) = self.faces[self.coedges[self.edges[id].first].face].shell
            {
                self.shells[shell].closed = false;
            }
        }
    }
}

/// A flat face needs no seam, as a disc made by turning a line has. Gives the links that this takes out.
fn open_flat_seams(sewing: &mut Sewing, partners: &[Option<Partner>], supports: &[Support]) -> Vec<bool> {
    let mut is_gone = vec![false; partners.len()];
    // A face that is all seams has no area, and keeps them to be drawn by.
    let mut has_outline = vec![false; supports.len()];
    for (link, partner) in
        sewing.links.iter().zip(partners).filter(|(link, _)| link.state != State::Collapsed)
    {
        has_outline[link.face] |= partner.is_none_or(|partner| sewing.links[partner.link].face != link.face);
    }
    for (a, partner) in partners.iter().enumerate() {
        let (&Some(Partner { link: b, opposed: true }), links) = (partner, &mut sewing.links) else {
            continue;
        };
        let face = links[a].face;
        if a < b && links[b].face == face && has_outline[face] && supports[face].plane.is_some() {
            (links[a].next, links[b].next) = (links[b].next, links[a].next);
            (is_gone[a], is_gone[b]) = (true, true);
        }
    }
    is_gone
}

/// The links that remain, face by face and loop by loop; those loops; and the loops of each face.
fn walk_loops(
    sewing: &Sewing,
    is_gone: Vec<bool>,
    supports: &[Support],
) -> (Vec<usize>, Table<LoopId, Loop>, Vec<Ids<LoopId>>) {
    let links = &sewing.links;
    let mut by_face: Vec<usize> = (0..links.len()).collect();
    by_face.sort_by_key(|&n| links[n].face);
    let (mut order, mut loops) = (Vec::with_capacity(links.len()), Table::default());
    let (mut loops_of, mut is_walked) = (vec![Ids::new(0..0); supports.len()], vec![false; links.len()]);
    for own in by_face.chunk_by(|&a, &b| links[a].face == links[b].face) {
        let (face, first_loop) = (links[own[0]].face, loops.len());
        for &start in own {
            let (first, mut n) = (order.len(), start);
            while !std::mem::replace(&mut is_walked[n], true) {
                order.extend((!is_gone[n]).then_some(n));
                n = links[n].next;
            }
            let (Some(&head), Some(&tail)) = (order.get(first), order.last()) else { continue };
            let travel = links[tail].side.end().uv - links[head].side.start().uv;
            let support = &supports[face];
            let winding =
                if support.plane.is_some() { DVec2::ZERO } else { support.chart.unwrap(DVec2::ZERO, travel) };
            if winding == DVec2::ZERO && order[first..].iter().all(|&n| links[n].state == State::Collapsed) {
                order.truncate(first);
            } else {
                loops.push(Loop { coedges: Ids::new(first..order.len()), winding, hole_in: None });
            }
        }
        loops_of[face] = Ids::new(first_loop..loops.len());
    }
    (order, loops, loops_of)
}
