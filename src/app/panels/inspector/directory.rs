//! The directory fields of one entity or many, in words.

use eframe::egui::{Atom, Button, Checkbox, Popup, PopupCloseBehavior, Ui, Vec2, vec2};

use super::cell::{Cell, Cells, drop_down, labelled};
use crate::app::panels::colour;
use crate::app::widgets::theme::palette;
use crate::app::widgets::{Icon, icon, list, words};
use crate::edit::{Attribute, Command, Flag, Restyle, Target};
use crate::iges::schema::{self, FieldKind};
use crate::iges::{DirectoryEntry, DirectoryField, Document, EntityId, Family, Param, kind};
use crate::scene::style;

/// Of a larger selection no field is compared each frame; all read as various.
const MOST_COMPARED: usize = 20_000;

/// The value that all the entities have.
fn common<T: PartialEq>(
    doc: &Document,
    entities: &[EntityId],
    of: impl Fn(&DirectoryEntry) -> T,
) -> Option<T> {
    let first = of(doc.entry(*entities.first()?));
    (entities.len() <= MOST_COMPARED && entities.iter().all(|&id| of(doc.entry(id)) == first))
        .then_some(first)
}

pub(super) fn appearance(ui: &mut Ui, cells: &mut Cells, entities: &[EntityId]) {
    let doc = cells.document;
    if cells.file.made.is_some() {
        ui.disable();
    }
    if let ([id], Some(entity_tree)) = (entities, cells.file.entity_tree.get()) {
        // Only a note's text stands in for its name in the entity tree, and those records are short.
        let is_own = doc.entry(*id).family() != Family::Callout
            && !matches!(
                doc.entry(*id).kind,
                kind::SUBFIGURE_INSTANCE
                    | kind::EXTERNAL_REFERENCE
                    | kind::NETWORK_INSTANCE
                    | kind::SOLID_INSTANCE
            )
            && std::sync::Arc::ptr_eq(&entity_tree.document, doc);
        let name = if is_own { entity_tree.name(*id).to_string() } else { doc.name(*id).unwrap_or_default() };
        attribute(ui, cells, entities, ("Name", "name"), Attribute::Name, FieldKind::Text, Some(name.into()));
    }
    labelled(ui, "Colour", "Directory field 13: colour", |ui| {
        let field = common(doc, entities, |entry| entry.colour);
        let (rgb, outline) = (field.and_then(|field| style::colour(doc, field)), palette(ui).weak);
        let swatch = Atom::paint(Vec2::splat(13.0), move |ui, args| {
            colour::paint(ui.painter(), args.rect, rgb, outline)
        });
        let name = field.map_or("Various".into(), |field| list::one_line(&colour::name(doc, field)));
        let button = Button::new((swatch, name)).right_text(icon(Icon::Palette)).truncate();
        let button = ui.add(button.min_size(vec2(ui.available_width(), 0.0))).accessible_name("Colour");
        let popup = Popup::from_toggle_button_response(&button)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.show(|ui| cells.requests.extend(colour::chooser(ui, doc, entities)));
    });
    field(ui, cells, entities, DirectoryField::Level);
    labelled(ui, "Blanked", "Directory field 9: blank\nUnlike hiding, this is saved in the file.", |ui| {
        let blanked = common(doc, entities, |entry| entry.status.is_blanked());
        let mut ticked = blanked == Some(true);
        if ui
            .add(Checkbox::without_text(&mut ticked).indeterminate(blanked.is_none()))
            .accessible_name("Blanked")
            .changed()
        {
            cells.requests.push(Command::Restyle(entities.into(), Restyle::Blank(ticked)).into());
        }
    });
}

/// The fields that [`appearance`] leaves.
pub(super) fn rest(ui: &mut Ui, cells: &mut Cells, entities: &[EntityId]) {
    use DirectoryField::*;
    let doc = cells.document;
    if let [id] = *entities {
        field(ui, cells, entities, Kind);
        form(ui, cells, id);
    }
    [LineFont, Weight, View, Matrix].into_iter().for_each(|each| field(ui, cells, entities, each));
    for flag in [Flag::Subordinate, Flag::Use, Flag::Hierarchy] {
        let value = common(doc, entities, |entry| i32::from(*flag.of(&mut { entry.status })).into());
        let key = flag.name().to_lowercase();
        attribute(
            ui,
            cells,
            entities,
            (flag.name(), &key),
            Attribute::Flag(flag),
            FieldKind::Choice(flag.choices()),
            value,
        );
    }
    let label = common(doc, entities, |entry| entry.label).map(|label| label.to_string().into());
    attribute(ui, cells, entities, ("Label", "label"), Attribute::Label, FieldKind::Text, label);
    [Subscript, LabelDisplay, Structure].into_iter().for_each(|each| field(ui, cells, entities, each));
}

fn form(ui: &mut Ui, cells: &mut Cells, id: EntityId) {
    let entry = cells.document.entry(id);
    let forms = schema::entity_type(entry.kind).map_or(&[][..], |known| known.forms);
    let named =
        schema::form_name(entry.kind, entry.form).filter(|name| !name.is_empty() && entry.form < 5000);
    let Some(name) = named.filter(|_| cells.file.made.is_none()) else {
        return field(ui, cells, &[id], DirectoryField::Form);
    };
    labelled(ui, "Form", "Directory field 15: form", |ui| {
        let standard = forms.iter().filter(|form| *form.numbers.end() < 5000);
        let choices =
            standard.flat_map(|form| form.numbers.clone().map(|number| (number.into(), form.name.into())));
        if let Some(form) = drop_down(ui, "Form", name, Some(entry.form.into()), choices) {
            let target = Target::Entities(vec![id], Attribute::Field(DirectoryField::Form));
            cells.requests.push(Command::Set(target, form.to_string()).into());
        }
    });
}

fn field(ui: &mut Ui, cells: &mut Cells, entities: &[EntityId], field: DirectoryField) {
    let doc = cells.document;
    let value = common(doc, entities, |entry| entry.get(field));
    let mut tip =
        format!("Directory field {}: {}", field.number(), field.name().to_lowercase().replace(' ', "_"));
    let levels = cells.file.entity_tree.get().map(|entity_tree| &entity_tree.levels);
    let remark = match (field, value) {
        (DirectoryField::Weight, Some(weight @ 1..)) => {
            format!("{} {}", words::rounded(doc.global().line_width(weight)), doc.global().unit())
        }
        (DirectoryField::Level, Some(number)) => levels.map_or("", |levels| levels.name(number)).into(),
        _ => String::new(),
    };
    tip += &format!("\n{remark}");
    let label = if remark.is_empty() { field.name().into() } else { format!("{} ({remark})", field.name()) };
    labelled(ui, &label, &tip, |ui| {
        let target = Target::Entities(entities.into(), Attribute::Field(field));
        let (kind, value) = (schema::directory_kind(field), value.map(Param::from));
        cells.show(ui, Cell { target, name: field.name(), kind, value, hint: String::new() });
    });
}

/// `key` is the attribute's name on the command line.
fn attribute(
    ui: &mut Ui,
    cells: &mut Cells,
    entities: &[EntityId],
    (name, key): (&str, &str),
    attribute: Attribute,
    kind: FieldKind,
    value: Option<Param>,
) {
    labelled(ui, name, &format!("On the command line: {key}"), |ui| {
        let target = Target::Entities(entities.into(), attribute);
        cells.show(ui, Cell { target, name, kind, value, hint: String::new() });
    });
}
