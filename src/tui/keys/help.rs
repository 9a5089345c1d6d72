//! What the user is told of the keys: the footer, the list of commands and the help page.

use super::bindings::{Binding, Needs, active};
use super::{Command, Focus};
use crate::market::changes::ContractDays;
use crate::present::pages::Block;
use crate::tui::home::lines;
use crate::tui::learning::practice::Practice;
use crate::tui::state::State;
use crate::tui::work::Tab;
use crate::write::Fact;

/// The bindings that the footer offers now.
pub fn footer(state: &State) -> Vec<&'static Binding> {
    active(state.focus())
        .filter(|binding| !binding.footer.is_empty() && is_met(binding.needs, state))
        .collect()
}

fn is_met(needs: Needs, state: &State) -> bool {
    let preview = state.desk.current();
    match needs {
        Needs::Nothing => true,
        Needs::Scenario => preview.is_some(),
        Needs::Ladder => preview.is_some_and(|preview| !preview.outcome.expiries.is_empty()),
        Needs::Accounts => preview.is_some_and(|preview| preview.account_rows() > 0),
        Needs::TwoDays => {
            ContractDays::of(&state.desk.library.sources, state.desk.exchange).can_be_compared()
        }
        Needs::OwnFiles => !state.practice.is_made_up() && !shows_events(state),
        Needs::Events => shows_events(state),
    }
}

fn shows_events(state: &State) -> bool {
    state.dialogs.search().is_some_and(|search| !lines::events(state, search).is_empty())
}

/// A line of the list of commands.
pub struct ListedCommand {
    pub key: &'static str,
    pub description: String,
    pub command: Command,
    /// The tab that the command works on, unless it works where the list was opened.
    pub tab: Option<Tab>,
}

/// The commands of what has the keyboard, then those of each other tab.
pub fn commands(focus: Focus, practice: &Practice) -> Vec<ListedCommand> {
    let mut all: Vec<_> = active(focus).flat_map(|binding| listed(binding, None)).collect();

    let mut covered = vec![focus];
    for tab in Tab::ALL {
        for binding in active(Focus::On(tab)) {
            if !covered.iter().any(|&focus| binding.works_in(focus)) {
                all.extend(listed(binding, Some(tab)));
            }
        }
        covered.push(Focus::On(tab));
    }

    if practice.rehearsal().is_none() {
        all.retain(|listed| !matches!(listed.command, Command::AnswerTask | Command::Hint));
    }
    all
}

/// A binding's lines in the list of commands: at most one, but `1-7` has one for each tab.
fn listed(binding: &Binding, tab: Option<Tab>) -> Vec<ListedCommand> {
    let place = tab.map(|tab| format!("{}: ", tab.name())).unwrap_or_default();

    let mut lines = Vec::new();
    for &(key, command) in binding.keys {
        let is_listed_already = !lines.is_empty();
        let description = match command {
            Command::Show(tab) if binding.keys.len() > 1 => format!("go to the {} tab", tab.name()),
            _ if is_left_out(command) || binding.help.is_empty() || is_listed_already => continue,
            _ => format!("{place}{}", binding.help),
        };
        let key = if matches!(command, Command::Show(_)) { key } else { binding.label };
        lines.push(ListedCommand { key, description, command, tab });
    }
    lines
}

/// The list has no command that only moves about, and of a pair only the one that goes forward.
fn is_left_out(command: Command) -> bool {
    matches!(
        command,
        Command::Step(_)
            | Command::Page(_)
            | Command::Edge(_)
            | Command::NextTab(_)
            | Command::Cancel
            | Command::ListCommands
            | Command::Side(..0)
            | Command::NextHeld(..0)
    )
}

/// The keys of what has the keyboard, then those of each other tab. A key that the ladder shares
/// with other tabs stands only under the ladder.
pub fn page<'a>(focus: Focus) -> Vec<Block<'a>> {
    let mut blocks = vec![Block::heading("Here"), explained(active(focus))];

    for tab in Tab::ALL {
        let own: Vec<&Binding> = active(Focus::On(tab))
            .filter(|binding| !binding.works_in(focus))
            .filter(|binding| tab == Tab::Ladder || !binding.works_in(Focus::On(Tab::Ladder)))
            .collect();
        if !own.is_empty() {
            blocks.push(Block::heading(format!("In {}", tab.name())));
            blocks.push(explained(own.into_iter()));
        }
    }
    blocks
}

fn explained<'a>(bindings: impl Iterator<Item = &'static Binding>) -> Block<'a> {
    let with_help = bindings.filter(|binding| !binding.help.is_empty());
    Block::Facts(with_help.map(|binding| Fact::new(binding.label, binding.help, "")).collect())
}
