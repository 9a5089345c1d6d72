//! Data flows one way: no part of the source imports from one that stands on it.

use std::path::{Path, PathBuf};

/// The folders of `src`, lowest first. Those of one layer may use each other.
const LAYERS: [&[&str]; 7] = [
    &["job", "model"],
    &["adjust"],
    &["read", "write"],
    &["market"],
    &["present"],
    &["learn", "desk"],
    &["cli", "tui"],
];

/// The parts of `src/read`, lowest first. Each may use only those before it.
const PARTS_OF_READ: [&str; 12] = [
    "values",
    "fault",
    "decode",
    "grid",
    "circular",
    "columns",
    "source",
    "error",
    "toml_file",
    "request",
    "table",
    "recognise",
];

/// The folders that touch no file, clock or terminal.
const PURE: [&str; 4] = ["model", "adjust", "market", "present"];

fn src() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

fn is_test(path: &Path) -> bool {
    path.file_stem().is_some_and(|name| name == "tests")
}

/// The files of a module, which is a folder or a single file, without its tests.
fn files_of(module: &Path) -> Vec<PathBuf> {
    if !module.is_dir() {
        return vec![module.with_extension("rs")];
    }
    entries(module).filter(|path| !is_test(path)).flat_map(|path| files_of(&path)).collect()
}

/// A file's text, without its comments and the tests at its end.
fn code_of(file: &Path) -> String {
    let text = std::fs::read_to_string(file).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    lines.collect::<Vec<_>>().join("\n")
}

/// Every name that directly follows a path such as `crate::`, alone or in braces.
fn names_after(path: &str, code: &str) -> Vec<String> {
    let mut names = Vec::new();
    for rest in code.split(path).skip(1) {
        let Some(list) = rest.strip_prefix('{') else {
            names.push(first_name(rest));
            continue;
        };

        names.push(first_name(list));
        let mut depth = 0;
        for (at, letter) in list.char_indices() {
            match letter {
                '{' => depth += 1,
                '}' if depth == 0 => break,
                '}' => depth -= 1,
                ',' if depth == 0 => names.push(first_name(&list[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

fn first_name(code: &str) -> String {
    let letters = code.trim_start().chars();
    letters.take_while(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '*')).collect()
}

/// What a file takes from a folder that it lies in, by the folder's full path or through `super`.
fn taken_from(folder: &Path, full_path: &str, file: &Path) -> Vec<String> {
    let module = if file.ends_with("mod.rs") { file.parent().unwrap() } else { file };
    let depth = module.strip_prefix(folder).unwrap().components().count();

    let code = code_of(file);
    [names_after(full_path, &code), names_after(&"super::".repeat(depth), &code)].concat()
}

#[test]
fn imports_are_found_however_they_are_written() {
    let code = "use crate::a::B; use crate::{c::{D, E}, f,\n}; crate::g(h, i)";
    assert_eq!(names_after("crate::", code), ["a", "c", "f", "g"]);
}

#[test]
fn no_layer_imports_a_later_one() {
    for (at, layer) in LAYERS.iter().enumerate() {
        let allowed = LAYERS[..=at].concat();
        for file in layer.iter().flat_map(|folder| files_of(&src().join(folder))) {
            for name in taken_from(&src(), "crate::", &file) {
                assert!(allowed.contains(&name.as_str()), "{} uses {name}", file.display());
            }
        }
    }
}

/// The re-exports of `read` itself are for the layers above. Within it they would hide a circle.
#[test]
fn the_parts_of_read_stand_on_one_another() {
    let read = src().join("read");
    for (at, part) in PARTS_OF_READ.iter().enumerate() {
        let allowed = &PARTS_OF_READ[..=at];
        for file in files_of(&read.join(part)) {
            for name in taken_from(&read, "crate::read::", &file) {
                assert!(allowed.contains(&name.as_str()), "{} uses {name}", file.display());
            }
        }
    }
}

#[test]
fn every_folder_and_every_part_of_read_has_its_place() {
    for folder in entries(&src()).filter(|path| path.is_dir()) {
        let is_placed = LAYERS.concat().iter().any(|layer| folder.ends_with(layer));
        assert!(is_placed, "add {} to LAYERS", folder.display());
    }

    for part in entries(&src().join("read")).filter(|path| !is_test(path)) {
        let name = part.file_stem().unwrap().to_str().unwrap();
        assert!(name == "mod" || PARTS_OF_READ.contains(&name), "add {name} to PARTS_OF_READ");
    }
}

#[test]
fn the_pure_layers_touch_no_file_or_clock() {
    for file in PURE.iter().flat_map(|folder| files_of(&src().join(folder))) {
        let code = code_of(&file);
        for outside in ["std::fs", "std::env", "::now()", "read::file", "crossterm"] {
            assert!(!code.contains(outside), "{} uses {outside}", file.display());
        }
    }
}

/// How to supply something differs between the command line and the workstation.
#[test]
fn the_rules_and_the_market_name_no_flag() {
    for file in ["adjust", "market"].iter().flat_map(|folder| files_of(&src().join(folder))) {
        assert!(!code_of(&file).contains(" --"), "{} words advice on a flag", file.display());
    }
}
