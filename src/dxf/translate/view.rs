//! Named views, and what a viewport looks at.

use glam::{DAffine3, DVec2, DVec3};

use super::Translator;
use super::angle::turn;
use super::pen::Pen;
use crate::dxf::groups::Group;
use crate::dxf::record::Fields;
use crate::dxf::world_from_entity;
use crate::iges::{EntityId, form, kind, params};
use crate::shapes::write::Entity;

const PERSPECTIVE: i64 = 1;
const FRONT_CLIP: i64 = 2;
const BACK_CLIP: i64 = 4;
const OF_PAPER: i64 = 1;

#[derive(Debug, Clone, Copy)]
pub(super) struct Camera {
    target: DVec3,
    /// From the target to the eye.
    direction: DVec3,
    twist: f64,
    /// The middle of the window, on the plane through the target.
    pub(super) centre: DVec2,
    pub(super) height: f64,
    /// Distances of the front and back planes from the target.
    depths: [f64; 2],
    mode: i64,
}

impl Camera {
    fn of_view(groups: &[Group]) -> Self {
        Self {
            target: groups.point(12),
            direction: groups.point(11),
            twist: groups.real(50),
            centre: groups.xy(10),
            height: groups.real(40),
            depths: [groups.real(43), groups.real(44)],
            mode: groups.int(71),
        }
    }

    pub(super) fn of_viewport(groups: &[Group]) -> Self {
        if groups.group(45).is_some() {
            return Self {
                target: groups.point(17),
                direction: groups.point(16),
                twist: groups.real(51),
                centre: groups.xy(12),
                height: groups.real(45),
                depths: [groups.real(43), groups.real(44)],
                mode: groups.int(90),
            };
        }
        // R12 keeps it all in extended data, known by its order.
        let data = groups.after("MVIEW");
        let point = |n: usize| data.points(1010).get(n).copied().unwrap_or_default();
        let real = |n: usize| data.all(1040).nth(n).map_or(0.0, Group::real);
        Self {
            target: point(0),
            direction: point(1),
            twist: real(0),
            centre: DVec2::new(real(2), real(3)),
            height: real(1),
            depths: [real(5), real(6)],
            mode: data.all(1070).nth(1).map_or(0, Group::int),
        }
    }

    fn view_from_world(&self) -> DAffine3 {
        let axes = world_from_entity(self.direction.normalize_or(DVec3::Z)).matrix3.transpose();
        turn(self.twist) * DAffine3::from_mat3(axes) * DAffine3::from_translation(-self.target)
    }
}

impl Translator<'_> {
    pub(super) fn named_views(&mut self) {
        for record in
            self.survey.all("VIEW").filter(|view| !view.has_flag(70, OF_PAPER) && view.fault().is_none())
        {
            let camera = Camera::of_view(record);
            if let Some(width) = record.positive(41).filter(|_| camera.height > 0.0) {
                self.view(Pen::plain(Some(record.at)), &camera, width, 1.0, &self.name(record, 2));
            }
        }
    }

    /// `width` is that of the window, in the model's lengths.
    pub(super) fn view(&mut self, pen: Pen, camera: &Camera, width: f64, scale: f64, name: &str) -> EntityId {
        let (mut pen, view_from_world) = (pen.annotating(), camera.view_from_world());
        let half = DVec2::new(width, camera.height) / 2.0;
        let (low, high) = (camera.centre - half, camera.centre + half);
        let [has_front, has_back] = [FRONT_CLIP, BACK_CLIP].map(|bit| camera.mode & bit != 0);
        let [front, back] = camera.depths;
        let [_, up, towards] = [0, 1, 2].map(|axis| view_from_world.matrix3.row(axis));
        let mut params = params![self.views.len() + 1, scale];
        let form = i32::from(camera.mode & PERSPECTIVE != 0 && camera.direction != DVec3::ZERO);
        if form == 1 {
            params.extend(params![towards, camera.target, camera.target + camera.direction, up, 0.0]);
            let clipping = usize::from(has_back) + 2 * usize::from(has_front);
            params.extend(params![low.x, high.x, low.y, high.y, clipping, back, front]);
        } else {
            let sides = [(0, low.x), (1, high.y), (0, high.x), (1, low.y)].map(Some);
            for side in
                sides.into_iter().chain([has_back.then_some((2, back)), has_front.then_some((2, front))])
            {
                let plane = side.map(|(axis, limit)| {
                    let equation =
                        params![view_from_world.matrix3.row(axis), limit - view_from_world.translation[axis]];
                    self.add(
                        Pen::plain(None).child().annotating(),
                        Entity::new(kind::PLANE, 0, params![equation, 0_usize, DVec3::ZERO, 0.0]),
                    )
                });
                params.push(plane.into());
            }
            let matrix = self.add(Pen::plain(None), Entity::matrix(&view_from_world));
            pen.entry.matrix = matrix.pointer() as i32;
        }
        let name = (!name.is_empty()).then(|| self.property(form::NAME, params![name]));
        let id = self.add(pen, Entity::new(kind::VIEW, form, params).with_properties(name.as_slice()));
        self.views.push(id);
        id
    }
}
