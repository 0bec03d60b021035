//! `deduce play` and Cobra's simulation mode, through pipes.

use serde_json::Value;

use crate::support::{Run, Sandbox, deduce, hostile_table};

/// Knuth's strategy, whose moves are published.
const KNUTH: &str = "play mastermind --strategy max-models";
const SMALL: &str = "play mastermind -D pegs=3 -D colors=4 --strategy parts";

const FAULTS: &str = "name,weight,beeps,fan\ncost,,0.5,4\n\
    supply,6,none,no\nmemory,2,three,yes\nmemory,1,none,yes\ncard,1,one,yes\n";

fn typing(line: &str, input: &str) -> Run {
    Sandbox::new().run_with_input(line, input).exits(0)
}

/// The moves as `experiment = outcome`.
fn moves(result: &Value) -> Vec<String> {
    let text = |it: &Value| {
        format!("{} = {}", it["experiment"].as_str().unwrap(), it["outcome"].as_str().unwrap())
    };
    result["moves"].as_array().unwrap().iter().map(text).collect()
}

fn moves_after(line: &str, input: &str) -> Vec<String> {
    moves(&typing(&format!("{line} --json"), input).json())
}

#[test]
fn advice_leads_to_the_secret() {
    typing(KNUTH, "0 black, 0 white\n0b2w\r\n3 0\n1 WH\n4b")
        .prints("1,296 codes remain.\nMove 1: guess AABB")
        .prints("4 codes remain: DFCD, FDCD, FFCC, FFED\nMove 4: guess ADAC")
        .prints("cannot be the secret, but leaves at most 1 code (guess DFCD, which can: 2)")
        .prints("Found in 5 moves: FFED");
}

#[test]
fn slips_and_questions_lose_nothing() {
    let input = "\u{feff}l\n\nsideways\nudno\nweigh 1 | 1\nhelp\ncodes\nmoves\nfix 9\nbal\n";
    let run = typing("play coins --json", input)
        .says("not `sideways`")
        .says("did you mean `undo`?")
        .says("the rules do not allow `weigh 1 | 1`")
        .says("take back the last move");
    let result = run.json();
    assert_eq!(moves(&result).len(), 2);
    assert_eq!(result["moves"][0]["outcome"], "left sinks");
    assert!(result["found"].is_null() && result["secret"].is_null());
}

#[test]
fn own_moves_can_be_made_and_taken_back() {
    let input = "undo\nddd\n1 0\nplay AAA\nundo\nBBB = 1b\nCCC 0 0\nu\nquit\n3b\n";
    let expected = ["guess DDD = 1 black, 0 white", "guess BBB = 1 black, 0 white"];
    assert_eq!(moves_after(SMALL, input), expected);
}

#[test]
fn a_contradiction_names_its_causes_and_a_fix_keeps_the_later_answers() {
    // The secret is ABB, and the first answer is mistyped.
    let input = "AAA = 0b\nDDD = 0b\nABB = 3b\n";
    typing(SMALL, input)
        .prints("contradicts this earlier answer:\n  1. guess AAA → 0 black, 0 white\n")
        .prints("or `fix 1` to correct");
    for fix in ["fix 1\n?!\n1b\n", "fix 1 1 0\n", "fix 1\n\nfix 1 AAA = 1b\n"] {
        let result = typing(&format!("{SMALL} --json"), &format!("{input}{fix}")).json();
        assert_eq!((moves(&result).len(), result["found"].as_str()), (3, Some("ABB")), "{fix}");
    }
    assert_eq!(moves_after(SMALL, &format!("{input}2b\n"))[2], "guess ABB = 2 black, 0 white");
    typing(SMALL, "2b1w\n").prints("is impossible, whatever the secret");
}

#[test]
fn two_slips_are_corrected_one_after_the_other() {
    // The first fix makes the second answer impossible, and the third has to wait for it.
    let input = "AAA = 1b\nBBB = 2b\nDDD = 0b\nfix 1 2b\n1b\n";
    let outcomes = ["AAA = 2", "BBB = 1", "DDD = 0"].map(|it| format!("guess {it} black, 0 white"));
    assert_eq!(moves_after(SMALL, input), outcomes);
}

#[test]
fn a_secret_is_found_with_either_knowledge() {
    let play = |knowledge| deduce(&format!("{SMALL} --secret dcd --knowledge {knowledge} --json"));
    let [listed, symbolic] = ["listed", "symbolic"].map(|form| play(form).exits(0).json());
    assert_eq!([&listed["secret"], &listed["found"]], ["DCD"; 2]);
    assert_eq!(moves(&listed).last().unwrap(), "guess DCD = 3 black, 0 white");
    assert_eq!(moves(&listed), moves(&symbolic));
    let known = deduce(&format!("{KNUTH} --secret FFED --until known --json")).exits(0).json();
    assert_eq!((moves(&known).len(), known["found"].as_str()), (4, Some("FFED")));
}

#[test]
fn a_seed_repeats_a_random_secret() {
    let play = |seed: &str| deduce(&format!("{SMALL} --secret random {seed} --json")).exits(0);
    let first = play("").json();
    assert_eq!(first["found"], first["secret"]);
    assert_eq!(first, play(&format!("--seed {}", first["seed"])).json());
    let secrets = [1, 2, 3].map(|seed| play(&format!("--seed {seed}")).json()["secret"].clone());
    assert!(secrets.iter().any(|secret| *secret != secrets[0]));
}

#[test]
fn an_adversary_keeps_the_most_codes() {
    let result =
        deduce("play group-testing -D defective=1 -s max-models --secret adversary --json");
    let result = result.exits(0).json();
    assert_eq!((moves(&result).len(), &result["found"]), (3, &result["secret"]));
    // Of the 64 codes, 27 have no A and 27 have one; the least of equal outcomes is taken.
    let against = format!("{SMALL} --secret adversary --codebreaker");
    typing(&against, "AAA\n").prints("→ 0 black, 0 white\n\n27 codes remain.");
}

#[test]
fn a_game_too_large_to_list_gets_estimated_advice() {
    let game = "play group-testing -D items=60 -D defective=4 --move-time 0.02";
    deduce(&format!("{game} --secret '3 14 15 59'"))
        .exits(0)
        .prints("About 490,000 codes remain.")
        .prints("fell back on the ranking ent-models, estimated")
        .prints(" moves: 3 14 15 59\n");
}

#[test]
fn a_person_can_be_the_codebreaker() {
    let game = format!("{SMALL} --codebreaker --secret ABB");
    let run = typing(&game, "AAX\nAAA\nBBB\nABB = 0b\nBAB\nhint\nabb\n")
        .prints("Move 1: guess AAA  (your move)\n  → 1 black, 0 white")
        .prints("Hint: guess ")
        .prints("Found in 4 moves: ABB");
    assert!(!run.stdout.contains("remain:") && !run.stdout.contains("Secret"), "{}", run.stdout);
    typing(&game, "quit\n").prints("The secret was ABB.");
}

#[test]
fn a_saved_strategy_is_followed_left_and_rejoined() {
    let sandbox = Sandbox::new();
    sandbox.run("solve coins -D coins=6 --first 'weigh 5 | 6' -o tree.json -o tree.bin").exits(0);
    let game = "play coins -D coins=6 --strategy";
    let result = sandbox.run(&format!("{game} tree.bin --secret '2 heavy' --json")).exits(0).json();
    assert_eq!(result["found"], "fake 2, heavy");
    assert_eq!(moves(&result)[0], "weigh 5 | 6 = balanced");
    sandbox
        .run_with_input(&format!("{game} tree.json"), "1 | 2 = balanced\nundo\n")
        .exits(0)
        .prints("The play has left the saved strategy.")
        .prints("balanced\n\n12 codes remain:");
    sandbox.run(&format!("{game} tree.json --until played")).exits(2).says("--until known");
    sandbox.run("play coins --strategy tree.json").exits(1);

    sandbox.run("solve coins -D coins=2 --learn-all -o two.json").exits(0);
    let run = sandbox.run_with_input("play coins -D coins=2 --strategy two.json", "left\n");
    run.exits(0).prints("Nothing more can be learnt after 1 move.");
}

#[test]
fn weights_costs_and_goals_are_shown() {
    let sandbox = Sandbox::new();
    sandbox
        .write("faults.csv", FAULTS)
        .run_with_input("play faults.csv", "none\nyes\n")
        .exits(0)
        .prints("of 3 possibilities: supply (60%), memory (30%), card (10%)")
        .prints("Move 1: beeps  (optimal-average; cost 0.5)")
        .prints("Found in 2 moves, at a cost of 4.5: memory\n");
    let result = sandbox.run("play faults.csv --secret Memory --json").exits(0).json();
    assert_eq!([&result["secret"], &result["found"]], ["memory"; 2]);
}

#[test]
fn wordle_takes_squares() {
    let sandbox = Sandbox::new();
    sandbox.write("words.txt", "speed\nerase\nsteal\ncrepe\nabide\n");
    let run =
        sandbox.run_with_input("play wordle -D answers=words.txt", "speed ⬛⬜🟨⬛🟨\nGGGGG\n");
    run.exits(0).prints("1. guess speed → bbyby").prints("Found in 2 moves: abide");
}

#[test]
fn a_word_of_the_game_may_be_a_command() {
    let sandbox = Sandbox::new();
    sandbox.write("keys.csv", "name,label\nq,quit\nz,undo\n");
    sandbox.run_with_input("play keys.csv", "quit\n").exits(0).prints("Found in 1 move: q");
    sandbox.run_with_input("play keys.csv", "/quit\nundo\n").exits(0).prints("Stopped after 0");
}

#[test]
fn no_text_steers_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("names.csv", hostile_table());
    for flags in ["", "--codebreaker", "--secret adversary"] {
        let mut command = sandbox.command(&format!("play names.csv {flags}"));
        // With colour on, nothing strips what slips through.
        command.env("CLICOLOR_FORCE", "1");
        let input = b"help\ncodes\nhint\n\x1b[31m\xff\n".to_vec();
        let output = assert_cmd::Command::from_std(command).write_stdin(input).output();
        let run = Run::from(output.unwrap()).exits(0).prints("\\u{1b}[31mred\\u{9b}");
        assert!(!run.stdout.contains("\u{1b}[31m") && !run.stdout.contains('\u{9b}'), "{run:?}");
    }
}

#[test]
fn faulty_games_and_bad_usage_are_refused() {
    let sandbox = Sandbox::new();
    let gap = "secret x: 1..3\nexperiment ask(y: 1..3) {\n  outcome \"less\" when x < y\n  \
        outcome \"more\" when x > y\n}\n";
    sandbox.write("gap.deduce", format!("game \"Gap\"\n{gap}"));
    for flags in ["", "--secret random", "--codebreaker"] {
        sandbox.run(&format!("play gap.deduce {flags}")).exits(1).says("ill-formed");
        sandbox.run(&format!("play coins -D coins=2 {flags}")).exits(1).says("unsolvable");
    }
    sandbox.run("play mastermind --secret AAAX").exits(2).says("not `X`");
    sandbox.run("play coins --until played").exits(2).says("final");
    sandbox.run("play coins --strategy max-model").exits(2).says("did you mean `max-models`?");
}

#[cfg(unix)]
#[test]
fn an_interrupt_or_a_closed_pipe_ends_a_waiting_play() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::new();
    let start = |out: Stdio| {
        let mut command = sandbox.command("play coins");
        command.stdin(Stdio::piped()).stdout(out).stderr(Stdio::null()).spawn().unwrap()
    };
    let mut child = start(Stdio::piped());
    let _input = child.stdin.take();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    let kill = format!("kill -INT {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(3));

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut child = start(writer.into());
    let _input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn cobra_simulates_with_every_kind_of_player() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "lamps.in",
        "VARIABLES x1,x2,x3\nCONSTRAINT Exactly-1(x1,x2,x3)\nALPHABET 'a','b','c'\n\
         MAPPING 'F' x1,x2,x3\nEXPERIMENT 'switch' 1\nOUTCOME 'dark' F$1\nOUTCOME 'lit' !F$1\n",
    );
    for (players, input, end) in [
        ("-e parts -o models", "", "OUTCOME: lit\nEXPERIMENT: switch b\n"),
        ("-e random -o fixed", "", "SOLVED in 2 experiments!"),
        ("-e random -o random", "", "SOLVED in "),
        ("-e max-models", "dark\n", "OUTCOME: dark\nSOLVED in 1 experiments!\nx1\n"),
        ("-o models", "c\nb\n", "SOLVED in 2 experiments!"),
        ("", "switch c\nlit\na\nlit\n", "SOLVED in 2 experiments!\nx2\n"),
        ("", "", "NOT SOLVED!"),
    ] {
        sandbox
            .run_with_input(&format!("cobra -m s {players} lamps.in"), input)
            .exits(0)
            .prints(end);
    }
}

#[test]
fn restrictions_bind_the_advice() {
    let game = "play mastermind -D pegs=3 -D colors=4 --move-time 60 --threads 1";
    for flags in ["", "-s max-models", "-s parts --knowledge symbolic"] {
        for secret in ["DDC", "BCD", "CAC"] {
            let run = deduce(&format!("{game} --consistent {flags} --secret {secret}"));
            let run = run.exits(0).prints(&format!(": {secret}\n"));
            assert!(!run.stdout.contains("cannot be the secret"), "{}", run.stdout);
        }
    }
    deduce("play coins --consistent").exits(2).says("no experiment is consistent");

    // The best average asks for the likeliest number first, and so may take three questions.
    let sandbox = Sandbox::new();
    let rules = "secret x: 1..4 weight 10 ^ x experiment ask(n: 1..4) { answer more = x > n }";
    sandbox.write("g.deduce", rules);
    let play = |flags| sandbox.run(&format!("play g.deduce --move-time 60 --secret 1 {flags}"));
    play("").exits(0).prints("Found in 3 moves");
    play("--max-depth 2").exits(0).prints("Found in 2 moves");
    play("--max-depth 1").exits(1).says("no strategy ends every play within 1 experiment");
    sandbox
        .run_with_input("play g.deduce --move-time 60 --max-depth 2", "ask 1 = yes\nno\nno\n")
        .exits(0)
        .prints("not sure to end within --max-depth")
        .prints("Found in 3 moves: 2");
}

#[test]
fn a_play_may_learn_all_that_can_be_learnt() {
    for flags in ["", "--knowledge symbolic", "--move-time 0.000001"] {
        typing(&format!("play coins -D coins=2 --learn-all {flags}"), "left\n")
            .prints("Nothing more can be learnt after 1 move.\n2 codes remain: ");
    }
    typing("play coins -D coins=1 --learn-all", "").prints("learnt after 0 moves.");
}

#[test]
fn estimated_advice_is_consistent_too() {
    let game = "play mastermind -D pegs=6 -D colors=8 --move-time 0.02 --consistent";
    let run = deduce(&format!("{game} --secret HGAABC")).exits(0).prints("estimated");
    assert!(!run.prints("moves: HGAABC").stdout.contains("cannot be the secret"));
}
