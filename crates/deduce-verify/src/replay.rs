//! Replays a saved strategy against every code.
//!
//! This is the proof checker, so it shares nothing with the search: it lists the codes and asks
//! the game's plain rules about one code and one experiment at a time.

use deduce_game::{Code, Experiment, Game, Outcome, Until};
use deduce_tree::{Decimal, MAX_CODES, Node, NodeId, Rejection, Saved, Totals, TotalsError};
use rayon::prelude::*;

/// Limits on trying every experiment on the leaves of a tree that learns all it can: instances of
/// a type, and formula nodes evaluated (about a minute's worth).
const MAX_INSTANCES: usize = 200_000;
const MAX_WORK: u128 = 20_000_000_000;

/// What a replay confirmed. It does not show that a tree is optimal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The totals of the plays, which equal those claimed.
    pub totals: Totals,
    /// How many leaves leave several answers open. Only a tree that learns all it can has any.
    pub open_leaves: usize,
    /// False if there were too many experiments to confirm that none splits such a leaf.
    pub is_exhaustive: bool,
}

/// Plays a strategy against every code, and checks its leaves, restrictions and totals.
pub fn verify(game: &Game, saved: &Saved) -> Result<Verified, Rejection> {
    let replay = Replay::new(game, saved);
    for (node, experiment, _) in replay.plays() {
        if !game.is_admissible(experiment) {
            let (experiment, reason) = (game.experiment_text(experiment), "the rules forbid it");
            return Err(Rejection::Inadmissible { node, experiment, reason: reason.into() });
        }
    }
    let codes = game.codes(MAX_CODES)?;
    let play = |index| replay.play(codes.code(index));
    // All are collected before any error is taken, so that it is the same on any threads.
    let plays: Vec<_> = (0..codes.len()).into_par_iter().map(play).collect();
    let mut arrivals: Vec<Vec<Play>> = replay.nodes.iter().map(|_| Vec::new()).collect();
    let mut totals = Totals::default();
    for play in plays {
        let play = play?;
        play.add_to(&mut totals).ok_or(TotalsError::Overflow)?;
        arrivals[play.leaf].push(play);
    }
    let open = replay.check_ends(&arrivals)?;
    let is_exhaustive = replay.check_inseparable(&open, &arrivals)?;
    replay.check_restrictions(&totals)?;
    replay.check_totals(&totals)?;
    Ok(Verified { totals, open_leaves: open.len(), is_exhaustive })
}

struct Replay<'a> {
    game: &'a Game,
    saved: &'a Saved,
    nodes: &'a [Node],
    /// For each node but the root: its parent, and what was played and seen there.
    parents: Vec<Option<(usize, &'a Experiment, &'a Outcome)>>,
}

/// How the play against one code went.
struct Play {
    code: Code,
    goal: Option<Outcome>,
    weight: u64,
    leaf: usize,
    depth: usize,
    cost: u64,
}

/// A weight or a cost.
fn amount(amount: i64) -> Result<u64, TotalsError> {
    amount.try_into().map_err(|_| TotalsError::Negative)
}

impl Play {
    /// Counts this play, unless a sum overflows.
    fn add_to(&self, totals: &mut Totals) -> Option<()> {
        totals.codes += 1;
        totals.weight = totals.weight.checked_add(self.weight)?;
        totals.total = totals.total.checked_add(self.weight.checked_mul(self.cost)?)?;
        totals.worst = totals.worst.max(self.cost);
        *totals.histogram.entry(self.depth).or_default() += 1;
        Some(())
    }

    fn has_answer_of(&self, other: &Self) -> bool {
        self.code == other.code || self.goal.is_some() && self.goal == other.goal
    }
}

impl<'a> Replay<'a> {
    fn new(game: &'a Game, saved: &'a Saved) -> Self {
        let nodes = saved.tree.nodes();
        let mut replay = Self { game, saved, nodes, parents: vec![None; nodes.len()] };
        for (node, experiment, branches) in replay.plays() {
            for (outcome, child) in branches {
                replay.parents[child.index()] = Some((node, experiment, outcome));
            }
        }
        replay
    }

    fn plays(
        &self,
    ) -> impl Iterator<Item = (usize, &'a Experiment, &'a [(Outcome, NodeId)])> + use<'a> {
        self.nodes.iter().enumerate().filter_map(|(index, node)| match node {
            Node::Play(experiment, branches) => Some((index, experiment, &branches[..])),
            Node::Leaf(_) => None,
        })
    }

    fn play(&self, code: Code) -> Result<Play, Rejection> {
        let (game, mut at, mut depth, mut cost) = (self.game, 0, 0, 0u64);
        while let Node::Play(experiment, branches) = &self.nodes[at] {
            let outcome = game.outcome(experiment, &code)?;
            let Some((_, child)) = branches.iter().find(|branch| branch.0 == outcome) else {
                return Err(Rejection::MissingBranch {
                    after: self.after(at),
                    experiment: game.experiment_text(experiment),
                    outcome: game.outcome_text(experiment.type_id(), &outcome),
                    code: game.code_text(&code),
                });
            };
            (at, depth) = (child.index(), depth + 1);
            cost = cost.checked_add(amount(game.cost(experiment))?).ok_or(TotalsError::Overflow)?;
        }
        Ok(Play {
            goal: game.goal_of(&code),
            weight: amount(game.weight(&code))?,
            code,
            leaf: at,
            depth,
            cost,
        })
    }

    /// Checks that plays end at the leaves and not before. Returns the leaves with several answers.
    fn check_ends(&self, arrivals: &[Vec<Play>]) -> Result<Vec<usize>, Rejection> {
        // For each node, one of the plays through it if they all have the same answer.
        let mut answers: Vec<Option<&Play>> = vec![None; self.nodes.len()];
        let mut open = Vec::new();
        for (node, kind) in self.nodes.iter().enumerate().rev() {
            let may_end = self.saved.tree.until() == Until::Known
                || self.parents[node].is_some_and(|(_, played, seen)| self.is_final(played, seen));
            match kind {
                Node::Leaf(listed) => {
                    let plays = &arrivals[node];
                    self.check_leaf(node, listed, plays)?;
                    match plays.iter().find(|play| !play.has_answer_of(&plays[0])) {
                        None => answers[node] = Some(&plays[0]),
                        Some(_) if self.saved.restrictions.learn_all => open.push(node),
                        Some(other) => {
                            let [a, b] = [&plays[0], other].map(|p| self.game.code_text(&p.code));
                            return Err(
                                self.wrong_leaf(node, format!("both `{a}` and `{b}` remain"))
                            );
                        }
                    }
                    if !may_end {
                        return Err(self.wrong_leaf(node, "no final outcome ends the play".into()));
                    }
                }
                Node::Play(experiment, branches) => {
                    let mut below = branches.iter().map(|(_, child)| answers[child.index()]);
                    let first = below.next().ok_or_else(|| self.unreached(node))?;
                    answers[node] = first
                        .filter(|first| below.all(|p| p.is_some_and(|p| p.has_answer_of(first))));
                    if may_end && answers[node].is_some() && !self.is_forced(node) {
                        let experiment = self.game.experiment_text(experiment);
                        return Err(Rejection::Needless { after: self.after(node), experiment });
                    }
                }
            }
        }
        Ok(open)
    }

    fn check_leaf(&self, node: usize, listed: &[Code], plays: &[Play]) -> Result<(), Rejection> {
        if plays.is_empty() {
            return Err(self.unreached(node));
        }
        let mut listed: Vec<_> = listed.iter().collect();
        listed.sort_unstable();
        if let Some(play) = plays.iter().find(|play| listed.binary_search(&&play.code).is_err()) {
            let code = self.game.code_text(&play.code);
            return Err(self.wrong_leaf(node, format!("`{code}` remains, but is not listed")));
        }
        if listed.len() > plays.len() {
            let reason = format!("{} codes are listed, but fewer remain", listed.len());
            return Err(self.wrong_leaf(node, reason));
        }
        Ok(())
    }

    /// Checks that no allowed experiment splits a leaf that has several answers. Returns whether
    /// all of them could be tried.
    fn check_inseparable(&self, open: &[usize], arrivals: &[Vec<Play>]) -> Result<bool, Rejection> {
        let (game, mut work, mut is_exhaustive) = (self.game, 0, true);
        let codes: usize = open.iter().map(|&leaf| arrivals[leaf].len()).sum();
        for id in game.type_ids().filter(|_| codes > 0) {
            let size = game.graph().cone(game.experiment_type(id).fields().roots()).len();
            let instances = game.instances(id, MAX_INSTANCES).ok().filter(|instances| {
                work += instances.len() as u128 * codes as u128 * size as u128;
                work <= MAX_WORK
            });
            is_exhaustive &= instances.is_some();
            for vars in instances.iter().flat_map(|instances| instances.iter()) {
                let experiment = game.experiment_of(id, vars.iter().copied());
                let fault =
                    |&leaf: &usize| self.check_unsplit(leaf, &arrivals[leaf], &experiment).err();
                open.par_iter().find_map_first(fault).map_or(Ok(()), Err)?;
            }
        }
        Ok(is_exhaustive)
    }

    fn check_unsplit(
        &self,
        leaf: usize,
        plays: &[Play],
        experiment: &Experiment,
    ) -> Result<(), Rejection> {
        let outcome = |play: &Play| self.game.outcome(experiment, &play.code);
        let outcomes = plays.iter().map(outcome).collect::<Result<Vec<_>, _>>()?;
        let is_allowed = !self.saved.restrictions.consistent
            || outcomes.iter().any(|outcome| self.is_final(experiment, outcome));
        if is_allowed && outcomes.iter().any(|outcome| *outcome != outcomes[0]) {
            let text = self.game.experiment_text(experiment);
            return Err(self.wrong_leaf(leaf, format!("`{text}` would still tell codes apart")));
        }
        Ok(())
    }

    /// Every branch is possible by now, so a final branch is a possible final outcome.
    fn check_restrictions(&self, totals: &Totals) -> Result<(), Rejection> {
        let (restrictions, broken) = (&self.saved.restrictions, Rejection::BrokenRestriction);
        if let (Some(first), Node::Play(played, _)) = (&restrictions.first, &self.nodes[0])
            && first != played
        {
            let first = self.game.experiment_text(first);
            return Err(broken(format!("the first experiment is not `{first}`")));
        }
        let depth = totals.histogram.keys().next_back().copied().unwrap_or(0);
        if let Some(limit) = restrictions.max_depth.filter(|&limit| depth > limit) {
            return Err(broken(format!("a play takes {depth} experiments, more than {limit}")));
        }
        for (node, experiment, branches) in self.plays().filter(|_| restrictions.consistent) {
            let may_be_final = branches.iter().any(|(seen, _)| self.is_final(experiment, seen));
            if !may_be_final && !self.is_forced(node) {
                let (after, text) = (self.after(node), self.game.experiment_text(experiment));
                return Err(broken(format!("{after}, `{text}` can have no final outcome")));
            }
        }
        Ok(())
    }

    fn check_totals(&self, replayed: &Totals) -> Result<(), Rejection> {
        let figures = |totals: &Totals| {
            [
                ("codes", totals.codes.to_string()),
                ("weight", Decimal::weight(self.game, totals.weight).to_string()),
                ("total", Decimal::total(self.game, totals.total).to_string()),
                ("worst", Decimal::cost(self.game, totals.worst).to_string()),
                ("histogram", format!("{:?}", totals.histogram)),
            ]
        };
        let mut pairs = figures(&self.saved.totals).into_iter().zip(figures(replayed));
        match pairs.find(|(claimed, replayed)| claimed != replayed) {
            Some(((field, claimed), (_, replayed))) => {
                Err(Rejection::FalseTotal { field, claimed, replayed })
            }
            None => Ok(()),
        }
    }

    /// A first experiment that was given is played whatever the other rules say.
    fn is_forced(&self, node: usize) -> bool {
        node == 0 && self.saved.restrictions.first.is_some()
    }

    fn is_final(&self, experiment: &Experiment, outcome: &Outcome) -> bool {
        self.game.experiment_type(experiment.type_id()).is_final(outcome)
    }

    fn wrong_leaf(&self, node: usize, reason: String) -> Rejection {
        Rejection::WrongLeaf { node, reason: format!("{}, {reason}", self.after(node)) }
    }

    fn unreached(&self, node: usize) -> Rejection {
        Rejection::ImpossibleBranch {
            node,
            reason: format!("{}, no code remains", self.after(node)),
        }
    }

    /// The way to a node, in words. Of a long way only the end is given.
    fn after(&self, node: usize) -> String {
        let way = std::iter::successors(self.parents[node], |step| self.parents[step.0]);
        let text = |(_, played, seen): (usize, &Experiment, &Outcome)| {
            let seen = self.game.outcome_text(played.type_id(), seen);
            format!("`{}` ({seen})", self.game.experiment_text(played))
        };
        let mut steps: Vec<_> = way.take(9).map(text).collect();
        if let Some(step) = steps.get_mut(8) {
            *step = "…".into();
        }
        steps.reverse();
        if steps.is_empty() { "at the start".into() } else { format!("after {}", steps.join(", ")) }
    }
}
