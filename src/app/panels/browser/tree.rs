//! The tree in which every pointer is a child. An entity with several users shows under each.

use std::hash::BuildHasher;
use std::sync::Arc;

use eframe::egui::{Key, Rect, Role, ScrollArea, Sense, Ui, Vec2, WidgetInfo};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{View, step};
use crate::app::action::Request;
use crate::app::background::derived::Derived;
use crate::app::documents::entity_tree::{EntityTree, Folder};
use crate::app::documents::selection::Choice;
use crate::app::panels::colour;
use crate::app::widgets::list::{self, INDENT};
use crate::app::widgets::theme::{self, palette};
use crate::app::widgets::{self, Icon, words};
use crate::iges::{Document, EntityId, Finding, Severity, kind, macros};
use crate::scene::style;

/// Names a place in the tree: a hash of the path to it.
type Place = u64;

#[derive(Clone, Copy, PartialEq, Hash)]
enum Node {
    Folder(Folder),
    Entity(EntityId),
    /// What a macro instance made.
    Made {
        by: EntityId,
        id: EntityId,
    },
    /// Why a macro instance made nothing.
    Failure(EntityId),
}

#[derive(Clone, Copy)]
struct Row {
    node: Node,
    place: Place,
    depth: u32,
    /// None for a leaf.
    open: Option<bool>,
}

type Expansions = FxHashMap<EntityId, Result<Arc<Document>, Finding>>;

#[derive(Default)]
pub(super) struct Tree {
    /// The places that the user has unfolded, or folded if they start open.
    toggled: FxHashSet<Place>,
    rows: Vec<Row>,
    /// The entity tree and expansions that `rows` show; none after folding or unfolding.
    rows_of: Option<[u64; 2]>,
    /// The row that was last clicked or revealed, from which the arrow keys move.
    cursor: Option<usize>,
    /// The macro instances that have been unfolded.
    macros: Vec<EntityId>,
    expansions: Derived<Expansions, (u64, usize)>,
    /// The worst finding at or under each entity.
    flaws: FxHashMap<EntityId, Severity>,
    flaws_of: [u64; 2],
}

fn place_under(parent: Place, node: Node) -> Place {
    FxBuildHasher.hash_one((parent, node))
}

impl Tree {
    #[cfg(test)]
    pub(super) fn is_working(&self) -> bool {
        self.expansions.is_working()
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, view: &mut View) {
        self.expand_macros(ui, view);
        self.gather_flaws(view);
        let at_cursor = self.cursor.and_then(|cursor| self.rows.get(cursor)).map(|row| row.node);
        let unfolded =
            view.reveal.filter(|&id| at_cursor != Some(Node::Entity(id))).map(|id| self.unfold_to(view, id));
        let sources = Some([view.file.entity_tree.generation, self.expansions.generation]);
        let mut reveal = None;
        if std::mem::replace(&mut self.rows_of, sources) != sources || unfolded.is_some() {
            let place =
                unfolded.or(self.cursor.and_then(|cursor| self.rows.get(cursor)).map(|row| row.place));
            self.flatten(view.entity_tree);
            self.cursor = place.and_then(|place| self.rows.iter().position(|row| row.place == place));
            reveal = unfolded.and(self.cursor);
        }
        reveal = view.arrow.and_then(|arrow| self.obey(ui, view, arrow)).or(reveal);
        if self.rows.is_empty() {
            return widgets::placeholder(ui, Icon::ListTree, "No entities");
        }
        let area = ScrollArea::vertical().id_salt("tree").auto_shrink(false);
        list::show(ui, area, self.rows.len(), reveal, |ui, index, rect| self.row(ui, view, index, rect));
    }

    fn expand_macros(&mut self, ui: &Ui, view: &mut View) {
        if self.macros.is_empty() {
            return;
        }
        let refreshed =
            self.expansions.refresh(ui.ctx(), (view.file.entity_tree.generation, self.macros.len()), || {
                let (document, instances) = (view.entity_tree.document.clone(), self.macros.clone());
                move |_: &_| {
                    instances
                        .into_iter()
                        .map(|id| (id, macros::expand(&document, id).map(Arc::new)))
                        .collect()
                }
            });
        view.requests
            .extend(refreshed.err().map(|panic| Request::Tell(format!("A macro stopped with an {panic}"))));
    }

    fn expansion(&self, instance: EntityId) -> Option<&Result<Arc<Document>, Finding>> {
        self.expansions.get()?.get(&instance)
    }

    fn gather_flaws(&mut self, view: &View) {
        let sources = [view.file.entity_tree.generation, view.file.problems.generation];
        if std::mem::replace(&mut self.flaws_of, sources) == sources {
            return;
        }
        self.flaws.clear();
        let Some(problems) = view.file.problems.get() else { return };
        for (id, severity) in
            problems.entities().filter_map(|id| Some((id, problems.of(id).next()?.severity)))
        {
            for id in view.entity_tree.ancestry(id) {
                if self.flaws.get(&id) >= Some(&severity) {
                    break;
                }
                self.flaws.insert(id, severity);
            }
        }
    }

    /// Returns the entity's place.
    fn unfold_to(&mut self, view: &View, id: EntityId) -> Place {
        let path = view.entity_tree.path(id, view.file.picked_through);
        let holds_top = |&folder: &Folder| view.entity_tree.folder(folder).contains(&path[0]);
        let folder = Folder::ALL.into_iter().find(holds_top).unwrap_or(Folder::Model);
        let (mut node, mut place) = (Node::Folder(folder), place_under(0, Node::Folder(folder)));
        for id in path {
            if starts_open(view.entity_tree, node) {
                self.toggled.remove(&place)
            } else {
                self.toggled.insert(place)
            };
            node = Node::Entity(id);
            place = place_under(place, node);
        }
        place
    }

    fn flatten(&mut self, entity_tree: &EntityTree) {
        let folders = Folder::ALL.into_iter().rev().filter(|&folder| !entity_tree.folder(folder).is_empty());
        let mut waiting: Vec<_> = folders.map(|folder| (Node::Folder(folder), 0, 0)).collect();
        self.rows.clear();
        while let Some((node, parent, depth)) = waiting.pop() {
            let place = place_under(parent, node);
            let is_macro = |id| entity_tree.document.entry(id).is_macro_instance();
            let folds = match node {
                Node::Folder(_) => true,
                Node::Entity(id) => !entity_tree.links(id).is_empty() || is_macro(id),
                Node::Made { .. } | Node::Failure(_) => false,
            };
            let open = folds.then(|| self.toggled.contains(&place) != starts_open(entity_tree, node));
            self.rows.push(Row { node, place, depth, open });
            let child = |node| (node, place, depth + 1);
            match node {
                _ if open != Some(true) => {}
                Node::Folder(folder) => {
                    waiting.extend(entity_tree.folder(folder).iter().rev().map(|&id| child(Node::Entity(id))))
                }
                Node::Entity(by) => {
                    match self.expansion(by) {
                        Some(Ok(made)) => {
                            let new =
                                made.ids().rev().take_while(|id| id.index() >= entity_tree.document.len());
                            waiting.extend(new.map(|id| child(Node::Made { by, id })));
                        }
                        Some(Err(_)) => waiting.push(child(Node::Failure(by))),
                        None if is_macro(by) && !self.macros.contains(&by) => self.macros.push(by),
                        None => {}
                    }
                    waiting.extend(
                        entity_tree.links(by).iter().rev().map(|link| child(Node::Entity(link.target))),
                    );
                }
                Node::Made { .. } | Node::Failure(_) => {}
            }
        }
    }

    fn toggle(&mut self, ui: &Ui, place: Place) {
        if !self.toggled.remove(&place) {
            self.toggled.insert(place);
        }
        self.rows_of = None;
        ui.request_repaint();
    }

    /// Returns the row that the cursor moved to.
    fn obey(&mut self, ui: &Ui, view: &mut View, arrow: Key) -> Option<usize> {
        let at = self.cursor.and_then(|cursor| Some((cursor, *self.rows.get(cursor)?)));
        let next = match (arrow, at) {
            (Key::ArrowLeft | Key::ArrowRight, Some((_, row)))
                if row.open == Some(arrow == Key::ArrowLeft) =>
            {
                self.toggle(ui, row.place);
                None
            }
            (Key::ArrowLeft, Some((cursor, row))) => {
                self.rows[..cursor].iter().rposition(|up| up.depth < row.depth)
            }
            (Key::ArrowRight, Some((cursor, row))) => {
                row.open.and(step(Some(cursor), Key::ArrowDown, self.rows.len()))
            }
            _ => step(self.cursor, arrow, self.rows.len()),
        }?;
        self.cursor = Some(next);
        view.requests.push(match self.rows[next].node {
            Node::Entity(id) => Request::Select(vec![id], Choice::Replace),
            Node::Made { by, id } => Request::InspectMade(self.expansion(by)?.clone().ok()?, id),
            Node::Folder(_) | Node::Failure(_) => Request::Select(Vec::new(), Choice::Replace),
        });
        Some(next)
    }

    fn row(&mut self, ui: &mut Ui, view: &mut View, index: usize, rect: Rect) {
        let (Row { node, place, depth, open }, palette) = (self.rows[index], palette(ui));
        let id = ui.scope_id().with(index);
        // Deep rows give up their indent before their text.
        let fold = rect.with_min_x(rect.left() + (depth as f32 * (INDENT - 4.0)).min(rect.width() * 0.45));
        let mut rest = fold.with_min_x(fold.left() + INDENT).with_max_x(rect.right() - 6.0);
        let response = match node {
            Node::Folder(folder) => {
                let response = list::row(ui, rect, id, false, || folder.name().into());
                let count = words::thousands(view.entity_tree.folder(folder).len());
                rest = list::right_text(ui, rest.with_min_x(rest.left() + 3.0), &count, palette.weak);
                list::styled_text(ui, rest, folder.name(), theme::bold_font(12.5), palette.text);
                if response.clicked() {
                    self.toggle(ui, place);
                }
                response
            }
            Node::Entity(entity) => {
                let response = view.row(ui, rect, entity, index);
                let (entry, hidden) =
                    (view.entity_tree.document.entry(entity), view.file.hidden.contains(&entity));
                let can_hide = entry.is_placed() || entry.has_members();
                if (hidden || can_hide && ui.rect_contains_pointer(rect))
                    && list::eye(ui, &mut rest, id, hidden, &entity.to_string())
                {
                    view.requests.push(Request::ToggleHidden(entity));
                }
                paint_entity(ui, rest, view, entity, self.flaws.get(&entity).copied());
                let entity_of = |row: &Row| if let Node::Entity(id) = row.node { Some(id) } else { None };
                view.react(&response, entity, || self.rows.iter().filter_map(entity_of).collect());
                response
            }
            Node::Made { by, id: made } => {
                let Some(Ok(document)) = self.expansion(by) else { return };
                let name = words::type_name(document.entry(made));
                let chosen = view
                    .file
                    .made
                    .as_ref()
                    .is_some_and(|shown| Arc::ptr_eq(&shown.0, document) && shown.1 == made);
                let response = list::row(ui, rect, id, chosen, || format!("{name} made by {by}"));
                rest = list::right_text(
                    ui,
                    list::icon(ui, rest, words::icon(document.entry(made)), palette.weak),
                    "made",
                    palette.weak,
                );
                list::text(ui, rest, name, palette.text);
                view.requests
                    .extend(response.clicked().then(|| Request::InspectMade(document.clone(), made)));
                response
            }
            Node::Failure(by) => {
                let Some(Err(finding)) = self.expansion(by) else { return };
                let message = widgets::capitalised(&finding.message);
                let response = list::row(ui, rect, id, false, || message.clone());
                list::text(ui, list::icon(ui, rest, Icon::CircleX, palette.error), &message, palette.error);
                response.on_hover_text(message)
            }
        };
        if response.clicked() || response.secondary_clicked() {
            self.cursor = Some(index);
        }
        if let Some(open) = open {
            list::chevron(ui, fold, open);
            let chevron =
                ui.interact(fold.with_max_x(fold.left() + INDENT + 2.0), id.with("fold"), Sense::CLICK);
            let subject = if let Node::Entity(id) = node { id.to_string() } else { "folder".into() };
            let name = || format!("{} {subject}", if open { "Fold" } else { "Unfold" });
            chevron.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
            if chevron.clicked() {
                self.toggle(ui, place);
            }
        }
    }
}

fn starts_open(entity_tree: &EntityTree, node: Node) -> bool {
    match node {
        Node::Folder(folder) => {
            matches!(folder, Folder::Model) || entity_tree.folder(Folder::Model).is_empty()
        }
        // A file's only solid or group says nothing while it is folded.
        Node::Entity(id) => {
            entity_tree.folder(Folder::Model) == [id]
                && entity_tree.parent(id).is_none()
                && entity_tree.users(id).is_empty()
        }
        _ => false,
    }
}

/// An entity's icon, name, colour and number. `flaw` is the worst finding at or under it, if that is known.
pub(super) fn paint_entity(ui: &Ui, rect: Rect, view: &View, id: EntityId, flaw: Option<Severity>) {
    let (palette, document) = (palette(ui), &*view.entity_tree.document);
    let (entry, name) = (document.entry(id), view.entity_tree.name(id));
    let mut rest = list::icon(ui, rect, words::icon(entry), palette.weak);
    list::right_text(ui, rest, &id.to_string(), palette.weak);
    // Room for the file's longest number keeps the badges in a column.
    rest.max.x -= 16.0 + 7.4 * (1 + (2 * document.len()).max(1).ilog10()) as f32;
    let mut badge = || {
        rest.max.x -= 17.0;
        Rect::from_center_size([rest.right() + 12.0, rest.center().y].into(), Vec2::splat(10.0))
    };
    let field = if entry.kind == kind::COLOUR { -id.pointer() as i32 } else { entry.colour };
    let own = style::colour(document, field);
    if let Some(rgb) = view.file.model.get().map_or(own, |built| built.swatches.of_entity(id, own)) {
        colour::paint(ui.painter(), badge(), Some(rgb), palette.line);
    }
    let own = view.file.problems.get().and_then(|problems| problems.of(id).next());
    if let Some(severity) = own.map(|finding| finding.severity).max(flaw) {
        let ((glyph, colour), place) = (widgets::severity(ui, severity), badge());
        let message =
            own.map_or("One of its parts has a problem".into(), |own| widgets::capitalised(&own.message));
        if own.is_some() {
            widgets::paint_icon(ui.painter(), place.center(), glyph, 13.0, colour);
        } else {
            ui.painter().circle_filled(place.center(), 3.0, colour);
        }
        let mark =
            ui.interact(place.expand(3.0), ui.scope_id().with(("flaw", place.top() as i32)), Sense::hover());
        mark.widget_info(|| WidgetInfo::labeled(Role::Image, true, format!("{id}: {message}")));
        mark.on_hover_text(message);
    }
    let type_name = words::type_name(entry);
    let colour = view.text_colour(ui, id);
    let end = if name.is_empty() {
        list::text(ui, rest, type_name, colour)
    } else {
        list::name(ui, rest, &name, colour)
    };
    if !name.is_empty() && !name.eq_ignore_ascii_case(type_name) && rest.right() - end > 56.0 {
        list::styled_text(
            ui,
            rest.with_min_x(end + 7.0),
            type_name,
            eframe::egui::FontId::proportional(12.0),
            palette.weak,
        );
    }
}
