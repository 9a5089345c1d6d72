//! Data flows one way: no folder imports from one to its right.

use std::path::{Path, PathBuf};

const LAYERS: [&[&str]; 7] =
    [&["model"], &["adjust"], &["read", "write"], &["market"], &["present"], &["learn", "desk"], &["cli", "tui"]];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|end| end == "rs") && !path.ends_with("tests.rs")).collect()
}

#[test]
fn no_layer_imports_a_later_one() {
    for (at, folder) in
        LAYERS.iter().enumerate().flat_map(|(at, folders)| folders.iter().map(move |folder| (at, folder)))
    {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder));
        assert!(!files.is_empty());
        for file in files {
            let text = std::fs::read_to_string(&file).unwrap();
            for later in LAYERS[at + 1..].concat() {
                assert!(!text.contains(&format!("crate::{later}")), "{} uses {later}", file.display());
            }
        }
    }
}
