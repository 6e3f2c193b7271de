//! What became of the faces in an exact export. Its fields are those of `convert --json`.

use serde::Serialize;

use crate::export::error::counted;
use crate::geometry::rounded;
use crate::iges::Unit;

/// The text names no more bodies or free edges than this.
const LISTED: usize = 5;

/// Lengths are in the output's unit. An entity is named as in messages, such as `D17`.
#[derive(Debug, Clone, Default, Serialize)]
pub(crate) struct Report {
    pub(crate) unit: &'static str,
    /// Once each, however often they are placed.
    pub(crate) bodies: Vec<BodyReport>,
    pub(crate) widest_gap_closed: f64,
    /// In their parts' own coordinates.
    pub(crate) free_edges: Vec<FreeEdge>,
    pub(crate) holes_filled: usize,
    /// Faces on general surfaces that were written as planes, cylinders, cones, spheres or tori.
    pub(crate) faces_recognised: usize,
    pub(crate) dropped: Vec<Change>,
    pub(crate) approximated: Vec<Change>,
    pub(crate) curves: usize,
    pub(crate) points: usize,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct BodyReport {
    pub(crate) name: String,
    pub(crate) part: String,
    /// How often it is placed.
    pub(crate) count: usize,
    pub(crate) closed: bool,
    pub(crate) faces: usize,
    pub(crate) voids: usize,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct FreeEdge {
    pub(crate) face: String,
    pub(crate) place: [f64; 3],
    /// The other face whose free edge is nearest, and how far away.
    pub(crate) nearest_face: Option<String>,
    pub(crate) gap: Option<f64>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Change {
    pub(crate) entity: String,
    pub(crate) why: &'static str,
    /// How far the result may lie from the true shape.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) error: Option<f64>,
}

impl Report {
    pub(super) fn new(unit: Unit) -> Self {
        Self { unit: unit.symbol(), ..Self::default() }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.bodies.extend(other.bodies);
        self.widest_gap_closed = self.widest_gap_closed.max(other.widest_gap_closed);
        self.free_edges.extend(other.free_edges);
        self.holes_filled += other.holes_filled;
        self.faces_recognised += other.faces_recognised;
        self.dropped.extend(other.dropped);
        self.approximated.extend(other.approximated);
        self.curves += other.curves;
        self.points += other.points;
    }

    pub(super) fn scale(&mut self, factor: f64) {
        self.widest_gap_closed *= factor;
        for edge in &mut self.free_edges {
            (edge.place, edge.gap) =
                (edge.place.map(|value| value * factor), edge.gap.map(|gap| gap * factor));
        }
        self.approximated
            .iter_mut()
            .for_each(|change| change.error = change.error.map(|error| error * factor));
    }

    pub(crate) fn solids(&self) -> usize {
        self.bodies.iter().filter(|body| body.closed).count()
    }

    /// Such as "2 solids, 1 open shell, 14 curves".
    pub(crate) fn contents(&self) -> String {
        let open = self.bodies.len() - self.solids();
        let kinds =
            [(self.solids(), "solid"), (open, "open shell"), (self.curves, "curve"), (self.points, "point")];
        let present: Vec<_> =
            kinds.iter().filter(|kind| kind.0 > 0).map(|&(count, noun)| counted(count, noun)).collect();
        if present.is_empty() { "no bodies".into() } else { present.join(", ") }
    }

    /// What was done to the faces, a sentence each.
    pub(crate) fn changes(&self) -> Vec<String> {
        let gap = format!("widest gap closed: {} {}", rounded(self.widest_gap_closed), self.unit);
        let simple = "on general surfaces recognised as plane, cylinder, cone, sphere or torus";
        let lines = [
            (self.widest_gap_closed > 0.0).then_some(gap),
            (self.holes_filled > 0).then(|| format!("{} filled", counted(self.holes_filled, "flat opening"))),
            (self.faces_recognised > 0)
                .then(|| format!("{} {simple}", counted(self.faces_recognised, "face"))),
        ];
        let changes = [("dropped", &self.dropped), ("approximated", &self.approximated)];
        lines
            .into_iter()
            .flatten()
            .chain(changes.iter().flat_map(|(verb, all)| self.summed_up(verb, all)))
            .collect()
    }

    /// A line for each reason.
    fn summed_up(&self, verb: &str, changes: &[Change]) -> Vec<String> {
        let mut sorted: Vec<&Change> = changes.iter().collect();
        sorted.sort_by_key(|change| change.why);
        let line = |same: &[&Change]| {
            let worst = same.iter().filter_map(|change| change.error).reduce(f64::max);
            let within =
                worst.map_or(String::new(), |error| format!(", within {} {}", rounded(error), self.unit));
            let entities = first_few(same.iter().map(|change| change.entity.clone()));
            format!("{verb} {}: {}{within}", entities.join(", "), same[0].why)
        };
        sorted.chunk_by(|a, b| a.why == b.why).map(line).collect()
    }

    /// Where the bodies are open, the narrowest gaps first since those were most likely meant to be closed.
    pub(crate) fn openings(&self) -> Vec<String> {
        let mut edges: Vec<&FreeEdge> = self.free_edges.iter().collect();
        edges.sort_by(|a, b| a.gap.unwrap_or(f64::INFINITY).total_cmp(&b.gap.unwrap_or(f64::INFINITY)));
        first_few(edges.into_iter().map(|edge| {
            let beside = edge.nearest_face.as_ref().zip(edge.gap);
            let beside = beside
                .map_or(String::new(), |(face, gap)| format!(", {} {} from {face}", rounded(gap), self.unit));
            let [x, y, z] = edge.place.map(|value| format!("{value:.5e}").parse().unwrap_or(value) + 0.0);
            format!("{} is open at ({x}, {y}, {z}){beside}", edge.face)
        }))
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let bodies = first_few(self.bodies.iter().map(|body| {
            let voids =
                if body.voids > 0 { format!(", {}", counted(body.voids, "void")) } else { String::new() };
            let times = if body.count > 1 { format!(", placed {} times", body.count) } else { String::new() };
            let state = if body.closed { "closed" } else { "open" };
            format!("{}: {state}, {}{voids}{times}", body.name, counted(body.faces, "face"))
        }));
        let indented = |lines: Vec<String>| lines.into_iter().map(|line| format!("  {line}"));
        let free = (!self.free_edges.is_empty()).then(|| counted(self.free_edges.len(), "free edge"));
        let lines = [self.contents()].into_iter().chain(indented(bodies)).chain(self.changes());
        lines.chain(free).chain(indented(self.openings())).collect()
    }
}

fn first_few(all: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let more = (all.len() > LISTED).then(|| format!("and {} more", all.len() - LISTED));
    all.take(LISTED).chain(more).collect()
}
