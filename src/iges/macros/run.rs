//! Running macro programs, within limits on steps, depth and output.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Expression, number};
use super::program::{Action, Attribute, Program, Statement, defined_kind, in_statement};
use super::scanner::{Fault, Kind};
use crate::iges::{
    Code, DirectoryEntry, Document, EntityId, Family, Finding, Label, Param, Status, kind, params, schema,
};

/// The work of one instance. A step is one statement, operator or value.
const MAX_STEPS: usize = 2_000_000;
/// The work of all the instances in a file.
const MAX_FILE_STEPS: usize = 20_000_000;
/// How many entities they may make.
const MAX_ENTITIES: usize = 500_000;
/// How many of those may be surfaces or solids, each of which asks for a mesh.
const MAX_MESHED: usize = 10_000;
/// How deep MREF may nest.
const MAX_DEPTH: usize = 32;

pub(super) struct Interpreter<'a> {
    doc: &'a Document,
    /// The first definition of each type number.
    definitions: FxHashMap<i32, EntityId>,
    programs: FxHashMap<EntityId, Result<Rc<Program>, Fault>>,
    steps: usize,
    file_steps: usize,
    meshed: usize,
}

/// One run of a program.
struct Frame<'a> {
    program: &'a Program,
    depth: usize,
    variables: Vec<Param>,
    /// How often each REPEAT still has to run, by its position.
    rounds: Vec<i64>,
    /// What `/HDR` gives, and what the next entity gets.
    header: DirectoryEntry,
    attributes: DirectoryEntry,
    made: Vec<EntityId>,
    /// For each pointer variable, the parameters that named it before its SET.
    awaited: FxHashMap<usize, Vec<(EntityId, usize)>>,
}

/// A fault that has no place yet, or one from a deeper macro that has.
enum Failure {
    Here(Fault),
    Deeper(Fault),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Here(fault)
    }
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(doc: &'a Document) -> Self {
        let definitions = doc.ids().rev().filter(|&id| doc.entry(id).kind == kind::MACRO_DEFINITION);
        let definitions =
            definitions.filter_map(|id| Some((defined_kind(doc, &doc.params(id))?, id))).collect();
        Self { doc, definitions, programs: FxHashMap::default(), steps: 0, file_steps: 0, meshed: 0 }
    }

    /// Adds what the instance makes to `out`, and gives the subfigure definition that holds it.
    pub(super) fn run(&mut self, instance: EntityId, out: &mut Document) -> Result<EntityId, Finding> {
        self.steps = 0;
        let meshed = self.meshed;
        let made = self.call(self.doc.entry(instance), &self.doc.params(instance).to_vec(), 0, out);
        made.map_err(|(Failure::Here(fault) | Failure::Deeper(fault))| {
            self.meshed = meshed;
            Finding::new(Code::MacroFailed, fault).on(instance)
        })
    }

    fn spend(&mut self, steps: usize) -> Result<(), Fault> {
        self.steps += steps;
        self.file_steps += steps;
        if self.steps > MAX_STEPS {
            Err(format!("the macro takes more than the limit of {MAX_STEPS} steps"))
        } else if self.file_steps > MAX_FILE_STEPS {
            Err(format!("the file's macros take more than the limit of {MAX_FILE_STEPS} steps"))
        } else {
            Ok(())
        }
    }

    /// Pointers in macro text are not renumbered with the file, so the type number has the last word.
    fn definition(&self, instance: &DirectoryEntry) -> Result<EntityId, Fault> {
        let named = self.doc.resolve(instance.structure.into()).map(|id| (id, self.doc.entry(id).kind));
        match (named, self.definitions.get(&instance.kind)) {
            (Some((id, kind::MACRO_DEFINITION)), _) | (_, Some(&id)) => Ok(id),
            (Some((id, kind::EXTERNAL_REFERENCE)), None) => {
                Err(format!("the macro is defined in another file, through {id}"))
            }
            _ => Err(format!("the file has no macro definition for type {}", instance.kind)),
        }
    }

    fn call(
        &mut self,
        instance: &DirectoryEntry,
        arguments: &[Param],
        depth: usize,
        out: &mut Document,
    ) -> Result<EntityId, Failure> {
        if depth > MAX_DEPTH {
            return Err(format!("macros call each other deeper than the limit of {MAX_DEPTH}").into());
        }
        let (doc, definition) = (self.doc, self.definition(instance)?);
        let compiled =
            self.programs.entry(definition).or_insert_with(|| Program::compile(doc, definition).map(Rc::new));
        let program = compiled.clone().map_err(Failure::Deeper)?;
        self.spend(program.statements.len() + program.names.len())?;
        let mut frame = Frame::new(&program, instance, arguments, depth)?;
        let mut position = 0;
        while let Some(statement) = program.statements.get(position) {
            position = match self.execute(statement, position, &mut frame, out) {
                Ok(last) => last + 1,
                Err(Failure::Here(fault)) => {
                    return Err(Failure::Deeper(in_statement(doc, definition, position, &fault)));
                }
                Err(deeper) => return Err(deeper),
            };
        }
        Ok(frame.gather(instance.kind, out))
    }

    fn evaluate(&mut self, expression: &Expression, frame: &Frame<'_>) -> Result<Param, Fault> {
        let value = expression.evaluate(&frame.variables, &frame.program.names)?;
        self.spend(expression.cost() + if let Param::Text(text) = &value { text.len() / 8 } else { 0 })?;
        Ok(value)
    }

    /// Gives the position of the statement after which the program goes on.
    fn execute(
        &mut self,
        statement: &Statement,
        position: usize,
        frame: &mut Frame<'_>,
        out: &mut Document,
    ) -> Result<usize, Failure> {
        self.spend(1)?;
        if let Some(condition) = &statement.condition
            && number(&self.evaluate(condition, frame)?)? == 0.0
        {
            return Ok(position);
        }
        match &statement.action {
            Action::Nothing => {}
            Action::Assign(variable, value) => {
                let value = self.evaluate(value, frame)?;
                frame.assign(*variable, value)?;
            }
            Action::Spell(variable, value, format) => {
                let value = number(&self.evaluate(value, frame)?)?;
                frame.assign(*variable, Param::Text(format.spell(value)))?;
            }
            Action::Attribute(attribute, value) => {
                let value = value.as_ref().map(|value| self.evaluate(value, frame)).transpose()?;
                frame.set_attribute(*attribute, value)?;
            }
            Action::Make { pointer, kind, arguments } => self.make(*pointer, *kind, arguments, frame, out)?,
            Action::Call { definition, kind, arguments } => {
                let structure = number(&self.evaluate(definition, frame)?)? as i32;
                self.instantiate(
                    DirectoryEntry { kind: *kind, structure, ..frame.attributes },
                    arguments,
                    frame,
                    out,
                )?;
            }
            Action::Repeat(count) => frame.rounds[position] = number(&self.evaluate(count, frame)?)? as i64,
            Action::Continue(start) => {
                frame.rounds[*start] = frame.rounds[*start].saturating_sub(1);
                return Ok(if frame.rounds[*start] > 0 { *start } else { position });
            }
            Action::Jump(target) => return Ok(*target),
            Action::End => {
                return match frame.awaited.keys().min() {
                    Some(&pointer) => {
                        Err(format!("no SET gave {} a value", frame.program.names.name(pointer)).into())
                    }
                    None => Ok(frame.program.statements.len()),
                };
            }
        }
        Ok(position)
    }

    fn instantiate(
        &mut self,
        instance: DirectoryEntry,
        arguments: &[Expression],
        frame: &mut Frame<'_>,
        out: &mut Document,
    ) -> Result<EntityId, Failure> {
        let arguments: Vec<_> =
            arguments.iter().map(|value| self.evaluate(value, frame)).collect::<Result<_, _>>()?;
        let subfigure = self.call(&instance, &arguments, frame.depth + 1, out)?;
        Ok(self.add(placing(&instance), params![subfigure, 0.0, 0.0, 0.0, 1.0], frame, out)?)
    }

    fn make(
        &mut self,
        pointer: usize,
        kind: i32,
        arguments: &[Expression],
        frame: &mut Frame<'_>,
        out: &mut Document,
    ) -> Result<(), Failure> {
        let entry = DirectoryEntry { kind, ..frame.attributes };
        let id = if entry.is_macro_instance() {
            self.instantiate(entry, arguments, frame, out)?
        } else {
            let mut values = Vec::new();
            for (index, argument) in (1..).zip(arguments) {
                let is_awaited = |&variable: &usize| {
                    frame.program.names.kind(variable) == Kind::Pointer
                        && frame.variables[variable] == Param::Default
                };
                values.push(match argument.lone_variable().filter(is_awaited) {
                    Some(variable) => {
                        // Filling it in later copies the record.
                        self.spend(arguments.len())?;
                        frame
                            .awaited
                            .entry(variable)
                            .or_default()
                            .push((EntityId::from_index(out.len()), index));
                        Param::Int(0)
                    }
                    None => self.evaluate(argument, frame)?,
                });
            }
            self.add(entry, values, frame, out)?
        };
        frame.variables[pointer] = id.into();
        for (user, index) in frame.awaited.remove(&pointer).unwrap_or_default() {
            out.set_param(user, index, id.into());
        }
        Ok(())
    }

    fn add(
        &mut self,
        entry: DirectoryEntry,
        values: Vec<Param>,
        frame: &mut Frame<'_>,
        out: &mut Document,
    ) -> Result<EntityId, Fault> {
        if out.len() - self.doc.len() >= MAX_ENTITIES {
            return Err(format!("the file's macros make more than the limit of {MAX_ENTITIES} entities"));
        }
        self.meshed += usize::from(entry.is_face() || entry.is_solid());
        if self.meshed > MAX_MESHED {
            return Err(format!(
                "the file's macros make more than the limit of {MAX_MESHED} surfaces and solids"
            ));
        }
        let id = out.add(entry, values);
        frame.made.push(id);
        Ok(id)
    }
}

impl<'a> Frame<'a> {
    fn new(
        program: &'a Program,
        instance: &DirectoryEntry,
        arguments: &[Param],
        depth: usize,
    ) -> Result<Self, Fault> {
        // The instance's matrix moves the whole subfigure, so its members start with none.
        let header = DirectoryEntry {
            line_font: instance.line_font,
            level: instance.level,
            view: instance.view,
            weight: instance.weight,
            colour: instance.colour,
            status: Status { subordinate: 1, hierarchy: 0, ..instance.status },
            ..DirectoryEntry::default()
        };
        let mut frame = Self {
            program,
            depth,
            variables: vec![Param::Default; program.names.len()],
            rounds: vec![0; program.statements.len()],
            header,
            attributes: header,
            made: Vec::new(),
            awaited: FxHashMap::default(),
        };
        for (at, &variable) in program.arguments.iter().enumerate() {
            let value = match arguments.get(at).unwrap_or(&Param::Default) {
                Param::Default if program.names.kind(variable) == Kind::Text => Param::Text(String::new()),
                Param::Default => Param::Int(0),
                value => value.clone(),
            };
            frame.assign(variable, value).map_err(|fault| format!("argument {}: {fault}", at + 1))?;
        }
        Ok(frame)
    }

    fn assign(&mut self, variable: usize, value: Param) -> Result<(), Fault> {
        let names = &self.program.names;
        self.variables[variable] = match (names.kind(variable), value) {
            (Kind::Text, text @ Param::Text(_)) => text,
            (Kind::Integer | Kind::Pointer, whole @ Param::Int(_)) => whole,
            (Kind::Integer | Kind::Pointer, Param::Real(value)) => Param::Int(value as i64),
            (Kind::Real, value @ (Param::Int(_) | Param::Real(_))) => Param::Real(number(&value)?),
            (Kind::Text, _) => return Err(format!("{} needs a string", names.name(variable))),
            _ => return Err(format!("{} needs a number", names.name(variable))),
        };
        Ok(())
    }

    fn set_attribute(&mut self, attribute: Attribute, value: Option<Param>) -> Result<(), Fault> {
        let whole = || value.as_ref().map(|value| number(value).map(|value| value as i32)).transpose();
        let code = |own: u8| whole().map(|code| code.map_or(own, |code| code.clamp(0, 99) as u8));
        let (entry, own) = (&mut self.attributes, &self.header);
        match attribute {
            Attribute::Field(field) => *entry.field_mut(field) = whole()?.unwrap_or(own.get(field)),
            Attribute::Blank => entry.status.blank = code(own.status.blank)?,
            Attribute::Subordinate => entry.status.subordinate = code(own.status.subordinate)?,
            Attribute::Usage => entry.status.usage = code(own.status.usage)?,
            Attribute::Label => {
                entry.label = value.as_ref().map_or(own.label, |text| Label::new(&text.to_string()))
            }
        }
        Ok(())
    }

    /// Adds the subfigure definition of the made entities that stand by themselves.
    fn gather(mut self, kind: i32, out: &mut Document) -> EntityId {
        let parts = self.made.iter().flat_map(|&id| schema::children(out, id)).filter(|pointer| pointer.owns);
        let parts: FxHashSet<EntityId> = parts.map(|pointer| pointer.target).collect();
        self.made.retain(|&id| {
            let entry = out.entry(id);
            !parts.contains(&id)
                && entry.kind != kind::PROPERTY
                && !matches!(entry.family(), Family::Orientation | Family::Definition)
        });
        let status = Status { subordinate: 1, usage: 2, hierarchy: 1, ..Status::default() };
        let entry = DirectoryEntry { status, ..DirectoryEntry::new(kind::SUBFIGURE, 0) };
        out.add(entry, params![MAX_DEPTH - self.depth, format!("Macro {kind}"), self.made.len(), self.made])
    }
}

/// The subfigure instance that stands for a macro instance. The made entities keep their own looks.
pub(super) fn placing(instance: &DirectoryEntry) -> DirectoryEntry {
    let status = Status { hierarchy: 1, ..instance.status };
    DirectoryEntry { kind: kind::SUBFIGURE_INSTANCE, form: 0, structure: 0, status, ..*instance }
}
