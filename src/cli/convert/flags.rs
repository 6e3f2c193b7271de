//! The flags that shape a conversion.

use crate::cli::values::{Material, positive};
use crate::edit;
use crate::export::{Bodies, Flat, Format, Options, Paper, PlotOptions, Scale, Setting, Units};
use crate::geometry::{StandardView, UpAxis};
use crate::iges::EntityId;
use crate::nasa::Profile;
use crate::sheet::HiddenLines;
use crate::step::Schema;

const FLAT: &str = "Drawings and views";
const SOLIDS: &str = "Solids and STEP";
const CAD: &str = "IGES and DXF";

/// One value to clap, which would take a plain `Vec` for a repeated flag.
type Entities = Vec<EntityId>;

#[derive(clap::Args)]
pub(super) struct Flags {
    /// The greatest distance from the true shape, in the output's units [default: 0.001 of the model's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = positive, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The greatest turn between neighbouring segments [default: 15; 5 for drawings and views]
    #[arg(long, value_name = "DEGREES", value_parser = angle, allow_negative_numbers = true)]
    angle: Option<f64>,
    /// mm, m, in, ... for real size, or `file` for the file's own numbers [default: mm; m for glTF; file for IGES and DXF]
    #[arg(long, value_name = "UNIT")]
    units: Option<Units>,
    /// Only these entities, such as D1,D3
    #[arg(long, value_name = "ENTITIES", value_parser = edit::parse_entities)]
    only: Option<Entities>,
    /// Also export what the file has blanked
    #[arg(long)]
    show_blanked: bool,
    /// Meshes: move the lowest corner of the model's box to the origin
    #[arg(long)]
    to_origin: bool,
    /// Export this drawing, counted from 1, flat at z = 0; for PDF, `all` gives a page each
    #[arg(long, value_name = "N", value_parser = drawing, help_heading = FLAT)]
    drawing: Option<Flat>,
    /// Export a line drawing of the model, seen from here
    #[arg(long, conflicts_with = "drawing", help_heading = FLAT)]
    view: Option<StandardView>,
    /// Lay each flat part at z = 0 and export its outline for a cutter, with true arcs
    #[arg(long, conflicts_with_all = ["drawing", "view", "hidden_lines", "angle"], help_heading = FLAT)]
    outline: bool,
    /// SVG and PDF: one page with four views, overall sizes, mass and the hole table
    #[arg(
        long,
        conflicts_with_all = ["drawing", "view", "outline", "hidden_lines", "scale", "paper"],
        help_heading = FLAT
    )]
    quote: bool,
    #[command(flatten, next_help_heading = FLAT)]
    material: Material,
    /// The axis that points up in a --view
    #[arg(long, value_name = "AXIS", default_value = "z", requires = "view", help_heading = FLAT)]
    up: UpAxis,
    /// What becomes of lines that lie behind a face
    #[arg(long, value_name = "HOW", default_value = "shown", help_heading = FLAT)]
    hidden_lines: HiddenLines,
    /// SVG and PDF: length on paper to real length, such as 1:2 [default: 1:1, or what fits --paper]
    #[arg(long, value_name = "RATIO", help_heading = FLAT)]
    scale: Option<Scale>,
    /// SVG and PDF: centre the drawing on this paper [default: the drawing's own size]
    #[arg(long, value_name = "SIZE", ignore_case = true, help_heading = FLAT)]
    paper: Option<Paper>,
    /// SVG and PDF: draw everything in black
    #[arg(long, help_heading = FLAT)]
    monochrome: bool,
    /// Write clean IGES 5.3
    #[arg(long, help_heading = CAD)]
    normalize: bool,
    /// Translate to a subset of IGES for CFD grid generators
    #[arg(long, help_heading = CAD)]
    profile: Option<Profile>,
    /// Write binary DXF
    #[arg(long, help_heading = CAD)]
    binary: bool,
    /// IGES: heal the faces into solids (186)
    #[arg(long, conflicts_with_all = ["drawing", "view", "outline", "profile"], help_heading = SOLIDS)]
    solid: bool,
    /// IGES: take solids apart into trimmed surfaces (144), for old readers
    #[arg(long, conflicts_with_all = ["drawing", "view", "outline", "solid"], help_heading = SOLIDS)]
    faces: bool,
    /// STEP: the application protocol [default: ap214]
    #[arg(long, ignore_case = true, help_heading = SOLIDS)]
    schema: Option<Schema>,
    /// The widest gap between faces that is closed, in the output's units [default: 0.001 of the body's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = positive, allow_negative_numbers = true, help_heading = SOLIDS)]
    max_gap: Option<f64>,
    /// Close each flat opening with a new face
    #[arg(long, help_heading = SOLIDS)]
    fill_holes: bool,
    /// Print the report on the bodies as JSON
    #[arg(long, help_heading = SOLIDS)]
    pub(super) json: bool,
}

impl Flags {
    /// Refuses what `format` would otherwise ignore in silence.
    pub(super) fn options(&self, format: &Format) -> Result<Options, String> {
        let density = self.material.density();
        if density.is_some() && !self.quote {
            return Err("--density and --material go with --quote".into());
        }
        let made = self.outline.then_some(Flat::Outline).or(self.quote.then_some(Flat::Quote { density }));
        let options = Options {
            tolerance: self.tolerance,
            angle: self.angle,
            units: self.units,
            only: self.only.clone(),
            flat: self.drawing.clone().or(self.view.map(|view| Flat::standard(view, self.up))).or(made),
            hidden_lines: self.hidden_lines,
            plot: PlotOptions { scale: self.scale, paper: self.paper, monochrome: self.monochrome },
            normalize: self.normalize,
            profile: self.profile,
            binary: self.binary,
            to_origin: self.to_origin,
            show_blanked: self.show_blanked,
            schema: self.schema,
            bodies: match (self.solid, self.faces) {
                (true, _) => Bodies::Solids,
                (_, true) => Bodies::Faces,
                _ => Bodies::AsTheyAre,
            },
            max_gap: self.max_gap,
            fill_holes: self.fill_holes,
        };
        if self.json && !format.heals(&options) {
            return Err("--json applies only to STEP, and to IGES with --solid".into());
        }
        match format.misplaced(&options) {
            Some(Setting::Healing) => {
                Err(format!("{} applies only to STEP, and to IGES with --solid", spelled(Setting::Healing)))
            }
            Some(setting) => Err(format!("{} does not apply to {}", spelled(setting), format.name)),
            None => Ok(options),
        }
    }
}

pub(super) fn spelled(setting: Setting) -> &'static str {
    match setting {
        Setting::Normalize => "--normalize",
        Setting::Profile => "--profile",
        Setting::Binary => "--binary",
        Setting::ToOrigin => "--to-origin",
        Setting::ShowBlanked => "--show-blanked",
        Setting::Schema => "--schema",
        Setting::Bodies => "--solid or --faces",
        Setting::Healing => "--max-gap or --fill-holes",
        Setting::Plot => "--scale, --paper or --monochrome",
        Setting::AllDrawings => "--drawing all",
        Setting::Flat => "--drawing, --view or --outline",
        Setting::Quote => "--quote",
        Setting::HiddenLines => "without --drawing or --view, --hidden-lines",
    }
}

fn drawing(text: &str) -> Result<Flat, &'static str> {
    match text.parse() {
        Ok(number @ 1..) => Ok(Flat::Drawing(number)),
        _ if text.eq_ignore_ascii_case("all") => Ok(Flat::AllDrawings),
        _ => Err("it must be a number from 1, or `all`"),
    }
}

fn angle(text: &str) -> Result<f64, &'static str> {
    positive(text).ok().filter(|&degrees| degrees <= 180.0).ok_or("it must be above 0 and at most 180")
}
