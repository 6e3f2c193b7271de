//! The faces of a figure's leaves, the bodies that they are sewn into, and the findings about them.

use rustc_hash::FxHashMap;

use crate::assembly::{Leaf, Role};
use crate::brep::Id;
use crate::geometry::{Bounds, Face};
use crate::iges::{Code, EntityId, Finding};
use crate::mesh::{FaceMesh, Repair};
use crate::shapes::Shapes;

pub(in crate::scene) struct ReadFace {
    /// In its part's space.
    pub(in crate::scene) face: Face,
    pub(in crate::scene) bounds: Bounds,
    repairs: Vec<Finding>,
}

impl ReadFace {
    pub(in crate::scene) fn new(shapes: &Shapes, leaf: &Leaf) -> Result<Self, Finding> {
        let mut reader = shapes.reader();
        let mut face = reader.face(leaf.entity)?;
        face.reversed ^= matches!(leaf.role, Role::Face { reversed: true, .. });
        face.transform(&leaf.matrix());
        reader.repairs.dedup();
        Ok(Self { bounds: face.rough_bounds(), face, repairs: reader.repairs })
    }

    pub(in crate::scene) fn findings(&self, leaf: &Leaf) -> impl Iterator<Item = Finding> {
        self.repairs.iter().map(|repair| told_of(leaf, repair.clone(), ""))
    }
}

/// A finding about a leaf or one of its children as one about the leaf, which is what the user sees.
pub(in crate::scene) fn told_of(leaf: &Leaf, finding: Finding, lead: &str) -> Finding {
    let child = finding.entity.filter(|&child| child != leaf.entity);
    let place = child.map_or(String::new(), |child| format!("in {child}, "));
    Finding { message: format!("{lead}{place}{}", finding.message), ..finding }.on(leaf.entity)
}

/// The numbers of the faces among `leaves`, in the groups that are sewn together.
pub(in crate::scene) fn bodies_of(leaves: &[Leaf]) -> Vec<Vec<usize>> {
    let mut bodies: FxHashMap<Option<EntityId>, Vec<usize>> = FxHashMap::default();
    for (n, leaf) in leaves.iter().enumerate() {
        if let Role::Face { body, .. } = leaf.role {
            bodies.entry(body).or_default().push(n);
        }
    }
    bodies.into_values().collect()
}

/// What sewing and meshing found on face number `face` of a body.
pub(in crate::scene) fn face_findings(
    face: usize,
    meshed: &FaceMesh,
    entity_of: impl Fn(usize) -> EntityId,
) -> Vec<Finding> {
    let of_repair = |repair: &Repair| {
        let code = if *repair == Repair::OutlineOnly { Code::FaceNotMeshed } else { Code::FaceRepaired };
        Finding::new(code, repair.to_string())
    };
    let doubled = meshed.twin.map(|twin| {
        let fate = if meshed.mesh.spare { "is left out of the solid" } else { "is joined to no other" };
        Finding::new(
            Code::FaceDoubled,
            format!("it repeats the face {}, and {fate}", entity_of(twin.index())),
        )
    });
    let mut all: Vec<_> =
        meshed.repairs.iter().map(of_repair).chain(doubled).map(|each| each.on(entity_of(face))).collect();
    all.dedup();
    all
}
