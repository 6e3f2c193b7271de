//! glTF's meshes, materials and binary data.

use std::collections::BTreeMap;

use glam::Vec3;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::export::meshes::colour::{PLAIN, hex};
use crate::export::meshes::placement::Placement;
use crate::scene::{Instance, Item, ItemKind, Rgb, Shape};

const UNLIT: &str = "KHR_materials_unlit";
/// For curves that have no colour: seen on a light and on a dark background.
const PLAIN_INK: Rgb = [110, 110, 110];
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Points = 0,
    Lines = 1,
    Triangles = 4,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Material {
    colour: Rgb,
    /// In percent.
    transparency: u8,
    lit: bool,
}

#[derive(Default)]
struct Primitive {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    indices: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Geometry {
    meshes: Vec<Value>,
    accessors: Vec<Value>,
    views: Vec<Value>,
    materials: Vec<Material>,
    material_places: FxHashMap<Material, usize>,
    data: Vec<u8>,
}

impl Geometry {
    /// Adds a mesh with one primitive for each colour and kind of shape, unless there is none.
    pub(super) fn add_mesh(
        &mut self,
        name: &str,
        items: &[&Item],
        instance: &Instance,
        placement: &Placement,
    ) -> Option<usize> {
        let mut primitives: BTreeMap<(Mode, Material), Primitive> = BTreeMap::new();
        for item in items {
            let (mode, indices) = connections(&item.shape, placement);
            if indices.is_empty() {
                continue;
            }
            let lit = mode == Mode::Triangles && item.kind != ItemKind::Annotation;
            let style = instance.style_of(item);
            let colour = style.colour.unwrap_or(if lit { PLAIN } else { PLAIN_INK });
            let transparency = if lit { style.transparency } else { 0 };
            let primitive = primitives.entry((mode, Material { colour, transparency, lit })).or_default();
            let first = primitive.positions.len() as u32;
            primitive.indices.extend(indices.iter().map(|index| first + index));
            primitive
                .positions
                .extend(item.shape.points().iter().map(|&point| placement.point(point).as_vec3()));
            if lit && let Shape::Mesh(mesh) = &item.shape {
                primitive.normals.extend(mesh.normals.iter().map(|&normal| placement.normal(normal)));
            }
        }
        let primitives: Vec<Value> =
            primitives.iter().map(|(&key, data)| self.add_primitive(key, data)).collect();
        (!primitives.is_empty()).then(|| {
            self.meshes.push(json!({ "name": name, "primitives": primitives }));
            self.meshes.len() - 1
        })
    }

    fn add_primitive(&mut self, (mode, material): (Mode, Material), primitive: &Primitive) -> Value {
        let Primitive { positions, normals, indices } = primitive;
        let position = self.add_vectors(positions);
        let corner =
            |pick: fn(Vec3, Vec3) -> Vec3| positions.iter().copied().reduce(pick).map(|at| at.to_array());
        self.accessors[position]["min"] = json!(corner(Vec3::min));
        self.accessors[position]["max"] = json!(corner(Vec3::max));
        let mut attributes = json!({ "POSITION": position });
        if material.lit {
            attributes["NORMAL"] = json!(self.add_vectors(normals));
        }
        let view = self.add_view(INDEX_BUFFER, indices.iter().copied());
        let indices = self.add_accessor(view, UNSIGNED_INT, "SCALAR", indices.len());
        let material = *self.material_places.entry(material).or_insert_with(|| {
            self.materials.push(material);
            self.materials.len() - 1
        });
        json!({ "attributes": attributes, "indices": indices, "material": material, "mode": mode as u8 })
    }

    fn add_vectors(&mut self, vectors: &[Vec3]) -> usize {
        let view = self
            .add_view(VERTEX_BUFFER, vectors.iter().flat_map(|vector| vector.to_array().map(f32::to_bits)));
        self.add_accessor(view, FLOAT, "VEC3", vectors.len())
    }

    fn add_view(&mut self, target: u32, words: impl Iterator<Item = u32>) -> usize {
        let start = self.data.len();
        self.data.extend(words.flat_map(u32::to_le_bytes));
        let length = self.data.len() - start;
        self.views.push(json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target }));
        self.views.len() - 1
    }

    fn add_accessor(&mut self, view: usize, component: u32, kind: &str, count: usize) -> usize {
        self.accessors
            .push(json!({ "bufferView": view, "componentType": component, "type": kind, "count": count }));
        self.accessors.len() - 1
    }

    /// The asset's lists by name, without the empty ones that glTF forbids, and the data.
    pub(super) fn finish(self) -> (impl Iterator<Item = (String, Value)>, Vec<u8>) {
        let extensions = self.materials.iter().find(|material| !material.lit).map(|_| json!(UNLIT));
        let lists = [
            ("meshes", self.meshes),
            ("materials", self.materials.iter().map(Material::json).collect()),
            ("accessors", self.accessors),
            ("bufferViews", self.views),
            ("extensionsUsed", Vec::from_iter(extensions)),
        ];
        let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
        (lists.map(|(name, list)| (name.to_owned(), Value::Array(list))), self.data)
    }
}

fn connections(shape: &Shape, placement: &Placement) -> (Mode, Vec<u32>) {
    match shape {
        Shape::Points(points) => (Mode::Points, (0..points.len() as u32).collect()),
        Shape::Lines(lines) => {
            let (mut indices, mut start) = (Vec::new(), 0);
            for chain in lines.chains() {
                let end = start + chain.len() as u32;
                indices.extend((start + 1..end).flat_map(|index| [index - 1, index]));
                start = end;
            }
            (Mode::Lines, indices)
        }
        Shape::Mesh(mesh) if mesh.triangles.is_empty() => (
            Mode::Lines,
            mesh.edges.iter().flat_map(|edge| edge.vertices.windows(2)).flatten().copied().collect(),
        ),
        Shape::Mesh(mesh) => {
            (Mode::Triangles, mesh.triangles.iter().flat_map(|&t| placement.triangle(t)).collect())
        }
    }
}

impl Material {
    fn json(&self) -> Value {
        let linear =
            |value: f64| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        let [red, green, blue] = self.colour.map(|channel| linear(f64::from(channel) / 255.0).min(1.0));
        let opacity = f64::from(100 - self.transparency) / 100.0;
        let mut material = json!({
            "name": format!("{} {}", if self.lit { "Colour" } else { "Ink" }, hex(self.colour)),
            "pbrMetallicRoughness": {
                "baseColorFactor": [red, green, blue, opacity], "metallicFactor": 0.0, "roughnessFactor": 0.5,
            },
            // Open surfaces are seen from both sides.
            "doubleSided": true,
        });
        if self.transparency > 0 {
            material["alphaMode"] = json!("BLEND");
        }
        if !self.lit {
            material["extensions"] = json!({ UNLIT: {} });
        }
        material
    }
}
