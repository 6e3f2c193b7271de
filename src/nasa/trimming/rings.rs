//! A face's loops as unbroken paths in its surface's own parameters, each with its model-space curve.

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec2};

use super::{Fault, paths};
use crate::geometry::{Bounds, Chart, Face, Link, Loop, Span, Surface, TrimSpace, better_order, steps};

/// Of a curve's size: the two kinds of trimming curve mean the same if they differ by less.
const AGREEMENT: f64 = 0.02;
/// Of its extent: the widest gap in a ring that is closed in parameter space.
const CLOSURE: f64 = 1e-4;
/// How far from its own place in the loop a curve's counterpart is looked for.
const SEARCH: usize = 32;

#[derive(Debug, Clone)]
pub(super) struct Edge {
    pub(super) path: Span,
    /// None where the file has no curve that matches the path.
    pub(super) model: Option<Span>,
}

pub(super) type Ring = Vec<Edge>;

pub(super) struct Assembly<'a> {
    pub(super) chart: &'a Chart<'a>,
    /// Of the face.
    pub(super) size: f64,
    /// Points closer than this coincide.
    pub(super) gap: f64,
    pub(super) tolerance: f64,
    /// The greatest error of a projection so far.
    pub(super) error: f64,
}

impl Edge {
    pub(super) fn straight(from: DVec2, to: DVec2) -> Self {
        Self { path: paths::line(from, to), model: None }
    }

    pub(super) fn start(&self) -> DVec2 {
        self.path.start().truncate()
    }

    pub(super) fn end(&self) -> DVec2 {
        self.path.end().truncate()
    }

    pub(super) fn shift(&mut self, by: DVec2) {
        self.path.curve.transform(&DAffine3::from_translation(by.extend(0.0)));
    }

    pub(super) fn reverse(&mut self) {
        self.path.reverse();
        self.model.iter_mut().for_each(Span::reverse);
    }
}

impl Assembly<'_> {
    pub(super) fn rings(&mut self, face: &Face) -> Result<Vec<Ring>, Fault> {
        let mut rings = Vec::new();
        if face.whole_domain && face.surface.is_bounded() {
            rings.push(self.domain_ring());
        }
        for each in &face.loops {
            rings.push(self.ring(each, face.directed).ok_or("a trimming curve could not be followed")?);
        }
        rings.retain(|ring| !ring.iter().all(|edge| self.is_point(edge)));
        match (rings.is_empty(), face.surface.is_bounded()) {
            (true, true) if !face.loops.is_empty() && face.directed => Ok(vec![self.domain_ring()]),
            (true, true) => Err("its boundary has no length"),
            (true, false) => Err("it has no bounds"),
            (false, _) => Ok(rings),
        }
    }

    pub(super) fn domain_ring(&self) -> Ring {
        let [[u0, u1], [v0, v1]] = self.chart.domain;
        let corners = [dvec2(u0, v0), dvec2(u1, v0), dvec2(u1, v1), dvec2(u0, v1)];
        (0..4).map(|n| Edge::straight(corners[n], corners[(n + 1) % 4])).collect()
    }

    fn on_surface(&self, uv: DVec3) -> DVec3 {
        self.chart.point(uv.truncate())
    }

    fn image_bounds(&self, path: &Span) -> Bounds {
        Bounds::of(steps(path.from, path.to, 7).map(|t| self.on_surface(path.curve.point(t))))
    }

    /// Whether an edge has no length in model space, as along a pole.
    pub(super) fn is_point(&self, edge: &Edge) -> bool {
        let bounds = self.image_bounds(&edge.path);
        let is_at_pole = self.chart.pole_at(bounds.centre(), self.gap).is_some();
        bounds.diagonal() <= if is_at_pole { self.gap } else { self.size * 1e-9 }
    }

    fn ring(&mut self, source: &Loop, directed: bool) -> Option<Ring> {
        let mut models: Vec<Span> = source.trims.iter().flat_map(|trim| trim.model.iter().cloned()).collect();
        models.retain(|span| span.rough_bounds().diagonal() > self.size * 1e-9);
        let ends: Vec<_> = models.iter().map(|span| [span.start(), span.end()]).collect();
        let models = reordered(models, better_order(&ends, true, self.gap));
        let is_complete = source.trims.iter().all(|trim| !trim.parameter.is_empty());
        let given =
            source.trims.iter().flat_map(|trim| trim.parameter.iter().cloned()).filter(|_| is_complete);
        let given = self.in_order(given.filter(|span| span.from != span.to).collect());

        let edges = self.paired(given, &models);
        let is_plane = matches!(self.chart.surface, Surface::Plane(_));
        let mut ring = if models.is_empty() && (is_plane || !self.leaves_domain(&edges)) {
            edges
        } else if models.is_empty() {
            self.brought_into_domain(edges)
        } else if edges.is_empty() || is_plane || self.must_project(&edges, &models, source.preferred) {
            self.projected(models, directed)?
        } else {
            edges
        };
        if let Surface::Plane(plane) = self.chart.surface {
            let lift = DAffine3::from_mat3_translation(
                DMat3::from_cols(plane.x, plane.y, DVec3::ZERO),
                plane.origin,
            );
            for Edge { path, model } in &mut ring {
                model.get_or_insert_with(|| Span { curve: path.curve.clone().transformed(&lift), ..*path });
            }
        }
        self.join(&mut ring);
        Some(ring)
    }

    /// Paths in parameter space, flattened and end to end.
    fn in_order(&self, mut paths: Vec<Span>) -> Vec<Span> {
        let flatten = DAffine3::from_scale(DVec3::ONE - DVec3::Z);
        paths.iter_mut().for_each(|path| path.curve.transform(&flatten));
        let ends: Vec<_> = paths.iter().map(|path| [path.start(), path.end()]).collect();
        let images: Vec<_> = ends.iter().map(|ends| ends.map(|end| self.on_surface(end))).collect();
        let extent = Bounds::of(ends.iter().flatten().copied()).diagonal();
        let by_parameters = better_order(&ends, true, extent * 1e-6);
        let closes = |order: &Vec<Link>| {
            let end = |link: &Link, which: usize| ends[link.piece][which ^ usize::from(link.reversed)];
            let mut joints = order.iter().zip(order.iter().cycle().skip(1));
            joints.all(|(a, b)| end(a, 1).distance(end(b, 0)) <= extent * CLOSURE)
        };
        // A seam lets a wrong order close in model space, and a right one jump in parameter space.
        let order = match by_parameters {
            Some(order) if closes(&order) => Some(order),
            _ => better_order(&images, true, self.gap).map(|order| by_parameters.unwrap_or(order)),
        };
        reordered(paths, order)
    }

    fn paired(&self, paths: Vec<Span>, models: &[Span]) -> Ring {
        let mut next = 0;
        let pair = |path: Span| {
            let marks = [0.0, 0.1, 0.5, 1.0]
                .map(|at| self.on_surface(path.curve.point(path.from + (path.to - path.from) * at)));
            let nearby = (0..models.len()).cycle().skip(next).take(models.len().min(SEARCH));
            let found = nearby.into_iter().find_map(|n| Some((n, self.counterpart(&models[n], marks)?)));
            next = found.as_ref().map_or(next, |(n, _)| n + 1);
            Edge { path, model: found.map(|(_, model)| model) }
        };
        paths.into_iter().map(pair).collect()
    }

    /// `model`, turned round if need be, if it runs through these points.
    fn counterpart(&self, model: &Span, marks @ [start, early, middle, end]: [DVec3; 4]) -> Option<Span> {
        let limit = Bounds::of(marks).diagonal() * AGREEMENT;
        let limit_at_ends = limit.min(self.gap * 100.0).max(self.gap);
        let meets =
            |a: DVec3, b: DVec3| model.start().distance(a).max(model.end().distance(b)) <= limit_at_ends;
        let (forwards, backwards) = (meets(start, end), meets(end, start));
        if !forwards && !backwards {
            return None;
        }
        let [at_early, at_middle] = [early, middle].map(|mark| model.curve.closest(mark, model.range()));
        let is_near = |t: f64, mark: DVec3| model.curve.point(t).distance(mark) <= limit;
        let mut model = (is_near(at_early, early) && is_near(at_middle, middle)).then(|| model.clone())?;
        // The ends of a closed curve do not tell its direction.
        if !forwards || backwards && (at_middle - at_early) * (model.to - model.from) < 0.0 {
            model.reverse();
        }
        Some(model)
    }

    fn path_bounds(edges: &[Edge]) -> Bounds {
        edges.iter().map(|edge| edge.path.rough_bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    fn leaves_domain(&self, edges: &[Edge]) -> bool {
        let bounds = Self::path_bounds(edges);
        (0..2).filter(|&axis| self.chart.period[axis].is_none()).any(|axis| {
            let [low, high] = self.chart.domain[axis];
            (low - bounds.min[axis]).max(bounds.max[axis] - high) > bounds.size()[axis] * AGREEMENT
        })
    }

    /// Writers differ on the turn in which an arc's angles lie.
    fn brought_into_domain(&self, mut edges: Ring) -> Ring {
        let (centre, turn) = (Self::path_bounds(&edges).centre(), std::f64::consts::TAU);
        let [low, high] = self.chart.domain[0];
        let by = DVec2::X * ((low.midpoint(high) - centre.x) / turn).round() * turn;
        if self.on_surface(centre).distance(self.on_surface(centre + by.extend(0.0))) <= self.gap {
            edges.iter_mut().for_each(|edge| edge.shift(by));
        }
        edges
    }

    /// Whether the file's paths are not to be believed, and its model-space curves are.
    fn must_project(&self, edges: &[Edge], models: &[Span], preferred: TrimSpace) -> bool {
        let wanted =
            models.iter().flat_map(|span| steps(span.from, span.to, 24).map(|t| span.curve.point(t)));
        let found = edges
            .iter()
            .flat_map(|Edge { path, .. }| steps(path.from, path.to, 24).map(|t| path.curve.point(t)));
        let agree = || {
            let (wanted, found) = (Bounds::of(wanted), Bounds::of(found.map(|uv| self.on_surface(uv))));
            wanted.min.distance(found.min).max(wanted.max.distance(found.max))
                <= wanted.diagonal() * AGREEMENT
        };
        let are_paired = edges.iter().all(|edge| edge.model.is_some() || self.is_point(edge))
            && edges.iter().filter(|edge| edge.model.is_some()).count() >= models.len();
        let believed =
            (are_paired || preferred == TrimSpace::Parameter && agree()) && !self.leaves_domain(edges);
        let lies_on_surface =
            |span: &Span| self.chart.project(span.middle(), self.gap).1 <= self.size * AGREEMENT;
        !believed && models.iter().all(lies_on_surface)
    }

    fn projected(&mut self, models: Vec<Span>, directed: bool) -> Option<Ring> {
        let mut ring = Vec::new();
        for model in models.into_iter().flat_map(|span| split_at_poles(self.chart, span, self.gap)) {
            let (path, error) = paths::project(self.chart, &model, self.gap, self.tolerance)?;
            self.error = self.error.max(error);
            ring.push(Edge { path, model: Some(model) });
        }
        let from_pole = ring.iter().position(|edge| self.pole_at(edge.start()).is_some());
        ring.rotate_left(from_pole.unwrap_or(0));
        for n in 1..ring.len() {
            let (last, start) = (ring[n - 1].end(), ring[n].start());
            let mut wanted = self.chart.unwrap(start, last);
            if let Some((axis, end)) = self.pole_at(start) {
                wanted[1 - axis] = self.past_pole(axis, end, last[1 - axis], start[1 - axis], directed);
            }
            ring[n].shift(wanted - start);
        }
        Some(ring)
    }

    pub(super) fn pole_at(&self, uv: DVec2) -> Option<(usize, usize)> {
        self.chart.pole_at(self.chart.point(uv), self.gap)
    }

    /// Where a loop that reached a pole at `from` leaves it, given that it is at `to` but for whole periods.
    fn past_pole(&self, axis: usize, end: usize, from: f64, to: f64, directed: bool) -> f64 {
        let Some(period) = self.chart.period[1 - axis] else { return to };
        // Along this side of the domain, the way that keeps the inside on the left.
        let forward = if axis == end { -1.0 } else { 1.0 };
        let ahead = ((to - from) * forward).rem_euclid(period);
        let ahead = if ahead < period * 1e-4 { ahead + period } else { ahead };
        let [low, high] = self.chart.domain[1 - axis];
        let slack = period * 1e-4;
        let arrival = low - slack + (from - low + slack).rem_euclid(period);
        let stays_inside = (low - slack..=high + slack).contains(&(arrival + ahead * forward));
        let is_all_round = high - low > period - slack;
        let goes_forward = stays_inside || ahead > period - slack || directed && is_all_round;
        from + forward * if goes_forward { ahead } else { ahead - period }
    }

    /// Removes jumps across seams, and bridges what gaps remain, poles among them.
    fn join(&self, ring: &mut Ring) {
        let mut joined: Ring = Vec::with_capacity(ring.len());
        let mut carried = DVec2::ZERO;
        for mut edge in ring.drain(..) {
            if let Some(last) = joined.last().map(Edge::end) {
                if self.pole_at(last).is_none() {
                    carried = self.chart.unwrap(edge.start(), last) - edge.start();
                }
                edge.shift(carried);
                joined.extend(self.bridge(last, edge.start()));
            }
            joined.push(edge);
        }
        if let (Some(first), Some(last)) = (joined.first().map(Edge::start), joined.last().map(Edge::end)) {
            let first = if self.pole_at(last).is_some() { first } else { self.chart.unwrap(first, last) };
            joined.extend(self.bridge(last, first));
        }
        *ring = joined;
    }

    fn bridge(&self, from: DVec2, to: DVec2) -> Option<Edge> {
        let is_wide = self.chart.point(from).distance(self.chart.point(to)) > self.gap * 100.0;
        (is_wide || from != to && self.pole_at(from).is_some()).then(|| Edge::straight(from, to))
    }
}

fn reordered(spans: Vec<Span>, order: Option<Vec<Link>>) -> Vec<Span> {
    let Some(order) = order else { return spans };
    let pick = |link: Link| {
        let mut span = spans[link.piece].clone();
        if link.reversed {
            span.reverse();
        }
        span
    };
    order.into_iter().map(pick).collect()
}

fn split_at_poles(chart: &Chart, span: Span, gap: f64) -> Vec<Span> {
    let inner = chart.poles.iter().flatten().flatten().filter_map(|&pole| {
        let t = span.curve.closest(pole, span.range());
        let is_an_end = span.start().distance(pole).min(span.end().distance(pole)) <= gap;
        (!is_an_end && span.curve.point(t).distance(pole) <= gap).then_some(t)
    });
    let mut cuts: Vec<f64> = inner.chain([span.from, span.to]).collect();
    cuts.sort_by(|a, b| (a - span.from).abs().total_cmp(&(b - span.from).abs()));
    cuts.dedup();
    cuts.windows(2).map(|ends| Span { curve: span.curve.clone(), from: ends[0], to: ends[1] }).collect()
}
