//! The user's settings, and where the platform keeps our files.

use std::io;
use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs};
use serde::Deserialize;

use super::fetch::Address;
use crate::model::{CarryMethod, FactorDecimals, FreezeRule, Grouping, InvalidValue, Price, Rules};
use crate::read;

/// What `config.toml` says. `config.example.toml` explains each setting.
#[derive(Debug, Clone, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub grouping: Grouping,
    pub mouse: bool,
    pub data_folder: Option<PathBuf>,
    pub export_folder: Option<PathBuf>,
    /// The addresses to download from. `None` stands for the exchange's own.
    pub fetch_sources: Option<Vec<Address>>,
    factor_decimals: FactorDecimals,
    freeze_rule: FreezeRule,
    strike_tick: Option<Price>,
    carry_method: CarryMethod,
}

pub const PROGRESS_FILE: &str = "progress.toml";

fn platform_folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "exdate")
}

impl Settings {
    /// Reads the given file, which must exist, or else the platform's, which need not.
    pub fn load(given: Option<&Path>) -> Result<Self, InvalidValue> {
        let usual = platform_folders().map(|folders| folders.config_dir().join("config.toml"));
        let Some(path) = given.or(usual.as_deref()) else { return Ok(Self::default()) };

        match std::fs::read(path) {
            Ok(bytes) => Ok(read::from_toml(&path.to_string_lossy(), &bytes)?),
            Err(error) if error.kind() == io::ErrorKind::NotFound && given.is_none() => {
                Ok(Self::default())
            }
            Err(error) => Err(InvalidValue(format!(
                "{}: the settings cannot be read ({error}): check the path",
                path.display()
            ))),
        }
    }

    /// The rules that a new scenario starts with.
    pub fn rules(&self) -> Rules {
        let Self { factor_decimals, freeze_rule, carry_method, .. } = *self;
        let usual = Rules::default();
        Rules {
            factor_decimals,
            freeze_rule,
            carry_method,
            strike_tick: self.strike_tick.unwrap_or(usual.strike_tick),
            ..usual
        }
    }

    /// Where the platform keeps our own data: progress, and recovery copies.
    pub fn own_folder() -> Option<PathBuf> {
        platform_folders().map(|folders| folders.data_dir().to_owned())
    }

    pub fn progress_file() -> Option<PathBuf> {
        Self::own_folder().map(|folder| folder.join(PROGRESS_FILE))
    }

    /// Where `fetch` puts its files. They are loaded at every start.
    pub fn downloads() -> Option<PathBuf> {
        Self::own_folder().map(|folder| folder.join("downloads"))
    }

    /// A path as typed, with a leading `~` for the home folder.
    pub fn expand(path: impl AsRef<Path>) -> PathBuf {
        match (path.as_ref().strip_prefix("~"), BaseDirs::new()) {
            (Ok(rest), Some(base)) => base.home_dir().join(rest),
            _ => path.as_ref().to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EXAMPLE: &str = include_str!("../../config.example.toml");

    fn parse(text: &str) -> Result<Settings, String> {
        read::from_toml("config.toml", text.as_bytes()).map_err(|error| error.to_string())
    }

    #[test]
    fn the_example_file_holds_the_defaults() {
        let example = parse(EXAMPLE).unwrap();
        assert_eq!(example.rules(), Rules::default());
        assert_eq!(Settings { strike_tick: None, ..example }, Settings::default());
    }

    #[test]
    fn the_example_file_documents_every_setting() {
        let message = parse("unheard_of = 1").unwrap_err();
        let names: Vec<&str> = message
            .rsplit("Use ")
            .next()
            .unwrap()
            .split([',', ' '])
            .filter(|w| w.len() > 2)
            .collect();
        assert_eq!(names.len(), 9);
        for name in names {
            assert!(EXAMPLE.contains(&format!("{name} = ")), "{name}");
        }
    }

    #[test]
    fn mistakes_are_named_with_their_line_and_remedy() {
        let misspelt = parse("mouse = true\ngruping = \"none\"").unwrap_err();
        assert!(
            misspelt.starts_with("config.toml, line 2: ")
                && misspelt.contains("Did you mean grouping?"),
            "{misspelt}"
        );
        assert!(parse("strike_tick = 0.05").unwrap_err().contains("in quotes"));
        assert!(
            parse("freeze_rule = \"same_lots\"").unwrap_err().contains("Did you mean same-lots?")
        );
        assert!(parse("factor_decimals = 40").unwrap_err().contains("give 2 to 12"));
    }
}
