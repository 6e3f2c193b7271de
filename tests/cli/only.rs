//! `convert --only`.

use crate::fixture::{Info, folder, iges, square};

/// The least and the greatest corner of a binary STL.
fn stl_bounds(stl: &[u8]) -> [[f64; 3]; 2] {
    let numbers = stl[84..].chunks(50).flat_map(|facet| facet[12..48].as_chunks::<4>().0);
    let numbers: Vec<f64> = numbers.map(|&bytes| f32::from_le_bytes(bytes).into()).collect();
    [f64::min, f64::max]
        .map(|pick| [0, 1, 2].map(|axis| numbers[axis..].iter().copied().step_by(3).reduce(pick).unwrap()))
}

#[test]
fn a_face_under_a_placed_parent_lands_in_the_same_place_in_iges_and_in_stl() {
    // D1 is the square from the origin to (10, 10, 0). D3 turns it a quarter about Z and moves it by 100, and D5 lifts it.
    let (turn, lift) =
        ("124,0.,-1.,0.,100.,1.,0.,0.,0.,0.,0.,1.,0.;", "124,1.,0.,0.,0.,0.,1.,0.,0.,0.,0.,1.,7.;");
    let (surface, face) = (format!("status=00010000: {}", square()), "form=1 status=00010000: 510,1,0,0;");
    let shell = "form=2 status=00010000: 514,1,7,1;";
    let cases: [(&[&str], &str, f64); 5] = [
        (&["matrix=3: 144,1,0,0,0;"], "D1", 0.0),
        (&["status=00010000: 144,1,0,0,0;", "form=7 matrix=3: 402,1,7;"], "D7", 0.0),
        (&[face, shell, "matrix=3: 186,9,1,0;"], "D7", 0.0),
        (&[face, shell, "matrix=3: 186,9,1,0;"], "D9", 0.0),
        (&[face, shell, "status=00010000: 186,9,1,0;", "form=1 matrix=5: 184,1,11,3;"], "D7", 7.0),
    ];
    for (parents, chosen, height) in cases {
        let folder = folder(iges(&[&[&surface, turn, lift], parents].concat()));
        let [min, max] = [[90.0, 0.0, height], [100.0, 10.0, height]];
        Info::of(&folder, "in.igs").assert_bounds(min, max);
        folder.succeed(&format!("convert in.igs part.igs --only {chosen}"));
        Info::of(&folder, "part.igs").assert_bounds(min, max);
        folder.succeed(&format!("convert in.igs part.stl --only {chosen}"));
        assert_eq!(stl_bounds(&folder.read("part.stl")), [min, max], "{parents:?}");
    }
}
