//! The Section tool: its planes, and the caps and outline that follow them.

mod controls;

use std::sync::Arc;

use eframe::egui::Context;
use glam::DVec3;

use crate::app::background::latest::Latest;
use crate::app::view::lens::Lens;
use crate::app::view::world::World;
use crate::geometry::{Bounds, FaceForm, Plane};
use crate::measure::{Patch, PlacedScene, Section, SectionOutline, Spot};
use crate::progress::{Cancelled, Progress};
use crate::render::{Clip, UpAxis};

const MAX_PLANES: usize = 3;

/// One cutting plane.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Knife {
    axis: DVec3,
    /// Where along the axis its position is counted from: the origin, or the face that it was laid on.
    base: Option<f64>,
    position: f64,
    /// Whether it takes away what lies back along the axis, rather than ahead.
    flipped: bool,
}

pub(crate) struct Sectioning {
    knives: Vec<Knife>,
    active: usize,
    /// The next click lays the active plane on a face.
    pub(crate) wants_face: bool,
    cuts: Latest<Request, Cuts>,
    outline: Latest<(Request, usize), SectionOutline>,
}

/// The world's revision, and all else that the cuts depend on.
type Request = (u64, Vec<Knife>, UpAxis);

struct Cuts {
    sections: Vec<Arc<Section>>,
    caps: PlacedScene,
}

impl Knife {
    /// Through the middle of `bounds`, taking away the half that is towards the eye.
    fn along(axis: DVec3, bounds: &Bounds, lens: &Lens) -> Self {
        Self {
            axis,
            base: None,
            position: axis.dot(bounds.centre()),
            flipped: axis.dot(lens.camera.towards_eye()) < -1e-6,
        }
    }

    fn offset(&self) -> f64 {
        self.base.unwrap_or(0.0) + self.position
    }

    fn normal(&self) -> DVec3 {
        if self.flipped { -self.axis } else { self.axis }
    }

    /// With the axes of an upright view of the cut, and the world's origin straight behind its own.
    fn plane(&self, up: UpAxis) -> Plane {
        let orientation = up.looking_from(self.normal());
        let tidy = |axis: DVec3| if axis.abs_diff_eq(axis.round(), 1e-12) { axis.round() } else { axis };
        Plane {
            origin: self.axis * self.offset(),
            x: tidy(orientation * DVec3::X),
            y: tidy(orientation * DVec3::Y),
        }
    }
}

impl Sectioning {
    pub(crate) fn new(bounds: &Bounds, lens: &Lens, up: UpAxis) -> Self {
        let mut tool = Self {
            knives: Vec::new(),
            active: 0,
            wants_face: false,
            cuts: Latest::default(),
            outline: Latest::default(),
        };
        tool.add_plane(bounds, lens, up);
        tool
    }

    /// Adds a plane along the free axis that most nearly points at the eye; of equals, the one towards the front.
    fn add_plane(&mut self, bounds: &Bounds, lens: &Lens, up: UpAxis) {
        let front = up.world_from_upright().y_axis;
        let merit = |axis: &DVec3| {
            axis.dot(lens.camera.towards_eye()).abs() + 0.01 * axis.dot(front).abs()
                - 0.01 * axis.dot(up.direction())
        };
        let free = DVec3::AXES.into_iter().filter(|&axis| self.knives.iter().all(|knife| knife.axis != axis));
        let axis = free.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or(DVec3::Z);
        self.active = self.knives.len();
        self.knives.push(Knife::along(axis, bounds, lens));
    }

    /// Lays the active plane on a flat face, through a round one's axis, or else square to the face at `point`.
    pub(crate) fn lay_on(&mut self, patch: &Patch, point: DVec3, lens: &Lens) {
        let eye = lens.camera.towards_eye();
        // Of the planes through an axis, one that is square to the world's is the likeliest to be wanted.
        let beside = |axis: DVec3| {
            let square = DVec3::AXES.into_iter().filter(|other| other.dot(axis).abs() < 1e-6);
            let best = square.max_by(|a, b| a.dot(eye).abs().total_cmp(&b.dot(eye).abs()));
            best.unwrap_or_else(|| eye.reject_from(axis).normalize_or(axis.any_orthonormal_vector()))
        };
        let (through, normal) = match patch.form() {
            FaceForm::Plane { point, normal } => (point, normal),
            FaceForm::Cylinder(circle) | FaceForm::Torus { ring: circle, .. } => {
                (circle.centre, beside(circle.axis))
            }
            FaceForm::Cone { apex, axis, .. } => (apex, beside(axis)),
            FaceForm::Sphere { centre, .. } => (centre, self.knives[self.active].axis),
            FaceForm::Other => (patch.closest(point), patch.facet_normal(point).unwrap_or(eye)),
        };
        let axis = normal * normal.dot(eye).signum();
        self.knives[self.active] =
            Knife { axis, base: Some(axis.dot(through)), position: 0.0, flipped: false };
        self.wants_face = false;
    }

    /// Each is a hair deeper than its plane, so that a face lying in the plane gives way to the cap.
    pub(crate) fn clips(&self, pixel_size: f64) -> impl Iterator<Item = Clip> {
        self.knives.iter().map(move |knife| Clip {
            normal: knife.normal(),
            offset: knife.normal().dot(knife.axis) * knife.offset() - 0.05 * pixel_size,
        })
    }

    pub(crate) fn caps(&self) -> Option<&PlacedScene> {
        self.cuts.get().map(|cuts| &cuts.caps)
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.cuts.is_working() || self.outline.is_working()
    }

    pub(crate) fn update(&mut self, ctx: &Context, world: &World, up: UpAxis) {
        let request = (world.revision, self.knives.clone(), up);
        self.cuts.request(ctx, request.clone(), || {
            let planes: Vec<Plane> = self.knives.iter().map(|knife| knife.plane(up)).collect();
            let models: Vec<PlacedScene> = world.members.iter().map(|member| member.model.clone()).collect();
            let (marks, tints): (Vec<_>, Vec<_>) =
                world.members.iter().map(|member| (member.marks.clone(), member.tint)).unzip();
            move |progress: &Progress| {
                let shows = |index: usize, spot: Spot| {
                    marks[index].shows(&models[index].scene, spot.instance, models[index].item(spot))
                };
                let cut = |plane| Section::new(&models, &shows, plane, progress).map(Arc::new);
                let sections = planes.into_iter().map(cut).collect::<Result<Vec<_>, Cancelled>>()?;
                let items = sections.iter().flat_map(|section| section.caps(&tints)).collect();
                let caps = PlacedScene {
                    scene: Arc::new(Section::scene(items, &models[0].scene)),
                    ..models[0].clone()
                };
                Ok(Cuts { sections, caps })
            }
        });
        // Exact values take longer than caps, and nobody reads them in the middle of a drag.
        match self
            .cuts
            .get()
            .filter(|_| !ctx.egui_is_using_pointer() || self.outline.is_for(&(request.clone(), self.active)))
        {
            Some(cuts) => self.outline.request(ctx, (request, self.active), || {
                let section = cuts.sections[self.active].clone();
                move |progress: &_| section.outline(progress)
            }),
            None => self.outline.clear(),
        }
    }
}
