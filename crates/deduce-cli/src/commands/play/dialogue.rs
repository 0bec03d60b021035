//! The course of a play: shows each position, and gets a move and its outcome from whoever has them.

use deduce_game::{Experiment, Game};

use super::board::{Answer, Board};
use super::console::Console;
use super::correction::Waiting;
use super::players::{self, Codebreaker, Codemaker};
use super::typed::{self, Command, Typed};
use super::{explanation, help, words};
use crate::failure::Failure;
use crate::terminal::{BOLD, CAUTION, DIM, counted, plain};

pub struct Dialogue<'a, 'g> {
    game: &'g Game,
    board: &'a mut Board<'g>,
    console: &'a mut Console,
    codebreaker: Codebreaker,
    codemaker: &'a Codemaker,
    /// The move that the player chose for the present position.
    own_move: Option<Experiment>,
    waiting: Waiting,
    /// Whether the last advice came from a saved tree.
    was_in_tree: bool,
    /// Whether the player has been told of falling back, of estimates, and of the limit on moves.
    told: [bool; 3],
    /// Whether the player has given an outcome as a row of marks.
    types_marks: bool,
}

/// What comes after a typed line.
enum Next {
    Ask,
    Show,
    Quit,
}

impl<'a, 'g> Dialogue<'a, 'g> {
    pub fn new(
        board: &'a mut Board<'g>,
        console: &'a mut Console,
        codebreaker: Codebreaker,
        codemaker: &'a Codemaker,
    ) -> Self {
        let (game, was_in_tree) = (board.game(), board.saved().is_some());
        let (own_move, waiting, told, types_marks) = Default::default();
        Self {
            game,
            board,
            console,
            codebreaker,
            codemaker,
            own_move,
            waiting,
            was_in_tree,
            told,
            types_marks,
        }
    }

    /// Plays until the end, or until the player leaves.
    pub fn run(mut self) -> Result<(), Failure> {
        if !self.board.is_over() {
            self.greet()?;
        }
        while !self.board.is_over() || self.waiting.refused().is_some() {
            if !self.turn()? || self.console.is_closed() {
                self.part();
                return Ok(());
            }
        }
        self.console.say(format!("\n{}", words::result(self.board)));
        Ok(())
    }

    fn takes_outcomes(&self) -> bool {
        *self.codemaker == Codemaker::Person
    }

    fn greet(&mut self) -> Result<(), Failure> {
        let text = match (self.codebreaker, self.codemaker) {
            (Codebreaker::Person, _) => {
                let example = self.example()?;
                let example = words::experiment(self.game, &example);
                format!("Find the secret. Type a move, such as `{example}`, or hint, help or quit.")
            }
            (_, Codemaker::Person) => {
                let first = self.board.tip()?.experiment;
                let example = help::outcome_example(self.board.adviser(), &first);
                format!(
                    "Play each move and type its outcome{example}.\n\
                     You may also type a move of your own, undo, help or quit."
                )
            }
            (_, Codemaker::Holds(code)) => format!("Secret: {}", plain(self.game.code_text(code))),
            (_, Codemaker::Adversary(_)) => "An adversary picks the outcomes.".to_owned(),
        };
        self.console.say(text);
        Ok(())
    }

    fn part(&mut self) {
        let moves = counted(self.board.moves().len() as u64, "move");
        let secret = self.codemaker.secret(self.board.adviser());
        let secret = secret.map(|code| format!(" The secret was {}.", self.game.code_text(code)));
        self.console.say(format!("Stopped after {moves}.{}", plain(secret.unwrap_or_default())));
    }

    /// A move that shows the notation without giving the advice away, if there is one.
    fn example(&mut self) -> Result<Experiment, Failure> {
        match players::random_experiment(self.board.adviser(), 0) {
            Some(experiment) => Ok(experiment),
            None => Ok(self.board.tip()?.experiment),
        }
    }

    /// Shows the position and goes on until it changes. Returns false if the player has left.
    fn turn(&mut self) -> Result<bool, Failure> {
        let asked = self.show()?;
        if let Some(experiment) = asked.clone()
            && let Some(outcome) = self.codemaker.outcome(self.board.adviser(), &experiment)?
        {
            let text = words::outcome(self.game, &experiment, &outcome);
            self.console.say(format!("  → {BOLD}{text}{BOLD:#}"));
            self.board.record(&(experiment, outcome))?;
            self.own_move = None;
            return Ok(true);
        }
        loop {
            let Some(typed) = self.read(asked.as_ref())? else { return Ok(false) };
            match self.obey(typed, asked.as_ref())? {
                Next::Ask => {}
                Next::Show => return Ok(true),
                Next::Quit => return Ok(false),
            }
        }
    }

    /// Shows what is new, and returns the move to be answered unless the player must choose one.
    fn show(&mut self) -> Result<Option<Experiment>, Failure> {
        if let Some(refused) = self.waiting.refused().cloned() {
            self.announce(&refused, "");
            return Ok(Some(refused));
        }
        if let Some(own) = self.own_move.clone() {
            let cost = self.game.has_costs().then(|| words::cost(self.game, &own));
            let cost = cost.map_or(String::new(), |cost| format!("; cost {cost}"));
            self.announce(&own, &format!("your move{cost}"));
            return Ok(Some(own));
        }
        // Naming the codes would spoil a person's own search.
        let named = if self.codebreaker == Codebreaker::Person { 0 } else { words::FEW };
        self.console.say(format!("\n{}", words::remaining(self.board.adviser(), named)));
        let drawn = match self.codebreaker {
            Codebreaker::Person => return Ok(None),
            Codebreaker::Random(seed) => players::random_experiment(self.board.adviser(), seed),
            Codebreaker::Advised => None,
        };
        match drawn {
            Some(drawn) => {
                self.announce(&drawn, "random");
                Ok(Some(drawn))
            }
            None => self.advise(true).map(Some),
        }
    }

    fn announce(&mut self, experiment: &Experiment, remark: &str) {
        let label = format!("Move {}", self.board.moves().len() + 1);
        self.show_move(&label, experiment, remark);
    }

    fn show_move(&mut self, label: &str, experiment: &Experiment, remark: &str) {
        let text = words::experiment(self.game, experiment);
        let remark =
            if remark.is_empty() { "".into() } else { format!("  {DIM}({remark}){DIM:#}") };
        self.console.say(format!("{label}: {BOLD}{text}{BOLD:#}{remark}"));
    }

    /// Shows the advice, as the next move or else as a hint.
    fn advise(&mut self, is_next: bool) -> Result<Experiment, Failure> {
        let tip = self.board.tip()?;
        if std::mem::replace(&mut self.was_in_tree, tip.is_saved) && !tip.is_saved {
            self.console.say(format!(
                "{CAUTION}The play has left the saved strategy.{CAUTION:#} \
                 Advice is now worked out move by move, without the tree's restrictions."
            ));
        }
        let source = explanation::source(self.game, &tip);
        match is_next {
            true => self.announce(&tip.experiment, &source),
            false => self.show_move("Hint", &tip.experiment, &source),
        }
        if let Some(line) = explanation::defence(self.board.adviser(), &tip) {
            self.console.say(format!("  {line}"));
        }
        let notes = [
            (tip.fell_back, "The optimal move would take too long to find (see --move-time)."),
            (tip.estimated, "Estimated: only a sample of the codes or of the moves was tried."),
            (tip.may_overrun, "From here the play is not sure to end within --max-depth."),
        ];
        for ((applies, note), told) in notes.into_iter().zip(&mut self.told) {
            if applies && !std::mem::replace(told, true) {
                self.console.say(format!("  {DIM}{note}{DIM:#}"));
            }
        }
        Ok(tip.experiment)
    }

    /// Asks until a line is understood or the input ends.
    fn read(&mut self, asked: Option<&Experiment>) -> Result<Option<Typed>, Failure> {
        let prompt = match asked.map(|asked| help::choices(self.game, asked)) {
            Some(Some(choices)) => format!("{choices}> "),
            Some(None) => "outcome> ".to_owned(),
            None => "move> ".to_owned(),
        };
        while let Some(line) = self.console.ask(&prompt)? {
            if let Some(typed) = self.understand(&line, asked) {
                return Ok(Some(typed));
            }
        }
        Ok(None)
    }

    fn understand(&mut self, line: &str, asked: Option<&Experiment>) -> Option<Typed> {
        if line.is_empty() {
            return None;
        }
        let (game, id) = (self.game, asked.map(Experiment::type_id));
        match typed::read(game, line, asked, self.takes_outcomes()) {
            Ok(Typed::Either(experiment, outcome)) => {
                let is_known = self.board.adviser().known().is_some();
                if self.types_marks || is_known || asked == Some(&experiment) {
                    return Some(Typed::Outcome(outcome));
                }
                let seen = words::outcome(game, asked?, &outcome);
                let note = format!("Read as a move. For the outcome, type `undo` and `{seen}`.");
                self.console.say(format!("{CAUTION}{note}{CAUTION:#}"));
                Some(Typed::Move(experiment))
            }
            Ok(typed) => {
                let marks =
                    line.rsplit([' ', '=']).next().filter(|s| s.contains(char::is_alphabetic));
                self.types_marks |= matches!(typed, Typed::Outcome(_) | Typed::Both(_))
                    && id.zip(marks).is_some_and(|(id, row)| game.parse_marks(id, row).is_some());
                Some(typed)
            }
            Err(complaint) => {
                for line in complaint.text.lines() {
                    self.console.say(format!("{CAUTION}{}{CAUTION:#}", plain(line)));
                }
                let example =
                    complaint.shows_move.then(|| asked.cloned().or_else(|| self.example().ok()));
                let (seen, played) = (complaint.outcome_of, example.flatten());
                let examples = help::examples(self.board.adviser(), seen.as_ref(), played.as_ref());
                examples.into_iter().for_each(|line| self.console.say(line));
                None
            }
        }
    }

    fn obey(&mut self, typed: Typed, asked: Option<&Experiment>) -> Result<Next, Failure> {
        let now = self.board.moves().len();
        match (typed, asked) {
            (Typed::Outcome(outcome), Some(asked)) => self.enter(now, (asked.clone(), outcome)),
            (Typed::Outcome(_), None) => Ok(Next::Ask),
            (Typed::Both(answer), _) => self.enter(now, answer),
            (Typed::Move(experiment) | Typed::Either(experiment, _), _) => {
                Ok(self.choose(experiment))
            }
            (Typed::Fix(number, text), _) => self.fix(number, &text),
            (Typed::Command(command), _) => self.command(command, asked),
        }
    }

    fn enter(&mut self, place: usize, answer: Answer) -> Result<Next, Failure> {
        self.own_move = None;
        self.waiting.enter(self.board, self.console, place, answer)?;
        Ok(Next::Show)
    }

    fn choose(&mut self, experiment: Experiment) -> Next {
        let now = self.board.moves().len();
        if self.waiting.all(self.board).count() > now + 1 {
            self.console.say("Later answers are waiting, so type it as `MOVE = OUTCOME`.");
            return Next::Ask;
        }
        (self.own_move, self.waiting) = (Some(experiment), Waiting::default());
        Next::Show
    }

    /// Replaces the answer with this number by `text`, or by what the player types next.
    fn fix(&mut self, number: Option<usize>, text: &str) -> Result<Next, Failure> {
        if !self.takes_outcomes() {
            self.console.say("The program gives the answers here; `undo` takes back a move.");
            return Ok(Next::Ask);
        }
        let place = number.and_then(|number| number.checked_sub(1));
        let old = place.and_then(|place| self.waiting.all(self.board).nth(place).cloned());
        let (Some(place), Some(old)) = (place, old) else {
            if self.show_moves() {
                self.console.say("Type `fix` and the number of one of these.");
            }
            return Ok(Next::Ask);
        };
        let (mut played, mut line) = (old.0.clone(), text.to_owned());
        if line.is_empty() {
            self.console.say(words::answer(self.game, place, &old));
            self.console.say("Type its right outcome, or nothing to leave it as it is.");
        }
        loop {
            match self.understand(&line, Some(&played)) {
                Some(Typed::Outcome(outcome)) => return self.enter(place, (played, outcome)),
                Some(Typed::Both(answer)) => return self.enter(place, answer),
                Some(Typed::Move(other) | Typed::Either(other, _)) => {
                    self.show_move(&format!("Move {}", place + 1), &other, "");
                    played = other;
                }
                Some(Typed::Command(Command::Quit)) => return Ok(Next::Quit),
                Some(Typed::Command(Command::Undo)) => return Ok(Next::Show),
                Some(Typed::Command(command)) => _ = self.command(command, Some(&played))?,
                Some(Typed::Fix(..)) => self.console.say("Finish this correction first."),
                None => {}
            }
            line = match self.console.ask(&format!("outcome of move {}> ", place + 1))? {
                None => return Ok(Next::Quit),
                Some(line) if line.is_empty() => return Ok(Next::Show),
                Some(line) => line,
            };
        }
    }

    fn command(&mut self, command: Command, asked: Option<&Experiment>) -> Result<Next, Failure> {
        match command {
            Command::Quit => return Ok(Next::Quit),
            Command::Undo => return Ok(self.undo()),
            Command::Moves => drop(self.show_moves()),
            Command::Hint if self.board.is_over() => self.console.say(words::result(self.board)),
            Command::Hint => drop(self.advise(false)?),
            Command::Codes => {
                let adviser = self.board.adviser();
                let text = words::remaining(adviser, words::MANY);
                let why = if text.contains(':') { "" } else { " They are too many to name." };
                self.console.say(text + why);
            }
            Command::Help => {
                let example = asked.cloned().map_or_else(|| self.example(), Ok)?;
                self.console.say(help::text(self.board.adviser(), &example, self.takes_outcomes()));
            }
        }
        Ok(Next::Ask)
    }

    fn undo(&mut self) -> Next {
        if self.own_move.take().is_some() {
            return Next::Show;
        }
        self.console.say(match self.waiting.undo(self.board) {
            Some((place, last)) => format!("Took back {}", words::answer(self.game, place, &last)),
            None => "There is nothing to undo.".to_owned(),
        });
        Next::Show
    }

    /// Returns whether there are any.
    fn show_moves(&mut self) -> bool {
        let line = |(place, answer)| words::answer(self.game, place, answer);
        let lines: Vec<_> = self.waiting.all(self.board).enumerate().map(line).collect();
        let is_empty = lines.is_empty();
        self.console.say(if is_empty { "No move has been made.".into() } else { lines.join("\n") });
        !is_empty
    }
}
