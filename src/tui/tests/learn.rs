//! The path, its lessons and drills, and rehearsals.

use super::*;
use crate::learn::tests::typed;
use crate::tui::dialog::Dialog;

impl Station {
    /// Answers the open question, or that of a rehearsal.
    pub(super) fn answer(self, is_right: bool) -> Self {
        let front = self.state.practice.in_front().unwrap_or(&self.state);
        let Some(Dialog::Quiz(asking)) = front.dialogs.top() else { panic!("nothing is asked") };
        let keys = format!("{}\n", typed(&asking.drill, is_right));
        self.keys(&keys)
    }

    fn is_asking(&self) -> bool {
        matches!(self.state.dialogs.top(), Some(Dialog::Quiz(_)))
    }
}

#[test]
fn every_lesson_ends_with_its_questions_and_leads_to_the_next() {
    let (mut station, mut seen) = (Station::with(&[]).keys("⌃l").snapshot("path"), String::new());
    for _ in crate::learn::lessons() {
        station = station.shows("→ next").keys("\n");
        while !station.is_asking() {
            seen += &station.screen();
            station = station.keys(" ");
        }
        while station.is_asking() {
            station = station.answer(true).shows("Right: ").keys("\n");
        }
    }
    assert!(seen.contains("Lesson 12 of 12: Timeline") && seen.contains("slicing sizes."));
    station.size = (80, 30);
    assert_eq!(station.screen().matches("✓ done").count(), 12);
    station.shows("→ 18 of 30").keys("\n").shows("Drill 1");
}

#[test]
fn a_wrong_answer_leads_to_its_lesson_and_leaves_it_undone() {
    let station = Station::with(&[])
        .keys("⌃l↓↓\n")
        .snapshot("lesson")
        .keys("  ")
        .shows("Split: question 1 of 2");
    let station =
        station.answer(false).keys("\n").shows("Split: question 1 of 2").keys("⎋⎋").shows("  read");
    let mut station = station.keys("d").answer(true).keys("\n").answer(false).snapshot("drill");
    assert!(station.screen().lines().next().unwrap().contains("ABC bonus"));
    station.keys("l").shows(" of 12: ").shows("Space read on");
}

#[test]
fn a_rehearsal_leaves_the_users_own_work_as_it_was() {
    let station = Station::with(&[MASTER]).keys("hindp\nabonus 1:2\n");
    let (before, revision) = (station.state.desk.current().cloned(), station.state.desk.revision());
    let station = station.keys(&format!("5{}\n⌃t", "↓".repeat(13))).snapshot("rehearsal");
    let station =
        station.keys("hindp").shows("No loaded symbol").keys("⌃u⌃f").shows("downloads nothing");
    let station =
        station.keys("\nasplit 10:1\n⌃r").answer(true).shows("Rehearsal, 2 of 8").shows("bonus");
    let station = station.keys(&format!("⌃l{}\n", "↓".repeat(13))).shows("A rehearsal is running");
    let station = station
        .keys("q")
        .shows("Leave the rehearsal?")
        .keys("n")
        .shows("2 of 8")
        .keys("qy")
        .shows("The path");
    assert_eq!(
        (station.state.desk.current(), station.state.desk.revision()),
        (before.as_ref(), revision)
    );
    assert!(!station.quit);
    station.keys("1").shows("528.15 → 352.10");
}

#[test]
fn a_debrief_says_what_was_missed() {
    let mut station = Station::with(&[]).keys(&format!("⌃l{}\n", "↓".repeat(16)));
    while station.state.practice.in_front().is_some() {
        station = station.keys("⌃r").answer(false);
    }
    station.size = (80, 40);
    let folder = tempfile::tempdir().unwrap();
    station.state.desk.settings.export_folder = Some(folder.path().to_owned());

    let station = station.snapshot("debrief").keys("e").shows("Exported to");
    let page = std::fs::read_to_string(
        folder.path().join("exdate-rehearsal-2026-01-05-dividend-seed-7.html"),
    );
    assert!(page.unwrap().contains("0 of 9 tasks right"));
    station.keys("l").shows("Freeze limit").shows("Space read on").keys("⎋").shows("tried");
}
