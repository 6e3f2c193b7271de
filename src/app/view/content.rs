//! What the window hands the viewport, and what it hears back.

use std::sync::Arc;

use eframe::egui::{Modifiers, Response};
use glam::DVec2;

use crate::iges::{Document, EntityId};
use crate::render::Marks;
use crate::scene::Scene;

#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) name: &'a str,
    pub(crate) document: &'a Arc<Document>,
    pub(crate) scene: &'a Arc<Scene>,
    pub(crate) marks: &'a Marks,
    /// False while faces are still arriving.
    pub(crate) complete: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Content<'a> {
    /// A file's model, then those laid over it. Empty while nothing is meshed.
    Models(&'a [Shown<'a>]),
    Sheet {
        model: Shown<'a>,
        paper: Option<DVec2>,
    },
}

pub(crate) struct Output {
    pub(crate) response: Response,
    pub(crate) hovered: Option<Picked>,
    pub(crate) events: Vec<Event>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Picked {
    /// An index into the content's models.
    pub(crate) model: usize,
    pub(crate) entity: EntityId,
    pub(crate) owner: EntityId,
    /// The outermost entity that places it.
    pub(crate) instance: Option<EntityId>,
}

#[derive(Debug, Clone)]
pub(crate) enum Event {
    Clicked(Option<Picked>, Modifiers),
    DoubleClicked(Picked),
    ContextClicked(Option<Picked>),
    /// Entities of the first model.
    Boxed(Vec<EntityId>, Modifiers),
    /// A control point of the net was clicked.
    NetPoint(usize),
    /// A section's outline, flat at z = 0, is to be written to a file.
    ExportOutline(Arc<Scene>),
}
