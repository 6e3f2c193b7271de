//! Wavefront OBJ.
//!
//! Each body is an `o`, and each placed face, solid or curve a `g` named for its entity.

use std::io::{self, Write};

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::bodies::{gather, solid_of};
use super::colour::{PLAIN, hex};
use super::mtl::{Library, materials};
use super::ordered::{Spell, write_in_order};
use super::placement::Placement;
use crate::export::error::Error;
use crate::export::job::{Job, LineFonts};
use crate::export::meshed::Meshed;
use crate::export::prepared::{Destination, Export};

use crate::mesh::Mesh;
use crate::progress::Progress;
use crate::scene::{Instance, Item, ItemKind, Rgb, Shape};

/// One item, with what it must know of the text before it.
struct Block<'a> {
    instance: &'a Instance,
    item: &'a Item,
    new_object: Option<String>,
    new_group: bool,
    new_colour: Option<Rgb>,
    first_vertex: usize,
    first_normal: usize,
}

pub(in crate::export) fn prepare(job: &Job) -> Result<Export, Error> {
    let model = job.meshed(LineFonts::Kept)?;
    model.check_size_of_copies(|item| item.shape.points().len())?;
    let losses = model.losses_with_lines("OBJ");
    Ok(model.export_mesh(losses, write_with_materials))
}

/// Writes the OBJ, and its colours to an MTL file beside it.
fn write_with_materials(
    model: &Meshed,
    Destination { out, path, progress, notes }: &mut Destination,
) -> io::Result<()> {
    let Some(materials) = materials(model) else { return write(model, None, out, progress) };
    let library = Library::beside(path)?;
    write(model, Some(&library.name), out, progress)?;
    out.flush()?;
    if let Some(taken) = &library.taken {
        notes.push(format!("the colours are in {}, since {taken} is another file's", library.name));
    }
    library.write(&materials)
}

/// `name` without what would end its line, start a comment or join the next line.
fn plain(name: &str) -> String {
    name.replace(|c: char| c.is_control() || "#\\\u{2028}\u{2029}".contains(c), "_")
}

/// `library` is the file name of the MTL, if there is one.
fn write(model: &Meshed, library: Option<&str>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    writeln!(out, "# Written by igescope. Unit: {}", model.unit.symbol())?;
    if let Some(library) = library {
        writeln!(out, "mtllib {library}")?;
    }
    let scene = &model.scene;
    progress.begin("Writing", scene.placed().map(|(_, item)| item.shape.points().len()).sum());
    let bodies: Vec<_> =
        scene.parts.iter().map(|part| gather(part, |item| solid_of(&model.document, item))).collect();
    let placed = scene.instances.iter().flat_map(|instance| {
        let part = &scene.parts[instance.part];
        bodies[instance.part].iter().flat_map(move |body| {
            let name = move |index: usize| (index == 0).then(|| model.body_name(part, body));
            body.items.iter().enumerate().map(move |(index, &item)| (instance, item, name(index)))
        })
    });

    let (mut vertices, mut normals, mut last_entity, mut last_colour) = (1, 1, None, None);
    let blocks = placed.map(|(instance, item, new_object)| {
        let colour = library.map(|_| instance.style_of(item).colour.unwrap_or(PLAIN));
        let starts_object = new_object.is_some();
        let block = Block {
            instance,
            item,
            new_object,
            new_group: starts_object || last_entity != Some(item.entity) || shaded(item).is_some(),
            new_colour: colour.filter(|_| starts_object || colour != last_colour),
            first_vertex: vertices,
            first_normal: normals,
        };
        (last_entity, last_colour) = (Some(item.entity), colour);
        vertices += item.shape.points().len();
        normals += shaded(item).map_or(0, |mesh| mesh.normals.len());
        (block, item.shape.points().len())
    });
    write_in_order(out, blocks, progress, |block, text| block.spell(model, text))
}

/// The mesh of an item that is written as faces. Annotation is all lines.
fn shaded(item: &Item) -> Option<&Mesh> {
    let Shape::Mesh(mesh) = &item.shape else { return None };
    (item.kind != ItemKind::Annotation && !mesh.triangles.is_empty()).then_some(mesh)
}

impl Block<'_> {
    fn spell(&self, model: &Meshed, text: &mut Vec<u8>) {
        if let Some(name) = &self.new_object {
            text.text("o ").text(&plain(name)).text("\n");
        }
        if self.new_group {
            text.text("g D").integer(self.item.entity.pointer() as usize).text("\n");
        }
        if let Some(colour) = self.new_colour {
            text.text("usemtl colour_").text(&hex(colour)).text("\n");
        }
        let placement = Placement::of(model, self.instance);
        for &point in self.item.shape.points() {
            let DVec3 { x, y, z } = placement.point(point);
            text.text("v ").real(x).text(" ").real(y).text(" ").real(z).text("\n");
        }
        let Some(mesh) = shaded(self.item) else { return self.spell_lines(text) };
        for normal in mesh.normals.iter().map(|&normal| placement.normal(normal)) {
            text.text("vn ").real(normal.x).text(" ").real(normal.y).text(" ").real(normal.z).text("\n");
        }
        for &triangle in &mesh.triangles {
            text.text("f");
            for corner in placement.triangle(triangle).map(|index| index as usize) {
                text.text(" ")
                    .integer(self.first_vertex + corner)
                    .text("//")
                    .integer(self.first_normal + corner);
            }
            text.text("\n");
        }
    }

    fn spell_lines(&self, text: &mut Vec<u8>) {
        let mut element = |keyword: &str, indices: &mut dyn Iterator<Item = usize>| {
            text.text(keyword);
            for index in indices {
                text.text(" ").integer(self.first_vertex + index);
            }
            text.text("\n");
        };
        match &self.item.shape {
            Shape::Points(points) => (0..points.len()).for_each(|index| element("p", &mut (index..=index))),
            Shape::Lines(lines) => {
                let mut indices = 0..;
                lines.chains().for_each(|chain| element("l", &mut indices.by_ref().take(chain.len())));
            }
            Shape::Mesh(mesh) => {
                for chain in outline(mesh) {
                    element("l", &mut chain.into_iter().map(|index| index as usize));
                }
            }
        }
    }
}

/// The edges of a face that could not be meshed, or the rim of a filled area.
fn outline(mesh: &Mesh) -> Vec<Vec<u32>> {
    if !mesh.edges.is_empty() {
        return mesh.edges.iter().map(|edge| edge.vertices.clone()).filter(|chain| chain.len() > 1).collect();
    }
    let sides = || mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let all: FxHashSet<[u32; 2]> = sides().collect();
    sides().filter(|&[from, to]| !all.contains(&[to, from])).map(Vec::from).collect()
}
