//! `igescope measure`: the parts list.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::remarks::warnings;
use super::values::{Material, positive};
use super::{Outcome, Verdict, convert, terminal};
use crate::files;
use crate::iges::{Document, EntityId, Unit};
use crate::measure::parts::{Figures, Hole, Least, ListedPart, PartsList};
use crate::measure::{Bodies, Gap};
use crate::progress::{Cancelled, Progress};
use crate::scene::{self, exact::Healing};

#[derive(clap::Args)]
pub(super) struct Args {
    /// A file with solids or faces
    file: PathBuf,
    #[command(flatten)]
    material: Material,
    /// mm, in, ...: the unit of the text. JSON and CSV are always in mm [default: mm]
    #[arg(long, value_name = "UNIT", conflicts_with_all = ["json", "csv"])]
    units: Option<Unit>,
    /// The widest gap between faces to close, in mm [default: 0.001 of the body's diagonal]
    #[arg(long, value_name = "LENGTH", value_parser = positive, allow_negative_numbers = true)]
    max_gap: Option<f64>,
    /// Also measure what the file has blanked
    #[arg(long)]
    show_blanked: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print CSV, a line for each part
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

/// The bodies of the document that was read from `path`. What was repaired goes to standard error.
pub(super) fn bodies(doc: &Document, path: &Path, healing: &Healing) -> Result<Bodies, Cancelled> {
    let bodies = Bodies::read(doc, None, path.parent(), healing, &Progress::default())?;
    warnings(doc.findings().iter().chain(&bodies.findings)).iter().for_each(|line| terminal::tell(line));
    Ok(bodies)
}

pub(super) fn run(args: &Args) -> Outcome {
    convert::join_the_workers();
    let doc = files::open(&args.file)?.document;
    let doc = if args.show_blanked { scene::unblanked(&doc) } else { doc };
    let max_gap = args.max_gap.map(|mm| mm / doc.global().mm_per_unit() * doc.global().scale());
    let bodies = bodies(&doc, &args.file, &Healing { max_gap })?;
    let list = PartsList::new(bodies, &convert::title(&args.file), &Progress::default())?;
    let density = args.material.density();
    if list.parts.is_empty() {
        terminal::tell("note: the file shows no faces or solids, so there are no parts to list");
    }
    if args.json {
        let bodies: Vec<Value> = list.parts.iter().map(|part| as_json(&list, part, density)).collect();
        let file = args.file.display().to_string();
        terminal::print_json(&json!({ "file": file, "density_g_per_cm3": density, "bodies": bodies }))?;
    } else if args.csv {
        terminal::print(list.csv(density))?;
    } else {
        terminal::print(as_lines(&list, list.figures(args.units.unwrap_or(Unit::Millimetre), density)))?;
    }
    Ok(Verdict::Done)
}

fn names(entities: &[EntityId]) -> Vec<String> {
    entities.iter().map(EntityId::to_string).collect()
}

fn as_json(list: &PartsList, part: &ListedPart, density: Option<f64>) -> Value {
    let mm = list.mm_per_unit;
    let hole = |hole: &Hole| {
        let bores = hole.counterbores.iter();
        let sinks = hole.countersinks.iter();
        json!({
            "diameter_mm": hole.diameter * mm,
            "depth_mm": hole.depth * mm,
            "through": hole.through,
            "counterbores": Value::from_iter(
                bores.map(|it| json!({ "diameter_mm": it.diameter * mm, "depth_mm": it.depth * mm }))
            ),
            "countersinks": Value::from_iter(
                sinks.map(|it| json!({ "diameter_mm": it.diameter * mm, "angle_deg": it.angle.to_degrees() }))
            ),
            "position_mm": (hole.position * mm).to_array(),
            "direction": (hole.direction + 0.0).to_array(),
            "entities": names(&hole.entities),
        })
    };
    let gap = |gap: &Gap| {
        json!({
            "entity": gap.face.to_string(),
            "at_mm": (gap.place * mm).to_array(),
            "nearest": gap.nearest.map(|(other, _)| other.to_string()),
            "gap_mm": gap.nearest.map(|(_, width)| width * mm),
        })
    };
    let value = |least: &Option<Least>| least.as_ref().map(|least| least.value * mm);
    let place = |least: &Option<Least>| least.as_ref().map(|least| (least.position * mm).to_array());
    // From unit density and the file's units to g·mm².
    let inertia = part.bulk.zip(density.map(|density| density / 1000.0 * mm.powi(5)));
    json!({
        "name": part.name,
        "count": part.count(),
        "closed": part.bulk.is_some(),
        "stock_mm": (part.stock.size * mm).to_array(),
        "round_bar": part.bar.map(|it| json!({ "diameter_mm": it.diameter * mm, "length_mm": it.length * mm })),
        "area_mm2": part.area * mm * mm,
        "volume_mm3": part.bulk.map(|bulk| bulk.volume * mm.powi(3)),
        "mass_g": list.figures(Unit::Millimetre, density).mass(part),
        "centroid_mm": part.bulk.map(|bulk| (bulk.centroid * mm).to_array()),
        "principal_moments_mm5": part.bulk.map(|bulk| (bulk.principal_moments * mm.powi(5)).to_array()),
        "inertia_g_mm2": inertia.map(|(bulk, factor)| (bulk.inertia * factor).to_cols_array_2d()),
        "holes": Value::from_iter(part.holes.iter().map(hole)),
        "least_inside_radius_mm": value(&part.inside_radius),
        "least_inside_radius_at_mm": place(&part.inside_radius),
        "least_wall_mm": value(&part.wall),
        "least_wall_at_mm": place(&part.wall),
        "free_edges": Value::from_iter(part.gaps.iter().map(gap)),
        "exact": part.exact,
        "note": part.caveat(),
        "entities": Value::from_iter(part.members.iter().map(|member| names(&member.entities))),
    })
}

fn as_lines(list: &PartsList, figures: Figures) -> Vec<String> {
    let mut lines = Vec::new();
    for part in &list.parts {
        lines.extend((!lines.is_empty()).then(String::new));
        lines.push(format!("{} × {}", part.count(), part.name));
        let rows = figures.facts(part);
        lines.extend(rows.into_iter().map(|(label, value)| format!("  {label:<20} {value}")));
        let groups = figures.hole_groups(&part.holes);
        for (group, label) in groups.iter().zip(["Holes"].into_iter().chain(std::iter::repeat(""))) {
            lines.push(format!("  {label:<20} {} × {}", group.holes.len(), group.callout));
        }
        lines.extend(part.caveat().map(|caveat| format!("  {:<20} {caveat}", "Note")));
    }
    let count: usize = list.parts.iter().map(ListedPart::count).sum();
    if count > 1 {
        let mass = figures.total_mass(list).map(|mass| format!(", {} in all", figures.mass_text(mass)));
        let summary = format!("{count} bodies, {} distinct{}", list.parts.len(), mass.unwrap_or_default());
        lines.extend([String::new(), summary]);
    }
    lines
}
