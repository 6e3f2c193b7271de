//! Moving the camera: by hand, and in flight to a goal.

use eframe::egui::{CursorIcon, MouseWheelSource, Pos2, Rect, Response, Ui, Vec2, emath::easing};
use glam::{DQuat, DVec3};

use crate::app::view::lens::Lens;
use crate::app::view::settings::{Gesture, Hold, MousePreset, ViewSettings};
use crate::render::{Camera, UpAxis};

const FLIGHT_SECONDS: f64 = 0.28;
const SCROLL_PAUSE: f64 = 0.2;
const RADIANS_PER_POINT: f64 = 0.008;
/// The natural logarithm of the magnification, for each point of scrolling or dragging.
const ZOOM_PER_POINT: f64 = 0.005;

#[derive(Default)]
pub(super) struct Navigator {
    pub(super) camera: Camera,
    /// Whether the user has chosen a view, which must then stay as it is.
    pub(super) is_chosen: bool,
    /// When the wheel or a gesture last moved the camera, while that may go on.
    last_scroll: Option<f64>,
    flight: Option<Flight>,
    drag: Option<Drag>,
    /// Where the pointer was when the wheel last turned, and the point of the model under it.
    wheel: Option<(Pos2, DVec3)>,
}

struct Flight {
    from: Camera,
    to: Camera,
    start: f64,
}

struct Drag {
    gesture: Gesture,
    start: Pos2,
    last: Pos2,
    /// The point of the model that was grabbed.
    anchor: DVec3,
}

/// What the navigator needs to know about what it looks at.
pub(super) struct Surroundings<'a> {
    pub(super) rect: Rect,
    /// The pivot for a drag that starts beside the model.
    pub(super) centre: DVec3,
    /// Orbiting would only tilt a drawing, so those gestures pan.
    pub(super) is_face_on: bool,
    pub(super) point_under: &'a mut dyn FnMut(Camera, Pos2) -> Option<DVec3>,
}

/// A selection box, from where its drag began.
#[derive(Clone, Copy)]
pub(super) struct Lasso {
    pub(super) from: Pos2,
    pub(super) to: Pos2,
}

impl Navigator {
    /// Where the camera is, or will be when its flight ends.
    pub(super) fn goal(&self) -> Camera {
        self.flight.as_ref().map_or(self.camera, |flight| flight.to)
    }

    pub(super) fn jump_to(&mut self, camera: Camera) {
        (self.camera, self.flight, self.wheel) = (camera, None, None);
    }

    pub(super) fn fly_to(&mut self, ui: &Ui, to: Camera) {
        self.flight = Some(Flight { from: self.camera, to, start: ui.input(|input| input.time) });
        (self.is_chosen, self.wheel) = (true, None);
    }

    pub(super) fn is_moving(&self) -> bool {
        self.flight.is_some()
            || self.last_scroll.is_some()
            || self.drag.as_ref().is_some_and(|drag| drag.gesture != Gesture::Box)
    }

    pub(super) fn pivot(&self) -> Option<DVec3> {
        self.drag.as_ref().filter(|drag| drag.gesture == Gesture::Orbit).map(|drag| drag.anchor)
    }

    pub(super) fn lasso(&self) -> Option<Lasso> {
        self.drag
            .as_ref()
            .filter(|drag| drag.gesture == Gesture::Box)
            .map(|drag| Lasso { from: drag.start, to: drag.last })
    }

    /// Follows this frame's input, and gives the selection box if one was just let go.
    pub(super) fn update(
        &mut self,
        ui: &Ui,
        response: &Response,
        settings: &ViewSettings,
        mut around: Surroundings,
    ) -> Option<Lasso> {
        if let Some(Flight { from, to, start }) = self.flight {
            let fraction = (ui.input(|input| input.time) - start) / FLIGHT_SECONDS;
            self.camera =
                if fraction < 1.0 { from.towards(to, easing::cubic_out(fraction as f32).into()) } else { to };
            self.flight.take_if(|_| fraction >= 1.0);
            ui.request_repaint();
        }
        let before = self.camera;
        if let Some(pointer) = response.hover_pos() {
            self.scroll(ui, pointer, settings, &mut around);
        }
        // Notches of the wheel come with pauses, which must not count as the end.
        if self.camera != before {
            self.last_scroll = Some(ui.input(|input| input.time));
        }
        self.last_scroll.take_if(|time| ui.input(|input| input.time) - *time > SCROLL_PAUSE);
        if self.last_scroll.is_some() {
            ui.ctx().request_repaint_after_secs(SCROLL_PAUSE as f32);
        }
        let lasso = self.drag(ui, response, settings, &mut around);
        if self.camera != before {
            (self.flight, self.is_chosen) = (None, true);
        }
        lasso
    }

    fn drag(
        &mut self,
        ui: &Ui,
        response: &Response,
        settings: &ViewSettings,
        around: &mut Surroundings,
    ) -> Option<Lasso> {
        let (hold, origin, pointer) = ui.input(|input| {
            let hold = Hold::of(|button| input.pointer.button_down(button), input.modifiers);
            (hold, input.pointer.press_origin(), input.pointer.latest_pos())
        });
        // egui ends a drag when any button is let go, but a chord goes on with the one that is still held.
        let Some((hold, pointer)) = hold.zip(pointer).filter(|_| response.dragged() || self.drag.is_some())
        else {
            let lasso = self.lasso().map(|lasso| Lasso { to: pointer.unwrap_or(lasso.to), ..lasso });
            self.drag = None;
            return lasso;
        };
        let gesture = match settings.mouse.gesture(hold) {
            Gesture::Orbit if around.is_face_on => Gesture::Pan,
            gesture => gesture,
        };
        let lens = Lens { camera: self.camera, rect: around.rect };
        let drag = self.drag.get_or_insert_with(|| {
            let start = origin.unwrap_or(pointer);
            let in_sight = lens.position(around.centre).is_some_and(|position| lens.rect.contains(position));
            let needs_depth = !around.is_face_on && gesture != Gesture::Box;
            let grabbed = needs_depth.then(|| (around.point_under)(lens.camera, start)).flatten();
            Drag {
                gesture,
                start,
                last: start,
                anchor: grabbed.unwrap_or(if in_sight { around.centre } else { lens.camera.target }),
            }
        });
        if drag.gesture != Gesture::Box && gesture != Gesture::Box {
            drag.gesture = gesture;
        }
        let delta = pointer - std::mem::replace(&mut drag.last, pointer);
        self.wheel = None;
        match drag.gesture {
            Gesture::Orbit => orbit(&mut self.camera, drag.anchor, delta, settings.up),
            Gesture::Pan => {
                pan(&mut self.camera, &lens, drag.anchor, delta);
                ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
            }
            Gesture::Zoom => {
                self.camera.zoom_about(drag.anchor, (-f64::from(delta.y) * ZOOM_PER_POINT).exp())
            }
            Gesture::Box => {}
        }
        None
    }

    fn scroll(&mut self, ui: &Ui, pointer: Pos2, settings: &ViewSettings, around: &mut Surroundings) {
        let (slide, pinch, twist, has_fingers) = ui.input(|input| {
            let on_trackpad = matches!(
                input.scroll_source(),
                Some(MouseWheelSource::Trackpad | MouseWheelSource::Momentum)
            );
            (
                input.translation_delta(),
                input.zoom_delta(),
                input.rotation_delta(),
                on_trackpad || input.multi_touch().is_some(),
            )
        });
        if slide == Vec2::ZERO && pinch == 1.0 && twist == 0.0 {
            return;
        }
        let lens = Lens { camera: self.camera, rect: around.rect };
        // Without perspective, depth makes no difference, and finding it costs a picture.
        let known =
            self.wheel.filter(|(position, _)| position.distance(pointer) < 3.0).map(|(_, point)| point);
        let under = known.or_else(|| {
            lens.camera.perspective.then(|| (around.point_under)(lens.camera, pointer)).flatten()
        });
        let anchor = lens
            .camera
            .unproject(lens.screen(pointer), under.map_or(0.0, |point| lens.camera.depth_of(point)));
        self.wheel = Some((pointer, anchor));
        let mut factor = f64::from(pinch);
        if has_fingers || settings.mouse == MousePreset::Trackpad {
            pan(&mut self.camera, &lens, anchor, slide);
        } else {
            factor *= (f64::from(slide.y)
                * if settings.reverse_wheel { -ZOOM_PER_POINT } else { ZOOM_PER_POINT })
            .exp();
        }
        self.camera.zoom_about(anchor, factor);
        if !around.is_face_on && twist != 0.0 {
            self.camera.turn_about(anchor, DQuat::from_axis_angle(self.camera.towards_eye(), twist.into()));
        }
    }
}

/// Turns as a turntable does, so that the up axis stays upright.
fn orbit(camera: &mut Camera, pivot: DVec3, delta: Vec2, up: UpAxis) {
    let is_upside_down = (camera.orientation * DVec3::Y).dot(up.direction()) < -1e-6;
    let spindle = if is_upside_down { -up.direction() } else { up.direction() };
    let turn = |axis, points: f32| DQuat::from_axis_angle(axis, -f64::from(points) * RADIANS_PER_POINT);
    camera.turn_about(pivot, turn(spindle, delta.x) * turn(camera.orientation * DVec3::X, delta.y));
}

/// Slides so that `anchor` follows the pointer.
fn pan(camera: &mut Camera, lens: &Lens, anchor: DVec3, delta: Vec2) {
    let height = Some(camera.height_at(camera.depth_of(anchor)))
        .filter(|&height| height > 0.0)
        .unwrap_or(camera.height);
    camera.target -= camera.orientation * (lens.screen_offset(delta) * height).extend(0.0);
}
