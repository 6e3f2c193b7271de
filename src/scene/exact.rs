//! A figure's faces as exact bodies, for exports and measurements. They are sewn as they are for drawing.

use glam::DAffine3;
use rayon::prelude::*;

use super::draw::{ReadFace, bodies_of, face_findings};
use super::options::Options;
use crate::assembly::{Figure, Leaf, Role, Source};
use crate::brep::{Brep, Id, Precision};
use crate::geometry::{Face, Tolerance, greatest_stretch};
use crate::iges::{EntityId, Finding};
use crate::mesh::{Mesh, Mesher, PointBudget};
use crate::progress::{Cancelled, Progress};
use crate::shapes::Shapes;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Healing {
    /// The widest gap that is closed, in the file's units; by default it follows from the body's size.
    pub(crate) max_gap: Option<f64>,
}

/// Faces that are sewn together, in their part's space: those of one solid, or all the loose ones.
pub(crate) struct FaceGroup<'l> {
    pub(crate) faces: Vec<Face>,
    /// For each face, the leaf that draws it; for a cap, that of a face beside it.
    pub(crate) leaves: Vec<&'l Leaf>,
    /// The solid or shell; none for loose faces.
    pub(crate) solid: Option<EntityId>,
    /// Why faces are missing, and what reading the others repaired.
    pub(crate) findings: Vec<Finding>,
    precision: Precision,
}

pub(crate) struct SewnGroup<'g> {
    pub(crate) brep: Brep<'g>,
    /// One for each face: outward, and about as fine as the default.
    pub(crate) meshes: Vec<Mesh>,
    /// What sewing and meshing repaired.
    pub(crate) findings: Vec<Finding>,
}

/// In the order of their first leaves. Boolean trees have no exact faces, and are not among them.
pub(crate) fn face_groups<'l>(source: &Source, figure: &'l Figure) -> Vec<FaceGroup<'l>> {
    let (shapes, resolution) = (Shapes::new(&source.doc), source.doc.global().resolution());
    let of_faces = |members: Vec<usize>| {
        let leaves: Vec<&Leaf> = members.iter().map(|&n| &figure.leaves[n]).collect();
        let read: Vec<_> = leaves.par_iter().map(|leaf| ReadFace::new(&shapes, leaf)).collect();
        let boxes = read.iter().flatten().map(|read| read.bounds);
        let solid = if let Role::Face { body, .. } = leaves[0].role { body } else { None };
        let mut group = FaceGroup::empty(solid, Precision::new(Precision::size_of(boxes), resolution));
        for (leaf, read) in leaves.into_iter().zip(read) {
            match read {
                Ok(read) => {
                    group.findings.extend(read.findings(leaf));
                    group.add(read.face, leaf);
                }
                Err(fault) => group.findings.push(left_out(fault, leaf)),
            }
        }
        (members[0], group)
    };
    let of_primitive = |(n, leaf): (usize, &'l Leaf)| {
        let (mut faces, fault) = match shapes.reader().primitive(leaf.entity) {
            Ok(faces) => (faces, None),
            Err(fault) => (Vec::new(), Some(left_out(fault, leaf))),
        };
        faces.iter_mut().for_each(|face| face.transform(&leaf.matrix()));
        let size = Precision::size_of(faces.iter().map(Face::rough_bounds));
        let mut group = FaceGroup::empty(Some(leaf.entity), Precision::new(size, 0.0));
        faces.into_iter().for_each(|face| group.add(face, leaf));
        group.findings.extend(fault);
        (n, group)
    };
    let is_exact =
        |(_, leaf): &(usize, &Leaf)| leaf.role == Role::Solid && source.doc.entry(leaf.entity).is_primitive();
    let primitives = figure.leaves.par_iter().enumerate().filter(is_exact).map(of_primitive);
    let mut groups: Vec<_> =
        bodies_of(&figure.leaves).into_par_iter().map(of_faces).chain(primitives).collect();
    groups.sort_by_key(|&(first, _)| first);
    groups.into_iter().map(|(_, group)| group).collect()
}

fn left_out(fault: Finding, leaf: &Leaf) -> Finding {
    super::draw::told_of(leaf, fault, "it is left out: ")
}

impl<'l> FaceGroup<'l> {
    fn empty(solid: Option<EntityId>, precision: Precision) -> Self {
        Self { faces: Vec::new(), leaves: Vec::new(), solid, findings: Vec::new(), precision }
    }

    fn add(&mut self, face: Face, leaf: &'l Leaf) {
        self.faces.push(face);
        self.leaves.push(leaf);
    }

    /// For a part that is placed by more than a rigid motion.
    pub(crate) fn transform(&mut self, matrix: &DAffine3) {
        if *matrix != DAffine3::IDENTITY {
            self.faces.iter_mut().for_each(|face| face.transform(matrix));
            let stretch = greatest_stretch(matrix);
            self.precision = Precision::new(self.precision.size * stretch, self.precision.gap * stretch);
        }
    }

    fn unoriented(&self, healing: &Healing, progress: &Progress) -> Result<Brep<'_>, Cancelled> {
        let precision =
            Precision { max_gap: healing.max_gap.unwrap_or(self.precision.max_gap), ..self.precision };
        Brep::sew(&self.faces.iter().collect::<Vec<_>>(), precision, progress)
    }

    /// Advances `progress` by two for each face.
    pub(crate) fn sew(&self, healing: &Healing, progress: &Progress) -> Result<SewnGroup<'_>, Cancelled> {
        let mut brep = self.unoriented(healing, progress)?;
        let tolerance = Tolerance { chord: 1.25 * self.precision.guide.chord, ..self.precision.guide };
        let mesher = Mesher { tolerance, budget: &PointBudget::new(Options::default().max_points), progress };
        let meshed = mesher.orient_and_mesh(&mut brep, &|_, _| ())?;
        let entity_of = |face: usize| self.leaves[face].entity;
        let findings =
            meshed.iter().enumerate().flat_map(|(face, each)| face_findings(face, each, entity_of)).collect();
        Ok(SewnGroup { brep, findings, meshes: meshed.into_iter().map(|each| each.mesh).collect() })
    }

    /// Adds a face across each flat opening, after the others, and tells how many.
    pub(crate) fn fill_holes(&mut self, healing: &Healing, progress: &Progress) -> Result<usize, Cancelled> {
        let caps = self.unoriented(healing, progress)?.caps();
        let count = caps.len();
        caps.into_iter().for_each(|(cap, beside)| self.add(cap, self.leaves[beside.index()]));
        Ok(count)
    }
}
