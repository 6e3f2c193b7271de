//! How the time grows with ten times the input, for shapes that invite quadratic work: `cargo bench --bench growth`.

use std::error::Error;
use std::f64::consts::TAU;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

struct Case {
    name: &'static str,
    size: usize,
    records: fn(usize) -> Vec<String>,
    /// The output's name, and flags.
    output: &'static [&'static str],
}

const MESH: &[&str] = &["out.stl"];
const CASES: [Case; 6] = [
    Case { name: "holes in a Boolean tree", size: 100, records: drilled_bar, output: MESH },
    Case { name: "lines under a 122", size: 2000, records: extruded_star, output: MESH },
    Case { name: "lines round a face", size: 4000, records: flat_star, output: MESH },
    Case { name: "coincident faces", size: 3000, records: |count| plates(count, 0.0), output: MESH },
    Case { name: "stacked plates", size: 1000, records: |count| plates(count, 0.01), output: MESH },
    Case {
        name: "the same, hidden lines removed",
        size: 1000,
        records: |count| plates(count, 0.01),
        output: &["out.svg", "--view", "iso", "--hidden-lines", "removed"],
    },
];

fn pointer(index: usize) -> usize {
    2 * index + 1
}

fn drilled_bar(holes: usize) -> Vec<String> {
    let mut records = vec![format!("150,{},10,5", 5 * holes + 5)];
    records.extend((1..=holes).map(|n| format!("154,7,1.5,{},5,-1", 5 * n)));
    let cuts: Vec<String> = (1..=holes).map(|n| format!("-{},3", pointer(n))).collect();
    records.push(format!("180,{},-1,{}", 2 * holes + 1, cuts.join(",")));
    records
}

/// Lines, and last their composite.
fn star(count: usize) -> Vec<String> {
    let corner = |n: usize| {
        let (radius, (sin, cos)) =
            ([100.0, 103.0][n % 2], (TAU * (n % count) as f64 / count as f64).sin_cos());
        format!("{:.9},{:.9},0", radius * cos, radius * sin)
    };
    let mut records: Vec<String> =
        (0..count).map(|n| format!("110,{},{}", corner(n), corner(n + 1))).collect();
    let pieces: Vec<String> = (0..count).map(|n| pointer(n).to_string()).collect();
    records.push(format!("102,{count},{}", pieces.join(",")));
    records
}

fn extruded_star(count: usize) -> Vec<String> {
    [star(count), vec![format!("122,{},100,0,50", pointer(count))]].concat()
}

fn flat_star(count: usize) -> Vec<String> {
    [star(count), vec![format!("108,0,0,1,0,{}", pointer(count))]].concat()
}

fn plates(count: usize, spacing: f64) -> Vec<String> {
    let plate = |z: f64| {
        format!("128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,{z},100,0,{z},0,50,{z},100,50,{z},0,1,0,1")
    };
    (0..count).map(|n| plate(n as f64 * spacing)).collect()
}

fn iges(records: &[String]) -> String {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for (n, record) in records.iter().enumerate() {
        let (kind, first) = (&record[..3], parameters.len());
        let mut lines = vec![String::new()];
        for value in format!("{record};").split_inclusive(',') {
            match lines.last_mut() {
                Some(line) if line.len() + value.len() <= 64 => line.push_str(value),
                _ => lines.push(value.into()),
            }
        }
        parameters.extend(lines.iter().map(|line| format!("{line:64}{:8}", pointer(n))));
        let is_piece = matches!(kind, "102" | "110" | "150" | "154");
        directory.push(format!("{kind:>8}{:8}{:48}000{}0000", first + 1, "", u8::from(is_piece)));
        directory.push(format!("{kind:>8}{:16}{:8}", "", lines.len()));
    }
    let end = format!("S      1G      1D{:7}P{:7}", directory.len(), parameters.len());
    let sections = [
        ('S', vec![String::new()]),
        ('G', vec![",,;".into()]),
        ('D', directory),
        ('P', parameters),
        ('T', vec![end]),
    ];
    let numbered = |(letter, lines): (char, Vec<String>)| {
        lines.into_iter().zip(1..).map(move |(line, number)| format!("{line:72}{letter}{number:7}\n"))
    };
    sections.into_iter().flat_map(numbered).collect()
}

/// The best of three.
fn time(case: &Case, size: usize, folder: &Path) -> Result<Duration, Box<dyn Error>> {
    std::fs::write(folder.join("in.igs"), iges(&(case.records)(size)))?;
    let binary = std::env::var_os("IGESCOPE_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_igescope").into());
    let mut best = Duration::MAX;
    for _ in 0..3 {
        let start = Instant::now();
        let done = Command::new(&binary)
            .current_dir(folder)
            .args(["convert", "in.igs"])
            .args(case.output)
            .output()?;
        best = best.min(start.elapsed());
        if !done.status.success() {
            return Err(String::from_utf8_lossy(&done.stderr).into());
        }
    }
    Ok(best)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    for case in &CASES {
        let (small, large) =
            (time(case, case.size, folder.path())?, time(case, 10 * case.size, folder.path())?);
        let growth = large.div_duration_f64(small);
        println!("{:5} {:32} {small:9.1?} {large:9.1?} {growth:5.1} times", case.size, case.name);
    }
    Ok(())
}
