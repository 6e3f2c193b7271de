//! What an assembly holds.

use std::path::PathBuf;
use std::sync::Arc;

use glam::DAffine3;

use super::style::Style;
use crate::iges::{Document, EntityId, Finding};

/// The greatest coordinate or scale factor.
pub(crate) const MAX_MAGNITUDE: f64 = 1e15;

/// What a document draws, and where, found from its pointers without touching any geometry.
pub(crate) struct Assembly {
    /// The document itself, and then those that its external references and macros bring in.
    pub(crate) sources: Vec<Source>,
    /// The first is the top level. Each becomes the part with the same number.
    pub(crate) figures: Vec<Figure>,
    pub(crate) instances: Vec<Instance>,
    pub(crate) findings: Vec<Finding>,
}

pub(crate) struct Source {
    pub(crate) doc: Document,
    /// The entity of the first document that stands for all of this one.
    pub(crate) stand_in: Option<EntityId>,
    /// Tells it from the others, from one build to the next.
    pub(crate) key: u64,
    pub(super) folder: Option<PathBuf>,
    pub(super) depth: usize,
}

/// The top level of a source, or one of its definitions.
#[derive(Default)]
pub(crate) struct Figure {
    pub(crate) source: usize,
    pub(crate) definition: Option<EntityId>,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) placements: Vec<Placement>,
}

/// An entity that draws something itself.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Leaf {
    pub(crate) entity: EntityId,
    pub(crate) owner: EntityId,
    pub(crate) role: Role,
    pub(crate) style: Style,
    pub(crate) part_from_parent: Option<Arc<DAffine3>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// Faces with the same `body` are sewn together; loose ones have none.
    Face {
        body: Option<EntityId>,
        reversed: bool,
    },
    Solid,
    Element,
    Curve,
    /// A plane, line or ray without end, which is cut to the model's size.
    Endless,
    Points,
    Annotation,
    /// The label or name that an entity of any kind shows beside itself.
    Attached,
}

/// One figure shown inside another.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) figure: usize,
    pub(crate) entity: EntityId,
    pub(crate) matrix: DAffine3,
    pub(crate) style: Style,
    pub(crate) overrides: bool,
}

/// One placement of a figure, in the model.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Instance {
    pub(crate) part: usize,
    /// The instance whose part holds `entity`.
    pub(crate) parent: Option<usize>,
    /// The 408, array or the like that places the part.
    pub(crate) entity: Option<EntityId>,
    /// May mirror, and may scale unevenly.
    pub(crate) world_from_part: DAffine3,
    /// What the placing entities hand down.
    pub(crate) style: Style,
    /// Whether `style` wins over an item's own, rather than only filling its gaps.
    pub(crate) overrides: bool,
}

impl Assembly {
    pub(super) fn report(&mut self, source: usize, finding: Finding) {
        self.findings.push(self.sources[source].locate(finding));
    }
}

impl Source {
    /// The entity of the first document that `id` is shown as.
    pub(crate) fn shown_as(&self, id: EntityId) -> EntityId {
        self.stand_in.unwrap_or(id)
    }

    /// `style` without pointers that mean nothing in the first document.
    pub(crate) fn shown_style(&self, style: Style) -> Style {
        if self.stand_in.is_none() {
            style
        } else {
            Style { level: style.level.max(0), view: None, defined_font: None, ..style }
        }
    }

    /// Gives a finding its line, in the first document.
    pub(crate) fn locate(&self, finding: Finding) -> Finding {
        match (self.stand_in, finding.entity) {
            (None, entity) => Finding { line: finding.line.or_else(|| self.doc.line_of(entity?)), ..finding },
            (Some(stand_in), Some(entity)) => Finding {
                message: format!("in {entity} of what it brings in: {}", finding.message),
                ..finding
            }
            .on(stand_in),
            (Some(stand_in), None) => finding.on(stand_in),
        }
    }
}

impl Leaf {
    pub(crate) fn matrix(&self) -> DAffine3 {
        self.part_from_parent.as_deref().copied().unwrap_or(DAffine3::IDENTITY)
    }
}

impl Instance {
    pub(crate) fn top_level() -> Self {
        Self {
            part: 0,
            parent: None,
            entity: None,
            world_from_part: DAffine3::IDENTITY,
            style: Style::default(),
            overrides: false,
        }
    }

    /// A mirrored instance's triangles must be wound the other way to keep facing outward.
    pub(crate) fn mirrors(&self) -> bool {
        self.world_from_part.matrix3.determinant() < 0.0
    }
}
