//! The walk through one figure's groups, solids and composites, down to the entities that draw.

use std::sync::Arc;

use glam::DAffine3;

use super::{Figure, Leaf, Ownership, Role, Survey, listed};
use crate::iges::{Code, Document, EntityId, Finding};
use crate::scene::style::{Hierarchy, Styles};
use crate::scene::{Style, annotation};
use crate::shapes;

/// How deep groups may lie within groups.
const MAX_DEPTH: usize = 100;
/// How often the entities of a file may be listed, on average, and how many more listings are allowed.
pub(super) const VISITS_PER_ENTITY: usize = 10;
pub(super) const SPARE_VISITS: usize = 1_000_000;

pub(super) struct Walk<'w, 's> {
    pub(super) survey: &'w mut Survey<'s>,
    pub(super) doc: &'w Document,
    pub(super) source: usize,
    pub(super) figure: Figure,
    /// Present at the top level, where a group must not show what belongs to something else.
    ownership: Option<&'w Ownership>,
    styles: Styles,
}

/// What an entity gets from those above it.
#[derive(Clone, Default)]
pub(super) struct Heritage {
    owner: Option<EntityId>,
    body: Option<EntityId>,
    reversed: bool,
    pub(super) style: Style,
    hierarchy: Hierarchy,
    pub(super) matrix: Option<Arc<DAffine3>>,
    depth: usize,
}

impl<'w, 's> Walk<'w, 's> {
    pub(super) fn new(survey: &'w mut Survey<'s>, doc: &'w Document, source: usize) -> Self {
        survey.seen.clear();
        Self { survey, doc, source, figure: Figure::default(), ownership: None, styles: Styles::default() }
    }

    pub(super) fn finish(self) -> Figure {
        self.figure
    }

    pub(super) fn report(&mut self, finding: Finding) {
        self.survey.layout.report(self.source, finding);
    }

    pub(super) fn top_level(&mut self, ownership: &'w Ownership) {
        self.ownership = Some(ownership);
        let roots = ownership.roots(self.doc);
        let bearers = annotation::note_bearers(self.doc, &roots);
        self.figure.leaves.reserve(roots.len());
        for id in roots {
            match bearers.get(&id) {
                _ if self.survey.seen.contains(id) => {}
                Some(&bearer) if self.doc.entry(bearer).status.is_blanked() => {}
                Some(&bearer) => {
                    let below = self.below(bearer, &Heritage::default());
                    self.member(id, &below);
                }
                None => self.member(id, &Heritage::default()),
            }
        }
    }

    pub(super) fn chosen(&mut self, ids: &[EntityId]) {
        let doc = self.doc;
        for &id in ids.iter().filter(|&&id| doc.contains(id)) {
            if self.survey.seen.insert(id) {
                self.visit(id, &Heritage::default());
            }
        }
    }

    /// A subfigure's contents, or any other entity that is placed as a whole.
    pub(super) fn definition(&mut self, id: EntityId) {
        let entry = self.doc.entry(id);
        if !matches!(entry.kind, 308 | 320) {
            return self.visit(id, &Heritage::default());
        }
        let mut members = listed(self.doc, id, 3);
        if entry.kind == 320 {
            members.extend(listed(self.doc, id, 7 + self.doc.params(id).count(3, 1).unwrap_or(0)));
        }
        // Writers fill a definition's own attributes with placeholders, so they only stand in for missing ones.
        let style = Style { colour: self.styles.of(self.doc, id).colour, ..Style::default() };
        let heritage =
            Heritage { style, matrix: self.matrix_below(id, &Heritage::default()), ..Heritage::default() };
        let all_shown = self.blanking_is_nominal(id, members.iter().copied());
        members.sort_by_key(|&member| !self.doc.entry(member).is_group());
        for member in members {
            if self.survey.seen.insert(member) {
                if all_shown { self.visit(member, &heritage) } else { self.member(member, &heritage) }
            }
        }
    }

    /// Some writers blank every child, and leave it to the parent's status to show them.
    fn blanking_is_nominal(&self, parent: EntityId, mut children: impl Iterator<Item = EntityId>) -> bool {
        children.all(|child| self.doc.entry(child).status.is_blanked())
            && Hierarchy::of(self.doc, parent).blank
    }

    /// Visits an entity unless it is blanked. A group's members have their own say.
    pub(super) fn member(&mut self, id: EntityId, heritage: &Heritage) {
        let entry = self.doc.entry(id);
        if !entry.status.is_blanked() || entry.is_group() {
            self.visit(id, heritage);
        }
    }

    fn visit(&mut self, id: EntityId, heritage: &Heritage) {
        if !self.may_visit(id, heritage) {
            return;
        }
        let entry = self.doc.entry(id);
        let pointer = |index: usize| self.doc.resolve(self.doc.params(id).int(index));
        let face = Role::Face { body: heritage.body, reversed: heritage.reversed };
        if annotation::may_have_attached(entry) {
            self.leaf(id, Role::Attached, heritage);
        }
        let role = match (entry.kind, entry.form) {
            _ if annotation::is_annotation(entry) => return self.annotation(id, heritage),
            _ if entry.is_group() => return self.group(id, heritage),
            (186 | 514, _) => return self.shells(id, heritage),
            (102, _) if self.pieces_apart(id, heritage) => return,
            (110, 1 | 2) => Role::Endless,
            (108, _) if pointer(5).is_none() => Role::Endless,
            (190, _) => Role::Endless,
            (402, 9) if pointer(3).is_some_and(|parent| self.doc.entry(parent).kind == 108) => face,
            (141 | 142, _) => Role::Curve,
            (106, 0..=3) | (116 | 132 | 134, _) => Role::Points,
            (136, _) => Role::Element,
            (180 | 182, _) => Role::Solid,
            _ if shapes::is_curve(entry) => Role::Curve,
            _ if shapes::is_face(entry) => face,
            _ if shapes::is_primitive(entry) => Role::Solid,
            _ => return self.place(id, heritage),
        };
        self.leaf(id, role, heritage);
        if matches!(entry.kind, 116 | 132) {
            self.place_symbol(id, heritage);
        }
    }

    fn may_visit(&mut self, id: EntityId, heritage: &Heritage) -> bool {
        let limit =
            |what: String| Finding::new(Code::NestingLimit, format!("{what}; the rest is left out")).on(id);
        if heritage.depth > MAX_DEPTH {
            self.report(limit(format!("it lies within more than the limit of {MAX_DEPTH} groups")));
            return false;
        }
        if self.survey.visits_left == 1 {
            self.report(limit(format!(
                "entities are listed more than the limit of {VISITS_PER_ENTITY} times over"
            )));
        }
        self.survey.visits_left = self.survey.visits_left.saturating_sub(1);
        self.survey.visits_left > 0
    }

    fn leaf(&mut self, id: EntityId, role: Role, heritage: &Heritage) {
        let mut own = self.styles.of(self.doc, id);
        if own.colour.is_none() && self.ownership.is_none_or(Ownership::has_coloured_surfaces) {
            own.colour = self.surface_of(id).and_then(|surface| self.styles.of(self.doc, surface).colour);
        }
        self.figure.leaves.push(Leaf {
            entity: id,
            owner: heritage.owner.unwrap_or(id),
            role,
            style: heritage.hierarchy.apply(heritage.style, own),
            part_from_parent: heritage.matrix.clone(),
        });
    }

    fn surface_of(&self, face: EntityId) -> Option<EntityId> {
        let index = match self.doc.entry(face).kind {
            144 => 1,
            143 => 2,
            402 => 3,
            _ => return None,
        };
        self.doc.resolve(self.doc.params(face).int(index))
    }

    pub(super) fn style_of(&mut self, id: EntityId, heritage: &Heritage) -> Style {
        heritage.hierarchy.apply(heritage.style, self.styles.of(self.doc, id))
    }

    fn matrix_below(&self, id: EntityId, heritage: &Heritage) -> Option<Arc<DAffine3>> {
        if self.doc.entry(id).matrix == 0 {
            return heritage.matrix.clone();
        }
        Some(Arc::new(heritage.placed(shapes::matrix(self.doc, id))))
    }

    /// What the physical children of `id` get.
    pub(super) fn below(&mut self, id: EntityId, heritage: &Heritage) -> Heritage {
        Heritage {
            owner: heritage.owner.or(Some(id)),
            style: self.style_of(id, heritage),
            hierarchy: Hierarchy::of(self.doc, id),
            matrix: self.matrix_below(id, heritage),
            depth: heritage.depth + 1,
            ..*heritage
        }
    }

    fn group(&mut self, id: EntityId, heritage: &Heritage) {
        self.survey.seen.insert(id);
        // A group gives its members a colour if they have none, and moves only those that depend on it.
        let style = Style { colour: self.style_of(id, heritage).colour, ..heritage.style };
        let logical = Heritage { style, depth: heritage.depth + 1, ..heritage.clone() };
        let physical = Heritage { matrix: self.matrix_below(id, heritage), ..logical.clone() };
        let blanked = self.doc.entry(id).status.is_blanked();
        let members = match self.ownership {
            Some(known) => known.listed_by(id).filter(|&member| self.doc.entry(member).kind != 0).collect(),
            None => listed(self.doc, id, 1),
        };
        for member in members {
            let dependent = self.doc.entry(member).status.is_physically_dependent();
            let taken = self.ownership.is_some_and(|ownership| ownership.is_owned(self.doc, member));
            if !taken && self.survey.seen.insert(member) && !(blanked && dependent) {
                self.member(member, if dependent { &physical } else { &logical });
            }
        }
    }

    /// Annotation draws its own notes and leaders. Its frames and boundaries are curves like any other.
    fn annotation(&mut self, id: EntityId, heritage: &Heritage) {
        self.leaf(id, Role::Annotation, heritage);
        for child in annotation::geometry(self.doc, id) {
            if child != id && self.survey.seen.insert(child) {
                let below = self.below(id, heritage);
                self.member(child, &below);
            }
        }
    }

    /// A solid's shells, or a shell's faces.
    fn shells(&mut self, id: EntityId, heritage: &Heritage) {
        let members = shapes::oriented_members(self.doc, id);
        // Some writers wrap each loose face in a solid of its own, or cut a part into open shells.
        let is_sheet = match (self.doc.entry(id).kind, &members[..]) {
            (186, &[(shell, _)]) => self.doc.params(shell).int(1) == 1,
            (186, _) => false,
            _ => heritage.body.is_none() && (self.doc.entry(id).form == 2 || members.len() == 1),
        };
        // Faces keep their own colours whatever the hierarchy flag says, as they do in the systems that write them.
        let mut below = Heritage {
            body: heritage.body.or(Some(id)).filter(|_| !is_sheet),
            hierarchy: Hierarchy::default(),
            ..self.below(id, heritage)
        };

        let all_shown = self.blanking_is_nominal(id, members.iter().map(|&(member, _)| member));
        for (member, reversed) in members {
            below.reversed = heritage.reversed != reversed;
            match self.doc.entry(member) {
                entry if entry.kind == 186 || entry.kind == self.doc.entry(id).kind => {}
                entry if all_shown || !entry.status.is_blanked() => self.visit(member, &below),
                _ => {}
            }
        }
    }

    /// Draws a composite curve piece by piece if they do not all look like it, and tells whether it did.
    fn pieces_apart(&mut self, id: EntityId, heritage: &Heritage) -> bool {
        let (below, mut pieces) = (self.below(id, heritage), listed(self.doc, id, 1));
        pieces.retain(|&piece| shapes::is_curve(self.doc.entry(piece)));
        let looks = |style: Style| (style.colour, style.defined_font, style.font.pattern());
        let apart = pieces.iter().any(|&piece| looks(self.style_of(piece, &below)) != looks(below.style));
        if apart {
            pieces.retain(|&piece| below.hierarchy.blank || !self.doc.entry(piece).status.is_blanked());
            pieces.into_iter().for_each(|piece| self.leaf(piece, Role::Curve, &below));
        }
        apart
    }
}

impl Heritage {
    /// `matrix`, followed by the parents'.
    pub(super) fn placed(&self, matrix: DAffine3) -> DAffine3 {
        self.matrix.as_deref().map_or(matrix, |outer| *outer * matrix)
    }
}
