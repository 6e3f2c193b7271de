//! Boolean operations on meshed solids.

use glam::{DVec3, Vec3};
use manifold_rust::manifold::Manifold;
use manifold_rust::types::MeshGL64;
use rustc_hash::FxHashMap;

use super::body::Mesher;
use super::model::{Mesh, MeshEdge, position_key};
use crate::brep::{EdgeKind, Precision, encloses, guarded};
use crate::geometry::{Face, SolidStep, Tolerance};
use crate::progress::Cancelled;

/// Position, normal, and the number of the face, which tells afterwards where the edges are.
const PROPERTIES: usize = 7;

/// The finest chord, as a share of an operand's size. A tool may dwarf the solid that it cuts.
const FINEST_CHORD: f64 = 1e-7;

/// A union less another. Long runs of either are evaluated together, which is far quicker than one by one.
struct Pending {
    joined: Vec<Manifold>,
    removed: Vec<Manifold>,
}

impl Mesher<'_> {
    /// The solid that `steps` make, and true; or if an operand is not closed, all the operands and false.
    pub(crate) fn solid(&self, steps: &[SolidStep]) -> Result<(Mesh, bool), Cancelled> {
        let mut operands = Vec::new();
        for step in steps {
            if let SolidStep::Operand(faces) = step {
                let size = SolidStep::rough_bounds(std::slice::from_ref(step)).diagonal();
                let tolerance =
                    Tolerance { chord: self.tolerance.chord.max(size * FINEST_CHORD), ..self.tolerance };
                let mesher = Self { tolerance, ..*self };
                let meshed = mesher.body(
                    &faces.iter().collect::<Vec<&Face>>(),
                    Precision::new(size, 0.0),
                    &|_, _| (),
                )?;
                operands.push(
                    meshed.into_iter().map(|face| face.mesh).filter(|mesh| !mesh.spare).collect::<Vec<_>>(),
                );
            }
        }
        let evaluated =
            (steps.len() > 1).then(|| guarded(|| self.evaluate(steps, &operands)).flatten()).flatten();
        self.progress.check()?;
        Ok(match evaluated {
            Some(mesh) => (mesh, true),
            None => (merged(operands.iter().flatten()), steps.len() == 1),
        })
    }

    fn evaluate(&self, steps: &[SolidStep], operands: &[Vec<Mesh>]) -> Option<Mesh> {
        let (mut stack, mut operands, mut faces) = (Vec::<Pending>::new(), operands.iter(), 0);
        for step in steps {
            self.progress.check().ok()?;
            let result = match step {
                SolidStep::Operand(_) => to_manifold(operands.next()?, &mut faces)?.into(),
                SolidStep::PieceAt(point) => piece_at(stack.pop()?.evaluate(), *point).into(),
                SolidStep::Intersection => {
                    stack.pop()?.evaluate().intersection(&stack.pop()?.evaluate()).into()
                }
                SolidStep::Union | SolidStep::Difference => {
                    let (later, mut earlier) = (stack.pop()?.into_union(), stack.pop()?);
                    if *step == SolidStep::Union {
                        earlier = Pending { joined: earlier.into_union(), removed: Vec::new() };
                        earlier.joined.extend(later);
                    } else {
                        earlier.removed.extend(later);
                    }
                    earlier
                }
            };
            stack.push(result);
        }
        Some(from_manifold(&stack.pop()?.evaluate()))
    }
}

impl From<Manifold> for Pending {
    fn from(solid: Manifold) -> Self {
        Self { joined: vec![solid], removed: Vec::new() }
    }
}

impl Pending {
    fn evaluate(self) -> Manifold {
        if self.removed.is_empty() {
            union(&self.joined)
        } else {
            union(&self.joined).difference(&union(&self.removed))
        }
    }

    fn into_union(self) -> Vec<Manifold> {
        if self.removed.is_empty() { self.joined } else { vec![self.evaluate()] }
    }
}

/// In halves, so that no operand is gone through more than a few times.
fn union(all: &[Manifold]) -> Manifold {
    match all {
        [] => Manifold::empty(),
        [only] => only.clone(),
        _ => {
            let (earlier, later) = all.split_at(all.len() / 2);
            let (earlier, later) = rayon::join(|| union(earlier), || union(later));
            earlier.union(&later)
        }
    }
}

fn merged<'m>(faces: impl Iterator<Item = &'m Mesh>) -> Mesh {
    let mut all = Mesh { closed: true, ..Mesh::default() };
    for face in faces {
        let first = all.positions.len() as u32;
        all.positions.extend(&face.positions);
        all.normals.extend(&face.normals);
        all.triangles.extend(face.triangles.iter().map(|corners| corners.map(|corner| first + corner)));
        let moved = |edge: &MeshEdge| MeshEdge {
            vertices: edge.vertices.iter().map(|n| first + n).collect(),
            ..*edge
        };
        all.edges.extend(face.edges.iter().map(moved));
        all.closed &= face.closed;
    }
    all
}

fn to_manifold(faces: &[Mesh], face_count: &mut u32) -> Option<Manifold> {
    let (mut solid, mut first_at) =
        (MeshGL64 { num_prop: PROPERTIES as u64, ..MeshGL64::default() }, FxHashMap::default());
    for face in faces {
        *face_count += 1;
        let first = (solid.vert_properties.len() / PROPERTIES) as u64;
        for ((&position, normal), vertex) in face.positions.iter().zip(&face.normals).zip(first..) {
            solid.vert_properties.extend([position, normal.as_dvec3()].iter().flat_map(DVec3::to_array));
            solid.vert_properties.push(f64::from(*face_count));
            let same = *first_at.entry(position_key(position)).or_insert(vertex);
            if same != vertex {
                solid.merge_from_vert.push(vertex);
                solid.merge_to_vert.push(same);
            }
        }
        solid.tri_verts.extend(face.triangles.as_flattened().iter().map(|&corner| first + u64::from(corner)));
    }
    Some(Manifold::from_mesh_gl64(&solid)).filter(|solid| !solid.is_empty())
}

fn from_manifold(solid: &Manifold) -> Mesh {
    if solid.is_empty() {
        return Mesh::default();
    }
    let found = solid.get_mesh_gl64(-1);
    let vertices = found.vert_properties.as_chunks::<PROPERTIES>().0;
    let mut mesh = Mesh {
        positions: vertices.iter().map(|each| DVec3::from_slice(each)).collect(),
        normals: vertices
            .iter()
            .map(|each| DVec3::from_slice(&each[3..]).normalize_or(DVec3::Z).as_vec3())
            .collect(),
        triangles: found
            .tri_verts
            .as_chunks::<3>()
            .0
            .iter()
            .map(|corners| corners.map(|corner| corner as u32))
            .collect(),
        closed: true,
        ..Mesh::default()
    };
    // The faces of a subtracted solid come back wound the other way, with their old normals.
    let mut facing = vec![Vec3::ZERO; vertices.len()];
    for (corners, [a, b, c]) in mesh.triangles.iter().zip(mesh.corners()) {
        corners.iter().for_each(|&corner| facing[corner as usize] += (b - a).cross(c - a).as_vec3());
    }
    mesh.normals.iter_mut().zip(facing).for_each(|(normal, facing)| *normal *= normal.dot(facing).signum());

    let mut face_beside = FxHashMap::default();
    for &[a, b, c] in &mesh.triangles {
        let (face, normal) = (vertices[a as usize][6].round(), |vertex: u32| mesh.normals[vertex as usize]);
        for [from, to] in [[a, b], [b, c], [c, a]] {
            let [start, end] = [from, to].map(|vertex| position_key(mesh.positions[vertex as usize]));
            match face_beside.remove(&[end, start]) {
                // Operands that continue one surface leave no edge.
                Some((other, other_normal)) if other != face && normal(to).dot(other_normal) < 0.9999 => {
                    mesh.edges.push(MeshEdge { vertices: vec![from, to], kind: EdgeKind::Shared });
                }
                Some(_) => {}
                None => drop(face_beside.insert([start, end], (face, normal(from)))),
            }
        }
    }
    mesh
}

/// The piece that holds `point`, or else lies nearest to it, with its cavities.
fn piece_at(solid: Manifold, point: DVec3) -> Manifold {
    let pieces: Vec<(Mesh, Manifold)> =
        solid.decompose().into_iter().map(|piece| (from_manifold(&piece), piece)).collect();
    let distance = |mesh: &Mesh| match encloses(mesh.corners(), point) {
        true => 0.0,
        false => {
            mesh.corners().map(|[a, b, c]| point.distance((a + b + c) / 3.0)).fold(f64::INFINITY, f64::min)
        }
    };
    let outer =
        pieces.iter().filter(|(_, piece)| piece.volume() > 0.0).map(|(mesh, piece)| (distance(mesh), piece));
    match outer.min_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((_, piece)) if pieces.iter().any(|(_, other)| other.volume() < 0.0) => {
            piece.intersection(&solid)
        }
        Some((_, piece)) => piece.clone(),
        None => solid,
    }
}
