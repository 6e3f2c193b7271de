//! A closed mesh as bodies with flat faces, for the solids that have no exact boundary.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::curve::PlainCurve;
use super::model::{Looks, PlainBody, PlainEdge, PlainFace, PlainLoop, PlainSurface};
use crate::geometry::{Bounds, Plane};

/// Triangles with shared corners, counterclockwise from outside.
struct Facets {
    points: Vec<DVec3>,
    triangles: Vec<[usize; 3]>,
    /// The triangle that runs from one corner to another.
    along: FxHashMap<[usize; 2], usize>,
    /// A point this near a plane lies in it.
    flat: f64,
}

fn sides([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl PlainBody {
    /// One body for each connected piece, with the voids in it. Neighbours in one plane become one face.
    pub(crate) fn of_triangles(corners: impl Iterator<Item = [DVec3; 3]>, looks: &Looks) -> Vec<Self> {
        let facets = Facets::new(corners);
        let mut unseen = vec![true; facets.triangles.len()];
        let shells = (0..unseen.len()).map(|seed| facets.spread(seed, &mut unseen, |_| true));
        let shells: Vec<Vec<usize>> = shells.filter(|shell| !shell.is_empty()).collect();
        let (voids, outer): (Vec<_>, Vec<_>) =
            shells.into_iter().partition(|shell| facets.is_closed(shell) && facets.volume(shell) < 0.0);
        let boxes: Vec<Bounds> = outer.iter().map(|shell| facets.bounds(shell)).collect();
        let mut bodies: Vec<Vec<Vec<usize>>> = outer.into_iter().map(|shell| vec![shell]).collect();
        for void in voids {
            let inside = facets.points[facets.triangles[void[0]][0]];
            let around = (0..boxes.len())
                .filter(|&n| boxes[n].contains(inside) && facets.encloses(&bodies[n][0], inside));
            if let Some(n) = around.min_by(|&a, &b| boxes[a].diagonal().total_cmp(&boxes[b].diagonal())) {
                bodies[n].push(void);
            }
        }
        let mut unseen = vec![true; facets.triangles.len()];
        bodies.iter().map(|shells| facets.body(shells, &mut unseen, looks)).collect()
    }
}

impl Facets {
    fn new(corners: impl Iterator<Item = [DVec3; 3]>) -> Self {
        let (mut points, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut number = |point: DVec3| {
            *numbers.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
                points.push(point);
                points.len() - 1
            })
        };
        let triangles = corners.map(|corners| corners.map(&mut number));
        let triangles: Vec<[usize; 3]> = triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect();
        let along =
            triangles.iter().zip(0..).flat_map(|(&each, n)| sides(each).map(|side| (side, n))).collect();
        let flat = Bounds::of(points.iter().copied()).diagonal() * 1e-9;
        Self { points, triangles, along, flat }
    }

    fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|corner| self.points[corner])
    }

    /// Twice the triangle's area, along its normal.
    fn area(&self, triangle: usize) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a)
    }

    fn bounds(&self, shell: &[usize]) -> Bounds {
        Bounds::of(shell.iter().flat_map(|&triangle| self.corners(triangle)))
    }

    fn volume(&self, shell: &[usize]) -> f64 {
        let origin = self.corners(shell[0])[0];
        shell.iter().map(|&each| (self.corners(each)[0] - origin).dot(self.area(each))).sum::<f64>() / 6.0
    }

    fn is_closed(&self, shell: &[usize]) -> bool {
        let is_paired = |triangle: usize, [a, b]: [usize; 2]| {
            self.along[&[a, b]] == triangle && self.along.contains_key(&[b, a])
        };
        shell.iter().all(|&each| sides(self.triangles[each]).into_iter().all(|side| is_paired(each, side)))
    }

    /// By the solid angle under which the shell is seen (Van Oosterom and Strackee).
    fn encloses(&self, shell: &[usize], point: DVec3) -> bool {
        let half_angle = |&triangle: &usize| {
            let [a, b, c] = self.corners(triangle).map(|corner| (corner - point).normalize_or_zero());
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        shell.iter().map(half_angle).sum::<f64>() > std::f64::consts::PI
    }

    /// The unseen triangles that are reached from `seed` over those that `belongs` accepts.
    fn spread(&self, seed: usize, unseen: &mut [bool], belongs: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut found = if std::mem::take(&mut unseen[seed]) { vec![seed] } else { Vec::new() };
        let mut next = 0;
        while let Some(&triangle) = found.get(next) {
            for [a, b] in sides(self.triangles[triangle]) {
                if let Some(&other) =
                    self.along.get(&[b, a]).filter(|&&other| unseen[other] && belongs(other))
                {
                    unseen[other] = false;
                    found.push(other);
                }
            }
            next += 1;
        }
        found
    }

    /// The corners of each loop round `region`, the outer loop first. None if its border touches itself.
    fn outline(&self, region: &[usize], normal: DVec3) -> Option<Vec<Vec<usize>>> {
        let mut all: Vec<[usize; 2]> = region.iter().flat_map(|&each| sides(self.triangles[each])).collect();
        all.sort_unstable();
        let border: Vec<_> = all.iter().filter(|&&[a, b]| all.binary_search(&[b, a]).is_err()).collect();
        let mut next: FxHashMap<usize, usize> = border.iter().map(|&&[a, b]| (a, b)).collect();
        if next.len() < border.len() {
            return None;
        }
        let walk = |&&[start, _]: &&[usize; 2]| {
            let mut corners: Vec<usize> =
                std::iter::successors(Some(start), |corner| next.remove(corner)).collect();
            corners.pop();
            corners
        };
        let mut loops: Vec<Vec<usize>> =
            border.iter().map(walk).filter(|corners| !corners.is_empty()).collect();
        let plane =
            |corners: &[usize]| Plane::through_loop(corners.iter().map(|&corner| self.points[corner]));
        let outer =
            loops.iter().position(|each| plane(each).is_some_and(|plane| plane.normal().dot(normal) > 0.0));
        loops.swap(0, outer?);
        Some(loops)
    }

    /// The flat faces of a shell, each with its normal and the corners of its loops.
    fn polygons(&self, shell: &[usize], unseen: &mut [bool]) -> Vec<(DVec3, Vec<Vec<usize>>)> {
        // Large triangles have the truest planes, and take in the slivers beside them.
        let mut seeds = shell.to_vec();
        seeds.sort_by(|&a, &b| self.area(b).length_squared().total_cmp(&self.area(a).length_squared()));
        let mut polygons = Vec::new();
        for seed in seeds {
            let (origin, normal) = (self.corners(seed)[0], self.area(seed).normalize_or(DVec3::Z));
            let is_flush = |other: usize| {
                self.corners(other).iter().all(|&corner| (corner - origin).dot(normal).abs() <= self.flat)
            };
            let region = self.spread(seed, unseen, is_flush);
            match self.outline(&region, normal) {
                Some(loops) => polygons.push((normal, loops)),
                None => {
                    polygons.extend(region.iter().map(|&each| (normal, vec![self.triangles[each].to_vec()])))
                }
            }
        }
        polygons
    }

    fn body(&self, shells: &[Vec<usize>], unseen: &mut [bool], looks: &Looks) -> PlainBody {
        let mut body = PlainBody { closed: self.is_closed(&shells[0]), ..PlainBody::default() };
        let (mut vertices, mut edges) = (FxHashMap::default(), FxHashMap::default());
        for (n, shell) in shells.iter().enumerate() {
            let mut faces = Vec::new();
            for (normal, mut loops) in self.polygons(shell, unseen) {
                let plane = Plane::new(self.points[loops[0][0]], if n == 0 { normal } else { -normal });
                let mut edge = |from: usize, to: usize| {
                    let ends = [from.min(to), from.max(to)];
                    let number = *edges.entry(ends).or_insert_with(|| {
                        let vertices = ends.map(|corner| {
                            *vertices.entry(corner).or_insert_with(|| {
                                body.vertices.push(self.points[corner]);
                                body.vertices.len() - 1
                            })
                        });
                        let curve = PlainCurve::Line(ends.map(|corner| self.points[corner]));
                        body.edges.push(PlainEdge { curve, vertices, trims: Vec::new() });
                        body.edges.len() - 1
                    });
                    (number, from < to)
                };
                loops.iter_mut().filter(|_| n > 0).for_each(|corners| corners.reverse());
                let plain = |corners: &Vec<usize>| {
                    let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
                    PlainLoop::Edges(pairs.map(|(&from, &to)| edge(from, to)).collect())
                };
                faces.push(PlainFace {
                    surface: PlainSurface::Plane(plane),
                    reversed: false,
                    loops: loops.iter().map(plain).collect(),
                    has_outer_loop: true,
                    recognised: false,
                    looks: looks.clone(),
                });
            }
            body.shells.push(faces);
        }
        body
    }
}
