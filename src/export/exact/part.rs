//! The bodies and wires of one part.

use glam::{DAffine3, DMat3};
use rayon::prelude::*;

use super::looks::LooksReader;
use super::report::{BodyReport, Change, FreeEdge, Report};
use super::variants::Variant;
use crate::assembly::{Figure, Instance, Leaf, Role, Source};
use crate::brep::{Brep, FaceId, Id, Looks, PlainBody, PlainCurve, PlainPart, Wire};
use crate::export::error::counted;
use crate::export::job::{Job, LineFonts};
use crate::geometry::{Curve, Span};
use crate::iges::{Code, EntityId, Finding};
use crate::progress::Cancelled;
use crate::scene::exact::{FaceGroup, Healing, face_groups};
use crate::scene::{self, Shape};
use crate::shapes::Shapes;

/// A shape is replaced by a simpler one within the file's resolution, kept between these shares of its size:
/// files claim more digits than they have, and far fewer too.
const RESOLUTION: [f64; 2] = [2e-7, 1e-5];

pub(super) struct Maker<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) source: &'a Source,
    pub(super) figure: &'a Figure,
    pub(super) looks_reader: &'a LooksReader<'a>,
    pub(super) instance: &'a Instance,
    pub(super) variant: &'a Variant,
}

/// A part without its occurrences, or some of one.
pub(super) struct Made {
    pub(super) part: PlainPart,
    pub(super) report: Report,
    pub(super) findings: Vec<Finding>,
    /// The finest that any of its bodies was made to; infinite if it has none.
    pub(super) resolution: f64,
}

impl Made {
    pub(super) fn empty() -> Self {
        Self {
            part: PlainPart::default(),
            report: Report::default(),
            findings: Vec::new(),
            resolution: f64::INFINITY,
        }
    }

    fn and(mut self, other: Self) -> Self {
        self.part.bodies.extend(other.part.bodies);
        self.part.wires.extend(other.part.wires);
        self.report.absorb(other.report);
        self.findings.extend(other.findings);
        Self { resolution: self.resolution.min(other.resolution), ..self }
    }
}

impl Maker<'_> {
    pub(super) fn make(&self) -> Result<Made, Cancelled> {
        let groups = face_groups(self.source, self.figure).into_par_iter().map(|group| self.sewn(group));
        let made = groups.try_reduce(Made::empty, |a, b| Ok(a.and(b)))?;
        let mut made = made.and(self.faceted()?).and(self.wires());
        let (name, several) = (self.name(), made.part.bodies.len() > 1);
        for (body, number) in made.part.bodies.iter_mut().zip(1..) {
            if body.name.is_empty() {
                body.name = if several { format!("{name} {number}") } else { name.clone() };
            }
            made.report.faces_recognised += body.faces().filter(|face| face.recognised).count();
            made.report.bodies.push(BodyReport {
                name: body.name.clone(),
                part: name.clone(),
                count: self.variant.count,
                closed: body.closed,
                faces: body.faces().count(),
                voids: body.shells.len() - 1,
            });
        }
        made.part.name = name;
        made.findings = made.findings.into_iter().map(|finding| self.source.locate(finding)).collect();
        Ok(made)
    }

    /// Its figure's name, and what has been done to it.
    fn name(&self) -> String {
        let Some(placer) = self.instance.entity else { return self.job.source.title.into() };
        let own =
            self.figure.definition.map_or(String::new(), |definition| self.looks_reader.name(definition));
        let name = if own.is_empty() {
            self.source.shown_as(self.figure.definition.unwrap_or(placer)).to_string()
        } else {
            own
        };
        let distortion = self.variant.distortion;
        let is_scaled = distortion.abs() != DMat3::IDENTITY;
        match (distortion.determinant() < 0.0, is_scaled) {
            (false, false) => name,
            (true, false) => name + " (mirrored)",
            (false, true) => name + " (scaled)",
            (true, true) => name + " (mirrored, scaled)",
        }
    }

    fn distortion(&self) -> DAffine3 {
        DAffine3::from_mat3(self.variant.distortion)
    }

    fn looks(&self, leaf: &Leaf) -> Looks {
        let (own, handed) = (leaf.style.colour, self.instance.style.colour);
        let colour = if self.instance.overrides { handed.or(own) } else { own.or(handed) };
        Looks { colour, ..self.looks_reader.looks(leaf.entity, leaf.style) }
    }

    fn label(&self, entity: EntityId) -> String {
        self.source.shown_as(entity).to_string()
    }

    /// For a shape of this size.
    fn resolution(&self, size: f64) -> f64 {
        self.source.doc.global().resolution().max(RESOLUTION[0] * size).min(RESOLUTION[1] * size)
    }

    fn sewn(&self, mut group: FaceGroup) -> Result<Made, Cancelled> {
        let (options, progress) = (self.job.options, self.job.progress);
        let healing = Healing { max_gap: options.max_gap.map(|gap| gap / self.job.scale()) };
        group.transform(&self.distortion());
        let mut made = Made { findings: std::mem::take(&mut group.findings), ..Made::empty() };
        if options.fill_holes {
            made.report.holes_filled = group.fill_holes(&healing, progress)?;
        }
        let sewn = group.sew(&healing, progress)?;
        let (brep, leaf) = (&sewn.brep, |face: FaceId| group.leaves[face.index()]);
        made.findings.extend(sewn.findings.iter().cloned());
        made.resolution = self.resolution(brep.precision.size);

        // A primitive's name is its body's, and not that of each face.
        let name = group.solid.map_or(String::new(), |solid| self.looks_reader.name(solid));
        let looks = |face: FaceId| {
            let looks = self.looks(leaf(face));
            if Some(leaf(face).entity) == group.solid {
                Looks { name: String::new(), ..looks }
            } else {
                looks
            }
        };
        let bodies: Vec<_> =
            brep.bodies.par_iter().map(|body| brep.plain(body, made.resolution, &looks)).collect();
        progress.check()?;
        let change = |face: FaceId, why, error| Change { entity: self.label(leaf(face).entity), why, error };
        let mut is_written = vec![false; brep.faces.len()];
        for (body, written) in bodies {
            for (face, fit) in written {
                is_written[face.index()] = true;
                made.report
                    .approximated
                    .extend((fit > 0.0).then(|| change(face, "its surface is a fitted spline", Some(fit))));
            }
            made.part
                .bodies
                .extend((!body.shells.is_empty()).then(|| PlainBody { name: name.clone(), ..body }));
        }
        for face in brep.faces.ids().filter(|face| !is_written[face.index()]) {
            let why =
                if brep.faces[face].twin.is_some() { "it repeats another face" } else { "it has no area" };
            made.report.dropped.push(change(face, why, None));
        }
        self.note_gaps(brep, &|face| leaf(face).entity, &mut made);
        Ok(made)
    }

    fn note_gaps(&self, brep: &Brep, entity: &dyn Fn(FaceId) -> EntityId, made: &mut Made) {
        let gaps = brep.edges.iter().filter(|edge| edge.second.is_some()).map(|edge| edge.gap);
        made.report.widest_gap_closed =
            gaps.filter(|&gap| gap > brep.precision.size * 1e-12).fold(0.0, f64::max);
        let free = brep.free_edges();
        if let Some(first) = free.first() {
            let open = made.part.bodies.iter().filter(|body| !body.closed).count();
            let message =
                format!("{} left open, with {}", counted(open, "shell"), counted(free.len(), "free edge"));
            made.findings.push(Finding::new(Code::BodyOpen, message).on(entity(first.face)));
        }
        made.report.free_edges.extend(free.into_iter().map(|edge| FreeEdge {
            face: self.label(entity(edge.face)),
            place: edge.place.into(),
            nearest_face: edge.nearest.map(|(face, _)| self.label(entity(face))),
            gap: edge.nearest.map(|(_, gap)| gap),
        }));
    }

    /// Boolean trees, which are only ever evaluated on meshes.
    fn faceted(&self) -> Result<Made, Cancelled> {
        let (doc, mut made) = (&self.source.doc, Made::empty());
        let is_tree = |leaf: &&Leaf| leaf.role == Role::Solid && !doc.entry(leaf.entity).is_primitive();
        for leaf in self.figure.leaves.iter().filter(is_tree) {
            self.job.progress.check()?;
            let matrix = self.distortion() * leaf.matrix();
            let stretch = crate::geometry::greatest_stretch(&matrix);
            let meshing = self.job.meshing(LineFonts::Kept, false);
            let meshing = scene::Options {
                only: Some(vec![leaf.entity]),
                chord: meshing.chord.map(|chord| chord / stretch),
                ..meshing
            };
            let scene = scene::build(doc, &meshing, &Default::default())?;
            let Looks { name, colour, layers } = self.looks(leaf);
            let looks = Looks { name: String::new(), colour, layers };
            for item in &scene.parts[0].items {
                let (Shape::Mesh(mesh), scene::ItemKind::Solid) = (&item.shape, item.kind) else { continue };
                let mut mesh = crate::mesh::Mesh::clone(mesh);
                mesh.transform(&matrix);
                let bodies = PlainBody::of_triangles(mesh.corners(), &looks);
                made.part
                    .bodies
                    .extend(bodies.into_iter().map(|body| PlainBody { name: name.clone(), ..body }));
                let (why, error) =
                    ("a Boolean tree is written with flat facets", Some(scene.tolerance.chord * stretch));
                made.report.approximated.push(Change { entity: self.label(leaf.entity), why, error });
                made.findings.push(
                    Finding::new(Code::Faceted, format!("{why}; --tolerance makes them finer"))
                        .on(leaf.entity),
                );
                made.resolution = made.resolution.min(RESOLUTION[0] * scene.bounds.diagonal() * stretch);
            }
            made.findings.extend(scene.findings);
        }
        Ok(made)
    }

    fn wires(&self) -> Made {
        let shapes = Shapes::new(&self.source.doc);
        let of_leaf = |mut made: Made, leaf: &Leaf| {
            let (matrix, looks) = (self.distortion() * leaf.matrix(), self.looks(leaf));
            let wires: Result<Vec<Wire>, Finding> = match leaf.role {
                Role::Curve => shapes
                    .reader()
                    .free_curve(leaf.entity)
                    .map(|curve| self.curves(curve.transformed(&matrix))),
                _ => shapes.reader().free_points(leaf.entity).map(|all| {
                    all.into_iter().map(|point| Wire::Point(matrix.transform_point3(point))).collect()
                }),
            };
            for wire in wires.map_err(|fault| made.findings.push(fault)).unwrap_or_default() {
                *if matches!(wire, Wire::Point(_)) {
                    &mut made.report.points
                } else {
                    &mut made.report.curves
                } += 1;
                made.part.wires.push((wire, looks.clone()));
            }
            made
        };
        let leaves =
            self.figure.leaves.par_iter().filter(|leaf| matches!(leaf.role, Role::Curve | Role::Points));
        leaves.fold(Made::empty, of_leaf).reduce(Made::empty, Made::and)
    }

    /// A composite curve's pieces each keep their own kind.
    fn curves(&self, curve: Curve) -> Vec<Wire> {
        let plain = |span: &Span| PlainCurve::of(span, self.resolution(span.rough_bounds().diagonal()));
        curve.into_spans().iter().filter_map(plain).map(Wire::Curve).collect()
    }
}
