//! From keys to commands: what can be asked for, which key asks for it where, and the help on that.

pub mod bindings;
pub mod help;
pub mod input;

use super::work::Tab;

/// What a key asks for. A number is a direction and a distance: below zero is up, left or back.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    // Going somewhere.
    Quit,
    Help,
    Glossary,
    /// Open the searchable list of commands.
    ListCommands,
    Show(Tab),
    NextTab(isize),
    Home,
    /// Show what the exchange changed between two days' contracts.
    Changes,

    // Files.
    Open,
    Fetch,
    /// Open a later file for the Check tab.
    Compare,
    Columns,
    Export,
    Save,

    // The scenario in hand.
    Action,
    Terms,
    Undo,
    Redo,
    Notes,
    Pin,
    /// Start the next action from this one's result.
    CarryForward,
    Chart,

    // The ladder.
    Copy,
    GoTo,
    SideBySide,
    /// Go to the previous or next strike that somebody holds.
    NextHeld(isize),

    // The Positions tab.
    AddPosition,
    RemovePosition,
    Filter,
    Totals,
    /// Show every symbol of the ex-date, or only the one in hand.
    WholeDay,
    /// Go on from positions to open orders, shares held and margin.
    NextView,

    // Learning.
    Drill,
    /// Go from a marked answer or a debrief to the lesson that teaches it.
    ToLesson,
    /// Answer a rehearsal's task.
    AnswerTask,
    Hint,

    // Moving and answering, whose meaning depends on the focus.
    /// Move up or down by lines.
    Step(isize),
    Page(isize),
    /// Move to the first or last line.
    Edge(isize),
    /// Move left or right.
    Side(isize),
    Enter,
    Complete,
    Yes,
    No,
    Cancel,
}

/// What has the keyboard.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    On(Tab),
    /// The Learn tab, with a lesson in the place of the path.
    Lesson,
    Home,
    Changes,
    Browser,
    Form,
    Columns,
    Commands,
    TextPage,
    Debrief,
    Chart,
    Confirm,
    /// A question to the learner that waits for its answer.
    Quiz,
    /// A question to the learner whose answer has been marked.
    MarkedQuiz,
}

impl Focus {
    pub fn is_a_tab(self) -> bool {
        match self {
            Self::On(_) | Self::Lesson => true,
            Self::Home
            | Self::Changes
            | Self::Browser
            | Self::Form
            | Self::Columns
            | Self::Commands
            | Self::TextPage
            | Self::Debrief
            | Self::Chart
            | Self::Confirm
            | Self::Quiz
            | Self::MarkedQuiz => false,
        }
    }
}
