//! Angles as DXF gives them: in degrees, about z.

use glam::{DAffine3, DMat3, DVec2, DVec3};

/// The unit vector at an angle, exact at the quarter turns.
pub(super) fn heading(degrees: f64) -> DVec2 {
    match degrees.rem_euclid(360.0) {
        90.0 => DVec2::Y,
        180.0 => DVec2::NEG_X,
        270.0 => DVec2::NEG_Y,
        other => DVec2::from_angle(other.to_radians()),
    }
}

pub(super) fn turn(degrees: f64) -> DAffine3 {
    let x = heading(degrees);
    DAffine3::from_mat3(DMat3::from_cols(x.extend(0.0), x.perp().extend(0.0), DVec3::Z))
}
