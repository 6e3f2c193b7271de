//! Meshing faces that belong together: edges first, then faces, then which way they point.

use rayon::prelude::*;

use super::budget::PointBudget;
use super::edges::EdgePoints;
use super::interior::{Border, Filled, Seam, fill};
use super::model::Mesh;
use super::repair::Repair;
use crate::brep::{self, Brep, EdgeId, EdgeKind, FaceId, Facets, Id, Precision, ShellId, guarded};
use crate::geometry::{Face, Tolerance};
use crate::progress::{Cancelled, Progress, batch_size};

/// How often edges that cross are sampled more finely before the crossing is taken to be real.
const MAX_RESAMPLINGS: usize = 3;

pub(crate) struct FaceMesh {
    pub(crate) mesh: Mesh,
    pub(crate) shell: Option<ShellId>,
    /// Whether it was turned over to agree with the shell.
    pub(crate) flipped: bool,
    /// The earlier face that it repeats.
    pub(crate) twin: Option<FaceId>,
    pub(crate) repairs: Vec<Repair>,
}

/// What all the bodies of one scene share.
#[derive(Clone, Copy)]
pub(crate) struct Mesher<'a> {
    pub(crate) tolerance: Tolerance,
    pub(crate) budget: &'a PointBudget,
    /// Advanced by one for each face that is sewn, and one for each that is meshed.
    pub(crate) progress: &'a Progress,
}

/// Sees each face's mesh as soon as it exists, before it is turned outward.
pub(crate) type Preview<'a> = &'a (dyn Fn(usize, &Mesh) + Sync);

impl Mesher<'_> {
    /// Sews the faces, and gives a mesh for each.
    pub(crate) fn body(
        &self,
        faces: &[&Face],
        precision: Precision,
        preview: Preview,
    ) -> Result<Vec<FaceMesh>, Cancelled> {
        let mut brep = Brep::sew(faces, precision, self.progress)?;
        let meshes = self.orient_and_mesh(&mut brep, preview)?;
        // Many small allocations, and freeing them is work enough to share.
        brep.coedges.into_vec().into_par_iter().with_min_len(4000).for_each(drop);
        Ok(meshes)
    }

    /// Gives an outward mesh for each face. Their triangles tell `brep` which way is out.
    pub(crate) fn orient_and_mesh(
        &self,
        brep: &mut Brep,
        preview: Preview,
    ) -> Result<Vec<FaceMesh>, Cancelled> {
        let filled = self.fill_all(brep, preview)?;
        let facets = filled
            .iter()
            .map(|each| Facets { positions: &each.mesh.positions, triangles: &each.mesh.triangles });
        brep.orient(&facets.collect::<Vec<_>>());
        let is_closed = |face: FaceId| brep.faces[face].shell.is_some_and(|shell| brep.shells[shell].closed);
        let finish = |(n, Filled { mut mesh, crossed, repairs }): (usize, Filled)| {
            let id = FaceId::new(n);
            let (face, flipped) = (&brep.faces[id], brep.is_turned(id));
            if flipped {
                mesh.turn_over();
            }
            mesh.closed = is_closed(id);
            mesh.spare = face.twin.is_some_and(is_closed);
            mesh.edges.iter_mut().filter(|_| mesh.spare).for_each(|edge| edge.kind = EdgeKind::Shared);
            let crossing = (!crossed.is_empty()).then_some(Repair::Crossing);
            let repairs =
                face.repairs.iter().copied().map(Repair::Trims).chain(crossing).chain(repairs).collect();
            FaceMesh { mesh, shell: face.shell, flipped, twin: face.twin, repairs }
        };
        Ok(filled.into_par_iter().enumerate().map(finish).collect())
    }

    fn fill_all(&self, brep: &Brep, preview: Preview) -> Result<Vec<Filled>, Cancelled> {
        let each_face = || {
            (0..brep.faces.len()).into_par_iter().with_max_len(batch_size(brep.faces.len())).map(FaceId::new)
        };
        let mut edges = EdgePoints::new(brep, self.tolerance, self.progress);
        let seam_of = |face: FaceId| guarded(|| Seam::of(&edges, face)).flatten().unzip();
        let (seams, stops): (Vec<Option<Seam>>, Vec<_>) = each_face().map(seam_of).unzip();
        edges.add(stops.into_iter().flatten().flatten());

        let first_fill = |face: FaceId| {
            let filled = self.fill_face(&edges, face, seams[face.index()], self.budget)?;
            preview(face.index(), &filled.mesh);
            self.progress.advance(1);
            Ok(filled)
        };
        let mut filled: Vec<Filled> = each_face().map(first_fill).collect::<Result<_, Cancelled>>()?;
        for _ in 0..MAX_RESAMPLINGS {
            let changed = double_crossed_edges(&mut edges, &filled);
            let refill =
                |&face: &FaceId| self.fill_face(&edges, face, seams[face.index()], &self.budget.uncharged());
            let again = changed.par_iter().map(refill).collect::<Result<Vec<_>, Cancelled>>()?;
            changed.into_iter().zip(again).for_each(|(face, again)| filled[face.index()] = again);
        }
        Ok(filled)
    }

    fn fill_face(
        &self,
        edges: &EdgePoints,
        id: FaceId,
        seam: Option<Seam>,
        budget: &PointBudget,
    ) -> Result<Filled, Cancelled> {
        self.progress.check()?;
        let face = &edges.brep.faces[id];
        if face.repairs.contains(&brep::Repair::Vanished) {
            return Ok(Filled::default());
        }
        let on_surface = || {
            let whole = Border::new(edges, id);
            let mut border = match seam {
                Some(seam) => seam.cut_open(&whole, &face.support, self.tolerance),
                None => whole,
            };
            fill(&face.support, &mut border, self.tolerance, budget)
        };
        let mut filled = guarded(on_surface).unwrap_or_else(|| Filled {
            repairs: vec![Repair::OutlineOnly],
            ..guarded(|| Border::new(edges, id).edges_alone()).unwrap_or_default()
        });
        if face.source.reversed {
            filled.mesh.turn_over();
        }
        Ok(filled)
    }
}

/// Doubles the points of each edge that crosses another, and gives the faces that have such an edge.
fn double_crossed_edges(edges: &mut EdgePoints, filled: &[Filled]) -> Vec<FaceId> {
    let brep = edges.brep;
    let mut crossed: Vec<EdgeId> = filled.iter().flat_map(|each| each.crossed.iter().copied()).collect();
    crossed.sort_unstable();
    crossed.dedup();
    crossed.retain(|&edge| edges.double(edge));
    let coedges = crossed.into_iter().flat_map(|edge| brep.edges[edge].coedges());
    let mut faces: Vec<FaceId> = coedges.map(|coedge| brep.coedges[coedge].face).collect();
    faces.sort_unstable();
    faces.dedup();
    faces
}
