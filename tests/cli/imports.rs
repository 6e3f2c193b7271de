//! Holds the source to `docs/architecture.md`: folders import one way, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names from the crate's root to a module or an item.
type Route = Vec<String>;

/// The paths that a file names, as it spells them.
#[derive(Default)]
struct Names {
    /// In `use` declarations, public ones too.
    declared: Vec<Route>,
    /// In private `use` declarations and in the code itself.
    used: Vec<Route>,
}

struct Tree(BTreeMap<Route, Names>);

impl Tree {
    /// Without the tests, which may check their layer's work through any other.
    fn of_source() -> Self {
        let (mut tree, root) = (Self(BTreeMap::new()), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
        tree.read(&root, &[]);
        tree
    }

    fn read(&mut self, folder: &Path, module: &[String]) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let route =
                if name == "mod" { module.to_vec() } else { [module, std::slice::from_ref(&name)].concat() };
            if name.contains("test") || matches!(&route[..], [root] if root == "lib" || root == "main") {
                continue;
            } else if path.is_dir() {
                self.read(&path, &route);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.0.insert(route, Names::of(&fs::read_to_string(&path).unwrap()));
            }
        }
    }

    /// The file that defines what `path` names in `module`, through any re-exports.
    fn resolve(&self, module: &Route, path: &[String]) -> Option<Route> {
        let mut at = module.clone();
        for (index, name) in path.iter().enumerate() {
            let child = [&at[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ => {
                    let mut declared = self.0.get(&at)?.declared.iter();
                    return match declared.find(|other| other.last() == Some(name) && other[0] != *name) {
                        Some(source) => self.resolve(&at, &[source, &path[index + 1..]].concat()),
                        None => (index > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }

    /// What a file takes from others. A folder's `mod.rs` may define what its files share, so that does not count.
    fn imports(&self, module: &Route) -> BTreeSet<Route> {
        let sources = self.0[module].used.iter().filter_map(|path| self.resolve(module, path));
        sources.filter(|source| !module.starts_with(source)).collect()
    }

    /// For each file that is in a circle, the import by which it is.
    fn circles(&self) -> Vec<String> {
        let imports: BTreeMap<_, _> = self.0.keys().map(|module| (module, self.imports(module))).collect();
        let leads_to = |start: &Route, goal: &Route| {
            let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
            while let Some(next) = waiting.pop() {
                waiting.extend(imports[next].iter().filter(|&further| seen.insert(further)));
            }
            seen.contains(goal)
        };
        let closing = |(module, own): (&&Route, &BTreeSet<Route>)| {
            let source = own.iter().find(|source| leads_to(source, module))?;
            Some(format!("{} uses {}", module.join("/"), source.join("/")))
        };
        imports.iter().filter_map(closing).collect()
    }
}

impl Names {
    fn of(text: &str) -> Self {
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let (mut names, mut lines) =
            (Self::default(), code.lines().map(|line| line.split("//").next().unwrap().trim()));
        while let Some(line) = lines.next() {
            let (is_public, rest) = match line.strip_prefix("pub") {
                Some(rest) if rest.starts_with('(') => {
                    (true, rest.split_once(") ").map_or("", |halves| halves.1))
                }
                Some(rest) => (true, rest.trim_start()),
                None => (false, line),
            };
            let starts_path = |list: &&str| list.split(' ').next().is_some_and(|word| word.contains("::"));
            let Some(mut list) = rest.strip_prefix("use ").filter(starts_path).map(str::to_owned) else {
                let words = rest.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':'));
                names.used.extend(words.filter(|word| word.contains("::")).flat_map(expand));
                continue;
            };
            while !list.ends_with(';') {
                list += lines.next().unwrap_or(";");
            }
            names.declared.extend(expand(&list));
            names.used.extend(expand(&list).into_iter().filter(|_| !is_public));
        }
        names
    }
}

/// Each path of a list such as `a::{b, c::{self, d as e}}`.
fn expand(list: &str) -> Vec<Route> {
    let (mut paths, mut prefixes) = (Vec::new(), vec![Route::new()]);
    for piece in list.split_inclusive(['{', '}', ',']) {
        let own = piece.split(" as ").next().unwrap().split(|c: char| !(c.is_alphanumeric() || c == '_'));
        let own: Route = own.filter(|name| !name.is_empty()).map(str::to_owned).collect();
        let mut path = [&prefixes[prefixes.len() - 1][..], &own].concat();
        path.pop_if(|last| last == "self");
        if piece.ends_with('{') {
            prefixes.push(path);
        } else if !own.is_empty() && !path.is_empty() {
            paths.push(path);
        }
        prefixes.pop_if(|_| piece.ends_with('}'));
    }
    paths
}

/// The imports by which a child of `folder` uses one that comes after it in `order`.
fn upward(tree: &Tree, folder: &[&str], order: &[&str]) -> Vec<String> {
    let rank = |module: &Route| {
        let name = module.get(folder.len()).filter(|_| module.iter().zip(folder).all(|(a, b)| a == b))?;
        Some(order.iter().position(|listed| listed == name).unwrap_or_else(|| panic!("{name} is not listed")))
    };
    let mut found = Vec::new();
    for (module, own) in tree.0.keys().filter_map(|module| Some((module, rank(module)?))) {
        let later = tree.imports(module).into_iter().filter(|source| rank(source) > Some(own));
        found.extend(later.map(|source| format!("{} uses {}", module.join("/"), source.join("/"))));
    }
    found
}

#[test]
fn folders_import_one_way() {
    let table = include_str!("../../docs/architecture.md").split("| Elsewhere").next().unwrap();
    let layers: Vec<&str> =
        table.lines().filter_map(|row| row.strip_prefix("| `")?.split('`').next()).collect();
    assert_eq!(upward(&Tree::of_source(), &[], &layers), [""; 0]);
}

#[test]
fn the_window_s_folders_import_one_way() {
    let comment = include_str!("../../src/app/mod.rs").lines().take_while(|line| line.starts_with("//!"));
    let order: Vec<&str> = comment.flat_map(|line| line.split('`').skip(1).step_by(2)).collect();
    assert_eq!(upward(&Tree::of_source(), &["app"], &order), [""; 0]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(Tree::of_source().circles(), [""; 0]);
}

#[test]
fn a_circle_is_found_through_a_re_export() {
    let files = [
        ("m", "pub(crate) use b::B;"),
        ("m/a", "use super::{\nself, B as C,\n};"),
        ("m/b", "fn f() { crate::m::a::g() }"),
    ];
    let tree = Tree(
        files.map(|(name, text)| (name.split('/').map(str::to_owned).collect(), Names::of(text))).into(),
    );
    assert_eq!(tree.circles(), ["m/a uses m/b", "m/b uses m/a"]);
}

#[test]
fn only_the_command_line_knows_clap() {
    let tree = Tree::of_source();
    let knows = |names: &Names| names.used.iter().any(|path| path[0].starts_with("clap"));
    let users: BTreeSet<&str> =
        tree.0.iter().filter(|file| knows(file.1)).map(|file| file.0[0].as_str()).collect();
    assert_eq!(users, BTreeSet::from(["cli"]));
}
