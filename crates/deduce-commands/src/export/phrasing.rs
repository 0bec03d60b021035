//! Gives the renderings of a tree the words of its table.

use deduce_game::{Code, Game, Outcome, TypeId};
use deduce_table::Table;
use deduce_table::shared::Phrasebook;
use deduce_tree::{Phrasing, Question};

#[derive(Debug)]
pub(crate) struct TableWords<'a> {
    pub book: Phrasebook<'a>,
    /// The variable of the first item. Those of the others follow it.
    first: usize,
}

impl<'a> TableWords<'a> {
    /// `None` if the game no longer has just the tests of the table.
    pub fn new(table: &'a Table, game: &Game) -> Option<Self> {
        let first = game.secret().slots().first()?.vars().start;
        (table.tests().count() == game.types().len())
            .then(|| Self { book: Phrasebook::new(table), first })
    }
}

impl Phrasing for TableWords<'_> {
    fn answer(&self, text: &str) -> String {
        self.book.name(text)
    }

    fn question(&self, test: TypeId, left: &[&Code], earlier: &[(TypeId, &Outcome)]) -> Question {
        let item = |code: &&Code| Some((code.vars().first()?.index() - self.first) as u32);
        let mut items: Vec<_> = left.iter().filter_map(item).collect();
        items.sort_unstable();
        let shown = |(test, seen): &(TypeId, &Outcome)| {
            Some((test.index(), *seen.values().first()? as usize))
        };
        let earlier: Vec<_> = earlier.iter().filter_map(shown).collect();
        let phrase = self.book.phrase(test.index(), &items, &earlier);
        let mut question = Question::default();
        question.text = phrase.question;
        question.subject = phrase.subject;
        question.leads = phrase.leads;
        question.preparations = phrase.preparations;
        question
    }
}
