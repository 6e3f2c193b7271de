//! What a camera must take in, and from which side.

use glam::{DMat3, DQuat, DVec2, DVec3};

use super::{Camera, Clip, UpAxis};
use crate::geometry::Bounds;
use crate::scene::{Item, ItemKind, Scene, Shape};
use crate::sheet;
use crate::sheet::Projection;

/// Above this many placed points, boxes stand in for shapes.
const EXACT_POINTS: usize = 300_000;
/// A point this many diagonals away from all lines and faces would shrink them to a speck.
const STRAY: f64 = 10.0;
/// The greatest thickness, as a share of the diagonal, of a scene that is shown face on.
const FLAT: f64 = 1e-4;
/// The same for drawings in the XY plane, whose layers often lie at slightly different heights.
const FLAT_DRAWING: f64 = 0.02;

/// World points that span the items for which `wanted(instance, item)` holds, but for stray points far from the rest.
pub(crate) fn outline_points(scene: &Scene, wanted: impl Fn(usize, &Item) -> bool) -> Vec<DVec3> {
    let of_kind = |is_point: bool| {
        span_of(scene, |instance, item| (item.kind == ItemKind::Point) == is_point && wanted(instance, item))
    };
    let has_points = scene.parts.iter().flat_map(|part| &part.items).any(|item| item.kind == ItemKind::Point);
    let (mut shapes, mut points) = (of_kind(false), if has_points { of_kind(true) } else { Vec::new() });
    let bounds = Bounds::of(shapes.iter().copied());
    if bounds.diagonal() > 0.0 {
        points.retain(|&point| bounds.grown(STRAY * bounds.diagonal()).contains(point));
    }
    shapes.append(&mut points);
    shapes
}

fn span_of(scene: &Scene, wanted: impl Fn(usize, &Item) -> bool) -> Vec<DVec3> {
    let count = |items: &[Item]| items.iter().map(|item| item.shape.points().len()).sum::<usize>();
    let counts: Vec<usize> = scene.parts.iter().map(|part| count(&part.items)).collect();
    let placed = scene.instances.iter().map(|instance| counts[instance.part]).fold(0, usize::saturating_add);
    let mut boxes: Vec<Option<Vec<Bounds>>> = vec![None; scene.parts.len()];
    let mut points = Vec::new();
    for (index, instance) in scene.instances.iter().enumerate() {
        let items = &scene.parts[instance.part].items;
        let place = |point: &DVec3| instance.world_from_part.transform_point3(*point);
        if placed <= EXACT_POINTS {
            let shown = items.iter().filter(|item| wanted(index, item));
            points.extend(shown.flat_map(|item| item.shape.points()).map(place));
            continue;
        }
        let box_of = |item: &Item| Bounds::of(item.shape.points().iter().copied());
        let boxes = boxes[instance.part].get_or_insert_with(|| items.iter().map(box_of).collect());
        let shown = items.iter().zip(boxes).filter(|(item, _)| wanted(index, item));
        let bounds = shown.fold(Bounds::EMPTY, |all, (_, bounds)| all.union(*bounds));
        if !bounds.is_empty() {
            points.extend(bounds.corners().iter().map(place));
        }
    }
    points
}

/// The orientation that shows a flat scene face on; none if the scene has depth.
pub(crate) fn flat_orientation(scene: &Scene) -> Option<DQuat> {
    let (size, diagonal) = (scene.bounds.size(), scene.bounds.diagonal());
    let is_shaded = |item: &Item| matches!(item.shape, Shape::Mesh(_)) && item.kind != ItemKind::Annotation;
    let is_drawing = || !scene.parts.iter().flat_map(|part| &part.items).any(is_shaded);
    if scene.bounds.is_empty() {
        return None;
    }
    if size.z <= diagonal * FLAT || size.z <= diagonal * FLAT_DRAWING && is_drawing() || sheet::is_plan(scene)
    {
        return Some(DQuat::IDENTITY);
    }
    let points = outline_points(scene, |_, _| true);
    let origin = *points.first()?;
    let farthest = |measure: &dyn Fn(DVec3) -> f64| {
        points.iter().map(|&point| point - origin).max_by(|a, b| measure(*a).total_cmp(&measure(*b)))
    };
    let along = farthest(&|offset| offset.length_squared())?;
    let across = farthest(&|offset| offset.cross(along).length_squared())?;
    let normal = along.cross(across).try_normalize()?;
    let is_flat = points.iter().all(|&point| (point - origin).dot(normal).abs() <= diagonal * FLAT);
    let side = normal.dot(DVec3::new(1.0, -1.1, 1.2)).signum();
    is_flat.then(|| UpAxis::Z.looking_from(normal * side))
}

/// The camera of one of the file's views, taking in those of `points` that the view shows.
pub(crate) fn view_camera(projection: &Projection, points: &[DVec3], aspect: f64) -> Camera {
    let model_from_view = projection.view_from_model.inverse();
    let back = model_from_view.matrix3.z_axis.normalize_or(DVec3::Z);
    let right = model_from_view.matrix3.y_axis.cross(back).normalize_or(back.any_orthonormal_vector());
    let orientation = DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back));
    let camera = Camera { orientation, ..Camera::default() };
    let in_view = points.iter().map(|&point| projection.view_from_model.transform_point3(point));
    let confined = |point: DVec3| point.max(projection.volume.min).min(projection.volume.max);
    let Some(lens) = projection.perspective else {
        return camera.fitted(in_view.map(|point| model_from_view.transform_point3(confined(point))), aspect);
    };
    // The eye is fixed, so only the angle of view is free.
    let distance = lens.eye.z - lens.plane;
    let on_plane = |point: DVec3| lens.eye + (point - lens.eye) * distance / (lens.eye.z - point.z);
    let offsets =
        in_view.filter(|point| point.z < lens.eye.z).map(|point| confined(on_plane(point)) - lens.eye);
    let reach = offsets.map(|offset| (offset.x.abs() / aspect).max(offset.y.abs())).fold(0.0, f64::max);
    let height = if reach > 0.0 { (reach * 2.2).min(distance * 4.0) } else { distance };
    let target = model_from_view.transform_point3(lens.eye.with_z(lens.plane));
    Camera { target, height, perspective: true, focal_length: distance / height, ..camera }
}

/// The planes that bound what one of the file's views shows.
pub(crate) fn view_clips(projection: &Projection) -> Vec<Clip> {
    let mut planes = projection.clip_planes();
    // The last keeps things in front of the eye, which the camera does itself.
    planes.truncate(planes.len() - usize::from(projection.perspective.is_some()));
    let clip = |plane: glam::DVec4| {
        let length = plane.truncate().length();
        Clip { normal: -plane.truncate() / length, offset: plane.w / length }
    };
    planes.into_iter().map(clip).collect()
}

/// The edges of a sheet: those that its drawing gives, or else a margin round what is on it.
pub(crate) fn paper(sheet: &Scene, size: Option<DVec2>) -> Bounds {
    let with_margin = || sheet.bounds.grown(sheet.bounds.diagonal() * 0.015);
    size.map_or_else(with_margin, |size| Bounds::of([DVec3::ZERO, size.extend(0.0)]))
}
