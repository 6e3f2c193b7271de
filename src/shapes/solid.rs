//! Whole solids: B-rep shells (186, 514) and CSG trees (180, 182, 430).

use glam::DAffine3;

use super::reader::{Read, Reader, unusable};
use crate::geometry::{Face, SolidStep};
use crate::iges::{Document, EntityId, Params, kind, record};

/// The most operands of one Boolean tree, those of its subtrees included.
const MAX_OPERANDS: usize = 10_000;

/// The shells of a 186 or the faces of a 514, each with whether it is reversed.
pub(crate) fn oriented_members(doc: &Document, id: EntityId) -> Vec<(EntityId, bool)> {
    let members = match doc.entry(id).kind {
        kind::MANIFOLD_SOLID => {
            let record::ManifoldSolid { outer_shell, voids, .. } = doc.record(id);
            [vec![outer_shell], voids].concat()
        }
        _ => doc.record::<record::Shell>(id).faces,
    };
    members.into_iter().filter_map(|member| Some((member.link.target(doc)?, member.reversed))).collect()
}

impl Reader<'_> {
    /// The recipe of a primitive, 180 or 182, and the matrix that moves its result.
    ///
    /// Moving the operands instead would round faces that are flush with each other apart.
    pub(crate) fn solid(&mut self, id: EntityId) -> Read<(Vec<SolidStep>, DAffine3)> {
        let mut steps = Vec::new();
        if self.doc.entry(id).is_primitive() {
            return Ok((vec![SolidStep::Operand(self.primitive(id)?)], DAffine3::IDENTITY));
        }
        self.add_derived(id, &DAffine3::IDENTITY, &mut steps)?;
        Ok((steps, super::matrix(self.doc, id)))
    }

    fn add_solid(&mut self, id: EntityId, outer: &DAffine3, steps: &mut Vec<SolidStep>) -> Read<()> {
        if steps.len() >= 2 * MAX_OPERANDS {
            return Err(unusable(id, format!("its tree has more than the limit of {MAX_OPERANDS} operands")));
        }
        let (entry, inner) = (self.doc.entry(id), *outer * super::matrix(self.doc, id));
        let mut operand = |mut faces: Vec<Face>, matrix: &DAffine3| {
            faces.iter_mut().for_each(|face| face.transform(matrix));
            steps.push(SolidStep::Operand(faces));
        };
        match entry.kind {
            _ if entry.is_primitive() => operand(self.primitive(id)?, outer),
            kind::MANIFOLD_SOLID => {
                let doc = self.doc;
                let shells = oriented_members(doc, id)
                    .into_iter()
                    .filter(|&(shell, _)| doc.entry(shell).kind == kind::SHELL);
                let faces = shells.flat_map(|(shell, _)| oriented_members(doc, shell));
                operand(faces.map(|(face, _)| self.face(face)).collect::<Read<_>>()?, &inner);
            }
            kind::BOOLEAN_TREE | kind::SELECTED_COMPONENT | kind::SOLID_INSTANCE => {
                self.add_derived(id, &inner, steps)?
            }
            kind => return Err(unusable(id, format!("a solid is needed here, and this is a {kind}"))),
        }
        Ok(())
    }

    /// A 180, 182 or 430, moved by `matrix` in place of its own.
    fn add_derived(&mut self, id: EntityId, matrix: &DAffine3, steps: &mut Vec<SolidStep>) -> Read<()> {
        self.enter(id, |reader, p| match reader.doc.entry(id).kind {
            kind::BOOLEAN_TREE => reader.add_tree(id, p, matrix, steps),
            kind::SELECTED_COMPONENT => {
                let record::SelectedComponent { tree, inner_point } = reader.record(id, p)?;
                reader.add_solid(reader.follow(id, tree)?, matrix, steps)?;
                steps.push(SolidStep::PieceAt(matrix.transform_point3(inner_point)));
                Ok(())
            }
            _ => {
                let record::SolidInstance { solid } = reader.record(id, p)?;
                reader.add_solid(reader.follow(id, solid)?, matrix, steps)
            }
        })
    }

    fn add_tree(
        &mut self,
        id: EntityId,
        p: &Params,
        matrix: &DAffine3,
        steps: &mut Vec<SolidStep>,
    ) -> Read<()> {
        let mut operands = 0;
        for item in self.record::<record::BooleanTree>(id, p)?.items {
            let operation = match item.value {
                record::BooleanTree::UNION => SolidStep::Union,
                record::BooleanTree::INTERSECTION => SolidStep::Intersection,
                record::BooleanTree::DIFFERENCE => SolidStep::Difference,
                _ => {
                    self.add_solid(self.follow(id, item)?, matrix, steps)?;
                    operands += 1;
                    continue;
                }
            };
            if operands < 2 {
                return Err(unusable(
                    id,
                    format!("the operation in parameter {} lacks an operand", item.index),
                ));
            }
            operands -= 1;
            steps.push(operation);
        }
        if operands == 1 {
            Ok(())
        } else {
            Err(unusable(id, format!("its tree leaves {operands} solids, not one")))
        }
    }
}
