//! The standard directions from which a model is seen.

use glam::{DMat3, DQuat, DVec3};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StandardView {
    Iso,
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum UpAxis {
    Y,
    #[default]
    Z,
}

impl StandardView {
    pub(crate) const ALL: [Self; 7] =
        [Self::Iso, Self::Front, Self::Back, Self::Left, Self::Right, Self::Top, Self::Bottom];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Iso => "Isometric",
            Self::Front => "Front",
            Self::Back => "Back",
            Self::Left => "Left",
            Self::Right => "Right",
            Self::Top => "Top",
            Self::Bottom => "Bottom",
        }
    }

    pub(crate) fn orientation(self, up: UpAxis) -> DQuat {
        let towards_eye = match self {
            Self::Iso => DVec3::new(1.0, -1.0, 1.0),
            Self::Front => DVec3::NEG_Y,
            Self::Back => DVec3::Y,
            Self::Left => DVec3::NEG_X,
            Self::Right => DVec3::X,
            Self::Top => DVec3::Z,
            Self::Bottom => DVec3::NEG_Z,
        };
        up.looking_from(up.world_from_upright() * towards_eye)
    }
}

impl UpAxis {
    /// Turns directions in a world with Z up and its front towards -Y into this one's.
    pub(crate) fn world_from_upright(self) -> DMat3 {
        match self {
            Self::Y => DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y),
            Self::Z => DMat3::IDENTITY,
        }
    }

    pub(crate) fn direction(self) -> DVec3 {
        self.world_from_upright().z_axis
    }

    /// The upright orientation whose eye lies in the direction `towards_eye`.
    pub(crate) fn looking_from(self, towards_eye: DVec3) -> DQuat {
        let back = towards_eye.normalize_or(DVec3::Z);
        let level = self.direction().cross(back);
        let right = if level.length() > 1e-6 { level } else { DVec3::X.reject_from(back) }.normalize();
        DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back))
    }
}
