//! Meshing faces that belong together: edges first, then faces, then which way they point.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon::prelude::*;

use super::interior::{Border, Filled, fill};
use super::orient::{EdgeUse, orient};
use super::outline::Outline;
use super::sewing::{Stitch, sew};
use super::{Mesh, PointBudget, Precision, Repair};
use crate::geometry::Face;
use crate::progress::{Cancelled, Progress};

/// How often sides that cross are sampled more finely before the crossing is taken to be real.
const MAX_RESAMPLINGS: usize = 3;
/// Sides with more samples than this are not crossing for want of them.
const MAX_RESAMPLED: usize = 2000;

pub(crate) struct FaceMesh {
    pub(crate) mesh: Mesh,
    /// The same for faces that are sewn into one shell.
    pub(crate) shell: usize,
    /// Whether it was turned over to agree with the shell.
    pub(crate) flipped: bool,
    pub(crate) repairs: Vec<Repair>,
}

/// What all the bodies of one scene share.
#[derive(Clone, Copy)]
pub(crate) struct Mesher<'a> {
    pub(crate) precision: Precision,
    pub(crate) budget: &'a PointBudget,
    /// Advanced by two for each face of a body.
    pub(crate) progress: &'a Progress,
}

impl Mesher<'_> {
    /// One mesh for each face. `preview` sees each as soon as it exists, before it is turned outward.
    pub(crate) fn body(
        &self,
        faces: &[&Face],
        preview: &(dyn Fn(usize, &Mesh) + Sync),
    ) -> Result<Vec<FaceMesh>, Cancelled> {
        let outline_of = |face: usize| {
            self.progress.check()?;
            self.progress.advance(1);
            let (face, precision) = (faces[face], self.precision);
            Ok(guarded(|| Outline::new(face, precision)).unwrap_or_else(|| Outline::empty(face, precision)))
        };
        let each_face = || (0..faces.len()).into_par_iter().with_max_len(batch_size(faces.len()));
        let mut outlines: Vec<Outline> = each_face().map(outline_of).collect::<Result<_, Cancelled>>()?;
        let stitches = sew(&mut outlines, self.precision);

        let fill_face = |outlines: &[Outline], face: usize, budget: &PointBudget| {
            self.progress.check()?;
            let border = || Border::new(outlines, face, &stitches[face]);
            let mut filled =
                guarded(|| fill(&outlines[face], &mut border(), budget)).unwrap_or_else(|| Filled {
                    repairs: vec![Repair::OutlineOnly],
                    ..guarded(|| border().edges_alone()).unwrap_or_default()
                });
            if faces[face].reversed {
                filled.mesh.turn_over();
            }
            Ok(filled)
        };
        let first_fill = |face: usize| {
            let filled = fill_face(&outlines, face, self.budget)?;
            preview(face, &filled.mesh);
            self.progress.advance(1);
            Ok(filled)
        };
        let mut filled: Vec<Filled> = each_face().map(first_fill).collect::<Result<_, Cancelled>>()?;
        for _ in 0..MAX_RESAMPLINGS {
            let changed = resample_crossed(&mut outlines, &stitches, &filled);
            let again = changed
                .par_iter()
                .map(|&face| fill_face(&outlines, face, &self.budget.uncharged()))
                .collect::<Result<Vec<_>, Cancelled>>()?;
            changed.into_iter().zip(again).for_each(|(face, again)| filled[face] = again);
        }

        let mut uses = Vec::new();
        for (face, outline) in outlines.iter().enumerate() {
            for (side, stitch) in
                outline.sides.iter().zip(&stitches[face]).filter(|(_, stitch)| stitch.leader.is_some())
            {
                let forward = filled[face].forward.get(side.ring).is_none_or(|&forward| forward);
                uses.push(EdgeUse {
                    edge: stitch.edge,
                    face,
                    along: forward ^ stitch.opposed ^ faces[face].reversed,
                });
            }
        }
        let facings = orient(&filled.iter().map(|each| &each.mesh).collect::<Vec<_>>(), uses);
        let finish = |((mut filled, outline), facing): ((Filled, Outline), super::orient::Facing)| {
            if facing.flip {
                filled.mesh.turn_over();
            }
            filled.mesh.closed = facing.closed;
            let crossing = (!filled.crossed.is_empty()).then_some(Repair::Crossing);
            let repairs = outline.repairs.into_iter().chain(crossing).chain(filled.repairs).collect();
            FaceMesh { mesh: filled.mesh, shell: facing.shell, flipped: facing.flip, repairs }
        };
        Ok(filled.into_par_iter().zip(outlines).zip(facings).map(finish).collect())
    }
}

/// How many of `count` faces a thread takes at once. Among few, one may be most of the work.
pub(crate) fn batch_size(count: usize) -> usize {
    count / 256 + 1
}

/// A bug in the mesher costs one face, not the model and the user's edits.
pub(super) fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

/// Doubles the samples of each edge that crosses another, and gives the faces that have such an edge.
fn resample_crossed(outlines: &mut [Outline], stitches: &[Vec<Stitch>], filled: &[Filled]) -> Vec<usize> {
    let crossed = filled
        .iter()
        .zip(stitches)
        .flat_map(|(filled, stitches)| filled.crossed.iter().map(|&side| stitches[side]));
    let mut edges: Vec<_> = crossed.filter_map(|stitch| Some((stitch.edge, stitch.leader?))).collect();
    edges.sort_unstable_by_key(|&(edge, _)| edge);
    edges.dedup();
    edges.retain(|(_, leader)| outlines[leader.face].sides[leader.side].samples.len() < MAX_RESAMPLED);
    if edges.is_empty() {
        return Vec::new();
    }
    for (_, leader) in &edges {
        let Outline { ground, sides, .. } = &mut outlines[leader.face];
        ground.bisect(&mut sides[leader.side]);
    }
    let changed = |stitch: &Stitch| edges.binary_search_by_key(&stitch.edge, |&(edge, _)| edge).is_ok();
    (0..stitches.len()).filter(|&face| stitches[face].iter().any(changed)).collect()
}
