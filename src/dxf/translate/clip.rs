//! Inserts that show only a part of their block. IGES cannot clip an instance, so the subfigure is cut.

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::hatch::contains;
use super::outline::Outline;
use super::pen::Pen;
use crate::dxf::groups::{Group, Position};
use crate::dxf::record::{Fields, Record};
use crate::geometry::{Curve, Span, steps};
use crate::iges::{EntityId, form, kind, record, schema};
use crate::shapes::write::Entity;
use crate::shapes::{self, Shapes};

/// Each halves the error in where a curve crosses the boundary.
const BISECTIONS: usize = 50;
/// What cutting an entity counts against the allowance for generated points, beside its own.
const ENTITY_COST: usize = 8;

/// A polygon, which clips along its normal.
#[derive(Debug, Clone)]
pub(super) struct Clip {
    corners: Vec<DVec2>,
    polygon_from_block: DAffine3,
    at: Position,
}

impl Clip {
    /// None if the `SPATIAL_FILTER` is switched off or has no area.
    pub(super) fn read(filter: &Record) -> Option<Self> {
        let corners = match filter.points(10).iter().map(|point| point.truncate()).collect::<Vec<_>>()[..] {
            [a, b] => vec![a, DVec2::new(b.x, a.y), b, DVec2::new(a.x, b.y)],
            ref corners => corners.into(),
        };
        // The record ends in two matrices: from the world in which it was drawn to the block, and to the polygon.
        let numbers: Vec<f64> = filter.all(40).map(Group::real).collect();
        let matrix =
            |rows: &[f64]| DAffine3::from_cols_array(&std::array::from_fn(|n| rows[n % 3 * 4 + n / 3]));
        let polygon_from_block = match numbers.last_chunk::<24>() {
            Some(both) => matrix(&both[12..]) * matrix(&both[..12]).inverse(),
            None => DAffine3::IDENTITY,
        };
        let is_usable =
            filter.int_or(71, 1) != 0 && filter.fault().is_none() && polygon_from_block.is_finite();
        Outline::polygon(corners.iter().copied()).filter(|_| is_usable)?;
        Some(Self { corners, polygon_from_block, at: filter.at })
    }

    /// For coordinates that `matrix` takes to the present ones.
    fn within(&self, matrix: DAffine3) -> Self {
        Self { polygon_from_block: self.polygon_from_block * matrix, ..self.clone() }
    }

    fn flat(&self, point: DVec3) -> DVec2 {
        self.polygon_from_block.transform_point3(point).truncate()
    }

    fn holds(&self, point: DVec3) -> bool {
        contains(&self.corners, self.flat(point))
    }

    fn sides(&self) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }

    /// The stretches of a curve that lie inside, given parameters between which it is nearly straight.
    fn stretches(&self, curve: &Curve, probes: &[f64]) -> Vec<[f64; 2]> {
        let (at, mut cuts) = (|t: f64| self.flat(curve.point(t)), Vec::from(curve.range()));
        for pair in probes.windows(2) {
            let ends = [at(pair[0]), at(pair[1])];
            for (a, b) in self.sides() {
                let is_left = |point: DVec2| (b - a).perp_dot(point - a) > 0.0;
                let (mut low, mut high) = (pair[0], pair[1]);
                if is_left(ends[0]) != is_left(ends[1]) {
                    for _ in 0..BISECTIONS {
                        let middle = low.midpoint(high);
                        *(if is_left(at(middle)) == is_left(ends[0]) { &mut low } else { &mut high }) =
                            middle;
                    }
                    let along = (at(low) - a).dot(b - a) / a.distance_squared(b);
                    cuts.extend((-1e-9..1.0 + 1e-9).contains(&along).then_some(low));
                }
            }
        }
        cuts.sort_by(f64::total_cmp);
        let (mut inside, least): (Vec<[f64; 2]>, _) = (Vec::new(), (cuts[cuts.len() - 1] - cuts[0]) * 1e-9);
        for pair in cuts
            .windows(2)
            .filter(|pair| pair[1] - pair[0] > least && self.holds(curve.point(pair[0].midpoint(pair[1]))))
        {
            match inside.last_mut() {
                Some(last) if pair[0] - last[1] <= least => last[1] = pair[1],
                _ => inside.push([pair[0], pair[1]]),
            }
        }
        inside
    }

    /// The part of a ring that lies inside; none if the polygon is not convex.
    fn cut_ring(&self, mut ring: Vec<DVec3>) -> Option<Vec<DVec3>> {
        let sense = self.sides().map(|(a, b)| a.perp_dot(b)).sum::<f64>().signum();
        let depth = |(a, b): (DVec2, DVec2), point: DVec2| (b - a).perp_dot(point - a) * sense;
        let mut turns = self.sides().zip(self.corners.iter().cycle().skip(2));
        turns.all(|(side, &next)| depth(side, next) >= 0.0).then_some(())?;
        for side in self.sides() {
            let piece = |(&from, &to): (&DVec3, &DVec3)| {
                let [near, far] = [from, to].map(|end| depth(side, self.flat(end)));
                [
                    (near >= 0.0).then_some(from),
                    (near * far < 0.0).then(|| from.lerp(to, near / (near - far))),
                ]
            };
            ring = ring.iter().zip(ring.iter().cycle().skip(1)).flat_map(piece).flatten().collect();
        }
        Some(ring)
    }
}

/// Parameters between which a curve is nearly straight.
fn fine_probes(curve: &Curve) -> Vec<f64> {
    let probes = curve.probes(curve.range());
    let split = if matches!(curve, Curve::Line(_) | Curve::Polyline(_)) { 1 } else { 12 };
    [probes[0]]
        .into_iter()
        .chain(probes.windows(2).flat_map(|pair| steps(pair[0], pair[1], split).skip(1)))
        .collect()
}

impl Translator<'_> {
    /// A subfigure with what `clip` leaves of another. What lies wholly inside is shared with that one.
    pub(super) fn clipped(&mut self, subfigure: EntityId, clip: &Clip) -> EntityId {
        let entry = *self.writer.doc.entry(subfigure);
        if entry.kind != kind::SUBFIGURE {
            return subfigure;
        }
        let record::Subfigure { depth, name, members, .. } = self.writer.doc.record(subfigure);
        let members: Vec<EntityId> =
            members.iter().filter_map(|member| member.target(&self.writer.doc)).collect();
        if !self.afford(
            members.len() * (ENTITY_COST + clip.corners.len()),
            clip.at,
            "this block is not clipped",
        ) {
            return subfigure;
        }
        let kept: Vec<EntityId> = members
            .iter()
            .flat_map(|&member| self.clipped_member(member, clip).unwrap_or(vec![member]))
            .collect();
        if kept == members {
            return subfigure;
        }
        let mut pen = Pen::plain(Some(clip.at));
        pen.entry = entry;
        self.add(
            pen,
            Entity::subfigure(
                depth as usize,
                &format!("{}$CLIP{}", name.value, self.writer.doc.len()),
                &kept,
            ),
        )
    }

    /// What stands for an entity; none if it stays as it is.
    fn clipped_member(&mut self, id: EntityId, clip: &Clip) -> Option<Vec<EntityId>> {
        let doc = &self.writer.doc;
        let (entry, matrix) = (*doc.entry(id), shapes::matrix(doc, id));
        let mut pen = Pen::plain(self.places.get(id.index()).copied().flatten());
        pen.entry = entry;
        match (entry.kind, entry.form) {
            (kind::SUBFIGURE_INSTANCE, _) => {
                let record::SubfigureInstance { definition, position, scale } = doc.record(id);
                let placed = DAffine3::from_translation(position.value)
                    * matrix
                    * DAffine3::from_scale(DVec3::splat(scale.value));
                let whole = definition.target(doc)?;
                let cut = Some(self.clipped(whole, &clip.within(placed))).filter(|&cut| cut != whole)?;
                Some(vec![self.add(pen, Entity::instance(cut, position.value, scale.value))])
            }
            (kind::COPIOUS_DATA, form::FIRST_SECTION_LINES) => {
                let (ends, clip) = (Shapes::new(doc).reader().points(id).ok()?, clip.within(matrix));
                let ends: Vec<DVec3> =
                    ends.into_iter().map(|end| matrix.inverse().transform_point3(end)).collect();
                self.afford(ends.len() * (1 + clip.corners.len() / 16), clip.at, "this hatch is not clipped")
                    .then_some(())?;
                let cut = |line: Curve| {
                    clip.stretches(&line, &[0.0, 1.0])
                        .concat()
                        .into_iter()
                        .map(move |t| line.point(t).truncate())
                };
                let kept: Vec<DVec2> =
                    ends.as_chunks().0.iter().flat_map(|&ends| cut(Curve::Line(ends))).collect();
                let lines = Entity::flat_path(&kept, ends.first()?.z, false).in_form(entry.form);
                Some(Vec::from_iter((!kept.is_empty()).then(|| self.add(pen, lines))))
            }
            (kind::SECTIONED_AREA, _) => self.clipped_fill(id, pen, &clip.within(matrix)),
            _ if entry.is_curve()
                && !entry.is(kind::LINE, form::RAY)
                && !entry.is(kind::LINE, form::ENDLESS_LINE) =>
            {
                let curve = shapes::curve(doc, id).ok()?;
                let probes = fine_probes(&curve);
                self.afford(
                    probes.len() * (1 + clip.corners.len()) / 16,
                    clip.at,
                    "this curve is not clipped",
                )
                .then_some(())?;
                let stretches = Some(clip.stretches(&curve, &probes))
                    .filter(|stretches| *stretches != [curve.range()])?;
                self.afford(
                    stretches.len() * (ENTITY_COST + probes.len() / 16),
                    clip.at,
                    "this curve is not clipped",
                )
                .then_some(())?;
                pen.entry.matrix = 0;
                let write = |[from, to]: [f64; 2]| {
                    self.writer.span(pen.entry, &Span { curve: curve.clone(), from, to })
                };
                let pieces = stretches.into_iter().filter_map(write).collect();
                self.places.resize(self.writer.doc.len(), pen.at);
                Some(pieces)
            }
            // Text and the like are shown whole or not at all.
            _ => (!clip.holds(self.anchor(id)?)).then(Vec::new),
        }
    }

    fn clipped_fill(&mut self, id: EntityId, pen: Pen, clip: &Clip) -> Option<Vec<EntityId>> {
        let record::SectionedArea { boundary, islands, .. } = self.writer.doc.record(id);
        let ring = |link: &record::Link| {
            let curve = shapes::curve(&self.writer.doc, link.target(&self.writer.doc)?).ok()?;
            Some(fine_probes(&curve).into_iter().map(|t| curve.point(t)).collect::<Vec<_>>())
        };
        let rings: Vec<Vec<DVec3>> =
            [&boundary].into_iter().chain(&islands).map(ring).collect::<Option<_>>()?;
        let cost = rings.iter().map(Vec::len).sum::<usize>() * (1 + clip.corners.len() / 16);
        self.afford(cost, clip.at, "this filled area is not clipped").then_some(())?;
        let (z, inside) = (rings[0][0].z, rings[0].iter().filter(|&&point| clip.holds(point)).count());
        if inside == rings[0].len() {
            return None;
        }
        let Some(cut) = rings.into_iter().map(|ring| clip.cut_ring(ring)).collect::<Option<Vec<_>>>() else {
            return (inside == 0).then(Vec::new);
        };
        let mut outlines =
            cut.into_iter().map(|ring| Outline::polygon(ring.into_iter().map(DVec3::truncate)));
        let (outer, islands): (_, Vec<Outline>) = (outlines.next()?, outlines.flatten().collect());
        Some(Vec::from_iter(outer.map(|outer| self.filled(pen, &outer, &Vec::from_iter(&islands), z))))
    }

    /// A point that tells where an entity is.
    fn anchor(&self, id: EntityId) -> Option<DVec3> {
        let doc = &self.writer.doc;
        let own = match doc.entry(id) {
            entry if entry.is_points() => return Shapes::new(doc).reader().points(id).ok()?.first().copied(),
            entry if entry.is_face() => return Some(shapes::face(doc, id).ok()?.rough_bounds().centre()),
            entry if entry.kind == kind::NOTE => doc.record::<record::Note>(id).strings.first()?.start,
            entry if entry.kind == kind::LEADER => {
                let record::Leader { head, depth, .. } = doc.record(id);
                head.extend(depth)
            }
            // A dimension or a symbol is where its note is.
            _ => self.anchor(schema::children(doc, id).first()?.target)?,
        };
        Some(shapes::matrix(doc, id).transform_point3(own))
    }
}
