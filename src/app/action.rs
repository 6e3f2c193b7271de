//! What the user can ask for. Panels only queue requests; the window carries them out in order.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use super::documents::file::TabId;
use super::documents::samples::Sample;
use super::documents::selection::Choice;
use super::viewport;
use super::widgets::Icon;
use crate::edit::{Command, Target};
use crate::iges::{Document, EntityId, Finding};
use crate::scene::Scene;

pub(super) type Requests = Vec<Request>;

pub(super) enum Request {
    Do(Action),
    Open(PathBuf),
    OpenSample(&'static Sample),
    Import(PathBuf),
    Activate(TabId),
    /// Lets go of the active tab, after asking about its unsaved edits.
    Leave(Departure),
    Edit(Command),
    Repair(Vec<Finding>),
    Select(Vec<EntityId>, Choice),
    /// A click in the view, on an entity as this instance places it.
    Pick(EntityId, Option<EntityId>, Choice),
    /// Selects an entity and turns the view to it.
    GoTo(EntityId),
    /// Shows an entity that a macro made, which is not in the file.
    InspectMade(Arc<Document>, EntityId),
    /// The next entity that is clicked becomes this pointer's target.
    PickTarget(Option<Target>),
    ToggleHidden(EntityId),
    SetHidden(Vec<EntityId>, bool),
    HideLevels(Vec<i32>, bool),
    ToggleOverlay(TabId),
    View(viewport::Command),
    ShowDock(DockPage),
    /// Turns the view to the next place where the model is open.
    ShowGap,
    /// Asks where to write a section's outline.
    ExportOutline(Arc<Scene>),
    /// Opens the export dialog, for the selection under this name if a `part` is given.
    ExportAs {
        product: Product,
        part: Option<String>,
    },
    /// Asks where to write these lines of CSV.
    SaveTable(Vec<String>),
    Tell(String),
}

/// What is made of a part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Product {
    Model,
    Outline,
    Quote,
}

#[derive(Clone)]
pub(super) enum Departure {
    Close,
    /// Another file, or the same one read again, takes the tab's place.
    Replace(PathBuf),
    Quit,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum DockPage {
    #[default]
    Problems,
    Nasa,
    Record,
}

/// A command of the menus.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Action {
    New,
    Open,
    NextFile,
    PreviousFile,
    Reload,
    Save,
    SaveAs,
    Import,
    Export,
    SaveSelection,
    Close,
    Quit,
    Undo,
    Redo,
    Rename,
    SetLevel,
    Blank,
    Unblank,
    Transform,
    Duplicate,
    Group,
    Ungroup,
    Delete,
    AddPoint,
    AddLine,
    AddArc,
    AddNote,
    Units,
    Find,
    SelectAll,
    Deselect,
    SelectParent,
    Back,
    Forward,
    Hide,
    Isolate,
    SeeThrough,
    ShowAll,
    NextTab,
    PreviousTab,
    ToggleBrowser,
    ToggleInspector,
    ToggleDock,
    Shortcuts,
    About,
}

const PLAIN: Modifiers = Modifiers::NONE;
const COMMAND: Modifiers = Modifiers::COMMAND;
const COMMAND_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// An action's first row is the one that its menu shows.
pub(super) const SHORTCUTS: &[(Action, Modifiers, Key)] = &[
    (Action::New, COMMAND, Key::N),
    (Action::Open, COMMAND, Key::O),
    (Action::NextFile, PLAIN, Key::PageDown),
    (Action::PreviousFile, PLAIN, Key::PageUp),
    (Action::Reload, PLAIN, Key::F5),
    (Action::Save, COMMAND, Key::S),
    (Action::SaveAs, COMMAND_SHIFT, Key::S),
    (Action::Import, COMMAND, Key::I),
    (Action::Export, COMMAND, Key::E),
    (Action::Close, COMMAND, Key::W),
    (Action::Quit, COMMAND, Key::Q),
    (Action::NextTab, Modifiers::CTRL, Key::Tab),
    (Action::PreviousTab, Modifiers::CTRL.plus(Modifiers::SHIFT), Key::Tab),
    (Action::ToggleBrowser, PLAIN, Key::F6),
    (Action::ToggleInspector, PLAIN, Key::F7),
    (Action::ToggleDock, PLAIN, Key::F8),
    (Action::Shortcuts, PLAIN, Key::F1),
    (Action::Undo, COMMAND, Key::Z),
    (Action::Redo, COMMAND_SHIFT, Key::Z),
    (Action::Redo, COMMAND, Key::Y),
    (Action::Rename, PLAIN, Key::F2),
    (Action::Transform, COMMAND, Key::T),
    (Action::Duplicate, COMMAND, Key::D),
    (Action::Group, COMMAND, Key::G),
    (Action::Ungroup, COMMAND_SHIFT, Key::G),
    (Action::Delete, PLAIN, Key::Delete),
    (Action::Find, COMMAND, Key::F),
    (Action::SelectAll, COMMAND, Key::A),
    (Action::Deselect, PLAIN, Key::Escape),
    (Action::SelectParent, Modifiers::ALT, Key::ArrowUp),
    (Action::Back, Modifiers::ALT, Key::ArrowLeft),
    (Action::Forward, Modifiers::ALT, Key::ArrowRight),
    (Action::Hide, PLAIN, Key::H),
    (Action::Isolate, PLAIN, Key::I),
    (Action::SeeThrough, PLAIN, Key::T),
    (Action::ShowAll, Modifiers::SHIFT, Key::H),
];

impl Action {
    pub(super) fn face(self) -> (Icon, &'static str) {
        match self {
            Self::New => (Icon::FilePlus, "New"),
            Self::Open => (Icon::FolderOpen, "Open…"),
            Self::NextFile => (Icon::StepForward, "Next file in folder"),
            Self::PreviousFile => (Icon::StepBack, "Previous file in folder"),
            Self::Reload => (Icon::RefreshCw, "Reload"),
            Self::Save => (Icon::Save, "Save"),
            Self::SaveAs => (Icon::SaveAll, "Save as…"),
            Self::Import => (Icon::FileInput, "Import…"),
            Self::Export => (Icon::FileOutput, "Export…"),
            Self::SaveSelection => (Icon::FileBox, "Save selection as IGES…"),
            Self::Close => (Icon::X, "Close"),
            Self::Quit => (Icon::LogOut, "Quit"),
            Self::Undo => (Icon::Undo2, "Undo"),
            Self::Redo => (Icon::Redo2, "Redo"),
            Self::Rename => (Icon::TextCursorInput, "Rename…"),
            Self::SetLevel => (Icon::Layers, "Set level…"),
            Self::Blank => (Icon::LightbulbOff, "Blank in the file"),
            Self::Unblank => (Icon::Lightbulb, "Unblank in the file"),
            Self::Transform => (Icon::Move3d, "Move, rotate, scale, mirror…"),
            Self::Duplicate => (Icon::Copy, "Duplicate"),
            Self::Group => (Icon::Group, "Group…"),
            Self::Ungroup => (Icon::Ungroup, "Ungroup"),
            Self::Delete => (Icon::Trash2, "Delete"),
            Self::AddPoint => (Icon::CircleDot, "Point…"),
            Self::AddLine => (Icon::Slash, "Line…"),
            Self::AddArc => (Icon::Spline, "Arc…"),
            Self::AddNote => (Icon::Type, "Note…"),
            Self::Units => (Icon::Ruler, "Change units…"),
            Self::Find => (Icon::Search, "Find"),
            Self::SelectAll => (Icon::SquareDashedMousePointer, "Select all"),
            Self::Deselect => (Icon::SquareDashed, "Select nothing"),
            Self::SelectParent => (Icon::CornerLeftUp, "Select parent"),
            Self::Back => (Icon::ArrowLeft, "Back"),
            Self::Forward => (Icon::ArrowRight, "Forward"),
            Self::Hide => (Icon::EyeOff, "Hide"),
            Self::Isolate => (Icon::Focus, "Isolate"),
            Self::SeeThrough => (Icon::Blend, "See through"),
            Self::ShowAll => (Icon::Eye, "Show all"),
            Self::NextTab => (Icon::ChevronRight, "Next tab"),
            Self::PreviousTab => (Icon::ChevronLeft, "Previous tab"),
            Self::ToggleBrowser => (Icon::PanelLeft, "Tree panel"),
            Self::ToggleInspector => (Icon::PanelRight, "Properties panel"),
            Self::ToggleDock => (Icon::PanelBottom, "Problems panel"),
            Self::Shortcuts => (Icon::Keyboard, "Keyboard and mouse"),
            Self::About => (Icon::Info, "About igescope"),
        }
    }

    pub(super) fn shortcut(self, ctx: &Context) -> Option<String> {
        let &(_, modifiers, key) = SHORTCUTS.iter().find(|row| row.0 == self)?;
        Some(ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)))
    }

    /// The others' keys mean something else to a text field.
    fn works_while_typing(self) -> bool {
        use Action::*;
        matches!(self, New | Open | Save | SaveAs | Export | Close | Quit | Find | NextTab | PreviousTab)
            || matches!(self, ToggleBrowser | ToggleInspector | ToggleDock | Shortcuts)
    }

    /// Takes this frame's shortcuts out of the input, but leaves Escape to the viewport's tools too.
    pub(super) fn pressed(ctx: &Context, typing: bool) -> Vec<Self> {
        let mut actions = Vec::new();
        ctx.input_mut(|input| {
            input.events.retain(|event| {
                let Event::Key { key, pressed: true, modifiers, .. } = event else { return true };
                let found = SHORTCUTS.iter().find(|row| row.2 == *key && modifiers.matches_exact(row.1));
                let found = found.map(|row| row.0).filter(|action| !typing || action.works_while_typing());
                actions.extend(found);
                found.is_none_or(|action| action == Self::Deselect)
            });
        });
        actions
    }
}

impl From<Action> for Request {
    fn from(action: Action) -> Self {
        Self::Do(action)
    }
}

impl From<Command> for Request {
    fn from(command: Command) -> Self {
        Self::Edit(command)
    }
}
