//! The library's readers, writer and access.

use super::*;
use crate::iges::testing::{document, id};

fn patch() -> SplineSurface {
    let knots = [(); 2].map(|()| vec![0.0, 0.0, 1.0, 1.0]);
    SplineSurface::new(
        [1, 1],
        knots,
        vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 1.0]],
    )
}

fn written(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_kind_of_entity_reads_back_as_it_was_written() {
    let corner =
        SplineCurve::new(1, vec![0.0, 0.0, 1.0, 2.0, 2.0], vec![[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
    let entities = [
        Entity::SplineSurface(patch()),
        Entity::SplineCurve(corner),
        Entity::Line([[0.0; 3], [1.0, 2.0, 3.0]]),
        Entity::Boundary { surface: id(1), preferred: 1, curves: vec![BoundaryCurve::new(id(5), id(3))] },
        Entity::BoundedSurface { surface: id(1), boundaries: vec![id(7)] },
        Entity::CurveOnSurface { surface: id(1), parameter: Some(id(3)), model: None, preferred: 2 },
        Entity::Arc { z: 1.0, centre: [1.0, 1.0], start: [2.0, 1.0], end: [1.0, 2.0] },
        Entity::Composite(vec![id(5), id(13)]),
        Entity::Conic {
            coefficients: [1.0, 0.0, 4.0, 0.0, 0.0, -4.0],
            z: 0.0,
            start: [2.0, 0.0],
            end: [0.0, 1.0],
        },
        Entity::Points { points: vec![[1.0; 3], [2.0; 3]], vectors: vec![[0.0, 0.0, 1.0]; 2] },
        Entity::Point([4.0, 5.0, 6.0]),
        Entity::Matrix([[0.0, -1.0, 0.0, 5.0], [1.0, 0.0, 0.0, 6.0], [0.0, 0.0, 1.0, 7.0]]),
        Entity::Note(vec![Text::new("NACA 2412; rib 1, left", [0.0; 3], [20.0, 1.0])]),
        Entity::Subfigure { depth: 0, name: "blade".into(), members: vec![id(9)] },
        Entity::Instance { definition: id(27), translation: [1.0, 0.0, 0.0], scale: 2.0 },
        Entity::Colour { percent: [10.0, 20.0, 30.0], name: "slate".into() },
        Entity::Group { members: vec![id(21), id(19)], ordered: true, back_pointers: true },
    ];
    let mut model = Model::new(Unit::Inch);
    let ids = entities.clone().map(|entity| model.add(entity).unwrap());
    model.set_name(id(21), "apex").unwrap();
    let read = Model::read_strictly(written(&model), Profile::Nasa).unwrap();
    assert_eq!(ids.map(|id| read.get(id).unwrap()), entities);
    assert_eq!((read.name(id(21)).unwrap().as_str(), read.doc.back_pointers(id(21))), ("apex", vec![id(33)]));
    assert_eq!(
        (read.is_dependent(id(1)), read.is_dependent(id(21)), read.header().unit),
        (true, false, Unit::Inch)
    );
    assert_eq!(read.entities_of_type(128).collect::<Vec<_>>(), [id(1)]);
}

#[test]
fn new_data_keep_the_name_and_matrix_and_are_evaluated_in_place() {
    let mut model = Model::new(Unit::Metre);
    let lift = model
        .add(Entity::Matrix([[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 10.0]]))
        .unwrap();
    let saddle = model.add(Entity::SplineSurface(patch())).unwrap();
    model.set_name(saddle, "saddle").unwrap();
    model.set_attributes(saddle, &Attributes { matrix: Some(lift), ..Attributes::default() }).unwrap();
    let Ok(Entity::SplineSurface(mut data)) = model.get(saddle) else { panic!("not a surface") };
    data.points[3][2] = 4.0;
    model.set(saddle, Entity::SplineSurface(data)).unwrap();

    // z = 10 + 4uv
    let surface = model.surface(saddle).unwrap();
    assert_eq!(surface.point(0.5, 0.25), [0.5, 0.25, 10.5]);
    assert_eq!(surface.derivatives(0.5, 0.25), [[1.0, 0.0, 1.0], [0.0, 1.0, 2.0]]);
    assert_eq!((model.name(saddle).as_deref(), model.profile()), (Some("saddle"), Some(Profile::NurbsOnly)));
}

#[test]
fn data_that_make_no_sense_are_refused() {
    let mut model = Model::new(Unit::Metre);
    let point = model.add(Entity::Point([0.0; 3])).unwrap();
    let refused = [
        Entity::Point([f64::NAN; 3]),
        Entity::SplineSurface(SplineSurface { weights: vec![1.0, 0.0, 1.0, 1.0], ..patch() }),
        Entity::SplineSurface(SplineSurface { ranges: [[0.0, 2.0]; 2], ..patch() }),
        Entity::SplineCurve(SplineCurve::new(3, vec![0.0, 1.0], Vec::new())),
        Entity::Composite(vec![id(99)]),
        Entity::BoundedSurface { surface: point, boundaries: Vec::new() },
        Entity::Matrix([[2.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]),
    ];
    for entity in refused {
        assert!(model.add(entity.clone()).is_err(), "{entity:?}");
    }
    assert!(model.set(point, Entity::Line([[0.0; 3]; 2])).is_err());
    assert!(model.set_attributes(point, &Attributes { colour: 12, ..Attributes::default() }).is_err());
    assert_eq!(model.entities().count(), 1);
}

#[test]
fn the_two_readers_refuse_or_skip_foreign_entities() {
    let bytes = document(&[
        "102,2,3,5;",
        "status=00010000: 110,0.,0.,0.,1.,0.,0.;",
        "status=00010000 form=12: 106,2,2,1.,0.,0.,2.,1.,0.;",
        "level=-9: 116,1.,2.,3.,0;",
        "form=1: 406,2,4,5;",
        "form=7: 402,2,1,7;",
    ])
    .to_bytes();
    let Err(Error::Nonconforming(reasons)) = Model::read_strictly(bytes.clone(), Profile::Nasa) else {
        panic!("accepted")
    };
    assert!(reasons.iter().any(|reason| reason.starts_with("D5: ")), "{reasons:?}");

    let (model, skipped) = Model::read(bytes, Profile::Nasa).unwrap();
    assert_eq!(skipped, [1, 3, 5, 9].map(id));
    assert_eq!(
        model.get(id(11)),
        Ok(Entity::Group { members: vec![id(7)], ordered: false, back_pointers: false })
    );
    assert_eq!(Model::read_strictly(written(&model), Profile::Nasa).unwrap().entities().count(), 2);
}

fn reread(model: &Model) -> Model {
    Model::read_strictly(written(model), Profile::Nasa).unwrap()
}

#[test]
fn a_splines_flags_are_measured_and_periodic_lasts_while_it_is_closed() {
    let mut model = Model::new(Unit::Metre);
    let corners = vec![[0.0, 0.0, 2.0], [1.0, 0.0, 2.0], [0.0, 1.0, 2.0], [0.0, 0.0, 2.0]];
    let mut triangle = SplineCurve::new(1, vec![0.0, 0.0, 1.0, 2.0, 3.0, 3.0], corners);
    let curve = model.add(Entity::SplineCurve(triangle.clone())).unwrap();
    model.set_curve_periodic(curve, true).unwrap();
    triangle.weights[1] = 2.0;
    model.set(curve, Entity::SplineCurve(triangle.clone())).unwrap();
    let CurveProperties { planar, closed, periodic, rational, normal } =
        reread(&model).curve_properties(curve).unwrap();
    assert_eq!(
        ([planar, closed, periodic, rational], normal.map(|normal| normal.map(f64::abs))),
        ([true; 4], Some([0.0, 0.0, 1.0]))
    );

    triangle.points[3] = [0.0, 0.0, 5.0];
    model.set(curve, Entity::SplineCurve(triangle)).unwrap();
    let open =
        CurveProperties { planar: false, closed: false, periodic: false, rational: true, normal: None };
    assert_eq!(model.curve_properties(curve), Ok(open));
    assert!(model.set_curve_periodic(curve, true).is_err() && model.surface_properties(curve).is_err());

    let ring = |z| [[0.0, 0.0, z], [1.0, 0.0, z], [0.0, 1.0, z], [0.0, 0.0, z]];
    let knots = [vec![0.0, 0.0, 1.0, 2.0, 3.0, 3.0], vec![0.0, 0.0, 1.0, 1.0]];
    let tube = model
        .add(Entity::SplineSurface(SplineSurface::new([1, 1], knots, [ring(0.0), ring(1.0)].concat())))
        .unwrap();
    assert!(model.set_surface_periodic(tube, [true; 2]).is_err());
    model.set_surface_periodic(tube, [true, false]).unwrap();
    assert_eq!(
        reread(&model).surface_properties(tube),
        Ok(SurfaceProperties { closed: [true, false], periodic: [true, false], rational: false })
    );
}

#[test]
fn the_rest_of_the_database_survives_new_data_and_a_file() {
    let mut model = Model::new(Unit::Metre);
    let (surface, line) = (
        model.add(Entity::SplineSurface(patch())).unwrap(),
        model.add(Entity::Line([[0.0; 3], [1.0, 0.0, 0.0]])).unwrap(),
    );
    let on_surface = Entity::CurveOnSurface { surface, parameter: Some(line), model: None, preferred: 2 };
    let flat = Entity::Points { points: vec![[1.0, 2.0, 7.0], [3.0, 4.0, 7.0]], vectors: Vec::new() };
    let [trim, points] = [&on_surface, &flat].map(|entity| model.add(entity.clone()).unwrap());
    let group =
        model.add(Entity::Group { members: vec![line, points], ordered: true, back_pointers: true }).unwrap();
    let note = model.add(Entity::Note(vec![Text::new("datum", [0.0; 3], [5.0, 1.0])])).unwrap();
    model.set_creation(trim, Creation::Isoparametric).unwrap();
    model.set_hierarchy(trim, Hierarchy::DoesNotApply).unwrap();
    model.attach_note(points, note).unwrap();
    model.set_name(points, "probes").unwrap();
    assert_eq!(model.interpretation(points), Ok(Interpretation::Spatial));
    model.set_planar(points).unwrap();
    model.set(trim, on_surface).unwrap();
    model.set(points, flat.clone()).unwrap();
    let header = Header {
        weight_steps: 4,
        heaviest_line: 0.002,
        written: "19940501.120000".into(),
        modified: "19940430.090000".into(),
        max_coordinate: 7.0,
        version: 9,
        ..model.header()
    };
    model.set_header(header.clone());

    let read = reread(&model);
    assert_eq!(read.header(), header);
    assert_eq!(
        (read.creation(trim), read.hierarchy(trim)),
        (Ok(Creation::Isoparametric), Ok(Hierarchy::DoesNotApply))
    );
    assert_eq!((read.interpretation(points), read.get(points)), (Ok(Interpretation::Planar(7.0)), Ok(flat)));
    assert_eq!([points, group].map(|id| read.form(id).unwrap()), [1, 14]);
    let dependence =
        |id| read.dependence(id).map(|Dependence { physical, logical }| [physical, logical]).unwrap();
    assert_eq!(
        [trim, surface, points, line].map(dependence),
        [[false, false], [true, false], [false, true], [true, true]]
    );
    let mut back = read.back_pointers(points).unwrap();
    back.sort();
    assert_eq!(
        (back, read.get(read.properties(points).unwrap()[0])),
        (vec![group, note], Ok(Entity::Name("probes".into())))
    );
    assert!(model.attach_note(points, line).is_err() && model.set_planar(line).is_err());
}
