//! The choices about viewing that outlast a file.

use eframe::egui::{Modifiers, PointerButton};
use serde::{Deserialize, Serialize};

use crate::render::{Look, Quality, UpAxis};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ViewSettings {
    pub(crate) quality: Quality,
    pub(crate) mouse: MousePreset,
    pub(crate) look: Look,
    pub(crate) perspective: bool,
    pub(crate) up: UpAxis,
    pub(crate) reverse_wheel: bool,
    /// The symbol of the unit that values are shown in; none for the file's own.
    pub(crate) unit: Option<String>,
    pub(crate) decimals: u8,
}

impl Default for ViewSettings {
    fn default() -> Self {
        Self {
            quality: Quality::default(),
            mouse: MousePreset::default(),
            look: Look::default(),
            perspective: false,
            up: UpAxis::default(),
            reverse_wheel: false,
            unit: None,
            decimals: 3,
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum MousePreset {
    #[default]
    Standard,
    Trackpad,
    SolidWorks,
    Autodesk,
    Creo,
    Catia,
    Rhino,
    Onshape,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gesture {
    Orbit,
    Pan,
    Zoom,
    Box,
}

/// What is held during a drag.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hold {
    Left,
    ShiftLeft,
    CtrlLeft,
    Middle,
    ShiftMiddle,
    CtrlMiddle,
    /// The middle button with either other.
    Chord,
    Right,
    ShiftRight,
    CtrlRight,
}

impl Hold {
    pub(crate) fn of(is_down: impl Fn(PointerButton) -> bool, modifiers: Modifiers) -> Option<Self> {
        let [plain, shift, ctrl] =
            match [PointerButton::Primary, PointerButton::Middle, PointerButton::Secondary].map(is_down) {
                [false, false, false] => return None,
                [false, true, false] => [Self::Middle, Self::ShiftMiddle, Self::CtrlMiddle],
                [_, true, _] => [Self::Chord; 3],
                [_, _, true] => [Self::Right, Self::ShiftRight, Self::CtrlRight],
                [true, ..] => [Self::Left, Self::ShiftLeft, Self::CtrlLeft],
            };
        Some(match (modifiers.command, modifiers.shift) {
            (true, _) => ctrl,
            (false, true) => shift,
            (false, false) => plain,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Left => "Left drag",
            Self::ShiftLeft => "Shift+left drag",
            Self::CtrlLeft => "Ctrl+left drag",
            Self::Middle => "Middle drag",
            Self::ShiftMiddle => "Shift+middle drag",
            Self::CtrlMiddle => "Ctrl+middle drag",
            Self::Chord => "Middle+left drag",
            Self::Right => "Right drag",
            Self::ShiftRight => "Shift+right drag",
            Self::CtrlRight => "Ctrl+right drag",
        }
    }
}

impl MousePreset {
    pub(crate) const ALL: [Self; 8] = [
        Self::Standard,
        Self::Trackpad,
        Self::SolidWorks,
        Self::Autodesk,
        Self::Creo,
        Self::Catia,
        Self::Rhino,
        Self::Onshape,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard => "igescope",
            Self::Trackpad => "Trackpad",
            Self::SolidWorks => "SolidWorks",
            Self::Autodesk => "AutoCAD, Fusion, Inventor",
            Self::Creo => "Creo, NX, Blender",
            Self::Catia => "CATIA, FreeCAD",
            Self::Rhino => "Rhino",
            Self::Onshape => "Onshape",
        }
    }

    fn bindings(self) -> &'static [(Hold, Gesture)] {
        use Gesture::{Box, Orbit, Pan, Zoom};
        use Hold::*;
        match self {
            Self::Standard => &[(Left, Orbit), (Right, Pan), (Middle, Pan), (ShiftLeft, Box)],
            Self::Trackpad => &[(Left, Orbit), (ShiftLeft, Box)],
            Self::SolidWorks => &[(Middle, Orbit), (CtrlMiddle, Pan), (ShiftMiddle, Zoom), (Left, Box)],
            Self::Autodesk => &[(ShiftMiddle, Orbit), (Middle, Pan), (Left, Box)],
            Self::Creo => &[(Middle, Orbit), (ShiftMiddle, Pan), (CtrlMiddle, Zoom), (Left, Box)],
            Self::Catia => &[(Chord, Orbit), (Middle, Pan), (CtrlMiddle, Zoom), (Left, Box)],
            Self::Rhino => &[(Right, Orbit), (ShiftRight, Pan), (CtrlRight, Zoom), (Left, Box)],
            Self::Onshape => &[(Right, Orbit), (Middle, Pan), (CtrlRight, Pan), (Left, Box)],
        }
    }

    /// What a preset leaves open draws a box with the left button, and otherwise pans.
    pub(crate) fn gesture(self, hold: Hold) -> Gesture {
        let fallback =
            if matches!(hold, Hold::ShiftLeft | Hold::CtrlLeft) { Gesture::Box } else { Gesture::Pan };
        self.bindings().iter().find(|binding| binding.0 == hold).map_or(fallback, |binding| binding.1)
    }

    /// What to do, and what that does.
    pub(crate) fn help(self) -> Vec<(&'static str, &'static str)> {
        let meaning = |gesture| match gesture {
            Gesture::Orbit => "Orbit",
            Gesture::Pan => "Pan",
            Gesture::Zoom => "Zoom",
            Gesture::Box => "Select in a box",
        };
        let rest: &[_] = match self {
            Self::Trackpad => &[("Two fingers", "Pan"), ("Pinch, Ctrl+scroll", "Zoom")],
            _ => &[("Wheel, pinch", "Zoom")],
        };
        self.bindings()
            .iter()
            .map(|&(hold, gesture)| (hold.name(), meaning(gesture)))
            .chain(rest.iter().copied())
            .collect()
    }
}
