//! 3MF: each body once, with shared vertices, and one assembly that places them.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;
use std::io::{self, Write};

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;
use zip::write::SimpleFileOptions;

use super::bodies::{Body, gather, solid_of};
use super::colour::{PLAIN, hex};
use super::ordered::{Spell, TASK_WEIGHT, write_in_order};
use super::placement::Placement;
use super::shells;
use crate::export::error::Error;
use crate::export::job::{Job, LineFonts};
use crate::export::meshed::Meshed;
use crate::export::prepared::{Destination, Export};
use crate::export::xml::escaped;
use crate::iges::Unit;
use crate::progress::Progress;
use crate::scene::{Instance, Item, Rgb};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;
const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;
const NAMESPACE: &str = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
const MATERIALS_ID: usize = 1;
/// From here on the model's text may pass 4 GB and need Zip64, which not every slicer reads.
const ZIP64_TRIANGLES: usize = 20_000_000;

fn unit_name(unit: Unit) -> Option<&'static str> {
    let names = [
        ("um", "micron"),
        ("mm", "millimeter"),
        ("cm", "centimeter"),
        ("m", "meter"),
        ("in", "inch"),
        ("ft", "foot"),
    ];
    names.into_iter().find(|&(symbol, _)| symbol == unit.symbol()).map(|(_, name)| name)
}

pub(in crate::export) fn prepare(job: &Job) -> Result<Export, Error> {
    let model = job.meshed(LineFonts::Drawn)?;
    if unit_name(model.unit).is_none() {
        return Err(Error::Refused(format!(
            "3MF cannot be in {}; use um, mm, cm, m, in or ft",
            model.unit.name()
        )));
    }
    let losses = model.losses_without_lines("3MF");
    Ok(model.export_mesh(losses, write))
}

fn write(model: &Meshed, Destination { out, progress, .. }: &mut Destination) -> io::Result<()> {
    // Packed in memory, since strict readers want each entry's size before its data.
    let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Deflated);
    for (name, text) in [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS)] {
        archive.start_file(name, options)?;
        write!(archive, "{DECLARATION}{text}")?;
    }
    let count = model.triangle_count();
    progress.begin("Writing", count + count / 2);
    archive.start_file(
        "3D/3dmodel.model",
        options.compression_level(Some(3)).large_file(count > ZIP64_TRIANGLES),
    )?;
    let mut text = io::BufWriter::new(&mut archive);
    write_model(model, &mut text, progress)?;
    text.into_inner()?;
    out.write_all(archive.finish()?.get_ref())
}

fn write_model(model: &Meshed, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let (unit, title) = (unit_name(model.unit).unwrap_or("millimeter"), escaped(&model.title));
    writeln!(out, r#"{DECLARATION}<model unit="{unit}" xml:lang="en-US" xmlns="{NAMESPACE}">"#)?;
    writeln!(out, r#"<metadata name="Title">{title}</metadata>"#)?;
    writeln!(out, "<metadata name=\"Application\">igescope</metadata>\n<resources>")?;
    let surfaces = model.scene.placed().filter(|(_, item)| model.surface(item).is_some());
    let palette =
        Vec::from_iter(surfaces.map(|(instance, item)| colour(instance, item)).collect::<BTreeSet<_>>());
    if !palette.is_empty() {
        writeln!(out, r#"<basematerials id="{MATERIALS_ID}">"#)?;
        for digits in palette.iter().copied().map(hex) {
            writeln!(out, r##"<base name="Colour {digits}" displaycolor="#{digits}"/>"##)?;
        }
        writeln!(out, "</basematerials>")?;
    }

    let mut objects = Objects { model, progress, palette, last_id: MATERIALS_ID };
    let (mut written, mut components) = (FxHashMap::default(), Vec::new());
    for instance in &model.scene.instances {
        // Readers disagree on mirroring transforms, so a mirrored part is an object of its own.
        let mirror = DAffine3::from_scale(DVec3::new(if instance.mirrors() { -1.0 } else { 1.0 }, 1.0, 1.0));
        let ids = match written.entry((
            instance.part,
            instance.style.colour,
            instance.overrides,
            instance.mirrors(),
        )) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(objects.write_part(instance, mirror, out)?),
        };
        let mut matrix = instance.world_from_part * mirror;
        matrix.translation *= model.scale;
        components.extend(ids.iter().map(|&id| (id, matrix)));
    }

    // Slicers drop each build item on to the bed by itself, so there is only one.
    let root = match components[..] {
        [] => return writeln!(out, "</resources>\n<build/>\n</model>"),
        [(id, matrix)] if matrix == DAffine3::IDENTITY => id,
        _ => {
            let id = objects.last_id + 1;
            writeln!(out, r#"<object id="{id}" type="model" name="{title}"><components>"#)?;
            let pieces = components.iter().map(|component| (component, 1));
            write_in_order(out, pieces, progress, |(id, matrix), text| {
                let [first, rest @ ..] = matrix.to_cols_array();
                text.text("<component objectid=\"").integer(*id).text("\" transform=\"").real(first);
                rest.into_iter().fold(text, |text, value| text.text(" ").real(value)).text("\"/>\n");
            })?;
            writeln!(out, "</components></object>")?;
            id
        }
    };
    writeln!(out, "</resources>\n<build><item objectid=\"{root}\"/></build>\n</model>")
}

fn colour(instance: &Instance, item: &Item) -> Rgb {
    instance.style_of(item).colour.unwrap_or(PLAIN)
}

struct Objects<'a> {
    model: &'a Meshed,
    progress: &'a Progress,
    /// Sorted.
    palette: Vec<Rgb>,
    last_id: usize,
}

/// A body's faces, joined where their points are equal.
#[derive(Default)]
struct Welded {
    points: Vec<DVec3>,
    /// Each with its place in the palette.
    triangles: Vec<([u32; 3], usize)>,
}

impl Welded {
    /// 3MF allows an edge two triangles, so shells that touch must be objects of their own.
    fn apart(self) -> Vec<Self> {
        let corners: Vec<[u32; 3]> = self.triangles.iter().map(|triangle| triangle.0).collect();
        let Some(groups) = shells::apart(&self.points, &corners) else { return vec![self] };
        let of_group = |group: Vec<usize>| {
            let (mut points, mut places) = (Vec::new(), FxHashMap::default());
            let mut place_of = |old: u32| {
                *places.entry(old).or_insert_with(|| {
                    points.push(self.points[old as usize]);
                    points.len() as u32 - 1
                })
            };
            let triangles = group
                .into_iter()
                .map(|index| (corners[index].map(&mut place_of), self.triangles[index].1))
                .collect();
            Self { points, triangles }
        };
        groups.into_iter().map(of_group).collect()
    }
}

impl Objects<'_> {
    /// Returns the ids of the part's objects.
    fn write_part(
        &mut self,
        instance: &Instance,
        mirror: DAffine3,
        out: &mut dyn Write,
    ) -> io::Result<Vec<usize>> {
        let Self { model, progress, .. } = *self;
        let part = &model.scene.parts[instance.part];
        let placement = Placement::new(DAffine3::from_scale(DVec3::splat(model.scale)) * mirror);
        let mut ids = Vec::new();
        let bodies = gather(part, |item| solid_of(&model.document, item));
        let objects: Vec<_> = bodies
            .iter()
            .flat_map(|body| {
                self.weld(body, instance, &placement).apart().into_iter().map(move |welded| (body, welded))
            })
            .collect();
        for (body, Welded { points, triangles }) in objects {
            let Some(&(_, usual)) = triangles.first() else { continue };
            self.last_id += 1;
            ids.push(self.last_id);
            let (id, name) = (self.last_id, escaped(&model.body_name(part, body)));
            writeln!(
                out,
                r#"<object id="{id}" type="model" name="{name}" pid="{MATERIALS_ID}" pindex="{usual}">"#
            )?;
            writeln!(out, "<mesh><vertices>")?;
            write_in_order(
                out,
                points.chunks(TASK_WEIGHT).map(|run| (run, run.len())),
                progress,
                |run, text| {
                    for point in *run {
                        text.text("<vertex x=\"").real(point.x).text("\" y=\"").real(point.y);
                        text.text("\" z=\"").real(point.z).text("\"/>\n");
                    }
                },
            )?;
            writeln!(out, "</vertices><triangles>")?;
            write_in_order(
                out,
                triangles.chunks(TASK_WEIGHT).map(|run| (run, run.len())),
                progress,
                |run, text| {
                    for &([a, b, c], material) in *run {
                        text.text("<triangle v1=\"").integer(a as usize).text("\" v2=\"").integer(b as usize);
                        text.text("\" v3=\"").integer(c as usize);
                        if material != usual {
                            text.text("\" pid=\"").integer(MATERIALS_ID).text("\" p1=\"").integer(material);
                        }
                        text.text("\"/>\n");
                    }
                },
            )?;
            writeln!(out, "</triangles></mesh></object>")?;
        }
        Ok(ids)
    }

    fn weld(&self, body: &Body, instance: &Instance, placement: &Placement) -> Welded {
        let (mut welded, mut places) = (Welded::default(), FxHashMap::default());
        for &item in &body.items {
            let Some(mesh) = self.model.surface(item) else { continue };
            let material = self.palette.partition_point(|&known| known < colour(instance, item));
            let mut place_of = |&point: &DVec3| {
                // Adding zero makes the two zeros one.
                let point = placement.point(point) + 0.0;
                *places.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                    welded.points.push(point);
                    welded.points.len() as u32 - 1
                })
            };
            let shared: Vec<u32> = mesh.positions.iter().map(&mut place_of).collect();
            let triangles =
                mesh.triangles.iter().map(|&old| placement.triangle(old).map(|i| shared[i as usize]));
            let whole = triangles.filter(|[a, b, c]| a != b && b != c && c != a);
            welded.triangles.extend(whole.map(|triangle| (triangle, material)));
        }
        welded
    }
}
