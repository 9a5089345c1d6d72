//! Why an event gives a command no result, and which flag or file would mend that.

use crate::adjust::Unready;
use crate::market::{FileKind, Obstacle};
use crate::model::{Grouping, Scenario};
use crate::present::Preview;

/// What a command wants of an event. Each goal has its own obstacles.
#[derive(Debug, Clone, Copy)]
pub enum Goal {
    Contracts,
    Positions,
    Orders,
    Check,
}

impl Goal {
    pub fn obstacle(self, preview: &Preview) -> Option<&Obstacle> {
        match self {
            // A circular's own figures can be checked without contracts.
            Self::Check if preview.later.is_none() && preview.can_be_checked() => None,
            Self::Check | Self::Contracts => preview.obstacle(FileKind::Contracts),
            Self::Positions => preview.obstacle_to_positions(),
            Self::Orders => preview.obstacle_to_orders(),
        }
    }
}

/// The reason starts with the symbol. `None` means that there is a result.
pub fn why_no_result(preview: &Preview, goal: Goal) -> Option<String> {
    let why = if let Some(withdrawal) = preview.withdrawal() {
        withdrawal.describe(Grouping::None).trim_end_matches('.').to_owned()
    } else if let Some(obstacle) = goal.obstacle(preview) {
        obstacle.to_string()
    } else {
        missing_input(preview)?
    };
    Some(format!("{}: {why}", preview.scenario.symbol))
}

fn missing_input(preview: &Preview) -> Option<String> {
    let Preview { scenario, outcome, .. } = preview;
    let has_figures =
        !scenario.contracts.is_empty() || preview.account_rows() > 0 || outcome.old_lot.is_some();
    if !has_figures && scenario.published.is_none() {
        let why = "no contracts are loaded: name a contract file, run exdate fetch, or give \
                   --strike, --price or --lot";
        return Some(why.to_owned());
    }

    let why = outcome.unready.as_ref()?;
    Some(format!("{why}: {}", remedy(why, scenario).trim_end().trim_end_matches('.')))
}

fn remedy(why: &Unready, scenario: &Scenario) -> String {
    match why {
        Unready::NoAction => {
            let caveat = scenario.terms.caveat.as_deref().unwrap_or_default();
            format!("give --action, such as --action \"bonus 1:3\". {caveat}")
        }
        Unready::NoClose => match scenario.spot() {
            Some(spot) => format!(
                "give --close (--close loaded previews it at the loaded price, {spot}), or load \
                 the last cum day's cash bhavcopy"
            ),
            None => "give --close, or load a price and give --close loaded".to_owned(),
        },
        Unready::NoIssuePrice => "give it in --action".to_owned(),
        Unready::OutOfRange => "check the terms".to_owned(),
        Unready::AlreadyAdjusted => "check the ex-date".to_owned(),
    }
}
