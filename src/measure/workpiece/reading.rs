//! The bodies of a document as workpieces, with the places where they are shown.

use std::path::Path;
use std::sync::Arc;

use glam::DAffine3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::booleans::boolean_meshes;
use super::piece::{Facing, Gap, Workpiece};
use crate::assembly::{Assembly, Figure, Leaf, Roots, Scope, Source};
use crate::brep::mass::{Moments, Region};
use crate::brep::{Body, Brep, FaceId, FreeEdge, Id};
use crate::files::References;
use crate::iges::{Document, EntityId, Finding};
use crate::mesh::Mesh;
use crate::progress::{Cancelled, Progress};
use crate::scene::exact::{FaceGroup, Healing, SewnGroup, face_groups};

/// How many triangles all placed copies may have together, to be made one workpiece.
const MAX_PLACED_TRIANGLES: usize = 5_000_000;

pub(crate) struct Bodies {
    pub(crate) each: Vec<Placed>,
    pub(crate) mm_per_unit: f64,
    /// What was repaired or left out.
    pub(crate) findings: Vec<Finding>,
}

/// A body in the space of its figure.
pub(crate) struct Placed {
    pub(in crate::measure) workpiece: Workpiece,
    pub(in crate::measure) name: Option<String>,
    /// Its solid, or else its faces.
    pub(in crate::measure) entities: Arc<[EntityId]>,
    pub(in crate::measure) placements: Arc<[Placement]>,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    pub(in crate::measure) instance: usize,
    pub(in crate::measure) matrix: DAffine3,
}

/// A body of a figure, with the leaf that draws each of its faces.
pub(in crate::measure) struct Found<'l> {
    pub(in crate::measure) workpiece: Workpiece,
    pub(in crate::measure) leaves: Vec<&'l Leaf>,
    solid: Option<EntityId>,
}

#[derive(Debug, thiserror::Error)]
#[error("its placed copies have more than {MAX_PLACED_TRIANGLES} triangles")]
pub(crate) struct TooManyCopies;

impl Bodies {
    /// Of the whole model, or `only` of these entities. External references are looked for in `folder`.
    pub(crate) fn read(
        doc: &Document,
        only: Option<&[EntityId]>,
        folder: Option<&Path>,
        healing: &Healing,
        progress: &Progress,
    ) -> Result<Self, Cancelled> {
        let assembly = assembly(doc, only, folder);
        let mut placements = vec![Vec::new(); assembly.figures.len()];
        for (instance, each) in assembly.instances.iter().enumerate() {
            let matrix = each.world_from_part;
            let is_sound = matrix.is_finite() && matrix.matrix3.determinant().is_normal();
            placements[each.part].extend(is_sound.then_some(Placement { instance, matrix }));
        }
        progress
            .begin("Finding bodies", 2 * assembly.figures.iter().map(|it| it.leaves.len()).sum::<usize>());
        let of_figure = |(figure, placements): (&Figure, Vec<Placement>)| {
            let source = &assembly.sources[figure.source];
            let (found, findings) = bodies_in(source, figure, &|_| true, healing, progress)?;
            let findings: Vec<_> = findings.into_iter().map(|finding| source.locate(finding)).collect();
            Ok((named(found, source, figure, placements.into()), findings))
        };
        let shown =
            assembly.figures.par_iter().zip(placements).filter(|(_, placements)| !placements.is_empty());
        let read: Vec<_> = shown.map(of_figure).collect::<Result<_, Cancelled>>()?;
        let global = assembly.sources[0].doc.global();
        let mm_per_unit = global.mm_per_unit() / global.scale();
        let mut all = Self { each: Vec::new(), mm_per_unit, findings: assembly.findings.clone() };
        for (bodies, findings) in read {
            all.each.extend(bodies);
            all.findings.extend(findings);
        }
        Ok(all)
    }

    /// Every copy in its place, in units of `mm_per_unit`.
    pub(crate) fn into_heap(self, mm_per_unit: f64) -> Result<Workpiece, TooManyCopies> {
        let triangles = |body: &Placed| {
            let each: usize = body.workpiece.faces.iter().map(|face| face.mesh.triangles.len()).sum();
            each.saturating_mul(body.placements.len())
        };
        if self.each.iter().map(triangles).fold(0, usize::saturating_add) > MAX_PLACED_TRIANGLES {
            return Err(TooManyCopies);
        }
        let scaling = DAffine3::from_scale(glam::DVec3::splat(self.mm_per_unit / mm_per_unit));
        let copies = |Placed { workpiece, placements, .. }| {
            std::iter::repeat_n(workpiece, placements.len()).enumerate().map(
                move |(n, mut copy): (_, Workpiece)| {
                    copy.transform(&(scaling * placements[n].matrix));
                    copy
                },
            )
        };
        Ok(Workpiece::heap(self.each.into_iter().flat_map(copies)))
    }
}

pub(in crate::measure) fn assembly(
    doc: &Document,
    only: Option<&[EntityId]>,
    folder: Option<&Path>,
) -> Assembly {
    let with = |scope: Scope| Assembly::new(doc, scope, folder, &mut References::default());
    only.map_or_else(|| with(Scope::Model(&Roots::new(doc))), |only| with(Scope::Only(only)))
}

fn named(found: Vec<Found>, source: &Source, figure: &Figure, placements: Arc<[Placement]>) -> Vec<Placed> {
    let mut owned = FxHashMap::<EntityId, usize>::default();
    figure.leaves.iter().for_each(|leaf| *owned.entry(leaf.owner).or_default() += 1);
    let (doc, is_alone) = (&source.doc, found.len() == 1);
    let of_figure = figure.definition.and_then(|definition| doc.name(definition));
    let placed = |Found { mut workpiece, mut leaves, solid }| {
        leaves.dedup_by(|a: &mut &Leaf, b| std::ptr::eq(*a, *b));
        let owner = Some(leaves[0].owner);
        let owner =
            owner.filter(|&it| owned[&it] == leaves.len() && leaves.iter().all(|leaf| leaf.owner == it));
        let own = solid.and_then(|solid| doc.name(solid));
        let name = if is_alone { of_figure.clone().or(own) } else { own.or(of_figure.clone()) };
        let entities = owner.map_or_else(|| leaves.iter().map(|leaf| leaf.entity).collect(), |it| vec![it]);
        let mut entities: Vec<_> = entities.into_iter().map(|entity| source.shown_as(entity)).collect();
        entities.dedup();
        workpiece.faces.iter_mut().for_each(|face| face.entity = source.shown_as(face.entity));
        Placed { workpiece, name, entities: entities.into(), placements: placements.clone() }
    };
    found.into_iter().map(placed).collect()
}

/// The bodies that have a `wanted` leaf.
pub(in crate::measure) fn bodies_in<'l>(
    source: &Source,
    figure: &'l Figure,
    wanted: &(dyn Fn(&Leaf) -> bool + Sync),
    healing: &Healing,
    progress: &Progress,
) -> Result<(Vec<Found<'l>>, Vec<Finding>), Cancelled> {
    let of_group = |group: FaceGroup<'l>| {
        let SewnGroup { brep, meshes, findings } = group.sew(healing, progress)?;
        let mut gaps = FxHashMap::<FaceId, Vec<Gap>>::default();
        for FreeEdge { edge, face, place, nearest } in brep.free_edges() {
            let entity = |face: FaceId| source.shown_as(group.leaves[face.index()].entity);
            let bounds = brep.coedges[brep.edges[edge].first].side.bounds();
            let nearest = nearest.map(|(other, width)| (entity(other), width));
            gaps.entry(face).or_default().push(Gap { face: entity(face), place, bounds, nearest });
        }
        // An open shell of a solid may have been meant as a void in the closed one.
        let is_whole = group.solid.is_none() || brep.shells.iter().all(|shell| shell.closed);
        let of_body = |body: &Body| {
            progress.check()?;
            let shells = [body.shell].into_iter().chain(body.voids.iter().copied());
            let mut faces: Vec<FaceId> = shells.flat_map(|shell| brep.shells[shell].faces.clone()).collect();
            faces.sort_unstable();
            let leaves: Vec<&Leaf> = faces.iter().map(|face| group.leaves[face.index()]).collect();
            let is_wanted = leaves.iter().any(|leaf| wanted(leaf));
            let workpiece = is_wanted.then(|| {
                let gaps = faces.iter().filter_map(|face| gaps.get(face)).flatten().copied().collect();
                let (closed, slack) =
                    (is_whole && brep.shells[body.shell].closed, 1.25 * brep.precision.guide.chord);
                Workpiece::new(facings(&brep, &faces, &leaves, &meshes), closed, gaps, slack)
            });
            Ok(workpiece.map(|workpiece| Found { workpiece, leaves, solid: group.solid }))
        };
        let found: Vec<_> = brep.bodies.par_iter().map(of_body).collect::<Result<_, Cancelled>>()?;
        Ok((found, [group.findings.clone(), findings].concat()))
    };
    let is_wanted =
        |group: &FaceGroup| group.leaves.is_empty() || group.leaves.iter().any(|leaf| wanted(leaf));
    let groups = face_groups(source, figure).into_par_iter().filter(is_wanted);
    let (mut found, mut findings) = (Vec::new(), Vec::new());
    for (bodies, more) in groups.map(of_group).collect::<Result<Vec<_>, Cancelled>>()? {
        found.extend(bodies.into_iter().flatten());
        findings.extend(more);
    }
    for (leaf, result) in boolean_meshes(source, figure, wanted, progress)? {
        match result {
            Ok((mesh, chord)) => {
                let closed = mesh.closed;
                let workpiece = Workpiece::new(vec![facing(leaf, mesh)], closed, Vec::new(), chord);
                found.push(Found { workpiece, leaves: vec![leaf], solid: Some(leaf.entity) });
            }
            Err(fault) => findings.push(fault),
        }
    }
    found.retain(|body| body.workpiece.faces.iter().any(|face| !face.mesh.triangles.is_empty()));
    Ok((found, findings))
}

fn facing(leaf: &Leaf, mesh: Mesh) -> Facing {
    Facing { entity: leaf.entity, mesh, region: None, neighbours: Vec::new(), moments: Moments::ZERO }
}

/// `faces` rise.
fn facings(brep: &Brep, faces: &[FaceId], leaves: &[&Leaf], meshes: &[Mesh]) -> Vec<Facing> {
    let beyond = |coedge| faces.binary_search(&brep.coedges[brep.partner(coedge)?].face).ok();
    let of_face = |(&face, leaf): (&FaceId, &&Leaf)| Facing {
        region: Region::new(brep, face),
        neighbours: brep.coedges_of(face).map(beyond).collect(),
        ..facing(leaf, meshes[face.index()].clone())
    };
    faces.par_iter().zip(leaves).map(of_face).collect()
}
