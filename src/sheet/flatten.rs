//! A scene's items, clipped and projected onto a sheet.

use std::sync::Arc;

use glam::{DAffine2, DAffine3, DVec3, Vec3};
use rayon::prelude::*;

use super::hidden::{Leeway, MAX_TRIANGLES, Occluders};
use super::overlap::Drawn;
use super::projection::Clipper;
use super::{HiddenLines, Projection, edges};
use crate::assembly::MAX_MAGNITUDE;
use crate::drafting::PlacedText;
use crate::drafting::annotation::Allowance;
use crate::geometry::Bounds;
use crate::iges::{Code, EntityId, Finding};
use crate::mesh::{Mesh, Polylines, Tolerance};
use crate::progress::{Cancelled, Progress};
use crate::scene::{Instance, Item, ItemKind, LineFont, Part, Scene, Shape, Style};

/// What an item costs besides its points, counted in points.
const ITEM_COST: usize = 10;
/// Files give clipping planes to about six digits; what lies on one must not be lost.
const CLIP_SLACK: f64 = 2e-6;
/// In chord tolerances. An edge is part of its own mesh, but a free curve follows the true surface.
const EDGE_LEEWAY: Leeway = Leeway { behind: 0.05, aside: 0.0 };
const CURVE_LEEWAY: Leeway = Leeway { behind: 2.0, aside: 0.0 };
/// The triangles beside a silhouette are seen nearly edge on, and would cover it here and there by a hair.
const SILHOUETTE_LEEWAY: Leeway = Leeway { behind: 0.05, aside: 1.0 };

pub(super) struct Flattener<'a> {
    pub(super) items: Vec<Item>,
    pub(super) findings: Vec<Finding>,
    pub(super) hidden: HiddenLines,
    /// Sheet units in one unit of line width.
    width_scale: f64,
    allowance: &'a Allowance,
    progress: &'a Progress,
}

/// An item, with its instance and the top-level entity that places that.
type Placed<'a> = (&'a Instance, &'a Item, Option<EntityId>);

/// One view of one scene.
struct Picture<'a> {
    projection: &'a Projection,
    placement: DAffine2,
    clipper: Clipper,
    occluders: Option<Occluders>,
    hidden: HiddenLines,
    chord: f64,
}

impl<'a> Flattener<'a> {
    pub(super) fn new(
        hidden: HiddenLines,
        width_scale: f64,
        allowance: &'a Allowance,
        progress: &'a Progress,
    ) -> Self {
        Self { items: Vec::new(), findings: Vec::new(), hidden, width_scale, allowance, progress }
    }

    /// `placement` takes the picture plane to the sheet.
    pub(super) fn add(
        &mut self,
        scene: &Scene,
        projection: &Projection,
        placement: DAffine2,
    ) -> Result<(), Cancelled> {
        let placed = self.affordable(scene);
        let reach = if scene.bounds.is_empty() {
            0.0
        } else {
            scene.bounds.min.abs().max(scene.bounds.max.abs()).length()
        };
        let clipper = Clipper { planes: projection.sides(), slack: CLIP_SLACK * reach };
        let (hidden, chord) = (self.hidden, scene.tolerance.chord);
        let mut picture = Picture { projection, placement, clipper, occluders: None, hidden, chord };
        self.progress.begin("Drawing views", placed.len());
        let triangles: usize =
            placed.iter().filter_map(|placed| occluder(placed.1)).map(|mesh| mesh.triangles.len()).sum();
        match hidden {
            HiddenLines::Shown => {}
            _ if triangles > MAX_TRIANGLES => {
                self.show_hidden_lines(format!(
                    "the view has {triangles} triangles, more than the limit of {MAX_TRIANGLES}"
                ));
            }
            _ => {
                let seen =
                    placed.par_iter().filter_map(|&(instance, item, _)| Some((instance, occluder(item)?)));
                let triangles = seen.flat_map_iter(|(instance, mesh)| {
                    picture.triangles(mesh, &picture.view_from_part(instance))
                });
                picture.occluders = Some(Occluders::new(triangles.collect(), *projection));
            }
        }
        let mut items = self.flatten(&placed, &picture)?;
        if picture.occluders.take().is_some_and(|occluders| occluders.gave_up()) {
            self.show_hidden_lines(
                "the view's lines cross its faces more often than the limit allows".into(),
            );
            items.clear();
            items = self.flatten(&placed, &picture)?;
        }
        let in_reach =
            |item: &Item| item.shape.points().iter().all(|point| point.abs().element_sum() < MAX_MAGNITUDE);
        let (mut items, lost): (Vec<Item>, Vec<Item>) = items.into_iter().flatten().partition(in_reach);
        if let Some(item) = lost.first() {
            let message = format!("a view's scale or origin takes it past the limit of {MAX_MAGNITUDE:e}");
            self.findings.push(Finding::new(Code::DrawingView, message).on(item.entity));
        }
        draw_edges_once(&mut items);
        self.items.append(&mut items);
        Ok(())
    }

    fn show_hidden_lines(&mut self, reason: String) {
        self.findings.push(Finding::new(
            Code::SheetTooLarge,
            format!("hidden lines are drawn like any other: {reason}"),
        ));
    }

    fn flatten(&self, placed: &[Placed], picture: &Picture) -> Result<Vec<Vec<Item>>, Cancelled> {
        let flatten = |&(instance, item, placer): &Placed| {
            let mut style = Style { view: None, ..instance.style_of(item) };
            style.width *= self.width_scale as f32;
            let flat =
                Item { owner: placer.unwrap_or(item.owner), style, part_from_parent: None, ..item.clone() };
            self.progress.advance(1);
            self.progress.check().map(|()| picture.items(flat, &picture.view_from_part(instance)))
        };
        placed.par_iter().map(flatten).collect()
    }

    pub(super) fn finish(self, mm_per_unit: f64, tolerance: Tolerance) -> Scene {
        let Self { items, mut findings, allowance, .. } = self;
        if allowance.is_spent() {
            let message = format!("the drawing is cut short at the limit of {} points", Allowance::POINTS);
            findings.push(Finding::new(Code::SheetTooLarge, message));
        }
        Scene {
            bounds: Bounds::of(items.iter().flat_map(|item| item.shape.points()).copied()),
            parts: vec![Part { items, ..Part::default() }],
            instances: vec![Instance::top_level()],
            mm_per_unit,
            tolerance,
            findings,
            legend: None,
        }
    }

    /// As many placed items as there is room for.
    fn affordable<'s>(&self, scene: &'s Scene) -> Vec<Placed<'s>> {
        let mut placers: Vec<Option<EntityId>> = Vec::new();
        let mut placed = Vec::new();
        for instance in &scene.instances {
            let placer = instance.parent.and_then(|parent| placers[parent]).or(instance.entity);
            placers.push(placer);
            for item in &scene.parts[instance.part].items {
                if !self.allowance.spend(item.shape.points().len() + ITEM_COST) {
                    return placed;
                }
                placed.push((instance, item, placer));
            }
        }
        placed
    }
}

/// The mesh of an item that hides what is behind it.
fn occluder(item: &Item) -> Option<&Mesh> {
    let Shape::Mesh(mesh) = &item.shape else { return None };
    (item.kind != ItemKind::Annotation).then_some(mesh)
}

/// Unbroken edges come first, so that a hidden edge gives way to the one in front of it.
fn draw_edges_once(items: &mut Vec<Item>) {
    let is_edge =
        |item: &&mut Item| matches!(item.kind, ItemKind::Face | ItemKind::Solid | ItemKind::Element);
    let mut edges: Vec<&mut Item> = items.iter_mut().filter(is_edge).collect();
    edges.sort_by_key(|item| !item.style.font.pattern().is_empty());
    let bounds = Bounds::of(edges.iter().flat_map(|item| item.shape.points()).copied());
    let mut drawn = Drawn::new(bounds.centre().truncate(), bounds.diagonal());
    for item in edges {
        if let Shape::Lines(lines) = &mut item.shape {
            *lines = Arc::new(drawn.claim(lines));
        }
    }
    items.retain(|item| !item.shape.points().is_empty());
}

impl Picture<'_> {
    fn view_from_part(&self, instance: &Instance) -> DAffine3 {
        self.projection.view_from_model * instance.world_from_part
    }

    fn on_sheet(&self, projected: DVec3) -> DVec3 {
        self.placement.transform_point2(projected.truncate()).extend(0.0)
    }

    /// Clipped and projected.
    fn triangles(&self, mesh: &Mesh, view_from_part: &DAffine3) -> Vec<[DVec3; 3]> {
        let mut triangles = Vec::new();
        for corners in mesh.corners() {
            let keep =
                |corners: [DVec3; 3]| triangles.push(corners.map(|corner| self.projection.project(corner)));
            self.clipper.triangle(corners.map(|corner| view_from_part.transform_point3(corner)), keep);
        }
        triangles
    }

    fn items(&self, mut item: Item, view_from_part: &DAffine3) -> Vec<Item> {
        let seen = || item.shape.points().iter().map(|&point| view_from_part.transform_point3(point));
        // Text that is cut off stays mere strokes.
        let whole = |_: &_| seen().all(|point| self.clipper.contains(point));
        let texts = item.texts.take().filter(whole);
        item.texts = texts
            .and_then(|texts| texts.iter().map(|text| self.text(text.transformed(view_from_part))).collect());

        let shape = match &item.shape {
            Shape::Mesh(mesh) if item.kind == ItemKind::Annotation => {
                Shape::Mesh(Arc::new(self.fill(mesh, view_from_part)))
            }
            Shape::Mesh(mesh) => {
                let positions: Vec<DVec3> = seen().collect();
                let edges = edges::edges(mesh, &positions, self.projection, &self.clipper);
                let silhouettes = edges::silhouettes(mesh, &positions, self.projection);
                return self.lines(&item, [(edges, EDGE_LEEWAY), (silhouettes, SILHOUETTE_LEEWAY)]);
            }
            Shape::Lines(lines) => {
                let mut lines = Polylines::clone(lines);
                lines.points_mut().iter_mut().zip(seen()).for_each(|(point, seen)| *point = seen);
                return self.lines(&item, [(lines, CURVE_LEEWAY)]);
            }
            Shape::Points(_) => {
                let inside = seen()
                    .filter(|&point| self.clipper.contains(point))
                    .map(|point| self.projection.project(point));
                let hidden = |point| {
                    self.occluders
                        .as_ref()
                        .is_some_and(|faces| faces.hides(point, CURVE_LEEWAY.behind * self.chord))
                };
                Shape::Points(
                    inside.filter(|&point| !hidden(point)).map(|point| self.on_sheet(point)).collect(),
                )
            }
        };
        if shape.points().is_empty() { Vec::new() } else { vec![Item { shape, ..item }] }
    }

    /// The lines are in view space. Annotation is never hidden.
    fn lines(&self, item: &Item, sets: impl IntoIterator<Item = (Polylines, Leeway)>) -> Vec<Item> {
        let mut parts: [Polylines; 2] = Default::default();
        for (lines, leeway) in sets {
            let mut lines = self.clipper.lines(lines);
            lines.points_mut().iter_mut().for_each(|point| *point = self.projection.project(*point));
            match &self.occluders {
                Some(occluders) if item.kind != ItemKind::Annotation => {
                    occluders.split(&lines, leeway.times(self.chord), &mut parts);
                }
                _ => lines.chains().for_each(|chain| parts[0].push(chain.iter().copied())),
            }
        }
        let [seen, hidden] = parts;
        let dashed = (self.hidden == HiddenLines::Dashed)
            .then_some((hidden, Style { font: LineFont::Dashed, width: 0.0, ..item.style.unbroken() }));
        let to_item = |(mut lines, style): (Polylines, Style)| {
            lines.points_mut().iter_mut().for_each(|point| *point = self.on_sheet(*point));
            Item { shape: Shape::Lines(Arc::new(lines)), style, ..item.clone() }
        };
        dashed
            .into_iter()
            .chain([(seen, item.style)])
            .filter(|(lines, _)| !lines.is_empty())
            .map(to_item)
            .collect()
    }

    fn fill(&self, mesh: &Mesh, view_from_part: &DAffine3) -> Mesh {
        let mut flat = Mesh::default();
        for corners in self.triangles(mesh, view_from_part) {
            let [a, b, c] = corners.map(|corner| self.on_sheet(corner));
            let first = flat.positions.len() as u32;
            flat.positions.extend(if (b - a).cross(c - a).z < 0.0 { [a, c, b] } else { [a, b, c] });
            flat.triangles.push([first, first + 1, first + 2]);
        }
        flat.normals = vec![Vec3::Z; flat.positions.len()];
        flat
    }

    /// None for text that is seen edge on.
    fn text(&self, text: PlacedText) -> Option<PlacedText> {
        let place = |offset: DVec3| self.on_sheet(self.projection.project(text.origin + offset));
        let origin = place(DVec3::ZERO);
        let (along, up) = (place(text.along) - origin, place(text.up) - origin);
        let full = text.along.length() * text.up.length() * self.placement.matrix2.determinant().abs();
        (along.cross(up).length() >= 1e-3 * full).then_some(PlacedText { origin, along, up, ..text })
    }
}
