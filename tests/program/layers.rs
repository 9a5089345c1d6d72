//! Data flows one way: no folder imports from one to its right.

use std::path::{Path, PathBuf};

const LAYERS: [&[&str]; 7] = [
    &["job", "model"],
    &["adjust"],
    &["read", "write"],
    &["market"],
    &["present"],
    &["learn", "desk"],
    &["cli", "tui"],
];

fn is_test(path: &Path) -> bool {
    path.ends_with("tests.rs") || path.parent().is_some_and(|folder| folder.ends_with("tests"))
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|end| end == "rs") && !is_test(path)).collect()
}

#[test]
fn no_layer_imports_a_later_one() {
    for (at, folder) in LAYERS
        .iter()
        .enumerate()
        .flat_map(|(at, folders)| folders.iter().map(move |folder| (at, folder)))
    {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder));
        assert!(!files.is_empty());
        for file in files {
            let text = std::fs::read_to_string(&file).unwrap();
            for later in LAYERS[at + 1..].concat() {
                assert!(
                    !text.contains(&format!("crate::{later}")),
                    "{} uses {later}",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn every_folder_is_a_layer_and_the_pure_ones_touch_no_file_or_clock() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for folder in
        root.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir())
    {
        assert!(
            LAYERS.concat().iter().any(|layer| folder.ends_with(layer)),
            "{}",
            folder.display()
        );
    }
    for file in ["model", "adjust", "market", "present"]
        .iter()
        .flat_map(|folder| sources(&root.join(folder)))
    {
        let text = std::fs::read_to_string(&file).unwrap();
        for outside in ["std::fs", "std::env", "::now()", "read::file", "crossterm"] {
            assert!(!text.contains(outside), "{} uses {outside}", file.display());
        }
    }
}
