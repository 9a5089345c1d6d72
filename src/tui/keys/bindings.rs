//! The one table of keys. Dispatch, the footer, the help and the list of commands all come from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::{Command, Focus};
use crate::tui::work::Tab;

/// Where a binding works.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Scope {
    In(&'static [Focus]),
    AnyTab,
    Anywhere,
}

/// What must be there for the footer to offer a key. The key itself stays bound without it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nothing,
    Scenario,
    Ladder,
    /// Positions, orders or shares.
    Accounts,
    Events,
    /// Contracts of two days.
    TwoDays,
    /// The desk is the user's own, and has no event to show yet.
    OwnFiles,
}

pub struct Binding {
    /// The keys as the footer and help name them.
    pub label: &'static str,
    /// Each key's name, and the command that it gives. It is empty where the binding only names a
    /// key that works without it, such as Ctrl-U in a text input.
    pub keys: &'static [(&'static str, Command)],
    scope: Scope,
    pub needs: Needs,
    /// The footer's word or two. Empty keeps the binding out of the footer.
    pub footer: &'static str,
    /// What the keys do. Empty keeps the binding out of the help.
    pub help: &'static str,
}

const fn bind(
    label: &'static str,
    keys: &'static [(&'static str, Command)],
    scope: Scope,
    needs: Needs,
    footer: &'static str,
    help: &'static str,
) -> Binding {
    Binding { label, keys, scope, needs, footer, help }
}

/// The footer and the help list the bindings in this order. Each line has the label, the keys,
/// where they work, what the footer needs, the footer's words, and the help.
#[rustfmt::skip]
const BINDINGS: &[Binding] = {
    use Command::*;
    use Focus::{Quiz, Browser, Form, Lesson, MarkedQuiz, On, Confirm, TextPage};
    use Needs::{Nothing, Scenario};
    use Scope::*;
    use Tab::*;

    const HOME: Scope = In(&[Focus::Home]);
    const WORK: Scope = In(&[On(Ladder), On(Lots), On(Positions), On(Check), On(WhatIf), On(Files)]);

    &[
        // The work on one symbol.
        bind("s", &[("s", Home)], WORK, Nothing, "home", "the home screen, with every event and symbol; your work is kept"),
        bind("a", &[("a", Action)], WORK, Scenario, "action", "enter or change the action"),
        bind("t", &[("t", Terms)], WORK, Scenario, "", "change the dates, prices, lot, freeze limit, margin rate and rules"),
        bind("o", &[("o", Open)], WORK, Nothing, "", "open a file or a folder"),
        bind("e", &[("e", Export)], WORK, Scenario, "export", "export a report, or a client's statement"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1)), ("h", Side(-1)), ("l", Side(1))], In(&[On(Ladder), On(WhatIf)]), Needs::Ladder, "expiry", "the previous or next expiry"),
        bind("x", &[("x", SideBySide)], In(&[On(Ladder)]), Needs::Ladder, "", "all expiries side by side, or one"),
        bind("[ ]", &[("[", NextHeld(-1)), ("]", NextHeld(1))], In(&[On(Ladder)]), Nothing, "", "the previous or next strike that is held"),
        bind("g", &[("g", GoTo)], In(&[On(Ladder)]), Needs::Ladder, "go to", "go to a strike by its old or new value"),
        bind("Enter", &[("Enter", Enter)], In(&[On(Ladder)]), Needs::Ladder, "explain", "the row's working, step by step"),
        bind("v", &[("v", NextView)], In(&[On(Positions)]), Scenario, "next view", "the next view: positions, open orders, shares held, margin"),
        bind("d", &[("d", WholeDay)], In(&[On(Positions)]), Scenario, "all symbols", "every symbol of the ex-date, or this one"),
        bind("+", &[("+", AddPosition), ("=", AddPosition), ("i", AddPosition)], In(&[On(Positions)]), Scenario, "", "type a position in"),
        bind("-", &[("-", RemovePosition), ("Del", RemovePosition)], In(&[On(Positions)]), Nothing, "", "remove the position; u brings it back"),
        bind("/", &[("/", Filter)], In(&[On(Positions)]), Needs::Accounts, "filter", "filter by code, symbol, type, strike, month or \"flagged\""),
        bind("b", &[("b", Totals)], In(&[On(Positions)]), Needs::Accounts, "totals", "totals by client, trading member or clearing member"),
        bind("Enter", &[("Enter", Enter)], In(&[On(Positions)]), Nothing, "", "the position's working"),
        bind("m", &[("m", Compare)], In(&[On(Check)]), Scenario, "compare", "compare with a contract file or a book of the ex-date or later"),
        bind("Enter", &[("Enter", Enter)], In(&[On(Check)]), Nothing, "", ""),
        bind("Enter", &[("Enter", Enter)], In(&[On(Files)]), Nothing, "details", "all that was read from the file"),
        bind("o", &[], In(&[On(Files)]), Nothing, "open", ""),
        bind("t", &[], In(&[On(Lots)]), Scenario, "change the lot or limit", ""),
        bind("c", &[("c", Command::Columns)], In(&[On(Files)]), Nothing, "columns", "say what the columns of your own tables hold"),
        bind("Enter", &[("Enter", Enter)], In(&[On(WhatIf)]), Scenario, "use these", "use the selected terms; u goes back"),
        bind("f", &[("f", CarryForward)], In(&[On(WhatIf)]), Needs::Ladder, "carry forward", "start the next action from this result"),

        // The Learn tab.
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1))], In(&[On(Learn)]), Nothing, "choose", "move along the path"),
        bind("Enter", &[("Enter", Enter), ("Space", Enter)], In(&[On(Learn)]), Nothing, "start", "start the lesson, the drills or a rehearsal"),
        bind("Space", &[("Space", Page(1))], In(&[Lesson]), Nothing, "read on", "more of the lesson, then its questions"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1)), ("h", Side(-1)), ("l", Side(1))], In(&[Lesson]), Nothing, "lesson", "the previous or next lesson"),
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1))], In(&[Lesson]), Nothing, "ladder", "move in the lesson's ladder"),
        bind("Enter", &[("Enter", Enter)], In(&[Lesson]), Nothing, "explain", "the working of the ladder's row"),
        bind("Esc", &[("Esc", Cancel)], In(&[Lesson]), Nothing, "path", "go back to the path"),
        bind("s", &[("s", Home)], In(&[On(Learn), Lesson]), Nothing, "home", ""),
        bind("d", &[("d", Drill)], In(&[On(Learn), Lesson]), Nothing, "drills", "questions on the lessons read, the easy ones first"),

        // The rarer keys of the tabs.
        bind("n", &[("n", Notes)], WORK, Scenario, "", "every warning, note, input and rule"),
        bind("w", &[("w", Save), ("Ctrl-S", Save)], WORK, Scenario, "", "save the scenario, to reopen with o"),
        bind("y", &[("y", Copy)], In(&[On(Ladder)]), Needs::Ladder, "", "copy this expiry's ladder, to paste into a spreadsheet"),
        bind("p", &[("p", Pin)], In(&[On(WhatIf), On(Ladder)]), Scenario, "", "pin this result to compare with, or unpin"),
        bind("c", &[("c", Chart)], In(&[On(WhatIf), On(Ladder), On(Positions)]), Scenario, "", "chart the payoff before and after"),
        bind("u", &[("u", Undo), ("Ctrl-Z", Undo)], WORK, Nothing, "", "undo a change, or go back to the last symbol"),
        bind("Ctrl-F", &[("Ctrl-F", Fetch), ("Ctrl-D", Fetch)], WORK, Nothing, "", "download the day's files; Ctrl-D does too"),
        bind("r", &[("r", Redo), ("Ctrl-Y", Redo)], WORK, Nothing, "", "redo"),
        bind("1-7", &[("1", Show(Ladder)), ("2", Show(Lots)), ("3", Show(Positions)), ("4", Show(Check)), ("5", Show(Learn)), ("6", Show(WhatIf)), ("7", Show(Files))], AnyTab, Nothing, "", "go to a tab"),
        bind("Tab", &[("Tab", NextTab(1)), ("Shift-Tab", NextTab(-1))], AnyTab, Nothing, "", "the next tab; with Shift, the previous"),
        bind("Esc", &[("Esc", Cancel)], AnyTab, Nothing, "", "cancel what is running, or clear the filter"),

        // The home screen, and the lists that open over it.
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1))], In(&[Focus::Home, Focus::Changes, Browser, Focus::Commands]), Nothing, "", "move in the list"),
        bind("Enter", &[("Enter", Enter)], In(&[Focus::Home, Focus::Changes, Browser]), Nothing, "open", "open the chosen line"),
        bind("Enter", &[("Enter", Enter)], In(&[Focus::Commands]), Nothing, "run", "run the chosen command"),
        bind("Tab", &[("Tab", Complete)], In(&[Browser]), Nothing, "complete", "complete the path"),
        bind("Tab", &[("Tab", WholeDay)], HOME, Needs::Events, "positions", "every position of the chosen event's ex-date"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1))], HOME, Nothing, "", "start a week earlier or later"),
        bind("Ctrl-X", &[("Ctrl-X", Changes), ("F6", Changes)], HOME, Needs::TwoDays, "changes", "what the exchange changed between the two newest days' contracts; F6 does too"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1))], In(&[Focus::Changes]), Nothing, "since", "start from an earlier or a later day's contracts"),
        bind("Ctrl-O", &[("Ctrl-O", Open)], HOME, Needs::OwnFiles, "open files", "open a file or a folder"),
        bind("Ctrl-F", &[("Ctrl-F", Fetch), ("Ctrl-D", Fetch)], HOME, Needs::OwnFiles, "download", "download the day's contracts, closes, action list and holidays; Ctrl-D does too"),
        bind("Ctrl-L", &[("Ctrl-L", Show(Learn))], HOME, Nothing, "", "go to the lessons, drills and rehearsals"),
        bind("Esc", &[("Esc", Cancel)], HOME, Scenario, "back", "go back to the open symbol"),

        // The other dialogs.
        bind("Enter", &[("Enter", Enter)], In(&[Form]), Nothing, "confirm", "accept the form"),
        bind("Tab", &[("Tab", Complete), ("Shift-Tab", Step(-1))], In(&[Form]), Nothing, "next", "complete an action's kind, else go to the next field"),
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1))], In(&[Form]), Nothing, "field", "the previous or next field"),
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1))], In(&[Focus::Columns]), Nothing, "column", "the previous or next column; the first line is the kind of table"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1)), ("Space", Side(1))], In(&[Focus::Columns]), Nothing, "its use", "what the column is used as; a letter goes to the next use that starts with it"),
        bind("Enter", &[("Enter", Enter)], In(&[Focus::Columns]), Nothing, "accept", "read the table this way, and remember that for every table with this header"),
        bind("Home End", &[("Home", Edge(-1)), ("End", Edge(1))], In(&[Focus::Columns]), Nothing, "", "the first or last line"),
        bind("Tab", &[("Tab", Complete)], In(&[Focus::Columns]), Nothing, "", "the next table, where there are several"),
        bind("Ctrl-U", &[], In(&[Form, Browser]), Nothing, "clear", "clear the line"),
        bind("Enter", &[("Enter", Enter)], In(&[Quiz]), Nothing, "answer", "give the answer"),
        bind("Enter", &[("Enter", Enter), ("Space", Enter)], In(&[MarkedQuiz]), Nothing, "next", "the next question"),
        bind("l", &[("l", ToLesson)], In(&[MarkedQuiz]), Nothing, "its lesson", "open the lesson that teaches this"),
        bind("l", &[("l", ToLesson)], In(&[Focus::Debrief]), Nothing, "first lesson", "open the first of the lessons to read"),
        bind("e", &[("e", Export)], In(&[Focus::Debrief]), Nothing, "export", "write the debrief as a page"),
        bind("y", &[("y", Yes), ("Y", Yes)], In(&[Confirm]), Nothing, "yes", "go ahead"),
        bind("n", &[("n", No), ("N", No)], In(&[Confirm]), Nothing, "no", "go back"),
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1)), ("k", Step(-1)), ("j", Step(1)), ("Space", Page(1))], In(&[TextPage, Focus::Debrief]), Nothing, "scroll", "scroll"),
        bind("←→", &[("Left", Side(-1)), ("Right", Side(1))], In(&[Focus::Chart]), Nothing, "call or put", "at a strike, go between its call and its put"),
        bind("Enter", &[("Enter", Cancel), ("q", Cancel)], In(&[TextPage, Focus::Debrief, Focus::Chart]), Nothing, "", "close"),
        bind("Esc", &[("Esc", Cancel)], In(&[Focus::Changes, Browser, Form, Focus::Columns, Focus::Commands, TextPage, Focus::Debrief, Focus::Chart, Confirm, Quiz, MarkedQuiz]), Nothing, "back", "close this and change nothing"),

        // Nearly everywhere. A narrow footer keeps its last two keys, so those come last.
        bind("↑↓", &[("Up", Step(-1)), ("Down", Step(1)), ("k", Step(-1)), ("j", Step(1))], AnyTab, Nothing, "", "move or scroll; j and k do too"),
        bind("Home End", &[("Home", Edge(-1)), ("End", Edge(1))], AnyTab, Nothing, "", "the first or last line"),
        bind("PgUp PgDn", &[("PgUp", Page(-1)), ("PgDn", Page(1))], Anywhere, Nothing, "", "move a page"),
        bind("F2", &[("F2", Glossary), ("Ctrl-G", Glossary)], In(&[On(Learn), Lesson, Quiz, MarkedQuiz]), Nothing, "glossary", ""),
        bind("F2", &[("F2", Glossary), ("Ctrl-G", Glossary)], Anywhere, Nothing, "", "the glossary; Ctrl-G does too"),
        bind("Ctrl-R", &[("Ctrl-R", AnswerTask), ("F4", AnswerTask)], Anywhere, Nothing, "", "in a rehearsal, answer the task; F4 does too"),
        bind("Ctrl-T", &[("Ctrl-T", Hint), ("F3", Hint)], Anywhere, Nothing, "", "in a rehearsal, a hint; F3 does too"),
        bind("Ctrl-C", &[("Ctrl-C", Quit)], Anywhere, Nothing, "", "quit"),
        bind("Ctrl-C", &[], HOME, Nothing, "quit", ""),
        bind(":", &[(":", ListCommands)], AnyTab, Nothing, "commands", "search every command, with its key"),
        bind(":", &[(":", ListCommands)], HOME, Nothing, "commands", "search every command, with its key"),
        bind("?", &[("?", Help), ("F1", Help)], Anywhere, Nothing, "help", "this help"),
        bind("q", &[("q", Quit)], AnyTab, Nothing, "", "quit"),
    ]
};

/// A key's name, as the table spells it.
fn name_of(key: KeyEvent) -> Option<String> {
    let name = match key.code {
        KeyCode::Char(character) => return name_of_character(character, key.modifiers),
        KeyCode::F(number) => return Some(format!("F{number}")),
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Delete => "Del",
        KeyCode::Up => "Up",
        KeyCode::Down => "Down",
        KeyCode::Left => "Left",
        KeyCode::Right => "Right",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        _ => return None,
    };
    Some(name.to_owned())
}

fn name_of_character(character: char, modifiers: KeyModifiers) -> Option<String> {
    let has_control = modifiers.contains(KeyModifiers::CONTROL);
    let has_alt = modifiers.contains(KeyModifiers::ALT);

    // Ctrl with Alt is how Windows reports AltGr, which many keyboards need for brackets.
    if has_control && has_alt && character.is_ascii_punctuation() {
        Some(character.to_string())
    } else if has_alt {
        None
    } else if has_control {
        Some(format!("Ctrl-{}", character.to_ascii_uppercase()))
    } else if character == ' ' {
        Some("Space".to_owned())
    } else {
        Some(character.to_string())
    }
}

impl Binding {
    pub fn works_in(&self, focus: Focus) -> bool {
        match self.scope {
            Scope::In(places) => places.contains(&focus),
            Scope::AnyTab => focus.is_a_tab(),
            Scope::Anywhere => true,
        }
    }
}

/// The bindings that work where the focus is, in the table's order.
pub fn active(focus: Focus) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.works_in(focus))
}

pub fn command_of(focus: Focus, key: KeyEvent) -> Option<Command> {
    let name = name_of(key)?;
    active(focus)
        .flat_map(|binding| binding.keys)
        .find(|(key, _)| *key == name)
        .map(|&(_, command)| command)
}

/// The name of the first key that gives a command.
pub fn key_of(command: Command) -> &'static str {
    BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .find(|(_, bound)| *bound == command)
        .map_or("", |(key, _)| key)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_in_one_place() {
        let dialogs = [
            Focus::Home,
            Focus::Changes,
            Focus::Browser,
            Focus::Form,
            Focus::Columns,
            Focus::TextPage,
            Focus::Commands,
            Focus::Debrief,
            Focus::Chart,
            Focus::Confirm,
            Focus::Lesson,
            Focus::Quiz,
            Focus::MarkedQuiz,
        ];
        for focus in Tab::ALL.map(Focus::On).into_iter().chain(dialogs) {
            let keys: Vec<_> = active(focus).flat_map(|binding| binding.keys).collect();
            assert!(
                keys.iter().all(|a| keys.iter().all(|b| a.0 != b.0 || a.1 == b.1)),
                "{focus:?}"
            );
        }
    }

    #[test]
    fn the_manual_lists_every_key() {
        let manual = include_str!("../../../docs/use.md");
        for binding in BINDINGS {
            assert!(manual.contains(&format!("`{}`", binding.label)), "{}", binding.label);
        }
    }
}
