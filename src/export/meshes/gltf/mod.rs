//! glTF 2.0, as one `.gltf` file with its data inside or as a `.glb`.
//!
//! The nodes follow the scene's instances. Below each are its part's groups, solids and named
//! entities; the instances of a part share their meshes.

mod geometry;

use std::io;

use base64::prelude::{BASE64_STANDARD, Engine};
use glam::{DAffine3, DMat3, DMat4, DVec3};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use self::geometry::Geometry;
use super::bodies::{gather, solid_of};
use super::ordered::{TASK_WEIGHT, write_in_order};
use super::placement::Placement;
use crate::export::error::Error;
use crate::export::job::{Job, LineFonts};
use crate::export::meshed::Meshed;
use crate::export::prepared::{Destination, Export};
use crate::geometry::Bounds;
use crate::iges::EntityId;
use crate::progress::Progress;
use crate::scene::{Instance, Item, ItemKind};

/// Turns the Z axis up, which is glTF's Y.
const Y_UP: DMat3 = DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y);
/// A part this many of its own sizes from the origin is stored about its centre, to save its digits.
const FAR: f64 = 10.0;

#[derive(Default, Serialize)]
struct Node {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    mesh: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix: Option<[f64; 16]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<usize>,
}

#[derive(Serialize)]
struct Asset {
    nodes: Vec<Node>,
    #[serde(flatten)]
    rest: serde_json::Map<String, Value>,
}

/// A body as it is stored.
struct Stored {
    name: String,
    group: Option<EntityId>,
    mesh: usize,
    origin: DVec3,
}

pub(in crate::export) fn prepare_text(job: &Job) -> Result<Export, Error> {
    let model = job.meshed(LineFonts::Drawn)?;
    let losses = model.losses_with_lines("glTF");
    Ok(model.export_mesh(losses, write_text))
}

pub(in crate::export) fn prepare_binary(job: &Job) -> Result<Export, Error> {
    let model = job.meshed(LineFonts::Drawn)?;
    let losses = model.losses_with_lines("GLB");
    Ok(model.export_mesh(losses, write_binary))
}

fn write_text(model: &Meshed, Destination { out, progress, .. }: &mut Destination) -> io::Result<()> {
    let (asset, data) = assemble(model, progress)?;
    let json = serde_json::to_vec(&asset)?;
    if data.is_empty() {
        return out.write_all(&json);
    }
    // The buffer goes in as the last member, so that its text need never be held.
    out.write_all(json.strip_suffix(b"}").unwrap_or(&json))?;
    write!(out, r#","buffers":[{{"byteLength":{},"uri":"data:application/octet-stream;base64,"#, data.len())?;
    // Every run but the last is a multiple of three bytes, and so needs no padding.
    let runs = data.chunks(3 * TASK_WEIGHT).map(|run| (run, TASK_WEIGHT));
    write_in_order(out, runs, progress, |run, text| {
        text.extend_from_slice(BASE64_STANDARD.encode(run).as_bytes())
    })?;
    out.write_all(b"\"}]}\n")
}

fn write_binary(model: &Meshed, Destination { out, progress, .. }: &mut Destination) -> io::Result<()> {
    let (mut asset, data) = assemble(model, progress)?;
    if !data.is_empty() {
        asset.rest.insert("buffers".into(), json!([{ "byteLength": data.len() }]));
    }
    let mut json = serde_json::to_vec(&asset)?;
    json.resize(json.len().next_multiple_of(4), b' ');
    let chunks = [(b"JSON", &json), (b"BIN\0", &data)].into_iter().filter(|(_, bytes)| !bytes.is_empty());
    let length = 12 + chunks.clone().map(|(_, bytes)| 8 + bytes.len()).sum::<usize>();
    let length = u32::try_from(length).map_err(|_| io::Error::other("GLB cannot hold more than 4 GB"))?;
    out.write_all([*b"glTF", 2u32.to_le_bytes(), length.to_le_bytes()].as_flattened())?;
    for (kind, bytes) in chunks {
        out.write_all([(bytes.len() as u32).to_le_bytes(), *kind].as_flattened())?;
        out.write_all(bytes)?;
    }
    Ok(())
}

fn assemble(model: &Meshed, progress: &Progress) -> io::Result<(Asset, Vec<u8>)> {
    let mut tree = Tree { model, groups: groups(model), nodes: Vec::new(), geometry: Geometry::default() };
    let mut stored: FxHashMap<_, Vec<Stored>> = FxHashMap::default();
    // For each instance, its node and where that node puts things.
    let mut placed: Vec<(usize, DAffine3)> = Vec::new();
    progress.begin("Writing", model.scene.instances.len());
    for (index, instance) in model.scene.instances.iter().enumerate() {
        progress.check().map_err(io::Error::other)?;
        progress.advance(1);
        let parent = instance.parent.map(|parent| placed[parent]);
        let world_from_parent = parent.map_or(DAffine3::IDENTITY, |(_, matrix)| matrix);
        let parent_from_part = world_from_parent.inverse() * instance.world_from_part;
        // A node cannot shear or flatten, so such an instance gets meshes of its own.
        let baked = !is_decomposable(parent_from_part.matrix3);
        let (mut matrix, in_meshes) = if baked {
            (DAffine3::IDENTITY, parent_from_part)
        } else {
            (parent_from_part, DAffine3::IDENTITY)
        };
        let world_from_node = world_from_parent * matrix;
        matrix.translation *= model.scale;
        if parent.is_none() && !model.is_sheet {
            matrix = DAffine3::from_mat3(Y_UP) * matrix;
        }
        let node = tree.add(parent.map(|(node, _)| node), model.instance_name(instance), matrix);
        placed.push((node, world_from_node));
        let key = (
            instance.part,
            instance.style.colour,
            instance.style.transparency,
            instance.overrides,
            baked.then_some(index),
        );
        let bodies = stored.entry(key).or_insert_with(|| tree.store(instance, in_meshes));
        tree.attach(node, bodies);
    }

    let (lists, data) = tree.geometry.finish();
    let mut rest = serde_json::Map::from_iter(lists);
    rest.insert("asset".into(), json!({ "version": "2.0", "generator": "igescope" }));
    rest.insert("scene".into(), json!(0));
    rest.insert("scenes".into(), json!([{ "name": model.title, "nodes": [0] }]));
    Ok((Asset { nodes: tree.nodes, rest }, data))
}

fn is_decomposable(matrix: DMat3) -> bool {
    let [x, y, z] = [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(DVec3::normalize_or_zero);
    DMat3::from_cols(x, y, z).determinant().abs() > 0.5
        && [x.dot(y), y.dot(z), z.dot(x)].iter().all(|d| d.abs() < 1e-6)
}

/// The first group of each entity that is in one.
fn groups(model: &Meshed) -> FxHashMap<EntityId, EntityId> {
    let mut groups = FxHashMap::default();
    for group in model.document.ids() {
        for member in model.document.group_members(group) {
            groups.entry(member).or_insert(group);
        }
    }
    groups
}

struct Tree<'a> {
    model: &'a Meshed,
    groups: FxHashMap<EntityId, EntityId>,
    nodes: Vec<Node>,
    geometry: Geometry,
}

impl Tree<'_> {
    fn add(&mut self, parent: Option<usize>, name: String, matrix: DAffine3) -> usize {
        let index = self.nodes.len();
        let moves = !matrix.abs_diff_eq(DAffine3::IDENTITY, 1e-12);
        let matrix = moves.then(|| DMat4::from(matrix).to_cols_array());
        self.nodes.push(Node { name, matrix, ..Node::default() });
        if let Some(parent) = parent {
            self.nodes[parent].children.push(index);
        }
        index
    }

    /// The entity whose node holds `item`.
    fn holder(&self, item: &Item) -> Option<EntityId> {
        let document = &self.model.document;
        let is_named = || item.kind != ItemKind::Element && document.name(item.owner).is_some();
        let own = solid_of(document, item).or_else(|| is_named().then_some(item.owner));
        own.or_else(|| self.groups.get(&item.owner).copied())
    }

    fn store(&mut self, instance: &Instance, node_from_part: DAffine3) -> Vec<Stored> {
        let model = self.model;
        let part = &model.scene.parts[instance.part];
        let matrix = DAffine3::from_scale(DVec3::splat(model.scale)) * node_from_part;
        let bounds =
            Bounds::of(part.items.iter().flat_map(|item| item.shape.points()).copied()).transformed(&matrix);
        let origin =
            if bounds.centre().length() > FAR * bounds.diagonal() { bounds.centre() } else { DVec3::ZERO };
        let placement = Placement::new(DAffine3::from_translation(-origin) * matrix);
        let mut stored = Vec::new();
        for body in gather(part, |item| self.holder(item)) {
            let name = model.body_name(part, &body);
            if let Some(mesh) = self.geometry.add_mesh(&name, &body.items, instance, &placement) {
                let group = body.items.first().and_then(|item| self.groups.get(&item.owner)).copied();
                stored.push(Stored { name, group, mesh, origin });
            }
        }
        stored
    }

    fn attach(&mut self, instance_node: usize, bodies: &[Stored]) {
        let mut group_nodes = FxHashMap::default();
        for body in bodies {
            let parent = body.group.map_or(instance_node, |group| {
                let add = || self.add(Some(instance_node), self.model.entity_name(group), DAffine3::IDENTITY);
                *group_nodes.entry(group).or_insert_with(add)
            });
            let Node { name, mesh, .. } = &self.nodes[parent];
            let is_parent_itself = *name == body.name && mesh.is_none() && body.origin == DVec3::ZERO;
            let node = match is_parent_itself {
                true => parent,
                false => self.add(Some(parent), body.name.clone(), DAffine3::from_translation(body.origin)),
            };
            self.nodes[node].mesh = Some(body.mesh);
        }
    }
}
