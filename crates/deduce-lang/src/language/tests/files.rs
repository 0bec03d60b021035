//! Files as people save them: encodings, line ends, and lists of words and tuples.

use std::path::Path;

use deduce_table::{LoadError, Loaded, Source};

use super::{code_texts, experiments, game, play};
use crate::language::parameters::parameters;
use crate::load::{load, load_source};

fn write(folder: &Path, name: &str, bytes: impl AsRef<[u8]>) -> String {
    std::fs::write(folder.join(name), bytes).unwrap();
    folder.join(name).display().to_string()
}

/// The text in each encoding, with each line end.
fn spellings(text: &str) -> Vec<Vec<u8>> {
    let encoded = |text: String| {
        let marked = format!("\u{feff}{text}");
        let mut all = vec![encoding_rs::WINDOWS_1252.encode(&text).0.to_vec()];
        for text in [text, marked] {
            all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(text.into_bytes());
        }
        all
    };
    ["\n", "\r\n", "\r", "\r\r\n"]
        .into_iter()
        .flat_map(|end| encoded(text.replace('\n', end)))
        .collect()
}

fn wordle(answers: impl AsRef<[u8]>, guesses: &str) -> Result<Loaded, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    let answers = ("answers".into(), write(folder.path(), "answers.txt", answers));
    load("wordle", &[answers, ("guesses".into(), write(folder.path(), "guesses.txt", guesses))])
}

#[test]
fn rules_load_alike_in_every_encoding() {
    let text = "# Café\ngame \"Thé\"\nsecret\tx: {\"é\", \"€\"}\nexperiment e { answer x }\n";
    let folder = tempfile::tempdir().unwrap();
    for bytes in spellings(text) {
        let path = write(folder.path(), "game", &bytes);
        assert_eq!(Source::read(&path).unwrap().text(), text);
        let loaded = load(&path, &[]).unwrap();
        assert_eq!(Vec::from_iter(code_texts(&loaded.game)), ["é", "€"]);
        let is_legacy = bytes.contains(&0x80);
        assert_eq!(loaded.warnings.len(), usize::from(is_legacy));
    }
}

#[test]
fn what_is_no_text_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let said = |path: &str| load(path, &[]).unwrap_err().message().to_owned();
    let content = |bytes: &[u8]| said(&write(folder.path(), "game.deduce", bytes));
    assert!(said(&folder.path().display().to_string()).contains("folder"));
    assert!(said("no/such.deduce").contains("no such file"));
    assert!(content(b" \n").contains("empty"));
    assert!(content(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01").contains("not a text file"));
    assert!(
        content(b"# A game that a crash has damaged.\n# One stray \0 byte\n")
            .contains("line 2 holds a zero")
    );
    assert!(content(b"PK\x03\x04\x14\0").contains("spreadsheet"));
    assert!(content(b"\xff\xfeg\0a").contains("cut or damaged"));
    #[cfg(unix)]
    assert!(said("/dev/zero").contains("256 MiB"));
}

#[test]
fn word_lists_are_read_as_people_save_them() {
    for bytes in spellings("Bär\n\n  bär \nÖde\nabc") {
        let game = wordle(bytes, "ZOO\nabc\nO\u{308}de\n").unwrap().game;
        assert_eq!(Vec::from_iter(code_texts(&game)), ["abc", "bär", "öde"]);
        let guesses: Vec<_> = experiments(&game).iter().map(|e| game.experiment_text(e)).collect();
        assert_eq!(guesses, ["guess abc", "guess bär", "guess zoo", "guess öde"]);
    }
    let sums = wordle("1+2=3\n2+1=3\n", "3-2=1").unwrap().game;
    assert_eq!(play(&sums, "1+2=3", "guess 3-2=1").0, "ybggy");
    assert_eq!(code_texts(&wordle("я", "ж").unwrap().game).len(), 1);
}

#[test]
fn faults_in_a_word_list_name_the_file_and_line() {
    for (answers, guesses, said) in [
        (
            "cat\n\nmouse\n",
            "dog",
            "answers.txt:3:1: `mouse` has 5 letters, but `cat` on line 1 has 3",
        ),
        ("cat", "dog\n a b\n", "guesses.txt:2:2: `a b` is not one word"),
        ("# none\n", "dog", "answers.txt: the file holds no word"),
        ("cat", "mouse", "guesses.txt have length 5"),
    ] {
        let error = wordle(answers, guesses).unwrap_err().to_string();
        assert!(error.contains(said), "{error}");
    }
}

#[test]
fn tuples_come_from_a_file_beside_the_rules() {
    let folder = tempfile::tempdir().unwrap();
    let rules = r#"let Birds = tuples("birds.txt")
                   secret bird: column(Birds, 1), color: column(Birds, 2)
                   require any(b in Birds: [bird, color] == [b[1], b[2]])
                   weight sum(b in Birds where bird == b[1]: b[3])
                   experiment look { answer color }"#;
    let path = write(folder.path(), "birds.deduce", rules);
    for birds in [
        "robin, red, 0.25\ncrow,black,3\n",
        "robin  red 0.25\n\"crow\" black 3",
        "robin\tred\t0.25\ncrow\tblack\t3",
    ] {
        write(folder.path(), "birds.txt", birds);
        let game = game(&path, "");
        let codes = game.codes(10).unwrap();
        let row = |index| (game.code_text(&codes.code(index)), game.weight(&codes.code(index)));
        let expected =
            [("bird robin, color red".into(), 25), ("bird crow, color black".into(), 300)];
        assert_eq!((0..codes.len()).map(row).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_list_may_be_in_memory_in_any_spelling() {
    let rules = "param list: file\nparam case: {\"a\", 2} = 2\nlet All = words(list)\n\
                 secret word[1..3]: members(All)\nrequire word in All\n\
                 experiment look { answer first = word[1] }";
    for bytes in spellings("été\ncat\n") {
        let source = Source::new("rules.deduce", rules).with_file("mine", &bytes);
        let game = load_source(&source, &[("list".into(), "mine".into())]).unwrap().game;
        assert_eq!(game.codes(10).unwrap().len(), 2);
    }
    let declared = parameters(&Source::new("rules.deduce", rules)).unwrap();
    assert!(declared[0].is_file && declared[0].default.is_none());
    assert_eq!(declared[1].choices, ["a", "2"]);
}
