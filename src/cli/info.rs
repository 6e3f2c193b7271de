//! `igescope info`: what a file holds, and how large it is.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serialize;

use super::{Outcome, Verdict, terminal};
use crate::files::{self, Format, Opened};
use crate::iges::{Code, Document, Finding, Severity, schema};
use crate::measure::{Chosen, PlacedScene, Totals};
use crate::progress::{Cancelled, Progress};
use crate::scene::{self, Options, Scene, Shape};

/// How many findings the text lists; the JSON has them all.
const MAX_LISTED: usize = 40;
/// A model with more faces is measured on its triangles, which is several times quicker.
const MAX_EXACT_FACES: usize = 20_000;
/// Among more items, curves count for the bounds only as they are drawn.
const MAX_EXACT_CURVES: usize = 5000;

#[derive(clap::Args)]
pub(super) struct Args {
    /// An IGES, STEP, DXF or DXB file
    file: PathBuf,
    /// Also measure what the file has blanked
    #[arg(long)]
    show_blanked: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// Lengths are real millimetres.
#[derive(Serialize)]
struct Report {
    file: String,
    format: &'static str,
    header: Header,
    entities: usize,
    types: Vec<TypeCount>,
    bounds_mm: Option<[[f64; 3]; 2]>,
    faces: usize,
    area_mm2: f64,
    volume_mm3: Option<f64>,
    centre_of_mass_mm: Option<[f64; 3]>,
    open_edges: usize,
    findings: Vec<Listed>,
}

#[derive(Serialize)]
struct Header {
    start: Vec<String>,
    version: &'static str,
    product: String,
    file_name: String,
    system: String,
    translator: String,
    written: String,
    author: String,
    organisation: String,
    units: &'static str,
    scale: f64,
    resolution: f64,
}

#[derive(Serialize)]
struct TypeCount {
    r#type: i32,
    form: i32,
    name: &'static str,
    count: usize,
}

#[derive(Serialize)]
struct Listed {
    code: Code,
    severity: Severity,
    entity: Option<String>,
    line: Option<usize>,
    message: String,
}

pub(super) fn run(args: &Args) -> Outcome {
    let mut opened = files::open(&args.file)?;
    if args.show_blanked {
        opened.document = scene::unblanked(&opened.document);
    }
    // Finer than the default, for what has to be measured on its triangles.
    let folder = args.file.parent().map(Path::to_owned);
    let options = Options { chord_factor: 0.25, angle: 7.5_f64.to_radians(), folder, ..Options::default() };
    let scene = Arc::new(scene::build(&opened.document, &options, &Progress::default())?);
    let mut report = Report::new(&args.file, &opened, &scene);
    if report.faces <= MAX_EXACT_FACES && !scene.bounds.is_empty() {
        report.make_exact(&PlacedScene {
            document: Arc::new(opened.document.clone()),
            scene: scene.clone(),
            scale: 1.0,
        })?;
    }
    if args.json {
        terminal::print_json(&report)?
    } else {
        terminal::print(report.lines())?
    }
    if let Some(why) = scene::blanking(&opened.document, &scene) {
        terminal::tell(&format!("note: {why}; try --show-blanked"));
    }
    Ok(Verdict::Done)
}

impl Header {
    fn new(doc: &Document) -> Self {
        let global = doc.global();
        let [product, file_name, system, translator, written, author, organisation] =
            [3, 4, 5, 6, 18, 21, 22].map(|field| global.text(field).trim().to_owned());
        let (start, version, units) = (
            doc.start().to_vec(),
            doc.origin()
                .map(|origin| origin.version())
                .filter(|version| !version.is_empty())
                .unwrap_or(global.version_name()),
            global.unit().name(),
        );
        let (scale, resolution) = (global.scale(), global.resolution());
        Self {
            start,
            version,
            product,
            file_name,
            system,
            translator,
            written,
            author,
            organisation,
            units,
            scale,
            resolution,
        }
    }
}

impl Report {
    fn new(path: &Path, opened: &Opened, scene: &Scene) -> Self {
        let (doc, mass, mm) = (&opened.document, scene::mass_properties(scene), scene.mm_per_unit);
        let mut counts = BTreeMap::<(i32, i32), usize>::new();
        doc.ids().for_each(|id| *counts.entry((doc.entry(id).kind, doc.entry(id).form)).or_default() += 1);
        let counted = |((kind, form), count)| TypeCount {
            r#type: kind,
            form,
            name: schema::type_name(kind, form),
            count,
        };
        let listed = |&Finding { code, severity, entity, line, ref message }: &Finding| Listed {
            code,
            severity,
            entity: entity.map(|entity| entity.to_string()),
            line,
            message: message.clone(),
        };
        Self {
            file: path.display().to_string(),
            format: match opened.format {
                Format::Iges => "IGES",
                Format::Dxf => "DXF",
                Format::Dxb => "DXB",
                Format::Step => "STEP",
            },
            header: Header::new(doc),
            entities: counts.values().sum(),
            types: counts.into_iter().map(counted).collect(),
            bounds_mm: (!scene.bounds.is_empty())
                .then(|| [scene.bounds.min, scene.bounds.max].map(|corner| (corner * mm).to_array())),
            faces: mass.faces,
            area_mm2: mass.area * mm * mm,
            volume_mm3: mass.centre.map(|_| mass.volume * mm.powi(3)),
            centre_of_mass_mm: mass.centre.map(|centre| (centre * mm).to_array()),
            open_edges: mass.open_edges,
            findings: doc.findings().iter().chain(&scene.findings).map(listed).collect(),
        }
    }

    /// Takes the box from the exact shapes, and the other values too if every face has one.
    fn make_exact(&mut self, model: &PlacedScene) -> Result<(), Cancelled> {
        let has_few = model.spots().nth(MAX_EXACT_CURVES).is_none();
        let spots = model.spots().filter(|&spot| has_few || matches!(model.item(spot).shape, Shape::Mesh(_)));
        let totals = Totals::of(model, &Chosen::Spots(spots.collect()), &Progress::default())?;
        let bounds = totals.bounds.union(model.scene.bounds);
        let mm = model.scene.mm_per_unit;
        self.bounds_mm = Some([bounds.min, bounds.max].map(|corner| (corner * mm).to_array()));
        if !totals.has_rough_faces {
            self.area_mm2 = totals.area * mm * mm;
            self.volume_mm3 = totals.centre().map(|_| totals.volume * mm.powi(3));
            self.centre_of_mass_mm = totals.centre().map(|centre| (centre * mm).to_array());
        }
        Ok(())
    }

    fn lines(&self) -> Vec<String> {
        let mut lines = labelled(self.header_rows());
        lines.extend([String::new(), "  Count   Type  Form  Name".into()]);
        lines.extend(
            self.types
                .iter()
                .map(|each| format!("{:>7} {:>6} {:>5}  {}", each.count, each.r#type, each.form, each.name)),
        );
        lines.extend([format!("{:>7} entities", self.entities), String::new()]);
        lines.extend(labelled(self.measure_rows()));
        if !self.findings.is_empty() {
            lines.push(String::new());
        }
        for Listed { severity, entity, line, message, .. } in self.findings.iter().take(MAX_LISTED) {
            let severity = if *severity == Severity::Error { "error" } else { "warning" };
            let place: Vec<String> =
                entity.iter().cloned().chain(line.map(|line| format!("line {line}"))).collect();
            lines.push(if place.is_empty() {
                format!("{severity}: {message}")
            } else {
                format!("{severity}: {}: {message}", place.join(", "))
            });
        }
        if self.findings.len() > MAX_LISTED {
            lines.push(format!("and {} more; --json lists them all", self.findings.len() - MAX_LISTED));
        }
        lines
    }

    fn header_rows(&self) -> Vec<(&'static str, String)> {
        let header = &self.header;
        let scale =
            if header.scale == 1.0 { String::new() } else { format!(", at a scale of {}", header.scale) };
        let is_versioned = self.format == "IGES" || self.format == "STEP" && header.version.starts_with("AP");
        let format =
            if is_versioned { format!("{} {}", self.format, header.version) } else { self.format.into() };
        let mut rows = vec![("File", self.file.clone()), ("Format", format)];
        rows.extend(header.start.iter().take(8).map(|line| ("Start", line.trim().to_owned())));
        let texts = [
            ("Product", &header.product),
            ("System", &header.system),
            ("Translator", &header.translator),
            ("Written", &header.written),
            ("Author", &header.author),
            ("Organisation", &header.organisation),
        ];
        // A DXF's header is made up in translation.
        if matches!(self.format, "IGES" | "STEP") {
            let stated =
                texts.into_iter().filter(|(label, _)| self.format == "IGES" || *label != "Translator");
            rows.extend(stated.map(|(label, text)| (label, text.clone())));
        }
        rows.push(("Units", format!("{}{scale}", header.units)));
        rows
    }

    fn measure_rows(&self) -> Vec<(&'static str, String)> {
        let Some([low, high]) = self.bounds_mm else { return vec![("Bounds", "nothing is drawn".into())] };
        let size = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        let largest = size.into_iter().fold(0.0, f64::max);
        let lengths =
            |values: [f64; 3], between: &str| values.map(|value| rounded(value, largest)).join(between);
        let mut rows = vec![
            ("Bounds", format!("({}) to ({}) mm", lengths(low, ", "), lengths(high, ", "))),
            ("Size", format!("{} mm", lengths(size, " × "))),
        ];
        if self.faces > 0 {
            let volume = self.volume_mm3.map(|volume| format!("{} mm³", rounded(volume, volume)));
            let partial =
                if self.open_edges > 0 && volume.is_some() { ", of the closed shells only" } else { "" };
            rows.extend([
                ("Faces", self.faces.to_string()),
                ("Area", format!("{} mm²", rounded(self.area_mm2, self.area_mm2))),
                ("Volume", volume.unwrap_or_else(|| "none: no shell is closed".into()) + partial),
                (
                    "Centre of mass",
                    self.centre_of_mass_mm
                        .map_or(String::new(), |centre| format!("({}) mm", lengths(centre, ", "))),
                ),
                ("Open edges", self.open_edges.to_string()),
            ]);
        }
        rows
    }
}

fn labelled(rows: Vec<(&str, String)>) -> Vec<String> {
    rows.into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(label, value)| format!("{label:<15} {value}"))
        .collect()
}

/// `value` with the decimals that give `size` five digits.
fn rounded(value: f64, size: f64) -> String {
    let decimals = if size > 0.0 { (4.0 - size.log10().floor()).clamp(0.0, 15.0) as i32 } else { 3 };
    ((value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0).to_string()
}
