//! The triangles and polylines of AP242.

use glam::{DAffine3, DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::fields::{Fields, Read, damaged};
use super::file::Id;
use super::reader::{Reader, frame};
use super::schema::Kind;
use crate::geometry::{Bounds, Plane};
use crate::shapes::write::Corner;

/// How far a filled area's points may lie from its plane, as a share of its size.
const FLAT: f64 = 1e-3;

/// A flat area.
pub(super) struct Fill {
    pub(super) world_from_plane: DAffine3,
    /// The outline, and then the islands. Each ends where it starts.
    pub(super) rings: Vec<Vec<DVec2>>,
}

/// The same point, whichever entry of a list it came from.
type Key = [u64; 3];

fn key(point: DVec3) -> Key {
    (point + DVec3::ZERO).to_array().map(f64::to_bits)
}

/// A triangle's side, whichever way it runs.
fn side(triangle: &[DVec3; 3], n: usize) -> [Key; 2] {
    let [a, b] = [key(triangle[n]), key(triangle[(n + 1) % 3])];
    [a.min(b), a.max(b)]
}

impl Reader<'_> {
    /// The points that `numbers` choose from a record's list, counting from 1.
    fn chosen<T: Copy>(id: Id, list: &[T], numbers: &mut Fields) -> Read<Vec<T>> {
        numbers.list(|number| {
            let number = number.natural()?;
            let found = list.get(number.wrapping_sub(1)).copied();
            found.ok_or_else(|| damaged(id, format!("names point {number} of {}", list.len())))
        })
    }

    /// Of a tessellated face or surface set. Those with no area are left out.
    pub(super) fn triangles(&self, id: Id, matrix: &DAffine3) -> Read<Vec<[DVec3; 3]>> {
        let kind = self.file.kind(id);
        let base = if kind.is(Kind::MeshFace) { Kind::MeshFace } else { Kind::MeshSet };
        let all = self.coordinates(self.open(id, base)?.reference()?)?;
        let mut fields = Fields::of(self.file, id, kind)?;
        let own = Self::chosen(id, &all, &mut fields)?;
        let points = if own.is_empty() { &all[..] } else { &own };
        // A plain triangle is a strip of one.
        let (strips, mut triangles) = (fields.list(|strip| Self::chosen(id, points, strip))?, Vec::new());
        for (n, three) in strips.iter().flat_map(|strip| strip.windows(3).enumerate()) {
            triangles.push([three[n % 2], three[1 - n % 2], three[2]]);
        }
        if matches!(kind, Kind::StripFace | Kind::StripSet) {
            for fan in fields.list(|fan| Self::chosen(id, points, fan))? {
                triangles.extend(fan.windows(2).skip(1).map(|pair| [fan[0], pair[0], pair[1]]));
            }
        }
        triangles.retain(|[a, b, c]| (b - a).cross(c - a) != DVec3::ZERO);
        triangles
            .as_flattened_mut()
            .iter_mut()
            .for_each(|point| *point = matrix.transform_point3(*point * self.units.length));
        Ok(triangles)
    }

    /// The polylines of a tessellated curve set or edge. Each point of a point set or vertex is one by itself.
    pub(super) fn polylines(&self, id: Id, matrix: &DAffine3) -> Read<Vec<Vec<DVec3>>> {
        let mut fields = self.open(id, self.file.kind(id))?;
        let points = self.coordinates(fields.reference()?)?;
        let mut lines = match self.file.kind(id) {
            Kind::MeshCurves => fields.list(|strip| Self::chosen(id, &points, strip))?,
            Kind::MeshEdge => vec![Self::chosen(id, &points, fields.skip(1)?)?],
            Kind::MeshPoints => {
                Self::chosen(id, &points, &mut fields)?.into_iter().map(|point| vec![point]).collect()
            }
            _ => vec![Vec::from_iter(points.get(fields.skip(1)?.natural()?.wrapping_sub(1)).copied())],
        };
        lines
            .iter_mut()
            .flatten()
            .for_each(|point| *point = matrix.transform_point3(*point * self.units.length));
        lines.iter_mut().for_each(Vec::dedup);
        Ok(lines)
    }
}

/// The triangles that have each side.
fn users(triangles: &[[DVec3; 3]]) -> FxHashMap<[Key; 2], Vec<usize>> {
    let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (index, triangle) in triangles.iter().enumerate() {
        (0..3).for_each(|n| users.entry(side(triangle, n)).or_default().push(index));
    }
    users
}

/// The triangles of one face, with the sides that they share hidden.
pub(super) fn facets(triangles: &[[DVec3; 3]]) -> Vec<[Corner; 3]> {
    let users = users(triangles);
    triangles
        .iter()
        .map(|triangle| [0, 1, 2].map(|n| (triangle[n], users[&side(triangle, n)].len() > 1)))
        .collect()
}

/// The areas that triangles cover: one for each flat patch of them, such as a letter, and else one each.
pub(super) fn fills(triangles: &[[DVec3; 3]]) -> Vec<Fill> {
    let (mut users, mut fills) = (users(triangles), Vec::new());
    let mut is_taken = vec![false; triangles.len()];
    for seed in 0..triangles.len() {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let (mut patch, mut rim, mut done) = (vec![seed], Vec::new(), 0);
        while let Some(triangle) = patch.get(done).map(|&index| &triangles[index]) {
            for n in 0..3 {
                let sharing = users.remove(&side(triangle, n)).unwrap_or_default();
                rim.extend((sharing.len() % 2 == 1).then_some([triangle[n], triangle[(n + 1) % 3]]));
                patch.extend(
                    sharing.into_iter().filter(|&other| !std::mem::replace(&mut is_taken[other], true)),
                );
            }
            done += 1;
        }
        let corners = || patch.iter().flat_map(|&index| triangles[index]);
        let reach = Bounds::of(corners()).diagonal() * FLAT;
        let is_flat = |fill: &Fill| {
            let DAffine3 { matrix3, translation } = fill.world_from_plane;
            corners().all(|corner| (corner - translation).dot(matrix3.z_axis).abs() <= reach)
        };
        match Fill::new(chained(&rim)).filter(is_flat) {
            Some(fill) => fills.push(fill),
            None => fills.extend(patch.iter().filter_map(|&index| Fill::new(vec![triangles[index].into()]))),
        }
    }
    fills
}

/// The rings that these sides make, whichever way each runs.
fn chained(sides: &[[DVec3; 2]]) -> Vec<Vec<DVec3>> {
    let mut at: FxHashMap<Key, Vec<usize>> = FxHashMap::default();
    for (index, ends) in sides.iter().enumerate() {
        ends.iter().for_each(|&end| at.entry(key(end)).or_default().push(index));
    }
    let (mut is_taken, mut rings) = (vec![false; sides.len()], Vec::new());
    for [start, _] in sides {
        let (mut ring, mut point) = (Vec::new(), *start);
        while let Some(next) = at.get_mut(&key(point)).and_then(Vec::pop) {
            if !std::mem::replace(&mut is_taken[next], true) {
                ring.push(point);
                point = sides[next][usize::from(sides[next][0] == point)];
            }
        }
        rings.extend((ring.len() > 2).then_some(ring));
    }
    rings
}

impl Fill {
    /// The ring that encloses most is the outline. None if none encloses anything.
    pub(super) fn new(mut rings: Vec<Vec<DVec3>>) -> Option<Self> {
        let area = |ring: &[DVec3]| {
            ring.windows(2).map(|pair| (pair[0] - ring[0]).cross(pair[1] - ring[0])).sum::<DVec3>().length()
        };
        let outer = (0..rings.len()).max_by(|&a, &b| area(&rings[a]).total_cmp(&area(&rings[b])))?;
        rings.swap(0, outer);
        let plane = Plane::through_loop(rings[0].iter().copied())?;
        let world_from_plane = frame(plane.origin, plane.normal(), Some(plane.x));
        let flat = |ring: Vec<DVec3>| {
            let mut points: Vec<DVec2> =
                ring.iter().chain(ring.first()).map(|&point| plane.project(point)).collect();
            points.dedup();
            (points.len() > 3).then_some(points)
        };
        Some(Self { world_from_plane, rings: rings.into_iter().filter_map(flat).collect() })
            .filter(|fill| !fill.rings.is_empty())
    }
}
