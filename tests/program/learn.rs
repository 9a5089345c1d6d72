//! Rehearsals and the test, as a new colleague meets them.

use crate::Home;

/// The answers to the test of seed 7, from the working that it prints for a miss.
fn answers(home: &Home) -> Vec<String> {
    let out = home.run("learn|--test|--seed|7").exits(0).says("0 of 20").out;
    let answer = |miss: &str| {
        let solution = miss.lines().find_map(|line| line.strip_prefix("The answer: "))?;
        let choice =
            miss.lines().find_map(|line| line.trim().strip_suffix(solution)?.strip_suffix("  "));
        Some(choice.filter(|number| number.len() == 1).unwrap_or(solution).to_owned())
    };
    out.split("\nQuestion ").filter_map(answer).collect()
}

#[test]
fn the_test_marks_twenty_answers_and_writes_its_record() {
    let home = Home::new();
    let mut given = answers(&home);
    assert_eq!(given.len(), 20);
    (given[0], given[1], given[7]) = ("what?".to_owned(), String::new(), "7".to_owned());
    let done = home
        .piped("learn|--test|--seed|7|--out|record.txt", &given.join("\n"))
        .exits(0)
        .says("Your answer: \"what?\"");
    let (questions, marks) = done.out.split_once("\nQuestion 1\n").unwrap();
    assert!(!questions.contains("The answer") && !questions.contains("Lesson"));
    assert_eq!(marks.matches("The answer: ").count(), 3);
    assert!(
        marks.contains("passed over")
            && marks.contains("Lesson 5: Freeze limit")
            && marks.contains("17 of 20")
    );
    let record = home.read("record.txt").split_whitespace().collect::<Vec<_>>().join(" ");
    for part in [
        "Score: 17 of 20, on ",
        "with seed 7",
        "attempt 2",
        "Limit 1 of 2",
        "Factor 1 of 2",
        "Strike 4 of 4",
    ] {
        assert!(record.contains(part), "{part} in {record}");
    }
    assert!(
        !home
            .run("learn|--test|--seed|7|--out|record.txt")
            .exits(2)
            .says("already exists")
            .out
            .contains("Question")
    );
    home.run("learn|--test|--out|record.pdf").exits(2).says(".html");
    home.run("learn|--test|--out|nowhere/record.txt").exits(2).says("its folder does not exist");
    home.run("learn|--test|--seed|7").exits(0).says("seed-7-try-2.html");
}

#[cfg(unix)]
mod on_a_terminal {
    use super::*;
    use crate::pty::Pty;

    fn answer(pty: &mut Pty, text: &str) {
        pty.send("\x12").expect("Esc goes back to look again").send(&format!("{text}\r"));
    }

    /// The bonus of seed 1, up to its folder, in which the evening's book is cut short.
    fn up_to_the_folder(home: &Home) -> Pty {
        let mut pty = Pty::start(home.0.path(), (80, 24), &["learn", "--seed", "1"], false);
        pty.expect("The path").send(&"\x1b[B".repeat(13)).expect("14 of 19").send("\r");
        pty.expect("Rehearsal, 1 of 8")
            .send("\x14")
            .expect("press g")
            .send("\rg760\r")
            .expect("456.00");
        answer(&mut pty, "456");
        pty.expect("Rehearsal, 2 of 8").send("\r3b").expect("1 of 4");
        answer(&mut pty, "4");
        pty.expect("3 of 8: last cum evening").send("\r7").expect("contracts_tonight");
        answer(&mut pty, "yes");
        pty.expect("Rehearsal, 4 of 8");
        pty
    }

    /// The circular and the contracts are right, and the morning's book has a client on the old strike.
    fn the_rest(pty: &mut Pty) {
        for task in ["5 of 8: last cum evening", "6 of 8: ex-date morning"] {
            let screen = pty.expect(task).expect("ABCSTEEL").terminal.screen().contents();
            assert!(!screen.contains("confirmed") && !screen.contains("listed"), "{screen}");
            answer(pty, "1");
        }

        let screen = pty.expect("Rehearsal, 7 of 8").terminal.screen().contents();
        assert!(!screen.contains("differs"), "{screen}");
        pty.send("\r4").expect("1 old strike").expect("C118");
        answer(pty, "3");
        pty.expect("Rehearsal, 8 of 8").send("\r3").expect("2 orders of 43,740");
        answer(pty, "43,740");
    }

    #[test]
    fn a_rehearsal_is_played_to_a_clean_debrief() {
        let home = Home::new();
        let mut pty = up_to_the_folder(&home);
        pty.send("\r7").expect("! unread");
        answer(&mut pty, "3");
        the_rest(&mut pty);
        pty.expect("A clean run: 8 of 8 tasks right.")
            .expect("Caught. The folder")
            .expect("Caught. The book");
        pty.send("\r").expect("✓ done");
    }

    #[test]
    fn a_missed_fault_is_told_with_its_cost() {
        let home = Home::new();
        let mut pty = up_to_the_folder(&home);
        answer(&mut pty, "1");
        the_rest(&mut pty);
        pty.expect("7 of 8 tasks right. What was missed would have cost Rs 92,13,750.00.")
            .expect("Missed. The folder");
        pty.send("\r").expect("tried");
    }
}
