//! `igescope edit`.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use glam::DVec3;

use super::{Outcome, Verdict, terminal};
use crate::edit::{self, Command, EditError, Motion, NewEntity, Restyle, parse_entities, parse_real};
use crate::iges::Document;
use crate::progress::Progress;
use crate::{check, files};

/// A flag, the shape of its value, its help, and how the value becomes a command.
type Flag = (&'static str, &'static str, &'static str, fn(&Document, &str) -> Result<Command, EditError>);

#[rustfmt::skip]
const FLAGS: &[Flag] = &[
    ("set", "FIELD=VALUE", "Set a field: D7.p3=1.5, D7.start_x=2, D1,D3.level=4, D7.name=Lid, global.author=Ada", set),
    ("recolour", "LIST=COLOUR", "Colour entities and their parts: D1,D3=red or D1=#336699", recolour),
    ("move", "LIST=X,Y,Z", "Move entities, in the file's units", shift),
    ("rotate", "LIST=DEGREES[,AXIS][@X,Y,Z]", "Rotate about x, y, z or a direction (default z), through a point", rotate),
    ("scale", "LIST=FACTOR[@X,Y,Z]", "Scale about a point (default the origin)", scale),
    ("mirror", "LIST=NORMAL[@X,Y,Z]", "Mirror in the plane square to x, y, z or a direction, through a point", mirror),
    ("duplicate", "LIST", "Copy entities with their parts", |_, list| Ok(Command::Duplicate(parse_entities(list)?))),
    ("group", "LIST[=NAME]", "Make a group", group),
    ("ungroup", "LIST", "Dissolve groups and keep their members", |_, list| Ok(Command::Ungroup(parse_entities(list)?))),
    ("delete", "LIST", "Delete entities, with what only they use", |_, list| Ok(Command::Delete(parse_entities(list)?))),
    ("add", "KIND=VALUES", "Add point=X,Y,Z, line=X,Y,Z,X,Y,Z, arc=X,Y,Z,RADIUS[,FROM,TO] or note=X,Y,Z,HEIGHT,TEXT", add),
    ("units", "UNIT", "Convert the numbers to another unit; the model keeps its size", |_, unit| units(unit, true)),
    ("relabel-units", "UNIT", "Change the unit and keep the numbers", |_, unit| units(unit, false)),
    ("import", "FILE", "Add another file's entities, converted to this file's unit", import),
];

const REPAIR: &str = "Make the safe repairs that `check` knows, after the other edits";

/// Made by hand, since the edits act in the order they are given, whatever their flags.
pub(super) struct Args {
    input: PathBuf,
    output: PathBuf,
    repair: bool,
    edits: Vec<(&'static Flag, String)>,
}

impl clap::Args for Args {
    fn augment_args(command: clap::Command) -> clap::Command {
        let path = |id, help| Arg::new(id).help(help).required(true).value_parser(value_parser!(PathBuf));
        let flag = |&(name, value, help, _): &Flag| {
            Arg::new(name).long(name).value_name(value).help(help).action(ArgAction::Append)
        };
        command
            .args([path("IN", "The file to read"), path("OUT", "The IGES file to write; it may be IN")])
            .args(FLAGS.iter().map(flag))
            .arg(Arg::new("repair").long("repair").action(ArgAction::SetTrue).help(REPAIR))
            .mut_arg("recolour", |flag| flag.alias("recolor"))
            .after_help(
                "Edits act from left to right. A LIST is such as D1,D3, numbered as in IN throughout.",
            )
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Args {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let path = |id| matches.get_one::<PathBuf>(id).cloned().unwrap_or_default();
        let uses = |flag: &'static Flag| {
            let values = matches.get_many::<String>(flag.0).into_iter().flatten();
            matches
                .indices_of(flag.0)
                .into_iter()
                .flatten()
                .zip(values.map(move |value| (flag, value.clone())))
        };
        let mut edits: Vec<_> = FLAGS.iter().flat_map(uses).collect();
        edits.sort_by_key(|edit| edit.0);
        Ok(Self {
            input: path("IN"),
            output: path("OUT"),
            repair: matches.get_flag("repair"),
            edits: edits.into_iter().map(|edit| edit.1).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|args| *self = args)
    }
}

pub(super) fn run(args: &Args) -> Outcome {
    let opened = files::open(&args.input)?;
    let in_place =
        args.output.canonicalize().is_ok_and(|output| args.input.canonicalize().is_ok_and(|i| i == output));
    let extension = args.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_plain_iges = opened.format == files::Format::Iges && !opened.unpacked;
    if !if in_place { is_plain_iges } else { matches!(extension.as_str(), "igs" | "iges" | "ige" | "") } {
        let output = args.output.display();
        return Err(format!(
            "`edit` writes IGES, not {output}; name it .igs, and use `convert` for other formats"
        )
        .into());
    }
    let (mut doc, mut created, mut notes) = (opened.document, Vec::new(), Vec::new());
    for ((name, _, _, parse), value) in &args.edits {
        let outcome = parse(&doc, value).and_then(|command| command.apply(&mut doc));
        let outcome = outcome.map_err(|error| error.about(&format!("--{name} {value}")))?;
        notes.extend(outcome.notes.iter().map(|note| format!("note: --{name} {value}: {note}")));
        created.extend(outcome.created);
    }
    if args.repair {
        let mut findings = check::check(&doc, &Progress::default())?;
        findings.retain(|finding| check::repair_title(finding).is_some());
        doc = check::repair(&doc, &findings);
        notes.push(format!("repairs made: {}", findings.len()));
    }
    files::save_durably(&args.output, |out| doc.write(out))?;
    notes.iter().for_each(|note| terminal::tell(note));
    created.retain(|&id| doc.contains(id));
    if !created.is_empty() {
        let renumbered = if doc.ids().count() < doc.len() { ", before renumbering" } else { "" };
        terminal::tell(&format!("added {}{renumbered}", edit::subject(&created)));
    }
    Ok(Verdict::Done)
}

fn halves(text: &str) -> Result<(&str, &str), EditError> {
    text.split_once('=').ok_or_else(|| EditError::new("“=” and a value must follow"))
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], EditError> {
    let numbers: Vec<_> = text.split(',').map(parse_real).collect::<Result<_, _>>()?;
    numbers
        .try_into()
        .map_err(|_| EditError::new(format!("{N} numbers are needed, with commas between them")))
}

/// Splits `VALUE@X,Y,Z`.
fn about(text: &str) -> Result<(&str, DVec3), EditError> {
    let (value, centre) = text.split_once('@').unwrap_or((text, "0,0,0"));
    Ok((value, numbers(centre)?.into()))
}

fn set(doc: &Document, text: &str) -> Result<Command, EditError> {
    let (address, value) = halves(text)?;
    Ok(Command::Set(edit::parse_target(doc, address)?, value.into()))
}

fn recolour(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, colour) = halves(text)?;
    Ok(Command::Restyle(parse_entities(list)?, Restyle::Colour(colour.parse()?)))
}

fn shift(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, offset) = halves(text)?;
    Ok(Command::Transform(parse_entities(list)?, Motion::Move(numbers(offset)?.into())))
}

fn rotate(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, value) = halves(text)?;
    let (turn, centre) = about(value)?;
    let (degrees, axis) = turn.split_once(',').unwrap_or((turn, "z"));
    let axis = direction(axis)?;
    Ok(Command::Transform(
        parse_entities(list)?,
        Motion::Rotate { degrees: parse_real(degrees)?, axis, centre },
    ))
}

fn direction(text: &str) -> Result<DVec3, EditError> {
    Ok(match text.trim() {
        "x" | "X" => DVec3::X,
        "y" | "Y" => DVec3::Y,
        "z" | "Z" => DVec3::Z,
        direction => numbers(direction)?.into(),
    })
}

fn mirror(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, value) = halves(text)?;
    let (normal, centre) = about(value)?;
    Ok(Command::Transform(parse_entities(list)?, Motion::Mirror { normal: direction(normal)?, centre }))
}

fn scale(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, value) = halves(text)?;
    let (factor, centre) = about(value)?;
    Ok(Command::Transform(parse_entities(list)?, Motion::Scale { factor: parse_real(factor)?, centre }))
}

fn group(_: &Document, text: &str) -> Result<Command, EditError> {
    let (list, name) = text.split_once('=').unwrap_or((text, ""));
    Ok(Command::Group(parse_entities(list)?, name.into()))
}

fn add(_: &Document, text: &str) -> Result<Command, EditError> {
    let (kind, values) = halves(text)?;
    Ok(Command::Add(match kind {
        "point" => NewEntity::Point(numbers(values)?.into()),
        "line" => numbers::<6>(values)
            .map(|ends| NewEntity::Line(DVec3::from_slice(&ends), DVec3::from_slice(&ends[3..])))?,
        "arc" => {
            let whole =
                if values.split(',').count() == 4 { format!("{values},0,360") } else { values.into() };
            let [x, y, z, radius, from, to] = numbers(&whole)?;
            NewEntity::Arc { centre: DVec3::new(x, y, z), normal: DVec3::Z, radius, degrees: [from, to] }
        }
        "note" => {
            let comma = values.match_indices(',').nth(3);
            let (place, _) = comma.ok_or_else(|| EditError::new("a note is X,Y,Z,HEIGHT,TEXT"))?;
            let [x, y, z, height] = numbers(&values[..place])?;
            NewEntity::Note { text: values[place + 1..].into(), start: DVec3::new(x, y, z), height }
        }
        _ => return Err(EditError::new(format!("“{kind}” is none of point, line, arc and note"))),
    }))
}

fn units(unit: &str, rescale: bool) -> Result<Command, EditError> {
    Ok(Command::Units { unit: unit.parse().map_err(EditError::new)?, rescale })
}

fn import(_: &Document, path: &str) -> Result<Command, EditError> {
    let other = files::open(path).map_err(|error| EditError::new(error.to_string()))?.document;
    Ok(Command::Import { other, name: path.into() })
}
