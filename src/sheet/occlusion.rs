//! Which stretches of a segment lie behind any of many triangles.
//!
//! Everything here is projected, with Z towards the viewer. A triangle hides the stretch of a segment that is
//! inside its three sides and behind its plane: four conditions, each linear along the segment.
//!
//! Each node of the tree has the conditions of its largest triangle, loosened until they hold for all of its
//! triangles. Boxes alone would not do: those of stacked plates all overlap, so every edge would meet every plate.

use glam::{DVec3, DVec4, Vec3Swizzles, Vec4Swizzles};

use crate::geometry::{Bounds, Range};

const LEAF_SIZE: usize = 8;
/// Nodes with more triangles than this are built on two threads.
const SHARED_BUILD: usize = 10_000;

/// Counterclockwise in the picture.
pub(super) type Triangle = [DVec3; 3];

/// A balanced hierarchy, in which each node's children have half its triangles each.
pub(super) struct OcclusionTree {
    triangles: Vec<Triangle>,
    root: Node,
    /// How far each triangle is grown, so that nothing shows between neighbours.
    overlap: f64,
}

struct Node {
    bounds: Bounds,
    shadow: Shadow,
    children: Option<Box<[Node; 2]>>,
}

/// The points `p` for which `plane.dot(p.extend(1))` is positive for every plane.
struct Shadow {
    sides: [DVec4; 3],
    /// Its value is the depth behind the triangle.
    face: DVec4,
}

/// One segment's way through the tree.
struct Search {
    ends: [DVec3; 2],
    /// What is less than this behind a triangle lies on it.
    margin: f64,
    /// In order, apart, and within 0 to 1.
    hidden: Vec<Range>,
    tests: usize,
}

impl OcclusionTree {
    pub(super) fn new(mut triangles: Vec<Triangle>, overlap: f64) -> Self {
        Self { root: Node::new(&mut triangles, overlap), triangles, overlap }
    }

    /// The hidden stretches, in order, from 0 at one end to 1 at the other; and how many tests found them.
    pub(super) fn hidden_stretches(&self, ends: [DVec3; 2], margin: f64) -> (Vec<Range>, usize) {
        let mut search = Search { ends, margin, hidden: Vec::new(), tests: 0 };
        if search.reach(&self.root).is_some() {
            self.descend(&self.root, &self.triangles, &mut search);
        }
        (search.hidden, search.tests)
    }

    fn descend(&self, node: &Node, triangles: &[Triangle], search: &mut Search) {
        let Some(children) = &node.children else {
            for &triangle in triangles {
                if let Some(stretch) = search.within(&Shadow::of(triangle, self.overlap), [0.0, 1.0]) {
                    search.hide(stretch);
                }
            }
            return;
        };
        let halves: [_; 2] = triangles.split_at(triangles.len() / 2).into();
        let reaches = children.each_ref().map(|child| search.reach(child).unwrap_or_default());
        // The child that may hide more goes first, since it often leaves the other nothing to hide.
        let order = if search.unhidden(reaches[0]) < search.unhidden(reaches[1]) { [1, 0] } else { [0, 1] };
        for child in order {
            if search.unhidden(reaches[child]) > 0.0 {
                self.descend(&children[child], halves[child], search);
            }
        }
    }
}

impl Node {
    fn new(triangles: &mut [Triangle], overlap: f64) -> Self {
        let area = |[a, b, c]: &&Triangle| (*b - *a).xy().perp_dot((*c - *a).xy());
        let largest = triangles.iter().max_by(|a, b| area(a).total_cmp(&area(b)));
        let mut shadow = Shadow::of(largest.copied().unwrap_or(DVec3::AXES), 0.0);
        let corners = triangles.as_flattened();
        for plane in shadow.sides.iter_mut().chain([&mut shadow.face]) {
            plane.w = corners.iter().map(|corner| -plane.xyz().dot(*corner)).fold(f64::MIN, f64::max);
        }
        shadow.sides.iter_mut().for_each(|side| side.w += overlap);
        let bounds = Bounds::of(corners.iter().copied()).grown(overlap);
        let children = (triangles.len() > LEAF_SIZE).then(|| Box::new(Self::halves(triangles, overlap)));
        Self { bounds, shadow, children }
    }

    fn halves(triangles: &mut [Triangle], overlap: f64) -> [Self; 2] {
        let place = |&[a, b, c]: &Triangle| a + b + c;
        let (axis, half) =
            (Bounds::of(triangles.iter().map(place)).size().max_position(), triangles.len() / 2);
        triangles.select_nth_unstable_by(half, |a, b| place(a)[axis].total_cmp(&place(b)[axis]));
        let (low, high) = triangles.split_at_mut(half);
        match half > SHARED_BUILD {
            true => rayon::join(|| Self::new(low, overlap), || Self::new(high, overlap)).into(),
            false => [low, high].map(|half| Self::new(half, overlap)),
        }
    }
}

impl Shadow {
    fn of([a, b, c]: Triangle, overlap: f64) -> Self {
        let side = |(start, end): (DVec3, DVec3)| {
            let inward = (end - start).xy().perp().normalize_or_zero().extend(0.0);
            inward.extend(overlap - inward.dot(start))
        };
        let normal = (b - a).cross(c - a);
        let away = -normal / normal.z;
        Self { sides: [(a, b), (b, c), (c, a)].map(side), face: away.extend(-away.dot(a)) }
    }
}

impl Search {
    /// The stretch beyond which nothing in `node` hides the segment.
    fn reach(&mut self, node: &Node) -> Option<Range> {
        let Bounds { min, max } = node.bounds;
        let [from, to] = self.ends;
        let mut range = where_positive([0.0, 1.0], [max.z - from.z, max.z - to.z])?;
        for axis in 0..2 {
            range = where_positive(range, [from[axis] - min[axis], to[axis] - min[axis]])?;
            range = where_positive(range, [max[axis] - from[axis], max[axis] - to[axis]])?;
        }
        self.within(&node.shadow, range)
    }

    fn within(&mut self, shadow: &Shadow, range: Range) -> Option<Range> {
        self.tests += 1;
        let at_ends = |plane: DVec4| self.ends.map(|end| plane.dot(end.extend(1.0)));
        let range =
            shadow.sides.into_iter().try_fold(range, |range, side| where_positive(range, at_ends(side)))?;
        let [first, last] = at_ends(shadow.face);
        let is_deep = range.into_iter().any(|t| first + (last - first) * t > self.margin);
        // The margin decides only whether the triangle counts; the stretch ends at the plane itself.
        where_positive(range, [first, last]).filter(|_| is_deep)
    }

    /// The length of `range` without its ends, where those are hidden already.
    fn unhidden(&self, [start, end]: Range) -> f64 {
        let round =
            |t: f64| self.hidden.get(self.hidden.partition_point(|it| it[1] < t)).filter(|it| it[0] <= t);
        round(end).map_or(end, |it| it[0]) - round(start).map_or(start, |it| it[1])
    }

    fn hide(&mut self, [start, end]: Range) {
        let met =
            self.hidden.partition_point(|it| it[1] < start)..self.hidden.partition_point(|it| it[0] <= end);
        let whole = self.hidden[met.clone()]
            .iter()
            .fold([start, end], |[low, high], it| [low.min(it[0]), high.max(it[1])]);
        self.hidden.splice(met, [whole]);
    }
}

/// The part of `range` in which the linear function with these values at 0 and 1 is positive.
fn where_positive([start, end]: Range, [first, last]: [f64; 2]) -> Option<Range> {
    let zero = first / (first - last);
    let range = match (first > 0.0, last > 0.0) {
        (true, true) => [start, end],
        (true, false) => [start, end.min(zero)],
        (false, true) => [start.max(zero), end],
        (false, false) => return None,
    };
    (range[0] < range[1]).then_some(range)
}

#[cfg(test)]
mod tests {
    use glam::{DMat3, dvec3};

    use super::*;

    #[test]
    fn it_finds_what_a_test_of_every_triangle_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut point = || DVec3::from([(); 3].map(|()| random.f64()));
        let triangle = |_| {
            let a = point();
            let [b, c] = [(); 2].map(|()| a + (point() - 0.5) * 0.2);
            if (b - a).cross(c - a).z > 0.0 { [a, b, c] } else { [a, c, b] }
        };
        let triangles: Vec<Triangle> = (0..300).map(triangle).collect();
        let tree = OcclusionTree::new(triangles.clone(), 0.0);
        for ends in (0..100).map(|_| [point(), point()]) {
            let mut plain = Search { ends, margin: 0.01, hidden: Vec::new(), tests: 0 };
            for &triangle in &triangles {
                plain
                    .within(&Shadow::of(triangle, 0.0), [0.0, 1.0])
                    .into_iter()
                    .for_each(|found| plain.hide(found));
            }
            assert_eq!(tree.hidden_stretches(ends, 0.01).0, plain.hidden);
        }
    }

    #[test]
    fn ten_times_the_stacked_plates_take_about_ten_times_the_tests() {
        let view = DMat3::from_rotation_x(-0.9) * DMat3::from_rotation_z(0.7);
        let tests = |count: u32| -> usize {
            let plate = |n| {
                [(0.0, 0.0), (50.0, 0.0), (50.0, 50.0), (0.0, 50.0)]
                    .map(|(x, y)| view * dvec3(x, y, 0.01 * f64::from(n)))
            };
            let plates = (0..count).map(plate);
            let tree = OcclusionTree::new(
                plates.clone().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect(),
                1e-6,
            );
            let edges = plates.flat_map(|[a, b, c, d]| [[a, b], [b, c], [c, d], [d, a]]);
            edges.map(|ends| tree.hidden_stretches(ends, 1e-3).1).sum()
        };
        assert!(tests(2000) < 16 * tests(200), "{} against {}", tests(2000), tests(200));
    }
}
