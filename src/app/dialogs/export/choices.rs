//! What the export dialog is about, and what has been chosen in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::app::documents::file::OpenFile;
use crate::app::documents::names::{Filter, PICTURE};
use crate::app::panels::stage::Stage;
use crate::export::{Bodies, Content, FORMATS, Flat, Format, Options, Paper, PlotOptions, Setting, Units};
use crate::iges::{Document, EntityId};
use crate::nasa::Profile;
use crate::render::Marks;
use crate::scene::{self, Scene};
use crate::sheet::{HiddenLines, Projection};
use crate::step::Schema;
use crate::{edit, export, sheet};

/// The tab as it was when the dialog opened.
pub(crate) struct Situation {
    pub(crate) document: Arc<Document>,
    pub(crate) title: String,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) marks: Marks,
    pub(crate) selection: Vec<EntityId>,
    /// The names of the one entity that is selected, and of the one that is isolated.
    part_names: [Option<String>; 2],
    /// None if nothing is hidden.
    pub(crate) visible: Option<Vec<EntityId>>,
    pub(crate) sheets: Vec<String>,
    pub(crate) has_blanked: bool,
    /// The present view, or the sheet that shows.
    pub(crate) shown: Space,
    /// The name of the body that is selected, if that is what was asked for: one copy of it is exported.
    pub(crate) part: Option<String>,
    /// In g/cm³, for a quote.
    pub(crate) density: Option<f64>,
    has_faces: bool,
    projection: Projection,
    hidden_lines: HiddenLines,
    view_size: [u32; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    File(&'static Format),
    Picture,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    Whole,
    Visible,
    Selection,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Space {
    Model,
    View,
    /// From 0.
    Sheet(usize),
    AllSheets,
    Outline,
    Quote,
}

impl Space {
    /// Whether it is made from whole bodies, rather than from a picture of them.
    pub(crate) fn is_of_bodies(self) -> bool {
        matches!(self, Self::Outline | Self::Quote)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Unchanged,
    Normalized,
    Solids,
    Faces,
    Nasa(Profile),
}

/// Numbers are kept as they were typed; an empty one means the default.
#[derive(Clone, PartialEq)]
pub(crate) struct Choices {
    pub(crate) target: Target,
    pub(crate) scope: Scope,
    pub(crate) space: Space,
    pub(crate) hidden_lines: HiddenLines,
    pub(crate) units: Option<Units>,
    pub(crate) tolerance: String,
    pub(crate) angle: String,
    pub(crate) scale: String,
    pub(crate) paper: Option<Paper>,
    pub(crate) monochrome: bool,
    pub(crate) binary: bool,
    pub(crate) to_origin: bool,
    pub(crate) show_blanked: bool,
    pub(crate) dialect: Dialect,
    pub(crate) schema: Schema,
    pub(crate) max_gap: String,
    pub(crate) fill_holes: bool,
    pub(crate) size: [String; 2],
    pub(crate) transparent: bool,
}

/// The choices that bear on the chosen format, checked.
#[derive(Clone, PartialEq)]
pub(crate) struct Order {
    pub(crate) format: &'static Format,
    pub(crate) options: Options,
    pub(crate) scope: Scope,
}

impl Situation {
    pub(crate) fn new(file: &OpenFile, stage: &mut Stage, title: String) -> Self {
        let document = file.document().clone();
        let drawings = sheet::drawings(&document);
        let name =
            |(&id, number)| sheet::drawing_name(&document, id).unwrap_or_else(|| format!("Drawing {number}"));
        let part_name = |entities: &[EntityId]| {
            let &[id] = entities else { return None };
            let name = file
                .entity_tree
                .get()
                .map(|entity_tree| entity_tree.name(id))
                .filter(|name| !name.is_empty());
            Some(name.map_or_else(|| format!("{title}-{id}"), |name| name.to_string()))
        };
        let model = file.model.get().filter(|_| file.hides_something());
        Self {
            title: title.clone(),
            folder: file.path.as_deref().and_then(Path::parent).map(Path::to_owned),
            marks: file.marks.clone(),
            part_names: [file.selection.entities(), file.isolated.as_deref().unwrap_or_default()]
                .map(part_name),
            has_blanked: scene::blanked(&document)
                .any(|id| !document.entry(id).status.is_physically_dependent()),
            selection: file.selection.entities().into(),
            visible: model.map(|built| visible_entities(&built.scene, &file.marks)),
            sheets: drawings.iter().zip(1..).map(name).collect(),
            shown: drawings
                .iter()
                .position(|&id| Some(id) == stage.drawing)
                .map_or(Space::View, Space::Sheet),
            hidden_lines: if stage.drawing.is_some() { stage.hidden_lines } else { HiddenLines::Removed },
            part: None,
            density: None,
            has_faces: file.model.get().is_some_and(|built| built.faces > 0),
            projection: stage.viewport().projection(),
            view_size: stage.viewport().size(),
            document: document.clone(),
        }
    }

    /// What is exported goes by its own name, if it is one part.
    pub(crate) fn title_of(&self, scope: Scope) -> &str {
        let own = match scope {
            Scope::Whole => None,
            Scope::Selection => self.part.as_ref().or(self.part_names[0].as_ref()),
            Scope::Visible => self.part_names[1].as_ref(),
        };
        own.unwrap_or(&self.title)
    }

    pub(crate) fn spaces(&self, format: &Format) -> Vec<Space> {
        if !format.takes(Setting::Flat) {
            return vec![Space::Model];
        }
        let others = [
            (Space::Model, !format.is_plot()),
            (Space::View, self.shown == Space::View),
            (Space::Outline, self.has_faces && format.content != Content::Mesh),
            (Space::Quote, self.has_faces && format.takes(Setting::Quote)),
            (Space::AllSheets, format.takes(Setting::AllDrawings) && self.sheets.len() > 1),
        ];
        let others = others.into_iter().filter(|&(_, is_offered)| is_offered).map(|(space, _)| space);
        others.chain((0..self.sheets.len()).map(Space::Sheet)).collect()
    }
}

/// What IGES can hold of the visible items: solids whole if they show whole, and instances if any of them shows.
fn visible_entities(scene: &Scene, marks: &Marks) -> Vec<EntityId> {
    let (top, mut entities) = (&scene.parts[0].items, Vec::new());
    let mut shows_whole = FxHashMap::default();
    top.iter().for_each(|item| *shows_whole.entry(item.owner).or_insert(true) &= marks.shows(scene, 0, item));
    let shown = top.iter().filter(|item| marks.shows(scene, 0, item));
    entities.extend(shown.map(|item| if shows_whole[&item.owner] { item.owner } else { item.entity }));
    for (index, instance) in scene.instances.iter().enumerate().skip(1) {
        if scene.parts[instance.part].items.iter().any(|item| marks.shows(scene, index, item)) {
            let chain = std::iter::successors(Some(instance), |inner| Some(&scene.instances[inner.parent?]));
            entities.extend(chain.filter_map(|instance| instance.entity).last());
        }
    }
    entities.sort_unstable();
    entities.dedup();
    entities
}

impl Target {
    pub(crate) fn file_kind(self) -> Filter {
        match self {
            Self::File(format) => (format.name, format.extensions),
            Self::Picture => PICTURE,
        }
    }
}

impl Choices {
    pub(crate) fn new(situation: &Situation, extension: Option<&str>) -> Self {
        let likely = if situation.shown == Space::View { "stl" } else { "pdf" };
        Self {
            target: Target::File(export::format_named(extension.unwrap_or(likely)).unwrap_or(&FORMATS[0])),
            scope: if situation.visible.is_some() { Scope::Visible } else { Scope::Whole },
            space: Space::Model,
            hidden_lines: situation.hidden_lines,
            units: None,
            tolerance: String::new(),
            angle: String::new(),
            scale: String::new(),
            paper: None,
            monochrome: false,
            binary: false,
            to_origin: false,
            show_blanked: false,
            dialect: Dialect::Unchanged,
            schema: Schema::default(),
            max_gap: String::new(),
            fill_holes: false,
            size: situation.view_size.map(|side| side.to_string()),
            transparent: false,
        }
    }

    /// The chosen space, or what is on the screen if the format cannot have that.
    pub(crate) fn space_for(&self, format: &Format, situation: &Situation) -> Space {
        let offered = situation.spaces(format);
        [self.space, situation.shown]
            .into_iter()
            .find(|space| offered.contains(space))
            .unwrap_or(Space::Model)
    }

    /// With what was chosen the last time, but for what depends on the view and the selection.
    pub(crate) fn after(self, last: Option<&Self>, keeps_target: bool) -> Self {
        let Some(last) = last else { return self };
        Self {
            target: if keeps_target { self.target } else { last.target },
            scope: self.scope,
            size: self.size,
            ..last.clone()
        }
    }

    pub(crate) fn is_meshed(&self, format: &Format, situation: &Situation) -> bool {
        format.content != Content::Exact || self.space_for(format, situation) != Space::Model
    }

    pub(crate) fn profile(&self, format: &Format) -> Option<Profile> {
        match self.dialect {
            Dialect::Nasa(profile) if format.takes(Setting::Profile) => Some(profile),
            _ => None,
        }
    }

    fn bodies(&self, format: &Format, situation: &Situation) -> Bodies {
        match self.dialect {
            _ if !format.takes(Setting::Bodies) || self.is_meshed(format, situation) => Bodies::AsTheyAre,
            Dialect::Solids => Bodies::Solids,
            Dialect::Faces => Bodies::Faces,
            _ => Bodies::AsTheyAre,
        }
    }

    pub(crate) fn heals(&self, format: &Format, situation: &Situation) -> bool {
        format.heals(&Options { bodies: self.bodies(format, situation), ..Options::default() })
    }

    pub(crate) fn order(&self, format: &'static Format, situation: &Situation) -> Result<Order, String> {
        let space = self.space_for(format, situation);
        let flat = match space {
            Space::Outline => Some(Flat::Outline),
            Space::Quote => Some(Flat::Quote { density: situation.density }),
            Space::Model => None,
            Space::View => Some(Flat::View(situation.projection.into())),
            Space::Sheet(index) => Some(Flat::Drawing(index + 1)),
            Space::AllSheets => Some(Flat::AllDrawings),
        };
        let (is_meshed, profile) = (self.is_meshed(format, situation), self.profile(format));
        let only = match self.scope {
            Scope::Visible if !is_meshed || space.is_of_bodies() => situation.visible.clone(),
            Scope::Selection if !is_meshed || space.is_of_bodies() || situation.part.is_some() => {
                Some(situation.selection.clone())
            }
            _ => None,
        };
        let scale = typed(&self.scale, format.is_plot())
            .map(str::parse)
            .transpose()
            .map_err(|why| format!("scale: {why}"))?;
        let plot = PlotOptions { scale, paper: self.paper, monochrome: self.monochrome };
        let heals = self.heals(format, situation);
        let options = Options {
            tolerance: positive("tolerance", typed(&self.tolerance, is_meshed || profile.is_some()))?,
            angle: positive("angle", typed(&self.angle, is_meshed))?,
            units: self.units.filter(|_| !format.is_plot()),
            only,
            hidden_lines: if flat.is_some() && !space.is_of_bodies() {
                self.hidden_lines
            } else {
                HiddenLines::Shown
            },
            flat,
            plot: if format.is_plot() && space != Space::Quote { plot } else { PlotOptions::default() },
            normalize: format.takes(Setting::Normalize) && self.dialect == Dialect::Normalized,
            profile,
            binary: format.takes(Setting::Binary) && self.binary,
            to_origin: format.takes(Setting::ToOrigin) && self.to_origin,
            show_blanked: situation.has_blanked && self.show_blanked,
            schema: format.takes(Setting::Schema).then_some(self.schema),
            bodies: self.bodies(format, situation),
            max_gap: positive("widest gap", typed(&self.max_gap, heals))?,
            fill_holes: heals && self.fill_holes,
        };
        Ok(Order { format, options, scope: self.scope })
    }

    pub(crate) fn picture_size(&self) -> Result<[u32; 2], String> {
        let [width, height] =
            self.size.each_ref().map(|text| text.trim().parse().ok().filter(|&side: &u32| side > 0));
        width
            .zip(height)
            .map(<[u32; 2]>::from)
            .ok_or("the width and the height must be whole numbers above 0".into())
    }
}

/// What a field holds, if it is in sight and not empty.
fn typed(text: &str, is_shown: bool) -> Option<&str> {
    Some(text.trim()).filter(|text| is_shown && !text.is_empty())
}

fn positive(name: &str, text: Option<&str>) -> Result<Option<f64>, String> {
    let number = |text| edit::parse_real(text).ok().filter(|&value| value > 0.0);
    text.map(|text| number(text).ok_or_else(|| format!("the {name} must be a number above 0"))).transpose()
}
