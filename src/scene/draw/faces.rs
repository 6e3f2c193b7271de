//! Faces, meshed a body at a time. After an edit only the changed ones and their neighbours are.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::read_face::{ReadFace, bodies_of, face_findings};
use super::{Drawn, Painter, Piece, Slot};
use crate::assembly::Leaf;
use crate::brep::{EdgeKind, Precision, ShellId};

use crate::geometry::{Bounds, BoxTree, Face, distance_to_segment};
use crate::iges::{EntityId, Finding};
use crate::mesh::{FaceMesh, Mesh, MeshEdge, Preview};
use crate::progress::Cancelled;
use crate::scene::{ItemKind, Shape};
use crate::shapes::write::hidden_edges;

/// How a face came out of sewing, which its new neighbours must agree with.
#[derive(Debug, Clone, Copy)]
pub(in crate::scene) struct Sewn {
    /// One face of its shell.
    shell: EntityId,
    flipped: bool,
    /// Whether it keeps its shell from being closed, and whether its mesh says that the shell is.
    leaks: bool,
    closed: bool,
    /// The size of the body that set the sewing distance.
    size: f64,
}

/// New drawings, by the numbers of their leaves.
type Redrawn = Vec<(usize, Drawn)>;

impl Drawn {
    fn mesh(&self) -> Option<&Arc<Mesh>> {
        self.pieces
            .iter()
            .find_map(|piece| if let Shape::Mesh(mesh) = &piece.shape { Some(mesh) } else { None })
    }

    fn of_face(leaf: &Leaf, mesh: Arc<Mesh>, findings: Vec<Finding>, sewn: Sewn) -> Self {
        let drawn = Self::new(vec![Piece::new(ItemKind::Face, Shape::Mesh(mesh))], findings, leaf);
        Self { sewn: Some(Sewn { leaks: sewn.leaks || drawn.pieces.is_empty(), ..sewn }), ..drawn }
    }
}

impl Slot {
    /// What a face that needs no work of its own drew last time.
    pub(in crate::scene) fn sewn(&self) -> Option<(&Drawn, Sewn)> {
        if let Self::Done(drawn) = self { Some((drawn, drawn.sewn?)) } else { None }
    }
}

/// The invisible edges of a DXF face become seams, which are not drawn.
fn hide_edges(mesh: &mut Mesh, face: &Face, hidden: [bool; 4]) {
    if hidden == [false; 4] {
        return;
    }
    let [u, v] = face.surface.domain();
    let corners = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[i, j]| face.surface.point([u[i], v[j]].into()));
    let sides = [0, 1, 2, 3].map(|side| (corners[side], corners[(side + 1) % 4], hidden[side]));
    let segment = |edge: &MeshEdge, ends: &[u32]| {
        let middle = mesh.positions[ends[0] as usize].midpoint(mesh.positions[ends[1] as usize]);
        let distances = sides.map(|(start, end, hidden)| (distance_to_segment(middle, start, end), hidden));
        let is_hidden = distances.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|side| side.1);
        MeshEdge { vertices: ends.to_vec(), kind: if is_hidden { EdgeKind::Seam } else { edge.kind } }
    };
    let segments =
        mesh.edges.iter().flat_map(|edge| edge.vertices.windows(2).map(|ends| segment(edge, ends)));
    mesh.edges = segments.collect();
}

impl Painter<'_> {
    /// Draws a figure's faces. `vacated` are the boxes of those that have changed or gone since the last build.
    pub(in crate::scene) fn faces(
        &self,
        leaves: &[Leaf],
        slots: &[Slot],
        vacated: &[Bounds],
        preview: Preview,
    ) -> Result<Redrawn, Cancelled> {
        if vacated.is_empty() && !slots.iter().any(|slot| matches!(slot, Slot::Face(_))) {
            return Ok(Vec::new());
        }
        let bodies = bodies_of(leaves);
        let each = bodies
            .par_iter()
            .with_max_len(1)
            .map(|members| Body { leaves, slots, members }.draw(self, vacated, preview));
        Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }
}

/// Faces that are sewn together, by the numbers of their leaves.
struct Body<'a> {
    leaves: &'a [Leaf],
    slots: &'a [Slot],
    members: &'a [usize],
}

impl Body<'_> {
    fn bounds(&self, member: usize) -> Bounds {
        match &self.slots[member] {
            // The box of a face that is only read is rough.
            Slot::Face(read) => read.bounds.grown(read.bounds.diagonal() * 0.05),
            Slot::Done(drawn) => drawn.bounds,
            Slot::Due => Bounds::EMPTY,
        }
    }

    /// The faces drawn before whose boxes come within `margin` of any of `boxes`.
    fn near(&self, boxes: impl Iterator<Item = Bounds>, margin: f64) -> FxHashSet<usize> {
        let tree = BoxTree::new(boxes.map(|each| each.grown(margin)));
        let touches = |&member: &usize| {
            let mut any = false;
            tree.touching(&self.bounds(member), |_| any = true);
            any
        };
        self.members
            .iter()
            .copied()
            .filter(|&member| self.slots[member].sewn().is_some())
            .filter(touches)
            .collect()
    }

    fn size(&self) -> f64 {
        let read = |&member: &usize| {
            if let Slot::Face(read) = &self.slots[member] { Some(read.bounds) } else { None }
        };
        Precision::size_of(self.members.iter().filter_map(read))
    }

    fn draw(&self, painter: &Painter, vacated: &[Bounds], preview: Preview) -> Result<Redrawn, Cancelled> {
        let earlier = self.members.iter().find_map(|&member| self.slots[member].sewn());
        let size = earlier.map_or_else(|| self.size(), |(_, sewn)| sewn.size);
        let precision = Precision::new(size, painter.source.doc.global().resolution());
        let is_fresh = |member: &usize| matches!(self.slots[*member], Slot::Face(_));
        let (mut neighbours, mut context) = Default::default();
        if earlier.is_some() {
            let fresh = self.members.iter().copied().filter(is_fresh).map(|member| self.bounds(member));
            neighbours = self.near(fresh.chain(vacated.iter().copied()), precision.max_gap);
            // The neighbours' neighbours are meshed only to sample the edges that they share in the same way.
            context = self.near(neighbours.iter().map(|&member| self.bounds(member)), precision.max_gap);
        }
        let reread: FxHashMap<usize, ReadFace> = context
            .par_iter()
            .filter_map(|&member| {
                Some((member, ReadFace::new(&painter.source.shapes, &self.leaves[member]).ok()?))
            })
            .collect();
        let read = |&member: &usize| match &self.slots[member] {
            Slot::Face(read) => Some((member, &**read)),
            _ => Some((member, reread.get(&member)?)),
        };
        let chosen: Vec<(usize, &ReadFace)> = self.members.iter().filter_map(read).collect();
        let faces: Vec<&Face> = chosen.iter().map(|(_, read)| &read.face).collect();
        let meshes =
            painter.mesher(size).body(&faces, precision, &|face, mesh| preview(chosen[face].0, mesh))?;

        let whole = self.members.iter().filter(|&&member| self.slots[member].sewn().is_some()).count()
            == reread.len();
        let shells = self.shells(&chosen, &meshes, whole);
        let finish = |(face, meshed): (usize, FaceMesh)| {
            let ((member, read), entity_of) =
                (chosen[face], |face: usize| self.leaves[chosen[face].0].entity);
            let leaf = &self.leaves[member];
            let findings = read.findings(leaf).chain(face_findings(face, &meshed, entity_of)).collect();
            let FaceMesh { mut mesh, shell, flipped, .. } = meshed;
            let (shell, turn) = shell.map_or((leaf.entity, false), |shell| shells[&shell]);
            if turn {
                mesh.turn_over();
            }
            hide_edges(&mut mesh, &read.face, hidden_edges(painter.source.doc, leaf.entity));
            let old = self.slots[member].sewn().and_then(|(drawn, _)| drawn.mesh());
            mesh.closed = old.filter(|_| !whole).map_or(mesh.closed, |old| old.closed);
            let mesh = old.filter(|old| ***old == mesh).cloned().unwrap_or_else(|| Arc::new(mesh));
            let leaks = mesh.triangles.is_empty() || mesh.open_edges() > 0;
            let sewn = Sewn { shell, flipped: flipped != turn, leaks, closed: mesh.closed, size };
            (member, Drawn::of_face(leaf, mesh, findings, sewn))
        };
        let is_kept = |&(face, _): &(usize, FaceMesh)| {
            whole || is_fresh(&chosen[face].0) || neighbours.contains(&chosen[face].0)
        };
        let mut redrawn: Redrawn = meshes.into_par_iter().enumerate().filter(is_kept).map(finish).collect();
        if !whole {
            self.settle_closure(&mut redrawn);
        }
        Ok(redrawn)
    }

    /// For each new shell, its name and whether it must turn over to face as the faces round it still do.
    fn shells(
        &self,
        chosen: &[(usize, &ReadFace)],
        meshes: &[FaceMesh],
        whole: bool,
    ) -> FxHashMap<ShellId, (EntityId, bool)> {
        let mut votes: FxHashMap<ShellId, (EntityId, i64)> = FxHashMap::default();
        for (&(member, _), new) in chosen.iter().zip(meshes) {
            let Some(shell) = new.shell else { continue };
            let vote = votes.entry(shell).or_insert((self.leaves[member].entity, 0));
            if let Some((_, old)) = self.slots[member].sewn().filter(|_| !whole) {
                *vote = (old.shell, vote.1 + if old.flipped == new.flipped { -1 } else { 1 });
            }
        }
        votes.into_iter().map(|(shell, (name, vote))| (shell, (name, vote > 0))).collect()
    }

    /// An edit may open or close a shell, and every face of it must say so.
    fn settle_closure(&self, redrawn: &mut Redrawn) {
        let new = || redrawn.iter().filter_map(|(_, drawn)| drawn.sewn);
        let mut is_closed: FxHashMap<EntityId, bool> = new().map(|sewn| (sewn.shell, true)).collect();
        let known: FxHashSet<usize> = redrawn.iter().map(|(member, _)| *member).collect();
        let old = self.members.iter().filter_map(|&member| Some((member, self.slots[member].sewn()?)));
        let others: Vec<_> = old
            .filter(|(member, (_, sewn))| is_closed.contains_key(&sewn.shell) && !known.contains(member))
            .collect();
        for sewn in new().chain(others.iter().map(|(_, (_, sewn))| *sewn)).filter(|sewn| sewn.leaks) {
            is_closed.insert(sewn.shell, false);
        }
        let corrected = |member: usize, drawn: &Drawn| {
            let sewn = drawn.sewn.filter(|sewn| sewn.closed != is_closed[&sewn.shell])?;
            let (closed, findings) = (!sewn.closed, drawn.findings.clone());
            let mesh = Arc::new(Mesh { closed, ..Mesh::clone(drawn.mesh()?) });
            Some(Drawn::of_face(&self.leaves[member], mesh, findings, Sewn { closed, ..sewn }))
        };
        for (member, drawn) in redrawn.iter_mut() {
            if let Some(correct) = corrected(*member, drawn) {
                *drawn = correct;
            }
        }
        redrawn.extend(
            others.iter().filter_map(|&(member, (drawn, _))| Some((member, corrected(member, drawn)?))),
        );
    }
}
