//! The walk through one figure's groups, solids and composites, down to the entities that draw.

use std::sync::Arc;

use glam::DAffine3;

use super::annotation;
use super::collector::{Collector, VISITS_PER_ENTITY};
use super::graph::Graph;
use super::model::{Figure, Leaf, Role};
use super::roots::Roots;
use super::style::{Hierarchy, Style, Styles};
use crate::iges::{Code, Document, EntityId, Family, Finding, IdSet, form, kind, record};
use crate::shapes;

/// How deep groups may lie within groups.
const MAX_DEPTH: usize = 100;

pub(super) struct Walk<'w, 's> {
    pub(super) collector: &'w mut Collector<'s>,
    pub(super) doc: &'w Document,
    pub(super) source: usize,
    pub(super) figure: Figure,
    /// Present at the top level, where a group must not show what belongs to something else.
    roots: Option<&'w Roots>,
    styles: Styles,
    /// What it has added to the collector's set. Clearing the whole set would make many small figures slow.
    seen: Vec<EntityId>,
}

/// What an entity gets from those above it.
#[derive(Clone, Default)]
pub(super) struct Inherited {
    owner: Option<EntityId>,
    body: Option<EntityId>,
    reversed: bool,
    pub(super) style: Style,
    hierarchy: Hierarchy,
    pub(super) matrix: Option<Arc<DAffine3>>,
    depth: usize,
}

impl<'w, 's> Walk<'w, 's> {
    pub(super) fn new(collector: &'w mut Collector<'s>, doc: &'w Document, source: usize) -> Self {
        Self {
            collector,
            doc,
            source,
            figure: Figure::default(),
            roots: None,
            styles: Styles::default(),
            seen: Vec::new(),
        }
    }

    pub(super) fn finish(self) -> Figure {
        self.seen.into_iter().for_each(|id| self.collector.seen.remove(id));
        self.figure
    }

    /// Tells whether the entity is new to this figure.
    fn see(&mut self, id: EntityId) -> bool {
        let is_new = self.collector.seen.insert(id);
        self.seen.extend(is_new.then_some(id));
        is_new
    }

    pub(super) fn report(&mut self, finding: Finding) {
        self.collector.assembly.report(self.source, finding);
    }

    pub(super) fn top_level(&mut self, roots: &'w Roots) {
        self.roots = Some(roots);
        let entities = roots.top_level(self.doc);
        let bearers = annotation::note_bearers(self.doc, &entities);
        self.figure.leaves.reserve(entities.len());
        for id in entities {
            match bearers.get(&id) {
                _ if self.collector.seen.contains(id) => {}
                Some(&bearer) if self.doc.entry(bearer).status.is_blanked() => {}
                Some(&bearer) => {
                    let below = self.below(bearer, &Inherited::default());
                    self.member(id, &below);
                }
                None => self.member(id, &Inherited::default()),
            }
        }
    }

    /// Each with the place and the colour that its owners give it.
    pub(super) fn chosen(&mut self, ids: &[EntityId]) {
        let (doc, graph, mut chosen) = (self.doc, Graph::of(self.doc), IdSet::default());
        chosen.extend(ids.iter().copied().filter(|&id| doc.contains(id)));
        // A solid draws its shells and faces itself.
        let is_implied =
            |id| doc.entry(id).is_topology() && graph.owners(id).any(|owner| chosen.contains(owner));
        for &id in ids.iter().filter(|&&id| chosen.contains(id) && !is_implied(id)) {
            let colour = graph.colour_source(id).and_then(|source| self.styles.of(doc, source).colour);
            let matrix =
                Some(graph.placement(id)).filter(|&matrix| matrix != DAffine3::IDENTITY).map(Arc::new);
            if self.see(id) {
                self.visit(
                    id,
                    &Inherited {
                        style: Style { colour, ..Style::default() },
                        matrix,
                        ..Inherited::default()
                    },
                );
            }
        }
    }

    /// A subfigure's contents, or any other entity that is placed as a whole.
    pub(super) fn definition(&mut self, id: EntityId) {
        if !self.doc.entry(id).is_subfigure() {
            return self.visit(id, &Inherited::default());
        }
        let record::Subfigure { members, ports, .. } = self.doc.record(id);
        let connect_points = ports.into_iter().flat_map(|ports| ports.connect_points);
        let mut members: Vec<_> =
            members.into_iter().chain(connect_points).filter_map(|link| link.target(self.doc)).collect();
        // Writers fill a definition's own attributes with placeholders, so they only stand in for missing ones.
        let style = Style { colour: self.styles.of(self.doc, id).colour, ..Style::default() };
        let inherited =
            Inherited { style, matrix: self.matrix_below(id, &Inherited::default()), ..Inherited::default() };
        let all_shown = self.blanking_is_nominal(id, members.iter().copied());
        members.sort_by_key(|&member| !self.doc.entry(member).is_group());
        for member in members {
            if self.see(member) {
                if all_shown { self.visit(member, &inherited) } else { self.member(member, &inherited) }
            }
        }
    }

    /// Some writers blank every child, and leave it to the parent's status to show them.
    fn blanking_is_nominal(&self, parent: EntityId, mut children: impl Iterator<Item = EntityId>) -> bool {
        children.all(|child| self.doc.entry(child).status.is_blanked())
            && Hierarchy::of(self.doc, parent).blank
    }

    /// Visits an entity unless it is blanked. A group's members have their own say.
    pub(super) fn member(&mut self, id: EntityId, inherited: &Inherited) {
        let entry = self.doc.entry(id);
        if !entry.status.is_blanked() || entry.is_group() {
            self.visit(id, inherited);
        }
    }

    fn visit(&mut self, id: EntityId, inherited: &Inherited) {
        if !self.may_visit(id, inherited) {
            return;
        }
        let (doc, entry) = (self.doc, self.doc.entry(id));
        let face = Role::Face { body: inherited.body, reversed: inherited.reversed };
        if annotation::may_have_attached(entry) {
            self.leaf(id, Role::Attached, inherited);
        }
        let role = match (entry.kind, entry.form) {
            _ if annotation::is_annotation(entry) => return self.annotation(id, inherited),
            _ if entry.is_group() => return self.group(id, inherited),
            (kind::MANIFOLD_SOLID | kind::SHELL, _) => return self.shells(id, inherited),
            (kind::COMPOSITE_CURVE, _) if self.pieces_apart(id, inherited) => return,
            (kind::LINE, form::RAY | form::ENDLESS_LINE) => Role::Endless,
            (kind::PLANE, _) if doc.record::<record::Plane>(id).boundary.target(doc).is_none() => {
                Role::Endless
            }
            (kind::PLANE_SURFACE, _) => Role::Endless,
            (kind::ASSOCIATIVITY, form::SINGLE_PARENT)
                if doc.surface_of(id).is_some_and(|parent| self.doc.entry(parent).kind == kind::PLANE) =>
            {
                face
            }

            (kind::FINITE_ELEMENT, _) => Role::Element,
            (kind::BOOLEAN_TREE | kind::SELECTED_COMPONENT, _) => Role::Solid,
            _ if entry.is_curve() || entry.family() == Family::Trim => Role::Curve,
            _ if entry.is_points() => Role::Points,
            _ if entry.is_face() => face,
            _ if entry.is_primitive() => Role::Solid,
            _ => return self.place(id, inherited),
        };
        self.leaf(id, role, inherited);
        if matches!(entry.kind, kind::POINT | kind::CONNECT_POINT) {
            self.place_symbol(id, inherited);
        }
    }

    fn may_visit(&mut self, id: EntityId, inherited: &Inherited) -> bool {
        let limit =
            |what: String| Finding::new(Code::NestingLimit, format!("{what}; the rest is left out")).on(id);
        if inherited.depth > MAX_DEPTH {
            self.report(limit(format!("it lies within more than the limit of {MAX_DEPTH} groups")));
            return false;
        }
        if self.collector.visits_left == 1 {
            self.report(limit(format!(
                "entities are listed more than the limit of {VISITS_PER_ENTITY} times over"
            )));
        }
        self.collector.visits_left = self.collector.visits_left.saturating_sub(1);
        self.collector.visits_left > 0
    }

    fn leaf(&mut self, id: EntityId, role: Role, inherited: &Inherited) {
        let mut own = self.styles.of(self.doc, id);
        if own.colour.is_none() && self.roots.is_none_or(Roots::has_coloured_surfaces) {
            let takes_from_surface = matches!(
                self.doc.entry(id).kind,
                kind::BOUNDED_SURFACE | kind::TRIMMED_SURFACE | kind::ASSOCIATIVITY
            );
            let surface = takes_from_surface.then(|| self.doc.surface_of(id)).flatten();
            own.colour = surface.and_then(|surface| self.styles.of(self.doc, surface).colour);
        }
        self.figure.leaves.push(Leaf {
            entity: id,
            owner: inherited.owner.unwrap_or(id),
            role,
            style: inherited.hierarchy.apply(inherited.style, own),
            part_from_parent: inherited.matrix.clone(),
        });
    }

    pub(super) fn style_of(&mut self, id: EntityId, inherited: &Inherited) -> Style {
        inherited.hierarchy.apply(inherited.style, self.styles.of(self.doc, id))
    }

    fn matrix_below(&self, id: EntityId, inherited: &Inherited) -> Option<Arc<DAffine3>> {
        if self.doc.entry(id).matrix == 0 {
            return inherited.matrix.clone();
        }
        Some(Arc::new(inherited.placed(shapes::matrix(self.doc, id))))
    }

    /// What the physical children of `id` get.
    pub(super) fn below(&mut self, id: EntityId, inherited: &Inherited) -> Inherited {
        Inherited {
            owner: inherited.owner.or(Some(id)),
            style: self.style_of(id, inherited),
            hierarchy: Hierarchy::of(self.doc, id),
            matrix: self.matrix_below(id, inherited),
            depth: inherited.depth + 1,
            ..*inherited
        }
    }

    fn group(&mut self, id: EntityId, inherited: &Inherited) {
        self.see(id);
        // A group gives its members a colour if they have none, and moves only those that depend on it.
        let style = Style { colour: self.style_of(id, inherited).colour, ..inherited.style };
        let logical = Inherited { style, depth: inherited.depth + 1, ..inherited.clone() };
        let physical = Inherited { matrix: self.matrix_below(id, inherited), ..logical.clone() };
        let blanked = self.doc.entry(id).status.is_blanked();
        let members = match self.roots {
            Some(known) => {
                known.listed_by(id).filter(|&member| self.doc.entry(member).kind != kind::NULL).collect()
            }
            None => self.doc.group_members(id),
        };
        for member in members {
            let dependent = self.doc.entry(member).status.is_physically_dependent();
            let taken = self.roots.is_some_and(|roots| roots.is_owned(self.doc, member));
            if !taken && self.see(member) && !(blanked && dependent) {
                self.member(member, if dependent { &physical } else { &logical });
            }
        }
    }

    /// Annotation draws its own notes and leaders. Its frames and boundaries are curves like any other.
    fn annotation(&mut self, id: EntityId, inherited: &Inherited) {
        self.leaf(id, Role::Annotation, inherited);
        for child in annotation::geometry(self.doc, id) {
            if child != id && self.see(child) {
                let below = self.below(id, inherited);
                self.member(child, &below);
            }
        }
    }

    /// A solid's shells, or a shell's faces.
    fn shells(&mut self, id: EntityId, inherited: &Inherited) {
        let members = shapes::oriented_members(self.doc, id);
        // Some writers wrap each loose face in a solid of its own, or cut a part into open shells.
        let is_sheet = match self.doc.entry(id).kind {
            kind::MANIFOLD_SOLID => wraps_one_face(self.doc, id),
            _ => {
                inherited.body.is_none()
                    && (self.doc.entry(id).form == form::OPEN_SHELL || members.len() == 1)
            }
        };
        // Faces keep their own colours whatever the hierarchy flag says, as they do in the systems that write them.
        let mut below = Inherited {
            body: inherited.body.or(Some(id)).filter(|_| !is_sheet),
            hierarchy: Hierarchy::default(),
            ..self.below(id, inherited)
        };

        let all_shown = self.blanking_is_nominal(id, members.iter().map(|&(member, _)| member));
        for (member, reversed) in members {
            below.reversed = inherited.reversed != reversed;
            match self.doc.entry(member) {
                entry if entry.kind == kind::MANIFOLD_SOLID || entry.kind == self.doc.entry(id).kind => {}
                entry if all_shown || !entry.status.is_blanked() => self.visit(member, &below),
                _ => {}
            }
        }
    }

    /// Walks a subfigure as a group if it only holds wrapped faces and has this one instance, and tells whether it
    /// did. Such faces are pieces of a part, and must be sewn to those beside the subfigure.
    pub(super) fn dissolve(
        &mut self,
        instance: EntityId,
        definition: EntityId,
        inherited: &Inherited,
    ) -> bool {
        let (doc, entry) = (self.doc, self.doc.entry(definition));
        if entry.kind != kind::SUBFIGURE || entry.matrix != 0 {
            return false;
        }
        let members = doc.record::<record::Subfigure>(definition).members;
        let members: Vec<EntityId> = members.into_iter().filter_map(|link| link.target(doc)).collect();
        let is_wrapper =
            |&id: &EntityId| doc.entry(id).kind == kind::MANIFOLD_SOLID && wraps_one_face(doc, id);
        let is_piece = !members.is_empty()
            && members.iter().all(is_wrapper)
            && Graph::of(doc).users(definition) == [instance];
        if is_piece {
            let below = self.below(instance, inherited);
            members.into_iter().for_each(|member| self.member(member, &below));
        }
        is_piece
    }

    /// Draws a composite curve piece by piece if they do not all look like it, and tells whether it did.
    fn pieces_apart(&mut self, id: EntityId, inherited: &Inherited) -> bool {
        let (doc, below) = (self.doc, self.below(id, inherited));
        let pieces =
            doc.record::<record::CompositeCurve>(id).pieces.into_iter().filter_map(|piece| piece.target(doc));
        let mut pieces: Vec<_> = pieces.filter(|&piece| doc.entry(piece).is_curve()).collect();
        let looks = |style: Style| (style.colour, style.defined_font, style.font.pattern());
        let apart = pieces.iter().any(|&piece| looks(self.style_of(piece, &below)) != looks(below.style));
        if apart {
            pieces.retain(|&piece| below.hierarchy.blank || !self.doc.entry(piece).status.is_blanked());
            pieces.into_iter().for_each(|piece| self.leaf(piece, Role::Curve, &below));
        }
        apart
    }
}

impl Inherited {
    /// `matrix`, followed by the parents'.
    pub(super) fn placed(&self, matrix: DAffine3) -> DAffine3 {
        self.matrix.as_deref().map_or(matrix, |outer| *outer * matrix)
    }
}

/// Whether a manifold solid has just one face.
fn wraps_one_face(doc: &Document, solid: EntityId) -> bool {
    matches!(shapes::oriented_members(doc, solid)[..], [(shell, _)] if doc.record::<record::Shell>(shell).count.value == 1)
}
