//! What a scene holds. Lengths are the file's own numbers; `mm_per_unit` gives real size.

use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::assembly::{Instance, Style};
use crate::drafting::PlacedText;
use crate::geometry::Bounds;
use crate::iges::{EntityId, Finding};
use crate::mesh::{Mesh, Polylines, Tolerance};

/// Everything that a model or a sheet draws. Blanked entities are not in it.
///
/// After an edit the new scene shares every untouched [`Shape`] with the old one, so pointer
/// equality tells a renderer what it need not upload again.
#[derive(Debug, Clone)]
pub(crate) struct Scene {
    /// Geometry, each piece once. The first part is the top level.
    pub(crate) parts: Vec<Part>,
    /// Where the parts are drawn, parents before children. The first is the top level, unmoved.
    pub(crate) instances: Vec<Instance>,
    pub(crate) bounds: Bounds,
    /// Real millimetres for one unit of length, model space scale included.
    pub(crate) mm_per_unit: f64,
    pub(crate) tolerance: Tolerance,
    /// What was repaired or left out while building.
    pub(crate) findings: Vec<Finding>,
    /// The range of the meshes' analysis results, if they have any.
    pub(crate) legend: Option<Legend>,
}

/// The top level, or the contents of a definition.
#[derive(Debug, Clone, Default)]
pub(crate) struct Part {
    /// The subfigure, array base or external reference; none for the top level.
    pub(crate) definition: Option<EntityId>,
    /// Whether its geometry comes from another file or a macro. Its items then name the entity that calls for it.
    pub(crate) foreign: bool,
    pub(crate) items: Vec<Item>,
}

/// One drawn shape, in its part's space. An entity may have several, such as strokes and a fill.
#[derive(Debug, Clone)]
pub(crate) struct Item {
    /// What a click selects: the face, curve, solid or dimension.
    pub(crate) entity: EntityId,
    /// The outermost entity in the part that owns it, such as a face's solid; else `entity` again.
    pub(crate) owner: EntityId,
    pub(crate) kind: ItemKind,
    pub(crate) style: Style,
    /// The owners' matrices, which act after the entity's own. `shape` already has them applied.
    pub(crate) part_from_parent: Option<Arc<DAffine3>>,
    pub(crate) shape: Shape,
    /// Set if `shape` is nothing but lettering: the strings it spells. Their fill has an empty list.
    pub(crate) texts: Option<Arc<[PlacedText]>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ItemKind {
    /// A trimmed or whole surface.
    Face,
    /// A CSG solid.
    Solid,
    /// A finite element.
    Element,
    Curve,
    Point,
    /// Text, dimensions, hatching and flashes. Its meshes are flat ink, drawn unlit.
    Annotation,
}

#[derive(Debug, Clone)]
pub(crate) enum Shape {
    Mesh(Arc<Mesh>),
    Lines(Arc<Polylines>),
    Points(Arc<[DVec3]>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Legend {
    pub(crate) title: String,
    /// The values at the cold and the hot end. If they run downward, those below `max` are past a threshold.
    pub(crate) min: f32,
    pub(crate) max: f32,
}

impl Scene {
    /// Every drawn item with the instance that places it.
    pub(crate) fn placed(&self) -> impl Iterator<Item = (&Instance, &Item)> {
        let items_of = |instance: &Instance| self.parts[instance.part].items.iter();
        self.instances.iter().flat_map(move |instance| items_of(instance).map(move |item| (instance, item)))
    }
}

impl Instance {
    /// How `item` looks in this instance.
    pub(crate) fn style_of(&self, item: &Item) -> Style {
        let style = if self.overrides { self.style.or(item.style) } else { item.style.or(self.style) };
        if item.texts.is_some() { style.unbroken() } else { style }
    }
}

impl Shape {
    pub(crate) fn points(&self) -> &[DVec3] {
        match self {
            Self::Mesh(mesh) => &mesh.positions,
            Self::Lines(lines) => lines.points(),
            Self::Points(points) => points,
        }
    }
}

impl Scene {
    /// A scene of `items` that belong to no entity's geometry, such as the lines of a section.
    pub(crate) fn of_items(items: Vec<Item>, mm_per_unit: f64, tolerance: Tolerance) -> Self {
        Self {
            bounds: Bounds::of(items.iter().flat_map(|item| item.shape.points()).copied()),
            parts: vec![Part { items, foreign: true, ..Part::default() }],
            instances: vec![Instance::top_level()],
            mm_per_unit,
            tolerance,
            findings: Vec::new(),
            legend: None,
        }
    }
}

impl Item {
    /// With the default looks.
    pub(crate) fn plain(entity: EntityId, kind: ItemKind, shape: Shape) -> Self {
        Self {
            entity,
            owner: entity,
            kind,
            style: Style::default(),
            part_from_parent: None,
            shape,
            texts: None,
        }
    }
}
