//! What the viewport can be told to do, and the keys that tell it.

use eframe::egui::{Event, Key, KeyboardShortcut, Modifiers, Ui};
use glam::DVec3;

use crate::geometry::Bounds;
use crate::iges::EntityId;
use crate::render::StandardView;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Command {
    Fit,
    ZoomToSelection,
    /// Marks open edges, and zooms to those in this box.
    ShowGap(Bounds),
    /// Looks square at the face that was last right-clicked.
    FaceOn,
    /// Cuts along that face, or through its axis.
    SectionHere,
    Standard(StandardView),
    /// Turns so that the eye lies in this direction.
    LookFrom(DVec3),
    /// Looks through one of the file's views, or at the whole model again.
    FileView(Option<EntityId>),
    Perspective,
    NextMode,
    Measure,
    Section,
    Analyse,
    /// Takes back the picks, or else closes a tool.
    Escape,
}

const KEYS: [(Command, Modifiers, Key); 15] = [
    (Command::Fit, Modifiers::NONE, Key::F),
    (Command::ZoomToSelection, Modifiers::SHIFT, Key::F),
    (Command::Standard(StandardView::Iso), Modifiers::NONE, Key::Num0),
    (Command::Standard(StandardView::Front), Modifiers::NONE, Key::Num1),
    (Command::Standard(StandardView::Back), Modifiers::NONE, Key::Num2),
    (Command::Standard(StandardView::Left), Modifiers::NONE, Key::Num3),
    (Command::Standard(StandardView::Right), Modifiers::NONE, Key::Num4),
    (Command::Standard(StandardView::Top), Modifiers::NONE, Key::Num5),
    (Command::Standard(StandardView::Bottom), Modifiers::NONE, Key::Num6),
    (Command::Perspective, Modifiers::NONE, Key::P),
    (Command::NextMode, Modifiers::NONE, Key::W),
    (Command::Measure, Modifiers::NONE, Key::M),
    (Command::Section, Modifiers::NONE, Key::X),
    (Command::Analyse, Modifiers::NONE, Key::A),
    (Command::Escape, Modifiers::NONE, Key::Escape),
];

/// For the page of shortcuts.
pub(crate) const SHORTCUTS: &[(&str, &str)] = &[
    ("F", "Fit"),
    ("Shift+F", "Zoom to selection"),
    ("0", "Isometric"),
    ("1, 2", "Front, back"),
    ("3, 4", "Left, right"),
    ("5, 6", "Top, bottom"),
    ("P", "Perspective"),
    ("W", "Next display mode"),
    ("M", "Measure"),
    ("X", "Section"),
    ("A", "Analyse"),
];

impl Command {
    pub(super) fn pressed(ui: &Ui) -> Vec<Self> {
        let of_event = |event: &Event| {
            let Event::Key { key, pressed: true, modifiers, .. } = event else { return None };
            KEYS.iter().find(|row| row.2 == *key && modifiers.matches_exact(row.1)).map(|row| row.0)
        };
        ui.input(|input| input.events.iter().filter_map(of_event).collect())
    }

    pub(super) fn shortcut(self, ui: &Ui) -> String {
        let row = KEYS.iter().find(|row| row.0 == self);
        row.map(|&(_, modifiers, key)| ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key)))
            .unwrap_or_default()
    }
}
