//! Why a game cannot be searched.

use deduce_game::{Code, Experiment, Game, IllFormed, ListError, Outcome};

/// Why no strategy ends every play.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{text}")]
#[non_exhaustive]
pub struct Unsolvable {
    /// Codes that must be told apart but that no experiment tells apart; or one code, for which no
    /// outcome is final; or, in a game that moves, the secrets that remain where a play is lost.
    pub codes: Vec<Code>,
    /// The moves by which a play is lost, in a game that moves.
    pub moves: Vec<(Experiment, Outcome)>,
    /// What can be asked for instead, if anything.
    pub remedy: Option<Remedy>,
    text: String,
}

/// What can still be done with an unsolvable game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// End a play among codes that nothing tells apart.
    LearnAll,
    /// End a play without a final outcome.
    UntilKnown,
    /// End a play once an answer is likely enough.
    Confidence,
}

impl Remedy {
    /// Where choices keep secrets alike. A move that is made only once cannot make an answer ever
    /// more likely, but it leaves a last thing to learn.
    fn for_chance(game: &Game) -> Option<Self> {
        let remedy = if game.plays_each_once() { Self::LearnAll } else { Self::Confidence };
        (game.has_choices() && !game.has_goal_none()).then_some(remedy)
    }
}

/// The most codes of a class, and the most classes, that a message names.
const NAMED: usize = 6;

impl Unsolvable {
    /// `classes` are the classes of codes that nothing tells apart and that hold several goals.
    pub(crate) fn alike(game: &Game, classes: &[Vec<Code>], note: &str) -> Self {
        let name = |class: &Vec<Code>| {
            let mut names: Vec<_> =
                class.iter().take(NAMED).map(|c| format!("`{}`", game.code_text(c))).collect();
            let last = match class.len() - names.len() {
                0 => names.pop().unwrap_or_default(),
                more => format!("{more} more"),
            };
            format!("{} and {last}", names.join(", "))
        };
        let named: Vec<_> = classes.iter().take(NAMED).map(name).collect();
        let more = match classes.len() - named.len() {
            0 => String::new(),
            more => format!("; nor {more} more such groups"),
        };
        let text = format!("no experiment tells apart {}{more}{note}", named.join("; nor "));
        Self { codes: classes[0].clone(), moves: Vec::new(), remedy: Some(Remedy::LearnAll), text }
    }

    pub(crate) fn confused(game: &Game, codes: [Code; 2]) -> Self {
        let [a, b] = codes.each_ref().map(|code| game.code_text(code));
        let text =
            format!("whatever is played, the outcomes can fit both `{a}` and `{b}` to the end");
        Self { codes: codes.into(), moves: Vec::new(), remedy: Remedy::for_chance(game), text }
    }

    /// No strategy exists for a game that moves, and a play gets lost by these `moves`. In the
    /// position that they lead to, these `secrets` remain, and no move is allowed unless it `loops`.
    pub fn lost(
        game: &Game,
        moves: &[(Experiment, Outcome)],
        secrets: Vec<Code>,
        loops: bool,
    ) -> Self {
        let mut names: Vec<_> =
            secrets.iter().take(NAMED).map(|c| format!("`{}`", game.code_text(c))).collect();
        names
            .extend((secrets.len() > NAMED).then(|| format!("and {} more", secrets.len() - NAMED)));
        let way = match moves {
            [] => "at the start".to_owned(),
            _ => format!(
                "no strategy ends every play. For instance, after {}",
                game.moves_text(moves)
            ),
        };
        let end = if loops { "the play goes round in a circle" } else { "no move is of any use" };
        let text = format!("{way}, {end}; what remains is {}", names.join(", "));
        let is_alike = secrets.len() > 1 && (loops || game.plays_each_once());
        let remedy = Remedy::for_chance(game).filter(|_| is_alike);
        Self { codes: secrets, moves: moves.to_vec(), remedy, text }
    }

    pub(crate) fn never_final(game: &Game, code: Code) -> Self {
        let text = format!("no experiment has a final outcome for `{}`", game.code_text(&code));
        let remedy = (!game.has_goal_none()).then_some(Remedy::UntilKnown);
        Self { codes: vec![code], moves: Vec::new(), remedy, text }
    }
}

/// Why a [`Space`](crate::Space) could not be built or used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SpaceError {
    /// Nothing satisfies the initial constraint.
    #[error("the game has no code: nothing satisfies its rules for the secret")]
    NoCode,
    /// Some experiment has no outcome for some code, or several.
    #[error("the game is ill-formed: {0}")]
    IllFormed(Box<IllFormed>),
    /// No strategy ends every play.
    #[error("the game is unsolvable: {0}")]
    Unsolvable(Box<Unsolvable>),
    /// The codes cannot be listed.
    #[error("{}: {}", unlisted(.0), .0)]
    TooManyCodes(ListError),
    /// The experiments to try are more than the limit, which is given.
    #[error("there are more than {0} experiments to try, which is the limit")]
    TooManyExperiments(usize),
    /// A weight, a cost or the goal has no usable value.
    #[error("{0}")]
    Invalid(String),
    /// The work was stopped.
    #[error("stopped before there was a result")]
    Stopped,
    /// The sizes of one experiment's subsets can be combined in too many ways. The experiment's name
    /// and the limit are given.
    #[error(
        "the sizes of the subsets of `{0}` have more than {1} combinations to look at, which is the limit"
    )]
    TooManySizes(String, usize),
}

impl SpaceError {
    /// Whether the codes or the experiments are too many to list.
    pub fn is_too_large(&self) -> bool {
        matches!(self, Self::TooManyCodes(_) | Self::TooManyExperiments(_) | Self::TooManySizes(..))
    }
}

fn unlisted(error: &ListError) -> &'static str {
    match error {
        ListError::TooMany(_) => "the game has too many codes",
        _ => "the codes cannot be listed",
    }
}
